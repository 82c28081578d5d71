import re
from itertools import product
from math import prod

import numpy as np
import pytest

from zcs_algebra import EGBF, InputError


def least_degrees(q, base, n, L):
    """The sequence of every polynomial, with its least degree. A power from the base on adds no function."""
    found = {(0,) * L: 0}
    for powers in sorted(product(range(base), repeat=n), key=sum):
        values = [prod((i // base**l % base) ** power for l, power in enumerate(powers)) for i in range(L)]
        for old, c in product(list(found), range(q)):
            found.setdefault(tuple((a + c * b) % q for a, b in zip(old, values, strict=True)), sum(powers))
    return found


@pytest.mark.parametrize(
    ("q", "base", "n", "L"),
    [(4, 2, 2, 4), (6, 2, 2, 3), (2, 2, 3, 7), (6, 3, 1, 3), (4, 4, 1, 4), (2, 3, 2, 9), (4, 3, 2, 5), (3, 6, 1, 5)],
)
def test_every_sequence_against_every_polynomial(q, base, n, L):
    degrees = least_degrees(q, base, n, L)
    for sequence in product(range(q), repeat=L):
        if sequence in degrees:
            f = EGBF.from_sequence(sequence, q, base)
            assert (tuple(f.sequence(L)), f.degree, len(f.variables)) == (sequence, degrees[sequence], n)
            continue
        with pytest.raises(InputError, match="no polynomial") as refusal:
            EGBF.from_sequence(sequence, q, base)
        i = int(re.search(r"entry (\d+)", str(refusal.value))[1])
        assert max(k for known in degrees for k in range(L) if known[:k] == sequence[:k]) == i


@pytest.mark.parametrize("seed", range(20))
def test_a_function_comes_back_in_its_canonical_form(seed):
    rng = np.random.default_rng(seed)
    q, base = int(rng.choice([4, 6, 8, 12, 27, 65_536])), int(rng.integers(2, 7))
    a, b = EGBF.generators(2, q=q, base=base)
    f = sum(int(rng.integers(q)) * a ** int(rng.integers(7)) * b ** int(rng.integers(7)) for _ in range(5))
    assert EGBF.from_sequence(f.sequence() - q, q, base) == f


def test_the_edges():
    assert EGBF.from_sequence([7], q=4) == EGBF(3, [], q=4)
    assert str(EGBF.from_sequence([0, 10**30 + 1], q=4, base=10**30)) == "y1"


@pytest.mark.parametrize(
    ("exponents", "cause"), [([], "at least one"), ("01", "a list"), ([0, 0.5], "entry 1"), ([[0, 1]], "entry 0")]
)
def test_bad_input(exponents, cause):
    with pytest.raises(InputError, match=cause):
        EGBF.from_sequence(exponents, 4)
