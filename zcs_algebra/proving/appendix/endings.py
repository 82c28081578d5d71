"""The last step of a case: with so many digits equal, the shift is out of its range, or the two sets are one."""

from __future__ import annotations

from ...kernel import Term
from ...tactics.laws import sum_of
from ...tactics.products import number_of
from ..cancellation.numerals import BOTTOM, Cut, in_order
from ..cancellation.stage import Stage
from ..cancellation.steps import Ending
from .digits import DigitNames, listed
from .terms import follows


def ending_words(names: DigitNames, stage: Stage, step: Ending, earlier: str, conditions: list[str]) -> str:
    """`conditions` are those of the case and its subcases, as LaTeX."""
    problem, assumed = stage.problem, listed([f"${one}$" for one in conditions])
    if step.low is None:
        if not problem.sums.shifted and number_of(problem.construction.M) == 1:
            return "There is only one set, so this case does not arise."
        return f"By the hypotheses, the sum has no term with {assumed}."
    index = problem.open_index
    stretches = [(BOTTOM, step.low), *([step.stretch] if step.stretch else [])]
    equal = listed([words for cuts in stretches if (words := names.equal_between(index, *cuts))])
    sources = [*filter(None, [earlier]), *(["the range of the positions"] if stage.boxes else []), "the hypotheses"]
    known = f"By {listed(sources)}, a remaining term has {equal}. " if equal else ""
    if index == "p" and step.low == problem.numerals["p"].top:
        reason = rf"These are all the digits, so $p = {names.letters.t}$, which this case excludes."
    elif index == "p":
        unit, t = names.show(problem.numerals["p"].unit(step.low)), names.letters.t
        reason = rf"So ${unit}$ divides $p - {t}$, which is impossible for two different numbers below $M$."
    elif step.stretch:
        reason = f"{_bounded_shift(names, stage, step.low, *step.stretch)} This contradicts {_limits(names, assumed)}."
    else:
        reason = _multiple_shift(names, stage, step.low, assumed)
    return f"{known}{reason} So no term remains, and the sum is 0."


def _limits(names: DigitNames, assumed: str) -> str:
    L = names.show(names.problem.construction.L)
    return rf"{assumed}, given that $0 \le i < {names.letters.j} < {L}$"


def _multiple_shift(names: DigitNames, stage: Stage, low: Cut, assumed: str) -> str:
    problem, show, u, j = stage.problem, names.show, names.letters.u, names.letters.j
    numeral, Z = problem.numerals["i"], problem.construction.Z
    if low == numeral.top:
        return f"These are all the digits, so ${j} = i$, which contradicts ${u} > 0$."
    unit: Term = numeral.unit(low)
    words = rf"Then ${u} = {j} - i$ is a positive multiple of ${show(unit)}$, so ${u} \ge {show(unit)}$."
    if follows(stage.facts, (problem.u < Z) & (Z <= unit)):
        bound = f"Z = {show(Z)}" + ("" if show(Z) == show(unit) else rf" \le {show(unit)}")
        return f"{words} This contradicts ${u} < {bound}$."
    return f"{words} No such multiple meets {_limits(names, assumed)}."


def _bounded_shift(names: DigitNames, stage: Stage, low: Cut, first: Cut, last: Cut) -> str:
    numeral, show, u, j = stage.problem.numerals["i"], names.show, names.letters.u, names.letters.j
    unit, below = numeral.unit(low), numeral.unit(first)
    size = show.divisor(below)
    divides = "" if number_of(unit) == 1 else f" Also, ${show(unit)}$ divides ${u}$."
    shared, own = stage.shared_frame("i"), stage.own_frames()
    if own is None or (shared and shared.cut == last):
        same = rf"\lfloor {j}/{size}\rfloor = \lfloor i/{size}\rfloor"
        return f"The higher digits are equal as well, so ${same}$ and ${u} < {show(below)}$.{divides}"
    width, starts = numeral.unit(last), [show(sum_of(*frame.start)) for frame in own]
    words = (
        f"The positions ${j}$ and $i$ lie less than ${show(width)}$ above ${starts[0]}$ and ${starts[1]}$, "
        "respectively. So "
        rf"${u} = {show(width)} + ({j} \bmod {size}) - (i \bmod {size})$"
    )
    if not follows(stage.facts, in_order(low, first)):
        return f"{words}.{divides}"
    step = "" if number_of(unit) == 1 else f", in which the remainders differ by a multiple of ${show(unit)}$"
    return rf"{words}{step}, and ${show(width - below + unit)} \le {u} \le {show(width + below - unit)}$."
