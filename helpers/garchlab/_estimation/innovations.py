"""The distributions of the standardized shock z, each with mean 0 and variance 1.

Every function broadcasts over its arguments, and ignores a shape parameter that the distribution lacks.
The skew-t is Fernández and Steel's: a t stretched by xi on the right and by 1/xi on the left, then
shifted and scaled. So xi below 1 means a longer left tail, and xi = 1 is the t.
"""

from typing import Any

import numpy as np
import scipy

Numbers = Any  # a float, or an array of them

SHAPE_NAMES = {"normal": (), "t": ("nu",), "ged": ("nu",), "skew-t": ("nu", "xi")}
POWER_TAILED = ("t", "skew-t")


def log_density(dist: str, z: Numbers, nu: Numbers = None, xi: Numbers = None) -> Numbers:
    if dist == "normal":
        return -0.5 * (np.log(2 * np.pi) + z * z)
    if dist == "t":
        return _t_log_density(z, nu)
    if dist == "ged":
        scale = _ged_scale(nu)
        return np.log(nu / (2 * scale)) - scipy.special.gammaln(1 / nu) - np.abs(z / scale) ** nu
    mean, deviation = _skewed_moments(nu, xi)
    x = mean + deviation * z
    return np.log(2 * deviation / (xi + 1 / xi)) + _t_log_density(x * np.where(x < 0, xi, 1 / xi), nu)


def cdf(dist: str, z: Numbers, nu: Numbers = None, xi: Numbers = None) -> Numbers:
    law, shape = _symmetric(dist, nu)
    if dist != "skew-t":
        return law.cdf(z, *shape)
    mean, deviation = _skewed_moments(nu, xi)
    x, left = mean + deviation * z, 1 / (1 + xi**2)
    return np.where(x < 0, 2 * left * law.cdf(x * xi, *shape), 1 - 2 * (1 - left) * law.sf(x / xi, *shape))


def quantile(dist: str, p: Numbers, nu: Numbers = None, xi: Numbers = None) -> Numbers:
    """The value that z falls below with probability p."""
    law, shape = _symmetric(dist, nu)
    if dist != "skew-t":
        return law.ppf(p, *shape)
    mean, deviation = _skewed_moments(nu, xi)
    left = 1 / (1 + xi**2)
    symmetric = law.ppf(np.where(p < left, p / left, (1 - p) / (1 - left)) / 2, *shape)
    return (symmetric * np.where(p < left, 1 / xi, -xi) - mean) / deviation


def _symmetric(dist: str, nu: Numbers) -> tuple[Any, tuple[Numbers, ...]]:
    """SciPy's distribution, and the shape, location and scale that give it a variance of 1."""
    if dist == "normal":
        return scipy.stats.norm, ()
    if dist == "ged":
        return scipy.stats.gennorm, (nu, 0, _ged_scale(nu))
    return scipy.stats.t, (nu, 0, np.sqrt((nu - 2) / nu))


def tail_mean(
    dist: str, p: Numbers, nu: Numbers = None, xi: Numbers = None, *, upper: bool = False
) -> Numbers:
    """The mean of z below its p-quantile or, with upper=True, above it."""
    z = quantile(dist, p, nu, xi)
    if dist == "normal":
        partial = -np.exp(log_density(dist, z))
    elif dist == "t":
        partial = _t_partial_mean(z, nu)
    elif dist == "ged":
        scale, special = _ged_scale(nu), scipy.special
        half_mean = scale * special.gamma(2 / nu) / (2 * special.gamma(1 / nu))
        partial = -half_mean * special.gammaincc(2 / nu, np.abs(z / scale) ** nu)
    else:
        mean, deviation = _skewed_moments(nu, xi)
        x, left = mean + deviation * z, 1 / (1 + xi**2)
        below = 2 * left / xi * _t_partial_mean(x * xi, nu)
        above = mean + 2 * (1 - left) * xi * _t_partial_mean(x / xi, nu)
        partial = (np.where(x < 0, below, above) - mean * p) / deviation
    # The parts below and above the quantile add up to the mean, which is 0.
    return -partial / (1 - p) if upper else partial / p


def tail_nodes() -> tuple[np.ndarray, np.ndarray]:
    """Shares s and weights w, so that Σ w f(quantile(s p)) is the mean of f(z) below the p-quantile."""
    roots, weights = np.polynomial.legendre.leggauss(48)
    # Cubing crowds the nodes towards the far tail, where the quantile changes fastest.
    return ((roots + 1) / 2) ** 3, 1.5 * weights * ((roots + 1) / 2) ** 2


def draw(dist: str, rng: np.random.Generator, size: Any, nu: Numbers = None, xi: Numbers = None) -> Numbers:
    if dist == "normal":
        return rng.standard_normal(size)
    if dist == "ged":
        return _ged_scale(nu) * rng.standard_gamma(1 / nu, size) ** (1 / nu) * rng.choice([-1, 1], size)
    symmetric = rng.standard_t(nu, size) * np.sqrt((nu - 2) / nu)
    if dist == "t":
        return symmetric
    mean, deviation = _skewed_moments(nu, xi)
    stretch = np.where(rng.random(size) < 1 / (1 + xi**2), -1 / xi, xi)
    return (np.abs(symmetric) * stretch - mean) / deviation


def partial_moment(dist: str, n: int, z: float, nu: Numbers = None, xi: Numbers = None) -> float:
    """The integral of xⁿ times the density, up to z."""

    def integrand(x: float) -> float:
        return x**n * np.exp(log_density(dist, x, nu, xi))

    # Splitting at the mode keeps the density's kink at the end of a piece.
    mode = float(quantile(dist, 1 / (1 + xi**2), nu, xi)) if dist == "skew-t" else 0.0
    total = scipy.integrate.quad(integrand, -np.inf, min(z, mode))[0]
    return total + scipy.integrate.quad(integrand, mode, z)[0] if z > mode else total


def _t_log_density(z: Numbers, nu: Numbers) -> Numbers:
    constant = -scipy.special.betaln(0.5, nu / 2) - 0.5 * np.log(nu - 2)
    return constant - (nu + 1) / 2 * np.log1p(z * z / (nu - 2))


def _t_partial_mean(z: Numbers, nu: Numbers) -> Numbers:
    return -(nu - 2 + z * z) / (nu - 1) * np.exp(_t_log_density(z, nu))


def _ged_scale(nu: Numbers) -> Numbers:
    return np.exp((scipy.special.gammaln(1 / nu) - scipy.special.gammaln(3 / nu)) / 2)


def _skewed_moments(nu: Numbers, xi: Numbers) -> tuple[Numbers, Numbers]:
    """The mean and standard deviation of the stretched t, before it is standardized."""
    mean_size = 2 * np.sqrt(nu - 2) / ((nu - 1) * scipy.special.beta(0.5, nu / 2))
    mean = mean_size * (xi - 1 / xi)
    return mean, np.sqrt(xi**2 + xi**-2 - 1 - mean**2)
