"""The recursion with a risk premium, where a day's shock needs that day's variance first."""

import math
from collections.abc import Callable
from functools import cache

import numpy as np

from garchlab._compiling import compile_cached, has_numba


@cache
def compiled_recursion() -> Callable[..., tuple[np.ndarray, np.ndarray]]:
    """`recurse`, compiled if that can be done here."""
    if not has_numba():
        return recurse
    vector = np.zeros(1)
    example = vector, 0.0, vector, 0.0, vector, vector, vector, False, 1.0
    return compile_cached(recurse, example, fastmath=False, _nrt=True)


def recurse(
    unexplained: np.ndarray,
    kappa: float,
    ma: np.ndarray,
    omega: float,
    alpha: np.ndarray,
    gamma: np.ndarray,
    beta: np.ndarray,
    in_logs: bool,
    backcast: float,
) -> tuple[np.ndarray, np.ndarray]:
    """Shocks and variances, from what mu and the AR terms leave unexplained. See `paths.Past` for the terms."""
    days = len(unexplained)
    shocks, variances = np.empty(days), np.empty(days)
    sizes, signs, levels = np.empty(days), np.empty(days), np.empty(days)
    first_size = 0.0 if in_logs else backcast
    first_level = math.log(backcast) if in_logs else backcast
    for t in range(days):
        level = omega
        for i in range(len(alpha)):
            level += alpha[i] * (sizes[t - 1 - i] if i < t else first_size)
        for i in range(len(gamma)):
            level += gamma[i] * (signs[t - 1 - i] if i < t else first_size / 2)
        for i in range(len(beta)):
            level += beta[i] * (levels[t - 1 - i] if i < t else first_level)
        variance = min(max(math.exp(min(level, 700.0)) if in_logs else level, 1e-100), 1e100)
        shock = unexplained[t] - kappa * math.sqrt(variance)
        for i in range(min(len(ma), t)):
            shock -= ma[i] * shocks[t - 1 - i]
        shocks[t], variances[t], levels[t] = shock, variance, level
        if in_logs:
            signs[t] = shock / math.sqrt(variance)
            sizes[t] = abs(signs[t]) - math.sqrt(2 / math.pi)
        else:
            sizes[t] = shock * shock
            signs[t] = sizes[t] if shock < 0 else 0.0
    return shocks, variances
