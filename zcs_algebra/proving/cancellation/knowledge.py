"""Which digits are known to be equal in the two entries of each term that is left in a correlation sum."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

import z3

from .facts import FALSE, TRUE, Expr, Facts, constant, mentions, replaced, simple
from .lists import Arrangement
from .numbers import Number
from .numerals import Box, Digit, Numeral
from .terms import Loop, Pairs, Term

PLACE = z3.Int("place!")


@dataclass(frozen=True, eq=False)
class Problem:
    """The sums over s, over a position i in one box, and over a position i + u in the same or a later one."""

    facts: Facts
    lists: Sequence[Arrangement]
    numerals: Mapping[str, Numeral]
    terms: Sequence[Term]
    q: Number
    Z: Number
    boxes: tuple[Box, Box]

    def base(self, digit: Digit) -> Expr | int:
        return self.numerals[digit.of].blocks[digit.block].base

    def exists(self, digit: Digit) -> Expr:
        return z3.And(self.numerals[digit.of].exists(digit), self.base(digit) > 1)

    def is_summed(self, digit: Digit) -> Expr:
        """Whether changing this digit in both entries gives another term of the same sum."""
        if digit.of != "i":
            return TRUE if digit.of == "s" else FALSE
        return z3.Not(z3.Or(*(box.fixes(digit.place) for box in self.boxes)))

    def any_digit(self, index: str) -> Iterator[Digit]:
        return (Digit(index, block, PLACE) for block in range(len(self.numerals[index].blocks)))

    def solved(self, loops: Sequence[Loop], place: Expr, target: Expr) -> Pairs:
        """A guess at the values of the loops for which `place` is `target`. Whoever uses it checks it."""
        found: list[tuple[Expr, Expr]] = []
        self._solve(place, target, [loop.variable for loop in loops], found)
        for loop in loops:
            if not any(variable.eq(loop.variable) for variable, _ in found):
                found.append((loop.variable, replaced(loop.first, found)))
        return found

    def _solve(self, expr: Expr, target: Expr, variables: list[Expr], found: list[tuple[Expr, Expr]]) -> None:
        expr = simple(replaced(expr, found))
        if (inner := _outermost_unknown(expr, variables)) is None:
            return
        rest = replaced(expr, [(inner, simple(0))])
        if (slope := constant(replaced(expr, [(inner, simple(1))]) - rest)) not in (1, -1):
            return
        target = simple(slope * (target - rest))
        if not inner.num_args():
            found += [(inner, target)] * (not any(mentions(target, variable) for variable in variables))
        for whole in (whole for whole in self.lists if inner.decl().eq(whole.values)):
            for argument, place in zip(inner.children(), whole.places, strict=True):
                self._solve(argument, place(target), variables, found)


def _outermost_unknown(expr: Expr, variables: list[Expr]) -> Expr | None:
    if not any(mentions(expr, variable) for variable in variables):
        return None
    if expr.decl().kind() == z3.Z3_OP_UNINTERPRETED:
        return expr
    return next(
        (found for child in expr.children() if (found := _outermost_unknown(child, variables)) is not None), None
    )


@dataclass(frozen=True, eq=False)
class Known:
    """For each block of p and of i, a condition on `PLACE`. The digits of s are the same in both entries."""

    conditions: Mapping[tuple[str, int], Expr]

    @classmethod
    def at_first(cls, problem: Problem) -> Known:
        a, b = problem.boxes
        return cls({("i", 0): simple(z3.And(a.fixes(PLACE), b.fixes(PLACE), a.has_one(PLACE) == b.has_one(PLACE)))})

    def __call__(self, digit: Digit) -> Expr:
        if digit.of == "s":
            return TRUE
        return replaced(self.conditions.get((digit.of, digit.block), FALSE), [(PLACE, digit.place)])

    def also(self, digit: Digit, condition: Expr) -> Known:
        """With the digits of this block at which a condition on `PLACE` holds."""
        key = digit.of, digit.block
        return replace(
            self, conditions={**self.conditions, key: simple(z3.Or(self.conditions.get(key, FALSE), condition))}
        )

    def covers(self, problem: Problem, index: str, wanted: Callable[[Digit], Expr] = lambda _: TRUE) -> bool:
        """Whether all the wanted digits of an index are known."""
        digits = problem.any_digit(index)
        return all(problem.facts.proves(self(one), problem.exists(one), wanted(one)) for one in digits)


def same(a: Digit, b: Digit) -> Expr:
    return a.place == b.place if (a.of, a.block) == (b.of, b.block) else FALSE
