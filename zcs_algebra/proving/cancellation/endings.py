"""When enough digits are equal, the shift is 0 or too large, or the two sets are one."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from itertools import product

from ... import kernel
from ...kernel import Term, Theorem, eq, term
from ...tactics.equations import conjunct
from ...tactics.laws import Suggestion, any_of, proven, sum_of
from ...tactics.positions import between_cuts, in_block
from ...tactics.products import Product, cofactor, product_in, tidy
from ...tactics.reasoner import Reasoner
from .families import expanded
from .numerals import BOTTOM, Cut, Run, in_order
from .stage import Frame, Stage, framed
from .steps import Ending


def gap_at(stage: Stage, cut: Cut) -> Term:
    """How much the two entries differ below a cut."""
    index = stage.problem.open_index
    ahead, behind = (side[index] % stage.problem.numerals[index].unit(cut) for side in stage.problem.sides)
    return ahead - behind


def equal_stretch(stage: Stage, facts: Reasoner, low: Cut, high: Cut) -> Suggestion:
    run = Run(stage.problem.open_index, low, high)
    return Suggestion(
        eq(gap_at(stage, high), gap_at(stage, low)),
        lambda: stage.stretch(facts, run, high, stage.problem.sides, stage.equal),
    )


def frames(stage: Stage, facts: Reasoner) -> Iterator[Suggestion]:
    index = stage.problem.open_index
    numeral, values = stage.problem.numerals[index], [side[index] for side in stage.problem.sides]

    def one(x: Term, frame: Frame) -> Suggestion:
        claim = eq(x % numeral.unit(frame.cut), x - sum_of(*frame.start))
        return Suggestion(claim, lambda: conjunct(framed(facts, numeral, x, frame), 1))

    def at_the_bottom(x: Term) -> Suggestion:
        return Suggestion(eq(x % numeral.unit(BOTTOM), 0), lambda: conjunct(in_block(facts, x, 1, x, x), 1))

    yield from map(at_the_bottom, values)
    if shared := stage.shared_frame(index):
        yield from (one(x, shared) for x in values)
    if index == "i" and (own := stage.own_frames()):
        yield from map(one, values, own)


def _with_bounds(stage: Stage, ending: Ending) -> Reasoner:
    index, facts = stage.problem.open_index, stage.facts
    numeral, values = stage.problem.numerals[index], [side[index] for side in stage.problem.sides]
    if ending.low is None:
        return facts
    unit = numeral.unit(ending.low)
    above = values[0] // unit - values[1] // unit
    found = [*frames(stage, facts), equal_stretch(stage, facts, BOTTOM, ending.low)]
    found += [proven(kernel.product_sign(unit, factor)) for factor in (above - 1, -above)]
    if ending.stretch:
        top = numeral.unit(ending.stretch[0])

        def bounded(x: Term) -> Theorem:
            times, whole = cofactor(facts, top, unit)
            return between_cuts(facts, x, unit, times, top, given=(whole,))

        found.append(equal_stretch(stage, facts, *ending.stretch))
        for x in values if facts.holds(in_order(ending.low, ending.stretch[0])) else ():
            found.append(
                Suggestion((x % top - x % unit >= 0) & (x % top - x % unit <= top - unit), partial(bounded, x))
            )
    return facts.suggesting(*found)


def contradiction(stage: Stage, ending: Ending) -> Theorem:
    return _with_bounds(stage, ending).show(any_of())


def find_ending(stage: Stage) -> Ending | None:
    if stage.facts.holds(any_of()):
        return Ending()
    index, facts, cuts = stage.problem.open_index, stage.facts, _cuts(stage)
    lows = _outermost(facts, [cut for cut in cuts if stage.are_equal(facts, index, BOTTOM, cut)], highest=True)
    endings = [Ending(low) for low in lows if low != BOTTOM]
    own = stage.own_frames() if index == "i" else None
    for frame in filter(None, [stage.shared_frame(index), own and own[0]]) if index == "i" else ():
        below = [cut for cut in cuts if facts.holds(in_order(cut, frame.cut))]
        highs = _outermost(
            facts, [cut for cut in below if stage.are_equal(facts, index, cut, frame.cut)], highest=False
        )
        endings += [Ending(low, (high, frame.cut)) for low, high in product(lows, highs)]
    return next((ending for ending in endings if _with_bounds(stage, ending).holds(any_of())), None)


def _outermost(facts: Reasoner, cuts: list[Cut], highest: bool) -> list[Cut]:
    kept: list[Cut] = []
    for cut in cuts:

        def is_behind(a: Cut, b: Cut) -> bool:
            return facts.holds(in_order(a, b) if highest else in_order(b, a))

        if not any(is_behind(cut, other) for other in kept):
            kept = [*(other for other in kept if not is_behind(other, cut)), cut]
    return kept


def _cuts(stage: Stage) -> list[Cut]:
    """The ends of the blocks, and the places near the powers that the length and the zone are made of."""
    problem, facts = stage.problem, stage.facts
    numeral = problem.numerals[problem.open_index]
    found = [Cut(block, term(0)) for block in range(len(numeral.blocks))] + ([numeral.top] if numeral.top else [])
    if problem.open_index == "p":
        return found
    near = [Cut(0, exponent) for exponent in numeral.boxes]
    for _, factors in expanded(problem.construction.Z, lambda _: True):
        powers = Product(1, tuple(power for factor in factors for power in product_in(factor).powers))
        near += filter(None, [numeral.cut_at(facts, powers.term)])
    near += filter(None, [numeral.cut_at(facts, problem.construction.Z)])
    for (block, below), more in product(near, (0, 1, 2, -1, -2) if numeral.boxes else (0, 1, 2)):
        size, cut = numeral.blocks[block].size, Cut(block, tidy(below + more))
        if cut not in found and facts.holds(
            (cut.below >= 0) if size is None else (cut.below >= 0) & (cut.below <= size)
        ):
            found.append(cut)
    return found
