"""Taghaboni's (2018) sample, 2010 to 2016, against figures from R."""

import pytest
from arch.univariate import GARCH, ConstantMean

import garchlab as gl
from garchlab._estimation.arch_parts import SkewT

# From R's fGarch: mu, omega, alpha, beta, then nu and xi, and the log-likelihood.
FGARCH = {
    ("nasdaq", "normal"): ([0.08442, 0.05520, 0.12059, 0.83159], -2490.009),
    ("nasdaq", "t"): ([0.10968, 0.04988, 0.12893, 0.83385, 6.205], -2460.213),
    ("nasdaq", "skew-t"): ([0.08217, 0.04557, 0.12491, 0.83809, 7.039, 0.87749], -2451.785),
    ("sp500", "normal"): ([0.06744, 0.04636, 0.15032, 0.79986], -2232.752),
    ("sp500", "t"): ([0.08332, 0.03873, 0.16205, 0.80721, 5.446], -2190.810),
    ("sp500", "skew-t"): ([0.06458, 0.03628, 0.15784, 0.81032, 5.915, 0.90585], -2185.955),
}
# The best known ARMA(1,1)-GARCH(1,1) optima, with mu, ar and ma. R's rugarch 1.5 stops 4 to 6 lower in three.
BEST_KNOWN = {
    ("nasdaq", "normal"): (-2484.28, [0.0731, 0.9682, -0.9879]),
    ("nasdaq", "t"): (-2455.05, [0.0949, 0.9564, -0.9784]),
    ("nasdaq", "skew-t"): (-2442.47, [0.0841, 0.9067, -0.9485]),
    ("sp500", "normal"): (-2225.09, [0.0604, 0.9615, -0.9865]),
    ("sp500", "t"): (-2184.31, [0.0799, 0.9361, -0.9661]),
    ("sp500", "skew-t"): (-2175.34, None),
}


def sample(name):
    return gl.log_returns(gl.load(name)["2009-12-31":"2016-12-30"])


@pytest.mark.parametrize(("name", "dist"), FGARCH)
def test_garch_agrees_with_fgarch(name, dist):
    params, loglikelihood = FGARCH[name, dist]
    fit = gl.Model(dist=dist).fit(sample(name), presample="mean")
    assert fit.params.tolist() == pytest.approx(params, rel=5e-4)
    assert fit.loglikelihood == pytest.approx(loglikelihood, abs=0.002)
    assert gl.Model(dist=dist).fit(sample(name)).loglikelihood == pytest.approx(loglikelihood, abs=0.02)


@pytest.mark.parametrize(("name", "dist"), BEST_KNOWN)
def test_arma_garch_reaches_the_best_known_optimum(name, dist):
    loglikelihood, mean = BEST_KNOWN[name, dist]
    fit = gl.Model(ar=1, ma=1, dist=dist).fit(sample(name))
    assert fit.loglikelihood == pytest.approx(loglikelihood, abs=0.05)
    if mean:
        assert fit.params.iloc[:3].tolist() == pytest.approx(mean, abs=5e-4)
    assert "AR and MA roots nearly cancel" in fit.notes


def test_arch_itself_can_fit_the_skew_t():
    fit = ConstantMean(sample("nasdaq"), volatility=GARCH(), distribution=SkewT()).fit(disp="off")
    assert fit.params.tolist() == pytest.approx(FGARCH["nasdaq", "skew-t"][0], rel=2e-3)
