"""Other packages' Weibull maximum likelihood. Each gives (shape, scale) for a sample.

A sample is the bounds of each lifetime: equal for an exact time, with inf for a unit still running.
No package is a dependency; those that are not installed, or cannot take the data, are left out.
"""

import shutil
import subprocess
import tempfile
from importlib.metadata import PackageNotFoundError, version
from pathlib import Path

import numpy as np

import lifelaws as ll

from .loop import fit_loop

COMPLETE, RIGHT, INTERVAL = "complete", "right-censored", "interval-censored"


def our_fit(kind, lower, upper):
    if kind == INTERVAL:
        fit = ll.fit(ll.Sample.interval(lower, upper), "weibull")
    else:
        fit = ll.fit(lower, "weibull", censored=lower < upper if kind == RIGHT else None)
    return list(fit.params.values())


def _loop(kind, lower, upper):
    return fit_loop(lower[None], "weibull", "mle")[0]


def _scipy(kind, lower, upper):
    from scipy.stats import CensoredData, weibull_min

    data = lower if kind == COMPLETE else CensoredData.interval_censored(lower, upper)
    return weibull_min.fit(data, floc=0)[::2]


def _surpyval(kind, lower, upper):
    from surpyval import Weibull

    if kind == INTERVAL:
        return Weibull.fit(xl=lower, xr=upper).params[::-1]
    return Weibull.fit(lower, c=(lower < upper).astype(int)).params[::-1]


def _lifelines(kind, lower, upper):
    from lifelines import WeibullFitter

    if kind == INTERVAL:
        fit = WeibullFitter().fit_interval_censoring(lower, upper)
    else:
        fit = WeibullFitter().fit(lower, lower == upper)
    return fit.rho_, fit.lambda_


def _reliability(kind, lower, upper):
    from reliability.Fitters import Fit_Weibull_2P

    times = lower[lower == upper], lower[lower < upper]
    fit = Fit_Weibull_2P(*times, show_probability_plot=False, print_results=False)
    return fit.beta, fit.alpha


def python_peers(kind):
    """The installed ones that take this kind of data, by name and version."""
    found = {"L-BFGS-B loop": _loop} if kind == COMPLETE else {}
    for fit in (_scipy, _surpyval, _lifelines) + (() if kind == INTERVAL else (_reliability,)):
        package = fit.__name__[1:]
        try:
            found[f"{package} {version(package)}"] = fit
        except PackageNotFoundError:
            print(f"{package} is not installed")
    return found


_SURVREG = '{{ f <- survreg(Surv({}) ~ 1, dist = "weibull"); c(1 / f$scale, exp(coef(f))) }}'
R_FITS = {
    COMPLETE: {"survival": _SURVREG.format("a"), "fitdistrplus": 'fitdist(a, "weibull")$estimate'},
    RIGHT: {"survival": _SURVREG.format("a, a == b")},
    INTERVAL: {"survival": _SURVREG.format('replace(a, a == 0, NA), b, type = "interval2"')},
}
_R_SCRIPT = """
if (!suppressMessages(require({package}))) quit(status = 3)
samples <- array(readBin("samples", "double", 2 * {n} * {count}), c({n}, 2, {count}))
fit <- function(bounds) {{ a <- bounds[, 1]; b <- bounds[, 2]; {expression} }}
invisible(fit(samples[, , 1]))
seconds <- min(replicate(3, sum(system.time(fits <<- apply(samples, 3, fit))[1:2])))
writeBin(c(seconds, fits), "fits")
cat(format(packageVersion("{package}")))
"""


def fit_in_r(package, kind, samples):
    """The version, CPU seconds by R's own clock, and the fits; None if it is not installed."""
    if not shutil.which("Rscript"):
        return None
    count, _, n = samples.shape
    script = _R_SCRIPT.format(package=package, n=n, count=count, expression=R_FITS[kind][package])
    with tempfile.TemporaryDirectory() as folder:
        samples.tofile(Path(folder, "samples"))
        done = subprocess.run(["Rscript", "-e", script], cwd=folder, capture_output=True, text=True)
        if done.returncode == 3:
            return None
        if done.returncode:
            raise RuntimeError(f"R failed:\n{done.stderr}")
        numbers = np.fromfile(Path(folder, "fits"))
    return done.stdout, numbers[0], numbers[1:].reshape(-1, 2)
