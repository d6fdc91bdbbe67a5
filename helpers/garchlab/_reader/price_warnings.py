"""Signs that a series, although read as written, would mislead."""

import numpy as np
import pandas as pd

from garchlab._reader.day_numbers import weekdays
from garchlab._reader.reader_options import Options

_LONG_GAP_DAYS = 12  # the longest regular closures, in China and Japan, leave 11 days between prices
_LONG_FLAT_RUN = 6


def screen(prices: pd.Series, has_times: bool, options: Options) -> list[str]:
    """One line for each kind of trouble found."""
    days = prices.index.to_numpy().astype("datetime64[D]")
    values = prices.to_numpy()
    found = [
        *_spacing(days),
        _flat_runs(days, values),
        _odd_weekdays(days, values, has_times, options),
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


def _spacing(days: np.ndarray) -> list[str | None]:
    """Warnings of prices that are not daily, throughout or for a time, and of gaps among daily ones."""
    steps = np.diff(days).astype(int)
    if len(steps) < 20 and np.median(steps) < 5:
        return [_gaps(days, steps)]
    sparse = _sparse_steps(days)
    if np.median(steps) >= 2 and (not sparse.any() or (~sparse).sum() < 20):
        return [f"The prices are {_how_often(steps)}. Download them again with a daily interval."]
    if not sparse.any():
        return [_gaps(days, steps)]
    edges = np.flatnonzero(np.diff(np.r_[False, sparse, False])).reshape(-1, 2)
    start, end = max(edges, key=lambda edge: days[edge[1]] - days[edge[0]])
    last = edges[-1, 1]
    daily = (
        f'prices.loc["{days[last]}":]' if last < len(steps) - 20 else f'prices.loc[:"{days[edges[0, 0]]}"]'
    )
    period = f"From {days[start]} to {days[end]}{_longest_of(len(edges))}{',' * (len(edges) > 1)}"
    return [
        f"{period} the prices are {_how_often(steps[start:end])}. Their returns are not daily ones: "
        f"keep the daily part, as with {daily}.",
        _gaps(days, np.where(sparse, 0, steps)),
    ]


def _sparse_steps(days: np.ndarray) -> np.ndarray:
    """Which steps lie in a stretch that skips more weekdays than holidays explain."""
    skips = np.busday_count(days[:-1], days[1:]) > 1
    sparse = np.zeros(len(skips), bool)
    # The first catches weekly prices, and the second a market that opens two or three times a week.
    for length, fewest in ((6, 6), (24, 14)):
        if len(skips) >= length:
            starts = np.convolve(skips, np.ones(length), "valid") >= fewest
            covered = np.convolve(starts, np.ones(length)) > 0
            for start, end in np.flatnonzero(np.diff(np.r_[False, covered, False])).reshape(-1, 2):
                inner = start + np.flatnonzero(skips[start:end])
                sparse[inner[0] : inner[-1] + 1] = True
    return sparse


def _how_often(steps: np.ndarray) -> str:
    usual = np.median(steps)
    kind = "weekly, " if 6 <= usual <= 8 else "monthly, " if 28 <= usual <= 31 else ""
    if not kind and len(steps) > 10 and 6 <= np.median(steps[:10]) <= 8:
        return f"not daily: they are weekly at first, and later typically {usual:.0f} days apart"
    return f"{kind}not daily: they are typically {usual:.0f} days apart"


def _gaps(days: np.ndarray, steps: np.ndarray) -> str | None:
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


def _odd_weekdays(days: np.ndarray, values: np.ndarray, has_times: bool, options: Options) -> str | None:
    days = days.astype(int)
    weekday = weekdays(days)
    sundays, saturdays = days[weekday == 6], days[weekday == 5]
    if len(sundays) + len(saturdays) < 3 or np.median(np.diff(days)) > 1:
        return None
    # Week by week, since summer time can shift the dates for only a part of the year.
    early = ~np.isin(sundays - 1, days) & ~np.isin(sundays + 5, days) & np.isin(sundays + 1, days)
    late = ~np.isin(saturdays + 1, days) & ~np.isin(saturdays - 5, days) & np.isin(saturdays - 1, days)
    in_some_weeks = max(early.sum(), late.sum()) >= max(3, (len(sundays) + len(saturdays)) / 2)
    counts = np.bincount(weekday, minlength=7)
    if in_some_weeks or (counts[:5].min() < counts[5:].max() / 2 and len(days) >= 15):
        fix = "download the file with local dates"
        if has_times:
            fix = f"name the market's time zone, as in {options.spell('timezone', 'Asia/Tokyo')}"
        return (
            "There are prices at weekends in place of some weekday. Unless the market keeps such a week, "
            f"the dates are shifted, as by time stamps in UTC: {fix}."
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
    scaled = np.clip(values, *np.quantile(values, [0.02, 0.98]))  # one mistyped price must not decide it
    scaled /= scaled.max()
    if len(values) < 50 or np.diff(scaled).var() <= 1.4 * scaled.var():
        return None
    return (
        "These numbers do not move like prices: each is unrelated to the one before, "
        "as returns or volumes are. Check the column."
    )
