"""ARMA coefficients seen through their roots, and through their partial autocorrelations.

Partial autocorrelations between −1 and 1 give exactly the stationary models, so a search moves in those.
"""

import numpy as np

_CANCELLING_DISTANCE = 0.1


def inverse_roots(ar: np.ndarray, ma: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    return np.roots(np.r_[1, -ar]), np.roots(np.r_[1, ma])


def nearly_cancel(ar_roots: np.ndarray, ma_roots: np.ndarray) -> bool:
    return bool((np.abs(np.subtract.outer(ar_roots, ma_roots)) < _CANCELLING_DISTANCE).any())


def from_partials(partials: np.ndarray) -> np.ndarray:
    """The Durbin-Levinson recursion."""
    weights = partials.copy()
    for order in range(1, len(partials)):
        weights[:order] -= partials[order] * weights[:order][::-1]
    return weights


def to_partials(weights: np.ndarray, limit: float) -> np.ndarray:
    partials = np.array(weights, dtype=float)
    for order in range(len(partials) - 1, -1, -1):
        last = partials[order] = np.clip(partials[order], -limit, limit)
        partials[:order] = (partials[:order] + last * partials[:order][::-1]) / (1 - last**2)
    return partials
