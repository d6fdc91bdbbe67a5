"""Slips that would give a plausible wrong number, and inputs that deserve to work."""

import copy
import pickle

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest
from arch import arch_model
from scipy import stats

import garchlab as gl
from garchlab import Model

PRICES = gl.load("sp500").loc["2015":"2018"]
RETURNS = gl.log_returns(PRICES)


@pytest.fixture(scope="module")
def fit():
    return Model().fit(RETURNS[:700])


@pytest.fixture(scope="module")
def rolled():
    return gl.roll(RETURNS, Model(vol="ewma"), window=500, refit_every=500)


@pytest.fixture(autouse=True)
def close_figures():
    yield
    plt.close("all")


@pytest.mark.parametrize("layout", ["%d/%m/%Y", "%m/%d/%y", "%d-%b-%Y", "%b %d, %Y", "%d.%m.%Y"])
def test_dates_as_text_are_refused_even_once_sorted(layout):
    prices = PRICES.set_axis(PRICES.index.strftime(layout))
    for given in (prices, prices.sort_index()):
        with pytest.raises(ValueError, match=r"are text.*pd\.to_datetime"):
            gl.log_returns(given)


@pytest.mark.parametrize(
    "disguise",
    [
        list,
        pd.Series.to_frame,
        lambda r: r.to_numpy()[:, None],
        lambda r: r.astype("Float64"),
        lambda r: r.tz_localize("America/New_York"),
        lambda r: r.set_axis(r.index.strftime("%Y-%m-%d")),
    ],
)
def test_returns_in_other_containers(disguise, fit):
    given = disguise(RETURNS[:700])
    assert gl.value_at_risk(given, method="historical") == pytest.approx(-RETURNS[:700].quantile(0.01))
    assert Model().fit(given).loglikelihood == pytest.approx(fit.loglikelihood)


@pytest.mark.parametrize(
    ("given", "message"),
    [(PRICES.diff().dropna(), "price changes"), (100 * RETURNS, "twice"), (RETURNS**2, "none is negative")],
)
def test_other_things_in_place_of_returns(given, message):
    with pytest.warns(gl.GarchlabWarning, match=message):
        gl.value_at_risk(given, method="historical")


def test_the_wildest_year_of_the_vix_passes_for_returns():
    returns = gl.log_returns(gl.load("vix"))
    year = returns.loc[: returns.abs().rolling(250).median().idxmax()].iloc[-250:]
    assert gl.value_at_risk(year, method="historical") == pytest.approx(-year.quantile(0.01))


def test_a_horizon_and_a_position_in_each_others_place(fit, rolled):
    with pytest.warns(gl.GarchlabWarning, match="number of days"):
        rolled.var(0.99, 10)
    with pytest.warns(gl.GarchlabWarning, match="goes in position="):
        gl.expected_shortfall(fit, 0.99, 1000)


def test_a_historical_horizon_that_is_most_of_the_sample(fit):
    with pytest.warns(gl.GarchlabWarning, match="separate spells"):
        gl.value_at_risk(fit, horizon=250, method="historical")


@pytest.mark.parametrize("first", [0, 650])
def test_undated_later_returns_that_overlap_the_sample(fit, first):
    later = RETURNS.to_numpy()[first:]
    with pytest.raises(ValueError, match=rf"Pass later_returns\[{700 - first}:\]"):
        gl.static_forecast(fit, later)
    np.testing.assert_allclose(
        gl.static_forecast(fit, later[700 - first :]), gl.static_forecast(fit, RETURNS[700:])
    )


def test_a_backtest_of_something_else_than_was_computed(rolled):
    for var, options, message in [
        (rolled.var(0.95).loc["2018":], {}, "computed at level=0.95"),
        (rolled.var(position=-100), {}, "for a short position"),
        (rolled.var(), {"position": -100}, "for a long position"),
        (rolled.es(), {}, r"Pass its \.var\(\)"),
    ]:
        with pytest.warns(gl.GarchlabWarning, match=message):
            gl.backtest(RETURNS, var, **options)
    with pytest.warns(gl.GarchlabWarning, match="tested at level=0.975"):
        gl.backtest_es(RETURNS, rolled.var(), rolled.es())


