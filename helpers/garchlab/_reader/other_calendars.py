"""Years counted from another era, as in Taiwan, Thailand and Japan."""

import re
from collections.abc import Callable
from dataclasses import replace
from functools import cache

import numpy as np
import pandas as pd

from garchlab._reader.dates import split_date
from garchlab._reader.day_numbers import Counting, is_working_week
from garchlab._reader.reader_options import quote
from garchlab._reader.tables import Table

_TAIWAN, _THAILAND = 1911, -543
_JAPAN = {"S": 1925, "昭和": 1925, "H": 1988, "平成": 1988, "R": 2018, "令和": 2018}
_MONTH_AND_DAY = r" ?[-/.年] ?(0?[1-9]|1[0-2]) ?[-/.月] ?([0-3]?\d)日?[*＊]?(?: \d\d?:.*)?"
_TAIWANESE = re.compile(rf"(?:(?:中華)?民國 ?)?(1[0-4]\d|0?[5-9]\d){_MONTH_AND_DAY}")
_TAIWANESE_COMPACT = re.compile(r"(1[0-4]\d|0?[5-9]\d)(0[1-9]|1[0-2])(0[1-9]|[12]\d|3[01])")
_TAIWANESE_LAST = re.compile(r"(\d\d?[-/.]\d\d?[-/.])(1[0-4]\d)")
_JAPANESE = re.compile(rf"({'|'.join(_JAPAN)})\.? ?(\d\d?|元){_MONTH_AND_DAY}")
_BUDDHIST_YEAR = re.compile(r"(?<!\d)25\d\d(?=(?:(?:0[1-9]|1[0-2])[0-3]\d)?(?!\d))")
_MOST_COLUMNS = 200
# With two digits: how many years early such a date is read, the first year that it can be read as, and
# letters that show the country.
_SHORT_YEARS = [("Thailand", 57, 1940, "[\u0e01-\u0e4e]"), ("Taiwan", 11, 1970, "[盤價國]")]


def in_common_era(table: Table, sample: list[list[str]]) -> tuple[Table, dict[int, Counting]]:
    """The table with such years rewritten, and the columns in which they stood."""
    found: dict[int, tuple[str, Callable[[str], str | None]]] = {}
    for at in range(min(max(map(len, sample), default=0), _MOST_COLUMNS)):
        cells = [
            row[at] for row in sample if at < len(row) and re.search(r"\d", row[at]) and len(row[at]) < 50
        ]
        for country, convert in _CALENDARS.items():
            dates = {cell for cell in cells if convert(cell)}
            # A number of shares can pass for a date, but it repeats.
            fewest = max(2, len(cells) / 4) if all(map(str.isdecimal, dates)) else 2
            if len(dates) >= fewest and sum(map(dates.__contains__, cells)) > 0.7 * len(cells):
                if convert is _taiwanese and not any(re.search(r"民|^1|[-/.]1\d\d$", c) for c in dates):
                    continue  # 95/01/03 may as well be 1995
                found[at] = country, convert
    if not found:
        return table, {}
    rows = [
        [(found[at][1](cell) or cell) if at in found else cell for at, cell in enumerate(row)]
        for row in table.rows
    ]
    return replace(table, rows=rows), {at: Counting(f"in {name}'s years") for at, (name, _) in found.items()}


def _taiwanese(cell: str) -> str | None:
    if match := _TAIWANESE.fullmatch(cell) or _TAIWANESE_COMPACT.fullmatch(cell):
        return f"{int(match[1]) + _TAIWAN}-{match[2]:0>2}-{match[3]:0>2}"
    match = _TAIWANESE_LAST.fullmatch(cell)
    return f"{match[1]}{int(match[2]) + _TAIWAN}" if match else None


def _japanese(cell: str) -> str | None:
    if not (match := _JAPANESE.fullmatch(cell)):
        return None
    year = _JAPAN[match[1]] + (1 if match[2] == "元" else int(match[2]))
    return f"{year}-{match[3]:0>2}-{match[4]:0>2}"


def _thai(cell: str) -> str | None:
    if not cell.isascii():
        for name, english in _thai_months().items():
            if name in cell:
                cell = cell.replace("พ.ศ.", "").replace(name, f" {english} ")
                cell = re.sub(r"(?<=[ -])([4-9]\d)$", r"25\1", cell)
                cell = " ".join(cell.replace("-", " ").split())
                if not _BUDDHIST_YEAR.search(cell):
                    return cell if split_date(cell) else None
    text, changes = _BUDDHIST_YEAR.subn(lambda year: str(int(year[0]) + _THAILAND), cell, count=1)
    return text if changes and split_date(text) else None


@cache
def _thai_months() -> dict[str, str]:
    from babel import Locale

    thai, english = (Locale.parse(language).months["format"] for language in ("th", "en"))
    return {name: english["wide"][n] for width in ("wide", "abbreviated") for n, name in thai[width].items()}


_CALENDARS = {"Taiwan": _taiwanese, "Thailand": _thai, "Japan": _japanese}


def check_era(cells: list[str], days: np.ndarray, headings: str) -> None:
    """Refuse dates that were not read, or may be decades off, because of their calendar."""
    dated = ~np.isnat(days)
    example = cells[int(dated.argmax()) if dated.any() else len(cells) // 2]
    if not dated.any() and re.search(r"(?<!\d)1[34]\d\d(?!\d)", example):
        raise ValueError(
            f"Dates such as {quote(example)} seem to be in the Persian or the Islamic calendar, whose months "
            "differ from ours. Download the file with Gregorian dates, as a site's English pages give them."
        )
    parts = split_date(example)
    if not parts or parts.year_at != -1 or not dated.any():
        return
    index = pd.DatetimeIndex(days[dated])
    for country, years, first, letters in _SHORT_YEARS:
        if not first <= index.year.min() <= index.year.max() < first + 30:
            continue
        later = (index + pd.DateOffset(years=years)).to_numpy().astype("datetime64[D]")
        if is_working_week(later) and (re.search(letters, headings) or not is_working_week(days[dated])):
            raise ValueError(
                f"Dates such as {quote(example)} seem to be in {country}'s calendar, where that is {later[0]} "
                f"and not {days[dated][0]}. Write the years with four digits."
            )
