"""What is kept as data: primitive pairs from the literature, and what searches have found or ruled out."""

from __future__ import annotations

import re
from functools import cache
from importlib.resources import files
from typing import NamedTuple

from ..codeset import CodeSet
from ..size_bounds import SizeLimit, derived_limit

PRIMITIVES, FOUND, EXHAUSTED = "primitives.txt", "found.txt", "exhausted.txt"


class Stored(NamedTuple):
    M: int
    N: int
    L: int
    Z: int
    q: int
    source: str
    digits: str

    @classmethod
    def of(cls, line: str) -> Stored:
        q, Z, source, digits = line.split(maxsplit=3)
        sets = digits.split()
        sequences = sets[0].split(",")
        return cls(len(sets), len(sequences), len(sequences[0]), int(Z), int(q), source, digits)

    def codes(self) -> CodeSet:
        sets = [[[int(digit, 36) for digit in word] for word in one.split(",")] for one in self.digits.split()]
        return CodeSet(sets, self.q)

    @property
    def credit(self) -> str:
        return (
            "found by search"
            if self.source == "search"
            else re.sub(r"(\d+)$", r", \1", self.source).replace("-", " and ")
        )


class Exhausted(NamedTuple):
    """A search has shown that there is no such set. `work` is how much that took."""

    M: int
    N: int
    L: int
    Z: int
    q: int
    work: int


def _lines(name: str) -> list[str]:
    text = (files(__package__) / "files" / name).read_text(encoding="utf-8")
    return [line for line in text.splitlines() if not line.startswith("#")]


@cache
def stored_sets() -> dict[tuple[int, int], list[Stored]]:
    """By N and L."""
    found: dict[tuple[int, int], list[Stored]] = {}
    for one in map(Stored.of, _lines(PRIMITIVES) + _lines(FOUND)):
        found.setdefault((one.N, one.L), []).append(one)
    return found


@cache
def exhausted() -> dict[tuple[int, int], list[Exhausted]]:
    """By N and L."""
    found: dict[tuple[int, int], list[Exhausted]] = {}
    for one in (Exhausted(*map(int, line.split())) for line in _lines(EXHAUSTED)):
        found.setdefault((one.N, one.L), []).append(one)
    return found


def known_limit(N: int, L: int, Z: int, q: int) -> SizeLimit:
    """The least limit from an argument or a stored search. A search speaks of its own q and of the divisors of that."""
    searched = (
        SizeLimit(one.M - 1, f"an exhaustive search found no set with M={one.M}, Z={one.Z}, q={one.q}")
        for one in exhausted().get((N, L), ())
        if q and one.q % q == 0 and one.Z <= Z
    )
    return min([derived_limit(N, L, Z, q), *searched], key=lambda limit: limit.most)
