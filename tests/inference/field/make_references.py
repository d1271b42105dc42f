"""Write lifelines.csv: the fits of lifelines to the data sets of data.csv that have late entry.

`centre` and `spread` are those of ln(time), as survreg gives them. Run this where lifelines is
installed; it does not use lifelaws.
"""

from pathlib import Path

import lifelines
import numpy as np
import pandas as pd

FOLDER = Path(__file__).parent
FITTERS = {
    "weibull": (lifelines.WeibullFitter, lambda f: (np.log(f.lambda_), 1 / f.rho_)),
    "lognormal": (lifelines.LogNormalFitter, lambda f: (f.mu_, f.sigma_)),
    "log_logistic": (lifelines.LogLogisticFitter, lambda f: (np.log(f.alpha_), 1 / f.beta_)),
    "exponential": (lifelines.ExponentialFitter, lambda f: (np.log(f.lambda_), 1.0)),
}


def fitted(fitter, rows):
    fitter._scipy_fit_method = "Nelder-Mead"  # its default search stops at about four digits
    how = {"weights": rows.counts, "entry": rows.entry}
    how["fit_options"] = {"xatol": 1e-10, "fatol": 1e-15, "maxiter": 5000}
    # From its default start it runs off to a scale of 0 on some of these data.
    middle = np.median(rows.lower)
    starts = {"mu_": np.log(middle), "sigma_": 0.2, "rho_": 5.0, "beta_": 5.0}
    how["initial_point"] = np.array([starts.get(k, middle) for k in fitter._fitted_parameter_names])
    exact = rows.lower == rows.upper
    if (exact | np.isinf(rows.upper)).all():
        return fitter.fit(rows.lower, exact, **how)
    return fitter.fit_interval_censoring(rows.lower, rows.upper, **how)


if __name__ == "__main__":
    fits = []
    for name, rows in pd.read_csv(FOLDER / "data.csv").groupby("data", sort=False):
        for family, (fitter, line) in FITTERS.items() if rows.entry.any() else ():
            fit = fitted(fitter(), rows)
            if fit.log_likelihood_ < 0:  # it fails on one of them, with a likelihood of exp(3e13)
                fits.append([name, family, *line(fit), fit.log_likelihood_])
    table = pd.DataFrame(fits, columns=["data", "family", "centre", "spread", "loglik"])
    table["source"] = f"lifelines {lifelines.__version__}"
    table.to_csv(FOLDER / "lifelines.csv", index=False)
