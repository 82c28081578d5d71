from fractions import Fraction
from random import Random

import numpy as np
import pytest
import sympy
from known_sets import TABLE_1, changed, fourier_set, near_miss, random_set

from zcs_algebra import CodeSet, InputError, correlation_sum, verify
from zcs_algebra.correlation import randomized


@pytest.mark.parametrize("few", [0, 8])
@pytest.mark.parametrize("seed", range(60))
def test_it_agrees_with_the_exact_check(seed, few, monkeypatch):
    monkeypatch.setattr(randomized, "FEW_COORDINATES", few)
    rng = np.random.default_rng(seed)
    codes = random_set(rng)
    zone = rng.choice([None, int(rng.integers(1, codes.L + 1))])
    quick, exact = verify(codes, zone, quick=True, seed=seed), verify(codes, zone)
    assert (quick.holds, quick.Z, quick.method, quick.error_bound) == (exact.holds, exact.Z, "randomized", 2**-64)
    if found := quick.witness:
        assert 0 != found.value == correlation_sum(codes, found.p, found.t, found.u)


@pytest.mark.parametrize("L", [256, 300])
def test_one_changed_entry_among_many_sets(L):
    codes = fourier_set(4, L, np.random.default_rng(0))
    assert verify(codes, 4, quick=True)
    assert L - 1 in vars(verify(changed(codes, L - 1, 3, L - 1), 4, quick=True).witness).values()


def test_a_tiny_sum_is_not_missed():
    assert verify(near_miss(360, 9), 2, quick=True).witness.u == 1


@pytest.mark.parametrize(("plane", "modulus"), [(np.float32([-1, 1]), 0), (np.float64([0, 2**31 - 2]), 2**31 - 1)])
def test_the_largest_sums_are_exact(plane, modulus):
    weights = np.full((1, 1001), 2**16 - 1)
    total = 1001 * (2**16 - 1) * int(plane[1])
    found = randomized._weighted(np.ones((1001, 1, 3), np.uint8), plane, weights, lambda f, x: list(map(f, x)), modulus)
    assert found.tolist() == [[total % modulus if modulus else total] * 3]


@pytest.mark.parametrize("q", [1, 2, 6, 360, 65_521, 65_536])
def test_the_primes_and_roots_are_what_the_bound_assumes(q):
    primes = randomized.primes_for(q)
    assert all(sympy.isprime(P) and (P - 1) % q == 0 and 2**30 < P < 2**31 for P in primes[:: len(primes) // 200])
    one = randomized.Round.drawn(Random(q), q, 1)
    assert sympy.n_order(one.root, one.prime) == q
    assert randomized.round_error(q, 2**24, 2**24) < Fraction(1, 32)


def test_randomness_is_fresh_unless_seeded(monkeypatch):
    drawn, draw = [], randomized.Round.drawn
    monkeypatch.setattr(randomized.Round, "drawn", lambda *args: drawn.append(draw(*args)) or drawn[-1])

    def choices(seed):
        drawn.clear()
        verify(TABLE_1, 4, quick=True, seed=seed)
        assert randomized.round_error(6, 24, 4) ** len(drawn) <= Fraction(1, 2**64)
        return [(one.prime, one.ratio) for one in drawn]

    assert choices(1) == choices(1)
    assert choices(None) != choices(None)
    with pytest.raises(InputError, match="quick=True"):
        verify(CodeSet([[0]], 2), seed=1)
