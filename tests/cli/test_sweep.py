import hashlib
import json
import multiprocessing
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest
from random_formulas import formula

from zcs_algebra import Formula, InputError, Undecided, catalogue, sweep
from zcs_algebra.jobs import clusters

FALSE_FROM_4 = str(formula("2 * (s * x[1] + sum(x[l] * x[l+1], l, 1, m - 1) + x[2] * x[4])"))


def cases(path):
    return [json.dumps(json.loads(line)["case"]) for line in Path(path).read_text().splitlines()]


def test_the_smallest_failures_come_first(cli):
    Path("f.toml").write_text(FALSE_FROM_4)
    done = cli("sweep", "f.toml", "m=6,1..5,2", "--jobs", 2, "--json")
    assert (done.status, done.json["proved"], done.json["refuted"]) == (1, 3, 3)
    assert [failure["case"]["m"] for failure in done.json["failures"]] == [4, 5, 6]
    assert "at m=4" in cli("sweep", "f.toml", "q=4", "--for-all", "m>=1", "--jobs", 1).out


def test_nothing_proved_is_not_a_proof(cli):
    assert cli("sweep", "golay", "q=3,5", "--jobs", 1).status == 3


def test_a_torn_log_resumes(cli):
    line = ("sweep", "golay", "m=3", "pi=all", "--jobs", 1, "-o", "log.jsonl", "--json")
    cli(*line)
    whole = Path("log.jsonl").read_bytes()
    for cut in (0, 5, len(whole) // 2 + 9, len(whole) - 1, len(whole)):
        Path("log.jsonl").write_bytes(whole[:cut])
        assert cli(*line).json["proved"] == 6
        assert Path("log.jsonl").read_bytes() == whole


@pytest.mark.parametrize("text", ["notes", '{"a": 1}\n', "[1]\n"])
def test_another_file_is_left_whole(cli, text):
    Path("log.jsonl").write_text(text)
    assert cli("sweep", "golay", "--jobs", 1, "-o", "log.jsonl").status == 2
    assert Path("log.jsonl").read_text() == text


def test_the_log_of_another_formula_is_not_believed(cli):
    cli("sweep", "golay", "m=4", "--jobs", 1, "-o", "log.jsonl")
    Path("f.toml").write_text(FALSE_FROM_4)
    assert "another formula" in cli("sweep", "f.toml", "m=4", "--jobs", 1, "-o", "log.jsonl").err


@pytest.mark.skipif(sys.platform == "win32", reason="POSIX signals")
@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM])
@pytest.mark.thorough
def test_an_interrupted_sweep_loses_and_doubles_nothing(cli, stop):
    line = ["sweep", "golay", "m=5", "q=2,4", "pi=all", "-o", "log.jsonl", "--json"]
    with subprocess.Popen([sys.executable, "-m", "zcs_algebra", *line], stderr=subprocess.PIPE, text=True) as process:
        while process.poll() is None and not (Path("log.jsonl").exists() and Path("log.jsonl").stat().st_size):
            time.sleep(0.01)
        process.send_signal(stop)
        assert "Traceback" not in process.communicate()[1]
    assert cli(*line).json["proved"] == 240
    assert len(cases("log.jsonl")) == len(set(cases("log.jsonl"))) == 240


@pytest.fixture
def cluster(monkeypatch):
    distributed = pytest.importorskip("distributed")
    monkeypatch.setattr(clusters, "PATIENCE", 2)
    settings = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "protocol": "tcp", "processes": False}
    # A scheduler that a test has closed is otherwise waited for.
    with (
        pytest.importorskip("dask").config.set({"distributed.comm.timeouts.connect": "2s"}),
        distributed.LocalCluster(n_workers=1, threads_per_worker=1, **settings) as running,
    ):
        yield running


@pytest.mark.filterwarnings("ignore")
def test_a_cluster_with_one_thread_does_the_work(cli, cluster):
    Path("f.toml").write_text(FALSE_FROM_4)
    done = cli("sweep", "f.toml", "m=1..5", "--scheduler", cluster.scheduler_address, "--json")
    assert (done.status, done.json["proved"], done.json["refuted"]) == (1, 3, 2)
    assert cluster.workers[0].state.executed_count == 5


