"""What a file holds, and each way to read it."""

from __future__ import annotations

from dataclasses import asdict, dataclass
from typing import Any

import numpy as np

from .. import notebook
from ..errors import InputError
from ..spelling import spelled
from ..wrapping import wrapped
from .blocks import Block
from .choosing import Chooser, described, doubts_of
from .layouts.reading import Reading
from .rows import Gap, rows_of
from .words import is_run

_LISTED = 30


@dataclass(frozen=True)
class Found:
    """One block of entries."""

    name: str
    line: int | None
    rows: int
    lengths: list[int]
    begins: str
    within: str | None
    """The expression that it is a part of."""

    def __str__(self) -> str:
        lengths = f"{self.lengths[0]}" + f" to {self.lengths[-1]}" * (len(self.lengths) > 1)
        place = ", ".join(filter(None, [self.name, f"line {self.line}" * bool(self.line)])) or "the array"
        within = f", inside '{self.within[:40]}'" if self.within else ""
        return f"{place}: {self.rows:,} row{'s' * (self.rows > 1)} of {lengths}{within}: {self.begins}"


@dataclass(frozen=True)
class Contents:
    """The result of `contents`.

    >>> import zcs_algebra as zcs
    >>> [block.name for block in zcs.contents(text="a = [1 1]; b = [1 -1];").blocks]
    ['a', 'b']
    """

    name: str
    blocks: tuple[Found, ...]
    readings: tuple[str, ...]
    """Each way to read the file, in words. The first is the one that is taken, unless there is a `refusal`."""
    refusal: str | None
    doubts: tuple[str, ...]

    def to_dict(self) -> dict[str, Any]:
        return {key: list(value) if isinstance(value, tuple) else value for key, value in asdict(self).items()}

    def _headline(self) -> str:
        return f"{self.name} holds {len(self.blocks):,} {'block' if len(self.blocks) == 1 else 'blocks'} of entries"

    def _repr_markdown_(self) -> str:
        parts = [f"**{notebook.plain(self._headline())}**", notebook.items(map(str, self.blocks[:_LISTED]))]
        if len(self.blocks) > _LISTED:
            parts.append(f"`blocks` has {len(self.blocks) - _LISTED:,} more.")
        if self.refusal:
            parts.append(f"It is not read as it stands: {notebook.plain(self.refusal)}")
        for title, lines in (("Ways to read it", self.readings), ("Doubts", self.doubts)):
            if lines:
                parts += [f"{title}:", notebook.items(lines)]
        return "\n\n".join(parts)

    def __str__(self) -> str:
        lines = [self._headline()]
        lines += [f"  {block}" for block in self.blocks[:_LISTED]]
        lines += [f"  and {len(self.blocks) - _LISTED:,} more; --json lists them all"] * (len(self.blocks) > _LISTED)
        lines += [wrapped(self.refusal, "It is not read as it stands: ", 0)] if self.refusal else []
        lines += ["Ways to read it"] * bool(self.readings) + [wrapped(way) for way in self.readings]
        return "\n".join([*lines, *(wrapped(doubt, "Doubt: ", 0) for doubt in self.doubts)])


def contents_of(name: str, chooser: Chooser) -> Contents:
    given = chooser.options
    blocks = _found(chooser.document(given).blocks, given.q)
    try:
        best, *others = chooser.ranked(given)
    except InputError as fault:
        ways = (f"{options.beyond(given)} reads {described(one)}" for options, one in chooser.mended(fault))
        return Contents(name, blocks, tuple(map(spelled, ways)), str(fault), ())
    rivals = [spelled(chooser.way_to(other, best)) for other in others]
    if others and others[0].cost == best.cost:
        first = spelled(chooser.way_to(best, others[0]))
        return Contents(name, blocks, (first, *rivals), "two readings are equally likely", ())
    usual = f"as it stands it reads {described(best)}: {'; '.join(notes_of(best))}"
    return Contents(name, blocks, (usual, *rivals), None, tuple(map(spelled, doubts_of(best))))


def notes_of(reading: Reading) -> list[str]:
    notes = [
        *reading.source.notes,
        *(note for _, note in reading.answers),
        *(reading.meaning.notes if reading.meaning else ()),
    ]
    return list(dict.fromkeys(filter(None, notes)))


def _found(blocks: list[Block], q: int | None) -> tuple[Found, ...]:
    if not blocks:
        return ()
    rows, found = rows_of(blocks), []
    for first, count in zip(
        np.flatnonzero(rows.gaps == Gap.BLOCK).tolist(), rows.counts(Gap.BLOCK).tolist(), strict=True
    ):
        block, words = blocks[rows.blocks[first]], rows.row(first, 9)
        lengths = np.unique(rows.sizes[first : first + count]).tolist()
        if lengths == [1] and is_run(words[0], q):
            lengths = sorted({len(rows.row(row)[0]) for row in range(first, first + count)})
        begins = " ".join(words[:8])[:40] + " ..." * (len(words) > 8 or len(" ".join(words)) > 40)
        found.append(Found(block.name, block.line or None, count, lengths, begins, block.around or None))
    return tuple(found)
