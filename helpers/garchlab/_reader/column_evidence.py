"""Reading a column's numbers, and using them to settle or to question what its heading says."""

import numpy as np

from garchlab._reader.column_kinds import Column
from garchlab._reader.dated_blocks import Block
from garchlab._reader.dates import read_dates
from garchlab._reader.headings import Role
from garchlab._reader.interest_rates import check_not_a_rate
from garchlab._reader.neighbours import Neighbours
from garchlab._reader.numerals import read_numbers, settle_decimal
from garchlab._reader.open_high_low import find_bar, is_previous, is_rescaled, moves_with
from garchlab._reader.price_column import ReturnsError, UnclearColumnError, choose_column, returns_error
from garchlab._reader.price_warnings import look_like_returns
from garchlab._reader.reader_options import Options, quote

_MOST_COLUMNS = 15


def find_price(
    block: Block, columns: list[Column], wanted: str | None, options: Options
) -> tuple[Column, dict[str, Column], list[str]]:
    """The column of prices; and if only the numbers showed it, the day's other prices and a warning."""
    try:
        return choose_column(columns, wanted, options), {}, []
    except ReturnsError:
        for column in columns[:_MOST_COLUMNS]:
            if column.role == Role.CHANGE:
                check_not_a_rate(
                    block, column, f" If it is a price, add {options.spell('column', column.name)}."
                )
        raise
    except UnclearColumnError as unclear:
        if wanted is not None:
            raise
        numeric = [column for column in columns if column.content == "numbers"]
        try:
            days, _ = read_dates(block.cells(block.date_position), options)
        except ValueError:
            raise unclear from None  # the dates to ask about depend on the column
        order = np.argsort(days, kind="stable")
        series = [_numbers_if_clear(block, c, columns, days, options)[order] for c in numeric[:_MOST_COLUMNS]]
        if 2 * sum(map(look_like_returns, series)) > len(series):
            raise returns_error(numeric, options) from None
        if not 4 <= len(numeric) <= _MOST_COLUMNS:
            raise
        bar = find_bar(np.column_stack(series))
        if bar is None or numeric[bar.close].role not in (Role.UNKNOWN, Role.VALUE, Role.PRICE):
            raise
        close = numeric[bar.close]
        # A fifth price could be the adjusted close, which would be the better choice.
        for at, other in enumerate(numeric):
            if at not in bar and moves_with(series[at], series[bar.close]):
                raise ValueError(
                    f"{unclear} {quote(close.name)} moves like a close, and {quote(other.name)} with it. "
                    f"If that is the adjusted close, take it with {options.spell('column', other.name)}."
                ) from None
        return (
            close,
            {kind: numeric[at] for kind, at in bar._asdict().items()},
            [
                f"No column is headed as a close. {quote(close.name)} was taken, since it moves like one beside "
                f"an open, a high and a low. Confirm it with {options.spell('column', close.name)}."
            ],
        )


def column_numbers(
    block: Block, column: Column, columns: list[Column], days: np.ndarray, options: Options
) -> tuple[np.ndarray, str]:
    """A column's numbers, and the decimal mark that they were read with."""
    cells, dated = block.cells(column.position), np.flatnonzero(~np.isnat(days)).tolist()
    numeric = {other.position for other in columns if other.content == "numbers"}
    others = (cell for n in dated for at, cell in enumerate(block.rows[n]) if at in numeric)
    # Between commas, a program that meant 1.234 as a thousand would have put its numbers in quotes.
    point_if_open = block.table.delimiter == "," and not block.table.quotes_numbers
    decimal = settle_decimal([cells[n] for n in dated], others, options, point_if_open)
    return read_numbers(cells, decimal), decimal


def _numbers_if_clear(
    block: Block, column: Column, columns: list[Column], days: np.ndarray, options: Options
) -> np.ndarray:
    try:
        return column_numbers(block, column, columns, days, options)[0]
    except ValueError:
        return np.full(len(days), np.nan)


def compare_with_others(near: Neighbours, said: list[str], options: Options) -> list[str]:
    """Refuse a "Close" that is yesterday's, and warn of an adjusted close under an unknown heading."""
    price, values = near.price, near.numbers(near.price.position)
    numeric = [column for column in near.columns if column.content == "numbers" and column != price]
    rivals = [column for column in numeric if column.role >= Role.QUOTE or column.role == Role.UNKNOWN]
    warnings = []
    for other in rivals[:_MOST_COLUMNS]:
        numbers = near.numbers(other.position)
        choice = options.spell("column", other.name)
        if other.role != Role.QUOTE and is_previous(values, numbers):
            raise ValueError(
                f"{quote(price.name)} repeats {quote(other.name)} of the day before, so it seems to be the "
                f"previous close or the open. Choose a column, as in {choice}."
            )
        may_be_better = price.role < Role.SPLIT_ADJUSTED and other.role != Role.UNADJUSTED
        if may_be_better and not any(choice in warning for warning in said) and is_rescaled(values, numbers):
            warning = (
                f"{quote(other.name)} and {quote(price.name)} differ as an adjusted and an unadjusted price do. "
                f"If {quote(other.name)} is the adjusted one, take it with {choice}."
            )
            warnings.append(warning)
    return warnings
