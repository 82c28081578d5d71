"""A formula file, read and checked as far as it can be without values for its parameters."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from dataclasses import dataclass

from ..claims import kind_named
from ..errors import InputError, brief, hint
from .document import MAX_BYTES, Document, refuse_other_keys
from .syntax import MAX_DEPTH, Node

SIZES = ("q", "M", "N", "L", "Z")
INDICES = ("p", "s", "i")
LOOPS = ("sum", "prod", "list")
# The least and the most arguments of each function.
_FUNCTIONS = {
    **dict.fromkeys(LOOPS, (4, 4)),
    **dict.fromkeys(("min", "max", "gcd", "lcm"), (1, MAX_BYTES)),
    **{"len": (1, 1), "if": (3, 3), "range": (2, 2), "covers": (2, 2)},
}
_KEYS = (*SIZES, "c", "as", "title", "free", "require", "parameters", "digits", "let")


@dataclass(frozen=True)
class Digits:
    of: Node
    base: Node


class Program:
    """The syntax trees of one file. `definitions` holds every name that stands for an expression."""

    def __init__(self, document: Document) -> None:
        refuse_other_keys(document.keys, _KEYS)
        self.title = document.title
        self.kind = kind_named(document.keys.get("as", "type1"))
        self.free = tuple(document.strings("free"))
        self.require = document.conditions()
        self.parameters = tuple(document.table("parameters"))
        self.literals, self.definitions = document.parameters()
        self._declare(document)
        self.digits = {name: _digits(document, name, entry) for name, entry in document.table("digits").items()}
        self._check_declarations(document)

        self._uses: dict[Node, tuple[frozenset[str], int]] = {}
        constant = [*self.require, *(digits.base for digits in self.digits.values())]
        constant += [tree for name, tree in self.definitions.items() if name in (*SIZES, *self.parameters)]
        for tree in (self.c, *self.definitions.values(), *(digits.of for digits in self.digits.values()), *constant):
            varying = self.uses(tree) & {*INDICES, *self.free}
            if varying and tree in constant:
                raise InputError(tree.about(f"this may depend on parameters only, not on {min(varying)}"))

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

    def _check_declarations(self, document: Document) -> None:
        taken = dict.fromkeys(INDICES, "an index") | dict.fromkeys(SIZES, "a size")
        groups = ("parameters", self.parameters), ("let", document.table("let")), ("free", self.free)
        for group, names in (*groups, ("digits", self.digits)):
            for name in names:
                shared = {"digits": "an index", "parameters": "a size"}.get(group)
                if not name.isidentifier():
                    raise InputError(f"{group}: {brief(name)} is not a name")
                if name in taken and taken[name] != shared:
                    raise InputError(f"{group}: the name {name} is taken: it is {taken[name]}")
                taken[name] = f"in {group}"

    def uses(self, tree: Node) -> frozenset[str]:
        """Every name that a whole expression depends on, directly or through definitions."""
        return self._follow(tree, ())[0]

    def needs(self, tree: Node, given: Collection[str]) -> set[str]:
        """The names that an expression of parameters depends on, when those given have lost their defaults."""
        # Trees are visited once, not names: s is the index, and s[1] is a digit of another expression.
        found, seen, pending = set[str](), {tree}, [tree]
        while pending:
            for node, _ in mentions(pending.pop()):
                found.add(node.name)
                if node.name not in given:
                    pending += [part for part in self.meaning(node) if part not in seen]
                    seen.update(pending)
        return found

    def numbers(self) -> set[int]:
        """The integers that the file holds."""
        found = {value for value in self.literals.values() if isinstance(value, int)}
        pending = [self.c, *self.require, *self.definitions.values(), *(digits.of for digits in self.digits.values())]
        while pending:
            node = pending.pop()
            found.add(node.number)
            pending += node.args
        return found

    def _follow(self, tree: Node, path: tuple[Node, ...]) -> tuple[frozenset[str], int]:
        if tree in path:
            raise InputError(tree.about("this is defined in terms of itself"))
        if tree not in self._uses:
            names, deepest = set[str](), 0
            for node, depth in mentions(tree):
                inner = [self._follow(part, (*path, tree)) for part in self.meaning(node) if len(path) <= MAX_DEPTH]
                names.update([node.name], *(found for found, _ in inner))
                deepest = max([deepest, *(depth + 1 + below for _, below in inner)])
                if max(deepest, len(path)) > MAX_DEPTH:
                    raise InputError(tree.about(f"definitions are nested deeper than the limit of {MAX_DEPTH}"))
            self._uses[tree] = frozenset(names), deepest
        return self._uses[tree]

    def meaning(self, node: Node) -> list[Node]:
        """The expressions that a name stands for."""
        name = node.name
        if name in self.digits and (node.kind == "index" or name not in INDICES):
            if len(node.args) != 1:
                raise InputError(node.about(f"a digit takes one index, as in {name}[1]"))
            return [self.digits[name].of, self.digits[name].base]
        if name in INDICES and node.kind == "index":
            raise InputError(node.about(f'declare its digits under [digits]: {name} = {{ of = "{name}", base = 2 }}'))
        groups = INDICES, self.literals, self.definitions, self.digits, self.free
        if not any(name in group for group in groups):
            raise InputError(node.about(f"unknown name {name}; {hint(name, [n for group in groups for n in group])}"))
        return [self.definitions[name]] if name in self.definitions else []


def mentions(tree: Node, bound: frozenset[str] = frozenset(), depth: int = 0) -> Iterator[tuple[Node, int]]:
    """Each name in a tree that no loop in it binds, with its depth. Checks the calls on the way."""
    if tree.kind == "call":
        if tree.name not in _FUNCTIONS:
            raise InputError(tree.about(f"unknown function {tree.name}; {hint(tree.name, _FUNCTIONS)}"))
        least, most = _FUNCTIONS[tree.name]
        if tree.name in LOOPS:
            if len(tree.args) != least or tree.args[1].kind != "name":
                raise InputError(tree.about(f"write {tree.name}(term, l, from, to), with a name for l"))
            yield from mentions(tree.args[0], bound | {tree.args[1].name}, depth + 1)
        elif not least <= len(tree.args) <= most:
            raise InputError(tree.about(f"{tree.name} takes {least} arguments"))
    elif tree.name and tree.name not in bound:
        yield tree, depth
    for arg in tree.args[2:] if tree.kind == "call" and tree.name in LOOPS else tree.args:
        yield from mentions(arg, bound, depth + (tree.kind in ("call", "index")))


def _digits(document: Document, name: str, entry: object) -> Digits:
    if not isinstance(entry, dict) or set(entry) != {"of", "base"}:
        raise InputError(f'digits.{name} must have the form {{ of = "i", base = 2 }}')
    return Digits(*(document.tree(f"digits.{name}.{key}", entry[key]) for key in ("of", "base")))
