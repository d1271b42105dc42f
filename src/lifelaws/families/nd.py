"""The ND and weighted ND laws, under which y = theta x^beta is a mixture of gamma laws.

y has shape 3 with probability w, and otherwise shape 2. The ND has w = 0 and theta = alpha. The
weighted ND has theta = alpha (1 + c) and w = 2c / (1 + 3c), with c = lam^beta, so 0 < w < 2/3.
"""

import numpy as np
from scipy.special import factorial, gamma

from .._base import Array, Values
from .domains import Closed
from .invertible import Invertible
from .numerics import Jet, LikelihoodJet, Total, quick_log1p
from .reparameterised import Reparameterised
from .standardised import ShapeScale, Standard, from_hazard, match_line

_EXP_TAIL = 1 / factorial(np.arange(12, 2, -1))  # (exp(y) - 1 - y - y^2/2) / y^3, for y < 0.1
_LARGEST_V = 4 / 9


def _logpdf(log_y: Array, w: Values) -> Array:
    """The log density of ln y."""
    log_y = np.minimum(log_y, 700)
    y = np.exp(log_y)
    return 2 * log_y - y + np.log1p(w * (y / 2 - 1))


def _log_tails(log_y: Array, w: Values) -> tuple[Array, Array]:
    """ln F and ln S, where S = exp(-y) (1 + y + w y^2 / 2)."""
    y = np.exp(np.minimum(log_y, 700))
    upper = np.log1p(y * (1 + w / 2 * np.minimum(y, 1e100))) - y
    lower = 2 * log_y - y + np.log((1 - w) / 2 + y * np.polyval(_EXP_TAIL, y))
    middle = np.where(y < 2, np.log(-np.expm1(upper)), np.log1p(-np.exp(upper)))
    return np.where(y < 0.1, lower, middle), np.where(y < 0.1, np.log1p(-np.exp(lower)), upper)


def _invert(h: Array, w: Values) -> Array:
    """The y at which the cumulative hazard is h, by Newton's method."""
    # The root of h = (1 - w) y^2 / 2 + y^3 / 6 for a small h, bent to grow as h does.
    y = np.sqrt(2 * h / (1 - w) / (1 + 2 * w**2 * np.sqrt(h)))
    y = y + h * (2 + np.sqrt(h)) / (3 + np.sqrt(h))
    for _ in range(4):
        rest = y * (1 + w / 2 * y)
        at_y = y - np.log1p(rest)
        small = y < 0.01
        if np.any(small):
            at_y = np.array(at_y)
            at_y[small] = -_log_tails(np.log(y[small]), np.broadcast_to(w, y.shape)[small])[1]
        y = y - (at_y - h) * (1 + rest) / (rest - w * y)
    return y


def _density(z: Array) -> tuple[Array, Array, Array]:
    y = np.exp(z)
    return 2 * z - y, 2 - y, -y


def _exponent(z: Array) -> tuple[Array, Array, Array]:
    y = np.exp(z)
    exponent = y - quick_log1p(y)
    exponent[y < 1e-6] = np.nan  # lost to rounding: the search falls back on the exact formulas
    return from_hazard(exponent, y * y / (1 + y), 2 - y)


class NDByScale(ShapeScale):
    name = "nd_by_scale"
    parameters = {"beta": "positive", "scale": "positive"}
    standard = Standard(
        logpdf=lambda z: _logpdf(z, 0.0),
        logcdf=lambda z: _log_tails(z, 0.0)[0],
        logsf=lambda z: _log_tails(z, 0.0)[1],
        ppf=lambda u: np.log(_invert(-np.log1p(-u), 0.0)),
        isf=lambda s: np.log(_invert(-np.log(s), 0.0)),
        density=_density,
        exponent=_exponent,
    )

    def to_parent(self, beta: Array, scale: Array) -> tuple[Array, ...]:
        return scale**-beta, beta

    def log_hazard(self, x: Array, beta: Array, scale: Array) -> Array:
        z = self.standardise(x, beta, scale)
        return np.log(beta) - np.log(x) + 2 * z - np.logaddexp(0, z)

    def moment(self, order: int, beta: float, scale: float) -> float:
        return float(scale**order * gamma(2 + order / beta))


