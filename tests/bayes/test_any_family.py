"""Posteriors of any family, against Gauss-Legendre sums over SciPy's laws and conjugate results."""

from functools import cache

import numpy as np
import pytest
from scipy import integrate, optimize, stats

import lifelaws as ll
from lifelaws.families import catalogue

HOURS = np.array([82.0, 131, 152, 210, 226, 255, 368, 391, 460, 460])
RUNNING = np.arange(10) > 7
PRIOR = {"shape": (4, 2), "scale": (5, 0.02)}
VAGUE = {"shape": (0, 0), "scale": (0, 0)}
CENSORED = ll.Sample(HOURS, RUNNING)
FIELD = ll.Sample.interval(
    [0, 100, 200, 310, 400, 500],
    [100, 200, 400, 310, np.inf, np.inf],
    counts=[2, 5, 9, 1, 3, 4],
    entry=[0, 50, 0, 250, 0, 300],
)


class Lomax(ll.Family):
    parameters = {"c": "positive", "scale": "positive"}

    def logsf(self, x, c, scale):
        return -c * np.log1p(x / scale)

    def logpdf(self, x, c, scale):
        return np.log(c / scale) - (c + 1) * np.log1p(x / scale)


def weibull(shape, scale):
    return stats.weibull_min(shape, scale=scale)


# The family, the data, the priors, SciPy's law, and a box that holds the posterior.
CASES = {
    "censored": ("weibull", CENSORED, PRIOR, weibull, [(0, 8), (0, 2000)]),
    "field": ("weibull", FIELD, PRIOR, weibull, [(0, 6), (0, 1500)]),
    "no failure": ("weibull", ll.Sample([90, 150], [1, 1]), PRIOR, weibull, [(0, 18), (0, 2000)]),
    "negative": (
        "lognormal",
        CENSORED.scaled(1 / 300),
        {"mu": stats.norm(0, 1), "sigma": stats.uniform(0.1, 1)},
        lambda mu, sigma: stats.lognorm(sigma, scale=np.exp(mu)),
        [(-3, 3), (0.1, 1.1)],
    ),
    "ridge": (
        "gamma",
        FIELD,
        {"shape": (3, 1), "rate": stats.expon(scale=0.01)},
        lambda shape, rate: stats.gamma(shape, scale=1 / rate),
        [(0, 13), (0, 0.045)],
    ),
    "own": (
        Lomax,
        CENSORED,
        {"c": (6, 2), "scale": (8, 0.01)},
        lambda c, scale: stats.lomax(c, scale=scale),
        [(0, 18), (0, 4500)],
    ),
    "threshold": (
        "two_parameter_exponential",
        CENSORED,
        {"loc": stats.uniform(0, 500), "scale": (5, 0.02)},
        stats.expon,
        [(0, 82), (0, 1800)],
    ),
    "generalized exponential": (
        "generalized_exponential",
        CENSORED.scaled(0.01),
        {"alpha": (2, 1), "lam": (1, 1)},
        lambda alpha, lam: stats.exponweib(alpha, 1, scale=1 / lam),
        [(0, 28), (0, 2.5)],
    ),
}


@cache
def belief(case, method="quadrature", **options):
    family, sample, prior, *_ = CASES[case]
    return ll.posterior(sample, family, prior, method, **options)


def gauss(low, high):
    nodes, weights = np.polynomial.legendre.leggauss(120)
    return low + (high - low) * (nodes + 1) / 2, weights * (high - low) / 2


def brute_force(case, first=None, second=None):
    """Both parameters and the mass at each node. `second` may depend on the first parameter."""
    _, sample, prior, law, box = CASES[case]
    a, along = (part[:, None] for part in gauss(*first or box[0]))
    b, across = gauss(*(second(a) if callable(second) else second or box[1]))
    mass, d = along * across, law(a, b)
    for value, p in zip((a, b), prior.values(), strict=True):
        mass = mass * (stats.gamma(p[0], scale=1 / p[1]) if isinstance(p, tuple) else p).pdf(value)
    for low, high, entry, count in zip(
        sample.lower, sample.upper, sample.entry, sample.counts, strict=True
    ):
        seen = d.pdf(low) if low == high else d.sf(low) - d.sf(high)
        mass = mass * (seen / np.maximum(d.sf(entry), 1e-300)) ** count
    return a, b, mass


