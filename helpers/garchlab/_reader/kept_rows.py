"""From a column of dates and one of numbers to a series, with a reason for each row left out."""

import re

import numpy as np
import pandas as pd

from garchlab._reader.column_kinds import Column
from garchlab._reader.dated_blocks import Block, cell_at
from garchlab._reader.interest_rates import check_not_a_rate
from garchlab._reader.numerals import is_missing
from garchlab._reader.price_column import RETURNS_ADVICE
from garchlab._reader.price_warnings import look_like_returns
from garchlab._reader.reader_options import quote
from garchlab._reader.reading_summary import LeftOut
from garchlab._validation.messages import counted, listing

_NO_PRICE, _NO_DATE, _REPEATED = "no price", "no date", "repeats an earlier row"
_BAD_PRICE, _BAD_DATE, _NOT_POSITIVE = "unreadable price", "unreadable date", "zero or negative price"


def build_series(
    block: Block, date: Column, price: Column, days: np.ndarray, values: np.ndarray
) -> tuple[pd.Series, np.ndarray, list[LeftOut], list[str]]:
    """The prices oldest first, the rows that they are from, the rows left out, and warnings about those."""
    dated = ~np.isnat(days)
    percentages = "".join(block.cells(price.position)).count("%")
    if 2 * percentages > dated.sum():
        check_not_a_rate(block, price, "")
    if look_like_returns(values[dated]) or 2 * percentages > dated.sum():
        raise ValueError(f"{quote(price.name)} seems to hold returns, not prices. {RETURNS_ADVICE}")
    if (values[dated] < 0).sum() > max(10, (values[dated] > 0).sum()):
        raise ValueError(
            f"{quote(price.name)} is mostly negative, as a cumulative return, a spread or an interest rate "
            "can be. Download prices, or remove the minus signs if your source uses them as a mark."
        )
    usable = np.flatnonzero(dated & (values > 0))
    usable = usable[np.argsort(days[usable], kind="stable")]
    is_repeat = np.r_[False, np.diff(days[usable]).astype(int) == 0][: len(usable)]
    _check_repeats(block, usable, is_repeat, days, values)
    kept = usable[~is_repeat]
    left_out = []
    for n in np.delete(np.arange(len(days)), kept).tolist():
        cells = cell_at(block.rows[n], date.position), cell_at(block.rows[n], price.position)
        if any(cells):  # else it only pads the shorter of two series side by side
            left_out.append(_explain(block.lines[n], days[n], values[n], *cells))
    _check_enough(len(kept), left_out, price)
    index = pd.DatetimeIndex(days[kept].astype("datetime64[us]"), name="date")
    return pd.Series(values[kept], index), kept, left_out, _warnings(left_out)


def _explain(line: int, day: np.datetime64, value: float, date_cell: str, price_cell: str) -> LeftOut:
    if np.isnat(day):
        # A footer's "Average" has a number too, but nothing that was meant as a date.
        was_data = np.isfinite(value) and re.search(r"\d|^#|^$", date_cell)
        return LeftOut(line, "", _BAD_DATE if was_data else _NO_DATE, quote(date_cell or price_cell))
    if np.isfinite(value):
        return LeftOut(line, str(day), _REPEATED if value > 0 else _NOT_POSITIVE, f"({value:g})")
    if is_missing(price_cell) or not re.search(r"\d", price_cell):
        return LeftOut(line, str(day), _NO_PRICE, quote(price_cell) if price_cell else "")
    return LeftOut(line, str(day), _BAD_PRICE, quote(price_cell))


def _check_repeats(
    block: Block, order: np.ndarray, is_repeat: np.ndarray, days: np.ndarray, values: np.ndarray
) -> None:
    clashes = np.flatnonzero(is_repeat[1:] & (np.diff(values[order]) != 0))
    if not len(clashes):
        return
    one, other = order[clashes[0]], order[clashes[0] + 1]
    advice = "Delete the wrong row."
    if len(clashes) > max(2, len(order) / 4):
        advice = (
            "Many dates repeat, as in intraday data or several assets: download daily prices of one asset."
        )
    raise ValueError(
        f"{days[one]} appears twice, with the prices {values[one]:.15g} (line {block.lines[one]}) and "
        f"{values[other]:.15g} (line {block.lines[other]}). {advice}"
    )


def _check_enough(kept: int, left_out: list[LeftOut], price: Column) -> None:
    unreadable = [row for row in left_out if row.reason in (_BAD_DATE, _BAD_PRICE)]
    if len(unreadable) > max(2, kept / 4) or (unreadable and kept < 2):
        first = unreadable[0]
        raise ValueError(
            f"It has {counted(len(unreadable), 'row')} that cannot be read; line {first.line} has the {first.reason} "
            f"{first.cell}. Use the file as it was downloaded, or write dates as 2024-12-31 and prices as 1234.5."
        )
    if kept < 2:
        raise ValueError(
            f"{quote(price.name)} has {'only one' if kept else 'no'} positive price with a date. "
            "Download the price history for a longer period."
        )


def _warnings(left_out: list[LeftOut]) -> list[str]:
    advice = {
        _NOT_POSITIVE: "It has no log return, so the next return spans the gap. Check it at the source.",
        _BAD_PRICE: "Correct the file if you need those days.",
        _BAD_DATE: "Correct the file if you need those days.",
    }
    messages = []
    for reason, remedy in advice.items():
        if rows := [f"{row.place} {row.cell}" for row in left_out if row.reason == reason]:
            messages.append(f"Left out {counted(len(rows), 'row')} ({reason}): {listing(rows, 10)}. {remedy}")
    return messages