@pytest.mark.filterwarnings("ignore")
@pytest.mark.thorough
def test_a_cluster_with_no_workers(cli, cluster):
    cluster.sync(cluster.workers[0].close)
    done = cli("sweep", "golay", "--scheduler", cluster.scheduler_address)
    assert (done.status, "has no workers" in done.err) == (2, True)


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize(("part", "message"), [("scheduler", "scheduler is lost"), ("worker", "all its workers")])
@pytest.mark.thorough
def test_a_cluster_that_goes_away_leaves_a_log_to_resume(tmp_path, cluster, part, message):
    def stop(done, _):
        if done == 2:
            cluster.sync((cluster.scheduler if part == "scheduler" else cluster.workers[0]).close)

    line = {"source": "golay", "grid": {"m": 4, "pi": "all"}, "output": tmp_path / "log.jsonl", "jobs": 1}
    with pytest.raises(Undecided, match=f"{message}. 2 of 24 cases are in"):
        sweep(**line, scheduler=cluster.scheduler_address, progress=stop)
    assert sweep(**line).proved == len(cases(tmp_path / "log.jsonl")) == 24


@pytest.mark.filterwarnings("ignore")
def test_a_killed_worker_leaves_a_log_to_resume(tmp_path):
    def kill(done, _):
        for child in multiprocessing.active_children() if done == 1 else ():
            os.kill(child.pid, signal.SIGTERM)

    line = {"source": "golay", "grid": {"m": 5, "pi": "all"}, "output": tmp_path / "log.jsonl"}
    with pytest.raises(Undecided, match=r"worker process was killed.*the same call resumes"):
        sweep(**line, jobs=2, progress=kill)
    assert sweep(**line, jobs=1).proved == len(cases(tmp_path / "log.jsonl")) == 120


@pytest.mark.parametrize(
    "logged", [{"verdict": "proved"}, {"verdict": "proved", "guarded": True}, {"verdict": "undecided", "guarded": True}]
)
def test_a_verdict_of_an_earlier_prover_that_may_be_false_is_decided_again(cli, logged):
    Path("f.toml").write_text(FALSE_FROM_4)
    claim = hashlib.sha256(f"('m', 1)\n{FALSE_FROM_4}".encode()).hexdigest()[:32]
    record = {"case": {"q": 4}, "scope": "every m >= 1", "counterexample": None, **logged}
    Path("log.jsonl").write_text(json.dumps({"format": "zcs-sweep/1", "formula": claim, **record}) + "\n")
    for _ in range(2):
        assert cli("sweep", "f.toml", "q=4", "--for-all", "m>=1", "--jobs", 1, "-o", "log.jsonl").status == 1
    assert len(cases("log.jsonl")) == 2


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("m=3..1", "empty"),
        ("m=all", "needs a list"),
        ("m=12 pi=all", "limit"),
        ("n=1", "no parameter"),
        ("m=1..", "1.."),
    ],
)
def test_bad_grids(cli, words, message):
    done = cli("sweep", "golay", *words.split())
    assert (done.status, message in done.err) == (2, True)


def test_a_case_is_skipped_only_if_no_length_meets_its_conditions():
    golay = str(catalogue()["golay"]).replace('"m >= 1"', '"m >= k"').replace("m = 3", "m = 3\nk = 1")
    result = sweep(Formula(golay), {"q": [2, 3], "k": [1, 2]}, for_all="m>=1", jobs=1)
    assert (result.proved, result.undecided, result.skipped) == (1, 1, 2)
    assert "other values of m may meet it" in result.failures[0]["scope"]


def test_the_scope_shows_the_defaults_that_fit_the_grid():
    result = sweep("egbf", {"q": [2, 4], "n": [2]}, jobs=1)
    assert (result.proved, result.fixed["b"]) == (2, "max(q, 2)")


def test_every_partition_of_the_default_paths():
    result = sweep("egbf", {"b": [2, 3], "n": 2, "W": "all"}, jobs=1)
    assert (result.proved, result.skipped) == (2 + 12, 4 + 108)


@pytest.mark.parametrize(
    ("name", "grid", "proved", "redone"),
    [("egbf", {"b": [2, 3], "n": 2, "k": [1, 3]}, 3, 1), ("butson", {"N": [2, 3], "L": 3}, 2, 0)],
)
def test_a_released_log_of_a_revised_file_resumes(tmp_path, name, grid, proved, redone):
    released, log = (Path(__file__).parents[1] / "released" / f"{name}.jsonl").read_text(), tmp_path / "log.jsonl"
    log.write_text(released)
    for source in (name, Formula(str(catalogue()[name]))):
        assert sweep(source, grid, jobs=1, output=log).proved == proved
        assert len(cases(log)) == len(released.splitlines()) + redone
    with pytest.raises(InputError, match="another formula"):
        sweep(Formula(str(catalogue()[name]) + "# changed"), grid, jobs=1, output=log)


def test_a_released_verdict_at_other_defaults_is_decided_again(tmp_path):
    released, log = (Path(__file__).parents[1] / "released" / "butson.jsonl").read_text(), tmp_path / "log.jsonl"
    log.write_text(released.replace("Z=3", "Z=2"))
    assert sweep("butson", {"N": [2, 3], "L": 3}, jobs=1, output=log).proved == len(cases(log)) - 1 == 2
