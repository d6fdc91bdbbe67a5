"""Checks on single arguments: a choice, a count, a level, a position, a horizon, lags."""

from collections.abc import Iterable
from numbers import Integral, Real

import numpy as np

from garchlab._validation.messages import describe_value, suggestion, warn

_LONGEST_HORIZON = 10_000
# A horizon this long is more likely a position, passed without its name.
_SMALLEST_ROUND_SUM = 1000
_HIGHEST_ORDER = 10
_LIKELY_HORIZONS = range(2, 31)


def check_choice(value: object, name: str, known: Iterable[str]) -> None:
    known = list(known)
    if not isinstance(value, str) or value not in known:
        raise ValueError(
            f"{name}={describe_value(value)} is unknown.{suggestion(value, known)} "
            f"Choose from {', '.join(known)}."
        )


def check_count(value: object, name: str, at_least: int = 1) -> int:
    if isinstance(value, bool) or not isinstance(value, Integral) or int(value) < at_least:
        raise ValueError(f"{name} must be a whole number, {at_least} or more; got {describe_value(value)}.")
    return int(value)


def check_level(level: object) -> float:
    """A confidence level, such as 0.99."""
    if isinstance(level, bool) or not isinstance(level, Real):
        raise ValueError(f"level must be one number, such as 0.99; got {describe_value(level)}.")
    value = float(level)
    if 0.5 <= value < 1:
        return value
    advice = "Use a number from 0.5 up to, but not including, 1."
    if 0 < value < 0.5:
        advice = f"That looks like the tail probability: did you mean level={1 - value:g}?"
    elif 50 <= value < 100:
        advice = f"That looks like a percentage: did you mean level={value / 100:g}?"
    elif 1 <= value < 50:
        advice = f"That looks like the tail in percent: did you mean level={1 - value / 100:g}?"
    raise ValueError(f"level is the confidence level, and cannot be {value:g}. {advice}")


def tail_probability(level: float) -> float:
    """1 − level, as 0.01 and not 0.010000000000000009."""
    return float(f"{1 - level:.12g}")


def check_position(position: object) -> tuple[int, float]:
    """The side (1 is long, −1 short), and what to multiply a loss in percent by."""
    if position is None:
        return 1, 1.0
    if isinstance(position, bool) or not isinstance(position, Real) or not np.isfinite(float(position)):
        raise ValueError(
            "position must be a cash amount such as 10_000_000, negative if short, or None for a "
            f"result in percent; got {describe_value(position)}. For a short position in percent, use position=-100."
        )
    amount = float(position)
    return (-1 if amount < 0 else 1), abs(amount) / 100


def check_horizon(horizon: object) -> int:
    if isinstance(horizon, Real) and float(horizon) > _LONGEST_HORIZON:
        raise ValueError(
            f"horizon counts trading days, {_LONGEST_HORIZON:,} at most; got {float(horizon):,.0f}. "
            "A cash amount goes in position=."
        )
    return check_count(horizon, "horizon")


def check_holding(horizon: object, method: str) -> int:
    days = check_horizon(horizon)
    # The historical method weighs the horizon against its sample instead.
    if days >= _SMALLEST_ROUND_SUM and method != "historical":
        warn(f"horizon={days} is taken as {days:,} trading days. A cash amount goes in position=.")
    return days


def check_lags(lags: int | Iterable[int], observations: int) -> list[int]:
    several = isinstance(lags, Iterable) and not isinstance(lags, str)
    chosen = [check_count(lag, "lags") for lag in (lags if several else [lags])]  # type: ignore[union-attr]
    if not chosen:
        raise ValueError("lags is empty. Give a number, such as 10, or a list, such as [5, 10, 20].")
    most = observations // 2 - 1
    if max(chosen) > most:
        raise ValueError(
            f"{observations} values are too few for {max(chosen)} lags. "
            f"Take a longer period, or at most lags={most}."
        )
    return chosen


def check_order(value: int, name: str) -> int:
    if check_count(value, name, at_least=0) > _HIGHEST_ORDER:
        raise ValueError(
            f"{name}={value} is too high to search: the most is {_HIGHEST_ORDER}. "
            "Daily returns seldom need more than 2 or 3."
        )
    return int(value)


def check_one_day_position(position: object) -> tuple[int, float]:
    """For a roll. In gl.value_at_risk, the argument in this place is the horizon."""
    side_and_size = check_position(position)
    if position in _LIKELY_HORIZONS:
        warn(
            f"position={position} is taken as cash, not as a number of days: a roll's risk is for one day. "
            "For a result in percent, leave it out."
        )
    return side_and_size


def check_one_day_method(method: object) -> None:
    if isinstance(method, str) and method == "simulation":
        raise ValueError('Over one day the formula is exact, so a roll needs no simulation: use "formula".')
    check_choice(method, "method", ("formula", "historical", "filtered"))
