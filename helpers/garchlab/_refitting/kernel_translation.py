"""Between a model's named parameters and the vector that the kernel searches over."""

from dataclasses import dataclass

import numpy as np

from garchlab._estimation import search_space
from garchlab._estimation.coefficients import positions
from garchlab._estimation.specification import Specification
from garchlab._refitting.kernel.memory_layout import (
    NORMAL,
    SKEW_STUDENT,
    SQUARED_GAINS,
    SQUARED_LOSSES,
    SQUARES,
    STUDENT,
    Floats,
    Layout,
    Terms,
)

_DISTRIBUTIONS = {"normal": NORMAL, "t": STUDENT, "skew-t": SKEW_STUDENT}


def is_compiled(model: Specification) -> bool:
    return model.vol in ("garch", "gjr") and model.dist in _DISTRIBUTIONS and not model.in_mean


@dataclass(frozen=True)
class Translation:
    model: Specification
    layout: Layout
    terms: Terms

    def parameters(self, points: Floats) -> Floats:
        """A row of the model's parameters for each row of `points`."""
        at, columns = positions(self.model), points.T.copy()
        if self.model.vol == "gjr":
            columns[at["gamma"]] -= columns[at["alpha"]]
        return search_space.to_params(self.model, columns).T


def translate(model: Specification) -> Translation:
    """The kernel's view of a model, with the same limits as `Model.fit` has."""
    at, size = positions(model), len(model.parameter_names)
    parts = (at[part].start for part in ("ar", "ma", "omega", "alpha", "beta", "shape"))
    longest_lag = max(model.ar, model.ma, model.q, *model.lags)
    layout = Layout._make([*parts, size, _DISTRIBUTIONS[model.dist], longest_lag])

    lags, sources = np.zeros(size, dtype=np.int64), np.full(size, SQUARES, dtype=np.int64)
    lower, upper = (np.array(limit) for limit in search_space.limits(model))
    weights = np.zeros(size)
    persistent = slice(layout.arch, layout.shape)
    # The cap on persistence is their upper limit. A bound in the same place would only repeat it.
    weights[persistent], lower[persistent], upper[persistent] = 1.0, 0.0, np.inf
    lags[at["alpha"]] = model.lags
    if model.vol == "gjr":
        lags[at["gamma"]] = model.lags
        sources[at["alpha"]], sources[at["gamma"]] = SQUARED_GAINS, SQUARED_LOSSES
        weights[layout.arch : layout.beta], upper[at["alpha"]] = 0.5, 1.0
    return Translation(model, layout, Terms(lags, sources, lower, upper, weights))
