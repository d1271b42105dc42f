"""The three-parameter Weibull, against SciPy's law and a plain search on its likelihood."""

import numpy as np
import pytest
from scipy import integrate, optimize, stats

import lifelaws as ll
from benchmarks.reference import criterion, restarted_search

NAME = "three_parameter_weibull"
TRUE = stats.weibull_min(2.2, 100, 50)
X = TRUE.rvs(60, np.random.default_rng(0))
FLOORS = np.floor(X / 10) * 10
SAMPLES = {
    "complete": ll.Sample(X),
    "right-censored": ll.Sample(np.minimum(X, 160), X > 160),
    "withdrawn before the threshold": ll.Sample([*X, 20, 50], [False] * 60 + [True] * 2),
    "counts": ll.Sample(X, counts=np.arange(60) % 5 * 1000 + 1),
    "late entry": ll.Sample(X, entry=np.where(np.arange(60) % 2, 0.8 * X, 0)),
    "intervals": ll.Sample.interval(FLOORS, FLOORS + 10),
    "left-censored": ll.Sample.interval(np.where(X < 120, 0, X), np.maximum(X, 120)),
}


def law(shape):
    return ll.distribution(NAME, shape=shape, scale=2, loc=-1)


def loglik(sample, shape, scale, loc):
    d, exact = stats.weibull_min(shape, loc, scale), sample.lower == sample.upper
    seen = np.where(exact, d.pdf(sample.values), d.sf(sample.lower) - d.sf(sample.upper))
    with np.errstate(divide="ignore"):
        return sample.counts @ (np.log(seen) - np.where(sample.entry, d.logsf(sample.entry), 0))


@pytest.mark.parametrize("shape", [0.4, 1, 6])
def test_the_law_and_its_closure_match_scipy(shape):
    ours, theirs = law(shape), stats.weibull_min(shape, -1, 2)
    closure, closed = ours.family.closure, ours.family.to_closure(shape, 2, -1)
    assert closure.to_parent(*closed) == pytest.approx((shape, 2, -1))
    x, u = np.array([-3, -0.99, 0, 2, 3]), np.array([1e-3, 0.3, 0.9])
    for d in (ours, ll.Distribution(closure, dict(zip(closure.parameters, closed, strict=True)))):
        for formula, points in {"logpdf": x, "cdf": x, "sf": x, "ppf": u, "isf": u}.items():
            expected = getattr(theirs, formula)(points)
            np.testing.assert_allclose(getattr(d, formula)(points), expected, rtol=1e-9)
        assert d.stats() == pytest.approx(theirs.stats(), rel=1e-6)
        np.testing.assert_allclose(d.hazard(x), theirs.pdf(x) / theirs.sf(x), rtol=1e-9)


def test_the_information_is_the_variance_of_the_score_where_that_is_finite():
    def products(h, b=5):  # h is the cumulative hazard, a standard exponential
        score = [(1 + (1 - h) * np.log(h)) / b, b * (h - 1) / 2, (b * h - b + 1) / 2 / h ** (1 / b)]
        return np.outer(score, score) * np.exp(-h)

    expected = integrate.quad_vec(lambda t: products(np.exp(t)) * np.exp(t), -60, 5)[0]
    np.testing.assert_allclose(law(5).fisher_information(), expected, rtol=1e-7)
    with pytest.raises(ValueError, match="infinite where shape <= 2"):
        law(2).fisher_information()


@pytest.mark.parametrize("kind", SAMPLES)
def test_the_mle_is_that_of_a_plain_search(kind):
    sample = SAMPLES[kind]
    best = optimize.minimize(
        lambda p: -loglik(sample, *p) / sample.n, [2.2, 50, 100], method="Nelder-Mead", tol=1e-6
    )
    fit = ll.fit(sample, NAME)
    assert list(fit.params.values()) == pytest.approx(best.x, rel=1e-5)
    assert fit.loglik == pytest.approx(-best.fun * sample.n, rel=1e-9)


@pytest.mark.parametrize(
    "extra", [{}, {"censored": [0] * 5 + [1]}, {"counts": [3] * 6}, {"entry": [0] * 5 + [30]}]
)
def test_an_unbounded_likelihood_is_reported(extra):
    with pytest.raises(ValueError, match=r"unbounded.*no local maximum"):
        ll.fit(ll.Sample([1, 2, 4, 9, 20, 55], **extra), NAME)


@pytest.mark.parametrize(
    ("name", "fixed", "plain"),
    [
        (NAME, None, "weibull"),
        ("three_parameter_generalized_exponential", {"alpha": 0.4}, "generalized_exponential"),
        ("two_parameter_exponential", None, "exponential"),
    ],
)
def test_a_maximum_on_the_lower_end_of_an_interval_is_found(name, fixed, plain):
    counts, lower = [46, 12, 8, 6, 4, 24], np.arange(6) * 20.0
    upper = np.append(lower[1:], np.inf)
    # Units lost just after an earlier inspection make it costly to start before that one.
    lower, upper, counts = np.append(lower, 2), np.append(upper, 8), [*counts, 9]
    fit = ll.fit(ll.Sample.interval(lower + 100, upper + 100, counts), name, fixed=fixed)

    def profile(loc):
        moved = ll.Sample.interval(np.maximum(lower + 100 - loc, 0), upper + 100 - loc, counts)
        return ll.fit(moved, plain, fixed=fixed).loglik

    assert fit.loglik >= max(map(profile, np.arange(90, 108, 0.5))) - 1e-8


@pytest.mark.parametrize("method", ["mle", "mps", "ad"])
def test_a_sample_skewed_far_to_the_left_runs_to_the_limit_law(method):
    x = 100 - stats.lognorm(0.6).ppf((np.arange(30) + 0.5) / 30)
    with pytest.warns(ll.BoundaryWarning, match="smallest extreme value"):
        fit = ll.fit(x, NAME, method)
    assert (fit.params["shape"], fit.params["loc"]) == (np.inf, -np.inf)
    mirror = ll.fit(-x, "gumbel", method).distribution
    np.testing.assert_allclose(fit.distribution.cdf(x), mirror.sf(-x), atol=1e-6)


@pytest.mark.filterwarnings("ignore::lifelaws.SupportWarning")
@pytest.mark.parametrize("method", ["mps", "cvm", "ks", "percentile"])
@pytest.mark.parametrize("shape", [0.7, 3])
def test_no_restarted_search_finds_a_better_fit(shape, method):
    x = ll.draw_samples(NAME, law(shape).params, 40, 3)
    family, centre = law(shape).family, np.tile([shape, 2.0, -1], (3, 1))
    best, _ = restarted_search(family, method, x, centre, restarts=4)
    fits = ll.fit_many(x, NAME, method).iloc[:, :3].to_numpy()
    with np.errstate(all="ignore"):
        ours = criterion(family, method, x, fits.T[:, :, None])
    assert (ours <= best + 1e-6 * (1 + abs(best))).all()


def test_a_known_location_leaves_the_two_parameter_fit_and_intervals():
    fit, plain = ll.fit(X, NAME, fixed={"loc": 90}), ll.fit(X - 90, "weibull")
    assert fit.loglik == pytest.approx(plain.loglik)
    np.testing.assert_allclose(fit.interval(method="wald"), plain.interval(method="wald"), 1e-4)
