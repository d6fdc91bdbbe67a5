import math

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats
from statsmodels.stats.multitest import multipletests

import garchlab as gl

RETURNS = gl.log_returns(gl.load("sp500")).loc["2005":"2010"]
SAME_DAY_VOLATILITY = np.sqrt((RETURNS**2).ewm(alpha=0.06).mean())
VOLATILITY = SAME_DAY_VOLATILITY.shift().loc["2007":]
VAR = 2.326 * VOLATILITY


def test_a_small_case_by_hand():
    result = gl.backtest([1.0, -3.0, -2.0, 0.5], [2.0, 2.0, 2.0, 1.0], level=0.9)
    assert result.hits.tolist() == [False, True, False, False]  # a loss equal to the VaR is no exceedance
    assert (result.exceedances, result.days, result.expected) == (1, 4, 0.4)
    assert result.quantile_loss == pytest.approx((0.1 * 3 + 0.9 * 1 + 0 + 0.1 * 1.5) / 4)


def test_returns_and_var_are_matched_by_date():
    result = gl.backtest(RETURNS, VAR)
    pd.testing.assert_series_equal(result.hits, RETURNS.loc["2007":] < -VAR, check_names=False)
    assert list(result.tests.columns) == ["statistic", "pvalue"]
    assert list(result.tests.index) == [
        *("binomial", "kupiec", "independence", "conditional_coverage", "duration", "dynamic_quantile")
    ]


def test_a_subperiod_and_a_forecast_for_tomorrow_need_no_warning():
    assert gl.backtest(RETURNS.loc["2008"], VAR).days == 253
    assert gl.backtest(RETURNS.iloc[:-1], VAR).days == len(VAR) - 1


@settings(max_examples=10)
@given(st.floats(1, 1e12))
def test_cash_and_percent_agree_long_or_short(amount):
    for side in (1, -1):
        in_percent = gl.backtest(side * RETURNS, VAR)
        in_cash = gl.backtest(RETURNS, VAR * amount / 100, position=side * amount)
        pd.testing.assert_frame_equal(in_cash.tests, in_percent.tests)
        assert in_cash.quantile_loss == pytest.approx(in_percent.quantile_loss * amount / 100)


def test_a_short_position_loses_on_rises():
    assert gl.backtest(RETURNS, 4.0, position=-100).exceedances == (RETURNS > 4).sum()


@pytest.mark.parametrize(
    ("returns", "var", "options", "advice"),
    [
        (VAR, RETURNS, {}, "Pass the returns first"),
        (RETURNS, -VAR, {}, "wrong sign: pass -var"),
        (RETURNS, VAR, {"level": 0.01}, "level=0.99"),
        (RETURNS, VAR, {"level": 99}, "level=0.99"),
        (RETURNS.loc[:"2006"], VAR, {}, "share no dates.*2006-12-29.*2007-01-03"),
        (RETURNS, VAR.reset_index(drop=True), {}, "var by row numbers"),
        (RETURNS, VAR.tz_localize("UTC"), {}, "time zone"),
        (RETURNS, VAR.set_axis(VAR.index.strftime("%Y-%m-%d")), {}, "plain dates"),
        (RETURNS, VAR.to_numpy(), {}, "no dates to match"),
        (RETURNS, VAR.shift(), {}, "var has a missing value.*2007-01-03"),
        (RETURNS, math.inf, {}, "var is infinite"),
        (RETURNS[::-1], VAR, {}, "out of order"),
        (RETURNS.iloc[:1], 2.0, {}, "at least 2"),
        (RETURNS, VAR, {"position": 0}, "other than 0"),
        (RETURNS, VAR, {"position": "short"}, "position=-100"),
        (RETURNS, VAR, {"seed": None}, "seed must be a whole number"),
    ],
)
def test_bad_input_names_the_fix(returns, var, options, advice):
    with pytest.raises(ValueError, match=advice):
        gl.backtest(returns, var, **options)


@pytest.mark.parametrize(
    ("returns", "var", "options", "advice"),
    [
        (RETURNS, VAR * 1e5, {}, "in cash, add position="),
        (RETURNS / 100, VAR, {}, "fractions, multiply them by 100"),
        (RETURNS, VAR / 100, {}, "multiply var by 100"),
        (RETURNS, VAR, {"position": 1e7}, "must be in cash"),
        (RETURNS, VAR, {"position": -1}, "position=-100"),
        (RETURNS, VAR.shift(1, freq="D"), {}, "different dates"),
        (RETURNS.loc[:"2007-06"], VAR, {}, "Only 124 dates"),
        (gl.load("sp500"), VAR, {}, "look like prices"),
    ],
)
def test_a_likely_slip_gets_one_warning(returns, var, options, advice):
    with pytest.warns(gl.GarchlabWarning, match=advice) as caught:
        gl.backtest(returns, var, **options)
    assert len(caught) == 1


def test_a_var_that_looks_ahead_is_pointed_out():
    assert "var.shift(1)" in " ".join(gl.backtest(RETURNS, 2.326 * SAME_DAY_VOLATILITY.loc["2007":]).notes)
    assert gl.backtest(RETURNS, VAR).notes == []


