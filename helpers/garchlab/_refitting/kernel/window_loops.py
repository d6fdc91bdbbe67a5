"""The two loops that Python calls: fit a run of windows, and forecast a run of days.

Points go in and out in the units of the returns. Inside, each window is standardized by itself.
"""

import math

from garchlab._refitting.kernel.climbing import climb, on_known_peak
from garchlab._refitting.kernel.likelihood import Density, Recursion
from garchlab._refitting.kernel.memory_layout import (
    DEVIATIONS,
    SHOCKS,
    VARIANCES,
    Floats,
    Integers,
    Layout,
    Peaks,
    Scratch,
    Terms,
    Window,
)
from garchlab._refitting.kernel.vectors import in_order
from garchlab._refitting.kernel.window_data import load

# A peak this far below the best in log-likelihood is no longer followed.
OUT_OF_THE_RACE = 6.0


@in_order
def rescaled_omega(x: Floats, layout: Layout, scale: float) -> float:
    if not layout.in_logs:
        return x[layout.omega] * scale * scale
    fading = 1.0
    for j in range(layout.beta, layout.shape):
        fading -= x[j]
    return x[layout.omega] + fading * 2 * math.log(scale)


@in_order
def to_window_units(x: Floats, layout: Layout, terms: Terms, centre: float, scale: float) -> None:
    x[0] = (x[0] - centre) / scale
    omega = rescaled_omega(x, layout, 1 / scale)
    x[layout.omega] = min(max(omega, terms.lower[layout.omega]), terms.upper[layout.omega])


@in_order
def to_return_units(x: Floats, layout: Layout, centre: float, scale: float) -> None:
    x[0] = centre + scale * x[0]
    x[layout.omega] = rescaled_omega(x, layout, scale)


@in_order
def swap(peaks: Peaks, a: int, b: int) -> None:
    points, heights, curvatures = peaks
    heights[a], heights[b] = heights[b], heights[a]
    for i in range(points.shape[1]):
        points[a, i], points[b, i] = points[b, i], points[a, i]
        for j in range(points.shape[1]):
            curvatures[a, i, j], curvatures[b, i, j] = curvatures[b, i, j], curvatures[a, i, j]


@in_order
def admit(peaks: Peaks, known: int, height: float, scratch: Scratch) -> int:
    """Rank the newcomer in row `known` among the peaks before it, and return how many there are now."""
    if height == -math.inf or on_known_peak(peaks, known, peaks.points[known], height, scratch.vectors[0]):
        return known
    peaks.heights[known] = height
    for row in range(known, 0, -1):
        if peaks.heights[row] > peaks.heights[row - 1]:
            swap(peaks, row, row - 1)
    return min(known + 1, len(peaks.heights) - 1)


def fit_windows(
    forward: Recursion,
    density: Density,
    backward: Recursion,
    window: Window,
    layout: Layout,
    terms: Terms,
    scratch: Scratch,
    peaks: Peaks,
    returns: Floats,
    firsts: Integers,
    ends: Integers,
    starts: Floats,
    fresh: Integers,
    points: Floats,
    loglikelihoods: Floats,
    stop: Integers,
) -> None:
    """Fit returns[firsts[w]:ends[w]] for each w, into `points` and `loglikelihoods` (−∞ on failure).

    The likelihood often has several peaks, and which is highest changes as the window moves. So each
    window climbs from all the peaks of the one before, then from the next `fresh[w]` rows of `starts`,
    taken in rotation. A NaN in a start stands for the best peak's value.
    """
    none = len(starts[:0])  # Given a literal 0, numba would compile a second copy of all that takes it.
    known, turn = none, 0
    for w in range(len(firsts)):
        if stop[0]:
            return
        days = ends[w] - firsts[w]
        centre, scale = load(window, layout, returns[firsts[w] : ends[w]], days)
        inherited, known = known, none
        for attempt in range(inherited + len(starts)):
            warm = attempt < inherited
            if warm:
                if attempt != known:
                    swap(peaks, attempt, known)
                to_window_units(peaks.points[known], layout, terms, centre, scale)
            elif attempt >= inherited + fresh[w] and known:
                break
            else:
                for i in range(layout.size):
                    value = starts[turn, i]
                    if math.isnan(value):
                        value = peaks.points[0, i] if known else starts[0, i]
                    peaks.points[known, i] = value
                turn = (turn + 1) % len(starts)
            height = climb(
                forward, density, backward, window, layout, terms, scratch, days, peaks, known, warm
            )
            known = admit(peaks, known, height, scratch)

        while known and peaks.heights[known - 1] < peaks.heights[0] - OUT_OF_THE_RACE:
            known -= 1
        for peak in range(known):
            to_return_units(peaks.points[peak], layout, centre, scale)
        for i in range(layout.size):
            points[w, i] = peaks.points[0, i]
        loglikelihoods[w] = peaks.heights[0] - days * math.log(scale) if known else -math.inf


def forecast_days(
    forward: Recursion,
    window: Window,
    layout: Layout,
    terms: Terms,
    returns: Floats,
    firsts: Integers,
    ends: Integers,
    points: Floats,
    fits: Integers,
    days: Integers,
    means: Floats,
    volatilities: Floats,
    residuals: Floats,
) -> None:
    """Forecast returns[days[d]] from fit number fits[d], running its filters on past its window's end.

    Row d of `residuals` gets the standardized residuals before the day, as many as fit.
    """
    x = window.spare[2]
    centre, scale = 0.0, 1.0
    for d in range(len(days)):
        fit = fits[d]
        first = firsts[fit]
        if d == 0 or fit != fits[d - 1]:
            final = d
            while final + 1 < len(days) and fits[final + 1] == fit:
                final += 1
            span = days[final] + 1 - first
            centre, scale = load(window, layout, returns[first : first + span], ends[fit] - first)
            for i in range(layout.size):
                x[i] = points[fit, i]
            to_window_units(x, layout, terms, centre, scale)
            forward(window, layout, terms, x, span)

        rows, today = window.rows, layout.longest_lag + days[d] - first
        mean = x[0]
        for i in range(layout.ar, layout.ma):
            mean += window.coefficients[i] * rows[DEVIATIONS, today - 1 - (i - layout.ar)]
        for j in range(layout.ma, layout.kappa):
            mean -= window.coefficients[j] * rows[SHOCKS, today - 1 - (j - layout.ma)]
        volatility = math.sqrt(rows[VARIANCES, today])
        if layout.omega > layout.kappa:
            mean += x[layout.kappa] * volatility
        means[d], volatilities[d] = centre + scale * mean, scale * volatility

        count = min(residuals.shape[1], days[d] - first)
        shocks, variances = rows[SHOCKS, today - count : today], rows[VARIANCES, today - count : today]
        row = residuals[d]
        for t in range(count):
            row[t] = shocks[t] / math.sqrt(variances[t])
