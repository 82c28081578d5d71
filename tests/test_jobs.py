import subprocess
import sys

import portalocker
import pytest

from zcs_algebra import InputError
from zcs_algebra.jobs.logs import Layout, kept_log

LAYOUT = Layout("sweep", "formula", "another formula", lambda record: record["case"])
# As on Windows, the number of the parent never changes.
WORKER = """
import os, sys, threading
from zcs_algebra.jobs.workers import _follow

os.getppid = lambda: int(sys.argv[1])
_follow(int(sys.argv[1]))
print(flush=True)
threading.Event().wait()
"""


def test_a_log_has_one_writer_at_a_time(tmp_path):
    path = tmp_path / "log.jsonl"
    with kept_log(path, LAYOUT, "f") as (_, add):
        add({"case": 1})
        with pytest.raises(InputError, match="another sweep is writing"), kept_log(path, LAYOUT, "f"):
            pass
    with kept_log(path, LAYOUT, "f") as (logged, _):
        assert list(logged) == [1]
    assert list(tmp_path.iterdir()) == [path]


def test_a_file_system_without_locks_is_named_as_the_cause(tmp_path, monkeypatch):
    def refuse(*_):
        raise portalocker.LockException

    monkeypatch.setattr(portalocker, "lock", refuse)
    with pytest.raises(InputError, match="gives no lock"), kept_log(tmp_path / "log.jsonl", LAYOUT, "f"):
        pass


@pytest.mark.parametrize("reaped", [False, True])
def test_a_worker_ends_with_its_parent(reaped):
    with (
        subprocess.Popen([sys.executable, "-c", "input()"], stdin=subprocess.PIPE) as parent,
        subprocess.Popen([sys.executable, "-c", WORKER, str(parent.pid)], stdout=subprocess.PIPE) as worker,
    ):
        try:
            assert worker.stdout.readline()
            parent.kill()
            if reaped:
                parent.wait()
            assert worker.wait(timeout=600) == 0  # The limit only turns a hang into a failure.
        finally:
            worker.kill()