def test_both_reports_give_counts_pvalues_and_meanings():
    result = gl.backtest(RETURNS, VAR)
    text, html = repr(result), result._repr_html_()
    count = (RETURNS.loc["2007":] < -VAR).sum()
    for report in (" ".join(text.split()), html):
        assert f"{count} exceedances in 1,008 days" in report
        assert "10.1 expected" in report
        assert "does not mean right" in report
        assert f"{result.tests.loc['independence', 'pvalue']:.3f}" in report
        assert "too many exceedances, so the VaR is too low" in report
    assert max(map(len, text.splitlines())) <= 72
    assert "&lt;0.001" in html


def test_a_report_says_why_a_test_is_missing():
    report = " ".join(repr(gl.backtest(RETURNS.loc["2005"], 5.0)).split())
    assert "0 exceedances in 252 days" in report
    assert "Duration none No test: it takes two exceedances" in report
    assert "fewer than 10 exceedances expected" in report


def test_shortfall_statistics_by_hand():
    losses = np.array([3.0, 4.0, 2.5, 6.0, 3.5])
    result = gl.backtest_es(np.r_[-losses, np.tile([1.0, -1.0], 50)], 2.0, 3.0, level=0.95)
    assert result.ratio == pytest.approx(3.8 / 3)
    assert result.tests["statistic"].to_dict() == pytest.approx(
        {
            "mcneil_frey": stats.ttest_1samp(losses, 3).statistic,
            "acerbi_szekely": 1 - 19 / 3 / (105 * 0.05),
            "worst_loss": 2,
        }
    )
    assert "1.27 times the ES. The worst was 2.00 times, at row 3" in result._repr_html_()
    # A Pareto tail that starts at 2 and has the mean 3.
    assert stats.pareto(3, scale=2).mean() == 3
    beyond = 0.05 * stats.pareto(3, scale=2).sf(6)
    assert result.findings["worst_loss"].pvalue == pytest.approx(stats.binom(105, beyond).sf(0))


def test_a_right_es_passes_although_most_days_tie_with_the_var():
    returns = np.where(np.arange(1000) % 143 == 70, -10.0, 0.0)
    with pytest.warns(gl.GarchlabWarning, match="different units"):
        result = gl.backtest_es(returns, 0.0, 7.0, level=0.99)
    assert (result.exceedances, result.ratio) == (7, pytest.approx(1))
    assert result.tests.loc[["mcneil_frey", "acerbi_szekely"], "statistic"].tolist() == pytest.approx(
        [0, 0], abs=1e-9
    )


def test_one_vast_loss_fails_although_it_hides_from_the_t_test():
    returns = gl.log_returns(gl.load("chf"))[:"2018"]
    rolled = gl.roll(returns, gl.Model(dist="t"), start="2015")
    result = gl.backtest_es(returns, rolled.var(0.975, -100), rolled.es(0.975, -100), position=-100)
    pvalues = result.tests["pvalue"]
    assert pvalues["mcneil_frey"] > 0.05 > 0.001 > pvalues["worst_loss"]
    assert result.verdict.meaning.startswith("Rejected") and "at 2015-01-15" in result._repr_html_()


def test_the_verdict_names_the_leading_test_and_allows_for_six():
    returns = gl.log_returns(gl.load("sp500"))
    result = gl.backtest(returns, gl.roll(returns, gl.Model(dist="t"), start="2012").var())
    pvalues = result.tests["pvalue"]
    assert result.verdict.pvalue == pytest.approx(multipletests(pvalues, method="holm")[1].min())
    for shown in (" ".join(repr(result).split()), result._repr_html_()):
        assert f"the leading test is {result.findings[pvalues.idxmin()].name}" in shown
        assert "allowing for 6 tests" in shown and "Weibull shape" in shown and "rugarch" in shown


def test_shortfall_is_seeded_and_takes_a_short_position_in_cash():
    in_percent = gl.backtest_es(-RETURNS, 1.96 * VOLATILITY, 2.34 * VOLATILITY)
    in_cash = gl.backtest_es(RETURNS, 196 * VOLATILITY, 234 * VOLATILITY, position=-10_000)
    pd.testing.assert_frame_equal(in_cash.tests, in_percent.tests)


def test_shortfall_without_exceedances():
    result = gl.backtest_es(RETURNS.loc["2005"], 5.0, 6.0)
    assert result.tests.loc["acerbi_szekely"].tolist() == [1, 1]
    assert "No test: it takes 5 exceedances" in result.findings["mcneil_frey"].meaning
    assert "nan" not in repr(result)


def test_shortfall_that_is_too_high_is_said_to_be():
    assert "ES is too high" in gl.backtest_es(RETURNS, VAR, 2 * VAR, 0.99).findings["mcneil_frey"].meaning


@pytest.mark.parametrize(("es", "advice"), [(0.9 * VAR, "Pass var before es"), (-1.2 * VAR, "pass -es")])
def test_bad_shortfall_names_the_fix(es, advice):
    with pytest.raises(ValueError, match=advice):
        gl.backtest_es(RETURNS, VAR, es, 0.99)
