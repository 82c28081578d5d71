"""A verdict that the kernel has checked, as a file for Coq to check again. See docs/coq.md."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from ..files import PathLike, write_text
from ..kernel import Term, root
from ..theorems.coq.exporting import coq_file
from ..theorems.coq.results import Function, Lemma, Result
from ..theorems.coq.zones import Call, zone_calls
from .seeds.checked.certificate import SeedCertificate
from .translation import INDEX
from .verdict import Verdict

if TYPE_CHECKING:
    from .cancellation.proof import Proof


def export(verdict: Verdict, path: PathLike) -> None:
    """Write the file, if the kernel has checked the verdict."""
    heading = [f"{verdict.claim}.", f"Scope: {verdict.scope}."]
    if isinstance(verdict._certificate, SeedCertificate):
        write_text(path, verdict._certificate.for_coq(heading))
    elif verdict._certificate and (proof := verdict._certificate.proof):
        values = [
            Lemma.of(f"has_value_{number}", theorem, "A condition for the formula to have a value.")
            for number, theorem in enumerate(proof.values, 1)
        ]
        write_text(path, coq_file(heading, _result(proof), values))


def _result(proof: Proof) -> Result:
    claim, given = proof.construction.claim, dict[Term, str]()
    for text, hypothesis in proof.construction.translation.hypotheses.items():
        given[hypothesis] = f"{given[hypothesis]}; {text}" if hypothesis in given else text
    title = "The formula's c: the exponent of entry i of sequence s of set p."
    exponent = Function("exponent", title, [*INDEX.values()], claim.exponent)
    calls = zone_calls(
        claim.kind,
        (claim.M, claim.N, claim.L, claim.Z),
        lambda *place: root(claim.q, claim.exponent_at(*place)),
        Call("roots", (claim.q, exponent.call())),
    )
    return Result(proof.theorem, given, calls, [exponent], title=" ".join(dict.fromkeys(_legend(proof))))


def _legend(proof: Proof) -> Iterator[str]:
    """What the symbols mean that the formula itself does not have."""
    theorem = proof.theorem
    used = theorem.conclusion.symbols.union(*(hypothesis.symbols for hypothesis in theorem.hypotheses))
    for (role, *details), symbol in proof.construction.translation.symbols.items():
        if symbol not in used:
            continue
        if role == "length" and symbol.arity:
            yield f"{symbol.name} g is the length of {details[0]}[g]."
        elif role == "length":
            yield f"The list {details[0]} is a function on 1..{symbol.name}."
        elif role == "inverse":
            yield f"{symbol.name} d is the {symbol.name.partition('_')[0]} in which the number d stands."
        elif role in ("function", "product"):
            yield f"{symbol.name} is any function that meets the hypotheses, so the formula's is a special case."
