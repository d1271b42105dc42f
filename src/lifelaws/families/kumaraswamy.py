"""The Kumaraswamy law, S(x) = (1 - x^a)^b, under which -ln x is generalized exponential."""

import numpy as np
from scipy.special import betaln

from .._base import Array
from .exponentiated import GeneralizedExponential
from .invertible import Invertible
from .numerics import log1mexp, log1mexp_of_log, log_minus_log1mexp
from .reparameterised import Reparameterised
from .taylor import Differentiable, Taylor


def _log_b(a: Array, depth: Array) -> Array:
    return -log_minus_log1mexp(np.log(a * depth))


class KumaraswamyByDepth(Invertible, Differentiable):
    """S(exp(-depth)) = 1/e. Unlike b, the depth hardly moves with a among laws that fit."""

    parameters = {"a": "positive", "depth": "positive"}
    support = (0.0, 1.0)

    def to_parent(self, a: Array, depth: Array) -> tuple[Array, ...]:
        return a, np.exp(_log_b(a, depth))

    def _log_cumulative_hazard(self, x: Array, a: Array, depth: Array) -> Array:
        return _log_b(a, depth) + log_minus_log1mexp(np.log(-a * np.log(x)))

    def logsf(self, x: Array, *params: Array) -> Array:
        return -np.exp(self._log_cumulative_hazard(x, *params))

    def logcdf(self, x: Array, *params: Array) -> Array:
        return log1mexp_of_log(self._log_cumulative_hazard(x, *params))

    def log_hazard(self, x: Array, a: Array, depth: Array) -> Array:
        log_x = np.log(x)
        return np.log(a) + _log_b(a, depth) + (a - 1) * log_x - log1mexp(-a * log_x)

    def logpdf(self, x: Array, *params: Array) -> Array:
        return self.log_hazard(x, *params) + self.logsf(x, *params)

    def from_log_tail(self, log_s: Array, a: Array, depth: Array) -> Array:
        return np.exp(log1mexp_of_log(np.log(-log_s) - _log_b(a, depth)) / a)

    def starts(self, x: Array) -> list[tuple[Array, ...]]:
        b, a = GeneralizedExponential().starts(-np.log(x[::-1]))[0]
        return [(a, -log1mexp(1 / b) / a)]

    def prepare(self, x: Array) -> Array:
        return -np.log(x)

    def exponent_formula(self, y: Array, a: Taylor, depth: Taylor) -> Taylor:
        return (a * y).minus_log1mexp() / (a * depth).minus_log1mexp()

    def density_formula(self, y: Array, a: Taylor, depth: Taylor) -> Taylor:
        b, z = (a * depth).minus_log1mexp().inverse(), a * y
        return z.minus_log1mexp() * (1 - b) - z + (a * b).log()

    def quantile_formula(self, p: Array, a: Taylor, depth: Taylor) -> Taylor:
        return (((a * depth).minus_log1mexp() * -np.log1p(-p)).minus_log1mexp() / -a).exp()


class Kumaraswamy(Reparameterised):
    title = "Kumaraswamy"
    parameters = {"a": "positive", "b": "positive"}
    support = (0.0, 1.0)
    closure = KumaraswamyByDepth()

    def to_closure(self, a: Array, b: Array) -> tuple[Array, ...]:
        return a, -log1mexp(1 / b) / a

    def moment(self, order: int, a: float, b: float) -> float:
        return float(b * np.exp(betaln(1 + order / a, b)))

    def information(self, a: float, b: float) -> Array:
        return GeneralizedExponential().information(b, a)[::-1, ::-1]


FAMILIES = [Kumaraswamy()]
