"""One concrete set that meets the hypotheses of both theorems, so that neither is true for want of a case.

It is the set of Theorem 2 for q = b = 6, n = 1, k = 2 and f = 0, which has the sizes of Table I.
"""

from collections.abc import Mapping, Sequence
from functools import reduce
from typing import Any

from zcs_algebra import kernel
from zcs_algebra.kernel import Term, Theorem, assume, eq, instantiate, root
from zcs_algebra.tactics import Facts
from zcs_algebra.theorems import definitions
from zcs_algebra.theorems.steps import Example, step

from . import theorem2_terms
from .theorem1 import theorem1
from .theorem2 import theorem2
from .theorem2_terms import b, e, f, k, n, pi, q


def _at(claim: Term, values: Mapping[Any, Any]) -> Term:
    return instantiate(assume(claim), values).conclusion


def _all_of(claims: Sequence[Term], values: Mapping[Any, Any]) -> Term:
    return _at(reduce(lambda rest, first: first & rest, claims[::-1]), values)


_CHOICES: dict[Any, Any] = {q: 6, b: 6, n: 1, k: 2, f: lambda _: 0, pi: lambda gamma: gamma}


def _exponent(*place: Term) -> Term:
    return _at(eq(theorem2_terms.exponent(*place), 0), _CHOICES).args[0]


def _entry(*place: Term) -> Term:
    return root(6, _exponent(*place))


_CONSTRUCTION = {**_CHOICES, e: _exponent, definitions.c: _entry}
_SET = {definitions.M: 6, definitions.N: 4, definitions.L: 6, definitions.Z: 4, definitions.c: _entry}


@step("example2", "The hypotheses hold for q = b = 6, n = 1, k = 2 and f = 0.", _all_of(theorem2.given, _CONSTRUCTION))
def construction_applies(facts: Facts, claim: Term) -> Theorem:
    """Path l starts at l. The exponents and the entries are what they are defined to be, and the rest is arithmetic."""

    def starts(known: Facts, goal: Term, l: Term) -> Theorem:
        return known.show(goal, kernel.specialize(goal.args[0], l))

    paths = facts.prove(_at(theorem2_terms.STARTS, _CONSTRUCTION), starts)
    defined = (
        facts.prove(_at(equations, _CONSTRUCTION), lambda _, goal, *place: kernel.combination(goal))
        for equations in (theorem2_terms.EXPONENTS, theorem2_terms.ENTRIES)
    )
    return kernel.tautology(claim, paths, *defined)


@step(
    "example1",
    "The hypotheses hold for this set with M = 6, N = 4, L = 6 and Z = 4, which Theorem 2 gives.",
    _all_of(theorem1.given, _SET),
    uses=[construction_applies, theorem2],
)
def bound_applies(facts: Facts, claim: Term, applies: Theorem, construction: Theorem) -> Theorem:
    """Theorem 2, at the values for which its hypotheses hold."""
    for hypothesis in theorem2.given:
        construction = kernel.discharge(hypothesis, construction)
    return kernel.tautology(claim, instantiate(construction, _CONSTRUCTION), applies)


FOR_THEOREM_1, FOR_THEOREM_2 = Example(_SET, bound_applies), Example(_CONSTRUCTION, construction_applies)
