"""The posterior by simulation: Markov chains for any family, and importance sampling."""

from typing import Any

import numpy as np
import pandas as pd

from .._base import Array, BoolArray
from .._base.limits import checked_seed, whole_number
from .diagnostics import LEAST_EFFECTIVE, MOST_R_HAT, effective_size, normal_scores, r_hat
from .kernel import NAMES, log_prior
from .marginals import Empirical, Marginal
from .nested import Nested
from .quadrature import find_mode
from .routes import Collapsed, Mixture, Route, log_average, log_sum

ACCEPTANCE = 0.44, 0.35  # the best rates for a random walk in one dimension, and in two


class Chains(Route):
    """Chains start far apart. Their step is tuned during the burn-in, and then held.

    Draws cannot show that an expectation is infinite, so `exact` is asked that.
    """

    def __init__(
        self,
        exact: Collapsed | Nested,
        *,
        draws: int = 10_000,
        burn_in: int = 1_000,
        chains: int = 4,
        seed: int = 0,
    ) -> None:
        self.exact, self.priors, self.ranges = exact, exact.priors, exact.ranges
        self.doubt = exact.doubt
        draws, burn_in = whole_number(draws, "draws", 8), whole_number(burn_in, "burn_in", 0)
        chains = whole_number(chains, "chains", 2)
        whole_number((draws + burn_in) * chains, "(draws + burn_in) times chains", 1)
        run = draws + burn_in, burn_in, chains, np.random.default_rng(checked_seed(seed))
        path = _walk(exact, *run) if isinstance(exact, Nested) else _gibbs(exact, *run)
        names = list(self.priors)
        self.paths = dict(zip(names, path[:, burn_in:], strict=True))
        values = np.array([self.ranges[name].value(y) for name, y in self.paths.items()])
        index = pd.MultiIndex.from_product([range(chains), range(draws)], names=["chain", "draw"])
        self.draws = pd.DataFrame(values.T.reshape(-1, len(names)), index, names)
        checks = {
            "rhat": [r_hat(y) for y in self.paths.values()],
            "ess": [effective_size(normal_scores(y)) for y in self.paths.values()],
            "mcse": [v.std(ddof=1) / np.sqrt(effective_size(v)) for v in values],
            "acceptance": [np.mean(np.diff(y, axis=0) != 0) for y in self.paths.values()],
        }
        self.diagnostics = pd.DataFrame(checks, pd.Index(names, name="parameter"))
        worst, least = self.diagnostics.rhat.values.max(), self.diagnostics.ess.values.min()
        if not (worst <= MOST_R_HAT and least >= LEAST_EFFECTIVE):
            self.doubt = (
                f"the chains have not mixed: R-hat is {worst:.3f} (at most {MOST_R_HAT} is safe) "
                f"and the effective sample size {least:.0f} (at least {LEAST_EFFECTIVE}); "
                "raise draws, or use method='quadrature'"
            )

    def __setstate__(self, state: dict[str, Any]) -> None:
        if "exact" not in state:  # a pickle of version 0.1.0
            self.exact, self.paths = Collapsed(state["kernel"], state["prior"]), state["logs"]
            self.priors, self.ranges = self.exact.priors, self.exact.ranges
        vars(self).update(state)

    def exists(self, name: str, power: float = 0.0, tilt: float = 0.0) -> BoolArray:
        return self.exact.exists(name, power, tilt)

    def log_expectation(self, name: str, power: float = 0.0, tilt: float = 0.0) -> Array:
        y = self.paths[name].reshape(-1, 1)
        return log_average(self.ranges[name].log_factor(y, power, tilt), -np.log(len(y)))

    def signed_mean(self, name: str) -> Array:
        return np.array([self.ranges[name].value(self.paths[name]).mean()])

    def marginal(self, name: str) -> Marginal:
        return Empirical(self.paths[name], np.ones_like(self.paths[name]))

    def reliability(self, time: float) -> tuple[Array, Marginal]:
        if isinstance(self.exact, Nested):
            logs = self.exact.density.log_exponent(self.paths, time)
        else:
            logs = self.paths["alpha"] + self.exact.kernel.log_exponent(self.paths["lam"], time)
        mean = np.abs(np.expm1(-np.exp(logs))).mean()
        return np.array([mean]), Empirical(logs, np.ones_like(logs))


