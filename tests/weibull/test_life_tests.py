"""Exact intervals, plans and durations against life tests simulated unit by unit."""

from functools import cache

import mpmath as mp
import numpy as np
import pytest
from scipy import special, stats

import lifelaws as ll
from lifelaws import weibull

SHAPE, SCALE, RUNS = 1.7, 40.0, 1000
LAW = stats.weibull_min(SHAPE, scale=SCALE)
DESIGNS = ["complete", "type II", "progressive", "sudden death"]


def run_test(design, lives):
    """The sample that a test of these twelve lifetimes gives. Each has three failures."""
    if design == "complete":
        return lives[:3]
    if design == "type II":
        return ll.Sample.type_ii(np.sort(lives)[:3], 12)
    if design == "sudden death":
        return weibull.sudden_death(np.sort(lives.reshape(4, 3).min(axis=1))[:3], 3, groups=4)
    seen, working = [], list(lives)
    for count in (6, 1, 2):
        seen.append(working.pop(np.argmin(working)))
        del working[:count]
    return ll.Sample.progressive(seen, [6, 1, 2])


@cache
def results(design):
    lives = LAW.rvs((RUNS, 12), random_state=DESIGNS.index(design))
    return [weibull.known_shape(run_test(design, one), SHAPE) for one in lives]


def assert_share(events, expected):
    assert stats.binomtest(int(np.sum(events)), len(events), expected).pvalue > 1e-4


@pytest.mark.parametrize(
    ("side", "below", "above"), [("two-sided", 0.15, 0.15), ("lower", 0.3, 0), ("upper", 0, 0.3)]
)
@pytest.mark.parametrize(
    ("name", "arguments", "truth"),
    [
        ("scale", (), SCALE),
        ("mean", (), LAW.mean()),
        ("quantile", (0.1,), LAW.ppf(0.1)),
        ("reliability", (25,), LAW.sf(25)),
    ],
)
@pytest.mark.parametrize("design", DESIGNS)
def test_each_tail_of_each_interval_misses_at_its_rate(
    design, name, arguments, truth, side, below, above
):
    found = [getattr(one, f"{name}_interval")(*arguments, 0.7, side) for one in results(design)]
    assert_share([truth < one.lower for one in found], below)
    assert_share([truth > one.upper for one in found], above)


@pytest.mark.parametrize("design", DESIGNS)
def test_the_pivot_is_chi_square_on_twice_the_failures(design):
    pivot = [6 * (one.scale / SCALE) ** SHAPE for one in results(design)]
    assert stats.kstest(pivot, stats.chi2(6).cdf).pvalue > 1e-3


def test_the_limits_are_those_of_the_article():
    x = np.array([410, 760, 980, 1350.0])
    test = weibull.known_shape(ll.Sample.type_ii(x, 9), 1.5)
    total = np.sum(x**1.5) + 5 * x[-1] ** 1.5
    theta = np.append(total / 4, 2 * total / stats.chi2.ppf([0.95, 0.05], 8))
    for found, expected in [
        (test.scale_interval(0.9), theta ** (1 / 1.5)),
        (test.mean_interval(0.9), theta ** (1 / 1.5) * special.gamma(1 + 1 / 1.5)),
        (test.quantile_interval(0.2, 0.9), (-theta * np.log(0.8)) ** (1 / 1.5)),
        (test.reliability_interval(500, 0.9), np.exp(-(500**1.5) / theta)),
    ]:
        assert [found.estimate, found.lower, found.upper] == pytest.approx(expected, rel=1e-12)


@pytest.mark.parametrize("factor", [1e-30, 1e30])
def test_no_unit_of_time_overflows_a_large_shape(factor):
    plain, scaled = (weibull.known_shape(np.array([0.9, 1, 1.05]) * c, 50) for c in (1, factor))
    assert scaled.mean_interval().upper / factor == pytest.approx(plain.mean_interval().upper)
    assert vars(scaled.reliability_interval(factor)) == pytest.approx(
        vars(plain.reliability_interval(1))
    )


