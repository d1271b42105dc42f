"""Pearson's statistic and its modifications, from one decomposition of the residuals Z."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from scipy.special import chdtrc

from .._base import Array, BoolArray, IntArray
from .classes import Grouping

# Shares of information below these count as none. Finite differences are good to about 1e-10,
# and a share is the square of such an error.
NO_INFORMATION = 1e-11
NO_SHARE = 1e-9


@dataclass(frozen=True)
class Decomposition:
    """Each test's statistic and degrees of freedom, for every sample.

    `seen` is the rank of J, and `usable` counts those of its directions in which I - J is not 0.
    """

    tests: Mapping[str, tuple[Array, IntArray]]
    counted: BoolArray  # as `decompose` was given it
    seen: IntArray
    usable: IntArray

    def fields(self, test: str) -> tuple[Array, IntArray, Array]:
        """The statistic, its df and its p-value, which is NaN where no df is left."""
        statistic, df = self.tests[test]
        return statistic, df, chdtrc(np.where(df > 0, df, np.nan), statistic)


def decompose(grouping: Grouping, counted: BoolArray, at_boundary: BoolArray) -> Decomposition:
    """Split Z into its part along the columns of B, and the rest.

    In coordinates where I is the identity, J has eigenvalues g in [0, 1]: the shares of the
    information that survive grouping. Along each eigenvector, Z has variance 1 - g at the MLE;
    everywhere else it has variance 1. A direction with g = 0 or g = 1 is never divided by.

    `counted` (s, samples) is false for a parameter to treat as known. At a boundary the score
    does not vanish, so there the statistics for the MLE take Singh's correction too.
    """
    z = grouping.residuals.T
    b, lost, score = (grouping.slopes * counted[:, None]).T, grouping.lost.T, grouping.score.T
    lost = lost * (counted[:, None] * counted).T
    information = b.mT @ b + lost
    finite = np.isfinite(information).all(axis=(1, 2)) & np.isfinite(z).all(axis=1)
    b, information = (np.where(np.reshape(finite, (-1, 1, 1)), a, 0) for a in (b, information))

    root = _inverse_root(information)
    b = b @ root
    shares, axes = np.linalg.eigh(b.mT @ b)
    seen = shares > NO_SHARE
    usable = seen & (1 - shares > NO_SHARE)
    size = np.sqrt(np.where(seen, shares, 1))
    along = np.where(seen, (z[:, None] @ b @ axes)[:, 0] / size, 0)
    corrected = along - size * (score[:, None] @ root @ axes)[:, 0]
    weight = usable / np.where(usable, 1 - shares, 1)

    pearson = np.where(finite, (z**2).sum(axis=1), np.nan)
    rest = np.maximum(pearson - (along**2).sum(axis=1), 0)
    singh_part = (weight * corrected**2).sum(axis=1)
    mle_part = np.where(at_boundary, singh_part, (weight * along**2).sum(axis=1))
    rest_df, part_df = grouping.dimensions - seen.sum(axis=1), usable.sum(axis=1)
    results = {
        "pearson": (pearson, rest_df),
        "dn": (rest, rest_df),
        "mcculloch": (np.where(finite, mle_part, np.nan), part_df),
        "nrr": (rest + mle_part, rest_df + part_df),
        "singh": (rest + singh_part, rest_df + part_df),
    }
    # With the score kept in, the statistic does not depend on how exactly the MLE was found.
    results["bn"] = results["singh"]
    return Decomposition(results, counted, seen.sum(axis=1), part_df)


def _inverse_root(information: Array) -> Array:
    """A with A' I A = 1 in the directions that the law depends on, and 0 in any other."""
    size = np.sqrt(np.diagonal(information, axis1=1, axis2=2))
    scale = 1 / np.where(size > 0, size, np.inf)[:, :, None]
    values, vectors = np.linalg.eigh(information * scale * scale.mT)
    return scale * vectors / np.sqrt(np.where(values > NO_INFORMATION, values, np.inf))[:, None]
