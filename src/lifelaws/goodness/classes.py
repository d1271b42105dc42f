"""Samples grouped into classes, with what the chi-square statistics need to know about them."""

import numbers
from dataclasses import dataclass
from functools import cache

import numpy as np
from scipy.special import expit

from .._base import Array, IntArray
from .._base.limits import whole_number
from ..families import Family
from ..families.numerics import half_nodes
from .fitted import FittedLaws

DEFAULT_CLASSES = 7
MAX_CLASSES = 1_000


@dataclass(frozen=True)
class Grouping:
    """The last axis of each array runs over samples; k counts classes, and s parameters."""

    limits: Array  # (k - 1, .)
    observed: IntArray  # (k, .)
    expected: Array  # (k, .)
    residuals: Array  # Z, (k, .)
    slopes: Array  # B, (s, k, .)
    lost: Array  # I - J, the information lost by grouping, (s, s, .)
    score: Array  # W, (s, .)
    dimensions: int  # those in which Z can vary when no parameter is estimated


def checked_classes(classes: object, family: Family) -> int | Array:
    """A count of classes, or an increasing array of inner limits."""
    if classes is None:
        return DEFAULT_CLASSES
    if isinstance(classes, numbers.Real | str):
        return whole_number(classes, "classes", 2, MAX_CLASSES)
    limits = np.asarray(classes)
    if limits.dtype.kind not in "iuf" or limits.ndim != 1 or not 0 < limits.size < MAX_CLASSES:
        raise ValueError(
            f"classes must be a count, or a list of 1 to {MAX_CLASSES - 1} inner class limits"
        )
    lower, upper = family.support
    if not ((limits > lower) & (limits < upper)).all():
        raise ValueError(
            f"class limits must lie strictly between {lower:g} and {upper:g}; "
            "give the inner limits only"
        )
    if (np.diff(limits.astype(float)) <= 0).any():
        raise ValueError("class limits must be in increasing order, without repeats")
    return limits.astype(float)


def group_by_probability(laws: FittedLaws, x: Array, classes: int | Array) -> Grouping:
    """Group complete samples. A class includes its lower limit."""
    family, n = laws.family, len(x)
    if isinstance(classes, int):
        below = np.arange(1, classes)[:, None] / classes
        limits, above = laws.at(family.ppf, below), below[::-1]
    else:
        limits = classes[:, None] + np.zeros(x.shape[1])
        below, above = laws.at(family.cdf, limits), np.exp(laws.at(family.logsf, limits))
    lower_half = below < 0.5  # each half is read from its own tail, which keeps small classes exact
    probabilities = np.where(
        np.pad(lower_half, ((0, 1), (0, 0))), by_class(below, 1), -by_class(above, 0, first=1)
    )
    cdf_slopes = np.where(
        lower_half,
        below * laws.slopes(family.logcdf, limits),
        -above * laws.slopes(family.logsf, limits),
    )
    observed = by_class(np.array([(x < limit).sum(axis=0) for limit in limits]), n)
    expected = n * probabilities + np.zeros(x.shape[1])

    u, rest, weights, starts = class_nodes(below, above, 1 if isinstance(classes, int) else 2)
    split = starts[-1]
    nodes = np.concatenate([laws.at(family.ppf, u[:split]), laws.at(family.isf, rest[split:])])
    return Grouping(
        limits=limits,
        observed=observed.astype(int),
        expected=expected,
        residuals=(observed - expected) / np.sqrt(expected),
        slopes=by_class(cdf_slopes, 0) / np.sqrt(probabilities),
        lost=scatter_within(laws.slopes(family.logpdf, nodes), weights, starts),
        score=laws.slopes(family.logpdf, x).sum(axis=1) / np.sqrt(n),
        dimensions=len(limits),
    )


def by_class(cumulative: Array, last: float, first: float = 0) -> Array:
    """Amounts in each class, from running totals at the inner limits."""
    end = np.ones_like(cumulative[..., :1, :])
    return np.diff(cumulative, axis=-2, prepend=first * end, append=last * end)


@cache
def _rules(fineness: int) -> list[Array]:
    """Rules on (0, 1): tanh-sinh for the end classes, where scores are infinite, and Gauss."""
    u, weights = half_nodes(1 / (3 * fineness), 3.0)
    end_weights = np.concatenate([weights[:0:-1], [2 * weights[0]], weights[1:]])
    points, inner_weights = np.polynomial.legendre.leggauss(6 * fineness)
    rules = np.concatenate([u[:0:-1], 1 - u]), end_weights, (points + 1) / 2, inner_weights / 2
    return [rule[:, None] for rule in rules]


def class_nodes(below: Array, above: Array, fineness: int) -> tuple[Array, Array, Array, IntArray]:
    """Quadrature over each class of (0, 1), given the shares below and above the inner limits.

    Returns the nodes u, then 1 - u, their weights, and the row at which each class starts.
    Classes that may be very wide, or whose integrands have kinks, need a `fineness` of 2.
    """
    end, end_weights, inner, inner_weights = _rules(fineness)
    logit = np.log(below) - np.log(above)
    widths = np.diff(logit, axis=0)[:, None]
    middle = (logit[:-1, None] + widths * inner).reshape(-1, below.shape[1])
    u, rest = expit(middle), expit(-middle)
    weights = (widths * inner_weights).reshape(middle.shape) * u * rest
    return (
        np.concatenate([below[0] * end, u, 1 - above[-1] * end]),
        np.concatenate([1 - below[0] * end, rest, above[-1] * end]),
        np.concatenate([below[0] * end_weights, weights, above[-1] * end_weights]),
        np.concatenate([[0], len(end) + len(inner) * np.arange(len(below))]),
    )


def scatter_within(scores: Array, weights: Array, starts: IntArray) -> Array:
    """The scatter of the scores about their class means.

    This is I - J. Found so, and not by subtraction, it cannot come out negative.
    """
    means = np.add.reduceat(scores * weights, starts, axis=1) / np.add.reduceat(weights, starts)
    centred = scores - np.repeat(means, np.diff(starts, append=len(weights)), axis=1)
    return np.einsum("aij,bij->abj", centred * weights, centred)
