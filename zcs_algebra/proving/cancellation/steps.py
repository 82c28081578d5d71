"""What the search hands over: plain data, of which the kernel believes nothing."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

from ...kernel import Term
from .numerals import Cut, Digit


class Unit(NamedTuple):
    """A weight is factor·q/b for a base b, and factor·inverse = 1 + b·rest."""

    factor: Term
    inverse: Term
    rest: Term


@dataclass(frozen=True)
class Forcing:
    """In each term weight·y·z of a family at which `guard` holds, the sum over y is 0 wherever z differs."""

    family: int
    y: Digit
    z: Digit
    guard: Term
    unit: Unit
    falling: bool
    """Whether the innermost loop is taken from its top."""
    then: Step


@dataclass(frozen=True)
class Split:
    """Two cases, by the parameters or by the box that a position is in."""

    condition: Term
    yes: Step
    no: Step


@dataclass(frozen=True)
class Ending:
    """No term is left, since the digits below `low`, and those between the cuts of `stretch`, are equal."""

    low: Cut | None = None
    stretch: tuple[Cut, Cut] | None = None


@dataclass(frozen=True)
class Remainder:
    """All digits are equal but those that are `open`. The sum over them and their neighbours is 0."""

    open: tuple[Digit, ...]
    neighbours: tuple[Digit, ...]
    terms: Mapping[int, tuple[tuple[Term, ...], ...]]
    """For each family, the values of its loops at which it holds an open digit."""


Step = Forcing | Split | Ending | Remainder
