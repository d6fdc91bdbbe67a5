"""Dates that do not look like dates: Excel serials, Unix time, or year, month and day in three columns."""

import re
from dataclasses import replace

import numpy as np

from garchlab._reader.heading_words import YEAR_MONTH_DAY
from garchlab._reader.headings import Role, fold, read_heading
from garchlab._reader.tables import Table

_STAMP = re.compile(r"\d{5,19}(?:[.,]\d+)?")
_YEAR_LAST = re.compile(r"[0-3]?\d[0-3]\d(?:19|20)\d\d")
_EXCEL_DAYS_TO_1970 = 25_569
_HEADER_ROWS = 50


def spell_out_dates(table: Table) -> Table:
    """The table with such dates rewritten as text that says what they are."""
    rows = [list(row) for row in table.rows]
    _join_year_month_day(rows)
    for position in range(min(max(map(len, rows)), 200)):
        holders = [row for row in rows if position < len(row) and _STAMP.fullmatch(row[position])]
        if len(holders) < 2:
            continue
        above = (row[position] for row in rows[:_HEADER_ROWS] if position < len(row))
        announced = any(read_heading(cell).role == Role.DATE for cell in above if not cell[:1].isdigit())
        if dates := _as_dates([row[position] for row in holders], announced, leads=position == 0):
            for row, date in zip(holders, dates, strict=True):
                row[position] = date
    return replace(table, rows=rows)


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


def _as_dates(cells: list[str], announced: bool, leads: bool) -> list[str] | None:
    values = np.array([float(cell.replace(",", ".")) for cell in cells])
    middle = np.median(values)
    lengths = {len(cell) if cell.isdecimal() else 0 for cell in cells}
    is_day_month_year = leads and all(_YEAR_LAST.fullmatch(cell) for cell in cells)
    if (announced or is_day_month_year) and lengths in ({6}, {5, 6}, {8}, {7, 8}):
        cells = [cell.zfill(max(lengths)) for cell in cells]  # a spreadsheet drops a leading zero
        if all(re.fullmatch(r"(?:19|20)\d\d(?:0[1-9]|1[0-2])", cell) for cell in cells) and (
            len({cell[:4] for cell in cells}) > 12 or max(cell[2:4] for cell in cells) > "12"
        ):
            return [f"{cell[:4]}-{cell[4:]}" for cell in cells]
        return [f"{cell[:2]}/{cell[2:4]}/{cell[4:]}" for cell in cells]
    if middle < 80_000:
        days = values - _EXCEL_DAYS_TO_1970
    else:
        # The unit, from seconds to nanoseconds, can change within a file that was joined from several.
        seconds = values / 1000.0 ** np.searchsorted([5e9, 5e12, 5e15], values)
        if not 1e8 < np.median(seconds) < 5e9:
            return None
        days = seconds / 86_400
    # Prices and volumes can be of the same size, but they do not advance by a day a row.
    steps = np.diff(np.unique(days))
    daily = len(steps) >= 2 and np.mean(np.abs(steps - 1) < 0.05) >= 0.6
    if not (announced or (daily and (leads or len(steps) >= 10))) or np.abs(days).max() > 80_000:
        return None
    return np.floor(days + 1e-9).astype(int).astype("datetime64[D]").astype(str).tolist()
