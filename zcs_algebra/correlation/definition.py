"""Equations (1) and (2) of arXiv:2412.01438 in plain integers: the reference for every faster path."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import product

from ..algebra.cyclotomic import Cyclotomic
from ..claims import KINDS, Pair, checked_pair, checked_shape, checked_weights
from ..codeset import CodeSet, table_of
from ..errors import InputError, brief, hint, integer

_SUMS = {sums.name: sums for kind in KINDS.values() for sums in kind.sums}


def aperiodic_correlation(c: Sequence[int | None], d: Sequence[int | None], u: int, *, q: int) -> Cyclotomic:
    """ρ(c, d; u) = Σ ξ^c[i+u]·conj(ξ^d[i]) as a `Cyclotomic`.

    `c` and `d` are sequences of exponents of the root ξ of order `q`, and the shift `u` has either sign.

    >>> print(aperiodic_correlation([0, 1, 0], [0, 0, 0], 1, q=4))
    1 + xi
    """
    pair = CodeSet([[c], [d]], q)
    return correlation_sum(pair, 0, 1, u)


def correlation_sum(
    codes: CodeSet,
    p: int,
    t: int,
    u: int | Pair,
    *,
    sum: str = "aperiodic",
    weights: Sequence[int] | None = None,
    shape: Pair | None = None,
) -> Cyclotomic:
    """ρ(C^p, C^t; u) as a `Cyclotomic`: the correlations of sets `p` and `t` of `codes` at the shift `u`, summed.

    `sum` may also be "periodic", "negaperiodic", or "cross", which pairs each sequence of set p with the next one of
    set t. With a `shape` the sequences are arrays, and u is a pair. `weights` are those of the N sequences.

    >>> print(correlation_sum(CodeSet([[0, 0], [0, 1]], q=2), 0, 0, 1))
    0
    """
    table, q, N = table_of(codes), codes.q, codes.N
    for name, index in (("p", p), ("t", t)):
        if integer(name, index, 0) >= codes.M:
            raise InputError(f"{name} = {index} names no set: they are numbered 0 to {codes.M - 1}")
    if sum not in _SUMS:
        raise InputError(f"there is no sum {brief(sum)}; {hint(str(sum), _SUMS)}")
    sizes = (1, codes.L) if shape is None else checked_shape(shape, codes.L)
    shift = (0, integer("the shift u", u)) if shape is None else checked_pair("the shift", u, None)
    terms, counts = list(_terms(sizes, shift, _SUMS[sum].wrap)), [0] * q
    for s, weight in enumerate(checked_weights(weights, N) or [1] * N):
        c, d = table[p, s].tolist(), table[t, (s + _SUMS[sum].turn) % N].tolist()
        for j, i, sign in terms:
            if c[j] != q and d[i] != q:
                counts[(c[j] - d[i]) % q] += sign * weight
    return Cyclotomic(counts, q)


def _terms(sizes: Pair, shift: Pair, wrap: int) -> Iterator[tuple[int, int, int]]:
    """The position i + u, the position i, and the factor of their term."""
    for row, column in product(*map(range, sizes)):
        (down, other_row), (around, other) = divmod(row + shift[0], sizes[0]), divmod(column + shift[1], sizes[1])
        if sign := wrap ** (abs(down) + abs(around)):
            yield other_row * sizes[1] + other, row * sizes[1] + column, sign


def first_nonzero_by_definition(codes: CodeSet, shifts: Iterable[int]) -> tuple[int, int, int] | None:
    """The first (u, p, t), peaks aside, whose sum is not 0."""
    for u in shifts:
        for p in range(codes.M):
            for t in range(codes.M):
                if (u != 0 or p != t) and correlation_sum(codes, p, t, u):
                    return u, p, t
    return None
