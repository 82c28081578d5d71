"""From the sums that vanish to Definition 1: the peak, the negative shifts, the moduli and the sizes."""

from __future__ import annotations

from collections.abc import Mapping

from ... import kernel
from ...kernel import Term, Theorem, assume, combination, congruence, conj, discharge, eq, tautology, term
from ...tactics.cancelling import zero_sum
from ...tactics.equations import algebra, chain, conjunct, left, right
from ...tactics.facts import Facts
from ...tactics.inside import value_of_indicator
from ...tactics.integers import root_zero
from ...tactics.laws import all_of, parts_of
from ...tactics.products import cofactor, ratio
from ...tactics.reasoner import Reasoner
from ...tactics.sums import empty, linearity, termwise2
from ...theorems.definitions import has_zone, peak, rho, rho_negative
from .digit_form import HOLE, exact_quotient
from .problem import Construction, Problem, Sums
from .sums import cut, summed


def has_values(facts: Reasoner, need: Term) -> Theorem:
    """Prove one of the needs of a claim, or a bound on its sizes."""

    def finish(known: Reasoner, goal: Term, *_: Term) -> Theorem:
        if not known.holds(goal):
            if goal.op == "eq" and goal.args[0].op == "mod" and (exact := exact_quotient(known, *goal.args[0].args)):
                return conjunct(exact, 1)
            if goal.op == "le" and ratio(goal.args[1], goal.args[0]):
                times, equation = cofactor(known, goal.args[1], goal.args[0])
                return Facts(equation, known.product(times - 1, goal.args[0])).show(goal)
        return known.show(goal)

    return facts.prove(need, finish)


class Conclusion:
    """`vanishing` has, for each kind of sum, its problem and the theorem that all its terms add up to 0."""

    def __init__(self, construction: Construction, vanishing: Mapping[Sums, tuple[Problem, Theorem]]) -> None:
        self._construction, self._N, self._L = construction, construction.N, construction.L
        self._zero = {sums: _in_entries(*found) for sums, found in vanishing.items()}
        self._goal = has_zone(construction.kind, construction.M, self._N, self._L, construction.Z, construction.entry)
        bounds = [construction.q >= 1, *(part for part in parts_of(self._goal) if part.op != "forall")]
        self._bounds = [has_values(construction.facts, bound) for bound in bounds]
        self._facts = Facts(*self._bounds)

    def theorem(self) -> Theorem:
        """For the formula's own exponent, and under all the hypotheses, whether they were needed or not."""
        construction = self._construction
        parts = [self._facts.prove(part, self._one) for part in parts_of(self._goal) if part.op == "forall"]
        for_any_e = discharge(construction.definition, tautology(self._goal, *parts, *self._bounds))
        own = kernel.instantiate(for_any_e, {construction.e: construction.claim.exponent_at})
        defined = Facts().prove(own.conclusion.args[0], lambda _, goal, *__: combination(goal))
        hypotheses = construction.translation.hypotheses.values()
        theorem = tautology(construction.claim.conclusion, own, defined)
        for hypothesis in hypotheses:
            theorem = tautology(theorem.conclusion, theorem, assume(hypothesis))
        return theorem

    def _one(self, facts: Facts, goal: Term, p: Term, t: Term, u: Term) -> Theorem:
        """A claim at one value of its three variables. That on the moduli has s and i for t and u."""
        construction = self._construction
        if goal == eq(kernel.abs2(construction.entry(p, t, u)), 1):
            return self._modulus(facts, p, t, u)
        if construction.kind.wrap:
            return algebra(goal, self._ahead(facts, p, t, u), self._wrapped(facts, p, t, u))
        for turn in (0, 1):
            if goal.args[0] == self._rho(p, t, u, turn):
                is_sidelobe = goal.args[1] == term(0)
                return self._shifted(facts, p, t, u, turn) if is_sidelobe else self._ahead(facts, p, t, u)
        turn = int(goal.args[0] != rho_negative(p, t, u, self._N, self._L, construction.entry))
        return algebra(goal, self._shifted(facts, t, p, -u, -turn))

    def _rho(self, p: Term, t: Term, u: Term, turn: int = 0) -> Term:
        return rho(p, t, u, self._N, self._L, self._construction.entry, turn)

    def _modulus(self, facts: Facts, *indices: Term) -> Theorem:
        q, exponent = self._construction.q, self._construction.e(*indices)
        return chain(kernel.root_product(q, exponent, -exponent), root_zero(facts, q))

    def _shifted(self, facts: Facts, p: Term, t: Term, u: Term, turn: int = 0) -> Theorem:
        construction = self._construction
        values = {construction.indices["p"]: p, construction.t: t, construction.u: u}
        return facts.use(kernel.instantiate(self._zero[Sums(True, turn)], values))

    def _wrapped(self, facts: Facts, p: Term, t: Term, u: Term) -> Theorem:
        """The part of a periodic sum that goes round the end is 0."""
        whole = rho_negative(p, t, u - self._L, self._N, self._L, self._construction.entry)

        def has_no_terms(case: Facts) -> Theorem:
            return zero_sum(case, whole, lambda known, row, _: empty(known, row))

        return facts.cases(
            eq(u, 0), has_no_terms, lambda case: algebra(eq(whole, 0), self._shifted(case, t, p, self._L - u))
        )

    def _ahead(self, facts: Facts, p: Term, t: Term, u: Term) -> Theorem:
        """Equation (2) at a shift u ≥ 0 of the zone."""
        construction, value = self._construction, peak(p, t, u, self._N, self._L)
        goal, zero = eq(self._rho(p, t, u), value), term(0)

        def concluded(case: Facts, equation: Theorem) -> Theorem:
            here = eq(p, t) & eq(u, 0)
            is_peak = int(right(equation) != zero)
            bracket = value_of_indicator(here, is_peak, case.show(here if is_peak else ~here))
            return combination(goal, (1, equation), (-self._N * self._L, bracket))

        def at_the_peak(case: Facts) -> Theorem:
            same = congruence(case.show(eq(t, p)), HOLE, self._rho(p, HOLE, zero))
            ones = termwise2(case, right(same), lambda known, _, s, i: self._modulus(known, p, s, i))
            return chain(same, ones, linearity(case, eq(right(ones), self._N * self._L)))

        def of_two_sets(case: Facts) -> Theorem:
            values = {construction.indices["p"]: p, construction.t: t}
            return case.use(kernel.instantiate(self._zero[Sums(False)], values))

        def unshifted(case: Facts) -> Theorem:
            same = congruence(case.show(eq(u, 0)), HOLE, self._rho(p, t, HOLE))
            return case.cases(
                eq(p, t),
                lambda known: concluded(known, chain(same, at_the_peak(known))),
                lambda known: concluded(known, chain(same, of_two_sets(known))),
            )

        return facts.cases(eq(u, 0), unshifted, lambda case: concluded(case, self._shifted(case, p, t, u)))


def _in_entries(problem: Problem, zero: Theorem) -> Theorem:
    """given ⇒ the sum of the products of the entries is 0."""
    construction, (ahead, behind) = problem.construction, (side.values() for side in problem.sides)
    product = construction.entry(*ahead) * conj(construction.entry(*behind))
    joined = kernel.root_product(problem.q, construction.e(*ahead), -construction.e(*behind))
    always = value_of_indicator(all_of(), 1)
    each = combination(eq(product, left(always) * problem.summand), (1, joined), (-problem.summand, always))
    theorem, given = chain(summed(problem, each), zero), all_of(*problem.given)
    for one in problem.given:
        theorem = cut(tautology(one, assume(given)), theorem)
    return discharge(given, theorem)
