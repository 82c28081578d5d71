import cmath

import numpy as np
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

from zcs_algebra import Cyclotomic, InputError
from zcs_algebra.algebra.roots import nonzero_sums, prime_factors, reduce_counts

X = sympy.Symbol("x")
ORDERS = st.sampled_from([1, 2, 3, 4, 5, 6, 7, 8, 9, 12, 15, 30])
NUMBERS = st.builds(Cyclotomic, st.lists(st.integers(-5, 5), max_size=35), ORDERS)


@pytest.mark.parametrize("q", [*range(1, 37), 105, 210, 360])
def test_reduction_is_the_remainder_by_the_cyclotomic_polynomial(q):
    counts = [count * 10**20 + 1 for count in np.random.default_rng(q).integers(-9, 9, size=q).tolist()]
    remainder = sympy.Poly(counts[::-1], X).rem(sympy.Poly(sympy.cyclotomic_poly(q, X), X))
    assert sympy.Poly(reduce_counts(counts, q)[::-1], X) == remainder


@pytest.mark.parametrize("q", [1, 2, 6, 7, 30, 360, 4096, 2310])
@pytest.mark.parametrize("polygons", [1, 40])
def test_batched_zero_test_agrees_with_reduction(q, polygons):
    rng = np.random.default_rng(q)
    sums = [[]]
    for spoiled in [0, 1, 0, 2, 1, 0]:
        terms = rng.integers(q, size=spoiled).tolist()
        for prime in rng.choice(prime_factors(q) or [1], size=polygons):
            terms += ((rng.integers(q) + np.arange(prime) * (q // prime)) % q).tolist()
        sums.append(terms)
    groups = np.repeat(np.arange(len(sums)), [len(terms) for terms in sums])
    expected = [bool(Cyclotomic(np.bincount(np.array(terms, dtype=int)), q)) for terms in sums]
    assert nonzero_sums(groups, np.array([e for terms in sums for e in terms]), 7, q).tolist() == expected
    assert set(expected) == {True, False}


@given(NUMBERS, NUMBERS)
def test_arithmetic_agrees_with_complex_numbers(a, b):
    def plain(z):
        return sum(c * cmath.exp(2j * cmath.pi * e / z.q) for e, c in enumerate(z.coefficients))

    assert plain(a + b) == pytest.approx(plain(a) + plain(b), abs=1e-7)
    assert plain(3 - a * b) == pytest.approx(3 - plain(a) * plain(b), abs=1e-7)
    assert plain(a.conjugate()) == pytest.approx(plain(a).conjugate(), abs=1e-7)
    assert complex(a) == pytest.approx(plain(a), abs=1e-7)
    assert complex(a.to_sympy().evalf()) == pytest.approx(plain(a), abs=1e-7)
    assert a**3 == a * a * a


@given(NUMBERS, ORDERS)
def test_equality_and_hash_do_not_depend_on_q(a, q):
    lifted = a * Cyclotomic([1], q)
    assert lifted == a
    assert hash(lifted) == hash(a)
    assert lifted != a + Cyclotomic.root(q)


def test_sympify_takes_a_number():
    assert sympy.sympify(2 + Cyclotomic.root(4), strict=True) == 2 + sympy.I
    assert sympy.Symbol("a") * Cyclotomic.root(4) == sympy.I * sympy.Symbol("a")


def test_integers_are_equal_to_their_images():
    assert sum(Cyclotomic.root(7, e) for e in range(7)) == 0
    assert {Cyclotomic([5], 12): "five"}[5] == "five"
    assert Cyclotomic([5], 12) != "5"


def test_large_alphabets():
    for q in (65_536, 60_060):
        assert Cyclotomic.root(q, -1) * Cyclotomic.root(q) == 1
        assert Cyclotomic.root(q, q // 2) == -1


def test_a_tiny_number_converts_with_full_relative_accuracy():
    tiny = (1 - Cyclotomic.root(360)) ** 40
    assert complex(tiny) == pytest.approx((1 - cmath.exp(2j * cmath.pi / 360)) ** 40, rel=1e-10, abs=0)
    assert complex(Cyclotomic.root(12, 3)) == 1j


@pytest.mark.parametrize(
    ("number", "text", "latex"),
    [
        (Cyclotomic([], 6), "0", "0"),
        (Cyclotomic([-3], 2), "-3", "-3"),
        (Cyclotomic([0, 4], 6), "4*xi", r"4\xi_{6}"),
        (Cyclotomic([-1, 0, -2, 1], 8), "-1 - 2*xi^2 + xi^3", r"-1 - 2\xi_{8}^{2} + \xi_{8}^{3}"),
        (Cyclotomic.root(7, 6), "xi^6", r"\xi_{7}^{6}"),
        (-2 * Cyclotomic.root(7, 6), "-2*xi^6", r"-2\xi_{7}^{6}"),
    ],
)
def test_text_and_latex(number, text, latex):
    assert (str(number), number.latex()) == (text, latex)


@pytest.mark.parametrize(("coefficients", "q"), [([0.5], 4), ([1], 0), ([1], 65_537), ([1], 2.0)])
def test_bad_input(coefficients, q):
    with pytest.raises(InputError):
        Cyclotomic(coefficients, q)
