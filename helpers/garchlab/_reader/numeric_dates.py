"""Dates that do not look like dates: day numbers, Unix time, or year, month and day in three columns."""

import re
from dataclasses import replace

import numpy as np

from garchlab._reader.day_numbers import Counting, count_days
from garchlab._reader.heading_words import YEAR_MONTH_DAY
from garchlab._reader.headings import Role, fold, read_heading
from garchlab._reader.reader_options import Options
from garchlab._reader.tables import Table

_STAMP = re.compile(r"-?\d{1,19}(?:[.,]\d+)?(?:[eE]\+\d\d)?")
_GROUPED = re.compile(r"[-−]?[1-9]\d{0,2}([,.'\s])\d{3}(?:\1\d{3})*")
_YEAR_LAST = re.compile(r"[0-3]?\d[0-3]\d(?:19|20)\d\d")
_DAY = 86_400
_HEADER_ROWS = 50


def spell_out_dates(table: Table, options: Options) -> tuple[Table, dict[int, Counting]]:
    """The table with such dates rewritten as text, and how each column of them was counted."""
    countings = {}
    rows = [list(row) for row in table.rows]
    _join_year_month_day(rows)
    for position in range(min(max(map(len, rows)), 200)):
        above = (row[position] for row in rows[:_HEADER_ROWS] if position < len(row))
        announced = any(read_heading(cell).role == Role.DATE for cell in above if not cell[:1].isdigit())
        numbers = _numbers([row[position] if position < len(row) else "" for row in rows], announced)
        if len(numbers) < 2:
            continue
        if found := _as_dates(list(numbers.values()), announced, position == 0, options):
            dates, countings[position] = found
            for number, date in zip(numbers, dates, strict=True):
                rows[number][position] = date
    return replace(table, rows=rows), countings


def _numbers(cells: list[str], announced: bool) -> dict[int, str]:
    """The cells that may be dates, by row, without the thousands marks that a spreadsheet may have added."""
    numbers = {}
    for row, cell in enumerate(cells):
        if (announced or len(cell) > 12) and _GROUPED.fullmatch(cell):
            cell = re.sub(r"[^-−\d]", "", cell)
        if _STAMP.fullmatch(cell := cell.replace("−", "-")):
            numbers[row] = cell
    # A short number counts only in an unbroken run with the rest: a year in the title does not.
    values = {row: float(cell.replace(",", ".")) for row, cell in numbers.items()}
    distinct = np.unique(list(values.values()))
    if len(distinct) < 3:
        return {row: cell for row, cell in numbers.items() if len(cell) > 4}
    steps = np.diff(distinct)
    run = max(np.split(distinct, np.flatnonzero(steps > 400 * np.quantile(steps, 0.25)) + 1), key=len)
    return {row: cell for row, cell in numbers.items() if len(cell) > 4 or run[0] <= values[row] <= run[-1]}


def _join_year_month_day(rows: list[list[str]]) -> None:
    for number, header in enumerate(rows[:_HEADER_ROWS]):
        found = [[at for at, cell in enumerate(header) if fold(cell) in names] for names in YEAR_MONTH_DAY]
        if all(found):
            positions = [places[0] for places in found]
            for row in rows[number:]:
                if len(row) > max(positions):
                    date = "Date" if row is header else "-".join(row[at] for at in positions)
                    for at in positions:
                        row[at] = date if at == positions[0] else ""
            return


def _as_dates(
    cells: list[str], announced: bool, leads: bool, options: Options
) -> tuple[list[str], Counting] | None:
    values = np.array([float(cell.replace(",", ".")) for cell in cells])
    seconds = _unix_seconds(values)
    if any("e" in cell.lower() for cell in cells) and (seconds is None or (seconds % 900).any()):
        return None  # rounded by a spreadsheet
    if seconds is not None and _keeps_time(seconds, leads):
        return _as_stamps(seconds)
    if dates := _run_together(cells, announced, leads):
        return dates, Counting("")
    if _are_day_numbers(values, announced, leads):
        days, counting = count_days(values, options)
        return days.astype(str).tolist(), counting
    if announced and seconds is not None and np.median(np.abs(seconds)) > 1e8:
        return _as_stamps(seconds)
    return None


