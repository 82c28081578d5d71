"""The terms of a sum that are left at one point of an argument, and which of their digits are equal in both entries.

Each question has an answer for the search, which is a condition or a truth value, and a proof for the kernel.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

from ... import kernel
from ...kernel import Term, Theorem, assume, combination, congruence, eq, for_all, implies, tautology, term, within
from ...kernel.normal import TRUE, logical_form
from ...kernel.terms import fresh
from ...tactics.equations import chain, conjunct, flip
from ...tactics.facts import Facts
from ...tactics.inside import reflexive
from ...tactics.laws import all_of, any_of, sum_of
from ...tactics.positions import agreeing_stretch, in_block, in_two_stages, one_more_digit
from ...tactics.products import alike, cofactor, tidy
from ...tactics.reasoner import Reasoner
from .digit_form import HOLE, Atom
from .families import Loop, Values, at, renaming
from .numerals import TWO, Cut, Digit, Numeral, Run
from .problem import Problem

Sides = tuple[Mapping[str, Term], Mapping[str, Term]]
Agree = Callable[[Reasoner, Digit], Theorem]


@dataclass(frozen=True)
class Agreement:
    """A digit is equal in both entries, for all values of the loops at which the guard holds."""

    digit: Digit
    guard: Term
    loops: tuple[Loop, ...] = ()

    def at(self, values: Values) -> Agreement:
        digit = self.digit._replace(place=at(self.digit.place, values))
        return Agreement(digit, at(self.guard, values), tuple(loop.at(values) for loop in self.loops))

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

    def statement(self, problem: Problem) -> Term:
        claim = eq(*(problem.form.value(self.digit, side[self.digit.of]) for side in problem.sides))
        claim = claim if logical_form(self.guard) == TRUE else implies(self.guard, claim)
        for loop in self.loops[::-1]:
            claim = for_all(*loop, claim)
        return claim

    def taken(self, facts: Reasoner, problem: Problem, *values: Term) -> Theorem:
        one = facts.at(assume(self.statement(problem)), *values)
        return facts.use(one) if one.conclusion.op == "implies" else one


class Frame(NamedTuple):
    """The unit of a cut divides the sum of `start`, and a value lies less than one unit above that sum."""

    cut: Cut
    start: tuple[Term, ...]


def multiple(facts: Facts, parts: tuple[Term, ...], unit: Term) -> tuple[Term, Theorem]:
    """A term k, with the sum of the parts = unit·k."""
    found = [cofactor(facts, part, unit) for part in parts]
    k = sum_of(*(times for times, _ in found))
    return k, combination(eq(sum_of(*parts), unit * k), *((1, equation) for _, equation in found))


def framed(facts: Reasoner, numeral: Numeral, x: Term, frame: Frame) -> Theorem:
    """⌊x/unit⌋ and x mod unit."""
    k, equation = multiple(facts, frame.start, unit := numeral.unit(frame.cut))
    return in_block(facts, x, unit, k, sum_of(*frame.start), given=(equation,))


@dataclass(frozen=True)
class Stage:
    problem: Problem
    outer: Reasoner
    """What is known of the parameters, p, t and u."""
    boxes: tuple[Term, ...] = ()
    """Conditions on the positions."""
    agreements: tuple[Agreement, ...] = ()

    @classmethod
    def first(cls, problem: Problem) -> Stage:
        return cls(problem, problem.expansion.facts.assuming(*problem.given))

    @cached_property
    def facts(self) -> Reasoner:
        """What is known of one term too."""
        return self.outer.assuming(self.problem.members.inside, self.problem.positions.inside, *self.boxes)

    @cached_property
    def conditions(self) -> list[Term]:
        return [*self.boxes, *(agreement.statement(self.problem) for agreement in self.agreements)]

    def assuming(self, *conditions: Term) -> Stage:
        on_terms = tuple(one for one in conditions if self.problem.i.data in one.symbols)
        outer = self.outer.assuming(*(one for one in conditions if one not in on_terms))
        return replace(self, outer=outer, boxes=(*self.boxes, *on_terms))

    def knowing(self, agreement: Agreement) -> Stage:
        return replace(self, agreements=(*self.agreements, agreement))

    def _starts(self, box: int) -> tuple[Term, ...]:
        return tuple(TWO**exponent for exponent in self.problem.numerals["i"].boxes[:box])

    @cached_property
    def box_range(self) -> tuple[int, int]:
        """The first box that the position behind may be in, and the last one for the position ahead."""
        numeral, (ahead, behind) = self.problem.numerals["i"], (side["i"] for side in self.problem.sides)
        count = len(numeral.boxes) if self.boxes else 0
        first = max((k for k in range(count) if self.facts.holds(behind >= numeral.start(k))), default=0)
        ends = (k for k in range(first, count) if self.facts.holds(ahead < numeral.start(k + 1)))
        return first, next(ends, len(numeral.boxes) - 1)

    def shared_frame(self, index: str) -> Frame | None:
        """One that holds the index of both entries, so that all their digits above its cut are equal."""
        numeral = self.problem.numerals[index]
        if index != "i" or not numeral.boxes:
            return numeral.top and Frame(numeral.top, ())
        first, last = self.box_range
        return Frame(Cut(0, tidy(numeral.boxes[first] + int(first < last))), self._starts(first))

    def own_frames(self) -> tuple[Frame, Frame] | None:
        """For positions in two boxes, a frame of the first one's width for each."""
        numeral, (first, last) = self.problem.numerals["i"], self.box_range
        if first >= last or not self.facts.holds(
            (self.problem.i < numeral.start(first + 1)) & (self.problem.sides[0]["i"] >= numeral.start(first + 1))
        ):
            return None
        cut = Cut(0, numeral.boxes[first])
        return Frame(cut, self._starts(first + 1)), Frame(cut, self._starts(first))

    def can_move(self, digit: Digit) -> Term:
        """Whether giving the digit any other value in both entries gives another term of the sum."""
        numeral = self.problem.numerals[digit.of]
        size = numeral.boxes[self.box_range[1]] if numeral.boxes else numeral.blocks[digit.block].size
        return term(1) <= 0 if digit.of == "p" or numeral.top is None or size is None else digit.place <= size

    def limits(self, index: str) -> list[tuple[Term, ...]]:
        """The sums of products that a move must not take the index past."""
        if self.problem.numerals[index].boxes:
            return [self._starts(box) for box in range(self.box_range[1] + 2)]
        return [(), (self.problem.construction.sizes[index],)]

    def _is_shared(self, index: str) -> bool:
        return self.problem.sides[0][index] == self.problem.sides[1][index]

    def _reasons(self, digit: Digit) -> Iterator[tuple[Term, Callable[[Reasoner], Theorem]]]:
        if digit.of != "s" and (frame := self.shared_frame(digit.of)) and digit.block == frame.cut.block:
            yield digit.place > frame.cut.below, lambda facts: self._above(facts, digit, frame)
        for agreement in self.agreements:
            if agreement.digit[:2] == digit[:2]:
                yield self._among(agreement, digit)

    def _among(self, agreement: Agreement, digit: Digit) -> tuple[Term, Callable[[Reasoner], Theorem]]:
        values = self.problem.construction.solved(agreement.loops, agreement.digit.place, digit.place)
        one = agreement.at(values)

        def prove(facts: Reasoner) -> Theorem:
            ahead, behind = (
                self.problem.form.value(digit._replace(place=HOLE), side[digit.of]) for side in self.problem.sides
            )
            there = congruence(facts.show(eq(one.digit.place, digit.place)), HOLE, eq(ahead, behind))
            return tautology(
                there.conclusion.args[0].args[1], there, agreement.taken(facts, self.problem, *values.values())
            )

        return all_of(*(loop.inside for loop in one.loops), one.guard, eq(one.digit.place, digit.place)), prove

    def _above(self, facts: Reasoner, digit: Digit, frame: Frame) -> Theorem:
        numeral = self.problem.numerals[digit.of]
        unit, cut = numeral.unit(digit.low), numeral.unit(frame.cut)
        times, whole = cofactor(facts, unit, cut)

        def value(x: Term) -> Theorem:
            quotient = congruence(conjunct(framed(facts, numeral, x, frame), 0), HOLE, HOLE // times)
            staged = chain(in_two_stages(facts, x, cut, times, unit, given=(whole,)), quotient)
            return congruence(staged, HOLE, HOLE % numeral.base(digit))

        ahead, behind = (value(side[digit.of]) for side in self.problem.sides)
        return chain(ahead, flip(behind))

    def is_equal(self, digit: Digit) -> Term:
        """A condition on the parameters and the place under which a digit is known to be equal."""
        return all_of() if self._is_shared(digit.of) else any_of(*(reason for reason, _ in self._reasons(digit)))

    def equal(self, facts: Reasoner, digit: Digit) -> Theorem:
        key = self.problem, self.boxes, self.agreements, digit
        return facts.remembered(key, lambda: self._by_some_reason(facts, digit))

    def _by_some_reason(self, facts: Reasoner, digit: Digit) -> Theorem:
        ahead, behind = (self.problem.form.value(digit, side[digit.of]) for side in self.problem.sides)
        if self._is_shared(digit.of):
            return reflexive(ahead)
        reasons = [] if facts.holds(any_of()) else list(self._reasons(digit))
        for reason, prove in reasons:
            if facts.holds(reason):
                return prove(facts.also(facts.show(reason)))
        reasons = [one for one in reasons if not facts.holds(~one[0])]

        def by_first(known: Reasoner, left: int) -> Theorem:
            if left == len(reasons):
                return tautology(eq(ahead, behind), known.show(any_of()))
            reason, prove = reasons[left]
            if left == len(reasons) - 1:
                return prove(known.also(known.show(reason)))
            return known.cases(reason, prove, lambda rest: by_first(rest, left + 1))

        return by_first(facts, 0)

    def are_equal(self, facts: Reasoner, index: str, low: Cut, high: Cut) -> bool:
        for block, first, last in self.problem.numerals[index].stretches(low, high):
            if not facts.holds(implies(within(PLACE, first + 1, last + 1), self.is_equal(Digit(index, block, PLACE)))):
                return False
        return True

    def is_known(self, facts: Reasoner, atom: Atom) -> bool:
        if self._is_shared(atom.of) or isinstance(atom, Digit):
            return self._is_shared(atom.of) or (isinstance(atom, Digit) and facts.holds(self.is_equal(atom)))
        return atom.high is not None and self.are_equal(facts, atom.of, atom.low, atom.high)

    def stretch(self, facts: Reasoner, run: Run, high: Cut, sides: Sides, agree: Agree) -> Theorem:
        """The remainders of the two entries differ by as much at the top of a run of equal digits as at its bottom."""
        numeral, (x, y) = self.problem.numerals[run.of], (side[run.of] for side in sides)
        links = []
        for block, first, last in numeral.stretches(run.low, high):
            values = x, y, numeral.scale(block), numeral.blocks[block].base, first, last
            prove = lambda inner, _, place: agree(inner, Digit(run.of, block, place))  # noqa: B023, E731
            links.append((1, agreeing_stretch.proving(facts, values, prove)))
        top, bottom = numeral.unit(high), numeral.unit(run.low)
        return combination(eq(x % top - y % top, x % bottom - y % bottom), *links)

    def known(self, facts: Reasoner, atom: Atom, sides: Sides, agree: Agree) -> Theorem:
        """An atom is equal in two entries, whose single digits `agree` compares."""
        if isinstance(atom, Digit):
            return agree(facts, atom)
        numeral, (x, y) = self.problem.numerals[atom.of], (side[atom.of] for side in sides)
        ahead, behind = numeral.value(x, atom), numeral.value(y, atom)
        if alike(x, y) or atom.high is None:
            return combination(eq(ahead, behind))
        if facts.holds(any_of()):
            return tautology(eq(ahead, behind), facts.show(any_of()))
        unit, top = numeral.unit(atom.low), numeral.unit(atom.high)
        times, whole = cofactor(facts, top, unit)
        first, second = (one_more_digit(facts, z, unit, times, top, given=(whole,)) for z in (x, y))
        same = self.stretch(facts, atom, atom.high, sides, agree)
        scaled = combination(eq(unit * (ahead - behind), 0), (1, same), (-1, first), (1, second))
        return tautology(eq(ahead, behind), kernel.zero_product(unit, ahead - behind), scaled, facts.show(~eq(unit, 0)))


PLACE = fresh("place")
