"""What a roll forecasts: against arch, single fits and a published study, and never from the future."""

import pickle

import numpy as np
import pandas as pd
import pytest
from arch import arch_model
from hypothesis import given, settings
from hypothesis import strategies as st

import garchlab as gl
from garchlab import Model
from garchlab._refitting import compiled_fits
from support.fits import fit_at
from support.rolls import take_general_path

pytestmark = pytest.mark.slow

FORECASTS = ["mean", "volatility"]


@pytest.mark.parametrize(("vol", "dist"), [("garch", "normal"), ("gjr", "t")])
def test_each_row_is_archs_forecast_from_the_window_before_it(returns, vol, dist):
    table = gl.roll(returns.iloc[:1300], Model(vol=vol, dist=dist), window=1000).table
    assert table.index.equals(returns.index[1000:1300])
    for row in (0, 149, 299):
        window = returns.iloc[row : row + 1000]
        fit = arch_model(window, o=int(vol == "gjr"), dist=dist).fit(disp="off", tol=1e-10)
        forecast, ours = fit.forecast(), table.iloc[row]
        assert list(table.columns) == [*FORECASTS, "converged", "loglikelihood", *fit.params.index]
        at_our_estimates = fit.model.fix(ours[fit.params.index].astype(float))
        assert ours["loglikelihood"] == pytest.approx(at_our_estimates.loglikelihood, abs=1e-6)
        assert ours["loglikelihood"] >= fit.loglikelihood - 1e-5
        assert ours["mean"] == pytest.approx(forecast.mean.iloc[0, 0], abs=1e-3)
        assert ours["volatility"] ** 2 == pytest.approx(forecast.variance.iloc[0, 0], rel=1e-3)


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize(("window", "share"), [(20, 0.95), (120, 0.95), (500, 0.99)])
def test_fits_are_as_good_as_archs(returns, window, share):
    ours = gl.roll(returns, Model(vol="gjr", dist="t"), window).table["loglikelihood"].iloc[37::110]
    ends = returns.index.get_indexer(ours.index)
    theirs = [arch_model(returns.iloc[end - window : end], o=1, dist="t").fit(disp="off") for end in ends]
    assert np.mean(ours >= [fit.loglikelihood - 0.01 for fit in theirs]) >= share


def test_a_warm_start_leaves_an_arma_peak_that_has_been_overtaken(returns):
    model, sample = Model(ar=1, ma=1), returns.iloc[:1500]
    table = gl.roll(sample, model, window=500).table
    assert table["ar[1]"].diff().abs().max() > 0.5
    for row in (120, 249, 370, 499, 620, 749, 870, 999):
        best = model.fit(sample.iloc[row : row + 500]).loglikelihood
        assert table["loglikelihood"].iloc[row] >= best - 0.01


@pytest.mark.parametrize(
    ("model", "options"),
    [
        (Model(dist="t"), {}),
        (Model(ar=2, vol="gjr", dist="skew-t"), {"refit_every": 4}),
        (Model(ma=2, p=2), {"expanding": True, "refit_every": 3}),
        (Model(p=[1, 2, 5], q=0, dist="t"), {"refit_every": 5}),
        (Model(vol="igarch", q=2, mean="zero"), {"refit_every": 6}),
        (Model(ar=1, vol="ewma", dist="t", in_mean=True), {"refit_every": 6}),
    ],
    ids=str,
)
def test_the_two_paths_agree(returns, monkeypatch, model, options):
    sample = returns.iloc[2000:2812]
    fast = gl.roll(sample, model, 800, **options)
    take_general_path(monkeypatch)
    slow = gl.roll(sample, model, 800, **options)
    pd.testing.assert_frame_equal(fast.table, slow.table, rtol=5e-3, atol=1e-3)
    assert fast.table["loglikelihood"].to_numpy() == pytest.approx(slow.table["loglikelihood"], abs=1e-4)
    for method in ("formula", "historical", "filtered"):
        pd.testing.assert_series_equal(fast.es(method=method), slow.es(method=method), rtol=2e-3)


@pytest.mark.parametrize(
    "model",
    [Model(vol="egarch", dist="ged"), Model(vol="igarch"), Model(vol="ewma"), Model(ar=1, vol="constant")],
    ids=str,
)
def test_other_models_forecast_as_a_single_fit_does(returns, model):
    last = gl.roll(returns.iloc[:604], model, window=600).table.iloc[-1]
    expected = gl.forecast(model.fit(returns.iloc[3:603]), horizon=1).iloc[0]
    assert last["mean"] == pytest.approx(expected["mean"], abs=1e-3)
    assert last["volatility"] ** 2 == pytest.approx(expected["variance"], rel=1e-3)


@pytest.mark.parametrize("expanding", [False, True])
def test_between_refits_the_forecasts_are_static_ones(returns, either_path, expanding):
    model = Model(ar=1, ma=1, vol="gjr")
    table = gl.roll(returns.iloc[:345], model, 300, refit_every=25, expanding=expanding).table
    parameters = table[list(model.parameter_names)]
    assert list(np.flatnonzero(parameters.diff().ne(0).any(axis=1))) == [0, 25]
    fit = fit_at(model, returns.iloc[0 if expanding else 25 : 325], parameters.iloc[25].to_numpy())
    expected = gl.static_forecast(fit, returns.iloc[325:345])
    assert table["loglikelihood"].iloc[-1] == pytest.approx(fit.loglikelihood)
    assert table["mean"].iloc[25:].to_numpy() == pytest.approx(expected["mean"])
    assert table["volatility"].iloc[25:].to_numpy() ** 2 == pytest.approx(expected["variance"])


