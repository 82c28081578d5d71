"""Cut MATLAB and Octave code into comments, strings and the rest. What an apostrophe means depends on its context."""

from __future__ import annotations

import re
from collections.abc import Iterator

from .languages import Piece

_KEYWORDS = {"if", "elseif", "else", "while", "for", "parfor", "switch", "case", "otherwise", "try", "catch", "do"}
_KEYWORDS |= {"until", "function", "global", "persistent", "return"}
_MARK = re.compile(r"""[\[\]{}()'"%#]|\.\.\.""")
_BLOCK_MARK = re.compile(r"(?m)^[ \t]*+[%#]([{}])[ \t]*+$")
_IN_APOSTROPHES = re.compile(r"'((?:[^'\n]|'')*+)(')?")
_IN_QUOTES = re.compile(r'"((?:[^"\n]|"")*+)(")?')
_IN_QUOTES_WITH_ESCAPES = re.compile(r'"((?:[^"\\\n]|""|\\[\s\S])*+)(")?')
# As in `disp 'text'` and `warning off 'id'`, whose arguments are all strings.
_COMMAND = re.compile(r"""[ \t]*+([A-Za-z]\w*+)[ \t]++(?:[\w'"]|-[A-Za-z])""")
_LAST_WORD = re.compile(r"(?<![\w.])\w++\Z")
_MATHEMATICA = re.compile(r"\(\*|\*\)|(?<!\w)[A-Z][a-z]\w*+\[")


def is_mathematica(text: str) -> bool:
    """Whether a .m file has Mathematica's comments, and code that MATLAB would not accept."""
    if "(*" not in text or "*)" not in text:
        return False
    return bool(_MATHEMATICA.search("".join(text if kind == "code" else " " for kind, text, *_ in matlab_pieces(text))))


def matlab_pieces(text: str) -> list[Piece]:
    """Octave reads \\" as a quote within a string, and MATLAB as its end. The one that closes all strings is right."""
    pieces = list(_Scanner(text, _IN_QUOTES_WITH_ESCAPES).pieces())
    if '\\"' in text and (fault := _first_fault(pieces)) is not None:
        unescaped = list(_Scanner(text, _IN_QUOTES).pieces())
        if (other := _first_fault(unescaped)) is None or other > fault:
            return unescaped
    return pieces


def _first_fault(pieces: list[Piece]) -> int | None:
    return next((piece.start for piece in pieces if piece.fault), None)


class _Scanner:
    def __init__(self, text: str, in_quotes: re.Pattern[str]) -> None:
        self._text, self._in_quotes = text, in_quotes
        self._brackets: list[str] = []
        # The end of the code so far, without the space after it.
        self._last = ""
        self._is_command = self._starts_command(0)
        self._opener_after_code: int | None = None

    def pieces(self) -> Iterator[Piece]:
        # Space and continuations are held back, so that a transpose can be put right after its value.
        text, done, gap = self._text, 0, list[str]()
        while mark := _MARK.search(text, done):
            sign, start, stop = mark[0], mark.start(), mark.end()
            if code := text[done:start].rstrip(" \t"):
                yield Piece("code", "".join(gap) + code)
                gap = []
                self._follow(code, done)
            if space := text[done + len(code) : start]:
                gap.append(space)
            if sign == "...":
                done = min(self._line_end(start) + 1, len(text))
                gap.append("...\n")
                continue
            if sign == "'" and self._is_transpose(spaced=bool(gap)):
                yield Piece("code", sign + "".join(gap))
                self._last = sign
            else:
                piece, stop = self._piece_at(start)
                yield from (Piece("code", "".join(gap)), piece)
            done, gap = stop, []
        yield Piece("code", "".join(gap) + text[done:])

    def _piece_at(self, start: int) -> tuple[Piece, int]:
        """The comment, string or bracket that starts here, and its end."""
        text, sign = self._text, self._text[start]
        if sign in "%#":
            stop = self._comment_end(start)
            return Piece("comment", text[start:stop], *self._fault_of_comment(start, stop)), stop
        if string := (_IN_APOSTROPHES if sign == "'" else self._in_quotes).match(text, start):
            self._last = sign
            fault = "" if string[2] else "a string is not closed on its line"
            return Piece("string", string[1], start, fault), string.end()
        if sign in "([{":
            self._brackets.append("@" if sign == "(" and self._last.endswith("@") else sign)
        elif self._brackets and self._brackets.pop() == "@":
            self._last = "@"  # the parameters of a function are no value
            return Piece("code", sign), start + 1
        self._last = sign
        return Piece("code", sign), start + 1

    def _fault_of_comment(self, start: int, stop: int) -> tuple[int, str]:
        """A %{ after code opens a block in Octave but not in MATLAB. That matters if a %} follows."""
        mark = self._text[start + 1 : stop].rstrip()
        if mark == "{":
            self._opener_after_code = start
        if mark == "}" and self._opener_after_code is not None:
            return self._opener_after_code, "MATLAB and Octave differ on a %{ after code; give it a line of its own"
        return start, ""

    def _follow(self, code: str, start: int) -> None:
        self._last = code[-64:]
        if not self._brackets and (end := max(map(code.rfind, ";,\n"))) >= 0:
            self._is_command = self._starts_command(start + end + 1)

    def _starts_command(self, start: int) -> bool:
        while (command := _COMMAND.match(self._text, start)) and command[1] in ("else", "try", "otherwise", "do"):
            start = command.end(1)
        return command is not None and command[1] not in _KEYWORDS

    def _is_transpose(self, spaced: bool) -> bool:
        word = _LAST_WORD.search(self._last)
        if word and word[0] in _KEYWORDS:
            return False
        follows_value = self._last[-1:].isalnum() or self._last.endswith(tuple("_)]}.'\""))
        space_separates = self._brackets[-1] in "[{" if self._brackets else self._is_command
        return follows_value and not (spaced and space_separates)

    def _line_end(self, start: int) -> int:
        end = self._text.find("\n", start)
        return len(self._text) if end < 0 else end

    def _comment_end(self, start: int) -> int:
        """%{ opens a block only if it stands alone on its line. Blocks nest, and the end of the file closes them."""
        line_start = self._text.rfind("\n", 0, start) + 1
        if not (first := _BLOCK_MARK.match(self._text, line_start)) or first[1] == "}":
            return self._line_end(start)
        depth = 0
        for mark in _BLOCK_MARK.finditer(self._text, line_start):
            depth += 1 if mark[1] == "{" else -1
            if not depth:
                return mark.end()
        return len(self._text)
