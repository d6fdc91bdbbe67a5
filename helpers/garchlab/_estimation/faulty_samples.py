"""Samples that a model describes badly, by the same limits for one fit and for a roll's windows."""

import numpy as np

# A week with its weekend filled in has 2 unchanged days in 7.
MOST_UNCHANGED = 0.25
# A sample is mostly one jump beyond this share of its sum of squares.
JUMP_SHARE = 0.99
UNCHANGED_ADVICE = "Leave out weekends and holidays, or take a period when the asset traded daily."


def shares(marks: np.ndarray, firsts: np.ndarray, ends: np.ndarray) -> np.ndarray:
    """The share of marked days in each of marks[first:end]."""
    so_far = np.append(0, np.cumsum(marks))
    return (so_far[ends] - so_far[firsts]) / (ends - firsts)