def test_a_column_is_not_judged_by_its_neighbours_level(rolled):
    table = rolled.var(0.95).to_frame().assign(strict=rolled.var(0.99))
    assert gl.backtest(RETURNS, table["strict"]).exceedances == (rolled.returns < -rolled.var()).sum()


def test_a_backtest_after_dropping_both_indexes(rolled):
    with pytest.warns(gl.GarchlabWarning, match="both numbered from 0"):
        gl.backtest(RETURNS.reset_index(drop=True), rolled.var().reset_index(drop=True))


@pytest.mark.parametrize(
    ("small", "large"),
    [
        (Model(), Model(vol="egarch")),
        (Model(dist="ged"), Model(dist="skew-t")),
        (Model(ar=1), Model(ma=1, dist="t")),
        (Model(p=[2], q=0), Model(dist="t")),
        (Model(), Model(p=5, q=0)),
        (Model(in_mean=True), Model(vol="gjr", dist="t")),
    ],
)
def test_a_likelihood_ratio_of_models_that_are_not_nested(small, large):
    with pytest.raises(ValueError, match="not a special case"):
        gl.diagnostics.likelihood_ratio(small.fit(RETURNS), large.fit(RETURNS))


@pytest.mark.parametrize("small", [Model(vol="constant"), Model(vol="ewma"), Model(vol="igarch"), Model(q=0)])
def test_a_likelihood_ratio_of_special_cases(small):
    fits = small.fit(RETURNS), Model(vol="gjr", dist="ged").fit(RETURNS)
    gain = fits[1].loglikelihood - fits[0].loglikelihood
    assert gl.diagnostics.likelihood_ratio(*fits).statistic == pytest.approx(2 * gain)


def test_an_error_says_how_to_get_what_is_needed(fit, rolled):
    for call, message in [
        (lambda: gl.forecast(arch_model(RETURNS)), "not been fitted yet"),
        (lambda: gl.forecast(gl.diagnostics.fit_arma(RETURNS, 0, 0)), 'vol="constant"'),
        (lambda: gl.value_at_risk(RETURNS), 'add method="historical"'),
        (lambda: gl.value_at_risk(rolled), r"\.var\(level\)"),
        (lambda: gl.backtest(RETURNS, rolled), r"take \.var\(level\)"),
        (lambda: gl.backtest(RETURNS, rolled.var), r"brackets: \.var\(\)"),
        (lambda: gl.log_returns("sp500"), r"gl\.load"),
        (lambda: gl.log_returns(PRICES.reset_index()), r"prices\['date'\]"),
        (lambda: gl.forecast(fit, RETURNS), r"got Series\.$"),
        (lambda: Model(RETURNS), "go to fit"),
        (lambda: gl.plots.lines([RETURNS, RETURNS]), "a dict"),
        (lambda: gl.plots.qq(RETURNS.shift(), stats.norm.ppf), "dropna"),
        (lambda: gl.plots.histogram(RETURNS.shift()), "dropna"),
        (lambda: gl.plots.correlogram(gl.diagnostics.correlogram(RETURNS)), "acf"),
    ]:
        with pytest.raises(ValueError, match=message):
            call()


@pytest.mark.parametrize(("factor", "message"), [(-1, "wrong sign"), (1e5, "units"), (0.01, "units")])
def test_a_plot_of_a_var_in_another_sign_or_unit(rolled, factor, message):
    with pytest.warns(gl.GarchlabWarning, match=message):
        gl.plots.exceedances(RETURNS, factor * rolled.var())


def test_plots_take_arrays(rolled):
    returns, var = rolled.returns.to_numpy(), rolled.var().to_numpy()
    dots = gl.plots.exceedances(returns, var).axes[0].lines[-1]
    np.testing.assert_array_equal(dots.get_ydata(), returns[returns < -var])
    np.testing.assert_array_equal(gl.plots.lines(var).axes[0].lines[0].get_ydata(), var)


@pytest.mark.parametrize("clone", [copy.deepcopy, lambda thing: pickle.loads(pickle.dumps(thing))])
def test_a_fit_and_a_roll_survive_copying(clone, fit, rolled):
    assert gl.value_at_risk(clone(fit), horizon=5) == gl.value_at_risk(fit, horizon=5)
    pd.testing.assert_series_equal(clone(rolled).es(method="filtered"), rolled.es(method="filtered"))
