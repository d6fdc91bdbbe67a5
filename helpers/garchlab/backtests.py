"""Did the losses exceed the VaR as often, as unpredictably and by as much as the model promised?

Each test works on the hit sequence, which is True on each day whose loss exceeded the VaR. `backtest` runs them all.
"""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np
import pandas as pd
import scipy
from numpy.typing import ArrayLike

from garchlab._display.backtest_table import BacktestTable
from garchlab._display.finding import (
    SIGNIFICANCE,
    Finding,
    chi_squared_pvalue,
    format_pvalue,
    judge,
    simulated,
    untestable,
)
from garchlab._resampling import share_at_least, shortfall_ratios
from garchlab._resampling.durations import weibull_fit, weibull_roots_by_chance
from garchlab._resampling.random_hits import dynamic_quantiles_by_chance
from garchlab._validation.arguments import check_count, check_level, tail_probability
from garchlab._validation.losses_and_forecasts import (
    align_losses,
    as_regressor,
    check_beyond_var,
    looks_ahead,
)
from garchlab._validation.messages import counted, describe_label
from garchlab._validation.series import as_hits, count_hits

__all__ = [
    "Backtest",
    "ShortfallBacktest",
    "backtest",
    "backtest_es",
    "binomial",
    "conditional_coverage",
    "duration",
    "dynamic_quantile",
    "independence",
    "kupiec",
    "traffic_light",
]

_ZONES = {"green": "not too many", "yellow": "suspiciously many", "red": "far too many"}
_FEWEST_TO_RESAMPLE = 5


def binomial(hits: ArrayLike, level: float = 0.99, *, days: int | None = None) -> Finding:
    """The exact two-sided test that a share p = 1 − level of the days are exceedances.

    The p-value adds up the probabilities of all counts that are no likelier than the observed one, as R's
    binom.test does. In n days, the probability of x exceedances is::

        C(n, x) p^x (1 − p)^(n − x)

    Parameters
    ----------
    hits : sequence of bool, or int
        True on each day that exceeded the VaR; or the number of such days, with `days`.
    level : float
        The VaR's confidence level.
    days : int, optional
        The number of days tested, if `hits` is a count.

    Returns
    -------
    Finding
        The statistic is the count. A small p-value shows too many exceedances, or too few.

    Examples
    --------
    >>> round(gl.backtests.binomial(92, level=0.95, days=1503).pvalue, 4)
    0.0506
    """
    (x, n), p = count_hits(hits, days), tail_probability(check_level(level))
    return _judge_count("Binomial", x, _binomial_pvalue(x, n, p), too_many=x > n * p)


@lru_cache(maxsize=4096)  # A study of a test's power asks for the same counts thousands of times.
def _binomial_pvalue(x: int, n: int, p: float) -> float:
    return scipy.stats.binomtest(x, n, p).pvalue


def _judge_count(name: str, statistic: float, pvalue: float, too_many: bool) -> Finding:
    count, var = ("many", "low") if too_many else ("few", "high")
    fault = f"too {count} exceedances, so the VaR is too {var}"
    return judge(name, statistic, pvalue, rejected=fault, otherwise="chance can explain the count")


def kupiec(hits: ArrayLike, level: float = 0.99, *, days: int | None = None) -> Finding:
    """Kupiec's likelihood-ratio test that a share p = 1 − level of the days are exceedances.

    With x exceedances in n days, and π = x / n, this is about χ² with 1 degree of freedom::

        LR = 2 [x ln(π / p) + (n − x) ln((1 − π) / (1 − p))]

    With no exceedances it takes its limit, −2 n ln(1 − p).

    Parameters
    ----------
    hits : sequence of bool, or int
        True on each day that exceeded the VaR; or the number of such days, with `days`.
    level : float
        The VaR's confidence level.
    days : int, optional
        The number of days tested, if `hits` is a count.

    Returns
    -------
    Finding
        A small p-value shows too many exceedances, or too few.

    Examples
    --------
    >>> round(gl.backtests.kupiec(14, level=0.99, days=1000).statistic, 3)
    1.437
    """
    from scipy.special import xlogy  # xlogy(a, b) is a ln b, and 0 where a is 0

    (x, n), p = count_hits(hits, days), tail_probability(check_level(level))
    pi = x / n
    lr = max(2 * (xlogy(x, pi / p) + xlogy(n - x, (1 - pi) / (1 - p))), 0.0)
    return _judge_count("Kupiec", lr, chi_squared_pvalue(lr, 1), too_many=pi > p)