@pytest.mark.parametrize("case", CASES)
def test_estimates_limits_and_reliability_match_a_double_sum(case):
    posterior, (_, sample, _, law, box) = belief(case), CASES[case]
    *values, mass = brute_force(case)
    total, limits = mass.sum(), posterior.interval(0.9)
    for j, name in enumerate(posterior.free):
        assert posterior.mean[name] == pytest.approx((values[j] * mass).sum() / total, rel=1e-6)
        c = 1 / np.ptp(limits.loc[name])
        linex = -np.log((np.exp(-c * values[j]) * mass).sum() / total) / c
        assert posterior.estimate("linex", c=c, parameters=name)[name] == pytest.approx(linex, 1e-6)
        for end, share in zip(limits.loc[name], (0.05, 0.95), strict=True):
            below = brute_force(case, **{("first", "second")[j]: (box[j][0], end)})[2].sum()
            assert below / total == pytest.approx(share, abs=1e-6)
            assert posterior.cdf(name, end) == pytest.approx(share, abs=1e-9)
        slope = np.diff(posterior.cdf(name, end + np.array([-1e-4, 1e-4]) / c))[0] / (2e-4 / c)
        assert posterior.pdf(name, end) == pytest.approx(slope, rel=1e-5)
    time = np.median(sample.values)
    expected = (law(*values).sf(time) * mass).sum() / total
    assert posterior.reliability(time).estimate.item() == pytest.approx(expected, rel=1e-6)


@pytest.mark.parametrize("case", ["censored", "field"])
@pytest.mark.parametrize("time", [20, 300, 900])
def test_the_limits_of_a_reliability_cut_off_the_right_mass(case, time):
    total = brute_force(case)[2].sum()
    limits = belief(case).reliability(time, 0.9).iloc[0]
    for r, share in ((limits.lower, 0.05), (limits.upper, 0.95)):

        def scales(shape, r=r):
            return 0, np.clip(
                np.exp(np.minimum(np.log(time) - np.log(-np.log(r)) / shape, 9)), 1, 2e3
            )

        assert brute_force(case, second=scales)[2].sum() / total == pytest.approx(share, abs=3e-5)


def test_the_shortest_interval_has_equal_densities_at_its_ends():
    posterior = belief("negative")
    ends = posterior.interval(0.8, "hpd").loc["mu"].to_numpy()
    assert np.diff(posterior.cdf("mu", ends)) == pytest.approx(0.8)
    assert posterior.pdf("mu", ends[0]) == pytest.approx(posterior.pdf("mu", ends[1]), rel=1e-4)
    short, equal = (posterior.reliability(0.2, kind=k).iloc[0] for k in ("hpd", "equal_tailed"))
    assert 0 < short.upper - short.lower < equal.upper - equal.lower


@pytest.mark.parametrize("units", [1, 10**7])
def test_one_parameter_has_its_conjugate_posterior(units):
    sample = ll.Sample(HOURS, RUNNING, counts=[units] * 10)
    prior = {"scale": stats.invgamma(3, scale=500)}
    law = stats.invgamma(3 + 8 * units, scale=500 + units * HOURS.sum())
    for family, fixed in (("exponential", None), ("weibull", {"shape": 1})):
        posterior = ll.posterior(sample, family, prior, fixed=fixed)
        assert posterior.mean["scale"] == pytest.approx(law.mean(), rel=1e-7)
        np.testing.assert_allclose(posterior.interval().iloc[0], law.interval(0.95), rtol=1e-7)
        limits = np.exp(-100 / np.array(law.interval(0.95)))
        np.testing.assert_allclose(posterior.reliability(100).iloc[0, 1:], limits, rtol=1e-5)


