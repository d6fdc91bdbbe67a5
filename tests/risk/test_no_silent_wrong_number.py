"""Figures that would be wrong, or absurd, are put right or come with a warning."""

import numpy as np
import pandas as pd
import pytest
from arch.univariate import EGARCH, GeneralizedError, StudentsT
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

import garchlab as gl
from garchlab import Model
from support.fits import fit_at

SEVEN_CRASHES = np.r_[np.zeros(993), [-10.0] * 7]
STEADY = {"mu": 0.0, "sigma2": 1.0}


def shipped(name):
    return gl.log_returns(gl.load(name))


@pytest.mark.parametrize("method", ["historical", "filtered"])
def test_days_tied_with_the_var_only_fill_the_tail(method):
    fit = fit_at(Model(vol="constant"), SEVEN_CRASHES, STEADY)
    assert gl.expected_shortfall(fit, 0.99, position=1e7, method=method) == pytest.approx(700_000)


@pytest.mark.filterwarnings("ignore:.*could not be fitted")
def test_a_rolls_historical_es_has_the_same_rule():
    rolled = gl.roll(np.r_[SEVEN_CRASHES, 0.0], Model(), window=1000)
    assert rolled.es(0.99, position=1e7, method="historical").tolist() == pytest.approx([700_000])


def test_the_day_at_the_edge_gets_a_fractional_weight():
    returns = np.r_[np.ones(247), -2.0, -4.0, -6.0]
    assert gl.expected_shortfall(returns, 0.99, method="historical") == pytest.approx((6 + 4 + 2 / 2) / 2.5)


@pytest.mark.parametrize("days", [250, 1000])
def test_the_unbiased_quantile_is_exceeded_as_often_as_it_should_be(days):
    """The k-th largest of n uniform losses has k / (n + 1) above it, on average."""
    average_sample = 1 - 2 * np.arange(1, days + 1) / (days + 1)

    def chance(**options):
        return (1 - gl.value_at_risk(average_sample, 0.99, method="historical", **options)) / 2

    assert chance(unbiased=True) == pytest.approx(0.01)
    assert chance() == pytest.approx({250: 0.0139, 1000: 0.0110}[days], abs=5e-5)


def test_an_unbiased_formula_is_refused(fitted):
    with pytest.raises(ValueError, match='method="historical"'):
        gl.value_at_risk(fitted(Model()), unbiased=True)


def test_a_long_position_that_seems_to_lose_more_than_itself():
    fit = Model(dist="t").fit(shipped("amd")[:"2016-04-22"][-1000:])
    with pytest.warns(gl.GarchlabWarning, match="really loses about 85.2%.*exact=True"):
        assert gl.value_at_risk(fit, horizon=10, position=1e6) == pytest.approx(1_911_330, rel=1e-4)
    with pytest.warns(gl.GarchlabWarning, match="exact=True"):
        gl.expected_shortfall(fit, horizon=10, position=1e6)
    assert gl.value_at_risk(fit, horizon=10, position=1e6, exact=True) == pytest.approx(852_115, rel=1e-4)


@pytest.mark.parametrize("side", [1, -1])
def test_exact_amounts_are_those_of_the_lognormal(returns, side):
    s, z = 0.3, stats.norm.ppf(0.99)
    fit = fit_at(Model(vol="constant"), 30 * returns, {"mu": 0.0, "sigma2": (100 * s) ** 2})
    var = side * (1 - np.exp(-side * s * z))
    es = side * (1 - np.exp(s**2 / 2) * stats.norm.cdf(-z - side * s) / 0.01)
    for method, tolerance in [("formula", 1e-6), ("simulation", 0.02)]:
        options = {"position": side, "exact": True, "method": method}
        assert gl.value_at_risk(fit, **options) == pytest.approx(var, rel=tolerance)
        assert gl.expected_shortfall(fit, **options) == pytest.approx(es, rel=tolerance)