def independence(hits: ArrayLike) -> Finding:
    """Christoffersen's test that an exceedance is no more or less likely on the day after another.

    It sets two chances of an exceedance, π0 after a quiet day and π1 after an exceedance, against a single
    chance π. With ℓ the log-likelihood of the hits, this is about χ² with 1 degree of freedom::

        LR = 2 [ℓ(π0, π1) − ℓ(π, π)]

    With no exceedances, or nothing else, it takes its limit, 0.

    Parameters
    ----------
    hits : sequence of bool
        True on each day that exceeded the VaR.

    Returns
    -------
    Finding
        A small p-value shows that exceedances follow each other too often, or too seldom.

    Examples
    --------
    >>> gl.backtests.independence([False] * 97 + [True] * 3).meaning
    'Rejected: exceedances follow each other too often (2 back to back, 0.1 expected).'
    """
    hits = as_hits(hits)
    yesterday, today = hits[:-1], hits[1:]
    apart = _loglikelihood(today[~yesterday]) + _loglikelihood(today[yesterday])
    lr = max(2 * (apart - _loglikelihood(today)), 0.0)
    pairs, by_chance = int((yesterday & today).sum()), yesterday.sum() * today.mean()
    evidence = f"({pairs} back to back, {by_chance:.1f} expected)"
    finding = judge(
        "Independence",
        lr,
        chi_squared_pvalue(lr, 1),
        rejected=f"exceedances follow each other too {'often' if pairs > by_chance else 'seldom'} {evidence}",
        otherwise=f"no clear link from one day to the next {evidence}",
    )
    if hits.all() or not hits.any():
        which = "every day" if hits.all() else "no day"
        return replace(finding, meaning=f"Nothing to compare, since {which} is an exceedance.")
    return finding


def _loglikelihood(hits: np.ndarray) -> float:
    """x ln π + (n − x) ln(1 − π), at the chance that fits best: π = x / n."""
    x, n = int(hits.sum()), len(hits)
    return sum(count * math.log(count / n) for count in (x, n - x) if count)


def conditional_coverage(hits: ArrayLike, level: float = 0.99) -> Finding:
    """Christoffersen's joint test of the count and of independence.

    The sum of the two statistics is about χ² with 2 degrees of freedom::

        LR = LR of kupiec + LR of independence

    Parameters
    ----------
    hits : sequence of bool
        True on each day that exceeded the VaR.
    level : float
        The VaR's confidence level.

    Returns
    -------
    Finding
        Its meaning says which of the two faults weighs more.

    Examples
    --------
    >>> gl.backtests.conditional_coverage([False] * 97 + [True] * 3, level=0.99).meaning
    'Rejected: count and independence fail together, mostly through dependence.'
    """
    hits = as_hits(hits)
    count, timing = kupiec(hits, level).statistic, independence(hits).statistic
    culprit = "the count" if count > timing else "dependence"
    return judge(
        "Conditional coverage",
        count + timing,
        chi_squared_pvalue(count + timing, 2),
        rejected=f"count and independence fail together, mostly through {culprit}",
        otherwise="count and independence, taken together, are plausible",
    )


