"""Newton's method with a trust radius and bounds, on many small problems at once."""

from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from .._base import Array, BoolArray, IntArray, Params

Expansion: TypeAlias = tuple[Array, Array, Array]  # value (k,), gradient (p, k), Hessian (p, p, k)
# Takes points (p, k), and which k problems they belong to.
Derivatives: TypeAlias = Callable[[Array, IntArray], Expansion]

# The last step is taken but not checked, and leaves an error of about its square.
LAST_STEP = 1e-4


def minimise(
    derivatives: Derivatives,
    start: Array,
    bounds: Array | None,
    iterations: int,
    probe: bool = False,
) -> tuple[Array, Array, BoolArray]:
    """Return the points reached, their values, and whether each is a strict local minimum.

    Objectives should have a curvature of order 1. `bounds` is (lower, upper), or None.
    Finite differences can show a false minimum on an endless ridge; `probe` checks for that.
    """
    count = start.shape[1]
    found, least, converged = start.copy(), np.full(count, np.inf), np.zeros(count, dtype=bool)
    active: IntArray = np.arange(count)
    point, radius = start, np.full(count, 2.0)
    value, gradient, hessian = derivatives(point, active)
    curvature = np.empty_like(hessian)
    for iteration in range(iterations):
        step, definite = _newton_step(point, gradient, hessian, bounds)
        length, gain = np.abs(step).max(axis=0), -(gradient * step).sum(axis=0)
        # On a flat ridge, rounding keeps the step from shrinking once nothing is left to gain.
        done = definite & (
            (length < LAST_STEP) & (gain < LAST_STEP**2) | (length < 1e-2) & (gain < 1e-12)
        )
        trial = _advance(point, step, radius, bounds)
        going = ~done & np.isfinite(value + length) & (radius > 1e-13) & (length > 0)
        if not going.all():
            leaving, staying = np.flatnonzero(~going), np.flatnonzero(going)
            found[:, active[leaving]] = np.take(np.where(done, trial, point), leaving, axis=1)
            least[active[leaving]] = np.where(done, value - gain / 2, value)[leaving]
            converged[active[leaving]] = done[leaving]
            if probe:
                curvature[..., active[leaving]] = hessian[..., leaving]
            state = point, trial, radius, length, value, gradient, hessian
            active = active[staying]
            point, trial, radius, length, value, gradient, hessian = take_last(staying, *state)
            if not active.size:
                break
        new = derivatives(trial, active)
        taken = np.minimum(length, radius)
        if iteration > 8 and (missed := np.flatnonzero(new[0] > value)).size:
            # A good step along a curved valley lands on its side: step down before judging it.
            there = trial[:, missed]
            down, _ = _newton_step(there, new[1][:, missed], new[2][..., missed], bounds)
            trial[:, missed] = _advance(there, np.nan_to_num(down), taken[missed] / 2, bounds)
            lower_down = derivatives(trial[:, missed], active[missed])
            for part, values in zip(new, lower_down, strict=True):
                part[..., missed] = values
        better = new[0] <= value + 1e-14 * (1 + np.abs(value))
        better &= np.isfinite(new[0] + new[1].sum(axis=0) + new[2].sum(axis=(0, 1)))
        radius = np.where(better, np.maximum(radius, 2 * taken), taken / 4)
        if better.all():
            point, (value, gradient, hessian) = trial, new
        else:
            point, value, gradient, hessian = (
                np.where(better, a, b)
                for a, b in zip((trial, *new), (point, value, gradient, hessian), strict=True)
            )
    found[:, active], least[active] = point, value
    converged &= np.isfinite(least)
    if probe:
        converged[_on_a_ridge(derivatives, found, least, curvature, converged, bounds)] = False
    return found, np.where(np.isfinite(least), least, np.inf), converged


def take_last(kept: IntArray, *arrays: NDArray[Any]) -> list[NDArray[Any]]:
    """The kept problems of each array, whose last axis runs over the problems."""
    return [array.take(kept, axis=-1) for array in arrays]


