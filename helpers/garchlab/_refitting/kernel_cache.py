"""Compile the kernel's two loops, or fetch them from numba's cache on disk."""

import hashlib
import pickle
import types
from collections.abc import Callable
from contextlib import AbstractContextManager, ExitStack, nullcontext, suppress
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

import numba
import numpy as np
from numba.core import event

from garchlab._refitting.kernel import window_loops
from garchlab._refitting.kernel.memory_layout import Layout, Terms, new_peaks, new_scratch, new_window
from garchlab._refitting.kernel.vectors import OPTIONS

Notice = Callable[[], AbstractContextManager[object]]


class Kernel(NamedTuple):
    fit_windows: Callable[..., None]
    forecast_days: Callable[..., None]


class _OnCompile(event.Listener):
    """Calls `action` once, when numba starts to compile. Loading from the cache does not count."""

    def __init__(self, action: Callable[[], object]) -> None:
        self.actions = [action]

    def on_start(self, _: event.Event) -> None:
        if self.actions:
            self.actions.pop()()

    def on_end(self, _: event.Event) -> None:
        pass


def load_kernel(notice: Notice = nullcontext) -> Kernel:
    """The compiled loops. If they have to be compiled first, that happens inside `with notice()`."""
    with ExitStack() as stack:
        listener = _OnCompile(lambda: stack.enter_context(notice()))
        with event.install_listener("numba:compile", listener):
            return _kernel()


@cache
def _kernel() -> Kernel:
    layout = Layout(*[1] * len(Layout._fields))
    floats, integers, table = np.zeros(1), np.zeros(1, dtype=np.int64), np.zeros((1, 1))
    model = new_window(layout, 1), layout, Terms(integers, integers, floats, floats, floats)
    search = new_scratch(layout), new_peaks(layout, 1)
    data = floats, integers, integers
    to_fit = (*model, *search, *data, table, integers, table, floats, integers)
    to_forecast = (*model, *data, table, integers, integers, floats, floats, table)
    version = fingerprint(Path(window_loops.__file__).parent)
    return Kernel(
        compile_cached(window_loops.fit_windows, to_fit, version),
        compile_cached(window_loops.forecast_days, to_forecast, version),
    )


def fingerprint(folder: Path) -> str:
    """A digest of the kernel's source. numba alone would miss a change to a function in another file."""
    source = b"".join(path.read_bytes() for path in sorted(folder.glob("*.py")))
    return hashlib.sha256(source).hexdigest()[:10]


def compile_cached(function: Callable[..., Any], example: tuple, version: str) -> Callable[..., Any]:
    """Compile for arguments like `example`. A cache that fails costs time, and never the result.

    The version goes into the name of the cache's files. numba writes each under a temporary name and
    then renames it, so two processes that compile at once both leave the same, whole file.
    """
    if numba.config.DISABLE_JIT:  # type: ignore[attr-defined]
        return function
    named = types.FunctionType(function.__code__, function.__globals__, function.__name__)
    named.__qualname__ = f"{function.__name__}_{version}"
    signature = tuple(numba.typeof(argument) for argument in example)
    compiled = numba.njit(nogil=True, **OPTIONS)(named)
    with suppress(RuntimeError):  # No folder is writable.
        compiled.enable_caching()
    try:
        compiled.compile(signature)
    except (OSError, EOFError, pickle.UnpicklingError):
        if not compiled.signatures:  # A damaged file, rather than a full disk afterwards.
            compiled = _replace_cache(compiled, signature)
    compiled.disable_compile()
    return compiled


def _replace_cache(compiled: Any, signature: tuple) -> Any:
    with suppress(OSError):
        compiled.recompile()  # Empties the cache's index.
        compiled.compile(signature)
    return compiled if compiled.signatures else numba.njit(signature, nogil=True, **OPTIONS)(compiled.py_func)
