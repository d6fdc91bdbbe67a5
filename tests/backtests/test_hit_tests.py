import itertools
import math

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from garchlab import backtests
from garchlab._resampling.durations import weibull_roots_by_chance
from garchlab._resampling.random_hits import dynamic_quantiles_by_chance


def hits_on(days, positions):
    return np.isin(np.arange(days), list(positions))


# Sawma (2019), normal and t errors; Taghaboni (2018). No two exceedances are on adjacent days.
@pytest.mark.parametrize(
    ("count", "days", "kupiec", "coverage"),
    [
        (14, 1000, (1.437, 0.231), (1.835, 0.399)),
        (11, 1000, (0.098, 0.754), (0.343, 0.842)),
        (2, 175, (0.034, 0.853), (0.081, 0.960)),
    ],
)
def test_published_coverage_tests(count, days, kupiec, coverage):
    hits = hits_on(days, range(10, 10 + 50 * count, 50))
    for finding, published in [
        (backtests.kupiec(count, 0.99, days=days), kupiec),
        (backtests.kupiec(hits, 0.99), kupiec),
        (backtests.conditional_coverage(hits, 0.99), coverage),
    ]:
        assert (round(finding.statistic, 3), round(finding.pvalue, 3)) == published


def test_published_binomial_tests():
    # Eriksson Widfors (2016)
    published = {92: 0.0506, 95: 0.0243, 105: 0.0007, 107: 0.0004, 108: 0.0002, 109: 0.0001, 110: 0.0001}
    assert {x: round(backtests.binomial(x, 0.95, days=1503).pvalue, 4) for x in published} == published


def test_basel_zones():
    zones = [backtests.traffic_light(count, 0.99, days=250) for count in range(12)]
    assert zones == ["green"] * 5 + ["yellow"] * 5 + ["red"] * 2


@given(days=st.integers(20, 5000), level=st.sampled_from([0.85, 0.95, 0.975, 0.99]))
def test_zones_start_at_binomial_quantiles_for_any_length(days, level):
    yellow, red = (int(stats.binom.ppf(q, days, 1 - level)) for q in (0.95, 0.9999))
    zones = [backtests.traffic_light(x, level, days=days) for x in (yellow - 1, yellow, red - 1, red)]
    assert zones == ["green", "yellow", "yellow", "red"]


def test_independence_is_the_g_test_of_the_transition_table():
    hits = hits_on(300, [5, 6, 7, 50, 120, 121, 200, 260])
    table = pd.crosstab(hits[:-1], hits[1:])
    g_test = stats.chi2_contingency(table, correction=False, lambda_="log-likelihood")
    finding = backtests.independence(hits)
    assert (finding.statistic, finding.pvalue) == pytest.approx((g_test.statistic, g_test.pvalue))
    assert "too often (3 back to back, 0.2 expected)" in finding.meaning


@pytest.mark.parametrize(
    ("positions", "finished", "unfinished"),
    [
        ([4, 6, 7, 40, 43, 90], [2, 1, 33, 3, 47], [5, 9]),
        ([0, 20, 45, 60, 99], [20, 25, 15, 39], []),
        ([0, 3, 50], [3, 47], [49]),
        (np.cumsum([1, 2, 5] * 12), [2, 5] + [1, 2, 5] * 11, [2, 3]),
    ],
)
def test_duration_statistic_matches_scipys_censored_weibull(positions, finished, unfinished):
    def loglikelihood(**fixed):
        data = stats.CensoredData(finished, right=unfinished)
        fitted = stats.weibull_min(*stats.weibull_min.fit(data, floc=0, **fixed))
        return fitted.logpdf(finished).sum() + fitted.logsf(unfinished).sum()

    expected = 2 * (loglikelihood() - loglikelihood(fc=1))
    assert backtests.duration(hits_on(100, positions)).statistic == pytest.approx(expected, abs=1e-5)


def test_duration_pvalues_are_exact_over_every_possible_placing():
    placings = itertools.combinations(range(16), 4)
    pvalues = np.array([backtests.duration(hits_on(16, days), simulations=9999).pvalue for days in placings])
    # Ties between placings can only make the test cautious.
    for significance in (0.05, 0.2, 0.5):
        assert significance - 0.03 < np.mean(pvalues <= significance) < significance + 0.01


def test_duration_tells_clusters_from_clockwork():
    bursts = [start + step for start in (100, 450, 900) for step in (0, 2, 5, 7, 11)]
    assert "Rejected: exceedances come in clusters" in backtests.duration(hits_on(1000, bursts)).meaning
    assert "too evenly spaced" in backtests.duration(hits_on(1000, range(50, 1000, 100))).meaning


def test_duration_is_seeded():
    hits = np.random.default_rng(0).random(500) < 0.05
    first = backtests.duration(hits)
    weibull_roots_by_chance.cache_clear()
    assert backtests.duration(hits) == first
    assert backtests.duration(hits, seed=1).pvalue != first.pvalue


