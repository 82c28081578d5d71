"""The constructions that have a name. Each is a formula file, which serves build, prove and sweep alike."""

from __future__ import annotations

import os
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import cache
from importlib.resources import files
from math import lcm, prod
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..algebra.butson import Butson, known_butson
from ..algebra.roots import prime_factors
from ..codeset import CodeSet
from ..errors import InputError, Progress, Unmet, alphabet_size, brief, check_entries, hint, integer, naming
from ..files import PathLike, display_name, read_text
from ..formulas.arrays import write_out
from ..formulas.case import Case, case_of
from ..formulas.document import MAX_BYTES
from ..formulas.formula import Formula, operation_of
from ..formulas.integers import Listing, item, within
from .egbf_family import theorem2
from .on_seeds import built_on

Construction: TypeAlias = Formula | PathLike
TABLE_2 = ("hadamard-blocks", "inserted-ends", "fourier-blocks", "truncated", "q-ary-blocks", "egbf")
NAMES = ("golay", "ccc", "butson", *TABLE_2)
OPERATIONS = (
    *("concatenation", "interleaving", "insertion", "mate", "turyn", "turyn-quaternary"),
    *("two-lengths", "three-lengths", "union", "kronecker", "weaving", "blocks", "reshaping"),
)


def catalogue(*, on_seeds: bool = False) -> dict[str, Formula]:
    """The named constructions, or those that build on seeds. Print one to start a formula file of your own from it."""
    return {name: entry(name) for name in (OPERATIONS if on_seeds else NAMES)}


@cache
def entry(name: str) -> Formula:
    folder = files(__package__) / "files"
    path = (folder / "seeds" if name in OPERATIONS else folder) / f"{name}.toml"
    return Formula(path.read_text(encoding="utf-8"), name=name)


def formula_of(source: Construction) -> Formula:
    """A formula as it is, by its name in the catalogue, or from a file."""
    if isinstance(source, Formula):
        return source
    if not isinstance(source, str | os.PathLike):
        raise InputError(f"expected a name, a path or a Formula, not {brief(source)}")
    if isinstance(source, str) and (source in NAMES or (source in OPERATIONS and not os.path.isfile(source))):
        return entry(source)
    if isinstance(source, str) and source != "-" and "." not in source and not os.path.exists(source):
        raise InputError(f"there is no construction or file {brief(source)}; {hint(source, NAMES + OPERATIONS)}")
    return Formula(read_text(source, MAX_BYTES), name=display_name(source))


def completed_case(formula: Formula, values: Mapping[str, Any]) -> Case:
    """The case for these values, with the defaults that a catalogue entry works out beyond its file."""
    if fits_defaults(formula):
        values = {**values, **_COMPLETIONS[formula.name](values)}
    return case_of(formula, values)


def fits_defaults(formula: Formula) -> bool:
    return formula.name in _COMPLETIONS and str(formula) == str(entry(formula.name))


def build(source: Construction, /, *seeds: CodeSet | ArrayLike, **parameters: Any) -> CodeSet:
    """The set that a named construction, a formula file or a `Formula` gives. Free coefficients are 0 unless given.

    A construction on seeds takes them in order, as sets or as arrays of their entries, and checks each.

    >>> build("interleaving", [[1, 1], [1, -1]])
    <CodeSet M=1, N=2, L=4, q=2>
    >>> build("egbf", q=6, b=3, n=2, k=2)
    <CodeSet M=9, N=4, L=9, q=6>
    >>> build("golay", m=2, q=4, beta=[0, 1, 0]).exponents.tolist()
    [[[0, 1, 0, 3], [0, 3, 0, 1]]]
    """
    return built(source, parameters, seeds=seeds)[0]


def built(
    source: Construction,
    parameters: Mapping[str, Any],
    progress: Progress | None = None,
    sets: int | None = None,
    seeds: Sequence[Any] = (),
) -> tuple[CodeSet, int]:
    """The sets, or so many of the first, and the zone that the formula claims for it."""
    formula = formula_of(source)
    with naming(formula.name):
        if operation := operation_of(formula):
            return built_on(operation, formula.name, seeds, parameters, progress)
        if seeds:
            raise InputError("this construction takes no seeds; its parameters are given as name=value")
        case = completed_case(formula, parameters)
        return write_out(replace(case, M=min(case.M, sets or case.M)), progress), case.Z


def _egbf(values: Mapping[str, Any]) -> dict[str, Any]:
    names = ("q", "b", "n", "k", "m", "W")
    checked = theorem2(**{name: values[name] for name in names if name in values})
    return {name: getattr(checked, name) for name in names}


class _Matrix(Listing):
    """A Butson matrix as a list whose entries are worked out when they are asked for."""

    def __init__(self, matrix: Butson, q: int, row: int | None = None) -> None:
        check_entries(matrix.order)
        super().__init__(range(matrix.order))
        self._matrix, self._q, self._row = matrix, q, row

    def at(self, index: int) -> Any:
        place = item(Listing(self.items), index)
        if self._row is None:
            return _Matrix(self._matrix, self._q, place)
        return int(self._matrix.entries(self._row, place, self._q))

    def plain(self) -> list[Any]:
        table = self._matrix.exponents(self._q)
        return list((table if self._row is None else table[self._row]).tolist())

    def gathered(self, indices: list[Any]) -> NDArray[Any] | None:
        if self._row is not None or not within(indices, (len(self), len(self))):
            return None
        row, column = (np.asarray(index, dtype=np.int64) - 1 for index in indices)
        return self._matrix.entries(row, column, self._q)


def _butson(values: Mapping[str, Any]) -> dict[str, Any]:
    """H and U from their names, or else the matrices of order N and L with the least alphabet."""
    q = alphabet_size(values["q"]) if "q" in values else None
    result: dict[str, Any] = {}
    matrices: dict[str, Butson] = {}
    for name, size, default in (("H", "N", 2), ("U", "L", 4)):
        given = values.get(name)
        if isinstance(given, str):
            matrices[name] = Butson.named(given)
            default = matrices[name].order
        elif given is not None and q is None:
            raise InputError(f"{name} lists exponents, so q must be given")
        elif isinstance(given, list):
            default = len(given)
        result[size] = integer(size, values.get(size, default), 1)
        if given is None:
            matrices[name] = _least_alphabet(result[size], q)
    q = q or alphabet_size(lcm(*(matrix.q for matrix in matrices.values())))
    for name, matrix in matrices.items():
        if q % matrix.q:
            raise Unmet(f"{name}={matrix} needs a q that {matrix.q} divides, not q={q}")
        result[name] = _Matrix(matrix, q)
    order = matrices["H"].order if "H" in matrices else result["N"]
    return {"q": q, "Z": values.get("Z", min(order, result["L"])), **result}


def _least_alphabet(order: int, q: int | None) -> Butson:
    check_entries(order)
    rich = q or prod(prime_factors(order))
    for alphabet in range(1, rich + 1):
        if rich % alphabet == 0 and (matrix := known_butson(order, alphabet)):
            return matrix
    raise Unmet(f"Fourier, Sylvester and Paley matrices give none of order {order} with q={q}")


_COMPLETIONS: dict[str, Callable[[Mapping[str, Any]], dict[str, Any]]] = {"egbf": _egbf, "butson": _butson}
