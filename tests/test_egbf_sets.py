"""Lists of EGBFs, as each public function takes them."""

from itertools import product

import numpy as np
import pytest
import sympy

import zcs_algebra as zcs
from zcs_algebra import EGBF, CodeSet, InputError
from zcs_algebra.claims import KINDS

g = sympy.IndexedBase("g")
x1, x2 = EGBF.generators(2, q=4)
PLAIN = [2 * x1 * x2, 2 * x1 * x2 + 2 * x1]
FREE = [f + x1 * g[1] + x2 * g[1, 2] for f in PLAIN]


def test_every_spelling_gives_one_set():
    codes = CodeSet([[0, 0, 0, 2], [0, 2, 0, 0]], 4)
    for sets in (PLAIN, tuple(PLAIN), [PLAIN], [PLAIN[0], (PLAIN[0], 2 * x1)], [[(PLAIN[0],), (2 * x1, PLAIN[0])]]):
        assert CodeSet(sets) == CodeSet(sets, 4) == zcs.build(sets) == codes
        assert zcs.verify(sets, "full") == zcs.verify(codes, "full")
        assert zcs.prove(sets)
    assert zcs.build("interleaving", PLAIN).L == 8


def test_a_sum_is_as_long_as_its_shortest_term():
    example = zcs.theorem2()
    x = EGBF.generators(3, q=6)
    sets = [[(example.f + 3 * (s % 2 * x[0] + s // 2 * x[1]), example.g(p)) for s in range(4)] for p in range(6)]
    assert CodeSet(sets) == example.codes()
    assert CodeSet([sets[1]]) == example.codes()[1:2]
    assert zcs.build(sets, L=5) == example.codes()[..., :5]


def test_build_takes_0_unless_given():
    assert zcs.build(FREE) == CodeSet(PLAIN)
    for name in ("g[1, 2]", "g[1,2]"):
        assert zcs.build(FREE, **{"g[1]": 1, name: -1}) == CodeSet([f + x1 + 3 * x2 for f in PLAIN])


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: zcs.verify(FREE, "full"), r"free coefficients g\[1.*use prove"),
        (lambda: CodeSet(FREE), "use prove"),
        (lambda: CodeSet(PLAIN, 2), "have q = 4, not 2"),
        (lambda: CodeSet([[0, 1]]), "need q"),
        (lambda: CodeSet([x1, *EGBF.generators(1, q=4)]), "lengths 2 and 4"),
        (lambda: CodeSet([x1, *EGBF.generators(2, q=6)]), "one q"),
        (lambda: zcs.verify([[0, x1]]), "set 0: sequence 0 is 0"),
        (lambda: zcs.verify([[x1, x2], [x1]]), "set 1 has 1 sequences"),
        (lambda: zcs.build([]), "M lists of N"),
        (lambda: zcs.build(FREE, **{"g[2]": 1}), r"did you mean g\["),
        (lambda: zcs.build(FREE, **{"g[1]": 0.5}), "must be an integer"),
        (lambda: zcs.build(FREE, L=5), "above the length 4"),
        (lambda: zcs.build(FREE, PLAIN), "no seeds"),
        (lambda: zcs.build([x1 * sympy.Symbol("L")], L=2), "both a size and"),
        (lambda: zcs.prove(FREE, **{"g[1]": 1}), "use build"),
        (lambda: zcs.prove(FREE, m=3), "only L, Z, as_"),
        (lambda: zcs.prove(FREE, for_all="m"), "for_all"),
        (lambda: zcs.prove(FREE, as_="cyclic"), "no kind of zone"),
    ],
)
def test_bad_input(call, cause):
    with pytest.raises(InputError, match=cause):
        call()


def random_sets(rng, M, N):
    def function():
        a, b, c, d = rng.integers(2, size=4).tolist()
        return 2 * (a * x1 * x2 + b * x1 + c * x2) + x1 * g[1] + d * x2 * g[2]

    return [[function() for _ in range(N)] for _ in range(M)]


EVERY_VALUE = [{"g[1]": a, "g[2]": b} for a, b in product(range(4), repeat=2)]


def built(sets, values):
    used = {str(symbol) for row in sets for f in row for symbol in f.coefficients}
    return zcs.build(sets, **{name: value for name, value in values.items() if name in used})


@pytest.mark.parametrize("seed", range(30))
def test_a_proof_of_each_kind_against_every_value(seed):
    rng = np.random.default_rng(seed)
    sets = random_sets(rng, 1 + seed % 2, 2 + seed % 3) if seed else [[f + x2 * g[2] for f in PLAIN]]
    every = [built(sets, values) for values in EVERY_VALUE]
    for kind, Z in product(KINDS, (1, 2, 3)):
        verdict = zcs.prove(sets, as_=kind, Z=Z)
        assert bool(verdict) == all(zcs.verify(codes, Z, as_=kind, hints=False) for codes in every)
        if found := verdict.counterexample:
            codes = zcs.build(sets, **found.parameters, **found.coefficients)
            assert zcs.correlation_sum(codes, found.p, found.t, found.u, sum=found.sum) == found.value != 0


@pytest.mark.parametrize("seed", range(10))
def test_a_symbolic_sum_with_indexed_coefficients(seed):
    sets = random_sets(np.random.default_rng(seed), 2, 2)
    sums = {u: zcs.symbolic_correlation(sets, 0, 1, u) for u in range(-3, 4)}
    for values in EVERY_VALUE:
        codes, numbers = built(sets, values), {g[1]: values["g[1]"], g[2]: values["g[2]"]}
        for u, total in sums.items():
            assert sympy.expand(total.subs(numbers) - zcs.correlation_sum(codes, 0, 1, u)) == 0


@pytest.mark.parametrize("name", ["proof.md", "proof.tex"])
@pytest.mark.parametrize(("sets", "word"), [(FREE, "Proved"), ([FREE[0], PLAIN[1]], "Refuted")])
def test_an_account(tmp_path, name, sets, word):
    zcs.prove(sets, output=tmp_path / name)
    text = (tmp_path / name).read_text(encoding="utf-8")
    assert word in text
    assert "{g}_{1}" in text


def test_a_tuple_in_the_outermost_list_is_a_set():
    assert zcs.prove([(2 * x1 * x2, 2 * x1 * x2 + 2 * x1)]).claim.endswith("M=1, N=2, L=4, Z=4, q=4")
