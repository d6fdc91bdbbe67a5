"""Reading a price file as it was downloaded."""

import gc
import os
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import asdict, replace
from pathlib import Path

import numpy as np

from garchlab._reader.column_evidence import column_numbers, compare_with_others, find_price
from garchlab._reader.column_kinds import Column, date_column_for, describe_columns
from garchlab._reader.currency_changes import currency_changes
from garchlab._reader.dated_blocks import Block
from garchlab._reader.dates import read_dates
from garchlab._reader.day_numbers import Counting
from garchlab._reader.headings import Role, familiarity
from garchlab._reader.interest_rates import rate_warnings
from garchlab._reader.kept_rows import build_series
from garchlab._reader.neighbours import Neighbours
from garchlab._reader.other_calendars import check_era
from garchlab._reader.price_jumps import jump_warnings
from garchlab._reader.price_warnings import screen
from garchlab._reader.reader_options import AssetOptions, Options, quote
from garchlab._reader.reading_summary import Reading
from garchlab._reader.sheet_choice import choose_block
from garchlab._reader.shifted_headings import check_headings, is_borne_out
from garchlab._reader.slipped_cells import check_no_slips
from garchlab._reader.stacked_assets import select_asset
from garchlab._reader.tables import Table, read_tables
from garchlab._reader.trading_days import trading_days

_SEPARATORS = {",": "commas", ";": "semicolons", "\t": "tabs", " ": "spaces"}
_ROWS_TO_JUDGE_BY = 300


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
@np.errstate(all="ignore")  # the checks take logarithms of whatever the cells hold
def read_file(path: str | os.PathLike[str], options: Options) -> Reading:
    def is_familiar(text: str) -> int:
        # Only the right code page spells the name that the user typed.
        return familiarity(text) + 100 * (not str(options.column).isascii() and str(options.column) in text)

    tables = read_tables(path, encoding=options.encoding, familiarity=is_familiar)
    try:
        block, notes = choose_block(tables, options)
        return _read_block(Path(path), block, notes, options)
    except ValueError as error:
        hint = _code_page_doubt(tables[0], str(error), options)
        raise ValueError(f"{Path(path).name}: {error} {hint}".rstrip()) from None


def _top(table: Table) -> str:
    return " ".join(" ".join(row[:50]) for row in table.rows[:20])


def _code_page_doubt(table: Table, names: str, options: Options) -> str:
    """What to say if these names were read in a code page that no known word bears out."""
    if not table.encoding_is_guessed or names.isascii() or familiarity(_top(table)) >= 3:
        return ""
    return (
        f"The text was read as {table.encoding}, which is a guess. If the names look garbled, give the "
        f"file's code page, as in {options.spell('encoding', 'cp1251')}."
    )


def _read_block(file: Path, block: Block, notes: list[str], options: Options) -> Reading:
    columns = describe_columns(block)
    block, candidates, asset, wanted = select_asset(block, columns, options)
    if asset:
        options = AssetOptions(**asdict(options), asset=asset)
    price, bar, doubts = find_price(block, candidates, wanted, options)
    check_no_slips(block, price.position)
    date = date_column_for(price, columns, block)
    days, date_form, date_doubts = _read_days(block, date, options)
    values, decimal = column_numbers(block, price, columns, days, options)
    near = Neighbours(block, columns, price, decimal, bar)
    dated = np.argsort(days, kind="stable")[: (~np.isnat(days)).sum()]
    latest = near.on_rows(dated[-_ROWS_TO_JUDGE_BY:])
    meant, misplaced = check_headings(latest, date, wanted is not None, options)
    if block.doubt and not misplaced and not is_borne_out(latest):
        doubts.append(block.doubt)
    if meant != price:
        price = meant
        values, decimal = column_numbers(block, price, columns, days, options)
    prices, kept, left_out, warnings = build_series(block, date, price, days, values)
    # Under misplaced headings, no other column is what it is called.
    near = replace(near, price=price, decimal=decimal, columns=[price] if misplaced else columns).on_rows(
        kept
    )
    has_times = ":" in near.block.cells(date.position)[0]
    warnings += _question_prices(near, days[kept], file, asset, options) + screen(prices, has_times, options)
    if wanted is None:
        doubts += compare_with_others(near, warnings, options)
        if price.role < Role.VALUE and sum(column.content == "numbers" for column in columns) > 1:
            doubts.append(_code_page_doubt(block.table, " ".join(c.heading for c in columns), options))
    if not asset and wanted and wanted.casefold() in (tag.casefold() for tag in price.tags):
        asset = wanted
    # Two series both called "Close" could not be told apart in a table or a legend.
    prices.name = asset or (price.name if price.heading and (price.rest or wanted) else file.stem)
    taken = f'column "{price.name}"' if price.heading else price.name
    return Reading(
        file=file.name,
        prices=prices,
        column=f"{taken} of {asset}" if asset else taken,
        form=_form(block, date_form, decimal),
        left_out=tuple(left_out),
        warnings=tuple(filter(None, (*notes, *misplaced, *doubts, *date_doubts, *warnings))),
    )


def _read_days(block: Block, date: Column, options: Options) -> tuple[np.ndarray, str, list[str]]:
    """The trading days, how they were read, and warnings about that."""
    counting, cells = block.countings.get(date.position, Counting("")), block.cells(date.position)
    if counting.question:
        raise ValueError(counting.question)
    days, order = read_dates(cells, options)
    check_era(cells, days, _top(block.table))
    days, zone, warnings = trading_days(cells, days, options)
    return days, ", ".join(filter(None, (order, counting.form, zone))), warnings


def _question_prices(
    near: Neighbours, days: np.ndarray, file: Path, asset: str, options: Options
) -> list[str]:
    """What the rest of the file has to say against the prices."""
    currency, changes = currency_changes(near, days)
    # A rate near zero doubles from day to day, and never splits.
    return currency + (rate_warnings(near, file.stem, asset) or jump_warnings(near, days, changes, options))


def _form(block: Block, dates: str, decimal: str) -> tuple[str, ...]:
    table = block.table
    facts = (
        table.sheet and f"sheet {quote(table.sheet)}",
        table.encoding and f"{table.encoding} text{' (a guess)' * table.encoding_is_guessed}",
        table.delimiter and f"separated by {_SEPARATORS.get(table.delimiter, table.delimiter)}",
        f"data from line {block.lines[0]}",
        dates and f"dates {dates}",
        "decimal comma" if decimal == "," else "decimal point",
    )
    return tuple(filter(None, facts))
