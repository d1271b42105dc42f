"""Minimum Kolmogorov-Smirnov distance.

The distance is 1/2n + max |F(x_i) - (2i - 1)/2n|, which has a corner at its minimum. Each step
linearises the gaps and minimises the largest exactly, as a linear programme in a trust region.
"""

from functools import partial
from typing import NamedTuple

import numpy as np

from .._base import Array, BoolArray, IntArray, Params
from ..families import Family
from ..lifedata.batch import Batch, take_columns
from .chebyshev import chebyshev_step
from .distances import OBJECTIVES, midpoints
from .estimates import Estimates, Fixed
from .newton import snapped
from .objective import Objective
from .registry import estimator
from .search import Search

FEW = 30  # a sample of this size or less always gets a start from another method
POOR = 0.7  # so does one whose largest gap, times the root of its size, is above this


class _State(NamedTuple):
    """Points (k, p), the gaps there (k, n), their derivatives (k, p, n), and the largest gap."""

    point: Array
    gaps: Array
    slopes: Array
    worst: Array

    def take(self, keep: IntArray) -> "_State":
        return _State(*(part.take(keep, axis=0) for part in self))

    def replace(self, where: IntArray, other: "_State") -> None:
        for mine, theirs in zip(self, other, strict=True):
            mine[where] = theirs


@estimator("ks")
def minimum_ks(family: Family, batch: Batch, fixed: Fixed) -> Estimates:
    found, n = Search(Objective(), family, batch, fixed), len(batch.x)
    everyone = guided = found.samples
    starts = [found.coordinates.to_point(s, everyone) for s in found.family.starts(batch.x)]
    if len(starts) > 2 and found.coordinates.bounds is not None and n > FEW:
        # These starts span a closed range, and reach every rival minimum of a law that fits.
        _refine(found, starts, everyone, eager=True)
        guided, starts = np.flatnonzero(~found.converged | (found.value > POOR / n**0.5)), []
    if guided.size:
        # An Anderson-Darling fit leaves no value far in a tail, where its gap would have no slope.
        guide = Search(OBJECTIVES["ad"](n), family, batch.take(guided), fixed).run()
        guesses = [np.where(guide.converged, guide.point, guide.starts[0])]
        guesses += guide.starts if len(starts) > 1 else []
        params = (guide.coordinates.to_params(guess, guide.samples) for guess in guesses)
        _refine(found, [found.coordinates.to_point(p, guided) for p in params], guided)
    stalled = np.flatnonzero(_on_a_plateau(found.value, len(batch.x)))
    if stalled.size:
        _refine(found, found.further_starts(stalled, guess=True), stalled)
    found.cross_corners(partial(_refine, found), everyone)
    return found.estimates()


def _on_a_plateau(worst: Array, n: int) -> BoolArray:
    """A value far in a tail has a gap of (k + 1/2) / n and no slope, which can stop a search."""
    return np.abs(worst * n % 1 - 0.5) < 1e-6


def _refine(found: Search, starts: list[Array], samples: IntArray, eager: bool = False) -> None:
    """Move each start to the nearest minimum of the largest gap, and keep the best.

    An `eager` search drops runs sooner, which is safe only where the gaps are nearly linear.
    """
    owners = np.tile(samples, len(starts))
    active: IntArray = np.arange(len(owners))
    radius: Array = np.full(len(owners), 1.0)
    state = _linearise(found, np.concatenate(starts, axis=1).T, owners)
    ends, least, converged = state.point.copy(), state.worst.copy(), np.zeros(len(owners), bool)
    for _ in range(200):
        trial, promised = _propose(found, state, radius)
        done = state.worst - promised < 1e-10
        ends[active], least[active] = state.point, np.fmin(state.worst, np.inf)
        if done.any():
            converged[active[done]] = _determined(found, state.slopes[done])
        going = ~done & np.isfinite(promised)
        if len(starts) > 1:
            # A run is overtaken when its next step stays near the best run of its sample.
            place = active % len(samples)
            leader = least.reshape(len(starts), -1).argmin(axis=0)[place] * len(samples) + place
            near = np.abs(trial - ends[leader]).max(axis=1) <= np.minimum(radius, 0.15)
            out = near & (leader != active)
            if eager:
                aims, rivals = ends.copy(), np.arange(len(starts))[:, None] * len(samples) + place
                aims[active] = trial
                out |= _outrun(state, trial, promised, radius, aims[rivals], least[rivals])
            going &= ~out | _on_a_plateau(least[leader], len(found.batch.x))
        if not going.any():
            break
        if not going.all():
            state, active = state.take(np.flatnonzero(going)), active[going]
            trial, promised, radius = trial[going], promised[going], radius[going]
        state, radius = _try(found, state, trial, promised, radius, owners[active])
    # On a plateau the first run stands. Otherwise rounding would choose, and often a wild point.
    plateau = (np.floor(least * len(found.batch.x)) + 0.5) / len(found.batch.x)
    least = np.where((least > plateau - 1e-15) & (least < plateau + 1e-10), plateau, least)
    found.keep_best(samples, ends.T, least, converged)


