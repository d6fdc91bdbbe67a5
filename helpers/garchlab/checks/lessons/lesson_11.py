"""Checks for 11-beyond-one-day."""

import numpy as np
import pandas as pd
from scipy import stats

import garchlab as gl
from garchlab.checks.answers import KnownMistake, call, number

POSITION = 10_000_000


def exercise_1(by_formula: float, by_simulation: float) -> str:
    number(by_formula, "by_formula")
    number(by_simulation, "by_simulation")
    returns = gl.log_returns(gl.load("sp500")).loc["2014":]
    fit, normal_fit = (gl.Model(ar=1, dist=dist).fit(returns) for dist in ("t", "normal"))
    one_day = gl.value_at_risk(fit, position=POSITION)

    def usual_mistakes(name: str, method: str, right: float) -> dict[str, float]:
        root_rule = np.sqrt(5) * one_day
        normal = gl.value_at_risk(normal_fit, horizon=5, position=POSITION, method=method)
        return {
            f"`{name}` is for one day. Pass `horizon=5`.": one_day,
            f"`{name}` comes from the square-root rule, which ignores that volatility fades.": root_rule,
            f"`{name}` is in percent. The question asks for euros.": 100 * right / POSITION,
            f"`{name}` comes from normal errors. Use `t_fit`.": normal,
        }

    formula = gl.value_at_risk(fit, horizon=5, position=POSITION)
    week, nu = gl.forecast(fit, horizon=5), fit.params["nu"]
    weights = np.cumsum(fit.params["ar[1]"] ** np.arange(5))[::-1]
    textbook = stats.t.ppf(0.01, nu)

    def by_hand(weights: np.ndarray, quantile: float) -> float:
        return -(week["mean"].sum() + np.sqrt(weights**2 @ week["variance"]) * quantile) * POSITION / 100

    mistakes = usual_mistakes("by_formula", "formula", formula) | {
        "`by_formula` uses SciPy's t quantile as it comes. Scale it to variance 1.": by_hand(
            weights, textbook
        ),
        "`by_formula` still uses the normal quantile. Use the t's.": by_hand(weights, stats.norm.ppf(0.01)),
        "`by_formula` leaves out the ψ-weights.": by_hand(np.ones(5), textbook * np.sqrt((nu - 2) / nu)),
    }
    hint = 'See "The variance of a week".'
    number(by_formula, "by_formula", formula, mistakes=mistakes, rtol=0.005, hint=hint)

    # The two answers are closer than the simulation error, so no tolerance can catch a copy.
    if by_simulation == by_formula:
        raise KnownMistake('`by_simulation` is the formula again. Pass `method="simulation"`.')
    # A student's 100,000 weeks err by about 1%. Ours should add little to that.
    simulation = gl.value_at_risk(fit, horizon=5, position=POSITION, method="simulation", paths=1_000_000)
    mistakes = usual_mistakes("by_simulation", "simulation", simulation)
    hint = "By hand, draw at least 100,000 weeks, from a t that is scaled to variance 1."
    number(by_simulation, "by_simulation", simulation, mistakes=mistakes, rtol=0.03, hint=hint)
    return f"with t errors the two answers are only {abs(by_formula / by_simulation - 1):.1%} apart."


def exercise_2(historical_es: object) -> str:
    # Skewed, and so many that it does not matter on which side the day at the edge is counted.
    values = 1 - stats.expon.ppf((np.arange(100_000) + 0.5) / 100_000)
    returns = pd.Series(np.random.default_rng(0).permutation(values))
    answer = call(historical_es, "historical_es", returns, 0.975)
    low, high = returns.quantile([0.025, 0.975])
    right = -returns[returns <= low].mean()
    mistakes = {
        "That works only at 99%. Use the argument `level`.": -returns[
            returns <= returns.quantile(0.01)
        ].mean(),
        "That compares returns with a positive VaR. The tail lies below minus the VaR.": -returns[
            returns <= -low
        ].mean(),
        "That is the share of days in the tail. Select their returns, and average those.": 0.025,
        "That is the VaR, the edge of the tail. Average the returns beyond it.": -low,
        "The size is right, but we write an ES as a positive number.": -right,
        "That averages the best days. Losses are in the lower tail.": returns[returns >= high].mean(),
        "That averages nearly all days. The tail ends at the quantile `1 - level`.": -returns[
            returns <= high
        ].mean(),
    }
    number(answer, "historical_es(...)", right, mistakes=mistakes, hint='See "How bad is a bad day?".')
    # The tail is ten days exactly: seven crashes, and three of the many days that tie at the VaR.
    bond, level = pd.Series(np.r_[np.zeros(313), np.full(7, -10.0)]), 1 - 1 / 32
    ties = {
        "That fails when days tie with the VaR, since it averages them all. Take only the worst days.": 70 / 320,
        "That fails when days tie with the VaR, since it leaves them all out. Count the days in the tail.": 10.0,
    }
    answer = call(historical_es, "historical_es", bond, level)
    number(answer, "historical_es(...)", 7.0, mistakes=ties, hint="Sort the days, and count the worst.")
    return "the ES averages the whole tail, so every large loss counts."


def exercise_3(summed_variance: object) -> str:
    phi, variances = 0.4, np.array([4.0, 3.0, 2.2, 1.5])
    answer = call(summed_variance, "summed_variance", phi, variances)
    psi = phi ** np.arange(len(variances))
    weights = np.cumsum(psi)[::-1]
    mistakes = {
        "The bug is still there. Which day's shock has the most days left to echo?": weights[::-1] ** 2
        @ variances,
        "That leaves the ψ-weights out, which is right only for a constant mean.": variances.sum(),
        "The weights must be squared, since they multiply shocks and we add variances.": weights @ variances,
        "That reverses the ψ-weights before adding them up. Add up first.": np.cumsum(psi[::-1]) ** 2
        @ variances,
    }
    hint = "Write out the three-day case, and compare."
    number(answer, "summed_variance(...)", weights**2 @ variances, mistakes=mistakes, hint=hint)
    return "the first day's shock takes the longest sum of ψ-weights."
