from random import Random

import pytest
import sympy
from random_formulas import brute_force, formula

from zcs_algebra import EGBF, Formula, InputError, build, correlation_sum, prove, symbolic_correlation


def small_formula(seed):
    draw = Random(seed)
    q, M = draw.choice([2, 4, 6]), draw.randint(1, 2)
    factors = ["x[1]", "x[2]", "x[1] * x[2]", "s", "p", "i", "1", "(i % 2)", "s * x[2]"]
    weights = ["a[0]", "a[1]", "a[x[1]]", "a[s]", "a[p]", "1", f"{q // 2} * a[1]", f"{q // 2} * (a[0] % 2)"]
    terms = [f"{draw.choice(weights)} * {draw.choice(factors)}" for _ in range(draw.randint(1, 2))]
    c = " + ".join([f"{q // 2} * (s * x[1] + x[1] * x[2] + p * x[2])", *terms])
    L = draw.choice([3, 4, 4, 4])
    return {"c": c, "q": q, "M": M, "N": 2, "L": L, "Z": draw.randint(2, L)}


@pytest.mark.parametrize("seed", range(120))
def test_the_verdict_equals_brute_force(seed):
    made = small_formula(seed)
    verdict = prove(formula(**made))
    assert verdict.verdict == ("proved" if brute_force(**made, keys=(0, 1)) else "refuted")
    if found := verdict.counterexample:
        codes = build(formula(**made), **found.parameters, **found.coefficients)
        assert 0 != found.value == correlation_sum(codes, found.p, found.t, found.u)


def test_both_verdicts_occur():
    assert 30 < sum(bool(prove(formula(**small_formula(seed)))) for seed in range(120)) < 90


def test_a_claim_that_fails_at_one_coefficient_in_many():
    found = prove(formula("180 * s * x[1] + 180 * (a[1] + a[2]) * s * i", q=360, L="2")).counterexample
    assert sum(found.coefficients.values()) % 2 == 1


@pytest.mark.parametrize(
    "term", ["a[1] * a[2]", "a[1]^2", "a[a[1]]", "a[1] // 2", "a[1] % 2", "(a[1] > 0)", "x[a[1] + 1]"]
)
def test_what_is_not_linear_is_undecided(term):
    verdict = prove(formula(f"2 * (s * x[1] + x[1] * x[2]) + i % 3 * ({term})"))
    assert (verdict.verdict, "not linear" in verdict.scope) == ("undecided", True)


@pytest.mark.usefixtures("without_the_kernel")
def test_past_the_budget_is_undecided():
    assert "too large" in prove("egbf", b=6, n=20).scope


@pytest.mark.thorough
def test_past_the_budget_the_kernel_may_still_prove_it():
    assert prove("egbf", b=6, n=20).checked_by == "kernel"


def test_egbfs_with_symbolic_coefficients():
    (x1, x2), (a, b) = EGBF.generators(2, q=4), sympy.symbols("a b")
    f = 2 * x1 * x2 + x1 * a + x2 * b
    assert prove([[f, f + 2 * x1]])
    assert prove([[f, f + x1 * a]]).counterexample.u == 1
    assert prove([[f, f + x1 * (a * b)]]).verdict == "undecided"
    (y,) = EGBF.generators(1, q=6, base=3)
    x = EGBF.generators(2, q=6)[0]
    assert prove([[(x * a + 3 * s * x, 2 * p * y) for s in range(2)] for p in range(3)], L=3, Z=2)
    with pytest.raises(InputError, match="M lists of N"):
        prove([[f], f])


@pytest.mark.parametrize("u", range(-4, 5))
def test_the_symbolic_correlation_has_the_values_of_the_definition(u):
    source = formula("a[1] * x[1] * p + a[2] * i + s * i + d * s * p", M=2)
    expression = symbolic_correlation(source, 1, 0, u)
    value = expression.subs({symbol: {"a_1": 1, "a_2": 3, "d": 1}[symbol.name] for symbol in expression.free_symbols})
    assert sympy.expand(value - correlation_sum(build(source, a=[1, 3], d=1), 1, 0, u).to_sympy()) == 0


@pytest.mark.parametrize("name", ["output", "progress"])
def test_a_parameter_may_have_the_name_of_an_option(name):
    pair = Formula(f'q = 2\nM = 1\nN = 2\nL = 2\nZ = 2\nc = "{name} * s * i"\n[parameters]\n{name} = 1')
    assert [prove(pair, **{name: value}).verdict for value in (2, 3)] == ["refuted", "proved"]
