"""The outcome of one statistical test, in numbers and in words."""

import math
import textwrap
from dataclasses import dataclass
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

    Examples
    --------
    >>> gl.backtests.kupiec(25, level=0.99, days=1000).meaning
    'Rejected: too many exceedances, so the VaR is too low.'
    """

    name: str
    statistic: float
    pvalue: float
    meaning: str

    def _sentences(self) -> str:
        if math.isnan(self.pvalue):
            return f"{self.name}. {self.meaning}"
        return f"{self.name}: statistic {self.statistic:.3f}, p-value {format_pvalue(self.pvalue)}. {self.meaning}"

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
