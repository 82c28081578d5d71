"""The guard of a proof by forcing: each of its steps is carried out on the plain interpreter, at random digits."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from itertools import product
from math import prod
from random import Random
from typing import Any

import z3

from ...algebra.cyclotomic import Cyclotomic
from ...formulas.case import Case
from ...formulas.entries import Entry
from ..guard import Mismatch
from .argument import Argument, Zone
from .facts import Expr, replaced, simple
from .forcing import Forcing
from .knowledge import Known
from .numerals import Digit
from .remainder import Remainder
from .terms import Loop, Pairs

TERMS_PER_STEP, LARGEST_BASE = 3, 64
Place = tuple[str, int, int]
Digits = dict[Place, int]


class Confirmer:
    def __init__(self, argument: Argument, case: Case, model: Any) -> None:
        self._argument, self._problem, self._case, self._model = argument, argument.problem, case, model
        self._draw, self._constants = Random(case.L), dict[Any, Any]()
        self._coefficient = cache(lambda _: self._draw.randrange(case.q))
        self._bases: dict[Place, int] = {}
        for (index, numeral), size in zip(self._problem.numerals.items(), (case.L, case.M, case.N), strict=True):
            for k, block in enumerate(numeral.blocks):
                whole = len(numeral.blocks) == 1 and simple(block.count).eq(simple(1))
                base = size if whole and len(numeral.boxes) == 1 else self._value(block.base)
                self._bases |= {(index, k, place + 1): base for place in range(self._value(block.count))}
            boxes = [2 ** self._value(box.free) for box in numeral.boxes if box.free is not None]
            if (found := sum(boxes) or prod(b for place, b in self._bases.items() if place[0] == index)) != size:
                raise Mismatch(case, f"the number of values of {index}", found, size)

    def _value(self, expr: Expr | int) -> int:
        found = self._problem.facts.evaluated(simple(expr), self._model)
        return int(found.as_long() if z3.is_int_value(found) else z3.is_true(found))

    def _place(self, digit: Digit, pairs: Pairs = ()) -> Place:
        return digit.of, digit.block, self._value(replaced(digit.place, pairs))

    def check(self) -> None:
        for step in self._argument.steps:
            if isinstance(step, Forcing):
                ready = [pairs for pairs in self._turns(step.term.loops) if self._value(replaced(step.ready, pairs))]
                for pairs in self._draw.sample(ready, min(len(ready), TERMS_PER_STEP)):
                    self._check_forcing(step, pairs)
            elif isinstance(step, Remainder) and all(map(self._value, step.conditions)):
                self._check_remainder(step)
            elif isinstance(step, Zone):
                cut = ("i", step.cut.block, self._value(step.cut.below) + 1)
                if (unit := self._unit(cut)) < self._case.Z:
                    raise Mismatch(self._case, "a bound on the zone", unit, self._case.Z)

    def _turns(self, loops: Sequence[Loop], pairs: Pairs = ()) -> Iterator[Pairs]:
        if not loops:
            yield pairs
            return
        variable, first, last = loops[0]
        for value in range(self._value(replaced(first, pairs)), self._value(replaced(last, pairs)) + 1):
            yield from self._turns(loops[1:], [*pairs, (variable, simple(value))])

    def _two_entries(self, known: Known, pairs: Pairs = ()) -> tuple[Digits, Digits, set[Place]]:
        """Random digits in the two boxes, which agree wherever they are known to."""
        sides: tuple[Digits, Digits] = ({}, {})
        equal = {at for at in self._bases if self._value(replaced(known(Digit(*at[:2], simple(at[2]))), pairs))}
        for at, base in self._bases.items():
            fixed = [
                self._value(box.has_one(simple(at[2])))
                if at[0] == "i" and box.free is not None and at[2] > self._value(box.free)
                else None
                for box in self._problem.boxes
            ]
            shared = next((value for value in fixed if value is not None), self._draw.randrange(base))
            for side, value in zip(sides, fixed, strict=True):
                side[at] = value if value is not None else shared if at in equal else self._draw.randrange(base)
        return *sides, equal

    def _check_forcing(self, step: Forcing, pairs: Pairs) -> None:
        y, z = self._place(step.y, pairs), self._place(step.z, pairs)
        if self._bases[y] > LARGEST_BASE:
            return
        for _ in range(8):
            first, second, equal = self._two_entries(step.before, pairs)
            if z in equal or any(first[at] != second[at] for at in equal):
                return
            if first[z] != second[z]:
                self._must_cancel([(first | {y: d}, second | {y: d}) for d in range(self._bases[y])], step.term.text)
                return

    def _check_remainder(self, step: Remainder) -> None:
        unknown, neighbours = ([self._place(digit) for digit in digits] for digits in (step.open, step.neighbours))
        first, second, _ = self._two_entries(step.known)
        summed = [at for at in (*unknown, *neighbours) if at[0] != "p"]
        shift = {at: first[at] - second[at] for at in summed}
        if first == second or abs(sum(gap * self._unit(at) for at, gap in shift.items() if gap)) >= self._case.Z:
            return
        behind = self._shiftable(summed, shift)
        terms = [(first | {at: d + shift[at] for at, d in own.items()}, second | own) for own in behind]
        self._must_cancel(terms, "the digits that are not forced")

    def _shiftable(self, places: list[Place], shift: Digits) -> list[Digits]:
        """All values at these places that are still digits after the shift."""
        choices = [[d for d in range(self._bases[at]) if 0 <= d + shift[at] < self._bases[at]] for at in places]
        return [dict(zip(places, values, strict=True)) for values in product(*choices)]

    def _unit(self, place: Place) -> int:
        return prod(base for at, base in self._bases.items() if at[0] == place[0] and at < place)

    def _exponent(self, digits: Digits) -> int:
        p, s, i = (sum(d * self._unit(at) for at, d in digits.items() if d and at[0] == index) for index in "psi")
        if i >= self._case.L:
            raise Mismatch(self._case, "a position", i, "less than L")
        return Entry(self._case, (p, s, i), self._coefficient, self._constants).exponent()

    def _must_cancel(self, terms: Sequence[tuple[Mapping[Place, int], Mapping[Place, int]]], what: str) -> None:
        counts = [0] * self._case.q
        for first, second in terms:
            counts[(self._exponent(dict(first)) - self._exponent(dict(second))) % self._case.q] += 1
        if total := Cyclotomic(counts, self._case.q):
            raise Mismatch(self._case, f"the sum over {what}", 0, str(total))
