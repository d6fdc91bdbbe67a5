"""The decorators that compile, and the short loops that everything else is made of."""

import math
from typing import Any

from numba import njit

from garchlab._compiling import OPTIONS
from garchlab._refitting.kernel.memory_layout import Floats

# For functions that only other compiled functions call. Leaving out the wrapper saves compile time.
_INNER: dict[str, Any] = {**OPTIONS, "no_cpython_wrapper": True, "no_cfunc_wrapper": True}
_IN_ORDER: dict[str, Any] = {**_INNER, "fastmath": {"contract"}}
inner = njit(**_INNER)
inlined = njit(**_INNER, forceinline=True)
# For recursions and for loops over a handful of parameters, which reordering would only slow down.
in_order = njit(**_IN_ORDER)
inlined_in_order = njit(**_IN_ORDER, forceinline=True)


@inlined
def fill(target: Floats, value: float) -> None:
    for i in range(len(target)):
        target[i] = value


@inlined
def copy(target: Floats, source: Floats) -> None:
    for i in range(len(target)):
        target[i] = source[i]


@inlined
def add_multiple(target: Floats, factor: float, source: Floats) -> None:
    for i in range(len(target)):
        target[i] += factor * source[i]


@inlined
def total(values: Floats) -> float:
    result = 0.0
    for i in range(len(values)):
        result += values[i]
    return result


@inlined
def dot(left: Floats, right: Floats) -> float:
    result = 0.0
    for i in range(len(left)):
        result += left[i] * right[i]
    return result


@inner
def sum_of_logs(values: Floats) -> float:
    """Σ ln v, as the log of a product of 32 at a time: a log costs as much as the rest of a day's work.

    Variances are at least 1e-8 in the window's units, so a product cannot underflow.
    """
    result = 0.0
    whole = len(values) - len(values) % 32
    for first in range(0, whole, 32):
        block = values[first:]
        product = 1.0
        for i in range(32):
            product *= block[i]
        result += math.log(product)
    rest = values[whole:]
    product = 1.0
    for i in range(len(rest)):
        product *= rest[i]
    return result + math.log(product)


@in_order
def feed_back(row: Floats, first: int, days: int, step: int, weights: Floats) -> None:
    """row[t] += Σ weights[j] × row[t − (j+1) step], for `days` values of t from `first`, by `step` (±1)."""
    if len(weights) == 1:
        # Each day waits for the one before. Taking two days in one stride halves that wait.
        weight, last = weights[0], row[first - step]
        squared = weight * weight
        t = first
        for _ in range(days // 2):
            today = row[t]
            both = row[t + step] + weight * today
            row[t] = today + weight * last
            last = both + squared * last
            row[t + step] = last
            t += 2 * step
        if days % 2:
            row[t] += weight * last
    elif len(weights) > 1:
        t, last = first, row[first - step]
        for _ in range(days):
            value = row[t]
            for j in range(1, len(weights)):
                value += weights[j] * row[t - (j + 1) * step]
            last = value + weights[0] * last
            row[t] = last
            t += step
