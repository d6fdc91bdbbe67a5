import pickle
import warnings

import numpy as np
import pandas as pd
import pytest
from arch import arch_model
from arch.univariate import GARCH, ARCHInMean, ConstantMean, EWMAVariance
from arch.univariate.base import ARCHModelResult
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats
from statsmodels.tsa.arima_process import ArmaProcess

import garchlab as gl
from garchlab import Model
from garchlab._estimation import maximum_likelihood, search_space
from support.fits import fit_at

pytestmark = pytest.mark.slow

IN_ARCH = {
    Model(): lambda r: arch_model(r),
    Model(p=2, dist="t"): lambda r: arch_model(r, p=2, dist="t"),
    Model(p=3, q=0): lambda r: arch_model(r, p=3, q=0),
    Model(vol="gjr", dist="t"): lambda r: arch_model(r, o=1, dist="t"),
    Model(vol="egarch", dist="t"): lambda r: arch_model(r, vol="EGARCH", o=1, dist="t"),
    Model(dist="ged"): lambda r: arch_model(r, dist="ged"),
    Model(vol="constant"): lambda r: ConstantMean(r),
    Model(vol="ewma"): lambda r: ConstantMean(r, volatility=EWMAVariance(0.94)),
    Model(in_mean=True): lambda r: ARCHInMean(r, volatility=GARCH()),
}


@pytest.mark.parametrize("model", IN_ARCH, ids=str)
def test_a_model_that_arch_has_gets_archs_fit(model, returns, fitted):
    ours, theirs = fitted(model), IN_ARCH[model](returns).fit(disp="off", tol=1e-10)
    assert ours.loglikelihood == pytest.approx(theirs.loglikelihood, abs=1e-3)
    assert (ours.aic, ours.bic) == pytest.approx((theirs.aic, theirs.bic), abs=2e-3)
    assert ours.params.to_numpy() == pytest.approx(theirs.params.to_numpy(), rel=2e-3, abs=2e-4)
    assert ours.params.index[1:].tolist() == theirs.params.index[1:].tolist()
    np.testing.assert_allclose(ours.conditional_volatility, theirs.conditional_volatility, rtol=2e-3)


@pytest.mark.parametrize("cov_type", ["robust", "classic"])
@pytest.mark.parametrize("model", [Model(), Model(p=2, dist="t"), Model(in_mean=True)], ids=str)
def test_standard_errors_are_archs(model, cov_type, returns):
    ours = model.fit(returns, cov_type=cov_type)
    theirs = IN_ARCH[model](returns).fit(disp="off", cov_type=cov_type, tol=1e-10)
    assert ours.std_err.to_numpy() == pytest.approx(theirs.std_err.to_numpy(), rel=0.01)
    assert ours.std_err.equals(ours.classic_std_err) == (cov_type == "classic")


@pytest.mark.parametrize(
    ("model", "truth"),
    [(Model(vol="egarch"), [0.05, 0.0, 0.2, -0.1, 0.95]), (Model(dist="ged"), [0.05, 0.05, 0.1, 0.85, 1.3])],
    ids=["egarch", "ged"],
)
def test_a_kink_in_the_likelihood_does_not_shrink_the_means_standard_error(model, truth):
    fits = [model.fit(model.simulate(truth, 1000, seed=seed)["returns"]) for seed in range(30)]
    spread = np.std([fit.params["mu"] for fit in fits])
    assert min(fit.std_err["mu"] for fit in fits) > spread / 2
    assert np.median([fit.std_err["mu"] for fit in fits]) == pytest.approx(spread, rel=0.3)


