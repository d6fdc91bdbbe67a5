"""The general path, for a computer without numba: the estimator of `Model.fit`, started from the last fit."""

from dataclasses import dataclass

import numpy as np

from garchlab._display.progress import Report
from garchlab._estimation.filtering import one_step
from garchlab._estimation.maximum_likelihood import Estimate, estimate
from garchlab._estimation.specification import Specification
from garchlab._refitting.kernel.memory_layout import COLLAPSED, Floats, Integers

# A warm start can stay on a peak that is no longer the highest. So all the usual starts are tried
# again each time this share of the window has been replaced.
SEARCH_TURNOVER = 0.1


@dataclass(frozen=True)
class GeneralFits:
    """The fits of returns[firsts[i]:ends[i]]. A log-likelihood of −∞ marks a failure."""

    model: Specification
    returns: Floats
    firsts: Integers
    parameters: Floats
    backcasts: Floats
    loglikelihoods: Floats

    def forecast(self, fits: Integers, days: Integers, history: int = 0) -> tuple[Floats, Floats, Floats]:
        """Each day's mean and volatility under its fit, and a row of up to `history` residuals before it."""
        means, volatilities = np.empty(len(days)), np.empty(len(days))
        residuals = np.full((len(days), history), np.nan)
        for fit in np.unique(fits):
            rows = np.flatnonzero(fits == fit)
            offsets = days[rows] - self.firsts[fit]
            past = self.returns[self.firsts[fit] : days[rows[-1]]]
            mean, variance = one_step(self.model, self.parameters[fit], past, self.backcasts[fit])
            means[rows], volatilities[rows] = mean[offsets], np.sqrt(variance[offsets])
            standardized = (past - mean[:-1]) / np.sqrt(variance[:-1])
            for row, offset in zip(rows, offsets, strict=True):
                count = min(history, offset)
                residuals[row, :count] = standardized[offset - count : offset]
        return means, volatilities, residuals


def fit_general(
    model: Specification, returns: Floats, firsts: Integers, ends: Integers, report: Report
) -> GeneralFits:
    parameters = np.full((len(ends), len(model.parameter_names)), np.nan)
    backcasts, loglikelihoods = np.full(len(ends), np.nan), np.full(len(ends), -np.inf)
    start, searched_at = None, 0
    for i, (first, end) in enumerate(zip(firsts, ends, strict=True)):
        window, found = returns[first:end], None
        if start is not None and end - searched_at < SEARCH_TURNOVER * len(window):
            found = _sound_estimate(model, window, start, search=False)
        if found is None:
            found, searched_at = _sound_estimate(model, window, start, search=True), end
        if found is not None:
            start = parameters[i] = found.params
            backcasts[i], loglikelihoods[i] = found.backcast, found.loglikelihood
        report(i + 1)
    return GeneralFits(model, returns, firsts, parameters, backcasts, loglikelihoods)


def _sound_estimate(
    model: Specification, window: Floats, start: Floats | None, search: bool
) -> Estimate | None:
    found = estimate(model, window, start, search=search)
    if not found.converged:
        return None
    variances = one_step(model, found.params, window, found.backcast)[1]
    return found if variances[:-1].min() >= COLLAPSED * window.var() else None
