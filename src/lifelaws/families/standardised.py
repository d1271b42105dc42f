"""The kernel of every law under which (t(x) - centre) / spread has a fixed distribution."""

from collections.abc import Callable
from math import inf
from typing import NamedTuple, TypeAlias

import numpy as np

from .._base import Array, Values
from .base import Family
from .numerics import Jet, LikelihoodJet, Total
from .taylor import Taylor, variables

Curve: TypeAlias = Callable[[Array], Array]
Curves: TypeAlias = Callable[[Array], tuple[Array, Values, Values]]  # with two derivatives


class Standard(NamedTuple):
    """A law on the real line with no parameters.

    `density` gives ln f up to a constant, with its two derivatives. `exponent` gives minus the
    log probability of the `jet_tail`, with the two derivatives of its logarithm.
    """

    logpdf: Curve
    logcdf: Curve
    logsf: Curve
    ppf: Curve
    isf: Curve
    density: Curves
    exponent: Curves
    jet_tail: str = "upper"

    @classmethod
    def symmetric(
        cls, logpdf: Curve, logcdf: Curve, ppf: Curve, density: Curves, exponent: Curves
    ) -> "Standard":
        return cls(logpdf, logcdf, lambda z: logcdf(-z), ppf, lambda s: -ppf(s), density, exponent)


def from_hazard(exponent: Array, hazard: Array, score: Array) -> tuple[Array, Array, Array]:
    """A Standard's `exponent`, from -ln S, the hazard, and the derivative of ln f."""
    slope = hazard / exponent
    return exponent, slope, slope * (score + hazard - slope)


class Transform(NamedTuple):
    """An increasing map t from the support onto the real line, its inverse, and ln t'.

    `inverse_jet` is the inverse again, with its derivatives, of a t that carries its own.
    """

    forward: Curve
    inverse: Curve
    log_slope: Callable[[Array], Values]
    inverse_jet: Callable[[Taylor], Jet]


def match_line(t: Array, quantile: Curve) -> tuple[Array, Array]:
    """The centre and spread that give a standard law the first two L-moments of sorted columns."""
    n = len(t)
    z, contrast = quantile((np.arange(n) + 0.5) / n), np.linspace(-1, 1, n)
    spread = np.einsum("i,ij->j", contrast, t - t[0]) / (contrast @ z)
    # No outlier may start so far into a tail that its density underflows.
    spread = np.where(t[-1] > t[0], np.maximum(spread, (t[-1] - t[0]) / (np.ptp(z) + 10)), 1.0)
    return t.mean(axis=0) - spread * z.mean(), spread


class LocationScale(Family):
    """A subclass names its `standard` law. Its parameters are a centre and a spread."""

    standard: Standard
    parameters = {"loc": "location", "scale": "positive"}
    transform = Transform(lambda x: x, lambda t: t, lambda x: 0.0, Taylor.jet)
    support = (-inf, inf)

    def __init_subclass__(cls) -> None:
        if hasattr(cls, "standard"):
            cls.jet_tail = cls.standard.jet_tail

    def to_line(self, first: Array, second: Array) -> tuple[Array, Array]:
        """The centre and spread of t(X)."""
        return first, second

    def from_line(self, centre: Array, spread: Array) -> tuple[Array, Array]:
        return centre, spread

    def standardise(self, x: Array, *params: Array) -> Array:
        centre, spread = self.to_line(*params)
        return (self.transform.forward(x) - centre) / spread

    def _x(self, z: Array, params: tuple[Array, ...]) -> Array:
        centre, spread = self.to_line(*params)
        return self.transform.inverse(centre + spread * z)

    def logpdf(self, x: Array, *params: Array) -> Array:
        log_slope = self.transform.log_slope(x) - np.log(self.to_line(*params)[1])
        return self.standard.logpdf(self.standardise(x, *params)) + log_slope

    def logcdf(self, x: Array, *params: Array) -> Array:
        return self.standard.logcdf(self.standardise(x, *params))

    def logsf(self, x: Array, *params: Array) -> Array:
        return self.standard.logsf(self.standardise(x, *params))

    def ppf(self, u: Array, *params: Array) -> Array:
        return self._x(self.standard.ppf(u), params)

    def isf(self, s: Array, *params: Array) -> Array:
        return self._x(self.standard.isf(s), params)

    def starts(self, x: Array) -> list[tuple[Array, ...]]:
        return [self.from_line(*match_line(self.transform.forward(x), self.standard.ppf))]

    def prepare(self, x: Array) -> Array:
        return self.transform.forward(x)

    def varying(self, t: Array, centre: Array, spread: Array) -> tuple[Taylor, Taylor]:
        """The standardised value, and -ln(spread), as functions of the coordinates."""
        rate = 1 / spread
        z = (t - centre) * rate
        log_rate = Taylor(np.log(rate), {1: -1.0}, {})
        return Taylor(z, {0: -rate, 1: -z}, {(0, 1): rate, (1, 1): z}), log_rate

    def tail_jet(self, t: Array, *params: Array) -> Jet:
        z, _ = self.varying(t, *params)
        exponent, slope, bend = self.standard.exponent(z.value)
        return z.through(0.0, slope, bend).as_jet(exponent)

    def likelihood_jet(self, t: Array, total: Total, *params: Array) -> LikelihoodJet:
        z, log_rate = self.varying(t, *params)
        return (z.through(*self.standard.density(z.value)) + log_rate).summed(total)

    def quantile_jet(self, p: Array, *params: Array) -> Jet:
        centre, spread = self.varying_line(*variables(self, params))
        return self.transform.inverse_jet(spread * self.standard.ppf(p) + centre)

    def varying_line(self, centre: Taylor, spread: Taylor) -> tuple[Taylor, Taylor]:
        return centre, spread


LOGARITHM = Transform(np.log, np.exp, lambda x: -np.log(x), Taylor.exp_jet)


class ShapeScale(LocationScale):
    """A law of (x / scale)^shape, whose logarithm follows `standard`."""

    parameters = {"shape": "positive", "scale": "positive"}
    transform = LOGARITHM
    support = (0.0, inf)

    def to_line(self, shape: Array, scale: Array) -> tuple[Array, Array]:
        return np.log(scale), 1 / shape

    def from_line(self, centre: Array, spread: Array) -> tuple[Array, Array]:
        return 1 / spread, np.exp(centre)

    def varying(self, t: Array, shape: Array, scale: Array) -> tuple[Taylor, Taylor]:
        z = shape * (t - np.log(scale))
        log_rate = Taylor(np.log(shape), {0: 1.0}, {})
        return Taylor(z, {0: z, 1: -shape}, {(0, 0): z, (0, 1): -shape}), log_rate

    def varying_line(self, shape: Taylor, scale: Taylor) -> tuple[Taylor, Taylor]:
        return scale.log(), shape.inverse()
