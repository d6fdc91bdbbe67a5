"""Log-likelihoods of shocks e with variances h.

Each returns L, leaves each day's own ∂L/∂e[t] and ∂L/∂h[t] in `by_shock` and `by_variance`, and puts the
derivatives by its shape, 1/ν and ξ, in `gradient`.
"""

import math

from garchlab._refitting.kernel.elementary import exp, log
from garchlab._refitting.kernel.memory_layout import (
    BY_SHOCK,
    BY_VARIANCE,
    SHOCKS,
    SPARE,
    VARIANCES,
    Floats,
    Layout,
    Window,
)
from garchlab._refitting.kernel.vectors import inlined, sum_of_logs
from garchlab._refitting.kernel.window_data import columns


@inlined
def daily_rows(window: Window, layout: Layout, days: int) -> tuple[Floats, Floats, Floats, Floats, Floats]:
    rows, now = window.rows, columns(layout, days)
    return (
        rows[SHOCKS, now],
        rows[VARIANCES, now],
        rows[BY_SHOCK, now],
        rows[BY_VARIANCE, now],
        rows[SPARE, now],
    )


def normal(window: Window, layout: Layout, x: Floats, days: int, gradient: Floats) -> float:
    """L = −½ Σ (ln 2π + ln h + e²/h)"""
    shocks, variances, by_shock, by_variance, _ = daily_rows(window, layout, days)
    squares = 0.0
    for t in range(days):
        precision = 1 / variances[t]
        square = shocks[t] * shocks[t] * precision
        squares += square
        by_shock[t] = -shocks[t] * precision
        by_variance[t] = 0.5 * (square - 1) * precision
    return -0.5 * (days * math.log(2 * math.pi) + sum_of_logs(variances) + squares)


@inlined
def student_constant(nu: float) -> tuple[float, float]:
    """c = ln Γ((ν+1)/2) − ln Γ(ν/2) − ½ ln π(ν−2), and dc/dν. numba has no digamma function.

    With a = ν/2 raised past 10 by Γ(a+1) = a Γ(a), Stirling's series is good to 1e-11:
    ln Γ(a+½) − ln Γ(a) = ½ ln a − 1/(8a) + 1/(192a³) − 1/(640a⁵) + 17/(14336a⁷).
    """
    a, ratio, slope = nu / 2, 1.0, 0.0
    while a < 10:
        inverse = 1 / (a * (a + 0.5))
        ratio *= a * a * inverse
        slope += 0.5 * inverse
        a += 1
    b = 1 / (a * a)
    series = (-1 / 8 + b * (1 / 192 + b * (-1 / 640 + b * 17 / 14336))) / a
    slope += 0.5 / a + b * (1 / 8 + b * (-1 / 64 + b * (1 / 128 - b * 17 / 2048)))
    return series + 0.5 * math.log(ratio * ratio * a / (math.pi * (nu - 2))), 0.5 * (slope - 1 / (nu - 2))


def student(window: Window, layout: Layout, x: Floats, days: int, gradient: Floats) -> float:
    """L = Σ (c − ½ ln h − (ν+1)/2 × ln(1 + e²/((ν−2) h)))"""
    shocks, variances, by_shock, by_variance, spare = daily_rows(window, layout, days)
    nu, pulls = 1 / x[layout.shape], 0.0
    for t in range(days):
        shock, spread = shocks[t], (nu - 2) * variances[t]
        widened = spread + shock * shock
        inverse = 1 / (spread * widened)  # One division serves for both 1/spread and 1/widened.
        slope = (nu + 1) * shock * spread * inverse
        pulls += slope * shock
        by_shock[t] = -slope
        by_variance[t] = 0.5 * (slope * shock - 1) * (nu - 2) * widened * inverse
        spare[t] = widened * widened * inverse
    logs = sum_of_logs(spare)
    constant, constant_by_nu = student_constant(nu)
    gradient[layout.shape] = -nu * nu * (days * constant_by_nu - 0.5 * logs + 0.5 * pulls / (nu - 2))
    return days * constant - 0.5 * sum_of_logs(variances) - 0.5 * (nu + 1) * logs


