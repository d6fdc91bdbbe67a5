"""Fixtures for the tests of rolling refits. A folder's conftest.py imports them."""

import pytest

import garchlab as gl
from garchlab._refitting import rolling_fits


@pytest.fixture(scope="session")
def returns():
    return gl.log_returns(gl.load("sp500"))


def take_general_path(monkeypatch):
    monkeypatch.setattr(rolling_fits, "has_numba", lambda: False)
    monkeypatch.setattr(rolling_fits, "_say_once_that_it_is_slow", lambda: None)


@pytest.fixture(params=["compiled", "general"])
def either_path(request, monkeypatch):
    """Runs a test twice, the second time with every model sent down the general path."""
    if request.param == "general":
        take_general_path(monkeypatch)
