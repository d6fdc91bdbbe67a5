"""From prices to returns."""

from typing import TypeVar

import numpy as np
import pandas as pd

from garchlab._validation.series import as_prices

__all__ = ["log_returns"]

Prices = TypeVar("Prices", pd.Series, pd.DataFrame)


def log_returns(prices: Prices) -> Prices:
    """Daily log returns, in percent.

    Each is dated by the day that it ends on::

        r[t] = 100 × (ln P[t] − ln P[t−1])

    Parameters
    ----------
    prices : Series or DataFrame
        Positive prices in any unit, oldest first. A DataFrame is taken column by column.

    Returns
    -------
    Series or DataFrame
        Percent a day. The first day has no return, so the result is one row shorter.

    Examples
    --------
    >>> gl.log_returns(pd.Series([100.0, 110.0, 99.0])).round(2).tolist()
    [9.53, -10.54]
    """
    if isinstance(prices, pd.DataFrame):
        return prices.apply(lambda column: log_returns(as_prices(column, f"prices[{column.name!r}]")))
    return 100 * np.log(as_prices(prices, "prices")).diff().iloc[1:]
