"""Minimise an objective for every sample of a batch, for any family."""

from collections.abc import Callable, Sequence
from functools import cached_property, partial

import numpy as np

from .._base import Array, BoolArray, IntArray
from ..families import Family
from ..families.base import has_implicit_end
from ..lifedata.batch import CHUNK_VALUES, Batch
from .causes import NO_OPTIMUM, OVERFLOW, threshold_cause
from .coordinates import Coordinates
from .differences import by_differences
from .estimates import BOUNDARY, CONVERGED, FAILED, Estimates, Fixed
from .newton import Expansion, minimise
from .objective import Objective

# Sample sizes up to which a search that has converged still tries further starts:
TINY_SAMPLE = 7  # from every run of its values; and always, if the family reaches limit laws
SMALL_SAMPLE = 10  # if it ended at a limit law
MAY_LEAVE_OUT = 100  # if an end of the support can pass the outermost values
LEFT_OUT = ((2, 0), (3, 0), (0, 2), (0, 3), (1, 1))  # lowest and highest values, in those starts
MOST_PASSED = 8  # lowest values that a threshold has passed, in those starts
WORTHWHILE = 1e-9  # the gain for which a threshold walks on
EXACT = 1e-12  # a distance below this is zero, as where moments match, and cannot gain

STEPS_WITH_DERIVATIVES = 60  # a search that needs more is finished by differences
STEPS_BY_DIFFERENCES = 200

# How much lower a criterion must be to displace another.
UNSETTLED_MARGIN = 1e-9  # for a point that is no minimum
BOUNDARY_MARGIN = 1e-11  # for a point inside the range, against one at a limit law
NEVER = 1e300  # a margin that nothing meets


