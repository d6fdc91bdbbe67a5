"""The exact Gaussian likelihood of an ARMA model, and a search for its highest peak.

statsmodels has the same likelihood, but its Kalman filter takes too long for a hundred starts.
"""

from dataclasses import dataclass

import numpy as np
import scipy

from garchlab._estimation.arma_roots import from_partials, inverse_roots, nearly_cancel, to_partials

_NEAR_UNIT_ROOT = 0.995
# The largest partial autocorrelation.
_LIMIT = 0.9999
_COMMON_ROOTS = (0.98, 0.85, -0.85, -0.98)


@dataclass(frozen=True)
class ArmaPeak:
    loglikelihood: float
    mean: float
    ar: np.ndarray
    ma: np.ndarray
    variance: float

    @property
    def note(self) -> str:
        ar_roots, ma_roots = inverse_roots(self.ar, self.ma)
        if nearly_cancel(ar_roots, ma_roots):
            return "roots nearly cancel"
        if (np.abs(ar_roots) > _NEAR_UNIT_ROOT).any():
            return "nearly a unit root"
        return "barely invertible" if (np.abs(ma_roots) > _NEAR_UNIT_ROOT).any() else ""


def concentrated(values: np.ndarray, ar: np.ndarray, ma: np.ndarray) -> ArmaPeak:
    """The likelihood at these coefficients, with the best mean and variance for them.

    The shocks are those of a filter started from zero, plus a linear function of its unknown starting
    state. That state is normal, so it integrates out in closed form.
    """
    days, size = len(values), max(len(ar), len(ma), 1)
    phi, theta = np.zeros(size + 1), np.zeros(size + 1)
    phi[0] = theta[0] = 1.0
    phi[1 : len(ar) + 1], theta[1 : len(ma) + 1] = -ar, ma

    # Differencing the step response avoids the slow subnormal numbers of a decaying impulse response.
    step = scipy.signal.lfilter([1.0], theta, np.ones(days))
    impulse = step.copy()
    impulse[1:] -= step[:-1]
    columns = np.zeros((size + 2, days))
    for lag in range(size):
        columns[lag, lag:] = impulse[: days - lag]
    columns[-2] = np.convolve(step, phi)[:days]
    columns[-1] = scipy.signal.lfilter(phi, theta, values)
    gram = columns @ columns.T

    state = _state_covariance(-phi[1:], theta[1:])
    inflation = np.eye(size) + state @ gram[:size, :size]
    cross = gram[:size, size:]
    (ones, mixed), (_, squares) = gram[size:, size:] - cross.T @ np.linalg.solve(inflation, state @ cross)
    mean = mixed / ones
    variance = max(squares - mean * mixed, 1e-12 * gram[-1, -1]) / days
    loglikelihood = -0.5 * (days * (np.log(2 * np.pi * variance) + 1) + np.linalg.slogdet(inflation)[1])
    return ArmaPeak(float(loglikelihood), float(mean), ar, ma, float(variance))


def _state_covariance(ar: np.ndarray, ma: np.ndarray) -> np.ndarray:
    """Solve P = T P T' + c c' for the state s[t] = T s[t−1] + c e[t], in units of the shock's variance."""
    size = len(ar)
    transition = np.eye(size, k=1)
    transition[:, 0] = ar
    kronecker = (transition[:, None, :, None] * transition[None, :, None, :]).reshape(size**2, size**2)
    loading = ar + ma
    return np.linalg.solve(np.eye(size**2) - kronecker, np.outer(loading, loading).ravel()).reshape(
        size, size
    )


def search(values: np.ndarray, max_ar: int, max_ma: int) -> dict[tuple[int, int], ArmaPeak]:
    """The best peak found for each order. Smaller orders seed larger ones, which thus never fit worse."""
    centre, scale = values.mean(), values.std()
    standardized = (values - centre) / scale
    peaks: dict[tuple[int, int], ArmaPeak] = {}
    for p in range(max_ar + 1):
        for q in range(max_ma + 1):
            climbs = [_climb(standardized, ar, ma) for ar, ma in _starts(p, q, peaks)]
            peaks[p, q] = max(climbs, key=lambda peak: peak.loglikelihood)
    return {
        order: ArmaPeak(
            peak.loglikelihood - len(values) * np.log(scale),
            centre + scale * peak.mean,
            peak.ar,
            peak.ma,
            scale**2 * peak.variance,
        )
        for order, peak in peaks.items()
    }


def _starts(p: int, q: int, peaks: dict[tuple[int, int], ArmaPeak]) -> list[tuple[np.ndarray, np.ndarray]]:
    starts = [(np.zeros(p), np.zeros(q))]
    if p and q:
        starts.append((np.append(peaks[p - 1, q].ar, 0.0), peaks[p - 1, q].ma))
        starts.append((peaks[p, q - 1].ar, np.append(peaks[p, q - 1].ma, 0.0)))
        # A factor shared by both sides leaves the model as it was. The likelihood is flat along that
        # ridge, and its peaks lie just off it, often near the ends.
        smaller = peaks[p - 1, q - 1]
        for root in _COMMON_ROOTS:
            ar = -np.convolve(np.r_[1.0, -smaller.ar], [1.0, -root])[1:]
            ma = np.convolve(np.r_[1.0, smaller.ma], [1.0, -root])[1:]
            starts.append((ar, ma))
    elif p > 1:
        starts = [(np.append(peaks[p - 1, 0].ar, 0.0), np.zeros(0))]
    elif q > 1:
        starts = [(np.zeros(0), np.append(peaks[0, q - 1].ma, 0.0))]
    return starts


def _climb(values: np.ndarray, ar: np.ndarray, ma: np.ndarray) -> ArmaPeak:
    def at(point: np.ndarray) -> ArmaPeak:
        partials = np.tanh(point)
        return concentrated(values, from_partials(partials[: len(ar)]), -from_partials(partials[len(ar) :]))

    def cost(point: np.ndarray) -> float:
        try:
            return -at(point).loglikelihood / len(values)
        except np.linalg.LinAlgError:  # several roots on the unit circle at once
            return 1e6

    start = np.arctanh(np.r_[to_partials(ar, _LIMIT), to_partials(-ma, _LIMIT)])
    if not len(start):
        return at(start)
    edge = np.arctanh(_LIMIT)
    found = scipy.optimize.minimize(
        cost,
        start,
        method="SLSQP",
        bounds=[(-edge, edge)] * len(start),
        options={"ftol": 1e-10, "maxiter": 200},
    )
    return at(found.x if found.fun <= cost(start) else start)
