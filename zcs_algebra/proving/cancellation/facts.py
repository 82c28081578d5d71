"""What is known about the parameters, and what follows from it. Z3 is asked only whether something must hold."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from math import lcm
from typing import Any, TypeAlias

import z3

from ...errors import Undecided
from ...formulas.integers import UnsupportedExpression, calculate
from ...solver import Assumptions

# An integer or a truth value of Z3's.
Expr: TypeAlias = Any
TRUE, FALSE = z3.BoolVal(True), z3.BoolVal(False)
# Limits on work, not on time, so that an answer does not depend on the machine.
STEPS_PER_QUERY, MOST_QUERIES = 400_000, 12_000
# Marks the functions that are known only through a few of their properties.
PARTLY_KNOWN = "partly"


def simple(value: Expr | int) -> Expr:
    return z3.IntVal(value) if isinstance(value, int) else z3.simplify(value)


def constant(value: Expr | int) -> int | None:
    value = simple(value)
    return value.as_long() if z3.is_int_value(value) else None


def between(first: Expr | int, value: Expr | int, last: Expr | int) -> Expr:
    return z3.And(first <= value, value <= last)


def replaced(expr: Expr, pairs: Sequence[tuple[Expr, Expr]]) -> Expr:
    return z3.substitute(expr, *pairs) if pairs else expr


def mentions(expr: Expr, variable: Expr) -> bool:
    return not replaced(expr, [(variable, z3.FreshInt())]).eq(expr)


class Facts(Assumptions):
    def __init__(self) -> None:
        super().__init__(STEPS_PER_QUERY)
        self._solver.set("smt.mbqi", False)
        self._queries = 0
        self._functions: dict[str, Callable[..., int]] = {f"{PARTLY_KNOWN} lcm": lcm}

    @contextmanager
    def _question(self, *conditions: Expr | bool) -> Iterator[None]:
        if self._queries >= MOST_QUERIES:
            raise Undecided(f"the proof needs more than its budget of {MOST_QUERIES:,} questions about indices")
        self._queries += 1
        with super()._question(*conditions):
            yield

    def require(self, goal: Expr | bool, what: str) -> None:
        if not self.proves(goal):
            raise UnsupportedExpression(f"the conditions do not show that {what}; `require` can state it")

    def power(self, base: Expr | int, exponent: Expr | int) -> Expr:
        """base^exponent, for base ≥ 1 and exponent ≥ 0."""
        if (times := constant(exponent)) is not None and 0 <= times <= (4096 if isinstance(base, int) else 8):
            return simple(base**times if isinstance(base, int) else z3.Product(*[base] * times, z3.IntVal(1)))
        # A base that is not a number is an argument, so that the loop variables in it stay visible.
        fixed = isinstance(base, int)
        if (name := f"{PARTLY_KNOWN} power of {base if fixed else 'any base'}") not in self._functions:
            self._functions[name] = partial(_power, base) if fixed else _power
            self.assume(*_laws_of_powers(name, base if fixed else z3.Int("base!")))
        return _applied(name, *[base] * (not fixed), simple(exponent))

    def common_multiple(self, a: Expr, b: Expr) -> Expr:
        result = _applied(f"{PARTLY_KNOWN} lcm", a, b)
        self.assume(z3.Implies(z3.And(a >= 1, b >= 1), z3.And(result >= 1, result % a == 0, result % b == 0)))
        return result

    def evaluated(self, expr: Expr, model: Any) -> Expr:
        """The value in a model, with the true values of the functions that are only partly known."""

        def resolved(part: Expr) -> Expr:
            if not z3.is_app(part) or not part.num_args():
                return part
            arguments = [resolved(argument) for argument in part.children()]
            if (function := self._functions.get(part.decl().name())) is None:
                return part.decl()(*arguments)
            return z3.IntVal(function(*(model.eval(one, model_completion=True).as_long() for one in arguments)))

        return model.eval(resolved(expr) if PARTLY_KNOWN in expr.sexpr() else expr, model_completion=True)


def _power(base: int, exponent: int) -> int:
    return calculate("^", base, max(exponent, 0))


def _applied(name: str, *arguments: Expr) -> Expr:
    return z3.Function(name, *[z3.IntSort()] * (len(arguments) + 1))(*arguments)


def _laws_of_powers(name: str, base: Expr | int) -> list[Expr]:
    (a, b), own = z3.Ints("a! b!"), [] if isinstance(base, int) else [base]
    low, high = _applied(name, *own, a), _applied(name, *own, b)
    alone, both = [low >= 1, z3.Implies(a == 0, low == 1)], [z3.Implies(a <= b, low <= high)]
    for gap in () if own else range(1, 5):
        alone += [z3.Implies(a >= gap, z3.And(low >= base**gap, low % base**gap == 0))]
        alone += [z3.Implies(a == gap, low == base**gap)]
        both += [z3.Implies(a + gap <= b, base**gap * low <= high)]
        both += [z3.Implies(a + gap == b, base**gap * low == high)]
    valid = z3.And(base >= 1, a >= 0)
    return [
        z3.ForAll([*own, a], z3.Implies(valid, z3.And(alone)), patterns=[low]),
        z3.ForAll([*own, a, b], z3.Implies(valid, z3.And(both)), patterns=[z3.MultiPattern(low, high)]),
    ]
