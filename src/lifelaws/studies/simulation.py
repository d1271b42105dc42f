"""Simulation studies: draw samples over a grid of settings, and fit each by several methods."""

import hashlib
import itertools
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from .._base import Array, ArrayLike, BoolArray, IntArray
from .._base.limits import MAX_REPLICATIONS, checked_seed, whole_number
from .._base.progress import with_progress
from ..estimators.engine import estimate, free_parameters
from ..estimators.registry import get_estimator
from ..families import Family, FamilyLike, get_family
from ..families.distributions import Distribution, known_values
from ..inference.support import can_rule_out, outside_support, warn_of_outside
from ..lifedata.batch import BLOCK_VALUES, Batch
from ..lifedata.schemes import Scheme, draw_batch, withdrawals
from .results import Outcome, Study

MAX_STUDY_FITS = 200_000_000  # a study keeps every estimate
_STREAM_VALUES = 200_000  # values drawn from one random stream; changing it changes every study


@dataclass(frozen=True)
class Cell:
    """One setting of a study. Its samples depend on these fields and on nothing else."""

    law: Distribution
    n: int
    seed: int
    scheme: Scheme

    def blocks(self, replications: int) -> list[tuple[int, int]]:
        """The number and the size of each block of replications."""
        size = max(1, _STREAM_VALUES // self.n)
        firsts = range(0, replications, size)
        return [(number, min(size, replications - first)) for number, first in enumerate(firsts)]

    def draw(self, block: int, count: int) -> Batch:
        values = [value + 0.0 for value in self.law.params.values()]  # -0.0 is 0.0
        settings = repr((self.law.family.name, values, self.n, self.seed, block))
        entropy = int.from_bytes(hashlib.sha256(settings.encode()).digest())
        return draw_batch(self.scheme, self.law, self.n, count, np.random.default_rng(entropy))


def draw_samples(
    family: FamilyLike,
    params: Mapping[str, float],
    n: int,
    replications: int = 10_000,
    seed: int = 0,
    scheme: Scheme | None = None,
) -> Array | tuple[Array, BoolArray]:
    """Draw the very samples that `simulate` fits at these settings.

    Parameters
    ----------
    family : str or Family
        The name of a law, or your own family.
    params : mapping of str to float
        The true value of each parameter.
    n : int
        The number of units in a sample.
    replications : int
        The number of samples.
    seed : int
        The seed of the random numbers.
    scheme : Scheme, optional
        How each test is censored; by default, every failure is seen.

    Returns
    -------
    ndarray, or tuple of ndarray
        A matrix with a sorted sample in each row. Under `Scheme.right_censored`, that matrix and a
        second one of censored flags.

    Raises
    ------
    ValueError
        If a setting is out of range, or the scheme does not suit `n` units.

    Examples
    --------
    >>> import lifelaws as ll
    >>> ll.draw_samples("weibull", {"shape": 2, "scale": 1}, n=20, replications=500).shape
    (500, 20)
    """
    cell = _cell(Distribution(get_family(family), params), n, seed, scheme)
    replications = whole_number(replications, "replications", 1, MAX_REPLICATIONS)
    whole_number(replications * cell.n, "replications times n", 1, 2500 * BLOCK_VALUES)
    batches = [cell.draw(*block) for block in cell.blocks(replications)]
    times = np.ascontiguousarray(np.concatenate([batch.x.T for batch in batches]))
    flags = [batch.failed.T == 0 for batch in batches if batch.failed is not None]
    return (times, np.concatenate(flags)) if flags else times


def simulate(
    family: FamilyLike,
    params: Mapping[str, ArrayLike] | Sequence[Mapping[str, ArrayLike]],
    n: int | Sequence[int],
    methods: str | Sequence[str] | Mapping[str, Mapping[str, Any]] = ("mle",),
    known: str | Sequence[str] = (),
    replications: int = 10_000,
    seed: int = 0,
    n_jobs: int = 1,
    scheme: Scheme | None = None,
) -> Study:
    """Fit simulated samples at every combination of parameters and sample size.

    All methods see the same samples. Adding a setting, a method or a worker changes no other
    number.

    Parameters
    ----------
    family : str or Family
        The name of a law, or your own family.
    params : mapping, or sequence of mappings
        The true value of each parameter, or a list of values. Several mappings join their grids.
    n : int or sequence of int
        The sample sizes.
    methods : str, sequence of str, or mapping
        The estimators' names, or a mapping from labels to arguments of `fit`, such as ``{"blom":
        {"method": "percentile", "position": "blom"}}``.
    known : str or sequence of str
        Parameters to hold at their true values.
    replications : int
        The number of samples at each setting.
    seed : int
        The seed of the random numbers.
    n_jobs : int
        The number of workers, or -1 for one a core. They come from joblib's current backend.
    scheme : Scheme, optional
        How each test is censored; by default, every failure is seen.

    Returns
    -------
    Study
        Every estimate, and their summary.

    Raises
    ------
    ValueError
        If a setting is out of range, or the study would be too large.

    Warns
    -----
    SupportWarning
        If some fitted laws rule out a value of their own sample.

    Examples
    --------
    >>> import lifelaws as ll
    >>> study = ll.simulate("weibull", {"shape": [1, 2], "scale": 1}, [10, 20], replications=100)
    >>> len(study.estimates())
    400
    """
    law, sizes = get_family(family), _listed(n, "n")
    cells = [_cell(one, size, seed, scheme) for one in _laws(law, params) for size in sizes]
    known = list(known_values(cells[0].law, known))
    replications = whole_number(replications, "replications", 2, MAX_REPLICATIONS)
    if not isinstance(methods, Mapping):
        methods = {name: {"method": name} for name in _listed(methods, "methods")}
    requests = {label: {"method": label, **arguments} for label, arguments in methods.items()}
    whole_number(len(cells) * len(requests) * replications, "the number of fits", 1, MAX_STUDY_FITS)
    if n_jobs == 0 or not isinstance(n_jobs, int):
        raise ValueError(f"n_jobs must be a number of workers, or -1 for all, not {n_jobs!r}")
    free = free_parameters(law, known_values(cells[0].law, known))
    for cell in cells:
        whole_number(cell.n, "n", max(2, len(free)))
        withdrawals(cell.scheme, cell.n)
    for request in requests.values():
        get_estimator(law, request["method"])

    from joblib import Parallel, delayed

    tasks = [(cell, block) for cell in cells for block in cell.blocks(replications)]
    work = (delayed(_fit_block)(cell, block, requests, known) for cell, block in tasks)
    finished = Parallel(n_jobs, return_as="generator")(work)
    results = iter(with_progress(finished, len(tasks), law.name))
    outcomes, ruled_out = [], dict.fromkeys(requests, 0)
    marked = any(can_rule_out(law, request["method"]) for request in requests.values())
    for cell in cells:
        blocks = list(itertools.islice(results, len(cell.blocks(replications))))
        for label in requests:
            parts = zip(*(block[label] for block in blocks), strict=True)
            estimates, status, outside = (np.concatenate(part, axis=-1) for part in parts)
            marks = outside if marked else None
            outcomes.append(Outcome(cell.law.params, cell.n, label, estimates, status, marks))
            ruled_out[label] += outside.sum()
    next(results, None)  # lets the bar and the workers finish
    warn_of_outside(ruled_out, len(cells) * replications)
    return Study(law.name, tuple(free), replications, tuple(outcomes))


def _fit_block(
    cell: Cell, block: tuple[int, int], requests: Mapping[str, Mapping[str, Any]], known: list[str]
) -> Mapping[str, tuple[Array, IntArray, BoolArray]]:
    batch, fixed = cell.draw(*block), {name: cell.law.params[name] for name in known}
    family, results = cell.law.family, {}
    for label, request in requests.items():
        fits = estimate(family, batch, fixed=fixed, **request)
        outside = outside_support(family, batch, fits)
        results[label] = fits.params, fits.status.astype(np.int8), outside
    return results


def _listed(value: Any, name: str) -> list[Any]:
    """One value or several, as a list without repeats."""
    values = [value] if np.ndim(value) == 0 else list(value)
    if not values:
        raise ValueError(f"{name} is empty")
    return list(dict.fromkeys(values))


def _laws(family: Family, params: Any) -> list[Distribution]:
    """The distinct laws on one grid of parameters, or on several."""
    grids = params if isinstance(params, list | tuple) and params else [params]
    laws = {}
    for grid in grids:
        if not isinstance(grid, Mapping):
            raise ValueError(f"params must map {', '.join(family.parameters)} to values")
        for values in itertools.product(*(_listed(grid[name], name) for name in grid)):
            law = Distribution(family, dict(zip(grid, values, strict=True)))
            laws[tuple(law.params.values())] = law
    return list(laws.values())


def _cell(law: Distribution, n: int, seed: int, scheme: Scheme | None) -> Cell:
    if scheme is not None and not isinstance(scheme, Scheme):
        raise ValueError(f"scheme must be a Scheme, such as Scheme.type_ii(10), not {scheme!r}")
    return Cell(law, whole_number(n, "n", 1), checked_seed(seed), scheme or Scheme())
