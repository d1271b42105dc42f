"""Intervals against exact results, and against profiles computed with SciPy alone."""

import warnings

import numpy as np
import pandas as pd
import pytest
from scipy import optimize, special, stats

import lifelaws as ll
from lifelaws.inference.intervals.coverage import coverage

B = np.array([0.31, 0.58, 0.77, 1.02, 1.24, 1.61, 2.05, 2.9])
FLAGS = np.array([0, 0, 1, 0, 0, 1, 0, 1], dtype=bool)
CUT = stats.chi2.ppf(0.95, 1) / 2
METHODS = ["wald", "profile", "bootstrap"]


def everything(fit, times, **how):
    parts = [fit.interval(**how), fit.quantile(0.1, **how), fit.mean_life(**how)]
    return pd.concat([*parts, fit.reliability(times, **how)])[["lower", "upper"]].to_numpy()


def weibull_loglik(shape, scale):
    law = stats.weibull_min(shape, scale=scale)
    return law.logpdf(B[~FLAGS]).sum() + law.logsf(B[FLAGS]).sum()


def test_wald_for_the_exponential_has_its_closed_form():
    fit = ll.fit(B, "exponential", censored=FLAGS)
    scale = B.sum() / 5
    limits = scale * np.exp(stats.norm.ppf([0.05, 0.95]) / np.sqrt(5))
    assert fit.covariance().iloc[0, 0] == pytest.approx(scale**2 / 5, rel=1e-6)
    expected = [limits, -np.log(0.9) * limits, limits, np.exp(-2 / limits)]
    np.testing.assert_allclose(everything(fit, 2, level=0.9, method="wald"), expected, rtol=1e-6)


def test_weibull_covariance_inverts_the_analytic_observed_information():
    fit = ll.fit(B, "weibull")
    k, s = fit.params.values()
    w, z = np.log(B / s), (B / s) ** k
    cross = -k * (z * w).sum() / s
    information = [[8 / k**2 + (z * w**2).sum(), cross], [cross, 8 * (k / s) ** 2]]
    np.testing.assert_allclose(fit.covariance(), np.linalg.inv(information), rtol=1e-5)


@pytest.mark.parametrize(
    ("row", "parameters"),
    [
        (0, lambda value, other: (value, other)),
        (1, lambda value, shape: (shape, value)),
        (2, lambda value, shape: (shape, value / (-np.log(0.9)) ** (1 / shape))),
        (3, lambda value, shape: (shape, value / special.gamma(1 + 1 / shape))),
        (4, lambda value, shape: (shape, 0.8 / (-np.log(value)) ** (1 / shape))),
    ],
)
def test_profile_limits_lie_where_the_profile_has_fallen(row, parameters):
    fit = ll.fit(B, "weibull", censored=FLAGS)
    limits = everything(fit, 0.8, method="profile")[row]
    assert limits[0] < limits[1]
    for value in limits:
        best = optimize.minimize_scalar(
            lambda t, value=value: -weibull_loglik(*parameters(value, np.exp(t))), bounds=(-2, 3)
        )
        assert fit.loglik + best.fun == pytest.approx(CUT, abs=1e-3)


def test_bootstrap_gives_the_exact_intervals_of_the_normal_theory():
    fit, how = ll.fit(B, "lognormal"), {"method": "bootstrap", "replications": 39_999}
    y, n = np.log(B), len(B)
    mean, sd = y.mean(), y.std(ddof=1)
    exact = [
        stats.t.interval(0.95, n - 1, mean, sd / np.sqrt(n)),
        sd * np.sqrt((n - 1) / stats.chi2.ppf([0.975, 0.025], n - 1)),
    ]
    np.testing.assert_allclose(fit.interval(**how), exact, atol=0.02)
    factors = stats.nct.ppf([0.025, 0.975], n - 1, stats.norm.ppf(0.1) * np.sqrt(n))
    b10 = fit.quantile(0.1, **how).iloc[0]
    np.testing.assert_allclose(b10.iloc[1:], np.exp(mean + sd * factors / np.sqrt(n)), rtol=0.04)
    assert fit.reliability(b10["lower"], **how)["lower"].item() == pytest.approx(0.9, abs=1e-5)


def test_bootstrap_gives_the_exact_interval_of_a_threshold_under_censoring():
    fit = ll.fit(ll.Sample.type_ii(B, 12), "two_parameter_exponential")
    total = (B - B[0]).sum() + 4 * (B[-1] - B[0])
    gap = total / (12 * 7) * stats.f.ppf(0.95, 2, 14)
    limits = fit.interval(replications=39_999)
    assert limits.attrs["method"] == "bootstrap"
    np.testing.assert_allclose(B[0] - limits.loc["loc"], [gap, 0], rtol=0.03, atol=1e-12)
    scale = 2 * total / stats.chi2.ppf([0.975, 0.025], 14)
    np.testing.assert_allclose(limits.loc["scale"], scale, rtol=0.02)


def test_bootstrap_covers_for_a_biased_estimator():
    samples = ll.draw_samples("weibull", {"shape": 2, "scale": 5}, n=6, replications=200)
    limits = np.array(
        [
            ll.fit(x, "weibull", "lmoments").interval(0.8, replications=99, seed=i)
            for i, x in enumerate(samples)
        ]
    )
    covered = (limits[:, :, 0] < [2, 5]) & (limits[:, :, 1] > [2, 5])
    assert np.abs(covered.mean(axis=0) - 0.8).max() < 3 * np.sqrt(0.16 / 200)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("factor", [1e-9, 1e9])
