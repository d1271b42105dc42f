"""The generalized exponential's own formulas and classical estimators."""

import mpmath as mp
import numpy as np
import pytest
from scipy import optimize, stats

import lifelaws as ll
from lifelaws import generalized_exponential as ge

GE = "generalized_exponential"
HOURS = ll.dataset("air_conditioning").values / 100


def integral(g, alpha, lam):
    """E g(X), through the quantile function."""
    return float(mp.quad(lambda u: g(-mp.log1p(-(u ** (1 / mp.mpf(alpha)))) / lam), [0, 0.5, 1]))


@pytest.mark.parametrize("alpha", [0.4, 1, 3, 7.5])
def test_the_generating_function_and_the_series_match_integrals(alpha):
    for t in (-2, 0, 0.4):
        expected = integral(lambda x, t=t: mp.exp(t * (x + 2)), alpha, 1.7)
        assert ge.mgf(t, alpha, 1.7, loc=2) == pytest.approx(expected, rel=1e-8)
    assert ge.mgf([1.7, 2], alpha, 1.7).tolist() == [np.inf, np.inf]
    for order in (1, 2, 3):
        expected = integral(lambda x, order=order: x**order, alpha, 1.7)
        assert ge.moment_series(order, alpha, 1.7) == pytest.approx(expected, rel=1e-6)


def test_a_series_that_cancels_is_refused():
    with pytest.raises(ValueError, match="cancels"):
        ge.moment_series(1, 80)


@pytest.mark.parametrize("alpha", [0.1, 1, 2.5, 30])
@pytest.mark.parametrize("lam", [1e-9, 1e9])
def test_the_fixed_point_is_the_mle(alpha, lam):
    for x in ll.draw_samples(GE, {"alpha": alpha, "lam": lam}, 15, 5):
        expected = list(ll.fit(x, GE).params.values())
        assert ge.fixed_point(x).iloc[-1].tolist() == pytest.approx(expected, rel=1e-6)


def test_a_fixed_point_that_was_not_reached_is_no_answer():
    with pytest.raises(ValueError, match="not converged"):
        ge.fixed_point(HOURS, iterations=2)
    with pytest.raises(ValueError, match="all values are equal"):
        ge.fixed_point([7, 7, 7])
    with pytest.raises(ValueError, match="complete"):
        ge.fixed_point(ll.Sample.doubly_censored(HOURS, left=0, right=2))


def information(alpha, lam):
    scores = [
        lambda x: 1 / alpha + mp.log(-mp.expm1(-lam * x)),
        lambda x: 1 / lam - x + (alpha - 1) * x / mp.expm1(lam * x),
    ]
    return [[integral(lambda x, f=f, g=g: f(x) * g(x), alpha, lam) for f in scores] for g in scores]


@pytest.mark.parametrize("alpha", [0.5, 1, 1 + 1e-9, 2 - 1e-9, 2, 2.011, 5])
def test_the_information_is_right_at_and_near_its_removable_singularities(alpha):
    ours = ll.distribution(GE, alpha=alpha, lam=1.7).fisher_information()
    np.testing.assert_allclose(ours, information(alpha, 1.7), rtol=1e-9)


def test_the_fisher_interval():
    mle = np.array(list(ll.fit(HOURS, GE).params.values()))
    errors = np.sqrt(np.diag(np.linalg.inv(information(*mle))) / 30)
    expected = np.transpose(stats.norm.interval(0.9, mle, errors))
    np.testing.assert_allclose(ge.fisher_interval(HOURS, 0.9), expected, rtol=1e-8)


def test_moments_use_the_variance_over_n_minus_one():
    law = ll.fit(HOURS, GE, "moments").distribution
    assert law.stats() == pytest.approx((HOURS.mean(), HOURS.var(ddof=1)))


@pytest.mark.parametrize(("position", "a"), [("mean", 0), ("blom", 3 / 8), ("hazen", 1 / 2)])
def test_percentile_estimators(position, a):
    p = (np.arange(1, 31) - a) / (31 - 2 * a)
    expected, _ = optimize.curve_fit(
        lambda p, alpha, lam: -np.log(1 - p ** (1 / alpha)) / lam, p, np.sort(HOURS), ftol=1e-14
    )
    fit = ll.fit(HOURS, GE, "percentile", position=position)
    assert list(fit.params.values()) == pytest.approx(expected, rel=1e-5)
