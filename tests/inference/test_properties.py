"""On awkward samples, limits are finite and ordered, or a message says why not."""

import warnings
from pathlib import Path
from traceback import extract_tb

import numpy as np
import pytest
from scipy import stats

import lifelaws as ll
from lifelaws.inference.pivots import failures_and_risks, normalised_spacings, scale_interval

OUR_WARNINGS = (ll.BoundaryWarning, ll.CoverageWarning, ll.SupportWarning)
METHODS = ["wald", "profile", "bootstrap"]
KINDS = ["two", "four", "tied", "far", "one failure", "two failures", "both ends", "progressive"]


def awkward(kind, seed):
    lives = np.sort(100 * np.random.default_rng([seed, KINDS.index(kind)]).weibull(1.5, 30))
    few, once, twice = lives[3::8], lives[:2].mean(), lives[1:3].mean()
    return {
        "two": ll.Sample(few[1:3]),
        "four": ll.Sample(few),
        "tied": ll.Sample(80 * np.ceil(lives[::3] / 80)),
        "far": ll.Sample(1e6 + lives[::4]),
        "one failure": ll.Sample(np.minimum(lives, once), lives > once),
        "two failures": ll.Sample(np.minimum(lives, twice), lives > twice),
        "both ends": ll.Sample.doubly_censored(1000 + few / 10, left=8, right=20),
        "progressive": ll.Sample.progressive(lives[:3], [25, 0, 2]),
    }[kind]


def attempt(call, *arguments, **keywords):
    """The result, or None after a refusal of our own; and the warnings, all our own too."""
    result = None
    with warnings.catch_warnings(record=True, action="always") as caught:
        try:
            result = call(*arguments, **keywords)
        except ValueError as error:
            origin = Path(extract_tb(error.__traceback__)[-1].filename)
            assert type(error) is ValueError and origin.is_relative_to(Path(ll.__file__).parent)
            assert len(str(error).split()) > 5 and " nan" not in str(error)
    assert all(issubclass(one.category, OUR_WARNINGS) for one in caught), caught[-1]
    return result, " ".join(str(one.message) for one in caught)


def assert_sound(limits, said):
    assert not limits.isna().any(axis=None), limits
    assert (limits["lower"] <= limits["upper"]).all(), limits
    ends = limits[["lower", "upper"]].to_numpy()
    assert np.isfinite(ends).all() or "limit of" in said, limits


def check_fit(sample, family, estimator, method):
    fit, _ = attempt(ll.fit, sample, family, estimator)
    if fit is None:
        return 0
    times, answered = np.median(sample.values) * np.array([0.5, 1, 3]), 0
    how = {"level": 0.9, "method": method, "replications": 39}
    for call, *points in [
        [fit.interval],
        [fit.quantile, 0.1],
        [fit.mean_life],
        [fit.reliability, times],
    ]:
        limits, said = attempt(call, *points, **how)
        if limits is not None:
            assert_sound(limits, said)
            answered += 1
    return answered


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(
    "family", ["exponential", "weibull", "log_logistic", "normal", "generalized_exponential"]
)
def test_intervals_of_maximum_likelihood(family, method):
    answered = sum(check_fit(awkward(kind, 0), family, "mle", method) for kind in KINDS)
    assert answered >= 2 * len(KINDS)


@pytest.mark.parametrize(
    ("family", "estimator"),
    [("two_parameter_exponential", "mle"), ("nadarajah_haghighi", "mle"), ("weibull", "lmoments")],
)
def test_bootstrap_with_a_threshold_a_limit_law_or_another_estimator(family, estimator):
    answered = sum(check_fit(awkward(kind, 1), family, estimator, "bootstrap") for kind in KINDS)
    assert answered >= len(KINDS)


