"""Formulas with a shape: what is refused, what is built, and that each verdict is that of the definition."""

from itertools import product
from random import Random

import numpy as np
import pytest
import sympy
from array_and_seed_formulas import PATH, arrays, has_array_zone

from zcs_algebra import CodeSet, Formula, InputError, Undecided, build, correlation_sum, prove, sweep, verify
from zcs_algebra import symbolic_correlation as symbolic
from zcs_algebra.formulas.case import case_of
from zcs_algebra.formulas.quantifiers import Range
from zcs_algebra.formulas.statement import Statement
from zcs_algebra.kernel import Symbol, term
from zcs_algebra.proving.automaton.detached_parameters import is_detached
from zcs_algebra.proving.automaton.every_length import decide_every_length
from zcs_algebra.proving.automaton.reductions import prove_by_reduction
from zcs_algebra.proving.fixed.one_case import decide
from zcs_algebra.proving.translation import Translation
from zcs_algebra.tactics import evaluate
from zcs_algebra.theorems.definitions import has_array_zone as definition


def looked_up(table, q, shape, zone, free=""):
    M, N, L = np.shape(table)
    return Formula(f"""
        shape = {list(shape)}
        q = {q}
        M = {M}
        N = {N}
        L = {L}
        Z = {list(zone)}
        free = ["d"]
        c = "T[p+1][s+1][i+1] {free}"
        [parameters]
        T = {np.asarray(table).tolist()}
    """)


# A Golay pair of length 10. Its rows of five, and its rows of two, are no pair of arrays.
TEN = [[[0, 0, 1, 0, 1, 0, 1, 1, 0, 0], [0, 0, 1, 0, 0, 0, 0, 0, 1, 1]]]


def test_a_pair_of_sequences_is_not_always_a_pair_of_arrays():
    assert verify(CodeSet(TEN, 2), "full")
    verdict = prove(looked_up(TEN, 2, (2, 5), (2, 5)))
    found = verdict.counterexample
    assert found.value == correlation_sum(CodeSet(TEN, 2), 0, 0, found.shift, shape=(2, 5)) != 0
    assert found.u == 5 * found.shift[0] + found.shift[1]
    assert verdict.to_dict()["counterexample"]["shift"] == list(found.shift)
    assert f"u={found.shift}" in str(verdict)


def mates(draw):
    """Two sets of 8 entries, often with a zone, and sometimes with one entry changed."""
    table = build("ccc", m=3, k=1, W=[draw.sample([1, 2, 3], 3)]).exponents.copy()
    table[draw.randrange(2), draw.randrange(2), draw.randrange(8)] ^= draw.random() < 0.4
    return table[: draw.randint(1, 2)]


@pytest.mark.parametrize("seed", range(10))
def test_a_verdict_is_that_of_the_definition_for_all_coefficients(seed):
    draw, outcomes = Random(seed), set()
    for _ in range(25):
        shape = draw.choice([(1, 8), (2, 4), (4, 2), (8, 1)])
        zone, table = [draw.randint(1, size) for size in shape], mates(draw)
        free, count = draw.choice(
            [("", 0), ("+ d[1] * i", 1), ("+ d[1] * (i == 5)", 1), ("+ d[1] * p * (i % 4 == 0)", 1), ("+ d[s+1]", 2)]
        )
        formula = looked_up(table, 2, shape, zone, free)
        choices = [{f"d[{k}]": one for k, one in enumerate(d, 1)} for d in product(range(2), repeat=count)]
        holds = all(has_array_zone(build(formula, **chosen), shape, zone) for chosen in choices)
        verdict = prove(formula)
        assert verdict.verdict == ("proved" if holds else "refuted")
        if found := verdict.counterexample:
            codes = build(formula, **found.coefficients)
            assert correlation_sum(codes, found.p, found.t, found.shift, shape=shape) == found.value != 0
        outcomes.add(holds)
    assert outcomes == {True, False}


