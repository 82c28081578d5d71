"""A concrete set as an instance of the symbols in the proof of Theorem 1."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from zcs_algebra.codeset import CodeSet
from zcs_algebra.errors import Undecided
from zcs_algebra.kernel import abs2, for_all
from zcs_algebra.tactics.evaluator import Evaluator
from zcs_algebra.tactics.exact import Number, sign, unit
from zcs_algebra.theorems import definitions

from . import lemmas, theorem1

# About a minute of exact arithmetic.
MAX_PRODUCTS = 3_000_000
ZERO = -1


def padded_matrix(codes: CodeSet, Z: int) -> NDArray[np.int64]:
    """The exponents of the matrix (12), with ZERO for 0, made by shifting and not by the proof's formula."""
    padded = np.pad(np.ma.filled(codes.exponents, ZERO), ((0, 0), (0, 0), (0, Z - 1)), constant_values=ZERO)
    return np.stack([np.roll(row.ravel(), u) for row in padded for u in range(Z)], axis=1)


def instance(codes: CodeSet, Z: int) -> dict[Any, Any]:
    """Values for every symbol. Lemma 2 gets the first two columns, and Δ is δ_max²."""
    M, N, L = codes.M, codes.N, codes.L
    rows, columns = N * (L + Z - 1), M * Z
    products = rows * columns * (rows + columns) * (1 if codes.q <= 2 else 3)
    if products > MAX_PRODUCTS:
        raise Undecided(
            f"the padded matrix is {rows} x {columns}, too large to evaluate every step on; "
            "`zcs verify` decides the set itself"
        )
    matrix = padded_matrix(codes, Z)
    roots: list[Number] = [*(unit(codes.q, e) for e in range(codes.q)), 0]

    def as_symbol(table: NDArray[np.int64]) -> Any:
        """The entries that a table of exponents stands for, as a function that is 0 outside the table."""

        def entry(*place: int) -> Number:
            inside = all(0 <= index < size for index, size in zip(place, table.shape, strict=True))
            return roots[table[place]] if inside else 0

        return entry

    s = as_symbol(matrix)
    values: dict[Any, Any] = {
        **{definitions.M: M, definitions.N: N, definitions.L: L, definitions.Z: Z},
        **{lemmas.ROWS: rows, lemmas.COLUMNS: columns, lemmas.alpha: Z - 1, lemmas.E: N * L},
        definitions.c: as_symbol(np.ma.filled(codes.exponents, ZERO)),
        theorem1.padded: as_symbol(matrix[:, ::Z].T),
        lemmas.s: s,
        lemmas.x: lambda l: s(l, 0),
        lemmas.y: lambda l: s(l, 1),
    }
    v, t = lemmas.v, lemmas.t
    column_pairs = for_all(v, 0, columns, for_all(t, 0, v, abs2(lemmas.columns_product(v, t)) >= 0))
    delta_max_squared: Number = 0
    for comparison in Evaluator(values).comparisons(column_pairs):
        if sign(comparison.sides[1] + delta_max_squared * -1) > 0:
            delta_max_squared = comparison.sides[1]
    return {**values, lemmas.delta: delta_max_squared}