@pytest.mark.parametrize("shape", [0.05, 0.5, 1, 3.5, 8, 1e4])
@pytest.mark.parametrize("failures", [1, 2, 9, 100, 10**7])
def test_harter_and_moore_factors_match_mpmath(failures, shape):
    with mp.workdps(60):
        first, second = (
            mp.rf(failures, k / mp.mpf(shape)) / failures ** (k / mp.mpf(shape)) for k in (1, 2)
        )
        expected = [1 / first, second / first**2 - 1, second - first**2]
    found = [
        weibull.unbiasing_factor(failures, shape),
        weibull.relative_variance(failures, shape),
        weibull.relative_variance(failures, shape, unbiased=False),
    ]
    assert found == pytest.approx([float(value) for value in expected], rel=1e-9, abs=0)


@pytest.mark.parametrize("scheme", [ll.Scheme.type_ii(2), ll.Scheme.progressive([5, 1])], ids=repr)
def test_the_unbiased_scale_has_no_bias_and_the_stated_variance(scheme):
    truth = {"shape": 3, "scale": 1}
    study = ll.simulate("weibull", truth, 8, "unbiased", "shape", 100_000, scheme=scheme)
    row = study.summary().iloc[0]
    assert abs(row.bias) < 4 * row.bias_mcse
    assert abs(row.mse - weibull.relative_variance(2, 3)) < 4 * row.mse_mcse
    sample = scheme.draw(ll.distribution("weibull", **truth), 8, random_state=0)
    fit = ll.fit(sample, "weibull", "unbiased", fixed={"shape": 3})
    assert weibull.known_shape(sample, 3).unbiased_scale == pytest.approx(fit.params["scale"])


@pytest.mark.parametrize(
    ("request_", "n"),
    [((0.9, 0.98, 0.01, 0.01), 9), ((0.9, 0.92, 0.1, 0.1), 121), ((0.5, 0.999, 0.2, 0.05), 1)],
)
def test_a_plan_is_the_smallest_that_meets_both_risks(request_, n):
    bad, good, consumer, producer = request_
    df = 2 * np.arange(1, 200)
    lowest = stats.chi2.isf(consumer, df) / df / -np.log(bad)
    highest = stats.chi2.ppf(producer, df) / df / -np.log(good)
    plan = weibull.acceptance_plan(*request_)
    assert plan.n == n == 1 + np.argmax(lowest <= highest)
    assert plan.consumer_risk <= consumer and plan.producer_risk <= producer
    assert f"failure number {n}" in repr(plan) and f"{plan.producer_risk:.3g}" in repr(plan)
    midpoint = (lowest + highest)[n - 1] / 2
    assert plan.criterion(time=3, shape=2) == pytest.approx(3 * np.sqrt(midpoint))


@pytest.mark.parametrize("design", DESIGNS)
def test_lots_pass_as_often_as_the_plan_says(design):
    plan = weibull.acceptance_plan(bad=0.7, good=0.9, consumer_risk=0.2, n=3)
    assert plan.consumer_risk == pytest.approx(0.2)
    for reliability, chance in [
        (0.7, 0.2),
        (0.8, plan.acceptance_probability(0.8)),
        (0.9, 1 - plan.producer_risk),
    ]:
        time = LAW.isf(reliability)
        assert_share([plan.accepts(one, time=time) for one in results(design)], chance)


def test_a_plan_accepts_when_the_lower_bound_reaches_the_bad_reliability():
    plan = weibull.acceptance_plan(bad=0.7, consumer_risk=0.2, n=3)
    for x in LAW.rvs((40, 3), random_state=0):
        bound = weibull.known_shape(x, SHAPE).reliability_interval(15, 0.8, "lower")
        decision = plan.accepts(x, time=15, shape=SHAPE)
        assert decision == (bound.lower >= 0.7) == (bound.estimate >= plan.least_reliability)
    assert plan.acceptance_probability([0, 1]).tolist() == [0, 1]
    assert plan.producer_risk is None


@pytest.mark.parametrize(("ratio", "shape"), [(1.5, 1), (1.5, 4), (100, 2)])
def test_failures_needed_is_the_first_count_with_so_narrow_an_interval(ratio, shape):
    df = 2 * np.arange(1, 200)
    widths = (stats.chi2.ppf(0.95, df) / stats.chi2.ppf(0.05, df)) ** (1 / shape)
    assert weibull.failures_needed(ratio, shape, 0.9) == 1 + np.argmax(widths <= ratio)


