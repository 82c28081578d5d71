"""What a claim ranges over, and what it holds fixed."""

from __future__ import annotations

import re
from collections.abc import Collection, Mapping, Sequence
from contextlib import suppress
from typing import Any, NamedTuple

from ..constructions.catalogue import fits_defaults
from ..errors import InputError, brief, hint
from ..formulas.formula import Formula, assignments, list_depth, overrides, program_of
from ..formulas.integers import Listing
from ..formulas.interpreter import Interpreter
from ..formulas.seeds.operation import Operation
from ..formulas.syntax import Node

ForAll = str | Sequence[str] | None


class Range(NamedTuple):
    name: str
    least: int | None
    """None for every value that the conditions allow."""

    def __str__(self) -> str:
        return self.name if self.least is None else f"{self.name} >= {self.least}"


def ranges_of(formula: Formula, for_all: ForAll, given: Collection[str] = ()) -> list[Range]:
    """The ranges in one text or several, such as "m>=1,q,pi", in the order given."""
    texts = [] if for_all is None else for_all if isinstance(for_all, list | tuple) else [for_all]
    ranges: dict[str, Range] = {}
    for word in (part for text in texts for part in (text.split(",") if isinstance(text, str) else [text])):
        found = _range(formula, word)
        if found.name in given:
            raise InputError(f"{found.name} is given both as a value and in --for-all")
        if ranges.setdefault(found.name, found) != found:
            raise InputError(f"--for-all gives {found.name} two ranges, {ranges[found.name]} and {found}; give one")
    return list(ranges.values())


def _range(formula: Formula, text: object) -> Range:
    pattern = r"\s*(\w+)\s*(?:(>=|≥|>)\s*(-?[0-9]{1,9})\s*)?"
    if not (match := re.fullmatch(pattern, text) if isinstance(text, str) else None):
        raise InputError(
            f"--for-all takes names such as m,q,pi or a range such as 'm>=1', in quotes, not {brief(text)}"
        )
    name, parameters = match[1], ["q", *program_of(formula).parameters]
    if name in program_of(formula).free:
        raise InputError(f"--for-all: leave out {name}; a proof always covers all values of the free coefficients")
    if name not in parameters:
        raise InputError(f"--for-all: there is no parameter {brief(name)}; {hint(name, parameters)}")
    if list_depth(program_of(formula), name) and (match[2] or cover_of(formula, name) is None):
        raise InputError(f"--for-all: {name} is a list; give its name alone, and require covers({name}, ...) of it")
    return Range(name, int(match[3]) + (match[2] == ">") if match[2] else None)


def cover_of(formula: Formula, name: str) -> Node | None:
    """The n of a condition covers(name, n)."""
    calls = (tree for tree in program_of(formula).require if (tree.kind, tree.name) == ("call", "covers"))
    return next((call.args[1] for call in calls if (call.args[0].kind, call.args[0].name) == ("name", name)), None)


def divisor_of_q(condition: Node) -> Node | None:
    """The d of a condition q % d == 0."""
    if condition.kind != "compare" or condition.operators != ("==",):
        return None
    for left, zero in (condition.args, condition.args[::-1]):
        is_remainder = left.operators == ("%",) and (left.args[0].kind, left.args[0].name) == ("name", "q")
        if is_remainder and (zero.kind, zero.number) == ("number", 0):
            return left.args[1]
    return None


def held_fixed(
    formula: Formula, values: Mapping[str, Any], varying: Collection[str], names: Collection[str] = ()
) -> dict[str, Any]:
    """Each parameter that does not vary: its value, or its expression where that depends on one that does."""
    program = program_of(formula)
    interpreter = Interpreter(program, overrides(formula, values)[0])
    fitted = {"q", *program.parameters} - {*values} if fits_defaults(formula) else set()

    def held(name: str) -> Any:
        tree = program.definitions.get(name)
        if name in fitted:
            return "default"
        if tree and name not in values and not program.needs(tree, values).isdisjoint({*varying, *fitted}):
            return tree.whole_text
        value = interpreter.named(name)
        return value.plain() if isinstance(value, Listing) else value

    return {name: held(name) for name in names or ("q", *program.parameters) if name not in varying}


def held_on_seeds(operation: Operation, values: Mapping[str, Any], varying: Collection[str] = ()) -> dict[str, Any]:
    """The same for a construction on seeds. A default that is an expression stays one."""
    held: dict[str, Any] = {
        name: operation.definitions[name].whole_text for name in operation.parameters if name in operation.definitions
    }
    held |= {name: tree.whole_text for name, tree in operation.named_sizes().items()}
    held |= {**operation.literals, **values}
    return {name: v.plain() if isinstance(v, Listing) else v for name, v in held.items() if name not in varying}


def fails_throughout(formula: Formula, values: Mapping[str, Any], varying: Collection[str]) -> bool:
    """Whether the values break a condition that does not depend on the varying parameters."""
    program = program_of(formula)
    interpreter = Interpreter(program, overrides(formula, values)[0])
    for condition in program.require:
        with suppress(InputError):  # an earlier condition may be what gives this one a value
            if program.needs(condition, values).isdisjoint(varying) and not interpreter.number(condition, {}):
                return True
    return False


def fixed_text(fixed: Mapping[str, Any]) -> str:
    """An expression is shown whole, since the claim is only for that choice."""
    return " ".join(
        f"{name}={value.replace(' ', '')}" if isinstance(value, str) else assignments({name: value})
        for name, value in fixed.items()
    )