class ND(Reparameterised):
    """S(x) = (1 + alpha x^beta) exp(-alpha x^beta)."""

    title = "ND"
    parameters = {"alpha": "positive", "beta": "positive"}
    closure = NDByScale()

    def to_closure(self, alpha: Array, beta: Array) -> tuple[Array, ...]:
        return beta, alpha ** (-1 / beta)


def _per_v(w: Array) -> Array:
    """dw/dv, for second derivatives. They are infinite at v = 0, where a large one must do."""
    return 0.5 / np.maximum(w, 0.01)


class WeightedNDClosure(Invertible):
    """y = (2 + w) (x / scale)^beta and v = w^2.

    A small w only rescales y, to first order. The factor 2 + w, the mean of y, takes that effect
    out. What remains is of order w^2, so the score in v is neither zero nor that of the scale.
    """

    name = "weighted_nd_closure"
    parameters = {
        "beta": "positive",
        "scale": "positive",
        "v": Closed(0.0, _LARGEST_V, "ND (lam = 0)", "gamma mixture (lam = infinity)"),
    }

    def to_parent(self, beta: Array, scale: Array, v: Array) -> tuple[Array, ...]:
        w = np.sqrt(v)
        c = np.where(v < _LARGEST_V, w / (2 - 3 * w), np.inf)
        return (2 + w) * scale**-beta / (1 + c), beta, c ** (1 / beta)

    def _mixture(self, x: Array, beta: Array, scale: Array, v: Array) -> tuple[Array, Array]:
        w = np.sqrt(v)
        return beta * (np.log(x) - np.log(scale)) + np.log(2 + w), w

    def logpdf(self, x: Array, beta: Array, scale: Array, v: Array) -> Array:
        return np.log(beta) - np.log(x) + _logpdf(*self._mixture(x, beta, scale, v))

    def logcdf(self, x: Array, *params: Array) -> Array:
        return _log_tails(*self._mixture(x, *params))[0]

    def logsf(self, x: Array, *params: Array) -> Array:
        return _log_tails(*self._mixture(x, *params))[1]

    def cdf(self, x: Array, *params: Array) -> Array:
        log_y, w = self._mixture(x, *params)
        y = np.exp(np.minimum(log_y, 6))
        return 1 - np.exp(-y) * (1 + y * (1 + w / 2 * y))

    def cdf_slopes(
        self, log_x: Array, beta: Array, scale: Array, v: Array
    ) -> tuple[Array, list[Array]]:
        w, t = np.sqrt(v), beta * (log_x - np.log(scale))
        y = np.exp(np.minimum(t, 6)) * (2 + w)
        tail, half = np.exp(-y), y * (w / 2)
        common = y * y * tail
        density = common * (half + (1 - w))  # of ln y
        along_v = common * (y - 3) * (0.25 / (2 + w))
        return 1 - tail * (1 + y * (1 + half)), [density * t, density * -beta, along_v]

    def log_hazard(self, x: Array, beta: Array, scale: Array, v: Array) -> Array:
        log_y, w = self._mixture(x, beta, scale, v)
        y = np.exp(np.minimum(log_y, 100))
        share = (1 - w + w / 2 * y) / (1 + y * (1 + w / 2 * y))
        return np.log(beta * share) - np.log(x) + log_y + np.minimum(log_y, 100)

    def from_log_tail(self, log_s: Array, beta: Array, scale: Array, v: Array) -> Array:
        w = np.sqrt(v)
        return scale * (_invert(-log_s, w) / (2 + w)) ** (1 / beta)

    def moment(self, order: int, beta: float, scale: float, v: float) -> float:
        w, k = np.sqrt(v), order / beta
        return float(scale**order * (2 + w) ** -k * gamma(2 + k) * (1 + w * k / 2))

    def starts(self, x: Array) -> list[tuple[Array, ...]]:
        """At each end of the range of w and between them: any of the three may hold an optimum."""
        log_x = np.log(x)

        def at(v: float) -> tuple[Array, ...]:
            centre, spread = match_line(log_x, lambda u: np.log(self.ppf(u, 1.0, 1.0, v)))
            return 1 / spread, np.exp(centre), np.full_like(centre, v)

        return [at(0.0), at(0.16), at(_LARGEST_V)]

    def prepare(self, x: Array) -> Array:
        return np.log(x)

    def tail_jet(self, log_x: Array, beta: Array, scale: Array, v: Array) -> Jet:
        # Below, _s marks a derivative in s = ln y, and _v one in v at a fixed x.
        w, t = np.sqrt(v), beta * (log_x - np.log(scale))
        y = np.exp(t) * (2 + w)
        half = y * (w / 2)
        rest = y * (1 + half)
        h = y - quick_log1p(rest)
        h[y < 1e-6] = np.nan  # lost to rounding: the search falls back on the exact formulas
        ratio = y / (1 + rest)
        common = y * ratio / h
        log_s = common * (half + (1 - w))
        log_v = common * (y - 3) * (0.25 / (2 + w))
        common_s = 2 - ratio * (1 + 2 * half) - log_s  # of ln(common)
        log_ss = log_s * common_s + common * half
        log_sv = log_v * common_s + common * y * (0.25 / (2 + w))
        # At a fixed x, d/dw adds (d/ds) / (2 + w). Its part through H is regular in v.
        log_vw = (log_sv + log_v * (log_s - 1)) * (1 / (2 + w)) - log_v * y * ratio / 2
        along_beta = log_ss * t + log_s
        return Jet(
            h,
            [log_s * t, log_s * -beta, log_v],
            {
                (0, 0): along_beta * t,
                (0, 1): along_beta * -beta,
                (0, 2): log_sv * t,
                (1, 1): log_ss * beta**2,
                (1, 2): log_sv * -beta,
                (2, 2): log_vw * _per_v(w) - log_v * log_v,
            },
        )

    def quantile_jet(self, p: Array, beta: Array, scale: Array, v: Array) -> Jet:
        w = np.sqrt(v)
        y = _invert(-np.log1p(-p), w)
        t, inverse = np.log(y / (2 + w)) / beta, 1 / (1 - w + w / 2 * y)
        factor, y_w = inverse * (-0.25 / (beta * (2 + w))), y * inverse / 2
        t_v = factor * (y - 3)
        t_vw = factor * y_w - t_v * (1 / (2 + w) + inverse * (y / 2 - 1 + w / 2 * y_w))
        return Jet(
            scale * np.exp(t), [-t, 1.0, t_v], {(0, 0): t, (0, 2): -t_v, (2, 2): t_vw * _per_v(w)}
        )

    def likelihood_jet(
        self, log_x: Array, total: Total, beta: Array, scale: Array, v: Array
    ) -> LikelihoodJet:
        # ln f = ln(beta) + 2 s - y + ln(m) up to a constant, with s = ln y, m = 1 - w + w y / 2.
        w, t = np.sqrt(v), beta * (log_x - np.log(scale))
        y = np.exp(t) * (2 + w)
        m = y * (w / 2) + (1 - w)
        inverse = 1 / m
        ratio = y * inverse
        share = ratio * (w / 2)
        log_s = share - y + 2
        log_ss = share * (1 - share) - y
        log_v = (6 - y) * ratio - 6 * inverse  # times `unit`
        log_sv = (6 - 2 * y) * ratio - log_v * share
        unit, count = 0.25 / (2 + w), total()
        sum_s, sum_st, sum_v, sum_sv = total(log_s), total(log_s, t), total(log_v), total(log_sv)
        sum_vw = (sum_sv - sum_v) / (2 + w) - total(log_v, ratio / 2 - inverse)
        bent = log_ss * t
        beta_scale, beta_v = -beta * (total(bent) + sum_s), unit * total(log_sv, t)
        scale_v = -beta * unit * sum_sv
        return (
            count * np.log(beta * (2 + w) ** 2) + 2 * total(t) - total(y) + total(np.log(m)),
            [count + sum_st, -beta * sum_s, unit * sum_v],
            [
                [total(bent, t) + sum_st, beta_scale, beta_v],
                [beta_scale, beta**2 * total(log_ss), scale_v],
                [beta_v, scale_v, unit * sum_vw * _per_v(w)],
            ],
        )


class WeightedND(Reparameterised):
    """The ND density at x times the ND survival at lam x, normalised."""

    name = "weighted_nd"
    title = "weighted ND"
    parameters = {"alpha": "positive", "beta": "positive", "lam": "positive"}
    closure = WeightedNDClosure()
    weakly_identified = ("alpha", "lam")

    def to_closure(self, alpha: Array, beta: Array, lam: Array) -> tuple[Array, ...]:
        c = lam**beta
        w = 2 / (3 + 1 / c)
        return beta, ((2 + w) / (alpha * (1 + c))) ** (1 / beta), w * w


FAMILIES = [ND(), WeightedND()]
