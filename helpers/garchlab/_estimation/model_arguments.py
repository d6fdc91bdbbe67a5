"""Checking that what a user passes as a fit, or as a model, is one."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from garchlab._estimation.forecaster import Forecaster, OwnForecaster
from garchlab._estimation.specification import Specification

if TYPE_CHECKING:
    from arch.univariate.base import ARCHModelFixedResult

RETURNS = pd.Series | pd.DataFrame | np.ndarray | list | tuple


def check_fit(fit: object) -> ARCHModelFixedResult:
    """A fit of `gl.Model`, or a plain one of arch, that is still as it was estimated."""
    from arch.univariate.base import ARCHModel, ARCHModelFixedResult

    if isinstance(fit, ARCHModelFixedResult):
        _check_unchanged(fit)
        return fit
    if isinstance(fit, Specification):
        raise ValueError("This model has not been fitted yet. Pass model.fit(returns).")
    if isinstance(fit, ARCHModel):
        raise ValueError('This model has not been fitted yet. Pass model.fit(disp="off").')
    advice = ""
    if hasattr(fit, "arparams"):
        advice = ' Fit it again, as in gl.Model(ar=1, ma=1, vol="constant").fit(returns).'
    elif hasattr(fit, "table") and hasattr(fit, "es"):
        advice = " A roll has its own forecasts in .table, and its risk in .var(level) and .es(level)."
    raise ValueError(
        f"This needs the result of gl.Model(...).fit(returns); got {type(fit).__name__}.{advice}"
    )


def _check_unchanged(fit: Any) -> None:
    """A fit's parts can be replaced, and its estimates would then belong to another model."""
    model, params = fit.model, fit.params.to_numpy()
    if len(model.y) != len(fit.resid):
        raise ValueError(
            "Returns were appended to this fit's model after it was fitted. To forecast with the same parameters, "
            "use gl.static_forecast(fit, later_returns) on a fresh fit. Or fit the model to all the returns."
        )
    parts = [model.num_params, model.volatility.num_params, model.distribution.num_params]
    is_same = sum(parts) == len(params)
    if hasattr(fit, "spec"):
        is_same = is_same and fit._is_as_estimated()
    elif is_same:
        used, shape = ~np.isnan(np.asarray(fit.resid)), params[parts[0] + parts[1] :]
        shocks, variances = np.asarray(fit.resid)[used], np.asarray(fit.conditional_volatility)[used] ** 2
        names = list(fit.params.index[parts[0] : parts[0] + parts[1]])
        now = model.distribution.loglikelihood(shape, shocks, variances)
        is_same = names == model.volatility.parameter_names() and np.isclose(
            now, fit.loglikelihood, atol=1e-3
        )
    if not is_same:
        raise ValueError(
            "This fit's distribution, volatility, parameters or returns were changed after it was fitted, so its "
            'estimates no longer belong to it. Fit the model that you want, as in gl.Model(dist="t").fit(returns).'
        )


def as_forecaster(fit: object, returns_advice: str = "") -> Forecaster:
    if returns_advice and isinstance(fit, RETURNS):
        raise ValueError(
            f"This needs the result of gl.Model(...).fit(returns); got {type(fit).__name__}. {returns_advice}"
        )
    checked: Any = check_fit(fit)
    if hasattr(checked, "spec"):
        return OwnForecaster(checked)
    from garchlab._estimation.arch_forecaster import ArchForecaster

    return ArchForecaster(checked)


def label_models(models: object) -> dict[str, Specification]:
    advice = 'models must be a list such as [gl.Model(), gl.Model(dist="t")]'
    if isinstance(models, Specification):
        models = [models]
    if isinstance(models, str | pd.Series) or not isinstance(models, Iterable):
        raise ValueError(f"{advice}, and comes after the returns; got {type(models).__name__}.")
    given = list(models.values() if isinstance(models, Mapping) else models)
    if not given:
        raise ValueError(f"{advice}, and is empty.")
    for model in given:
        if not isinstance(model, Specification):
            hint = " For a fit, pass fit.spec." if hasattr(model, "spec") else ""
            raise ValueError(f"{advice}; got a {type(model).__name__} in it.{hint}")
    return dict(models) if isinstance(models, Mapping) else {model.name: model for model in given}


def check_model_to_roll(model: object) -> None:
    if isinstance(getattr(model, "spec", None), Specification):
        raise ValueError("roll makes its own fits, so it takes the model, not a fit. Pass fit.spec.")
    if not isinstance(model, Specification):
        raise ValueError(
            f'model must be a gl.Model, as in gl.roll(returns, gl.Model(dist="t")); got {type(model).__name__}.'
        )
