"""The steps of a checked proof, as `verdict.steps` gives them."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from ...kernel import Theorem, notation, tautology
from ...tactics.laws import all_of
from ...theorems.reports import StepReport
from .problem import Sums
from .proof import Proof
from .steps import Ending, Forcing, Remainder

_SUMS = {
    Sums(True): ("shifted", "Each sum of the zone at a shift u > 0 is 0."),
    Sums(True, 1): ("cross", "Each cross sum of the zone at a shift u > 0 is 0."),
    Sums(True, -1): ("cross-back", "Each cross sum of the zone at a shift u < 0 is 0."),
    Sums(False): ("unshifted", "At the shift 0, the sum of two different sets is 0."),
}
_STEPS = {
    Forcing: "The terms in which these digits differ between the two entries cancel.",
    Ending: "No term has all these digits equal in both entries.",
    Remainder: "The terms that are left cancel over the digits that may still differ.",
}


def steps_of(proof: Proof) -> Iterator[StepReport]:
    construction = proof.construction
    names = {claim: text for text, claim in construction.translation.hypotheses.items()}
    names[construction.definition] = "e(p, s, i) is the exponent"

    def report(id: str, title: str, theorem: Theorem, uses: Sequence[StepReport] = ()) -> StepReport:
        return StepReport(
            id,
            title,
            repr(theorem.conclusion),
            scope="all",
            holds=True,
            rules=tuple(theorem.rules(since=[step.theorem for step in uses if step.theorem])),
            given=tuple(sorted(names.get(claim, repr(claim)) for claim in theorem.hypotheses)),
            uses=tuple(step.id for step in uses),
            latex=notation.latex(theorem.conclusion),
            theorem=theorem,
        )

    values = tautology(all_of(*(one.conclusion for one in proof.values)), *proof.values)
    yield report("defined", "Every entry has a value: each division is exact, and each index is in range.", values)
    results = []
    for argument in proof.arguments:
        name, title = _SUMS[argument.problem.sums]
        numbered = enumerate(argument.checked, 1)
        steps = [report(f"{name}-{number}", _STEPS[type(step)], theorem) for number, (_, step, theorem) in numbered]
        results.append(report(name, title, argument.theorem, steps))
        yield from (*steps, results[-1])
    yield report("theorem", "The sets are unimodular, and have the claimed zone.", proof.theorem, results)
