"""Posterior laws of one quantity, on a coordinate that fills the line."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Protocol

import numpy as np
from scipy.optimize import minimize_scalar
from scipy.special import digamma, gammainc, gammaln, ndtr, ndtri, polygamma

from .._base import Array, Values

Transform = Callable[[Array], Array]  # a function of y
WithSlope = Callable[[Array], tuple[Array, Array]]  # a function's value, and its derivative


class Marginal:
    """The law of a coordinate y, such as ln(quantity). Results have one entry for each sample."""

    def cdf(self, y: Values) -> Array:
        raise NotImplementedError

    def quantile(self, p: Values) -> Array:
        raise NotImplementedError

    def pdf(self, y: Values) -> Array:
        raise ValueError("a sampler gives draws, not a density; use method='quadrature'")

    def interval(self, transform: Transform, level: float, kind: str) -> Array:
        """The ends of a credible interval for transform(y), which must be increasing."""
        ends = transform(self.quantile(np.array([1 - level, 1 + level]) / 2))
        if kind == "hpd" and not np.isnan(ends).any():
            return self.shortest(level, transform)
        return ends

    def shortest(self, level: float, transform: Transform) -> Array:
        """The ends of the shortest such interval."""

        def ends(share: Array) -> Array:
            tail = np.clip(share * (1 - level), 1e-13, 1 - level - 1e-13)
            return transform(np.array([self.quantile(tail), self.quantile(tail + level)]))

        shares = np.linspace(0, 1, 21)
        scanned = ends(shares)
        best = int(np.argmin(scanned[1] - scanned[0]))
        found = minimize_scalar(
            lambda share: np.ptp(ends(np.array([share]))),
            bounds=(shares[max(best - 1, 0)], shares[min(best + 1, 20)]),
            options={"xatol": 1e-9},
        )
        if best in (0, 20) and np.ptp(scanned[:, best]) <= found.fun:  # a monotone density
            scanned[0, 0], scanned[1, 20] = transform(np.array([-np.inf, np.inf]))
            return scanned[:, best]
        return ends(np.array([found.x]))[:, 0]


@dataclass
class GammaMixture(Marginal):
    """Gamma laws of one shape, with a weight and a rate at each node (a row)."""

    shape: float
    weights: Array
    log_rate: Array

    def cdf(self, y: Values) -> Array:
        scaled, weights = np.broadcast_arrays(np.exp(y + self.log_rate), self.weights)
        matters, terms = ~(weights < 1e-18), np.zeros(scaled.shape)
        terms[matters] = gammainc(self.shape, scaled[matters])
        return np.minimum((weights * terms).sum(axis=0), 1)

    def pdf(self, y: Values) -> Array:
        w = np.minimum(y + self.log_rate, 700)
        return (self.weights * np.exp(self.shape * w - np.exp(w) - gammaln(self.shape))).sum(axis=0)

    def quantile(self, p: Values) -> Array:
        central = np.where(self.weights > 1e-6, self.log_rate, 0)
        centre = (self.weights * central).sum(axis=0)
        between = (self.weights * (central - centre) ** 2).sum(axis=0)
        spread = np.sqrt(polygamma(1, self.shape) + between)
        return invert(lambda y: (self.cdf(y), self.pdf(y)), p, digamma(self.shape) - centre, spread)

    def mean_reliability(self) -> Array:
        """E(1 - exp(-quantity))."""
        survival = -np.expm1(-self.shape * np.logaddexp(0, -self.log_rate))
        return np.minimum((self.weights * survival).sum(axis=0), 1)


@dataclass
class Normal(Marginal):
    centre: float
    spread: float

    def cdf(self, y: Values) -> Array:
        return ndtr((y - self.centre) / self.spread)

    def pdf(self, y: Values) -> Array:
        z = (y - self.centre) / self.spread
        return np.exp(-z * z / 2) / (np.sqrt(2 * np.pi) * self.spread)

    def quantile(self, p: Values) -> Array:
        return self.centre + self.spread * ndtri(np.atleast_1d(p))


class Stretch(Protocol):
    """A map from s to y, for nodes that are evenly spaced in s from `first` on."""

    first: Array
    span: Array

    def to_u(self, s: Array) -> Array: ...
    def to_s(self, u: Values) -> Array: ...


class Spectral(Marginal):
    """The law on a grid, from the Fourier series through the weights of its nodes."""

    def __init__(self, axis: Stretch, log_weights: Array, log_density: Transform) -> None:
        self.axis, self.log_density = axis, log_density
        self.terms = 2 * np.fft.rfft(np.exp(log_weights), axis=0)[1:-1]
        self.rates = 2j * np.pi * np.arange(1, len(self.terms) + 1)[:, None]

    def _law(self, s: Array) -> tuple[Array, Array]:
        share = np.clip((s - self.axis.first) / self.axis.span, 0, 1)
        waves = self.terms * np.exp(self.rates * share)
        below = share + ((waves - self.terms) / self.rates).real.sum(axis=0)
        return np.clip(below, 0, 1), (1 + waves.real.sum(axis=0)) / self.axis.span

    def cdf(self, y: Values) -> Array:
        return self._law(self.axis.to_s(y))[0]

    def pdf(self, y: Values) -> Array:
        return np.exp(self.log_density(np.ravel(y)))

    def quantile(self, p: Values) -> Array:
        return self.axis.to_u(invert(self._law, p, 0 * self.terms[0].real, 1.0))


class Cells(Marginal):
    """For one sample: masses, each spread evenly between successive `edges` down its column.

    `ripple` is how far the even and the odd columns disagree about the cdf. It is large where
    neighbouring columns do not overlap, and their sum is then too rough.
    """

    def __init__(self, edges: Array, masses: Array) -> None:
        kept = masses > 1e-14
        low, high = np.minimum(edges[:-1], edges[1:])[kept], np.maximum(edges[:-1], edges[1:])[kept]
        odd, masses = np.nonzero(kept)[1] % 2, masses[kept] / masses[kept].sum()
        # The cdf is exact at a few thousand points, spaced evenly on the normal scale.
        guide = Empirical((low + high) / 2, masses).quantile(ndtr(np.linspace(-7, 7, 4001)))
        self.points = np.unique([low.min(), *guide, high.max()])
        even, other = (
            _mass_below(self.points, low[odd == k], high[odd == k], masses[odd == k])
            for k in (0, 1)
        )
        self.below = np.maximum.accumulate(even + other)
        self.ripple = float(np.abs(even - other).max()) if edges.shape[1] > 1 else 0.0

    def quantile(self, p: Values) -> Array:
        return np.interp(np.atleast_1d(p), self.below, self.points)


def _mass_below(points: Array, low: Array, high: Array, masses: Array) -> Array:
    """The mass up to each of the sorted points, of cells that spread theirs from low to high."""
    first, last = np.searchsorted(points, low), np.searchsorted(points, high)
    whole = np.bincount(last, masses, len(points)).cumsum()
    cell = np.repeat(np.arange(len(low)), last - first)  # once for each point that cuts it
    cut = last[cell] + np.arange(len(cell)) - (last - first).cumsum()[cell]
    share = (points[cut] - low[cell]) / (high - low)[cell]
    return whole + np.bincount(cut, masses[cell] * share, len(points))


class Empirical(Marginal):
    """Weighted draws from the posterior of one sample."""

    def __init__(self, draws: Array, weights: Array) -> None:
        order = np.argsort(draws, axis=None)
        self.draws = draws.ravel()[order]
        self.below = np.concatenate([[0], np.cumsum(weights.ravel()[order])])
        self.below /= self.below[-1]

    def cdf(self, y: Values) -> Array:
        return self.below[np.searchsorted(self.draws, np.atleast_1d(y), side="right")]

    def quantile(self, p: Values) -> Array:
        return self.draws[np.searchsorted(self.below[1:], np.atleast_1d(p))]

    def shortest(self, level: float, transform: Transform) -> Array:
        values = transform(self.draws)
        last = np.searchsorted(self.below[1:], self.below[:-1] + level)
        last = last[last < len(values)]
        first = np.argmin(values[last] - values[: len(last)])
        return values[[first, last[first]]]


def invert(law: WithSlope, p: Values, centre: Array, spread: Values) -> Array:
    """The quantile from law(y) = (cdf, pdf), on the probit scale, where a cdf is nearly a line."""
    target = ndtri(p)

    def gap(y: Array) -> tuple[Array, Array]:
        below, density = law(y)
        z = ndtri(np.clip(below, 0, 1))
        return z - target, density * np.sqrt(2 * np.pi) * np.exp(z * z / 2)

    return solve(gap, centre + spread * target, spread, 1e-9 * spread)


def solve(rising: WithSlope, start: Array, reach: Values, tolerance: Values) -> Array:
    """Where rising(y) = (value, slope) crosses zero: Newton's method, kept inside a bracket."""
    y, done = start, np.isnan(start)
    high = previous = np.full_like(start, np.inf)
    low = -high
    for _ in range(300):
        value, slope = rising(y)
        low, high = np.where(value < 0, y, low), np.where(value < 0, high, y)
        step = np.where(slope > 0, -value / slope, np.nan)
        wild = ~(np.abs(step) <= reach)
        step = np.where(wild, np.where(value < 0, reach, -reach), step)
        reach = np.where(wild, 2 * reach, reach)
        poor = (y + step < low) | (y + step > high) | (np.abs(step) > previous / 2)
        step = np.where(poor & np.isfinite(high - low), (low + high) / 2 - y, step)
        y, previous = np.where(done, y, y + step), np.abs(step)
        done = done | (previous <= tolerance + 1e-15 * np.abs(y))
        if done.all():
            break
    return np.where(done, y, np.nan)
