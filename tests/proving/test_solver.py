"""Z3 under Ctrl-C and in threads."""

import signal
import subprocess
import sys

import pytest
import z3

from zcs_algebra import prove, solver


def printed_by(script):
    return subprocess.run([sys.executable, "-c", script], capture_output=True, text=True).stdout


@pytest.fixture
def interrupt_in(monkeypatch):
    """Send Ctrl-C at the fiftieth call of one of Z3's own functions."""
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)

    def plant(name):
        calls, original = [], getattr(z3.z3, name)

        def interrupted(*arguments):
            calls.append(name)
            if len(calls) == 50:
                signal.raise_signal(signal.SIGINT)
            return original(*arguments)

        monkeypatch.setattr(z3.z3, name, interrupted)

    yield plant
    signal.signal(signal.SIGINT, previous)


@pytest.mark.parametrize("function", ["Z3_dec_ref", "Z3_inc_ref", "Z3_solver_check_assumptions"])
@pytest.mark.parametrize(("name", "names"), [("ccc", "m,k,q,W"), ("turyn", None)])
def test_an_interruption_inside_z3_is_no_verdict(interrupt_in, function, name, names):
    interrupt_in(function)
    with pytest.raises(KeyboardInterrupt):
        prove(name, for_all=names)
    assert signal.getsignal(signal.SIGINT) is signal.default_int_handler


def test_z3_does_not_take_an_interruption_for_a_hard_question():
    script = """if True:
        import os, signal, threading, z3
        from zcs_algebra.solver import new_solver, satisfiable, solving
        signal.signal(signal.SIGINT, signal.default_int_handler)
        with solving():
            pigeons, solver = [z3.Int(f"pigeon {k}") for k in range(12)], new_solver(5_000_000)
            solver.add(z3.Distinct(pigeons), *(z3.And(0 <= one, one < 11) for one in pigeons))
            threading.Timer(0.05, os.kill, (os.getpid(), signal.SIGINT)).start()
            try:
                satisfiable(solver)
                threading.Event().wait(5)
            except KeyboardInterrupt:
                print("interrupted")
    """
    assert printed_by(script) == "interrupted\n"


@pytest.mark.parametrize(("name", "names"), [("golay", "m,q,pi"), ("interleaving", None)])
def test_every_question_to_z3_is_asked_under_the_lock(monkeypatch, name, names):
    held, check = [], z3.Solver.check
    monkeypatch.setattr(z3.Solver, "check", lambda *args: held.append(solver._LOCK._is_owned()) or check(*args))
    assert prove(name, for_all=names)
    assert set(held) == {True}


@pytest.mark.thorough
def test_proofs_in_several_threads():
    script = """if True:
        from concurrent.futures import ThreadPoolExecutor
        from zcs_algebra import prove
        work = [("turyn", None), ("golay", "m,q,pi"), ("mate", None), ("interleaving", None)]
        print(*(one.verdict for one in ThreadPoolExecutor(4).map(lambda job: prove(job[0], for_all=job[1]), work)))
    """
    assert printed_by(script).split() == ["proved"] * 4
