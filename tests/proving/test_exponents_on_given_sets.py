"""Formulas with an exponent and seeds: concrete seeds build and refute, and never prove."""

from itertools import product
from random import Random

import numpy as np
import pytest
from array_and_seed_formulas import BLOCKS, MATES, PAIR, on_seeds

from zcs_algebra import CodeSet, InputError, Undecided, build, correlation_sum, prove, sweep, verify, write
from zcs_algebra import symbolic_correlation as symbolic
from zcs_algebra.formulas.case import case_of
from zcs_algebra.formulas.entries import Entry
from zcs_algebra.formulas.quantifiers import Range
from zcs_algebra.formulas.statement import Statement
from zcs_algebra.proving import strategy
from zcs_algebra.proving.automaton.every_length import decide_every_length
from zcs_algebra.proving.automaton.reductions import prove_by_reduction
from zcs_algebra.proving.cancellation import proof
from zcs_algebra.proving.fixed.one_case import decide
from zcs_algebra.proving.ranges import statement_of
from zcs_algebra.proving.translation import INDEX, Translation
from zcs_algebra.tactics import evaluate

GOLAY = CodeSet([[0, 0, 0, 1], [0, 0, 1, 0]], 2)
# Its zone is 2.
SHORT = CodeSet([[0, 0, 0], [0, 1, 0]], 2)


def test_build_takes_the_exponents_modulo_the_formulas_q():
    codes = build(on_seeds(), GOLAY, d=1)
    assert codes.exponents.tolist() == [[[0, 0, 0, 2, 1, 1, 3, 1], [0, 0, 0, 2, 3, 3, 1, 3]]]
    assert "n=4 z=4" in codes.origin
    assert build(on_seeds(), CodeSet(GOLAY.exponents * 3, 6), d=1) == codes


def test_the_command_builds_and_verifies(cli, tmp_path):
    (tmp_path / "mine.toml").write_text(str(on_seeds()))
    write(SHORT, tmp_path / "seed.txt")
    result = cli("build", "mine.toml", "--from", "seed.txt", "--json", "-o", "out.txt")
    assert (result.status, result.json["L"], result.json["Z"], result.json["q"]) == (0, 6, 2, 4)
    assert "give a set for each seed, (f, h)" in cli("build", "mine.toml", "-o", "out.txt").err


@pytest.mark.parametrize(
    ("keys", "given", "values", "message"),
    [
        (PAIR, [], {}, "give a set for each seed"),
        (MATES, [GOLAY], {}, "seed 1: .* must have M=2, N=2, L=4, but this has M=1"),
        (PAIR, [SHORT], {"z": 3}, r"seed 1: \(f, h\) must have the zone Z=3"),
        (PAIR, [SHORT], {"n": 4}, "must have M=1, N=2, L=4"),
        (PAIR, [CodeSet([[0, 1], [0, 4]], 6)], {}, "no exponents modulo q=4; give a q that 6 divides"),
        (f"{PAIR}\nq = 2", [CodeSet([[0, 1], [0, 3]], 4)], {}, "roots of unity of order 2, but these need q=4"),
        (f"{PAIR}\nq = 3", [GOLAY], {}, "the condition 'q % 3 == 0' fails for q=4"),
        (PAIR.replace('"n"', '"n + 1"'), [GOLAY], {}, "n is not the whole length or zone of a seed"),
        (PAIR, [[[1, 0], [0, 1]]], {}, "must be unimodular"),
    ],
)
def test_a_set_that_is_no_such_seed_is_refused(keys, given, values, message):
    with pytest.raises(InputError, match=message):
        build(on_seeds(seed=keys), *given, **values)


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"seed": 'sets = "f"\nM = 1\nN = 2\nL = "n"\nZ = "z"'}, "seed 1: in a file with c, name each sequence"),
        ({"seed": PAIR.replace('"n"', '["n", 2]')}, "have one length"),
        ({"seed": PAIR.replace('"z"', '"L"')}, "L is a size of the new sets"),
        ({"seed": PAIR.replace('"n"', '"n + i"')}, "parameters only, not on i"),
        ({"seed": PAIR.replace('"z"', '"sum(1)"')}, "write sum"),
        ({"seed": PAIR.replace('"h"', '"d"')}, "the name d is taken: it is in free"),
        ({"seed": PAIR.replace('"h"', '"f"')}, "the name f is taken"),
        ({"seed": f"{PAIR}\nshape = [1, 2]"}, "the key shape must stand above"),
        ({"seed": f'{PAIR}\nas = "periodic"'}, "aperiodic sums"),
        ({"L": "2 * len(f)"}, "parameters only, not on f"),
        ({"c": "f[i]"}, "the index 0 is out of range"),
        ({"c": "f"}, "this is a list"),
    ],
)
def test_bad_input(keys, message):
    with pytest.raises(InputError, match=message):
        prove(on_seeds(**keys))


