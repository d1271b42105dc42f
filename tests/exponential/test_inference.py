"""Exact intervals and tests: coverage by simulation, and pivots against independent quadrature."""

import numpy as np
import pytest
from scipy import integrate, stats

import lifelaws as ll
from lifelaws import exponential
from lifelaws.exponential import OrderStatistics, QuantilePivot

X = ll.dataset("personnel_carriers").values
LAW = ll.distribution("two_parameter_exponential", loc=1, scale=2)
RECORDS = OrderStatistics.records(4)
# name: (draw one sample, extra arguments)
DESIGNS = {
    "complete": (lambda rng: ll.Scheme().draw(LAW, 5, rng), {}),
    "type_ii": (lambda rng: ll.Scheme.type_ii(3).draw(LAW, 12, rng), {}),
    "doubly": (lambda rng: ll.Scheme.doubly_censored(4, 3).draw(LAW, 12, rng), {}),
    "progressive": (lambda rng: ll.Scheme.progressive([4, 0, 3, 1]).draw(LAW, 12, rng), {}),
    "records": (lambda rng: ll.Sample(RECORDS.rvs(1, 1, 2, rng)[0]), {"model": RECORDS}),
    "known_loc": (lambda rng: ll.Scheme.type_ii(3).draw(LAW, 12, rng), {"loc": 1}),
}


@pytest.mark.parametrize("design", DESIGNS)
def test_each_tail_of_each_interval_misses_at_its_rate(design):
    (draw, extra), rng, count = DESIGNS[design], np.random.default_rng(0), 2500
    samples = [draw(rng) for _ in range(count)]
    targets = [
        (exponential.mean_interval, (), 3),
        (exponential.quantile_interval, (0.1,), LAW.ppf(0.1)),
        (exponential.scale_interval, (), 2),
        *([] if "loc" in extra else [(exponential.location_interval, (), 1)]),
    ]
    for function, arguments, truth in targets:
        found = [function(sample, *arguments, 0.8, **extra) for sample in samples]
        estimate, lower, upper = np.array([(i.estimate, i.lower, i.upper) for i in found]).T
        assert abs(estimate.mean() - truth) < 4 * estimate.std() / count**0.5
        for missed in (truth < lower, truth > upper):
            assert abs(missed.mean() - 0.1) < 4 * (0.09 / count) ** 0.5


@pytest.mark.parametrize("design", DESIGNS)
def test_the_reliability_interval_covers(design):
    (draw, extra), rng, count = DESIGNS[design], np.random.default_rng(0), 600
    found = [exponential.reliability_interval(draw(rng), 2, 0.8, **extra) for _ in range(count)]
    assert abs(np.mean([LAW.sf(2) in i for i in found]) - 0.8) < 4 * (0.16 / count) ** 0.5


@pytest.mark.parametrize("design", DESIGNS)
def test_a_one_sided_bound_is_the_end_whose_misses_were_counted(design):
    draw, extra = DESIGNS[design]
    sample = draw(np.random.default_rng(2))
    for function, arguments in [
        (exponential.mean_interval, ()),
        (exponential.quantile_interval, (0.1,)),
        (exponential.scale_interval, ()),
        (exponential.reliability_interval, (2,)),
        *([] if "loc" in extra else [(exponential.location_interval, ())]),
    ]:
        both = function(sample, *arguments, 0.8, **extra)
        lower, upper = (function(sample, *arguments, 0.9, s, **extra) for s in ("lower", "upper"))
        assert (lower.lower, upper.upper) == pytest.approx((both.lower, both.upper))
        assert upper.lower <= both.lower <= both.upper <= lower.upper


