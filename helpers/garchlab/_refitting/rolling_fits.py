"""Fit every window of a schedule, and keep what is needed to forecast any day from its fit."""

from dataclasses import dataclass, field
from functools import cache
from typing import Protocol

import numpy as np
import pandas as pd
from numpy.lib.stride_tricks import sliding_window_view

from garchlab._compiling import has_numba
from garchlab._display.progress import compiling_notice, progress_bar
from garchlab._estimation.blow_ups import STAND_IN, blown_days, stand_in_volatilities
from garchlab._estimation.faulty_samples import MOST_UNCHANGED, UNCHANGED_ADVICE, shares
from garchlab._estimation.innovations import SHAPE_NAMES, quantile
from garchlab._estimation.specification import Specification, mean_is_premium
from garchlab._refitting.kernel.memory_layout import Floats, Integers
from garchlab._refitting.kernel_translation import translate
from garchlab._refitting.schedule import Schedule, fittable
from garchlab._refitting.window_tails import Tails, worst_outcomes
from garchlab._validation.messages import counted, describe_label, warn

NO_FIT = -1


class Fits(Protocol):
    """What the compiled and the general path both provide."""

    @property
    def returns(self) -> Floats: ...

    @property
    def parameters(self) -> Floats: ...

    @property
    def loglikelihoods(self) -> Floats: ...

    def forecast(self, fits: Integers, days: Integers, history: int = 0) -> tuple[Floats, Floats, Floats]: ...


@dataclass(frozen=True)
class Refits:
    """`fit_of_day` points each day of the schedule to one of the `fits`, or is NO_FIT."""

    schedule: Schedule
    fits: Fits
    fit_of_day: Integers
    # The last day, up to each day, on which its fit's filter was sound.
    sound_days: Integers
    _tails: dict[tuple[str, int, float], Tails] = field(default_factory=dict)

    def tails(self, method: str, level: float, side: int) -> Tails:
        """The worst past returns ("historical") or standardized residuals ("filtered") before each day."""
        share = 0.1 if level >= 0.9 else 0.5
        if (method, side, share) not in self._tails:
            days = self.schedule.days if method == "historical" else self.sound_days
            lengths = days - self.schedule.firsts(days)
            outcomes = self._past_returns if method == "historical" else self._past_residuals
            self._tails[method, side, share] = worst_outcomes(
                lambda rows: side * outcomes(rows, int(lengths.max())), lengths, share
            )
        return self._tails[method, side, share]

    def _past_returns(self, rows: slice, width: int) -> Floats:
        days = self.schedule.days
        first = days[0] - self.schedule.window
        padded = np.append(np.full(width, np.nan), self.fits.returns[first:])
        return sliding_window_view(padded, width)[days[rows] - first]

    def _past_residuals(self, rows: slice, width: int) -> Floats:
        fits, days = self.fit_of_day[rows], self.sound_days[rows]
        fitted = fits != NO_FIT
        residuals = np.full((len(days), width), np.nan)
        if fitted.any():
            residuals[fitted] = self.fits.forecast(fits[fitted], days[fitted], width)[2]
        return residuals


def refit(
    model: Specification, returns: pd.Series, schedule: Schedule, progress: bool
) -> tuple[pd.DataFrame, Refits]:
    """The table of forecasts, and the fits behind it."""
    values, ends = np.array(returns, dtype=float), schedule.refits
    firsts = schedule.firsts(ends)
    tried = np.flatnonzero(fittable(values, firsts, ends))
    fits = _fit(model, values, firsts[tried], ends[tried], progress)

    fit_of_refit = np.full(len(ends), NO_FIT, dtype=np.int64)
    succeeded = np.flatnonzero(np.isfinite(fits.loglikelihoods))
    fit_of_refit[tried[succeeded]] = succeeded
    refit_of_day = np.arange(len(schedule.days)) // schedule.refit_every
    fit_of_day = np.maximum.accumulate(fit_of_refit)[refit_of_day]
    converged = (fit_of_refit != NO_FIT)[refit_of_day]

    table = _tabulate(model, fits, fit_of_day, schedule.days, converged)
    table.index = returns.index[schedule.days[0] :]
    _warn_of_failures(table, len(ends) - len(succeeded), len(ends))
    _warn_of_unchanged(returns, firsts[tried[succeeded]], ends[tried[succeeded]])
    sound_days = _mend_blow_ups(model, table, values, schedule, fit_of_day, ends[tried])
    return table, Refits(schedule, fits, fit_of_day, sound_days)


