"""Theorem 2 of arXiv:2412.01438: optimal (b^n, 2^k, b^n, 2^k) sets from EGBFs. `egbf.toml` states it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from .. import notebook
from ..algebra.egbf import EGBF
from ..codeset import CodeSet
from ..errors import InputError, brief, integer, naming
from ..formulas.case import case_of
from .catalogue import built, entry

MAX_VARIABLES = 256


@dataclass(frozen=True)
class Theorem2:
    """Parameters that meet every hypothesis, with the polynomials and the set that they give.

    Made by `theorem2`, which checks them.
    """

    q: int
    b: int
    n: int
    k: int
    m: int
    W: tuple[tuple[int, ...], ...]
    beta: tuple[int, ...]

    @property
    def f(self) -> EGBF:
        """The GBF of equation (20)."""
        edges = [(self.q // 2, edge) for path in self.W for edge in pairwise(path)]
        linear = [(beta, (l,) if l else ()) for l, beta in enumerate(self.beta)]
        return self._polynomial([*edges, *linear], "x", self.m, 2)

    def g(self, p: int) -> EGBF:
        """The EGBF g^p of equation (21)."""
        if integer("p", p, 0) >= self.b**self.n:
            raise InputError(f"p = {p} names no set: they are numbered 0 to {self.b**self.n - 1}")
        terms = [(self.q // self.b * (p // self.b**l % self.b), (l + 1,)) for l in range(self.n)]
        return self._polynomial(terms, "y", self.n, self.b)

    def codes(self) -> CodeSet:
        """The sets of equation (22), with sequence number λ_1 + 2λ_2 + …."""
        values = {name: value for name, value in vars(self).items() if name != "beta" or any(value)}
        return built("egbf", values)[0]

    def _repr_markdown_(self) -> str:
        L, N = self.b**self.n, 2**self.k
        digits = " + ".join(f"p_{{{l}}} y_{{{l}}}" for l in range(1, self.n + 1)) or "0"
        starts = " + ".join(rf"\lambda_{{{g}}} x_{{{path[0]}}}" for g, path in enumerate(self.W, 1)) or "0"
        lines = [
            f"f &= {self.f.latex()}",
            rf"g^p &= {self.q // self.b}\,({digits})",
            rf"c^p_\lambda &= f + g^p + {self.q // 2}\,({starts})",
        ]
        head = f"**Theorem 2** gives an optimal set with {notebook.shape(L, N, L, N)}, $q = {self.q}$, $b = {self.b}$"
        return f"{head}\n\n{notebook.aligned(lines)}"

    def _polynomial(self, terms: Sequence[tuple[int, tuple[int, ...]]], name: str, count: int, base: int) -> EGBF:
        import sympy

        variables = [sympy.Symbol(f"{name}{l}") for l in range(1, count + 1)]
        expr = sympy.Add(*(sympy.Mul(c, *(variables[l - 1] for l in indices)) for c, indices in terms))
        return EGBF(expr, variables, q=self.q, base=base)


def theorem2(
    *,
    q: int | None = None,
    b: int | None = None,
    n: int = 1,
    k: int | None = None,
    m: int | None = None,
    W: Sequence[Sequence[int]] | None = None,
    beta: Sequence[int] | None = None,
) -> Theorem2:
    """Check the hypotheses of Theorem 2 and fill in the rest. The defaults are the paper's Example 1.

    The length is `b` to the power `n`, a set has 2^`k` sequences, and f has `m` variables and values modulo `q`.
    `W` lists the ordered paths π_1 … π_k, and `beta` is β_0 … β_m. The result has `f`, `g(p)` and `codes()`.

    >>> example = theorem2()
    >>> print(example.f, example.g(5), example.codes(), sep="; ")
    3*x1*x3; 5*y1; <CodeSet M=6, N=4, L=6, q=6>
    """
    given = {
        name: value for name, value in {"q": q, "b": b, "n": n, "k": k, "m": m, "W": W}.items() if value is not None
    }
    with naming("Theorem 2"):
        values = case_of(entry("egbf"), given).parameters
    if values["m"] > MAX_VARIABLES:
        raise InputError(f"m = {values['m']} is above the limit of {MAX_VARIABLES} variables")
    values["W"] = tuple(map(tuple, values["W"]))
    return Theorem2(**values, beta=_checked_beta(values["q"], values["m"], beta))


def _checked_beta(q: int, m: int, beta: Sequence[int] | None) -> tuple[int, ...]:
    coefficients = (0,) * (m + 1) if beta is None else _integers("beta", beta)
    if len(coefficients) != m + 1:
        raise InputError(f"beta must list beta_0 to beta_{m}, {m + 1} numbers, not {len(coefficients)}")
    return tuple(value % q for value in coefficients)


def _integers(name: str, values: object) -> tuple[int, ...]:
    if not isinstance(values, list | tuple | range | np.ndarray):
        raise InputError(f"{name} must be a list of integers, not {brief(values)}")
    return tuple(integer(f"each entry of {name}", value) for value in values)