@pytest.mark.parametrize(("left", "p"), [(0, None), (3, 0.1)])
def test_the_power_is_the_share_of_simulated_tests_that_reject(left, p):
    pivot, count = QuantilePivot(12, 6, left=left, p=p), 40_000
    x = np.sort(LAW.rvs((count, 12), random_state=0), axis=1)[:, left : left + 6]
    scale = np.diff(x) @ (12 - left - np.arange(1, 6)) / 5
    truth = LAW.mean() if p is None else LAW.ppf(p)
    estimate = x[:, 0] + scale * ((truth - 1) / 2 - (1 / np.arange(12 - left, 13)).sum())
    regions = {"two-sided": (0.05, 0.95), "less": (0.1, 1), "greater": (0, 0.9)}
    for alternative, tails in regions.items():
        low, high = pivot.ppf(tails)
        assert pivot.power(0, 0.1, alternative) == pytest.approx(0.1)
        for shift in (-0.5, 0.2, 1.3):
            statistic = (estimate - (truth - 2 * shift)) / scale
            chance = pivot.power(shift, 0.1, alternative)
            share = np.mean((statistic < low) | (statistic > high))
            assert abs(share - chance) <= 4 * (chance * (1 - chance) / count) ** 0.5


@pytest.mark.parametrize(
    ("arguments", "message"),
    [((np.inf,), "shift"), ((1, 5), "significance"), ((1, 0.05, "lower"), "alternative")],
)
def test_a_bad_request_for_power_is_refused(arguments, message):
    with pytest.raises(ValueError, match=message):
        QuantilePivot(10).power(*arguments)


@pytest.mark.parametrize("design", DESIGNS)
def test_tests_and_reliability_limits_are_dual_to_the_intervals(design):
    draw, extra = DESIGNS[design]
    sample = draw(np.random.default_rng(1))
    mean = exponential.mean_interval(sample, 0.9, **extra)
    assert exponential.mean_test(sample, mean.lower, **extra).pvalue == pytest.approx(0.1)
    assert exponential.mean_test(sample, mean.upper, "less", **extra).pvalue == pytest.approx(0.05)
    for side, alternative in [("lower", "greater"), ("upper", "less")]:
        time = getattr(exponential.quantile_interval(sample, 0.3, 0.9, side, **extra), side)
        test = exponential.quantile_test(sample, 0.3, time, alternative, **extra)
        chance = exponential.reliability_interval(sample, time, 0.9, side, **extra)
        assert test.pvalue == pytest.approx(0.1)
        assert (chance.lower, chance.upper) == pytest.approx(
            (0.7, 1) if side == "lower" else (0, 0.7)
        )


@pytest.mark.parametrize(
    ("n", "seen", "left", "p"),
    [(2, 2, 0, None), (19, 10, 0, None), (200, 200, 0, 0.01), (200, 60, 100, 0.4), (9, 2, 7, 0.9)],
)
def test_the_pivot_matches_quadrature_over_the_other_variable(n, seen, left, p):
    pivot, k = QuantilePivot(n, seen, left=left, p=p), 1 if p is None else -np.log1p(-p)
    lead, gamma = (1 / np.arange(n - left, n + 1)).sum(), stats.gamma(seen - 1)
    for level in (0.001, 0.3, 0.975):
        c = (pivot.ppf(level) - k + lead) / (seen - 1)
        g = np.linspace(0, min(gamma.isf(1e-13), -k / c if c < 0 else np.inf), 40_001)
        first = stats.beta.cdf(-np.expm1(-(k + c * g)), left + 1, n - left)
        assert integrate.simpson(first * gamma.pdf(g), x=g) == pytest.approx(level, rel=1e-7)
    assert stats.kstest(pivot.rvs(300, random_state=0), pivot.cdf).pvalue > 0.001


@pytest.mark.parametrize("n", [2, 19, 100_000])
def test_the_location_bound_has_its_closed_form(n):
    x = np.random.default_rng(0).exponential(size=n)
    found = exponential.location_interval(x, 0.99, "lower")
    reach = (x - x.min()).sum() / n * np.expm1(-np.log(0.01) / (n - 1))
    assert (x.min() - found.lower, found.upper) == pytest.approx((reach, x.min()), rel=1e-8, abs=0)


def test_the_personnel_carriers():
    for sample, expected in [
        (X, (997.21, 702.60, 1582.99)),
        (ll.Sample.type_ii(X[:10], 19), (1046.42, 659.12, 2106.82)),
        (ll.Sample.progressive(X[:10], [0] + [1] * 9), (765.58, 501.26, 1489.26)),
    ]:
        found = ll.exponential.mean_interval(sample)
        assert (found.estimate, found.lower, found.upper) == pytest.approx(expected, abs=0.006)
    table = exponential.critical_values([19])
    assert table.loc[19, [0.025, 0.975]].tolist() == pytest.approx([-0.664, 0.334], abs=5e-4)


