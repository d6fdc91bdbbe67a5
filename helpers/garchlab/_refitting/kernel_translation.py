"""Between a model's named parameters and the vector that the kernel searches over."""

from dataclasses import dataclass, replace

import numpy as np

from garchlab._estimation import search_space
from garchlab._estimation.coefficients import EWMA_DECAY, positions
from garchlab._estimation.specification import Specification
from garchlab._refitting.kernel.memory_layout import (
    GENERALIZED_ERROR,
    NORMAL,
    SKEW_STUDENT,
    SQUARED_GAINS,
    SQUARED_LOSSES,
    SQUARES,
    STUDENT,
    Floats,
    Integers,
    Layout,
    Terms,
)

_DISTRIBUTIONS = {"normal": NORMAL, "t": STUDENT, "skew-t": SKEW_STUDENT, "ged": GENERALIZED_ERROR}


@dataclass(frozen=True)
class Translation:
    """The kernel's vector is that of a larger model, `whole`. `estimated` finds this model's parameters in it."""

    model: Specification
    whole: Specification
    estimated: Integers
    layout: Layout
    terms: Terms

    def parameters(self, points: Floats) -> Floats:
        """A row of the model's parameters for each row of `points`."""
        at, columns = positions(self.whole), points.T.copy()
        if self.model.vol == "gjr":
            columns[at["gamma"]] -= columns[at["alpha"]]
        elif self.model.vol == "egarch":
            columns[self.layout.arch] -= columns[at["alpha"]][1:].sum(axis=0)
        return search_space.to_params(self.whole, columns)[self.estimated].T

    def point(self, searched: Floats) -> Floats:
        """The kernel's vector for a point of `search_space`."""
        at, point = positions(self.whole), self.terms.lower.copy()
        point[self.estimated] = searched
        if self.model.vol == "gjr":
            point[at["gamma"]] += point[at["alpha"]]
        elif self.model.vol == "egarch":
            point[self.layout.arch] = point[at["alpha"]].sum()
        elif self.model.vol == "igarch":
            point[self.layout.shape - 1] = max(1 - float(self.terms.weights @ point), 0.0)
        return point


def translate(model: Specification) -> Translation:
    """The kernel's view of a model, with the same limits as `Model.fit` has."""
    whole = replace(model, mean="constant", vol="garch" if model.vol in ("igarch", "ewma") else model.vol)
    at, names = positions(whole), whole.parameter_names
    starts = (at[part].start for part in ("ar", "ma", "kappa", "omega", "alpha", "beta", "shape"))
    longest_lag, in_logs = max(model.ar, model.ma, model.q, *model.lags), model.vol == "egarch"
    kind = _DISTRIBUTIONS[model.dist], longest_lag, int(model.has_mean), int(in_logs)
    layout = Layout._make([*starts, len(names), *kind])

    lags, sources = np.zeros(layout.size, dtype=np.int64), np.full(layout.size, SQUARES, dtype=np.int64)
    lags[at["alpha"]] = model.lags
    if model.vol in ("gjr", "egarch"):
        lags[at["gamma"]] = model.lags
        sources[at["alpha"]], sources[at["gamma"]] = SQUARED_GAINS, SQUARED_LOSSES

    lower, upper = (np.array(limit) for limit in search_space.limits(whole))
    weights = np.zeros(layout.size)
    persistent = slice(layout.beta if in_logs else layout.arch, layout.shape)
    # The cap on persistence is their upper limit. A bound in the same place would only repeat it.
    weights[persistent], lower[persistent], upper[persistent] = 1.0, 0.0, np.inf
    if model.vol == "gjr":
        weights[layout.arch : layout.beta], upper[at["alpha"]] = 0.5, 1.0
    elif in_logs:
        lower[layout.arch] = 0.0
    elif model.vol == "ewma":
        fixed = slice(layout.omega, layout.shape)
        lower[fixed] = upper[fixed] = 0.0, 1 - EWMA_DECAY, EWMA_DECAY
        weights[:] = 0.0
    if not model.has_mean:
        lower[0] = upper[0] = 0.0
    estimated = np.array([names.index(name) for name in model.parameter_names], dtype=np.int64)
    terms = Terms(lags, sources, lower, upper, weights, model.vol == "igarch")
    return Translation(model, whole, estimated, layout, terms)
