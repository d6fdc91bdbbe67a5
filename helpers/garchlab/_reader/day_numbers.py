"""Dates written as a count of days. Each program counts from a day of its own."""

from dataclasses import dataclass

import numpy as np

from garchlab._reader.reader_options import ORIGINS, Options

_FEWEST_DAYS = 10
_EARLIEST = np.datetime64("1800-01-01")


@dataclass(frozen=True)
class Counting:
    """How a column's dates were counted, or the question to ask before they are used."""

    form: str
    question: str = ""


def count_days(numbers: np.ndarray, options: Options) -> tuple[np.ndarray, Counting]:
    """The days that the numbers stand for. Only one origin usually puts them all on weekdays."""
    steps = np.floor(numbers + 1e-9).astype("timedelta64[D]")
    readings = {name: np.datetime64(day) + steps for name, day in ORIGINS.items() if name != "SAS"}
    if options.origin:
        name = next(name for name in ORIGINS if name.lower() == options.origin.lower())
        return np.datetime64(ORIGINS[name]) + steps, _counted_by(name)
    latest = np.datetime64("today") + np.timedelta64(366, "D")
    possible = [name for name, days in readings.items() if _middle(days) > _EARLIEST and _end(days) < latest]
    fitting = [name for name in possible if _is_trading_calendar(readings[name])]
    if len(possible) < 2 or len(fitting) == 1:
        name = (fitting or possible or ["Excel"])[0]
        return readings[name], _counted_by(name)
    choices = [f"{options.spell('origin', name)} if it means {readings[name][0]}" for name in possible]
    question = (
        f"The dates are day numbers, such as {numbers[0]:.0f}. Programs count these from different days, "
        f"and the weekdays do not show which. Add {', '.join(choices[:-1])}, or {choices[-1]}."
    )
    return readings[possible[0]], Counting("", question)


def _counted_by(name: str) -> Counting:
    return Counting(f"as {name}'s day numbers")


def _middle(days: np.ndarray) -> np.datetime64:
    return np.sort(days)[len(days) // 2]


def _end(days: np.ndarray) -> np.datetime64:
    """The last day but for strays, such as a total in a footer."""
    return np.sort(days)[(len(days) - 1) * 19 // 20]


def weekdays(days: np.ndarray) -> np.ndarray:
    """0 for Monday, to 6 for Sunday."""
    return (days.astype(int) + 3) % 7  # 1970 began on a Thursday


def is_working_week(days: np.ndarray) -> bool:
    """Whether the days run from Monday to Friday, or to Saturday as exchanges once did."""
    counts = np.bincount(weekdays(days), minlength=7)
    return bool(
        len(days) >= _FEWEST_DAYS and counts[:5].min() > len(days) / 12 and counts[6] <= len(days) / 50
    )


def _is_trading_calendar(days: np.ndarray) -> bool:
    days = np.unique(days)
    if not is_working_week(days):
        return False
    # A market open from Sunday to Thursday fits the wrong origin, but its holidays then fall oddly.
    holidays = np.busday_count(days[0], days[-1]) + 1 - len(days)
    new_years = (days == days.astype("datetime64[Y]")).sum()
    return not (new_years and holidays > len(days) / 100)
