"""A plain result of arch, written out as equations."""

from typing import Any

import numpy as np
import pandas as pd

from garchlab._display.equations import Equation, Term, constant, number, stacked, summed
from garchlab._estimation.arch_forecaster import mean_weights

_GREEK = ("omega", "alpha", "beta", "gamma", "delta", "theta", "phi", "nu", "eta", "lambda", "xi")
_LAWS = {"StudentsT": "t", "GeneralizedError": r"\text{GED}", "SkewStudent": r"\text{Hansen's skew-}t"}


def typeset_arch(result: Any, decimals: int) -> Equation:
    model, params = result.model, result.params
    shape_from = len(params) - model.distribution.num_params
    lines = [
        _mean(result, decimals),
        _variance(model.volatility, params.iloc[model.num_params : shape_from], decimals),
        _shock(model.distribution, params.iloc[shape_from:], decimals),
    ]
    if model.scale != 1:
        lines.append(rf"r_t &= \text{{the return}} \times {model.scale:g}")
    return stacked(lines)


def _mean(result: Any, decimals: int) -> str:
    intercepts = [name for name in ("mu", "Const") if name in result.params.index[: result.model.num_params]]
    terms = [(constant(result.params[name], decimals), "") for name in intercepts]
    for weights, symbol in zip(mean_weights(result)[:2], ("r", r"\varepsilon"), strict=True):
        terms += [
            (number(weights[lag], decimals), f"{symbol}_{{t-{lag + 1}}}") for lag in np.flatnonzero(weights)
        ]
    return "r_t &= " + summed([*terms, ("", r"\varepsilon_t")])


def _variance(process: Any, params: pd.Series, decimals: int) -> str:
    kind = type(process).__name__
    power = number(params.get("delta", getattr(process, "delta", 2)), decimals) if kind == "APARCH" else "2"
    if kind in ("GARCH", "ARCH") and process.power != 2:
        power = f"{process.power:g}"
    level = rf"\sigma_@^{{{power}}}"
    size = r"\varepsilon_@^{2}" if power == "2" else rf"|\varepsilon_@|^{{{power}}}"
    symbols = {"omega": "", "sigma2": "", "alpha": size, "gamma": size + r"\,\mathbf{1}(\varepsilon_@ < 0)"}
    if kind == "EGARCH":
        level = r"\ln\sigma_@^2"
        symbols |= {"alpha": r"\left(|z_@| - \sqrt{2/\pi}\right)", "gamma": "z_@"}
    elif kind == "EWMAVariance":
        decay = params.get("lam", process.lam)
        params = pd.Series({"alpha[1]": 1 - decay, "beta[1]": decay})
    elif kind not in ("GARCH", "ARCH", "APARCH", "ConstantVariance"):
        return rf"\sigma_t^2 &\sim \text{{{kind}}}{_listed(params, decimals)}"
    terms: list[Term] = []
    for name, value in params.items():
        group, _, lag = str(name).rstrip("]").partition("[")
        symbol = {**symbols, "beta": level}.get(group)
        if kind == "APARCH" and group == "gamma":
            continue
        if kind == "APARCH" and group == "alpha" and int(lag) <= process.o:
            gamma = params.get(f"gamma[{lag}]", params.get("gamma"))
            tilted = summed([("", r"|\varepsilon_@|"), (number(-gamma, decimals), r"\varepsilon_@")])
            symbol = rf"\left({tilted}\right)^{{{power}}}"
        if symbol is not None:
            shown = number(value, decimals) if symbol else constant(value, decimals)
            terms.append((shown, symbol.replace("@", f"{{t-{lag}}}")))
    return level.replace("@", "t") + " &= " + summed(terms)


def _shock(distribution: Any, shape: pd.Series, decimals: int) -> str:
    kind, law = type(distribution).__name__, "N(0, 1)"
    if kind != "Normal":
        law = _LAWS.get(kind, rf"\text{{{kind}}}") + _listed(shape, decimals) + r" \text{ with variance } 1"
    return r"\varepsilon_t &= \sigma_t z_t, \quad z_t \sim " + law


def _listed(params: pd.Series, decimals: int) -> str:
    def symbol(name: str) -> str:
        group, _, lag = name.rstrip("]").partition("[")
        return (f"\\{group}" if group in _GREEK else rf"\text{{{group}}}") + f"_{{{lag}}}" * bool(lag)

    values = (f"{symbol(str(name))} = {number(value, decimals)}" for name, value in params.items())
    return "(" + r",\ ".join(values) + ")" if len(params) else ""
