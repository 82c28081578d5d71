"""A real scheduler and worker are killed at chosen steps of a run. The time limits only turn a hang into a failure."""

import json
import os
import subprocess
import sys
import time

import pytest

pytest.importorskip("distributed")
pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="POSIX signals")

LINES = {
    "sweep": "sweep golay m=3 pi=all --jobs 2 -o log.jsonl --json",
    "search": "search --flock 2 --length 16 --zone 16 --q 2 --count --jobs 2 --log log.jsonl --json",
}
# The command, with a signal sent just before a given call of one of Dask's methods.
COMMAND = """
import os, signal, sys
import distributed
from zcs_algebra import cli
from zcs_algebra.jobs import clusters

part, step, number, victim, stop, *sys.argv[1:] = sys.argv[1:]
owner, name = getattr(distributed, step.split(".")[0]), step.split(".")[1]
method, calls = getattr(owner, name), []

def interrupted(*arguments, **options):
    calls.append(name)
    if len(calls) == int(number):
        clusters.PATIENCE = 1
        options |= {key: 1 for key in options if key.endswith("timeout")}
        if part == "worker":  # The scheduler lives, and may take as long as it likes.
            nthreads = distributed.Client.nthreads
            distributed.Client.nthreads = lambda client, **_: nthreads(client)
        os.kill(int(victim), getattr(signal, stop))
    return method(*arguments, **options)

clusters.PATIENCE = 2 if step == "Client._ensure_connected" else 120
setattr(owner, name, interrupted)
cli.main()
"""


@pytest.fixture
def cluster(tmp_path):
    started = {}

    def start(part, *words):
        here = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
        line = [sys.executable, "-m", f"distributed.cli.dask_{part}", *here, *words]
        started[part] = subprocess.Popen(line, cwd=tmp_path, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)

    try:
        start("scheduler", "--port", "0", "--scheduler-file", "scheduler.json")
        while not ((file := tmp_path / "scheduler.json").exists() and file.read_text().endswith("}")):
            assert started["scheduler"].poll() is None
            time.sleep(0.05)
        address = json.loads(file.read_text())["address"]
        start("worker", address, "--no-nanny", "--nthreads", "1", "--local-directory", os.fspath(tmp_path))
        yield address, started
    finally:
        for process in started.values():
            process.kill()
            process.wait()


@pytest.mark.parametrize(
    ("command", "part", "step", "number", "stop", "status", "message"),
    [
        ("search", "worker", "Future.result", 2, "SIGKILL", 3, "lost all its workers"),
        ("sweep", "scheduler", "Future.result", 2, "SIGKILL", 3, "scheduler is lost"),
        ("sweep", "worker", "Future.result", 2, "SIGKILL", 3, "lost all its workers"),
        ("sweep", "worker", "Client.submit", 3, "SIGKILL", 3, "lost all its workers"),
        ("sweep", "worker", "Client.close", 1, "SIGKILL", 0, None),
        ("sweep", "scheduler", "Client._ensure_connected", 1, "SIGKILL", 2, "no Dask scheduler answers"),
        ("sweep", "scheduler", "Client.nthreads", 1, "SIGKILL", 3, "scheduler is lost"),
        ("search", "scheduler", "Client.submit", 3, "SIGKILL", 3, "scheduler is lost"),
        ("sweep", "scheduler", "Client.close", 1, "SIGKILL", 0, None),
        ("sweep", "scheduler", "Client._ensure_connected", 1, "SIGSTOP", 2, "no Dask scheduler answers"),
        ("sweep", "scheduler", "Future.result", 2, "SIGSTOP", 3, "scheduler is lost"),
        ("sweep", "scheduler", "Client.close", 1, "SIGSTOP", 0, None),
    ],
)
@pytest.mark.thorough
def test_a_loss_gets_one_message_and_leaves_a_log(cli, cluster, command, part, step, number, stop, status, message):
    address, processes = cluster
    words = [part, step, str(number), str(processes[part].pid), stop, *LINES[command].split(), "--scheduler", address]
    done = subprocess.run([sys.executable, "-c", COMMAND, *words], capture_output=True, text=True, timeout=600)
    assert done.returncode == status, done.stderr
    if message:
        assert message in done.stderr
        assert done.stderr.count("\n") == 1, done.stderr
    else:
        assert done.stderr == ""
    resumed = cli(*LINES[command].split()).json
    assert resumed["count"] == 1536 if command == "search" else resumed["proved"] == 6
