"""What a model is, apart from any data."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TypeAlias

import numpy as np
import pandas as pd

from garchlab._estimation.innovations import SHAPE_NAMES
from garchlab._validation.arch_spellings import IN_ARCH
from garchlab._validation.arguments import check_choice, check_count

VOLATILITIES = ("constant", "garch", "igarch", "ewma", "gjr", "egarch")

# What arch, R, EViews and the textbooks call the same things.
_OTHER_NAMES = {
    "vol": {
        "arch": 'vol="garch", q=0',
        "sgarch": 'vol="garch"',
        "tgarch": 'vol="gjr"',
        "tarch": 'vol="gjr"',
        "gjrgarch": 'vol="gjr"',
        "riskmetrics": 'vol="ewma"',
        "garchm": "in_mean=True",
        "garchinmean": "in_mean=True",
        "ewmavariance": 'vol="ewma"',
        "constantvariance": 'vol="constant"',
    },
    "mean": {
        "ar": "ar=1, for one lag",
        "arx": "ar=1, for one lag",
        "ma": "ma=1, for one lag",
        "arma": "ar=1, ma=1, for one lag of each",
        "constantmean": 'mean="constant"',
        "zeromean": 'mean="zero"',
    },
    "dist": {
        "gaussian": 'dist="normal"',
        "std": 'dist="t"',
        "student": 'dist="t"',
        "studentt": 'dist="t"',
        "studentst": 'dist="t"',
        "sstd": 'dist="skew-t"',
        "generalizederror": 'dist="ged"',
    },
}
# What arch has and this package lacks.
_ONLY_IN_ARCH = {
    "vol": ("figarch", "fiaparch", "aparch", "harch", "ngarch"),
    "mean": ("har", "harx", "ls"),
    "dist": ("skewstudent",),
}

ParameterValues: TypeAlias = Mapping[str, float] | pd.Series | Sequence[float] | np.ndarray


@dataclass(frozen=True)
class Specification:
    """The orders and choices of a model, checked and tidied. `gl.Model` describes them, and adds `fit`."""

    ar: int = 0
    ma: int = 0
    vol: str = "garch"
    p: int | Sequence[int] = 1
    q: int = 1
    dist: str = "normal"
    in_mean: bool = False
    mean: str = "constant"

    def __post_init__(self) -> None:
        if isinstance(self.ar, pd.Series | pd.DataFrame | np.ndarray):
            raise ValueError('A model holds no data. The returns go to fit: gl.Model(dist="t").fit(returns).')
        if isinstance(self.ar, str):
            raise ValueError('Name each argument, as in gl.Model(ar=1, vol="garch", dist="t").')
        tidy = {name: check_count(getattr(self, name), name, at_least=0) for name in ("ar", "ma", "q")}
        names = {
            "vol": _choice(self.vol, "vol", VOLATILITIES),
            "dist": _choice(self.dist, "dist", SHAPE_NAMES),
            "mean": _choice(self.mean, "mean", ("constant", "zero")),
        }
        # With no variance equation to give lags to, p=0 and q=0 say the same as the defaults.
        if names["vol"] == "constant" and isinstance(self.p, int) and self.p == self.q == 0:
            object.__setattr__(self, "p", 1)
            tidy["q"] = 1
        for name, value in (tidy | names | {"p": _tidy_lags(self.p)}).items():
            object.__setattr__(self, name, value)
        if not isinstance(self.in_mean, bool | np.bool_):
            raise ValueError(f"in_mean must be True or False; got {self.in_mean!r}.")
        if self.vol in ("constant", "ewma") and (self.p, self.q) != (1, 1):
            raise ValueError(
                f'vol="{self.vol}" has no lags to choose. Leave out p and q, or use vol="garch".'
            )
        if self.vol == "igarch" and self.q == 0:
            raise ValueError('IGARCH needs q=1 or more. For ARCH, use vol="garch", q=0.')
        if self.vol == "constant" and self.in_mean:
            raise ValueError(
                'A risk premium needs a volatility that changes. Use vol="garch" with in_mean=True.'
            )

    @property
    def has_mean(self) -> bool:
        """Whether mu is estimated."""
        return self.mean != "zero"

    @cached_property
    def lags(self) -> tuple[int, ...]:
        """The ARCH lags that the model keeps, such as (1, 2, 5)."""
        if self.vol == "constant":
            return ()
        return tuple(range(1, self.p + 1) if isinstance(self.p, int) else self.p)

    @cached_property
    def parameter_names(self) -> tuple[str, ...]:
        """What is estimated, in the order of a fit's `params`."""
        names = ["mu"] if self.has_mean else []
        names += [*_indexed("ar", range(1, self.ar + 1)), *_indexed("ma", range(1, self.ma + 1))]
        if self.in_mean:
            names.append("kappa")
        if self.vol == "constant":
            names.append("sigma2")
        elif self.vol != "ewma":
            names += ["omega", *_indexed("alpha", self.lags)]
            if self.vol in ("gjr", "egarch"):
                names += _indexed("gamma", self.lags)
            names += _indexed("beta", range(1, self.q if self.vol == "igarch" else self.q + 1))
        return (*names, *SHAPE_NAMES[self.dist])

    @property
    def name(self) -> str:
        """A short label, such as 'ARMA(1,1)-GARCH(1,1)-t'."""
        lags = str(self.p) if isinstance(self.p, int) else "[" + ",".join(map(str, self.p)) + "]"
        if self.vol in ("constant", "ewma"):
            volatility = "EWMA" if self.vol == "ewma" else "constant"
        elif self.vol == "garch" and self.q == 0:
            volatility = f"ARCH({lags})"
        else:
            volatility = f"{self.vol.upper()}({lags},{self.q})"
        parts = [
            "" if self.has_mean else "zero-mean",
            self._arma_name,
            volatility,
            "M" if self.in_mean else "",
            self.dist,
        ]
        return "-".join(part for part in parts if part)

    @property
    def _arma_name(self) -> str:
        if self.ar and self.ma:
            return f"ARMA({self.ar},{self.ma})"
        return f"AR({self.ar})" if self.ar else f"MA({self.ma})" if self.ma else ""

    def __str__(self) -> str:
        return self.name


