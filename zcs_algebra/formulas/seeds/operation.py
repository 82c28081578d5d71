"""A formula file with seeds, read and checked as far as it can be without values."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass
from graphlib import CycleError, TopologicalSorter
from typing import Any

from ...claims import Kind, kind_named
from ...errors import InputError, brief, hint, naming
from ..document import Document, refuse_other_keys
from ..integers import Listing
from ..syntax import Node

_KEYS = ("M", "N", "L", "Z", "sets", "seeds", "as", "title", "require", "parameters", "let")
_SEED_KEYS = ("sets", "M", "N", "L", "Z", "q", "as")
_NEW_NAMES = "(a new name goes in the L or Z of a seed, or under [parameters])"
_MANY = 2**16
# The least and the most arguments of each function.
_FUNCTIONS = {
    **dict.fromkeys(("cat", "interleave", "kron", "min", "max", "gcd", "lcm"), (1, _MANY)),
    **dict.fromkeys(("rev", "conj", "zeros"), (1, 1)),
    **{"root": (2, 2), "if": (3, 3), "sum": (4, 4), "list": (4, 4)},
}


@dataclass(frozen=True, eq=False)
class Seed:
    """Any unimodular set of these sizes."""

    number: int
    names: str | list[list[str]]
    """A name for each sequence, or one name that takes the indices of the set and of the sequence."""
    sizes: dict[str, Node]
    """M, N, L and Z."""
    q: int | None
    kind: Kind

    @property
    def is_real(self) -> bool:
        return self.q in (1, 2)

    def __str__(self) -> str:
        if isinstance(self.names, str):
            return self.names
        return "(" + "; ".join(", ".join(names) for names in self.names) + ")"

    def name_of(self, p: int, s: int) -> str:
        return f"{self.names}[{p},{s}]" if isinstance(self.names, str) else self.names[p][s]

    def places(self) -> Iterator[tuple[str, tuple[int, ...]]]:
        """Each name, with its set and sequence if it stands for one."""
        if isinstance(self.names, str):
            yield self.names, ()
        else:
            yield from ((name, (p, s)) for p, names in enumerate(self.names) for s, name in enumerate(names))


class Operation:
    """`unknowns` are the new names among the lengths and zones of the seeds. A proof covers all their values."""

    def __init__(self, document: Document) -> None:
        keys = document.keys
        for key in keys.keys() & {"c", "q", "free", "digits"}:
            raise InputError(f"a file with sets and seeds has no key {key}; entries come from the seeds and root(q, e)")
        refuse_other_keys(keys, _KEYS)
        for key in ("M", "N", "L", "Z", "sets"):
            if key not in keys:
                raise InputError(f"the key {key} is missing; it must stand above [let] and [[seeds]]")
        self.title, self.kind, self.require = document.title, _kind(keys), document.conditions()
        self.sizes = {key: document.tree(key, keys[key]) for key in "MNLZ"}
        self.sets = _expressions(document, keys["sets"])
        self.parameters = tuple(document.table("parameters"))
        self.literals, self.definitions = document.parameters()
        self.definitions |= document.names()
        self.seeds = _seeds(document)
        self.sequences = {name: (seed, place) for seed in self.seeds for name, place in seed.places()}
        named = (node.name for seed in self.seeds for key in "LZ" for node in mentions(seed.sizes[key]))
        self.unknowns = tuple(name for name in dict.fromkeys(named) if name not in {*self.literals, *self.definitions})
        self._check_mentions(self._declared_names(document))
        self._check_no_cycle()

    def expression(self, p: int, s: int) -> Node:
        one_set: Node | list[Node] = self.sets[p] if isinstance(self.sets, list) else self.sets
        return one_set[s] if isinstance(one_set, list) else one_set

    def named_sizes(self) -> dict[str, Node]:
        """The names under [let] on which a size or a condition depends. A verdict must show them."""
        pending = [*self.require, *self.sizes.values(), *(tree for seed in self.seeds for tree in seed.sizes.values())]
        found: dict[str, Node] = {}
        while pending:
            for name in {node.name for node in mentions(pending.pop())} & self.definitions.keys() - found.keys():
                pending.append(found.setdefault(name, self.definitions[name]))
        return {name: tree for name, tree in self.definitions.items() if name in found and name not in self.parameters}

    def _declared_names(self, document: Document) -> dict[str, str]:
        """What each name is. None may be two things."""
        taken = dict.fromkeys(("p", "s"), "an index")
        for name in {*self.unknowns} & {*"MNLZq"}:
            raise InputError(
                f"{name} cannot stand in the size of a seed, where it might be taken for the new sets' {name}"
            )
        groups = {"a parameter": self.parameters, "in [let]": document.table("let"), "a size of a seed": self.unknowns}
        groups["a sequence of a seed"] = [name for seed in self.seeds for name, _ in seed.places()]
        for group, names in groups.items():
            for name in names:
                if not name.isidentifier():
                    raise InputError(f"{brief(name)} is not a name")
                if name in taken:
                    raise InputError(f"the name {name} is {taken[name]}, and cannot also be {group}")
                taken[name] = group
        return taken

    def _check_mentions(self, taken: dict[str, str]) -> None:
        sizes = [tree for owner in (self, *self.seeds) for tree in owner.sizes.values()]  # type: ignore[attr-defined]
        for tree in (*_trees(self.sets), *self.require, *self.definitions.values(), *sizes):
            for node in mentions(tree):
                if node.name not in taken and any(node is seed.sizes[key] for seed in self.seeds for key in "MN"):
                    raise InputError(
                        node.about(f"a proof is for one M and N: give {node.name} a default in [parameters]")
                    )
                if node.name not in taken:
                    raise InputError(node.about(f"unknown name {node.name}; {hint(node.name, taken)} {_NEW_NAMES}"))

    def _check_no_cycle(self) -> None:
        uses = {name: {node.name for node in mentions(tree)} for name, tree in self.definitions.items()}
        try:
            TopologicalSorter(uses).prepare()
        except CycleError as cycle:
            raise InputError(self.definitions[cycle.args[1][0]].about("this is defined in terms of itself")) from None


def mentions(tree: Node) -> Iterator[Node]:
    """Each name in a tree that no loop in it binds. Checks the calls on the way."""
    if tree.kind != "call":
        yield from [tree] * bool(tree.name)
    elif tree.name not in _FUNCTIONS:
        raise InputError(tree.about(f"unknown function {tree.name}; {hint(tree.name, _FUNCTIONS)}"))
    elif tree.name in ("sum", "list"):
        if len(tree.args) != 4 or tree.args[1].kind != "name":
            raise InputError(tree.about(f"write {tree.name}(term, l, from, to), with a name for l"))
        yield from (node for node in mentions(tree.args[0]) if node.name != tree.args[1].name)
        yield from (node for limit in tree.args[2:] for node in mentions(limit))
        return
    elif not _FUNCTIONS[tree.name][0] <= len(tree.args) <= _FUNCTIONS[tree.name][1]:
        raise InputError(tree.about(f"{tree.name} takes {_FUNCTIONS[tree.name][0]} arguments"))
    yield from (node for arg in tree.args for node in mentions(arg))


def _kind(keys: dict[str, Any]) -> Kind:
    kind = kind_named(keys.get("as", "type1"))
    if kind.wrap:
        raise InputError(f"constructions on seeds are about aperiodic sums, not {kind.name} ones")
    return kind


def _expressions(document: Document, value: object, depth: int = 0) -> Any:
    """One expression for all sets, or a list with an item for each: one for all its sequences, or a list of them."""
    if isinstance(value, list) and value and depth < 2:
        return [_expressions(document, item, depth + 1) for item in value]
    if not isinstance(value, str):
        raise InputError('sets must list the sequences of each set, as in sets = [["cat(a, b)", "cat(a, -b)"]]')
    return document.tree("sets", value)


def _trees(sets: Any) -> list[Node]:
    return [tree for item in sets for tree in _trees(item)] if isinstance(sets, list) else [sets]


def _seeds(document: Document) -> list[Seed]:
    tables = document.keys.get("seeds")
    if not (isinstance(tables, list) and tables and all(isinstance(table, dict) for table in tables)):
        raise InputError("a file with sets needs a table for each seed: write [[seeds]] on a line of its own")
    starts = [match.end() for match in re.finditer(r"(?m)^\s*\[\[\s*seeds\s*]]", document.text)]
    seeds = []
    for number, table in enumerate(tables, 1):
        with naming(f"seed {number}"):
            seeds.append(_seed(document, number, table, starts[number - 1] if starts[number - 1 :] else 0))
    return seeds


def _seed(document: Document, number: int, table: dict[str, Any], start: int) -> Seed:
    for key in table.keys() & {*_KEYS} - {*_SEED_KEYS}:
        raise InputError(f"the key {key} must stand above [[seeds]]")
    refuse_other_keys(table, _SEED_KEYS)
    names, q = table.get("sets"), table.get("q")
    if not isinstance(names, str):
        if not _is_table_of_names(names):
            raise InputError('sets must name the sequences of each set, as in sets = [["a", "b"]], with equal numbers')
        shape = {"M": len(table["sets"]), "N": len(table["sets"][0])}
        if any(table.get(key, size) != size for key, size in shape.items()):
            raise InputError(f"sets has M = {shape['M']} and N = {shape['N']}; leave out those keys")
        table = table | shape
    for key in "MNLZ":
        if key not in table:
            raise InputError(f"the key {key} is missing")
    if q is not None and (type(q) is not int or q < 1):
        raise InputError(f"q must be a positive integer, not {brief(q)}")
    sizes = {key: document.tree(f"seeds.{key}", table[key], start) for key in "MNLZ"}
    return Seed(number, table["sets"], sizes, q, _kind(table))


def _is_table_of_names(names: Any) -> bool:
    if not (isinstance(names, list) and names and all(isinstance(row, list) and row for row in names)):
        return False
    return all(len(row) == len(names[0]) and all(isinstance(name, str) for name in row) for row in names)


def held_on_seeds(operation: Operation, values: Mapping[str, Any], varying: Collection[str] = ()) -> dict[str, Any]:
    """Each parameter that does not vary. A default that is an expression stays one."""
    held: dict[str, Any] = {
        name: operation.definitions[name].whole_text for name in operation.parameters if name in operation.definitions
    }
    held |= {name: tree.whole_text for name, tree in operation.named_sizes().items()}
    held |= {**operation.literals, **values}
    return {name: v.plain() if isinstance(v, Listing) else v for name, v in held.items() if name not in varying}
