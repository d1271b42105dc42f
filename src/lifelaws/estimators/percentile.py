"""The percentile estimator: least squares between the order statistics and fitted quantiles."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.special import betaincinv

from .._base import Array, Params
from .._base.limits import one_of
from ..families import Family
from ..families.numerics import bisect
from ..lifedata.batch import Batch, column_total
from .estimates import Estimates, Fixed
from .newton import Expansion
from .objective import Objective, chain_rule
from .registry import estimator
from .search import Search
from .weibull import WEIBULL

DWARFED = 0.02  # the second largest value over the largest

_POSITIONS: dict[str, Callable[[Array, int], Array]] = {
    "mean": lambda i, n: i / (n + 1),
    "median": lambda i, n: betaincinv(i, n + 1 - i, 0.5),
    "blom": lambda i, n: (i - 3 / 8) / (n + 1 / 4),
    "hazen": lambda i, n: (i - 1 / 2) / n,
}


def plotting_positions(n: int, position: str = "mean") -> Array:
    """Estimates of F at the n order statistics: its mean, its median, Blom's or Hazen's."""
    return rank_positions(np.arange(1.0, n + 1), n, position)


def rank_positions(ranks: Array, n: int, position: str) -> Array:
    """The same at chosen ranks, which need not be whole."""
    return _POSITIONS[one_of(position, "position", _POSITIONS)](ranks, n)


@dataclass
class QuantileDistance(Objective):
    """The mean of (x - Q(p))^2, over the square of the sample's range."""

    positions: Array
    rugged = 0.02

    def value(self, family: Family, batch: Batch, params: Params) -> Array:
        gap = (family.ppf(self.positions, *params) - batch.x) / _spread(batch.x)
        return column_total(gap, gap) / len(batch.x)

    def has_derivatives(self, family: Family) -> bool:
        return family.quantile_jet is not None

    def prepare(self, family: Family, x: Array) -> Array:
        return x

    def derivatives(self, family: Family, batch: Batch, params: Params) -> Expansion:
        assert family.quantile_jet
        jet = family.quantile_jet(self.positions, *params)
        gap = jet.value - batch.x
        slope = gap * jet.value
        bend = jet.value * jet.value
        bend += slope
        gradient, hessian = chain_rule(jet, slope, bend)
        unit = 2 / (len(batch.x) * _spread(batch.x) ** 2)
        return column_total(gap, gap) * unit / 2, gradient * unit, hessian * unit


def _spread(x: Array) -> Array:
    return np.where(x[-1] > x[0], x[-1] - x[0], np.where(x[0] != 0, np.abs(x[0]), 1.0))


@estimator("percentile")
def percentile(family: Family, batch: Batch, fixed: Fixed, *, position: str = "mean") -> Estimates:
    positions = plotting_positions(len(batch.x), position)[:, None]
    found = Search(QuantileDistance(positions), family, batch, fixed).run()
    if len(found.starts) > 1 and found.coordinates.bounds is not None:
        # The largest values pull so hard that every start can be swept to one end of a closed
        # range. Try each start's place in the range again, from the fit that was reached.
        closed = np.isfinite(found.coordinates.bounds[0])
        found.retry([np.where(closed, start, found.point) for start in found.starts])
    return found.estimates()


@estimator("percentile", WEIBULL)
def weibull_percentile(
    family: Family, batch: Batch, fixed: Fixed, *, position: str = "mean"
) -> Estimates:
    """Where one value dwarfs the rest, the valley of the criterion is too flat for a search.

    The best scale for a shape is then put in, which leaves one equation, free of cancellation.
    """
    found = percentile(family, batch, fixed, position=position)
    if fixed or not (dwarfed := np.flatnonzero(batch.x[-2] < DWARFED * batch.x[-1])).size:
        return found
    x, hazards = batch.x[:, dwarfed], -np.log1p(-plotting_positions(len(batch.x), position))
    logs, shares = np.log(hazards / hazards[-1])[:, None], x / x[-1]

    def slope(log_power: Array) -> Array:
        q = np.exp(logs * np.exp(log_power))  # the quantiles, over the last of them
        own, shared = q * q, shares * q
        return (own * logs).sum(0) / own.sum(0) - (shared * logs).sum(0) / shared.sum(0)

    power = np.exp(bisect(slope, -5, 12))  # 1 / shape
    power[shares[-2] < 1e-150] = np.nan  # its square would underflow
    q = np.exp(logs * power)
    scale = (x * q).sum(0) / (q * q).sum(0) / hazards[-1] ** power
    found.put(dwarfed, Estimates.of(1 / power, scale, reason=found.reason))
    return found
