"""Large moves, and what the file shows about each: a split, an error, a real crash, or nothing.

A student who takes a crash for a split deletes the day that matters most, so a move is called a split
only on evidence beyond its size.
"""

from collections import defaultdict

import numpy as np

from garchlab._reader.column_kinds import Column
from garchlab._reader.headings import Role
from garchlab._reader.neighbours import Neighbours
from garchlab._reader.open_high_low import moves_with
from garchlab._reader.reader_options import Options, quote
from garchlab._reader.split_witnesses import witnessed_splits
from garchlab._validation.messages import listing

_LARGE_JUMP = np.log(1.4)  # catches a split of three for two
_SPLITS = [(3, 2), (5, 2), *((k, 1) for k in (*range(2, 11), 12, 15, 20, 25, 30, 40, 50))]
_SMALL_SPLITS = [(21, 20), (11, 10), (6, 5), (5, 4), (13, 10), (4, 3), (7, 5), (5, 3)]
_DAYS_BEFORE = 20
_HOW_TO_CHECK = "Look up that day's news and the asset's splits"


def jump_warnings(near: Neighbours, days: np.ndarray, explained: set[int], options: Options) -> list[str]:
    """A warning for each kind of jump. `explained` numbers the rows whose jump has a warning already."""
    values = near.numbers(near.price.position)
    moves = np.diff(np.log(values))
    # The bar is higher for a series that is wild every day, such as a volatility index.
    usual = float(np.median(np.abs(moves))) if len(moves) >= 10 else 0
    jumps = set(np.flatnonzero(np.abs(moves) > min(max(_LARGE_JUMP, 12 * usual), np.log(5))).tolist())
    splits = witnessed_splits(near, days, moves)
    by_kind, undoing = defaultdict(list), -1
    for at in sorted(jumps | set(splits)):
        if at + 1 in explained or at == undoing:
            continue
        if at in splits:
            kind, cause = "shown", _shown(near, *splits[at], options)
        elif (
            at + 1 in jumps
            and abs(moves[at] + moves[at + 1]) < abs(moves[at]) / 5
            and not _range_shows(near, at)
        ):
            kind, undoing = "undone", at + 1
            cause = "It is undone the next day, as a typing error would be. Check it against another source."
        else:
            kind, cause = _judge(near, at, float(moves[at]), usual)
        by_kind[kind].append((at, cause))
    warnings = []
    for (at, cause), *others in by_kind.values():
        later = listing((str(days[other + 1]) for other, _ in others), 5)
        warnings.append(
            f"The price jumps from {values[at]:g} to {values[at + 1]:g} on {days[at + 1]}. {cause}"
            + f" It jumps in the same way on {later}." * bool(others)
        )
    return warnings


def _shown(near: Neighbours, witness: Column, factor: float, options: Options) -> str:
    split = _split_of(factor, _SPLITS + _SMALL_SPLITS, min(0.02, abs(factor) / 25))
    fix = "download adjusted prices"
    if witness.role != Role.AMOUNT and moves_with(
        near.numbers(witness.position), near.numbers(near.price.position)
    ):
        fix = (
            f"take it with {options.spell('column', witness.name)} if it is the adjusted price, or else {fix}"
        )
    return (
        f"{quote(witness.name)} shows that this is an unadjusted {split or 'split or payout'}, "
        f"not a {'loss' if factor < 0 else 'gain'}: {fix}."
    )


def _judge(near: Neighbours, at: int, move: float, usual: float) -> tuple[str, str]:
    """The kind of jump and the words for it, from the day's range and volume."""
    if _range_shows(near, at):
        return "traded", (
            "The day's own prices span that move, so it seems real: a split takes effect overnight. "
            "Keep the day unless another source disagrees."
        )
    if any(abs(abs(move) - np.log(unit)) < 0.1 for unit in (100, 1000)):
        return "units", "That looks like a change of units, or a large unadjusted split. Check those rows."
    split = _split_of(move, _SPLITS, max(0.04, 4 * usual))
    volume, spread = _against_usual(_volumes(near), at), _against_usual(_ranges(near), at)
    # A split multiplies the shares traded by its own factor, and no more.
    turnover = volume / max(np.exp(min(-move, 50)), 1)
    if turnover > 3 or (spread > 3 and not turnover < 2):
        sign = f"Volume was {volume:.0f} times" if turnover > 3 else f"The day's range was {spread:.0f} times"
        return "busy", (
            f"{sign} the usual, as on real news, so it is probably real. {_HOW_TO_CHECK}, "
            "and keep the day unless there was one."
        )
    if split and turnover < 2 and not spread > 2 and near.price.role < Role.SPLIT_ADJUSTED:
        return "quiet", (
            f"That looks like an unadjusted {split}, since trading was ordinary that day, but it may be real. "
            f"{_HOW_TO_CHECK}; if there was one, download adjusted prices."
        )
    return "open", (
        f"It may be real, and the file cannot tell it from an error or an unadjusted {split or 'split'}. "
        f"{_HOW_TO_CHECK}. Keep a real move, since it matters most for risk; after a split, download "
        "adjusted prices."
    )


def _split_of(move: float, splits: list[tuple[int, int]], tolerance: float) -> str:
    """The name of the split that would cause this move, if there is one."""
    miss, split = min((abs(abs(move) - np.log(new / old)), (new, old)) for new, old in splits)
    return "{}-for-{} split".format(*split[:: 1 if move < 0 else -1]) if miss < tolerance else ""


def _range_shows(near: Neighbours, at: int) -> bool:
    """Whether most of the move took place within the day."""
    before, after = near.numbers(near.price.position)[at : at + 2]
    ranges = _ranges(near)
    within = ranges[at + 1]
    # A wrong close can drag the day's low with it, and then the next day opens at the old level.
    if (opening := near.headed("open")) and (close := near.headed("close", "last", "price")):
        opens, closes = near.numbers(opening.position), near.numbers(close.position)
        if (
            at + 2 < len(opens)
            and abs(np.log(opens[at + 2] / closes[at + 1])) > abs(np.log(after / before)) / 2
        ):
            return False
        if np.isnan(within) and opens[at + 1] > 0:
            within = abs(np.log(closes[at + 1] / opens[at + 1]))
    return bool(within > abs(np.log(after) - np.log(before)) / 2)


def _ranges(near: Neighbours) -> np.ndarray:
    high, low = near.headed("high"), near.headed("low")
    if not (high and low):
        return np.full(len(near.block.rows), np.nan)
    ranges = np.log(near.numbers(high.position) / near.numbers(low.position))
    return np.where(np.isfinite(ranges), ranges, np.nan)


def _volumes(near: Neighbours) -> np.ndarray:
    volume = near.headed("volume")
    return near.amounts(volume.position) if volume else np.full(len(near.block.rows), np.nan)


def _against_usual(values: np.ndarray, at: int) -> float:
    """The value on the day of the jump, as a multiple of the days before it. NaN where that is unknown."""
    before = values[max(at + 1 - _DAYS_BEFORE, 0) : at + 1]
    before = before[before > 0]
    return float(values[at + 1] / np.median(before)) if len(before) >= 3 and values[at + 1] > 0 else np.nan
