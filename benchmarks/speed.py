"""Time lifelaws and its peers on the same samples, and check that the answers agree.

    python -m benchmarks.speed [batch] [laws] [peers] [limits] [bootstrap] [scaling] [workers]

Times are CPU times on one thread, the least of several runs; only `workers` reads the wall clock.
The exit status is 1 if an answer disagrees. A missed speed target is marked, and is no error.
"""

import argparse
import platform
import sys
import time
import tracemalloc
import warnings
from functools import partial

import numpy as np
import pandas as pd
import scipy
from scipy import stats

import lifelaws as ll
from lifelaws.estimators.engine import estimate, fitted_law
from lifelaws.families import get_family
from lifelaws.lifedata.batch import Batch

from .loop import fit_loop
from .peers import COMPLETE, INTERVAL, R_FITS, RIGHT, fit_in_r, our_fit, python_peers
from .reference import METHODS, criterion

WEIBULL = {"shape": 1.5, "scale": 2}
# The true law, and how many times the loop's speed we aim for: by smooth methods, and by KS.
BATCHES = {
    "generalized_exponential": ({"alpha": 2, "lam": 1}, 200, 30),
    "generalized_rayleigh": ({"alpha": 2, "lam": 1}, 200, 30),
    "unit_generalized_exponential": ({"alpha": 2, "lam": 1}, 200, 30),
    "weibull": (WEIBULL, 200, 30),
    "nadarajah_haghighi": ({"alpha": 0.7, "lam": 1}, 100, 30),
    "weighted_nd": ({"alpha": 1, "beta": 1.5, "lam": 1}, 30, 30),
}


def in_turn(*works, rounds=5, clock=time.process_time):
    """Each work's least time, and its result. They take turns, so that a busy spell slows all."""
    best = [(np.inf, None)] * len(works)
    for _ in range(rounds):
        for i, work in enumerate(works):
            start = clock()
            result = work()
            best[i] = min(best[i][0], clock() - start), result
    return best


def timed(work, rounds=3):
    return in_turn(work, rounds=rounds)[0]


def unsorted(family, params, n, count):
    return np.random.default_rng(0).permuted(ll.draw_samples(family, params, n, count), axis=1)


def batch(count=10_000, looped=100):
    """fit_many at n = 50 on 10,000 samples, against the loop on the first 100 of them."""
    for name, (params, smooth_target, ks_target) in BATCHES.items():
        matrix = unsorted(name, params, 50, count)
        for method in METHODS:
            (ours, _), (loop, theirs) = in_turn(
                partial(ll.fit_many, matrix, name, method),
                partial(fit_loop, matrix[:looped], name, method),
                rounds=3,
            )
            ratio, target = (
                loop / looped / (ours / count),
                ks_target if method == "ks" else smooth_target,
            )
            gain = _gain_on_loop(get_family(name), method, np.sort(matrix[:looped]), theirs)
            yield {
                "family": name,
                "method": method,
                "ours, µs": 1e6 * ours / count,
                "loop, µs": 1e6 * loop / looped,
                "ratio": ratio,
                "target": target,
                "met": ratio >= target,
                "loop reaches our minimum, %": 100 * np.mean(gain < 1e-4),
                "agrees": bool((gain > -1e-6).all()),  # no fit of ours is the worse
            }


def _gain_on_loop(family, method, x, theirs):
    """By how much our criterion is the lower, for each sample. A failed fit of ours gives NaN."""
    law, ours = fitted_law(family, estimate(family, Batch.of_rows(x), method, {}))
    with np.errstate(all="ignore"):
        loop = criterion(family, method, x, theirs.T[:, :, None])
        return np.where(np.isfinite(loop), loop, np.inf) - criterion(
            law, method, x, ours[:, :, None]
        )


def laws(count=10_000):
    """Anderson-Darling fits at n = 50 of laws with dearer formulas, against the Weibull's."""
    for name, params, target in (
        ("gamma", {"shape": 0.5, "rate": 1}, 15),
        ("gamma", {"shape": 2, "rate": 1}, 15),
        ("gamma", {"shape": 20, "rate": 1}, 15),
        ("lognormal", {"mu": 0, "sigma": 1}, 3),
    ):
        (weibull, _), (ours, fits) = in_turn(
            partial(ll.fit_many, unsorted("weibull", WEIBULL, 50, count), "weibull", "ad"),
            partial(ll.fit_many, unsorted(name, params, 50, count), name, "ad"),
            rounds=3,
        )
        truth = pd.Series(params)
        yield {
            "law": f"{name} {params}",
            "µs": 1e6 * ours / count,
            "Weibull, µs": 1e6 * weibull / count,
            "ratio": ours / weibull,
            "target": target,
            "met": ours / weibull <= target,
            "agrees": np.allclose(fits[truth.index].median(), truth, 0.05, 0.01),  # with the truth
        }


def _bounds(kind, n, count):
    """Samples as (count, 2, n). Each unit is stopped at random, or has its own inspection dates."""
    lower = upper = unsorted("weibull", WEIBULL, n, count)
    rng = np.random.default_rng(1)
    if kind == RIGHT:
        stops = rng.uniform(0, 5, lower.shape)
        lower, upper = np.minimum(lower, stops), np.where(lower > stops, np.inf, lower)
    if kind == INTERVAL:
        steps = rng.uniform(0.5, 1, lower.shape)
        lower = np.floor(np.minimum(lower, 4) / steps) * steps
        upper = np.where(upper > lower + steps, np.inf, lower + steps)
    return np.stack([lower, upper], axis=1)


