"""The unit Gompertz law, F(x) = exp(-alpha (x^-beta - 1))."""

import numpy as np

from .._base import Array
from .domains import Closed
from .invertible import Invertible
from .numerics import TINY
from .reparameterised import Reparameterised
from .taylor import Differentiable, Taylor


class UnitGompertzClosure(Invertible, Differentiable):
    """-ln F = expm1(growth y / depth) / expm1(growth), with y = -ln x; x^(1/depth) at growth 0."""

    parameters = {"growth": Closed(0.0, lower_limit="power function"), "depth": "positive"}
    support = (0.0, 1.0)
    jet_tail = "lower"

    def to_parent(self, growth: Array, depth: Array) -> tuple[Array, ...]:
        return 1 / np.expm1(growth), growth / depth

    def logcdf(self, x: Array, growth: Array, depth: Array) -> Array:
        growth = growth + TINY
        return -np.expm1(-growth / depth * np.log(x)) / np.expm1(growth)

    def logpdf(self, x: Array, growth: Array, depth: Array) -> Array:
        beta = (growth + TINY) / depth
        constant = np.log(beta / np.expm1(growth + TINY))
        return constant - (beta + 1) * np.log(x) + self.logcdf(x, growth, depth)

    def from_log_tail(self, log_u: Array, growth: Array, depth: Array) -> Array:
        growth = growth + TINY
        return np.exp(-depth / growth * np.log1p(-log_u * np.expm1(growth)))

    def starts(self, x: Array) -> list[tuple[Array, ...]]:
        """For a large growth, y is nearly a Gumbel law of minima, with spread depth / growth."""
        y = -np.log(x)
        mean, spread = y.mean(axis=0), y.std(axis=0) * np.sqrt(6) / np.pi
        depth = mean + 0.4 * spread
        growth = np.minimum(depth / spread - 1, 10 * depth / (y[0] - depth).clip(0))
        return [(np.where(spread > 0, np.clip(growth, 0, 600), 1.0), depth)]

    def prepare(self, x: Array) -> Array:
        return -np.log(x)

    def exponent_formula(self, y: Array, growth: Taylor, depth: Taylor) -> Taylor:
        return (growth / depth * y).exprel() * y / (depth * growth.exprel())

    def density_formula(self, y: Array, growth: Taylor, depth: Taylor) -> Taylor:
        constant = (depth * growth.exprel()).log()
        return growth / depth * y - constant - self.exponent_formula(y, growth, depth)

    def quantile_formula(self, p: Array, growth: Taylor, depth: Taylor) -> Taylor:
        rise, log_p = growth.exprel(), np.log(p)
        return ((growth * rise * -log_p).log1prel() * log_p * (depth * rise)).exp()


class UnitGompertz(Reparameterised):
    title = "unit Gompertz"
    parameters = {"alpha": "positive", "beta": "positive"}
    support = (0.0, 1.0)
    closure = UnitGompertzClosure()

    def to_closure(self, alpha: Array, beta: Array) -> tuple[Array, ...]:
        growth = np.log1p(1 / alpha)
        return growth, growth / beta


FAMILIES = [UnitGompertz()]
