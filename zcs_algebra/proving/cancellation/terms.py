"""An exponent as a sum of families of terms in the digits of p, s and i."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import z3

from ...formulas.integers import UnsupportedExpression
from .facts import TRUE, Expr, Facts, between, mentions, replaced, simple
from .numbers import Integer, calculated, number
from .numerals import Digit

MOST_TERMS = 600
Pairs = Sequence[tuple[Expr, Expr]]


class Loop(NamedTuple):
    variable: Expr
    first: Expr
    last: Expr


class Read(NamedTuple):
    """The digits at `digit`, for all values of `variables` at which the guard holds."""

    variables: tuple[Expr, ...]
    guard: Expr
    digit: Digit

    def renamed(self) -> Read:
        pairs = [(variable, z3.FreshInt()) for variable in self.variables]
        return Read(tuple(new for _, new in pairs), replaced(self.guard, pairs), moved(self.digit, pairs))


def moved(digit: Digit, pairs: Pairs) -> Digit:
    return digit._replace(place=replaced(digit.place, pairs))


@dataclass(frozen=True, eq=False)
class Term:
    """The sum, over the values of its loops at which the guard holds, of weight·Π coefficients·Π factors."""

    weight: Integer = 1
    factors: tuple[tuple[Digit, int | None], ...] = ()
    """A digit itself, or the indicator that it has a value."""
    coefficients: tuple[tuple[str, tuple[Expr, ...]], ...] = ()
    reads: tuple[Read, ...] | None = None
    """If not None, there is one more factor: an integer of which it is only known that it depends on these."""
    loops: tuple[Loop, ...] = ()
    guard: Expr = TRUE
    text: str = ""

    def substituted(self, pairs: Pairs) -> Term:
        return replace(
            self,
            factors=tuple((moved(digit, pairs), value) for digit, value in self.factors),
            coefficients=tuple((name, tuple(replaced(k, pairs) for k in at)) for name, at in self.coefficients),
            reads=self.reads and tuple(Read(v, replaced(g, pairs), moved(d, pairs)) for v, g, d in self.reads),
            loops=tuple(Loop(*(replaced(part, pairs) for part in loop)) for loop in self.loops),
            guard=replaced(self.guard, pairs),
        )

    def renamed(self) -> Term:
        """With new variables for its loops, which nothing else can capture."""
        return self.substituted([(loop.variable, z3.FreshInt()) for loop in self.loops]) if self.loops else self

    def digits(self) -> Iterator[Read]:
        """All that one term of the family depends on."""
        yield from (Read((), TRUE, digit) for digit, _ in self.factors)
        yield from (read.renamed() for read in self.reads or ())

    @property
    def has_digits(self) -> bool:
        return bool(self.factors or self.reads)

    def signature(self) -> object:
        """Equal for two terms only if they differ by their weight alone."""
        if self.reads is not None:
            return id(self)
        factors = sorted((d.of, d.block, d.place.get_id(), value or 0) for d, value in self.factors)
        coefficients = [(name, *(k.get_id() for k in at)) for name, at in self.coefficients]
        return (*factors, None, *coefficients, *(loop.variable.get_id() for loop in self.loops), self.guard.get_id())


@dataclass(frozen=True, eq=False)
class Terms:
    terms: tuple[Term, ...]

    def guarded(self, condition: Expr) -> Terms:
        return Terms(tuple(replace(term, guard=simple(z3.And(term.guard, condition))) for term in self.terms))

    def summed(self, loop: Loop) -> Terms:
        def family(term: Term) -> Term:
            if mentions(number(term.weight).expr, loop.variable):
                term = replace(term, weight=1, reads=term.reads or ())
            return replace(term, loops=(loop, *term.loops))

        return Terms(tuple(map(family, self.guarded(between(loop.first, loop.variable, loop.last)).terms)))


def added(facts: Facts, terms: Iterable[Term]) -> Terms:
    merged: dict[object, Term] = {}
    for term in list(terms):
        before = merged.get(signature := term.signature())
        merged[signature] = (
            replace(before, weight=calculated(facts, "+", before.weight, term.weight)) if before else term
        )
    return Terms(tuple(term for term in merged.values() if term.weight != 0 and not z3.is_false(term.guard)))


def multiplied(facts: Facts, first: Terms, second: Terms) -> Terms:
    if len(first.terms) * len(second.terms) > MOST_TERMS:
        raise UnsupportedExpression(f"this multiplies out to more than {MOST_TERMS} families of terms")

    def product(a: Term, b: Term) -> Term:
        b = b.renamed() if a.loops else b
        return Term(
            calculated(facts, "*", a.weight, b.weight),
            a.factors + b.factors,
            a.coefficients + b.coefficients,
            None if a.reads is None and b.reads is None else (a.reads or ()) + (b.reads or ()),
            a.loops + b.loops,
            simple(z3.And(a.guard, b.guard)),
            "" if a.has_digits and b.has_digits else a.text if a.has_digits else b.text,
        )

    return added(facts, (product(a, b) for a in first.terms for b in second.terms))


def some_function_of(arguments: Iterable[Terms]) -> Terms:
    reads = [
        Read((*(loop.variable for loop in term.loops), *read.variables), z3.And(term.guard, read.guard), read.digit)
        for argument in arguments
        for term in argument.terms
        for read in term.digits()
    ]
    return Terms((Term(reads=tuple(reads)),))
