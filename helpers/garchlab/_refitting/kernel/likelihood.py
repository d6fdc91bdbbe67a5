"""The log-likelihood of a loaded window, its gradient, and a first guess at its curvature."""

import math

from garchlab._refitting.kernel import densities
from garchlab._refitting.kernel.memory_layout import (
    BY_SHOCK,
    BY_VARIANCE,
    NORMAL,
    SENSITIVITIES,
    SHOCKS,
    SKEW_STUDENT,
    SPARE,
    STUDENT,
    VARIANCES,
    Floats,
    Layout,
    Terms,
    Window,
)
from garchlab._refitting.kernel.recursions import (
    back_through_shocks,
    back_through_variances,
    columns,
    run_filters,
)
from garchlab._refitting.kernel.vectors import copy, dot, fill, inner

NUDGE = 1e-7


@inner
def evaluate(window: Window, layout: Layout, terms: Terms, x: Floats, days: int, gradient: Floats) -> float:
    """The log-likelihood at x, or −∞ where it overflows. Its derivatives go into `gradient`."""
    run_filters(window, layout, terms, x, days)
    rows, now = window.rows, columns(layout, days)
    shocks = rows[SHOCKS, now]
    variances = rows[VARIANCES, now]
    by_shock = rows[BY_SHOCK, now]
    by_variance = rows[BY_VARIANCE, now]
    spare = rows[SPARE, now]
    if layout.distribution == NORMAL:
        height = densities.normal(shocks, variances, by_shock, by_variance)
    else:
        nu = 1 / x[layout.shape]
        if layout.distribution == STUDENT:
            height, by_nu = densities.student(shocks, variances, by_shock, by_variance, spare, nu)
        else:
            xi = x[layout.shape + 1]
            height, by_nu, by_xi = densities.skew_student(
                shocks, variances, by_shock, by_variance, spare, nu, xi
            )
            gradient[layout.shape + 1] = by_xi
        gradient[layout.shape] = -by_nu * nu * nu
    back_through_variances(window, layout, terms, x, days, gradient)
    back_through_shocks(window, layout, x, days, gradient)
    return height if math.isfinite(height) else -math.inf


@inner
def information(window: Window, layout: Layout, terms: Terms, x: Floats, days: int, matrix: Floats) -> None:
    """Roughly Fisher's information: the curvature that the likelihood would have if x were true.

    With η = 1/ν it is Σ (a ∇e ∇e′/h + b g g′), where a = (1+η)/((1+3η)(1−2η)), b = 1/(2+6η) and
    g = ∇ln h + (2/(1+η) − 2/(1−2η)) ∇η, plus a constant a day for each shape parameter. It only
    sets the first step's direction, so differences are accurate enough for ∇e and ∇h.
    """
    eta = 0.0 if layout.distribution == NORMAL else x[layout.shape]
    root_a, root_b = math.sqrt((1 + eta) / ((1 + 3 * eta) * (1 - 2 * eta))), math.sqrt(1 / (2 + 6 * eta))
    rows, now = window.rows, columns(layout, days)
    shocks, variances = rows[SHOCKS, now], rows[VARIANCES, now]
    old_shocks = rows[BY_SHOCK, now]
    old_variances = rows[BY_VARIANCE, now]
    moved = window.spare[2]
    run_filters(window, layout, terms, x, days)
    copy(old_shocks, shocks)
    copy(old_variances, variances)
    for i in range(layout.size):
        of_shock, of_variance = rows[SENSITIVITIES + 2 * i, :days], rows[SENSITIVITIES + 2 * i + 1, :days]
        if i < layout.shape:
            copy(moved, x)
            moved[i] += NUDGE
            run_filters(window, layout, terms, moved, days)
            for t in range(days):
                of_variance[t] = root_b / NUDGE * (variances[t] - old_variances[t]) / old_variances[t]
        else:
            fill(of_variance, root_b * (2 / (1 + eta) - 2 / (1 - 2 * eta)) if i == layout.shape else 0.0)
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
        matrix[layout.shape, layout.shape] += days * 1.5 / ((1 + eta) * (1 + eta))
    if layout.distribution == SKEW_STUDENT:
        xi = x[layout.shape + 1]
        matrix[layout.shape + 1, layout.shape + 1] += days * 0.5 / (xi * xi)
