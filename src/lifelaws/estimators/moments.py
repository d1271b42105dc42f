"""Moments and L-moments for any family: match as many as there are free parameters."""

from dataclasses import dataclass

import numpy as np
from scipy.special import comb, eval_sh_legendre

from .._base import Array, Params
from ..families import Family
from ..families.numerics import half_nodes
from ..lifedata.batch import Batch, column_total
from .estimates import CONVERGED, FAILED, Estimates, Fixed
from .objective import Objective
from .registry import estimator
from .search import Search


def sample_lmoment(x: Array, order: int) -> Array:
    """The unbiased sample L-moment of sorted columns."""
    n, ranks = len(x), np.arange(len(x))
    weights = sum(
        (-1) ** (order - 1 - k)
        * comb(order - 1, k)
        * comb(order - 1 + k, k)
        * comb(ranks, k)
        / comb(n - 1, k)
        for k in range(order)
    )
    return np.einsum("i,ij->j", weights, x) / n


def checked_ddof(ddof: object) -> int:
    if ddof not in (0, 1):
        raise ValueError(f"ddof must be 0 (divide the variance by n) or 1 (by n - 1), not {ddof!r}")
    return 1 if ddof else 0


@dataclass
class Mismatch(Objective):
    """The squared gaps between the first `count` moments of the law and of the sample."""

    count: int
    linear: bool
    ddof: int = 0

    def has_derivatives(self, family: Family) -> bool:
        return False

    def value(self, family: Family, batch: Batch, params: Params) -> Array:
        x = batch.x
        u, half = (a[:, None] for a in half_nodes(1 / 8, 4.5))
        quantiles = np.concatenate([family.ppf(u, *params), family.isf(u, *params)], axis=-2)
        weights = np.concatenate([half, half])
        mean = x.mean(axis=0)
        unit = np.where(x[-1] > x[0], np.abs(x - mean).mean(axis=0), np.abs(mean))
        x, quantiles = (x - mean) / unit, (quantiles - mean) / unit
        law_mean = column_total(weights * quantiles)
        total = np.arcsinh(law_mean) ** 2
        for order in range(2, self.count + 1):
            if self.linear:
                legendre = eval_sh_legendre(order - 1, np.concatenate([u, 1 - u]))
                law, seen = column_total(weights * legendre * quantiles), sample_lmoment(x, order)
            else:
                law = column_total(weights * (quantiles - law_mean[..., None, :]) ** order)
                seen = (x**order).sum(axis=0) / (len(x) - (self.ddof if order == 2 else 0))
            total = total + (np.arcsinh(law) - np.arcsinh(seen)) ** 2
        # The outermost nodes carry weight only where the highest moment does not exist.
        highest = 1 if self.linear else self.count
        outermost = np.abs(quantiles[..., [len(u) - 1, -1], :]) ** highest
        return np.where(half[-1] * outermost.max(axis=-2) < 1e-5, total, np.inf)


def _match(family: Family, batch: Batch, fixed: Fixed, linear: bool, ddof: int = 0) -> Estimates:
    objective = Mismatch(len(family.parameters) - len(fixed), linear, ddof)
    found = Search(objective, family, batch, fixed).run()
    estimates = found.estimates()
    estimates.status[(found.value > 1e-10) | (estimates.status != CONVERGED)] = FAILED
    kind = "L-moments" if linear else "moments"
    estimates.reason = f"no {family.title} law was found with this sample's {kind}; use 'mle'"
    return estimates


@estimator("moments")
def moments(family: Family, batch: Batch, fixed: Fixed, *, ddof: int = 0) -> Estimates:
    return _match(family, batch, fixed, linear=False, ddof=checked_ddof(ddof))


@estimator("lmoments")
def lmoments(family: Family, batch: Batch, fixed: Fixed) -> Estimates:
    return _match(family, batch, fixed, linear=True)
