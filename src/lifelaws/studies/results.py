"""The result of a simulation study, and its summary with Monte Carlo errors."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from .._base import Array, ArrayLike, BoolArray, IntArray
from .._base.inputs import as_floats
from ..estimators.estimates import BOUNDARY, CONVERGED, FAILED
from ..inference.fitting import status_names


@dataclass(frozen=True, eq=False)
class Outcome:
    """One method's estimates at one setting of a study.

    Attributes
    ----------
    truth : mapping of str to float
        The true parameters.
    n : int
        The sample size.
    method : str
        The method's label.
    estimates : ndarray
        A row for each parameter, and a column for each replication.
    status : ndarray of int
        For each replication: 0 if it converged, 1 at a boundary, 2 if it failed.
    outside_support : ndarray of bool or None
        Whether each fitted law rules out a value of its sample. None in a study where none can.

    Examples
    --------
    >>> import lifelaws as ll
    >>> study = ll.simulate("weibull", {"shape": 2, "scale": 1}, n=20, replications=100)
    >>> study.outcomes[0].estimates.shape
    (2, 100)
    """

    truth: Mapping[str, float]
    n: int
    method: str
    estimates: Array
    status: IntArray
    outside_support: BoolArray | None = None


@dataclass(frozen=True, eq=False)
class Study:
    """Every estimate of a study. Make one with `lifelaws.simulate`.

    Attributes
    ----------
    family : str
        The name of the family.
    estimated : tuple of str
        The parameters that were estimated.
    replications : int
        The number of samples at each setting.

    Examples
    --------
    >>> import lifelaws as ll
    >>> study = ll.simulate("weibull", {"shape": 2, "scale": 1}, n=20, replications=100)
    >>> study.estimated
    ('shape', 'scale')
    """

    family: str
    estimated: tuple[str, ...]
    replications: int
    _outcomes: tuple[Outcome, ...] = field(repr=False)

    @property
    def outcomes(self) -> tuple[Outcome, ...]:
        """The raw estimates, for each setting and method."""
        return self._outcomes

    def summary(self) -> pd.DataFrame:
        """Measure the bias and the error of each method.

        The mean, bias, MSE and RMSE describe the fits that converged. The median also counts
        boundary fits, at their limit values. Failed fits enter neither.

        Returns
        -------
        pandas.DataFrame
            A row for each setting, method and estimated parameter. It holds ``mean``, ``bias``,
            ``mse`` and ``rmse``, each with its Monte Carlo standard error (as in ``bias_mcse``);
            ``median``; and the counts ``boundary`` and ``failed``. Where a method can rule out
            values, ``outside_support`` counts the fits that do; they stay in the other columns.

        Examples
        --------
        >>> import lifelaws as ll
        >>> study = ll.simulate("weibull", {"shape": 2, "scale": 1}, n=20, replications=100)
        >>> study.summary()[["parameter", "bias", "bias_mcse"]].round(2)
          parameter  bias  bias_mcse
        0     shape  0.17       0.04
        1     scale -0.00       0.01
        """
        return pd.DataFrame(
            {
                **outcome.truth,
                "n": outcome.n,
                "method": outcome.method,
                "parameter": name,
                **summarise(values, truth, outcome.status),
                **_marks(outcome, np.count_nonzero),
            }
            for outcome in self.outcomes
            for (name, truth), values in zip(outcome.truth.items(), outcome.estimates, strict=True)
            if name in self.estimated
        )

    def estimates(self) -> pd.DataFrame:
        """List every fit of the study.

        Returns
        -------
        pandas.DataFrame
            A row for each fit: its setting, method, replication, estimates and status; and
            ``outside_support``, where a method can rule out values.

        Examples
        --------
        >>> import lifelaws as ll
        >>> study = ll.simulate("weibull", {"shape": 2, "scale": 1}, n=20, replications=100)
        >>> list(study.estimates().columns)
        ['shape', 'scale', 'n', 'method', 'replication', 'shape_hat', 'scale_hat', 'status']
        """
        frames = []
        for one in self.outcomes:
            values = dict(zip(one.truth, one.estimates, strict=True))
            columns = {"n": one.n, "method": one.method, "replication": range(self.replications)}
            columns |= {f"{name}_hat": values[name] for name in self.estimated}
            columns |= {"status": status_names(one.status), **_marks(one, np.asarray)}
            frames.append(pd.DataFrame({**one.truth, **columns}))
        return pd.concat(frames, ignore_index=True)


def _marks(outcome: Outcome, form: Callable[[BoolArray], object]) -> dict[str, object]:
    marks = outcome.outside_support
    return {} if marks is None else {"outside_support": form(marks)}


def summarise(
    estimates: ArrayLike, truth: float, status: IntArray | None = None
) -> dict[str, float]:
    """Measure the bias and the error of an estimator of your own.

    Parameters
    ----------
    estimates : array_like
        Its estimate from each simulated sample.
    truth : float
        The true value.
    status : ndarray of int, optional
        The codes of `Outcome.status`. Without them, a NaN counts as a failed fit.

    Returns
    -------
    dict
        The measures of `Study.summary`, by name.

    Examples
    --------
    >>> from lifelaws.studies import summarise
    >>> measures = summarise([1.0, 2.0, 6.0, float("nan")], truth=2)
    >>> measures["bias"], measures["failed"]
    (1.0, 1)
    """
    estimates = as_floats(estimates, "estimates")
    if status is None:
        status = np.where(np.isnan(estimates), FAILED, CONVERGED)
    errors, answered = estimates[status == CONVERGED] - truth, estimates[status != FAILED]
    with np.errstate(all="ignore"):
        bias, bias_mcse = mean_with_error(errors)
        mse, mse_mcse = mean_with_error(errors**2)
        rmse_mcse = float(np.float64(mse_mcse) / (2 * np.sqrt(mse)))
    return {
        "mean": truth + bias,
        "mean_mcse": bias_mcse,
        "bias": bias,
        "bias_mcse": bias_mcse,
        "mse": mse,
        "mse_mcse": mse_mcse,
        "rmse": mse**0.5,
        "rmse_mcse": rmse_mcse,
        "median": float(np.median(answered)) if answered.size else np.nan,
        "boundary": int(np.sum(status == BOUNDARY)),
        "failed": int(np.sum(status == FAILED)),
    }


def mean_with_error(values: Array) -> tuple[float, float]:
    """The mean of simulated values, and its Monte Carlo standard error.

    Parameters
    ----------
    values : ndarray
        One value from each replication.

    Returns
    -------
    tuple of float
        The mean and its standard error; NaN where there are too few values.

    Examples
    --------
    >>> import numpy as np
    >>> from lifelaws.studies import mean_with_error
    >>> mean_with_error(np.array([1.0, 1.0, 1.0, 5.0]))
    (2.0, 1.0)
    """
    count = len(values)
    mean = float(np.mean(values)) if count else np.nan
    return mean, float(np.std(values, ddof=1) / np.sqrt(count)) if count > 1 else np.nan