def _gibbs(
    exact: Collapsed, length: int, burn_in: int, chains: int, rng: np.random.Generator
) -> Array:
    """Draw alpha from its gamma law given lam, then move ln lam by a random walk.

    Returns ln alpha and ln lam, as (2, length, chains).
    """
    kernel, prior, size = exact.kernel, exact.prior, (length, chains, 1)
    log_gammas = np.log(rng.gamma(exact.shape, size=size))
    moves, hurdles = rng.standard_normal(size), -rng.standard_exponential(size)

    def state(u: Array) -> Array:
        log_d, rest = kernel.terms(u)
        return np.array([u, log_d, rest + log_prior(u, prior)])

    mode, step = find_mode(kernel, prior)
    now = state(mode + step * np.linspace(-3, 3, chains)[:, None])
    path = np.empty((len(NAMES), *size))
    for i in range(length):
        log_alpha = log_gammas[i] - kernel.log_rate(now[1], prior)
        new = state(now[0] + step * moves[i])
        gain = new[2] - now[2] - np.exp(log_alpha + new[1]) + np.exp(log_alpha + now[1])
        accepted = gain > hurdles[i]
        now = np.where(accepted, new, now)
        path[0, i], path[1, i] = log_alpha, now[0]
        if i < burn_in:
            step = step * np.exp((accepted.mean() - ACCEPTANCE[0]) / np.sqrt(i + 1))
    return path[..., 0]


def _walk(exact: Nested, length: int, burn_in: int, chains: int, rng: np.random.Generator) -> Array:
    """Move all coordinates at once, by normal steps. Returns them as (parameters, length, chains).

    The grid gives only the starts and the shape of the steps.
    """
    point, masses = next(iter(exact.grids.values())).cloud()
    points = np.reshape(np.broadcast_arrays(*point.values()), (len(point), -1))
    masses = masses.ravel()

    def log_density(coordinates: Array) -> Array:
        return exact.density(dict(zip(point, coordinates, strict=True)))

    size, flattened = len(points), masses**0.25  # a normal law becomes twice as wide
    now = points[:, rng.choice(len(masses), chains, p=flattened / flattened.sum())]
    root = np.linalg.cholesky(np.atleast_2d(np.cov(points, aweights=masses)))
    moves = root @ rng.standard_normal((length, size, chains))
    hurdles = -rng.standard_exponential((length, chains))
    height, step, path = log_density(now), 2.4 / np.sqrt(size), np.empty((size, length, chains))
    for i in range(length):
        new = now + step * moves[i]
        new_height = log_density(new)
        accepted = new_height - height > hurdles[i]
        now, height = np.where(accepted, new, now), np.where(accepted, new_height, height)
        path[:, i] = now
        if i < burn_in:
            step = step * np.exp((accepted.mean() - ACCEPTANCE[size - 1]) / np.sqrt(i + 1))
    return path


class Importance(Mixture):
    """Draw lam from the posterior that it would have if alpha were 1, and reweight.

    For the generalized Rayleigh, lam^2 is drawn, and the weights carry the prior's rate.
    """

    def __init__(self, exact: Collapsed, *, draws: int = 20_000, seed: int = 0) -> None:
        kernel, prior = exact.kernel, exact.prior
        super().__init__(kernel, prior)
        size, rng = (whole_number(draws, "draws", 8), 1), np.random.default_rng(checked_seed(seed))
        k, log_rate = kernel.power, np.log(kernel.total) + kernel.log_top
        shape = kernel.n + prior.a1 / k
        if k == 1:
            log_rate = np.logaddexp(log_rate, np.log(prior.b1))
        gammas = rng.gamma(shape, size=size)
        self.u = (np.log(gammas) - log_rate) / k
        terms = kernel.terms(self.u)
        logs = kernel.log_marginal(self.u, prior, terms) - shape * np.log(gammas) + gammas
        self.log_d, self.log_weights = terms[0], logs - log_sum(logs)

        weights, lam = np.exp(self.log_weights), np.exp(self.u)
        scale = np.exp(-kernel.log_rate(self.log_d, prior))
        alpha = scale * rng.gamma(self.shape, size=size)
        self.draws = pd.DataFrame(np.hstack([alpha, lam, weights]), columns=[*NAMES, "weight"])
        effective = 1 / np.sum(weights**2)
        means = self.shape * scale, lam
        errors = [np.linalg.norm(weights * (v - np.sum(weights * v))) for v in means]
        self.diagnostics = pd.DataFrame(
            {"ess": effective, "mcse": errors}, pd.Index(NAMES, name="parameter")
        )
        # A small share means heavy-tailed weights, whose effective size is itself unreliable.
        needed = max(LEAST_EFFECTIVE, size[0] / 20)
        if not effective >= needed:
            self.doubt = (
                f"the importance weights leave an effective sample size of {effective:.0f} from "
                f"{size[0]:,} draws (at least {needed:,.0f} is safe); use method='quadrature'"
            )
