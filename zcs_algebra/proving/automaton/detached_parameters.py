"""A parameter that only adds digits to s and p, in terms of their own, changes nothing: the sums factor."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from contextlib import suppress
from functools import cache
from random import Random

import z3

from ...errors import InputError, Undecided
from ...formulas.case import Case
from ...formulas.entries import Entry
from ...formulas.integers import UnsupportedExpression
from ..cancellation.argument import MOST_STEPS, digit_bases
from ..cancellation.expansion import expanded
from ..cancellation.facts import FALSE, Expr, replaced, simple
from ..cancellation.forcing import Forcer
from ..cancellation.knowledge import Known, Problem
from ..cancellation.numbers import number
from ..cancellation.numerals import Box, Digit, Numeral, numerals_for, one_digit
from ..cancellation.setting import OpenInterpreter, Setting, Withheld
from ..cancellation.terms import Term
from ..guard import Mismatch

GUARDED_CHOICES, GUARDED_ENTRIES = 2, 12


def is_detached(setting: Setting, name: str, least: int) -> bool:
    """Whether the claim for every value of this parameter follows from the claim for its least."""
    with suppress(Undecided, InputError, UnsupportedExpression):
        return _is_detached(setting, name, least)
    return False


def confirm_detached(small: Case, large: Case) -> None:
    """The guard: for each choice of the added digits, the larger case is the smaller one times a constant."""
    for size in "qLZ":
        if small.given[size] != large.given[size]:
            raise Mismatch(large, size, small.given[size], large.given[size])
    draw = Random(large.M * large.N)
    coefficients = cache(lambda _: draw.randrange(small.q))
    for _ in range(GUARDED_CHOICES):
        more_p, more_s = small.M * draw.randrange(large.M // small.M), small.N * draw.randrange(large.N // small.N)
        gaps = []
        for _ in range(GUARDED_ENTRIES):
            p, s, i = (draw.randrange(size) for size in (small.M, small.N, small.L))
            exponent = Entry(large, (p + more_p, s + more_s, i), coefficients).exponent()
            gaps.append((exponent - Entry(small, (p, s, i), coefficients).exponent()) % small.q)
        if len(set(gaps)) > 1:
            raise Mismatch(large, "the phase that the added digits give", min(gaps), max(gaps))


def _is_detached(setting: Setting, name: str, least: int) -> bool:
    if _shapes_the_sums(setting, name) or len(setting.program.kind.sums) > 1 or not setting.stays_allowed(name, least):
        return False
    facts, sizes = setting.facts, {size: number(value) for size, value in setting.sizes().items()}
    numerals = {"i": one_digit(sizes["L"])}
    numerals |= {
        index: next(numerals_for(facts, sizes[size], digit_bases(setting, index))) for index, size in ("pM", "sN")
    }
    if not (_has_one_fixed_base(numerals["p"]) and _has_one_fixed_base(numerals["s"])):
        return False
    counts = {index: numerals[index].blocks[0].count for index in "ps"}
    fewest = {index: replaced(count, [(setting.integers[name], simple(least))]) for index, count in counts.items()}

    def is_added(digit: Digit) -> Expr:
        return FALSE if digit.of == "i" else digit.place > fewest[digit.of]

    if (own := _own_terms(setting, name, numerals, is_added)) is None:
        return False
    box = Box()
    problem = Problem(facts, list(setting.lists.values()), numerals, own, sizes["q"], sizes["Z"], (box, box))
    known = _forced(problem)
    growing = z3.And(*(z3.And(0 <= fewest[index], fewest[index] <= counts[index]) for index in "ps"))
    return facts.proves(growing) and known.covers(problem, "p", is_added)


def _shapes_the_sums(setting: Setting, name: str) -> bool:
    """Whether q, L or Z needs the parameter for its value."""
    interpreter = OpenInterpreter(setting.program, setting.without(name).given, setting.facts)
    try:
        for size in "qLZ":
            interpreter.named(size)
    except Withheld:
        return True
    return False


def _has_one_fixed_base(numeral: Numeral) -> bool:
    return len(numeral.blocks) <= 1 and isinstance(numeral.blocks[0].base, int) and not numeral.boxes[1:]


def _own_terms(
    setting: Setting, name: str, numerals: Mapping[str, Numeral], is_added: Callable[[Digit], Expr]
) -> list[Term] | None:
    """The terms that depend on the parameter, if they read only added digits and the others read none."""
    program, own = setting.program, list[Term]()
    for summand in program.c.args if program.c.kind == "add" else [program.c]:
        # A summand is free of the parameter only if it can be worked out without it.
        try:
            terms, mine = expanded(setting.without(name), numerals, False, summand).terms, False
        except Withheld:
            terms, mine = expanded(setting, numerals, False, summand).terms, True
            own += terms
        reads = ((term, read) for term in terms for read in term.digits())
        if not all(setting.facts.proves(is_added(read.digit) == mine, term.guard, read.guard) for term, read in reads):
            return None
    return own


def _forced(problem: Problem) -> Known:
    known, forcer = Known.at_first(problem), Forcer(problem)
    for _ in range(MOST_STEPS):
        if (step := forcer.step(known, False)) is None:
            break
        known = step.after
    return known
