"""Dates as any country writes them. The order of day, month and year is settled over the whole column."""

import datetime as dt
import re
from contextlib import suppress
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from garchlab._reader.headings import words
from garchlab._reader.month_names import is_month, is_padding, month_numbers
from garchlab._reader.reader_options import Options, quote

_ISO = re.compile(r"(\d{4})-(\d\d)-(\d\d)(?:[T ]\d\d:\d\d[-+:.\d A-Z]*)?")
_ISO_COLUMN = re.compile(r"(?:(?:19|20)[0-9]{2}-[0-9]{2}-[0-9]{2}\n)++")
_COMMON = re.compile(r"(\d\d?)([-/. ])(\d\d?|[A-Za-z]{3})\2(\d{4})")  # a short cut, for speed
_COMPACT = re.compile(r"((?:18|19|20)\d\d)(0[1-9]|1[0-2])([0-3]\d)(?:[ T]?\d{6}Z?|\.0)?")
_YEAR_AND_MONTH = re.compile(r"((?:18|19|20)\d\d)[-/M](0[1-9]|1[0-2])")
# The date as written is the local trading date, so the time and its offset are dropped unread.
_BEFORE_TIME = "(?:klo?\\.?|um|at|à|às|alle|오전|오후|上午|下午|午前|午後) ?"
_TIME = re.compile(
    rf"[-+T ,_/]+(?:\d\d?:\d\d.*|(?<=\d{{4}} )\d\d\.\d\d\.\d\d|{_BEFORE_TIME}\d\d?[:.]\d\d.*)$"
)
_THREE_NUMBERS = re.compile(r"\D*\d+(?:[-/.年년] ?| )\d\d?(?:[-/.月월] ?| )\d+\D*")
_ONE_NUMBER = re.compile(r"\D*\d+[.,]\d+\D*")

_DAY_FIRST, _MONTH_FIRST, _YEAR_FIRST = "day first", "month first", "year first"


class Parts(NamedTuple):
    """A date's three numbers as written. A month's name counts as the middle one."""

    first: int
    middle: int
    last: int
    year_at: int  # 0 or 2 where the year has four digits, and -1 where it has two
    month_name: str = ""


@lru_cache(maxsize=32_768)
def split_date(cell: str) -> Parts | None:
    """The parts of a date, or None if the cell holds anything else.

    >>> split_date("2024-03-08 00:00:00-05:00")[:3], split_date("Close")
    ((2024, 3, 8), None)
    """
    if not 5 <= len(cell) <= 70:
        return None
    if match := _ISO.fullmatch(cell):
        return Parts(int(match[1]), int(match[2]), int(match[3]), 0)
    if (match := _COMMON.fullmatch(cell)) and (match[3].isdecimal() or is_month(match[3].lower())):
        middle, name = (int(match[3]), "") if match[3].isdecimal() else (0, match[3].lower())
        return Parts(int(match[1]), middle, int(match[4]), 2, name)
    text = _TIME.sub("", " ".join(cell.split())).strip("'=\"\u200e\u200f")
    if match := _COMPACT.fullmatch(text):
        return Parts(int(match[1]), int(match[2]), int(match[3]), 0)
    if match := _YEAR_AND_MONTH.fullmatch(text):
        return Parts(int(match[1]), int(match[2]), 1, 0)
    if _ONE_NUMBER.fullmatch(text):
        return None
    text = re.sub("[‐‑–−]", "-", text)
    tokens = words(re.sub("[年년月월]", " ", text))
    numbers = [token for token in tokens if token.isdecimal()]
    names = [token for token in tokens if not token.isdecimal()]
    if len(numbers) == 3 and _THREE_NUMBERS.fullmatch(text):
        parts = _parts(numbers[0], numbers[1], numbers[2])
        return parts if parts and all(map(is_padding, names)) else None
    return _named_parts(numbers, names)


def is_date(cell: str) -> bool:
    """The same test as `split_date`, but quicker for the commonest form."""
    return bool(_ISO.fullmatch(cell) or split_date(cell))


def _named_parts(numbers: list[str], names: list[str]) -> Parts | None:
    if len(numbers) == 1 and len(numbers[0]) == 4:
        numbers = ["1", *numbers]  # a month without a day
    if len(numbers) != 2 or not (parts := _parts(numbers[0], "0", numbers[1])):
        return None
    # From the right, since "mar." before a date is a Tuesday in French, Spanish and Italian.
    for name in reversed(names):
        if is_month(name) and all(is_padding(other) for other in names if other != name):
            return Parts(*parts[:4], name)
    return None


def _parts(first: str, middle: str, last: str) -> Parts | None:
    year_at = {(4, 1): 0, (4, 2): 0, (1, 4): 2, (2, 4): 2, (1, 2): -1, (2, 2): -1}.get(
        (len(first), len(last))
    )
    return None if year_at is None else Parts(int(first), int(middle), int(last), year_at)


