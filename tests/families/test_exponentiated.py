"""The generalized exponential and generalized Rayleigh laws against mpmath and quadrature."""

import mpmath as mp
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

import lifelaws as ll
from lifelaws.families.exponentiated import cumulant

POWERS = {"generalized_exponential": 1, "generalized_rayleigh": 2}
ALPHAS = [0.01, 0.3, 1, 2, 37, 1000]
LAM = 1.7
both_laws = pytest.mark.parametrize("name", POWERS)
seeded = settings(derandomize=True, deadline=None, database=None, max_examples=60)


def exact(name, alpha, x):
    """ln F, ln S and ln f. Call it at a raised precision."""
    x, power = mp.mpf(x), POWERS[name]
    t = (LAM * x) ** power
    log_base = mp.log(-mp.expm1(-t)) if t < 1 else mp.log1p(-mp.exp(-t))
    log_cdf = alpha * log_base
    log_sf = mp.log(-mp.expm1(log_cdf)) if log_cdf > -1 else mp.log1p(-mp.exp(log_cdf))
    return log_cdf, log_sf, mp.log(alpha * power * t / x) - t + log_cdf - log_base


def close(value, rel=1e-11):
    return pytest.approx(float(value), rel=rel, abs=1e-300)


@both_laws
@pytest.mark.parametrize("alpha", ALPHAS)
def test_every_function_matches_mpmath_in_both_tails(name, alpha):
    law = ll.distribution(name, alpha=alpha, lam=LAM)
    for x in [1e-300, 1e-170, 1e-30, 1e-7, 0.01, 0.3, 1, 2.5, 5, 14, 30, 400, 1e5]:
        with mp.workdps(60):
            log_cdf, log_sf, log_pdf = exact(name, alpha, x)
            assert law.logcdf(x) == close(log_cdf)
            assert law.logsf(x) == close(log_sf)
            assert law.logpdf(x) == close(log_pdf)
            assert law.cumulative_hazard(x) == close(-log_sf)
            assert law.cdf(x) == close(mp.exp(log_cdf))
            assert law.sf(x) == close(mp.exp(log_sf))
            assert law.pdf(x) == close(mp.exp(log_pdf))
            assert law.hazard(x) == close(mp.exp(log_pdf - log_sf))
            with np.errstate(all="ignore"):  # the faster cdf that the estimators use
                assert law.family.cdf(np.array(x), alpha, LAM) == close(mp.exp(log_cdf))


@both_laws
@pytest.mark.parametrize("alpha", ALPHAS)
def test_quantiles_match_mpmath_in_both_tails(name, alpha):
    law = ll.distribution(name, alpha=alpha, lam=LAM)

    def quantile(log_u):
        z = log_u / alpha
        t = -mp.log1p(-mp.exp(z)) if z < -1 else -mp.log(-mp.expm1(z))
        return t ** (1 / mp.mpf(POWERS[name])) / LAM

    with mp.workdps(60):
        for p in [1e-300, 1e-40, 1e-5, 0.01, 0.5, 0.99, 1 - 1e-12]:
            assert law.ppf(p) == close(quantile(mp.log(p)), 1e-10)
            assert law.isf(p) == close(quantile(mp.log1p(-p)), 1e-10)


@both_laws
@seeded
@given(log_alpha=st.floats(-2, 3), log_lam=st.floats(-9, 9), log_p=st.floats(-200, -0.01))
def test_quantile_and_cdf_are_inverses(name, log_alpha, log_lam, log_p):
    law, p = ll.distribution(name, alpha=10**log_alpha, lam=10**log_lam), 10**log_p
    assert law.sf(law.isf(p)) == close(p, 1e-9)
    if law.ppf(p) > 1e-290:  # with a small alpha, the quantile itself underflows
        assert law.cdf(law.ppf(p)) == close(p, 1e-9)


