"""Checking that what a user passes as a fit, or as a model, is one."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from garchlab._estimation.specification import Specification

if TYPE_CHECKING:
    from garchlab._estimation.fit_result import Fit

RETURNS = pd.Series | pd.DataFrame | np.ndarray | list | tuple


def check_fit(fit: object) -> Fit:
    from arch.univariate.base import ARCHModel, ARCHModelFixedResult

    from garchlab._estimation.fit_result import Fit

    if isinstance(fit, Fit):
        return fit
    if isinstance(fit, Specification):
        raise ValueError("This model has not been fitted yet. Pass model.fit(returns).")
    needs = "This needs the result of gl.Model(...).fit(returns); got"
    if isinstance(fit, ARCHModelFixedResult | ARCHModel):
        raise ValueError(
            f'{needs} one made with arch directly. Fit it again, as in gl.Model(dist="t").fit(returns), '
            'which has all that arch\'s result has. arch\'s o=1 is vol="gjr" here, and mean="AR", lags=1 is ar=1.'
        )
    advice = ""
    if hasattr(fit, "arparams"):
        advice = ' Fit it again, as in gl.Model(ar=1, ma=1, vol="constant").fit(returns).'
    elif hasattr(fit, "table") and hasattr(fit, "es"):
        advice = " A roll has its own forecasts in .table, and its risk in .var(level) and .es(level)."
    raise ValueError(f"{needs} {type(fit).__name__}.{advice}")


def check_modelled(fit: object) -> Fit:
    """For a risk figure, where the returns alone would do for another method."""
    if isinstance(fit, RETURNS):
        raise ValueError(
            f"This needs the result of gl.Model(...).fit(returns); got {type(fit).__name__}. "
            'To use the returns alone, add method="historical".'
        )
    return check_fit(fit)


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