def traffic_light(hits: ArrayLike, level: float = 0.99, *, days: int | None = None) -> str:
    """The Basel zone, over all the days given. For the Basel rule itself, pass the last 250 days at 99%.

    With P the probability that a right model has this many exceedances or fewer::

        green if P < 95%,  yellow if P < 99.99%,  and otherwise red

    Parameters
    ----------
    hits : sequence of bool, or int
        True on each day that exceeded the VaR; or the number of such days, with `days`.
    level : float
        The VaR's confidence level.
    days : int, optional
        The number of days tested, if `hits` is a count.

    Returns
    -------
    str
        "green", "yellow" or "red". Too few exceedances are always green.

    Examples
    --------
    >>> [gl.backtests.traffic_light(count, level=0.99, days=250) for count in (4, 5, 9, 10)]
    ['green', 'yellow', 'yellow', 'red']
    """
    (x, n), p = count_hits(hits, days), tail_probability(check_level(level))
    at_most = scipy.stats.binom.cdf(x, n, p)
    return "green" if at_most < 0.95 or x == 0 else "yellow" if at_most < 0.9999 else "red"


def duration(hits: ArrayLike, *, simulations: int = 999, seed: int = 0) -> Finding:
    """Christoffersen and Pelletier's test that the wait for the next exceedance has no memory.

    The statistic is the likelihood ratio of b = 1 in a Weibull distribution of the gaps, in days::

        P(gap > d) = exp(−(a d)^b)

    Clusters give many short gaps and a few long ones, and so a lower b. The waits before the first and after
    the last exceedance count as unfinished.

    Gaps are whole days, which pushes b above 1 for a right model, so the χ² p-value that other programs
    print misleads. Here the same number of exceedances is scattered over the same days at random, many
    times. The samples are ranked by √LR, with the sign of b − 1, and the p-value is twice the share that lie
    as far out on the nearer side. It judges the timing alone, whatever the count.

    Parameters
    ----------
    hits : sequence of bool
        True on each day that exceeded the VaR. With fewer than two there is no gap, and no test.
    simulations : int
        The smallest possible p-value is 2 / (simulations + 1).
    seed : int
        For the simulation.

    Returns
    -------
    Finding
        A small p-value shows clusters, or exceedances that are too evenly spaced. `shape` is b, and
        `asymptotic_pvalue` is the χ² one.

    Examples
    --------
    >>> gl.backtests.duration(np.arange(1000) % 100 == 50).meaning
    'Rejected: exceedances are too evenly spaced.'
    """
    name, hits = "Duration", as_hits(hits)
    simulations, seed = check_count(simulations, "simulations", 99), check_count(seed, "seed", 0)
    days, count = len(hits), int(hits.sum())
    if count < 2:
        return untestable(name, "it takes two exceedances to make a gap")
    if count == days:
        return untestable(name, "every day is an exceedance, so the gaps cannot vary")
    (observed, shape), by_chance = weibull_fit(hits), weibull_roots_by_chance(days, count, simulations, seed)
    lower, higher = np.sum(by_chance <= observed + 1e-7), np.sum(by_chance >= observed - 1e-7)
    finding = judge(
        name,
        observed**2,
        min(1.0, 2 * (min(lower, higher) + 1) / (simulations + 1)),
        rejected="exceedances come in clusters" if lower < higher else "exceedances are too evenly spaced",
        otherwise="the gaps between exceedances could be random",
    )
    return simulated(finding, 1, shape)