TRUTHS = {
    Model(ar=1, ma=1, dist="t"): [0.05, 0.6, -0.2, 0.05, 0.1, 0.85, 6],
    Model(ar=2, ma=2, vol="constant"): [1, 0.5, -0.4, 0.3, 0.5, 4],
    Model(p=[1, 4], q=0): [0, 0.5, 0.2, 0.3],
    Model(vol="igarch"): [0, 0.02, 0.1],
    Model(vol="gjr", dist="skew-t"): [0.02, 0.03, 0.03, 0.12, 0.88, 7, 0.85],
    Model(vol="egarch", dist="ged"): [0.02, 0.01, 0.15, -0.1, 0.96, 1.4],
    Model(ar=1, ma=1, in_mean=True): [-0.2, 0.5, 0.2, 0.3, 0.02, 0.12, 0.85],
    Model(vol="egarch", in_mean=True): [-0.2, 0.3, 0.01, 0.25, -0.1, 0.95],
}


@pytest.mark.parametrize("model", TRUTHS, ids=str)
def test_parameters_are_recovered_from_simulated_returns(model):
    fit = model.fit(model.simulate(TRUTHS[model], 8000, seed=1)["returns"])
    assert (np.abs(fit.params - TRUTHS[model]) < 3.5 * fit.std_err).all()
    assert (fit.std_err.drop("nu", errors="ignore") < 0.1).all()


@pytest.mark.parametrize("model", TRUTHS, ids=str)
def test_filtering_a_simulated_history_finds_its_volatility(model):
    history = model.simulate(TRUTHS[model], 600, seed=2)
    found = fit_at(model, history["returns"], TRUTHS[model]).conditional_volatility
    np.testing.assert_allclose(found[-50:], history["volatility"][-50:], rtol=1e-6)


def test_the_arma_mean_uses_every_day_and_starts_from_zeros(returns, fitted):
    fit = fitted(Model(ar=1, ma=1))
    mu, ar, ma = fit.params.iloc[:3]
    shocks, deviation, shock = [], 0.0, 0.0
    for value in returns:
        shock, deviation = value - mu - ar * deviation - ma * shock, value - mu
        shocks.append(shock)
    assert fit.nobs == len(returns)
    assert fit.resid.tolist() == pytest.approx(shocks)
    assert fit.model.resids([mu, ar, ma]) == pytest.approx(shocks)
    assert fit.loglikelihood == pytest.approx(stats.norm.logpdf(shocks, 0, fit.conditional_volatility).sum())


def test_restricted_processes_are_garch_with_coefficients_held(returns, fitted):
    subset, integrated = fitted(Model(p=[1, 2, 5], q=0)), fitted(Model(vol="igarch"))
    mu, omega, first, second, fifth = subset.params
    theirs = arch_model(returns, p=5, q=0).fix([mu, omega, first, second, 0, 0, fifth])
    assert subset.params.index[-1] == "alpha[5]"
    assert subset.loglikelihood == pytest.approx(theirs.loglikelihood)
    mu, omega, alpha = integrated.params
    assert integrated.loglikelihood == pytest.approx(
        arch_model(returns).fix([mu, omega, alpha, 1 - alpha]).loglikelihood
    )
    assert integrated.persistence == pytest.approx(1)


@pytest.mark.parametrize("model", [Model(p=[1, 2, 5], q=0), Model(vol="igarch")], ids=str)
def test_archs_optimizer_agrees_on_the_restricted_processes(model, returns, fitted):
    ours = fitted(model)
    theirs = ConstantMean(returns, volatility=ours.model.volatility).fit(disp="off")
    assert ours.loglikelihood == pytest.approx(theirs.loglikelihood, abs=1e-3)
    expected = theirs.forecast(horizon=6).variance.iloc[0].tolist()
    assert gl.forecast(ours, 6)["variance"].tolist() == pytest.approx(expected, rel=2e-3)


@pytest.mark.parametrize(
    ("vol", "count"), [("constant", 2), ("ewma", 1), ("igarch", 3), ("garch", 4), ("gjr", 5)]
)
def test_aic_counts_only_what_is_estimated(vol, count, fitted):
    fit = fitted(Model(vol=vol))
    assert fit.aic == pytest.approx(-2 * fit.loglikelihood + 2 * count)


