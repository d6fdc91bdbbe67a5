"""The recursion of GARCH and its relatives, in which all the shocks can be found before any variance.

The way back is the chain rule run from the last day to the first. It gives the whole gradient for
about the price of the likelihood, however many parameters there are.
"""

import math

from garchlab._refitting.kernel.arma_terms import mean_gradient, take_out_ar
from garchlab._refitting.kernel.memory_layout import (
    BY_SHOCK,
    BY_VARIANCE,
    SHOCKS,
    SQUARED_GAINS,
    SQUARED_LOSSES,
    VARIANCES,
    Floats,
    Layout,
    Terms,
    Window,
)
from garchlab._refitting.kernel.vectors import add_multiple, dot, feed_back, fill, inlined, total
from garchlab._refitting.kernel.window_data import columns, lagged


def forward(window: Window, layout: Layout, terms: Terms, x: Floats, days: int) -> None:
    """Fill the rows of shocks e and variances h:

    e[t] = d[t] − Σ ar_i d[t−i] + Σ c_j e[t−j],   d = r − mu,   c = −ma
    h[t] = omega + Σ a_k square_k[t − lag_k] + Σ beta_j h[t−j]
    """
    rows, now = window.rows, columns(layout, days)
    take_out_ar(window, layout, x, days)
    shocks = rows[SHOCKS, now]
    feed_back(rows[SHOCKS], now.start, days, 1, window.coefficients[layout.ma : layout.kappa])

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


def backward(window: Window, layout: Layout, terms: Terms, x: Floats, days: int, gradient: Floats) -> None:
    """Add to ∂L/∂h[t] its effect through later variances, Σ beta_j ∂L/∂h[t+j]. Then

    ∂L/∂parameter = Σ ∂L/∂h[t] × (what the parameter multiplies in h[t]),
    and ∂L/∂e[t] gains 2 a_k e[t] ∂L/∂h[t + lag_k] from each ARCH term that e[t] feeds, and its effect
    through later shocks.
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
    feed_back(rows[BY_SHOCK], now.stop - 1, days, -1, window.coefficients[layout.ma : layout.kappa])
    mean_gradient(window, layout, x, days, gradient)