def dynamic_quantile(
    hits: ArrayLike,
    level: float = 0.99,
    var: ArrayLike | None = None,
    lags: int = 4,
    *,
    simulations: int = 999,
    seed: int = 0,
) -> Finding:
    """Engle and Manganelli's test that nothing known the evening before predicts an exceedance.

    With p = 1 − level, regress hit[t] − p on a constant, the last `lags` hits and the day's VaR::

        DQ = Σ fitted[t]² / (p (1 − p))

    In a very long sample this is χ², with a degree of freedom for each regressor that adds something. At 99%
    and 1,000 days, that p-value rejects a right VaR twice as often as it should. So the p-value here is the
    share of simulated hit sequences, each day a hit with probability p, that reach as large a DQ.

    Parameters
    ----------
    hits : sequence of bool
        True on each day that exceeded the VaR.
    level : float
        The VaR's confidence level.
    var : sequence of float, optional
        The VaR on the same days, in any unit. Without it, only the constant and the past hits are used.
    lags : int
        How many past days to use.
    simulations, seed : int
        The number of simulated sequences, and their random seed.

    Returns
    -------
    Finding
        A small p-value shows that the chance of an exceedance is not a steady p. `asymptotic_pvalue` is
        the χ² one.

    Examples
    --------
    >>> gl.backtests.dynamic_quantile(np.arange(1000) % 200 < 2, level=0.99).meaning
    'Rejected: the chance of an exceedance is not a steady 1%.'
    """
    name = "Dynamic quantile"
    p, lags = tail_probability(check_level(level)), check_count(lags, "lags", at_least=0)
    simulations, seed = check_count(simulations, "simulations", 99), check_count(seed, "seed", 0)
    surprises = as_hits(hits) - p
    days = len(surprises)
    forecasts = [] if var is None else [as_regressor(var, hits, days)[lags:]]
    if days <= 2 * (lags + 1):
        return untestable(name, f"{days} days are too few for a regression on {lags} lags")
    past = [surprises[lags - lag : days - lag] for lag in range(1, lags + 1)]
    design = np.column_stack([np.ones(days - lags), *past, *forecasts])
    slopes, _, rank, _ = np.linalg.lstsq(design, surprises[lags:], rcond=1e-9)
    statistic = np.sum((design @ slopes) ** 2) / (p * (1 - p))
    clues = "recent exceedances" if var is None else "recent exceedances and the VaR itself"
    by_chance = dynamic_quantiles_by_chance(days, p, lags, next(iter(forecasts), None), simulations, seed)
    finding = judge(
        name,
        statistic,
        share_at_least(by_chance, statistic - 1e-7),
        rejected=f"the chance of an exceedance is not a steady {100 * p:g}%",
        otherwise=f"{clues} do not clearly predict the next one",
    )
    return simulated(finding, int(rank))


def backtest(
    returns: pd.Series,
    var: pd.Series | float,
    level: float = 0.99,
    *,
    position: float | None = None,
    seed: int = 0,
    exact: bool = False,
) -> Backtest:
    """Compare one-day VaR forecasts with what happened, by all six tests.

    A right model has exceedances on a share 1 − level of the days, at times that nobody could foresee. For a
    long position::

        hit[t] = −return[t] > VaR[t]

    Parameters
    ----------
    returns : Series
        Daily returns, in percent. They may start before the forecasts do.
    var : Series or float
        The VaR, positive for a loss, indexed by the day that it is for; or one VaR for all days. Two Series
        are matched by date, and arrays by position.
    level : float
        The confidence level at which the VaR was computed.
    position : float, optional
        The position for which the VaR was computed. None is long, with the VaR in percent. An amount means
        that the VaR is in cash, and is negative if short. So −100 is short, with the VaR in percent.
    seed : int
        For the simulated p-values of the duration and dynamic-quantile tests.
    exact : bool
        Whether the VaR was computed with exact=True. The losses are then converted in the same way.

    Returns
    -------
    Backtest
        As the last line of a cell, it shows the counts, each p-value, and what that means.

    Examples
    --------
    >>> result = gl.backtest(pd.Series([0.5, -3.0, 1.0, -1.0] * 25), var=2.0, level=0.95)
    >>> result.exceedances, result.expected, result.zone
    (25, 5.0, 'red')
    """
    level = check_level(level)
    table = align_losses(returns, level, position, exact, var=var)
    hits = (table["loss"] > table["var"]).to_numpy()
    findings = {
        "binomial": binomial(hits, level),
        "kupiec": kupiec(hits, level),
        "independence": independence(hits),
        "conditional_coverage": conditional_coverage(hits, level),
        "duration": duration(hits, seed=seed),
        "dynamic_quantile": dynamic_quantile(hits, level, table["var"], seed=seed),
    }
    return Backtest(level, table["loss"], table["var"], findings)