def test_the_normal_law_under_vague_priors_gives_the_t_and_chi_square_intervals():
    x = 1e6 + np.array([0.3, -1.2, 0.8, 2.1, 0.1])
    limits = ll.posterior(x, "normal", {"mu": stats.norm(0, 1e9), "sigma": (0, 0)}).interval()
    expected = stats.t(4, x.mean() - 1e6, stats.sem(x)).interval(0.95)
    np.testing.assert_allclose(limits.loc["mu"] - 1e6, expected, rtol=1e-6)
    expected = np.sqrt(5 * x.var() / stats.chi2(4).isf([0.025, 0.975]))
    np.testing.assert_allclose(limits.loc["sigma"], expected, rtol=1e-6)


def test_both_routes_give_one_posterior_and_counts_are_units():
    x, counts = HOURS[:5] / 100, [3, 1, 4, 1, 5]
    prior = {"alpha": (2, 1), "lam": (1, 1)}
    exact = ll.posterior(np.repeat(x, counts), prior=prior)
    general = ll.posterior(ll.Sample(x, counts=counts), prior=prior)
    np.testing.assert_allclose(general.interval(), exact.interval(), rtol=1e-7)
    np.testing.assert_allclose(general.reliability([1, 3]), exact.reliability([1, 3]), rtol=1e-4)


@pytest.mark.parametrize("failures", [3, 8])
def test_vague_weibull_priors_leave_a_proper_posterior_whose_scale_has_no_mean(failures):
    running = np.arange(10) >= failures
    posterior, t = ll.posterior(HOURS, "weibull", VAGUE, censored=running), HOURS / 460

    def density(shape):  # the scale integrates out
        return shape ** (failures - 2) * t[~running].prod() ** shape / (t**shape).sum() ** failures

    total = integrate.quad(density, 0, 60, epsabs=0)[0]
    median = optimize.brentq(lambda k: integrate.quad(density, 0, k)[0] / total - 0.5, 0.01, 9)
    assert posterior.estimate("absolute")["shape"] == pytest.approx(median, rel=1e-4)
    with pytest.warns(ll.PosteriorWarning, match="scale does not exist"):
        assert posterior.mean["scale"] == np.inf


def test_an_expectation_beyond_the_grid_is_found_or_refused():
    posterior = ll.posterior(ll.Sample([0.5], [True]), "exponential", {"scale": (2, 1)})
    mass = [
        integrate.quad(lambda s, b=b: s * np.exp(-b * s - 0.5 / s), 0, np.inf)[0] for b in (1, 0.05)
    ]
    expected = np.log(mass[1] / mass[0]) / 0.95
    assert posterior.estimate("linex", c=-0.95)["scale"] == pytest.approx(expected, rel=1e-7)
    with pytest.raises(ValueError, match=r"exp\(1 scale\) does not exist"):
        posterior.estimate("linex", c=-1)
    with pytest.raises(ValueError, match="mu may be negative"):
        belief("negative").estimate("weighted_quadratic")


@pytest.mark.parametrize("case", ["field", "negative", "own"])
def test_the_chains_agree_with_quadrature_within_their_error(case):
    exact, sampled = belief(case), belief(case, "mcmc", draws=2500, burn_in=200, chains=8)
    assert sampled.reliable and list(sampled.draws) == list(exact.free)
    for name, error in sampled.diagnostics.mcse.items():
        assert sampled.mean[name] == pytest.approx(exact.mean[name], abs=4 * error)
    time = np.median(exact.sample.values)
    np.testing.assert_allclose(sampled.reliability(time), exact.reliability(time), atol=0.02)


def test_a_pair_that_keeps_a_negative_parameter_positive_warns():
    with pytest.warns(ll.PosteriorWarning, match="keeps mu positive"):
        ll.posterior(HOURS / 1e4, "lognormal", {"mu": (4, 2), "sigma": (2, 2)})


@pytest.mark.parametrize(
    ("family", "sample", "prior"),
    [
        ("nd", ll.Sample(HOURS), {"alpha": (1, 1), "beta": (1, 1)}),
        ("lognormal", FIELD, {"mu": stats.cauchy(5, 5), "sigma": stats.halfcauchy()}),
    ],
)
def test_formulas_that_lose_their_digits_far_out_do_not_mislead_the_grid(family, sample, prior):
    lower, upper = ll.posterior(sample, family, prior).reliability(250).iloc[0, 1:]
    assert 0.1 < lower < ll.fit(sample, family).distribution.sf(250) < upper < 0.8


