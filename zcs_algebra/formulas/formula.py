"""A construction given as a formula."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from ..errors import InputError, brief, naming
from .defaults import program_given
from .document import Document
from .program import Program
from .seeds.operation import Operation


class Formula:
    """A construction and its claim, from the TOML text of a formula file. See docs/formulas.md.

    >>> Formula('''
    ...     q = 2
    ...     M = 1
    ...     N = 2
    ...     L = 2
    ...     Z = 2
    ...     c = "s * i"
    ... ''', name="pair")
    <Formula pair>
    """

    def __init__(self, text: str, *, name: str = "formula") -> None:
        if not isinstance(text, str):
            raise InputError(f"a Formula is made from TOML text, not from {brief(text)}")
        self._text, self._name = text, name
        self._given: frozenset[str] | None = None
        with naming(name):
            self._program = _parsed(text, None)

    def __getstate__(self) -> dict[str, Any]:
        return {key: value for key, value in vars(self).items() if key != "_program"}

    def __setstate__(self, state: dict[str, Any]) -> None:
        """The text is read again, since the syntax trees in an older pickle have another layout."""
        vars(self).update({"_given": None, **state})
        self._program = _parsed(self._text, self._given)

    @property
    def name(self) -> str:
        return self._name

    def __str__(self) -> str:
        return self._text

    def __repr__(self) -> str:
        return f"<Formula {self._name}>"

    def _repr_markdown_(self) -> str:
        return f"````toml\n{self._text.strip()}\n````"


def _parsed(text: str, given: frozenset[str] | None) -> Program | Operation:
    document = Document(text)
    if not document.keys.keys().isdisjoint({"sets", "seeds"}):
        return Operation(document)
    return Program(document) if given is None else program_given(Program(document), given)


def with_defaults_for(formula: Formula, names: Iterable[str]) -> Formula:
    """The formula with the defaults that apply when these parameters are given or range.

    That is settled once: the result has no [given] left, so the cases of a statement all share its defaults.
    """
    program = formula._program
    if isinstance(program, Operation) or not program.when_given:
        return formula
    given = frozenset(names) & {*program.settable}
    settled = object.__new__(type(formula))
    vars(settled).update(vars(formula), _given=given, _program=program_given(program, given))
    return settled


def program_of(formula: Formula) -> Program:
    if isinstance(formula._program, Operation):
        raise InputError("this is a construction on seeds, which only `prove`, `sweep` and `build` take")
    return formula._program


def operation_of(formula: Formula) -> Operation | None:
    """What the file says, if it builds on seeds."""
    return formula._program if isinstance(formula._program, Operation) else None
