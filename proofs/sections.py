"""The three reports: Theorem 1, Theorem 2 and the whole paper."""

from typing import Literal

from zcs_algebra.codeset import CodeSet
from zcs_algebra.correlation.verification import verify
from zcs_algebra.tactics.evaluator import Evaluator
from zcs_algebra.theorems.coq.exporting import proof_in_coq
from zcs_algebra.theorems.reports import PaperReport, ProofReport
from zcs_algebra.theorems.running import check_on, check_proof, check_step

from . import examples, rows, table2, theorem1, theorem2, witnesses
from .findings import findings
from .padded_matrix import instance


def bound(codes: CodeSet | None, zone: int | Literal["full"] | None) -> ProofReport:
    if codes is None:
        return check_proof(theorem1.PROOF)
    report = verify(codes, zone)
    Z = report.claim or report.Z or 1
    subject = f"the set with M={codes.M}, N={codes.N}, L={codes.L}, Z={Z}, q={codes.q}"
    return check_on(theorem1.PROOF, Evaluator(instance(codes, Z)), subject)


def construction() -> ProofReport:
    return check_proof(theorem2.PROOF)


def bound_for_coq() -> str:
    remarks = "The hypothesis 1 ≤ Z ≤ L is added: the paper's proof uses it, and its theorem does not state it."
    return proof_in_coq(theorem1.PROOF, witnesses.FOR_THEOREM_1, remarks)


def construction_for_coq() -> str:
    remarks = (
        "One hypothesis is added to the paper's: 2^k ≤ b^n. Its Section II states that q is even and that b ≥ 2. "
        "The conclusion is Definition 1 for "
        "M = L = b^n and N = Z = 2^k, with unimodular entries and 1 ≤ Z ≤ L. Optimality is the lemma remark2."
    )
    return proof_in_coq(theorem2.PROOF, witnesses.FOR_THEOREM_2, remarks)


def whole() -> PaperReport:
    sections = {
        "Theorem 1, M ≤ ⌊NL/Z⌋ (zcs prove bound)": bound(None, None).steps,
        "Theorem 2 and its Appendix (zcs prove construction)": construction().steps,
        "Examples, Table I and Fig. 1": tuple(examples.checks()),
        "Table II, the optimality column": tuple(check_step(step, {}) for step in table2.STEPS),
        "Table II, a construction for each row (zcs build)": tuple(rows.checks()),
    }
    return PaperReport(sections, findings())