def _advance(point: Array, step: Array, radius: Array, bounds: Array | None) -> Array:
    """Take the step as far as the radius, or the first bound in its way, allows."""
    share = radius / np.maximum(np.abs(step).max(axis=0), radius)
    if bounds is None:
        return point + share * step
    lower, upper = bounds
    room = np.where(step < 0, lower - point, upper - point) / step
    trial = point + np.minimum(share, np.where(room > 0, room, 1).min(axis=0)) * step
    return snapped(trial, bounds)


def snapped(point: Array, bounds: Params) -> Array:
    """The point, put on any bound that it has passed or missed by a rounding error."""
    lower, upper = bounds
    return np.where(point < lower + 1e-10, lower, np.where(point > upper - 1e-10, upper, point))


def _on_a_ridge(
    derivatives: Derivatives,
    point: Array,
    value: Array,
    hessian: Array,
    chosen: BoolArray,
    bounds: Array | None,
) -> IntArray:
    """Those of the chosen problems whose value does not rise along a nearly flat direction."""
    endless = np.arange(len(point)) if bounds is None else np.flatnonzero(np.isinf(bounds[0]))
    problems = np.flatnonzero(chosen)
    if not endless.size or not problems.size:
        return problems[:0]
    sizes, axes = np.linalg.eigh(hessian[np.ix_(endless, endless, problems)].T)
    flat = sizes[:, 0] < 1e-5 * np.maximum(1, sizes[:, -1] / 10)
    problems = problems[flat]
    if not problems.size:
        return problems
    direction = np.zeros((len(point), len(problems)))
    direction[endless] = axes[flat, :, 0].T
    held = np.abs(direction) == np.abs(direction).max(axis=0)

    def across(points: Array, among: IntArray) -> Expansion:
        there, gradient, curvature = derivatives(points, problems[among])
        return there, *_holding(held[:, among], gradient, curvature)

    ahead, behind = (
        minimise(across, point[:, problems] + sign * direction, bounds, 30)[1] for sign in (1, -1)
    )
    level = value[problems] + 1e-12 * (1 + np.abs(value[problems]))
    return problems[np.minimum(ahead, behind) < level]


def _holding(held: BoolArray, gradient: Array, hessian: Array) -> tuple[Array, Array]:
    """The gradient and Hessian that leave the held coordinates where they are."""
    identity = np.eye(len(held))[:, :, None]
    return np.where(held, 0, gradient), np.where(held | held[:, None], identity, hessian)


def _newton_step(
    point: Array, gradient: Array, hessian: Array, bounds: Array | None
) -> tuple[Array, BoolArray]:
    """The Newton step, with each coordinate held that presses against its bound."""
    if bounds is None:
        return _descend(gradient, hessian)
    at_lower, at_upper = point <= bounds[0], point >= bounds[1]
    if not (at_lower.any() or at_upper.any()):
        return _descend(gradient, hessian)
    held = at_lower & (gradient > -1e-9) | at_upper & (gradient < 1e-9)
    for _ in range(2):
        step, definite = _descend(*_holding(held, gradient, hessian))
        outward = at_lower & (step < 0) | at_upper & (step > 0)
        if not outward.any():
            break
        held |= outward
    return step, definite


def _descend(gradient: Array, hessian: Array) -> tuple[Array, BoolArray]:
    """Solve H s = -g by elimination, making each pivot positive so that s always descends."""
    size = len(gradient)
    matrix, step = [list(row) for row in hessian], list(-gradient)
    definite = np.ones(gradient.shape[1], dtype=bool)
    for j in range(size):
        floor = 1e-10 * np.abs(hessian[j, j]) + 1e-11
        definite &= matrix[j][j] > floor
        matrix[j][j] = np.maximum(np.abs(matrix[j][j]), floor)
        for i in range(j + 1, size):
            factor = matrix[j][i] / matrix[j][j]
            step[i] = step[i] - factor * step[j]
            for k in range(i, size):
                matrix[i][k] = matrix[i][k] - factor * matrix[j][k]
    for j in reversed(range(size)):
        for k in range(j + 1, size):
            step[j] = step[j] - matrix[j][k] * step[k]
        step[j] = step[j] / matrix[j][j]
    return np.array(step), definite
