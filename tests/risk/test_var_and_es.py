import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import garchlab as gl
from garchlab import Model
from garchlab.risk import METHODS
from support.fits import fit_at

MEASURES = [gl.value_at_risk, gl.expected_shortfall]
any_model = st.sampled_from(
    [
        Model(),
        Model(ar=1, ma=1, dist="t"),
        Model(vol="gjr", dist="skew-t"),
        Model(vol="egarch", dist="ged"),
        Model(ar=1, in_mean=True),
        Model(vol="ewma"),
    ]
)
any_choice = st.fixed_dictionaries(
    {"horizon": st.integers(1, 10), "method": st.sampled_from(METHODS), "paths": st.just(2000)}
)
any_level = st.floats(0.5, 0.999)


def test_the_textbook_position(returns):
    fit = fit_at(Model(vol="constant"), returns, {"mu": 0, "sigma2": 2.2**2})
    assert gl.value_at_risk(fit, 0.95, position=10_000_000) == pytest.approx(361_868, abs=0.5)
    assert gl.expected_shortfall(fit, 0.975) == pytest.approx(
        2.2 * stats.norm.pdf(stats.norm.ppf(0.975)) / 0.025
    )


# Thousands of euros on 10 million, at 90, 95 and 99% for one day and then five, computed with arch. Its AR
# model drops the first day, hence the 0.5%, and the unconditional row divides by n − 1, which adds 0.04%.
@pytest.mark.parametrize(
    ("model", "expected", "tolerance"),
    [
        (Model(vol="constant"), [104.5, 134.9, 191.8, 227.1, 294.9, 422.1], 0.001),
        (Model(), [224.7, 290.3, 413.4, 463.4, 604.3, 868.4], 0.0003),
        (Model(ar=1), [231.1, 297.0, 420.6, 444.1, 578.1, 829.3], 0.005),
        (Model(ar=1, dist="t"), [226.4, 311.7, 531.0, 452.6, 633.3, 1098.0], 0.005),
    ],
)
def test_the_team_works_table_on_the_sp500(model, expected, tolerance, fitted):
    table = [
        gl.value_at_risk(fitted(model), level, days, 10_000) for days in (1, 5) for level in (0.9, 0.95, 0.99)
    ]
    assert table == pytest.approx(expected, rel=tolerance)


def test_a_gain_on_average_lowers_a_long_var_and_raises_a_short_one(returns):
    fit = fit_at(Model(vol="constant", dist="t"), returns, {"mu": 0.5, "sigma2": 4, "nu": 5})
    spread = 2 * stats.t.ppf(0.99, 5) * np.sqrt(3 / 5)
    assert gl.value_at_risk(fit) == pytest.approx(spread - 0.5)
    assert gl.value_at_risk(fit, position=-100) == pytest.approx(spread + 0.5)


@given(
    model=any_model, choice=any_choice, level=any_level, other=any_level, position=st.sampled_from([None, -5])
)
def test_var_grows_with_the_level_and_es_is_at_least_var(model, choice, level, other, position, fitted):
    low, high = (
        gl.value_at_risk(fitted(model), c, position=position, **choice) for c in sorted((level, other))
    )
    assert low <= high + 1e-12
    assert gl.expected_shortfall(fitted(model), max(level, other), position=position, **choice) >= high


@pytest.mark.filterwarnings("ignore:.*Pass exact=True")
@given(model=any_model, choice=any_choice, amount=st.floats(0, 1e12), measure=st.sampled_from(MEASURES))
def test_cash_is_the_amount_times_percent_over_100(model, choice, amount, measure, fitted):
    fit = fitted(model)
    assert measure(fit, position=amount, **choice) == pytest.approx(amount * measure(fit, **choice) / 100)
    short = measure(fit, position=-100, **choice)
    assert measure(fit, position=-amount, **choice) == pytest.approx(amount * short / 100)


@pytest.mark.parametrize("measure", MEASURES)
@pytest.mark.parametrize("position", [None, -100])
@pytest.mark.parametrize("dist", ["normal", "t", "ged", "skew-t"])
def test_for_one_day_simulation_agrees_with_the_formula(measure, position, dist, fitted):
    fit = fitted(Model(ar=1, vol="gjr", dist=dist))
    simulated = measure(fit, 0.975, 1, position, "simulation", paths=400_000)
    assert simulated == pytest.approx(measure(fit, 0.975, 1, position), rel=0.015)


@pytest.mark.parametrize("measure", MEASURES)
def test_with_normal_shocks_of_constant_variance_the_k_day_formula_is_exact(measure, returns):
    fit = fit_at(Model(ar=1, ma=1, vol="constant"), returns, [0.1, 0.6, 0.3, 1.5])
    assert measure(fit, 0.99, 10, method="simulation") == pytest.approx(measure(fit, 0.99, 10), rel=0.02)


def test_historical_simulation_by_hand(returns, fitted):
    few = pd.Series([-4.0, 1, -2, 3, 0])
    assert gl.value_at_risk(few, 0.75, method="historical") == 2
    assert gl.expected_shortfall(few, 0.75, method="historical") == pytest.approx((4 + 0.25 * 2) / 1.25)
    assert gl.value_at_risk(few, 0.75, position=-100, method="historical") == 1
    weekly = -returns.rolling(5).sum().quantile(0.01)
    assert gl.value_at_risk(fitted(Model()), horizon=5, method="historical") == pytest.approx(weekly)


def test_filtered_historical_simulation_by_hand(fitted):
    fit = fitted(Model(ar=1))
    mean, variance = gl.forecast(fit, 1).loc[1]
    cutoff = fit.std_resid.quantile(0.01)
    assert gl.value_at_risk(fit, method="filtered") == pytest.approx(-(mean + variance**0.5 * cutoff))
    worst = fit.std_resid.sort_values().to_numpy()
    beyond = (worst[:12].sum() + 0.58 * worst[12]) / 12.58  # 1% of 1,258 days
    assert gl.expected_shortfall(fit, method="filtered") == pytest.approx(-(mean + variance**0.5 * beyond))


def test_filtering_a_right_models_residuals_agrees_with_simulating_it():
    model, params = Model(ar=1), [0.05, 0.3, 0.05, 0.1, 0.85]
    fit = fit_at(model, model.simulate(params, 30_000)["returns"], params)
    filtered, simulated = (
        gl.value_at_risk(fit, 0.95, 5, method=method) for method in ("filtered", "simulation")
    )
    assert filtered == pytest.approx(simulated, rel=0.04)


@pytest.mark.parametrize("method", ["simulation", "filtered"])
def test_the_seed_decides_the_draws(method, fitted):
    first, again, other = (
        gl.value_at_risk(fitted(Model()), 0.99, 5, None, method, seed=s) for s in (0, 0, 1)
    )
    assert first == again != other


def test_too_few_outcomes_for_the_level_get_a_warning(returns, fitted):
    with pytest.warns(gl.GarchlabWarning, match="50 past returns are too few.*1 in 100"):
        gl.value_at_risk(returns[:50], method="historical")
    with pytest.warns(gl.GarchlabWarning, match="standardized residuals are too few"):
        gl.value_at_risk(fitted(Model()), 0.9999, method="filtered")
    with pytest.warns(gl.GarchlabWarning, match="Raise paths"):
        gl.expected_shortfall(fitted(Model()), method="simulation", paths=10)
