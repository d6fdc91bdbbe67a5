"""Where the compiled search starts, and how often it starts afresh."""

from collections.abc import Iterator

import numpy as np

from garchlab._estimation import search_space
from garchlab._refitting.kernel.memory_layout import Floats, Integers, Layout
from garchlab._refitting.kernel_translation import Translation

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
    points = [translation.point(start) for start in search_space.peak_starts(translation.model)]
    ridges = list(_ridge_starts(layout))
    if ridges:
        for point in points[1:]:
            point[: layout.kappa] = np.nan
    return np.array([points[0], *ridges, *points[1:]])


def _ridge_starts(layout: Layout) -> Iterator[Floats]:
    order = min(layout.ma - layout.ar, layout.kappa - layout.ma)
    partials = [([ar], [ma]) for ar, ma in REAL_ROOTS] if order >= 1 else []
    if order >= 2:
        partials += [(_complex_pair(0.97, angle), _complex_pair(0.98, angle)) for angle in ANGLES]
    for ar, ma in partials:
        point = np.full(layout.size, np.nan)
        point[: layout.kappa] = 0.0
        point[layout.ar : layout.ar + len(ar)], point[layout.ma : layout.ma + len(ma)] = ar, ma
        yield point


def _complex_pair(radius: float, angle: float) -> list[float]:
    """The partial autocorrelations of 1 − 2 radius cos(angle) L + radius² L²."""
    return [2 * radius * np.cos(angle) / (1 + radius**2), -(radius**2)]


def peaks_to_follow(layout: Layout) -> int:
    return 6 if layout.ar < layout.ma < layout.kappa else 4


def fresh_starts(firsts: Integers, ends: Integers, count: int) -> Integers:
    """How many of the `count` starts each window tries, besides the peaks of the window before."""
    turnover = np.diff(ends, prepend=firsts[0]) / (ends - firsts)
    due = np.floor(np.cumsum(np.minimum(turnover / TURNOVER, 1.0) * count))
    return np.diff(due, prepend=0).astype(np.int64)