@pytest.mark.parametrize(
    ("smaller", "larger"),
    [
        (Model(), Model(p=2, q=2)),
        (Model(), Model(vol="gjr")),
        (Model(), Model(in_mean=True)),
        (Model(dist="t"), Model(dist="skew-t")),
        (Model(ar=1, ma=1), Model(ar=2, ma=1)),
        (Model(ar=2, ma=1), Model(ar=2, ma=2)),
    ],
    ids=str,
)
def test_a_larger_model_fits_no_worse(smaller, larger, fitted):
    assert fitted(larger).loglikelihood > fitted(smaller).loglikelihood - 1e-3


@pytest.mark.parametrize(
    "model",
    [Model(dist="t"), Model(ar=1, ma=1), Model(vol="egarch"), Model(vol="gjr", in_mean=True)],
    ids=str,
)
def test_fractions_give_the_same_model_and_a_warning(model, returns, fitted):
    with pytest.warns(gl.GarchlabWarning, match="look like fractions"):
        fractions = model.fit(returns / 100)
    percent = fitted(model)
    free_of_units = percent.params.index.drop(["mu", "omega"])
    assert fractions.loglikelihood == pytest.approx(
        percent.loglikelihood + len(returns) * np.log(100), abs=1e-4
    )
    np.testing.assert_allclose(fractions.params[free_of_units], percent.params[free_of_units], atol=1e-3)
    np.testing.assert_allclose(fractions.std_err[free_of_units], percent.std_err[free_of_units], rtol=0.01)
    assert 100 * fractions.std_err["mu"] == pytest.approx(percent.std_err["mu"], rel=0.01)
    assert 100 * gl.value_at_risk(fractions, horizon=5) == pytest.approx(
        gl.value_at_risk(percent, horizon=5), 1e-3
    )


@settings(max_examples=10)
@given(power=st.floats(-4, 3), shift=st.floats(-5, 5))
def test_no_unit_changes_the_estimates(power, shift, returns, fitted):
    found = maximum_likelihood.estimate(Model(dist="t"), (returns.to_numpy() + shift) * 10**power)
    mu, omega, *rest = fitted(Model(dist="t")).params
    assert found.params[1:] == pytest.approx([omega * 100**power, *rest], rel=1e-3, abs=0)
    assert found.params[0] / 10**power == pytest.approx(mu + shift, abs=1e-4)


@given(partials=st.lists(st.floats(-0.99, 0.99), min_size=6, max_size=6))
def test_every_point_searched_is_stationary_and_invertible(partials):
    model, point = Model(ar=3, ma=3, vol="constant"), np.array([0, *partials, 1])
    params = search_space.to_params(model, point)
    assert np.abs(np.roots(np.r_[1, -params[1:4]])).max(initial=0) < 1
    assert np.abs(np.roots(np.r_[1, params[4:7]])).max(initial=0) < 1
    assert search_space.to_point(model, params) == pytest.approx(point, abs=1e-8)


def test_psi_weights_are_statsmodels(returns):
    fit = fit_at(Model(ar=2, ma=1, vol="constant"), returns, [0, 0.5, -0.3, 0.4, 1])
    assert fit.psi_weights(6).tolist() == pytest.approx(ArmaProcess([1, -0.5, 0.3], [1, 0.4]).arma2ma(6))


def test_a_warm_start_alone_finds_the_next_days_optimum(returns):
    model, y = Model(ar=1, vol="egarch", dist="t"), returns.to_numpy()
    warm = maximum_likelihood.estimate(
        model, y[1:], maximum_likelihood.estimate(model, y[:-1]).params, search=False
    )
    assert warm.converged
    assert warm.loglikelihood == pytest.approx(model.fit(returns[1:]).loglikelihood, abs=1e-3)


