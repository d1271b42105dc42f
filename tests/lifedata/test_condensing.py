"""A condensed sample gives the answers of the whole one."""

import numpy as np
import pytest

import lifelaws as ll
from lifelaws.lifedata.condensing import condensed

N = 100_000


@pytest.mark.parametrize("dates", [False, True])
@pytest.mark.parametrize("family", ["weibull", "lognormal"])
def test_the_fit_is_that_of_the_whole_sample(family, dates):
    rng = np.random.default_rng(0)
    lives = rng.weibull(3, N)
    stops = rng.choice([0.1, 0.3, 0.7], N) if dates else rng.uniform(0, 0.6, N)
    sample = ll.Sample(np.minimum(lives, stops), lives > stops)
    short = condensed(sample)
    assert short.n == N and short.censored.sum() <= (3 if dates else 4000)
    whole, found = ll.fit(sample, family), ll.analyse(sample, [family, "exponential"]).fit
    assert found.sample is sample and found.loglik == pytest.approx(whole.loglik, abs=1e-4)
    assert dict(found.params) == pytest.approx(dict(whole.params), rel=1e-5, abs=1e-5)


def test_limits_from_grouped_failures_match_the_closed_form():
    x = np.random.default_rng(0).lognormal(0, 2, N)
    mean, sd = np.log(x).mean(), np.log(x).std()
    fit = ll.fit(x, "lognormal")
    expected = np.diag([sd**2 / N, sd**2 / (2 * N)])
    np.testing.assert_allclose(fit.covariance(), expected, rtol=1e-3, atol=1e-8)
    half = sd * np.sqrt(np.expm1(1.959964**2 / N))
    limits = fit.interval(method="profile").loc["mu"]
    np.testing.assert_allclose(limits - mean, [-half, half], rtol=1e-3)