def test_a_value_that_breaks_a_condition_is_named():
    with pytest.raises(InputError, match="'q % 2 == 0' fails for q=3"):
        prove(on_seeds(), q=3)
    with pytest.raises(InputError, match="'z <= n' fails for n=2 z=3"):
        prove(on_seeds(), n=2, z=3)


@pytest.mark.parametrize(
    ("keys", "for_all"),
    [
        ({"Z": '"n"'}, None),  # true of every Golay pair, but not of every seed
        ({"Z": '"z + 1"'}, "all"),
        ({"c": BLOCKS.replace("h[i % n + 1]", "h[(i + 1) % n + 1]")}, None),
        ({"c": f"{BLOCKS} + d * (i == 2)"}, "q"),
        ({"c": "if(s, h[i + 1] * (1 - 2 * (i == 0)), f[i + 1])", "L": "n"}, None),  # true of every binary seed
        ({"c": "if(p, if(s, f2[i+1], h2[i+1]), if(s, h[i+1], f[i+1]))", "L": "n", "M": 2, "seed": MATES}, None),
    ],
)
def test_a_counterexample_has_true_seeds_and_builds_again(keys, for_all):
    found = prove(formula := on_seeds(**keys), for_all=for_all).counterexample
    assert verify(found.seeds[0], found.parameters["z"])
    codes = build(formula, *found.seeds, **found.parameters, **found.coefficients)
    assert correlation_sum(codes, found.p, found.t, found.u) == found.value != 0


@pytest.mark.parametrize("values", [{}, {"z": 1}, {"n": 2, "z": 2}])
def test_only_cancellation_can_prove_it(values, monkeypatch):
    asked = []

    def stuck(statement):
        asked.append(statement.for_all)
        raise Undecided("no proof")

    monkeypatch.setattr(proof, "prove_by_cancellation", stuck)
    monkeypatch.setattr(strategy.CounterexampleSearch, "among_small_cases", lambda _: None)
    verdict = prove(on_seeds(), **values)
    assert (verdict.verdict, asked) == ("undecided", [[name for name in "nz" if name not in values]])
    assert "Proved so far" not in verdict.scope
    assert f"every seed (f, h) over Z_4 with M=1, N=2, L={values.get('n', 'n')}" in verdict.claim


def test_the_other_methods_decline():
    formula = on_seeds(seed=PAIR.replace('"z"', '"n"'), Z='"L"')
    statement = Statement(formula, {}, (Range("n", 1),))
    assert decide_every_length(statement).verdict == "undecided"
    assert prove_by_reduction(statement, None) is None
    assert decide(case_of(formula, {"n": 4}).on([GOLAY])).verdict == "undecided"
    assert "no seeds of these sizes were found" in decide(case_of(formula, {"n": 3, "q": 2})).scope
    with pytest.raises(InputError, match="EGBFs do not hold the seeds"):
        formula.egbfs()
    with pytest.raises(Undecided, match="takes no seeds"):
        symbolic(formula, 0, 0, 1)


def test_the_alphabet_of_a_seed_does_not_make_q_range():
    formula = on_seeds("2 * s * i + f[i + 1]", f"{PAIR}\nq = 2", L="n")
    plain = type(formula)(str(formula).replace('require = ["q % 2 == 0"]', ""))
    assert [statement_of(one, {}, "all").for_all for one in (formula, plain)] == [["n", "z", "q"], ["n", "z"]]


