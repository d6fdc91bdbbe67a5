"""What students bring from a tutorial: arch's own results, and arch's spellings."""

import inspect

import numpy as np
import pytest
from arch import arch_model, univariate
from arch.univariate import mean as arch_means
from scipy import integrate

import garchlab as gl
from garchlab import Model
from garchlab._estimation.arch_parts import Restricted
from garchlab._estimation.arma_mean import ARMAMean
from garchlab.classroom.report.formula_pictures import formula_html
from support.fits import fit_at

KINDS = {
    "GJR": {"o": 1},
    "AR-APARCH-Hansen": {"mean": "AR", "lags": [1, 3], "vol": "APARCH", "o": 1, "dist": "skewt"},
    "TARCH": {"o": 1, "power": 1.0, "dist": "ged"},
    "EGARCH": {"vol": "EGARCH", "o": 1},
    "zero-FIGARCH": {"mean": "zero", "vol": "FIGARCH", "dist": "t"},
    "HAR-HARCH": {"mean": "HAR", "lags": [1, 5], "vol": "HARCH", "p": [1, 5]},
    "MA-EWMA": None,
}


def make(kind, returns):
    if KINDS[kind] is None:
        return univariate.MAMean(returns, lags=2, volatility=univariate.EWMAVariance())
    return arch_model(returns, **KINDS[kind])


@pytest.fixture(scope="module", params=KINDS)
def kind(request):
    return request.param


@pytest.fixture(scope="module")
def fit(kind, returns):
    return make(kind, returns[:-50]).fit(disp="off")


def test_one_day_is_archs_forecast_and_distribution(fit):
    theirs, law = fit.forecast(), fit.model.distribution
    mean, variance = theirs.mean.iloc[-1, 0], theirs.variance.iloc[-1, 0]
    shape = fit.params.to_numpy()[len(fit.params) - law.num_params :]
    assert gl.forecast(fit, 1).loc[1].tolist() == pytest.approx([mean, variance])
    assert gl.value_at_risk(fit) == pytest.approx(-(mean + variance**0.5 * law.ppf(0.01, shape)))
    for side, tail in [(1, (0, 0.01)), (-1, (0.99, 1))]:
        z = integrate.quad(lambda p: law.ppf(p, shape), *tail)[0] / 0.01
        es = gl.expected_shortfall(fit, position=side * 100)
        assert es == pytest.approx(-side * (mean + variance**0.5 * z), rel=1e-5)
    filtered = -(mean + variance**0.5 * np.nanquantile(fit.std_resid, 0.01))
    assert gl.value_at_risk(fit, method="filtered") == pytest.approx(filtered)


def test_five_days_agree_with_archs_own_simulation(fit):
    law = type(fit.model.distribution)(seed=7)
    draw = law.simulate(fit.params.to_numpy()[len(fit.params) - law.num_params :])
    theirs = fit.forecast(horizon=5, method="simulation", simulations=200_000, rng=draw)
    days, totals = gl.forecast(fit, 5), theirs.simulations.values[-1].sum(axis=1)
    assert days["mean"].to_numpy() == pytest.approx(theirs.mean.iloc[-1])
    assert days["variance"].to_numpy() == pytest.approx(theirs.residual_variance.iloc[-1], rel=0.02)
    assert gl.value_at_risk(fit, 0.95, 5, method="simulation") == pytest.approx(
        -np.quantile(totals, 0.05), rel=0.03
    )
    one_day = (gl.value_at_risk(fit) + days.loc[1, "mean"]) / days.loc[1, "variance"] ** 0.5
    assert gl.value_at_risk(fit, horizon=5) == pytest.approx(one_day * totals.std() - totals.mean(), rel=0.02)
    assert gl.forecast(fit, 5).equals(days)


