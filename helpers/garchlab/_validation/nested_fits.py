"""Checks that one fit is a special case of another, on the same data."""

import math
from numbers import Real
from typing import Any

import numpy as np

from garchlab._validation.arguments import check_count

# An optimizer may stop this far below the top, so that a useless parameter seems to lower the likelihood.
_OPTIMIZER_SLACK = 0.01
# The other choices of `Model` that contain each one as a special case.
_CONTAINED_IN = {
    "constant": ("garch", "igarch", "gjr", "egarch"),
    "ewma": ("garch", "igarch", "gjr"),
    "igarch": ("garch", "gjr"),
    "garch": ("gjr",),
    "normal": ("t", "ged", "skew-t"),
    "t": ("skew-t",),
}


def check_nested_pair(restricted: Any, unrestricted: Any, df: int | None) -> tuple[float, float, int]:
    """The two log-likelihoods, and the number of restrictions."""
    higher, lower = _loglikelihood(unrestricted, "unrestricted"), _loglikelihood(restricted, "restricted")
    if hasattr(restricted, "params") and hasattr(unrestricted, "params"):
        _check_same_data(restricted, unrestricted)
        if df is None:
            df = _extra_parameters(restricted, unrestricted)
        _check_nested(restricted, unrestricted)
    elif df is None:
        raise ValueError("Log-likelihoods alone do not show the number of restrictions. Add it, as in df=1.")
    df = check_count(df, "df")
    if higher - lower < -_OPTIMIZER_SLACK:
        raise ValueError(
            f"The restricted model's log-likelihood is higher, by {lower - higher:.3f}, which a special case's "
            "cannot be. Pass the smaller model first. If you did, the models are not nested (compare their AIC "
            "or BIC), or the larger fit missed its maximum."
        )
    return lower, higher, df


def _loglikelihood(fit: Any, name: str) -> float:
    value = getattr(fit, "loglikelihood", getattr(fit, "llf", fit))
    if not isinstance(value, Real) or not math.isfinite(value):
        raise ValueError(
            f"{name} must be a fit, as from model.fit(returns), or a finite log-likelihood; "
            f"got {value if isinstance(value, Real) else type(fit).__name__}."
        )
    return float(value)


def _extra_parameters(restricted: Any, unrestricted: Any) -> int:
    fewer, more = len(restricted.params), len(unrestricted.params)
    if fewer >= more:
        raise ValueError(
            f"The restricted model has {fewer} parameters and the unrestricted one {more}. Pass the smaller "
            "model first. If neither is a special case of the other, compare their AIC or BIC."
        )
    return more - fewer


def _check_nested(restricted: Any, unrestricted: Any) -> None:
    """Only garchlab's fits say what model they are. For others, the user must know."""
    if not (hasattr(restricted, "spec") and hasattr(unrestricted, "spec")):
        return
    small, large = restricted.spec, unrestricted.spec
    choices = [(small.vol, large.vol), (small.dist, large.dist)]
    if not (
        all(theirs == ours or theirs in _CONTAINED_IN.get(ours, ()) for ours, theirs in choices)
        and small.ar <= large.ar
        and small.ma <= large.ma
        and small.in_mean <= large.in_mean
        and small.has_mean <= large.has_mean
        and (small.vol == "constant" or (set(small.lags) <= set(large.lags) and small.q <= large.q))
    ):
        raise ValueError(
            f"{small} is not a special case of {large}, so the test does not apply. Pass the smaller model "
            "first. If you did, compare their AIC or BIC."
        )


def _check_same_data(first: Any, second: Any) -> None:
    if first.nobs != second.nobs:
        raise ValueError(
            f"The fits use {first.nobs:.0f} and {second.nobs:.0f} observations, so their likelihoods do not "
            "compare. Fit both to the same days."
        )
    # arch keeps the data as y, statsmodels as endog. Either may hold earlier days that served as lags.
    ours, theirs = (
        np.ravel(getattr(fit.model, "y", getattr(fit.model, "endog", [])))[-int(fit.nobs) :]
        for fit in (first, second)
    )
    if len(ours) == len(theirs) and not np.allclose(ours, theirs):
        raise ValueError("The fits are to different returns. Fit both to the same series, in the same unit.")
