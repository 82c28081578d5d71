"""The conditions that pick some terms of a sum."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, NamedTuple

from ...kernel import Term, Theorem, assume, eq, for_all, implies
from ...kernel.normal import TRUE, logical_form
from ...kernel.terms import fresh
from ...tactics.laws import all_of
from ...tactics.reasoner import Reasoner
from .families import Loop, Values, at, renaming
from .numerals import Digit

if TYPE_CHECKING:
    from .problem import Problem

AHEAD, BEHIND = 0, 1
VALUES = fresh("ahead"), fresh("behind")
"""A relation is written in these, which stand for one digit in the two entries of a term."""
EQUAL, ALWAYS = eq(*VALUES), all_of()


class Box(NamedTuple):
    """One position is below a border of its numeral, or is not."""

    side: int
    border: int
    is_below: bool

    def __invert__(self) -> Box:
        return self._replace(is_below=not self.is_below)

    def statement(self, problem: Problem) -> Term:
        below = problem.sides[self.side]["i"] < problem.numerals["i"].borders[self.border].term
        return below if self.is_below else ~below


@dataclass(frozen=True)
class Agreement:
    """A digit of the two entries is in a relation, for all values of the loops at which the guard holds."""

    digit: Digit
    guard: Term = ALWAYS
    loops: tuple[Loop, ...] = ()
    relation: Term = EQUAL

    def __invert__(self) -> Agreement:
        """For one with no guard and no loops."""
        return replace(self, relation=~self.relation)

    def at(self, values: Values) -> Agreement:
        digit = self.digit._replace(place=at(self.digit.place, values))
        return Agreement(digit, at(self.guard, values), tuple(loop.at(values) for loop in self.loops), self.relation)

    @property
    def inner(self) -> Agreement:
        return replace(self, loops=self.loops[1:])

    def between(self, start: Term, stop: Term) -> Agreement:
        """For other limits of the outermost loop, and with new variables."""
        renamed = self.at(renaming(self.loops))
        return replace(renamed, loops=(Loop(renamed.loops[0].variable, start, stop), *renamed.loops[1:]))

    def earlier(self, falling: bool) -> Agreement:
        """For the values of the outermost loop that come before the present one."""
        variable, start, stop = self.loops[0]
        return self.between(variable + 1, stop) if falling and not self.loops[1:] else self.between(start, variable)

    def in_digits(self, problem: Problem, whole: Term | None = None) -> Term:
        """The relation, or another term in `VALUES`, for its digit in the two entries."""
        values = (problem.form.value(self.digit, side[self.digit.of]) for side in problem.sides)
        return at(self.relation if whole is None else whole, dict(zip(VALUES, values, strict=True)))

    def statement(self, problem: Problem) -> Term:
        claim = self.in_digits(problem)
        claim = claim if logical_form(self.guard) == TRUE else implies(self.guard, claim)
        for loop in self.loops[::-1]:
            claim = for_all(*loop, claim)
        return claim

    def taken(self, facts: Reasoner, problem: Problem, *values: Term) -> Theorem:
        one = facts.at(assume(self.statement(problem)), *values)
        return one if logical_form(self.guard) == TRUE else facts.use(one)


Condition = Term | Box | Agreement
"""A plain term speaks of the parameters, p, t and u alone."""
