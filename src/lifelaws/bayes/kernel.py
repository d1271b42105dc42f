"""The posterior of the generalized exponential under gamma priors, with alpha integrated out.

With z = (lam base(x))^power and D = -sum ln(1 - exp(-z)), alpha given lam is gamma with shape
n + a0 and rate b0 + D. Everything is a function of u = ln lam, with one sample in each column.
"""

from collections.abc import Mapping
from math import inf
from typing import NamedTuple

import numpy as np
from scipy.special import gammaln, logsumexp

from .._base import Array, BoolArray
from ..families import Family
from ..families.exponentiated import FAMILIES, GeneralizedExponential
from ..families.numerics import log_minus_log1mexp
from ..lifedata.batch import CHUNK_VALUES, keep_freed_memory
from .priors import GammaPrior, Law

NAMES = ("alpha", "lam")
DEFAULT_PRIOR = GammaPrior(1.0, 1.0)
_LINEAR = -40.0  # below this ln z, D is linear in ln z to rounding


class Prior(NamedTuple):
    """The shape and rate of the gamma prior on alpha, and of the one on lam."""

    a0: float
    b0: float
    a1: float
    b1: float

    def tilted(self, name: str, power: float, tilt: float) -> "Prior":
        """This prior times theta^power exp(tilt theta), for the parameter theta named."""
        if name == "alpha":
            return self._replace(a0=self.a0 + power, b0=self.b0 - tilt)
        return self._replace(a1=self.a1 + power, b1=self.b1 - tilt)


def gamma_priors(priors: Mapping[str, Law]) -> Prior | None:
    """These priors, if all are gamma laws given as pairs. A known parameter needs none."""
    alpha, lam = (priors.get(name, DEFAULT_PRIOR) for name in NAMES)
    if isinstance(alpha, GammaPrior) and isinstance(lam, GammaPrior):
        return Prior(*alpha, *lam)
    return None


def with_kernel(family: Family) -> GeneralizedExponential | None:
    """The family itself, if it is one of those that `Kernel` describes."""
    return next((known for known in FAMILIES if type(family) is type(known)), None)


class Kernel:
    """The likelihood of complete samples, each a sorted column of `x`."""

    def __init__(self, family: GeneralizedExponential, x: Array) -> None:
        self.family, self.x, self.n, self.power = family, x, len(x), family.power
        log_t = self.power * np.log(family.base(x))
        self.log_top = log_t[-1]
        self.log_relative = log_t - self.log_top
        self.relative = np.exp(self.log_relative)
        self.total = self.relative.sum(axis=0)

    def terms(self, u: Array) -> tuple[Array, Array]:
        """ln D, and the part of the log-likelihood free of alpha, for u as (nodes, samples)."""
        log_z = self.power * u + self.log_top
        held = np.maximum(log_z, _LINEAR)
        largest = np.exp(held)
        d = np.empty_like(held)
        keep_freed_memory()
        step = max(1, CHUNK_VALUES // self.x.size)
        for first in range(0, len(d), step):
            z = self.relative[:, None] * largest[first : first + step]
            d[first : first + step] = _sum_of_log1p(np.reciprocal(np.expm1(z, out=z), out=z))
        log_d = np.log(d)
        lost = (d < 1e-290) | ~(d < inf) | (held + self.log_relative[0] < -690)
        if lost.any():
            logs = held[lost] + self.log_relative[:, np.nonzero(lost)[1]]
            log_d[lost] = logsumexp(log_minus_log1mexp(logs), axis=0)
            d[lost] = np.exp(log_d[lost])
        rest = d + self.n * held - largest * self.total
        return np.where(log_z < held, np.log(d + self.n * (held - log_z)), log_d), rest

    def log_rate(self, log_d: Array, prior: Prior) -> Array:
        """ln(b0 + D), for the gamma law of alpha given lam."""
        return np.log(prior.b0 + np.exp(log_d)) if prior.b0 else log_d

    def log_marginal(
        self, u: Array, prior: Prior, terms: tuple[Array, Array] | None = None
    ) -> Array:
        """The log posterior density of u, up to a constant that no prior changes."""
        log_d, rest = terms or self.terms(u)
        shape = self.n + prior.a0
        return rest + log_prior(u, prior) + gammaln(shape) - shape * self.log_rate(log_d, prior)

    def log_exponent(self, u: Array, time: float) -> Array:
        """ln(-ln F(time) / alpha)."""
        return log_minus_log1mexp(self.power * (u + np.log(self.family.base(np.asarray(time)))))

    def proper(self, prior: Prior) -> BoolArray:
        """Which samples have a posterior of finite mass; a tilted prior may be negative."""
        return self.bounded_below(prior) & self.bounded_above(prior)

    def bounded_below(self, prior: Prior) -> bool:
        """As lam falls to 0 the marginal is lam^(a1 - 1) / |ln lam|^(n + a0)."""
        shape = self.n + prior.a0
        return shape > 0 and (prior.a1 > 0 or (prior.a1 == 0 and shape > 1))

    def bounded_above(self, prior: Prior) -> BoolArray:
        """As lam grows, a prior with b0 = 0 lets alpha grow like exp(z) at the smallest value."""
        decay = self.total - (0 if prior.b0 else (self.n + prior.a0) * self.relative[0])
        decay = np.where(np.abs(decay) < 1e-13 * self.total, 0, decay)
        if self.power == 1:
            decay = decay + prior.b1 * np.exp(-self.log_top)
        return (prior.b0 >= 0) & ((decay > 0) | (decay == 0) & (self.power > 1 and prior.b1 > 0))


def _sum_of_log1p(odds: Array) -> Array:
    """Sum ln(1 + odds) over the first axis, overwriting `odds`; inf or NaN on overflow.

    Logarithms are the main cost, so terms are first merged, eight into one, by
    (1 + a)(1 + b) - 1 = a + b + ab, which loses no accuracy.
    """
    for _ in range(3):
        half = len(odds) // 2
        kept, merged = odds[:half], odds[len(odds) - half :]
        kept += merged * (1 + kept)
        odds = odds[: len(odds) - half]
    return np.log1p(odds).sum(axis=0)


def log_prior(u: Array, prior: Prior) -> Array:
    """The log prior density of u = ln lam."""
    return prior.a1 * u - (prior.b1 * np.exp(u) if prior.b1 else 0)
