"""Limits at a known shape from tests that the clock ended, with few failures or none."""

import numpy as np
import pytest
from scipy import stats

import lifelaws as ll

RUNNING = np.array([500, 500, 750, 750, 1000, 1200])


def unfailed(times=RUNNING, shape=2):
    return ll.weibull.known_shape(times, shape, censored=[True] * len(times))


def test_at_the_lower_limit_no_failure_has_one_chance_in_ten():
    test = unfailed()
    scale = test.scale_interval(0.9, "lower")
    assert (scale.estimate, scale.upper) == (np.inf, np.inf)
    assert scale.lower == pytest.approx(1328.69, abs=0.005)
    worst = stats.weibull_min(2, scale=scale.lower)
    assert worst.sf(RUNNING).prod() == pytest.approx(0.1)
    assert test.quantile_interval(0.1, 0.9, "lower").lower == pytest.approx(worst.ppf(0.1))
    assert test.mean_interval(0.9, "lower").lower == pytest.approx(worst.mean())
    survival = test.reliability_interval(400, 0.9, "lower")
    assert (survival.lower, survival.upper) == (pytest.approx(worst.sf(400)), 1)
    assert test.scale_interval(0.8).lower == pytest.approx(scale.lower)
    assert test.scale_interval(0.9, "upper").lower == 0


@pytest.mark.parametrize("shape", [0.5, 3, 400])
def test_units_of_one_age_give_the_success_run_formula(shape):
    limit = unfailed([1e6] * 22, shape).reliability_interval(1e6, 0.9, "lower").lower
    assert limit == pytest.approx(0.1 ** (1 / 22))


def test_with_a_few_failures_the_limits_are_poisson_limits():
    test = ll.weibull.known_shape(RUNNING, 2, censored=[0, 1, 0, 1, 1, 1])
    limits, total = test.scale_interval(0.9), (RUNNING**2).sum()
    assert test.time_terminated and limits.estimate == pytest.approx(np.sqrt(total / 2))
    assert stats.poisson.cdf(2, total / limits.lower**2) == pytest.approx(0.05)
    assert stats.poisson.sf(1, total / limits.upper**2) == pytest.approx(0.05)


@pytest.mark.parametrize("stop", [0.4, 0.6, 1.2])
def test_the_lower_limit_covers(stop):
    lives = np.random.default_rng(0).weibull(2, (600, 10))
    tests = (ll.weibull.known_shape(np.minimum(x, stop), 2, x > stop) for x in lives)
    assert np.mean([1 in test.scale_interval(0.9, "lower") for test in tests]) > 0.88


def test_what_needs_a_failure_says_so():
    test = unfailed()
    with pytest.raises(ValueError, match="nothing failed"):
        _ = test.distribution
    with pytest.raises(ValueError, match="a failure ended the test"):
        _ = test.unbiased_scale
    with pytest.raises(ValueError, match="ends at a failure"):
        ll.weibull.acceptance_plan(0.9, n=1).accepts(ll.Sample([5, 9], [0, 1]), time=1, shape=2)
    with pytest.raises(ValueError, match="position 2"):
        unfailed([3, -1])
    with pytest.raises(ValueError, match="exposure"):
        ll.weibull.KnownShape(shape=2, failures=0)


@pytest.mark.parametrize("failed", [0, 1])
def test_counts_and_entry_ages_set_the_hazard_that_was_watched(failed):
    times, entry, counts = [500, 900, 1200], [0, 400, 1100], [3, 10**7, 20]
    sample = ll.Sample(times, [not failed, 1, 1], counts=counts, entry=entry)
    limit = ll.weibull.known_shape(sample, 1.7).scale_interval(0.9, "lower").lower
    worst = stats.weibull_min(1.7, scale=limit)
    expected = (worst.logsf(entry) - worst.logsf(times)) @ counts
    assert stats.poisson.cdf(3 * failed, expected) == pytest.approx(0.1)


def test_failures_found_at_inspections_are_sent_to_the_likelihood():
    with pytest.raises(ValueError, match=r"not seen; use fit"):
        ll.weibull.known_shape(ll.Sample.interval([1, 2], [2, np.inf]), 2)


def test_a_scale_that_overflows_blames_the_shape():
    with pytest.raises(ValueError, match=r"shape of 0\.01, the scale lies beyond"):
        ll.weibull.known_shape(ll.Sample.type_ii([1e7, 2e7], 10**5), 0.01)
