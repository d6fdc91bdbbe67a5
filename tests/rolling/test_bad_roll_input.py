"""Windows that cannot be fitted, and arguments that cannot be meant."""

import numpy as np
import pytest

import garchlab as gl
from garchlab import Model

PARAMETERS = list(Model().parameter_names)


def roll_with_one_warning(sample, model, *arguments):
    with pytest.warns(gl.GarchlabWarning) as caught:
        rolled = gl.roll(sample, model, *arguments)
    # The windows beside a flat spell are fitted, and get warnings of their own.
    caught = [warning for warning in caught if "could not be fitted" in str(warning.message)]
    assert len(caught) == 1
    assert caught[0].filename == __file__
    return rolled, str(caught[0].message)


@pytest.mark.parametrize(("fault", "value"), [(slice(120, 220), 0.0), (slice(140, 141), -900.0)])
def test_faulty_windows_are_flagged_and_carry_the_last_good_fit(returns, either_path, fault, value):
    sample = returns.iloc[:320].copy()
    sample.iloc[fault] = value
    rolled, message = roll_with_one_warning(sample, Model(), 80, 20)
    table, good = rolled.table, rolled.table["converged"]

    assert table.index.equals(sample.index[80:])
    assert not good[sample.index[200]]
    assert good.iloc[0]
    assert good.iloc[-1]
    assert message.startswith(f"{(~good).sum() // 20} of 12 windows")
    assert f"{good.idxmin():%Y-%m-%d}" in message
    assert table[PARAMETERS].equals(table[PARAMETERS].where(good).ffill())
    assert (table["volatility"] > 0).all()
    for method in ("formula", "historical", "filtered"):
        assert np.isfinite(rolled.es(0.95, method=method)).all()


def test_the_last_good_fit_is_carried_through_a_long_flat_spell(returns):
    sample = returns.iloc[:1200].copy()
    sample.iloc[400:900] = 0.0
    rolled, message = roll_with_one_warning(sample, Model(dist="t"), 100)
    table, good = rolled.table, rolled.table["converged"]
    assert message.startswith(f"{(~good).sum()} of 1,100 windows")
    assert not good.loc[sample.index[460:940]].any()
    assert table["omega"].equals(table["omega"].where(good).ffill())
    assert np.isfinite(rolled.var()).all()
    # A likelihood is unbounded on a run of zeros: that must not pass for a fit.
    assert table.loc[good, "volatility"].min() > 1e-3


def test_days_before_any_good_fit_are_nan_and_the_warning_says_so(returns, either_path):
    sample = returns.iloc[:200].copy()
    sample.iloc[:100] = 0.0
    rolled, message = roll_with_one_warning(sample, Model(), 80, 40)
    assert "The first 80 days have no fit and are NaN" in message
    for method in ("formula", "filtered"):
        assert rolled.es(0.95, method=method).isna().tolist() == [True] * 80 + [False] * 40


def test_no_good_fit_at_all(returns, either_path):
    sample = returns.iloc[:60].copy()
    sample.iloc[:55] = 0.0
    rolled, message = roll_with_one_warning(sample, Model(dist="t"), 50)
    assert "Every forecast is NaN" in message
    assert rolled.var(0.9, method="filtered").isna().sum() == 10


def test_the_oil_crash_of_1991_is_no_fault():
    returns = gl.log_returns(gl.load("wti").dropna()).loc[:"1992"]
    assert returns.min() < -40
    assert gl.roll(returns, Model(dist="t"), window=250).table["converged"].all()


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"window": 600}, "leaves no day to forecast"),
        ({"window": 10}, "Take 20 days or more"),
        ({"window": 250.5}, "whole number"),
        ({"model": Model(p=[1, 60]), "window": 100}, "Take 120 days or more"),
        ({"refit_every": 0}, "refit_every must be a whole number"),
        ({"model": "garch"}, "must be a gl.Model"),
        ({"expanding": "no"}, "True or False"),
        ({"start": "1999-06-01"}, "Start at 2000-12-27 or later"),
        ({"start": "2030"}, "after the last return"),
        ({"start": 550}, r"returns.index\[550\]"),
        ({"start": "soon"}, "must be a date"),
        ({"start": ""}, "must be a date"),
    ],
)
def test_bad_arguments_name_the_fix(returns, options, message):
    with pytest.raises(ValueError, match=message):
        gl.roll(returns.iloc[:600], **{"model": Model(), "window": 500} | options)


def test_a_fit_in_place_of_a_model(returns):
    with pytest.raises(ValueError, match=r"Pass fit\.spec"):
        gl.roll(returns, Model().fit(returns.iloc[:200]))


def test_a_date_for_returns_that_have_none(returns):
    with pytest.raises(ValueError, match="have no dates"):
        gl.roll(returns.to_numpy(), Model(), start="2008-01-01")


def test_missing_values_are_refused(returns):
    with pytest.raises(ValueError, match="dropna"):
        gl.roll(returns.shift(), Model())
