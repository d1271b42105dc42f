"""Plan a Weibull life test and analyse it when the shape is known."""

from ..estimators.weibull_lines import optimal_percentiles, percentile_variance
from .acceptance import AcceptancePlan, acceptance_plan
from .inference import KnownShape, known_shape, sudden_death
from .planning import (
    duration_quantile,
    expected_duration,
    failures_needed,
    relative_variance,
    unbiasing_factor,
)

__all__ = [
    "AcceptancePlan",
    "KnownShape",
    "acceptance_plan",
    "duration_quantile",
    "expected_duration",
    "failures_needed",
    "known_shape",
    "optimal_percentiles",
    "percentile_variance",
    "relative_variance",
    "sudden_death",
    "unbiasing_factor",
]
