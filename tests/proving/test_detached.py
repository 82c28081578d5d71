"""A parameter is detached only if its least value decides the claim. No kernel checks that reduction as a whole."""

import pytest

from zcs_algebra import Formula, InputError, catalogue, prove
from zcs_algebra.formulas.quantifiers import Range
from zcs_algebra.formulas.statement import Statement
from zcs_algebra.kernel import assume, eq
from zcs_algebra.proving.automaton.detached_parameters import is_detached
from zcs_algebra.proving.cancellation.replay import Replay
from zcs_algebra.solver import solving

ADDED = "sum(s[l+1] * p[l], l, 1, k)"


def formula(c, condition="1", M="2^k", N="2^(k+1)", Z="2"):
    return Formula(f'''
        q = 4
        M = "{M}"
        N = "{N}"
        L = 2
        Z = "{Z}"
        require = ["q % 2 == 0", "q % 4 == 0", "m >= 1", "k >= 0", "{condition}"]
        c = "{c}"
        [parameters]
        m = 1
        k = 0
        [let]
        pair = "q/2 * s[1] * i"
        T = "list(sum(1, l, 2, j), j, 1, 2)"
        [digits]
        s = {{ of = "s", base = 2 }}
        p = {{ of = "p", base = 2 }}
    ''')


def k_is_detached(source):
    with solving():
        return is_detached(Statement(source, {}, (Range("m", 1), Range("k", 0), Range("q", 4))), "k", 0)


@pytest.mark.parametrize("sign", "+-")
def test_a_parameter_that_only_adds_digits(sign):
    assert k_is_detached(formula(f"pair {sign} q/2 * {ADDED}"))


ONE_PAIR = {"M": 1, "N": 2}
FALSE_FROM_ONE_ON = {
    "a term is subtracted": formula(f"pair + q/4 * {ADDED} - q/4 * {ADDED}"),
    "a product holds the parameter": formula("pair * prod(k + 1, l, 1, m)", **ONE_PAIR),
    "a product in the zone holds it": formula("0", Z="min(prod(k + 1, l, 1, m), 2)", **ONE_PAIR),
    "an added digit is in the limit of a sum": formula(f"pair + q/2 * {ADDED} + q/2 * T[s[2] * p[1] + 1]"),
    "another term holds an added digit": formula(f"pair + q/2 * {ADDED} + q/2 * s[2] * p[1]"),
    "the number of sequences is no power": formula(f"pair + q/2 * {ADDED}", N="2^(k+1) + 2*k"),
}


@pytest.mark.parametrize("source", FALSE_FROM_ONE_ON.values(), ids=FALSE_FROM_ONE_ON)
def test_a_parameter_that_changes_the_truth(source):
    assert [prove(source, k=k).verdict for k in (0, 1)] == ["proved", "refuted"]
    assert not k_is_detached(source)


@pytest.mark.parametrize("extra", ["len(list(1 // (s - 3), l, 1, 1))", "0 * 2^(0 - s[2])"])
def test_a_term_without_the_parameter_has_no_value_in_an_added_sequence(extra):
    source = formula(f"pair + {extra}", M=1)
    assert prove(source, k=0)
    with pytest.raises(InputError):
        prove(source, k=1)
    assert not k_is_detached(source)


def test_a_product_in_a_condition_holds_the_parameter():
    source = formula("pair * (m > 1)", "m + prod(k, l, 1, m) > 1", **ONE_PAIR)
    assert prove(source, k=1, m=1).verdict == "refuted"
    with pytest.raises(InputError):
        prove(source, k=0, m=1)
    assert not k_is_detached(source)


def test_the_place_of_a_digit_is_no_digit():
    assert not k_is_detached(formula("pair + q/2 * k * s[2 + s[1]]", M=1))


def test_the_sets_of_inserted_ends_are_added_by_k():
    assert k_is_detached(catalogue()["inserted-ends"])


@pytest.mark.thorough
def test_inserted_ends_needs_no_reduction():
    assert prove("inserted-ends", for_all="all").checked_by == "kernel"


def test_a_tactic_that_assumes_its_goal_detaches_nothing(monkeypatch):
    def assumed(self, stage, step):
        return assume(eq(stage.problem.sum_where(stage.conditions), 0))

    source = formula(f"pair + q/2 * {ADDED}")
    monkeypatch.setattr(Replay, "sum_is_zero", assumed)
    assert not k_is_detached(source)
