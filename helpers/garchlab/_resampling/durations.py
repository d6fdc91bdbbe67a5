"""The duration test's Weibull likelihood ratio, for real hits and for hits scattered at random."""

from functools import lru_cache

import numpy as np

# Equal gaps send the Weibull shape to infinity, and the likelihood with it.
_LARGEST_SHAPE = 10.0
_NUMBERS_AT_ONCE = 50_000


def weibull_fit(hits: np.ndarray) -> tuple[float, float]:
    """√LR for these hits, with the sign of b − 1, and the shape b."""
    quiet_runs = np.diff(np.flatnonzero(hits), prepend=-1, append=len(hits)) - 1
    roots, shapes = _signed_roots(quiet_runs[None, :])
    return roots[0], float(shapes[0])


@lru_cache(maxsize=1024)
def weibull_roots_by_chance(days: int, count: int, simulations: int, seed: int) -> np.ndarray:
    rng = np.random.default_rng([seed, days, count])
    batch = max(1, _NUMBERS_AT_ONCE // count)
    roots = []
    for done in range(0, simulations, batch):
        # Flat Dirichlet shares make every way to split the quiet days into count + 1 runs equally likely.
        shares = rng.dirichlet(np.ones(count + 1), size=min(batch, simulations - done))
        roots.append(_signed_roots(rng.multinomial(days - count, shares))[0])
    return np.concatenate(roots)


def _signed_roots(quiet_runs: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """√LR with the sign of b − 1, and b, for each row of quiet days before, between and after the exceedances.

    With a at its best, the log-likelihood of n finished gaps is, but for a constant,
    n [ln b + b mean(ln d) − ln Σ d^b], where the mean is over those gaps and the sum over all waits.
    """
    finished = quiet_runs.shape[1] - 2
    waits = quiet_runs + 1
    waits[:, -1] -= 1
    # An exceedance on the first day leaves no unfinished wait before it. A wait of 0 stands for none.
    waits[quiet_runs[:, 0] == 0, 0] = 0
    mean_log = np.log(waits[:, 1:-1]).mean(axis=1)
    lengths, frequencies = _tabulated(waits)
    weights, logs = frequencies * (lengths > 0), np.log(np.maximum(lengths, 1))

    shape = np.ones(len(waits))
    for _ in range(50):
        powers = weights * np.exp(shape[:, None] * logs)
        total, tilted = powers.sum(axis=1), powers * logs
        first, second = tilted.sum(axis=1) / total, np.einsum("ij,ij->i", tilted, logs) / total
        # Newton's method in 1 / b, in which the score is nearly a straight line.
        step = (1 / shape + mean_log - first) / (1 + shape**2 * (second - first**2))
        improved = 1 / np.maximum(1 / shape - step, 1 / _LARGEST_SHAPE)
        if np.abs(improved - shape).max() < 1e-6:
            break
        shape = improved
    gain = np.log(shape) + (shape - 1) * mean_log - np.log(total / waits.sum(axis=1))
    return np.sign(shape - 1) * np.sqrt(2 * finished * np.maximum(gain, 0.0)), shape


def _tabulated(waits: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Lengths and how often each occurs in each row. Hundreds of short waits share a few lengths."""
    rows, width = len(waits), waits.max() + 1
    if width >= waits.shape[1]:
        return waits, np.ones(waits.shape)
    cells = waits + width * np.arange(rows)[:, None]
    return np.arange(width)[None, :], np.bincount(cells.ravel(), minlength=rows * width).reshape(rows, width)
