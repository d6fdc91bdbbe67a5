"""A fitted model: `arch`'s own result, which also remembers how it was specified."""

from functools import cached_property

import numpy as np
import pandas as pd
from arch.univariate.base import ARCHModelResult
from scipy.optimize import OptimizeResult

from garchlab._estimation import fit_notes, projection
from garchlab._estimation.arma_mean import ARMAMean
from garchlab._estimation.coefficients import Coefficients, unpack
from garchlab._estimation.filtering import loglikelihood
from garchlab._validation.arguments import check_count
from garchlab._validation.messages import warn


class Fit(ARCHModelResult):
    """The result of `Model.fit`: everything in arch's result, and a little more.

    From arch come `params`, `pvalues`, `loglikelihood`, `aic`, `bic`, `resid`, `std_resid`,
    `conditional_volatility`, `summary()` and `forecast()`.

    Attributes
    ----------
    spec : Model
        The model that was fitted.
    returns : Series
        The returns that it was fitted to.
    converged : bool
        Whether the search ended at a maximum.

    Examples
    --------
    >>> fit = gl.Model().fit(gl.log_returns(gl.load("sp500")))
    >>> fit.spec.name, fit.converged, round(fit.persistence, 3)
    ('GARCH(1,1)-normal', True, 0.987)
    """

    def __init__(self, mean_model: ARMAMean, params: np.ndarray, cov_type: str, converged: bool) -> None:
        spec, returns, presample = mean_model.spec, mean_model.returns, mean_model.presample
        y = returns.to_numpy(dtype=float)
        shocks, variances, self._backcast = mean_model.run(params, y)
        likelihood = loglikelihood(spec, params, y, presample)
        message = "Optimization terminated successfully" if converged else "no start led to a maximum"
        outcome = OptimizeResult(
            x=params, fun=-likelihood, status=int(not converged), success=converged, message=message
        )
        explained = 1 - np.mean(shocks**2) / y.var() if mean_model.num_params > spec.has_mean else 0.0
        super().__init__(
            params=params,
            param_cov=None,
            r2=float(explained),
            resid=shocks,
            volatility=np.sqrt(variances),
            cov_type=cov_type,
            dep_var=returns,
            names=list(spec.parameter_names),
            loglikelihood=likelihood,
            is_pandas=True,
            optim_output=outcome,
            fit_start=0,
            fit_stop=len(y),
            model=mean_model,
        )
        self.spec, self.returns, self.converged = spec, returns, converged
        self._coefficients: Coefficients = unpack(spec, params)
        self._past = projection.after_sample(self._coefficients, y, shocks, variances, self._backcast)
        self._as_estimated = self._state()

    def _state(self) -> tuple:
        parts = self.model.volatility, self.model.distribution
        numbers = self.params.to_numpy(), self.returns.to_numpy()
        return (
            *((type(part), str(part)) for part in parts),
            *(array.tobytes() for array in numbers),
            self.spec,
        )

    def _is_as_estimated(self) -> bool:
        return self._state() == self._as_estimated

    @property
    def persistence(self) -> float:
        """The share of a rise in the variance that is expected to be left a day later.

        It is alpha + beta in GARCH, and beta in EGARCH. GJR adds gamma times the share of the variance that
        comes from falls, which is ½ unless the errors are skewed.
        """
        return self._coefficients.persistence

    @property
    def notes(self) -> list[str]:
        """What a reader of the estimates should know, such as AR and MA roots that nearly cancel."""
        return fit_notes.notes(self.spec, self._coefficients, self.converged)

    def psi_weights(self, count: int) -> pd.Series:
        """The effect of a shock of 1 on the return, that day and on the days after it.

        Parameters
        ----------
        count : int
            How many weights.

        Returns
        -------
        Series
            ψ[0] = 1 to ψ[count − 1], indexed by lag.

        Examples
        --------
        >>> fit = gl.Model(ar=1).fit(gl.log_returns(gl.load("sp500")))
        >>> bool(np.allclose(fit.psi_weights(3), fit.params["ar[1]"] ** np.arange(3)))
        True
        """
        weights = self._coefficients.psi_weights(check_count(count, "count"))
        return pd.Series(weights, name="psi").rename_axis("lag")

    @cached_property
    def std_err(self) -> pd.Series:
        """Standard errors, robust unless the fit asked for cov_type="classic"."""
        return self._standard_errors(np.asarray(self.param_cov))

    @cached_property
    def classic_std_err(self) -> pd.Series:
        """Standard errors from the curvature of the likelihood alone, which assume the right distribution."""
        return self._standard_errors(self.model.compute_param_cov(self._params, robust=False))

    def _standard_errors(self, covariance: np.ndarray) -> pd.Series:
        variances = pd.Series(np.diag(covariance), index=self._names, name="std_err")
        missing = variances.index[~(variances > 0)]
        if len(missing):
            warn(
                f"{', '.join(missing)} got no standard error: the likelihood has no peak there, as when an "
                "estimate is at its limit. See fit.notes, and try a simpler model."
            )
        return variances.where(variances > 0) ** 0.5
