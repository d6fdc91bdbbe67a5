"""The warning class, and the small pieces that errors and warnings are worded from."""

import difflib
import inspect
import warnings
from collections.abc import Iterable
from datetime import datetime


class GarchlabWarning(UserWarning):
    """A result that may mislead. The message says what to do.

    Examples
    --------
    To stop at such a result, turn the warning into an error:

    >>> import warnings
    >>> fractions = gl.log_returns(gl.load("sp500")) / 100
    >>> with warnings.catch_warnings(action="error", category=gl.GarchlabWarning):
    ...     gl.Model().fit(fractions)  # doctest: +IGNORE_EXCEPTION_DETAIL
    Traceback (most recent call last):
    GarchlabWarning: These returns look like fractions. Cash figures assume percent: multiply the returns by 100.
    """


def warn(message: str) -> None:
    """Warn from the first line outside this package, which is the line that the user can change."""
    frame, depth = inspect.currentframe(), 1
    while frame is not None and frame.f_globals.get("__name__", "").startswith("garchlab"):
        frame, depth = frame.f_back, depth + 1
    warnings.warn(message, GarchlabWarning, stacklevel=depth)


def describe_label(label: object) -> str:
    return f"{label:%Y-%m-%d}" if isinstance(label, datetime) else f"row {label}"


def suggestion(word: object, known: Iterable[str]) -> str:
    """' Did you mean …?' for the nearest known word, or nothing."""
    close = difflib.get_close_matches(str(word).lower(), list(known), n=1)
    return f" Did you mean {close[0]!r}?" if close else ""


def describe_value(value: object) -> str:
    """What was passed, in a few characters: a whole table in an error would bury the advice."""
    shown = repr(value)
    return shown if len(shown) <= 40 and "\n" not in shown else type(value).__name__


def warn_if_few(count: int, level: float, what: str, fix: str) -> None:
    """An empirical quantile needs at least one outcome beyond it."""
    if count * (1 - level) < 1 - 1e-9:
        warn(
            f"{count} {what} are too few to show a loss of 1 in {1 / (1 - level):,.0f}. {fix}, or lower the level."
        )


def listing(items: Iterable[str], at_most: int = 8) -> str:
    items = list(items)
    more = f" and {len(items) - at_most:,} more" if len(items) > at_most else ""
    return ", ".join(items[:at_most]) + more


def counted(number: int, noun: str) -> str:
    """
    >>> counted(1, "row"), counted(2500, "row")
    ('1 row', '2,500 rows')
    """
    return f"{number:,} {noun}{'' if number == 1 else 's'}"
