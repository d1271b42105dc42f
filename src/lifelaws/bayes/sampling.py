"""The posterior by importance sampling."""

import numpy as np
import pandas as pd

from .._base.limits import checked_seed, whole_number
from .diagnostics import LEAST_EFFECTIVE
from .kernel import NAMES, Kernel, Prior
from .routes import Mixture, log_sum


class Importance(Mixture):
    """Draw lam from the posterior that it would have if alpha were 1, and reweight.

    For the generalized Rayleigh, lam^2 is drawn, and the weights carry the prior's rate.
    """

    def __init__(self, kernel: Kernel, prior: Prior, *, draws: int = 20_000, seed: int = 0) -> None:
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
