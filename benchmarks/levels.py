"""How often the exact methods, the tests of fit and the posteriors err, against what they state.

    python -m benchmarks.levels [PART ...]

Each part prints a table of docs/coverage.md. The parts are exact, chi-square, bootstrap, rounded,
posteriors and approximations. Together they take several minutes.
"""

import sys
import warnings
from itertools import product

import numpy as np
import pandas as pd

import lifelaws as ll
from lifelaws import exponential, generalized_exponential, weibull

GE = "generalized_exponential"


def warns(function, *arguments, **options):
    with warnings.catch_warnings(record=True, action="always") as caught:
        function(*arguments, **options)
    return bool(caught)


def exact(count=3000):
    """Per cent of 95% intervals that miss the truth, and of tests at 5% that reject it."""
    law = ll.distribution("two_parameter_exponential", loc=1000, scale=2)
    wearing = ll.distribution("weibull", shape=3, scale=2)
    designs = {"2 of 2": (2, 0, 2), "3 of 100": (100, 0, 3), "Ranks 9 and 10 of 12": (12, 8, 10)}
    b10, median, rng, table = law.ppf(0.1), law.ppf(0.5), np.random.default_rng(0), {}
    for name, (n, left, last) in designs.items():
        rows = []
        for x in np.sort(law.rvs((count, n), random_state=rng)):
            seen = ll.Sample.doubly_censored(x[left:last], left, n - last)
            row = {
                "Mean": law.mean() not in exponential.mean_interval(seen),
                "B10 life": b10 not in exponential.quantile_interval(seen, 0.1),
                "Location": 1000 not in exponential.location_interval(seen),
                "Scale": 2 not in exponential.scale_interval(seen),
                "Reliability": 0.5 not in exponential.reliability_interval(seen, median),
                "Test of the mean": exponential.mean_test(seen, law.mean()).pvalue < 0.05,
                "Test of B10": exponential.quantile_test(seen, 0.1, b10).pvalue < 0.05,
            }
            if last < n:
                row["Next failure"] = x[last] not in exponential.predict(seen, last + 1)
            if not left:  # the four intervals at a known shape miss together
                test = weibull.known_shape(ll.Sample.type_ii(wearing.ppf(law.cdf(x[:last])), n), 3)
                row["Weibull, known shape"] = wearing.ppf(0.1) not in test.quantile_interval(0.1)
            rows.append(row)
        table[name] = 100 * pd.DataFrame(rows).mean()
    return pd.DataFrame(table).reindex(list(table["3 of 100"].index))


def chi_square(count=2000):
    """Per cent of true laws rejected at 5%, by law; and whether a single test warns there."""
    laws = {
        "Weibull 1.5": ll.distribution("weibull", shape=1.5, scale=1),
        "Weibull 0.5": ll.distribution("weibull", shape=0.5, scale=1),
        "GE 0.5": ll.distribution(GE, alpha=0.5, lam=1),
    }
    settings = [  # test, estimator, n, share censored, classes, variance
        *((test, "mle", 35, 0, 7, "expected") for test in ("nrr", "mcculloch", "dn", "pearson")),
        ("nrr", "mle", 10, 0, 7, "expected"),
        ("pearson", "mle", 50, 0, 4, "expected"),
        *((t, m, 35, 0, 7, "expected") for t in ("dn", "singh") for m in ("cvm", "moments")),
        ("singh", "cvm", 200, 0, 7, "expected"),
        *((test, "percentile", 200, 0, 7, "expected") for test in ("dn", "singh")),
        *((test, "mle", 200, 0.85, 4, "expected") for test in ("bn", "dn")),
        *(("bn", "mle", 30, 0.3, 3, variance) for variance in ("expected", "observed")),
        *(("bn", "mle", n, 0.3, 5, "observed") for n in (30, 150, 800)),
    ]
    table = {}
    for test, method, n, share, classes, variance in settings:
        label = f"`{test}`, {method}, n = {n}, {classes} classes"
        label += f", {share:.0%} censored" * (share > 0) + ", observed" * (variance == "observed")
        row = table[label] = {}
        for name, law in laws.items():
            x, stop = law.rvs((count, n), random_state=0), law.isf(share)
            x, censored = np.minimum(x, stop), x > stop
            pvalues = ll.goodness_of_fit_many(
                x, law.family, test, method, classes, censored=censored, variance=variance
            )["pvalue", test].dropna()
            row[name] = 100 * (pvalues < 0.05).mean()
        fit = ll.fit(x[pvalues.index[0]], law.family, method, censored=censored[pvalues.index[0]])
        row["Warns"] = "yes" * warns(ll.goodness_of_fit, fit, test, classes, variance=variance)
    return pd.DataFrame(table).T


