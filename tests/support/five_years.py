"""Fixtures for the tests of models, forecasts and risk. A folder's conftest.py imports them."""

import pytest

import garchlab as gl


@pytest.fixture(scope="session")
def returns():
    """The S&P 500 from 2014 to 2018."""
    return gl.log_returns(gl.load("sp500")["2013-12-31":"2018-12-31"])


@pytest.fixture(scope="session")
def fitted(returns):
    """Fit a model to those returns, once."""
    fits = {}

    def fit(model):
        if model not in fits:
            fits[model] = model.fit(returns)
        return fits[model]

    return fit