class Search:
    """The state of one search: the best point so far for each sample."""

    def __init__(self, objective: Objective, family: Family, batch: Batch, fixed: Fixed) -> None:
        closure = family.closure
        closed = closure is not None and all(name in closure.parameters for name in fixed)
        self.parent, self.family = family, closure if closure and closed else family
        self.objective, self.batch = objective, batch
        self.coordinates = Coordinates(self.family, batch, fixed, objective.needs_support)
        self.fast = objective.has_derivatives(self.family) and len(batch.x) >= self.family.jets_from
        self.samples = np.arange(batch.size)
        self.point = np.full((len(self.coordinates.free), batch.size), np.nan)
        self.value = np.full(batch.size, np.inf)
        self.converged = np.zeros(batch.size, dtype=bool)

    @cached_property
    def prepared(self) -> Batch:
        """The batch as the family's derivatives take it."""
        return self.batch.with_times(partial(self.objective.prepare, self.family))

    def run(self) -> "Search":
        """Search with the family's derivatives, then by differences where that fell short."""
        given = self.family.starts(self.batch.typical())
        self.starts = points = [self.coordinates.to_point(start, self.samples) for start in given]
        if self.fast:
            self._explore(points, self.samples, fast=True)
            points = [*points, self.point]
        rest = np.flatnonzero(~self.converged)
        if rest.size:
            self.value[rest] = np.inf  # the two paths' values may differ by a constant
            self._explore([point[:, rest] for point in points], rest, fast=False)
        return self

    def retry(self, points: list[Array]) -> None:
        """Search again from these points. The objective's two paths must give the same values."""
        self._descend(points, self.samples, self.fast)

    def _explore(self, points: list[Array], samples: IntArray, fast: bool) -> None:
        """Search from these points, and from further starts where the result is in doubt."""
        self._descend(points, samples, fast)
        rugged = self.value[samples] > self.objective.rugged
        if len(self.batch.x) <= SMALL_SAMPLE:
            rugged |= self.coordinates.at_bound(self.point[:, samples])
        if len(self.batch.x) <= TINY_SAMPLE and self.coordinates.bounds is not None:
            rugged[:] = True  # a family that reaches limit laws has many ways to fit so few values
        if self._may_leave_values_out():
            rugged[:] = True
        doubtful = samples[np.where(self.converged[samples], rugged, not fast)]
        if doubtful.size:
            self._descend(self.further_starts(doubtful, guess=not fast), doubtful, fast)
        if not fast:
            self.cross_corners(partial(self._descend, fast=False), samples)

    def cross_corners(
        self, descend: Callable[[list[Array], IntArray], None], samples: IntArray
    ) -> None:
        """A threshold that may pass values can have a minimum between each two of them.

        Start it below each of the first few, then walk on from the best for as long as that gains.
        """
        if not self.coordinates.crossing:
            return
        matched = self.converged[samples] & (self.value[samples] < EXACT)
        if not (samples := samples[~matched]).size:
            return
        x = self.batch.take(samples).x
        passed = range(1, min(len(x) // 4, MOST_PASSED) + 1) if len(x) <= MAY_LEAVE_OUT else ()
        starts = [self.coordinates.to_point(self.family.starts(x[k:])[0], samples) for k in passed]
        while samples.size:
            before = self.value[samples]
            descend(starts + self.coordinates.across_corners(self.point, samples), samples)
            gained = self.converged[samples] & (self.value[samples] < before - WORTHWHILE)
            starts, samples = [], samples[gained]

    def _may_leave_values_out(self) -> bool:
        """Whether a fit can gain by moving an end of its support past the outermost values.

        Each choice of values to leave out has its own minimum, however good the first looked.
        In simulations the first was the lowest beyond 50 values. A threshold has `cross_corners`.
        """
        small = len(self.batch.x) <= MAY_LEAVE_OUT
        return has_implicit_end(self.parent) and small and self.objective.rugged < np.inf

    def further_starts(self, samples: IntArray, guess: bool) -> list[Array]:
        """Starts fitted to parts of a sample: a rival minimum follows some values, not all."""
        x = self.batch.take(samples).typical()
        n, quarter = len(x), max(1, len(x) // 4)
        parts = [x[quarter:-quarter], x[:-1], x[1:], x[: (n + 1) // 2], x[n // 2 :]]
        if self.objective.rugged < np.inf:
            parts.append(_densest_half(x))
        if n <= TINY_SAMPLE:
            parts = [x[i:j] for i in range(n) for j in range(i + 2, n + (i > 0))]
            parts += [np.clip(x, part[0], part[-1]) for part in parts]
        elif self._may_leave_values_out():
            parts += [x[i : n - j] for i, j in LEFT_OUT]
        starts = [start for part in (*parts, x[[0, -1]]) for start in self.family.starts(part)]
        if guess:
            starts += Family.starts(self.family, x)
        return [self.coordinates.to_point(start, samples) for start in starts]

    def _descend(self, starts: list[Array], samples: IntArray, fast: bool) -> None:
        """Search from every start at once, and keep what improves on the best so far."""
        start, owners = np.concatenate(starts, axis=1), np.tile(samples, len(starts))
        points, values, converged = self._minimise(start, owners, fast)
        # Derivatives overflow where a start leaves values far in a tail, as a rival minimum may.
        lost = np.flatnonzero(np.isinf(values))
        if fast and lost.size and self.objective.rugged < np.inf:
            again = self._minimise(start[:, lost], owners[lost], fast=False)
            points[:, lost], values[lost], converged[lost] = again
        self.keep_best(samples, points, values, converged)

    def _minimise(
        self, start: Array, owners: IntArray, fast: bool
    ) -> tuple[Array, Array, BoolArray]:
        bounds = self.coordinates.bounds
        if fast:
            exact = partial(self._derivatives, owners)  # field data can leave a likelihood flat
            return minimise(exact, start, bounds, STEPS_WITH_DERIVATIVES, not self.batch.plain)
        derivatives = by_differences(partial(self._values, owners), start.shape, bounds)
        return minimise(derivatives, start, bounds, STEPS_BY_DIFFERENCES, probe=True)

    def keep_best(
        self, samples: IntArray, points: Array, values: Array, converged: BoolArray
    ) -> None:
        """Take in the ends of searches, laid out as one run of `samples` for each start."""
        # A lower value that is no minimum shows that a minimum found elsewhere was only local.
        # The exception is an unbounded likelihood, whose local maximum is the estimate.
        handicap = NEVER if "threshold" in self.coordinates.kinds else UNSETTLED_MARGIN

        def rank(point: Array, value: Array, settled: BoolArray) -> Array:
            """A tie goes to the boundary: the other point is on its way there."""
            return value + handicap * ~settled - BOUNDARY_MARGIN * self.coordinates.at_bound(point)

        for first in range(0, len(values), len(samples)):
            run = slice(first, first + len(samples))
            point, value, settled = points[:, run], values[run], converged[run]
            so_far = self.point.take(samples, axis=1)
            best = rank(so_far, self.value[samples], self.converged[samples])
            keep = np.flatnonzero((rank(point, value, settled) < best) | np.isinf(best))
            self.point[:, samples[keep]] = point.take(keep, axis=1)
            self.value[samples[keep]], self.converged[samples[keep]] = value[keep], settled[keep]

    def in_chunks(self, work: Callable[[slice], Sequence[Array]], count: int) -> list[Array]:
        """Apply `work` to cache-sized runs of samples, and join the results."""
        width = max(1, CHUNK_VALUES // len(self.batch.x))
        if count <= width:
            return list(work(slice(None)))
        parts = [work(slice(first, first + width)) for first in range(0, count, width)]
        return [np.concatenate(pieces, axis=-1) for pieces in zip(*parts, strict=True)]

    def _params(self, point: Array, samples: IntArray) -> Array:
        """A row for every parameter, the fixed ones included."""
        params = np.empty((len(self.family.parameters), len(samples)))
        for row, values in zip(params, self.coordinates.to_params(point, samples), strict=True):
            row[:] = values
        return params

    def _values(self, owners: IntArray, points: Array, problems: IntArray) -> Array:
        samples = owners[problems]

        def work(run: slice) -> list[Array]:
            params = self.coordinates.to_params(points[:, :, None, run], samples[run])
            return [self.objective.value(self.family, self.batch.take(samples[run]), params)]

        return self.in_chunks(work, len(samples))[0]

    def _derivatives(self, owners: IntArray, point: Array, problems: IntArray) -> Expansion:
        samples = owners[problems]
        params = self._params(point, samples)

        def work(run: slice) -> Expansion:
            batch = self.prepared.take(samples[run])
            return self.objective.derivatives(self.family, batch, list(params[:, run]))

        value, gradient, hessian = self.in_chunks(work, len(samples))
        free = self.coordinates.free
        if len(free) < len(params):
            gradient, hessian = gradient[free], hessian[free][:, free]
        self.coordinates.rescale(gradient, hessian, samples)
        return value, gradient, hessian

    def estimates(self) -> Estimates:
        params = self._params(self.point, self.samples)
        status = np.where(self.coordinates.at_bound(self.point), BOUNDARY, CONVERGED)
        # A search that runs into overflow or underflow stops there as it would at a minimum.
        free = params[self.coordinates.free]
        beyond = (free > OVERFLOW) | ((free > 0) & (free < 1 / OVERFLOW))
        status[~self.converged | beyond.any(axis=0)] = FAILED
        reason = self._cause(params, np.flatnonzero(status == FAILED)[:1])
        if self.family is self.parent:
            return Estimates(params, status, reason, criterion=self.value)
        natural = np.array(np.broadcast_arrays(*self.family.to_parent(*params)))
        return Estimates(natural, status, reason, params, self.value)

    def _cause(self, params: Array, failed: IntArray) -> str:
        """Why this sample has no estimate."""
        for row in self.coordinates.free if failed.size else ():
            name, domain = list(self.family.parameters.items())[row]
            if domain == "threshold":
                sample, end = self.batch.take(failed), params[:, failed]
                return threshold_cause(self.objective, self.family, sample, end, name)
        return NO_OPTIMUM


def _densest_half(x: Array) -> Array:
    """In each sorted column, the shortest run that holds half of the values."""
    count = (len(x) + 1) // 2
    first = (x[count - 1 :] - x[: len(x) - count + 1]).argmin(axis=0)
    return np.take_along_axis(x, first + np.arange(count)[:, None], axis=0)


def search(objective: Objective, family: Family, batch: Batch, fixed: Fixed) -> Estimates:
    """The minimiser of `objective` for each sample."""
    return Search(objective, family, batch, fixed).run().estimates()
