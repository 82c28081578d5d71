"""An index p, s or i as a row of digits, whose number and bases depend on the parameters."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import permutations
from typing import Any, NamedTuple

import z3

from .facts import FALSE, TRUE, Expr, Facts, between, constant, simple
from .numbers import Number, Product

MOST_BLOCKS, MOST_BOXES = 4, 4


class Block(NamedTuple):
    """`count` digits in one base, at the places 1 … count."""

    base: Any
    count: Expr


class Digit(NamedTuple):
    of: str
    """The index "p", "s" or "i"."""
    block: int
    place: Expr


class Cut(NamedTuple):
    """The border above the first `below` digits of a block."""

    block: int
    below: Expr


@dataclass(frozen=True, eq=False)
class Box:
    """The binary positions whose first `free` digits are arbitrary, and whose others are 1 only at `ones`."""

    free: Expr | None = None
    """None for all positions."""
    ones: tuple[Expr, ...] = ()

    def fixes(self, place: Expr) -> Expr:
        return FALSE if self.free is None else place > self.free

    def has_one(self, place: Expr) -> Expr:
        return z3.Or(*(place == one for one in self.ones), FALSE)


@dataclass(frozen=True, eq=False)
class Numeral:
    blocks: tuple[Block, ...]
    """The least significant first."""
    boxes: tuple[Box, ...] = (Box(),)
    """In increasing order. Together they are the values of the index."""

    def unit(self, cut: Cut) -> Product:
        lower = ((block.base, block.count) for block in self.blocks[: cut.block])
        return Product.of(1, [*lower, (self.blocks[cut.block].base, cut.below)])

    def unit_expr(self, facts: Facts, cut: Cut) -> Expr:
        counts = [*(block.count for block in self.blocks[: cut.block]), cut.below]
        return z3.Product(*(facts.power(block.base, count) for block, count in zip(self.blocks, counts, strict=False)))

    def cut_at(self, facts: Facts, unit: Product) -> Cut | None:
        for number, block in reversed(list(enumerate(self.blocks))):
            below = unit.over(self.unit(Cut(number, simple(0)))).logarithm(block.base)
            if below is not None and facts.proves(between(0, below, block.count)):
                return Cut(number, below)
        return None

    def exists(self, digit: Digit) -> Expr:
        return between(1, digit.place, self.blocks[digit.block].count)

    def is_below(self, digit: Digit, cut: Cut) -> Expr:
        return digit.place <= cut.below if digit.block == cut.block else TRUE if digit.block < cut.block else FALSE


def one_digit(size: Number) -> Numeral:
    whole = constant(size.expr)
    return Numeral((Block(size.expr if whole is None else whole, simple(1)),))


def numerals_for(facts: Facts, size: Number, bases: Sequence[Any]) -> Iterator[Numeral]:
    """Ways to write the numbers below `size`, beginning with those that use the bases of the formula's digits."""
    seen = set[str]()
    for absorbing in ([*bases], [*bases, 2], []) if size.single else ():
        blocks = _blocks(facts, size.single, absorbing) if size.single else None
        if blocks and (name := str(sorted(map(str, blocks)))) not in seen and len(blocks) <= MOST_BLOCKS:
            seen.add(name)
            yield from map(Numeral, permutations(blocks))
    if binary := _binary_boxes(facts, size):
        yield binary
    if not seen:
        yield one_digit(size)


def _blocks(facts: Facts, size: Product, absorbing: list[Any]) -> list[Block] | None:
    blocks = []
    for base in absorbing:
        count, size = size.split(base)
        blocks += [Block(base, count)] * (constant(count) != 0)
    blocks += [*(Block(*power) for power in size.powers), *[Block(int(size.scale), simple(1))] * (size.scale != 1)]
    valid = all(facts.proves(z3.And(block.base >= 1, block.count >= 0)) for block in blocks)
    return blocks if valid and size.scale.denominator == 1 else None


def _binary_boxes(facts: Facts, size: Number) -> Numeral | None:
    """A size 2^a + 2^b + … has a box for each power."""
    exponents = []
    for count, rest in (product.split(2) for product in size.products):
        if rest.powers or rest.scale.denominator > 1 or rest.scale < 0:
            return None
        exponents += [
            simple(count + bit) for bit in range(rest.scale.numerator.bit_length()) if int(rest.scale) >> bit & 1
        ]
    for order in permutations(exponents) if 1 < len(exponents) <= MOST_BOXES else ():
        # Only the last two may be equal.
        falling = [order[k] >= order[k + 1] + int(k + 2 < len(order)) for k in range(len(order) - 1)]
        if facts.proves(z3.And(order[-1] >= 0, *falling)):
            boxes = (Box(free, tuple(higher + 1 for higher in order[:k])) for k, free in enumerate(order))
            return Numeral((Block(2, simple(order[0] + 1)),), tuple(boxes))
    return None
