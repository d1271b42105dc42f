"""Profile-likelihood intervals: the range of a quantity over the laws that the data do not reject.

A spring pulls the quantity towards a target while the likelihood resists. Wherever the two
balance, the likelihood is the highest possible for the value reached, so that point lies on the
profile. Moving the target traces the profile of any smooth quantity, with no change of parameters.

Where the likelihood is nearly a parabola, Newton's method gets from Wald's limit to the profile's
in a few steps. Only the ends that it cannot settle are traced.
"""

from collections.abc import Sequence
from functools import cache
from itertools import product

import numpy as np

from ..._base import Array, BoolArray, IntArray
from ...estimators.differences import by_differences
from ...estimators.engine import estimate
from ...estimators.estimates import FAILED
from ...estimators.newton import minimise
from ...families.domains import Closed
from .quantities import Quantity
from .surface import Surface, Tangents

# Of the spring, as a multiple of the profile's own curvature at the fit. A soft spring is quicker,
# but jumps over a stretch where the profile bends the other way, so a stiff one is tried next.
STIFFNESSES = (4.0, 400.0)
FAR = 1e4  # standard errors; a profile that has not fallen by then leaves that end open
TOLERANCE = 1e-5  # on the root of twice the drop in log-likelihood
LARGEST_LOG = 700  # floating-point numbers end at about exp(709)
DIRECT_STEPS = 10
LAST_STEP = 1e-3  # standard errors; it leaves an error of about its square


def profile_limits(surface: Surface, quantities: Sequence[Quantity], z: float) -> Array:
    """A row of limits for each quantity, where the profile has first fallen by z^2 / 2."""
    if z == 0:
        return np.array([surface.value(q, surface.best) for q in quantities]) * np.ones(2)
    start = _inner_start(surface, z)
    at_limits = _limit_laws_within(surface, z)
    limits = np.array([surface.value(quantity, start) for quantity in quantities]) * np.ones(2)
    for row, quantity in zip(limits, quantities, strict=True):
        for value in (surface.value(quantity, point)[0] for point in at_limits):
            if np.isinf(value):
                row[int(value > 0)] = value
    rows, sides = np.nonzero(np.isfinite(limits))
    for stiffness in STIFFNESSES:
        if rows.size:
            sought = [quantities[row] for row in rows.tolist()]
            springs = Springs(surface, sought, 2.0 * sides - 1, start, stiffness)
            limits[rows, sides] = springs.origin + springs.unit * _trace(springs, z)
            lost = np.isnan(limits[rows, sides])
            rows, sides = rows[lost], sides[lost]
    return limits


class Springs:
    """A quantity and a direction for each end sought. Distances count rough standard errors."""

    def __init__(
        self,
        surface: Surface,
        quantities: Sequence[Quantity],
        signs: Array,
        start: Array,
        stiffness: float,
    ) -> None:
        self.surface, self.quantities, self.start = surface, quantities, start
        self.stiffness = stiffness
        self.origin, gradients = Tangents(surface, start).at_one_point(quantities)
        curvatures, axes = np.linalg.eigh(np.nan_to_num(surface.information))
        self.axes = axes / np.sqrt(np.maximum(np.abs(curvatures), 1))  # a standard error long
        along = gradients @ self.axes
        self.unit = signs * np.sqrt((along * along).sum(axis=1))
        self.headings = along / self.unit[:, None]  # towards each of Wald's limits, on those axes

    def reached(self, points: Array, ends: IntArray) -> Array:
        law, params = self.surface.law, np.array(self.surface.params(points))
        values = [
            self.quantities[end].value(law, list(params[..., column, None]))
            for column, end in enumerate(ends)
        ]
        return (np.concatenate(values, axis=-1) - self.origin[ends]) / self.unit[ends]

    def settle(self, points: Array, targets: Array, ends: IntArray) -> tuple[Array, BoolArray]:
        """The points at which these springs balance the likelihood, and whether each was found."""
        surface = self.surface

        def energy(points: Array, which: IntArray) -> Array:
            stretch = self.reached(points, ends[which]) - targets[which]
            return (surface.drop(points) + self.stiffness / 2 * stretch**2) / surface.failures

        derivatives = by_differences(energy, points.shape, surface.bounds)
        found, _, settled = minimise(derivatives, points, surface.bounds, 100)
        if surface.bounds is not None and not settled.all():  # it may stall just short of a bound
            for bound in surface.bounds:
                found = np.where(np.abs(found - bound) < 1e-6, bound, found)
            found, _, settled = minimise(derivatives, found, surface.bounds, 100)
        return found, settled

    def infinite_beyond(self, points: Array, ends: IntArray, z: float) -> BoolArray:
        """Whether a law a little further on is not rejected and has, say, an infinite mean."""
        further = points + (points - self.start) / 100
        if self.surface.bounds is not None:
            further = np.clip(further, *self.surface.bounds)
        return (self.reached(further, ends) == np.inf) & (self.surface.drop(further) < z**2 / 2)


