"""One line that says why the user is waiting, and is gone when the wait is over."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

# Seconds before a bar appears, and between its updates.
PATIENCE = 2.0
INTERVAL = 0.25

COMPILING = "Compiling the fast refits. This takes up to half a minute, and happens only once."

Show = Callable[[str], None]
Report = Callable[[int], None]


def _kernel() -> Any:
    """The Jupyter kernel that this code runs in, or None."""
    ipython = sys.modules.get("IPython")
    return getattr(ipython.get_ipython(), "kernel", None) if ipython else None


def _is_watched(kernel: Any) -> bool:
    """Tools that execute a notebook in order to store or grade it say that nobody can type an answer."""
    request = kernel.get_parent() if hasattr(kernel, "get_parent") else {}
    return bool(request.get("content", {}).get("allow_stdin", True))


def _in_notebook() -> Show:
    from IPython.display import DisplayHandle

    handle, shown = DisplayHandle(), False

    def show(text: str) -> None:
        nonlocal shown
        (handle.update if shown else handle.display)({"text/plain": text}, raw=True)
        shown = True

    return show


def _in_terminal() -> Show:
    width = 0

    def show(text: str) -> None:
        nonlocal width
        print(f"\r{text:<{width}}", end="" if text else "\r", file=sys.stderr, flush=True)
        width = len(text)

    return show


def _screen() -> Show | None:
    kernel = _kernel()
    if kernel is not None:
        return _in_notebook() if _is_watched(kernel) else None
    return _in_terminal() if sys.stderr and sys.stderr.isatty() else None


@contextmanager
def compiling_notice(enabled: bool) -> Iterator[None]:
    show = _screen() if enabled else None
    if show:
        show(COMPILING)
    elif enabled and _kernel() is None:
        print(COMPILING, file=sys.stderr, flush=True)  # A script's log keeps the line.
    try:
        yield
    finally:
        if show:
            show("")


@contextmanager
def progress_bar(total: int, enabled: bool) -> Iterator[Report]:
    """Gives a function to call with the number of refits done. A short run shows nothing."""
    show = _screen() if enabled else None
    began = time.monotonic()
    due, shown = began + PATIENCE, False

    def report(done: int) -> None:
        nonlocal due, shown
        now = time.monotonic()
        if show and now >= due:
            from tqdm import tqdm

            due, shown = now + INTERVAL, True
            show(tqdm.format_meter(done, total, now - began, ncols=78, prefix="Refitting", unit=" fits"))

    try:
        yield report
    finally:
        if show and shown:
            show("")
