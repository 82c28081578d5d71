"""numba's cache on disk only saves time, so work goes on without it where it cannot be kept."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from importlib import import_module
from pickle import UnpicklingError
from typing import Any

_UNUSABLE = (OSError, EOFError, UnpicklingError)


@contextmanager
def optional_cache() -> Iterator[None]:
    """Functions that are declared in here with `cache=True` survive a read-only or full disk, and a damaged cache.

    numba has no setting for this, and galois declares such functions as it is imported.
    """
    # Which of these modules have type annotations differs between releases of numba.
    caching: Any = import_module("numba.core.caching")
    dispatchers: Any = import_module("numba.core.dispatcher").Dispatcher

    class OptionalCache(caching.FunctionCache):  # type: ignore[misc]
        def load_overload(self, *arguments: Any) -> Any:
            try:
                return super().load_overload(*arguments)
            except _UNUSABLE:
                return None

        def save_overload(self, *arguments: Any) -> None:
            try:
                super().save_overload(*arguments)
            except _UNUSABLE:
                # The index is saved first, and could now point at the code of an earlier release.
                with suppress(OSError):
                    self.flush()

    def enable_caching(dispatcher: Any) -> None:
        with suppress(RuntimeError, OSError):  # There is no folder that may be written to.
            dispatcher._cache = OptionalCache(dispatcher.py_func)

    original, dispatchers.enable_caching = dispatchers.enable_caching, enable_caching
    try:
        yield
    finally:
        dispatchers.enable_caching = original
