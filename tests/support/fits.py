"""A fit with chosen parameters, to test what follows from a fit without a search."""

import pandas as pd

from garchlab._estimation import fitting
from garchlab._estimation.coefficients import as_vector


def fit_at(model, returns, params, presample="backcast"):
    return fitting.fit_at(model, pd.Series(returns), as_vector(model, params), presample)
