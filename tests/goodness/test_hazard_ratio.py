"""The likelihood-ratio test against the G² of a table, a direct maximisation, and simulation."""

import numpy as np
import pytest
from scipy import optimize, stats

import lifelaws as ll

pytestmark = pytest.mark.filterwarnings("error")
inf = np.inf
AGES = np.array([0, 1, 2, 3, 4, 5, inf])


def grouped(counts):
    return ll.Sample.interval(AGES[:-1], AGES[1:], counts)


@pytest.mark.parametrize("family", ["exponential", "weibull", "lognormal", "gamma"])
@pytest.mark.parametrize(
    "counts", [[14, 30, 21, 33, 20, 60], [300, 2000, 5900, 11_000, 18_000, 9_962_800]]
)
def test_shared_inspections_give_the_g_test_of_the_table(family, counts):
    fit = ll.fit(grouped(counts), family)
    expected = fit.n * np.diff(fit.distribution.cdf(AGES))
    table = stats.power_divergence(counts, expected, len(fit.free), lambda_="log-likelihood")
    found = ll.goodness_of_fit(fit)
    assert (found.test, found.df) == ("lr", 5 - len(fit.free))
    assert (found.statistic, found.pvalue) == pytest.approx(tuple(table), rel=1e-4)
    assert list(found.observed) == counts[:-1] and list(found.limits) == [1, 2, 3, 4]


def test_a_constant_hazard_with_late_entry_gives_the_poisson_deviance():
    rng = np.random.default_rng(0)
    entry, counts = rng.uniform(0, 1, 200), rng.integers(1, 3, 200)
    ends, censored = entry + rng.exponential(1, 200), rng.random(200) < 0.3
    fit = ll.fit(ll.Sample(ends, censored, entry=entry, counts=counts), "exponential")
    edges = np.array([0, 1, 2, inf])
    watched = counts @ np.diff(np.clip(edges, entry[:, None], ends[:, None]))
    seen = np.histogram(ends, edges, weights=counts * ~censored)[0]
    expected = watched / fit.params["scale"]
    found = ll.goodness_of_fit(fit, "lr", [1, 2])
    np.testing.assert_allclose(found.expected, expected)
    assert found.df == 2
    assert found.statistic == pytest.approx(2 * seen @ np.log(seen / expected), rel=1e-5)


def inspected(rng, n):
    lives, visits = rng.weibull(1.5, n), np.cumsum(rng.uniform(0.1, 0.7, (n, 4)), axis=1)
    passed = visits < lives[:, None]
    return np.where(passed, visits, 0).max(axis=1), np.where(passed, inf, visits).min(axis=1)


def test_overlapping_intervals_against_a_full_refit_of_the_wider_model():
    lower, upper = inspected(np.random.default_rng(1), 600)
    fit, edges = (
        ll.fit(ll.Sample.interval(lower, upper), "weibull"),
        np.array([0, 0.4, 0.8, 1.2, 9]),
    )

    def loss(point):
        def survival(times):
            reached = np.clip(edges, 0, times[:, None]) ** np.exp(point[0])
            return np.exp(-np.diff(reached) @ np.exp(point[1:])) * (times < inf)

        return -np.log(survival(lower) - survival(upper)).sum()

    gain = -optimize.minimize(loss, np.zeros(5)).fun - fit.loglik
    found = ll.goodness_of_fit(fit, "lr", edges[1:-1])
    assert found.df == 3 and found.statistic == pytest.approx(2 * gain, rel=0.03)


def test_it_holds_its_level_and_has_power():
    rng = np.random.default_rng(0)
    samples = [ll.Sample.interval(*inspected(rng, 200)) for _ in range(100)]
    true = [ll.goodness_of_fit(ll.fit(one, "weibull")).pvalue for one in samples]
    false = [ll.goodness_of_fit(ll.fit(one, "exponential")).pvalue for one in samples[:10]]
    assert stats.kstest(true, "uniform").pvalue > 0.01 and np.median(false) < 0.01


def test_it_warns_of_few_units_inspected_once_each():
    ages = np.linspace(0.1, 2, 60)
    failed = np.random.default_rng(0).weibull(1.5, 60) < ages
    sample = ll.Sample.interval(np.where(failed, 0, ages), np.where(failed, ages, inf))
    with pytest.warns(ll.SmallCountWarning, match="first inspection"):
        ll.goodness_of_fit(ll.fit(sample, "weibull"))


def test_counted_rows_take_the_same_tests_as_their_units():
    times, counts = np.random.default_rng(0).weibull(2, 60), np.tile([1, 2], 30)
    rows = ll.fit(ll.Sample(times, counts=counts), "weibull")
    units = ll.fit(np.repeat(times, counts), "weibull")
    for test in ("nrr", "ad", "lr"):
        ours, theirs = (ll.goodness_of_fit(f, test, replications=19) for f in (rows, units))
        assert (ours.test, ours.statistic) == (test, pytest.approx(theirs.statistic, rel=1e-4))


@pytest.mark.parametrize(
    ("sample", "family", "how", "cause"),
    [
        (grouped([14, 30, 21, 33, 20, 60]), "weibull", {"test": "ad"}, "use 'lr'"),
        (grouped([14, 30, 21, 33, 20, 60]), "weibull", {"variance": "observed"}, "not of 'lr'"),
        (grouped([14, 30, 21, 33, 20, 60]), "two_parameter_exponential", {}, "end of the support"),
        (grouped([1, 2, 1, 2, 1, 60]), "weibull", {}, "only 1 class of age"),
        (ll.Sample.interval([0, 1, 2], [1, 2, inf], [20, 30, 50]), "weibull", {}, "only 2 classes"),
        (ll.Sample([1, 2, 3], [0, 0, 1], counts=[40, 90, 10**7]), "weibull", {}, "as intervals"),
    ],
)
def test_where_no_test_is_valid_it_says_why(sample, family, how, cause):
    fit = ll.fit(sample, family)
    with pytest.raises(ValueError, match=cause):
        ll.goodness_of_fit(fit, **how)
