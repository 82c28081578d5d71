"""The search for a proof by forcing: the rules are tried until the two entries are known to be the same one."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from itertools import combinations_with_replacement, islice, product

import z3

from ...errors import InputError, Undecided
from ...formulas.integers import UnsupportedExpression
from .expansion import expanded
from .facts import PARTLY_KNOWN, TRUE, Expr, between, simple
from .forcing import Forcer, Forcing, is_unit_step
from .knowledge import PLACE, Known, Problem
from .numbers import Integer, Product, number
from .numerals import Cut, Digit, Numeral, numerals_for, one_digit
from .remainder import Remainder, remainders
from .setting import OpenInterpreter, Setting

MOST_NUMERALS, MOST_STEPS = 16, 200


@dataclass(frozen=True, eq=False)
class Zone:
    """All digits below a cut are equal, so u is a multiple of its unit. That is at least Z, so u is 0."""

    cut: Cut


@dataclass(frozen=True, eq=False)
class Distance:
    """Positions in two boxes can differ only in the digits above `low` and up to `high`, which leaves u ≥ Z."""

    low: Expr
    high: Expr


Step = Forcing | Zone | Distance | Remainder


@dataclass(frozen=True, eq=False)
class Argument:
    problem: Problem
    steps: list[Step]


class Stuck(Undecided):
    """The formula was understood, and the rules do not prove it."""


def arguments_for(setting: Setting, unroll: bool) -> list[Argument]:
    """A proof for each pair of boxes of the positions."""
    try:
        sizes = setting.sizes()
    except (UnsupportedExpression, InputError) as reason:
        raise Undecided(str(reason)) from None
    reasons: list[Exception] = []
    for numerals in islice(_numerals(setting, sizes), MOST_NUMERALS):
        try:
            return _arguments(setting, sizes, numerals, unroll)
        except (Undecided, InputError) as reason:
            reasons.append(reason)
    reason_given = next((reason for reason in reasons if isinstance(reason, Stuck)), reasons[0])
    raise (Stuck if isinstance(reason_given, Stuck) else Undecided)(str(reason_given))


def digit_bases(setting: Setting, index: str) -> list[Expr | int]:
    program, bases = setting.program, []
    for digits in (digits for digits in program.digits.values() if index in program.uses(digits.of)):
        with suppress(Undecided, InputError):
            base = OpenInterpreter(program, setting.given, setting.facts).number(digits.base, {})
            bases.append(base if isinstance(base, int) else base.expr)
    return bases


def _numerals(setting: Setting, sizes: Mapping[str, Integer]) -> Iterator[dict[str, Numeral]]:
    choices = []
    for index, size in zip("ips", "LMN", strict=True):
        found = numerals_for(setting.facts, number(sizes[size]), digit_bases(setting, index))
        choices.append(
            [one for one in found if index == "i" or len(one.boxes) == 1] or [one_digit(number(sizes[size]))]
        )
    return (dict(zip("ips", chosen, strict=True)) for chosen in product(*choices))


def _arguments(
    setting: Setting, sizes: Mapping[str, Integer], numerals: Mapping[str, Numeral], unroll: bool
) -> list[Argument]:
    kind, terms = setting.program.kind, expanded(setting, numerals, unroll).terms
    # Where every aperiodic sum is 0, so is every sum of the other kinds, but for the cross sums.
    q, Z = number(sizes["q"]), number(sizes["Z" if kind.name == "type1" else "L"])
    common = setting.facts, list(setting.lists.values()), numerals, terms, q, Z
    problems = [Problem(*common, boxes) for boxes in combinations_with_replacement(numerals["i"].boxes, 2)]
    if len(kind.sums) > 1 and not _has_cross_zone(problems[0], sizes):
        raise Stuck("the cross sums are followed only for a pair in which s multiplies the top digit alone")
    return [Argument(problem, _steps(problem)) for problem in problems]


def _has_cross_zone(problem: Problem, sizes: Mapping[str, Integer]) -> bool:
    """If s occurs only in (q/2)·s·z, the cross sums lose the terms in which z differs, and z may be the top digit."""
    numeral, facts = problem.numerals["i"], problem.facts
    holding = [term for term in problem.terms if any(read.digit.of == "s" for read in term.digits())]
    if sizes["N"] != 2 or len(numeral.boxes) > 1 or len(holding) != 1 or holding[0].loops:
        return False
    term, top = holding[0], Cut(len(numeral.blocks) - 1, simple(numeral.blocks[-1].count - 1))
    if [(at.of, value) for at, value in sorted(term.factors, key=lambda one: one[0].of)] != [
        ("i", None),
        ("s", None),
    ]:
        return False
    z, y = sorted((at for at, _ in term.factors), key=lambda at: at.of)
    room = number(sizes["L"]).expr - number(sizes["Z"]).expr
    goal = z3.And(term.guard, z.place == top.below + 1, problem.base(z) == 2, room >= numeral.unit_expr(facts, top))
    return z.block == top.block and is_unit_step(problem, term, y) and facts.proves(goal)


def _steps(problem: Problem) -> list[Step]:
    known, forcer, steps = Known.at_first(problem), Forcer(problem), list[Step]()
    while not _is_done(problem, known):
        if zone := _zone(problem, known):
            steps.append(zone)
            for digit in problem.any_digit("i"):
                known = known.also(digit, TRUE)
        elif len(steps) < MOST_STEPS and (step := forcer.step(known, False) or forcer.step(known, True)):
            if PARTLY_KNOWN in z3.And(*step.after.conditions.values()).sexpr():
                raise Stuck(f"the term '{step.term.text}' has an index or a condition with a power in it")
            steps.append(step)
            known = step.after
        else:
            return [*steps, *_last_steps(problem, known, forcer)]
    return steps


def _is_done(problem: Problem, known: Known) -> bool:
    first, second = problem.boxes
    if first is not second:  # they differ in this digit, so if it is equal, no term is left
        return problem.facts.proves(known(Digit("i", 0, first.free + 1)))  # type: ignore[operator]
    return known.covers(problem, "i") and known.covers(problem, "p")


def _zone(problem: Problem, known: Known) -> Zone | None:
    numeral, facts = problem.numerals["i"], problem.facts
    if known.covers(problem, "i"):
        return None
    for part, extra in product(problem.Z.products, range(3)):
        for unit in {part.name: part, "whole": Product(Fraction(1), part.powers)}.values() if part.scale > 0 else ():
            if (found := numeral.cut_at(facts, unit)) is None:
                continue
            cut = found._replace(below=simple(found.below + extra))
            wide = (unit is problem.Z.single and not extra) or facts.proves(
                problem.Z.expr <= numeral.unit_expr(facts, cut)
            )
            fits = wide and facts.proves(cut.below <= numeral.blocks[cut.block].count)
            if fits and known.covers(problem, "i", partial(numeral.is_below, cut=cut)):
                return Zone(cut)
    return None


def _last_steps(problem: Problem, known: Known, forcer: Forcer) -> list[Step]:
    try:
        if len(problem.numerals["i"].boxes) == 1:
            return [*remainders(problem, known)]
        if problem.boxes[0] is not problem.boxes[1] and (distance := _distance(problem, known)):
            return [distance]
        raise UnsupportedExpression("some digits are not forced")
    except UnsupportedExpression as reason:
        if forcer.obstacle is None:
            raise Stuck(
                f"{reason}; a digit is forced by a term such as q/2 * y * z, where y is in s or is forced"
            ) from None
        own, other = (term.text for term in forcer.obstacle)
        raise Stuck(f"{reason}: the term '{other}' keeps '{own}' from forcing a digit") from None


def _distance(problem: Problem, known: Known) -> Distance | None:
    facts, (first, second) = problem.facts, (simple(box.free) for box in problem.boxes)
    for high, low in product((first, first - 1, first - 2), (second, simple(0), second + 1)):
        shortest = facts.power(2, first) - facts.power(2, high) + facts.power(2, low)
        if facts.proves(z3.And(between(0, low, high), shortest >= problem.Z.expr)):
            others = z3.And(z3.Not(between(low + 1, PLACE, high)), PLACE <= first)
            if known.covers(problem, "i", lambda _: others):  # noqa: B023 (it is used at once)
                return Distance(low, high)
    return None