def test_limits_follow_the_units(method, factor):
    how = {"method": method, "replications": 199}
    plain = everything(ll.fit(B, "weibull"), 1.0, **how)
    scaled = everything(ll.fit(B * factor, "weibull"), factor, **how)
    units = np.array([1, factor, factor, factor, 1])[:, None]
    np.testing.assert_allclose(scaled / units, plain, rtol=1e-4)


@pytest.mark.parametrize("method", METHODS)
def test_reliability_is_certain_before_the_support_begins(method):
    limits = ll.fit(B, "weibull").reliability([-1, 0], method=method, replications=99)
    assert (limits == 1).all(axis=None)


def test_a_boundary_fit_has_an_open_profile_interval():
    glass = ll.dataset("aircraft_glass")
    with pytest.warns(ll.BoundaryWarning):
        fit = ll.fit(glass, "nadarajah_haghighi")
    limits = fit.interval()
    assert limits.attrs["method"] == "profile"
    assert (limits.loc["alpha", "upper"], limits.loc["lam", "lower"]) == (np.inf, 0)
    at_limit = ll.fit(glass, "nadarajah_haghighi", fixed={"alpha": limits.loc["alpha", "lower"]})
    assert fit.loglik - at_limit.loglik == pytest.approx(CUT, abs=1e-3)


@pytest.mark.parametrize(
    ("data", "family", "estimator", "cause"),
    [
        ("turbocharger", "weibull", "ad", "this fit is by ad"),
        ("turbocharger", "two_parameter_exponential", "mle", "support"),
        ("aircraft_glass", "nadarajah_haghighi", "mle", "boundary"),
        ("breast_cancer", "weighted_nd", "mle", "alpha and lam"),
    ],
)
def test_wald_is_refused_where_it_is_invalid(data, family, estimator, cause):
    with warnings.catch_warnings(action="ignore", category=ll.BoundaryWarning):
        fit = ll.fit(ll.dataset(data), family, estimator)
    for request in (fit.covariance, lambda: fit.interval(method="wald")):
        with pytest.raises(ValueError, match=cause):
            request()
    assert "std. error" not in repr(fit)
    limits = fit.interval(replications=99)
    assert (limits["lower"] < limits["upper"]).all()


def test_fixed_parameters_have_no_interval_and_stay_fixed():
    limits = ll.fit(B, "weibull", fixed={"shape": 1}).interval()
    assert list(limits.index) == ["scale"]
    np.testing.assert_allclose(limits, ll.fit(B, "exponential").interval(), rtol=1e-4)


def test_an_unbounded_mean_has_no_upper_limit():
    limits = ll.fit([0.1, 0.4, 1.0, 2.0, 3.0, 9.0], "log_logistic").mean_life().iloc[0]
    assert 0 < limits["lower"] < limits["estimate"] < limits["upper"] == np.inf


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda fit: fit.interval(95), "level must be strictly between"),
        (lambda fit: fit.interval(method="exact"), "unknown interval method"),
        (lambda fit: fit.interval(method="bootstrap", replications=20), "at least 39"),
        (lambda fit: fit.interval(method="bootstrap", replications=10**8), "above the limit"),
        (lambda fit: fit.quantile(10), "p must be strictly between"),
        (lambda fit: fit.reliability([1, np.nan]), "finite number"),
        (lambda fit: fit.reliability([]), "from 1 to"),
    ],
)
def test_bad_requests_name_their_cause(call, cause):
    with pytest.raises(ValueError, match=cause):
        call(ll.fit(B, "weibull"))


def test_coverage_counts_misses_as_the_exact_law_of_the_estimate_predicts():
    truth, u = ll.distribution("exponential", scale=2), (np.arange(100) + 0.5) / 100
    fits = [ll.fit([mean] * 3, "exponential") for mean in stats.gamma.ppf(u, 3, scale=2 / 3)]
    reach = 3 * np.exp(stats.norm.ppf([0.95, 0.05]) / np.sqrt(3))
    below, above = stats.gamma.sf(reach[0], 3), stats.gamma.cdf(reach[1], 3)
    expected = [[below, 1 - below - above, above, 0]] * 3
    np.testing.assert_allclose(coverage(fits, truth, 1, 0.9, "wald"), expected, atol=0.01)
    refused = coverage([ll.fit(B, "exponential", "ad")], truth, 1, 0.9, "wald")
    assert (refused["no interval"] == 1).all()


@pytest.mark.filterwarnings("ignore::lifelaws.CoverageWarning")
def test_a_limit_is_found_where_the_profile_is_no_parabola():
    """One failure and four survivors. The reference profiles the shape out at a fixed B1 life."""
    times = np.array([150.0, 900, 900, 900, 900])
    fit = ll.fit(ll.Sample(times, times == 900), "weibull")
    upper = fit.quantile(0.01).upper.iloc[0]

    def loss(shape):
        scale = upper / (-np.log(0.99)) ** (1 / shape)
        law = stats.weibull_min(shape, scale=scale)
        return -law.logpdf(150) - 4 * law.logsf(900)

    least = optimize.minimize_scalar(loss, bounds=(0.05, 20), method="bounded").fun
    assert 2 * (least + fit.loglik) == pytest.approx(stats.chi2.ppf(0.95, 1), abs=1e-3)
