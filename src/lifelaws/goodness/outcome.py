"""The result of one test of fit."""

import textwrap
from dataclasses import dataclass

import numpy as np
from scipy.special import chdtri

from .._base import Array, IntArray
from .._base.limits import probability

# name: (title, symbol)
TESTS = {
    "pearson": ("Pearson", "X²"),
    "nrr": ("Nikulin-Rao-Robson", "Y²"),
    "dn": ("Dzhaparidze-Nikulin", "U²"),
    "mcculloch": ("McCulloch", "S²"),
    "singh": ("Singh", "Q²"),
    "bn": ("Bagdonavičius-Nikulin", "Y²"),
    "lr": ("Likelihood ratio", "G²"),
    "ks": ("Kolmogorov-Smirnov", "D"),
    "cvm": ("Cramér-von Mises", "W²"),
    "ad": ("Anderson-Darling", "A²"),
}


@dataclass(frozen=True, eq=False, repr=False)
class GoodnessOfFit:
    """A test of fit. Make one with `lifelaws.goodness_of_fit`.

    The attributes from `parameters` on belong to the chi-square tests; "lr" has the first four.

    Attributes
    ----------
    test : str
        The test that was run.
    statistic : float
        Its statistic.
    df : int or None
        Its degrees of freedom; None for a bootstrap test.
    pvalue : float
        The chance of so large a statistic if the family is right.
    notes : tuple of str
        Sentences that qualify the p-value.
    replications : int
        The number of resamples of a bootstrap test.
    failed : int
        How many of them had no estimate, and were left out.
    null_distribution : ndarray or None
        The statistics of the other resamples.
    parameters : tuple of str
        The estimated parameters, in the order of the matrices below. At a boundary they are those
        that reach the limit law.
    limits : ndarray or None
        The inner class limits.
    observed : ndarray or None
        The failures seen in each class. Those of an interval that spans classes are shared out.
    expected : ndarray or None
        The failures that the fit expects in each class.
    Z : ndarray or None
        The standardised residuals, (observed - expected) / sqrt(expected).
    B : ndarray or None
        The derivatives of the class probabilities p, over sqrt(p).
    I : ndarray or None
        The information of one observation.
    J : ndarray or None
        B'B, the information of one observation after grouping.
    L : ndarray or None
        sqrt(n) B'Z, the score of the grouped data.
    W : ndarray or None
        The score of the ungrouped data, over sqrt(n).

    Examples
    --------
    >>> import lifelaws as ll
    >>> fit = ll.fit(ll.dataset("turbocharger"), "weibull")
    >>> result = ll.goodness_of_fit(fit, classes=5)
    >>> result.observed.tolist(), result.df
    ([8, 7, 7, 8, 10], 4)
    """

    test: str
    statistic: float
    df: int | None
    pvalue: float
    notes: tuple[str, ...] = ()
    replications: int = 0
    failed: int = 0
    null_distribution: Array | None = None
    parameters: tuple[str, ...] = ()
    limits: Array | None = None
    observed: IntArray | None = None
    expected: Array | None = None
    Z: Array | None = None
    B: Array | None = None
    I: Array | None = None  # noqa: E741
    J: Array | None = None
    L: Array | None = None
    W: Array | None = None

    def __post_init__(self) -> None:
        for value in vars(self).values():
            if isinstance(value, np.ndarray):
                value.flags.writeable = False

    def critical_value(self, significance: float = 0.05) -> float:
        """The statistic above which the test rejects; infinite if the resamples are too few.

        Parameters
        ----------
        significance : float
            The chance of rejecting a family that is right.

        Returns
        -------
        float
            The critical value.

        Examples
        --------
        >>> import lifelaws as ll
        >>> fit = ll.fit(ll.dataset("turbocharger"), "weibull")
        >>> round(ll.goodness_of_fit(fit, classes=5).critical_value(0.05), 3)
        9.488
        """
        significance = probability(significance, "significance")
        if self.null_distribution is None:
            return float(chdtri(self.df, significance))
        beyond = int(significance * (len(self.null_distribution) + 1) * (1 + 1e-12))
        return float(np.sort(self.null_distribution)[-beyond]) if beyond else np.inf

    def __repr__(self) -> str:
        title, symbol = TESTS[self.test]
        head = f"{title} test: {symbol} = {self.statistic:.4g}, p = {self.pvalue:.3g}"
        notes = (textwrap.fill(f"Note: {note}", 80, subsequent_indent="  ") for note in self.notes)
        return "\n".join([f"{head} ({basis(self)})", *notes])


def basis(test: GoodnessOfFit) -> str:
    """What the p-value rests on."""
    if test.df is None:
        return f"{test.replications:,} refitted resamples"
    return f"{test.df} degree{'s' * (test.df != 1)} of freedom"