def _outrun(
    state: _State, trial: Array, promised: Array, radius: Array, aims: Array, rivals: Array
) -> BoolArray:
    """Whether each run aims where a better one does, or cannot hope to catch up with the best.

    `aims` (runs, k, p) and `rivals` (runs, k) are the next points and the largest gaps of all the
    runs of the same sample.
    """
    same = np.abs(aims - trial).max(axis=2) < np.minimum(radius / 2, 0.05)
    unhindered = np.abs(trial - state.point).max(axis=1) < 0.99 * radius
    behind = promised - rivals.min(axis=0) > 3 * (state.worst - promised) + 1e-9
    return (same & (rivals < state.worst)).any(axis=0) | unhindered & behind


def _try(
    found: Search, state: _State, trial: Array, promised: Array, radius: Array, samples: IntArray
) -> tuple[_State, Array]:
    """Move to the trial points where they are better, and set the next radius."""
    new, moves = _linearise(found, trial, samples), np.abs(trial - state.point)
    length, hoped = moves.max(axis=1), state.worst - promised
    # A good step along a curved ridge lands beside it. Hold its longest move, and step back on.
    poor = np.flatnonzero(state.worst - new.worst < 0.6 * hoped)
    if poor.size and trial.shape[1] > 1:
        room = np.where(length[poor] > moves[poor].T, length[poor], 0)
        back = _propose(found, new.take(poor), room)[0]
        new.replace(poor, _linearise(found, back, samples[poor]))
    share = np.nan_to_num((state.worst - new.worst) / hoped, nan=-np.inf)
    better = (share > 0) & np.isfinite(new.slopes.sum(axis=(1, 2)))
    if (worse := np.flatnonzero(~better)).size:
        new.replace(worse, state.take(worse))
    # A parabola through the promised and the real gain puts the minimum this far along the step.
    best = 0.5 / (1 - np.minimum(share, 0.9))
    onward = np.maximum(np.clip(np.abs(best - 1), 0.05, 3) * length, radius * (share > 0.75))
    return new, np.where(better, onward, np.clip(best, 0.1, 0.5) * length)


def _determined(found: Search, slopes: Array) -> BoolArray:
    """False where the cdf no longer moves in some direction, as on a ridge out to infinity."""
    bounds = found.coordinates.bounds
    endless = slopes if bounds is None else slopes[:, np.isinf(bounds[0, :, 0])]
    squares = np.einsum("mji,mki->mjk", endless, endless) / slopes.shape[2]
    return np.linalg.eigvalsh(squares).min(axis=1, initial=np.inf) > 1e-12


def _propose(found: Search, state: _State, radius: Array) -> tuple[Array, Array]:
    """The best point within the radius if the gaps were linear, and its largest gap."""
    point, bounds = state.point.T, found.coordinates.bounds
    lower, upper = (-np.inf, np.inf) if bounds is None else bounds
    down, up = np.minimum(radius, point - lower), np.minimum(radius, upper - point)
    step, promised = chebyshev_step(state.gaps, state.slopes, down, up)
    return snapped(point + step, (lower, upper)).T, promised


def _linearise(found: Search, point: Array, samples: IntArray) -> _State:
    """The gaps at these points, with their derivatives."""
    (count, size), n = point.shape, len(found.batch.x)
    gaps, slopes, target = np.empty((count, n)), np.empty((count, size, n)), midpoints(n)

    def work(run: slice) -> list[Array]:
        u, along = _cdf_and_slopes(found, point[run].T, samples[run])
        gap = u - target
        gaps[run] = gap.T
        for j, slope in enumerate(along):
            slopes[run, j] = np.transpose(slope)
        return [np.abs(gap).max(axis=0)]

    return _State(point, gaps, slopes, *found.in_chunks(work, count))


def _cdf_and_slopes(found: Search, point: Array, samples: IntArray) -> tuple[Array, Params]:
    """From the family if it has the slopes, and otherwise by one-sided differences."""
    family, coordinates = found.family, found.coordinates
    if family.cdf_slopes:
        t = take_columns(found.prepared.x, samples)
        u, slopes = family.cdf_slopes(t, *coordinates.to_params(point, samples))
        return u, [slopes[j] for j in coordinates.free]
    size, bounds = len(point), coordinates.bounds
    steps = np.where((np.inf if bounds is None else bounds[1]) < point + 1e-7, -1e-7, 1e-7)
    points = point[:, None] + np.eye(size, size + 1, 1)[:, :, None] * steps[:, None]
    u = family.cdf(
        take_columns(found.batch.x, samples), *coordinates.to_params(points[:, :, None], samples)
    )
    return u[0], (u[1:] - u[0]) / steps[:, None]
