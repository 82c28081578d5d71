"""The lengths and zones of the seeds as unknowns: what holds for all of them, and small values that are allowed."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from math import prod
from typing import Any

import z3

from ...errors import InputError, Undecided
from ...formulas.integers import COMPARISONS, UnsupportedExpression
from ...formulas.seeds.numbers import Numbers, Scope
from ...formulas.seeds.operation import Operation, Seed
from ...formulas.syntax import Node
from ...solver import Assumptions, Expr

STEPS_PER_QUERY = 1_000_000
MOST_DEGREE = 8


class Sizes(Numbers):
    """Integer expressions as terms of Z3's, and the conditions under which the file speaks."""

    def __init__(self, operation: Operation, values: Mapping[str, Any]) -> None:
        self.unknowns = {name: z3.Int(name) for name in operation.unknowns if name not in values}
        super().__init__(operation, {**values, **self.unknowns})
        alone = {seed.sizes[key].name for seed in operation.seeds for key in "LZ" if seed.sizes[key].kind == "name"}
        self._facts = Assumptions(STEPS_PER_QUERY)
        self._facts.assume(*(unknown >= 1 for name, unknown in self.unknowns.items() if name in alone))
        for condition in operation.require:
            self._facts.assume(self.check_condition(condition) != 0)
        for seed in operation.seeds:
            L, Z = self.length_and_zone(seed)
            self._facts.assume(Z >= 1, seed.kind.depths(Z) <= L)
        if self.proves(False):
            raise InputError("no lengths and zones of the seeds meet the conditions")

    def length_and_zone(self, owner: Operation | Seed) -> tuple[Any, Any]:
        return _term(self(owner.sizes["L"])), _term(self(owner.sizes["Z"]))

    def of(self, polynomial: Any) -> Expr:
        """A polynomial of sympy's in the unknowns."""
        unknowns = list(self.unknowns.values())
        terms = (
            prod((x for x, power in zip(unknowns, powers, strict=True) for _ in range(power)), start=int(factor))
            for powers, factor in polynomial.terms()
        )
        return sum(terms, z3.IntVal(0))

    def proves(self, goal: Expr | bool) -> bool:
        return self._facts.proves(goal)

    def examples(self, condition: Expr | bool = True, most: int = 1) -> Iterator[dict[str, int]]:
        """The least allowed values of the unknowns that meet a condition too."""
        return self._facts.least_models(self.unknowns, condition, most)

    def require(self, goal: Expr, fault: str) -> None:
        """Something without which the file has no meaning."""
        if not self.proves(goal):
            for found in self.examples(z3.Not(goal)):
                where = " at " * bool(found) + " ".join(f"{name}={value}" for name, value in found.items())
                always = self.proves(z3.Not(goal))
                raise InputError(fault if always else f"{fault}{where}; `require` can leave out such sizes")
            raise Undecided(f"it is not shown that this cannot happen: {fault}")

    def beyond(self, op: str, a: Any, b: Any) -> Any:
        if op in COMPARISONS:
            return z3.If(COMPARISONS[op](a, b), 1, 0)
        if op in ("min", "max"):
            return z3.If(a <= b, a, b) if op == "min" else z3.If(a <= b, b, a)
        if op in ("/", "//", "%"):
            # Z3 and Python divide alike where the divisor is positive.
            if not self.proves(_term(b) >= 1):
                raise UnsupportedExpression("the divisor is not shown to be positive")
            if op == "/":
                self.require(a % b == 0, f"{a} / {b} is not exact")
            return a % b if op == "%" else a / b
        return polynomial_step(op, a, b)

    def choose(self, node: Node, scope: Scope) -> Any:
        if isinstance(condition := self(node.args[0], scope), int):
            return super().choose(node, scope)
        branches = []
        for taken, branch in zip((condition != 0, condition == 0), node.args[1:], strict=True):
            with self._facts.supposing(taken):
                branches.append(self(branch, scope))
        return z3.If(condition != 0, *branches)


def polynomial_step(op: str, a: Any, b: Any) -> Any:
    if op == "^" and isinstance(b, int) and 0 <= b <= MOST_DEGREE:
        return prod([a] * b)
    if op not in ("+", "-", "*"):
        raise UnsupportedExpression(f"the prover does not follow {op} on the sizes of the seeds here")
    return a + b if op == "+" else a - b if op == "-" else a * b


def _term(value: Any) -> Expr:
    return z3.IntVal(value) if isinstance(value, int) else value
