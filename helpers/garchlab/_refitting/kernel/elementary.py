"""exp and log as plain arithmetic, good to 1e-14. A loop that calls the C library's cannot be vectorized."""

import math

import numpy as np

from garchlab._refitting.kernel.vectors import inlined_in_order

_LN2 = math.log(2)
# Adding this rounds a number to a whole one, and leaves that in the low bits of the sum.
_ROUNDER = 1.5 * 2.0**52
_ROUNDER_BITS = 0x4338000000000000
_ROOT_HALF_BITS = 0x3FE6A09E667F3BCD


@inlined_in_order
def exp(x: float) -> float:
    """2^k exp(r), with x = k ln 2 + r. It stops growing near 2^±1000, and NaN stays NaN."""
    shifted = x * (1 / _LN2) + _ROUNDER
    r = x - (shifted - _ROUNDER) * _LN2
    k = min(max(int(np.float64(shifted).view(np.int64)) - _ROUNDER_BITS, -1000), 1000)
    r2 = r * r
    r4 = r2 * r2
    # The series, grouped so that its terms need not wait for each other.
    low = (1 + r) + r2 * (1 / 2 + r * (1 / 6))
    middle = (1 / 24 + r * (1 / 120)) + r2 * (1 / 720 + r * (1 / 5040))
    high = (1 / 40320 + r * (1 / 362880)) + r2 * (1 / 3628800 + r * (1 / 39916800))
    return ((low + r4 * middle) + (r4 * r4) * high) * np.int64((k + 1023) << 52).view(np.float64)


@inlined_in_order
def log(x: float) -> float:
    """k ln 2 + 2 artanh((m − 1)/(m + 1)), with x = 2^k m and m between √½ and √2. x must be positive."""
    bits = np.float64(x).view(np.int64)
    k = (bits - _ROOT_HALF_BITS) >> 52
    m = np.int64(bits - (k << 52)).view(np.float64)
    s = (m - 1) / (m + 1)
    s2 = s * s
    s4 = s2 * s2
    low = (1 + s2 * (1 / 3)) + s4 * (1 / 5 + s2 * (1 / 7))
    high = (1 / 9 + s2 * (1 / 11)) + s4 * (1 / 13 + s2 * (1 / 15) + s4 * (1 / 17))
    return (np.int64(k + _ROUNDER_BITS).view(np.float64) - _ROUNDER) * _LN2 + 2 * s * (low + s4 * s4 * high)
