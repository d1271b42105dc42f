"""The result of an analysis."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import pandas as pd

from ..goodness import GoodnessOfFit
from ..inference.results import Fit
from .record import record
from .summary import file_warnings
from .wording import sections

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Analysis:
    """Everything found about one sample. Make one with `lifelaws.analyse`.

    Attributes
    ----------
    fit : Fit
        The fit of the chosen family.
    comparison : pandas.DataFrame or None
        The table of `compare`; None if one family was named.
    leaders : pandas.DataFrame or None
        The lives under each family within 2 of the best AIC; None likewise.
    parameters, life, reliability : pandas.DataFrame
        Estimates with their limits: of the parameters; of the mean, B10 and median lives; and of
        the share that survives each time.
    percentiles : pandas.DataFrame
        The life at each per cent failed, with its limits and its ``standard_error``. Here and in
        `reliability`, ``at_least`` is the one-sided lower limit.
    standard_errors : pandas.Series
        Of the parameters and the lives, from the observed information; NaN where that is not valid.
    level : float
        The confidence level of the limits.
    side : str
        "two-sided", "lower" or "upper": which limits ``lower`` and ``upper`` hold.
    interval : str or None
        Their method; None if there are no limits.
    replications : int or None
        Their number of resamples, if the method is the bootstrap.
    test : GoodnessOfFit or None
        The test of fit, if one could be run.
    cautions : tuple of str
        What to be careful of, and the reason for any missing test or limit.
    seed : int
        The seed of the bootstrap.
    times_given : bool
        Whether the caller chose the times of `reliability`.

    Examples
    --------
    >>> import lifelaws as ll
    >>> analysis = ll.analyse(ll.dataset("turbocharger"), "weibull", replications=99)
    >>> analysis.life.round(1)
            estimate  lower  upper
    life
    mean         6.3    5.7    6.8
    B10          3.9    3.1    4.6
    median       6.3    5.7    6.9
    """

    fit: Fit
    comparison: pd.DataFrame | None = None
    leaders: pd.DataFrame | None = None
    parameters: pd.DataFrame
    life: pd.DataFrame
    reliability: pd.DataFrame
    level: float
    interval: str | None
    replications: int | None
    test: GoodnessOfFit | None = None
    cautions: tuple[str, ...]
    seed: int
    percentiles: pd.DataFrame = field(default_factory=pd.DataFrame)
    standard_errors: pd.Series = field(default_factory=lambda: pd.Series(dtype=float))
    side: str = "two-sided"
    times_given: bool = False

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(vars(Analysis(**state)))  # one stored by 0.1.0 lacks the last fields

    @property
    def warnings(self) -> tuple[str, ...]:
        """Doubts about how the file was read, each with the option that settles it."""
        return file_warnings(self.fit.rows)

    def plot(self) -> "Figure":
        """The four panels of `Fit.plot`. It needs Matplotlib.

        Returns
        -------
        matplotlib.figure.Figure
            A new figure.

        Examples
        --------
        >>> import lifelaws as ll
        >>> import matplotlib.pyplot as plt
        >>> analysis = ll.analyse(ll.dataset("turbocharger"), "weibull", replications=99)
        >>> plt.close(analysis.plot())
        """
        return self.fit.plot()

    def to_dict(self) -> dict[str, Any]:
        """The analysis as plain values, which any JSON parser reads.

        Returns
        -------
        dict
            What ``lifelaws fit --json`` prints.

        Examples
        --------
        >>> import lifelaws as ll
        >>> analysis = ll.analyse(ll.dataset("turbocharger"), "weibull", replications=99)
        >>> analysis.to_dict()["failures"]
        40
        """
        return record(self)

    def to_html(self) -> str:
        """The report: one page with its plots, which fetches nothing. It needs Matplotlib.

        Returns
        -------
        str
            The page, in ASCII.

        Examples
        --------
        >>> import lifelaws as ll
        >>> analysis = ll.analyse(ll.dataset("turbocharger"), "weibull", replications=99)
        >>> analysis.to_html().splitlines()[0]
        '<!doctype html>'
        """
        from .report import report

        return report(self)

    def __repr__(self) -> str:
        return "\n\n".join(section.text() for section in sections(self))

    def _repr_html_(self) -> str:
        return "\n".join(section.html() for section in sections(self))
