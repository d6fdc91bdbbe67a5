"""Why a file in which no dated prices were found has none."""

import re
from itertools import pairwise

from garchlab._reader.dates import split_date
from garchlab._reader.headings import Role, read_heading, words
from garchlab._reader.month_names import is_month
from garchlab._reader.numerals import is_numeric
from garchlab._reader.reader_options import quote
from garchlab._reader.tables import Table

_TOP_ROWS = 50


def why_no_prices(tables: list[Table]) -> str:
    if any(map(is_grid, tables)):
        return (
            "It is a grid, with the months along one side and the days or years along the other. Download "
            "the prices as a list, or copy them into two columns: dates such as 2024-12-31, and prices."
        )
    rows = max(tables, key=lambda table: len(table.rows)).rows
    typical = rows[len(rows) // 2]
    example = quote(" | ".join(typical[:10]))
    if typical and re.fullmatch(r"\d[.,]\d+[eE]\+(?:09|1\d)", typical[0]):
        return (
            f"A spreadsheet has rounded its time stamps, as in {quote(typical[0])}, and the dates are lost. "
            "Use the file as it was downloaded."
        )
    if any(
        split_date(cell) for row in [*rows[len(rows) // 2 :][:_TOP_ROWS], *rows[1:3]] for cell in row[:50]
    ):
        return (
            f"It has dates, but no prices beside them; a typical row is {example}. "
            "Download the price history again, with prices written like 1234.5."
        )
    if any(read_heading(cell).role == Role.DATE for cell in rows[-1][:5]) and (
        len(rows) == 1 or not any(map(is_numeric, rows[-1]))
    ):
        return (
            "It has a header, but no rows of prices. Check the symbol and the period, and download it again."
        )
    if len(rows) <= 3 and len(rows[0]) == 1:
        return f"It holds no table, only text such as {example}. The download probably failed: try it again."
    for row in rows[: min(_TOP_ROWS, len(rows) // 2)]:
        for heading, cell in zip(row, typical, strict=False):
            if cell and sum(map(bool, typical)) > 1 and read_heading(heading).role == Role.DATE:
                return (
                    f"The column {quote(heading)} holds cells such as {quote(cell)}, which do not give a day, "
                    "a month and a year in a known form. Write the dates as 2024-12-31."
                )
    if len(rows) > 3 and sum(map(bool, typical)) == 1 and is_numeric(typical[0]):
        return (
            f"Its rows hold one number each, such as {quote(typical[0])}. "
            "A price file needs both a date and a price on each row."
        )
    return (
        f"Its rows have no dates; a typical one is {example}. "
        "A price file needs a date, such as 2024-12-31, and a price on each row."
    )


def is_grid(table: Table) -> bool:
    """Whether months head the columns and days or years the rows, or the other way round."""
    top = [row[:40] for row in table.rows[:_TOP_ROWS]]
    if sum(any(split_date(cell) and not _is_month_label(cell) for cell in row) for row in top[-6:]) > 2:
        return False
    sides = [[row[at] for row in top if at < len(row)] for at in (0, 1)]
    return any(
        any(map(_runs_through_months, one)) and any(map(_counts_days_or_years, other))
        for one, other in ((top[:15], sides), (sides, top[:15]))
    )


def _runs_through_months(cells: list[str]) -> bool:
    names = {cell for cell in cells if _is_month_label(cell)}
    numbers = [int(cell) for cell in cells if re.fullmatch(r"\d\d?", cell)]
    return len(names) >= 3 or (numbers[:12] == list(range(1, 13)) and max(numbers) == 12)


def _is_month_label(cell: str) -> bool:
    if re.fullmatch(
        r"(?:\d{4}[-/M]\d\d|(?:\d{2,4}[年년] ?)?\d\d?[月월]|[一二三四五六七八九十]{1,2}月)", cell
    ):
        return True
    name, *year = words(cell) or ("",)
    return len(year) <= 1 and all(map(str.isdecimal, year)) and is_month(name)


def _counts_days_or_years(cells: list[str]) -> bool:
    numbers = [int(match[1]) for cell in cells if (match := re.fullmatch(r"(\d{1,4})[.日일]?", cell))]
    steps = [b for a, b in pairwise(numbers) if abs(b - a) == 1]
    return sum(step <= 31 for step in steps) >= 14 or sum(1800 < step < 2200 for step in steps) >= 2
