"""The exact posterior against a two-dimensional sum, mpmath, conjugate laws and simulation."""

from functools import cache

import mpmath as mp
import numpy as np
import pytest
from scipy import optimize, stats

import lifelaws as ll
from lifelaws.bayes import PosteriorWarning, posterior_many

GE = "generalized_exponential"
HOURS = ll.dataset("air_conditioning").values / 100
PRIOR = {"alpha": (2, 1.5), "lam": (3, 0.5)}
IMPROPER = {"alpha": (0, 0), "lam": (0, 0)}
# family: (data, the exponent t as a function of x and lam, its power of lam)
CASES = {
    GE: (HOURS, lambda x, lam: lam * x, 1),
    "generalized_rayleigh": (np.sqrt(HOURS), lambda x, lam: (lam * x) ** 2, 2),
    "unit_generalized_exponential": (HOURS / (1 + HOURS), lambda x, lam: lam * x / (1 - x), 1),
}
every_family = pytest.mark.parametrize("family", CASES)


def gauss(low, high):
    nodes, weights = np.polynomial.legendre.leggauss(160)
    return low + (high - low) * (nodes + 1) / 2, weights * (high - low) / 2


@cache
def brute_force(family, alpha_top=5.0, lam_top=7.0):
    """alpha, lam and the mass at the nodes of a double sum. `alpha_top` may depend on lam."""
    x, exponent, power = CASES[family]
    lam, along = gauss(0, lam_top)
    top = alpha_top(lam) if callable(alpha_top) else alpha_top
    alpha, across = (np.outer(part, top) for part in gauss(0, 1))
    t = exponent(x[:, None], lam)
    log = (
        len(x) * np.log(alpha * lam**power) - t.sum(0) + (alpha - 1) * np.log(1 - np.exp(-t)).sum(0)
    )
    for value, (shape, rate) in zip((alpha, lam), PRIOR.values(), strict=True):
        log = log + stats.gamma.logpdf(value, shape, scale=1 / rate)
    return alpha, lam, np.exp(log) * across * along


def expect(family, function):
    alpha, lam, mass = brute_force(family)
    return (function(alpha, lam) * mass).sum() / mass.sum()


def exact(family):
    return ll.posterior(CASES[family][0], family, PRIOR)


@every_family
@pytest.mark.parametrize(
    ("loss", "options", "formula"),
    [
        ("squared", {}, lambda e: e(lambda v: v)),
        ("linex", {"c": 2}, lambda e: -np.log(e(lambda v: np.exp(-2 * v))) / 2),
        ("linex", {"c": -1}, lambda e: np.log(e(np.exp))),
        ("weighted_quadratic", {}, lambda e: 1 / e(lambda v: 1 / v)),
        ("weighted_quadratic", {"power": 2}, lambda e: e(lambda v: v**3) / e(lambda v: v**2)),
    ],
)
def test_estimates_match_a_double_integral(family, loss, options, formula):
    expected = {
        "alpha": formula(lambda g: expect(family, lambda alpha, lam: g(alpha))),
        "lam": formula(lambda g: expect(family, lambda alpha, lam: g(lam))),
    }
    assert dict(exact(family).estimate(loss, **options)) == pytest.approx(expected, rel=1e-9)


@every_family
def test_quantiles_cut_off_the_right_mass(family):
    posterior, total = exact(family), brute_force(family)[2].sum()
    limits, medians = posterior.interval(0.9), posterior.estimate("absolute")
    for name in ("alpha", "lam"):
        points = [limits.lower[name], medians[name], limits.upper[name]]
        masses = [brute_force(family, **{f"{name}_top": p})[2].sum() / total for p in points]
        assert masses == pytest.approx([0.05, 0.5, 0.95], abs=1e-8)
        assert posterior.cdf(name, points) == pytest.approx(masses, abs=1e-8)


@every_family
@pytest.mark.parametrize("name", ["alpha", "lam"])
def test_a_highest_density_interval_has_equal_density_at_its_ends(family, name):
    posterior = exact(family)
    ends = posterior.interval(0.9, "hpd").loc[name].to_numpy()
    density = posterior.pdf(name, ends)
    assert np.diff(posterior.cdf(name, ends)) == pytest.approx(0.9, abs=1e-8)
    assert density[0] == pytest.approx(density[1], rel=1e-4)
    slope = (posterior.cdf(name, ends + 1e-5) - posterior.cdf(name, ends - 1e-5)) / 2e-5
    assert density == pytest.approx(slope, rel=1e-6)


@every_family
def test_reliability_matches_the_double_integral(family):
    exponent = CASES[family][1]
    row = exact(family).reliability(0.4, level=0.8).iloc[0]

    def survival(alpha, lam):
        return 1 - (1 - np.exp(-exponent(0.4, lam))) ** alpha

    assert row.estimate == pytest.approx(expect(family, survival), rel=1e-9)
    for end, share in ((row.lower, 0.1), (row.upper, 0.9)):
        below = brute_force(family, lambda lam, s=end: np.log(1 - s) / np.log(1 - survival(1, lam)))
        assert below[2].sum() / brute_force(family)[2].sum() == pytest.approx(share, abs=1e-8)


