"""Checks on how a loss in log returns is turned into money."""

import numpy as np

from garchlab._validation.messages import warn

# In percent. Here the linear amount is 13% above a long position's true loss, and 12% below a short one's.
_LARGEST_LINEAR_LOSS = 25


def check_options(method: object, exact: object, unbiased: object = False) -> None:
    for name, value in (("exact", exact), ("unbiased", unbiased)):
        if not isinstance(value, bool | np.bool_):
            raise ValueError(f"{name} must be True or False; got {value!r}.")
    if unbiased and method == "formula":
        raise ValueError(
            'unbiased=True is for a quantile of past losses. Leave it out, or add method="historical" or "filtered".'
        )


def check_finite_shortfall(side: int, has_power_tails: bool) -> None:
    if side < 0 and has_power_tails:
        raise ValueError(
            "With t errors the exact expected shortfall of a short position is infinite, since exp(return) has no "
            'mean. Leave out exact=True, or use method="filtered".'
        )


def warn_if_not_linear(losses: np.ndarray | float, position: float | None, exact: bool) -> None:
    worst = np.fmax.reduce(np.ravel(losses))
    if position and not exact and worst > _LARGEST_LINEAR_LOSS:
        with np.errstate(over="ignore"):
            true = -np.expm1(-worst / 100) if position > 0 else np.expm1(worst / 100)
        warn(
            f"A loss of {worst:,.3g}% in log returns is too large for position × percent / 100: the position really "
            f"loses about {100 * true:,.3g}% of its value. Pass exact=True."
        )
