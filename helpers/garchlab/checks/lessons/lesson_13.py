"""Checks for 13-judging-models."""

import numpy as np

import garchlab as gl
from garchlab.checks.answers import Malformed, call, number


def exercise_1(dq_size: float) -> str:
    number(dq_size, "dq_size")
    records = np.random.default_rng(13).random((500, 1000)) < 0.01
    findings = [gl.backtests.dynamic_quantile(record, 0.99) for record in records]
    usual, pvalues = np.array([(found.asymptotic_pvalue, found.pvalue) for found in findings]).T
    right = float(np.mean(pvalues < 0.05))
    mistakes = {
        "That is the size of the χ² p-value. The question asks for that of `.pvalue`.": np.mean(usual < 0.05),
        "That is the share that passes. A test rejects when its p-value is small.": 1 - right,
        "That is the number of rejections. Divide by the number of rows.": right * len(records),
        "That is the share rejected at 1%. The significance level is 5%.": float(np.mean(pvalues < 0.01)),
        "That is the mean p-value. Count how often it is below 0.05.": pvalues.mean(),
    }
    hint = "Test each row, and compare its `.pvalue` with 0.05."
    number(dq_size, "dq_size", right, also=[100 * right], mistakes=mistakes, hint=hint)
    return f"the test rejects {right:.1%} of these right models, where 5% was intended."


def exercise_2(short_score: object) -> str:
    rng = np.random.default_rng(0)
    returns, var, level = rng.exponential(size=200) - 0.7, rng.uniform(1, 2, size=200), 0.95
    answer = call(short_score, "short_score", returns, var, level)
    if np.shape(answer) == returns.shape:
        raise Malformed("`short_score` gives a score for each day. Return their mean.")

    def score(losses: np.ndarray, level: float) -> float:
        return float(np.mean((1 - level) * np.maximum(var - losses, 0) + level * np.maximum(losses - var, 0)))

    right = score(returns, level)
    mistakes = {
        "That scores a long position. A short one loses when the return is positive.": score(-returns, level),
        "The two charges are swapped. Falling short should cost `level`.": score(returns, 1 - level),
        "That works only at 99%. Use the argument `level`.": score(returns, 0.99),
        "That is the sum. The question asks for the mean.": right * len(returns),
        "That is in euros. The question asks for percent.": right * 1e5,
        "The sign is reversed: a quantile loss is never negative.": -right,
    }
    number(answer, "short_score(...)", right, mistakes=mistakes, hint='See "A score for a VaR".')
    return "the same score serves either side, once the loss has the right sign."


def exercise_3(score_ratio: float) -> str:
    number(score_ratio, "score_ratio")
    returns = gl.log_returns(gl.load("sp500"))
    short, long = (gl.roll(returns, gl.Model(dist="t"), window=days).var(0.99) for days in (250, 1000))
    benchmark = gl.backtest(returns, long).quantile_loss
    right = gl.backtest(returns, short.loc[long.index]).quantile_loss / benchmark
    unfair = gl.backtest(returns, short).quantile_loss / benchmark
    mistakes = {
        "The bug is still there. Display both backtests, and read their first lines.": unfair,
        "That is upside down: keep the short window's score on top.": 1 / right,
    }
    hint = "Keep both models, and make the contest fair."
    number(score_ratio, "score_ratio", right, mistakes=mistakes, rtol=3e-3, hint=hint)
    return f"on the same days the ratio is {right:.2f}, where the colleague found {unfair:.2f}."
