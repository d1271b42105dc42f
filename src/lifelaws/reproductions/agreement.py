"""When a computed number agrees with a printed one. The rules are the same for the whole book."""

from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from math import hypot, inf, isfinite, nan, sqrt

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

# Beyond one unit of the last digit: a share of the printed number, or a fixed distance.
_SHARES = {"closed_form": 0.0, "search": 0.005, "table": 0.005, "graph": 0.02}
_DISTANCES = {"loglik": 0.05, "criterion": 0.1}
RULES = (*_SHARES, *_DISTANCES, "simulated")


def last_digit(printed: str) -> float:
    """One unit of the last printed digit."""
    return 10.0 ** int(Decimal(printed).as_tuple().exponent)


@dataclass(frozen=True)
class Value:
    """A computed number, with the rule that says when it agrees with a printed one.

    Parameters
    ----------
    value : float
        The number.
    rule : str
        Where the source's number comes from: "closed_form"; "search" (a numerical search);
        "table" (a rounded table of quantiles); "loglik", or "criterion" for AIC and BIC;
        "graph" (read off a graph); or "simulated", which `Value.simulated` sets.
    mcse, source_mcse : float
        The Monte Carlo standard errors of our simulation and of the source's.
    unstable : str
        Why simulation cannot pin the number down, if it cannot.
    median : float
        The median estimate, which is shown beside an unstable number.

    Raises
    ------
    ValueError
        If the rule is unknown.

    Examples
    --------
    >>> from lifelaws.reproductions import Value
    >>> Value(200.8).agrees("200.0"), Value(200.8, "search").agrees("200.0")
    (False, True)
    """

    value: float
    rule: str = "closed_form"
    mcse: float = nan
    source_mcse: float = nan
    unstable: str = ""
    median: float = nan

    def __post_init__(self) -> None:
        if self.rule not in RULES:
            raise ValueError(f"rule must be one of {', '.join(RULES)}, not {self.rule!r}")

    @classmethod
    def simulated(
        cls,
        value: float,
        mcse: float,
        replications: int,
        source_replications: int = 10_000,
        cell: Mapping[str, float] | pd.Series | None = None,
    ) -> "Value":
        """Make the value of a Monte Carlo result.

        Parameters
        ----------
        value, mcse : float
            The result and its standard error.
        replications, source_replications : int
            How many samples we drew, and how many the source did.
        cell : mapping, optional
            The result's row of a study's summary, which may show that it is unstable.

        Returns
        -------
        Value
            It holds no number if the cell has boundary or failed fits.

        Examples
        --------
        >>> from lifelaws.reproductions import Value
        >>> Value.simulated(1.04, 0.01, 10_000).agrees("1.00")
        True
        """
        unstable, median = "", nan
        if cell is not None:
            median = cell["median"]
            if cell["boundary"] + cell["failed"] > 0:
                reason = "Some samples have no finite estimate, so the mean and MSE do not exist."
                return cls.absent(reason, median)
            if not cell["mse_mcse"] <= cell["mse"] / 5 < inf:
                unstable = "The Monte Carlo error of the MSE exceeds a fifth of the MSE."
        source_mcse = mcse * sqrt(replications / source_replications)
        return cls(value, "simulated", mcse, source_mcse, unstable, median)

    @classmethod
    def absent(cls, reason: str, median: float = nan) -> "Value":
        """Stand for a mean, a bias or an MSE that does not exist.

        Parameters
        ----------
        reason : str
            Why it does not exist, as a sentence.
        median : float
            The median estimate, which does exist.

        Returns
        -------
        Value
            Its verdict is `unstable`, and the ledger gives no number.

        Examples
        --------
        >>> from lifelaws.reproductions import Value
        >>> Value.absent("The estimate has a Cauchy tail.", median=1.2).value
        nan
        """
        return cls(nan, "simulated", unstable=reason, median=median)

    def tolerance(self, printed: str) -> float:
        """Give the distance within which a printed number agrees.

        Parameters
        ----------
        printed : str
            The number with its digits as printed.

        Returns
        -------
        float
            The distance.

        Examples
        --------
        >>> from lifelaws.reproductions import Value
        >>> Value(50.3, "graph").tolerance("50.0")
        1.0
        """
        unit = last_digit(printed)
        if self.rule == "simulated":
            return unit / 2 + 4 * hypot(self.mcse, self.source_mcse)
        if self.rule in _DISTANCES:
            return max(unit, _DISTANCES[self.rule])
        return max(unit, _SHARES[self.rule] * abs(float(printed)))

    def agrees(self, printed: str, decoy: float | None = None) -> bool:
        """Say whether a printed number agrees.

        Parameters
        ----------
        printed : str
            The number with its digits as printed.
        decoy : float, optional
            Another number to try in its place, with the same tolerance.

        Returns
        -------
        bool
            False if there is no value, or no finite tolerance.

        Examples
        --------
        >>> from lifelaws.reproductions import Value
        >>> Value(1.26).agrees("1.3"), Value(1.26).agrees("1.3", decoy=2.6)
        (True, False)
        """
        number = float(printed) if decoy is None else decoy
        tolerance = self.tolerance(printed) * (1 + 1e-9)
        return isfinite(tolerance) and bool(abs(self.value - number) <= tolerance)


