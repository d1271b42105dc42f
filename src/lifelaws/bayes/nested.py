"""The posterior of one or two parameters of any family, by the trapezoidal rule within itself.

Each value of the outer parameter has its own nodes for the inner one, so that the grid follows a
curved ridge or a funnel. Each parameter is the outer one of a grid, and the grids must agree.
"""

from functools import partial
from math import inf

import numpy as np

from .._base import Array, BoolArray, IntArray, Values
from .axes import Axis, LogDensities, find_axis, find_core
from .density import Density
from .marginals import Cells, Marginal, Spectral
from .priors import is_proper
from .routes import Route, log_average, log_sum

FIRST_NODES, MOST_NODES = 64, 1024
TOLERANCE = 1e-8  # of a probability
PASSABLE = 1e-4  # where a corner in the density, or mass beyond all floats, keeps the error up
FINE = 1024  # cells along the inner axis, for the law of a reliability
_FAR = np.array([75.0, 150, 300, 600])  # distances along a coordinate at which a tail is read


class Grid:
    """The nodes with parameter number `outer` as the outer one. NaN weights mean unresolved."""

    log_weights: Array
    log_evidence: Array

    def __init__(self, density: Density, outer: int) -> None:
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
            self.log_weights, self.log_evidence = np.nan * self.log_weights, np.full(1, np.nan)

    def fill(self, count: int) -> None:
        """Set `log_masses`, as (inner nodes, outer nodes), and the outer nodes' `log_weights`."""
        self.u, log_lengths = self.axis.nodes(count)
        self.inner, logs = _rows(self.density, self.outer, self.u[:, 0], self.inner_count)
        logs = logs + log_lengths[:, 0]
        self.log_evidence = log_sum(logs.reshape(-1, 1))
        self.log_masses = logs - self.log_evidence
        self.log_weights = _log_totals(self.log_masses)[:, None]

    def log_density(self, y: Values) -> Array:
        """The log marginal density of the outer coordinate."""
        logs = _rows(self.density, self.outer, np.ravel(y), self.inner_count)[1]
        return _log_totals(logs) - self.log_evidence

    def _errors(self) -> tuple[Array, float]:
        """The error along the outer and the inner axis, and about how much mass lies beyond."""
        masses, weights = np.exp(self.log_masses), np.exp(self.log_weights)
        errors = np.array([_highest_terms(weights), 0.0])
        lost = weights[[0, -1]].sum() * len(weights) / self.axis.span[0]
        if self.inner is not None:
            errors[1] = _highest_terms(masses)
            lost += np.nansum(masses[[0, -1]] * len(masses) / self.inner.span)
        return errors, lost

    def cloud(self) -> tuple[Array, Array]:
        """The coordinates of every node, as (parameters, nodes), and the nodes' masses."""
        masses, u = np.exp(self.log_masses), self.u[:, 0]
        point = [u] if self.inner is None else [u, self.inner.nodes(len(masses))[0]]
        points = np.array(np.broadcast_arrays(*point)[:: 1 - 2 * self.outer])
        return points.reshape(len(point), -1), masses.ravel()

    def survival_exponents(self, time: float) -> tuple[Array, Cells]:
        """The mean of S(time), and the law of ln(-ln F(time)) over a finer grid."""
        u, masses, axis = self.u[:, 0], np.exp(self.log_masses), self.inner
        if axis is None:
            masses, axis = masses.T, self.axis

        def exponent(v: Array) -> Array:
            point = [v] if self.inner is None else [u, v][:: 1 - 2 * self.outer]
            return self.density.log_exponent(point, time)

        mean = np.sum(masses * -np.expm1(-np.exp(exponent(axis.nodes(len(masses))[0]))))
        count = 64 * FINE if self.inner is None else FINE
        fine = np.fft.irfft(np.fft.rfft(masses, axis=0)[:-1], count, axis=0)
        return np.array([min(mean, 1)]), Cells(exponent(axis.nodes(count, 0.5)[0]), fine[1:])


def _rows(density: Density, outer: int, u: Array, count: int) -> tuple[Axis | None, Array]:
    """The inner axes at these outer coordinates, and the log mass at `count` nodes of each."""
    if len(density.names) == 1:
        return None, density([u])[None]
    across = partial(_across, density, outer, u)
    axis = find_axis(across, np.full(len(u), density.start[1 - outer]))
    v, log_lengths = axis.nodes(count)
    return axis, across(v, np.arange(len(u))) + log_lengths


def _across(density: Density, outer: int, u: Array, v: Array, columns: IntArray) -> Array:
    return density([u[columns], v][:: 1 - 2 * outer])


def _log_totals(logs: Array) -> Array:
    return np.nan_to_num(log_sum(logs), nan=-inf, neginf=-inf)


def _highest_terms(weights: Array) -> float:
    """The highest Fourier terms of each column, summed: more than the error of its integral."""
    return float(np.abs(np.fft.rfft(weights, axis=0)[-3:]).max(axis=0).sum())


def _rough_marginal(density: Density, outer: int, u: Array) -> Array:
    """The log marginal density of a coordinate, from the height and width of the other's peak."""
    if len(density.names) == 1:
        return density([u])
    across: LogDensities = partial(_across, density, outer, u.ravel())
    _, width, top = find_core(across, np.full(u.size, density.start[1 - outer]))
    return (top + np.log(width)).reshape(u.shape)


def _endless_tail(density: Density) -> str:
    """The end of a range near which the mass is infinite, in words; empty if there is none.

    Such a tail may begin where no grid reaches, and the grid would then look settled.
    """
    for j, (name, span) in enumerate(density.ranges.items()):
        u = density.start[j] + np.concatenate([-_FAR, _FAR])
        logs, rough = _log_totals(_rows(density, j, u, 256)[1]), _rough_marginal(density, j, u)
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
    terms, size = (
        np.column_stack([_FAR, -np.log(_FAR), np.ones(4), 1 / _FAR]),
        1 + np.abs(logs).max(),
    )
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
        self.grids = {name: Grid(density, j) for j, name in enumerate(density.names)}
        found = np.concatenate([grid.log_evidence for grid in self.grids.values()])
        self.log_evidence = found[:1] if np.ptp(found) <= 10 * PASSABLE else np.full(1, np.nan)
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
        other = Grid(self.density.tilted(name, power, tilt), grid.outer)
        return other.log_evidence - grid.log_evidence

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
