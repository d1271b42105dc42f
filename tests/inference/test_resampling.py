"""Resamples keep the censoring of the data; the Kaplan-Meier estimate agrees with SciPy's."""

import numpy as np
import pytest
from scipy import stats

import lifelaws as ll
from lifelaws.inference.resampling import resamples
from lifelaws.lifedata.kaplan_meier import kaplan_meier

B = np.array([0.31, 0.58, 0.77, 1.02, 1.24, 1.61, 2.05, 2.9])


def first_block(data, replications=4000, **how):
    fit = ll.fit(data, "weibull", **how)
    return fit, *next(resamples(fit, replications))


@pytest.mark.parametrize(
    "sample",
    [
        ll.Sample.type_ii(B, 12),
        ll.Sample([*B, 2.9, 2.9, 2.9, 2.9], [0] * 8 + [1] * 4),
        ll.Sample.doubly_censored(B, left=1, right=3),
    ],
)
def test_a_test_stopped_at_a_failure_is_repeated_so(sample):
    fit, batch, _ = first_block(sample)
    assert batch.x.shape[0] == 8 and batch.left == sample.left
    assert (batch.withdrawn[-1] == 4 - sample.left).all()
    last = fit.distribution.cdf(batch.x[-1])
    assert stats.kstest(last, stats.beta(8 + sample.left, 5 - sample.left).cdf).pvalue > 1e-3


def test_progressive_withdrawals_are_kept():
    removed = [2, 0, 0, 1, 0, 0, 0, 3]
    _, batch, _ = first_block(ll.Sample.progressive(B, removed), 5)
    assert (removed == batch.withdrawn.T).all()


def test_a_test_stopped_on_a_date_is_repeated_so():
    fit, batch, _ = first_block(np.minimum(B, 1.5), censored=B > 1.5)
    assert (batch.x[batch.failed == 0] == 1.5).all() and batch.x.max() == 1.5
    assert batch.failed.mean() == pytest.approx(fit.distribution.cdf(1.5), abs=0.01)


def test_random_censoring_keeps_its_share():
    rng = np.random.default_rng(0)
    lives, stops = rng.weibull(2, 400), rng.uniform(0, 2, 400)
    _, batch, _ = first_block(np.minimum(lives, stops), 200, censored=lives > stops)
    assert 1 - batch.failed.mean() == pytest.approx(np.mean(lives > stops), abs=0.015)


def test_refits_use_the_method_and_fixed_values_and_repeat_with_the_seed():
    how = {"method": "cvm", "fixed": {"shape": 2.0}}
    _, batch, refits = first_block(B, 5, **how)
    expected = ll.fit_many(batch.x.T, "weibull", **how)[["shape", "scale"]]
    np.testing.assert_allclose(refits.params.T, expected)
    np.testing.assert_array_equal(first_block(B, 9, **how)[1].x[:, :5], batch.x)


def test_kaplan_meier_agrees_with_scipy_on_tied_censored_data():
    rng = np.random.default_rng(0)
    times, censored = rng.integers(1, 15, 60).astype(float), rng.random(60) < 0.4
    ours = kaplan_meier(times, censored, level=0.9).query("survival > 0")
    theirs = stats.ecdf(stats.CensoredData.right_censored(times, censored)).sf
    band = theirs.confidence_interval(0.9, method="log-log")
    for name, curve in {"survival": theirs, "lower": band.low, "upper": band.high}.items():
        np.testing.assert_allclose(ours[name], curve.evaluate(ours.index))


def test_kaplan_meier_counts_withdrawn_and_unseen_units():
    progressive = kaplan_meier(ll.Sample.progressive([1, 2, 3], [2, 0, 1]))
    np.testing.assert_allclose(progressive["survival"], [5 / 6, 5 / 9, 5 / 18])
    doubly = kaplan_meier(ll.Sample.doubly_censored([1, 2], left=2, right=1))
    np.testing.assert_allclose(doubly["survival"], [0.4, 0.2])
