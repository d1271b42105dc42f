"""Simulated life tests against tests run unit by unit, and censored fits for every family."""

import warnings

import numpy as np
import pytest
from scipy import optimize, stats

import lifelaws as ll
from lifelaws import Scheme
from lifelaws.estimators.registry import estimators_for
from lifelaws.families import catalogue

TRUTH = {"shape": 1.5, "scale": 2}
LAW, SCIPY_LAW = ll.distribution("weibull", **TRUTH), stats.weibull_min(1.5, scale=2)
REMOVED = [3, 0, 2, 0, 0, 1]
SCHEMES = [
    Scheme.type_ii(7),
    Scheme.doubly_censored(2, 3),
    Scheme.doubly_censored(left=4),
    Scheme.progressive(REMOVED),
    Scheme.right_censored(2.5),
    Scheme.right_censored(np.linspace(1, 4, 12)),
    Scheme.right_censored(ll.distribution("exponential", scale=4)),
]
every_scheme = pytest.mark.parametrize("scheme", SCHEMES, ids=lambda s: repr(s)[7:36])


def draw(scheme, replications=5000):
    return ll.draw_samples("weibull", TRUTH, 12, replications, scheme=scheme)


@pytest.mark.parametrize(
    ("scheme", "ranks"),
    [(Scheme(), range(1, 13)), (SCHEMES[0], range(1, 8)), (SCHEMES[1], range(3, 10))],
)
def test_the_times_seen_are_the_right_order_statistics(scheme, ranks):
    for rank, u in zip(ranks, SCIPY_LAW.cdf(draw(scheme)).T, strict=True):
        assert stats.kstest(u, stats.beta(rank, 13 - rank).cdf).pvalue > 1e-4


def test_progressive_times_are_those_of_a_test_run_unit_by_unit():
    rng, real = np.random.default_rng(0), []
    for lives in SCIPY_LAW.rvs((5000, 12), random_state=rng).tolist():
        real.append([])
        for count in REMOVED:
            real[-1].append(min(lives))
            lives.remove(min(lives))
            del lives[:count]  # the units are in random order
    assert (stats.ks_2samp(draw(Scheme.progressive(REMOVED)), real).pvalue > 1e-4).all()


@pytest.mark.parametrize("scheme", SCHEMES[4:])
def test_right_censoring_is_the_earlier_of_a_life_and_a_stop(scheme):
    rng = np.random.default_rng(0)
    lives = SCIPY_LAW.rvs((5000, 12), random_state=rng)
    stops = [2.5, np.linspace(1, 4, 12), rng.exponential(4, lives.shape)][SCHEMES.index(scheme) - 4]
    times, censored = draw(scheme)
    assert (np.diff(times) >= 0).all()
    # A censored time is counted as negative, so that one test sees the times and the flags.
    ours, real = np.where(censored, -times, times), np.where(lives > stops, -stops, lives)
    assert stats.ks_2samp(ours.ravel(), real.ravel()).pvalue > 1e-3


@every_scheme
def test_more_replications_leave_the_first_as_they_were(scheme):
    np.testing.assert_array_equal(np.array(draw(scheme, 50))[..., :7, :], draw(scheme, 7))


@every_scheme
@pytest.mark.parametrize("known", [[], ["shape"], ["scale"]], ids=str)
def test_a_study_fits_each_censored_sample_as_fit_would(scheme, known):
    study = ll.simulate("weibull", TRUTH, 12, known=known, replications=30, scheme=scheme)
    drawn, model = draw(scheme, 30), scheme.draw(LAW, 12, random_state=0)
    assert model.n == 12
    for row in study.estimates().iloc[::7].itertuples():
        i = row.replication
        if isinstance(drawn, tuple):
            sample = ll.Sample(drawn[0][i], drawn[1][i])
        else:
            sample = ll.Sample(drawn[i], removed=model.removed, left=model.left)
        fit = ll.fit(sample, "weibull", fixed={name: TRUTH[name] for name in known})
        for name in study.estimated:
            assert getattr(row, f"{name}_hat") == pytest.approx(fit.params[name], rel=1e-7)


def test_a_study_counts_the_tests_that_saw_no_failure():
    scheme = Scheme.right_censored(0.5)
    study = ll.simulate("weibull", TRUTH, 12, known="shape", replications=2000, scheme=scheme)
    assert study.summary().failed.item() == draw(scheme, 2000)[1].all(axis=1).sum() > 0


# families/test_catalogue.py has the same test for the laws that it covers.
SCIPY_LAWS = {
    "weibull": lambda shape, scale: (stats.weibull_min, (shape, 0, scale)),
    "exponential": lambda scale: (stats.expon, (0, scale)),
    "generalized_exponential": lambda alpha, lam: (stats.exponweib, (alpha, 1, 0, 1 / lam)),
    "generalized_rayleigh": lambda alpha, lam: (stats.exponweib, (alpha, 2, 0, 1 / lam)),
}
SCIPY_LAWS["unit_generalized_exponential"] = SCIPY_LAWS["generalized_exponential"]