def test_an_infinite_exact_shortfall_is_refused(fitted, returns):
    with pytest.raises(ValueError, match="infinite"):
        gl.expected_shortfall(fitted(Model(dist="t")), position=-1e6, exact=True)
    with pytest.raises(ValueError, match="infinite"):
        gl.roll(returns[:1002], Model(dist="t")).es(position=-1e6, exact=True)


def test_an_exact_var_has_the_same_exceedances_in_a_backtest(returns):
    rolled = gl.roll(returns, Model(), window=500)
    exact = rolled.var(0.95, 1e6, exact=True)
    hits = gl.backtest(returns, exact, 0.95, position=1e6, exact=True).hits
    assert hits.equals(gl.backtest(returns, rolled.var(0.95), 0.95).hits)
    with pytest.warns(gl.GarchlabWarning, match="computed with exact=True"):
        gl.backtest(returns, exact, 0.95, position=1e6)


def risk_metrics(returns):
    return np.sqrt((returns**2).ewm(alpha=0.06).mean().shift())


def test_a_rolled_egarch_that_blows_up_is_flagged_and_replaced():
    returns = shipped("jpm")[-5000:]
    with pytest.warns(gl.GarchlabWarning, match="blows up on .* days.*EWMA"):
        rolled = gl.roll(returns, Model(vol="egarch"), window=250, refit_every=20)
    flagged = rolled.table[~rolled.table["converged"]]
    assert 0 < len(flagged) < 0.02 * len(rolled.table)
    assert flagged["volatility"].to_numpy() == pytest.approx(risk_metrics(returns)[flagged.index])
    for method in ("formula", "filtered"):
        assert rolled.var(method=method).between(0.3, 50).all()


def test_a_static_egarch_forecast_after_the_francs_jump():
    returns = shipped("chf")[:"2015-03"]
    fit = Model(vol="egarch").fit(returns[:"2015-01-14"][-1000:])
    with pytest.warns(gl.GarchlabWarning, match="blows up at 2015-01-16"):
        volatility = gl.static_forecast(fit, returns["2015-01-15":])["variance"] ** 0.5
    assert volatility.iloc[0] ** 2 == pytest.approx(gl.forecast(fit, 1).loc[1, "variance"])
    assert volatility[1:].to_numpy() == pytest.approx(risk_metrics(returns)["2015-01-16":])


@pytest.mark.parametrize("method", ["formula", "simulation", "filtered"])
def test_a_forecast_from_a_filter_that_has_blown_up(method):
    params = {"mu": 0.0, "omega": -0.05, "alpha[1]": 0.2, "gamma[1]": 0.0, "beta[1]": 0.99}
    fit = fit_at(Model(vol="egarch"), shipped("chf")[:"2015-01-15"][-1000:], params)
    for figure in (gl.value_at_risk, gl.expected_shortfall):
        with pytest.warns(gl.GarchlabWarning, match="left the range of the data"):
            figure(fit, method=method)
    with pytest.warns(gl.GarchlabWarning, match="left the range of the data"):
        gl.forecast(fit)


@pytest.mark.parametrize("day", ["2017-01-31", "2017-08-15", "2018-04-06"])
@pytest.mark.parametrize("dist", ["t", "ged"])
def test_fit_and_roll_reach_the_same_peak_after_the_francs_jump(day, dist):
    returns = shipped("chf")[:day][-1001:]
    fit, rolled = Model(dist=dist).fit(returns[:-1]), gl.roll(returns, Model(dist=dist))
    assert fit.loglikelihood == pytest.approx(rolled.table["loglikelihood"].iloc[0], abs=0.01)
    if (day, dist) == ("2017-08-15", "t"):
        assert (round(fit.loglikelihood, 2), round(gl.value_at_risk(fit), 2)) == (71.24, 0.57)


CHANGES = {
    "appended": lambda fit, later: fit.model.append(later),
    "changed": lambda fit, _: setattr(fit.model, "distribution", GeneralizedError()),
    "were changed": lambda fit, _: setattr(fit.model, "volatility", EGARCH()),
    "estimates no longer": lambda fit, _: fit.params.__setitem__("omega", 1.0),
}


