"""Change one digit of s, or of both positions, and follow what that does to a term."""

from __future__ import annotations

from collections.abc import Mapping

from ...kernel import Term, Theorem, assume, combination, congruence, eq, tautology, term
from ...kernel.terms import replace
from ...tactics import positions
from ...tactics.cancelling import own_digit
from ...tactics.equations import conjunct
from ...tactics.facts import Facts
from ...tactics.inside import reflexive, value_of_indicator
from ...tactics.laws import all_of, any_of, sum_of
from ...tactics.products import cofactor
from ...tactics.reasoner import Reasoner
from .digit_form import HOLE, Atom
from .numerals import Digit, in_order
from .stage import Agreement, Stage, multiple


def is_touched(atom: Atom, moved: Digit, stage: Stage) -> Term:
    """A condition without which a change of the moved digit leaves an atom as it is."""
    if atom.of != moved.of:
        return term(1) <= 0
    if moved.of == "s" and stage.problem.sums.turn:
        return all_of()
    if isinstance(atom, Digit):
        return eq(atom.place, moved.place) if atom.block == moved.block else term(1) <= 0
    below = term(1) <= 0 if atom.high is None else in_order(atom.high, moved.low)
    return ~(below | in_order(moved.high, atom.low))


class Move:
    """`step` is added to a digit. `bounds` say of each value of the index that the digit stays within its base."""

    def __init__(self, stage: Stage, digit: Digit, step: Term, bounds: Mapping[Term, Theorem]) -> None:
        self.stage, self.problem, self.digit, self.step, self._bounds = stage, stage.problem, digit, step, bounds
        self._numeral = self.problem.numerals[digit.of]
        self.unit, self.base = self._numeral.unit(digit.low), self._numeral.base(digit)
        self.variable = self.problem.s if digit.of == "s" else self.problem.i
        self.s, self.i = self.after(self.problem.s), self.after(self.problem.i)
        self.sides = self.problem.entries(self.s, self.i)

    def after(self, whole: Term) -> Term:
        return replace(whole, self.variable, self.variable + self.step * self.unit)

    def own(self, facts: Reasoner, x: Term) -> Theorem:
        return conjunct(own_digit(facts, x, self.unit, self.base, self.step, given=(self._bounds[x],)), 0)

    def _on_the_line(self, facts: Reasoner, digit: Digit, x: Term) -> Theorem:
        values = x, self._numeral.scale(digit.block), self.base, self.digit.place, self.step, digit.place
        return positions.on_the_line(facts, *values, given=(self._bounds[x],))

    def unchanged(self, facts: Reasoner, atom: Atom, x: Term) -> Theorem:
        """An atom of x that is not touched has its old value."""
        before = self.problem.form.value(atom, x)
        if atom.of != self.digit.of:
            return reflexive(before)
        if isinstance(atom, Digit) and atom.block == self.digit.block:
            apart = value_of_indicator(here := eq(atom.place, self.digit.place), 0, facts.show(~here))
            return combination(
                eq(self.after(before), before), (1, self._on_the_line(facts, atom, x)), (self.step, apart)
            )
        low = self._numeral.unit(atom.low)

        def above(known: Reasoner) -> Theorem:
            times, whole = cofactor(known, low, self.unit * self.base)
            same = positions.above(
                known, x, self.unit, self.base, self.step, times, low, given=(whole, self._bounds[x])
            )
            return congruence(same, HOLE, HOLE % before.args[1]) if before.op == "mod" else same

        def below(known: Reasoner) -> Theorem:
            times, whole = cofactor(known, self.unit, low * before.args[1])
            return positions.below(known, x, self.unit, self.step, low, before.args[1], times, given=(whole,))

        higher = in_order(self.digit.high, atom.low)
        if facts.holds(any_of()):
            return tautology(eq(self.after(before), before), facts.show(any_of()))
        if facts.holds(higher):
            return above(facts)
        return below(facts) if facts.holds(~higher) else facts.cases(higher, above, below)

    def same_gap(self, facts: Reasoner, digit: Digit) -> Theorem:
        """A digit differs between the two entries by as much as before."""
        x, y = (side[digit.of] for side in self.problem.sides)
        gap = self.problem.form.value(digit, x) - self.problem.form.value(digit, y)
        if x == y or digit.of != self.digit.of:
            return combination(eq(self.after(gap), gap))
        change = self._on_the_line if digit.block == self.digit.block else self.unchanged
        return combination(eq(self.after(gap), gap), (1, change(facts, digit, x)), (-1, change(facts, digit, y)))

    def still_equal(self, facts: Reasoner, digit: Digit) -> Theorem:
        before = self.stage.equal(facts, digit)
        return combination(self.after(before.conclusion), (1, self.same_gap(facts, digit)), (1, before))

    def _keeps(self, facts: Reasoner, agreement: Agreement) -> Theorem:
        def one(known: Reasoner, goal: Term, *values: Term) -> Theorem:
            digit = agreement.at(dict(zip((loop.variable for loop in agreement.loops), values, strict=True))).digit
            return combination(
                goal, (1, self.same_gap(known, digit)), (1, agreement.taken(known, self.problem, *values))
            )

        claim = agreement.statement(self.problem)
        return facts.prove(self.after(claim), one) if self.variable.data in claim.symbols else assume(claim)

    def stays(self, facts: Reasoner) -> tuple[Theorem, list[Theorem]]:
        """That the moved term is one of the sum, and that it meets each condition of the stage."""
        limits, sides = self.stage.limits(self.digit.of), []
        for parts in limits:
            times, whole = multiple(facts, parts, self.unit * self.base)
            for x, bound in self._bounds.items():
                values = x, self.unit, self.base, self.step, times, sum_of(*parts)
                sides.append(positions.same_side(facts, *values, given=(whole, bound)))
        loop, last = self.problem.members if self.digit.of == "s" else self.problem.positions, sum_of(*limits[-1])
        highest, size = (
            self.problem.sides[0]["i"] if self.digit.of == "i" else self.variable,
            self.problem.construction.sizes[self.digit.of],
        )
        known = Facts(*sides, facts.show((self.variable >= 0) & (highest < last) & (last <= size)))
        boxes = [known.show(self.after(box), assume(box)) for box in self.stage.boxes]
        return known.show(self.after(loop.inside)), [
            *boxes,
            *(self._keeps(facts, one) for one in self.stage.agreements),
        ]
