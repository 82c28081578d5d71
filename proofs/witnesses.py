"""One concrete set that meets the hypotheses of both theorems, so that neither is true for want of a case.

It is the set of Theorem 2 for q = b = 6, n = 1, k = 2 and f = 0, which has the sizes of Table I. The theorem in the
paper's own m, W and β gets the paths of the paper's example.
"""

from collections.abc import Callable, Mapping, Sequence
from functools import reduce
from typing import Any

from zcs_algebra import kernel
from zcs_algebra.kernel import Term, Theorem, eq, instantiate, root, term
from zcs_algebra.tactics import Facts
from zcs_algebra.theorems import definitions
from zcs_algebra.theorems.steps import Example, step

from . import theorem2_terms
from .theorem1 import theorem1
from .theorem2 import theorem2
from .theorem2_terms import at, b, beta, e, f, k, m, n, path, path_length, pi, q


def _all_of(claims: Sequence[Term], values: Mapping[Any, Any]) -> Term:
    return at(reduce(lambda rest, first: first & rest, claims[::-1]), values)


_CHOICES: dict[Any, Any] = {q: 6, b: 6, n: 1, k: 2, f: lambda _: 0, pi: lambda gamma: gamma}


def _exponent(*place: Term) -> Term:
    return at(eq(theorem2_terms.exponent(*place), 0), _CHOICES).args[0]


def _entry(*place: Term) -> Term:
    return root(6, _exponent(*place))


_CONSTRUCTION = {**_CHOICES, e: _exponent, definitions.c: _entry}
_SET = {definitions.M: 6, definitions.N: 4, definitions.L: 6, definitions.Z: 4, definitions.c: _entry}


def _starts(known: Facts, goal: Term, l: Term) -> Theorem:
    return known.show(goal, kernel.specialize(goal.args[0], l))


@step("example2", "The hypotheses hold for q = b = 6, n = 1, k = 2 and f = 0.", _all_of(theorem2.given, _CONSTRUCTION))
def construction_applies(facts: Facts, claim: Term) -> Theorem:
    """Path l starts at l. The exponents and the entries are what they are defined to be, and the rest is arithmetic."""
    paths = facts.prove(at(theorem2_terms.STARTS, _CONSTRUCTION), _starts)
    defined = (
        facts.prove(at(equations, _CONSTRUCTION), lambda _, goal, *place: kernel.combination(goal))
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


_PAPERS: dict[Any, Any] = {q: 6, b: 6, n: 1, k: 2, m: 3, beta: lambda _: 0}
_PAPERS |= {path: lambda gamma, l: gamma + 2 * (l - 1), path_length: lambda gamma: 3 - gamma}


@step(
    "example3",
    "The hypotheses hold for the paper's example: q = b = 6, n = 1, k = 2, m = 3, and the paths (1, 3) and (2).",
    _all_of(theorem2_terms.PATHS, _PAPERS),
)
def paths_apply(facts: Facts, claim: Term) -> Theorem:
    """Variable 3 is the second of path 1, and each other one starts its own path. The rest is arithmetic."""

    def is_at(known: Facts, goal: Term, gamma: Term, l: Term) -> Theorem:
        nowhere = goal.args[0]
        return known.show(goal, kernel.discharge(nowhere, known.at(kernel.assume(nowhere), gamma, l)))

    def covered(known: Facts, goal: Term, j: Term) -> Theorem:
        return known.cases(
            j <= 2, lambda case: is_at(case, goal, j, term(1)), lambda case: is_at(case, goal, term(1), term(2))
        )

    def once(known: Facts, goal: Term, _: Term, l: Term, __: Term, other: Term) -> Theorem:
        return known.cases(l <= 1, lambda case: case.cases(other <= 1, lambda inner: inner.show(goal)))

    proofs: dict[Term, Callable[..., Theorem]] = {
        theorem2_terms.NONEMPTY: lambda known, goal, *_: known.show(goal),
        theorem2_terms.INSIDE: lambda known, goal, *_: known.show(goal),
        theorem2_terms.COVERING: covered,
        theorem2_terms.DISJOINT: once,
        theorem2_terms.PATH_STARTS: _starts,
    }
    return kernel.tautology(claim, *(facts.prove(at(part, _PAPERS), finish) for part, finish in proofs.items()))


FOR_THE_PAPERS_FORM = Example(_PAPERS, paths_apply)
FOR_THEOREM_1, FOR_THEOREM_2 = Example(_SET, bound_applies), Example(_CONSTRUCTION, construction_applies)
