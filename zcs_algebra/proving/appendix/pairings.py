"""A step in which the terms that differ in one digit cancel, in pairs or by a geometric sum, over another digit."""

from __future__ import annotations

from collections.abc import Iterator

from ...kernel import Term
from ...kernel.terms import fresh
from ...tactics.laws import sum_of
from ...tactics.products import number_of
from ...writing.documents import Block, Display, with_math
from ..cancellation.stage import Stage
from ..cancellation.steps import Forcing
from .digits import AHEAD, BEHIND, DigitNames, listed
from .simplifying import is_true


class Pairing:
    """`earlier` names the steps that it builds on, and `exponent` is the number of the display with the digits."""

    def __init__(self, names: DigitNames, stage: Stage, step: Forcing, earlier: str, exponent: int) -> None:
        self._names, self._stage, self._step, self._earlier, self._exponent = names, stage, step, earlier, exponent
        self._problem, self._letters = stage.problem, names.letters
        self._family, self._numeral = stage.problem.families[step.family], stage.problem.numerals[step.y.of]
        self._base = self._numeral.base(step.y)
        old, new, gap = fresh("y"), fresh("d"), fresh("gap")
        show = names.show.binding(loop.variable for loop in self._family.loops)
        self._y, self._is_pair = names.at(step.y, BEHIND, show), number_of(self._base) == 2
        # Against the next sequence of a pair, the digit of s is y in one entry and 1 − y in the other.
        self._turn = stage.problem.sums.turn if step.y.of == "s" else 0
        self._gap = names.compared(step.z, "+" if self._turn else "-", show)
        self._show = show.naming({old: self._y, new: self._letters.d, gap: f"({self._gap})"})
        self._move = 1 - 2 * old if self._is_pair else new - old
        self._slope: Term = (self._turn or 1) * self._family.weight * gap
        self._change: Term = (self._turn or 1) * self._family.weight * self._move * gap
        moved = step.y.of + ("'" if self._is_pair else f"^{{({self._letters.d})}}")
        self._moved, self._partner = moved, f"({moved}, i)" if step.y.of == "s" else f"(s, {moved})"

    def blocks(self, heading: str) -> Iterator[Block]:
        show, phase, xi = self._show, self._letters.phase, self._letters.xi
        yield with_math(" ".join(filter(None, [self._aim(), self._orbit(), self._stays(), self._others()])), heading)
        change, before, after = show(self._change), f"{phase}(s, i)", f"{phase}{self._partner}"
        if self._is_pair:
            yield Display(rf"{after} - {before} = {change} \equiv \frac{{q}}{{2}} \pmod{{q}}.")
            yield with_math(f"Hence ${xi}^{{{before}}} + {xi}^{{{after}}} = 0$, and these terms cancel in pairs.")
            return
        d, omega, base, last = self._letters.d, self._letters.omega, show(self._base), show.script(self._base - 1)
        yield Display(f"{after} - {before} = {change}.")
        factor = self._step.unit.factor
        coprime = "" if number_of(factor) in (1, -1) else f" and ${show(factor)}$ is prime to ${base}$"
        slope = self._gap if number_of(self._family.weight) == 1 else show.script(self._slope)
        one = rf"{omega}^{{{show.script(self._base)}}} = 1"
        yield with_math(
            rf"Put ${omega} = {xi}^{{{slope}}}$. Then ${one}$, and ${omega} \ne 1$ because "
            rf"$0 < \lvert {self._gap}\rvert < {base}${coprime}. So the terms of each group cancel:"
        )
        total = rf"\sum_{{{d}=0}}^{{{last}}}"
        yield Display(
            rf"{total} {xi}^{{{after}}} = {xi}^{{{before}}} {omega}^{{-{self._y}}} {total} {omega}^{{{d}}} = 0."
        )

    def _aim(self) -> str:
        step, show, loops = self._step, self._show, self._family.loops
        equal, differs = (self._names.compared(step.z, sign, show) for sign in ("=", r"\ne"))
        guard = "" if is_true(step.guard) else f"${show(step.guard)}$"
        if not loops:
            if guard:
                aim = f"If {guard}, only the terms with ${equal}$ need be kept; otherwise this step discards nothing."
                return f"{aim} Let {guard}, and take a remaining term with ${differs}$."
            return f"Only the terms with ${equal}$ need be kept. Take a remaining term with ${differs}$."
        spans = listed([f"${show.span(loop)}$" for loop in loops]) + (f" with {guard}" if guard else "")
        choices = [
            f"the {'greatest' if step.falling and loop is loops[-1] else 'least'} ${show(loop.variable)}$"
            for loop in loops
        ]
        return (
            f"Only the terms with ${equal}$ for all {spans} need be kept. Take any other remaining term, and "
            f"{', and then '.join(choices)} in this range for which ${differs}$."
        )

    def _orbit(self) -> str:
        step, show, words = self._step, self._show, ""
        is_both = step.y.of == "i" and self._problem.sums.shifted
        if is_both:
            reasons = [self._earlier] if self._earlier else []
            reasons += ["the range of the positions"] if self._stage.boxes or not reasons else []
            reasons += ["this choice"] if self._family.loops else []
            words = f"By {listed(reasons)}, ${self._names.compared(step.y, '=', show)}$. "
        unit = self._numeral.unit(step.y.low)
        value = f"{self._moved} = {step.y.of} + {self._times(unit)}"
        if self._is_pair:
            words += f"Pair the term with ${self._partner}$, where ${value}$ has the digit ${self._y}$ flipped."
        else:
            d = self._letters.d
            words += rf"Group it with the terms ${self._partner}$ for $0 \le {d} < {show(self._base)}$, where "
            words += f"${value}$ has ${d}$ in place of the digit ${self._y}$."
        if is_both:
            j, digit = self._letters.j, self._names.at(step.y, AHEAD, show)
            words += f" Then ${self._moved} + {self._letters.u}$ is ${j}$ with the same change in ${digit}$."
        return words

    def _times(self, unit: Term) -> str:
        move = self._show.factor(self._move)
        return move if number_of(unit) == 1 else rf"{move} \cdot {self._show.factor(unit)}"

    def _stays(self) -> str:
        show, y, words = self._show, self._step.y, ""
        if self._numeral.boxes:
            limits = listed([f"${show(sum_of(*parts))}$" for parts in self._stage.limits("i") if parts])
            words = (
                f"In each term of this step, the hypotheses give "
                f"${show(self._stage.can_move(y))}$. So ${show(self._numeral.unit(y.high))}$ divides {limits}, and "
                "the change takes no position across any of these numbers. "
            )
        loops = listed([f"${show(loop.variable)}$" for loop in self._family.loops])
        subject = "The partner is" if self._is_pair else "Each of these is"
        return f"{words}{subject} again such a term{f', with the same {loops}' if loops else ''}."

    def _others(self) -> str:
        digit = self._show(self._problem.form.value(self._step.y))
        return (
            f"In ({self._exponent}), each summand other than ${self._show(self._family.body)}$ is free of ${digit}$, "
            f"or else holds only digits that are equal in both entries and drops out of ${self._letters.phase}$. So"
        )
