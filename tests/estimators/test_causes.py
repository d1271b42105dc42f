"""A fit with a free threshold that fails says what really went wrong."""

import numpy as np
import pytest
from scipy import stats

import lifelaws as ll

SHIFTED = "three_parameter_generalized_exponential"
RIGHT_SKEWED = [1.01, 1.02, 1.1, 1.3, 2, 3.5, 7, 15, 40, 90]
LEFT_SKEWED = [100 - value for value in RIGHT_SKEWED]
MILD = np.array([3.1, 4.2, 4.9, 5.0, 5.3, 5.8, 6.1, 6.6, 7.9, 9.5])


class ShiftedWeibull(ll.Family):
    parameters = {"shape": "positive", "scale": "positive", "start": "threshold"}
    support = (-np.inf, np.inf)

    def logsf(self, x, shape, scale, start):
        return -((np.maximum(x - start, 0) / scale) ** shape)

    def logpdf(self, x, shape, scale, start):
        z = (x - start) / scale
        return np.where(z > 0, np.log(shape / scale) + (shape - 1) * np.log(z) - z**shape, -np.inf)

    def bounds(self, shape, scale, start):
        return start, np.inf


@pytest.mark.parametrize(
    ("data", "family", "arguments", "cause"),
    [
        (RIGHT_SKEWED, ShiftedWeibull, {}, "unbounded .* the smallest value"),
        (RIGHT_SKEWED, SHIFTED, {}, "unbounded .* the smallest value"),
        (MILD, SHIFTED, {"fixed": {"alpha": 0.5}}, "unbounded .* the smallest value"),
        (MILD, SHIFTED, {"censored": MILD < 7}, "unbounded .* the first failure"),
        (LEFT_SKEWED, ShiftedWeibull, {}, "start runs to minus infinity"),
        (LEFT_SKEWED, ShiftedWeibull, {"method": "cvm"}, "start runs to minus infinity"),
        ([10, *LEFT_SKEWED], ShiftedWeibull, {"method": "mps"}, "start runs to minus infinity"),
        ([1.01, *RIGHT_SKEWED], ShiftedWeibull, {"method": "mps"}, "smallest value is tied"),
        ([1.01, *RIGHT_SKEWED], SHIFTED, {"method": "mps"}, "smallest value is tied"),
        (MILD, SHIFTED, {"fixed": {"alpha": 1}}, "best with loc at the smallest value itself"),
        (MILD + 1e15, SHIFTED, {}, "too far from zero"),
        (MILD * 1e-310, SHIFTED, {}, "beyond floating-point"),
    ],
)
def test_the_cause_is_named(data, family, arguments, cause):
    with pytest.raises(ValueError, match=cause):
        ll.fit(data, family, **arguments)


def test_the_left_skewed_likelihood_does_rise_as_the_threshold_falls():
    profile = [
        stats.weibull_min.logpdf(LEFT_SKEWED, *stats.weibull_min.fit(LEFT_SKEWED, floc=start)).sum()
        for start in (9, 0, -100, -1000)
    ]
    assert profile == sorted(profile)
