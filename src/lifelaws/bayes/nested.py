"""The posterior of one or two parameters of any family, by the trapezoidal rule within itself.

Each value of the outer parameter has its own nodes for the inner one, so that the grid follows a
curved ridge or a funnel. Each parameter is the outer one of a grid, and the grids must agree.
"""

from math import inf

import numpy as np

from .._base import Array, BoolArray
from .axes import Axis, LogDensities, find_axis, find_core
from .density import Density, Point
from .marginals import Cells, Marginal, Spectral
from .priors import is_proper
from .routes import UNRESOLVED, Route, log_average, log_sum

FIRST_NODES, MOST_NODES = 64, 1024
TOLERANCE = 1e-8  # of a probability
PASSABLE = 1e-4  # where a corner in the density, or mass beyond all floats, keeps the error up
FINE = 1024  # cells along the inner axis, for the law of a reliability
_FAR = np.array([75.0, 150, 300, 600])  # distances along a coordinate at which a tail is read


class Grid:
    """The nodes with one parameter as the `outer` one. The evidence is NaN if it is unresolved."""

    log_evidence: Array

    def __init__(self, density: Density, outer: str) -> None:
        self.density, self.outer, self.inner_count = density, outer, FIRST_NODES
        start = np.array([density.start[outer]])
        self.axis = find_axis(lambda u, _: _rough_marginal(density, outer, u), start)
        count = FIRST_NODES
        while True:
            self.fill(count)
            errors, lost = self._errors()
            wanted = max(TOLERANCE + 1e-14 * abs(self.log_evidence[0]), lost)
            more = (errors > wanted) & (np.array([count, self.inner_count]) < MOST_NODES)
            if not more.any() or lost > PASSABLE:
                break
            count, self.inner_count = count * (1 + more[0]), self.inner_count * (1 + more[1])
        if not np.max([*errors, lost]) <= PASSABLE:
            self.log_evidence = np.full(1, np.nan)

    def fill(self, count: int) -> None:
        """Set `masses`, as (inner nodes, outer nodes), and the outer nodes' `log_weights`."""
        self.u, log_lengths = self.axis.nodes(count)
        self.inner, logs = _rows(self.density, self.outer, self.u[:, 0], self.inner_count)
        logs = logs + log_lengths[:, 0]
        self.log_evidence = log_sum(logs.reshape(-1, 1))
        self.masses = np.exp(logs - self.log_evidence)
        self.log_weights = _log_totals(logs - self.log_evidence)[:, None]

    def log_density(self, y: Array) -> Array:
        """The log marginal density of the outer coordinate."""
        logs = _rows(self.density, self.outer, y, self.inner_count)[1]
        return _log_totals(logs) - self.log_evidence

    def _errors(self) -> tuple[Array, float]:
        """The error along the outer and the inner axis, and about how much mass lies beyond."""
        masses, weights = self.masses, np.exp(self.log_weights)
        errors = np.array([_highest_terms(weights), 0.0])
        lost = weights[[0, -1]].sum() * len(weights) / self.axis.span[0]
        if self.inner:
            errors[1] = _highest_terms(masses)
            lost += np.nansum(masses[[0, -1]] * len(masses) / self.inner.span)
        return errors, lost

    def point(self, count: int, shift: float = 0.0) -> Point:
        """The coordinates of `count` nodes down each column, along the innermost axis."""
        along = (self.inner or self.axis).nodes(count, shift)[0]
        return {
            name: self.u[:, 0] if self.inner and name == self.outer else along
            for name in self.density.priors
        }

    def cloud(self) -> tuple[Point, Array]:
        """The coordinates of every node, and its mass."""
        masses = self.masses if self.inner else self.masses.T
        return self.point(len(masses)), masses

    def survival_exponents(self, time: float) -> tuple[Array, Cells]:
        """The mean of S(time), and the law of ln(-ln F(time)) over a finer grid."""
        point, masses = self.cloud()
        mean = np.sum(masses * -np.expm1(-np.exp(self.density.log_exponent(point, time))))
        count = FINE if self.inner else 64 * FINE
        fine = np.fft.irfft(np.fft.rfft(masses, axis=0)[:-1], count, axis=0)
        edges = self.density.log_exponent(self.point(count, 0.5), time)
        return np.array([min(mean, 1)]), Cells(edges, fine[1:])


def _across(density: Density, outer: str, u: Array) -> tuple[LogDensities, Array]:
    """The inner coordinate's density at each of these outer ones, and a start for each."""
    (inner,) = density.priors.keys() - {outer}
    starts = np.full(len(u), density.start[inner])
    return lambda v, columns: density({outer: u[columns], inner: v}), starts


def _rows(density: Density, outer: str, u: Array, count: int) -> tuple[Axis | None, Array]:
    """The inner axes at these outer coordinates, and the log mass at `count` nodes of each."""
    if len(density.priors) == 1:
        return None, density({outer: u})[None]
    across, starts = _across(density, outer, u)
    axis = find_axis(across, starts)
    v, log_lengths = axis.nodes(count)
    return axis, across(v, np.arange(len(u))) + log_lengths


