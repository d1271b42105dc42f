"""Lindley's approximation: posterior expectations from an expansion about the MLE."""

import numpy as np

from .._base import Array
from ..estimators.engine import estimate
from ..estimators.estimates import CONVERGED
from ..lifedata.batch import Batch
from .kernel import NAMES
from .marginals import Marginal, Normal
from .routes import Collapsed


def _exponent_derivatives(z: Array, power: int) -> tuple[Array, Array, Array]:
    """lam^m times the m-th derivative in lam of -ln(1 - exp(-z)), for z = (lam x)^power."""
    q = np.where(z > 0, z / np.expm1(z), 1.0)
    slope = q * (1 - z - q)
    bend = slope * (1 - z - q) - q * (z + slope)
    one, two, three = -power * q, -(power**2) * slope, -(power**3) * bend
    return one, two - one, three - 3 * two + 2 * one


class Lindley(Collapsed):
    """Derivatives are in units of the MLE, so that none depends on the units of the data.

    The expansion gives no quantiles. Those are from a normal law on the log scale, with Lindley's
    mean and the observed information's variance.
    """

    def __init__(self, exact: Collapsed) -> None:
        kernel, prior = exact.kernel, exact.prior
        super().__init__(kernel, prior)
        fitted = estimate(kernel.family, Batch(kernel.x), "mle", {})
        if fitted.status[0] != CONVERGED:
            raise ValueError(
                "Lindley's approximation expands about the MLE, and this sample has none; "
                "use method='quadrature'"
            )
        self.mle = alpha, lam = fitted.params[:, 0]
        n, k = kernel.n, kernel.power
        z = (lam * kernel.family.base(kernel.x)) ** k
        d1, d2, d3 = (d.sum() for d in _exponent_derivatives(z, k))
        information = [
            [n, alpha * d1],
            [alpha * d1, k * n + k * (k - 1) * z.sum() + (alpha - 1) * d2],
        ]
        if not np.linalg.det(information) > 0:
            raise ValueError(
                "Lindley's approximation needs the likelihood's curvature at the MLE, which is "
                "lost in rounding here; use method='quadrature'"
            )
        self.covariance = np.linalg.inv(information)
        third = np.zeros((2, 2, 2))
        third[0, 0, 0], third[1, 1, 1] = 2 * n, 2 * k * n - (alpha - 1) * d3
        third[0, 1, 1] = third[1, 0, 1] = third[1, 1, 0] = -alpha * d2
        pull = np.array([prior.a0 - 1 - prior.b0 * alpha, prior.a1 - 1 - prior.b1 * lam])
        self.shift = self.covariance @ (pull + np.einsum("ijk,ij", third, self.covariance) / 2)

    def _correction(self, gradient: Array, hessian: Array) -> float:
        """E g - g(MLE), from the derivatives of g."""
        return float(gradient @ self.shift + np.sum(hessian * self.covariance) / 2)

    def _normal(self, value: float, gradient: Array, hessian: Array) -> Normal:
        spread = float(np.sqrt(gradient @ self.covariance @ gradient))
        return Normal(value + self._correction(gradient, hessian), spread)

    def log_expectation(self, name: str, power: float = 0.0, tilt: float = 0.0) -> Array:
        j = NAMES.index(name)
        axis, theta = np.eye(2)[j], self.mle[j]
        slope = power + tilt * theta
        change = self._correction(slope * axis, (slope**2 - power) * np.diag(axis))
        if change <= -1:
            raise ValueError(
                f"Lindley's approximation fails here: it makes the expectation of a positive "
                f"function of {name} negative; use method='quadrature'"
            )
        return np.array([power * np.log(theta) + tilt * theta + np.log1p(change)])

    def marginal(self, name: str) -> Marginal:
        j = NAMES.index(name)
        return self._normal(np.log(self.mle[j]), np.eye(2)[j], -np.diag(np.eye(2)[j]))

    def reliability(self, time: float) -> tuple[Array, Marginal]:
        log_alpha, u = np.log(self.mle)
        step = 1e-4
        down, here, up = self.kernel.log_exponent(u + np.log1p([-step, 0, step]), time)
        gradient = np.array([1, (up - down) / (2 * step)])
        hessian = np.diag([-1, (up - 2 * here + down) / step**2])
        h = np.exp(log_alpha + here)  # -ln F(time)
        bend = hessian + (1 - h) * np.outer(gradient, gradient)
        mean = -np.expm1(-h) + h * np.exp(-h) * self._correction(gradient, bend)
        if not 0 <= mean <= 1:
            raise ValueError(
                f"Lindley's approximation to the reliability at {time:g} is not a probability; "
                "use method='quadrature'"
            )
        return np.array([mean]), self._normal(log_alpha + here, gradient, hessian)