def backtest_es(
    returns: pd.Series,
    var: pd.Series | float,
    es: pd.Series | float,
    level: float = 0.975,
    *,
    position: float | None = None,
    seed: int = 0,
    exact: bool = False,
) -> ShortfallBacktest:
    """Test whether one-day forecasts of expected shortfall (ES) were too low.

    On the days that exceed the VaR, a right model's loss / ES averages 1. Over those days::

        McNeil-Frey:     the t statistic of loss / ES − 1
        Acerbi-Székely:  Z2 = 1 − Σ (loss / ES) / (days × (1 − level))
        Worst loss:      the largest loss / ES

    The first judges the size of the exceedances alone, and needs five of them. The second judges their number
    and size together, and is negative if risk is understated. Both p-values are one-sided, and come from
    resampling the ratios after moving their mean to 1, so they need no model. One vast loss can slip past them,
    since it enters the resampling too. The third test is for that: its p-value is the chance of such a day
    in a Pareto tail with the forecasts' own VaR and ES.

    Parameters
    ----------
    returns : Series
        Daily returns, in percent.
    var, es : Series or float
        VaR and ES at the same level, positive for a loss, indexed by the day that they are for.
    level : float
        The confidence level of both.
    position, seed, exact
        As in `backtest`.

    Returns
    -------
    ShortfallBacktest
        As the last line of a cell, it shows the counts, each p-value, and what that means.

    Examples
    --------
    >>> rolled = gl.roll(gl.log_returns(gl.load("sp500")), gl.Model(), start="2010")
    >>> result = gl.backtest_es(rolled.returns, rolled.var(0.975), rolled.es(0.975), level=0.975)
    >>> result.findings["mcneil_frey"].meaning
    'Rejected: losses beyond the VaR are larger than the ES said.'
    """
    level = check_level(level)
    rng = np.random.default_rng(check_count(seed, "seed", at_least=0))
    table = align_losses(returns, level, position, exact, var=var, es=es)
    check_beyond_var(table)
    p = tail_probability(level)
    ratios = _tail_ratios(table["loss"], table["var"], table["es"], p)
    findings = {
        "mcneil_frey": _mcneil_frey(ratios, rng),
        "acerbi_szekely": _acerbi_szekely(ratios, len(table), p, rng),
        "worst_loss": _worst_loss(table, p),
    }
    return ShortfallBacktest(level, table["loss"], table["var"], findings, table["es"])


def _tail_ratios(losses: pd.Series, var: pd.Series, es: pd.Series, p: float) -> np.ndarray:
    """loss / ES on each exceedance. As in the ES itself, losses equal to the VaR fill the tail up to its share p."""
    beyond, tied = np.flatnonzero(losses > var), np.flatnonzero(losses == var)
    room = int(np.clip(round(len(losses) * p) - len(beyond), 0, len(tied)))
    return (losses / es).to_numpy()[np.r_[beyond, tied[np.linspace(0, len(tied) - 1, room).astype(int)]]]


def _worst_loss(table: pd.DataFrame, p: float) -> Finding:
    """The chance that any day's loss / ES is this large, in Pareto tails that have each day's VaR and ES."""
    worst = float((table["loss"] / table["es"]).max())
    # With P(loss > x) = p (VaR / x)^(1/ξ), the ES is VaR / (1 − ξ). The upper limit is that of a finite variance.
    xi = np.clip(1 - table["var"] / table["es"], 0.1, 0.5)
    daily = p * ((1 - xi) / max(worst, 1e-9)) ** (1 / xi)
    return judge(
        "Worst loss",
        worst,
        1.0 if (daily > p).all() else 1 - np.prod(1 - np.minimum(daily, p)),
        rejected="one loss is too far beyond its ES to be chance",
        otherwise="fat tails can explain the largest loss",
    )