def skew_student(window: Window, layout: Layout, x: Floats, days: int, gradient: Floats) -> float:
    """Fernández and Steel's t, moved and scaled to mean 0 and variance 1.

    L = Σ (c + ln(2s/(ξ + 1/ξ)) − ½ ln h − (ν+1)/2 × ln(1 + u²/(ν−2))), where u is y = m + s e/√h
    divided by ξ if positive and multiplied by ξ if not. With A = 2 exp(c) (ν−2)/(ν−1), the mean
    absolute value of a unit t, m = A (ξ − 1/ξ) and s² = 1 + (1 − A²)(ξ − 1/ξ)².
    """
    shocks, variances, by_shock, by_variance, spare = daily_rows(window, layout, days)
    nu, xi = 1 / x[layout.shape], x[layout.shape + 1]
    constant, constant_by_nu = student_constant(nu)
    absolute = 2 * math.exp(constant) * (nu - 2) / (nu - 1)
    gap = xi - 1 / xi
    m, s = absolute * gap, math.sqrt(1 + (1 - absolute * absolute) * gap * gap)

    by_m, by_s, pulls, signed_pulls = 0.0, days / s, 0.0, 0.0
    for t in range(days):
        inverse_volatility = 1 / math.sqrt(variances[t])
        z = shocks[t] * inverse_volatility
        y = m + s * z
        stretch = 1 / xi if y >= 0 else xi
        u = y * stretch
        widened = nu - 2 + u * u
        by_y = -(nu + 1) * u * stretch / widened
        by_m += by_y
        by_s += by_y * z
        pulls -= by_y * y
        signed_pulls -= by_y * abs(y)
        by_shock[t] = by_y * s * inverse_volatility
        by_variance[t] = -0.5 * (1 + by_y * s * z) * inverse_volatility * inverse_volatility
        spare[t] = widened / (nu - 2)
    logs = sum_of_logs(spare)
    height = days * (constant + math.log(2 * s / (xi + 1 / xi)))
    height -= 0.5 * sum_of_logs(variances) + 0.5 * (nu + 1) * logs

    by_absolute = by_m * gap - by_s * absolute * gap * gap / s
    by_gap = by_m * absolute + by_s * (1 - absolute * absolute) * gap / s
    by_nu = days * constant_by_nu - 0.5 * logs + 0.5 * pulls / (nu - 2)
    by_nu += by_absolute * absolute * (constant_by_nu + 1 / (nu - 2) - 1 / (nu - 1))
    by_xi = (signed_pulls - days * gap / (xi + 1 / xi)) / xi + by_gap * (1 + 1 / (xi * xi))
    gradient[layout.shape], gradient[layout.shape + 1] = -by_nu * nu * nu, by_xi
    return height


@inlined
def digamma(a: float) -> float:
    """The derivative of ln Γ, by its asymptotic series once Γ(a+1) = a Γ(a) has raised a past 10."""
    result = 0.0
    while a < 10:
        result -= 1 / a
        a += 1
    b = 1 / (a * a)
    return result + math.log(a) - 0.5 / a - b * (1 / 12 - b * (1 / 120 - b * (1 / 252 - b / 240)))


def generalized_error(window: Window, layout: Layout, x: Floats, days: int, gradient: Floats) -> float:
    """L = Σ (−ln 2ηs − ln Γ(η) − ½ ln h − (e² / (s² h))^(ν/2)), with η = 1/ν and s² = Γ(η) / Γ(3η)."""
    shocks, variances, by_shock, by_variance, spare = daily_rows(window, layout, days)
    eta = x[layout.shape]
    nu, log_gamma = 1 / eta, math.lgamma(eta)
    log_scale = 0.5 * (log_gamma - math.lgamma(3 * eta))
    for t in range(days):
        # The tiny number keeps the log of a shock of 0 finite.
        spare[t] = 0.5 * log(shocks[t] * shocks[t] / variances[t] + 1e-200) - log_scale
    powers, weighted_logs = 0.0, 0.0
    for t in range(days):
        power = exp(nu * spare[t])
        powers += power
        weighted_logs += power * spare[t]
        by_shock[t] = -nu * power * shocks[t] / (shocks[t] * shocks[t] + 1e-200)
        by_variance[t] = 0.5 * (nu * power - 1) / variances[t]
    log_scale_by_eta = 0.5 * (digamma(eta) - 3 * digamma(3 * eta))
    gradient[layout.shape] = (
        nu * nu * weighted_logs
        + nu * powers * log_scale_by_eta
        - days * (nu + digamma(eta) + log_scale_by_eta)
    )
    return -days * (math.log(2 * eta) + log_scale + log_gamma) - 0.5 * sum_of_logs(variances) - powers
