"""The rule on which nearly every construction of the field rests: one digit forces another.

Let y be a digit that is equal in both entries and is summed over, in base b. If it occurs in a term (q/b)·y·z, and
otherwise only beside digits that are equal too, then the sum over y is 0 wherever z differs. So z is equal as well.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product
from math import gcd

import z3

from .facts import TRUE, Expr, replaced
from .knowledge import PLACE, Known, Problem, same
from .numbers import Product, number
from .numerals import Digit
from .terms import Term, moved

# A family that gives only one more digit each time would never come to an end.
MOST_USES = 12


@dataclass(frozen=True, eq=False)
class Forcing:
    """The rule for each term of a family at which `ready` holds."""

    term: Term
    y: Digit
    z: Digit
    ready: Expr
    before: Known
    """What is known when the turn of one term comes. Along a chain, that takes in the terms before it."""
    after: Known
    direction: int
    """1 or −1 for a chain along the innermost loop, and 0 if the terms do not wait for each other."""


def is_unit_step(problem: Problem, term: Term, y: Digit) -> bool:
    """Whether the weight is q/b times a unit modulo b, the base of y."""
    base, weight, q = problem.base(y), number(term.weight).single, problem.q.single
    if weight is None or q is None or term.coefficients or term.reads is not None:
        return False
    unit = weight.times(Product.of(1, [(base, 1)])).over(q)
    coprime = gcd(unit.scale.numerator, base) == 1 if isinstance(base, int) else abs(unit.scale) == 1
    return not unit.powers and unit.scale.denominator == 1 and coprime


def _couplings(problem: Problem) -> Iterator[tuple[Term, Digit, Digit]]:
    for term in problem.terms:
        if len(term.factors) == 2 and all(value is None for _, value in term.factors):
            for (y, _), (z, _) in (term.factors, term.factors[::-1]):
                usable = y.of != "p" and z.of != "s" and is_unit_step(problem, term, y)
                if usable and problem.facts.proves(problem.base(z) <= problem.base(y)):
                    yield term, y, z


class Forcer:
    def __init__(self, problem: Problem) -> None:
        self._problem, self._couplings = problem, list(_couplings(problem))
        self._uses = Counter[Term]()
        self.obstacle: tuple[Term, Term] | None = None
        """The latest term that could not force, and the one that was in its way."""

    def step(self, known: Known, in_part: bool) -> Forcing | None:
        """A use of the rule that adds to what is known: for a whole family, or for a part such as its ends."""
        for term, y, z in (one for one in self._couplings if self._uses[one[0]] < MOST_USES):
            chains = (1, -1) if term.loops and (y.of, y.block) == (z.of, z.block) else ()
            parts = [self._problem.is_summed(y), *_parts(term)] if in_part else [TRUE]
            for part, direction in product(parts, (*chains, 0)):
                found = self._proposed(known, term, y, z, part, direction)
                if found and self._is_sound(found):
                    self._uses[term] += 1
                    return found
        return None

    def _proposed(self, known: Known, term: Term, y: Digit, z: Digit, part: Expr, direction: int) -> Forcing | None:
        problem, start = self._problem, y
        if direction:
            loop = term.loops[-1]
            start = moved(y, [(loop.variable, loop.first if direction > 0 else loop.last)])
        ready = z3.And(term.guard, part, known(start))
        if problem.facts.proves(known(z), ready):
            return None
        source = problem.solved(term.loops, z.place, PLACE)
        made = replaced(z3.And(ready, z.place == PLACE), source)
        after, before = known.also(z, made), known
        if direction:
            *outer, inner = (replaced(loop.variable, source) - loop.variable for loop in term.loops)
            before = known.also(z, z3.And(made, *(gap == 0 for gap in outer), direction * inner < 0))
        return Forcing(term, y, z, ready, before, after, direction) if problem.facts.proves(after(z), ready) else None

    def _is_sound(self, step: Forcing) -> bool:
        problem, known, y = self._problem, step.before, step.y
        with problem.facts.supposing(step.ready, z3.Not(known(step.z))):
            if not problem.facts.proves(z3.And(known(y), problem.is_summed(y))):
                return False
            for family in problem.terms:
                other = family.renamed()
                holds_y = z3.Or(*(z3.And(read.guard, same(read.digit, y)) for read in other.digits()), False)
                harmless = z3.And(*(z3.Implies(read.guard, known(read.digit)) for read in other.digits()), True)
                pairs = zip(other.loops, step.term.loops, strict=False)
                itself = z3.And(*(a.variable == b.variable for a, b in pairs), family is step.term)
                if not problem.facts.proves(z3.Implies(holds_y, z3.Or(harmless, itself)), other.guard):
                    self.obstacle = step.term, family
                    return False
        return True


def _parts(term: Term) -> Iterator[Expr]:
    for variable, first, last in term.loops:
        yield from (variable > first, variable < last, variable == first, variable == last)
        yield z3.And(variable > first, variable < last)
