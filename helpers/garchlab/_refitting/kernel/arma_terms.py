"""The ARMA mean's share of both recursions."""

from garchlab._refitting.kernel.memory_layout import (
    BY_SHOCK,
    DEVIATIONS,
    RETURNS,
    SHOCKS,
    Floats,
    Layout,
    Window,
)
from garchlab._refitting.kernel.vectors import add_multiple, copy, dot, inlined, inner, total
from garchlab._refitting.kernel.window_data import columns, lagged


@inner
def from_partials(values: Floats) -> None:
    """Turn partial autocorrelations into the c of a stable 1 − c₁L − c₂L² − …, by Durbin and Levinson."""
    for k in range(1, len(values)):
        for i in range((k + 1) // 2):
            front, back = values[i], values[k - 1 - i]
            values[i] = front - values[k] * back
            values[k - 1 - i] = back - values[k] * front


@inlined
def take_out_ar(window: Window, layout: Layout, x: Floats, days: int) -> None:
    """Fill `coefficients`, and start the shocks as d[t] − Σ ar_i d[t−i], with d = r − mu."""
    rows, now = window.rows, columns(layout, days)
    coefficients = window.coefficients
    copy(coefficients, x)
    from_partials(coefficients[layout.ar : layout.ma])
    from_partials(coefficients[layout.ma : layout.kappa])

    returns = rows[RETURNS, now]
    deviations = rows[DEVIATIONS, now]
    shocks = rows[SHOCKS, now]
    mu = x[0]
    for t in range(days):
        deviations[t] = shocks[t] = returns[t] - mu
    for i in range(layout.ar, layout.ma):
        add_multiple(shocks, -coefficients[i], rows[DEVIATIONS, lagged(now, i - layout.ar + 1)])


@inlined
def mean_gradient(window: Window, layout: Layout, x: Floats, days: int, gradient: Floats) -> None:
    """∂L/∂mu and those of the AR and MA terms, from each day's whole ∂L/∂e."""
    rows, now = window.rows, columns(layout, days)
    coefficients = window.coefficients
    by_shock = rows[BY_SHOCK, now]
    remaining = total(by_shock)
    gradient[0] = -remaining
    for i in range(layout.ar, layout.ma):
        lag = i - layout.ar + 1
        gradient[i] = -dot(by_shock, rows[DEVIATIONS, lagged(now, lag)])
        # Presample deviations are zero whatever mu is, so the first days drop out.
        remaining -= by_shock[lag - 1]
        gradient[0] += coefficients[i] * remaining
    for j in range(layout.ma, layout.kappa):
        gradient[j] = dot(by_shock, rows[SHOCKS, lagged(now, j - layout.ma + 1)])
    if layout.ma - layout.ar > 1:
        back_to_partials(x[layout.ar : layout.ma], gradient[layout.ar : layout.ma], window.spare)
    if layout.kappa - layout.ma > 1:
        back_to_partials(x[layout.ma : layout.kappa], gradient[layout.ma : layout.kappa], window.spare)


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
