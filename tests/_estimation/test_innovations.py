import numpy as np
import pytest
from arch.univariate import GeneralizedError, Normal, StudentsT
from hypothesis import given
from hypothesis import strategies as st
from scipy import integrate, stats

from garchlab._estimation import innovations
from garchlab._estimation.arch_parts import SkewT

CASES = [
    ("normal", ()),
    ("t", (4.5,)),
    ("t", (300.0,)),
    ("ged", (1.1,)),
    ("ged", (3.0,)),
    ("skew-t", (5.0, 0.7)),
    ("skew-t", (9.0, 1.4)),
]
each_case = pytest.mark.parametrize(("dist", "shape"), CASES)


def integral(dist, shape, power, low=-np.inf, high=np.inf):
    return integrate.quad(lambda z: z**power * np.exp(innovations.log_density(dist, z, *shape)), low, high)[0]


@each_case
def test_the_density_has_mass_1_mean_0_and_variance_1(dist, shape):
    assert [integral(dist, shape, power) for power in (0, 1, 2)] == pytest.approx([1, 0, 1], abs=1e-6)


@each_case
@pytest.mark.parametrize("p", [0.001, 0.3, 0.7, 0.99])
def test_cdf_and_tail_means_are_integrals_of_the_density(dist, shape, p):
    z = float(innovations.quantile(dist, p, *shape))
    assert integral(dist, shape, 0, high=z) == pytest.approx(p, rel=1e-5)
    below, above = integral(dist, shape, 1, high=z) / p, integral(dist, shape, 1, low=z) / (1 - p)
    assert innovations.tail_mean(dist, p, *shape) == pytest.approx(below, rel=1e-5)
    assert innovations.tail_mean(dist, p, *shape, upper=True) == pytest.approx(above, rel=1e-5)


@given(
    dist=st.sampled_from(["normal", "t", "ged", "skew-t"]),
    p=st.floats(1e-6, 1 - 1e-6),
    nu=st.floats(2.05, 50),
    xi=st.floats(0.1, 10),
)
def test_the_quantile_inverts_the_cdf(dist, p, nu, xi):
    assert innovations.cdf(dist, innovations.quantile(dist, p, nu, xi), nu, xi) == pytest.approx(p, rel=1e-6)


@each_case
def test_draws_follow_the_cdf(dist, shape):
    draws = innovations.draw(dist, np.random.default_rng(1), 50_000, *shape)
    assert stats.kstest(draws, lambda z: innovations.cdf(dist, z, *shape)).pvalue > 0.01


@pytest.mark.parametrize(
    ("dist", "theirs", "shape"),
    [("normal", Normal(), []), ("t", StudentsT(), [5.0]), ("ged", GeneralizedError(), [1.3])],
)
def test_the_symmetric_distributions_are_archs(dist, theirs, shape):
    p = np.array([0.01, 0.4, 0.95])
    z = theirs.ppf(p, shape)
    assert innovations.quantile(dist, p, *shape) == pytest.approx(z)
    assert innovations.log_density(dist, z, *shape) == pytest.approx(theirs.loglikelihood(shape, z, 1, True))


def test_xi_below_1_lengthens_the_left_tail_and_xi_1_is_the_t():
    unit_t = stats.t.ppf(0.01, 5) * np.sqrt(3 / 5)
    assert innovations.quantile("skew-t", 0.01, 5, 1.0) == pytest.approx(unit_t)
    assert (
        innovations.quantile("skew-t", 0.01, 5, 0.8) < unit_t < innovations.quantile("skew-t", 0.01, 5, 1.2)
    )


@pytest.mark.parametrize("function", [innovations.quantile, innovations.tail_mean])
@pytest.mark.parametrize("dist", ["t", "ged", "skew-t"])
def test_arrays_of_shapes_give_what_each_shape_gives(function, dist):
    nus, xis = np.array([3.0, 8.0, 30.0]), np.array([0.5, 1.0, 9.0])
    singly = [float(function(dist, 0.05, nu, xi)) for nu, xi in zip(nus, xis, strict=True)]
    assert function(dist, 0.05, nus, xis) == pytest.approx(singly)


def test_the_skew_t_has_archs_interface():
    skew_t, shape = SkewT(seed=0), [6.0, 0.8]
    assert [skew_t.moment(n, shape) for n in (0, 1, 2)] == pytest.approx([1, 0, 1], abs=1e-7)
    assert np.isnan(skew_t.moment(6, shape))
    assert skew_t.cdf(skew_t.ppf([0.01, 0.9], shape), shape) == pytest.approx([0.01, 0.9])
    draws = skew_t.simulate(shape)(200_000)
    assert np.mean(draws**2 * (draws < 0)) == pytest.approx(skew_t.partial_moment(2, 0, shape), rel=0.03)