@pytest.mark.parametrize("seed", range(5))
def test_the_definition_in_the_kernel_is_what_verify_checks(seed):
    draw, c, outcomes = Random(seed), Symbol("c", 3), set()
    for size in range(16):
        table, shape = mates(draw)[:1], draw.choice([(2, 4), (4, 2)])
        zone = [draw.randint(1, 2), draw.randint(1, 2)] if size else [1, 1]
        claim = Translation(Statement(looked_up(table, 2, shape, zone))).claim()
        assert [evaluate(one, {}) for one in (*claim.shape, *claim.zone)] == [*shape, *zone]
        # Outside the array the function has values too, on which nothing may depend.
        instance = {c: lambda p, s, i, table=table: 1 - 2 * int(table[p, s, i % 8])}
        outcomes.add(holds := verify(CodeSet(table, 2), tuple(zone), shape=shape).holds)
        assert evaluate(claim.conclusion_for(c), instance) == holds
    assert outcomes == {True, False}


@pytest.mark.parametrize(
    ("table", "shape", "zone", "holds"),
    [
        ([[[0, 0, 0, 1], [0, 1, 0, 0]]], (2, 2), (2, 2), True),
        ([[[0, 0], [0, 1]], [[0, 1], [0, 0]]], (1, 2), (1, 2), True),
        ([[[0, 0], [0, 1]], [[0, 1], [1, 1]]], (1, 2), (1, 2), False),
        ([[[0, 0], [0, 1]], [[0, 0], [0, 1]]], (2, 1), (1, 1), False),
        ([[[0, 0, 0, 1], [0, 1, 0, 0]]], (2, 2), (3, 2), False),
        ([[[0, 0, 0, 1], [0, 1, 0, 0]]], (2, 2), (2, 3), False),
        ([[[0, 0, 0, 1], [0, 1, 0, 0]]], (2, 2), (0, 2), False),
        ([[[0, 0, 0, 1], [0, 1, 0, 0]]], (4, 2), (1, 1), False),
    ],
)
def test_the_conclusion_needs_a_shape_and_a_zone_that_fit(table, shape, zone, holds):
    claim = Translation(Statement(looked_up(table, 2, shape, zone))).claim()
    assert evaluate(claim.conclusion, {}) == holds


def test_the_definition_has_the_shifts_of_both_diagonals():
    c, sizes = Symbol("c", 3), [term(size) for size in (1, 4, 4)]
    for corner in (0, 1):  # only the sums along one diagonal are not 0
        table = np.array([[[0, 0, 0, 0], [0, 1, 0, 1], [0, 0, 1, 1], [0, 1, 1, 0]]])
        table[0, :, 3 - corner] = table[0, :, corner]
        sums = [correlation_sum(CodeSet(table, 2), 0, 0, shift, shape=(2, 2)) for shift in ((1, 1), (1, -1))]
        assert [bool(one) for one in sums] == [not corner, bool(corner)]
        instance = {c: lambda p, s, i, table=table: 1 - 2 * int(table[p, s, i % 4])}
        for zone, holds in (((2, 2), False), ((1, 2), True), ((2, 1), True)):
            assert evaluate(definition(*sizes, (term(2), term(2)), tuple(map(term, zone)), c), instance) == holds


def test_one_zone_that_is_not_the_length_has_no_value():
    statement = Statement(arrays(Z='"2^a"'), {}, (Range("a", 0),))
    translation = Translation(statement)
    needs, a = translation.claim().needs, translation.symbols["parameter", "a"]
    assert [all(evaluate(need, {a: value}) for need in needs) for value in (2, 3)] == [False, True]


def test_the_automaton_declines():
    # As sequences these are Golay pairs of every length, and as arrays of five columns they are not.
    formula = Formula(f"""
        shape = ["2^(k+1)", 5]
        q = 2
        M = 1
        N = 2
        L = "10 * 2^k"
        Z = "L"
        require = ["k >= 1"]
        c = "s * y[1] + sum(y[j] * y[j+1], j, 1, k - 1) + T[y[k] + 1][i % 10 + 1]"
        [parameters]
        k = 1
        T = {TEN[0]}
        [digits]
        y = {{ of = "i // 10", base = 2 }}
    """)
    assert verify(build(formula, k=2), "full")
    assert prove(formula, for_all="k").verdict == prove(formula, k=12).verdict == "refuted"
    statement = Statement(arrays(), {"a": 0}, (Range("k", 1),))
    assert decide_every_length(statement).verdict == "undecided"
    assert prove_by_reduction(statement, None) is None
    assert not is_detached(Statement(arrays(), {}, (Range("a", 0),)), "a", 0)
    assert "takes no arrays" in decide(case_of(arrays(), {"k": 40})).scope


