import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import garchlab as gl


def dated(values):
    return pd.Series(values, index=pd.bdate_range("2020-01-01", periods=len(values)))


def test_a_doubling_is_100_ln_2_dated_by_its_last_day():
    returns = gl.log_returns(dated([50.0, 100.0]))
    assert returns.to_dict() == {pd.Timestamp("2020-01-02"): pytest.approx(69.314718)}


@given(st.lists(st.floats(0.001, 1e6), min_size=2, max_size=40), st.floats(0.01, 100))
def test_returns_add_up_to_the_whole_move_in_any_currency(values, rate):
    returns = gl.log_returns(dated(values) * rate)
    assert values[0] * np.exp(returns.sum() / 100) == pytest.approx(values[-1])


def test_a_table_is_taken_column_by_column():
    table = pd.DataFrame({"a": dated([1.0, 2.0, 4.0]), "b": dated([4.0, 2.0, 1.0])})
    np.testing.assert_allclose(gl.log_returns(table), 100 * np.log(2) * np.array([[1, -1], [1, -1]]))


@pytest.mark.parametrize(
    ("prices", "message"),
    [
        (dated([1.0, np.nan, 2.0]), "NaN.*2020-01-02.*dropna"),
        (dated([1.0, np.inf]), "infinite"),
        (dated([1.0] * 20 + [0.0]), "2020-01-29 is 0.*positive"),
        (dated([0.5, -0.2, 0.1, -1.0]), "returns already"),
        (dated([1.0, 2.0, 3.0]).iloc[::-1], "sort_index"),
        (dated([1.0, 2.0]).iloc[[0, 0, 1]], "2020-01-01 twice"),
        (dated(["1,5", "2,5"]), "read_prices"),
        (dated([1.0]), "at least 2"),
        ("sp500", "must be a Series"),
    ],
)
def test_bad_prices_name_the_cause(prices, message):
    with pytest.raises(ValueError, match=message):
        gl.log_returns(prices)