@pytest.mark.parametrize("factor", [1e-12, 1e12])
def test_intervals_follow_the_units(factor):
    plain, scaled = (exponential.mean_interval((X - 500) * f).lower for f in (1, factor))
    assert scaled / factor == pytest.approx(plain)


def test_reliability_is_the_mle_and_never_above_one():
    sample = ll.Sample.doubly_censored(X[3:14], left=3, right=5)
    law = ll.fit(sample, "two_parameter_exponential").distribution
    for time in (-1e9, 1, 290, 900, 1e9):
        found = exponential.reliability_interval(sample, time)
        assert found.estimate == pytest.approx(law.sf(time))
        assert 0 <= found.lower <= found.upper <= 1
    early = exponential.reliability_interval(X, 50, loc=100)
    assert (early.estimate, early.lower, early.upper) == (1, 1, 1)


@pytest.mark.parametrize(
    ("data", "arguments", "message"),
    [
        (ll.Sample([1, 2, 3, 4], [0, 0, 0, 1]), {}, r"use fit\("),
        ([7, 7, 7], {}, "equal"),
        ([0.1 + 0.2, 0.3], {}, "equal"),
        ([7], {}, "known `loc`"),
        ([1, np.nan], {}, "NaN"),
        (X, {"level": 95}, "level"),
        (X, {"side": "both"}, "side"),
        (X, {"loc": 200}, "above the first failure"),
        (ll.Sample.doubly_censored(X, left=1), {"loc": 0}, "leave out `loc`"),
        (ll.Sample.type_ii([1, 2], 4), {"model": RECORDS}, "leave out `model`"),
        (X, {"model": RECORDS}, "model ends at 4"),
    ],
)
def test_refusals_name_the_cause(data, arguments, message):
    with pytest.raises(ValueError, match=message):
        exponential.mean_interval(data, **arguments)


def first_failure_tail(sample, k, value):
    """The chance of so large a (first value - value) / total, by quadrature over the total."""
    x, at_risk = sample.values, sample.n - sample.left
    c = (x[0] - value) / (np.diff(x) @ (at_risk - np.arange(1, len(x))))
    beyond, gamma = stats.beta(at_risk, sample.left + 1), stats.gamma(len(x) - 1)
    end = gamma.isf(1e-15) if c < 0 else min(gamma.isf(1e-15), 100 / c)
    g = np.linspace(0, end, 100_001)
    return integrate.simpson(beyond.cdf(np.exp(-(k + c * g))) * gamma.pdf(g), x=g)


@pytest.mark.parametrize(
    ("values", "left", "value"),
    [([1000, 1005, 1010], 2, 500), ([1e6, 1e6 + 1, 1e6 + 3], 2, 0), ([10, 14], 8, -900)],
)
def test_a_value_far_below_a_doubly_censored_sample_has_a_small_p_value(values, left, value):
    sample = ll.Sample.doubly_censored(values, left=left)
    found = exponential.mean_test(sample, value, "greater").pvalue
    assert found == pytest.approx(first_failure_tail(sample, 1, value), rel=1e-6, abs=0)
    assert found < 0.01


def test_the_limits_of_a_doubly_censored_sample_far_in_the_pivots_tail():
    sample = ll.Sample.doubly_censored([10, 14], left=8)
    mean = exponential.mean_interval(sample, 0.99)
    tails = [first_failure_tail(sample, 1, end) for end in (mean.lower, mean.upper)]
    assert tails == pytest.approx([0.005, 0.995], rel=1e-5)

    sample = ll.Sample.doubly_censored([1000, 1005, 1010], left=2)
    chance = exponential.reliability_interval(sample, 500)
    assert first_failure_tail(sample, 0, 500) < 0.025  # even the location lies above 500
    assert (chance.estimate, chance.lower, chance.upper) == (1, 1, 1)
