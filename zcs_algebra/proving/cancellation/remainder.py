"""When forcing has left only a few digits open, sum over them. Every term without them has cancelled."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from itertools import product
from math import lcm, prod

import z3

from ...algebra.cyclotomic import Cyclotomic
from ...errors import MAX_Q
from ...formulas.integers import UnsupportedExpression
from .facts import Expr, replaced, simple
from .knowledge import Known, Problem, same
from .numbers import Product, number
from .numerals import Cut, Digit
from .terms import Term

MOST_OPEN, MOST_CASES, MOST_ASSIGNMENTS = 6, 64, 2**15
# A linear form: under "" a multiple of q, and under other names multiples of numbers that may be anything.
Form = dict[str, Fraction]


@dataclass(frozen=True, eq=False)
class Remainder:
    """Where `conditions` hold, the sum over the `open` digits and their `neighbours` is 0 at each shift of the zone."""

    conditions: tuple[Expr, ...]
    known: Known
    open: list[Digit]
    neighbours: list[Digit]


class _Split(Exception):
    def __init__(self, condition: Expr) -> None:
        self.condition = condition


def remainders(problem: Problem, known: Known) -> list[Remainder]:
    """One for each case of the parameters."""
    candidates = _candidates(problem, known)
    found, pending = list[Remainder](), [tuple[Expr, ...]()]
    for _ in range(MOST_CASES):
        if not pending:
            return found
        with problem.facts.supposing(*(conditions := pending.pop())):
            try:
                found.append(Remainder(conditions, known, *_Case(problem, known, candidates).checked()))
            except _Split as split:
                pending += [(*conditions, split.condition), (*conditions, z3.Not(split.condition))]
    raise UnsupportedExpression("the digits that are left open make too many cases")


def _candidates(problem: Problem, known: Known) -> list[Digit]:
    """Digits at the ends of their blocks, among which are all that are not known."""
    found: list[Digit] = []
    for some in (*problem.any_digit("i"), *problem.any_digit("p")):
        count = problem.numerals[some.of].blocks[some.block].count
        ends = (some._replace(place=simple(place)) for place in (1, 2, 3, count, count - 1, count - 2))
        own = [end for end in ends if not problem.facts.proves(known(end), problem.exists(end))]
        if not problem.facts.proves(z3.Or(known(some), *(same(some, end) for end in own)), problem.exists(some)):
            raise UnsupportedExpression(f"many digits of {'the position' if some.of == 'i' else 'p'} are not forced")
        found += own
    return found


class _Case:
    def __init__(self, problem: Problem, known: Known, candidates: list[Digit]) -> None:
        self._problem, self._digits = problem, list[Digit]()
        for digit in candidates:
            if self._ask(z3.And(problem.exists(digit), z3.Not(known(digit)))):
                self._number(digit)
        self._open = len(self._digits)
        self._terms = [
            ([(self._number(digit), value) for digit, value in term.factors], self._form(term))
            for family in problem.terms
            for term in self._with_open_digits(family)
        ]

    def _ask(self, condition: Expr) -> bool:
        for answer, goal in ((True, condition), (False, z3.Not(condition))):
            if self._problem.facts.proves(goal):
                return answer
        raise _Split(condition)

    def _number(self, digit: Digit) -> int:
        found = next((k for k, other in enumerate(self._digits) if self._ask(same(digit, other))), len(self._digits))
        self._digits[found:found] = [digit] * (found == len(self._digits))
        return found

    def _with_open_digits(self, family: Term) -> Iterator[Term]:
        """Each term of a family that holds an open digit, once."""
        problem, seen = self._problem, list[Expr]()
        for read, target in product(family.digits(), self._digits[: self._open]):
            holds = z3.And(family.guard, read.guard, same(read.digit, target))
            if problem.facts.proves(z3.Not(holds)):
                continue
            values = problem.solved(family.loops, read.digit.place, target.place)
            this_one = z3.And(*(variable == value for variable, value in values), True)
            if family.reads is not None or not problem.facts.proves(this_one, holds):
                raise UnsupportedExpression(
                    f"the term '{family.text}' holds a digit that is not forced, in a way that is not followed"
                )
            if self._ask(replaced(z3.And(holds, *map(z3.Not, seen)), values)):
                seen.append(this_one)
                yield family.substituted(values)

    def _form(self, term: Term) -> Form:
        names = sorted(name + str([simple(k).sexpr() for k in at]) for name, at in term.coefficients)
        form: Form = defaultdict(Fraction)
        for part in number(term.weight).products:
            turns = part.over(self._problem.q.single or Product.of(1, [(self._problem.q.expr, 1)]))
            form[" ".join([*names, *[f"*{turns.name}"] * bool(turns.powers)])] += turns.scale
        return form

    def checked(self) -> tuple[list[Digit], list[Digit]]:
        bases = [self._problem.base(digit) for digit in self._digits]
        if (
            self._open > MOST_OPEN
            or not all(isinstance(base, int) for base in bases)
            or prod(bases + bases[: self._open]) > MOST_ASSIGNMENTS
        ):
            raise UnsupportedExpression("the digits that are not forced have too many values")
        groups: dict[tuple[tuple[int, ...], object], list[Fraction]] = defaultdict(list)
        for values in product(*map(range, bases + bases[: self._open])):
            ahead = values[: len(bases)]
            behind = values[len(bases) :] + ahead[self._open :]
            sides = list(zip(self._digits, ahead, behind, strict=True))
            if ahead != behind:
                turns, rest = self._difference(ahead, behind)
                shift = tuple((a - b) * (digit.of == "i") for digit, a, b in sides)
                groups[shift, (rest, *((a, b) for digit, a, b in sides if digit.of == "p"))].append(turns)
        for shift in {shift for (shift, _), turns in groups.items() if not _cancel(turns)}:
            if not self._is_outside_the_zone(shift):
                raise UnsupportedExpression("the terms with the digits that are not forced do not cancel")
        return self._digits[: self._open], self._digits[self._open :]

    def _difference(self, ahead: tuple[int, ...], behind: tuple[int, ...]) -> tuple[Fraction, object]:
        """(c(ahead) − c(behind))/q as a known fraction, and the weights of what may be anything."""
        total: Form = defaultdict(Fraction)
        for factors, form in self._terms:
            first, second = (
                prod(side[k] if d is None else side[k] == d for k, d in factors) for side in (ahead, behind)
            )
            for name, weight in form.items():
                total[name] += weight * (first - second)
        turns = total.pop("", Fraction())
        # Free coefficients are integers, so a whole number of turns times one of them is nothing.
        weights = ((name, weight if "*" in name else weight % 1) for name, weight in total.items())
        return turns, frozenset((name, weight) for name, weight in weights if weight)

    def _is_outside_the_zone(self, shift: tuple[int, ...]) -> bool:
        facts, numeral = self._problem.facts, self._problem.numerals["i"]
        steps = ((step, Cut(digit.block, digit.place - 1)) for step, digit in zip(shift, self._digits, strict=True))
        u = z3.Sum(*(step * numeral.unit_expr(facts, cut) for step, cut in steps if step), z3.IntVal(0))
        return facts.proves(z3.Or(u >= self._problem.Z.expr, -u >= self._problem.Z.expr))


def _cancel(turns: list[Fraction]) -> bool:
    order, counts = lcm(*(turn.denominator for turn in turns)), defaultdict[int, int](int)
    for turn in turns:
        counts[int(turn % 1 * order)] += 1
    return order <= MAX_Q and not Cyclotomic([counts[e] for e in range(order)], order)
