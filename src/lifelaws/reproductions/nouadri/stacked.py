"""The matrices of a chi-square test for many samples, so that a page can try any formula."""

from typing import NamedTuple

import numpy as np

from ... import fit_many
from ..._base import Array, BoolArray
from ...families import get_family
from ...goodness.classes import group_by_probability
from ...goodness.fitted import FittedLaws


class Matrices(NamedTuple):
    """One matrix of each kind for every sample, along the first axis. Z and W are columns."""

    Z: Array
    B: Array
    information: Array
    W: Array


def matrices(
    samples: Array, family: str, method: str, classes: int, improved: bool = False
) -> Matrices:
    """For equiprobable classes, and for those samples whose fit converged.

    If `improved`, each estimate first takes one step of Fisher scoring towards the MLE. The step
    is taken in the logarithms of the parameters, which must all be positive. In a small sample
    it can overshoot so far that a matrix is singular, and such a sample is left out.
    """
    law, fits = get_family(family), fit_many(samples, family, method)
    converged = (fits.status == "converged").to_numpy()
    x, params = samples[converged].T, fits.loc[converged, list(law.parameters)].to_numpy().T
    with np.errstate(all="ignore"):
        found = _at(FittedLaws(law, params, ()), x, classes)
        if not improved:
            return found
        step = np.linalg.solve(found.information, found.W)[..., 0].T / np.sqrt(len(x))
        found = _at(FittedLaws(law, params * np.exp(step / params), ()), x, classes)
        grouped = found.B.mT @ found.B
        usable = _regular(grouped) & _regular(found.information - grouped)
    return Matrices(*(stack[usable] for stack in found))


def _regular(stack: Array) -> BoolArray:
    """Which symmetric matrices are safely positive definite, whatever their units."""
    return np.asarray(np.linalg.det(stack) > 1e-9 * stack.diagonal(axis1=1, axis2=2).prod(axis=1))


def _at(laws: FittedLaws, x: Array, classes: int) -> Matrices:
    grouping = group_by_probability(laws, x, classes)
    b = grouping.slopes.T
    return Matrices(
        grouping.residuals.T[..., None], b, b.mT @ b + grouping.lost.T, grouping.score.T[..., None]
    )


def quadratic(vectors: Array, forms: Array) -> Array:
    """v' A v for each column v and its matrix A."""
    return (vectors.mT @ forms @ vectors)[:, 0, 0]
