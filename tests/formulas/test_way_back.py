"""`to_sympy` and `egbfs` give the entries that the plain interpreter gives."""

from itertools import product
from random import Random

import pytest
import sympy as sp
from random_formulas import formula, near_golay, wild
from sympy_values import coefficient, evaluate, names_at

from zcs_algebra import EGBF, Formula, InputError, build, catalogue, prove
from zcs_algebra.formulas.case import case_of
from zcs_algebra.formulas.entries import Entry


def places(case):
    return list(product(range(case.M), range(case.N), range(case.L)))


def check_sympy(source, values, draw):
    exponent, every = source.to_sympy(), places(case_of(source, values))
    for place in draw.sample(every, min(len(every), 12)):
        entry, names = names_at(source, values, place)
        try:
            wanted = entry.number(entry.program.c, {})
        except InputError:
            continue
        assert evaluate(exponent, names, signed=True) == wanted, (str(source), exponent, place)


def check_egbfs(source, values):
    case, sets = case_of(source, values), source.egbfs(**values)

    def table(f):
        keys = {c: (c.base.name, *map(int, c.indices)) if c.is_Indexed else (c.name,) for c in f.coefficients}
        return f.subs({symbol: coefficient(key) for symbol, key in keys.items()}).sequence(case.L)

    tables = [[sum(map(table, f if isinstance(f, tuple) else [f])) % case.q for f in row] for row in sets]
    for p, s, i in places(case):
        assert tables[p][s][i] == Entry(case, (p, s, i), coefficient).exponent(), (str(source), p, s, i)


@pytest.mark.parametrize("name", catalogue())
def test_the_catalogue_goes_back(name):
    source = catalogue()[name]
    case = case_of(source, {})
    check_sympy(source, {}, Random(0))
    check_egbfs(source, {})
    assert prove(source.egbfs(), L=case.L, Z=case.Z).verdict == "proved"


@pytest.mark.parametrize(
    ("name", "values"),
    [("ccc", {"m": 1, "k": 3}), ("ccc", {"m": 0}), ("q-ary-blocks", {"q": 4, "m": 2}), ("inserted-ends", {"m": 3})],
)
def test_empty_paths_and_composite_bases(name, values):
    check_sympy(catalogue()[name], values, Random(0))
    check_egbfs(catalogue()[name], values)


@pytest.mark.parametrize("seed", range(30))
def test_random_formulas_go_back(seed):
    draw = Random(seed)
    for make in (near_golay, wild, wild):
        source, values = formula(**make(draw)), {"m": draw.randint(1, 3)}
        try:
            build(source, **values)
        except InputError:
            continue
        if "D[" not in str(source).replace("D = ", ""):
            check_sympy(source, values, draw)
        if make is near_golay:
            check_egbfs(source, values)


def test_there_and_back():
    m, q, i = sp.symbols("m q i", integer=True)
    x, pi, beta = sp.symbols("x pi beta", cls=sp.IndexedBase)
    c = catalogue()["golay"].to_sympy()
    about = {"digits": {x: (i, 2)}, "free": [beta], "orderings": {pi: m}, "require": [m >= 1, sp.Eq(q % 2, 0)]}
    assert sp.expand(Formula.from_sympy(c, q=q, M=1, N=2, L=2**m, Z=2**m, **about).to_sympy() - c) == 0


def test_a_condition_in_an_inner_sum_keeps_its_variable():
    source = formula("sum(x[j] + sum((l > j) * x[l], l, 1, m), j, 1, m)", m=3)
    check_sympy(source, {}, Random(0))
    assert "l" not in map(str, source.to_sympy().free_symbols)


def test_egbfs_use_the_symbols_of_the_generators():
    x1, x2 = EGBF.generators(2, q=4)
    assert formula("2 * x[1] * x[2] + 2 * s * x[1] + x[5]").egbfs() == [[2 * x1 * x2, 2 * x1 * x2 + 2 * x1]]
    assert [f.base for f in catalogue()["egbf"].egbfs()[1][0]] == [2, 6]


def test_what_cannot_be_done_is_said():
    for method in ("to_sympy", "egbfs"):
        with pytest.raises(InputError, match=f"turyn: {method} needs an exponent"):
            getattr(catalogue(on_seeds=True)["turyn"], method)()
    with pytest.raises(InputError, match="no polynomial in the free coefficients"):
        formula("d % 3").egbfs()
    with pytest.raises(InputError, match="keeps beta as symbols"):
        catalogue()["golay"].egbfs(beta=[0, 0, 0, 0])
    with pytest.raises(InputError, match="limit of 4,096"):
        catalogue()["ccc"].egbfs(k=20, m=20)
    with pytest.raises(InputError, match="make D a parameter"):
        formula("D[1]", rest='[let]\nD = "range(1, 2)"').to_sympy()
