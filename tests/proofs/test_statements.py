"""The proved statements mean what the paper means: they agree with `verify` on true and false sets."""

import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from known_sets import TABLE_1, random_set
from paper_instances import egbf

from zcs_algebra import Cyclotomic, theorem2, verify
from zcs_algebra.proofs import theorem2_terms
from zcs_algebra.proofs.theorem2 import theorem2 as last_step
from zcs_algebra.tactics import evaluate
from zcs_algebra.theorems import definitions as d


def entries(codes):
    table = codes.exponents.tolist()
    return lambda p, s, i: 0 if table[p][s][i] is None else Cyclotomic.root(codes.q, table[p][s][i])


@pytest.mark.parametrize("seed", range(60))
def test_definition_1_is_what_verify_checks(seed):
    rng = np.random.default_rng(seed)
    codes = random_set(rng)
    zone = int(rng.integers(1, min(codes.L, 4) + 1))
    values = {d.M: codes.M, d.N: codes.N, d.L: codes.L, d.Z: zone, d.c: entries(codes)}
    assert evaluate(d.UNIMODULAR, values) == codes.unimodular
    assert evaluate(d.DEFINITION_1, values) == (codes.unimodular and verify(codes, zone).holds)


def test_theorem2_speaks_of_table_1():
    values = {**egbf(6, 6, 1, 2, [1, 2], lambda i: 3 * (i & 1) * (i >> 2)), d.c: entries(TABLE_1)}
    assert all(evaluate(claim, values) for claim in (*last_step.theorem.hypotheses, last_step.theorem.conclusion))


def test_theorem2_speaks_of_what_is_built():
    built = theorem2(q=6, b=3, n=2, k=2, W=[[2, 4], [1, 3]], beta=[1, 2, 3, 4, 5])
    f = built.f.sequence().tolist()
    assert evaluate(theorem2_terms.ENTRIES, {**egbf(6, 3, 2, 2, [2, 1], f.__getitem__), d.c: entries(built.codes())})


@pytest.mark.parametrize(
    ("file", "old", "new"),
    [
        ("theorem2_terms.py", "(k >= 0)", "(k >= 0) & (q <= 6)"),
        ("theorem2_terms.py", "(k >= 0)", "(k >= 0) & (n <= 2)"),
        ("theorem2_terms.py", "return f(i) +", "return f(i % 16) +"),
        ("theorem1.py", "\nGIVEN = [", "\nZONE_FITS = ZONE_FITS & (Z <= 4)\nGIVEN = ["),
    ],
)
@pytest.mark.thorough
def test_a_narrowed_theorem_is_not_reported_as_proved(tmp_path, file, old, new):
    source = Path(theorem2_terms.__file__).parent
    shutil.copytree(source, tmp_path / "narrowed")
    (tmp_path / "narrowed" / file).write_text((source / file).read_text("utf-8").replace(old, new), "utf-8")
    check = "bound(None, None)" if file == "theorem1.py" else "construction()"
    script = f"from narrowed import sections; r = sections.{check}; print(r.verdict, ascii([s.error for s in r.steps]))"
    printed = subprocess.run([sys.executable, "-c", script], cwd=tmp_path, capture_output=True, text=True).stdout
    assert printed.startswith("undecided")
    assert "in place of" in printed
