"""The distance tests against SciPy and quadrature, and their levels by simulation."""

import itertools

import numpy as np
import pytest
from scipy import integrate, stats

import lifelaws as ll
from lifelaws.lifedata.kaplan_meier import kaplan_meier

TESTS = ["ks", "cvm", "ad"]
LAW = ll.distribution("weibull", shape=1.5, scale=2)
X = LAW.rvs(30, random_state=0)
SCHEMES = {
    "type II": ll.Scheme.type_ii(12),
    "double": ll.Scheme.doubly_censored(3, 4),
    "left": ll.Scheme.doubly_censored(3, 0),
    "progressive": ll.Scheme.progressive([1] * 10),
    "fixed date": ll.Scheme.right_censored(2.0),
    "random": ll.Scheme.right_censored(ll.distribution("exponential", scale=3)),
}


@pytest.mark.parametrize("test", TESTS)
def test_agrees_with_scipy(test):
    ours = ll.goodness_of_fit(ll.fit(X, "exponential"), test)
    theirs = stats.goodness_of_fit(stats.expon, X, known_params={"loc": 0}, statistic=test, rng=0)
    error = np.sqrt(2 * theirs.pvalue * (1 - theirs.pvalue) / 9999)
    assert ours.statistic == pytest.approx(theirs.statistic)
    assert ours.pvalue == pytest.approx(theirs.pvalue, abs=4 * error)
    assert (ours.df, ours.replications, ours.failed) == (None, 9999, 0)


def test_ks_on_a_fitted_exponential_rejects_five_percent():
    samples = ll.draw_samples("exponential", {"scale": 3}, 30, 2000)
    results = [
        ll.goodness_of_fit(ll.fit(x, "exponential"), "ks", replications=99, seed=seed)
        for seed, x in enumerate(samples)
    ]
    assert np.mean([r.pvalue <= 0.05 for r in results]) == pytest.approx(0.05, abs=0.015)
    assert all((r.pvalue <= 0.05) == (r.statistic > r.critical_value()) for r in results)
    assert np.mean(stats.kstwo.sf([r.statistic for r in results], 30) <= 0.05) < 0.01


@pytest.mark.parametrize("scheme", SCHEMES)
def test_censored_statistics_are_distances_to_kaplan_meier(scheme):
    sample = SCHEMES[scheme].draw(LAW, 20, random_state=1)
    fit, curve = ll.fit(sample, "weibull"), kaplan_meier(sample).survival
    end = np.inf if curve.iloc[-1] == 0 else sample.values.max()
    knots, heights = fit.distribution.cdf([0, *curve.index, end]), [0, *(1 - curve)]
    steps = list(zip(heights, itertools.pairwise(knots), strict=True))[bool(sample.left) :]

    def integral(weight):
        return sample.n * sum(
            integrate.quad(lambda u, g=g: (g - u) ** 2 * weight(u), *ends)[0] for g, ends in steps
        )

    first = abs(knots[1] - sample.left / sample.n)
    expected = {
        "ks": max(first, *(abs(g - u) for g, ends in steps for u in ends)),
        "cvm": integral(lambda u: 1),
        "ad": integral(lambda u: 1 / (u * (1 - u))),
    }
    for test in TESTS:
        result = ll.goodness_of_fit(fit, test, replications=9)
        assert result.statistic == pytest.approx(expected[test], rel=1e-7)


@pytest.mark.parametrize("scheme", ["type II", "progressive", "fixed date", "random"])
def test_small_censored_samples_hold_the_level(scheme):
    rng, count = np.random.default_rng(0), 600
    fits = (ll.fit(SCHEMES[scheme].draw(LAW, 20, rng), "weibull") for _ in range(count))
    pvalues = [
        ll.goodness_of_fit(f, "ad", replications=49, seed=s).pvalue for s, f in enumerate(fits)
    ]
    assert np.mean(np.less_equal(pvalues, 0.1)) == pytest.approx(0.1, abs=4 * np.sqrt(0.09 / count))


def test_a_wrong_law_is_rejected_under_censoring():
    fit = ll.fit(SCHEMES["random"].draw(LAW, 400, random_state=0), "exponential")
    assert all(ll.goodness_of_fit(fit, test, replications=199).pvalue <= 0.01 for test in TESTS)


def test_a_threshold_at_the_first_value_leaves_ad_finite_and_valid():
    family = "two_parameter_exponential"
    samples = ll.draw_samples(family, {"loc": 5, "scale": 2}, 30, 4000)
    result = ll.goodness_of_fit(ll.fit(samples[0], family), "ad")
    statistics = ll.goodness_of_fit_many(samples, family, "ad")["statistic", "ad"]
    assert np.isfinite(statistics).all()
    assert (statistics > result.critical_value()).mean() == pytest.approx(0.05, abs=0.015)


def test_refits_use_the_method_and_the_fixed_parameters():
    def typical(**arguments):
        fit = ll.fit(X, "weibull", **arguments)
        return np.median(ll.goodness_of_fit(fit, "cvm", replications=999).null_distribution)

    assert typical(method="cvm") < 0.9 * typical() < 0.8 * typical(fixed={"shape": 1.5})


def test_failed_refits_are_counted():
    fit = ll.fit([120] + [500] * 30, "weibull", censored=[False] + [True] * 30)
    result = ll.goodness_of_fit(fit, "ad", replications=2000)
    # A resample has no estimate when none of its 31 units fails.
    assert result.failed / 2000 == pytest.approx(fit.distribution.sf(500) ** 31, abs=0.04)
    assert len(result.null_distribution) == 2000 - result.failed
    assert f"{result.failed} of the resamples had no estimate" in str(result)


def test_a_boundary_fit_is_resampled_from_its_limit_law():
    with pytest.warns(ll.BoundaryWarning):
        fit = ll.fit(ll.dataset("aircraft_glass"), "nadarajah_haghighi")
    result = ll.goodness_of_fit(fit, "ad", replications=999)
    assert (result.pvalue, result.failed) == (0.001, 0)


def test_an_outlier_gives_a_finite_distance():
    result = ll.goodness_of_fit(ll.fit([*X, 2000], "weibull", "ad"), "ad", replications=99)
    assert np.isfinite(result.statistic)
    assert result.pvalue == 0.01


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("test", ["ks", "nrr"])
def test_a_rejection_that_rounding_can_explain_warns(test):
    x = ll.distribution("weibull", shape=2, scale=1).ppf((np.arange(200) + 0.5) / 200)
    coarse, fine = (ll.fit((x // step + 0.5) * step, "weibull") for step in (0.4, 0.02))
    with pytest.warns(ll.CoverageWarning, match="tied"):
        assert ll.goodness_of_fit(coarse, test, replications=99).pvalue < 0.05
    assert "tied" in str(ll.goodness_of_fit(fine, test, replications=99))
    assert not ll.goodness_of_fit(coarse, "dn", classes=[0.4, 0.8, 1.2, 1.6]).notes
    assert "tied" in str(ll.analyse(coarse.sample, "weibull", replications=99))


def test_the_seed_fixes_the_result():
    fit = ll.fit(X, "weibull")
    first, again, other = (ll.goodness_of_fit(fit, "ad", seed=s).pvalue for s in (1, 1, 2))
    assert first == again != other
