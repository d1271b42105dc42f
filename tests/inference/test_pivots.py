"""The chi-square pivot of exponential spacings."""

import re

import numpy as np
import pytest
from scipy import stats

import lifelaws as ll
from lifelaws.inference import pivots


@pytest.mark.parametrize(
    ("sample", "at_risk", "total"),
    [
        ([4, 1, 2], [3, 2, 1], 7),
        (ll.Sample.type_ii([4, 1, 2], 10), [10, 9, 8], 7 + 7 * 4),
        (ll.Sample([4, 4, 1, 2, 4], [1, 0, 0, 0, 1]), [5, 4, 3], 7 + 2 * 4),
        (ll.Sample.progressive([1, 2, 4], [2, 0, 1]), [6, 3, 2], 7 + 2 * 1 + 4),
        (ll.Sample([4, 1, 2], removed=[1, 2, 0]), [6, 3, 2], 7 + 2 * 1 + 4),
    ],
    ids=repr,
)
def test_the_spacings_sum_to_the_total_time_on_test(sample, at_risk, total):
    times, found = pivots.failures_and_risks(sample)
    assert (times.tolist(), found.tolist()) == ([1, 2, 4], at_risk)
    assert pivots.normalised_spacings(times, found).sum() == total


def test_normalised_spacings_are_independent_exponentials():
    lives = 3 + np.sort(np.random.default_rng(0).exponential(2, (20_000, 6)), axis=1)
    spacings = pivots.normalised_spacings(lives, np.arange(6, 0, -1), origin=3)
    assert (stats.kstest(spacings, stats.expon(scale=2).cdf).pvalue > 1e-3).all()
    assert np.abs(np.corrcoef(spacings.T) - np.eye(6)).max() < 4 / np.sqrt(20_000)


@pytest.mark.parametrize("df", [2, 7, 2000])
@pytest.mark.parametrize(
    ("side", "levels"), [("two-sided", [0.95, 0.05]), ("lower", [0.9, 0]), ("upper", [1, 0.1])]
)
def test_limits_come_from_chi_square_quantiles(df, side, levels):
    found = pivots.scale_interval(30, df, 0.9, side)
    with np.errstate(divide="ignore"):
        expected = 60 / stats.chi2.ppf(levels, df)
    assert [found.lower, found.upper] == pytest.approx(expected, rel=1e-12)
    assert (found.estimate, found.level) == (60 / df, 0.9)


def test_a_decreasing_function_swaps_the_ends():
    found = pivots.transformed(pivots.Interval(2, 1, np.inf, 0.9), np.reciprocal)
    assert found == pivots.Interval(0.5, 0, 1, 0.9)
    assert 1 in found and 1.1 not in found


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: pivots.failures_and_risks(ll.Sample([1, 2], [1, 1])), "every value is censored"),
        (lambda: pivots.failures_and_risks(ll.Sample([1, 2, 3], [0, 0, 1])), "exact only when"),
        (lambda: pivots.failures_and_risks(ll.Sample([1, 1, 3], [0, 1, 0])), "Sample.progressive"),
        (lambda: ll.exponential.scale_interval(ll.Sample([1, 2], left=3), loc=0), "unseen"),
        (lambda: pivots.scale_interval(1, 0), "too few failures"),
        (lambda: pivots.scale_interval(0, 2), "must be positive"),
        (lambda: pivots.scale_interval(1, 2, 95), "level must be strictly between"),
        (lambda: pivots.scale_interval(1, 2, side="both"), "side must be one of"),
    ],
)
def test_refusals_name_the_cause(call, message):
    with pytest.raises(ValueError, match=message):
        call()


def test_results_print_six_digits_and_keep_them_all():
    carriers = ll.dataset("personnel_carriers")
    found = ll.exponential.mean_interval(carriers)
    assert repr(found) == "Interval(estimate=997.211, lower=702.6, upper=1582.99, level=0.95)"
    assert found.estimate == pytest.approx(carriers.values.mean(), rel=1e-14)
    for result in (
        ll.exponential.mean_test(carriers, 800),
        ll.weibull.known_shape(carriers, 2),
        ll.fit(carriers, "weibull").params,
    ):
        assert not re.search(r"\d{9}", repr(result))


def test_close_limits_print_apart_and_short_of_certainty():
    text = repr(pivots.Interval(0.9999999, 0.9999992, 0.99999998, 0.9))
    assert text == "Interval(estimate=0.9999999, lower=0.9999992, upper=0.99999998, level=0.9)"