@every_scheme
@pytest.mark.parametrize(
    ("name", "fixed"),
    [
        *((name, {}) for name in SCIPY_LAWS),
        ("weibull", {"shape": 1.2}),
        ("generalized_rayleigh", {"lam": 0.4}),
    ],
    ids=str,
)
def test_censored_fits_maximise_an_independent_likelihood(name, fixed, scheme):
    sample = scheme.draw(LAW, 12, random_state=3)
    x, free = sample.values, [key for key in catalogue()[name].parameters if key not in fixed]

    def loss(logs):
        law, args = SCIPY_LAWS[name](**fixed, **dict(zip(free, np.exp(logs), strict=True)))
        total = law.logpdf(sample.failures, *args).sum() + sample.left * law.logcdf(x[0], *args)
        return -total - (sample.censored + sample.removed) @ law.logsf(x, *args)

    slow = optimize.minimize(loss, np.zeros(len(free)), method="BFGS", tol=1e-6)
    if name.startswith("unit"):  # its odds are the lifetimes
        sample = ll.Sample(x / (1 + x), sample.censored, removed=sample.removed, left=sample.left)
    fit = ll.fit(sample, name, fixed=fixed)
    assert [fit.params[key] for key in free] == pytest.approx(np.exp(slow.x), rel=1e-5)
    jacobian = -2 * np.log1p(-sample.failures).sum() if name.startswith("unit") else 0
    assert fit.loglik == pytest.approx(jacobian - slow.fun, abs=1e-8)


@pytest.mark.parametrize("name", catalogue())
def test_every_family_can_be_studied_under_every_scheme(name):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", ll.BoundaryWarning)
        law = ll.fit(stats.gamma(4).ppf(np.arange(1, 30) / 30) / 12, name).distribution
    params = law.params if law.family.name == name else {k: 1 for k in catalogue()[name].parameters}
    stop = ll.distribution(name, **params).ppf(0.8)
    for scheme in (
        Scheme.type_ii(45),
        Scheme.doubly_censored(5, 5),
        Scheme.progressive([0, 1] * 20),
        Scheme.right_censored(stop),
    ):
        study = ll.simulate(name, params, 60, replications=8, scheme=scheme)
        # A likelihood that is unbounded at a threshold may have no local maximum.
        unbounded = name.startswith("three_parameter")
        assert (study.estimates().status == "failed").sum() <= (3 if unbounded else 0)


@pytest.mark.parametrize("name", catalogue())
def test_a_method_that_cannot_take_censoring_names_one_that_can(name):
    sample = ll.Sample.type_ii([0.1, 0.2, 0.4, 0.5], 6)
    available = estimators_for(catalogue()[name])
    assert available["mle"].censored
    for method in (method for method, one in available.items() if not one.censored):
        with pytest.raises(ValueError, match="cannot take censored data; use 'mle'"):
            ll.fit(sample, name, method)


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda: Scheme.type_ii(0), "failures must be at least 1"),
        (lambda: Scheme.type_ii(13), "12 units cannot stop at failure 13"),
        (lambda: Scheme.doubly_censored(-1, 2), "left must be at least 0"),
        (lambda: Scheme.doubly_censored(6, 6), "leaves none to see"),
        (lambda: Scheme.progressive([]), "has none"),
        (lambda: Scheme.progressive([1, -1]), "position 2 must be at least 0"),
        (lambda: Scheme.progressive([2, 2]), "make 6 units, not n = 12"),
        (lambda: Scheme.progressive(11), "a list"),
        (lambda: Scheme.right_censored("soon"), "at must be a time"),
        (lambda: Scheme.right_censored([1, np.nan]), "at must be a time"),
        (lambda: Scheme.right_censored([1, 2]), "2 censoring times for n = 12"),
        (lambda: Scheme.right_censored(0), "censoring times must be above 0"),
        (lambda: Scheme.right_censored([-1] + [2] * 11), "censoring times must be above 0"),
        (
            lambda: Scheme.right_censored(ll.distribution("normal", mu=0, sigma=1)),
            "censoring times must be above 0",
        ),
    ],
)
def test_an_impossible_scheme_is_refused(build, message):
    with pytest.raises(ValueError, match=message):
        build().draw(LAW, 12, random_state=0)
    with pytest.raises(ValueError, match=message):
        ll.simulate("weibull", TRUTH, 12, scheme=build())


def test_draw_needs_a_distribution():
    with pytest.raises(ValueError, match="law must be a distribution"):
        Scheme().draw("weibull", 12)
