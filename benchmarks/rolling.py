"""How fast `gl.roll` is, and how good its fits are, beside a warm-started loop over arch.

    python benchmarks/rolling.py [models] [speed] [quality] [scaling] [slider]

Times are processor time, added up over the cores.
"""

import sys
import time
import warnings
from collections.abc import Callable, Iterable, Iterator
from functools import partial

import numpy as np
import pandas as pd
from arch.univariate import ARX, ARCHInMean, ConstantMean, ZeroMean
from arch.univariate.base import ARCHModel

import garchlab as gl
from garchlab._estimation.arch_parts import distribution, volatility_process
from garchlab._estimation.maximum_likelihood import estimate

GARCH_T = gl.Model(dist="t")
GJR_T = gl.Model(vol="gjr", dist="t")
ARMA_T = gl.Model(ar=1, ma=1, dist="t")
CASES = [(GARCH_T, 2285), (GARCH_T, 500), (GJR_T, 120), (GJR_T, 20), (ARMA_T, 2285), (ARMA_T, 500)]
SERIES = ("sp500", "nasdaq", "wti", "gbp", "jpm")
EVERY_MODEL = [
    *(
        gl.Model(vol=vol, dist=dist)
        for vol in ("garch", "gjr", "egarch", "igarch", "ewma", "constant")
        for dist in ("normal", "t", "skew-t", "ged")
    ),
    gl.Model(p=5, q=0),
    gl.Model(mean="zero"),
    gl.Model(in_mean=True),
    gl.Model(vol="gjr", dist="t", in_mean=True),
    gl.Model(vol="egarch", dist="ged", in_mean=True),
]
AGREEMENT = "windows | at most 0.01 below | over 0.01 above | largest shortfall | days flagged"


def seconds(action: Callable[[], object]) -> float:
    began = time.process_time()
    action()
    return time.process_time() - began


def in_arch(model: gl.Model, sample: np.ndarray) -> ARCHModel:
    """arch's own model. It lacks IGARCH and this skew-t, so those two parts are ours, on its optimizer."""
    parts = {"volatility": volatility_process(model), "distribution": distribution(model), "rescale": False}
    if model.in_mean:
        return ARCHInMean(sample, **parts)
    if model.ar:
        return ARX(sample, lags=model.ar, **parts)
    return (ConstantMean if model.has_mean else ZeroMean)(sample, **parts)


def warm_loop(model: gl.Model, returns: pd.Series, window: int, ends: Iterable[int]) -> Iterator[float]:
    """Each window's log-likelihood, starting from the estimates before.

    arch has no ARMA mean, so there the loop is over the estimator of `Model.fit`, from one start.
    """
    start, values = None, returns.to_numpy()
    for end in ends:
        sample = values[end - window : end]
        if model.ma:
            fit = estimate(model, sample, start, search=False)
        else:
            fit = in_arch(model, sample).fit(disp="off", starting_values=start, show_warning=False)
        start = np.asarray(fit.params)
        yield fit.loglikelihood


def loop_seconds(model: gl.Model, returns: pd.Series, window: int, firsts: Iterable[int], days: int) -> float:
    """The loop's time a refit, over spells of `days` days. The cold fit that opens a spell is not counted."""
    times = []
    for first in firsts:
        loop = warm_loop(model, returns, window, range(first, first + days + 1))
        next(loop)
        times.append(seconds(partial(list, loop)) / days)
    return float(np.mean(times))


def timing(model: gl.Model, window: int, returns: pd.Series) -> str:
    first = len(returns) - 2500
    roll = partial(gl.roll, returns, model, window, start=returns.index[first])
    roll(start=returns.index[-2])  # Loading the compiled code is not part of a refit.
    ours = seconds(roll) / 2500
    theirs = loop_seconds(model, returns, window, range(first, len(returns), 250), days=4)
    return f"{1e6 * ours:.0f} | {1e3 * theirs:.1f} | {theirs / ours:.0f}"


def speed(returns: pd.Series) -> None:
    print("\nTime a refit, on the S&P 500's last 2,500 days\nmodel | window | roll, µs | loop, ms | ratio")
    for model, window in CASES:
        print(f"{model} | {window} | {timing(model, window, returns)}", flush=True)


def reference(model: gl.Model, returns: pd.Series, window: int, end: int) -> float:
    """For ARMA, `Model.fit`. Otherwise the better of arch's cold fit and its fit from the day before's."""
    if model.ma:
        return model.fit(returns.iloc[end - window : end]).loglikelihood
    _, warm = warm_loop(model, returns, window, [end - 1, end])
    return max(warm, *warm_loop(model, returns, window, [end]))


def agreement(model: gl.Model, window: int, windows_a_series: int) -> str:
    gaps, failures = [], 0
    for name in SERIES:
        returns = gl.log_returns(gl.load(name))
        table = gl.roll(returns, model, window).table
        failures += int((~table["converged"]).sum())
        for row in np.linspace(7, len(table) - 1, windows_a_series).astype(int):
            gaps.append(table["loglikelihood"].iloc[row] - reference(model, returns, window, window + row))
    gap = np.array(gaps)
    shares = f"{np.mean(gap >= -0.01):.1%} | {np.mean(gap > 0.01):.1%}"
    return f"{len(gap)} | {shares} | {max(-gap.min(), 0):.3f} | {failures}"


def quality(_: pd.Series) -> None:
    print(f"\nLog-likelihoods on evenly spaced windows of {', '.join(SERIES)}\nmodel | window | {AGREEMENT}")
    for model, window in CASES:
        print(f"{model} | {window} | {agreement(model, window, 20 if model.ma else 60)}", flush=True)


def models(returns: pd.Series) -> None:
    print(f"\nEvery model at window 1,000\nmodel | roll, µs | loop, ms | ratio | {AGREEMENT}")
    for model in EVERY_MODEL:
        print(f"{model} | {timing(model, 1000, returns)} | {agreement(model, 1000, 12)}", flush=True)


def scaling(_: pd.Series) -> None:
    print(f"\n{GARCH_T} at window 500, on simulated returns\ndays | seconds")
    truth = {"mu": 0.05, "omega": 0.02, "alpha[1]": 0.08, "beta[1]": 0.9, "nu": 7}
    returns = GARCH_T.simulate(truth, days=50_500)["returns"]
    for days in (5_000, 50_000):
        print(f"{days} | {seconds(partial(gl.roll, returns.iloc[: 500 + days], GARCH_T, 500)):.2f}")


def slider(returns: pd.Series) -> None:
    print(f"\n{GARCH_T} at window 1,000, 4,030 days, in ms\nmethod | first call | var | es")
    rolled = gl.roll(returns, GARCH_T, 1000)
    for method in ("formula", "historical", "filtered"):
        calls = [(rolled.var, 0.99), (rolled.var, 0.95), (rolled.es, 0.975)]
        times = (seconds(partial(call, level, method=method)) for call, level in calls)
        print(method, *(f"{1e3 * each:.0f}" for each in times), sep=" | ")


def main() -> None:
    parts = {part.__name__: part for part in (models, speed, quality, scaling, slider)}
    chosen = sys.argv[1:] or list(parts)
    if not set(chosen) <= set(parts):
        sys.exit(__doc__)
    warnings.simplefilter("ignore")
    returns = gl.log_returns(gl.load("sp500"))
    gl.roll(returns.iloc[:60], GARCH_T, 50).var()  # Loading the compiled code is not part of a refit.
    for name in chosen:
        parts[name](returns)


if __name__ == "__main__":
    main()
