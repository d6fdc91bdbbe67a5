"""The recursion of EGARCH, and of any model with a risk premium.

In these a day's variance acts on that same day's news, so the days must be taken one at a time. The `level` is
the variance, or in EGARCH its logarithm. Each day makes two kinds of news, `first` and `second`: the squared gain
and the squared loss, or in EGARCH |z| − √(2/π) and z.
"""

import math

from garchlab._refitting.kernel.arma_terms import mean_gradient, take_out_ar
from garchlab._refitting.kernel.elementary import exp
from garchlab._refitting.kernel.memory_layout import (
    BY_SHOCK,
    BY_VARIANCE,
    FIRST_NEWS,
    INVERSE_VOLATILITIES,
    LEVELS,
    SECOND_NEWS,
    SHOCKS,
    SQUARES,
    VARIANCES,
    Floats,
    Layout,
    Terms,
    Window,
)
from garchlab._refitting.kernel.vectors import dot, fill, in_order, inlined, total
from garchlab._refitting.kernel.window_data import columns, lagged

MEAN_NORMAL_SIZE = math.sqrt(2 / math.pi)


@inlined
def spread_by_lag(window: Window, layout: Layout, terms: Terms, x: Floats) -> None:
    """Fill `by_lag` with the weights of the first news, the second news, the level and the shock, from lag 1."""
    weights = window.by_lag
    for row in range(4):
        fill(weights[row], 0.0)
    for k in range(layout.arch, layout.beta):
        source, lag = terms.sources[k], terms.lags[k]
        if source != SECOND_NEWS:
            weights[0, lag - 1] += x[k]
        if source != FIRST_NEWS:
            weights[1, lag - 1] += x[k]
        if is_later_alpha(layout, terms, k):
            weights[0, terms.lags[layout.arch] - 1] -= x[k]
    for j in range(layout.beta, layout.shape):
        weights[2, j - layout.beta] = x[j]
    for j in range(layout.ma, layout.kappa):
        weights[3, j - layout.ma] = window.coefficients[j]


@inlined
def is_later_alpha(layout: Layout, terms: Terms, k: int) -> bool:
    """EGARCH's first ARCH term in x is the sum of its alphas, so each later one is taken off the first."""
    return layout.in_logs != 0 and k > layout.arch and terms.sources[k] == FIRST_NEWS


@in_order
def run_days(window: Window, layout: Layout, omega: float, kappa: float, days: int) -> None:
    """Lag 1 is held in variables, since each day waits for the one before and memory would add to the wait."""
    rows, weights, start = window.rows, window.by_lag, layout.longest_lag
    firsts, seconds, levels, shocks = rows[FIRST_NEWS], rows[SECOND_NEWS], rows[LEVELS], rows[SHOCKS]
    variances, inverses = rows[VARIANCES], rows[INVERSE_VOLATILITIES]
    on_first, on_second, on_level, on_shock = weights[0, 0], weights[1, 0], weights[2, 0], weights[3, 0]
    first, second, level, shock = firsts[start - 1], seconds[start - 1], levels[start - 1], 0.0
    has_ma = layout.kappa > layout.ma
    for t in range(start, start + days):
        known, unexplained = omega + on_level * level, shocks[t]
        for lag in range(1, start):
            day = t - 1 - lag
            known += (
                weights[0, lag] * firsts[day] + weights[1, lag] * seconds[day] + weights[2, lag] * levels[day]
            )
            unexplained += weights[3, lag] * shocks[day]
        if has_ma:
            unexplained += on_shock * shock
        level = (known + on_second * second) + on_first * first
        if layout.in_logs:
            inverse = exp(-0.5 * level)
            second = unexplained * inverse - kappa
            first = abs(second) - MEAN_NORMAL_SIZE
            volatility = 1 / inverse
            shock = unexplained - kappa * volatility
        else:
            volatility = math.sqrt(level)
            inverse = 1 / volatility
            shock = unexplained - kappa * volatility
            gain, loss = max(shock, 0.0), min(shock, 0.0)
            first, second = gain * gain, loss * loss
        firsts[t], seconds[t], levels[t], shocks[t] = first, second, level, shock
        variances[t], inverses[t] = volatility * volatility, inverse


