"""The posterior of one sample, or of every row of a matrix."""

import inspect
import warnings
from collections.abc import Callable, Mapping, Sequence

import numpy as np
import pandas as pd

from .._base import Array, ArrayLike
from .._base.levels import tail_areas
from .._base.limits import one_of
from .._base.progress import block_starts
from ..estimators.engine import free_parameters
from ..estimators.estimates import CONVERGED, FAILED, Fixed
from ..families import Family, FamilyLike, get_family
from ..inference.existence import check_support
from ..inference.fitting import checked_matrix, status_names
from ..lifedata.batch import CHUNK_VALUES
from ..lifedata.rows import likelihood_batch
from ..lifedata.samples import Sample, SampleLike, as_given, as_sample, unit_by_unit
from .accuracy import first_disagreement
from .density import Density
from .kernel import DEFAULT_PRIOR, NAMES, Kernel, Prior, gamma_priors, with_kernel
from .lindley import Lindley
from .losses import Loss
from .nested import Nested
from .priors import Law, checked_priors
from .quadrature import Quadrature
from .results import Posterior, PosteriorWarning
from .routes import UNRESOLVED, Conjugate, Route
from .sampling import Chains, Importance

ROUTES: dict[str, Callable[..., Route]] = {
    "quadrature": Quadrature,
    "lindley": Lindley,
    "mcmc": Chains,
    "importance": Importance,
}
COLLAPSED = (
    "complete samples from the generalized exponential, the generalized Rayleigh or the unit "
    "generalized exponential, with gamma priors given as pairs"
)


def posterior(
    data: SampleLike,
    family: FamilyLike = "generalized_exponential",
    prior: Mapping[str, Sequence[float] | Array | Law] | None = None,
    method: str = "quadrature",
    censored: ArrayLike | None = None,
    fixed: Mapping[str, float] | None = None,
    **options: int,
) -> Posterior:
    """The posterior of one or two parameters of any family, from any kind of sample.

    Parameters
    ----------
    data : Sample or array_like
        The lifetimes. A `Sample` can also hold intervals, entry ages and counts. Under proper
        priors it needs no failure.
    family : str or Family
        The name of a law, or your own family.
    prior : mapping, optional
        An independent prior for each free parameter. A pair is the (shape, rate) of a gamma law,
        which keeps the parameter positive; zeros are its improper limit. A frozen SciPy law, such
        as ``scipy.stats.norm(5, 2)``, serves too, and is cut to the parameter's range. Only the
        generalized exponential and its two transforms have a default: (1, 1) for both
        parameters, which depends on the unit of time.
    method : {"quadrature", "mcmc", "lindley", "importance"}
        Quadrature is exact for practical purposes, and the others are approximations. The last
        two take only complete samples from those three laws, with pairs as priors. Lindley's
        method approximates expectations only, and its intervals are rougher lognormal ones.
    censored : array_like of bool, optional
        True where a unit was still working at its time.
    fixed : mapping, optional
        Known parameters, as in ``{"lam": 2}``. At most two may remain free.
    **options
        `draws`, `burn_in`, `chains` and `seed` for "mcmc"; `draws` and `seed` for "importance".

    Returns
    -------
    Posterior
        Its methods give estimates, credible intervals and densities.

    Raises
    ------
    ValueError
        If the input is bad, the posterior is improper, or the method cannot serve.

    Warns
    -----
    PosteriorWarning
        If an approximation cannot be trusted: a sampler fails its own checks, or a mean or a 95%
        limit is off the exact one by over a tenth of the interval's width. Each later estimate or
        interval is checked in the same way. Also if a pair keeps a parameter positive that the
        data put below zero.

    Examples
    --------
    >>> import lifelaws as ll
    >>> prior = {"alpha": (2, 1), "lam": (1, 1)}
    >>> ll.posterior(ll.dataset("ge_example"), prior=prior).mean
    {'alpha': 2.30633, 'lam': 1.33154}

    A Weibull law, from a test at whose end two units were still running:

    >>> prior = {"shape": (4, 2), "scale": (5, 0.02)}
    >>> hours, running = [82, 131, 226, 255, 400, 400], [0, 0, 0, 0, 1, 1]
    >>> ll.posterior(hours, "weibull", prior, censored=running).mean
    {'shape': 1.55118, 'scale': 321.154}
    """
    sample, law = as_sample(data, censored), get_family(family)
    known = law.checked({} if fixed is None else fixed, complete=False)
    priors = _priors(law, prior, free_parameters(law, known))
    _check_method(method, options)
    check_support(sample, law)
    with np.errstate(all="ignore"):
        route = exact = _exact(sample, law, priors, known, method)
        if method != "quadrature":
            route = ROUTES[method](exact, **options)
            route.doubt = route.doubt or first_disagreement(route, exact)
    if route.doubt:
        warnings.warn(route.doubt, PosteriorWarning, stacklevel=2)
    judge = None if route is exact or route.doubt else exact
    return Posterior(
        law, method, tuple(priors), not route.doubt, as_given(data, sample), route, judge
    )


def _priors(law: Family, prior: object, free: list[str]) -> dict[str, Law]:
    if len(free) > 2:
        raise ValueError(
            f"a posterior can have one or two free parameters, and {law.name} has {len(free)}; "
            f"give the known ones, as in fixed={{{free[-1]!r}: ...}}"
        )
    if prior is None and with_kernel(law):
        return dict.fromkeys(free, DEFAULT_PRIOR)
    return checked_priors(prior, free)


