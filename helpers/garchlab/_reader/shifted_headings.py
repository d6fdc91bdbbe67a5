"""Headings that stand beside their columns, and not above them. The numbers give that away."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from garchlab._reader.column_kinds import Column
from garchlab._reader.headings import Role, read_heading
from garchlab._reader.neighbours import Neighbours
from garchlab._reader.reader_options import Options, quote

_SHIFTS = (-1, 1, -2, 2)


def check_headings(
    near: Neighbours, date: Column, is_named: bool, options: Options
) -> tuple[Column, list[str]]:
    """The column to take, which differs from the chosen one if that was chosen by a misplaced heading."""
    price = near.price
    shift, cause = 0, ""
    if headed := _headed_bar(near):
        high, low, close = headed
        bar = np.array([high.position, low.position, close.position])
        inside = _share_inside(near, bar)
        if inside >= 0.5 or _tracks(near, bar):
            return price, []
        shift = next((s for s in _SHIFTS if _share_inside(near, bar + s, if_unknown=0) >= 0.9), 0)
        cause = f"{quote(close.name)} does not lie between {quote(low.name)} and {quote(high.name)}"
        if not shift and not _tracks(near, bar[[1, 0, 2]]):
            return price, [
                f"{cause} on most days, so it may not be the close. Compare the headings with the numbers, "
                f"and if they are misplaced, give the column's number with {options.spell('column', '...')}."
            ]
        if shift and is_named and price.position == close.position + shift:
            return price, []
    elif stray := _stray_date_heading(near, date):
        shift, cause = date.position - stray.position, f"{quote(stray.name)} stands above prices"
    if not shift:
        return price, []
    side = f"{'one column' if abs(shift) == 1 else 'two columns'} too far to the {'right' if shift < 0 else 'left'}"
    finding = f"{cause}: the headings seem to stand {side}."
    meant = next(
        (c for c in near.columns if c.position == price.position + shift and c.content == "numbers"), None
    )
    if meant is None:
        raise ValueError(f"{finding} Move them above their columns, and save the file.")
    label = f"the column headed {quote(meant.name)}" if meant.heading else meant.name
    choice = options.spell("column", meant.name)
    if is_named:
        return price, [f"{finding} The numbers of {quote(price.name)} are then in {label}: use {choice}."]
    return meant, [f"{finding} So {label} was taken. Confirm it with {choice}."]


def is_borne_out(near: Neighbours) -> bool:
    """Whether the close lies between a high and a low, which shows that the headings are in place."""
    bar = _headed_bar(near)
    return (
        bool(bar) and _share_inside(near, np.array([column.position for column in bar]), if_unknown=0) >= 0.9
    )


def _headed_bar(near: Neighbours) -> list[Column]:
    high, low, close = near.headed("high"), near.headed("low"), near.headed("close", "last", "price")
    return [high, low, close] if high and low and close and close not in (high, low) else []


def _share_inside(near: Neighbours, bar: np.ndarray, if_unknown: float = 1) -> float:
    """The share of days on which the columns at these positions are a high, a low and a close."""
    if bar.min() < 0:
        return if_unknown
    highs, lows, closes = map(near.numbers, bar)
    known = (highs > 0) & (lows > 0) & (highs != lows)
    if known.sum() < 3 or np.isnan(closes[known]).all():
        return if_unknown
    known &= np.isfinite(closes)
    return float(((lows <= closes) & (closes <= highs))[known].mean())


def _tracks(near: Neighbours, bar: np.ndarray) -> bool:
    """Whether the close follows the bar on another scale, as an adjusted close follows unadjusted ones."""
    bars = np.column_stack([near.numbers(at) for at in bar])
    highs, lows, closes = np.log(bars[(bars > 0).all(axis=1)]).T
    if len(closes) < 3:
        return False
    # For days on end, one factor brings every close within its bar.
    least, most = (sliding_window_view(edge - closes, min(10, len(closes))) for edge in (lows, highs))
    return bool(np.mean(least.max(axis=1) <= most.min(axis=1) + 0.001) >= 0.5)


def _stray_date_heading(near: Neighbours, date: Column) -> Column | None:
    """A neighbour headed "Date" that holds prices, while the dates have no such heading."""
    for column in near.columns if date.role != Role.DATE else []:
        is_date_heading = column.role == Role.DATE and read_heading(column.heading).is_plain
        is_ticker = column.heading.isupper() and len(column.heading) < 4
        if (
            is_date_heading
            and not is_ticker
            and column.content == "numbers"
            and abs(column.position - date.position) == 1
        ):
            numbers = near.numbers(column.position)
            steps = np.diff(numbers[np.isfinite(numbers)])
            if min((steps > 0).sum(), (steps < 0).sum()) > len(steps) / 5 and column != near.price:
                return column
    return None
