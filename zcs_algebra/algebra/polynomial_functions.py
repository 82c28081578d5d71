"""Integer polynomials as functions into Z_q: a canonical form, a table of values, and the way back from one."""

from collections import defaultdict
from collections.abc import Sequence
from functools import lru_cache
from math import gcd

import numpy as np
from numpy.typing import NDArray

from ..errors import InputError

Terms = dict[tuple[int, ...], int]


@lru_cache(maxsize=1024)
def _power_as_falling(power: int, base: int, q: int) -> tuple[int, ...]:
    """y^power in the falling factorials (y)_k, k < base: Stirling numbers of the second kind."""
    row = [1]
    for _ in range(power):
        row = [(k * here + below) % q for k, (here, below) in enumerate(zip([*row, 0], [0, *row], strict=True))]
        del row[base:]
    return tuple(row)


@lru_cache(maxsize=1024)
def _falling_as_powers(k: int, q: int) -> tuple[int, ...]:
    """The coefficients of y(y − 1)…(y − k + 1)."""
    row = [1]
    for root in range(k):
        row = [(below - root * here) % q for here, below in zip([*row, 0], [0, *row], strict=True)]
    return tuple(row)


def _change_basis(terms: Terms, bases: Sequence[int], q: int, *, to_falling: bool) -> Terms:
    for axis, base in enumerate(bases):
        changed: Terms = defaultdict(int)
        for powers, coefficient in terms.items():
            power = powers[axis]
            if power < 2:
                changed[powers] += coefficient
                continue
            row = _power_as_falling(power, base, q) if to_falling else _falling_as_powers(power, q)
            for k, weight in enumerate(row):
                changed[(*powers[:axis], k, *powers[axis + 1 :])] += coefficient * weight
        terms = {powers: value % q for powers, value in changed.items() if value % q}
    return terms


def canonical(terms: Terms, bases: Sequence[int], q: int) -> Terms:
    """The one form shared by all polynomials with these values where 0 ≤ variable l < bases[l].

    In falling factorials, Σ a_k (y)_k has the finite differences k!·a_k at 0. They determine the function
    and it determines them, so a_k matters exactly modulo q / gcd(q, k!). No equal polynomial has less degree.
    """
    reduced = {}
    for powers, coefficient in _change_basis(terms, bases, q, to_falling=True).items():
        factorials = 1
        for power in powers:
            for factor in range(2, power + 1):
                factorials = factorials * factor % q
        if rest := coefficient % (q // gcd(q, factorials)):
            reduced[powers] = rest
    return _change_basis(reduced, bases, q, to_falling=False)


def interpolate(values: NDArray[np.int64], digits: int, base: int, q: int) -> Terms:
    """The canonical polynomial of least degree that has these values at its first points.

    The finite difference k!·a_k at 0 needs only the points whose digits are at most those of k, and these come no
    later than k. So the values decide a_k for each k below their number, and the other a_k may be 0.
    """
    length = len(values)
    differences, factorials = values % q, np.ones(length, dtype=np.int64)
    for stride in (base**axis for axis in range(digits)):
        digit = np.arange(length) // stride % min(base, length)
        for order in range(1, int(digit.max()) + 1):
            later = np.flatnonzero(digit >= order)
            differences[later] = (differences[later] - differences[later - stride]) % q
            factorials[later] = factorials[later] * order % q
    steps = np.gcd(factorials, q)
    if (wrong := np.flatnonzero(differences % steps)).size:
        i, step = int(wrong[0]), int(steps[wrong[0]])
        raise InputError(
            f"no polynomial over Z_{q} in digits of base {base} gives this sequence: the entries before it make "
            f"entry {i} equal to {(values[i] - differences[i]) % step} modulo {step}, but it is {values[i]}"
        )
    falling: Terms = {}
    for k in np.flatnonzero(differences).tolist():
        step = int(steps[k])
        inverse = pow(int(factorials[k]) // step, -1, q // step)
        powers = tuple(k // base**axis % base for axis in range(digits))
        falling[powers] = int(differences[k]) // step * inverse % (q // step)
    return _change_basis(falling, [base] * digits, q, to_falling=False)


def digit_count(length: int, base: int) -> int:
    """The fewest digits that number so many points."""
    digits = 0
    while base**digits < length:
        digits += 1
    return digits


def tabulate(terms: Terms, base: int, q: int, length: int) -> NDArray[np.int64]:
    """The values at the first `length` points, the first variable being the least significant digit."""
    digits = digit_count(length, base)
    terms = {powers[:digits]: value for powers, value in terms.items() if not any(powers[digits:])}
    return _tabulate(terms, digits, base, q, length)


def _tabulate(terms: Terms, digits: int, base: int, q: int, length: int) -> NDArray[np.int64]:
    """Split on the top digit, so that the lower ones are evaluated once for all of its values."""
    if not any(any(powers) for powers in terms):
        return np.full(length, sum(terms.values()) % q, dtype=np.int64)
    by_top_power: dict[int, Terms] = defaultdict(dict)
    for powers, coefficient in terms.items():
        by_top_power[powers[-1]][powers[:-1]] = coefficient
    width = base ** (digits - 1)
    height = -(-length // width)
    table = np.zeros((height, width), dtype=np.int64)
    for power, lower in by_top_power.items():
        weights = np.array([pow(digit, power, q) for digit in range(height)], dtype=np.int64)
        table += weights[:, None] * _tabulate(lower, digits - 1, base, q, width)
    table %= q
    return table.ravel()[:length]
