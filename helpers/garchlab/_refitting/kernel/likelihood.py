"""The log-likelihood of a loaded window, its gradient, and a first guess at its curvature."""

import math
from collections.abc import Callable

from garchlab._refitting.kernel.memory_layout import (
    BY_SHOCK,
    BY_VARIANCE,
    GENERALIZED_ERROR,
    NORMAL,
    SENSITIVITIES,
    SHOCKS,
    SKEW_STUDENT,
    VARIANCES,
    Floats,
    Layout,
    Terms,
    Window,
)
from garchlab._refitting.kernel.vectors import copy, dot, fill, inlined, inner
from garchlab._refitting.kernel.window_data import columns

NUDGE = 1e-7

Recursion = Callable[..., None]
Density = Callable[..., float]


@inlined
def evaluate(
    forward: Recursion,
    density: Density,
    backward: Recursion,
    window: Window,
    layout: Layout,
    terms: Terms,
    x: Floats,
    days: int,
    gradient: Floats,
) -> float:
    """The log-likelihood at x, or −∞ where it overflows. Its derivatives go into `gradient`."""
    forward(window, layout, terms, x, days)
    height = density(window, layout, x, days, gradient)
    backward(window, layout, terms, x, days, gradient)
    return height if math.isfinite(height) else -math.inf


@inlined
def information_weights(layout: Layout, x: Floats) -> tuple[float, float, float, float]:
    """a, b, c and d of `information`. Those of the GED are rough fits, and exact for the normal and the Laplace."""
    eta = 0.0 if layout.distribution == NORMAL else x[layout.shape]
    if layout.distribution == GENERALIZED_ERROR:
        return 1 + (2 * eta - 1) * (2 * eta - 1), 0.25 / eta, 0.0, 0.35 / eta
    a, b = (1 + eta) / ((1 + 3 * eta) * (1 - 2 * eta)), 1 / (2 + 6 * eta)
    return a, b, 2 / (1 + eta) - 2 / (1 - 2 * eta), 1.5 / ((1 + eta) * (1 + eta))


@inner
def information(
    forward: Recursion, window: Window, layout: Layout, terms: Terms, x: Floats, days: int, matrix: Floats
) -> None:
    """Roughly Fisher's information: the curvature that the likelihood would have if x were true.

    With η = 1/ν it is Σ (a ∇e ∇e′/h + b g g′ + d ∇η ∇η′), where g = ∇ln h + c ∇η, plus a constant a day
    for ξ. It only sets the first step's direction, so differences are accurate enough for ∇e and ∇h.
    """
    a, b, c, d = information_weights(layout, x)
    root_a, root_b = math.sqrt(a), math.sqrt(b)
    rows, now = window.rows, columns(layout, days)
    shocks, variances = rows[SHOCKS, now], rows[VARIANCES, now]
    old_shocks = rows[BY_SHOCK, now]
    old_variances = rows[BY_VARIANCE, now]
    moved = window.spare[2]
    forward(window, layout, terms, x, days)
    copy(old_shocks, shocks)
    copy(old_variances, variances)
    for i in range(layout.size):
        of_shock, of_variance = rows[SENSITIVITIES + 2 * i, :days], rows[SENSITIVITIES + 2 * i + 1, :days]
        if terms.lower[i] == terms.upper[i]:
            for j in range(i + 1):
                matrix[i, j] = matrix[j, i] = 0.0
            matrix[i, i] = 1.0
            continue
        if i < layout.shape:
            copy(moved, x)
            moved[i] += NUDGE
            forward(window, layout, terms, moved, days)
            for t in range(days):
                of_variance[t] = root_b / NUDGE * (variances[t] - old_variances[t]) / old_variances[t]
        else:
            fill(of_variance, root_b * c if i == layout.shape else 0.0)
        if i < layout.omega:
            for t in range(days):
                of_shock[t] = root_a / NUDGE * (shocks[t] - old_shocks[t]) / math.sqrt(old_variances[t])
        for j in range(i + 1):
            entry = dot(of_variance, rows[SENSITIVITIES + 2 * j + 1])
            if i < layout.omega:
                entry += dot(of_shock, rows[SENSITIVITIES + 2 * j])
            matrix[i, j] = matrix[j, i] = entry
        # A ridge, since some parameters can stand in for others: omega and beta when alpha is 0.
        matrix[i, i] = matrix[i, i] * (1 + 1e-6) + 1e-4
    if layout.distribution != NORMAL:
        matrix[layout.shape, layout.shape] += days * d
    if layout.distribution == SKEW_STUDENT:
        xi = x[layout.shape + 1]
        matrix[layout.shape + 1, layout.shape + 1] += days * 0.5 / (xi * xi)
