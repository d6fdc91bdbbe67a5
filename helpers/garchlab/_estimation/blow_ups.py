"""Telling when a volatility filter has left the range of its data.

EGARCH divides each shock by its volatility before it acts. Once that is too low, the next z is huge, and the filter
can collapse and then explode to 1e50. A risk premium feeds the volatility back in a similar way.
"""

from collections.abc import Callable

import numpy as np
import pandas as pd

from garchlab._estimation.coefficients import EWMA_DECAY
from garchlab._estimation.forecaster import Forecaster
from garchlab._validation.messages import describe_label, warn

# Exploded: the forecast's median move is this many times the largest move that the filter has seen.
_TIMES_THE_LARGEST = 1.5
# Collapsed: the volatility is this share of the median move, both in the fit's sample and lately. EGARCH's
# collapse feeds itself, so it is caught early. In other models a low forecast from a short window is only a poor one.
_SHARE_OF_THE_MEDIAN = {"in logs": 1 / 3, "otherwise": 1 / 20}
_LATELY = 20
_QUARTILES = np.array([[0.25], [0.75]])

STAND_IN = "a mean of 0 and the RiskMetrics (EWMA) volatility"


def is_out_of_range(
    volatilities: np.ndarray,
    premiums: np.ndarray | float,
    in_logs: bool,
    largest: np.ndarray | float,
    median: np.ndarray | float,
    quantile: Callable[[np.ndarray, np.ndarray], np.ndarray],
) -> np.ndarray:
    """`premiums` are the means, where those are a risk premium, or else 0. No asset's is a whole volatility a day.

    `quantile(p, days)` is that of z on those days. With nu near 2, a sound volatility is many median moves.
    """
    share = _SHARE_OF_THE_MEDIAN["in logs" if in_logs else "otherwise"]
    exploded = ~(volatilities <= _TIMES_THE_LARGEST * largest)
    if exploded.any():
        low, high = quantile(_QUARTILES, exploded)
        limit = _TIMES_THE_LARGEST * np.broadcast_to(largest, exploded.shape)[exploded]
        exploded[exploded] = ~(volatilities[exploded] * (high - low) / 2 <= limit)
    return exploded | (volatilities < share * median) | (np.abs(premiums) > volatilities)


def blown_days(
    volatilities: np.ndarray,
    premiums: np.ndarray | float,
    in_logs: bool,
    returns: np.ndarray,
    days: np.ndarray,
    fits: np.ndarray,
    sample_sizes: tuple[np.ndarray | float, np.ndarray | float],
    quantile: Callable[[np.ndarray, np.ndarray], np.ndarray],
) -> np.ndarray:
    """True from the first day out of range until the next fit, since a filter remembers its excursion.

    `days` are positions in `returns`, and `fits` numbers the fit in use on each. `sample_sizes` are the largest
    and the median size of a return in that fit's sample.
    """
    sizes = pd.Series(np.abs(returns[days[0] - min(days[0], _LATELY) : days[-1]]))
    yesterdays = days - 1 - max(days[0] - _LATELY, 0)
    since_the_fit = pd.Series(sizes.to_numpy()[yesterdays]).groupby(fits).cummax().to_numpy()
    lately = sizes.rolling(_LATELY, min_periods=1).median().to_numpy()[yesterdays]
    largest, median = np.maximum(sample_sizes[0], since_the_fit), np.minimum(sample_sizes[1], lately)
    out = is_out_of_range(volatilities, premiums, in_logs, largest, median, quantile)
    return pd.Series(out).groupby(fits).cummax().to_numpy() if out.any() else out


def stand_in_volatilities(returns: np.ndarray, days: np.ndarray) -> np.ndarray:
    return np.sqrt(pd.Series(returns**2).ewm(alpha=1 - EWMA_DECAY).mean().to_numpy()[days - 1])


def warn_if_blown(model: Forecaster, means: np.ndarray, variances: np.ndarray) -> None:
    """For forecasts from the end of a fit's sample."""
    sizes = np.abs(model.returns.to_numpy())
    median = min(np.median(sizes), np.median(sizes[-_LATELY:]))
    premiums = means * model.mean_is_premium
    out = is_out_of_range(
        np.sqrt(variances),
        premiums,
        model.in_logs,
        sizes.max(),
        median,
        lambda p, _: model.quantile(p.ravel()),
    )
    if out.any():
        day = int(out.argmax())
        warn(
            f"The forecast has left the range of the data: day {day + 1} has a mean of {means[day]:.3g} and a "
            f"volatility of {variances[day] ** 0.5:.3g}, where the median move is {np.median(sizes):.3g}. Do not "
            'trust it. Take a longer period, or another model, such as vol="gjr".'
        )


def mend_static(model: Forecaster, later: pd.Series, forecasts: pd.DataFrame) -> None:
    """Put the stand-in on the days of a static forecast whose filter has blown up, and warn."""
    returns, sizes = np.r_[model.returns, later], np.abs(model.returns.to_numpy())
    days = np.arange(len(sizes), len(returns))
    volatilities, sample_sizes = np.sqrt(forecasts["variance"].to_numpy()), (sizes.max(), np.median(sizes))
    premiums = forecasts["mean"].to_numpy() * model.mean_is_premium
    blown = blown_days(
        volatilities,
        premiums,
        model.in_logs,
        returns,
        days,
        0 * days,
        sample_sizes,
        lambda p, _: model.quantile(p.ravel()),
    )
    if blown.any():
        forecasts.loc[blown, "mean"] = 0.0
        forecasts.loc[blown, "variance"] = stand_in_volatilities(returns, days[blown]) ** 2
        warn(
            f"The model's forecast blows up at {describe_label(later.index[blown][0])}, with a volatility of "
            f"{volatilities[blown][0]:.3g}. From that day on, the rows hold {STAND_IN} instead. Refit with "
            'gl.roll, or use vol="gjr" with no risk premium.'
        )