def test_a_sweep_is_for_all_seeds():
    result = sweep(on_seeds(Z='"n"'), {"q": [2, 3]}, jobs=1)
    assert (result.refuted, result.skipped, result.fixed) == (1, 1, {})
    assert "each for all seeds" in result.scope


def test_the_theorem_and_the_account_name_the_seeds(tmp_path):
    latex = " ".join(on_seeds(seed=f"{PAIR}\nq = 2").latex().split())
    assert r"$(f,\allowbreak h)$ be any lists over $\mathbb{Z}_q$ of multiples of $q/2$" in latex
    assert r"z \le n" in latex
    prove(on_seeds(f"{BLOCKS} + d * (i == 1)"), output=tmp_path / "account.md")
    assert "with d=1; seed 1: the exponents" in " ".join((tmp_path / "account.md").read_text(encoding="utf-8").split())


def instance_on(translation, values, table):
    """Outside its list a seed's function has some value too, on which nothing may depend."""
    instance = {translation.symbols["parameter", name]: value for name, value in values.items()}
    for (p, s), row in ((place, table[place]) for place in np.ndindex(table.shape[:2])):
        instance[translation.seeds[0].symbols[p][s]] = lambda i, row=row: int(row[i - 1]) if 1 <= i <= len(row) else 1
    return instance


@pytest.mark.parametrize("kind", ["type1", "type2", "symmetric", "cross"])
@pytest.mark.parametrize(("keys", "order"), [(PAIR, 4), (MATES, 4), (f"{PAIR}\nq = 2", 2)])
def test_the_hypothesis_is_what_verify_checks(keys, order, kind):
    translation = Translation(statement_of(on_seeds(seed=f'{keys}\nas = "{kind}"'), {}, "q"))
    (found,), draw, outcomes = translation.seeds, Random(0), set()
    assert found.hypothesis in translation.hypotheses.values()
    for changed, z, turn in product((False, True), (1, 2), (0, 1)):
        table = (2 * build("ccc", m=2, k=1).exponents[: len(found.symbols)] + turn * np.arange(4)) % 4
        table[-1, draw.randrange(2), draw.choice([0, 3])] ^= 2 * changed
        holds = verify(CodeSet(table, 4), z, as_=kind).holds and not (table * order % 4).any()
        instance = instance_on(translation, {"q": 4, "n": 4, "z": z}, table)
        assert all(evaluate(one, instance) for one in translation.hypotheses.values()) == holds
        outcomes.add(holds)
    assert outcomes == {True, False}


@pytest.mark.parametrize(
    ("c", "has_values"),
    [
        (BLOCKS, True),
        ("f[len(h) - i % n] * h[1]", True),
        ("sum(f[j], j, 1, n)", True),
        ("f[i]", False),
        ("h[4]", False),
    ],
)
def test_the_translated_exponent_is_the_interpreters(c, has_values):
    formula, table = on_seeds(c), np.array([[[1, 2, 0], [3, 1, 2]]])
    claim = (translation := Translation(Statement(formula))).claim()
    instance = instance_on(translation, {"n": 3, "z": 1}, table)
    instance |= {symbol: 3 for meaning, symbol in translation.symbols.items() if meaning[0] == "free"}
    assert all(evaluate(need, instance) for need in claim.needs) == has_values
    case = case_of(formula, {"n": 3, "z": 1}).on([CodeSet(table, 4)])
    for place in product([0], range(2), range(6)) if has_values else ():
        exponent = evaluate(claim.exponent, instance | dict(zip(INDEX.values(), place, strict=True)))
        assert exponent % 4 == Entry(case, place, lambda _: 3).exponent()


def test_a_seed_whose_length_is_not_followed_gives_no_claim():
    translation = Translation(Statement(on_seeds(seed=PAIR.replace('"n"', '"bits(n)"'))))
    assert translation.seeds == []
    with pytest.raises(Undecided, match="the sizes of the seed that holds h are not followed"):
        translation.claim()
