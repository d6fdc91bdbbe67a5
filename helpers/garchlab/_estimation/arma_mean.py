"""The ARMA mean, with or without a risk premium, as an `arch` mean model."""

from collections.abc import Callable
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
from arch.univariate.base import ARCHModel, ARCHModelForecast
from arch.univariate.mean import _check_forecast_arguments, _fit_sample
from arch.univariate.volatility import BootstrapRng
from scipy.signal import lfilter

from garchlab._estimation import arch_parts, filtering, projection
from garchlab._estimation.coefficients import as_vector, positions, unpack
from garchlab._estimation.maximum_likelihood import covariance
from garchlab._estimation.specification import Specification
from garchlab._validation.arguments import check_count


class ARMAMean(ARCHModel):
    """r[t] − mu = Σ ar[i] (r[t−i] − mu) + kappa σ[t] + Σ ma[i] e[t−i] + e[t].

    Both r − mu and e are 0 before the sample, so every order uses every observation.
    """

    def __init__(
        self, returns: pd.Series, spec: Specification, presample: str, fitter: Callable[..., Any]
    ) -> None:
        """`fitter` makes the result that holds this object, so it is handed in and not imported."""
        volatility, distribution = arch_parts.volatility_process(spec), arch_parts.distribution(spec)
        super().__init__(returns, volatility=volatility, distribution=distribution, rescale=False)
        self.spec, self.returns, self.presample, self._fitter = spec, returns, presample, fitter
        self._name = (spec._arma_name or f"{spec.mean.title()} Mean") + (" + premium" if spec.in_mean else "")

    def __repr__(self) -> str:
        return f"{self.name}(volatility: {self.volatility}, distribution: {self.distribution})"

    @cached_property
    def num_params(self) -> int:
        return positions(self.spec)["kappa"].stop

    def parameter_names(self) -> list[str]:
        return list(self.spec.parameter_names[: self.num_params])

    def resids(self, params: Any, y: Any = None, regressors: Any = None) -> Any:
        """The shocks, before any risk premium is taken out, as in arch's own in-mean model."""
        at, params = positions(self.spec), np.asarray(params, dtype=float)
        deviations = (self._fit_y if y is None else np.asarray(y)) - params[at["mu"]].sum()
        return lfilter(np.r_[1, -params[at["ar"]]], np.r_[1, params[at["ma"]]], deviations)

    def fit(self, *args: Any, cov_type: str = "robust", starting_values: Any = None, **options: Any) -> Any:
        """The same as `Model.fit`, whose search keeps the mean stationary and invertible."""
        if args or options.keys() - {"disp", "update_freq", "show_warning"}:
            raise ValueError(
                "For another sample or start, use gl.Model(...).fit(returns[first:last], start=...)."
            )
        return self._fitter(self.spec, self._y_series, self.presample, cov_type, starting_values)

    def compute_param_cov(self, params: Any, backcast: Any = None, robust: bool = True) -> Any:
        return covariance(self.spec, np.asarray(params, dtype=float), self._fit_y, self.presample, robust)

    def simulate(
        self,
        params: Any,
        nobs: int,
        burn: int = 500,
        initial_value: Any = None,
        x: Any = None,
        initial_value_vol: Any = None,
    ) -> pd.DataFrame:
        if initial_value is not None or x is not None:
            raise ValueError("This mean starts at mu and has no regressors: leave out initial_value and x.")
        c = unpack(self.spec, as_vector(self.spec, params))
        nobs, burn = check_count(nobs, "nobs"), check_count(burn, "burn", at_least=0)
        draws = self.distribution.simulate(np.array(c.shape))(nobs + burn)
        if c.in_logs and initial_value_vol is not None:
            initial_value_vol = np.exp(initial_value_vol)  # arch takes EGARCH's start in logs
        returns, shocks, variances = projection.history(c, draws, initial_value_vol)[burn:].T
        return pd.DataFrame({"data": returns, "volatility": np.sqrt(variances), "errors": shocks})

    def forecast(
        self,
        params: Any,
        horizon: int = 1,
        start: Any = None,
        align: Any = "origin",
        method: Any = "analytic",
        simulations: int = 1000,
        rng: Any = None,
        random_state: Any = None,
        *,
        reindex: Any = False,
        x: Any = None,
    ) -> ARCHModelForecast:
        """As in arch: row t holds the forecasts made on day t."""
        if x is not None:
            raise ValueError("This mean has no regressors: leave out x.")
        params, horizon, first, align, method, simulations, reindex = _check_forecast_arguments(
            self, params, horizon, start, align, method, simulations, rng, random_state, reindex
        )
        skipped = self._fit_indices[0]
        if first < skipped:
            raise ValueError("start is before the model's first observation. Choose a later day.")
        c, y = unpack(self.spec, params), self._y[skipped:]
        shocks, variances, backcast = self.run(params, y)
        ends = range(first - skipped + 1, len(y) + 1)
        pasts = [projection.after_sample(c, y[:end], shocks[:end], variances[:end], backcast) for end in ends]
        squared_psi = c.psi_weights(horizon) ** 2

        def of_returns(shock_variances: np.ndarray) -> np.ndarray:
            return lfilter(squared_psi, [1.0], shock_variances)

        means = np.array([projection.expected_means(c, past, horizon) for past in pasts])
        simulated: dict[str, Any] = {}
        if method == "analytic":
            expected = np.array([projection.expected_variances(c, past, horizon) for past in pasts])
        else:
            if method == "bootstrap":
                seeded = random_state or np.random.RandomState(0)
                rng = BootstrapRng(shocks / np.sqrt(variances), first - skipped, seeded).rng()
            cap = None if rng else projection.egarch_cap(c)
            rng = rng or self.distribution.simulate(np.array(c.shape))
            days = [
                [
                    np.broadcast_arrays(*day)
                    for day in projection.walk(c, past, rng((simulations, horizon)).T, cap)
                ]
                for past in pasts
            ]
            path_returns, path_shocks, path_variances = np.transpose(days, (2, 0, 3, 1))
            expected = path_variances.mean(axis=1)
            simulated = {
                "simulated_paths": path_returns,
                "simulated_residuals": path_shocks,
                "simulated_variances": of_returns(path_variances),
                "simulated_residual_variances": path_variances,
            }
        index = self._y_series.index
        return ARCHModelForecast(
            index, first, means, of_returns(expected), expected, align=align, reindex=reindex, **simulated
        )

    def run(self, params: Any, y: np.ndarray) -> tuple[np.ndarray, np.ndarray, float]:
        """Shocks, variances and the presample variance."""
        backcast = filtering.fixed_presample(self.spec, y, self.presample)
        return filtering.shocks_and_variances(unpack(self.spec, np.array(params, dtype=float)), y, backcast)

    def _fitted_resids_variance(self, params: Any, backcast: Any, var_bounds: Any) -> Any:
        return self.run(params, self._fit_y)[:2]

    def _loglikelihood(
        self, parameters: Any, sigma2: Any, backcast: Any, var_bounds: Any, individual: bool = False
    ) -> Any:
        shape = self._parse_parameters(parameters)[2]
        return -self.distribution.loglikelihood(shape, *self.run(parameters, self._fit_y)[:2], individual)

    def _adjust_sample(self, first_obs: Any, last_obs: Any) -> None:
        self._fit_indices = list(_fit_sample(self, first_obs, last_obs))
        self._fit_y = self._y[slice(*self._fit_indices)]

    def _fit_no_arch_normal_errors_params(self) -> Any:
        params = np.zeros(self.num_params)
        params[positions(self.spec)["mu"]] = self._fit_y.mean()
        return params

    def _fit_no_arch_normal_errors(self, cov_type: str = "robust") -> Any:
        constant = type(self.spec)(self.spec.ar, self.spec.ma, vol="constant", mean=self.spec.mean)
        return self._fitter(constant, self._y_series, "backcast", cov_type, None)

    def _scale_changed(self) -> None:
        """Nothing to do: the data are never rescaled."""
