"""Sets of EGBFs with symbolic coefficients, as exponents that are linear in those coefficients."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, TypeAlias

import numpy as np

from ...algebra.egbf import EGBF
from ...codeset import CodeSet
from ...errors import InputError, Undecided, check_entries, integer
from .linear_forms import NOT_LINEAR, LinearSet, zero_weights

if TYPE_CHECKING:
    import sympy

Functions: TypeAlias = Sequence[Sequence[EGBF | tuple[EGBF, ...]]]


class FunctionSet:
    """M lists of N sequences, each an EGBF or a tuple of EGBFs to be added, cut to one length."""

    def __init__(self, sets: Functions, length: object = None) -> None:
        self.sets = _as_sums(sets)
        every = _summands(self.sets)
        if len({f.q for f in every}) > 1:
            raise InputError("the EGBFs must have one q")
        lengths = {f.base ** len(f.variables) for f in every}
        if length is None and len(lengths) > 1:
            raise InputError("the EGBFs have different lengths: give L")
        self.q, self.L = every[0].q, integer("L", min(lengths) if length is None else length, 1)
        self.M, self.N = len(sets), len(sets[0])
        check_entries(self.M * self.N * self.L)
        self.symbols = _by_name(every)

    def codes(self, values: dict[str, int]) -> CodeSet:
        """The set at these coefficients, the others being 0."""
        numbers = {symbol: values.get(name, 0) for name, symbol in self.symbols.items()}

        def sequence(f: EGBF) -> np.ndarray:
            return f.subs({symbol: numbers[symbol] for symbol in f.coefficients}).sequence(self.L)

        return CodeSet([[sum(map(sequence, parts)) for parts in row] for row in self.sets], self.q)

    def linear(self) -> LinearSet:
        names = list(self.symbols)
        weights = zero_weights((self.M, self.N, self.L), len(names), self.q)
        for p, s in np.ndindex(self.M, self.N):
            for f in self.sets[p][s]:
                expr, free = f.expr, set(f.coefficients)
                for symbol in free:
                    if (derivative := expr.diff(symbol)).has(*free):
                        raise Undecided(f"in {f}: {NOT_LINEAR}")
                    slope = EGBF(derivative, f.variables, q=f.q, base=f.base)
                    column = weights[p, s, :, names.index(str(symbol))]
                    column[:] = (column + slope.sequence(self.L)) % self.q
        for axis in (0, 1):
            if (weights == (first := weights.take([0], axis))).all():
                weights = first
        return LinearSet(self.q, self.codes({}).exponents, weights, names)


def _as_sums(sets: Functions) -> list[list[tuple[EGBF, ...]]]:
    """Each sequence as a tuple; nothing at all unless there are M lists of N."""
    shaped = len(sets) and all(isinstance(row, list | tuple) and 0 < len(row) == len(sets[0]) for row in sets)
    return [[f if isinstance(f, tuple) else (f,) for f in row] for row in sets] if shaped else []


def _summands(sets: list[list[tuple[EGBF, ...]]]) -> list[EGBF]:
    entries = [parts for row in sets for parts in row]
    every = [f for parts in entries for f in parts]
    if not (entries and all(entries) and all(isinstance(f, EGBF) for f in every)):
        raise InputError("expected M lists of N EGBFs, as in [[f, g]] for one pair")
    return every


def _by_name(functions: list[EGBF]) -> dict[str, sympy.Symbol]:
    symbols = {symbol for f in functions for symbol in f.coefficients}
    named = {str(symbol): symbol for symbol in sorted(symbols, key=str)}
    if len(named) < len(symbols):
        raise InputError("two different coefficients have one name")
    return named