def read_dates(cells: list[str], options: Options) -> tuple[np.ndarray, str]:
    """The cells as days, with NaT for what is no date, and the order in which they were read."""
    if _ISO_COLUMN.fullmatch("\n".join(cells) + "\n"):
        with suppress(ValueError):  # a day that does not exist is reported by the long way
            return np.array(cells, dtype="datetime64[D]"), ""
    *numbers, names = zip(*(split_date(cell) or Parts(0, 0, 0, 0) for cell in cells), strict=True)
    first, middle, last, year_at = map(np.array, numbers)
    months = month_numbers(set(names) - {""})
    named = np.array([months.get(name, 0) for name in names])
    middle = np.where(named > 0, named, middle)
    if not year_at.any():
        return _days(first, middle, last), ""
    leading = np.where(year_at == -1, _with_century(first), first)
    trailing = np.where(year_at == -1, _with_century(last), last)
    year_first, day_first = _days(leading, middle, last), _days(trailing, middle, first)
    month_first = np.where(named > 0, day_first, _days(trailing, first, middle))
    readings = {
        _DAY_FIRST: np.where(year_at == 0, year_first, day_first),
        _MONTH_FIRST: np.where(year_at == 0, year_first, month_first),
    }
    if (year_at == -1).any() and not (year_at == 2).any():
        readings[_YEAR_FIRST] = year_first
    order = _settle_order(readings, cells, options)
    _check_not_half_converted(readings[order], year_at == 0, cells)
    order_matters = ((year_at != 0) & (named == 0)).any() or order == _YEAR_FIRST
    return readings[order], order if order_matters else ""


def _with_century(year: np.ndarray) -> np.ndarray:
    return np.where(2000 + year <= dt.date.today().year + 1, 2000 + year, 1900 + year)


def _days(year: np.ndarray, month: np.ndarray, day: np.ndarray) -> np.ndarray:
    months = ((year - 1970) * 12 + month - 1).astype("datetime64[M]")
    days = months.astype("datetime64[D]") + (day - 1).astype("timedelta64[D]")
    exists = (year >= 1700) & (year <= 2200) & (month >= 1) & (month <= 12)
    return np.where(exists & (days.astype("datetime64[M]") == months), days, np.datetime64("NaT", "D"))


def _path(days: np.ndarray) -> int:
    """The days travelled from row to row. A wrong reading leaps to and fro."""
    return int(np.abs(np.diff(days[~np.isnat(days)]).astype(int)).sum())


def _settle_order(readings: dict[str, np.ndarray], cells: list[str], options: Options) -> str:
    if _YEAR_FIRST in readings:
        readings = _settle_year(readings, options)
        if len(readings) == 1:
            return _YEAR_FIRST
    day_first, month_first = readings[_DAY_FIRST], readings[_MONTH_FIRST]
    only_day = np.flatnonzero(~np.isnat(day_first) & np.isnat(month_first))
    only_month = np.flatnonzero(np.isnat(day_first) & ~np.isnat(month_first))
    if len(only_day) and len(only_month):
        raise ValueError(
            f"The dates mix day first ({quote(cells[only_day[0]])}) with month first "
            f"({quote(cells[only_month[0]])}). Download the file again, and do not save it from a spreadsheet."
        )
    if options.dayfirst is not None:
        against = only_month if options.dayfirst else only_day
        if len(against):
            raise ValueError(
                f"{options.spell('dayfirst', bool(options.dayfirst))} does not fit the date "
                f"{quote(cells[against[0]])}. Leave the option out."
            )
        return _DAY_FIRST if options.dayfirst else _MONTH_FIRST
    if len(only_day) or len(only_month):
        return _DAY_FIRST if len(only_day) else _MONTH_FIRST
    differing = np.flatnonzero(~np.isnat(day_first) & (day_first != month_first))
    if not len(differing):
        return _DAY_FIRST
    row = differing[0]
    raise ValueError(
        f"The date {quote(cells[row])} can be read in two ways, and no other date settles it. "
        f"Add {options.spell('dayfirst', True)} if it means {_in_words(day_first[row])}, "
        f"or {options.spell('dayfirst', False)} if it means {_in_words(month_first[row])}."
    )


def _settle_year(readings: dict[str, np.ndarray], options: Options) -> dict[str, np.ndarray]:
    """With two-digit years, keep either the reading with the year first or those with it last."""
    year_last = {order: days for order, days in readings.items() if order != _YEAR_FIRST}
    year_first = {_YEAR_FIRST: readings[_YEAR_FIRST]}
    unread = {order: int(np.isnat(days).sum()) for order, days in readings.items()}
    rival = min(year_last, key=lambda order: (unread[order], _path(readings[order])))
    first_path, last_path = _path(readings[_YEAR_FIRST]), _path(readings[rival])
    if not options.dayfirst and 2 * (unread[rival] - unread[_YEAR_FIRST]) > len(readings[rival]):
        return year_first  # as in 97/02/01
    if options.dayfirst or unread[_YEAR_FIRST] > unread[rival] or 2 * last_path <= first_path:
        return year_last
    if 2 * first_path < last_path or (options.dayfirst is not None and unread[_YEAR_FIRST] < unread[rival]):
        return year_first
    if options.dayfirst is not None:
        return year_last
    raise ValueError(
        "The dates have two-digit years, and it is not clear which number is the year. "
        f"Add {options.spell('dayfirst', True)} if the day comes first; else write the dates as 2024-12-31."
    )


def _check_not_half_converted(days: np.ndarray, is_iso: np.ndarray, cells: list[str]) -> None:
    """A spreadsheet that expects the other order swaps days up to the 12th, and leaves the rest as text."""
    converted = is_iso & ~np.isnat(days)
    if not converted.any() or np.isnat(days[~is_iso]).all():
        return
    months = days[converted].astype("datetime64[M]")
    day = (days[converted] - months).astype(int) + 1
    swapped = days.copy()
    swapped[converted] = _days(months.astype(int) // 12 + 1970, day, months.astype(int) % 12 + 1)
    if day.max() <= 12 and _path(swapped) < _path(days):
        raise ValueError(
            "A spreadsheet seems to have swapped day and month in some dates, such as "
            f"{quote(cells[np.flatnonzero(converted & (swapped != days))[0]])}, and left the others as text. "
            "Use the file as it was downloaded."
        )


def _in_words(day: np.datetime64) -> str:
    date = day.astype(dt.date)
    return f"{date.day} {date:%B %Y}"
