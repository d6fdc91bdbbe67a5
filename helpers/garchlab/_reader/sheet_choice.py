"""Which sheet, and which table on it, holds the prices."""

from garchlab._reader.column_kinds import describe_columns
from garchlab._reader.dated_blocks import Block, find_blocks
from garchlab._reader.dates import split_date
from garchlab._reader.headings import Role
from garchlab._reader.no_prices import why_no_prices
from garchlab._reader.reader_options import MOST_CHOICES, Options, quote
from garchlab._reader.tables import Table
from garchlab._validation.messages import listing

# A title or summary can hold a few dates with numbers beside them.
_MOST_ROWS_IN_A_SUMMARY = 4


def choose_block(tables: list[Table], options: Options) -> tuple[Block, list[str]]:
    """The one table of prices, and a warning if other dated rows were passed over."""
    if options.sheet is not None:
        tables = [_named_sheet(tables, options)]
    blocks = [block for table in tables for block in find_blocks(table, options)]
    if not blocks:
        raise ValueError(why_no_prices(tables))
    if len(blocks) == 1:
        return blocks[0], []
    sizes = {id(block): sum(map(bool, map(split_date, block.cells(block.date_position)))) for block in blocks}
    longest = max(sizes.values())
    sizeable = [block for block in blocks if sizes[id(block)] > min(_MOST_ROWS_IN_A_SUMMARY, longest / 2)]
    rivals = [block for block in sizeable[:200] if _may_hold_prices(block)] or sizeable
    sheets = list(dict.fromkeys(block.table.sheet for block in rivals))
    if len(sheets) > 1:
        raise ValueError(
            f"Several sheets hold prices: {listing(sheets, MOST_CHOICES)}. "
            f"Choose one, as in {options.spell('sheet', sheets[0])}."
        )
    if len(rivals) > 1:
        rivals = [block for block in rivals if _mentions(block, options.column)] or rivals
    if len(rivals) > 1:
        raise ValueError(
            f"It holds several tables, from lines {listing((str(block.lines[0]) for block in rivals), 10)}. "
            "Save the one that you need as a file of its own."
        )
    chosen = rivals[0]
    # Dated rows in a title have no header above them, and are not worth a warning.
    passed = [
        str(b.lines[0])
        for b in blocks
        if b.table is chosen.table
        and b is not chosen
        and b.header
        and (b.lines[0] > chosen.lines[0] or sizes[id(b)] > 1)
    ]
    note = f"Left out the dated rows under another header, from line {listing(passed, 5)}. Check them."
    return chosen, [note] if passed else []


def _named_sheet(tables: list[Table], options: Options) -> Table:
    wanted = str(options.sheet).strip()
    if not tables[0].sheet:
        raise ValueError(f"It has no sheets. Leave out {options.spell('sheet', wanted)}.")
    for table in tables:
        if table.sheet.strip().casefold() == wanted.casefold():
            return table
    names = listing((table.sheet for table in tables), MOST_CHOICES)
    raise ValueError(f"It has no filled sheet called {quote(wanted)}. Choose by name from: {names}.")


def _may_hold_prices(block: Block) -> bool:
    numeric = [column for column in describe_columns(block) if column.content == "numbers"]
    return any(column.rest or column.role not in (Role.AMOUNT, Role.CHANGE) for column in numeric)


def _mentions(block: Block, column: str | int | None) -> bool:
    return column is not None and any(str(column) in row for row in block.header)
