import numpy as np
import pytest
from arch import arch_model

import garchlab as gl
from garchlab import Model


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"vol": "garh"}, "Did you mean 'garch'"),
        ({"vol": "arch"}, 'vol="garch", q=0'),
        ({"vol": "T-GARCH"}, 'vol="gjr"'),
        ({"vol": "GARCH-M"}, "in_mean=True"),
        ({"vol": None}, "Choose from constant, garch"),
        ({"dist": "Student-t"}, 'dist="t"'),
        ({"dist": "skewd-t"}, "Did you mean 'skew-t'"),
        ({"ar": -1}, "ar must be a whole number"),
        ({"ar": "garch"}, "Name each argument"),
        ({"ma": 1.5}, "ma must be a whole number"),
        ({"p": 0}, 'use vol="constant"'),
        ({"p": []}, "no lags"),
        ({"p": [0, 1]}, "Each lag in p"),
        ({"q": [1, 2]}, "q must be a whole number"),
        ({"vol": "ewma", "p": 2}, "no lags to choose"),
        ({"vol": "igarch", "q": 0}, "needs q=1"),
        ({"vol": "constant", "in_mean": True}, "volatility that changes"),
        ({"in_mean": "no"}, "True or False"),
    ],
)
def test_a_model_that_does_not_exist(arguments, message):
    with pytest.raises(ValueError, match=message):
        Model(**arguments)


def test_two_spellings_of_a_model_are_one_model():
    assert Model(vol="GARCH", p=[2, 1, 2], ar=np.int64(1)) == Model(ar=1, p=2)
    assert Model(vol="constant", p=0, q=0) == Model(vol="constant")
    assert {Model(p=[5, 1], q=0): 1}[Model(p=np.array([1, 5]), q=0)] == 1
    assert Model(p=[5, 1], q=0).name == "ARCH([1,5])-normal"


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda r: r.shift(), "missing value.*dropna"),
        (lambda r: r.where(r > -4, -np.inf), "infinite at 2015-08-24"),
        (lambda r: r * 0, "all the same"),
        (lambda r: r[:10], "at least 20"),
        (lambda r: r[::-1], "out of order"),
        (lambda r: r.to_frame().assign(other=1), "Pick one"),
    ],
)
def test_returns_that_cannot_be_fitted(spoil, message, returns):
    with pytest.raises(ValueError, match=message):
        Model().fit(spoil(returns))
    with pytest.raises(ValueError, match=message.replace("20", "22") if "least" in message else message):
        gl.compare(spoil(returns), [Model()])


def test_prices_passed_as_returns():
    with pytest.warns(gl.GarchlabWarning, match="look like prices") as caught:
        Model().fit(gl.load("sp500")[-500:])
    assert caught[0].filename == __file__


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"presample": "means"}, "Did you mean 'mean'"),
        ({"cov_type": "hessian"}, "robust, classic"),
        ({"start": {"mu": 0}}, r"takes the parameters mu, omega, alpha\[1\], beta\[1\]"),
    ],
)
def test_unknown_options_of_a_fit(options, message, returns):
    with pytest.raises(ValueError, match=message):
        Model().fit(returns, **options)


@pytest.mark.parametrize(
    ("params", "message"),
    [
        ([0, 0.1, 0.1, 0.8], "one number for each"),
        ([0, 0.1, np.nan, 0.8, 5], "one number for each"),
        ([0, 0.1, -0.1, 0.8, 5], "cannot be negative"),
        ([0, 0.1, 0.1, 0.8, 2], "nu must be above 2"),
        ([0, 0.1, 5, 5, 5], "explode"),
    ],
)
def test_parameters_that_cannot_be_simulated(params, message):
    with pytest.raises(ValueError, match=message):
        Model(dist="t").simulate(params, 1000)


@pytest.mark.parametrize("measure", [gl.value_at_risk, gl.expected_shortfall])
@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"level": 0.01}, "did you mean level=0.99"),
        ({"level": 99}, "did you mean level=0.99"),
        ({"horizon": 0}, "horizon must be a whole number"),
        ({"horizon": 10_000_000}, "cash amount goes in position="),
        ({"horizon": 2000, "method": "historical"}, "too few for a horizon"),
        ({"position": "short"}, "negative if short"),
        ({"position": np.nan}, "cash amount"),
        ({"method": "historic"}, "Did you mean 'historical'"),
        ({"method": "simulation", "paths": 0}, "paths must be"),
        ({"method": "simulation", "seed": -1}, "seed must be"),
    ],
)
def test_risk_arguments_that_make_no_sense(measure, options, message, fitted):
    with pytest.raises(ValueError, match=message):
        measure(fitted(Model()), **options)


@pytest.mark.parametrize("call", [gl.forecast, gl.value_at_risk, gl.expected_shortfall, gl.equation])
def test_something_else_in_place_of_a_fit(call, returns):
    with pytest.raises(ValueError, match="not been fitted yet"):
        call(Model())
    with pytest.raises(ValueError, match=r"gl.Model\(...\).fit\(returns\); got Series"):
        call(returns)
    with pytest.raises(ValueError, match="not been fitted yet"):
        call(arch_model(returns))


def test_something_else_in_place_of_models(returns, fitted):
    for models, message in [([], "is empty"), (["garch"], "a str in it"), ([fitted(Model())], "fit.spec")]:
        with pytest.raises(ValueError, match=message):
            gl.compare(returns, models)
    with pytest.raises(ValueError, match="comes after the returns"):
        gl.compare([Model()], returns)