def test_reliability_outside_the_support_is_certain():
    frame = exact("unit_generalized_exponential").reliability([-1, 0, 1, 2])
    assert frame.to_numpy().tolist() == [[1] * 3, [1] * 3, [0] * 3, [0] * 3]


@every_family
def test_reliability_far_beyond_the_data_is_zero(family):
    time = 1 - 1e-9 if family.startswith("unit") else 1e9
    row = exact(family).reliability(time).iloc[0]
    assert 0 <= row.estimate < 1e-30 and row.lower == row.upper == 0


def test_reliability_far_beyond_three_values_rests_on_the_tail_of_the_rate():
    x = np.array([0.1, 0.9, 3])
    row = ll.posterior(x, prior=IMPROPER).reliability(1e4).iloc[0]
    u = np.linspace(-600, 3, 300_000)
    d = -np.log(-np.expm1(-np.outer(np.exp(u), x))).sum(axis=1)
    mass = np.exp(3 * u - np.exp(u) * x.sum() + d) / d**3
    survival = 1 - (1 - np.log(-np.expm1(-1e4 * np.exp(u))) / d) ** -3
    assert row.estimate == pytest.approx(mass @ survival / mass.sum(), rel=1e-3)
    assert row.lower == 0 < row.upper < row.estimate


def test_the_improper_limit_matches_mpmath_where_its_tail_is_a_power_law():
    x = [0.1, 0.9, 3.0]

    def d(u):
        return -sum(mp.log(-mp.expm1(-mp.exp(u) * v)) for v in x)

    def integral(g):
        def integrand(u):
            return g(u) * mp.exp(3 * u - mp.exp(u) * sum(x) + d(u)) / d(u) ** 3

        return mp.quad(integrand, [-1e9, -1e6, -1e4, -100, -10, -2, 0, 1.5, 3])

    with mp.workdps(20):
        total = integral(lambda u: 1)
        expected = [float(integral(g) / total) for g in (lambda u: 3 / d(u), mp.exp)]
    assert list(ll.posterior(x, prior=IMPROPER).mean.values()) == pytest.approx(expected, rel=1e-9)


def test_a_known_rate_gives_the_conjugate_gamma_law():
    posterior = ll.posterior(HOURS, prior={"alpha": (2, 1.5)}, fixed={"lam": 1.3})
    rate = 1.5 - np.log(1 - np.exp(-1.3 * HOURS)).sum()
    law = stats.gamma(32, scale=1 / rate)
    assert dict(posterior.mean) == pytest.approx({"alpha": law.mean()})
    assert posterior.interval(0.9).loc["alpha"].tolist() == pytest.approx(law.interval(0.9))
    assert posterior.estimate("linex", c=-3)["alpha"] == pytest.approx(
        -32 * np.log1p(-3 / rate) / 3
    )
    with pytest.raises(ValueError, match="does not exist"):
        posterior.estimate("linex", c=-rate - 1)


def test_a_prior_that_pins_alpha_to_one_gives_the_exponential_posterior():
    posterior = ll.posterior(HOURS, prior={"alpha": (1e7, 1e7), "lam": (2, 3)})
    law = stats.gamma(32, scale=1 / (3 + HOURS.sum()))
    assert posterior.interval().loc["lam"].tolist() == pytest.approx(law.interval(0.95), rel=1e-5)


def test_one_value_can_have_a_density_that_falls_from_zero():
    posterior = ll.posterior([5.0], prior={"alpha": (0, 1)}, fixed={"lam": 1})
    upper = stats.expon.ppf(0.9) / (1 - np.log(1 - np.exp(-5)))
    assert posterior.interval(0.9, "hpd").loc["alpha"].tolist() == pytest.approx([0, upper])


@pytest.mark.parametrize("factor", [1e-9, 1e9])
def test_a_change_of_units_changes_nothing_else(factor):
    scaled = ll.posterior(HOURS * factor, prior=PRIOR | {"lam": (3, 0.5 * factor)})
    np.testing.assert_allclose(
        scaled.interval().mul([1, factor], axis=0), exact(GE).interval(), 1e-8
    )


def test_a_large_sample_forgets_its_prior():
    x = ll.distribution(GE, alpha=40, lam=3).rvs(20_000, random_state=0)
    limits = ll.posterior(x, prior={"alpha": (1, 0.01), "lam": (1, 1)}).interval()
    np.testing.assert_allclose(limits, ll.fit(x, GE).interval(method="wald"), rtol=2e-3)


