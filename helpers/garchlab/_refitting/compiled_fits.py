"""The compiled path: cut the windows into runs, and give each core a run at a time."""

from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import dataclass

import numba
import numpy as np

from garchlab._display.progress import Report
from garchlab._refitting.kernel.memory_layout import Floats, Integers, new_peaks, new_scratch, new_window
from garchlab._refitting.kernel_cache import load_kernel
from garchlab._refitting.kernel_translation import Translation
from garchlab._refitting.starting_points import fresh_starts, peaks_to_follow, starting_points

# Each run of this many windows begins cold. It is fixed, so that the cores cannot change the result.
RUN_LENGTH = 250
# The cores that this process may use, unless the variable NUMBA_NUM_THREADS says otherwise.
CORES: int = numba.config.NUMBA_NUM_THREADS  # type: ignore[attr-defined]


@dataclass(frozen=True)
class CompiledFits:
    """The fits of returns[firsts[i]:ends[i]]. A log-likelihood of −∞ marks a failure."""

    translation: Translation
    returns: Floats
    firsts: Integers
    ends: Integers
    points: Floats
    loglikelihoods: Floats

    @property
    def parameters(self) -> Floats:
        return self.translation.parameters(self.points)

    def forecast(self, fits: Integers, days: Integers, history: int = 0) -> tuple[Floats, Floats, Floats]:
        """Each day's mean and volatility under its fit, and a row of up to `history` residuals before it."""
        layout, terms = self.translation.layout, self.translation.terms
        means, volatilities = np.empty(len(days)), np.empty(len(days))
        residuals = np.full((len(days), history), np.nan)
        model = new_window(layout, int((days - self.firsts[fits]).max()) + 1), layout, terms
        fitted = self.returns, self.firsts, self.ends, self.points
        kernel = load_kernel(self.translation.model)
        kernel.forecast_days(kernel.forward, *model, *fitted, fits, days, means, volatilities, residuals)
        return means, volatilities, residuals


def fit_compiled(
    translation: Translation, returns: Floats, firsts: Integers, ends: Integers, report: Report
) -> CompiledFits:
    kernel, layout, starts = load_kernel(translation.model), translation.layout, starting_points(translation)
    points, loglikelihoods = np.ones((len(ends), layout.size)), np.full(len(ends), np.nan)
    parts = kernel.forward, kernel.density, kernel.backward
    stop = np.zeros(1, dtype=np.int64)

    def fit_run(run: slice) -> None:
        model = new_window(layout, int((ends[run] - firsts[run]).max())), layout, translation.terms
        search = new_scratch(layout), new_peaks(layout, peaks_to_follow(layout))
        data = returns, firsts[run], ends[run]
        fresh = fresh_starts(firsts[run], ends[run], len(starts))
        kernel.fit_windows(
            *parts, *model, *search, *data, starts, fresh, points[run], loglikelihoods[run], stop
        )

    # Threads, since the kernel releases Python's lock, and processes are fragile in a notebook.
    with ThreadPoolExecutor(CORES) as pool:
        try:
            jobs = [pool.submit(fit_run, slice(i, i + RUN_LENGTH)) for i in range(0, len(ends), RUN_LENGTH)]
            # Short waits leave this thread free to hear an interrupt, on Windows too.
            while wait(jobs, timeout=0.1).not_done:
                report(int(np.count_nonzero(~np.isnan(loglikelihoods))))
        finally:
            stop[0] = 1
    for job in jobs:
        job.result()
    return CompiledFits(translation, returns, firsts, ends, points, loglikelihoods)
