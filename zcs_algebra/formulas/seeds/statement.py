"""What is to be proved of a construction on seeds, as one value."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from functools import cached_property

from ...errors import InputError
from ..formula import Formula, operation_of
from ..integers import Listing
from ..parameters import Plain, Value
from ..quantifiers import EVERYTHING, ForAll, Range, words_of
from ..statement import Statement
from ..syntax import Node, Source, parse
from .numbers import parameters_of
from .operation import Operation

_ONE = parse(Source("seeds", "1"))


class SeedStatement(Statement):
    """The claim at `values`, for all seeds whose lengths and zones, the `ranges`, meet the hypotheses.

    It has an `operation` in place of a `program`.
    """

    @property
    def operation(self) -> Operation:
        if (operation := operation_of(self.formula)) is None:
            raise TypeError(f"{self.formula} has no seeds")
        return operation

    @cached_property
    def given(self) -> dict[str, Value]:
        return parameters_of(self.operation, self.values)

    @cached_property
    def premises(self) -> tuple[Node, ...]:
        """The conditions, and that the zone of each seed fits its length. One may give a later one its value."""
        seeds = self.operation.seeds
        # A name that is a whole length or zone is positive, which a condition that divides by it relies on.
        names = {
            seed.sizes[key].name: seed.sizes[key] for seed in seeds for key in "LZ" if self._is_unknown(seed.sizes[key])
        }
        premises = [*(_comparison(name, ">=", _ONE) for name in names.values()), *self.operation.require]
        for seed in seeds:
            L, Z = seed.sizes["L"], seed.sizes["Z"]
            if not self._is_unknown(Z):
                premises.append(_comparison(Z, ">=", _ONE))
            if seed.kind.inclusive or not (self._is_unknown(Z) and self._is_unknown(L) and Z.name == L.name):
                premises.append(_comparison(Z, "<" if seed.kind.inclusive else "<=", L))
        return tuple(premises)

    @cached_property
    def hypotheses(self) -> tuple[Node, ...]:
        """All that a proof may assume of the ranges. The other premises are true or false of the fixed values alone."""
        return tuple(tree for tree in self.premises if self.varies(tree))

    @cached_property
    def conditions(self) -> tuple[Node, ...]:
        return tuple(tree for tree in self.operation.require if self.varies(tree))

    def needs(self, tree: Node) -> set[str]:
        return self.operation.needs(tree, self.values)

    @cached_property
    def fixed(self) -> dict[str, Plain | str]:
        return held_on_seeds(self.operation, self.given)

    def _is_unknown(self, tree: Node) -> bool:
        return tree.kind == "name" and tree.name in self.for_all


def statement_on_seeds(
    formula: Formula, operation: Operation, values: Mapping[str, object], for_all: ForAll
) -> SeedStatement:
    check_ranges(operation, for_all, values)
    values = parameters_of(operation, values)
    return SeedStatement(formula, values, tuple(Range(name, None) for name in operation.unknowns if name not in values))


def check_ranges(operation: Operation, for_all: ForAll, given: Collection[str]) -> None:
    """A proof covers all lengths and zones anyway, so "all" is accepted where nothing else is left to range over."""
    if not for_all:
        return
    left = [name for name in operation.parameters if name not in given]
    if left:
        raise InputError(
            "--for-all: a proof on seeds covers all their lengths and zones, but M, N and other parameters are still "
            f"fixed one at a time, here {', '.join(left)}; leave out --for-all, or let `sweep` vary them"
        )
    if any(word != EVERYTHING for word in words_of(for_all)):
        raise InputError("--for-all: a proof on seeds covers all their lengths and zones; write all, or leave it out")


def held_on_seeds(
    operation: Operation, values: Mapping[str, Value], varying: Collection[str] = ()
) -> dict[str, Plain | str]:
    """Each parameter that does not vary, and each name under [let] that a size or a condition uses.

    A default that is an expression stays one.
    """
    used = {name for tree in (*operation.require, *operation.size_expressions()) for name in operation.uses(tree)}
    shown = {*operation.parameters, *used}
    held: dict[str, Plain | str] = {
        name: tree.whole_text for name, tree in operation.definitions.items() if name in shown
    }
    for name, value in {**operation.literals, **values}.items():
        held[name] = value.plain() if isinstance(value, Listing) else value
    return {name: value for name, value in held.items() if name not in varying}


def _comparison(left: Node, op: str, right: Node) -> Node:
    """The sides stay the file's own trees, so that a message about one names its place."""
    sides = (f"({side.whole_text})" if side.kind == "compare" else side.whole_text for side in (left, right))
    text = f" {op} ".join(sides)
    return Node("compare", Source("seeds", text), 0, len(text), (left, right), operators=(op,))