def test_short_chains_warn():
    with pytest.warns(ll.PosteriorWarning, match="not mixed"):
        assert not ll.posterior(CENSORED, "weibull", PRIOR, "mcmc", draws=30, burn_in=0).reliable


@pytest.mark.parametrize("name", [k for k, law in catalogue().items() if len(law.parameters) == 2])
def test_ten_thousand_units_overwhelm_the_prior_in_every_family(name):
    law = ll.distribution(name, **dict(zip(catalogue()[name].parameters, (1.5, 2), strict=True)))
    edges = law.ppf([0.2, 0.5, 0.9])
    lower, upper = [law.family.support[0], *edges], [*edges, np.inf]
    sample = ll.Sample.interval(lower, upper, [2000, 3000, 4000, 1000])
    posterior = ll.posterior(sample, name, dict.fromkeys(law.params, (2, 1)))
    for key, (low, high) in posterior.interval().iterrows():
        assert posterior.estimate("absolute")[key] == pytest.approx(
            law.params[key], abs=(high - low) / 10
        )
        assert high - low < law.params[key]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"prior": VAGUE, "censored": [True] * 10}, "is improper: its mass is infinite"),
        ({"prior": VAGUE, "censored": HOURS > 100}, "is improper: its mass is infinite"),
        ({"prior": VAGUE, "data": [7, 7, 7]}, "improper"),
        ({"prior": VAGUE, "data": [7], "method": "mcmc"}, "improper"),
        ({"prior": PRIOR | {"scale": (1, 0)}, "data": np.arange(1, 200)}, "scale runs to infinity"),
        (
            {"family": "normal", "data": [7] * 5, "prior": {"mu": (7, 1), "sigma": (1, 1)}},
            "improper",
        ),
        ({"family": "exponential", "data": [7], "prior": {"scale": (1, 0)}}, "is improper: its"),
        ({"prior": VAGUE, "data": [7, 9]}, "too nearly improper"),
        ({"prior": None}, "for shape and scale"),
        ({"prior": PRIOR | {"shape": stats.poisson(2)}}, "frozen continuous"),
        ({"prior": PRIOR | {"shape": stats.gamma}}, "frozen continuous"),
        ({"prior": PRIOR | {"shape": stats.gamma(-1)}}, "not one valid law"),
        ({"prior": PRIOR | {"shape": stats.gamma([1, 2])}}, "not one valid law"),
        ({"prior": PRIOR | {"shape": stats.uniform(-2, 1)}}, "shape must lie between 0 and inf"),
        ({"family": "three_parameter_weibull"}, "one or two free parameters"),
        ({"method": "lindley"}, "use method='quadrature' or 'mcmc'"),
        ({"method": "importance"}, "use method='quadrature' or 'mcmc'"),
        ({"data": [1, -2]}, "position 2 is negative"),
    ],
)
def test_what_cannot_be_done_is_refused_with_the_cause(arguments, cause):
    with pytest.raises(ValueError, match=cause):
        ll.posterior(**{"data": HOURS, "family": "weibull", "prior": PRIOR} | arguments)


def test_a_batch_of_another_family_is_refused():
    with pytest.raises(ValueError, match="call posterior on each sample"):
        ll.posterior_many([HOURS], "weibull", PRIOR)


def test_one_sided_limits_of_a_conjugate_posterior():
    """With a known shape of 1, a gamma prior on a gamma law's rate gives a gamma posterior."""
    belief = ll.posterior([1.0, 2.0, 4.0], "gamma", prior={"rate": (2, 1)}, fixed={"shape": 1})
    exact = stats.gamma(5, scale=1 / 8)
    assert belief.interval(0.9, side="lower").loc["rate"].tolist() == pytest.approx(
        [exact.ppf(0.1), np.inf], rel=1e-4
    )
    limits = belief.reliability(2, 0.9, side="upper").iloc[0]
    assert [limits.lower, limits.upper] == pytest.approx([0, np.exp(-2 * exact.ppf(0.1))], rel=1e-4)
    with pytest.raises(ValueError, match="two sides"):
        belief.interval(kind="hpd", side="lower")
