"""The door to a fit: check the input once, estimate, and warn of a result that may mislead."""

import numpy as np
import pandas as pd

from garchlab._estimation.arma_mean import ARMAMean
from garchlab._estimation.coefficients import as_vector
from garchlab._estimation.faulty_samples import JUMP_SHARE, MOST_UNCHANGED, UNCHANGED_ADVICE
from garchlab._estimation.filtering import PRESAMPLES
from garchlab._estimation.fit_result import Fit
from garchlab._estimation.maximum_likelihood import estimate
from garchlab._estimation.specification import ParameterValues, Specification, fewest_days
from garchlab._validation.arguments import check_choice
from garchlab._validation.messages import describe_label, warn
from garchlab._validation.series import as_returns


def fit_model(
    model: Specification, returns: pd.Series, presample: str, cov_type: str, start: ParameterValues | None
) -> Fit:
    check_choice(cov_type, "cov_type", ("robust", "classic"))
    first = None if start is None else as_vector(model, start)
    return fit_checked(model, as_returns(returns, at_least=fewest_days(model)), presample, cov_type, first)


def fit_checked(
    model: Specification,
    returns: pd.Series,
    presample: str,
    cov_type: str = "robust",
    start: np.ndarray | None = None,
) -> Fit:
    check_choice(presample, "presample", PRESAMPLES)
    found = estimate(model, returns.to_numpy(), start, presample)
    fit = fit_at(model, returns, found.params, presample, cov_type, found.converged)
    _warn_if_misleading(fit)
    return fit


def fit_at(
    model: Specification,
    returns: pd.Series,
    params: np.ndarray,
    presample: str = "backcast",
    cov_type: str = "robust",
    converged: bool = True,
) -> Fit:
    """The result for parameters that are already known."""
    named = returns.rename("returns" if returns.name is None else returns.name)
    return Fit(ARMAMean(named, model, presample, fit_model), params, cov_type, converged)


def _warn_if_misleading(fit: Fit) -> None:
    unchanged, squares = float((fit.returns == 0).mean()), fit.returns**2
    if not fit.converged:
        warn(
            f"{fit.spec} did not converge, so do not trust these estimates. Take a longer period, look for "
            "a wrong price, or try a simpler model."
        )
    elif unchanged > MOST_UNCHANGED:
        warn(
            f"The price is unchanged on {unchanged:.0%} of these days, which distorts the fit. {UNCHANGED_ADVICE}"
        )
    elif squares.max() > JUMP_SHARE * squares.sum():
        warn(
            f"The return at {describe_label(squares.idxmax())} outweighs all the others together, so this fit "
            "describes that one day. Check that price, or take a period without it."
        )
    elif np.min(fit.conditional_volatility) < 1e-3 * fit.returns.std():
        warn(
            f"The volatility of {fit.spec} collapses to almost 0, so do not trust its VaR. Look for a wrong "
            "price or a run of unchanged prices, and take a period without them."
        )
