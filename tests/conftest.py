import json
import re
from importlib import import_module
from types import SimpleNamespace

import pytest
from hypothesis import settings

from zcs_algebra.cli import run
from zcs_algebra.memory import collect_rarely
from zcs_algebra.proving import strategy

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=100)
settings.load_profile("seeded")
collect_rarely()

# The usual run takes every named case. Of a test's random seeds it takes the first few and then every fifth, and
# `pytest -m thorough` takes the others. `pytest -m quick` takes one case of each fast test.
FIRST_SEEDS, STRIDE = 2, 5
NOT_QUICK = re.compile(r"coq|whole|sweep|proofs|docs|every_length|seeds|search|catalogue|design|generated|plots|\.md")


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    seen = set()
    for item in items:
        name, file = item.nodeid.partition("[")[0], item.nodeid.partition("::")[0]
        seed = item.callspec.params.get("seed", 0) if hasattr(item, "callspec") else 0
        if seed >= FIRST_SEEDS and seed % STRIDE:
            item.add_marker(pytest.mark.thorough)
        if not (name in seen or item.get_closest_marker("thorough") or NOT_QUICK.search(file)):
            item.add_marker(pytest.mark.quick)
        seen.add(name)


@pytest.fixture
def cli(capsys, tmp_path, monkeypatch):
    """Run a command line in an empty folder."""
    monkeypatch.chdir(tmp_path)

    def call(*words):
        status = run([str(word) for word in words])
        out, err = capsys.readouterr()
        data = json.loads(out) if "--json" in words and out else None
        return SimpleNamespace(status=status, out=out, err=err, json=data)

    return call


@pytest.fixture
def without_the_kernel(monkeypatch):
    """For tests of the automaton, whose verdict a proof by cancellation would replace."""
    others = tuple(method for method in strategy.METHODS if method is not strategy.cancellation)
    monkeypatch.setattr(strategy, "METHODS", others)


@pytest.fixture
def one_row_of_table_2(monkeypatch):
    """The rows take most of the time of `zcs paper`, and the README's example proves them all."""
    rows = import_module("zcs_algebra.proofs.rows")
    monkeypatch.setattr(rows, "_ROWS", rows._ROWS[-1:])
