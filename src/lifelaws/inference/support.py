"""A sample under its fitted law, which may rule out some of the very values that it was fitted to.

Only the likelihood and the spacings keep every value inside a support that moves. Moments and
distances are content to leave a few outside.
"""

import warnings
from collections.abc import Mapping

import numpy as np

from .._base import BoolArray
from .._base.alerts import SupportWarning
from .._base.display import numbers_apart
from ..estimators.engine import fitted_law
from ..estimators.estimates import BOUNDARY, CONVERGED, Estimates
from ..estimators.likelihood import log_likelihood
from ..families import Family
from ..families.base import has_moving_support
from ..families.distributions import Distribution
from ..lifedata.batch import Batch
from ..lifedata.rows import likelihood_batch
from ..lifedata.samples import Sample


def sample_loglik(law: Distribution, sample: Sample, batch: Batch | None = None) -> float:
    """The log-likelihood of a sample, whose `batch` may be at hand already."""
    batch = batch or likelihood_batch(sample, law.family.support)
    if has_moving_support(law.family) and _outside(law, sample).any():
        return -np.inf  # a family's formula need not be right out there
    with np.errstate(all="ignore"):
        return float(log_likelihood(law.family, batch, list(law.params.values()))[0])


def why_impossible(law: Distribution, sample: Sample) -> str:
    """Why a log-likelihood is minus infinity, in sentences for the user."""
    outside = _outside(law, sample)
    ruled_out = outside if outside.any() else np.isin(sample.values, law.support())
    cause = "The fitted law gives these data a probability that rounds to zero"
    if ruled_out.any():
        first, (lower, upper) = int(np.argmax(ruled_out)), law.support()
        verb, end = ("begins", lower) if sample.values[first] <= lower else ("ends", upper)
        value, limit = numbers_apart(sample.values[first], end)
        cause = (
            f"The fitted law rules out {ruled_out.sum():,} of the {len(sample):,} values: it "
            f"{verb} at {limit}, and the value at {sample.place(first)} is {value}"
        )
    return (
        f"{cause}. So the log-likelihood is -inf, and AIC and BIC cannot be used. "
        "The methods 'mle' and 'mps' keep every value possible."
    )


def can_rule_out(family: Family, method: str) -> bool:
    """Whether a fit by this method may leave a value outside the support."""
    return method not in ("mle", "mps") and has_moving_support(family.closure or family)


def outside_support(family: Family, batch: Batch, fits: Estimates) -> BoolArray:
    """Whether each fit rules out a value of its own sample."""
    outside = np.zeros(batch.size, dtype=bool)
    laws = {CONVERGED: (family, fits.params), BOUNDARY: fitted_law(family, fits)}
    for status, (law, params) in laws.items():
        if has_moving_support(law):
            with np.errstate(all="ignore"):
                lower, upper = law.bounds(*params)
            beyond = (batch.first_failure() < lower) | (batch.x[-1] > upper)
            outside |= beyond & (fits.status == status)
    return outside


def warn_of_outside(counts: Mapping[str, int], fits: int) -> None:
    """One warning for a batch, given how many of each method's `fits` rule out a value."""
    if shares := [f"{count:,} of {fits:,} by {name}" for name, count in counts.items() if count]:
        message = (
            f"Some fitted laws rule out a value of their own sample: {', '.join(shares)}. Their "
            "estimates stand, and are marked in the column 'outside_support'. "
            "The methods 'mle' and 'mps' keep every value possible."
        )
        warnings.warn(message, SupportWarning, stacklevel=3)


def _outside(law: Distribution, sample: Sample) -> BoolArray:
    """A unit may be censored before the support begins, but cannot fail there."""
    lower, upper = law.support()
    return ((sample.values < lower) & ~sample.censored) | (sample.lower > upper)