def _direct(springs: Springs, z: float) -> Array:
    """Solve drop = z^2 / 2 and grad(drop) = pull * grad(quantity) together; NaN if that fails."""
    count, size = springs.headings.shape
    result, ends = np.full(count, np.nan), np.arange(count)
    if springs.surface.bounds is not None:
        return result
    offsets, to_slopes, to_bends = _stencil(size)
    around = springs.start + springs.axes @ offsets
    place, pull = z * springs.headings, np.full(count, z)
    for _ in range(DIRECT_STEPS):
        points = around[:, :, None] + (springs.axes @ place.T)[:, None]
        drop, reach = springs.surface.drop(points).T, springs.reached(points, ends).T
        rise, lean, root = drop @ to_slopes, reach @ to_slopes, np.sqrt(2 * drop[:, 0])
        bend = ((drop - pull[:, None] * reach) @ to_bends).reshape(-1, size, size)
        system = np.zeros((len(ends), size + 1, size + 1))
        system[:, :-1, :-1], system[:, :-1, -1], system[:, -1, :-1] = bend, -lean, rise
        wanted = np.column_stack([-rise, root * (z - root)])
        try:
            solved = np.linalg.solve(system, wanted[..., None])[..., 0]
        except np.linalg.LinAlgError:
            break
        step, pull = solved[:, :-1], solved[:, -1]
        length = np.abs(step).max(axis=1)
        if (done := (length < LAST_STEP) & (pull > 0) & (np.abs(root - z) < 10 * LAST_STEP)).any():
            # Keep only a point at which a spring would balance the likelihood, and not a saddle.
            held = bend + springs.stiffness * lean[:, :, None] * lean[:, None]
            done[done] = np.linalg.eigvalsh(held[done])[:, 0] > 0
            result[ends[done]] = (reach[:, 0] + (lean * step).sum(axis=1))[done]
        going = ~done & np.isfinite(length)
        if not going.any():
            break
        place = place + step / np.maximum(length, 1)[:, None]
        ends, place, pull = ends[going], place[going], pull[going]
    return result


@cache
def _stencil(size: int, step: float = 1e-2) -> tuple[Array, Array, Array]:
    """Offsets, the first of them 0; and matrices from values there to a gradient and a Hessian."""
    grid = np.array(list(product((0, 1, -1), repeat=size)))
    offsets = step * grid[np.count_nonzero(grid, axis=1) <= 2]
    squares = (offsets[:, :, None] * offsets[:, None]).reshape(len(offsets), -1) / 2
    weights = np.linalg.pinv(np.column_stack([np.ones(len(offsets)), offsets, squares])).T
    return offsets.T, weights[:, 1 : size + 1], weights[:, size + 1 :]


def _trace(springs: Springs, z: float) -> Array:
    """Move each target outwards until the profile has fallen by z^2 / 2, and then close in."""
    count = len(springs.origin)
    points = np.repeat(springs.start, count, axis=1)  # the furthest known to be inside
    inner, outer = np.zeros(count), np.full(count, np.inf)
    last, last_miss = np.zeros(count), np.full(count, -z)
    targets, result = np.full(count, z * (1 + 1 / springs.stiffness)), _direct(springs, z)
    ends = np.flatnonzero(np.isfinite(springs.unit))
    result[springs.unit == 0] = 0.0
    for _ in range(80):
        ends = ends[np.isnan(result[ends])]
        if not ends.size:
            break
        target = targets[ends]
        found, settled = springs.settle(points[:, ends], target, ends)
        miss = np.sqrt(2 * np.maximum(springs.surface.drop(found), 0)) - z
        inside = miss < 0
        points[:, ends[inside]] = found[:, inside]
        low = inner[ends] = np.where(inside, target, inner[ends])
        high = outer[ends] = np.where(inside, outer[ends], target)
        done = (np.abs(miss) < TOLERANCE) | (high - low < 1e-9 * low) & (np.abs(miss) < 1e-2)
        open_end = (low > FAR) | springs.infinite_beyond(found, ends, z)
        # The data may not reject laws so extreme that a parameter overflows. The trace ends there.
        stuck = inside & ~settled & (np.abs(found) > LARGEST_LOG).any(axis=0)
        reached = springs.reached(found, ends)
        value = springs.origin[ends] + springs.unit[ends] * reached
        open_end |= stuck & (np.abs(value) > LARGEST_LOG)
        result[ends] = np.select([open_end, done & settled], [np.inf, reached], np.nan)
        secant = target - miss * (target - last[ends]) / (miss - last_miss[ends])
        trusted = (secant > low) & (secant < np.minimum(high, 2 * target))
        targets[ends] = np.where(trusted, secant, np.minimum((low + high) / 2, 2 * target))
        last[ends], last_miss[ends] = target, miss
        ends = ends[~stuck]
    return result


def _inner_start(surface: Surface, z: float) -> Array:
    """The fit; or, for a fit at a limit law, a point close by whose parameters are all finite."""
    if surface.bounds is None:
        return surface.best
    lower, upper = surface.bounds
    margin = np.where(np.isfinite(lower), np.minimum(upper - lower, 1) / 4, 0)
    for shrink in 2.0 ** np.arange(30):
        point = np.clip(surface.best, lower + margin / shrink, upper - margin / shrink)
        if surface.drop(point)[0] < z**2 / 20:
            break
    return point


def _limit_laws_within(surface: Surface, z: float) -> list[Array]:
    """The best point of each limit law that the data do not reject."""
    fixed, points = surface.fit.fixed, []
    for name, domain in surface.law.parameters.items():
        if not isinstance(domain, Closed) or name in fixed:
            continue
        for end in filter(np.isfinite, (domain.lower, domain.upper)):
            if len(surface.best) == 1:
                points.append(np.full((1, 1), end))
                continue
            limit = estimate(surface.law, surface.batch, "mle", {**fixed, name: end})
            if limit.status[0] != FAILED:
                points.append(surface.points(limit.params))
    return [point for point in points if surface.drop(point)[0] < z**2 / 2]