def test_static_forecasts_are_archs_a_day_later(fit, kind, returns):
    theirs = make(kind, returns).fix(fit.params).forecast(start=len(returns) - 51)
    ours = gl.static_forecast(fit, returns[-50:])
    assert ours["mean"].to_numpy() == pytest.approx(theirs.mean.iloc[:-1, 0], abs=1e-9)
    assert ours["variance"].to_numpy() == pytest.approx(theirs.residual_variance.iloc[:-1, 0], rel=1e-6)


def test_the_equation_holds_every_estimate_and_can_be_typeset(fit):
    latex = gl.equation(fit).latex
    assert all(f"{abs(value):.3f}" in latex for value in fit.params)
    assert formula_html(latex).startswith("<img")


def test_gjr_and_aparch_are_written_out(returns):
    gjr = arch_model(returns, o=1).fix([0.05, 0.02, 0.03, 0.2, 0.85])
    assert (
        r"0.200\,\varepsilon_{t-1}^{2}\,\mathbf{1}(\varepsilon_{t-1} < 0) + 0.850\,\sigma_{t-1}^{2}"
        in str(gl.equation(gjr))
    )
    aparch = arch_model(returns, vol="APARCH", o=1).fix([0.05, 0.02, 0.1, 0.4, 0.85, 1.5])
    assert r"0.100\,\left(|\varepsilon_{t-1}| - 0.400\,\varepsilon_{t-1}\right)^{1.500}" in str(
        gl.equation(aparch)
    )


@pytest.mark.parametrize("method", ["formula", "historical", "filtered"])
def test_the_same_parameters_give_the_same_figures_either_way(returns, method):
    params = [0.05, 0.03, 0.02, 0.25, 0.82, 6.0]
    theirs, ours = (
        arch_model(returns, o=1, dist="t").fix(params),
        fit_at(Model(vol="gjr", dist="t"), returns, params),
    )
    for figure in (gl.value_at_risk, gl.expected_shortfall):
        tolerance = 0.05 if method == "filtered" else 1e-6
        assert figure(theirs, 0.975, 5, -1e6, method) == pytest.approx(
            figure(ours, 0.975, 5, -1e6, method), rel=tolerance
        )


def test_a_rescaled_fit_answers_in_the_units_that_were_passed(returns):
    plain, scaled = (
        arch_model(returns).fit(disp="off"),
        arch_model(returns / 100, rescale=True).fit(disp="off"),
    )
    assert scaled.scale == 100 and r"\times 100" in gl.equation(scaled).latex
    with pytest.warns(gl.GarchlabWarning, match="fractions"):
        assert gl.value_at_risk(scaled, horizon=5) == pytest.approx(
            gl.value_at_risk(plain, horizon=5) / 100, rel=1e-4
        )


def test_a_fit_that_stops_early_forecasts_from_there_and_says_so(returns):
    fit = arch_model(returns, mean="AR", lags=1).fit(disp="off", last_obs="2018-01-01")
    theirs = fit.forecast(start="2017-12-29")
    with pytest.warns(gl.GarchlabWarning, match="stops at 2017-12-29"):
        assert gl.forecast(fit, 1).loc[1, "variance"] == pytest.approx(theirs.variance.iloc[0, 0])
    static = gl.static_forecast(fit, returns["2018":])
    assert static["variance"].to_numpy() == pytest.approx(theirs.variance.iloc[:-1, 0])


def test_results_that_cannot_be_forecast_say_why(returns):
    in_mean = univariate.ARCHInMean(returns, volatility=univariate.GARCH()).fit(disp="off")
    regression = arch_model(returns, x=np.sin(np.arange(len(returns))), mean="LS").fit(disp="off")
    swapped, appended = (arch_model(returns[:-5], dist="t").fit(disp="off") for _ in range(2))
    swapped.model.distribution = univariate.GeneralizedError()
    appended.model.append(returns[-5:])
    for fit, message in [
        (in_mean, "in_mean=True"),
        (regression, "regressors"),
        (swapped, "changed"),
        (appended, "appended"),
    ]:
        with pytest.raises(ValueError, match=message):
            gl.value_at_risk(fit)