@pytest.mark.parametrize(("failures", "group_size"), [(None, 1), (4, 1), (3, 3), (None, 4)])
def test_durations_are_those_of_simulated_tests(failures, group_size):
    firsts = LAW.rvs((40_000, 12 // group_size, group_size), random_state=0).min(axis=2)
    ends = np.sort(firsts, axis=1)[:, failures - 1 if failures else -1]
    design = dict(shape=SHAPE, scale=SCALE, n=12, failures=failures, group_size=group_size)
    assert abs(weibull.expected_duration(**design) - ends.mean()) < 4 * stats.sem(ends)
    assert_share(ends < weibull.duration_quantile(0.9, **design), 0.9)


@pytest.mark.parametrize("shape", [0.1, 0.5, 1, 20])
@pytest.mark.parametrize(("n", "failures"), [(1, 1), (200, 200), (200, 60), (10**7, 3)])
def test_the_mean_duration_matches_its_alternating_sum(shape, n, failures):
    with mp.workdps(120):
        power = 1 + 1 / mp.mpf(shape)
        total = mp.fsum(
            (-1) ** j * mp.binomial(failures - 1, j) / (n - failures + j + 1) ** power
            for j in range(failures)
        )
        expected = float(failures * mp.binomial(n, failures) * mp.gamma(power) * total)
    found = weibull.expected_duration(shape=shape, scale=1, n=n, failures=failures)
    assert found == pytest.approx(expected, rel=1e-9, abs=0)


PLAN = weibull.acceptance_plan(0.9, n=3)
TEST = weibull.KnownShape(shape=2, scale=1, failures=3)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: weibull.known_shape(ll.Sample([1, 2], left=1), 2), "not exact when the times"),
        (lambda: weibull.known_shape([1, 0], 2), "position 2 is zero"),
        (lambda: weibull.known_shape([1, 2], -2), "shape must be a positive"),
        (lambda: weibull.KnownShape(shape=2, scale=1, failures=0), "failures must be at least 1"),
        (lambda: TEST.scale_interval(95), "level must be strictly between"),
        (lambda: TEST.quantile_interval(10), "p must be strictly between"),
        (lambda: TEST.reliability_interval(-1), "time must be a positive"),
        (lambda: weibull.sudden_death([1, 2, 3], 4, groups=2), "at most 2 failures, not 3"),
        (lambda: weibull.sudden_death(ll.Sample.type_ii([1], 4), 4), "first failures alone"),
        (lambda: weibull.acceptance_plan(0.98, 0.9, 0.1, 0.1), "higher reliability than bad"),
        (lambda: weibull.acceptance_plan(90, 98, 0.1, 0.1), "bad must be strictly between"),
        (lambda: weibull.acceptance_plan(0.9, 0.98), "either n, or both"),
        (lambda: weibull.acceptance_plan(0.9, 0.98, 0.1, 0.1, n=5), "not both"),
        (lambda: weibull.acceptance_plan(0.9, 0.98, 0.9, 0.95), "give the chances of error"),
        (lambda: weibull.acceptance_plan(0.9, 0.9 + 1e-9, 0.1, 0.1), "move good and bad apart"),
        (lambda: PLAN.acceptance_probability(95), "between 0 and 1"),
        (lambda: PLAN.accepts([1, 2], time=1, shape=2), "hold for 3 failures"),
        (lambda: PLAN.accepts([1, 2, 3], time=1), "give the known shape"),
        (lambda: PLAN.accepts(TEST, time=1, shape=3), "made at shape 2"),
        (lambda: weibull.failures_needed(0.5, 2), "above 1"),
        (lambda: weibull.expected_duration(shape=1, scale=1, n=7, group_size=2), "do not divide"),
        (lambda: weibull.expected_duration(shape=1, scale=1, n=7, failures=8), "at most 7"),
        (lambda: weibull.percentile_variance([0.2, 0.9], "beta"), "target must be"),
    ],
)
def test_refusals_name_the_cause(call, message):
    with pytest.raises(ValueError, match=message):
        call()
