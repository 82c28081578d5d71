"""For each row of Table II, a construction with its parameters: built, verified, and proved as widely as it can be."""

from collections.abc import Iterator

from zcs_algebra.constructions.catalogue import built, formula_of
from zcs_algebra.correlation.verification import verify
from zcs_algebra.formulas.case import assignments
from zcs_algebra.proving.prove import prove_formula
from zcs_algebra.theorems.reports import StepReport

# The name, the parameters of one instance, and those for all of which the row is proved.
_ROWS: tuple[tuple[str, dict[str, int], str | None], ...] = (
    ("hadamard-blocks", {"q": 4, "m": 4, "k": 2, "v": 1}, "m,k,v,W,q"),
    ("inserted-ends", {"q": 4, "m": 5, "k": 1}, "m,k,pi,q"),
    ("fourier-blocks", {"q": 6, "m": 2, "k": 1, "v": 3}, "m,k,v,W,q"),
    ("truncated", {"q": 4, "m": 2, "k": 1}, "m,k,W,q"),
    ("q-ary-blocks", {"q": 3, "m": 3, "k": 1}, "m,k,pi,q"),
    ("egbf", {"q": 6, "b": 3, "n": 2, "k": 2}, None),
)


def checks() -> Iterator[StepReport]:
    for number, (name, values, names) in enumerate(_ROWS, 1):
        report = verify(*built(name, values))
        verdict = prove_formula(formula_of(name), {} if names else values, names)
        yield StepReport(
            f"row{number}",
            f"Row {number} of Table II.",
            f"{name} {assignments(values)} is {'an optimal' if report.optimal else 'a'} "
            f"({report.M}, {report.N}, {report.L}, {report.Z}) set; {verdict.verdict} for {verdict.scope}.",
            "instances",  # "all" is kept for what the kernel proves
            report.holds and bool(verdict),
            rules=(verdict.method or "",),
        )
