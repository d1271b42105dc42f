"""Acceptance plans: how many failures to wait for, and which results pass a lot."""

from dataclasses import dataclass
from math import exp, log

import numpy as np
from scipy.special import gammainc, gammaincc, gammainccinv, gammaincinv

from .._base import Array, ArrayLike
from .._base.limits import positive, probability, whole_number
from ..lifedata.samples import SampleLike
from .inference import KnownShape, known_shape
from .planning import fewest_failures


@dataclass(frozen=True, repr=False)
class AcceptancePlan:
    """Run a test to `n` failures, and pass the lot if its estimated reliability is high enough.

    Make one with `acceptance_plan`. More than `n` units may go on test, to end it sooner.

    Attributes
    ----------
    n : int
        The number of failures to wait for.
    bad : float
        The reliability of a lot that should be rejected.
    good : float or None
        The reliability of a lot that should pass, if the plan names one.

    Examples
    --------
    >>> import lifelaws as ll
    >>> plan = ll.weibull.acceptance_plan(bad=0.9, n=5)
    >>> round(plan.least_reliability, 4), round(plan.consumer_risk, 4)
    (0.9362, 0.1)
    """

    n: int
    bad: float
    good: float | None
    _hazard: float  # the largest estimate of the cumulative hazard that passes

    def __repr__(self) -> str:
        lines = [
            f"AcceptancePlan: test to failure number {self.n}",
            f"accept an estimated reliability of {self.least_reliability:.6g} or more",
            f"consumer's risk {self.consumer_risk:.3g}, at a reliability of {self.bad:.10g}",
        ]
        if self.good is not None:
            lines.append(
                f"producer's risk {self.producer_risk:.3g}, at a reliability of {self.good:.10g}"
            )
        return "\n  ".join(lines)

    @property
    def least_reliability(self) -> float:
        """The smallest estimate of the reliability that passes."""
        return exp(-self._hazard)

    @property
    def consumer_risk(self) -> float:
        """The actual probability of accepting a bad lot."""
        return float(self.acceptance_probability(self.bad))

    @property
    def producer_risk(self) -> float | None:
        """The actual probability of rejecting a good lot; None if the plan names no good lot."""
        if self.good is None:
            return None
        return float(gammainc(self.n, -self.n * log(self.good) / self._hazard))

    def acceptance_probability(self, reliability: ArrayLike) -> Array:
        """The operating characteristic: the chance of passing a lot of this true reliability.

        Parameters
        ----------
        reliability : array_like
            True reliabilities, from 0 to 1.

        Returns
        -------
        float or ndarray
            One value for each of those given.

        Raises
        ------
        ValueError
            If a reliability is not a number from 0 to 1.

        Examples
        --------
        >>> import lifelaws as ll
        >>> plan = ll.weibull.acceptance_plan(bad=0.9, n=5)
        >>> plan.acceptance_probability([0.9, 0.98]).round(3).tolist()
        [0.1, 0.98]
        """
        values = np.asarray(reliability)
        if values.dtype.kind not in "iuf" or not np.all((values >= 0) & (values <= 1)):
            raise ValueError(f"reliability must be between 0 and 1, not {reliability!r}")
        with np.errstate(divide="ignore"):
            return gammaincc(self.n, self.n * np.abs(np.log(values)) / self._hazard)

    def criterion(self, *, time: float, shape: float) -> float:
        """The smallest MLE of the scale that passes, for reliabilities stated at `time`.

        Parameters
        ----------
        time : float
            The age at which the plan's reliabilities are stated.
        shape : float
            The known shape.

        Returns
        -------
        float
            The scale, in the unit of `time`.

        Examples
        --------
        >>> import lifelaws as ll
        >>> plan = ll.weibull.acceptance_plan(bad=0.9, n=5)
        >>> round(plan.criterion(time=100, shape=2), 1)
        389.5
        """
        return float(positive(time, "time") * self._hazard ** (-1 / positive(shape, "shape")))

    def accepts(
        self, data: SampleLike | KnownShape, *, time: float, shape: float | None = None
    ) -> bool:
        """Decide on a lot.

        Parameters
        ----------
        data : Sample, array_like or KnownShape
            The test's data, or their summary.
        time : float
            The age at which the plan's reliabilities are stated.
        shape : float, optional
            The known shape. A `KnownShape` brings its own.

        Returns
        -------
        bool
            Whether the lot passes.

        Raises
        ------
        ValueError
            If the shape is missing or is not the summary's, or the test did not end at
            failure number `n`.

        Examples
        --------
        >>> import lifelaws as ll
        >>> plan = ll.weibull.acceptance_plan(bad=0.9, n=5)
        >>> plan.accepts([310, 380, 450, 520, 700], time=100, shape=2)
        True
        """
        if not isinstance(data, KnownShape):
            if shape is None:
                raise ValueError("give the known shape, as shape=...")
            data = known_shape(data, shape)
        elif shape not in (None, data.shape):
            raise ValueError(f"this summary was made at shape {data.shape:g}, not {shape!r}")
        if data.time_terminated:
            raise ValueError(
                "the plan's risks are exact only for a test that ends at a failure; for one that "
                "the clock ended, use known_shape(...).reliability_interval(time, side='lower')"
            )
        if data.failures != self.n:
            raise ValueError(
                f"the plan's risks hold for {self.n} failures, and the test has {data.failures}; "
                f"make a plan with n={data.failures}"
            )
        return data.scale >= self.criterion(time=time, shape=data.shape)


