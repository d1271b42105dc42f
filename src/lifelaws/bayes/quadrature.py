"""The exact posterior: the trapezoidal rule over ln lam, refined until nothing changes.

On a smooth density that dies away at both ends the rule converges geometrically, and the Fourier
coefficients of the weights both measure its error and give the cdf.
"""

import numpy as np
from scipy.special import wrightomega

from .._base import Array, Values
from .kernel import Kernel, Prior
from .marginals import GammaMixture, Marginal, Spectral, solve
from .routes import Mixture, log_sum

FIRST_NODES, MOST_NODES = 64, 32_768
DROP = 40.0  # the grid ends where the log density has fallen by this much
BEND = 4.0  # standard deviations below the mode at which the nodes begin to spread out


def find_mode(kernel: Kernel, prior: Prior) -> tuple[Array, Array]:
    """The mode of u = ln lam, and its standard deviation from the curvature; NaN if improper."""
    stencil, curvature = np.array([[-1e-3], [0.0], [1e-3]]), np.nan

    def falling(u: Array) -> tuple[Array, Array]:
        nonlocal curvature
        down, here, up = kernel.log_marginal(u + stencil, prior)
        curvature = (2 * here - up - down) / 1e-6
        return (down - up) / 2e-3, curvature

    start = np.log(kernel.family.starts(kernel.x)[0][1])
    start = np.where(np.isfinite(start), start, -kernel.log_top / kernel.power)
    tolerance = 0.1 / np.sqrt(kernel.n + abs(prior.a0) + abs(prior.a1))
    mode = solve(falling, np.where(kernel.proper(prior), start, np.nan), 1.0, tolerance)
    return mode, 1 / np.sqrt(np.fmax(curvature, 0.25))


class Quadrature(Mixture):
    """Nodes are evenly spaced in s, and u(s) stretches the left tail, which may be a power law.

    `tolerance` bounds the error of probabilities; that of a mean is far smaller. A sample whose
    posterior is improper, or cannot be resolved, gives NaN.
    """

    def __init__(self, kernel: Kernel, prior: Prior, tolerance: float = 1e-13) -> None:
        super().__init__(kernel, prior)
        # The log density is a difference of sums of this size, and carries their rounding.
        self.tolerance = tolerance + 1e-14 * (kernel.n + abs(prior.a0) + abs(prior.a1))
        self.mode, self.spread = find_mode(kernel, prior)
        self.first, last = self._ends()
        self.span = last - self.first
        self.u, self.log_d, self.log_mass = self._evaluate(np.arange(FIRST_NODES) / FIRST_NODES)
        self._normalise()
        while (rough := self._roughness(self.log_weights) > self.tolerance).any():
            if not self._refine():
                self.log_mass[:, rough] = np.nan
                self._normalise()

    def to_u(self, s: Array) -> Array:
        return self.mode + self.spread / 2 * (s - BEND * np.expm1(-s / BEND))

    def to_s(self, u: Values) -> Array:
        y = 2 * (u - self.mode) / (self.spread * BEND) - 1
        omega = wrightomega(-y)
        return BEND * np.where(omega > 1, -np.log(omega), y + omega)

    def _at(self, s: Array) -> tuple[Array, Array, Array]:
        """u, ln D and the log density of s."""
        u = self.to_u(s)
        terms = self.kernel.terms(u)
        stretch = np.log(self.spread / 2 * (1 + np.exp(-s / BEND)))
        return u, terms[0], self.kernel.log_marginal(u, self.prior, terms) + stretch

    def _evaluate(self, shares: Array) -> tuple[Array, Array, Array]:
        return self._at(self.first + self.span * shares[:, None])

    def _ends(self) -> Array:
        floor = self._at(np.zeros((1, len(self.mode))))[2] - DROP
        ends = np.array([[-7.5], [11.0]]) * np.ones_like(floor)
        for _ in range(40):
            short = self._at(ends)[2] > floor
            if not short.any():
                break
            ends = np.where(short, 1.15 * ends, ends)
        return np.where(short, np.nan, ends)

    def _normalise(self) -> None:
        total = log_sum(self.log_mass)
        self.log_weights = self.log_mass - total
        self.log_evidence = total + np.log(self.span / len(self.u))

    def _refine(self) -> bool:
        """Add a node between every two, unless the grid is already as fine as it may be."""
        count = len(self.u)
        if count >= MOST_NODES:
            return False
        added = self._evaluate((np.arange(count) + 0.5) / count)
        self.u, self.log_d, self.log_mass = (
            np.stack(pair, axis=1).reshape(2 * count, -1)
            for pair in zip((self.u, self.log_d, self.log_mass), added, strict=True)
        )
        self._normalise()
        return True

    @staticmethod
    def _roughness(log_weights: Array) -> Array:
        """The highest Fourier terms of the cdf, or the weight left at an end if that is more."""
        weights = np.exp(log_weights)
        highest = np.abs(np.fft.rfft(weights, axis=0)[-3:]).max(axis=0)
        return np.maximum(highest / len(weights), weights[0])

    def log_expectation(self, name: str, power: float = 0.0, tilt: float = 0.0) -> Array:
        """Use this grid where it suits the integrand; elsewhere, integrate the tilted prior."""
        result = super().log_expectation(name, power, tilt)
        tilted = self.log_weights + self.log_factor(name, power, tilt) - result
        suits = (self._roughness(tilted) <= 1e3 * self.tolerance) & (tilted[[0, -1]] < -30).all(0)
        again = ~suits & self.exists(name, power, tilt) & np.isfinite(self.log_evidence)
        if again.any():
            kernel = Kernel(self.kernel.family, self.kernel.x.compress(again, axis=1))
            other = Quadrature(kernel, self.prior.tilted(name, power, tilt), self.tolerance)
            result[again] = other.log_evidence - self.log_evidence[again]
        return result

    def gamma_mixture(self, time: float | None = None) -> GammaMixture:
        """Refine until neighbouring gamma laws overlap, so that their sum has no ripple."""
        while True:
            law = super().gamma_mixture(time)
            # The ripple is the characteristic function of ln(gamma) at the nodes' frequency.
            ratio = 2 * np.pi / (law.shape * np.abs(np.diff(law.log_rate, axis=0)) + 1e-9)
            ripple = np.exp(law.shape * (np.log1p(ratio**2) / 2 - ratio * np.arctan(ratio)))
            error = (law.weights[1:] * ripple).max(axis=0)
            if not (error > self.tolerance).any() or not self._refine():
                if time is not None:  # a reliability below rounding error need not be sharp
                    error = (law.weights[1:] * ripple * (law.log_rate[:-1] < 40)).max(axis=0)
                law.weights[:, error > 1e-4] = np.nan
                return law

    def marginal(self, name: str) -> Marginal:
        if name == "alpha":
            return self.gamma_mixture()
        return Spectral(self, self.log_weights, self._log_density)

    def _log_density(self, u: Array) -> Array:
        return self.kernel.log_marginal(u[:, None], self.prior)[:, 0] - self.log_evidence
