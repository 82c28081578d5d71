"""A formula file, read and checked as far as it can be without values for its parameters."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from copy import copy
from dataclasses import dataclass

from ..errors import InputError, brief, hint
from .declarations import LOOPS, Declarations, mentions
from .document import Document, refuse_other_keys
from .integers import Listing
from .syntax import Node

__all__ = ["INDICES", "LOOPS", "SIZES", "Digits", "Program", "mentions"]

SIZES = ("q", "M", "N", "L", "Z")
INDICES = ("p", "s", "i")
_KEYS = (*SIZES, "c", "as", "title", "free", "require", "parameters", "digits", "let", "given")


@dataclass(frozen=True)
class Digits:
    of: Node
    base: Node


class Program(Declarations):
    """The syntax trees of a file that gives the exponent c. Its sizes are among its definitions."""

    indices = INDICES

    def __init__(self, document: Document) -> None:
        refuse_other_keys(document.keys, _KEYS)
        super().__init__(document)
        self.free = tuple(document.strings("free"))
        self._declare(document)
        self.digits = {name: _digits(document, name, entry) for name, entry in document.table("digits").items()}
        groups = {"parameters": self.parameters, "let": document.table("let"), "free": self.free, "digits": self.digits}
        self._check_names(groups, dict.fromkeys(SIZES, "a size"))
        self.when_given = document.given()
        """For a parameter, the definitions that change when a user gives it. `defaults.py` puts them in place."""
        self._check_when_given(document)
        self._check_expressions()

    @property
    def settable(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(("q", *self.parameters)))

    def declared(self) -> list[Collection[str]]:
        return [*super().declared(), self.digits, self.free]

    def _declare(self, document: Document) -> None:
        for key in (*SIZES, "c"):
            if key in self.parameters and key != "c":
                if document.keys.get(key, key) != key:
                    raise InputError(f"{key} is both a key and a parameter; leave out one of them")
            elif key not in document.keys:
                raise InputError(f"the key {key} is missing; it must stand above [parameters] and [digits]")
            elif key != "c":
                self.definitions[key] = document.tree(key, document.keys[key])
        self.c = document.tree("c", document.keys["c"])
        self.definitions |= document.names()

    def _check_when_given(self, document: Document) -> None:
        for given, table in self.when_given.items():
            if given not in self.settable:
                raise InputError(f"given: there is no parameter {brief(given)}; {hint(given, self.settable)}")
            others = [name for name in (*self.settable, *document.table("let")) if name != given]
            for name in table:
                if name not in others:
                    raise InputError(
                        f"given.{given}: {brief(name)} is no other parameter or name under [let]; {hint(name, others)}"
                    )
            self._check_calls(table.values())
            for tree in table.values():
                self.uses(tree)

    def redefined(self, meanings: Mapping[str, Node | Listing]) -> Program:
        """A program without [given], in which these names have other definitions or defaults."""
        other = copy(self)
        literals, definitions = {**self.literals}, {**self.definitions}
        for name, meaning in meanings.items():
            if isinstance(meaning, Node):
                definitions[name] = meaning
                literals.pop(name, None)
            else:
                literals[name] = meaning
                definitions.pop(name, None)
        other.literals, other.definitions, other.when_given, other._uses = literals, definitions, {}, {}
        other._check_expressions()
        return other

    def _check_expressions(self) -> None:
        constant = [*self.require, *(digits.base for digits in self.digits.values())]
        constant += [tree for name, tree in self.definitions.items() if name in (*SIZES, *self.parameters)]
        trees = [self.c, *self.definitions.values(), *(digits.of for digits in self.digits.values()), *constant]
        self._check_calls(trees)
        for tree in trees:
            varying = self.uses(tree) & {*INDICES, *self.free}
            if varying and tree in constant:
                raise InputError(tree.about(f"this may depend on parameters only, not on {min(varying)}"))

    def numbers(self) -> set[int]:
        """The integers that the file holds."""
        found = {value for value in self.literals.values() if isinstance(value, int)}
        pending = [self.c, *self.require, *self.definitions.values(), *(digits.of for digits in self.digits.values())]
        while pending:
            node = pending.pop()
            found.add(node.number)
            pending += node.args
        return found

    def meaning(self, node: Node) -> list[Node]:
        name = node.name
        if name in self.digits and (node.kind == "index" or name not in INDICES):
            if len(node.args) != 1:
                raise InputError(node.about(f"a digit takes one index, as in {name}[1]"))
            return [self.digits[name].of, self.digits[name].base]
        if name in INDICES and node.kind == "index":
            raise InputError(node.about(f'declare its digits under [digits]: {name} = {{ of = "{name}", base = 2 }}'))
        return super().meaning(node)


def _digits(document: Document, name: str, entry: object) -> Digits:
    if not isinstance(entry, dict) or set(entry) != {"of", "base"}:
        raise InputError(f'digits.{name} must have the form {{ of = "i", base = 2 }}')
    return Digits(*(document.tree(f"digits.{name}.{key}", entry[key]) for key in ("of", "base")))
