"""Checks on price series that are put side by side."""

import pandas as pd

from garchlab._validation.messages import warn
from garchlab._validation.series import as_series


def on_days(series: pd.Series, label: str) -> pd.Series:
    if not isinstance(getattr(series, "index", None), pd.DatetimeIndex):
        raise ValueError(f"{label} is not a Series on dates. Get prices from gl.load or gl.read_prices.")
    # Closing times and time zones differ between markets; the local trading date is what they share.
    days = pd.DatetimeIndex(series.index).tz_localize(None).normalize()
    return as_series(series.set_axis(days).dropna().sort_index(), label)


def check_shared(columns: dict[str, pd.Series], table: pd.DataFrame) -> None:
    """`table` holds the `columns` on the dates that they share."""
    if len(table) < 2:
        spans = (
            f"{name} runs from {s.index[0]:%Y-%m-%d} to {s.index[-1]:%Y-%m-%d}" for name, s in columns.items()
        )
        raise ValueError(
            f"The series share {'only one date' if len(table) else 'no dates'}: {'; '.join(spans)}. "
            "Download daily prices for the same period."
        )
    _warn_of_losses(columns, table)


def _warn_of_losses(columns: dict[str, pd.Series], table: pd.DataFrame) -> None:
    """Holidays cost a few days in a hundred, and the weekends of a seven-day market are meant to go."""
    fewest = min(len(series.loc[table.index[0] : table.index[-1]]) for series in columns.values())
    if fewest >= 20 and len(table) < 0.85 * fewest:
        warn(
            f"The series share only {len(table):,} dates in a period where each has {fewest:,} or more. "
            "Check that the dates of one are not shifted by a day."
        )
    if any((series < 0).mean() > 0.2 for series in columns.values()):
        warn("These look like returns. Align the prices first, or the moves on the days left out are lost.")
