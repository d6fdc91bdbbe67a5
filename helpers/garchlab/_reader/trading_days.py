"""From time stamps to the days on which the prices were traded."""

import re

import numpy as np
import pandas as pd

from garchlab._reader.day_numbers import weekdays
from garchlab._reader.reader_options import Options, time_zone

_CLOCK = re.compile(
    r"(?<![\d:+])(?P<hour>\d\d?):(?P<minute>\d\d)(?::\d\d(?:[.,]\d+)?)? ?(?P<half>[AP]M)? ?"
    r"(?P<utc>Z|UTC|GMT)? ?(?:(?P<sign>[-+])(?P<hours>\d\d?):?(?P<minutes>\d\d)?)?",
    re.IGNORECASE,
)
# Currencies and futures open between 16:00 in Chicago and 20:00 in New York.
_EVENING, _OPENING_HOURS_UTC = 16, (20, 21, 22, 23, 0, 1)
_NEW_YORK = "America/New_York"


def trading_days(cells: list[str], days: np.ndarray, options: Options) -> tuple[np.ndarray, str, list[str]]:
    """The days, how they were found if not as written, and a warning if that needs confirming."""
    dated = np.flatnonzero(~np.isnat(days))
    # Without the option, only a week with Sundays and no Saturdays raises the question.
    counts = np.bincount(weekdays(days[dated]), minlength=7)
    if not options.timezone and (counts[6] < 2 or counts[5] > counts[6] / 4):
        return days, "", _midnight_elsewhere([cells[n] for n in dated[-10:]], counts, options)
    clocks = {n: clock for n in dated.tolist() if (clock := _CLOCK.search(cells[n]))}
    if not clocks:
        return days, "", []
    rows = list(clocks)
    minutes, offsets = np.array([_minutes(clock) for clock in clocks.values()]).T
    written = pd.DatetimeIndex(days[rows].astype("datetime64[s]") + minutes.astype("timedelta64[m]"))
    zone = time_zone(options.timezone or _NEW_YORK)
    utc = (written - pd.to_timedelta(np.nan_to_num(offsets), "min")).tz_localize("UTC")
    found, how = _sessions(utc.tz_convert(zone))
    if np.isnan(offsets).all():
        # A time without an offset may be UTC or local, and the weekdays show which.
        local = written.tz_localize(zone, ambiguous=np.zeros(len(rows), bool), nonexistent="shift_forward")
        as_local = _sessions(local)
        if not _clears_weekends(found, as_local[0]):
            found, how = as_local
    if not options.timezone and not (how and _clears_weekends(found, days[rows])):
        return days, "", []
    moved = days.copy()
    moved[rows] = found
    if options.timezone:
        return moved, f"in {zone.key}{how}", []
    warning = (
        "The prices are stamped from Sunday to Thursday, at the hour when currencies and futures open for "
        "the next day, so each was dated a day later. Confirm it with the market's time zone, as in "
        f"{options.spell('timezone', _NEW_YORK)}."
    )
    return moved, "of the day after each evening's stamp", [warning]


def _midnight_elsewhere(cells: list[str], counts: np.ndarray, options: Options) -> list[str]:
    """A market that never closes has no weekend to show that its stamps are another place's midnight."""
    times = {_minutes(clock) if (clock := _CLOCK.search(cell)) else (0, 0) for cell in cells}
    if len(times) != 1 or counts.min() <= counts.max() / 2:
        return []
    minute, offset = times.pop()
    if offset != 0 or minute < 14 * 60 or minute % 30:
        return []
    return [
        f"The prices are stamped {minute // 60:.0f}:{minute % 60:02.0f} UTC, which is midnight further east. If "
        "the market's day starts then, the dates are a day early: name its time zone, as in "
        f"{options.spell('timezone', 'Asia/Shanghai')}."
    ]


def _minutes(clock: re.Match[str]) -> tuple[float, float]:
    """The time of day, and its offset from UTC or NaN."""
    hour = int(clock["hour"])
    if clock["half"]:
        hour = hour % 12 + 12 * (clock["half"].upper() == "PM")
    offset = 0.0 if clock["utc"] else np.nan
    if clock["sign"]:
        offset = int(f"{clock['sign']}1") * (60 * int(clock["hours"]) + int(clock["minutes"] or 0))
    return 60 * hour + int(clock["minute"]), offset


def _sessions(stamps: pd.DatetimeIndex) -> tuple[np.ndarray, str]:
    """The local dates; or the next ones, where the weekdays show that evening stamps open a session."""
    local = stamps.tz_localize(None).to_numpy().astype("datetime64[D]")
    opens = (stamps.hour >= _EVENING) & np.isin(stamps.tz_convert("UTC").hour, _OPENING_HOURS_UTC)
    following = local + opens.astype("timedelta64[D]")
    if _clears_weekends(following, local):
        return following, ", each evening counted to the next day"
    return local, ""


def _clears_weekends(days: np.ndarray, rival: np.ndarray) -> bool:
    return bool(4 * (weekdays(days) >= 5).sum() < (weekdays(rival) >= 5).sum())
