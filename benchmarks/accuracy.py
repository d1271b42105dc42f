"""Is every fit at least as good as that of a slow, restarted search?

    python -m benchmarks.accuracy [--samples 1000] [--sizes 5,10,20,50] [FAMILY ...]

For each family and method, prints the fits that are worse than the search's, and the samples
for which lifelaws reports that it found no estimate.
"""

import argparse

import numpy as np
import pandas as pd

import lifelaws as ll
from lifelaws.estimators.engine import estimate, fitted_law
from lifelaws.estimators.estimates import FAILED
from lifelaws.families import get_family
from lifelaws.lifedata.batch import Batch

from .reference import METHODS, criterion, restarted_search

SIZES = (5, 10, 20, 50)
TOLERANCE = 1e-6  # of the criterion, or of 1 if that is larger

# A skewed law and a milder one from each family.
LAWS = {
    "generalized_exponential": [(0.3, 1), (5, 1)],
    "generalized_rayleigh": [(0.25, 1), (2.5, 1)],
    "unit_generalized_exponential": [(0.5, 0.3), (3, 2)],
    "weibull": [(0.5, 2), (3, 2)],
    "nadarajah_haghighi": [(0.3, 1), (2, 1)],
    "weighted_nd": [(1, 0.6, 0.5), (0.5, 2, 2)],
    "nd": [(1, 0.6), (0.5, 2)],
    "exponential": [(0.1,), (5,)],
    "two_parameter_exponential": [(0, 1), (2, 2)],
    "three_parameter_generalized_exponential": [(0.7, 1, 1), (3, 1, 1)],
    "three_parameter_weibull": [(0.8, 1, 1), (3, 1, 1)],
    "gamma": [(0.4, 1), (5, 2)],
    "lognormal": [(0, 2), (1, 0.4)],
    "log_logistic": [(1, 1), (5, 2)],
    "frechet": [(1, 1), (5, 2)],
    "modified_weibull": [(0.6, 1), (2, 2)],
    "normal": [(0, 1), (10, 2)],
    "gumbel": [(0, 1), (10, 2)],
    "cauchy": [(0, 1), (10, 2)],
    "gev": [(0, 1, 0.3), (10, 2, -0.1)],
    "beta": [(0.5, 3), (4, 2)],
    "kumaraswamy": [(0.5, 3), (4, 2)],
    "unit_weibull": [(1, 0.8), (2, 3)],
    "unit_gompertz": [(0.3, 1), (1, 2)],
    "unit_burr_iii": [(0.8, 1), (2, 3)],
    "unit_inverse_weibull": [(3, 1), (5, 0.5)],
}


def compare(name, values, method, n, count, search=restarted_search):
    """The samples, our criterion and the search's, and whether our fit failed."""
    family = get_family(name)
    x = ll.draw_samples(family, dict(zip(family.parameters, values, strict=True)), n, count)
    estimates = estimate(family, Batch.of_rows(x), method, {})
    law, params = fitted_law(family, estimates)
    with np.errstate(all="ignore"):
        ours = criterion(law, method, x, params[:, :, None])
    truth = values if law is family else family.to_closure(*map(float, values))
    best, _ = search(law, method, x, np.tile(truth, (count, 1)).astype(float))
    return x, ours, best, estimates.status == FAILED


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("families", nargs="*", default=list(LAWS))
    parser.add_argument("--samples", type=int, default=1000, help="for each family and method")
    parser.add_argument("--sizes", type=lambda text: [*map(int, text.split(","))], default=SIZES)
    arguments = parser.parse_args()
    rows = []
    for name in arguments.families:
        count = arguments.samples // (len(arguments.sizes) * len(LAWS[name]))
        for method in METHODS:
            for values in LAWS[name]:
                for n in arguments.sizes:
                    _, ours, best, failed = compare(name, values, method, n, count)
                    worse = ~failed & ~(ours <= best + TOLERANCE * np.maximum(1, np.abs(best)))
                    rows.append((name, method, n, count, worse.sum(), failed.sum()))
        frame = pd.DataFrame(
            rows, columns=["family", "method", "n", "fits", "worse", "no estimate"]
        )
        own = frame[frame.family == name]
        counts = own[["fits", "worse", "no estimate"]].sum()
        print(
            f"\n{name}:", ", ".join(f"{count} {what}" for what, count in counts.items()), flush=True
        )
        notable = own.groupby(["method", "n"])[["worse", "no estimate"]].sum()
        if notable.any(axis=None):
            print(notable.unstack("n").to_string(), flush=True)


if __name__ == "__main__":
    main()
