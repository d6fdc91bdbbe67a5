"""Putting a window of returns into the kernel's memory, and finding its days there."""

import math

from garchlab._refitting.kernel.memory_layout import (
    BY_SHOCK,
    BY_VARIANCE,
    LEVELS,
    RETURNS,
    SQUARED_GAINS,
    SQUARED_LOSSES,
    SQUARES,
    VARIANCES,
    Floats,
    Layout,
    Window,
)
from garchlab._refitting.kernel.vectors import dot, inlined, inner, total


@inlined
def lagged(now: slice, lag: int) -> slice:
    """The columns `lag` days before those of `now`."""
    return slice(now.start - lag, now.stop - lag)


@inlined
def columns(layout: Layout, days: int) -> slice:
    return slice(layout.longest_lag, layout.longest_lag + days)


@inner
def load(window: Window, layout: Layout, returns: Floats, days: int) -> tuple[float, float]:
    """Standardize the returns by the mean and standard deviation of their first `days`, and return those.

    A zero mean is not estimated, so it is not taken out. The presample variance is arch's backcast: the
    first 75 squares, averaged with weights 0.94^t.
    """
    centre = total(returns[:days]) / days if layout.has_mean else 0.0
    scaled = window.rows[RETURNS, columns(layout, len(returns))]
    for t in range(len(returns)):
        scaled[t] = returns[t] - centre
    scale = math.sqrt(dot(scaled[:days], scaled) / days)
    for t in range(len(returns)):
        scaled[t] /= scale
    weight, weights, backcast = 1.0, 0.0, 0.0
    for t in range(min(days, 75)):
        backcast += weight * scaled[t] * scaled[t]
        weights += weight
        weight *= 0.94
    backcast /= weights
    rows = window.rows
    for t in range(layout.longest_lag):
        rows[SQUARES, t] = rows[VARIANCES, t] = backcast
        rows[SQUARED_GAINS, t] = rows[SQUARED_LOSSES, t] = 0.0 if layout.in_logs else backcast / 2
        rows[LEVELS, t] = math.log(backcast) if layout.in_logs else backcast
        after = layout.longest_lag + days + t
        rows[BY_SHOCK, after] = rows[BY_VARIANCE, after] = 0.0
    return centre, scale
