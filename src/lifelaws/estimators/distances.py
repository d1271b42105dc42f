"""Minimum distance between the fitted and empirical cdf: least squares, CvM, Anderson-Darling."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from .._base import Array, Params
from ..families import Family
from ..families.numerics import Jet, quick_expm1
from ..lifedata.batch import Batch, column_total
from .estimates import Estimates, Fixed
from .likelihood import tail_terms
from .newton import Expansion
from .objective import Objective, chain_rule
from .registry import estimator
from .search import search


@dataclass
class SquaredDistance(Objective):
    """The mean of weight * (F - target)^2 over the order statistics."""

    target: Array
    weight: Array | None = None
    rugged = 0.004  # in simulations, false minima lay above 0.0049

    def value(self, family: Family, batch: Batch, params: Params) -> Array:
        gap = family.cdf(batch.x, *params) - self.target
        return column_total(gap, gap if self.weight is None else gap * self.weight) / len(batch.x)

    def derivatives(self, family: Family, batch: Batch, params: Params) -> Expansion:
        assert family.tail_jet
        jet = _without_underflow(family.tail_jet(batch.x, *params))
        h, n = jet.value, len(batch.x)
        tail = np.exp(-h)
        gap = (self.target if family.jet_tail == "lower" else 1 - self.target) - tail
        tail *= h  # now the derivative of the gap in ln H
        weighted_gap, weighted_tail = (
            (gap, tail) if self.weight is None else (gap * self.weight, tail * self.weight)
        )
        slope = weighted_gap * tail
        bend = 1 - h
        bend *= slope
        bend += weighted_tail * tail
        gradient, hessian = chain_rule(jet, slope, bend)
        return column_total(weighted_gap, gap) / n, gradient * (2 / n), hessian * (2 / n)


@dataclass
class AndersonDarling(Objective):
    """The Anderson-Darling statistic over n, for the left tail, the right tail or both."""

    left: bool
    right: bool

    def __post_init__(self) -> None:
        self.needs_support = self.left
        if self.left != self.right:
            self.rugged = 0.02  # in simulations, false minima lay above 0.029

    def value(self, family: Family, batch: Batch, params: Params) -> Array:
        n = len(batch.x)
        rising = 2 * midpoints(n)
        total = np.zeros(())
        if self.left:
            total = total - column_total(rising * family.logcdf(batch.x, *params))
        if self.right:
            total = total - column_total(rising[::-1] * family.logsf(batch.x, *params))
        if self.left and self.right:
            return total / n - 1
        mean = column_total(family.cdf(batch.x, *params)) / n
        return total / n + (2 * mean - 1.5 if self.left else 0.5 - 2 * mean)

    def derivatives(self, family: Family, batch: Batch, params: Params) -> Expansion:
        assert family.tail_jet
        jet = _without_underflow(family.tail_jet(batch.x, *params))
        h, n = jet.value, len(batch.x)
        rising = 2 * midpoints(n)
        weights = [rising if self.left else None, rising[::-1] if self.right else None]
        near, far = weights if family.jet_tail == "lower" else weights[::-1]
        if near is not None and far is not None:
            value, slope, bend = tail_terms(jet, near, far)
        else:  # the statistic of one tail also has the sum of F
            odds = 1 / quick_expm1(h) if near is None else None
            tail = np.exp(-h) if odds is None else odds / (1 + odds)
            value, slope, bend = tail_terms(jet, near, far, odds=odds)
            tail *= 2 if far is None else -2
            value = value + column_total(tail)
            tail *= h
            slope = slope - tail
            tail *= h - 1
            bend = tail + bend
        constant = 0.5 if near is None else -1.5 if far is None else -1
        gradient, hessian = chain_rule(jet, slope, bend)
        return (value + n * constant) / n, gradient / n, hessian / n


def _without_underflow(jet: Jet) -> Jet:
    """Where the largest value is so far out that its H is 0, it no longer pulls on the fit."""
    if jet.value[-1].all():
        return jet
    first = [np.where(jet.value == 0, 0, along) for along in jet.first]
    second = {pair: np.where(jet.value == 0, 0, entry) for pair, entry in jet.second.items()}
    return Jet(jet.value, first, second)


def midpoints(n: int) -> Array:
    """(2i - 1) / 2n, as a column."""
    return (np.arange(n)[:, None] + 0.5) / n


def _least_squares(n: int, weighted: bool) -> Objective:
    expected = np.arange(1, n + 1)[:, None] / (n + 1)
    precision = 1 / (expected * (1 - expected))
    return SquaredDistance(expected, precision / precision.mean() if weighted else None)


OBJECTIVES: dict[str, Callable[[int], Objective]] = {
    "ls": lambda n: _least_squares(n, weighted=False),
    "wls": lambda n: _least_squares(n, weighted=True),
    "cvm": lambda n: SquaredDistance(midpoints(n)),
    "ad": lambda n: AndersonDarling(left=True, right=True),
    "rad": lambda n: AndersonDarling(left=False, right=True),
    "lad": lambda n: AndersonDarling(left=True, right=False),
}


def _minimum_distance(method: str, family: Family, batch: Batch, fixed: Fixed) -> Estimates:
    return search(OBJECTIVES[method](len(batch.x)), family, batch, fixed)


for _method in OBJECTIVES:
    estimator(_method)(partial(_minimum_distance, _method))
