"""The one way to Z3: one thread at a time, with a limit on its work, and with Ctrl-C left to Python."""

from __future__ import annotations

import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from types import FrameType
from typing import Any

# Z3's shared context must not be used by two threads at once.
_LOCK = threading.RLock()
_postponed: list[Callable[[], object]] = []


@contextmanager
def solving() -> Iterator[None]:
    """All use of Z3 goes inside this, with the import of any module that makes its terms."""
    with _LOCK, _postponing_interrupts():
        import z3

        # The garbage collector may free a term in any thread.
        z3.Z3_enable_concurrent_dec_ref(z3.main_ctx().ref())
        yield


def new_solver(steps: int) -> Any:
    """The limit is on work, not on time, so that an answer does not depend on the machine. 0 is no limit."""
    import z3

    solver = z3.SimpleSolver()
    # Z3's own handler would turn Ctrl-C into the answer "unknown".
    solver.set("rlimit", steps, "ctrl_c", False)
    return solver


def satisfiable(solver: Any, *assumptions: Any) -> bool | None:
    """None if the solver cannot tell."""
    answer = str(solver.check(*assumptions))
    _deliver_interrupt()
    return {"sat": True, "unsat": False}.get(answer)


@contextmanager
def _postponing_interrupts() -> Iterator[None]:
    """An exception inside Z3's bindings is lost in a destructor, or wrapped by ctypes, so it waits for our code."""
    previous = signal.getsignal(signal.SIGINT)
    if threading.current_thread() is not threading.main_thread() or not callable(previous):
        yield
        return

    def handle(number: int, frame: FrameType | None) -> None:
        if _is_inside_z3(frame):
            _postponed.append(partial(previous, number, None))
        else:
            _postponed.clear()
            previous(number, frame)

    signal.signal(signal.SIGINT, handle)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, previous)
        _deliver_interrupt()


def _is_inside_z3(frame: FrameType | None) -> bool:
    while frame is not None:
        if frame.f_globals.get("__package__") == "z3":
            return True
        frame = frame.f_back
    return False


def _deliver_interrupt() -> None:
    if _postponed:
        handler = _postponed[0]
        _postponed.clear()
        handler()