def _log_totals(logs: Array) -> Array:
    return np.nan_to_num(log_sum(logs), nan=-inf, neginf=-inf)


def _highest_terms(weights: Array) -> float:
    """The highest Fourier terms of each column, summed: more than the error of its integral."""
    return float(np.abs(np.fft.rfft(weights, axis=0)[-3:]).max(axis=0).sum())


def _rough_marginal(density: Density, outer: str, u: Array) -> Array:
    """The log marginal density of a coordinate, from the height and width of the other's peak."""
    if len(density.priors) == 1:
        return density({outer: u})
    _, width, top = find_core(*_across(density, outer, u.ravel()))
    return (top + np.log(width)).reshape(u.shape)


def _endless_tail(density: Density) -> str:
    """The end of a range near which the mass is infinite, in words; empty if there is none.

    Such a tail may begin where no grid reaches, and the grid would then look settled.
    """
    for name, span in density.ranges.items():
        u = density.start[name] + np.concatenate([-_FAR, _FAR])
        logs = _log_totals(_rows(density, name, u, 256)[1])
        rough = _rough_marginal(density, name, u)
        tails = np.where(np.abs(rough) > 1e12, rough, logs)  # so vast a peak has no width to see
        for tail, end in zip(tails.reshape(2, -1), (span.low, span.high), strict=True):
            if _diverges(tail):
                place = {inf: "infinity", -inf: "minus infinity"}.get(end, f"{end:g}")
                return f"{name} runs to {place}"
    return ""


def _diverges(logs: Array) -> bool:
    """Read a log density at the distances d in _FAR as a d - b ln d + c + e / d.

    The mass is finite if a < 0, or if a = 0 and b > 1. In a likelihood b counts units, so it is
    1 or 2 at the closest. If a formula gives out on the way, go by the last step before that.
    """
    if not np.isfinite(logs).all():
        return bool((np.diff(logs[np.isfinite(logs)])[-1:] > 0).any())
    terms = np.column_stack([_FAR, -np.log(_FAR), np.ones(4), 1 / _FAR])
    size = 1 + np.abs(logs).max()
    a, b = np.linalg.solve(terms, logs / size)[:2] * size
    return bool(a > 0 if abs(a) > 0.02 + 2e-5 * abs(b) else b < 1.5)


class Nested(Route):
    """Probabilities are good to about TOLERANCE, and never worse than PASSABLE."""

    def __init__(self, density: Density) -> None:
        self.density, self.priors, self.ranges = density, density.priors, density.ranges
        if not all(map(is_proper, density.priors.values())) and (end := _endless_tail(density)):
            raise ValueError(
                f"the posterior is improper: its mass is infinite where {end}, since these data "
                "cannot make up for an improper prior; give each prior a positive shape and rate"
            )
        self.grids = {name: Grid(density, name) for name in density.priors}
        if not np.ptp([grid.log_evidence for grid in self.grids.values()]) <= 10 * PASSABLE:
            raise ValueError(UNRESOLVED)
        self.doubt = density.doubt
        self._exists: dict[tuple[str, float, float], bool] = {}

    def exists(self, name: str, power: float = 0.0, tilt: float = 0.0) -> BoolArray:
        if (key := (name, power, tilt)) not in self._exists:
            self._exists[key] = not (power or tilt) or not _endless_tail(self.density.tilted(*key))
        return np.array([self._exists[key]])

    def log_expectation(self, name: str, power: float = 0.0, tilt: float = 0.0) -> Array:
        """Use this grid where it suits the integrand; elsewhere, integrate the tilted density."""
        grid = self.grids[name]
        factor = self.ranges[name].log_factor(grid.u, power, tilt)
        result = log_average(factor, grid.log_weights)
        weights = np.exp(grid.log_weights + factor - result)
        if _highest_terms(weights) + weights[[0, -1]].sum() <= 100 * TOLERANCE:
            return result
        return Grid(self.density.tilted(name, power, tilt), name).log_evidence - grid.log_evidence

    def signed_mean(self, name: str) -> Array:
        grid = self.grids[name]
        return (np.exp(grid.log_weights) * self.ranges[name].value(grid.u)).sum(axis=0)

    def marginal(self, name: str) -> Marginal:
        grid = self.grids[name]
        return Spectral(grid.axis, grid.log_weights, grid.log_density)

    def reliability(self, time: float) -> tuple[Array, Marginal]:
        """Use the grid whose rows overlap the more in this quantity, and add rows until they do."""
        while True:
            answers = [(*grid.survival_exponents(time), grid) for grid in self.grids.values()]
            mean, law, grid = min(answers, key=lambda answer: answer[1].ripple)
            if law.ripple <= PASSABLE or len(grid.u) >= MOST_NODES:
                return mean if law.ripple <= 100 * PASSABLE else np.nan * mean, law
            grid.fill(2 * len(grid.u))
