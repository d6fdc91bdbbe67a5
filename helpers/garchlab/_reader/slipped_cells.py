"""Rows of a text file whose cells have slipped, so that the price would come from the wrong one."""

import re

from garchlab._reader.dated_blocks import Block, cell_at
from garchlab._reader.dates import split_date
from garchlab._reader.numerals import is_numeric


def check_no_slips(block: Block, price_position: int) -> None:
    header = block.header[-1] if block.header else []
    one_line_each = block.lines[-1] - block.lines[0] == len(block.lines) - 1
    if block.table.sheet or (one_line_each and set(map(len, block.rows)) == {len(header)}):
        return
    dated = {
        line: row
        for line, row in zip(block.lines, block.rows, strict=True)
        if len(row) > 1 and split_date(cell_at(row, block.date_position))
    }
    width = len(header) or min(map(len, dated.values()), default=0)
    named = width - 1 if header[-1:] == [""] else width  # a separator may end every line
    for line, row in dated.items():
        if re.search(r"\n[^\n]{0,200}\d[,;\t|]", "".join(row)):
            raise ValueError(
                f'Line {line} has a stray quotation mark (") that joins it to the next. Remove it.'
            )
        if len(row) == width:
            continue
        mismatch = f"Line {line} has {len(row)} cells where {width} are expected"
        if block.table.delimiter == " ":
            raise ValueError(
                f"{mismatch}, and spaces do not show which is which. "
                "Separate the columns with semicolons, commas or tabs."
            )
        if block.table.delimiter == "," and len(row) > width and _may_be_cut(row, named, price_position):
            raise ValueError(
                f"{mismatch}, so a number may have been cut in two at its comma. "
                "Download the file again, or save it with semicolons."
            )


def _may_be_cut(row: list[str], named: int, price_position: int) -> bool:
    """A cut leaves a whole number at or before the price, and pushes a number past the last heading."""
    pushed = any(map(is_numeric, row[named:]))
    return pushed and any(re.fullmatch(r"\D{0,4}\d+", cell) for cell in row[: price_position + 1])
