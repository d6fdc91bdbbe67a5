"""Where each number lives. Python allocates all memory, so that the compiled code never has to."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]

NORMAL, STUDENT, SKEW_STUDENT, GENERALIZED_ERROR = range(4)

# A "fit" whose variance falls below this share of the window's has found a run of equal returns, on
# which the likelihood has no maximum.
COLLAPSED = 1e-5

# The rows of `Window.rows`. An ARCH term feeds on the squares of all shocks, or of one sign alone.
SQUARES, SQUARED_GAINS, SQUARED_LOSSES = range(3)
RETURNS, DEVIATIONS, SHOCKS, VARIANCES, BY_SHOCK, BY_VARIANCE, SPARE = range(3, 10)
# The coupled recursion's own. Its two kinds of news share rows, and presample values, with the squares.
LEVELS, INVERSE_VOLATILITIES = range(10, 12)
FIRST_NEWS, SECOND_NEWS = SQUARED_GAINS, SQUARED_LOSSES
# After these, two rows a parameter, for the information matrix.
SENSITIVITIES = 12


class Layout(NamedTuple):
    """A model, as positions in the vector x that the search moves:

        mu | AR | MA | kappa | omega | ARCH terms | betas | 1/nu | xi

    Each field up to `size` is where that part begins. AR and MA are held as partial autocorrelations,
    a GJR lag as two terms (alpha on gains, alpha + gamma on losses), and EGARCH's first alpha as the sum of
    them all. Every constraint is then a bound, but for one: the persistence, weights · x, is at most 1.
    What a model does not estimate, such as a zero mean or EWMA's weights, has equal bounds.
    """

    ar: int
    ma: int
    kappa: int
    omega: int
    arch: int
    beta: int
    shape: int
    size: int
    distribution: int
    longest_lag: int
    has_mean: int
    in_logs: int


class Terms(NamedTuple):
    """One entry for each position in x. `lags` and `sources` matter for the ARCH terms alone."""

    lags: Integers
    sources: Integers
    lower: Floats
    upper: Floats
    weights: Floats
    # IGARCH: the persistence is exactly 1.
    is_integrated: bool


class Window(NamedTuple):
    """A row a daily quantity. Day 0 is column `longest_lag`: the presample stands before it."""

    rows: Floats
    # x, with the AR and MA coefficients in place of their partial autocorrelations.
    coefficients: Floats
    spare: Floats
    by_lag: Floats


class Scratch(NamedTuple):
    """Room for the optimizer's intermediate results."""

    vectors: Floats
    factor: Floats
    held: Integers


class Peaks(NamedTuple):
    """The local maxima being followed from window to window, a row each."""

    points: Floats
    heights: Floats
    curvatures: Floats


def new_window(layout: Layout, days: int) -> Window:
    rows = np.zeros((SENSITIVITIES + 2 * layout.size, days + 2 * layout.longest_lag))
    return Window(rows, np.zeros(layout.size), np.zeros((3, layout.size)), np.zeros((4, layout.longest_lag)))


def new_scratch(layout: Layout) -> Scratch:
    size = layout.size
    return Scratch(np.zeros((8, size)), np.zeros((size, size)), np.zeros(size, dtype=np.int64))


def new_peaks(layout: Layout, count: int) -> Peaks:
    """Room for `count` peaks, and for one newcomer."""
    size, rows = layout.size, count + 1
    return Peaks(np.zeros((rows, size)), np.full(rows, -np.inf), np.zeros((rows, size, size)))
