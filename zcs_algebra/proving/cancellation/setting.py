"""The parameters of a formula as unknowns, with its conditions as facts about them."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Mapping
from contextlib import suppress
from copy import copy
from typing import Any

import z3

from ...errors import InputError, Undecided
from ...formulas.case import list_depth, overrides
from ...formulas.integers import EvaluationError, Listing, UnsupportedExpression, item
from ...formulas.interpreter import Interpreter, Locals
from ...formulas.program import Program
from ...formulas.statement import Statement
from ...formulas.syntax import Node
from ...solver import new_solver, satisfiable
from .facts import Expr, Facts, between, mentions, replaced
from .lists import Arrangement, OpenList
from .numbers import Integer, Number, atom, calculated, either, number

MOST_UNROLLED, MOST_STEPS, FARTHEST = 64, 20_000, 4096


class Withheld(Exception):
    """An evaluation has asked for the parameter that it was to do without."""


class OpenInterpreter(Interpreter):
    """Values may be a `Number` or an `OpenList`. Whatever it returns has a value wherever the facts hold."""

    def __init__(self, program: Program, given: Mapping[str, Any], facts: Facts) -> None:
        super().__init__(program, given)
        self.facts, self._steps = facts, 0

    def named(self, name: str) -> Any:
        if self.given.get(name) is Withheld:
            raise Withheld
        return super().named(name)

    def whole(self, tree: Node) -> Any:
        # What was shown inside one branch may not hold in another, so nothing is kept.
        if (steps := self._steps + 1) > MOST_STEPS:
            raise UnsupportedExpression("the names of this formula are used too many times")
        self._steps = steps
        return self.value(tree, {})

    def apply(self, op: str, a: Any, b: Any) -> Any:
        if not (isinstance(a, Integer) and isinstance(b, Integer)):
            raise EvaluationError("this is a list, where a number is needed")
        return calculated(self.facts, op, a, b)

    def digit(self, value: Any, base: int, place: Any) -> Any:
        if not (isinstance(value, int) and isinstance(place, int)):
            raise UnsupportedExpression("this is a digit of a parameter that ranges")
        return super().digit(value, base, place)

    def item(self, listing: Any, indices: list[Any]) -> Any:
        for index in indices:
            if not isinstance(listing, Listing) or (isinstance(index, int) and not isinstance(listing, OpenList)):
                listing = item(listing, index)
                continue
            listing = self._opened(listing)
            self.facts.require(between(1, number(index).expr, number(listing.size).expr), "this index is in range")
            listing = listing.entry(number(index))
        return listing

    def _opened(self, listing: Listing) -> OpenList:
        if isinstance(listing, OpenList):
            return listing
        if not 0 < len(listing) <= MOST_UNROLLED:
            return OpenList(self.length(listing), self._refuse)

        def entry(index: Number) -> Any:
            *others, result = listing.entries()
            for place, other in reversed(list(enumerate(others, 1))):
                result = self.merged(index.expr == place, other, result)
            return result

        return OpenList(len(listing), entry)

    @staticmethod
    def _refuse(_: Number) -> Any:
        raise UnsupportedExpression(f"a list that is written out may have up to {MOST_UNROLLED} entries here")

    def merged(self, condition: Expr, yes: Any, no: Any) -> Any:
        """The first value where the condition holds, and else the second."""
        if isinstance(yes, Integer) and isinstance(no, Integer):
            return either(self.facts, condition, yes, no)
        if not (isinstance(yes, Listing) and isinstance(no, Listing)):
            raise UnsupportedExpression("this is a list for some parameters, and a number for others")
        first, second = self._opened(yes), self._opened(no)

        def entry(index: Number) -> Any:
            return self._branched(condition, lambda: first.entry(index), lambda: second.entry(index))

        return OpenList(either(self.facts, condition, first.size, second.size), entry)

    def _branched(self, condition: Expr, yes: Any, no: Any) -> Any:
        results = []
        for side, branch in ((condition, yes), (z3.Not(condition), no)):
            if self.facts.proves(side):
                return branch()
        for side, branch in ((condition, yes), (z3.Not(condition), no)):
            with self.facts.supposing(side):
                results.append(branch())
        return self.merged(condition, *results)

    def choose(self, condition: Any, yes: Node, no: Node, local: Locals) -> Any:
        if isinstance(condition, int):
            return super().choose(condition, yes, no, local)
        return self._branched(condition.expr != 0, lambda: self.value(yes, local), lambda: self.value(no, local))

    def span(self, start: Any, stop: Any) -> Any:
        if not (isinstance(start, Integer) and isinstance(stop, Integer)):
            raise UnsupportedExpression("the ends of this range depend on the entry")
        size = self.apply("max", self.apply("+", self.apply("-", stop, start), 1), 0)
        return OpenList(size, lambda index: self.apply("+", start, self.apply("-", index, 1)))

    def length(self, listing: Any) -> Any:
        return listing.size if isinstance(listing, OpenList) else super().length(listing)

    def loop(self, node: Node, start: Any, stop: Any, local: Locals) -> Any:
        if isinstance(start, int) and isinstance(stop, int) and stop - start < MOST_UNROLLED:
            return self.unrolled(node, start, stop - start + 1, local)
        if node.name != "list":
            raise UnsupportedExpression("the number of these terms depends on the parameters")
        places = self.span(start, stop)
        result = OpenList(
            places.size, lambda k: self.value(node.args[0], {**local, node.args[1].name: places.entry(k)})
        )
        some = z3.FreshInt()
        with self.facts.supposing(between(1, some, number(places.size).expr)):
            result.entry(number(some))  # every entry must have a value, used or not
        return result


class Setting:
    """All values of a statement's parameters that meet its hypotheses. One that cannot be followed is left out."""

    def __init__(self, statement: Statement) -> None:
        self.statement, self.formula, self.program = statement, statement.formula, statement.program
        self.facts = Facts()
        self.given: dict[str, Any] = overrides(statement.formula, statement.values)[0]
        self.lists: dict[str, Arrangement] = {}
        self.integers: dict[str, Expr] = {}
        for name in statement.lists:
            self.given[name] = self.lists[name] = Arrangement(name, list_depth(self.program, name) > 1)
        for name in statement.integers:
            self.integers[name] = z3.Int(name)
            self.given[name] = atom(self.integers[name])
        self._interpreter = OpenInterpreter(self.program, self.given, self.facts)
        self._covered = set[str]()
        self.assume_conditions()

    def assume_conditions(self) -> None:
        # One condition may be what gives another a value.
        pending = list(self.statement.hypotheses)
        for _ in range(3):
            pending = [condition for condition in pending if not self._assumed(condition)]

    def _assumed(self, condition: Node) -> bool:
        with suppress(Undecided, InputError, UnsupportedExpression):
            if (condition.kind, condition.name) == ("call", "covers"):
                return self._assumed_cover(*condition.args)
            self.facts.assume(self._truth(condition, {}))
            return True
        return False

    def _truth(self, condition: Node, local: Locals) -> Expr:
        """A product is not 0 exactly when none of its terms is."""
        if (condition.kind, condition.name) != ("call", "prod"):
            return number(self._interpreter.number(condition, local)).expr != 0
        first, last = (number(self._interpreter.number(limit, local)).expr for limit in condition.args[2:])
        with self.facts.supposing(inside := between(first, index := z3.FreshInt(), last)):
            term = self._truth(condition.args[0], {**local, condition.args[1].name: atom(index)})
        return z3.ForAll([index], z3.Implies(inside, term))

    def without(self, name: str) -> Setting:
        """The same setting, in which a use of this parameter raises `Withheld`."""
        other = copy(self)
        other.given = {**self.given, name: Withheld}
        return other

    def stays_allowed(self, name: str, value: int) -> bool:
        """Whether every allowed case is shown to stay allowed when this parameter is changed to this value."""
        changed = OpenInterpreter(self.program, {**self.given, name: value}, self.facts)
        conditions = (tree for tree in self.statement.conditions if name in self.statement.needs(tree))
        return all(self.facts.proves(number(changed.number(tree, {})).expr != 0) for tree in conditions)

    def has_depth(self, name: str, depth: int) -> bool:
        """Whether a list is shown to have this many levels, whatever the parameters."""

        def fits(value: Any, levels: int) -> bool:
            if not (levels and isinstance(value, Listing)):
                return not levels and isinstance(value, Integer)
            if not isinstance(value, OpenList):
                return all(fits(entry, levels - 1) for entry in value.entries())
            with self.facts.supposing(between(1, index := z3.FreshInt(), number(value.size).expr)):
                return fits(value.entry(number(index)), levels - 1)

        with suppress(Undecided, InputError, UnsupportedExpression):
            return 0 < depth < 3 and fits(self._interpreter.named(name), depth)
        return False

    def _assumed_cover(self, listed: Node, size: Node) -> bool:
        listing, n = self._interpreter.value(listed, {}), number(self._interpreter.number(size, {})).expr
        if isinstance(listing, Arrangement):
            listing.assume_covers(self.facts, n)
            self._covered.add(listing.name)
            return True
        if not isinstance(listing, OpenList):
            return False
        k = z3.FreshInt()
        with self.facts.supposing(between(1, k, number(listing.size).expr)):
            entry = listing.entry(number(k))
        for whole in (self.lists[name] for name in self._covered if isinstance(entry, Number)):
            if (
                entry.expr.decl().eq(whole.values)
                and whole.depth == 1
                and not mentions(z3.simplify(entry.expr.arg(0) - k), k)
            ):
                self.facts.assume(number(listing.size).expr == n)
                whole.assume_first(self.facts, *(replaced(entry.expr.arg(0), [(k, end)]) for end in (z3.IntVal(1), n)))
                return True
        return False

    def least(self, name: str) -> int | None:
        """The greatest lower bound of a parameter that the conditions show, if they show one."""
        bounds = range(-FARTHEST, FARTHEST + 1)
        count = bisect_left(bounds, True, key=lambda bound: not self.facts.proves(self.integers[name] >= bound))
        return bounds[count - 1] if count else None

    def sizes(self) -> dict[str, Integer]:
        """q, M, N, L and Z, once it is shown that they and all other parameters have valid values."""
        for name in self.program.parameters:
            self._interpreter.named(name)
        found = {name: self._interpreter.named(name) for name in "qMNLZ"}
        for name, size in found.items():
            if not isinstance(size, Integer):
                raise UnsupportedExpression(f"{name} is a list")
            # A product of positive numbers needs no search.
            single = number(size).single
            bases = [base >= 1 for base, _ in single.powers] if single and single.scale > 0 else [False]
            if not all(map(self.facts.proves, bases)):
                self.facts.require(number(size).expr >= 1, f"{name} is at least 1")
        self.facts.require(self._fits(number(found["Z"]), number(found["L"])), "the zone Z fits the length L")
        return found

    def _fits(self, Z: Number, L: Number) -> Expr | bool:
        ratio = L.single.over(Z.single) if L.single and Z.single and not self.program.kind.inclusive else None
        if ratio and ratio.scale >= 1 and all(self.facts.proves(z3.And(b >= 1, e >= 0)) for b, e in ratio.powers):
            return True
        return Z.expr + int(self.program.kind.inclusive) <= L.expr

    def allows(self, name: str, value: int) -> bool:
        """False only if the conditions certainly rule this value out."""
        return not self.facts.proves(self.integers[name] != value)

    def model(self, parameters: Mapping[str, Any]) -> Any:
        """Gives any expression its value at these parameters."""
        solver = new_solver(0)
        solver.add(*(variable == parameters[name] for name, variable in self.integers.items()))
        solver.add(*(fact for name, whole in self.lists.items() for fact in whole.equations(parameters[name])))
        if not satisfiable(solver):
            raise RuntimeError(f"the lists of {parameters} are not arrangements")
        return solver.model()
