"""A verdict that the kernel has checked, as a file for Coq to check again. See docs/coq.md."""

from __future__ import annotations

import re
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING

from ..errors import InputError
from ..files import PathLike, legible, write_text
from ..kernel import Term, root
from ..theorems.coq.exporting import coq_file
from ..theorems.coq.results import Function, Lemma, Result
from ..theorems.coq.zones import Call, zone_calls
from .translation import INDEX
from .verdict import Verdict

if TYPE_CHECKING:
    from .cancellation.proof import Proof

_NOT_CHECKED = {
    "refuted": "the claim is refuted",
    "undecided": "the claim is not decided",
    "proved": "this proof is checked by the program, and only one that the kernel has checked can go to Coq",
}


def check_name(path: PathLike) -> None:
    """Coq makes a module of the file, and refuses a name that a module cannot have."""
    stem, suffix = Path(path).stem, Path(path).suffix
    if not (stem.replace("'", "_").isidentifier() and stem[0] != "'" and suffix == ".v"):
        better = re.sub(r"^(?=\d)", "x", re.sub(r"\W", "_", stem))
        raise InputError(f"cannot write {legible(path)}: coqc would refuse this name; use one such as {better}.v")


def why_not_exported(verdict: Verdict, path: PathLike) -> str | None:
    if verdict.checked_by == "kernel":
        return None
    older = " (the file of that name is an older one)" * Path(path).is_file()
    return f"{legible(path)} is not written{older}: {_NOT_CHECKED[verdict.verdict]}"


def export(verdict: Verdict, path: PathLike) -> None:
    """Write the file, if the kernel has checked the verdict."""
    if verdict._certificate and (proof := verdict._certificate.proof):
        heading = [f"{verdict.claim}.", f"Scope: {verdict.scope}."]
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
