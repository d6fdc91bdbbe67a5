"""Splits and payouts that another column shows: a return, an adjusted price or a factor."""

import re
from collections.abc import Iterator

import numpy as np

from garchlab._reader.column_kinds import Column
from garchlab._reader.headings import Role, read_heading
from garchlab._reader.neighbours import Neighbours
from garchlab._reader.numerals import read_numbers

_SMALLEST = 0.04  # below a split of 21 for 20, and above an ordinary dividend
_SMALLEST_IF_NOISY = 0.15
_RATIO = re.compile(r"(\d{1,4}(?:\.\d+)?)[ -]?(?::|/|for)[ -]?(\d{1,4}(?:\.\d+)?)(?: ?[^\W\d].*)?")


def witnessed_splits(
    near: Neighbours, days: np.ndarray, moves: np.ndarray
) -> dict[int, tuple[Column, float]]:
    """For each move that was no gain or loss: the column that says so, and the logarithm of the factor."""
    found: dict[int, tuple[Column, float]] = {}
    if not (np.abs(moves) > _SMALLEST).any():
        return found
    # A return column covers one day, and the file's move two, where a row is missing.
    skips = np.busday_count(days[:-1], days[1:]) > 1
    for column in sorted(near.nearby(), key=lambda column: -column.role):
        if column.role in (Role.RANGE, Role.DATE) or column.content not in ("numbers", "text", "dates"):
            continue
        if column.role == near.price.role == Role.UNKNOWN and near.price.heading and not near.headed("high"):
            continue  # another asset
        for at, factor in (*_contradictions(near, column, moves, skips), *_factors(near, column, moves)):
            found.setdefault(at, (column, factor))
    return found


def _contradictions(
    near: Neighbours, column: Column, moves: np.ndarray, skips: np.ndarray
) -> Iterator[tuple[int, float]]:
    """The days on which a column that otherwise gives the same returns gives a much smaller one."""
    if column.content != "numbers" or "volume" in read_heading(column.heading).kinds:
        return
    numbers, prices = near.numbers(column.position), near.numbers(near.price.position)
    if np.isnan(numbers).mean() > 0.5:
        cells = [cell.removesuffix("%").strip() for cell in near.block.cells(column.position)]
        numbers = read_numbers(cells, near.decimal)
    today = numbers[1:]
    as_returns = [np.log1p(today), np.log1p(today / 100), today, today / 100, np.log(today)]
    as_returns.append(-np.log1p(-today / prices[1:]))  # a change in money
    if column.role == Role.QUOTE:
        as_returns.append(np.log(prices[1:] / today))  # exchanges adjust the previous close
    implied = np.array([np.diff(np.log(numbers)), *as_returns])
    usable = np.isfinite(implied) & (moves != 0)
    misses = [
        np.mean(np.minimum(np.abs(row[known] / moves[known] - 1), 1)) if known.sum() >= 8 else 1
        for row, known in zip(implied, usable, strict=True)
    ]
    best = int(np.argmin(misses))
    if misses[best] > 0.3:
        return
    gaps = np.nan_to_num(moves - implied[best], posinf=0, neginf=0)
    bar = np.where((skips & (best > 0)) | (column.role == Role.AMOUNT), _SMALLEST_IF_NOISY, _SMALLEST)
    tick = np.abs(np.diff(prices))[moves != 0].min()  # a penny share's rounding is a large move
    noise = np.maximum(
        8 * np.quantile(np.abs(gaps[usable[best]]), 0.8), 3 * tick / np.maximum(prices[:-1], prices[1:])
    )
    for at in np.flatnonzero(
        (np.abs(gaps) > np.maximum(bar, noise)) & (np.abs(moves) > np.abs(implied[best]))
    ):
        # A wrong or stale number is made up for within days, and a split is not.
        if abs(gaps[max(at - 3, 0) : at + 4].sum()) > 0.6 * abs(gaps[at]):
            yield int(at), float(gaps[at])


def _factors(near: Neighbours, column: Column, moves: np.ndarray) -> Iterator[tuple[int, float]]:
    """The days on which a column that seldom changes does so by just as much as the price."""
    kinds = read_heading(column.heading).kinds
    if kinds & {"payout", "volume"} and "split" not in kinds:
        return
    numbers = near.numbers(column.position) if column.content == "numbers" else np.zeros(len(moves) + 1)
    if column.content == "text":
        cells = near.block.cells(column.position)
        ratios = {cell: match for cell in set(cells) if (match := _RATIO.fullmatch(cell))}
        quotients = {cell: np.float64(match[1]) / float(match[2]) for cell, match in ratios.items()}
        numbers = np.array([quotients.get(cell, 0) for cell in cells])
    numbers = np.nan_to_num(numbers, posinf=0)
    changes = np.flatnonzero(np.diff(numbers) != 0)
    if len(changes) > max(2, len(moves) / 8):
        return
    usual = np.median(np.abs(moves))
    is_factor = column.role == Role.AMOUNT
    for at in changes:
        before, after = numbers[at : at + 2]
        # A running factor or the number of shares; or the day's own factor, as 1.25 or as 0.25 new shares.
        factors = [after / before] if before else [after, 1 + after]
        for size in np.abs(np.log(factors if after else [])):
            is_large = size > (_SMALLEST if is_factor else _SMALLEST_IF_NOISY)
            if is_large and abs(abs(moves[at]) - size) < min(size / 2, max(0.03, 6 * usual)):
                yield int(at), float(np.sign(moves[at]) * size)