def test_the_truth_has_a_uniform_rank_when_it_is_drawn_from_the_prior():
    rng = np.random.default_rng(0)
    ranks = []
    for alpha, lam in zip(rng.gamma(2, 1 / 1.5, 200), rng.gamma(3, 2, 200), strict=True):
        posterior = ll.posterior(ll.distribution(GE, alpha=alpha, lam=lam).rvs(4, rng), GE, PRIOR)
        ranks.append([posterior.cdf("alpha", alpha), posterior.cdf("lam", lam)])
    assert all(stats.kstest(column, "uniform").pvalue > 0.01 for column in np.transpose(ranks))


def test_a_bayes_estimate_minimises_its_loss():
    def risk(guess):
        return expect(GE, lambda alpha, _: np.exp(3 * (guess - alpha)) - 3 * (guess - alpha))

    best = optimize.minimize_scalar(risk, (0.5, 1)).x
    assert exact(GE).estimate("linex", c=3)["alpha"] == pytest.approx(best, rel=1e-6)


def test_an_infinite_expectation_is_reported():
    posterior = ll.posterior([1, 1.1, 1.3, 1.4], prior=IMPROPER)  # sum < (n + 1) min
    with pytest.warns(PosteriorWarning, match="alpha does not exist"):
        assert posterior.mean["alpha"] == np.inf
    assert np.isfinite(list(posterior.estimate("absolute").values())).all()
    with pytest.raises(ValueError, match=r"lam\^-1 does not exist"):
        posterior.estimate("weighted_quadratic")
    with pytest.raises(ValueError, match=r"exp\(2 alpha\) does not exist"):
        exact(GE).estimate("linex", c=-2)  # beyond the prior's rate, whatever the data
    assert exact(GE).estimate("linex", c=-2, parameters="lam")["lam"] > exact(GE).mean["lam"]


@every_family
@pytest.mark.parametrize("prior", [PRIOR, IMPROPER])
@pytest.mark.parametrize("loss", ["squared", "absolute", "linex"])
def test_a_batch_agrees_with_single_posteriors(family, prior, loss):
    x = ll.draw_samples(family, {"alpha": 2, "lam": 1}, 12, 300)
    frame = posterior_many(x, family, prior, loss, level=0.9, cdf_at={"alpha": 2, "lam": 1})
    for i in (0, 299):
        one = ll.posterior(x[i], family, prior)
        ranks = [one.cdf("alpha", 2), one.cdf("lam", 1)]
        expected = [*one.estimate(loss).values(), *one.interval(0.9).to_numpy().ravel(), *ranks]
        assert frame.iloc[i, :-1].tolist() == pytest.approx(expected, rel=1e-5, abs=1e-6)


def test_a_batch_marks_bad_rows_and_goes_on():
    rows = [[1, 2, 9], [1, 0, 3], [1, np.nan, 2], [7, 7, 7], [1, 1.1, 1.2]]
    frame = posterior_many(rows, prior=IMPROPER)
    assert frame.status.tolist() == ["converged"] + ["failed"] * 4
    assert frame.alpha[1:].isna().all()
    assert frame.lam.notna().tolist() == [True, False, False, False, True]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"data": [7, 7, 7], "prior": IMPROPER}, "improper"),
        ({"data": [7], "prior": {"alpha": (0, 1), "lam": (0, 1)}}, "improper"),
        ({"data": [1, 0, 2]}, "position 2 is zero"),
        ({"data": []}, "no values|empty"),
        ({"family": "unit_generalized_exponential"}, "rescale"),
        ({"family": "weibull"}, "for shape and scale"),
        ({"prior": {"alpha": (1, 1)}}, "alpha and lam"),
        ({"prior": PRIOR | {"lam": (-1, 1)}}, "shape of lam"),
        ({"prior": PRIOR | {"alpha": (1, np.nan)}}, "rate of alpha"),
        ({"prior": PRIOR | {"alpha": 1}}, "pair"),
        ({"prior": PRIOR | {"alpha": ((1, 2), 1)}}, "shape of alpha"),
        ({"method": "gibbs"}, "method must be"),
        ({"draws": 10}, "no option 'draws'"),
        ({"method": "mcmc", "chains": 1}, "chains"),
        ({"censored": HOURS > 1, "method": "lindley"}, "complete samples"),
        ({"fixed": {"lam": 1}, "method": "importance"}, "nothing fixed"),
    ],
)
def test_bad_input_is_named(arguments, cause):
    with pytest.raises(ValueError, match=cause):
        ll.posterior(**{"data": HOURS} | arguments)


@pytest.mark.parametrize(
    ("request_", "cause"),
    [
        (lambda p: p.estimate("huber"), "loss must be"),
        (lambda p: p.estimate("linex", c=0), "must not be zero"),
        (lambda p: p.estimate(c=1), "belongs to"),
        (lambda p: p.interval(95), "level"),
        (lambda p: p.interval(kind="central"), "kind"),
        (lambda p: p.reliability(np.nan), "times"),
        (lambda p: p.pdf("beta", 1), "not of 'beta'"),
        (lambda p: p.draws, "has no draws"),
    ],
)
def test_a_bad_request_is_named(request_, cause):
    with pytest.raises(ValueError, match=cause):
        request_(exact(GE))
