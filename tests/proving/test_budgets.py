"""The searches that follow a failed proof end by counted work."""

from whole_formulas import theorem

from zcs_algebra.proving import strategy
from zcs_algebra.proving.fixed import one_case
from zcs_algebra.proving.ranges import statement_of


def test_the_search_for_a_late_counterexample_writes_out_no_large_set(monkeypatch):
    c = "q/2 * (sum(x[l] * x[l+5], l, 1, m - 5) + sum(s[a] * x[a], a, 1, 5)) + g[1] * x[1]"
    attempt = strategy.Attempt(statement_of(theorem(c, ["m >= 10"], N=32, m=10), {}, "m,q"), None)
    monkeypatch.setattr(strategy, "LATE_STEPS", 20_000)
    monkeypatch.setattr(one_case, "_written_out", None)
    assert (strategy.late_counterexample(attempt), attempt.parts_proved) == (None, [])
