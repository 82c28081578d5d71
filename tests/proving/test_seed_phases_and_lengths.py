"""Free phases, gaps of any width, and seeds of several lengths: against plain NumPy over all small cases."""

import json
from itertools import product
from random import Random

import numpy as np
import pytest
from random_operations import PLAIN, all_pairs, on_seeds, plain_sum

from zcs_algebra import CodeSet, Formula, InputError, build, prove, verify
from zcs_algebra.proving.seeds import identity as deciding

GOLAY_2 = [[1, 1], [1, -1]]
PHASES = 'q = 4\nfree = ["v", "w"]'
BASE = [[1, 1], [1, -1], [1], [1]]


@pytest.fixture
def identity_alone(monkeypatch):
    monkeypatch.setattr(deciding, "SIZES_TO_CONFIRM", 0)
    monkeypatch.setattr(deciding, "QUICK_FOR_THE_KERNEL", -1)
    monkeypatch.setattr(deciding, "MOST_FOR_THE_KERNEL", -1)


def plain(sets, **names):
    return np.array([[eval(text.replace("^", "**"), dict(PLAIN), names) for text in one] for one in sets])  # noqa: S307


def breaks_the_zone(new, Z, cross=False):
    L = new.shape[2]
    shifts = {*range(1, Z + 1), *range(L - Z, L)} if cross else range(1, Z)
    crossed = np.concatenate([new, np.roll(new, -1, axis=1)])
    return any(plain_sum(new, 0, 0, u) for u in shifts) or any(
        plain_sum(crossed, 0, 1, u) for u in range(L - Z, L) if cross
    )


def with_phases(exponents):
    roots = [f"root(q, {exponent})" for exponent in exponents]
    return [[f"cat({roots[0]} * a, {roots[1]} * b)", f"cat({roots[2]} * a, -{roots[3]} * b)"]]


@pytest.mark.parametrize("seed", range(40))
def test_random_phases_against_all_their_values(seed, identity_alone):
    draw, cross = Random(seed), seed % 2 == 1
    first, step, turn = (draw.choice(["v", "w", "2*w", "v + w", "1", "3*v", "v * w", "q//2 * v"]) for _ in range(3))
    exponents = [first, f"{first} + {step}", f"{first} + {turn}", f"{first} + {turn} + {step}"]
    exponents[3] += draw.choice(["", "", "", " + 4*v", " + 2*v", " - w"])
    sets = with_phases(exponents)
    verdict = prove(on_seeds(sets, "2*n", "n" if cross else "2*n", kind="cross" if cross else "type1", more=PHASES))
    cases = product(all_pairs(2, 2, 4)[::16], range(4), range(4))
    fails = any(
        breaks_the_zone(plain(sets, a=a, b=b, q=4, v=v, w=w), 2 if cross else 4, cross) for (a, b), v, w in cases
    )
    assert verdict.verdict == ("refuted" if fails else "proved") or (not fails and "//" in str(sets))
    if (found := verdict.counterexample) and not cross:
        a, b = np.array(found.seeds[0])[0]
        new = plain(sets, a=a, b=b, q=4, **{"v": 0, "w": 0, **found.coefficients})
        assert plain_sum(new, 0, 0, found.u) == pytest.approx(complex(found.value)) != 0


@pytest.mark.thorough
def test_a_cross_pair_needs_its_two_sequences_a_half_turn_apart():
    def cross(turn, more=""):
        sets = with_phases(["v", "v + w", f"v + {turn}", f"v + w + {turn}"])
        return on_seeds(sets, "2*n", "n", kind="cross", more=f'q = 4\nfree = ["v", "w", "x"]\n{more}')

    verdict = prove(cross("q/2 * x", 'require = ["q % 2 == 0"]'), for_all="all")
    assert (verdict.verdict, verdict.for_all, verdict.unimodular) == ("proved", ["q"], True)
    assert "all values of v and w and x in Z_q" in verdict.scope
    assert prove(cross("x")).counterexample.coefficients == {"x": 1}
    assert prove(cross("x"), q=2).fixed == {"q": 2}
    assert prove(cross("x"), for_all="q").counterexample.parameters["q"] == 3
    with pytest.raises(InputError, match="not exact at q=1"):
        prove(cross("q/2 * x"), for_all="q")


