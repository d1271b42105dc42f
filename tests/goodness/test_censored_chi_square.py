"""The Bagdonavičius-Nikulin test against a direct computation, and its level by simulation."""

import itertools

import numpy as np
import pytest
from scipy import integrate

import lifelaws as ll

pytestmark = pytest.mark.filterwarnings("ignore::lifelaws.goodness.SmallCountWarning")

STOPS = ll.Scheme.right_censored(ll.distribution("exponential", scale=3))
SAMPLE = STOPS.draw(ll.distribution("log_logistic", shape=2, scale=1), 90, random_state=0)


def direct(fit, limits, variance):
    """Z' V^-1 Z for a log-logistic fit, with V = A - C' i^-1 C from closed forms."""
    x, failed, (shape, scale) = SAMPLE.values, ~SAMPLE.censored, fit.params.values()
    law, edges = fit.distribution, [0, *limits, SAMPLE.values.max() * (1 + 1e-12)]

    def products(t):  # of 1 and the two derivatives of ln h
        slopes = [1, 1 / shape + law.sf(t) * np.log(t / scale), -shape / scale * law.sf(t)]
        return np.outer(slopes, slopes)

    def integral(a, b):
        knots = [a, *np.sort(x[(x > a) & (x < b)]), b]
        return sum(
            np.sum(x >= end) * integrate.quad_vec(lambda t: products(t) * law.hazard(t), *ends)[0]
            for ends in itertools.pairwise(knots)
            for end in ends[1:]
        )

    classes = list(itertools.pairwise(edges))
    seen = np.array([sum(map(products, x[failed & (x >= a) & (x < b)])) for a, b in classes])
    expected = np.diff([law.cumulative_hazard(np.minimum(x, edge)).sum() for edge in edges])
    sums = seen if variance == "observed" else np.array([integral(a, b) for a, b in classes])
    c = sums[:, 0, 1:]
    covariance = np.diag(sums[:, 0, 0]) - c @ np.linalg.solve(sums[:, 1:, 1:].sum(axis=0), c.T)
    gaps = seen[:, 0, 0] - expected
    return gaps @ np.linalg.solve(covariance, gaps), expected


@pytest.mark.parametrize("classes", [4, [0.4, 0.8, 1.5]])
@pytest.mark.parametrize(("variance", "tolerance"), [("observed", 1e-5), ("expected", 5e-3)])
def test_statistic_follows_the_definition(classes, variance, tolerance):
    fit = ll.fit(SAMPLE, "log_logistic")
    result = ll.goodness_of_fit(fit, "bn", classes, variance=variance)
    statistic, expected = direct(fit, result.limits, variance)
    assert (result.statistic, result.df) == (pytest.approx(statistic, rel=tolerance), 4)
    np.testing.assert_allclose(result.expected, expected)
    assert any("rejects too often" in note for note in result.notes) == (variance == "observed")
    if classes == 4:
        np.testing.assert_allclose(expected, expected.mean())


def test_a_hazard_with_a_free_factor_costs_a_degree_of_freedom():
    result = ll.goodness_of_fit(ll.fit(SAMPLE, "exponential"), "nrr", 5)
    pearson = np.sum((result.observed - result.expected) ** 2 / result.expected)
    assert (result.test, result.statistic, result.df) == ("bn", pytest.approx(pearson), 4)
    assert ll.goodness_of_fit(ll.fit(SAMPLE, "weibull"), "bn", 5).df == 4


def test_dn_is_what_no_change_of_the_parameters_can_remove():
    fit = ll.fit(SAMPLE, "log_logistic")
    result = ll.goodness_of_fit(fit, "dn", 5)

    def expected(shape, scale):
        law = ll.distribution("log_logistic", shape=shape, scale=scale)
        edges = [0, *result.limits, np.inf]
        return np.diff([law.cumulative_hazard(np.minimum(SAMPLE.values, e)).sum() for e in edges])

    best = np.array(list(fit.params.values()))
    slopes = np.array([expected(*(best + h)) - expected(*(best - h)) for h in 1e-5 * np.eye(2)])
    size = np.sqrt(expected(*best))
    _, (rest,), *_ = np.linalg.lstsq((slopes / size).T, result.observed / size - size)
    assert (result.statistic, result.df) == (pytest.approx(rest, rel=1e-6), 3)