def _mcneil_frey(ratios: np.ndarray, rng: np.random.Generator) -> Finding:
    name = "McNeil-Frey"
    if len(ratios) < _FEWEST_TO_RESAMPLE:
        return untestable(name, f"it takes {_FEWEST_TO_RESAMPLE} exceedances to judge their size")
    if np.ptp(ratios) < 1e-12:
        return untestable(name, "all exceedances have the same size")
    t = float(shortfall_ratios.t_statistics(ratios - 1))
    pvalue = share_at_least(shortfall_ratios.t_statistics_by_chance(ratios, rng), t)
    otherwise = "losses beyond the VaR are not clearly above the ES"
    if pvalue > 1 - SIGNIFICANCE / 2:
        otherwise = "if anything, the ES is too high"
    return judge(
        name, t, pvalue, rejected="losses beyond the VaR are larger than the ES said", otherwise=otherwise
    )


def _acerbi_szekely(ratios: np.ndarray, days: int, p: float, rng: np.random.Generator) -> Finding:
    by_chance = shortfall_ratios.totals_by_chance(ratios, days, p, rng)
    return judge(
        "Acerbi-Székely",
        1 - ratios.sum() / (days * p),
        share_at_least(by_chance, ratios.sum() - 1e-9),
        rejected="in number and size together, the exceedances are more than forecast",
        otherwise="in number and size together, the exceedances are not clearly more than forecast",
    )


@dataclass(frozen=True, repr=False, eq=False)
class _Outcome(ABC):
    """What the backtests of VaR and of expected shortfall have in common."""

    level: float
    losses: pd.Series
    var: pd.Series
    findings: Mapping[str, Finding]

    @property
    def hits(self) -> pd.Series:
        """True on each day whose loss was larger than the VaR. A loss equal to it does not count."""
        return (self.losses > self.var).rename("hit")

    @property
    def days(self) -> int:
        """The number of days tested."""
        return len(self.losses)

    @property
    def exceedances(self) -> int:
        """The number of days whose loss was larger than the VaR."""
        return int(self.hits.sum())

    @property
    def expected(self) -> float:
        """The number of exceedances that a right model has on average: days × (1 − level)."""
        return self.days * tail_probability(self.level)

    @property
    def tests(self) -> pd.DataFrame:
        """A row for each of the `findings`, with columns `statistic` and `pvalue`: NaN where there is no test."""
        return pd.DataFrame(
            [(finding.statistic, finding.pvalue) for finding in self.findings.values()],
            index=pd.Index(list(self.findings), name="test"),
            columns=["statistic", "pvalue"],
        )

    @property
    def verdict(self) -> Finding:
        """All the tests as one: the smallest p-value, times the number of tests (Bonferroni's rule).

        Each test gives a right model a chance to be rejected, so one p-value under 0.05 among several means little.
        """
        made = [finding for finding in self.findings.values() if not math.isnan(finding.pvalue)]
        lead = min(made, key=lambda finding: finding.pvalue)
        pvalue = min(len(made) * lead.pvalue, 1.0)
        why = (
            f"the leading test is {lead.name} (p-value {format_pvalue(lead.pvalue)}), and allowing for "
            f"{counted(len(made), 'test')}, the p-value is {format_pvalue(pvalue)}"
        )
        return judge("All tests", lead.pvalue, pvalue, rejected=why, otherwise=why)

    @property
    def notes(self) -> list[str]:
        """Reasons to read the p-values with care."""
        few = "With fewer than 10 exceedances expected, the tests miss many bad models, and most p-values are rough."
        return [] if self.expected >= 10 else [few]

    def _table(self, measure: str, *figures: str) -> BacktestTable:
        title, index = f"Backtest of the {100 * self.level:g}% {measure}", self.losses.index
        if isinstance(index, pd.DatetimeIndex):
            title += f", {index[0]:%Y-%m-%d} to {index[-1]:%Y-%m-%d}"
        count = (
            f"{counted(self.exceedances, 'exceedance')} in {self.days:,} days "
            f"({self.exceedances / self.days:.2%}), against {self.expected:,.1f} expected."
        )
        return BacktestTable(
            title, [count, *figures], self.findings.values(), self.verdict.meaning, self.notes
        )

    @abstractmethod
    def _report(self) -> BacktestTable: ...

    def __repr__(self) -> str:
        return self._report().text()

    def _repr_html_(self) -> str:
        return self._report().html()


