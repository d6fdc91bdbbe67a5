"""The p-values that are simulated, because the usual approximations miss their size."""

import numpy as np


def share_at_least(by_chance: np.ndarray, observed: float) -> float:
    """A simulated p-value. The observed sample counts as one more draw, so it is never 0."""
    return (np.sum(by_chance >= observed) + 1) / (len(by_chance) + 1)
