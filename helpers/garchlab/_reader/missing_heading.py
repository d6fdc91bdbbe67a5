"""A header with one heading too few: does the first column lack one, as R writes, or the last?"""

import re
from itertools import pairwise

from garchlab._reader.dates import split_date
from garchlab._reader.heading_words import CALENDAR_UNITS
from garchlab._reader.headings import Role, fold, read_heading
from garchlab._reader.numerals import is_missing, is_numeric

_TICKER = re.compile(r"[A-Z^][A-Z\d.^=_-]*")


def align_header(
    header: list[list[str]], sample: list[list[str]], position: int, is_like_r: bool
) -> tuple[list[list[str]], str]:
    """The header with its headings above their columns, and a warning if the cells did not settle that."""
    names = _trimmed(header[-1]) if header else []
    # Counted in filled cells too, since a spreadsheet pads every line to one length.
    widths = {max(map(len, sample)), max(len(_trimmed(row)) for row in sample)}
    if not names or not names[0] or len(names) + 1 not in widths or position > len(names):
        return header, ""
    columns = [
        [row[at] for row in sample if at < len(row) and not is_missing(row[at])]
        for at in range(len(names) + 1)
    ]
    moved = [["", *row] if len(_trimmed(row)) == len(names) else row for row in header]
    among_tickers = len(names) > 1 and all(map(_TICKER.fullmatch, names))
    lead = _agreement(["", *names], columns, among_tickers) - _agreement([*names, ""], columns, among_tickers)
    if lead > 0:
        return moved, ""
    if any(len(_trimmed(row)) > len(names) for row in header):
        return header, ""  # under a complete header, the last row is a note
    if lead < 0:
        # The heading that is missing need not be the last one.
        return header, _doubt("last") if 2 * sum(map(is_numeric, columns[-1])) >= len(sample) else ""
    is_like_r &= len(header[-1]) == len(names)
    # An unknown word before "Open" and "Close" is rather the heading of the dates.
    has_fields = not among_tickers and any(read_heading(name).is_plain for name in names[1:])
    is_blank = all(len(_trimmed(row)) <= len(names) for row in sample)
    if is_blank and (has_fields or len(header[-1]) > len(names) or not (among_tickers or is_like_r)):
        return header, ""  # a separator ends each line
    if is_like_r and not is_blank:
        return moved, ""
    moves = not has_fields and (among_tickers or is_like_r or 2 * len(columns[-1]) >= len(sample))
    if among_tickers and not is_blank and not _names_dates(names[0]):
        return moved, ""
    return (moved, _doubt("first")) if moves else (header, _doubt("last"))


def _doubt(side: str) -> str:
    return (
        f"The header has one heading fewer than the rows have cells, and the {side} column was taken to lack it. "
        "If it is another, the prices may come from a neighbouring column: add the heading to the file."
    )


def _trimmed(row: list[str]) -> list[str]:
    return row[: max((at + 1 for at, cell in enumerate(row) if cell), default=0)]


def _names_dates(name: str) -> bool:
    return read_heading(name).role == Role.DATE or fold(name) in CALENDAR_UNITS


def _agreement(names: list[str], columns: list[list[str]], among_tickers: bool) -> int:
    """How many headings suit the cells below them, less those that cannot."""
    score = 0
    for at, (name, cells) in enumerate(zip(names, columns, strict=True)):
        if not cells:
            continue
        heading = read_heading(name)
        are_dates = 2 * sum(bool(split_date(cell)) for cell in cells) > len(cells)
        are_numbers = not are_dates and 2 * sum(map(is_numeric, cells)) >= len(cells)
        if not name:
            score += at == 0 and (cells == columns[1] if are_dates else _are_row_numbers(cells))
        elif among_tickers and len(name) <= 4 and name != "DATE":
            score -= not (are_numbers or are_dates)  # ORA and LOW are known words by chance
        elif _names_dates(name):
            score += are_dates
        elif heading.role > Role.NAME and not are_numbers:
            # "Closing day" and "Value as of" can head dates, whereas "Close" cannot.
            score -= not are_dates or heading.is_plain or any(_is_kin(name, other) for other in names)
        elif heading.role == Role.NAME:
            score += not (are_numbers or are_dates)
    return score


def _is_kin(name: str, other: str) -> bool:
    """Whether two headings differ as "ABC.Open" and "ABC.Close", or as "ABC.Close" and "XYZ.Close"."""
    one, two = read_heading(name), read_heading(other)
    return name != other and bool(one.rest) and (one.rest == two.rest or one.role == two.role)


def _are_row_numbers(cells: list[str]) -> bool:
    if not all(cell.isdecimal() and len(cell) < 8 for cell in cells):
        return False
    return (
        len({(int(b) > int(a)) - (int(b) < int(a)) for a, b in pairwise(cells)}) == 1
        and cells[0] != cells[-1]
    )