def forward(window: Window, layout: Layout, terms: Terms, x: Floats, days: int) -> None:
    """Fill the rows of shocks e and variances h:

    level[t] = omega + Σ a_k news_k[t − lag_k] + Σ beta_j level[t−j]
    e[t] = d[t] − Σ ar_i d[t−i] − kappa √h[t] + Σ c_j e[t−j],   d = r − mu,   c = −ma
    """
    take_out_ar(window, layout, x, days)
    spread_by_lag(window, layout, terms, x)
    run_days(window, layout, x[layout.omega], x[layout.kappa] if layout.omega > layout.kappa else 0.0, days)


@in_order
def run_days_back(window: Window, layout: Layout, kappa: float, days: int) -> float:
    """Turn each day's own ∂L/∂e and ∂L/∂h into the whole ∂L/∂e and ∂L/∂level. Returns ∂L/∂kappa."""
    rows, weights, start = window.rows, window.by_lag, layout.longest_lag
    by_shocks, by_levels, shocks = rows[BY_SHOCK], rows[BY_VARIANCE], rows[SHOCKS]
    variances, inverses = rows[VARIANCES], rows[INVERSE_VOLATILITIES]
    on_first, on_second, on_level, on_shock = weights[0, 0], weights[1, 0], weights[2, 0], weights[3, 0]
    by_level, by_shock, by_kappa = 0.0, 0.0, 0.0
    for t in range(start + days - 1, start - 1, -1):
        shock, inverse, variance = shocks[t], inverses[t], variances[t]
        volatility = variance * inverse
        if layout.in_logs:
            first_by_shock, second_by_shock = math.copysign(inverse, shock), inverse
            # z falls by half of itself for each unit of level, as it would if the shock did.
            as_shock, shock_by_level = -0.5 * shock, -0.5 * kappa * volatility
            own_level = by_levels[t] * variance
        else:
            first_by_shock, second_by_shock = 2 * max(shock, 0.0), 2 * min(shock, 0.0)
            as_shock, shock_by_level = 0.0, -0.5 * kappa * inverse
            own_level = by_levels[t]
        own_shock = by_shocks[t]
        for lag in range(1, start):
            day = t + 1 + lag
            news = (weights[0, lag] * first_by_shock + weights[1, lag] * second_by_shock) * by_levels[day]
            own_shock += news + weights[3, lag] * by_shocks[day]
            own_level += as_shock * news + weights[2, lag] * by_levels[day]
        tomorrow = on_first * first_by_shock + on_second * second_by_shock
        own_shock += on_shock * by_shock
        by_shock = own_shock + tomorrow * by_level
        carried = on_level + tomorrow * (as_shock + shock_by_level)
        by_level = (own_level + shock_by_level * own_shock) + carried * by_level
        by_shocks[t], by_levels[t] = by_shock, by_level
        by_kappa -= by_shock * volatility
    return by_kappa


def backward(window: Window, layout: Layout, terms: Terms, x: Floats, days: int, gradient: Floats) -> None:
    """∂L/∂parameter = Σ ∂L/∂level[t] × (what the parameter multiplies in level[t])."""
    rows, now, has_premium = window.rows, columns(layout, days), layout.omega > layout.kappa
    by_kappa = run_days_back(window, layout, x[layout.kappa] if has_premium else 0.0, days)
    if has_premium:
        gradient[layout.kappa] = by_kappa
    by_level = rows[BY_VARIANCE, now]
    gradient[layout.omega] = total(by_level)
    for k in range(layout.arch, layout.beta):
        source, past = terms.sources[k], lagged(now, terms.lags[k])
        gradient[k] = dot(by_level, rows[FIRST_NEWS if source == SQUARES else source, past])
        if source == SQUARES:
            gradient[k] += dot(by_level, rows[SECOND_NEWS, past])
        if is_later_alpha(layout, terms, k):
            gradient[k] -= gradient[layout.arch]
    for j in range(layout.beta, layout.shape):
        gradient[j] = dot(by_level, rows[LEVELS, lagged(now, j - layout.beta + 1)])
    mean_gradient(window, layout, x, days, gradient)