@both_laws
@pytest.mark.parametrize("alpha", [0.01, 0.3, 2.5, 1000])
def test_moments_match_the_integral_of_the_survival_function(name, alpha):
    law = ll.distribution(name, alpha=alpha, lam=LAM)
    cuts = [0, *law.isf([0.9, 0.5, 0.1, 1e-3, 1e-8, 1e-25])]
    m1, m2, m3 = (
        mp.quad(lambda x, k=k: k * x ** (k - 1) * mp.exp(exact(name, alpha, x)[1]), cuts)
        for k in (1, 2, 3)
    )
    variance = m2 - m1**2
    expected = m1, variance, (m3 - 3 * m1 * m2 + 2 * m1**3) / variance**1.5
    assert law.stats("mvs") == pytest.approx([float(value) for value in expected], rel=1e-8)


@pytest.mark.parametrize("alpha", [1e-12, 9.99e-4, 1.01e-3, 0.01, 2.5, 1e9])
@pytest.mark.parametrize("order", [1, 2, 3, 4])
def test_cumulants_match_the_polygamma_functions(order, alpha):
    with mp.workdps(50):
        expected = (-1) ** order * (mp.psi(order - 1, 1) - mp.psi(order - 1, mp.mpf(alpha) + 1))
    assert cumulant(order, alpha) == close(expected)


@both_laws
@pytest.mark.parametrize("alpha", [0.01, 0.5, 0.995, 1, 1 + 1e-9, 2 - 1e-9, 2, 2.011, 1000])
def test_information_is_the_variance_of_the_score(name, alpha):
    def scores(w):
        """At the point where -ln F = w, which is a standard exponential variable."""
        base, rest = mp.exp(-w / alpha), -mp.expm1(-w / alpha)
        t = -mp.log1p(-base) if base < 0.5 else -mp.log(rest)
        return (1 - w) / alpha, POWERS[name] / LAM * (1 - t + (alpha - 1) * t * rest / base)

    expected = [
        mp.quad(lambda w, j=j, k=k: scores(w)[j] * scores(w)[k] * mp.exp(-w), [0, 0.05, 1, 8, 60])
        for j, k in [(0, 0), (0, 1), (1, 1)]
    ]
    information = ll.distribution(name, alpha=alpha, lam=LAM).fisher_information()
    assert information[np.triu_indices(2)] == pytest.approx(list(map(float, expected)), rel=1e-9)
    assert information[0, 1] == information[1, 0]


@both_laws
def test_draws_with_a_whole_shape_are_maxima_of_that_many_components(name):
    components = np.random.default_rng(0).weibull(POWERS[name], (20_000, 4)) / LAM
    draws = ll.distribution(name, alpha=4, lam=LAM).rvs(20_000, random_state=1)
    assert stats.ks_2samp(draws, components.max(axis=1)).pvalue > 0.001


@pytest.mark.parametrize(("alpha", "start"), [(0.49, np.inf), (0.5, LAM), (0.51, 0)])
def test_the_rayleigh_hazard_is_a_bathtub_only_below_a_half(alpha, start):
    hazard = ll.distribution("generalized_rayleigh", alpha=alpha, lam=LAM).hazard
    assert hazard(0) == pytest.approx(start)
    assert (np.diff(hazard(np.linspace(1e-4, 8, 4000))) > 0).all() == (alpha >= 0.5)


def test_the_unit_law_is_the_generalized_exponential_of_the_odds():
    unit = ll.distribution("unit_generalized_exponential", alpha=0.4, lam=LAM)
    odds, x = stats.exponweib(0.4, 1, scale=1 / LAM), np.array([1e-9, 0.1, 0.5, 0.9])
    np.testing.assert_allclose(unit.cdf(x), odds.cdf(x / (1 - x)), rtol=1e-12)
    np.testing.assert_allclose(unit.pdf(x), odds.pdf(x / (1 - x)) / (1 - x) ** 2, rtol=1e-12)
    np.testing.assert_allclose(unit.ppf(unit.cdf(x)), x, rtol=1e-9)