def _run_together(cells: list[str], announced: bool, leads: bool) -> list[str] | None:
    """Dates such as 311224, 31122024 and 202412."""
    lengths = {len(cell) if cell.isdecimal() else 0 for cell in cells if len(cell) > 4}
    is_day_month_year = leads and all(_YEAR_LAST.fullmatch(cell) for cell in cells)
    if not (announced or is_day_month_year) or lengths not in ({6}, {5, 6}, {8}, {7, 8}):
        return None
    cells = [cell.zfill(max(lengths)) for cell in cells]  # a spreadsheet drops a leading zero
    if all(re.fullmatch(r"(?:19|20)\d\d(?:0[1-9]|1[0-2])", cell) for cell in cells) and (
        len({cell[:4] for cell in cells}) > 12 or max(cell[2:4] for cell in cells) > "12"
    ):
        return [f"{cell[:4]}-{cell[4:]}" for cell in cells]
    if all(cell[0] == "7" for cell in cells) and any(cell[2:4] > "12" or cell[4:] > "31" for cell in cells):
        return None  # Matlab's day numbers
    return [f"{cell[:2]}/{cell[2:4]}/{cell[4:]}" for cell in cells]


def _unix_seconds(values: np.ndarray) -> np.ndarray | None:
    """The numbers as seconds since 1970, whether they count seconds, milliseconds or a finer unit."""
    steps = np.diff(np.unique(values))
    if np.abs(values).max() < 80_000 or np.abs(values).max() > 5e18 or not len(steps):
        return None
    # The unit can change within a file that was joined from several.
    seconds = values / 1000.0 ** np.searchsorted([5e9, 5e12, 5e15], values)
    if seconds.min() < 1e8 or np.median(np.diff(np.unique(seconds))) > 400 * _DAY:
        # Near 1970 a number's size does not show its unit, but the step to the next one does.
        by_step = values / 1000.0 ** np.searchsorted([4e7, 4e10, 4e13], np.median(steps))
        seconds = seconds if np.median(seconds) > 1e8 and np.abs(by_step).max() > 7e9 else by_step
    return seconds if np.abs(seconds).max() < 7e9 else None


def _keeps_time(seconds: np.ndarray, leads: bool) -> bool:
    """Prices and volumes can be as large as time stamps, but they do not advance by whole days or minutes."""
    steps = np.diff(np.unique(seconds))
    if len(steps) < (2 if leads else 10):
        return False
    days = steps / _DAY
    is_whole = (np.abs(days - np.round(days)) < 0.05) & (days > 0.5) & (days < 32)
    return bool(is_whole.mean() >= 0.8 or np.mean(np.abs(days - 1) < 0.05) >= 0.6) or bool(
        leads and seconds.min() > 1e8 and np.mean(steps % 60 == 0) > 0.95
    )


def _as_stamps(seconds: np.ndarray) -> tuple[list[str], Counting]:
    stamps = np.floor(seconds + 1e-4).astype("datetime64[s]").astype(str).tolist()
    return [f"{stamp}Z" for stamp in stamps], Counting("as Unix time")


def _are_day_numbers(values: np.ndarray, announced: bool, leads: bool) -> bool:
    steps, middle = np.diff(np.unique(values)), np.median(values)
    if (
        not (-40_000 < middle < 80_000 or 660_000 < middle < 760_000)
        or np.abs(values - middle).max() > 80_000
    ):
        return False
    if announced and middle >= 10_000:
        return True
    # Prices in whole numbers can fill a range too, but they move up and down, and repeat.
    rises, falls = (np.diff(values) > 0).sum(), (np.diff(values) < 0).sum()
    is_list = min(rises, falls) <= (rises + falls) / 10 or len(steps) + 1 == len(values)
    if len(steps) < (2 if leads or announced else 10) or not (announced or is_list):
        return False
    is_daily = bool(np.mean(np.abs(steps - 1) < 0.05) >= 0.6)
    if middle < 10_000:
        # Row numbers and years are as small, but they skip no weekends.
        return is_daily and bool(np.mean(steps == 3) > 0.1)
    return is_daily or bool(leads and len(steps) >= 10 and np.mean(steps == 7) >= 0.6)