def known_by(day, sample, model, **options):
    rolled = gl.roll(sample, model, **options)
    risks = [rolled.es(0.95, method=method) for method in ("formula", "historical", "filtered")]
    return pd.concat([rolled.table, *risks], axis=1).loc[:day]


def assert_no_look_ahead(sample, day, factor, model, **options):
    changed = sample.copy()
    changed.iloc[day:] = factor * (1 + sample.iloc[day:].to_numpy()[::-1])
    date = sample.index[day]
    expected = known_by(date, sample, model, **options)
    for other in (changed, sample.iloc[: day + 1]):
        pd.testing.assert_frame_equal(known_by(date, other, model, **options), expected, check_exact=True)


@pytest.mark.filterwarnings(
    "ignore:.*could not be fitted",
    "ignore:These returns move by",
    "ignore:.*blows up",
    "ignore:.*is unchanged",
)
@settings(max_examples=15)
@given(
    day=st.integers(40, 399),
    factor=st.sampled_from([0.0, -1.0, 1e6]),
    model=st.sampled_from(
        [
            Model(),
            Model(ar=1, ma=1, vol="gjr", dist="skew-t"),
            Model(p=[1, 3], q=0),
            Model(vol="egarch", in_mean=True),
        ]
    ),
    refit_every=st.sampled_from([1, 7]),
    expanding=st.booleans(),
)
def test_no_look_ahead_on_the_compiled_path(returns, day, factor, model, refit_every, expanding):
    # A window under 75 days, so that a backcast which ran past its end would show.
    options = {"window": 40, "refit_every": refit_every, "expanding": expanding}
    assert_no_look_ahead(returns.iloc[:400], day, factor, model, **options)


@pytest.mark.filterwarnings("ignore:.*could not be fitted")
@pytest.mark.parametrize(
    ("model", "refit_every", "expanding"),
    [(Model(ar=1, dist="ged"), 1, False), (Model(vol="igarch"), 5, True)],
    ids=str,
)
def test_no_look_ahead_on_the_general_path(returns, monkeypatch, model, refit_every, expanding):
    take_general_path(monkeypatch)
    options = {"window": 60, "refit_every": refit_every, "expanding": expanding}
    assert_no_look_ahead(returns.iloc[:66], 62, 1e3, model, **options)


def test_the_number_of_cores_changes_nothing(returns, monkeypatch):
    tables = []
    for cores in (1, 2, 7):
        monkeypatch.setattr(compiled_fits, "CORES", cores)
        tables.append(gl.roll(returns.iloc[:1200], Model(ar=1, ma=1, dist="t"), window=100).table)
    assert tables[0].equals(tables[1])
    assert tables[0].equals(tables[2])


def test_fractions_give_the_same_forecasts_and_one_warning(returns):
    sample, model = returns.iloc[:700], Model(dist="t")
    with pytest.warns(gl.GarchlabWarning, match="fractions") as caught:
        small = gl.roll(sample / 100, model, window=500)
    assert len(caught) == 1
    pd.testing.assert_series_equal(100 * small.var(), gl.roll(sample, model, window=500).var(), rtol=1e-3)


def test_persistence_never_passes_one():
    table = gl.roll(gl.log_returns(gl.load("usd")), Model(ar=1, dist="t"), window=70).table
    assert (table["alpha[1]"] + table["beta[1]"]).max() == pytest.approx(1, abs=1e-12)


@pytest.mark.parametrize("window", [20, 250])
def test_start_makes_every_window_forecast_the_same_days(returns, window):
    rolled = gl.roll(returns.loc[:"2008"], Model(), window, start="2008-01-01")
    assert rolled.table.index.equals(returns.loc["2008"].index)
    assert rolled.returns.equals(returns.loc["2008"])


def test_an_expanding_window_begins_at_its_stated_length(returns):
    rolled = gl.roll(returns.iloc[:900], Model(), 500, expanding=True, start=returns.index[800])
    expected = Model().fit(returns.iloc[300:899]).loglikelihood
    assert rolled.table["loglikelihood"].iloc[-1] == pytest.approx(expected, abs=1e-4)


def test_plain_numbers_will_do(returns):
    table = gl.roll(returns.iloc[:120].tolist(), Model(), window=100, start=110).table
    assert list(table.index) == list(range(110, 120))


def test_a_roll_can_be_saved_and_describes_itself(returns):
    rolled = gl.roll(returns.iloc[:600], Model(dist="t"), 500, refit_every=5)
    restored = pickle.loads(pickle.dumps(rolled))
    assert restored.var(method="filtered").equals(rolled.var(method="filtered"))
    assert repr(rolled).startswith(
        "GARCH(1,1)-t, refitted every 5 days on 500 days: 100 forecasts, 2000-12-27"
    )


# Taghaboni (2018), recomputed with R's rugarch 1.5: the mean and volatility for 25 to 27 April 2016.
@pytest.mark.parametrize(
    ("name", "p", "published"),
    [
        ("nasdaq", 1, [[0.1199, 0.7984], [0.1336, 0.7747], [0.1425, 0.7517]]),
        ("sp500", 2, [[0.0558, 0.6338], [0.0752, 0.6026], [0.0671, 0.5815]]),
    ],
)
def test_taghabonis_rolling_forecasts(name, p, published):
    sample = gl.log_returns(gl.load(name).loc["2009-12-31":"2016-12-30"])
    rolled = gl.roll(sample, Model(ar=1, ma=1, p=p, dist="skew-t"), window=1587, refit_every=50)
    assert len(rolled.table) == 175
    assert rolled.table.index[0] == pd.Timestamp("2016-04-25")
    assert rolled.table[FORECASTS].iloc[:3].to_numpy() == pytest.approx(np.array(published), abs=0.01)
    assert (-rolled.returns > rolled.var(0.99)).sum() == 2
