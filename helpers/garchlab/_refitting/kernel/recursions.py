"""From returns to shocks and variances, and the derivatives' way back.

The way back is the chain rule run from the last day to the first. It gives the whole gradient for
about the price of the likelihood, however many parameters there are.
"""

import math

from garchlab._refitting.kernel.memory_layout import (
    BY_SHOCK,
    BY_VARIANCE,
    DEVIATIONS,
    RETURNS,
    SHOCKS,
    SQUARED_GAINS,
    SQUARED_LOSSES,
    SQUARES,
    VARIANCES,
    Floats,
    Layout,
    Terms,
    Window,
)
from garchlab._refitting.kernel.vectors import add_multiple, copy, dot, feed_back, fill, inlined, inner, total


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

    The presample variance is arch's backcast: the first 75 squares, averaged with weights 0.94^t.
    """
    centre = total(returns[:days]) / days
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
        rows[SQUARED_GAINS, t] = rows[SQUARED_LOSSES, t] = backcast / 2
        after = layout.longest_lag + days + t
        rows[BY_SHOCK, after] = rows[BY_VARIANCE, after] = 0.0
    return centre, scale


@inner
def from_partials(values: Floats) -> None:
    """Turn partial autocorrelations into the c of a stable 1 − c₁L − c₂L² − …, by Durbin and Levinson."""
    for k in range(1, len(values)):
        for i in range((k + 1) // 2):
            front, back = values[i], values[k - 1 - i]
            values[i] = front - values[k] * back
            values[k - 1 - i] = back - values[k] * front


@inner
def run_filters(window: Window, layout: Layout, terms: Terms, x: Floats, days: int) -> None:
    """Fill the rows of shocks e and variances h:

    e[t] = d[t] − Σ ar_i d[t−i] + Σ c_j e[t−j],   d = r − mu,   c = −ma
    h[t] = omega + Σ a_k square_k[t − lag_k] + Σ beta_j h[t−j]
    """
    rows, now = window.rows, columns(layout, days)
    coefficients = window.coefficients
    copy(coefficients, x)
    from_partials(coefficients[layout.ar : layout.ma])
    from_partials(coefficients[layout.ma : layout.omega])

    returns = rows[RETURNS, now]
    deviations = rows[DEVIATIONS, now]
    shocks = rows[SHOCKS, now]
    mu = x[0]
    for t in range(days):
        deviations[t] = shocks[t] = returns[t] - mu
    for i in range(layout.ar, layout.ma):
        add_multiple(shocks, -coefficients[i], rows[DEVIATIONS, lagged(now, i - layout.ar + 1)])
    feed_back(rows[SHOCKS], now.start, days, 1, coefficients[layout.ma : layout.omega])

    variances = rows[VARIANCES, now]
    fill(variances, x[layout.omega])
    for k in range(layout.arch, layout.beta):
        squares = rows[terms.sources[k], now]
        low, high = shocks_that_count(terms.sources[k])
        for t in range(days):
            shock = min(max(shocks[t], low), high)
            squares[t] = shock * shock
        add_multiple(variances, x[k], rows[terms.sources[k], lagged(now, terms.lags[k])])
    feed_back(rows[VARIANCES], now.start, days, 1, x[layout.beta : layout.shape])


@inlined
def shocks_that_count(source: int) -> tuple[float, float]:
    """Clipping a shock to this range leaves the part that an ARCH term squares."""
    return (0.0 if source == SQUARED_GAINS else -math.inf), (0.0 if source == SQUARED_LOSSES else math.inf)


@inlined
def back_through_variances(
    window: Window, layout: Layout, terms: Terms, x: Floats, days: int, gradient: Floats
) -> None:
    """Add to ∂L/∂h[t] its effect through later variances, Σ beta_j ∂L/∂h[t+j]. Then

    ∂L/∂parameter = Σ ∂L/∂h[t] × (what the parameter multiplies in h[t]),
    and ∂L/∂e[t] gains 2 a_k e[t] ∂L/∂h[t + lag_k] from each ARCH term that e[t] feeds.
    """
    rows, now = window.rows, columns(layout, days)
    feed_back(rows[BY_VARIANCE], now.stop - 1, days, -1, x[layout.beta : layout.shape])
    by_variance = rows[BY_VARIANCE, now]
    by_shock = rows[BY_SHOCK, now]
    shocks = rows[SHOCKS, now]
    gradient[layout.omega] = total(by_variance)
    for k in range(layout.arch, layout.beta):
        gradient[k] = dot(by_variance, rows[terms.sources[k], lagged(now, terms.lags[k])])
        later = rows[BY_VARIANCE, lagged(now, -terms.lags[k])]
        low, high = shocks_that_count(terms.sources[k])
        twice = 2 * x[k]
        for t in range(days):
            by_shock[t] += twice * min(max(shocks[t], low), high) * later[t]
    for j in range(layout.beta, layout.shape):
        gradient[j] = dot(by_variance, rows[VARIANCES, lagged(now, j - layout.beta + 1)])


@inlined
def back_through_shocks(window: Window, layout: Layout, x: Floats, days: int, gradient: Floats) -> None:
    """The same for the mean: add to ∂L/∂e[t] its effect through later shocks, then sum over the days."""
    rows, now = window.rows, columns(layout, days)
    coefficients = window.coefficients
    feed_back(rows[BY_SHOCK], now.stop - 1, days, -1, coefficients[layout.ma : layout.omega])
    by_shock = rows[BY_SHOCK, now]
    remaining = total(by_shock)
    gradient[0] = -remaining
    for i in range(layout.ar, layout.ma):
        lag = i - layout.ar + 1
        gradient[i] = -dot(by_shock, rows[DEVIATIONS, lagged(now, lag)])
        # Presample deviations are zero whatever mu is, so the first days drop out.
        remaining -= by_shock[lag - 1]
        gradient[0] += coefficients[i] * remaining
    for j in range(layout.ma, layout.omega):
        gradient[j] = dot(by_shock, rows[SHOCKS, lagged(now, j - layout.ma + 1)])
    if layout.ma - layout.ar > 1:
        back_to_partials(x[layout.ar : layout.ma], gradient[layout.ar : layout.ma], window.spare)
    if layout.omega - layout.ma > 1:
        back_to_partials(x[layout.ma : layout.omega], gradient[layout.ma : layout.omega], window.spare)


@inner
def back_to_partials(partials: Floats, gradient: Floats, spare: Floats) -> None:
    """The coefficients are linear in each partial, so their derivative is (value at 1) − (value at 0)."""
    order = len(partials)
    by_coefficient, moved = spare[0, :order], spare[1, :order]
    copy(by_coefficient, gradient)
    for k in range(order):
        gradient[k] = 0.0
        for value in range(2):
            copy(moved, partials)
            moved[k] = value
            from_partials(moved)
            gradient[k] += (2 * value - 1) * dot(moved, by_coefficient)
