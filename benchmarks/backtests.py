"""Size, power and speed of the backtests: python benchmarks/backtests.py

Returns follow a GARCH(1,1) with alpha 0.1, beta 0.85 and t(6) shocks. A row is the percentage of
samples that each test rejects at 5%.
"""

import time

import numpy as np
import pandas as pd
from scipy import stats

import garchlab as gl

SAMPLES = 1000
SHOCK = stats.t(6, scale=np.sqrt(4 / 6))


def simulate(days: int) -> tuple[np.ndarray, np.ndarray]:
    shocks = SHOCK.rvs((days, SAMPLES), random_state=days)
    variance = np.ones((days, SAMPLES))
    for day in range(1, days):
        variance[day] = 0.05 + (0.1 * shocks[day - 1] ** 2 + 0.85) * variance[day - 1]
    return (np.sqrt(variance) * shocks).T, np.sqrt(variance).T


def var_rejections(days: int, level: float) -> dict[tuple, pd.Series]:
    returns, volatility = simulate(days)
    forecasts = {
        "right": SHOCK.ppf(level) * volatility,
        "normal": stats.norm.ppf(level) * volatility,
        "constant": np.full_like(returns, -np.quantile(returns, 1 - level)),
    }
    rows = {}
    for name, var in forecasts.items():
        rows[name, level, days] = rejections(gl.backtest(r, v, level) for r, v in zip(returns, var, strict=True))
    return rows


def rejections(results) -> pd.Series:
    rows = []
    for result in results:
        pvalues = {name: finding.pvalue for name, finding in result.findings.items()}
        rows.append({**pvalues, "any": np.nanmin(list(pvalues.values())), "verdict": result.verdict.pvalue})
        for name in {"duration", "dynamic_quantile"} & set(pvalues):
            rows[-1][f"{name}, by χ²"] = result.findings[name].asymptotic_pvalue
    return 100 * (pd.DataFrame(rows, dtype=float) < 0.05).mean()


def es_rejections(days: int, level: float = 0.975) -> dict[tuple, pd.Series]:
    returns, volatility = simulate(days)
    rows = {}
    for name, shock in {"right": SHOCK, "normal": stats.norm()}.items():
        var = shock.ppf(level)
        es = shock.expect(lb=var, conditional=True)
        rows[name, level, days] = rejections(
            gl.backtest_es(r, var * s, es * s, level) for r, s in zip(returns, volatility, strict=True)
        )
    return rows


def milliseconds(call, *args, **options) -> int:
    start = time.process_time()
    call(*args, **options)
    return round(1000 * (time.process_time() - start))


def print_speed() -> None:
    returns = gl.log_returns(gl.load("sp500"))
    volatility = np.sqrt((returns**2).ewm(alpha=0.06).mean()).shift().iloc[-4000:]
    gl.backtest(returns.iloc[:100], 2.0)  # loads the libraries
    for level in (0.99, 0.95, 0.9, 0.85):
        var = stats.norm.ppf(level) * volatility
        first, again = (milliseconds(gl.backtest, returns, var, level) for _ in range(2))
        print(f"backtest, 4,000 days at {level}: {first} ms, and {again} ms with a count seen before")
    print(
        f"arma_grid, 4 × 4 on 1,250 days: {milliseconds(gl.diagnostics.arma_grid, returns.iloc[-1250:])} ms"
    )


def print_rates(tables: list[dict[tuple, pd.Series]]) -> None:
    rows = {key: row for table in tables for key, row in table.items()}
    print(pd.DataFrame(rows).T.sort_index().round(1).to_string())


if __name__ == "__main__":
    print_speed()
    print_rates([var_rejections(*case) for case in [(250, 0.99), (1000, 0.99), (4000, 0.99), (4000, 0.95)]])
    print_rates([es_rejections(days) for days in (250, 1000, 4000)])
