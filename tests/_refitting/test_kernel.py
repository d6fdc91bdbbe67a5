"""The kernel's likelihood, gradient and constrained step, against code that shares nothing with them."""

import math
from pathlib import Path

import numpy as np
import pytest
from arch import arch_model
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from scipy.optimize import Bounds, LinearConstraint, minimize

from garchlab import Model
from garchlab._compiling import compile_cached, fingerprint
from garchlab._estimation.filtering import loglikelihood
from garchlab._refitting import kernel
from garchlab._refitting.kernel import elementary
from garchlab._refitting.kernel.constrained_steps import best_target
from garchlab._refitting.kernel.memory_layout import new_scratch, new_window
from garchlab._refitting.kernel.window_data import load
from garchlab._refitting.kernel_cache import load_kernel
from garchlab._refitting.kernel_translation import translate

pytestmark = pytest.mark.slow


@st.composite
def models(draw):
    vol = draw(st.sampled_from(["garch", "gjr", "egarch", "igarch", "ewma", "constant"]))
    lags = {}
    if vol not in ("ewma", "constant"):
        lags = {
            "p": draw(st.sampled_from([1, 2, (2,), (1, 3, 7)])),
            "q": draw(st.integers(vol == "igarch", 3)),
        }
    return Model(
        ar=draw(st.integers(0, 3)),
        ma=draw(st.integers(0, 3)),
        vol=vol,
        dist=draw(st.sampled_from(["normal", "t", "skew-t", "ged"])),
        in_mean=vol != "constant" and draw(st.booleans()),
        mean=draw(st.sampled_from(["constant", "zero"])),
        **lags,
    )


seeds = st.integers(0, 10**6)
VERSION = fingerprint(Path(kernel.__file__).parent)


def _load(window, layout, y):
    load(window, layout, y, len(y))


def _exp_and_log(x):
    return elementary.exp(x), elementary.log(abs(x))


def evaluate(call, translation, y, x, gradient):
    parts, layout, days = load_kernel(translation.model), translation.layout, len(y)
    call(_load, window := new_window(layout, days), layout, y)
    parts.forward(window, layout, translation.terms, x, days)
    height = parts.density(window, layout, x, days, gradient)
    parts.backward(window, layout, translation.terms, x, days, gradient)
    return height


def _step(terms, scratch, x, gradient, curvature, target):
    best_target(terms, scratch, x, gradient, curvature, target)


@pytest.fixture(scope="module")
def call():
    """Calls one of the wrappers above, compiled."""
    compiled = {}

    def run(function, *arguments):
        if function not in compiled:
            compiled[function] = compile_cached(function, arguments, VERSION)
        return compiled[function](*arguments)

    return run


def random_point(translation, rng):
    layout, terms = translation.layout, translation.terms
    x = rng.uniform(-0.4, 0.4, layout.size)
    x[layout.omega] = rng.uniform(0.05, 0.5)
    x[layout.arch : layout.beta] /= 4
    if persistent := np.count_nonzero(terms.weights):
        x[terms.weights > 0] = (1 if terms.is_integrated else 0.9) * rng.dirichlet(np.full(persistent, 3.0))
    eta = rng.uniform(0.3, 0.95) if translation.model.dist == "ged" else rng.uniform(0.004, 0.45)
    x[layout.shape :] = [eta, rng.uniform(0.6, 1.6)][: layout.size - layout.shape]
    return np.clip(x, terms.lower, terms.upper)


def standardized_sample(rng, days):
    y = rng.standard_t(5, days)
    return (y - y.mean()) / y.std()


@settings(max_examples=200)
@given(models(), seeds, st.integers(30, 200))
def test_likelihood_and_gradient_agree_with_the_uncompiled_likelihood(call, model, seed, days):
    rng, translation = np.random.default_rng(seed), translate(model)
    x, y = random_point(translation, rng), standardized_sample(rng, days)
    gradient = np.zeros_like(x)
    height = evaluate(call, translation, y, x, gradient)
    assume(height > -20 * days)  # not an EGARCH that has blown up

    def expected(point):
        return loglikelihood(model, translation.parameters(point[None])[0], y)

    steps = np.eye(len(x))[translation.estimated]
    if model.vol == "igarch":  # The last beta gives way.
        steps[:, translation.layout.shape - 1] = -steps @ translation.terms.weights
    differences = [(expected(x + step) - expected(x - step)) / 2e-7 for step in 1e-7 * steps]
    assert height == pytest.approx(expected(x), abs=1e-8)
    assert steps @ gradient == pytest.approx(differences, rel=1e-5, abs=1e-4)


@given(st.floats(-690, 690).filter(lambda x: abs(x) > 1e-300))
def test_exp_and_log_are_the_c_librarys(call, x):
    assert call(_exp_and_log, x) == pytest.approx((math.exp(x), math.log(abs(x))), rel=1e-13, abs=0)


@pytest.mark.parametrize(
    ("vol", "p", "q", "dist"), [("garch", 1, 1, "normal"), ("gjr", 2, 2, "t"), ("egarch", 2, 1, "ged")]
)
def test_likelihood_is_archs(call, vol, p, q, dist):
    rng, translation = np.random.default_rng(1), translate(Model(vol=vol, p=p, q=q, dist=dist))
    x, y = random_point(translation, rng), standardized_sample(rng, 300)
    model = arch_model(
        y, vol="egarch" if vol == "egarch" else "garch", p=p, o=p * (vol != "garch"), q=q, dist=dist
    )
    theirs = model.fix(translation.parameters(x[None])[0])
    ours = evaluate(call, translation, y, x, np.zeros_like(x))
    assert ours == pytest.approx(theirs.loglikelihood, abs=1e-8)


@given(models(), seeds, st.booleans())
def test_step_is_the_constrained_maximum(call, model, seed, on_the_cap):
    rng, translation = np.random.default_rng(seed), translate(model)
    terms, x = translation.terms, random_point(translation, rng)
    if on_the_cap and terms.weights.any():
        x[terms.weights > 0] /= terms.weights @ x
        x = np.minimum(x, terms.upper)
    root = rng.normal(size=(len(x) + 3, len(x)))
    curvature, gradient, target = root.T @ root, 5 * rng.normal(size=len(x)), np.zeros_like(x)
    call(_step, terms, new_scratch(translation.layout), x, gradient, curvature, target)

    def loss(point):
        return (point - x) @ curvature @ (point - x) / 2 - gradient @ (point - x)

    limits = {
        "bounds": Bounds(terms.lower, terms.upper),
        "constraints": LinearConstraint(terms.weights, 1 if terms.is_integrated else -np.inf, 1),
    }
    best = minimize(loss, x, method="SLSQP", tol=1e-12, **limits)
    assert ((terms.lower <= target) & (target <= terms.upper)).all()
    assert terms.is_integrated - 1e-12 <= terms.weights @ target <= 1 + 1e-12
    assert loss(target) <= best.fun + 1e-6