def mean_is_premium(model: Specification) -> bool:
    """Whether the mean is a risk premium and nothing else. ARMA terms can make a sound mean as large as a move."""
    return model.in_mean and not (model.ar or model.ma)


def fewest_days(model: Specification) -> int:
    return max(20, 2 * len(model.parameter_names), 2 * max(model.lags, default=0))


def _indexed(name: str, lags: Sequence[int]) -> list[str]:
    return [f"{name}[{lag}]" for lag in lags]


def _choice(value: object, name: str, known: Sequence[str] | Mapping[str, object]) -> str:
    word = value.lower() if isinstance(value, str) else value
    letters = "".join(filter(str.isalpha, str(word)))
    if letters in _ONLY_IN_ARCH[name] or word == "skewt":
        our_skew_t = " Or use dist=\"skew-t\", which is Fernández and Steel's and not Hansen's."
        instead = our_skew_t if name == "dist" else ""
        raise ValueError(
            f"gl.Model has no {name}={value!r}. Fit it with arch, as in arch_model(returns, {name}={value!r}).fit(): "
            f"{IN_ARCH}{instead}"
        )
    if ours := _OTHER_NAMES[name].get(letters):
        raise ValueError(f"{name}={value!r} is unknown. Here that is written {ours}.")
    check_choice(word, name, known)
    return str(word)


def _tidy_lags(p: object) -> int | tuple[int, ...]:
    """One spelling for each set of lags, so that equal models compare equal."""
    if not isinstance(p, list | tuple | range | set | np.ndarray | pd.Index):
        if isinstance(p, int) and p == 0:
            raise ValueError('p must be 1 or more. For no ARCH effects, use vol="constant".')
        return check_count(p, "p")
    lags = sorted({check_count(lag, "Each lag in p") for lag in p})
    if not lags:
        raise ValueError('p lists no lags. Keep at least one, or use vol="constant".')
    return len(lags) if lags[-1] == len(lags) else tuple(lags)