def test_phases_with_indices_and_as_signs(tmp_path):
    formula = on_seeds([["root(q, v[s]) * cat(a, (-1)^(w + s) * b)"] * 2], "2*n", "2*n", more=PHASES)
    assert prove(formula, output=tmp_path / "proof.tex").unimodular
    assert all(r"\mathbb{Z}_q" in text for text in (formula.latex(), (tmp_path / "proof.tex").read_text("utf-8")))
    wanted = CodeSet.from_values([[1j, 1j, -1j, 1j], [-1, -1, -1, 1]], 4)
    assert build(formula, GOLAY_2, GOLAY_2, v=[1, 2], w=1) == wanted
    assert build(formula, GOLAY_2, GOLAY_2, **{"v[0]": 5, "v[1]": 2, "w": -1}) == wanted
    for values, message in [({"v": [1]}, "use 2 phases of v"), ({"v[7]": 1}, r"no phase 'v\[7\]'")]:
        with pytest.raises(InputError, match=message):
            build(formula, GOLAY_2, GOLAY_2, **values)
    with pytest.raises(InputError, match="covers every value of w"):
        prove(formula, w=1)


def test_a_sum_of_two_free_phases_is_not_unimodular(identity_alone):
    sets = [[f"(root(q, v) + root(q, w)) / 2 * {name}" for name in "ab"]]
    verdict = prove(on_seeds(sets, "n", "n", more=PHASES))
    assert (verdict.verdict, verdict.unimodular) == ("proved", False)


def test_a_gap_of_any_width(identity_alone):
    def apart(second, Z):
        return on_seeds([["cat(a, zeros(g), b)", second]], "2*n + g", Z, more="[parameters]\ng = 3")

    verdict = prove(apart("cat(a, zeros(g), -b)", "2*n + g"), for_all="all")
    assert (verdict.verdict, verdict.for_all, "g >= 0" in verdict.hypotheses) == ("proved", ["g"], True)
    assert prove(apart("cat(a, zeros(g), b)", "g + 1"), for_all="g")
    assert prove(apart("cat(a, zeros(g), b)", "g + 2"), for_all="g>=2").counterexample.parameters["g"] == 2


def on_uneven(sets, L, Z, lengths=("j", "j", "k", "k"), zone="max(j, k)", more=""):
    head = f'M = 1\nN = {len(sets[0])}\nL = "{L}"\nZ = "{Z}"\nsets = {sets}\n{more}\n'
    return Formula(head + f'[[seeds]]\nsets = [["a", "b", "c", "d"]]\nL = {json.dumps(lengths)}\nZ = "{zone}"')


def uneven_seeds(j, k):
    for signs in product((1, -1), repeat=2 * (j + k)):
        rows = np.split(np.array(signs), [j, 2 * j, 2 * j + k])
        padded = np.array([[np.pad(row, (0, max(j, k) - len(row))) for row in rows]])
        if not breaks_the_zone(padded, max(j, k)):
            yield dict(zip("abcd", rows, strict=True))


JOINED = ["cat(a, c)", "cat(a, -c)", "cat(b, d)", "cat(b, -d)"]
PADDED = [f"cat({name}, zeros(max(j, k) - {length}))" for name, length in zip("abcd", "jjkk", strict=True)]


