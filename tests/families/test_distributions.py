"""A Distribution behaves as a frozen SciPy distribution does."""

import numpy as np
import pytest
from scipy import stats

import lifelaws as ll

POINTS = [-np.inf, -1, 0, 1e-9, 0.5, 3, 40, np.inf, np.nan]


class Lomax(ll.Family):
    parameters = {"shape": "positive"}

    def logpdf(self, x, shape):
        return np.log(shape) - (shape + 1) * np.log1p(x)

    def logsf(self, x, shape):
        return -shape * np.log1p(x)


@pytest.mark.filterwarnings("ignore::RuntimeWarning:scipy")
@pytest.mark.parametrize("shape", [0.5, 1, 2.5])
def test_weibull_matches_scipy_inside_and_outside_its_support(shape):
    ours, theirs = ll.distribution("weibull", shape=shape, scale=2), stats.weibull_min(shape, 0, 2)
    for name in ("cdf", "sf", "logsf"):
        np.testing.assert_allclose(
            getattr(ours, name)(POINTS), getattr(theirs, name)(POINTS), 1e-11
        )
    np.testing.assert_allclose(ours.pdf(POINTS[:-2]), theirs.pdf(POINTS[:-2]), 1e-11)
    levels = [-0.1, 0, 1e-20, 0.3, 1, 1.1]
    np.testing.assert_allclose(ours.ppf(levels), theirs.ppf(levels), 1e-12)
    np.testing.assert_allclose(ours.isf(levels), theirs.isf(levels), 1e-12)
    assert ours.stats("mvsk") == pytest.approx(theirs.stats("mvsk"))
    assert ours.interval(0.9) == pytest.approx(theirs.interval(0.9))
    assert ours.entropy() == pytest.approx(theirs.entropy())
    assert ours.expect(np.sqrt, 1, 4, conditional=True) == pytest.approx(
        theirs.expect(np.sqrt, 1, 4, conditional=True)
    )
    assert ours.hazard(3) == pytest.approx(theirs.pdf(3) / theirs.sf(3))
    assert stats.kstest(ours.rvs(5000, random_state=0), theirs.cdf).pvalue > 0.001


def test_a_users_family_gets_quantiles_moments_and_information():
    ours, theirs = ll.distribution(Lomax, shape=4.5), stats.lomax(4.5)
    levels = [1e-200, 1e-9, 0.5, 0.99]
    np.testing.assert_allclose(ours.ppf(levels), theirs.ppf(levels), 1e-12)
    np.testing.assert_allclose(ours.isf(levels), theirs.isf(levels), 1e-12)
    assert ours.stats("mvsk") == pytest.approx(theirs.stats("mvsk"))
    assert ours.fisher_information()[0, 0] == pytest.approx(1 / 4.5**2)


def test_a_moment_that_does_not_exist_is_infinite():
    assert ll.distribution(Lomax, shape=1.5).stats() == pytest.approx((2, np.inf))
    assert ll.distribution(Lomax, shape=1).mean() == np.inf
    assert ll.distribution(Lomax, shape=0.4).mean() == np.inf


@pytest.mark.parametrize(
    ("params", "message"),
    [({}, "needs a value for shape"), ({"shape": 0}, "positive"), ({"shape": np.nan}, "finite")],
)
def test_bad_parameters_are_refused(params, message):
    with pytest.raises(ValueError, match=message):
        ll.distribution(Lomax, **params)


def test_an_incomplete_family_says_what_it_lacks():
    class Half(ll.Family):
        parameters = {"scale": "positive"}

        def logpdf(self, x, scale):
            return -x / scale - np.log(scale)

    with pytest.raises(ValueError, match="must define logsf or logcdf"):
        ll.distribution(Half, scale=1)
