"""The warnings that a fit, a curve, their limits and a test of fit can give."""


class BoundaryWarning(UserWarning):
    """The best fit is a limit law, or a confidence interval has no finite end.

    Examples
    --------
    >>> import lifelaws as ll
    >>> import warnings
    >>> with warnings.catch_warnings(action="ignore", category=ll.BoundaryWarning):
    ...     fit = ll.fit(ll.dataset("aircraft_glass"), "nadarajah_haghighi")
    >>> fit.limit
    'Gompertz'
    """


class SupportWarning(UserWarning):
    """The fitted law holds some of the data to be impossible.

    Examples
    --------
    >>> import lifelaws as ll
    >>> import warnings
    >>> with warnings.catch_warnings(action="ignore", category=ll.SupportWarning):
    ...     fit = ll.fit([1, 8, 9, 10], "two_parameter_exponential", "moments")
    >>> fit.loglik
    -inf
    """


class CoverageWarning(UserWarning):
    """An interval or a test may be far from its stated level. The message says what to use.

    Examples
    --------
    >>> import lifelaws as ll
    >>> import warnings
    >>> with warnings.catch_warnings(record=True, action="always") as caught:
    ...     limits = ll.fit([152, 210, 274, 391], "weibull").interval(method="wald")
    >>> print(caught[0].message)
    with only 4 failures among 4 units, the Wald interval can miss ...; use the bootstrap ...
    """


class SmallCountWarning(CoverageWarning):
    """There are too few values or classes for a test's chi-square law to be a good guide.

    Examples
    --------
    >>> import lifelaws as ll
    >>> import warnings
    >>> with warnings.catch_warnings(record=True, action="always") as caught:
    ...     result = ll.goodness_of_fit(ll.fit(ll.dataset("ge_example"), "weibull"))
    >>> caught[0].category.__name__
    'SmallCountWarning'
    """
