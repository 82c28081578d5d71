"""Lists whose length or entries depend on the parameters, and lists that are themselves quantified."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import z3

from ...formulas.integers import Listing, UnsupportedExpression
from .facts import Expr, Facts, between
from .numbers import Integer, atom

_INTEGER = z3.IntSort()


class OpenList(Listing):
    """`entry` is asked only for an index that is in range."""

    def __init__(self, size: Integer, entry: Callable[[Any], Any]) -> None:
        self.size, self.entry = size, entry

    def __len__(self) -> int:
        raise UnsupportedExpression("this needs the whole of a list that depends on the parameters")


class Arrangement(OpenList):
    """An unknown list of the numbers 1 … n in some order, or a list of such lists that has each number once."""

    def __init__(self, name: str, nested: bool) -> None:
        self.name, self.depth, self.count = name, 1 + nested, z3.Int(f"len {name}")
        self.values = z3.Function(f"entry of {name}", *[_INTEGER] * (self.depth + 1))
        self.lengths = z3.Function(f"length in {name}", _INTEGER, _INTEGER)
        self.places = [z3.Function(f"place {level} in {name}", _INTEGER, _INTEGER) for level in range(self.depth)]
        """For a number, the indices at which it stands."""
        super().__init__(atom(self.count), self._row if nested else lambda l: atom(self.values(l.expr)))

    def _row(self, g: Any) -> OpenList:
        return OpenList(atom(self.lengths(g.expr)), lambda l: atom(self.values(g.expr, l.expr)))

    def _in_range(self, indices: list[Expr]) -> Expr:
        inner = [between(1, l, self.lengths(indices[0])) for l in indices[1:]]
        return z3.And(between(1, indices[0], self.count), *inner)

    def assume_covers(self, facts: Facts, n: Expr) -> None:
        indices, d = [z3.Int(f"index {level}") for level in range(self.depth)], z3.Int("number!")
        entry, places = self.values(*indices), [place(d) for place in self.places]
        found_again = [place(entry) == index for place, index in zip(self.places, indices, strict=True)]
        one_to_one = z3.Implies(self._in_range(indices), z3.And(between(1, entry, n), *found_again))
        onto = z3.Implies(between(1, d, n), z3.And(self._in_range(places), self.values(*places) == d))
        facts.assume(n >= 0, self.count >= 0, z3.ForAll(indices, one_to_one, patterns=[entry]))
        facts.assume(z3.ForAll([d], onto, patterns=places))
        if self.depth == 1:
            facts.assume(self.count == n)
        else:
            facts.assume(z3.Implies(n >= 1, self.count >= 1))
            facts.assume(z3.ForAll([d], self.lengths(d) >= 0, patterns=[self.lengths(d)]))

    def assume_first(self, facts: Facts, first: Expr, last: Expr) -> None:
        """The entries from `first` to `last` are the least ones. As all differ, no other entry is as small."""
        l = z3.Int("index 0")
        inside = between(first, l, last) == (self.values(l) <= last - first + 1)
        facts.assume(z3.ForAll([l], z3.Implies(self._in_range([l]), inside), patterns=[self.values(l)]))

    def equations(self, plain: list[Any]) -> list[Expr]:
        """What says that this is that list."""
        found = [self.count == len(plain)]
        entries: list[tuple[tuple[int, ...], int]] = [((l,), entry) for l, entry in enumerate(plain, 1)]
        if self.depth == 2:
            found += [self.lengths(g) == len(row) for g, row in enumerate(plain, 1)]
            entries = [((g, l), entry) for g, row in enumerate(plain, 1) for l, entry in enumerate(row, 1)]
        for indices, entry in entries:
            found += [self.values(*indices) == entry]
            found += [place(entry) == index for place, index in zip(self.places, indices, strict=True)]
        return found
