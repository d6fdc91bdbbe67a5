"""Where the compiled search starts, and how often it starts afresh."""

from collections.abc import Iterator

import numpy as np

from garchlab._refitting.kernel.memory_layout import NORMAL, SKEW_STUDENT, Floats, Integers, Layout
from garchlab._refitting.kernel_translation import Translation

# The alphas' sum, the betas' sum, and nu: one start for each kind of peak that real windows show.
VARIANCE_STARTS = (
    (0.10, 0.80, 8.0),  # the usual GARCH
    (0.00, 0.9995, 12.0),  # a variance that drifts, and ignores shocks
    (0.30, 0.05, 5.0),  # no memory
    (0.02, 0.96, 4.0),  # a long memory
    (0.40, 0.55, 20.0),  # violent reactions
    (0.00, 0.95, 30.0),  # a variance that leaves its presample value behind
)
# An ARMA likelihood has peaks all along the ridge where an AR root and an MA root cancel: ar, and −ma.
REAL_ROOTS = (
    (0.93, 0.96),
    (-0.9, -0.92),
    (0.997, 0.999),
    (0.6, 0.65),
    (-0.99, -0.999),
    (0.99, 0.98),
    (-0.5, -0.55),
    (0.97, 0.999),
)
# With two lags of each, so can a pair of complex roots, at any angle.
ANGLES = np.linspace(0, np.pi, 42)[1:-1]

# Each start is tried once in the time that this share of the window takes to be replaced.
TURNOVER = 0.025


def starting_points(translation: Translation) -> Floats:
    """A row a start, for standardized returns. NaN stands for the best value found so far."""
    layout = translation.layout
    several_lags = max(len(translation.model.lags), translation.model.q) > 1
    points = [_variance_start(translation, *start) for start in VARIANCE_STARTS]
    if several_lags:
        points += [
            _variance_start(translation, *start, lag) for start in VARIANCE_STARTS[:4] for lag in (0, -1)
        ]
    ridges = list(_ridge_starts(layout))
    if ridges:
        for point in points[1:]:
            point[: layout.omega] = np.nan
    return np.array([points[0], *ridges, *points[1:]])


def _variance_start(
    translation: Translation, alpha: float, beta: float, nu: float, lag: int | None = None
) -> Floats:
    """The sums are spread evenly over the lags, unless `lag` picks one."""

    def shares(count: int) -> Floats:
        return np.ones(count) / count if lag is None else np.eye(count)[lag]

    model, layout = translation.model, translation.layout
    point = np.zeros(layout.size)
    if model.q:
        point[layout.beta : layout.shape] = beta * shares(model.q)
    elif alpha:
        alpha += beta / 2
    point[layout.arch : layout.beta] = np.resize(alpha * shares(len(model.lags)), layout.beta - layout.arch)
    point[layout.omega] = 1 - translation.terms.weights @ point
    if layout.distribution != NORMAL:
        point[layout.shape] = 1 / nu
    if layout.distribution == SKEW_STUDENT:
        point[layout.shape + 1] = 1.0
    return point


def _ridge_starts(layout: Layout) -> Iterator[Floats]:
    order = min(layout.ma - layout.ar, layout.omega - layout.ma)
    partials = [([ar], [ma]) for ar, ma in REAL_ROOTS] if order >= 1 else []
    if order >= 2:
        partials += [(_complex_pair(0.97, angle), _complex_pair(0.98, angle)) for angle in ANGLES]
    for ar, ma in partials:
        point = np.full(layout.size, np.nan)
        point[: layout.omega] = 0.0
        point[layout.ar : layout.ar + len(ar)], point[layout.ma : layout.ma + len(ma)] = ar, ma
        yield point


def _complex_pair(radius: float, angle: float) -> list[float]:
    """The partial autocorrelations of 1 − 2 radius cos(angle) L + radius² L²."""
    return [2 * radius * np.cos(angle) / (1 + radius**2), -(radius**2)]


def peaks_to_follow(layout: Layout) -> int:
    return 6 if layout.ar < layout.ma < layout.omega else 4


def fresh_starts(firsts: Integers, ends: Integers, count: int) -> Integers:
    """How many of the `count` starts each window tries, besides the peaks of the window before."""
    turnover = np.diff(ends, prepend=firsts[0]) / (ends - firsts)
    due = np.floor(np.cumsum(np.minimum(turnover / TURNOVER, 1.0) * count))
    return np.diff(due, prepend=0).astype(np.int64)