def acceptance_plan(
    bad: float,
    good: float | None = None,
    consumer_risk: float = 0.1,
    producer_risk: float | None = None,
    n: int | None = None,
) -> AcceptancePlan:
    """Plan a test that passes a lot of reliability `bad` with probability `consumer_risk` at most.

    With `good` and `producer_risk`, it is the smallest plan that meets both risks, and its
    criterion lies midway between the two that meet one risk exactly. With `n` in place of
    `producer_risk`, it meets the consumer's risk exactly. Neither depends on the known shape,
    nor on the age at which the reliabilities are stated.

    Parameters
    ----------
    bad : float
        The reliability of a lot that should be rejected.
    good : float, optional
        The higher reliability of a lot that should pass.
    consumer_risk : float
        The largest acceptable chance of passing a bad lot.
    producer_risk : float, optional
        The largest acceptable chance of rejecting a good lot.
    n : int, optional
        The number of failures, if that is settled already.

    Returns
    -------
    AcceptancePlan
        The number of failures, and the rule for passing.

    Raises
    ------
    ValueError
        Unless either `n`, or both `good` and `producer_risk`, are given; or if they conflict.

    Examples
    --------
    >>> import lifelaws as ll
    >>> ll.weibull.acceptance_plan(0.9, 0.98, consumer_risk=0.05, producer_risk=0.05).n
    5
    """
    bad, consumer_risk = probability(bad, "bad"), probability(consumer_risk, "consumer_risk")
    good = None if good is None else probability(good, "good")
    if good is not None and good <= bad:
        raise ValueError(f"good ({good:g}) must be a higher reliability than bad ({bad:g})")

    # Each bound is on the estimate of (scale / time)^shape, one over the cumulative hazard.
    def lowest(count: int) -> float:
        return float(gammainccinv(count, consumer_risk) / (-count * log(bad)))

    if n is not None:
        if producer_risk is not None:
            raise ValueError("give n or producer_risk, not both: each determines the other")
        n = whole_number(n, "n", 1)
        return AcceptancePlan(n, bad, good, 1 / lowest(n))
    if good is None or producer_risk is None:
        raise ValueError("give either n, or both good and producer_risk")
    if probability(producer_risk, "producer_risk") + consumer_risk >= 1:
        raise ValueError("risks that sum to 1 or more need no test; give the chances of error")

    def highest(count: int) -> float:
        return float(gammaincinv(count, producer_risk) / (-count * log(good)))

    n = fewest_failures(lambda count: lowest(count) <= highest(count), "move good and bad apart")
    return AcceptancePlan(n, bad, good, 2 / (lowest(n) + highest(n)))
