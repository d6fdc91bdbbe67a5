"""The kernel's likelihood, gradient and constrained step, against code that shares nothing with them."""

from pathlib import Path

import numpy as np
import pytest
from arch import arch_model
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import Bounds, LinearConstraint, minimize

from garchlab import Model
from garchlab._estimation.filtering import loglikelihood
from garchlab._refitting import kernel
from garchlab._refitting.kernel.constrained_steps import best_target
from garchlab._refitting.kernel.likelihood import evaluate
from garchlab._refitting.kernel.memory_layout import new_scratch, new_window
from garchlab._refitting.kernel.recursions import load
from garchlab._refitting.kernel_cache import compile_cached, fingerprint
from garchlab._refitting.kernel_translation import translate

pytestmark = pytest.mark.slow

models = st.builds(
    Model,
    ar=st.integers(0, 3),
    ma=st.integers(0, 3),
    vol=st.sampled_from(["garch", "gjr"]),
    p=st.sampled_from([1, 2, (2,), (1, 3, 7)]),
    q=st.integers(0, 3),
    dist=st.sampled_from(["normal", "t", "skew-t"]),
)
seeds = st.integers(0, 10**6)
VERSION = fingerprint(Path(kernel.__file__).parent)


def _evaluate(window, layout, terms, y, x, gradient):
    load(window, layout, y, len(y))
    return evaluate(window, layout, terms, x, len(y), gradient)


def _step(terms, scratch, x, gradient, curvature, target):
    best_target(terms, scratch, x, gradient, curvature, target)


@pytest.fixture(scope="module")
def call():
    """Calls one of the two wrappers above, compiled."""
    compiled = {}

    def run(function, *arguments):
        if function not in compiled:
            compiled[function] = compile_cached(function, arguments, VERSION)
        return compiled[function](*arguments)

    return run


def random_point(translation, rng):
    layout, weights = translation.layout, translation.terms.weights
    x = rng.uniform(-0.6, 0.6, layout.size)
    x[layout.omega] = rng.uniform(0.05, 0.5)
    x[weights > 0] = 0.95 * rng.dirichlet(np.full(np.count_nonzero(weights), 3.0))
    x[layout.shape :] = [rng.uniform(0.004, 0.45), rng.uniform(0.6, 1.6)][: layout.size - layout.shape]
    return x


def standardized_sample(rng, days):
    y = rng.standard_t(5, days)
    return (y - y.mean()) / y.std()


@given(models, seeds, st.integers(30, 200))
def test_likelihood_and_gradient_agree_with_the_uncompiled_likelihood(call, model, seed, days):
    rng, translation = np.random.default_rng(seed), translate(model)
    layout, x, y = translation.layout, random_point(translation, rng), standardized_sample(rng, days)

    def expected(point):
        return loglikelihood(model, translation.parameters(point[None])[0], y)

    gradient = np.zeros_like(x)
    height = call(_evaluate, new_window(layout, days), layout, translation.terms, y, x, gradient)
    differences = [(expected(x + step) - expected(x - step)) / 2e-6 for step in 1e-6 * np.eye(len(x))]
    assert height == pytest.approx(expected(x), abs=1e-8)
    assert gradient == pytest.approx(differences, rel=1e-5, abs=1e-4)


@pytest.mark.parametrize(("vol", "p", "q", "dist"), [("garch", 1, 1, "normal"), ("gjr", 2, 2, "t")])
def test_likelihood_is_archs(call, vol, p, q, dist):
    rng, translation = np.random.default_rng(1), translate(Model(vol=vol, p=p, q=q, dist=dist))
    layout, x, y = translation.layout, random_point(translation, rng), standardized_sample(rng, 300)
    theirs = arch_model(y, p=p, o=p * (vol == "gjr"), q=q, dist=dist).fix(translation.parameters(x[None])[0])
    ours = call(_evaluate, new_window(layout, 300), layout, translation.terms, y, x, np.zeros_like(x))
    assert ours == pytest.approx(theirs.loglikelihood, abs=1e-8)


@given(models, seeds, st.booleans())
def test_step_is_the_constrained_maximum(call, model, seed, on_the_cap):
    rng, translation = np.random.default_rng(seed), translate(model)
    terms, x = translation.terms, random_point(translation, rng)
    if on_the_cap:
        x[terms.weights > 0] /= terms.weights @ x
        x = np.minimum(x, terms.upper)
    root = rng.normal(size=(len(x) + 3, len(x)))
    curvature, gradient, target = root.T @ root, 5 * rng.normal(size=len(x)), np.zeros_like(x)
    call(_step, terms, new_scratch(translation.layout), x, gradient, curvature, target)

    def loss(point):
        return (point - x) @ curvature @ (point - x) / 2 - gradient @ (point - x)

    limits = {
        "bounds": Bounds(terms.lower, terms.upper),
        "constraints": LinearConstraint(terms.weights, ub=1),
    }
    best = minimize(loss, x, method="SLSQP", tol=1e-12, **limits)
    assert ((terms.lower <= target) & (target <= terms.upper)).all()
    assert terms.weights @ target <= 1 + 1e-12
    assert loss(target) <= best.fun + 1e-6
