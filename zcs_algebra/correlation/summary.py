"""What `verify_each` returns."""

from dataclasses import dataclass
from typing import Any

from .report import Report, warn_of_no_claim


@dataclass(frozen=True)
class Summary:
    """A report for each of several separate sets. Its truth value is whether all of them hold."""

    reports: tuple[Report, ...]

    @property
    def passed(self) -> int:
        return sum(report.holds for report in self.reports)

    @property
    def failed(self) -> int:
        return sum(report.verdict == "refuted" for report in self.reports)

    @property
    def undecided(self) -> int:
        return len(self.reports) - self.passed - self.failed

    @property
    def verdict(self) -> str:
        return "refuted" if self.failed else "undecided" if self.undecided else "holds"

    @property
    def holds(self) -> bool:
        return self.verdict == "holds"

    def __bool__(self) -> bool:
        if any(report.claims_nothing for report in self.reports):
            warn_of_no_claim()
        return self.holds

    @property
    def doubts(self) -> list[str]:
        return list(dict.fromkeys(doubt for report in self.reports for doubt in report.doubts))

    def to_dict(self) -> dict[str, Any]:
        counts = {key: getattr(self, key) for key in ("holds", "passed", "failed", "undecided", "verdict", "doubts")}
        return {**counts, "reports": [report.to_dict() for report in self.reports]}

    def __str__(self) -> str:
        empty = sum(report.only_shift_zero for report in self.reports)
        word = "NOT COMPLEMENTARY" if empty and self.holds else self.verdict.upper()
        counts = f"{self.passed:,} passed, {self.failed:,} failed" + f", {self.undecided:,} undecided" * bool(
            self.undecided
        )
        bare = f"only shift 0 is clear in {empty:,} of {len(self.reports):,} sets, and no zone was claimed"
        lines = [f"{word}: " + "; ".join([counts] * bool(self.failed or not empty) + [bare] * bool(empty))]
        for number, report in enumerate(self.reports, 1):
            place = (report.origin or f"set {number}").rpartition(": ")[2]
            witness = f"; {report.witness}" if report.witness and not report.zone_holds else ""
            lines.append(f"  {place}: {report.headline}{witness}")
        return "\n".join(lines)