@pytest.mark.parametrize(
    ("options", "advice"),
    [
        ({"o": 1}, 'write vol="gjr"'),
        ({"mean": "AR"}, "written ar=1"),
        ({"mean": "AR", "lags": 2}, "write ar=2"),
        ({"mean": "HAR"}, "arch_model.returns, mean='HAR'"),
        ({"x": [1]}, "no regressors"),
        ({"power": 1.0}, "arch_model.returns, power=1.0"),
        ({"vol": "FIGARCH"}, "arch_model.returns, vol='FIGARCH'.*value_at_risk"),
        ({"dist": "skewt"}, "Hansen"),
        ({"distribution": "t"}, "The arguments are ar, ma, vol"),
    ],
)
def test_archs_spelling_of_a_model_is_told_ours(options, advice):
    with pytest.raises(ValueError, match=advice):
        Model(**options)


def test_archs_harmless_arguments_are_accepted_and_the_others_explained(returns, fitted):
    model = Model(mean="Constant", vol="GARCH", rescale=False)
    assert model.fit(returns, disp="off", update_freq=5).params.equals(fitted(Model()).params)
    with pytest.raises(TypeError, match=r"model.fit\(returns.loc"):
        model.fit(returns, last_obs="2018")
    with pytest.raises(ValueError, match="static_forecast"):
        gl.forecast(fitted(Model()), start="2018")


@pytest.mark.parametrize(
    "options", [{}, {"vol": "gjr", "dist": "t"}, {"vol": "egarch", "dist": "ged"}], ids=str
)
def test_a_zero_mean_is_archs(returns, options):
    model = Model(mean="zero", **options)
    kind = {
        "vol": "egarch" if model.vol == "egarch" else "garch",
        "o": int(bool(options)),
        "dist": model.dist,
    }
    theirs = arch_model(returns[:-1], mean="zero", **kind).fit(disp="off", tol=1e-10)
    ours, rolled = model.fit(returns[:-1]), gl.roll(returns, model, len(returns) - 1).table.iloc[0]
    assert ours.params.to_dict() == pytest.approx(theirs.params.to_dict(), rel=2e-3, abs=1e-4)
    assert [ours.aic, rolled["loglikelihood"]] == pytest.approx([theirs.aic, theirs.loglikelihood], abs=1e-3)
    assert rolled["mean"] == 0 and "mu" not in rolled and "r_t &= \\varepsilon_t" in gl.equation(ours).latex


def test_risk_metrics_has_nothing_to_estimate(returns):
    model, variance = Model(vol="ewma", mean="zero"), (returns**2).ewm(alpha=0.06).mean()
    fit = model.fit(returns)
    assert fit.params.empty and "Zero Mean" in str(fit.summary())
    assert gl.forecast(fit, 1).loc[1].tolist() == pytest.approx([0, variance.iloc[-1]])
    assert (gl.roll(returns, model).table["volatility"] ** 2).to_numpy() == pytest.approx(
        variance.iloc[999:-1]
    )


def test_the_private_names_of_arch_that_we_use_are_as_we_use_them():
    def parameters(function):
        return list(inspect.signature(function).parameters)

    assert parameters(arch_means._fit_sample) == ["model", "first_obs", "last_obs"]
    assert parameters(arch_means._check_forecast_arguments) == [
        *(
            "model",
            "params",
            "horizon",
            "start",
            "align",
            "method",
            "simulations",
            "rng",
            "random_state",
            "reindex",
        )
    ]
    for ours in (ARMAMean, Restricted):
        for name, method in vars(ours).items():
            if name[0] == "_" and name[1] != "_" and inspect.isfunction(method) and name != "_in_full":
                theirs = parameters(getattr(ours.__base__, name))
                assert parameters(method) == theirs or "args" in parameters(method), name