def _fit(model: Specification, returns: Floats, firsts: Integers, ends: Integers, progress: bool) -> Fits:
    # Each path takes a second or more to import, so only the one in use is loaded.
    if has_numba():
        from garchlab._refitting.compiled_fits import fit_compiled
        from garchlab._refitting.kernel_cache import load_kernel

        load_kernel(model, lambda: compiling_notice(progress))
        with progress_bar(len(ends), progress) as report:
            return fit_compiled(translate(model), returns, firsts, ends, report)

    from garchlab._refitting.general_fits import fit_general

    _say_once_that_it_is_slow()
    with progress_bar(len(ends), progress) as report:
        return fit_general(model, returns, firsts, ends, report)


@cache
def _say_once_that_it_is_slow() -> None:
    warn(
        "numba is not installed, or does not load, so each refit takes some hundred times as long. The results "
        "are as good. To wait less, pass refit_every=20."
    )


def _tabulate(
    model: Specification, fits: Fits, fit_of_day: Integers, days: Integers, converged: np.ndarray
) -> pd.DataFrame:
    names = ["mean", "volatility", "loglikelihood", *model.parameter_names]
    numbers, fitted = np.full((len(days), len(names)), np.nan), fit_of_day != NO_FIT
    if fitted.any():
        chosen = fit_of_day[fitted]
        means, volatilities, _ = fits.forecast(chosen, days[fitted])
        of_fits = fits.loglikelihoods[chosen], fits.parameters[chosen]
        numbers[fitted] = np.column_stack([means, volatilities, *of_fits])
    table = pd.DataFrame(numbers, columns=names)
    table.insert(2, "converged", converged)
    return table


def _warn_of_failures(table: pd.DataFrame, failed: int, refits: int) -> None:
    if not failed:
        return
    first, empty = describe_label(table["converged"].idxmin()), int(table["mean"].isna().sum())
    if empty == len(table):
        outcome = "Every forecast is NaN"
    elif empty:
        outcome = f"The first {empty:,} days have no fit and are NaN; any later ones keep the last good fit"
    else:
        outcome = "Those days keep the last good fit"
    warn(
        f"{failed:,} of {refits:,} windows could not be fitted, the first for {first}. {outcome} (see "
        ".table['converged']). Look for flat prices or one huge jump there, or take a longer window or a "
        "simpler model."
    )


def _warn_of_unchanged(returns: pd.Series, firsts: Integers, ends: Integers) -> None:
    unchanged = shares(returns.to_numpy() == 0, firsts, ends)
    if len(stale := ends[unchanged > MOST_UNCHANGED]):
        warn(
            f"The price is unchanged on up to {unchanged.max():.0%} of the days in {counted(len(stale), 'window')}, "
            f"from the one for {describe_label(returns.index[stale[0]])} on, which distorts their fits. "
            + UNCHANGED_ADVICE
        )


def _mend_blow_ups(
    model: Specification,
    table: pd.DataFrame,
    returns: Floats,
    schedule: Schedule,
    fit_of_day: Integers,
    ends: Integers,
) -> Integers:
    """Flag the days whose filter has blown up, and put the stand-in there. Returns `Refits.sound_days`."""
    rows, sound_days = np.flatnonzero(fit_of_day != NO_FIT), schedule.days.copy()
    if not len(rows):
        return sound_days
    days, fits, first = schedule.days[rows], fit_of_day[rows], schedule.days[0] - schedule.window
    sizes = pd.Series(np.abs(returns[first:]))
    windows = sizes.expanding() if schedule.expanding else sizes.rolling(schedule.window)
    largest, median = (each.to_numpy()[ends[fits] - 1 - first] for each in (windows.max(), windows.median()))
    shape = [table[name].to_numpy()[rows] for name in SHAPE_NAMES[model.dist]]

    def quantile_on(p: Floats, chosen: np.ndarray) -> Floats:
        return quantile(model.dist, p, *(each[chosen] for each in shape))

    means, volatilities = table[["mean", "volatility"]].to_numpy()[rows].T
    blown = blown_days(
        volatilities,
        means * mean_is_premium(model),
        model.vol == "egarch",
        returns,
        days,
        fits,
        (largest, median),
        quantile_on,
    )
    if blown.any():
        dates = table.index[rows[blown]]
        table.loc[dates, "volatility"] = stand_in_volatilities(returns, days[blown])
        table.loc[dates, "mean"], table.loc[dates, "converged"] = 0.0, False
        sound_days[rows] = np.maximum.accumulate(np.where(blown, ends[fits], days))
        steadier = ', or use vol="gjr" with no risk premium' if model.vol == "egarch" or model.in_mean else ""
        warn(
            f"The forecast of {model} blows up on {counted(len(dates), 'day')}, the first "
            f"{describe_label(dates[0])}. Those days hold {STAND_IN} instead (see .table['converged']). "
            f"Take a longer window or refit more often{steadier}."
        )
    return sound_days
