"""Gradients and Hessians by finite differences, for families that supply no derivatives."""

import itertools
from collections.abc import Callable

import numpy as np

from .._base import Array, IntArray
from .newton import Derivatives, Expansion

STEP = 1.5e-4  # in units of 1 / sqrt(curvature)


def by_differences(
    values: Callable[[Array, IntArray], Array], shape: tuple[int, int], bounds: Array | None
) -> Derivatives:
    """Differentiate `values(points (p, s, k), problems) -> (s, k)`.

    Each of the problems keeps its own steps, fitted to the curvature that it last showed.
    """
    size = shape[0]
    axes = np.eye(size)
    pairs = list(itertools.combinations(range(size), 2))
    directions = np.array([*axes, *(axes[j] + axes[k] for j, k in pairs)])
    stencil = np.concatenate([np.zeros((1, size)), directions, -directions]).T[:, :, None]
    steps = np.full(shape, STEP)

    def once(point: Array, problems: IntArray) -> Expansion:
        h = steps[:, problems]
        centre = point if bounds is None else np.clip(point, bounds[0] + h, bounds[1] - h)
        f = values(centre[:, None] + stencil * h[:, None], problems)
        value, (up, down) = f[0], np.split(f[1:], 2)
        bend = up + down - 2 * value
        gradient = (up - down)[:size] / (2 * h)
        hessian = np.empty((size, size, len(problems)))
        hessian[range(size), range(size)] = bend[:size] / h**2
        for (j, k), both in zip(pairs, bend[size:], strict=True):
            hessian[j, k] = hessian[k, j] = (both - bend[j] - bend[k]) / (2 * h[j] * h[k])
        if bounds is not None:  # carry the expansion from the stencil's centre to the bound
            offset = point - centre
            change = (hessian * offset).sum(axis=1)
            value = value + ((gradient + change / 2) * offset).sum(axis=0)
            gradient = gradient + change
        return value, gradient, hessian

    def derivatives(point: Array, problems: IntArray) -> Expansion:
        value, gradient, hessian = once(point, problems)
        again = np.arange(len(problems))
        for _ in range(6):
            used = steps[:, problems[again]]
            ideal = STEP / np.sqrt(np.abs(hessian[range(size), range(size)][:, again]))
            ideal = np.where(ideal > used / 100, np.minimum(ideal, 10 * STEP), used / 100)
            finite = np.isfinite(value[again])
            steps[:, problems[again]] = np.where(finite, np.maximum(ideal, 1e-13), used)
            again = again[finite & (ideal < used / 10).any(axis=0)]
            if not again.size:
                break
            finer = once(point[:, again], problems[again])
            value[again], gradient[:, again], hessian[:, :, again] = finer
        return value, gradient, hessian

    return derivatives
