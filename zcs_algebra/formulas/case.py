"""One case of a formula: the formula with values for its parameters."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, TypeAlias

import numpy as np

from ..errors import InputError, Undecided, Unmet, alphabet_size, brief, hint, integer
from .formula import Formula, program_of
from .integers import EvaluationError, Listing, literal
from .interpreter import Interpreter, Key
from .program import SIZES, Program
from .term_count import count_terms

# The value of a parameter, as a user gives it.
Plain: TypeAlias = int | list["Plain"]
_COEFFICIENT = re.compile(r"(\w+)((?:\[-?[0-9]{1,1300}\])*)")


@dataclass(frozen=True)
class Case:
    """A formula at parameters that meet its conditions."""

    formula: Formula
    given: Mapping[str, int | Listing]
    """q, M, N, L, Z and every parameter."""
    coefficients: Mapping[Key, int | Listing]
    """Values for free coefficients. A list stands for all that the formula uses under its name."""
    q: int
    M: int
    N: int
    L: int
    Z: int

    @property
    def program(self) -> Program:
        return program_of(self.formula)

    @property
    def has_coefficients(self) -> bool:
        return not self.program.uses(self.program.c).isdisjoint(self.program.free)

    @property
    def settings(self) -> dict[str, int | Listing]:
        """q and the parameters."""
        return {name: self.given[name] for name in ("q", *self.program.parameters)}

    @property
    def parameters(self) -> dict[str, Any]:
        """What gives this case again, as plain data."""
        return {name: value.plain() if isinstance(value, Listing) else value for name, value in self.settings.items()}


def overrides(formula: Formula, values: Mapping[str, object]) -> tuple[dict[str, Any], dict[Key, Any]]:
    """A user's name=value pairs, as parameters and as free coefficients."""
    program, parameters, coefficients = program_of(formula), {}, {}
    for name, value in values.items():
        parts = _COEFFICIENT.fullmatch(name)
        is_free = parts and parts[1] in program.free
        if not is_free:
            check_name(program, name)
        try:
            if parts and is_free:
                indices = tuple(map(int, re.findall(r"-?[0-9]+", parts[2])))
                coefficients[parts[1], *indices] = literal(name, integer(name, value) if indices else value)
            else:
                _check_kind(program, name, value)
                parameters[name] = literal(name, value)
        except EvaluationError as error:
            raise InputError(f"{name}: {error}") from None
    return parameters, coefficients


def check_name(program: Program, name: str) -> None:
    if name not in ("q", *program.parameters):
        known = dict.fromkeys(["q", *program.parameters, *program.free])
        raise InputError(f"there is no parameter {brief(name)}; {hint(name, known)}")


def case_of(formula: Formula, values: Mapping[str, object]) -> Case:
    program = program_of(formula)
    parameters, coefficients = overrides(formula, values)
    interpreter = Interpreter(program, parameters)
    try:
        _check_conditions(program, interpreter)
        given = {name: interpreter.named(name) for name in (*program.parameters, *SIZES)}
        _check_sizes(program, given)
    except Undecided as error:
        raise InputError(str(error)) from None
    return Case(formula, given, coefficients, *(given[name] for name in SIZES))


@lru_cache(maxsize=256)
def list_depth(program: Program, name: str) -> int:
    """0 for an integer, 1 for a list and 2 for a list of lists, as the default of a parameter has it."""
    if name == "q":
        return 0
    value = Interpreter(program, {}).named(name)
    return 1 + any(isinstance(entry, Listing) for entry in value.entries()) if isinstance(value, Listing) else 0


def _check_kind(program: Program, name: str, value: object) -> None:
    try:
        wants_list = list_depth(program, name) > 0
    except InputError:  # a default need not have a value where it is overridden
        return
    if wants_list != isinstance(value, list | tuple | range | np.ndarray | Listing):
        raise InputError(f"{name} must be {'a list such as [1,2]' if wants_list else 'an integer'}, not {brief(value)}")


def _check_conditions(program: Program, interpreter: Interpreter) -> None:
    for condition in program.require:
        if not interpreter.number(condition, {}):
            names = [name for name in (*program.parameters, *SIZES) if name in program.uses(condition)]
            shown = assignments({name: interpreter.named(name) for name in names})
            raise Unmet(f"the condition '{' '.join(condition.source.text.split())}' fails for {shown or 'any case'}")


def _check_sizes(program: Program, given: dict[str, Any]) -> None:
    for name in SIZES:
        integer(name, given[name].plain() if isinstance(given[name], Listing) else given[name], 1)
    alphabet_size(given["q"])
    program.kind.checked_zone(given["Z"], given["L"])
    if not count_terms(program, given):
        for place in ((0, 0, 0), tuple(given[size] - 1 for size in "MNL")):
            count_terms(program, given, place)


def assignments(values: Mapping[str, object]) -> str:
    """Values as a command line gives them, with long ones cut short."""

    def shown(value: object) -> str:
        if isinstance(value, Listing):
            value = value.plain() if len(value) <= 40 else [..., ...]
        text = str(value).replace(" ", "").replace("Ellipsis,Ellipsis", "...")
        return text if len(text) <= 80 else brief(value).replace(" ", "") if isinstance(value, list) else brief(value)

    return " ".join(f"{name}={shown(value)}" for name, value in values.items())
