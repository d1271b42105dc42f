"""Linear estimators from the first r generalized order statistics, and how they compare.

Each takes a multiple of the total time on test T for the scale, and steps back from the first
value by a multiple of T / at_risk[0] for the location.
"""

import pandas as pd
from scipy.special import gammainc

from .._base.limits import one_of, whole_number
from ..lifedata.samples import SampleLike
from .observed import observe
from .order_statistics import OrderStatistics, checked_model

PARAMETERS = ("loc", "scale")


def _multiples(spacings: int, known_loc: bool = False) -> dict[str, tuple[float, float]]:
    """Each method's multiples of T, for the location and for the scale."""
    unbiased, least_mse = 1 / spacings, 1 / (spacings + 1)
    mle = 0.0, unbiased if known_loc else least_mse
    return {"mle": mle, "unbiased": (unbiased, unbiased), "invariant": (least_mse, least_mse)}


def linear_estimates(
    data: SampleLike, *, loc: float | None = None, model: OrderStatistics | None = None
) -> pd.DataFrame:
    """The location and scale by maximum likelihood, and by the two best linear estimators.

    Parameters
    ----------
    data : Sample or array_like
        The failure times of a complete, type II or progressive test.
    loc : float, optional
        The location, if it is known. 0 gives the one-parameter law.
    model : OrderStatistics, optional
        How the values arose, if they are records or other generalized order statistics.

    Returns
    -------
    pandas.DataFrame
        Columns `loc` and `scale`, and the rows "mle", "unbiased" (least variance) and "invariant"
        (least mean squared error).

    Raises
    ------
    ValueError
        If the first failure was not seen, or the values are too few or all equal.

    Examples
    --------
    >>> import lifelaws as ll
    >>> estimates = ll.exponential.linear_estimates([12, 15, 21, 40])
    >>> estimates.loc["unbiased"].round(2).to_dict()
    {'loc': 8.67, 'scale': 13.33}
    """
    seen = observe(data, model, loc)
    if seen.left:
        raise ValueError(
            "these forms need the first failure; for a doubly censored sample, use "
            "fit(data, 'two_parameter_exponential') with method 'mle' or 'unbiased'"
        )
    first, total = seen.values[0], seen.total
    rows = {
        method: (first - back * total / seen.at_risk[0] if loc is None else loc, share * total)
        for method, (back, share) in _multiples(seen.spacings, loc is not None).items()
    }
    return pd.DataFrame.from_dict(rows, "index", float, PARAMETERS).rename_axis("method")


def estimator_errors(
    model: OrderStatistics, failures: int | None = None, scale: float = 1.0
) -> pd.DataFrame:
    """The exact bias, variance and MSE of `linear_estimates`, with both parameters unknown.

    Parameters
    ----------
    model : OrderStatistics
        How the values arise.
    failures : int, optional
        How many of the model's values are seen; by default, all.
    scale : float
        The true scale.

    Returns
    -------
    pandas.DataFrame
        A row for each parameter and method, with `bias`, `variance`, `mse`, and the `covariance`
        between the method's estimates of the location and of the scale.

    Examples
    --------
    >>> import lifelaws as ll
    >>> errors = ll.exponential.estimator_errors(ll.exponential.OrderStatistics.ordinary(10))
    >>> errors.loc["scale", "mse"].round(4).to_dict()
    {'invariant': 0.1, 'mle': 0.1, 'unbiased': 0.1111}
    """
    most = len(checked_model(model))
    spacings = whole_number(most if failures is None else failures, "failures", 2, most) - 1
    wait = model.mean(0.0, scale)[0]
    rows = {}
    for method, (back, share) in _multiples(spacings).items():
        covariance = 0.0 - back * share * spacings * wait * scale
        # Rounding would leave an unbiased estimator a bias of 1e-16.
        loc_bias, scale_bias = round(1 - back * spacings, 15), round(share * spacings - 1, 15)
        rows["loc", method] = wait * loc_bias, wait**2 * (1 + back**2 * spacings), covariance
        rows["scale", method] = scale * scale_bias, (share * scale) ** 2 * spacings, covariance
    index = pd.MultiIndex.from_tuples(rows, names=["parameter", "method"])
    frame = pd.DataFrame(list(rows.values()), index, ["bias", "variance", "covariance"])
    frame.insert(2, "mse", frame["bias"] ** 2 + frame["variance"])
    return frame.sort_index()


def estimator_closeness(parameter: str, first: str, second: str, failures: int) -> float:
    """Pitman's measure: the chance that method `first` lands nearer the truth than `second`.

    Both parameters are unknown. The chance depends on the model only through `failures`.

    Parameters
    ----------
    parameter : {"loc", "scale"}
        The parameter estimated.
    first, second : {"mle", "unbiased", "invariant"}
        Two methods of `linear_estimates`.
    failures : int
        How many values are seen; at least 2.

    Returns
    -------
    float
        The chance. Above one half, `first` is the closer estimator.

    Raises
    ------
    ValueError
        If a name is unknown, or the two methods give the same estimator.

    Examples
    --------
    >>> import lifelaws as ll
    >>> round(ll.exponential.estimator_closeness("scale", "unbiased", "mle", 10), 4)
    0.6049
    """
    place = PARAMETERS.index(one_of(parameter, "parameter", PARAMETERS))
    spacings = whole_number(failures, "failures", 2) - 1
    multiples = _multiples(spacings)
    one = multiples[one_of(first, "first", multiples)][place]
    other = multiples[one_of(second, "second", multiples)][place]
    if one == other:
        raise ValueError(f"{first} and {second} are the same estimator of {parameter}")
    middle = (one + other) / 2
    # The chance that the larger multiple lands nearer.
    chance = (1 + middle) ** -spacings if parameter == "loc" else gammainc(spacings, 1 / middle)
    return float(chance if one > other else 1 - chance)
