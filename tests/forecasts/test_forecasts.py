import numpy as np
import pandas as pd
import pytest
from arch import arch_model
from statsmodels.tsa.arima.model import ARIMA

import garchlab as gl
from garchlab import Model
from garchlab._estimation.filtering import one_step
from support.fits import fit_at

MODELS = {
    Model(ar=2, ma=1, p=2, q=2): [0.05, 0.5, -0.2, 0.3, 0.05, 0.05, 0.07, 0.5, 0.3],
    Model(p=[1, 4], q=0, dist="ged"): [0, 0.5, 0.2, 0.3, 1.3],
    Model(vol="igarch"): [0, 0.02, 0.1],
    Model(ma=2, vol="ewma"): [0.1, 0.4, 0.3],
    Model(ar=1, vol="constant", dist="t"): [0.1, 0.6, 2, 9],
    Model(ar=1, vol="gjr", dist="skew-t"): [0.02, 0.3, 0.03, 0.01, 0.3, 0.75, 12, 0.6],
    Model(vol="egarch", p=2, q=2): [0, 0.01, 0.3, 0.1, -0.2, 0.05, 0.6, 0.3],
    Model(vol="egarch", dist="ged"): [0, 0.01, 0.3, -0.2, 0.9, 1.3],
    Model(vol="egarch", dist="t"): [0, 0.01, 0.2, -0.1, 0.9, 8],
    Model(ar=1, ma=1, in_mean=True): [-0.2, 0.5, 0.2, 0.3, 0.05, 0.12, 0.85],
    Model(ar=1, vol="egarch", in_mean=True): [-0.2, 0.3, 0.3, 0.01, 0.25, -0.1, 0.95],
}
each_model = pytest.mark.parametrize("model", MODELS, ids=str)


@each_model
def test_dynamic_forecasts_are_the_averages_of_simulated_paths(model, returns):
    fit = fit_at(model, returns, MODELS[model])
    paths = fit.forecast(horizon=6, method="simulation", simulations=100_000).simulations
    days = gl.forecast(fit, 6, seed=1)
    assert days.index.tolist() == [1, 2, 3, 4, 5, 6]
    for column, simulated in (("mean", paths.values[0]), ("variance", paths.residual_variances[0])):
        standard_error = simulated.std(axis=0) / np.sqrt(len(simulated))
        assert (np.abs(days[column] - simulated.mean(axis=0)) < 4 * standard_error + 1e-9).all()


@pytest.mark.parametrize("model", [model for model in MODELS if not model.in_mean], ids=str)
def test_the_k_day_mean_and_variance_agree_with_simulation(model, returns):
    fit = fit_at(model, returns, MODELS[model])
    totals = (
        fit.forecast(horizon=5, method="simulation", simulations=100_000).simulations.values[0].sum(axis=1)
    )
    quantiles = fit.model.distribution.ppf([0.1, 0.01], fit.params.filter(["nu", "xi"]))
    # VaR is linear in the quantile, so two levels reveal the formula's volatility and mean.
    volatility, mean = np.polyfit(quantiles, [-gl.value_at_risk(fit, level, 5) for level in (0.9, 0.99)], 1)
    assert volatility == pytest.approx(totals.std(), rel=0.012)
    assert mean == pytest.approx(totals.mean(), abs=0.012 * volatility)


def test_gjr_forecasts_are_archs(returns, fitted):
    fit = fitted(Model(vol="gjr", p=2, dist="t"))
    theirs = arch_model(returns, p=2, o=2, dist="t").fix(fit.params).forecast(horizon=10, start=1200)
    assert gl.forecast(fit, 10)["variance"].tolist() == pytest.approx(theirs.variance.iloc[-1].tolist())
    pd.testing.assert_frame_equal(fit.forecast(horizon=10, start=1200).variance, theirs.variance)


def test_egarchs_closed_form_agrees_with_archs_simulation(returns, fitted):
    fit = fitted(Model(vol="egarch"))
    theirs = arch_model(returns, vol="EGARCH", o=1).fix(fit.params)
    draw = np.random.default_rng(0).standard_normal
    simulated = theirs.forecast(horizon=10, method="simulation", simulations=100_000, rng=draw).variance
    np.testing.assert_allclose(gl.forecast(fit, 10)["variance"], simulated.iloc[0], rtol=0.01)


