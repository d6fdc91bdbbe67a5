"""Reading a price file as it was downloaded."""

import gc
import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from garchlab._reader.column_evidence import column_numbers, compare_with_others, find_price
from garchlab._reader.column_kinds import date_column_for, describe_columns
from garchlab._reader.dated_blocks import Block
from garchlab._reader.dates import read_dates
from garchlab._reader.headings import familiarity
from garchlab._reader.kept_rows import build_series
from garchlab._reader.price_warnings import screen
from garchlab._reader.reader_options import Options, quote
from garchlab._reader.reading_summary import Reading
from garchlab._reader.sheet_choice import choose_block
from garchlab._reader.slipped_cells import check_no_slips
from garchlab._reader.stacked_assets import select_asset
from garchlab._reader.tables import read_tables

_SEPARATORS = {",": "commas", ";": "semicolons", "\t": "tabs", " ": "spaces"}


@contextmanager
def _collector_paused() -> Iterator[None]:
    """Rows form no cycles, and the garbage collector would search them all, again and again."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


@_collector_paused()
def read_file(path: str | os.PathLike[str], options: Options) -> Reading:
    tables = read_tables(path, familiarity=familiarity)
    try:
        block, notes = choose_block(tables, options)
        return _read_block(Path(path), block, notes, options)
    except ValueError as error:
        raise ValueError(f"{Path(path).name}: {error}") from None


def _read_block(file: Path, block: Block, notes: list[str], options: Options) -> Reading:
    columns = describe_columns(block)
    block, candidates, asset, wanted = select_asset(block, columns, options)
    price, doubts = find_price(block, candidates, wanted, options)
    check_no_slips(block, price.position)
    date = date_column_for(price, columns, block)
    days, order = read_dates(block.cells(date.position), options)
    values, decimal = column_numbers(block, price, columns, days, options)
    if wanted is None:
        doubts += compare_with_others(block, price, columns, days, values, options)
    prices, left_out, warnings = build_series(block, date, price, days, values)
    if not asset and wanted and wanted.casefold() in (tag.casefold() for tag in price.tags):
        asset = wanted
    # Two series both called "Close" could not be told apart in a table or a legend.
    prices.name = asset or (price.name if price.heading and (price.rest or wanted) else file.stem)
    taken = f'column "{price.name}"' if price.heading else price.name
    return Reading(
        file=file.name,
        prices=prices,
        column=f"{taken} of {asset}" if asset else taken,
        form=_form(block, order, decimal),
        left_out=tuple(left_out),
        warnings=(*notes, *doubts, *warnings, *screen(prices)),
    )


def _form(block: Block, order: str, decimal: str) -> tuple[str, ...]:
    table = block.table
    facts = (
        table.sheet and f"sheet {quote(table.sheet)}",
        table.encoding and f"{table.encoding} text{' (a guess)' * table.encoding_is_guessed}",
        table.delimiter and f"separated by {_SEPARATORS.get(table.delimiter, table.delimiter)}",
        f"data from line {block.lines[0]}",
        order and f"dates {order}",
        "decimal comma" if decimal == "," else "decimal point",
    )
    return tuple(filter(None, facts))
