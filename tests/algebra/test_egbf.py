from itertools import product

import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

from zcs_algebra import EGBF, Cyclotomic, InputError

Y = sympy.symbols("y1 y2")
TERMS = st.lists(st.tuples(st.integers(-12, 12), st.integers(0, 5), st.integers(0, 3)), max_size=4)
DOMAINS = st.tuples(st.sampled_from([2, 3, 4, 6, 8, 12]), st.integers(2, 5))


def digits(function, length=None):
    return "".join(map(str, function.sequence(length)))


def made(terms, q, base):
    return EGBF(sum(c * Y[0] ** a * Y[1] ** b for c, a, b in terms), Y, q=q, base=base)


def values(terms, q, base):
    return [sum(c * y1**a * y2**b for c, a, b in terms) % q for y2, y1 in product(range(base), repeat=2)]


def test_the_examples_of_the_paper():
    x1, _, _ = EGBF.generators(3, q=4)
    assert (digits(3 * x1), digits(3 * x1, 5)) == ("03030303", "03030")
    assert [digits(y) for y in EGBF.generators(2, q=3, base=3)] == ["012012012", "000111222"]
    assert (3 * x1).phi(2) == [1, -Cyclotomic.root(4)]


@given(TERMS, TERMS, DOMAINS)
def test_arithmetic_and_equality_are_those_of_the_values(first, second, domain):
    q, base = domain
    f, g, fs, gs = (
        made(first, *domain),
        made(second, *domain),
        values(first, *domain),
        values(second, *domain),
    )
    assert f.sequence().tolist() == fs
    assert f.sequence(base + 1).tolist() == fs[: base + 1]
    assert (f * g - f + 1).sequence().tolist() == [(a * b - a + 1) % q for a, b in zip(fs, gs, strict=True)]
    assert (f == g) == (fs == gs)


@pytest.mark.parametrize(("q", "base"), [(4, 4), (4, 3), (6, 4), (2, 3)])
def test_equality_and_degree_by_exhaustion(q, base):
    by_values = {}
    for coefficients in product(range(q), repeat=3):
        terms = [(c, a + 1, 0) for a, c in enumerate(coefficients)]
        degree = max((a for c, a, _ in terms if c), default=0)
        by_values.setdefault(tuple(values(terms, q, base)), []).append((made(terms, q, base), degree))
    for same in by_values.values():
        assert len({function for function, _ in same}) == 1
        assert same[0][0].degree == min(degree for _, degree in same)


def test_composite_q():
    (x,) = EGBF.generators(1, q=4)
    assert x**2 == x
    assert 2 * (2 * x) == 0
    assert str(-x) == "3*x1"


def test_free_coefficients():
    beta = sympy.Symbol("beta")
    (x,) = EGBF.generators(1, q=4)
    assert (beta * x).degree == 1
    assert beta**2 * x != beta * x
    assert 2 * beta**2 * x == 2 * beta * x
    assert (beta * x).subs({beta: 7}) == 3 * x
    with pytest.raises(InputError, match="beta"):
        (beta * x).sequence()


def test_a_million_entries_and_a_short_prefix_of_many_more():
    x = EGBF.generators(20, q=8)
    sequence = (4 * x[0] * x[19] + 3 * x[7]).sequence()
    for i in (0, 129, 2**19 + 1, 2**20 - 1):
        assert sequence[i] == (4 * (i & 1) * (i >> 19) + 3 * (i >> 7 & 1)) % 8
    x = EGBF.generators(70, q=2)
    assert digits(x[69] + x[1], 4) == "0011"


@pytest.mark.parametrize("expr", ["y1", Y[0] / 2, 1 / Y[0], 2.0 * Y[0], sympy.sin(Y[0]), 2 ** Y[0], 1.5])
def test_only_integer_polynomials(expr):
    with pytest.raises(InputError):
        EGBF(expr, Y, q=4)


def test_other_bad_input():
    with pytest.raises(InputError, match="differ"):
        EGBF.generators(1, q=4)[0] + EGBF.generators(1, q=2)[0]
    with pytest.raises(InputError, match="above base"):
        EGBF(0, Y, q=2).sequence(5)
    with pytest.raises(InputError, match="limit"):
        EGBF.generators(31, q=2)[0].sequence()


def test_indexed_variables_and_coefficients():
    x, g = sympy.IndexedBase("x"), sympy.IndexedBase("g")
    with pytest.raises(InputError, match=r"such as \[x\[1\], x\[2\]\]"):
        EGBF(2 * x[1] * x[2], x, q=4)
    f = EGBF(2 * x[1] * x[2] + g[1] * x[1], [x[1], x[2]], q=4)
    assert f.coefficients == (g[1],)
    assert f.subs({g[1]: 1}).sequence().tolist() == [0, 1, 0, 3]
