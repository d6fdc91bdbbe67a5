"""Rejection rates on simulated returns. benchmarks/backtests.py measures them more finely."""

import numpy as np
import pandas as pd
import pytest
from scipy import signal, stats

import garchlab as gl

pytestmark = pytest.mark.slow

SHOCK = stats.t(6, scale=np.sqrt(4 / 6))


def samples(count, days=4000):
    """Returns and their true volatility, which wanders slowly and is known the evening before."""
    rng = np.random.default_rng(0)
    for _ in range(count):
        volatility = np.exp(signal.lfilter([0.12], [1, -0.98], rng.standard_normal(days)))
        yield volatility * SHOCK.rvs(days, random_state=rng), volatility


def rejection_rates(results):
    return (pd.concat(result.tests for result in results)["pvalue"] < 0.05).groupby("test").mean()


def tail(shock, level=0.975):
    var = shock.ppf(level)
    return var, shock.expect(lb=var, conditional=True)


def assert_nominal(rates, count):
    margin = 3 * np.sqrt(0.05 * 0.95 / count)
    assert rates.to_dict() == pytest.approx(dict.fromkeys(rates.index, 0.05), abs=margin)


def test_var_tests_reject_a_right_model_one_time_in_twenty():
    quantile = SHOCK.ppf(0.95)
    assert_nominal(rejection_rates(gl.backtest(r, quantile * s, 0.95) for r, s in samples(500)), 500)


def test_es_tests_reject_a_right_model_one_time_in_twenty():
    var, es = tail(SHOCK)
    rates = rejection_rates(gl.backtest_es(r, var * s, es * s) for r, s in samples(400, days=1500))
    # This one assumes a Pareto tail, which is fatter than the t's, and so errs towards passing.
    assert rates.pop("worst_loss") < 0.05
    assert_nominal(rates, 400)


@pytest.mark.parametrize("days", [250, 500, 1000])
def test_at_99_percent_the_dynamic_quantile_test_and_the_verdict_keep_their_size(days):
    results = [gl.backtest(r, SHOCK.ppf(0.99) * s) for r, s in samples(400, days)]
    findings = [result.findings["dynamic_quantile"] for result in results]
    assert 0.02 < np.mean([finding.pvalue < 0.05 for finding in findings]) < 0.08
    assert np.mean([result.verdict.pvalue < 0.05 for result in results]) < 0.05


def test_a_var_that_is_too_low_fails_the_tests_of_the_count():
    rates = rejection_rates(gl.backtest(r, 0.8 * SHOCK.ppf(0.99) * s) for r, s in samples(15))
    assert rates[["binomial", "kupiec", "conditional_coverage", "dynamic_quantile"]].min() > 0.9
    assert rates[["independence", "duration"]].max() < 0.3


def test_a_var_that_ignores_volatility_fails_the_tests_of_timing():
    rates = rejection_rates(gl.backtest(r, -np.quantile(r, 0.05), 0.95) for r, _ in samples(15))
    assert rates[["independence", "conditional_coverage", "duration", "dynamic_quantile"]].min() > 0.9
    assert rates[["binomial", "kupiec"]].max() == 0


def test_a_normal_es_fails_on_fat_tails():
    var, es = tail(stats.norm())
    rates = rejection_rates(gl.backtest_es(r, var * s, es * s) for r, s in samples(30))
    assert rates["mcneil_frey"] > 0.9
    assert rates["acerbi_szekely"] > 0.5


def test_the_true_var_has_the_lowest_quantile_loss():
    ((returns, volatility),) = samples(1)
    losses = {
        k: gl.backtest(returns, k * SHOCK.ppf(0.95) * volatility, 0.95).quantile_loss for k in (0.7, 1, 1.3)
    }
    assert min(losses, key=losses.get) == 1