def test_egarch_with_very_fat_tails_has_a_steady_forecast(returns):
    fit = fit_at(Model(vol="egarch", dist="t"), returns, [0, 0.01, 0.25, -0.2, 0.95, 3])
    assert gl.forecast(fit, 20)["variance"].pct_change().abs().max() < 0.15
    shortfalls = [gl.expected_shortfall(fit, 0.99, 10, method="simulation", seed=seed) for seed in range(4)]
    assert max(shortfalls) < 1.15 * min(shortfalls)


def test_arma_forecasts_are_statsmodels(returns):
    params = [0.05, 0.5, -0.2, 0.3, 0.8]
    fit = fit_at(Model(ar=2, ma=1, vol="constant"), returns, params)
    theirs = ARIMA(returns.to_numpy(), order=(2, 0, 1)).filter(params).get_forecast(6)
    assert gl.forecast(fit, 6)["mean"].tolist() == pytest.approx(theirs.predicted_mean)
    assert fit.forecast(horizon=6).variance.iloc[0].tolist() == pytest.approx(theirs.var_pred_mean)


def test_garch_forecasts_by_hand(returns):
    fit = Model().fit(returns[:-2])
    mu, omega, alpha, beta = fit.params
    first = omega + alpha * fit.resid.iloc[-1] ** 2 + beta * fit.conditional_volatility.iloc[-1] ** 2
    assert gl.forecast(fit, 2)["variance"].tolist() == pytest.approx([first, omega + (alpha + beta) * first])
    static = gl.static_forecast(fit, returns[-2:])
    second = omega + alpha * (returns.iloc[-2] - mu) ** 2 + beta * first
    assert static.to_dict("list") == {"mean": [mu, mu], "variance": pytest.approx([first, second])}
    assert static.index.equals(returns.index[-2:])


@each_model
def test_a_static_forecast_is_a_one_day_forecast_from_the_evening_before(model, returns):
    static = gl.static_forecast(fit_at(model, returns[:1000], MODELS[model]), returns[1000:])
    for day in (0, 1, 100):
        dynamic = gl.forecast(fit_at(model, returns[: 1000 + day], MODELS[model]), 1)
        assert static.iloc[day].tolist() == pytest.approx(dynamic.loc[1].tolist())


@each_model
def test_no_forecast_looks_ahead(model, returns):
    y = returns.to_numpy()[:60]
    before = np.array(one_step(model, MODELS[model], y, 1.0))
    after = np.array(one_step(model, MODELS[model], np.r_[y[:40], y[40:] - 3], 1.0))
    assert (before[:, :41] == after[:, :41]).all()
    assert (before[:, 41] != after[:, 41]).any()


def test_archs_bootstrap_forecast_works_with_an_arma_mean(fitted):
    fit = fitted(Model(ar=1, ma=1))
    bootstrapped = fit.forecast(horizon=5, method="bootstrap", simulations=20_000).residual_variance
    np.testing.assert_allclose(bootstrapped.iloc[0], gl.forecast(fit, 5)["variance"], rtol=0.03)


@pytest.mark.parametrize("dated", [True, False])
def test_later_returns_must_follow_the_sample(dated, returns):
    returns = returns if dated else returns.reset_index(drop=True)
    fit = Model().fit(returns[:1000])
    for overlapping in (returns, returns[999:], returns[:10]):
        with pytest.raises(ValueError, match="days that the fit has not seen"):
            gl.static_forecast(fit, overlapping)
    with pytest.raises(ValueError, match="leave no trading days out"):
        gl.static_forecast(fit, returns[1020:])
    with pytest.raises(ValueError, match="not dated in the same way"):
        gl.static_forecast(fit, returns[1000:].rename(str))
    plain = gl.static_forecast(fit, returns[1000:].to_numpy())
    assert (plain.to_numpy() == gl.static_forecast(fit, returns[1000:]).to_numpy()).all()


def test_doubtful_later_returns_get_a_warning(returns):
    fit = Model().fit(returns[:"2017"])
    for later, message in [
        (returns["2018-01-08":], "leave no trading days out"),
        (returns["2018":] / 100, "not prices or fractions"),
        (gl.load("sp500")["2018":] / 2500, "look like prices"),
    ]:
        with pytest.warns(gl.GarchlabWarning, match=message):
            gl.static_forecast(fit, later)
