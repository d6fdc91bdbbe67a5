"""Checks for studies/choosing-a-model."""

import pandas as pd
from scipy import stats

import garchlab as gl
from garchlab._estimation import innovations
from garchlab.checks.answers import Malformed, number, numbers

CHOSEN = gl.Model(ar=1, ma=1, dist="skew-t")


def _history(name: str = "nasdaq") -> pd.Series:
    return gl.log_returns(gl.load(name))


def _sample(name: str = "nasdaq") -> pd.Series:
    return _history(name).loc["2010":"2016"]


def exercise_1(nasdaq_kurtosis: float) -> str:
    number(nasdaq_kurtosis, "nasdaq_kurtosis")
    excess = stats.kurtosis(_sample())
    mistakes = {
        "That is the printed figure again. On its scale, does a normal distribution have 3 or 0?": excess,
        "The printed figure has already had 3 taken off.": excess - 3,
        "That is the S&P 500's. The question is about the NASDAQ.": stats.kurtosis(_sample("sp500")) + 3,
    }
    hint = "Look at the row's name in our first table."
    number(nasdaq_kurtosis, "nasdaq_kurtosis", excess + 3, mistakes=mistakes, rtol=0, atol=0.04, hint=hint)
    return f"the raw kurtosis is {excess + 3:.2f}, about twice the normal distribution's."


def exercise_2(implied_mean: float) -> str:
    intercept, phi, theta = 0.024652, 0.695278, -0.761835
    right = intercept / (1 - phi)
    mistakes = {
        "That is the program's `mu`. Is it the mean, or the constant in a regression?": intercept,
        "That converts a mean into an intercept. Go the other way.": intercept * (1 - phi),
        "Shocks have mean 0, so θ plays no part.": intercept / (1 - phi - theta),
        "Mind the sign: φμ changes sides when you solve for μ.": intercept / (1 + phi),
        "That is the sample's mean. Use only the two published estimates.": _sample().mean(),
    }
    hint = "The program fits r = intercept + φ × yesterday's r + shocks. Put μ for both returns, and solve."
    number(implied_mean, "implied_mean", right, mistakes=mistakes, rtol=5e-3, hint=hint)
    return f"the published estimates imply a mean of {right:.3f}% a day."


def exercise_3(quantiles: object) -> str:
    def tails(xi: float) -> list[float]:
        return [float(innovations.quantile("skew-t", p, 7.317, xi)) for p in (0.01, 0.99)]

    low, high = tails(0.836)
    mistakes = {
        "That is the mirror image, with a longer right tail. Pass ξ as it is printed.": tails(1 / 0.836),
        "Those are the symmetric t's quantiles. Pass ξ too.": tails(1),
        "Give the 1% quantile first.": [high, low],
        "Keep the signs: the 1% quantile is a fall, so it is negative.": [-low, high],
        "That is SciPy's t, which has no skew. Use the `ppf` that the question names.": stats.t.ppf(
            [0.01, 0.99], 7.317
        ),
    }
    hint = "Use Fernández and Steel's skew-t, with `[nu, xi]` in that order."
    numbers(quantiles, "quantiles", [low, high], length=2, mistakes=mistakes, rtol=5e-3, hint=hint)
    return f"the worst 1% of shocks begin {-low:.2f} volatilities down, and the best 1% only {high:.2f} up."


def exercise_4(nikkei_statistic: float) -> str:
    right = gl.backtests.kupiec(3, level=0.99, days=171)
    if isinstance(nikkei_statistic, type(right)):
        raise Malformed("That is the test's whole result. Take its `.statistic`.")
    mistakes = {
        "That is the printed statistic. Compute your own from the count and the days.": 0.083,
        "That is the p-value. The question asks for the statistic.": right.pvalue,
        "The difference of the log-likelihoods must be doubled.": right.statistic / 2,
        "The Nikkei's test has 171 days, not 175.": gl.backtests.kupiec(3, level=0.99, days=175).statistic,
    }
    hint = "`gl.backtests.kupiec` takes a count, `level=0.99` and `days=`."
    number(nikkei_statistic, "nikkei_statistic", right.statistic, mistakes=mistakes, rtol=5e-3, hint=hint)
    return f"the statistic is {right.statistic:.3f}, and its p-value is the published {right.pvalue:.2f}."


def exercise_5(aic_gain: float) -> str:
    number(aic_gain, "aic_gain")
    returns, gjr = _sample(), gl.Model(ar=1, ma=1, vol="gjr", dist="skew-t")
    right = CHOSEN.fit(returns, presample="mean").aic - gjr.fit(returns, presample="mean").aic
    mistakes = {
        "Subtract the other way round: a fall in AIC is a gain.": -right,
        "That is the gain in log-likelihood. AIC doubles it, and charges 2 for γ.": (right + 2) / 2,
        "That is the likelihood-ratio statistic. AIC also charges 2 for γ.": right + 2,
    }
    hint = (
        "Keep the ARMA(1,1) mean, the skew-t and the years 2010 to 2016. "
        "Subtract the new fit's `.aic` from `nasdaq_fit.aic`, and do not divide by the days."
    )
    number(aic_gain, "aic_gain", right, mistakes=mistakes, rtol=0, atol=1, hint=hint)
    return f"one parameter for leverage lowers the AIC by {right:.0f} points."


def exercise_6(later_count: int) -> str:
    number(later_count, "later_count")
    rolled = gl.roll(_history(), CHOSEN, window=1587, refit_every=50, start="2017-01-01")
    var = rolled.var(0.99)
    right = (rolled.returns < -var).sum()
    mistakes = {"A loss is a negative return: compare with minus the VaR.": (rolled.returns < var).sum()}
    hint = (
        "Count only 2017 and 2018, and do not let the window grow: "
        'use `window=1587`, `refit_every=50` and `start="2017-01-01"`.'
    )
    number(later_count, "later_count", right, mistakes=mistakes, rtol=0, hint=hint)
    return f"{right} exceedances in {len(var)} days, where {0.01 * len(var):.0f} were expected."
