"""What each column of a table is called, and what it holds."""

from bisect import bisect_left
from dataclasses import dataclass
from itertools import pairwise
from typing import Literal

from garchlab._reader.dated_blocks import Block, cell_at, spread
from garchlab._reader.dates import split_date
from garchlab._reader.headings import Role, read_heading
from garchlab._reader.numerals import is_missing, is_numeric
from garchlab._reader.tables.table import check_cell_count

Content = Literal["dates", "numbers", "text", "row numbers", "nothing"]
_MOST_COLUMNS = 20_000


@dataclass(frozen=True)
class Column:
    position: int
    content: Content
    heading: str
    tags: tuple[str, ...]  # its cells in the header's other rows, such as a ticker
    is_constant: bool

    @property
    def role(self) -> Role:
        return read_heading(self.heading).role

    @property
    def rest(self) -> tuple[str, ...]:
        return read_heading(self.heading).rest

    @property
    def name(self) -> str:
        printable = "".join(letter if letter.isprintable() else " " for letter in self.heading[:300])
        return " ".join(printable.split()) or f"column {self.position + 1}"


def describe_columns(block: Block) -> list[Column]:
    sample = [row for row in spread(block.rows) if split_date(cell_at(row, block.date_position))]
    width = max(map(len, sample + block.header))
    if width > _MOST_COLUMNS:
        raise ValueError(f"It has {width:,} columns. Copy the dates and prices that you need to a new file.")
    check_cell_count(width * len(block.rows))
    samples = _samples(block, sample, width)
    contents = list(map(_content, samples))
    numeric = [at for at, content in enumerate(contents) if content == "numbers"]
    header = [row + [""] * (width - len(row)) for row in block.header] or [[""] * width]
    main = _main_row(header, numeric, block.date_position)
    # A merged cell leaves its text in the first of its columns only.
    header[:-1] = [_fill_right(row, contents) for row in header[:-1]]
    for row in header[:main]:
        _join_qualifiers(row, header[main], numeric)
    for at in numeric[:-1]:
        if at < block.date_position and _counts_rows(
            [cell_at(row, at) for row in block.rows[:3]], header[main][at]
        ):
            contents[at] = "row numbers"
    return [
        Column(
            at,
            contents[at],
            header[main][at],
            tuple(row[at] for row in header[:main] + header[main + 1 :]),
            is_constant=len(samples[at]) >= 5 and len(set(samples[at])) == 1,
        )
        for at in range(width)
    ]


def _samples(block: Block, sample: list[list[str]], width: int) -> list[list[str]]:
    """Some filled cells of each column. A series with few values must not pass for an empty one."""
    samples = [[row[at] for row in sample if not is_missing(cell_at(row, at))] for at in range(width)]
    blank = [at for at in range(width) if not samples[at]]
    for row in block.rows if blank else []:
        for at in blank[: bisect_left(blank, len(row))]:
            if (
                len(samples[at]) < 20
                and not is_missing(row[at])
                and split_date(cell_at(row, block.date_position))
            ):
                samples[at].append(row[at])
    return samples


def _content(filled: list[str]) -> Content:
    if not filled:
        return "nothing"
    if 2 * sum(bool(split_date(cell)) for cell in spread(filled, 12)) > len(spread(filled, 12)):
        return "dates"
    return "numbers" if 2 * sum(map(is_numeric, filled)) >= len(filled) else "text"


def _main_row(header: list[list[str]], numeric: list[int], date_position: int) -> int:
    """The row that says what the columns hold, or failing that, the one that best tells them apart."""

    def merit(number: int) -> tuple[int, bool, int, bool, bool, int]:
        row = header[number]
        headings = [read_heading(row[at]) for at in numeric]
        # "Close" counts for more than "Close Brothers" or "Price history of ...".
        known = sum(1 if heading.rest else 2 for heading in headings if heading.role > Role.NAME)
        label = read_heading(row[date_position])
        is_dated, is_names = label.role == Role.DATE and label.is_plain, label.role == Role.NAME
        # In a row headed "Ticker", LOW and NET are known words by chance.
        is_fields = known > 0 and not is_names
        variety = len({row[at] for at in numeric} - {""})
        return known, is_fields, variety, is_dated, is_names, number if known else -number

    return max(range(len(header)), key=merit)


def _fill_right(row: list[str], contents: list[Content]) -> list[str]:
    first = next((at for at, content in enumerate(contents) if content == "numbers"), 0)
    # Where each asset has its own dates, its name may stand above them.
    start = 0 if contents.count("dates") > 1 else first
    filled = list(row)
    for at in range(start + 1, len(row)):
        filled[at] = filled[at] or filled[at - 1]
    return filled


def _join_qualifiers(above: list[str], headings: list[str], numeric: list[int]) -> None:
    """Move "Adjusted" or "Previous" down into the heading that it stands above."""
    if len({above[at] for at in numeric}) < 2:
        return
    for at in numeric:
        word = read_heading(above[at])
        is_ticker = above[at].isupper() and len(above[at]) <= 4
        if word.is_plain and word.role in (Role.QUOTE, Role.UNADJUSTED, Role.ADJUSTED) and not is_ticker:
            headings[at], above[at] = f"{above[at]} {headings[at]}", ""


def _counts_rows(cells: list[str], heading: str) -> bool:
    if not all(cell.isdecimal() and len(cell) < 10 for cell in cells):
        return False
    steps = {int(b) - int(a) for a, b in pairwise(cells)}
    is_nameless = heading.lower() in ("", "x", "index", "#") or heading.startswith("Unnamed")
    return is_nameless or (steps in ({1}, {-1}) and read_heading(heading).role < Role.VALUE)


def date_column_for(price: Column, columns: list[Column], block: Block) -> Column:
    """The dates that belong to a price: in a sheet with several series, each may have its own."""
    dated = [column for column in columns if column.content == "dates"]
    if len(dated) < 2:
        return columns[block.date_position]
    priced = spread([row for row in block.rows if not is_missing(cell_at(row, price.position))], 200)
    # An expiry date repeats, and a dividend date is mostly blank.
    variety = {
        column: len({split_date(cell_at(row, column.position)) for row in priced} - {None})
        for column in dated
    }
    full = [column for column in dated if variety[column] >= 0.8 * max(variety.values())]
    left = [column for column in full if column.position < price.position]
    nearest = [
        column
        for column in left
        if not any(other.content == "numbers" for other in columns[column.position : left[-1].position])
    ]
    # "Trade date" goes before "Settlement date", wherever it stands.
    return max(
        nearest or full,
        key=lambda column: column.role == Role.DATE and read_heading(column.heading).is_plain,
    )