def _exact(
    sample: Sample, law: Family, priors: Mapping[str, Law], known: Fixed, method: str
) -> Route:
    """The exact posterior. Where alpha integrates out, that is the faster and sharper way."""
    family, gammas = with_kernel(law), gamma_priors(priors)
    general = method in ("quadrature", "mcmc")
    if family and gammas and sample.kind == "complete" and (sample.plain or not general):
        values = unit_by_unit(sample, f"method {method!r}").values
        kernel = Kernel(family, np.sort(values)[:, None])
        if not known:
            _check_proper(kernel, gammas)
            exact = Quadrature(kernel, gammas)
            if method == "quadrature" and np.isnan(exact.log_evidence[0]):
                raise ValueError(UNRESOLVED)
            return exact
        if "lam" in known and method == "quadrature":
            return Conjugate(kernel, gammas, known["lam"])
    if not general:
        raise ValueError(
            f"method {method!r} takes only {COLLAPSED} and nothing fixed; "
            "use method='quadrature' or 'mcmc'"
        )
    return Nested(Density(law, likelihood_batch(sample, law.support), priors, known))


def posterior_many(
    matrix: ArrayLike,
    family: FamilyLike = "generalized_exponential",
    prior: Mapping[str, tuple[float, float]] | None = None,
    loss: str = "squared",
    *,
    c: float | None = None,
    power: float | None = None,
    level: float | None = None,
    cdf_at: Mapping[str, float] | None = None,
) -> pd.DataFrame:
    """Bayes estimates by quadrature for each row of a matrix.

    An estimate that does not exist or overflows is NaN, and marks its row as "failed". So do bad
    values and an improper posterior, which leave the whole row NaN; `posterior` gives the cause.
    Probabilities are good to about 1e-7.

    Parameters
    ----------
    matrix : array_like
        One complete sample in each row.
    family : str or Family
        "generalized_exponential", "generalized_rayleigh" or "unit_generalized_exponential".
    prior : mapping, optional
        The (shape, rate) of an independent gamma prior for `alpha` and for `lam`. Zeros are the
        improper limit. The default is (1, 1) for both, which depends on the unit of time.
    loss : str
        One of the losses of `Posterior.estimate`.
    c : float, optional
        The constant of the loss "linex"; 1 by default.
    power : float, optional
        The exponent of the loss "weighted_quadratic"; -1 by default.
    level : float, optional
        Adds equal-tailed intervals of this probability, as `alpha_lower` and so on.
    cdf_at : mapping, optional
        Adds the posterior probability below these values, as `alpha_cdf` and `lam_cdf`. This is the
        quick way to measure coverage.

    Returns
    -------
    pandas.DataFrame
        A row for each sample, with `alpha`, `lam` and `status`.

    Raises
    ------
    ValueError
        For any other family or kind of prior, which need `posterior`.

    Examples
    --------
    >>> import lifelaws as ll
    >>> estimates = ll.posterior_many([[0.5, 1.1, 2.4], [0.2, 0.9, 1.3]])
    >>> estimates["alpha"].round(3).tolist()
    [1.532, 1.251]
    """
    law, chosen = with_kernel(get_family(family)), Loss(loss, c, power)
    if not law or not (gammas := gamma_priors(_priors(law, prior, list(NAMES)))):
        raise ValueError(f"posterior_many takes only {COLLAPSED}; call posterior on each sample")
    points = law.checked({} if cdf_at is None else cdf_at, complete=False)
    tails = {}
    if level is not None:
        tails = {"lower": tail_areas(level, "two-sided")[0], "upper": (1 + level) / 2}
    rows = checked_matrix(matrix)
    valid = np.flatnonzero(((rows > law.support[0]) & (rows < law.support[1])).all(axis=1))
    names = [*NAMES, *(f"{name}_{end}" for name in NAMES for end in tails)]
    columns = {name: np.full(len(rows), np.nan) for name in names + [f"{k}_cdf" for k in points]}
    height = int(np.clip(CHUNK_VALUES // rows.shape[1], 1, 250))
    for first in block_starts(len(valid), height, "posteriors"):
        chunk = valid[first : first + height]
        with np.errstate(all="ignore"):
            kernel = Kernel(law, np.ascontiguousarray(np.sort(rows[chunk], axis=1).T))
            route = Quadrature(kernel, gammas, tolerance=1e-7)
            for name in NAMES:
                columns[name][chunk] = chosen.estimate(route, name)
                if not tails and name not in points:
                    continue
                marginal = route.marginal(name)
                for end, tail in tails.items():
                    columns[f"{name}_{end}"][chunk] = np.exp(marginal.quantile(tail))
                if name in points:
                    columns[f"{name}_cdf"][chunk] = marginal.cdf(np.log(points[name]))
    frame = pd.DataFrame(columns, matrix.index if isinstance(matrix, pd.DataFrame) else None)
    frame = frame.replace(np.inf, np.nan)
    return frame.assign(status=status_names(np.where(frame.isna().any(axis=1), FAILED, CONVERGED)))


def _check_method(method: str, options: Mapping[str, object]) -> None:
    one_of(method, "method", ROUTES)
    parameters = inspect.signature(ROUTES[method]).parameters.values()
    allowed = [p.name for p in parameters if p.kind is p.KEYWORD_ONLY]
    for name in options:
        if name not in allowed:
            listing = ", ".join(allowed) or "none"
            raise ValueError(f"method {method!r} takes no option {name!r} (it takes {listing})")


def _check_proper(kernel: Kernel, prior: Prior) -> None:
    if not kernel.bounded_below(prior):
        raise ValueError(
            "the posterior is improper: one value cannot make up for priors that both have "
            "shape 0; give either a positive shape"
        )
    if not kernel.bounded_above(prior)[0]:
        raise ValueError(
            "the posterior is improper: the values lie too close together to keep alpha from "
            "infinity under a prior of rate 0; give the prior on alpha a positive rate"
        )