def test_what_would_lose_the_shape_is_refused():
    with pytest.raises(InputError, match="EGBFs do not hold the shape"):
        arrays().egbfs()
    with pytest.raises(Undecided, match="takes no arrays"):
        symbolic(arrays(), 0, 0, 1)


def test_a_false_theorem_is_refuted_at_a_small_case():
    verdict = prove(arrays(PATH.replace("k - 1)", "k - 2)")), for_all="all")
    assert (verdict.verdict, verdict.counterexample.parameters["k"]) == ("refuted", 2)
    assert "a set of 2^a x 2^(k-a) arrays with M=1, N=2, L=2^k, Z=2^a x 2^(k-a) for every" in verdict.claim


def test_a_sweep():
    assert sweep(arrays(), {"k": [2, 3], "a": range(4), "w": "all"}, jobs=1).proved == 2 * 3 + 6 * 4
    assert "u=(0, 1))" in str(sweep(arrays("0"), {"k": [2]}, jobs=1))


def test_build_verifies_the_arrays(cli, tmp_path):
    (tmp_path / "good.toml").write_text(str(arrays(Z="[2, 3]")))
    (tmp_path / "bad.toml").write_text(str(looked_up(TEN, 2, (2, 5), (2, 5))))
    good = cli("build", "good.toml", "--json")
    assert (good.status, good.json["shape"], good.json["Z"], cli("build", "bad.toml").status) == (0, [2, 4], 6, 1)
    assert cli("prove", "good.toml", "-o", "good.md").status == 0
    assert "sets of arrays" in (tmp_path / "good.md").read_text(encoding="utf-8")


def test_the_theorem_names_the_shape_and_the_zone():
    latex = " ".join(arrays(Z='["2^a", 1]').latex().split())
    assert r"array of size $2^{a} \times 2^{k - a}$" in latex
    assert r"the zone $2^{a} \times 1$" in latex


@pytest.mark.parametrize("Z", [None, (2, 1)])
def test_from_sympy(Z):
    (k, s, i, j), y = sympy.symbols("k s i j", integer=True), sympy.IndexedBase("y", integer=True)
    c = s * y[1] + sympy.Sum(y[j] * y[j + 1], (j, 1, k - 1))
    sizes = {"q": 2, "M": 1, "N": 2, "L": 2**k, "Z": Z or 2**k, "digits": {y: (i, 2)}, "require": [k >= 2]}
    verdict = prove(Formula.from_sympy(c, shape=(2, 2 ** (k - 1)), **sizes), k=3)
    assert verdict
    assert f"2x4 arrays with M=1, N=2, L=8, Z={'2x1' if Z else '2x4'}" in verdict.claim
    with pytest.raises(InputError, match=r"shape must have the form \(rows, columns\)"):
        Formula.from_sympy(c, shape=2, **sizes)


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"shape": "8"}, "shape must give the rows and the columns"),
        ({"shape": "[2, 2, 2]"}, "shape must give the rows and the columns"),
        ({"Z": "[2]"}, "Z must give the rows and the columns"),
        ({"shape": '[2, "i"]'}, "shape, line 2.*parameters only, not on i"),
        ({"shape": '[2, "n"]'}, "unknown name n"),
        ({"shape": '[2, "w"]'}, "this is a list"),
        ({"shape": "[2, 3]"}, "the shape 2x3 has 6 entries, but the sequences have 8"),
        ({"shape": "[-2, -4]"}, "the shape must be at least 1"),
        ({"Z": "[3, 1]"}, "the zone 3x1 does not fit the shape 2x4"),
        ({"Z": "[0, 1]"}, "the zone must be at least 1"),
        ({"Z": "4"}, "with a shape, Z is either L = 8 or two sizes"),
        ({"more": 'as = "periodic"'}, "arrays have only the ordinary zone"),
    ],
)
def test_bad_input(keys, message):
    with pytest.raises(InputError, match=message):
        prove(arrays(**keys))


def test_two_zones_need_a_shape():
    with pytest.raises(InputError, match="give shape"):
        Formula('q = 2\nM = 1\nN = 1\nL = 1\nZ = [1, 1]\nc = "0"')
