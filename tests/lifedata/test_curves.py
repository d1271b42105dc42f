"""Kaplan-Meier's and Turnbull's curves against R, closed forms and a general optimiser."""

import warnings
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy import optimize, stats

import lifelaws as ll

pytestmark = pytest.mark.filterwarnings("error")
inf = np.inf


def stored(name):
    return pd.read_csv(Path(__file__).with_name("curves") / f"{name}.csv")


def at(curve, times):
    return np.append(1, curve["survival"])[np.searchsorted(curve.index, times, "right")]


@pytest.mark.parametrize("age", [None, 6])
def test_late_entry_and_counts_agree_with_r(age):
    rows, theirs = stored("entry0-data"), stored(f"entry{age or 0}-curve").set_index("time")
    sample = ll.Sample(rows.time, rows.failed == 0, counts=rows["count"], entry=rows.entry)
    ours = ll.kaplan_meier(sample, level=0.9, age=age)
    assert list(ours.index) == list(theirs.index)
    known = theirs.survival > 0
    np.testing.assert_allclose(ours[theirs.columns][known], theirs[known], rtol=1e-10)
    # Intervals too narrow to overlap take Turnbull's search to the same curve and limits.
    upper = sample.upper
    narrow = ll.Sample.interval(rows.time - 0.01 * rows.failed, upper, sample.counts, sample.entry)
    columns = ["survival", "lower", "upper"]
    found = ll.turnbull(narrow, level=0.9, age=age)[columns]
    np.testing.assert_allclose(found[known], theirs[columns][known], rtol=1e-6)


def test_intervals_agree_with_r():
    rows, theirs = stored("intervals-data"), stored("intervals-curve")
    ours = ll.turnbull(ll.Sample.interval(rows.lower, rows.upper, rows["count"]))
    known = [not ((ours.since < t) & (t < ours.index)).any() for t in theirs.time]
    assert sum(known) > 12
    np.testing.assert_allclose(at(ours, theirs.time)[known], theirs.survival[known], atol=2e-3)


def test_one_inspection_of_each_unit_gives_the_isotonic_regression():
    rng = np.random.default_rng(0)
    ages = np.sort(rng.uniform(0, 2, 500))
    failed = rng.weibull(2, 500) < ages
    curve = ll.turnbull(ll.Sample.interval(np.where(failed, 0, ages), np.where(failed, ages, inf)))
    np.testing.assert_allclose(
        1 - at(curve, ages), optimize.isotonic_regression(failed).x, atol=1e-7
    )


def test_ten_million_grouped_units_give_their_shares_and_binomial_limits():
    counts = np.array([3, 40, 500, 6000, 70_000, 9_923_457])
    curve = ll.turnbull(ll.Sample.interval(range(6), [1, 2, 3, 4, 5, inf], counts))
    survival = 1 - np.cumsum(counts[:-1]) / 1e7
    np.testing.assert_allclose(1 - curve.survival, 1 - survival, rtol=1e-6)
    error = np.sqrt((1 - survival) / survival / 1e7) / -np.log(survival)
    lower = survival ** np.exp(stats.norm.ppf(0.975) * error)
    np.testing.assert_allclose(1 - curve.lower, 1 - lower, rtol=1e-5)
    assert list(curve.since) == [0, 1, 2, 3, 4]


@pytest.mark.parametrize("seed", range(12))
def test_no_curve_is_likelier_with_intervals_late_entry_and_uneven_counts(seed):
    rng = np.random.default_rng(seed)
    entry = np.append(0, rng.integers(0, 5, 14))
    lower = np.append(12, entry[1:] + rng.integers(0, 4, 14))
    upper = np.append(inf, lower[1:] + rng.integers(1, 5, 14))
    counts = (10 ** rng.uniform(0, seed / 2, 15)).astype(int)

    def loss(survival):  # at the ages 0 to 12
        s = np.append(survival, 0)
        chances = (s[lower] - s[np.minimum(upper, 13).astype(int)]) / s[entry]
        return -counts @ np.log(chances) / counts.sum()

    best = optimize.minimize(
        lambda steps: loss(np.exp(-np.append(0, np.cumsum(steps)))),
        np.full(12, 0.2),
        bounds=[(1e-10, 15)] * 12,
        method="SLSQP",
        tol=1e-13,
    )
    ours = loss(at(ll.turnbull(ll.Sample.interval(lower, upper, counts, entry)), np.arange(13)))
    assert best.fun - 1e-3 < ours <= best.fun + 1e-9