def test_the_fit_is_archs_own_result(returns, fitted):
    fit = fitted(Model(ar=1, ma=1, vol="gjr", dist="skew-t"))
    assert isinstance(fit, ARCHModelResult)
    names = ["mu", "ar[1]", "ma[1]", "omega", "alpha[1]", "gamma[1]", "beta[1]", "nu", "xi"]
    assert fit.params.index.tolist() == names
    assert all(name in fit.summary().as_text() for name in names)
    assert fit.std_resid.index.equals(returns.index)
    assert fit.model.simulate(fit.params, 5000)["data"].std() == pytest.approx(returns.std(), rel=0.3)
    assert fit.model.fix(fit.params).loglikelihood == pytest.approx(fit.loglikelihood)
    assert fit.model.fit(disp="off").params.equals(fit.params)
    assert gl.value_at_risk(pickle.loads(pickle.dumps(fit))) == gl.value_at_risk(fit)


def test_changing_the_returns_later_leaves_the_fit_alone(returns):
    mine = returns.to_numpy(copy=True)
    fit = Model().fit(mine)
    mine[:] = 0
    assert fit.returns.tolist() == returns.tolist()


def test_egarch_converges_on_100_days_and_forecasts_sanely():
    returns = gl.log_returns(gl.load("sp500"))
    for first in range(0, 4800, 200):
        fit = Model(vol="egarch").fit(returns[first : first + 100])
        assert fit.converged and fit.params["alpha[1]"] > -1e-8
        assert 0.1 < gl.value_at_risk(fit) < 30


QUESTION_2 = [Model(vol="constant"), Model(), Model(ar=1), Model(ar=1, dist="t"), Model(vol="gjr", dist="t")]


@pytest.mark.parametrize("name", gl.datasets().index)
def test_every_shipped_series_fits_the_team_works_models(name):
    returns = gl.log_returns(gl.load(name))[-1250:]
    for model in QUESTION_2:
        fit = model.fit(returns)
        assert fit.converged
        assert 0.2 < gl.value_at_risk(fit) / returns.std() < 15
        assert (
            0.002
            < np.mean(fit.std_resid < fit.model.distribution.ppf(0.05, fit.params.filter(["nu"])))
            < 0.08
        )


@pytest.mark.parametrize(
    ("days", "message"),
    [(slice(1250), "unchanged on 6.% of these days"), (slice(None), "collapses to almost 0")],
)
def test_a_thinly_traded_stock_gets_a_warning(days, message):
    with pytest.warns(gl.GarchlabWarning, match=message):
        Model(ar=1, dist="t").fit(gl.log_returns(gl.load("rrc"))[days])


def test_a_fit_that_did_not_converge_never_passes_silently(returns, monkeypatch):
    minimize = maximum_likelihood.minimize
    monkeypatch.setattr(
        maximum_likelihood, "minimize", lambda *a, **k: minimize(*a, **k | {"options": {"maxiter": 1}})
    )
    with pytest.warns(gl.GarchlabWarning, match="did not converge.*longer period"):
        fit = Model(dist="t").fit(returns)
    assert not fit.converged and fit.convergence_flag
    assert "did not indicate successful convergence" in fit.summary().as_text()
    with pytest.warns(gl.GarchlabWarning, match="did not converge"):
        assert "did not converge" in gl.compare(returns, [Model(dist="t")])["notes"].iloc[0]


@settings(max_examples=25)
@given(
    values=st.lists(
        st.sampled_from([0, 0, 0.01, -1, 2, -500]) | st.floats(-9, 9, width=16), min_size=30, max_size=60
    ),
    model=st.sampled_from([*QUESTION_2, Model(vol="egarch", dist="ged"), Model(vol="ewma", in_mean=True)]),
)
def test_strange_returns_give_a_finite_var_and_no_foreign_warning(values, model):
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        warnings.simplefilter("ignore", gl.GarchlabWarning)
        fit = model.fit(pd.Series([1, -1, *values]))
        fit.summary()
        assert np.isfinite(gl.value_at_risk(fit))