def test_counts_of_withdrawals_agree_with_flags():
    sample = ll.Scheme.progressive([2, 0, 1] * 15).draw(
        ll.fit(SAMPLE, "weibull").distribution, 90, 1
    )
    times = np.concatenate([sample.values, np.repeat(sample.values, sample.removed)])
    flagged = ll.Sample(times, np.arange(90) >= 45)
    one, other = (ll.goodness_of_fit(ll.fit(s, "lognormal"), "bn", 5) for s in (sample, flagged))
    assert one.statistic == pytest.approx(other.statistic, rel=1e-5)


@pytest.mark.parametrize("scheme", [STOPS, ll.Scheme.right_censored(1.0)])
@pytest.mark.parametrize(
    ("family", "params"),
    [
        ("weibull", {"shape": 1.5, "scale": 1}),
        ("generalized_exponential", {"alpha": 1, "lam": 1}),
        ("normal", {"mu": 1, "sigma": 0.3}),
    ],
)
@pytest.mark.parametrize("test", ["bn", "dn"])
def test_level_is_nominal(family, params, scheme, test):
    times, flags = ll.draw_samples(family, params, 150, 3000, scheme=scheme)
    pvalues = ll.goodness_of_fit_many(times, family, ["dn", "bn"], classes=5, censored=flags)[
        "pvalue"
    ]
    assert pvalues[test].notna().all()
    assert (pvalues[test] <= 0.05).mean() == pytest.approx(0.05, abs=4 * np.sqrt(0.0475 / 3000))
    last = ll.goodness_of_fit(ll.fit(times[-1], family, censored=flags[-1]), test, 5)
    assert pvalues[test].iloc[-1] == pytest.approx(last.pvalue, rel=1e-3)


@pytest.mark.filterwarnings("ignore::lifelaws.BoundaryWarning")
def test_a_weakly_identified_family_is_mentioned():
    free, known = (ll.fit(SAMPLE, "weighted_nd", fixed=fixed) for fixed in (None, {"lam": 1}))
    assert "hardly tell" in ll.goodness_of_fit(free, "bn", 5).notes[-1]
    assert ll.goodness_of_fit(known, "bn", 5).notes == ()


@pytest.mark.parametrize(
    ("sample", "arguments", "message"),
    [
        (SAMPLE, {"test": "singh"}, "needs a complete sample.*'bn', 'dn', 'ks'"),
        (SAMPLE, {"test": "bn", "classes": [1, 1e3]}, "class 3 expects no failure"),
        (SAMPLE, {"test": "bn", "classes": [1e-4, 1], "variance": "observed"}, "holds no failure"),
        (SAMPLE, {"test": "bn", "variance": "robust"}, "variance must be"),
        (ll.Sample.doubly_censored(SAMPLE.values, left=2), {}, "left-censored.*'ad'"),
    ],
)
def test_bad_requests_name_their_cause(sample, arguments, message):
    with pytest.raises(ValueError, match=message):
        ll.goodness_of_fit(ll.fit(sample, "weibull"), **arguments)


def test_flags_must_match_the_matrix():
    with pytest.raises(ValueError, match="censored must be a matrix"):
        ll.goodness_of_fit_many(np.ones((3, 5)), "weibull", "bn", censored=[True] * 5)


@pytest.mark.filterwarnings("error")
def test_the_observed_variance_warns_until_the_classes_are_large():
    def fitted(n):
        x = ll.draw_samples("weibull", {"shape": 1.5, "scale": 1}, n, 1)[0]
        return ll.fit(np.minimum(x, 1.2), "weibull", censored=x > 1.2)

    for n in (30, 300):
        ll.goodness_of_fit(fitted(n), "bn", 3)
        with pytest.warns(ll.SmallCountWarning, match="observed variance"):
            ll.goodness_of_fit(fitted(n), "bn", 3, variance="observed")
    assert "too often" in ll.goodness_of_fit(fitted(600), "bn", 3, variance="observed").notes[-1]