def test_exact_times_censored_data_and_unseen_failures():
    warnings.filterwarnings("ignore", "with only . units", ll.CoverageWarning)
    exact = ll.turnbull([3, 5, 8, 9], [0, 1, 0, 1])
    assert exact.survival.to_dict() == {3: 0.75, 8: 0.375} and list(exact.since) == [3, 8]
    doubly = ll.Sample.doubly_censored([1, 2], left=2, right=1)
    np.testing.assert_allclose(ll.turnbull(doubly).survival, [0.4, 0.2])
    scipys = ll.turnbull(stats.CensoredData([1], left=[-2], interval=[[2, 3]], right=[4]))
    np.testing.assert_allclose(scipys.survival, [0.75, 0.5, 0.25])
    assert list(scipys.since) == [-inf, 1, 2]
    assert ll.turnbull([1, 2], [1, 1]).empty
    assert ll.turnbull(ll.Sample.interval([1], [2])).survival.to_dict() == {2: 0}


@pytest.mark.parametrize("estimate", [ll.kaplan_meier, ll.turnbull])
@pytest.mark.parametrize("first_censored", [False, True])
def test_an_age_that_no_unit_links_is_named_and_the_advice_works(estimate, first_censored):
    warnings.filterwarnings("ignore", "with only . units", ll.CoverageWarning)
    sample = ll.Sample([1, 5, 6], [first_censored, False, True], entry=[0, 2, 3])
    with pytest.warns(UserWarning, match="give age=2.0"):
        estimate(sample)
    assert estimate(sample, age=2.0).survival.to_dict() == {5: 0.5}


@pytest.mark.parametrize("estimate", [ll.kaplan_meier, ll.turnbull])
def test_a_curve_of_few_units_warns_of_its_limits(estimate):
    for sample, age in (
        ([1, 2, 3, 4, 5], None),
        (range(1, 31), 25),
        (ll.Sample.type_ii([1], 5), 0),
    ):
        with pytest.warns(ll.CoverageWarning, match="with only 5 units") as caught:
            estimate(sample, age=age)
        assert [warning.filename for warning in caught] == [__file__]
    for sample in ([1, 2, 3, 4, 5, 6], ll.Sample([1, 2], counts=[3, 3]), ll.Sample([1, 2], [1, 1])):
        estimate(sample)


@pytest.mark.parametrize("n", range(3, 13))
def test_the_warning_comes_at_the_sizes_whose_limits_miss_twice_as_often_as_stated(n):
    with warnings.catch_warnings(record=True, action="always") as caught:
        curve = ll.kaplan_meier(range(1, n + 1))
    truth = np.linspace(0.9, 0.1, 801)[:, None]
    missed = (truth < curve.lower.to_numpy()) | (truth > curve.upper.to_numpy())
    chances = (stats.binom.pmf(curve.index, n, 1 - truth) * missed).sum(axis=1)
    assert bool(caught) == (chances.max() >= 0.1)


def test_bad_requests_name_their_cause():
    found = ll.Sample.interval([1, 3], [3, 6])
    with pytest.raises(ValueError, match=r"use lifelaws\.turnbull"):
        ll.kaplan_meier(found)
    for age, cause in ((2, "between 1 and 3"), (6, "no unit was watched"), ("3", "finite number")):
        with pytest.raises(ValueError, match=cause):
            ll.turnbull(found, age=age)


@pytest.mark.parametrize("estimator", [ll.kaplan_meier, ll.turnbull])
def test_one_sided_limits(estimator):
    """After 3 failures among 10 units, Greenwood's variance of ln S is 3 / (10 * 7)."""
    sample = ll.Sample([5, 9], [False, True], counts=[3, 7])
    reach = np.exp(1.6448536269514722 * np.sqrt(3 / 70) / -np.log(0.7))
    for side, expected in {"lower": [0.7**reach, 1], "upper": [0, 0.7 ** (1 / reach)]}.items():
        row = estimator(sample, side=side).iloc[0]
        assert [row.lower, row.upper] == pytest.approx(expected)
    with pytest.raises(ValueError, match=r"level above 0\.5"):
        estimator(sample, level=0.4, side="lower")
