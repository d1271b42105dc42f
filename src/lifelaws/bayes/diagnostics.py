"""Whether Markov chains have mixed. Each function takes draws with one chain in each column."""

import numpy as np
from scipy.special import ndtri

from .._base import Array

LEAST_EFFECTIVE = 400
MOST_R_HAT = 1.01


def _halves(chains: Array) -> Array:
    """Each half as a chain of its own, so that a drift shows as disagreement."""
    half = len(chains) // 2
    return np.hstack([chains[:half], chains[-half:]])


def normal_scores(chains: Array) -> Array:
    """Ranks on the normal scale, which have a variance whatever the posterior's tails."""
    from scipy.stats import rankdata  # slow to import

    return ndtri((rankdata(chains).reshape(chains.shape) - 3 / 8) / (chains.size + 1 / 4))


def _variances(chains: Array) -> tuple[float, float]:
    """The variance within chains, and the estimate of the whole that adds the one between."""
    within = chains.var(axis=0, ddof=1).mean()
    return within, within * (1 - 1 / len(chains)) + chains.mean(axis=0).var(ddof=1)


def r_hat(chains: Array) -> float:
    """Split R-hat on ranks: the worse of those for the centre and for the spread."""
    halves = _halves(chains)
    pairs = [_variances(normal_scores(c)) for c in (halves, np.abs(halves - np.median(halves)))]
    return float(np.sqrt(np.max([whole / within for within, whole in pairs])))


def effective_size(chains: Array) -> float:
    """The number of independent draws that would give as precise a mean."""
    halves = _halves(chains)
    count = len(halves)
    spectrum = np.abs(np.fft.rfft(halves - halves.mean(axis=0), 2 * count, axis=0)) ** 2
    covariance = np.fft.irfft(spectrum.mean(axis=1))[: count - count % 2] / (count - 1)
    within, whole = _variances(halves)
    pairs = (1 - (within - covariance) / whole).reshape(-1, 2).sum(axis=1)
    # Sums of two successive autocorrelations are positive and decreasing; the rest is noise.
    time = 2 * np.maximum(np.minimum.accumulate(pairs), 0).sum() - 1
    return float(halves.size / np.maximum(time, 1))