@pytest.mark.parametrize(
    ("sequences", "L", "true"),
    [
        (JOINED, "j + k", True),
        ([*JOINED[:2], "cat(rev(conj(d)), b)", "cat(-rev(conj(d)), b)"], "j + k", True),
        ([*JOINED[:3], "cat(b, d)"], "j + k", False),
        ([*JOINED[:3], "cat(-d, b)"], "j + k", False),
        ([*JOINED[:2], "cat(a, d)", "cat(a, -d)"], "j + k", False),
        (PADDED, "max(j, k)", True),
        ([*PADDED[:3], PADDED[2]], "max(j, k)", False),
    ],
)
def test_seeds_of_two_lengths(sequences, L, true, identity_alone):
    verdict = prove(on_uneven([sequences], L, L))
    assert verdict.verdict == ("proved" if true else "refuted")
    if found := verdict.counterexample:
        j, k = found.parameters["j"], found.parameters["k"]
        rows = [row[:length] for row, length in zip(np.array(found.seeds[0])[0], (j, j, k, k), strict=True)]
        assert all(row.all() for row in rows)
        assert verify(found.seeds[0], max(j, k))
        new = plain([sequences], j=j, k=k, **dict(zip("abcd", rows, strict=True)))
        assert plain_sum(new, 0, 0, found.u) == pytest.approx(complex(found.value)) != 0
        return
    assert verdict.unimodular == ("zeros" not in sequences[0])
    for j, k in [(1, 2), (3, 2)]:
        news = [plain([sequences], j=j, k=k, **seeds) for seeds in uneven_seeds(j, k)]
        assert news
        assert not any(breaks_the_zone(new, new.shape[2]) for new in news)


def test_the_zone_of_an_uneven_seed_is_all_that_is_known(identity_alone):
    assert prove(on_uneven([JOINED], "j + k", "z", zone="z"))
    assert prove(on_uneven([JOINED], "j + k", "z + 1", zone="z")).verdict == "refuted"
    assert prove(on_uneven([JOINED], "k + 1", "k + 1", (1, 1, "k", "k"), "k"))
    assert prove(on_uneven([["cat(c, d)", "cat(c, -d)"]], "2*k", "k", zone="max(j, k)")).verdict == "refuted"


def test_an_uneven_seed_is_built_on_and_shown(cli, tmp_path):
    formula = on_uneven([JOINED], "j + k", "j + k")
    assert np.array(build(formula, BASE)).tolist() == [[[1, 1, 1], [1, 1, -1], [1, -1, 1], [1, -1, -1]]]
    assert "the lengths" in formula.latex()
    (tmp_path / "quad.toml").write_text(str(formula))
    (tmp_path / "base.txt").write_text("1 1\n1 -1\n1\n-1\n")
    assert cli("build", "quad.toml", "--from", "base.txt", "--json").json["Z"] == 3
    assert "L=[j,j,k,k]" in cli("prove", "quad.toml", "--json").json["scope"]
    for seed, message in [
        ([[1, 1], [1], [1], [1]], "b must have the length 2, but this has the length 1"),
        ([[1, 1], [1, 1], [1], [1]], "must have the zone Z=2"),
        ([[1, 1, 1], [1, 1, -1], [1, 0, 1], [1, 0, -1]], "must be unimodular"),
    ]:
        with pytest.raises(InputError, match=message):
            build(formula, seed)


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: on_uneven([JOINED], "j + k", "1", ("j", "k")), "L lists 2 lengths, but a set has N = 4"),
        (lambda: Formula(str(on_uneven([JOINED], "j + k", "1")) + '\nas = "type2"'), "must have one length"),
        (lambda: on_seeds([["a", "b"]], "n", "n", more='free = ["v"]'), "the key q is missing"),
        (lambda: on_seeds([["a", "b"]], "n", "v", more=PHASES), "may not depend on the free phase v"),
        (lambda: on_seeds([["a", "b"]], "n", "n", more='q = 2\nfree = ["a"]'), "the name a is taken"),
        (lambda: on_seeds([["root(q, v / 2) * a", "b"]], "n", "n", more=PHASES), "not exact"),
        (lambda: on_seeds([["a", "b"]], "n", "n", more='q = 0\nfree = ["v"]'), "q is below 1"),
    ],
)
def test_bad_input_names_its_cause(make, message):
    with pytest.raises(InputError, match=message):
        prove(make())
