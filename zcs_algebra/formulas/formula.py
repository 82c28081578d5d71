"""A construction given as a formula."""

from __future__ import annotations

from ..errors import InputError, brief, naming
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
        with naming(name):
            document = Document(text)
            on_seeds = not document.keys.keys().isdisjoint({"sets", "seeds"})
            self._program = Operation(document) if on_seeds else Program(document)

    @property
    def name(self) -> str:
        return self._name

    def __str__(self) -> str:
        return self._text

    def __repr__(self) -> str:
        return f"<Formula {self._name}>"

    def _repr_markdown_(self) -> str:
        return f"````toml\n{self._text.strip()}\n````"


def program_of(formula: Formula) -> Program:
    if isinstance(formula._program, Operation):
        raise InputError("this is a construction on seeds, which only `prove`, `sweep` and `build` take")
    return formula._program


def operation_of(formula: Formula) -> Operation | None:
    """What the file says, if it builds on seeds."""
    return formula._program if isinstance(formula._program, Operation) else None
