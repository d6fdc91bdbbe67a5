"""Signs that a series, although read as written, would mislead."""

import numpy as np
import pandas as pd

from garchlab._validation.messages import listing

_LONG_GAP_DAYS = 12  # the longest regular closures, in China and Japan, leave 11 days between prices
_LONG_FLAT_RUN = 6
_LARGE_JUMP = np.log(1.4)  # catches a split of three for two
_SPLITS = {1.5: (3, 2), 2.5: (5, 2)} | {k: (k, 1) for k in (*range(2, 11), 12, 15, 20, 25, 30, 40, 50)}


def screen(prices: pd.Series) -> list[str]:
    """One line for each kind of trouble found."""
    days = prices.index.to_numpy().astype("datetime64[D]")
    values = prices.to_numpy()
    found = [
        _jumps(days, values),
        _not_daily(days) or _gaps(days),
        _flat_runs(days, values),
        _odd_weekdays(days, values),
        _future(days),
        _no_memory(values),
    ]
    return [message for message in found if message]


def look_like_returns(values: np.ndarray) -> bool:
    """Prices can dip below zero, as oil did, but they do not change sign from day to day."""
    values = values[np.isfinite(values)]
    if (values < 0).sum() < max(2, len(values) / 5):
        return False
    return bool(np.median(np.abs(np.diff(values))) > 0.5 * np.median(np.abs(values)))


def _jumps(days: np.ndarray, values: np.ndarray) -> str | None:
    moves = np.diff(np.log(values))
    sizes = np.abs(moves)
    # The bar is higher for a series that is wild every day, such as a volatility index.
    usual = np.median(sizes) if len(sizes) >= 10 else 0
    jumps = np.flatnonzero(sizes > min(max(_LARGE_JUMP, 12 * usual), np.log(5)))
    if not len(jumps):
        return None
    at = jumps[0]
    factor = np.exp(min(sizes[at], 50))
    nearest = min(_SPLITS, key=lambda split: abs(np.log(factor / split)))
    cause = "Check it against another source: it may be an unadjusted split or an error."
    if at + 1 in jumps and abs(moves[at] + moves[at + 1]) < sizes[at] / 5:
        cause = "It is undone the next day, as a typing error would be. Check it against another source."
    elif any(abs(np.log(factor / unit)) < 0.1 for unit in (100, 1000)):
        cause = "That looks like a change of units, or a large unadjusted split. Check those rows."
    elif abs(np.log(factor / nearest)) < 0.1:
        new, old = _SPLITS[nearest][:: 1 if moves[at] < 0 else -1]
        cause = f"That looks like an unadjusted {new}-for-{old} split. If so, download adjusted prices."
    later = f" It also jumps on {listing(map(str, days[jumps[1:] + 1]), 5)}." if len(jumps) > 1 else ""
    return f"The price jumps from {values[at]:g} to {values[at + 1]:g} on {days[at + 1]}. {cause}{later}"


def _not_daily(days: np.ndarray) -> str | None:
    steps = np.diff(days).astype(int)
    usual = np.median(steps)
    if usual < (2 if len(steps) >= 20 else 5):
        return None
    kind = "weekly, " if 6 <= usual <= 8 else "monthly, " if 28 <= usual <= 31 else ""
    return (
        f"The prices are {kind}not daily: they are typically {usual:.0f} days apart. "
        "Download them again with a daily interval."
    )


def _gaps(days: np.ndarray) -> str | None:
    steps = np.diff(days).astype(int)
    count, at = (steps > _LONG_GAP_DAYS).sum(), steps.argmax()
    if not count:
        return None
    return (
        f"There is a gap of {steps[at]} days from {days[at]} to {days[at + 1]}{_longest_of(count)}. "
        "The return across it is not a daily one: fill the gap from your source, or use one side of it."
    )


def _flat_runs(days: np.ndarray, values: np.ndarray) -> str | None:
    starts = np.flatnonzero(np.r_[True, values[1:] != values[:-1], True])
    lengths = np.diff(starts)
    count, at = (lengths >= _LONG_FLAT_RUN).sum(), starts[lengths.argmax()]
    if not count:
        return None
    return (
        f"The price is flat at {values[at]:g} for {lengths.max()} days from {days[at]} to "
        f"{days[at + lengths.max() - 1]}{_longest_of(count)}. Stale prices understate risk: "
        "leave that period out, or choose an asset that trades every day."
    )


def _longest_of(count: int) -> str:
    return f", the longest of {count}" if count > 1 else ""


def _odd_weekdays(days: np.ndarray, values: np.ndarray) -> str | None:
    days = days.astype(int)
    weekday = (days + 3) % 7  # 1970 began on a Thursday
    sundays, saturdays = days[weekday == 6], days[weekday == 5]
    if len(sundays) + len(saturdays) < 3 or np.median(np.diff(days)) > 1:
        return None
    # Week by week, since summer time can shift the dates for only a part of the year.
    early = ~np.isin(sundays - 1, days) & ~np.isin(sundays + 5, days) & np.isin(sundays + 1, days)
    late = ~np.isin(saturdays + 1, days) & ~np.isin(saturdays - 5, days) & np.isin(saturdays - 1, days)
    in_some_weeks = max(early.sum(), late.sum()) >= max(3, (len(sundays) + len(saturdays)) / 2)
    counts = np.bincount(weekday, minlength=7)
    if in_some_weeks or (counts[:5].min() < counts[5:].max() / 2 and len(days) >= 15):
        return (
            "There are prices at weekends in place of some weekday. Unless the market keeps such a week, "
            "the dates are shifted, as by time stamps in UTC: download the file with local dates."
        )
    is_weekend = weekday[1:] >= 5
    if is_weekend.mean() >= 0.05 and (values[1:] == values[:-1])[is_weekend].mean() > 0.9:
        return (
            "Weekends repeat Friday's price, which adds false returns of zero. "
            "Drop them with prices[prices.index.dayofweek < 5]."
        )
    return None


def _future(days: np.ndarray) -> str | None:
    if days[-1] <= np.datetime64("today") + np.timedelta64(2, "D"):
        return None
    return f"The last date, {days[-1]}, is in the future. Check the dates against the source."


def _no_memory(values: np.ndarray) -> str | None:
    """Today's price is close to yesterday's. Volumes and gross returns are not."""
    scaled = values / values.max()
    if len(values) < 50 or np.diff(scaled).var() <= 1.4 * scaled.var():
        return None
    return (
        "These numbers do not move like prices: each is unrelated to the one before, "
        "as returns or volumes are. Check the column."
    )
