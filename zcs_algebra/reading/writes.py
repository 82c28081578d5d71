"""What a statement of a program writes to."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

from .blocks import Aside

NAME = r"[^\W\d]\w*+"


def _brackets(depth: int) -> str:
    inner = f"|{_brackets(depth - 1)}" if depth else ""
    return rf"[\[({{](?:[^\[\](){{}}]{inner})*+[\])}}]"


_BRACKETS = _brackets(5)
_PATH = rf"{NAME}(?: ?{_BRACKETS}|(?:\.|->){NAME}){{0,20}}"
_METHODS = r"reverse|append|extend|insert|pop|push\w*|remove|sort\w*|clear|fill|resize|swap|rotate\w*|iter_mut|put"
_IN_PLACE = re.compile(
    rf"(?<![\w.])({_PATH})\s*(?:\.?(?:[-+*/^@|&%]|\*\*|<<|>>)=|(?:\+\+|--)\s*$|(\.(?:{_METHODS}))\b)"
    rf"|^(?:\+\+|--)({_PATH})|^(\*{_BRACKETS})\s*[-+*/^|&%]="
)
_TIGHT_ARROW = re.compile(rf"({_PATH})\s*<<?-")
_KEYWORD = re.compile(r"^(?:let|const|var|auto|function)\b(?: mut\b)?")


class Write(NamedTuple):
    names: list[str]
    """From the outermost owner to the innermost field, as in `G.b.flat[2]`."""
    is_whole: bool
    """Whether it goes to the name itself, and not through an index, a field or a pointer."""
    in_place: bool


def writes(aside: Aside, language: str | None) -> Iterator[Write]:
    if target := _KEYWORD.sub("", aside.target).strip(" ."):
        target = target[1:-1] if re.fullmatch(_BRACKETS, target) else target
        for part in re.sub(rf"(?<=[\w\])}}]) ?{_BRACKETS}", "[]", target).split(","):
            yield from (_write(last, False) for last in re.findall(rf"(?:{_BRACKETS}|\S)+", part)[-1:])
    if language == "r" and (arrow := _TIGHT_ARROW.match(aside.text)):
        yield _write(arrow[1], False)
    for match in _IN_PLACE.finditer(aside.text):
        write = _write("".join(match.groups("")), True)
        # In C, p++ moves a pointer and leaves its entries alone.
        yield write._replace(in_place=not write.is_whole) if language == "cpp" else write


def _write(place: str, in_place: bool) -> Write:
    names = re.findall(NAME, re.sub(rf"(?<=[\w\])}}]) ?{_BRACKETS}", "", place))
    return Write(names, bool(re.fullmatch(rf"(?:self\.|this\.)?{NAME}", place)), in_place)