@dataclass(frozen=True, repr=False, eq=False)
class Backtest(_Outcome):
    """The result of `backtest`.

    Attributes
    ----------
    level : float
        The VaR's confidence level.
    losses, var : Series
        Day by day. Losses are positive, in the unit of the VaR.
    findings : dict of Finding
        Under the keys binomial, kupiec, independence, conditional_coverage, duration and dynamic_quantile.

    Examples
    --------
    >>> result = gl.backtest(pd.Series([0.5, -3.0, 1.0, -1.0] * 25), var=2.0, level=0.95)
    >>> round(result.quantile_loss, 2), float(result.tests.loc["binomial", "statistic"])
    (0.32, 25.0)
    """

    @property
    def zone(self) -> str:
        """The traffic light over all the days tested: green, yellow or red."""
        return traffic_light(self.exceedances, self.level, days=self.days)

    @property
    def quantile_loss(self) -> float:
        """The mean of (hit − (1 − level)) × (loss − VaR). Of two VaRs for the same days, the lower is better."""
        return float(((self.hits - tail_probability(self.level)) * (self.losses - self.var)).mean())

    @property
    def notes(self) -> list[str]:
        """Reasons to read the p-values with care: too few days, or a VaR that seems to know the day's return."""
        notes = super().notes
        if looks_ahead(self.losses, self.var):
            notes.append(
                "This VaR jumps on the very day of a large move, as if it knew that day's return. "
                "If its dates are those on which it was made, pass var.shift(1).dropna()."
            )
        return notes

    def _report(self) -> BacktestTable:
        loss = f"{self.quantile_loss:,.0f}" if self.quantile_loss >= 1000 else f"{self.quantile_loss:.4g}"
        light = f"Traffic light: {self.zone} ({_ZONES[self.zone]})."
        return self._table("VaR", light, f"Quantile loss: {loss} (of two models, the lower is better).")


@dataclass(frozen=True, repr=False, eq=False)
class ShortfallBacktest(_Outcome):
    """The result of `backtest_es`.

    Attributes
    ----------
    level : float
        The confidence level of the VaR and the ES.
    losses, var, es : Series
        Day by day. Losses are positive, in the unit of the VaR.
    findings : dict of Finding
        Under the keys mcneil_frey, acerbi_szekely and worst_loss.

    Examples
    --------
    >>> gl.backtest_es(pd.Series([0.5, -3.0, 1.0, -1.0] * 25), var=2.0, es=2.5).ratio
    1.2
    """

    es: pd.Series

    @property
    def ratio(self) -> float:
        """The mean of loss / ES over the exceedances: about 1 for a right model, and NaN if there are none."""
        ratios = _tail_ratios(self.losses, self.var, self.es, tail_probability(self.level))
        return float(ratios.mean()) if len(ratios) else math.nan

    @property
    def notes(self) -> list[str]:
        """Reasons to read the p-values with care."""
        return ["These tests look only for an ES that is too low.", *super().notes]

    def _report(self) -> BacktestTable:
        ratios = self.losses / self.es
        size = (
            f"Beyond the VaR, the loss averaged {self.ratio:.2f} times the ES. "
            f"The worst was {ratios.max():.2f} times, at {describe_label(ratios.idxmax())}."
        )
        return self._table("expected shortfall", *([] if math.isnan(self.ratio) else [size]))
