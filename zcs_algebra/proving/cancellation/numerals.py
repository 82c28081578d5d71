"""An index p, s or i as a row of digits, whose number and bases depend on the parameters."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import permutations
from typing import NamedTuple

from ...kernel import Term, term
from ...tactics.laws import all_of, product_of, sum_of
from ...tactics.products import alike, number_of, product_in, ratio, tidy
from ...tactics.reasoner import Reasoner

MOST_BLOCKS, MOST_BOXES = 4, 4
TWO = term(2)


class Block(NamedTuple):
    """Digits in one base, at the places 1 … size. The top block has no size if the index is not known to end."""

    base: Term
    size: Term | None


class Cut(NamedTuple):
    """The border above the first `below` digits of a block."""

    block: int
    below: Term


class Digit(NamedTuple):
    of: str
    """The index "p", "s" or "i"."""
    block: int
    place: Term

    @property
    def low(self) -> Cut:
        return Cut(self.block, self.place - 1)

    @property
    def high(self) -> Cut:
        return Cut(self.block, self.place)


class Run(NamedTuple):
    """The number that the digits between two cuts stand for, or all those above one."""

    of: str
    low: Cut
    high: Cut | None


BOTTOM = Cut(0, term(0))


def in_order(low: Cut, high: Cut) -> Term:
    return low.below <= high.below if low.block == high.block else term(low.block) <= high.block


@dataclass(frozen=True)
class Numeral:
    blocks: tuple[Block, ...]
    """The least significant first."""
    boxes: tuple[Term, ...] = ()
    """If the size is a sum of powers of 2, their exponents, the largest first. Each is a box of positions."""

    @cached_property
    def top(self) -> Cut | None:
        size = self.blocks[-1].size
        return None if size is None else Cut(len(self.blocks) - 1, size)

    @property
    def is_full(self) -> bool:
        """Whether every row of digits is a value of the index."""
        return self.top is not None and not self.boxes

    def base(self, digit: Digit) -> Term:
        return self.blocks[digit.block].base

    def scale(self, block: int) -> Term:
        return product_of(*(base**size for base, size in self.blocks[:block] if size is not None))

    def unit(self, cut: Cut) -> Term:
        power = self.blocks[cut.block].base ** cut.below
        return self.scale(cut.block) * power if cut.block else power

    def value(self, x: Term, part: Digit | Run) -> Term:
        quotient = x // self.unit(part.low)
        if isinstance(part, Digit):
            return quotient % self.base(part)
        count = None if part.high is None else ratio(self.unit(part.high), self.unit(part.low))
        return quotient if count is None else quotient % count.term

    def stretches(self, low: Cut, high: Cut) -> Iterator[tuple[int, Term, Term]]:
        """For each block between two cuts: its number, and the places above one and up to another."""
        for number in range(low.block, high.block + 1):
            last = high.below if number == high.block else self.blocks[number].size
            first = low.below if number == low.block else term(0)
            if last is not None and not alike(first, last):
                yield number, first, last

    def start(self, box: int) -> Term:
        return sum_of(*(TWO**exponent for exponent in self.boxes[:box]))

    def cut_at(self, facts: Reasoner, unit: Term) -> Cut | None:
        for number in reversed(range(len(self.blocks))):
            rest, (base, size) = ratio(unit, self.scale(number)), self.blocks[number]
            if rest is None or (below := rest.logarithm(base)) is None:
                continue
            is_top = size is None or number == len(self.blocks) - 1
            if facts.holds(below >= 0) and (is_top or size is None or facts.holds(below <= size)):
                return Cut(number, below)
        return None


def numerals_for(facts: Reasoner, size: Term, bases: Sequence[Term]) -> list[Numeral]:
    """Ways to write the numbers below `size`, beginning with those that use the bases of the formula's digits."""
    found: dict[Numeral, None] = {}
    choices = [[*bases], [*bases, TWO], [], *([base] for base in bases)]
    for absorbing in choices if size.op != "add" or number_of(size) is not None else ():
        if (blocks := _blocks(facts, size, absorbing)) is not None:
            found |= dict.fromkeys(map(Numeral, permutations(blocks)))
    if boxed := _in_boxes(facts, size):
        found[boxed] = None
    found.setdefault(next(iter(found), Numeral((Block(size, term(1)),))))
    endless = (base for base in bases if not any(alike(base, one.blocks[0].base) for one in found))
    return [*found, *(Numeral((Block(base, None),)) for base in endless)]


def _blocks(facts: Reasoner, size: Term, absorbing: list[Term]) -> list[Block] | None:
    rest, blocks = product_in(size), []
    for base in (*absorbing, *(base for base, _ in rest.powers)):
        exponents, rest = rest.split(base)
        if exponents:
            blocks.append(Block(base, tidy(sum_of(*exponents))))
    if rest.factor != 1:
        blocks.append(Block(term(rest.factor), term(1)))
    valid = all_of(*(exponent >= 0 for _, exponent in product_in(size).powers), *(base >= 1 for base, _ in blocks))
    return (blocks or [Block(TWO, term(0))]) if len(blocks) <= MOST_BLOCKS and facts.holds(valid) else None


def summands(whole: Term) -> list[Term]:
    return [part for side in whole.args for part in summands(side)] if whole.op == "add" else [whole]


def _in_boxes(facts: Reasoner, size: Term) -> Numeral | None:
    exponents = []
    for part in summands(tidy(size)):
        counts, rest = product_in(part).split(TWO)
        if rest.powers or rest.factor < 0:
            return None
        exponents += [tidy(sum_of(*counts, bit)) for bit in range(rest.factor.bit_length()) if rest.factor >> bit & 1]
    for order in permutations(exponents) if 1 < len(exponents) <= MOST_BOXES else ():
        # Only the last two may be equal.
        falling = (order[k] >= order[k + 1] + int(k + 2 < len(order)) for k in range(len(order) - 1))
        if facts.holds(all_of(order[-1] >= 0, *falling)):
            return Numeral((Block(TWO, tidy(order[0] + 1)),), order)
    return None