@pytest.mark.parametrize("message", CHANGES)
def test_a_fit_that_was_changed_afterwards_is_refused(returns, message):
    fit, later = Model(dist="t").fit(returns[:300]), returns[300:310]
    assert isinstance(fit.model.distribution, StudentsT)
    CHANGES[message](fit, later)
    for use in (gl.forecast, gl.value_at_risk, gl.expected_shortfall, gl.equation):
        with pytest.raises(ValueError, match=message):
            use(fit)
    with pytest.raises(ValueError, match=message):
        gl.static_forecast(fit, later)


def test_a_roll_warns_of_a_price_that_stands_still_as_a_fit_does():
    returns = shipped("rrc")["1992":"1997"]
    with pytest.warns(gl.GarchlabWarning, match="unchanged on 37%"):
        Model().fit(returns[:1000])
    with pytest.warns(gl.GarchlabWarning, match="unchanged on up to 37%"):
        gl.roll(returns, Model())


def test_a_fit_warns_of_the_one_jump_that_a_roll_refuses(returns):
    with pytest.warns(gl.GarchlabWarning, match="2014-05-28 outweighs all the others"):
        Model(vol="constant").fit(returns.where(returns.index != "2014-05-28", -900.0))


def test_skewed_errors_that_take_the_persistence_past_1_get_a_note():
    returns, model = shipped("ron")[-1500:], Model(vol="gjr", dist="skew-t")
    assert "persistence is 1.0037" in gl.compare(returns, [model])["notes"].iloc[0]


@pytest.mark.slow
@settings(max_examples=60)
@given(
    name=st.sampled_from(list(gl.datasets().index)),
    vol=st.sampled_from(["garch", "gjr", "egarch", "igarch", "ewma", "constant"]),
    dist=st.sampled_from(["normal", "t", "skew-t", "ged"]),
    mean=st.sampled_from(["constant", "zero"]),
    in_mean=st.booleans(),
    window=st.sampled_from([250, 1000]),
    place=st.integers(0, 10**6),
)
@pytest.mark.filterwarnings("ignore::garchlab.GarchlabWarning")
def test_any_roll_of_a_shipped_series_is_plausible_and_agrees_with_a_fit(
    name, vol, dist, mean, in_mean, window, place
):
    returns = shipped(name)
    returns = returns[place % (len(returns) - window - 200) :][: window + 200]
    model = Model(vol=vol, dist=dist, mean=mean, in_mean=in_mean and vol != "constant")
    rolled, sizes = gl.roll(returns, model, window, refit_every=20), returns.abs()
    sound = rolled.table["converged"]
    assert rolled.var()[sound].between(sizes.rolling(20).median().min() / 10, 10 * sizes.max()).all()
    assert (rolled.es()[sound] > rolled.var()[sound]).all()
    # A short EGARCH window can have a field of spikes for a likelihood, on which no two searches agree.
    if sound.iloc[0] and (vol != "egarch" or window == 1000) and (returns == 0).mean() < 0.1:
        fit, first = model.fit(returns[:window]), rolled.table.iloc[0]
        assert fit.loglikelihood == pytest.approx(first["loglikelihood"], abs=0.05)


def test_returns_without_dates_are_mended_too():
    returns = pd.Series(shipped("chf")[:"2015-01"].to_numpy()[-1012:])
    with pytest.warns(gl.GarchlabWarning, match="blows up at row 1001"):
        forecasts = gl.static_forecast(Model(vol="egarch").fit(returns[:1000]), returns[1000:].to_numpy())
    assert forecasts["variance"].max() < 20


def test_a_large_arma_mean_beside_a_premium_is_no_blow_up():
    model = Model(ar=1, in_mean=True)
    truth = dict(zip(model.parameter_names, [0, 0.7, 0.1, 0.05, 0.1, 0.85], strict=True))
    returns = model.simulate(truth, 1300, seed=1)["returns"]
    forecasts = gl.roll(returns, model, window=1000, refit_every=100).table
    assert (forecasts["mean"].abs() > forecasts["volatility"]).mean() > 0.1
    assert forecasts["mean"].corr(returns.shift()) > 0.99
