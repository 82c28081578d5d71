"""A theorem whose zone need not fit its length is told what to require."""

import re

import pytest
from whole_formulas import LINEAR, theorem

from zcs_algebra import Formula, InputError, catalogue, prove
from zcs_algebra.proving import strategy
from zcs_algebra.proving.ranges import statement_of
from zcs_algebra.proving.zone_conditions import lacking_hypothesis

PAIR = f"q/2 * (s * x[1] + sum(x[l] * x[l+1], l, 1, m - 1)) + {LINEAR}"


def advised(message):
    return re.findall(r'"([^"]+)"', message.partition("lacks")[2])


@pytest.mark.parametrize(
    ("Z", "kind", "where", "conditions"),
    [
        ("2^k", "type1", "m=1 k=2", ["2^k <= 2^m"]),
        ("2^k", "cross", "m=1 k=1", ["2^k < 2^m"]),
        ("min(k, 2)", "type2", "m=1 k=0", ["min(k, 2) >= 1"]),
        ("m > k", "periodic", "m=1 k=1", ["(m > k) >= 1"]),
        ("k", "type1", "m=1 k=0", ["k >= 1", "k <= 2^m"]),
        ("L + (k >= 40)", "type1", "m=1 k=40", ["L + (k >= 40) <= 2^m"]),
    ],
)
def test_the_least_case_and_a_condition_that_mends_it(Z, kind, where, conditions):
    def statement(*more):
        return statement_of(theorem(PAIR, ["m >= 1", "k >= 0", *more], Z=Z, kind=kind, k=1), {}, "m,k")

    message = lacking_hypothesis(statement())
    assert message.startswith(f"at {where}: ")
    assert advised(message) == conditions
    assert lacking_hypothesis(statement(*conditions)) is None


@pytest.mark.thorough
def test_the_theorem_of_the_paper_without_its_added_hypothesis():
    formula = Formula(str(catalogue()["egbf"]).replace("2^k <= b^n <= 2^m", "b^n <= 2^m"))
    with pytest.raises(InputError, match=r'n=0 k=1 m=1 .* Z = 2 is above the length L = 1.* add "2\^k <= b\^n"'):
        prove(formula, for_all="all")


def test_a_range_with_its_own_start():
    with pytest.raises(InputError, match=r'at m=1: .* add "3 <= 2\^m" to require, and give .* the name m alone'):
        prove(theorem(PAIR, [], Z=3), for_all="m>=1")
    assert prove(theorem(PAIR, ["m >= 1", "3 <= 2^m"], Z=3), for_all="m")


def test_a_case_that_no_method_reaches(monkeypatch):
    monkeypatch.setattr(strategy, "METHODS", (strategy.smallest_counterexample,))
    verdict = prove(theorem(PAIR, ["m >= 1"], Z="L + (m > 20)"), for_all="m,q")
    assert (verdict.verdict, advised(verdict.scope)) == ("undecided", ["L + (m > 20) <= 2^m"])
    assert "at m=21 q=2:" in verdict.scope


def test_seeds():
    text = 'M = 1\nN = 2\nL = "n"\nZ = 3\nsets = [["a", "b"]]\n[[seeds]]\nsets = [["a", "b"]]\nL = "n"\nZ = "n"'
    with pytest.raises(InputError, match=r'at n=1: .* add "3 <= n" to require'):
        prove(Formula(text))
    assert prove(Formula(f'require = ["3 <= n"]\n{text}'))


@pytest.mark.parametrize(
    ("formula", "message"),
    [(theorem(PAIR, ["m >= 1"], Z="L + 1"), "above the length"), (theorem("i / 3", ["m >= 1"]), "i / 3")],
)
def test_no_condition_is_advised_where_none_would_help(formula, message):
    with pytest.raises(InputError, match=message) as caught:
        prove(formula, for_all="m,q")
    assert "lacks" not in str(caught.value)