@dataclass(frozen=True)
class Sampled:
    """The sampling distribution of a number that the source took from one unprinted sample.

    Parameters
    ----------
    value : float
        Its median.
    lower, upper : float
        The ends of its central 99.9%.
    mcse : float
        The Monte Carlo standard error of the median.

    Examples
    --------
    >>> from lifelaws.reproductions import Sampled
    >>> Sampled(1.0, lower=0.7, upper=1.5).agrees("1.42")
    True
    """

    value: float
    lower: float
    upper: float
    mcse: float = nan

    @classmethod
    def of(cls, draws: ArrayLike) -> "Sampled":
        """Make the distribution from simulated values.

        Parameters
        ----------
        draws : array_like
            A value for each sample. A NaN is a sample for which the number does not exist.

        Returns
        -------
        Sampled
            The median and the central 99.9% of the values.

        Examples
        --------
        >>> from lifelaws.reproductions import Sampled
        >>> Sampled.of([3, 1, 2]).value
        2.0
        """
        values = np.asarray(draws, dtype=float)
        values = values[~np.isnan(values)]
        if values.size == 0:
            return cls(nan, nan, nan)
        half = 0.5 / sqrt(values.size)  # one standard error of the median, as a probability
        levels = [0.0005, 0.5 - half, 0.5, 0.5 + half, 0.9995]
        lower, below, median, above, upper = np.quantile(values, levels, method="inverted_cdf")
        return cls(float(median), float(lower), float(upper), float(above - below) / 2)

    def tolerance(self, printed: str) -> float:
        """Give the distance from the median to the end of the range, on a printed number's side.

        Parameters
        ----------
        printed : str
            The number with its digits as printed.

        Returns
        -------
        float
            The distance, plus half a unit of the last digit.

        Examples
        --------
        >>> from lifelaws.reproductions import Sampled
        >>> Sampled(10, lower=7, upper=15).tolerance("12")
        5.5
        """
        end = self.upper if float(printed) >= self.value else self.lower
        return abs(end - self.value) + last_digit(printed) / 2

    def agrees(self, printed: str, decoy: float | None = None) -> bool:
        """Say whether a printed number is a plausible draw.

        Parameters
        ----------
        printed : str
            The number with its digits as printed.
        decoy : float, optional
            Another number to try in its place.

        Returns
        -------
        bool
            Whether it lies in the range, allowing for rounding.

        Examples
        --------
        >>> from lifelaws.reproductions import Sampled
        >>> Sampled(10, lower=7, upper=15).agrees("16")
        False
        """
        number, rounding = float(printed) if decoy is None else decoy, last_digit(printed) / 2
        return bool(self.lower - rounding <= number <= self.upper + rounding)