def peers():
    """One Weibull fit by maximum likelihood at a time."""
    for kind, n, count in [(kind, 50, 30) for kind in R_FITS] + [(COMPLETE, 100_000, 1)]:
        samples = _bounds(kind, n, count)

        def each(fit, kind=kind, samples=samples):
            return timed(lambda: np.array([fit(kind, *bounds) for bounds in samples]))

        results = {"lifelaws": each(our_fit)} | {k: each(f) for k, f in python_peers(kind).items()}
        for package in R_FITS[kind]:
            if found := fit_in_r(package, kind, samples):
                results[f"R {package} {found[0]}"] = found[1:]
        our_seconds, answers = results["lifelaws"]
        for name, (seconds, fits) in results.items():
            difference = np.abs(fits / answers - 1).max()
            # Beat every Python package; and take half of survreg's time on right-censored data.
            target = (2 if kind == RIGHT else 0) if name.startswith("R ") else 1
            yield {
                "data": kind,
                "n": n,
                "package": name,
                "ms": 1e3 * seconds / count,
                "ratio": seconds / our_seconds,
                "met": seconds >= target * our_seconds if target else "",
                "largest relative difference": difference,
                "agrees": difference < 0.005,  # the book's rule for a numerical search
            }


def limits(count=5):
    """95% limits for both parameters of one Weibull fit to 50 units."""
    for kind in R_FITS:
        fits = [ll.fit(ll.Sample.interval(*b), "weibull") for b in _bounds(kind, 50, count)]
        estimates = np.array([list(fit.params.values()) for fit in fits])
        for method in ("wald", "profile", "bootstrap"):
            seconds, found = timed(lambda f=fits, m=method: [one.interval(method=m) for one in f])
            lower, upper = np.transpose(found, (2, 0, 1))
            inside = ((lower < estimates) & (estimates < upper)).all()
            yield {"data": kind, "method": method, "ms": 1e3 * seconds / count, "agrees": inside}


def bootstrap(resamples=10_000):
    """Fit a Weibull to 50 values and test it, with 10,000 resamples. SciPy runs once."""
    x = unsorted("weibull", WEIBULL, 50, 1)[0]
    for test in ("ks", "cvm", "ad"):
        ours, result = timed(
            lambda test=test: ll.goodness_of_fit(ll.fit(x, "weibull"), test, replications=resamples)
        )
        options = {"known_params": {"loc": 0}, "statistic": test, "n_mc_samples": resamples}
        peer, theirs = timed(
            partial(stats.goodness_of_fit, stats.weibull_min, x, rng=0, **options), 1
        )
        error = np.sqrt(2 * theirs.pvalue * (1 - theirs.pvalue) / resamples)
        yield {
            "test": test,
            "ours, s": ours,
            "SciPy, s": peer,
            "ratio": peer / ours,
            "met": peer / ours >= 100,
            "our p": result.pvalue,
            "SciPy's p": theirs.pvalue,
            "agrees": abs(result.pvalue - theirs.pvalue) < 4 * error
            and np.isclose(result.statistic, theirs.statistic, rtol=0.005),
        }


def _study(n, replications, methods=("mle", "ad"), n_jobs=1):
    params = {"alpha": 2, "lam": 1}
    return ll.simulate(
        "generalized_exponential", params, n, methods, replications=replications, n_jobs=n_jobs
    )


def scaling():
    """A generalized exponential study by MLE and AD. Working memory leaves out the results."""
    times = {}
    for n, replications in ((50, 10**4), (50, 10**5), (50, 10**6), (500, 10**4), (5000, 10**4)):
        times[n, replications], _ = timed(partial(_study, n, replications))
        tracemalloc.start()
        study = _study(n, replications)
        kept, peak = tracemalloc.get_traced_memory()
        tracemalloc.stop()
        tenth = times.get((n // 10, replications)) or times.get((n, replications // 10))
        ratio = times[n, replications] / tenth if tenth else np.nan
        summary = study.summary().query("parameter == 'alpha'")
        yield {
            "n": n,
            "replications": replications,
            "s": times[n, replications],
            "ratio to a tenth": ratio,
            "met": not ratio > 12,
            "working MB": (peak - kept) / 1e6,
            "results MB": kept / 1e6,
            "agrees": bool(
                (summary["median"] / 2 - 1).abs().max() < 5 / n + 0.005
            ),  # with the truth
        }


def workers():
    """A study of three million fits, by the wall clock, once the workers have started."""
    study = partial(_study, [20, 50, 100], 100_000, METHODS)
    _study(50, 10_000, n_jobs=2)
    (one, alone), (two, shared) = in_turn(
        study, partial(study, n_jobs=2), rounds=3, clock=time.perf_counter
    )
    yield {
        "one worker, s": one,
        "two workers, s": two,
        "ratio": one / two,
        "met": one / two >= 1.7,
        "agrees": alone.estimates().equals(shared.estimates()),
    }


def main():
    sections = {f.__name__: f for f in (batch, laws, peers, limits, bootstrap, scaling, workers)}
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("sections", nargs="*", metavar="SECTION", help=", ".join(sections))
    chosen = parser.parse_args().sections or list(sections)
    if unknown := set(chosen) - set(sections):
        parser.error(f"no section is called {', '.join(unknown)}")
    warnings.simplefilter("ignore")  # the peers' own
    print(f"{platform.platform()}, Python {platform.python_version()},", end=" ")
    print(f"NumPy {np.__version__}, SciPy {scipy.__version__}")
    agreed = True
    for name in chosen:
        print(f"\n{sections[name].__doc__}", flush=True)
        frame = pd.DataFrame(sections[name]())
        print(frame.to_string(index=False, float_format="{:.4g}".format), flush=True)
        agreed &= frame.agrees.all()
    return 0 if agreed else 1


if __name__ == "__main__":
    sys.exit(main())
