"""Defaults that depend on what is given, and the functions that the catalogue's defaults use."""

import pickle
import re
from pathlib import Path

import pytest

from zcs_algebra import Formula, InputError, build, catalogue, prove, sweep
from zcs_algebra.formulas.case import case_of
from zcs_algebra.formulas.entries import Entry
from zcs_algebra.formulas.quantifiers import Range
from zcs_algebra.formulas.statement import Statement

HEAD = 'q = 64\nM = 1\nN = 1\nL = "a + b"\nZ = 1\nc = "{}"\n[parameters]\na = 1\nb = 2\nd = 3\n'


def small(tables="", c="0"):
    return Formula(HEAD.format(c) + tables)


def copy_of(name):
    return Formula(str(catalogue()[name]), name="copy")


@pytest.mark.parametrize(
    ("name", "given", "expected"),
    [
        ("egbf", {}, {"q": 6, "b": 6, "n": 1, "k": 2, "m": 3, "W": [[1, 3], [2]]}),
        ("egbf", {"b": 5}, {"q": 10, "k": 2, "m": 3}),
        ("egbf", {"q": 2}, {"b": 2, "k": 1, "m": 1, "W": [[1]]}),
        ("egbf", {"n": 0}, {"k": 0, "m": 0, "W": []}),
        ("egbf", {"b": 3, "n": 3, "k": 3}, {"m": 5, "W": [[1, 4, 5], [2], [3]]}),
        ("egbf", {"W": [[1, 4, 3, 2]]}, {"q": 6, "k": 1, "m": 4}),
        ("butson", {"N": 3, "L": 2}, {"q": 6, "Z": 2, "U": [[0, 0], [0, 3]]}),
        ("butson", {"H": "fourier2*fourier3"}, {"q": 6, "N": 6, "L": 4, "Z": 4}),
        ("butson", {"H": "sylvester2", "N": 6, "q": 4}, {"Z": 2, "H": [[0, 0], [0, 2]]}),
        ("butson", {"U": [[0, 0], [1, 3]], "q": 4}, {"L": 2, "H": [[0, 0], [0, 2]]}),
    ],
)
def test_a_copy_behaves_like_the_name(name, given, expected):
    verdict = prove(copy_of(name), **given)
    assert verdict.scope == prove(name, **given).scope
    assert verdict
    assert expected.items() <= verdict.parameters.items()
    assert build(copy_of(name), **given) == build(name, **given) == build(name, **verdict.parameters)


def test_a_given_value_wins_and_then_the_later_table():
    source = small('[given.a]\nb = "a + 1"\n[given.d]\nb = "d"')
    lengths = [build(source, **given).L for given in ({}, {"a": 5}, {"a": 5, "d": 1}, {"a": 5, "b": 9})]
    assert lengths == [3, 11, 6, 14]


def test_the_cases_of_a_statement_share_its_defaults():
    statement = Statement(small('[given.a]\nb = "a + 1"\n[given.d]\nb = "d"'), {}, (Range("a", 1),))
    assert statement.fixed["b"] == "a + 1"
    assert statement.case({"a": 4}).L == statement.at({"a": 4, "d": 3}).case({}).L == 9
    assert pickle.loads(pickle.dumps(statement)).case({"a": 4}).L == 9


@pytest.mark.parametrize(
    ("tables", "message"),
    [
        ("[given.e]\nb = 1", "given: there is no parameter 'e'"),
        ("[given.a]\nL = 1", "given.a: 'L' is no other parameter"),
        ("[given]\na = 1", "given.a must be a table"),
        ('[given.a]\nb = "e"', "given.a.b, line 12, column 6: in 'e': unknown name e"),
        ('[given.a]\nb = "i"', "may depend on parameters only"),
        ('[given.a]\nb = "d"\nd = "b"', "defined in terms of itself"),
    ],
)
def test_bad_tables(tables, message):
    with pytest.raises(InputError, match=re.escape(message)):
        build(small(tables), a=1)


@pytest.mark.parametrize("c", ["bits(i)", "bits(2^70 * i) - bits(b)", "butson3[i % 3 + 1][2]", "alphabet(i + 1)"])
def test_arrays_agree_with_the_plain_interpreter(c):
    source = small('[let]\nbutson3 = "butson(3, 6)"', c)
    case = case_of(source, {"a": 18})
    plain = [Entry(case, (0, 0, i), lambda _: 0).exponent() for i in range(20)]
    assert build(source, a=18).exponents[0, 0].tolist() == plain
    assert len(set(plain)) > 2


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"H": [[0, 0], [0, 1]]}, "lists exponents, so q must be given"),
        ({"H": "fourier3", "q": 4}, "needs a q that 3 divides"),
        ({"N": 3, "q": 4}, "give none of order 3 with q=4"),
        ({"N": 0}, "must be at least 1"),
        ({"N": "fourier3"}, "N must be an integer"),
    ],
)
def test_bad_matrices(given, message):
    with pytest.raises(InputError, match=message):
        build("butson", **given)


def test_a_sweep_skips_a_matrix_that_does_not_fit():
    result = sweep("butson", {"q": [2, 6], "H": ["fourier3", "sylvester2"], "L": [2, 5]}, jobs=1)
    assert (result.proved, result.skipped) == (3, 5)


@pytest.mark.parametrize("for_all", ["q", "L>=2"])
def test_a_named_matrix_needs_one_q(for_all):
    with pytest.raises(InputError, match="give q one value"):
        prove("butson", H="sylvester2", for_all=for_all)


def test_a_matrix_that_follows_q_is_not_taken_at_one_q():
    text = 'q = 2\nM = 1\nN = 2\nL = 2\nZ = 2\nrequire = ["q % 2 == 0"]\nc = "q / 2 * H[s + 1][i + 1]"\n'
    assert prove(Formula(text + '[parameters]\nH = "butson(2, q)"'), for_all="q").verdict == "refuted"


@pytest.mark.parametrize("name", ["egbf", "turyn"])
def test_a_released_pickle_opens(name):
    formula = pickle.loads((Path(__file__).parents[1] / "released" / f"{name}.pickle").read_bytes())
    assert formula.name == name
    assert prove(formula)
    assert str(pickle.loads(pickle.dumps(formula))) == str(formula)