def bootstrap(count=600):
    """Per cent of true Weibull laws rejected at 5%, with 99 resamples."""
    law, table = ll.distribution("weibull", shape=1.5, scale=1), {}
    for n, share in [(5, 0), (40, 0.8)]:
        rows, stop = [], law.isf(share)
        for seed, x in enumerate(law.rvs((count, n), random_state=0)):
            if (x < stop).sum() >= 2:
                fit = ll.fit(np.minimum(x, stop), "weibull", censored=x > stop)
                tests = (
                    ll.goodness_of_fit(fit, t, replications=99, seed=seed)
                    for t in ("ks", "cvm", "ad")
                )
                rows.append({one.test: one.pvalue <= 0.05 for one in tests})
        table[f"n = {n}, {share:.0%} censored"] = 100 * pd.DataFrame(rows).mean()
    return pd.DataFrame(table).T


def rounded(count=2000):
    """Per cent of true Weibull laws rejected at 5% when 50 times are rounded to a step."""
    x, tests = ll.draw_samples("weibull", {"shape": 2, "scale": 1}, 50, count), ["nrr", "ks", "ad"]
    critical = ll.goodness_of_fit_many(x, "weibull", tests)["statistic"].quantile(0.95)
    table = {}
    for step in (0.02, 0.05, 0.1, 0.2):
        y = (x // step + 0.5) * step
        row = (ll.goodness_of_fit_many(y, "weibull", tests)["statistic"] > critical).mean()
        row["Mostly tied"] = np.mean([len(np.unique(one)) < 25 for one in y])
        table[f"Step {step}"] = 100 * row
    return pd.DataFrame(table).T


def posteriors(count=10_000, fisher_count=400):
    """Per cent of 95% intervals that miss: credible ones under their own prior, and Fisher's."""
    rng, table = np.random.default_rng(0), {}
    for n in (3, 10, 30):
        truth = pd.DataFrame(rng.gamma(2, 1, (count, 2)), columns=["alpha", "lam"])
        alpha, lam = truth.to_numpy().T[..., None]
        x = -np.log1p(-(rng.random((count, n)) ** (1 / alpha))) / lam
        ends = ll.posterior_many(x, prior=dict.fromkeys(truth, (2, 1)), level=0.95)
        column = table[f"n = {n}"] = {
            f"Quadrature, {k}": 100
            * (~truth[k].between(ends[f"{k}_lower"], ends[f"{k}_upper"])).mean()
            for k in truth
        }
        missed = []
        for one in ll.draw_samples(GE, {"alpha": 1, "lam": 1}, n, fisher_count):
            limits = generalized_exponential.fisher_interval(one)
            missed.append((limits.lower > 1) | (limits.upper < 1))
        column |= (100 * pd.DataFrame(missed).mean()).add_prefix("Fisher, ").to_dict()
    return pd.DataFrame(table)


def approximations(count=12):
    """Counts of samples, by whether an approximation's intervals are too short, and it warns.

    Too short: a 95% interval holds under 90% of the exact posterior.
    """
    priors = [(1, 1), (0.01, 0.01), (100, 100)]
    options = {"lindley": {}, "importance": {"draws": 5000}}
    rows = []
    for n, alpha, prior in product((2, 3, 5, 10, 30, 100), (0.5, 1, 2.5), priors):
        prior = dict.fromkeys(["alpha", "lam"], prior)
        for x in ll.draw_samples(GE, {"alpha": alpha, "lam": 1}, n, count):
            right = ll.posterior(x, GE, prior)
            for method in options:
                try:
                    with warnings.catch_warnings(action="ignore", category=ll.PosteriorWarning):
                        rough = ll.posterior(x, GE, prior, method, **options[method])
                        ends = rough.interval().T
                except ValueError:  # a refusal misleads nobody
                    continue
                mass = min(np.ptp(right.cdf(name, ends[name])) for name in ends)
                sizes = "2 to 5" if n <= 5 else "10 to 100"
                rows.append((f"{method}, n = {sizes}", mass, rough.reliable))
    frame = pd.DataFrame(rows, columns=["case", "mass", "trusted"])
    short = frame.mass < 0.9
    counts = {"Answered": 1, "Warned": ~frame.trusted, "Too short": short}
    counts["Too short, no warning"] = short & frame.trusted
    least = 100 * frame[frame.trusted].groupby("case").mass.min()
    return (
        pd.DataFrame(counts)
        .groupby(frame.case)
        .sum()
        .assign(**{"Least held, no warning (%)": least})
    )


def markdown(frame):
    def text(value):
        return "" if pd.isna(value) else f"{value:.1f}" if isinstance(value, float) else str(value)

    rows = [["", *frame.columns], ["---"] * (1 + frame.shape[1]), *frame.itertuples()]
    return "\n".join(f"| {' | '.join(map(text, row))} |" for row in rows)


if __name__ == "__main__":
    parts = {
        f.__name__.replace("_", "-"): f
        for f in (exact, chi_square, bootstrap, rounded, posteriors, approximations)
    }
    for part in sys.argv[1:] or parts:
        print(f"\n{parts[part].__doc__.splitlines()[0]}\n\n{markdown(parts[part]())}", flush=True)
