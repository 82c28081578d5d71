"""Facts about a single product of indicators, roots of unity and entries of seeds."""

from __future__ import annotations

from itertools import combinations

from .... import kernel
from ....kernel import Term, Theorem, assume, combination, discharge, eq, tautology
from ....kernel.normal import polynomial
from ....tactics.equations import chain
from ....tactics.inside import value_of_indicator
from ....tactics.integers import root_zero
from ....tactics.laws import all_of, product_of
from ....tactics.products import alike
from .bounds import Bounds
from .terms import factors_of, unconjugated


def guards_of(product: Term) -> Term:
    """What must hold for its indicators to be 1."""
    return all_of(*(factor.args[0] for factor in factors_of(product) if factor.op == "indicator"))


def vanishing(facts: Bounds, product: Term) -> Theorem:
    """product = 0, since its indicators cannot all be 1."""
    goal, factors = eq(product, 0), factors_of(product)
    impossible, (weight,), cases = facts.show(~guards_of(product)), polynomial(product).values(), []
    for place, factor in enumerate(factors):
        if factor.op == "indicator":
            fails, others = ~factor.args[0], product_of(weight, *factors[:place], *factors[place + 1 :])
            zero = value_of_indicator(factor.args[0], 0, assume(fails))
            cases.append(discharge(fails, combination(goal, (others, zero))))
    return tautology(goal, impossible, *cases)


def exponent_of(factor: Term) -> Term:
    return -unconjugated(factor).args[1] if factor.op == "conj" else factor.args[1]


def root_times_root(facts: Bounds, q: Term, a: Term, b: Term) -> Theorem:
    """ξ^a·ξ^b = ξ^(a+b), or 1 if the exponents cancel."""
    step = kernel.root_product(q, a, b)
    return chain(step, root_zero(facts, q)) if alike(a + b, 0) else step


def with_fewer_roots(facts: Bounds, product: Term) -> Theorem | None:
    """product = product′, with two roots of one order joined. Its rational factor must be 1."""
    factors = factors_of(product)
    roots = [place for place, factor in enumerate(factors) if unconjugated(factor).op == "root"]
    for pair in combinations(roots, 2):
        first, second = (factors[place] for place in pair)
        if alike(q := unconjugated(first).args[0], unconjugated(second).args[0]):
            step = root_times_root(facts, q, exponent_of(first), exponent_of(second))
            others = product_of(*(factor for place, factor in enumerate(factors) if place not in pair))
            return combination(eq(product, others * step.conclusion.args[1]), (others, step))
    return None