@pytest.mark.parametrize("kind", KINDS)
def test_kaplan_meier_pivots_and_jackknife(kind):
    for seed in range(5):
        sample = awkward(kind, seed)
        curve, said = attempt(ll.kaplan_meier, sample)
        assert_sound(curve, said)
        assert curve.eval("0 <= lower <= survival <= upper <= 1").all()
        if seen := attempt(failures_and_risks, sample)[0]:
            found = scale_interval(normalised_spacings(*seen).sum(), 2 * len(seen[0]), 0.999)
            assert 0 < found.lower < found.estimate < found.upper < np.inf
        corrected, _ = attempt(ll.fit_jackknife, [sample.values], "weibull")
        if corrected is not None:
            finite = np.isfinite(corrected[["shape", "scale"]]).all(axis=None)
            assert finite == (corrected["status"].item() != "failed")


@pytest.mark.parametrize("kind", KINDS)
def test_analysis(kind):
    found, said = attempt(ll.analyse, awkward(kind, 2), ["weibull", "lognormal"], replications=39)
    assert not said  # an analysis has cautions instead
    for limits in (found.parameters, found.life, found.reliability.iloc[:, :3]):
        assert_sound(limits, " ".join(found.cautions))


def test_kaplan_meier_has_binomial_limits_where_nothing_survives():
    exact = stats.binomtest(0, 10).proportion_ci(0.9)
    for values in (np.arange(1, 11), [7] * 10):
        last = ll.kaplan_meier(values, level=0.9).iloc[-1]
        assert (last["lower"], last["upper"]) == pytest.approx(exact)


def test_a_mean_that_does_not_exist_has_no_interval():
    with pytest.raises(ValueError, match="has no mean"):
        ll.fit(ll.dataset("turbocharger"), "cauchy").mean_life()
    found = ll.analyse(ll.dataset("turbocharger"), "cauchy", replications=39)
    assert found.life.isna().sum(axis=1).tolist() == [3, 0, 0] and found.interval == "profile"
    assert "no finite mean" in found.cautions[-1]
    fit = ll.fit(np.geomspace(0.001, 1000, 20), "log_logistic")
    with pytest.warns(OUR_WARNINGS) as caught:
        assert fit.mean_life().iloc[0].tolist() == [np.inf, 0, np.inf]
    assert "no lower limit of the mean life was found" in str(caught[0].message)


def test_the_bootstrap_warns_under_heavy_censoring_and_the_profile_covers():
    truth = ll.distribution("weibull", shape=1.5, scale=1)
    scheme, rng = ll.Scheme.right_censored(truth.ppf(0.15)), np.random.default_rng(5)
    tests = [scheme.draw(truth, 20, rng) for _ in range(120)]
    fits = [ll.fit(test, "weibull") for test in tests if len(test.failures) > 1]
    for fit in [fit for fit in fits if len(fit.sample.failures) > 2][:5]:
        with pytest.warns(ll.CoverageWarning, match="among 20 units.*use the profile") as caught:
            fit.quantile(0.1, method="bootstrap", replications=99)
        assert caught[0].filename == __file__
    with warnings.catch_warnings(action="error"):
        lower, upper = np.array([fit.quantile(0.1).iloc[0, 1:] for fit in fits]).T
    assert np.mean((lower < truth.ppf(0.1)) & (truth.ppf(0.1) < upper)) > 0.9


@pytest.mark.parametrize(
    ("n", "method", "advice"),
    [
        (20, "wald", "use the profile"),
        (40, "wald", ""),
        (5, "profile", "use the bootstrap"),
        (10, "profile", ""),
        (5, "bootstrap", ""),
    ],
)
def test_a_small_complete_sample_warns_only_where_the_method_misses_badly(n, method, advice):
    values = np.linspace(1, 9, n)
    _, said = attempt(ll.fit(values, "weibull").interval, method=method, replications=99)
    cautions = ll.analyse(values, "weibull", interval=method, replications=99).cautions
    assert advice in said and bool(advice) == bool(said)
    assert bool(advice) == any("twice as often" in caution for caution in cautions)
