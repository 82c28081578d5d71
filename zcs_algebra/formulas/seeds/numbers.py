"""The integer expressions of a file with seeds: sizes, conditions and indices."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from functools import partial, reduce
from typing import Any

import numpy as np

from ...errors import InputError, Undecided, Unmet, brief, hint, integer
from ..integers import EvaluationError, Listing, UnsupportedExpression, calculate, item, literal
from ..interpreter import placed
from ..syntax import Node
from .operation import Operation, Seed, mentions

MAX_STEPS = 1_000_000
# The values of p and s, and under `loop_key` those of the indices of loops.
Scope = Mapping[str, Any]


@contextmanager
def at(node: Node) -> Iterator[None]:
    try:
        yield
    except (EvaluationError, UnsupportedExpression) as error:
        raise placed(error, node) from None


def parameters_of(operation: Operation, values: Mapping[str, Any]) -> dict[str, Any]:
    """A user's name=value pairs as values of the language."""
    known, found = (*operation.parameters, *operation.unknowns), {}
    for name, value in values.items():
        if name not in known:
            raise InputError(f"there is no parameter {brief(name)}; {hint(name, known)}")
        try:
            is_list = isinstance(operation.literals.get(name), Listing)
            found[name] = literal(name, value if is_list else integer(name, value))
        except EvaluationError as error:
            raise InputError(f"{name}: {error}") from None
    return found


class Numbers:
    """Works on integers, and on arrays of them. A subclass adds another kind of value through `beyond`."""

    def __init__(self, operation: Operation, values: Mapping[str, Any]) -> None:
        self.operation, self.values, self._steps = operation, {**operation.literals, **values}, 0

    def __call__(self, node: Node, scope: Scope | None = None) -> Any:
        self.count_step(node)
        with at(node):
            value = self._value(node, scope or {})
            if isinstance(value, Listing):
                raise EvaluationError("this is a list, where an integer is needed")
            return value

    def count_step(self, node: Node) -> None:
        self._steps += 1
        if self._steps > MAX_STEPS:
            raise InputError(node.about("the expression has more than the limit of a million terms"))

    def start_again(self) -> None:
        """The limit on terms is one for each sequence."""
        self._steps = 0

    def plain(self, node: Node, scope: Scope | None = None) -> int:
        """A value that must be one integer."""
        if not isinstance(value := self(node, scope), int):
            raise Undecided(node.about("this must not depend on the lengths or zones of the seeds"))
        return value

    def size(self, owner: Operation | Seed, key: str) -> int:
        if (value := self.plain(owner.sizes[key])) < 1:
            raise InputError(owner.sizes[key].about(f"{key} must be at least 1, not {brief(value)}"))
        return value

    def loop(self, node: Node, scope: Scope) -> Iterator[Scope]:
        first, last = (self.plain(limit, scope) for limit in node.args[2:])
        if self._steps + (last - first + 1) * _least_steps(node.args[0]) > MAX_STEPS:
            raise EvaluationError("the expression has more than the limit of a million terms")
        return ({**scope, loop_key(node.args[1].name): index} for index in range(first, last + 1))

    def check_condition(self, condition: Node) -> Any:
        if isinstance(value := self(condition), int) and not value:
            names = dict.fromkeys(node.name for node in mentions(condition))
            shown = " ".join(f"{name}={self.values[name]}" for name in names if type(self.values.get(name)) is int)
            raise Unmet(f"the condition '{condition.text}' fails for {shown or 'these values'}")
        return value

    def apply(self, op: str, a: Any, b: Any) -> Any:
        return calculate(op, a, b) if isinstance(a, int) and isinstance(b, int) else self.beyond(op, a, b)

    def beyond(self, op: str, a: Any, b: Any) -> Any:
        return np.frompyfunc(partial(calculate, op), 2, 1)(a, b)

    def choose(self, node: Node, scope: Scope) -> Any:
        return self(node.args[1 if self.plain(node.args[0], scope) else 2], scope)

    def _value(self, node: Node, scope: Scope) -> Any:
        if node.kind == "number":
            return node.number
        if node.kind == "name":
            return self.named(node.name, scope)
        if node.kind == "call":
            return self._call(node, scope)
        if node.kind == "index":
            return item(self.named(node.name, scope), *(self.plain(arg, scope) for arg in node.args))
        values = [self(arg, scope) for arg in node.args]
        if node.kind == "negate":
            return self.apply("-", 0, *values)
        if node.kind == "compare":
            return reduce(partial(self.apply, "*"), map(self.apply, node.operators, values, values[1:]))
        result = values[0]
        for op, value in zip(node.operators or ("^",), values[1:], strict=True):
            result = self.apply(op, result, value)
        return result

    def named(self, name: str, scope: Scope | None = None) -> Any:
        scope = scope or {}
        for key in (loop_key(name), name):
            if key in scope:
                return scope[key]
        if name in self.values:
            return self.values[name]
        if name in self.operation.definitions:
            return self(self.operation.definitions[name], outside_loops(scope))
        what = "a sequence" if name in self.operation.sequences else "not known here"
        raise EvaluationError(f"an integer is needed, and {name} is {what}")

    def _call(self, node: Node, scope: Scope) -> Any:
        if node.name == "if":
            return self.choose(node, scope)
        if node.name == "sum":
            return reduce(partial(self.apply, "+"), (self(node.args[0], inner) for inner in self.loop(node, scope)), 0)
        if node.name not in ("min", "max", "gcd", "lcm"):
            raise EvaluationError(f"an integer is needed, and {node.name} gives none")
        values = [self(arg, scope) for arg in node.args]
        return reduce(partial(self.apply, node.name), values, values[0])


def _least_steps(node: Node) -> int:
    """So many steps at least go into a value, which lets a long loop be refused before it starts."""
    if (node.kind, node.name) == ("call", "if"):
        return 1 + _least_steps(node.args[0]) + min(map(_least_steps, node.args[1:]))
    if node.kind == "call" and node.name in ("sum", "list"):
        return sum(map(_least_steps, node.args[2:]))
    return 1 + sum(map(_least_steps, node.args))


def loop_key(name: str) -> str:
    return f"loop {name}"


def outside_loops(scope: Scope) -> Scope:
    """A name under [let] sees p and s, but not the loops around its use."""
    return {key: value for key, value in scope.items() if key in ("p", "s")}
