"""Finding the dated tables among a file's rows, and the header of each."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import chain, pairwise, zip_longest
from typing import TypeVar

from garchlab._reader.dates import is_date, split_date
from garchlab._reader.day_numbers import Counting
from garchlab._reader.headings import Role, read_heading
from garchlab._reader.missing_heading import align_header
from garchlab._reader.no_prices import is_grid
from garchlab._reader.numerals import is_missing, is_numeric
from garchlab._reader.numeric_dates import spell_out_dates
from garchlab._reader.other_calendars import in_common_era
from garchlab._reader.reader_options import Options
from garchlab._reader.tables import Table
from garchlab._reader.tables.table import check_cell_count

_MOST_HEADER_ROWS = 15
T = TypeVar("T")


@dataclass(frozen=True)
class Block:
    """Rows under one header. Most have a date at `date_position`; the others will be reported."""

    table: Table
    header: list[list[str]]
    rows: list[list[str]]
    lines: list[int]
    date_position: int
    doubt: str = ""  # about which heading belongs to which column
    countings: dict[int, Counting] = field(default_factory=dict)  # for columns whose dates were rewritten

    def cells(self, position: int) -> list[str]:
        return [row[position] if position < len(row) else "" for row in self.rows]

    def only(self, numbers: list[int]) -> "Block":
        return replace(self, rows=[self.rows[n] for n in numbers], lines=[self.lines[n] for n in numbers])


def cell_at(row: list[str], position: int) -> str:
    return row[position] if position < len(row) else ""


def spread(items: list[T], count: int = 60) -> list[T]:
    """A sample from start to end, so that a long file costs no more to size up than a short one."""
    if len(items) <= count:
        return items
    # Steps of the golden ratio never fall in with a rhythm, such as blank Sundays.
    return [items[n] for n in sorted({int(k * 0.6180339887 % 1 * len(items)) for k in range(count)})]


def find_blocks(table: Table, options: Options) -> list[Block]:
    """The tables that have a column of dates and a column of numbers."""
    if is_grid(table):
        return []
    fallback: list[Block] = []
    for arranged, countings in _arrangements(table, options):
        sample = spread(arranged.rows)
        dated = Counter(at for row in sample for at, cell in enumerate(row) if split_date(cell))
        if not dated:
            continue
        position = min(dated, key=lambda at: (-dated[at], at))
        cut = [replace(block, countings=countings) for block in _cut(arranged, position)]
        blocks = _join_continued(list(filter(_has_numbers, cut)))
        # A date or two in a title must not hide a column of serial numbers.
        if blocks and dated[position] >= max(2, len(sample) / 4):
            return blocks
        fallback = fallback or blocks
    return fallback


def _arrangements(table: Table, options: Options) -> Iterator[tuple[Table, dict[int, Counting]]]:
    """The ways to look at a table, the likeliest first."""
    yield in_common_era(table, spread(table.rows))
    yield spell_out_dates(table, options)
    spaced = _split_at_spaces(table)
    if spaced.rows:
        yield in_common_era(spaced, spread(spaced.rows))
        yield spell_out_dates(spaced, options)
    yield _transpose(table), {}


def _has_numbers(block: Block) -> bool:
    return any(
        is_numeric(cell) and not split_date(cell)
        for row in spread(block.rows)
        if split_date(cell_at(row, block.date_position))
        for cell in row
    )


def _split_at_spaces(table: Table) -> Table:
    """For text whose columns are lined up with spaces. A comma in it is then part of a number."""
    if table.sheet or table.delimiter not in ("", ","):
        return replace(table, rows=[])
    lines = [table.delimiter.join(row) for row in table.rows]
    is_padded = all("  " in line for line in spread(lines[len(lines) // 2 :])[:-1] or lines[-1:])
    gap = re.compile(" {2,}" if is_padded else r" (?!\d\d:\d\d)|(?<=\d\d:\d\d) ")
    rows = [[cell.strip('" ') for cell in gap.split(line) if cell] for line in lines]
    if table.quotes_only_text and lines and ' "' in lines[0]:
        rows[0] = [name.strip('" ') for name in re.split('"? +"(?=[^ ])', lines[0])]  # names may hold spaces
    return replace(table, rows=rows, delimiter=" ")


def _transpose(table: Table) -> Table:
    """For dates that run along a row."""
    across = (n for n, row in enumerate(table.rows[:50]) if sum(map(bool, map(split_date, row[:50]))) >= 3)
    start = next(across, None)
    if start is None:
        return replace(table, rows=[])
    check_cell_count(len(table.rows) * max(map(len, table.rows)))
    rows = [list(column) for column in zip_longest(*table.rows[start:], fillvalue="")]
    return replace(table, rows=rows, lines=[table.lines[start]] * len(rows))


def _cut(table: Table, position: int) -> list[Block]:
    dated = [n for n, row in enumerate(table.rows) if position < len(row) and is_date(row[position])]
    headers: list[list[list[str]]] = []
    starts, ends = [], []
    for previous, number in pairwise([-1, *dated]):
        if previous + 1 < number or not headers:
            header, first = _header_above(table, previous + 1, number, position)
            # A header that is merely repeated, as on each page of a listing, continues the table.
            if not headers or (header and header[-1:] != headers[-1][-1:]):
                headers.append(header)
                starts.append(first)
                ends.append(previous + 1)
    blocks = []
    for header, start, end in zip(headers, starts, [*ends[1:], len(table.rows)], strict=False):
        rows, doubt = table.rows[start:end], ""
        if sample := [row for row in spread(rows) if is_date(cell_at(row, position))]:
            header, doubt = align_header(header, sample, position, table.quotes_only_text)
        blocks.append(Block(table, header, rows, table.lines[start:end], position, doubt))
    return blocks


def _join_continued(blocks: list[Block]) -> list[Block]:
    """One table where its header comes again with a column added or dropped, with cells under their headings."""
    if len(blocks) < 2 or not all(block.header for block in blocks):
        return blocks
    position = blocks[0].date_position
    headings = [[name for name in block.header[-1] if name] for block in blocks]
    names = list(dict.fromkeys(chain(*headings)))
    shared = set(names).intersection(*headings)
    dates = [set(filter(None, map(split_date, block.cells(position)))) for block in blocks]
    if (
        len(shared) < max(3, len(names) / 2)
        or cell_at(blocks[0].header[-1], position) not in shared
        or any(len(set(own)) < len(own) for own in headings)
        or any(len(block.header) > 1 for block in blocks[1:])  # a title of its own may name another asset
        or any(len(row) > len(block.header[-1]) and row[-1] for block in blocks for row in block.rows)
        or sum(map(len, dates)) > len(set().union(*dates))
    ):
        return blocks
    check_cell_count(len(names) * sum(len(block.rows) for block in blocks))
    rows = []
    for block in blocks:
        for row in block.rows:
            cells = dict(zip(block.header[-1], row, strict=False))
            rows.append([cells.get(name, "") for name in names])
    lines = [line for block in blocks for line in block.lines]
    first, moved = blocks[0], names.index(blocks[0].header[-1][position])
    countings = {moved: first.countings[position]} if position in first.countings else {}
    return [Block(first.table, [names], rows, lines, moved, first.doubt, countings)]


def _header_above(table: Table, start: int, first_dated: int, position: int) -> tuple[list[list[str]], int]:
    """The header among the rows from `start` on, and the number of the first row of data."""
    first = first_dated
    while first > start and _is_data_without_date(table.rows[first - 1], position, is_top=first == 1):
        first -= 1
    # Some programs write a blank line after every row, and then it marks nothing.
    spacing = min((b - a for a, b in pairwise(table.lines[first_dated : first_dated + 5])), default=1)
    header: list[list[str]] = []
    for number in range(first - 1, max(start, first - _MOST_HEADER_ROWS) - 1, -1):
        row = table.rows[number]
        if header and table.lines[number + 1] - table.lines[number] > max(spacing, 1):
            break
        labels = [at for at, cell in enumerate(row) if at != position and not is_missing(cell)]
        if labels and (labels != [0] or cell_at(row, position) or len(table.rows[first_dated]) == 2):
            header.insert(0, row)
    if start > 0 and not _names_a_column(header, table.rows[first_dated : first_dated + 10], position):
        return [], start
    return header, first


def _is_data_without_date(row: list[str], position: int, is_top: bool) -> bool:
    date = cell_at(row, position)
    broken = bool(re.search(r"^[#=]|\d", date)) or (is_missing(date) and not is_top)
    others = [cell for at, cell in enumerate(row) if at != position and not is_missing(cell)]
    return broken and 2 * sum(map(is_numeric, others)) >= len(others) > 0


def _names_a_column(header: list[list[str]], data: list[list[str]], position: int) -> bool:
    # Headings can look like numbers, as "100 JPY" and "7203" do, but then "Date" gives the row away.
    label = read_heading(cell_at(header[-1], position) if header else "")
    return (label.role == Role.DATE and label.is_plain) or any(
        is_numeric(below) and not is_numeric(cell) and not is_missing(cell)
        for row in header
        for cells in data
        for cell, below in zip(row, cells, strict=False)
    )
