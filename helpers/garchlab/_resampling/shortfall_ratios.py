"""What the ratios of loss to expected shortfall would look like if the forecasts were right."""

import math

import numpy as np

_RESAMPLES = 1999


def t_statistics(samples: np.ndarray) -> np.ndarray:
    # A resample may repeat one value throughout.
    spread = np.maximum(samples.std(axis=-1, ddof=1), 1e-300)
    return math.sqrt(samples.shape[-1]) * samples.mean(axis=-1) / spread


def t_statistics_by_chance(ratios: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    return t_statistics(rng.choice(ratios - ratios.mean(), size=(_RESAMPLES, len(ratios))))


def totals_by_chance(ratios: np.ndarray, days: int, tail: float, rng: np.random.Generator) -> np.ndarray:
    """Sums of a binomial number of ratios, which are scaled to a mean of 1."""
    counts = rng.binomial(days, tail, size=_RESAMPLES)
    sizes = ratios / ratios.mean() if len(ratios) else np.ones(1)
    sample_of_each = np.repeat(np.arange(_RESAMPLES), counts)
    return np.bincount(sample_of_each, rng.choice(sizes, size=counts.sum()), minlength=_RESAMPLES)