def test_dynamic_quantile_matches_a_regression_in_statsmodels():
    rng = np.random.default_rng(1)
    hits, var = pd.Series(rng.random(600) < 0.06), pd.Series(rng.uniform(1, 3, 600))
    regressors = sm.add_constant(hits.astype(float).shift([1, 2, 3, 4]).assign(var=var))
    fitted = sm.OLS(hits - 0.05, regressors, missing="drop").fit().fittedvalues
    statistic = (fitted**2).sum() / (0.05 * 0.95)
    for unit in (1, 1e12):
        finding = backtests.dynamic_quantile(hits, 0.95, unit * var)
        assert (finding.statistic, finding.asymptotic_pvalue) == pytest.approx(
            (statistic, stats.chi2.sf(statistic, 6))
        )


def test_a_constant_var_costs_no_degree_of_freedom():
    hits = np.random.default_rng(2).random(600) < 0.05
    finding = backtests.dynamic_quantile(hits, 0.95, np.full(600, 1.7))
    assert finding.asymptotic_pvalue == pytest.approx(stats.chi2.sf(finding.statistic, 5))


@pytest.mark.parametrize(("lags", "has_var"), [(4, True), (4, False), (0, True)])
def test_the_simulated_dynamic_quantiles_are_those_of_plain_regressions(lags, has_var):
    rng, days = np.random.default_rng(3), 150
    var = rng.uniform(1, 3, days) if has_var else None
    records = rng.random((2000, days)) < 0.02
    plain = [backtests.dynamic_quantile(hits, 0.98, var, lags).statistic for hits in records]
    fast = dynamic_quantiles_by_chance(days, 0.02, lags, var[lags:] if has_var else None, 2000, 0)
    assert stats.ks_2samp(np.round(plain, 6), fast.round(6)).pvalue > 0.01


@pytest.mark.parametrize("shape", [0.6, 1.5])
def test_the_weibull_shape_is_recovered(shape):
    days = np.cumsum(np.ceil(200 * np.random.default_rng(0).weibull(shape, 600))).astype(int)
    finding = backtests.duration(np.isin(np.arange(days[-1] + 1), days), simulations=99)
    assert finding.shape == pytest.approx(shape, rel=0.1)
    assert finding.asymptotic_pvalue == pytest.approx(stats.chi2.sf(finding.statistic, 1))


@pytest.mark.parametrize(("value", "chance"), [(False, 0.99), (True, 0.01)])
def test_no_exceedances_or_nothing_else_gives_limits_or_reasons(value, chance):
    hits = np.full(250, value)
    assert backtests.kupiec(hits).statistic == pytest.approx(-500 * math.log(chance))
    assert backtests.conditional_coverage(hits).statistic == pytest.approx(-500 * math.log(chance))
    assert backtests.dynamic_quantile(hits).statistic == pytest.approx(246 * (1 - chance) / chance)
    assert backtests.independence(hits).pvalue == 1
    assert "Nothing to compare" in backtests.independence(hits).meaning
    assert math.isnan(backtests.duration(hits).pvalue)
    assert backtests.duration(hits).meaning.startswith("No test: ")


@given(st.lists(st.booleans(), min_size=2, max_size=60))
def test_any_sequence_gets_a_pvalue_or_a_reason(hits):
    with np.errstate(all="raise"):
        findings = [backtests.independence(hits), backtests.duration(hits), backtests.dynamic_quantile(hits)]
    for finding in [*findings, backtests.binomial(hits), backtests.kupiec(hits)]:
        assert finding.meaning.startswith("No test") or (0 <= finding.pvalue <= 1 and finding.statistic >= 0)


def test_count_tests_name_the_direction():
    assert "VaR is too low" in backtests.kupiec(30, days=1000).meaning
    assert "VaR is too high" in backtests.binomial(1, days=1000).meaning


@pytest.mark.parametrize(
    ("call", "advice"),
    [
        (lambda: backtests.kupiec(14), "days=250"),
        (lambda: backtests.kupiec(14, 1000), "days=250"),
        (lambda: backtests.kupiec(1000, days=14), "swapped"),
        (lambda: backtests.kupiec(0.014, days=1000), "whole number"),
        (lambda: backtests.kupiec([0, 1, 0], days=250), "Leave days out"),
        (lambda: backtests.binomial(14, 0.01, days=1000), "level=0.99"),
        (lambda: backtests.independence(14), "hit sequence"),
        (lambda: backtests.independence([0.3, -1.2, 0.1]), r"gl\.backtest"),
        (lambda: backtests.duration([0, np.nan, 1]), "dropna"),
        (lambda: backtests.dynamic_quantile([0, 1] * 20, var=[1.0] * 39), "same days"),
    ],
)
def test_bad_input_names_the_fix(call, advice):
    with pytest.raises(ValueError, match=advice):
        call()
