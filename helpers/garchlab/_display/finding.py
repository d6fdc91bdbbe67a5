"""The outcome of one statistical test, in numbers and in words."""

import math
import textwrap
from dataclasses import dataclass, replace
from html import escape

SIGNIFICANCE = 0.05
TEXT_WIDTH = 72


@dataclass(frozen=True, repr=False)
class Finding:
    """What one test found. As the last line of a cell, it shows as a sentence.

    Attributes
    ----------
    name : str
        The test.
    statistic, pvalue : float
        Both are NaN if the data allow no test. `meaning` then says why.
    meaning : str
        The result in words, judged at 5% significance.
    asymptotic_pvalue : float or None
        If `pvalue` is simulated, the χ² one that other programs print.
    shape : float or None
        The duration test's Weibull shape: below 1 for clusters.
    remark : str
        Those two in words.

    Examples
    --------
    >>> gl.backtests.kupiec(25, level=0.99, days=1000).meaning
    'Rejected: too many exceedances, so the VaR is too low.'
    """

    name: str
    statistic: float
    pvalue: float
    meaning: str
    asymptotic_pvalue: float | None = None
    shape: float | None = None
    remark: str = ""

    def _sentences(self) -> str:
        if math.isnan(self.pvalue):
            return f"{self.name}. {self.meaning}"
        figures = f"statistic {self.statistic:.3f}, p-value {format_pvalue(self.pvalue)}"
        return f"{self.name}: {figures}. {self.meaning} {self.remark}".strip()

    def __repr__(self) -> str:
        return textwrap.fill(self._sentences(), TEXT_WIDTH)

    def _repr_html_(self) -> str:
        return f"<p>{escape(self._sentences())}</p>"


def judge(name: str, statistic: float, pvalue: float, *, rejected: str, otherwise: str) -> Finding:
    meaning = f"Rejected: {rejected}." if pvalue < SIGNIFICANCE else f"Not rejected: {otherwise}."
    return Finding(name, float(statistic), float(pvalue), meaning)


def untestable(name: str, reason: str) -> Finding:
    return Finding(name, math.nan, math.nan, f"No test: {reason}.")


def format_pvalue(pvalue: float) -> str:
    if math.isnan(pvalue):
        return "none"
    if pvalue < 0.001:
        return "<0.001"
    # "0.050, rejected" would look like a mistake.
    if pvalue < SIGNIFICANCE <= round(pvalue, 3):
        return f"{math.floor(pvalue * 10_000) / 10_000:.4f}"
    return f"{pvalue:.3f}"


def chi_squared_pvalue(statistic: float, df: int) -> float:
    from scipy.special import chdtrc

    return float(chdtrc(df, statistic))


def simulated(finding: Finding, df: int, shape: float | None = None) -> Finding:
    """Add the χ² p-value to a finding whose own p-value is simulated, and say so."""
    usual = chi_squared_pvalue(finding.statistic, df)
    remark = f"Simulated p-value; by χ², {format_pvalue(usual)}."
    if shape is not None:
        remark = (
            f"Weibull shape {shape:.2f}. Simulated p-value; by χ², as in R's rugarch, {format_pvalue(usual)}."
        )
    return replace(finding, asymptotic_pvalue=usual, shape=shape, remark=remark)
