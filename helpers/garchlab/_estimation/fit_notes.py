"""Ordinary findings about a set of estimates, in words."""

import numpy as np

from garchlab._estimation import search_space
from garchlab._estimation.arma_roots import inverse_roots, nearly_cancel
from garchlab._estimation.coefficients import Coefficients
from garchlab._estimation.specification import Specification

_ZERO = 1e-6


def notes(model: Specification, c: Coefficients, converged: bool) -> list[str]:
    found = [] if converged else ["did not converge"]
    return found + _about_mean(c) + _about_variance(model, c) + _about_shape(c)


def _about_mean(c: Coefficients) -> list[str]:
    ar_roots, ma_roots = inverse_roots(c.ar, c.ma)
    found = []
    if nearly_cancel(ar_roots, ma_roots):
        found.append("AR and MA roots nearly cancel")
    for name, roots in (("AR", ar_roots), ("MA", ma_roots)):
        if (np.abs(roots) > search_space.LARGEST_PARTIAL - _ZERO).any():
            found.append(f"an {name} root is at its limit")
    return found


def _about_variance(model: Specification, c: Coefficients) -> list[str]:
    if model.vol in ("constant", "ewma"):
        return []
    found = [f"alpha[{lag}] is 0" for lag in model.lags if abs(c.alpha[lag - 1]) < _ZERO]
    found += [f"beta[{lag}] is 0" for lag, beta in enumerate(c.beta, start=1) if beta < _ZERO]
    if c.in_logs and len(model.lags) > 1 and abs(c.alpha.sum()) < _ZERO:
        found.append("the alphas add up to 0")
    # The search keeps alpha + gamma/2 + beta at 1 or less, but with a longer left tail falls weigh more than half.
    if c.persistence > 1 + 1e-4:
        found.append(
            f"persistence is {c.persistence:.4f} with these skewed errors: variance forecasts grow without limit"
        )
    elif model.vol != "igarch" and c.persistence > 1 - 1e-4:
        found.append("persistence is 1: no long-run variance")
    return found


def _about_shape(c: Coefficients) -> list[str]:
    if not c.shape:
        return []
    nu, (lowest, _) = c.shape[0], search_space.NU_LIMITS[c.dist]
    if nu < lowest + 1e-4:
        return ["nu is at its lower limit"]
    return ["nu is over 100: no fat tails"] if nu > 100 else []
