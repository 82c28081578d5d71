"""Each check of the kernel, on an input that only this check stops. Random terms rarely come near these."""

from fractions import Fraction
from functools import reduce
from operator import or_
from types import SimpleNamespace

import pytest

from zcs_algebra import kernel
from zcs_algebra.kernel import ProofError, Symbol, Term, assume, eq, for_all, indicator, term, total, variables
from zcs_algebra.kernel.logic import MAX_ATOMS
from zcs_algebra.kernel.terms import body_at, symbol_of

a, i, j, n = variables("a i j n")
(r,) = variables("r", "real")
f, g = Symbol("f", 1, "integer"), Symbol("g", 2, "integer")
SUM, ALL = total(i, 0, n, i), for_all(i, 0, n, eq(i, 0))
TRUE = kernel.square_sign(n)


def forged(conclusion):
    return SimpleNamespace(conclusion=conclusion, hypotheses=frozenset())


REFUSED = {
    "discharge takes a theorem": (lambda: kernel.discharge(eq(0, 0), forged(eq(0, 1))), "not a Theorem"),
    "instantiate takes a theorem": (lambda: kernel.instantiate(forged(eq(0, 1)), {}), "not a Theorem"),
    "generalize takes a theorem": (lambda: kernel.generalize(i, 0, n, forged(eq(0, 1))), "not a Theorem"),
    "congruence takes a theorem": (lambda: kernel.congruence(forged(eq(0, 1)), i, i), "not a Theorem"),
    "combination takes theorems": (lambda: kernel.combination(eq(0, 1), (1, forged(eq(0, 1)))), "not a Theorem"),
    "sum_compare takes a theorem": (lambda: kernel.sum_compare(forged(ALL)), "not a Theorem"),
    "assume takes a statement": (lambda: assume(n), "assume: n is a number"),
    "tautology takes a statement": (lambda: kernel.tautology(n), "tautology: n is a number"),
    "a truth table is small": (
        lambda: kernel.tautology(reduce(or_, (eq(n, k) for k in range(MAX_ATOMS + 1)), ~eq(n, 0))),
        "distinct comparisons",
    ),
    "a function gets a function": (lambda: kernel.instantiate(TRUE, {f: 1}), "f takes 1 arguments"),
    "a variable gets a term": (lambda: kernel.instantiate(TRUE, {n: lambda: 1}), "n takes 0 arguments"),
    "specialize takes a for all": (lambda: kernel.specialize(SUM, 0), "specialize: .* is not a 'for all'"),
    "induction is on an integer": (lambda: kernel.induction(r, n), "r is not of sort integer"),
    "generalize is on an integer": (lambda: kernel.generalize(r, 0, n, assume(r <= 0)), "r is not of sort integer"),
    "congruence takes an equation": (lambda: kernel.congruence(assume(i <= j), n, n), "not an equation"),
    "combination gives a comparison": (lambda: kernel.combination(for_all(i, n, n, eq(0, 1))), "not of the form"),
    "combination uses comparisons": (
        lambda: kernel.combination(n >= 0, (1, assume(for_all(i, 0, n, eq(0, 0))))),
        "cannot serve",
    ),
    "a multiplier is a number": (lambda: kernel.combination(eq(0, 0), (n >= 0, TRUE)), "multiplier .* not a number"),
    "a rule of sums takes a sum": (lambda: kernel.sum_short(ALL), "sum_short: .* is not a sum"),
    "sum_compare takes a for all": (lambda: kernel.sum_compare(TRUE), "sum_compare: .* is not a forall"),
    "a negative power is no product": (lambda: kernel.combination(eq(n**-1, 1)), "left over"),
    "a high power is not multiplied out": (lambda: kernel.combination(eq(n**257, n * n**256)), "left over"),
    "a for all keeps its start": (lambda: kernel.tautology(for_all(i, -1, n, eq(i, 0)), assume(ALL)), "left to prove"),
    "a for all keeps its stop": (lambda: kernel.tautology(for_all(i, 0, j, eq(i, 0)), assume(ALL)), "left to prove"),
    "a for all keeps its claim": (lambda: kernel.tautology(for_all(i, 0, n, eq(i, 1)), assume(ALL)), "left to prove"),
    "an indicator keeps its claim": (lambda: kernel.combination(eq(indicator(i <= j), indicator(j <= i))), "left over"),
    "an index is an integer": (lambda: total(r, 0, n, r), "r is not of sort integer"),
    "a variable is a term": (lambda: symbol_of(1), "not a variable"),
    "a variable is a symbol": (lambda: total(term(1), 0, n, 1), "not a variable"),
    "a variable has no arguments": (lambda: kernel.instantiate(TRUE, {f(0): lambda k: k}), "not a variable"),
    "only a binder has a body": (lambda: body_at(Symbol("h", 3)(i, j, n), 0), "cannot put"),
    "a limit is outside its binder": (
        lambda: term(Term("sum", (term(0), Term("index", data=0), n))),
        "not a whole term",
    ),
    "a truth value is no number": (lambda: term(True), "not a whole term"),
    "a name is a string": (lambda: Symbol(1, 0), "needs a name"),
    "an arity is an integer": (lambda: Symbol("h", 1.0), "needs a name"),
    "a symbol is a number": (lambda: Symbol("h", 0, "statement"), "needs a name"),
    "an operator is a string": (lambda: Term(1), "an operator and a tuple"),
    "arguments are a tuple": (lambda: Term("neg", [n]), "an operator and a tuple"),
    "arguments are terms": (lambda: Term("neg", (1,)), "an operator and a tuple"),
    "a number is a fraction": (lambda: Term("number", data=1), "no operator"),
    "a bound index is an integer": (lambda: Term("index", data=Fraction(0)), "no operator"),
    "a bound index is not negative": (lambda: Term("index", data=-1), "no operator"),
    "a symbol is a Symbol": (lambda: Term("symbol", data="n"), "no operator"),
    "an operator has no data": (lambda: Term("neg", (n,), Fraction(1)), "no operator"),
    "the name of an index is a string": (lambda: Term("sum", SUM.args, hint=1), "no operator"),
    "the name of an index is a name": (lambda: Term("sum", SUM.args, hint="n + 1"), "no operator"),
    "a hypothesis has no namesake of a symbol": (
        lambda: kernel.tautology(eq(i, i), assume(variables("i", "real")[0] <= 0)),
        "one name",
    ),
}


@pytest.mark.parametrize(("attempt", "message"), REFUSED.values(), ids=REFUSED)
def test_a_check_refuses(attempt, message):
    with pytest.raises(ProofError, match=message):
        attempt()


@pytest.mark.parametrize("name", ["digit_2", "ξ_q", "Σ", "mod"])
def test_no_symbol_prints_like_an_operator(name):
    with pytest.raises(ProofError, match="needs a name"):
        Symbol(name, 0)


def test_the_arguments_of_a_function_capture_no_variable():
    assert kernel.instantiate(assume(eq(f(1), 0)), {f: lambda k: k + a}).conclusion == eq(1 + a, 0)
    assert kernel.instantiate(assume(eq(g(1, 2), 0)), {g: lambda x, y: x - y}).conclusion == eq(term(1) - 2, 0)


def test_a_real_number_is_its_own_conjugate():
    goal = eq(kernel.conj(r * f(n)), r * f(n))
    assert kernel.combination(goal).conclusion == goal
