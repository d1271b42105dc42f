"""What each family costs to fit by each method, beside what its own formulas cost.

    python -m benchmarks.costs [--samples 2000] [FAMILY ...]

Prints the CPU time of a fit in a batch at n = 50, in microseconds. The last two columns are the
time of the family's cdf and of its quantile function on one such sample.
"""

import argparse
import warnings
from functools import partial

import pandas as pd

import lifelaws as ll
from lifelaws.estimators.percentile import plotting_positions
from lifelaws.families import get_family

from .accuracy import LAWS
from .reference import METHODS
from .speed import timed

N = 50
PATIENCE = 0.1  # seconds: a slow method gets fewer samples, so that a run takes about this long


def costs(name, count):
    family = get_family(name)
    params = dict(zip(family.parameters, LAWS[name][-1], strict=True))
    x, row = ll.draw_samples(name, params, N, count), {}
    for method in METHODS:
        trial = timed(partial(ll.fit_many, x[:20], name, method), 1)[0]
        size = count if trial < PATIENCE / 4 else count // 10 if trial < PATIENCE else count // 40
        row[method] = timed(partial(ll.fit_many, x[:size], name, method), 2)[0] / size
    columns = [x[:, :1] * 0 + value for value in params.values()]
    row["cdf"] = timed(partial(family.cdf, x, *columns))[0] / count
    row["ppf"] = timed(partial(family.ppf, plotting_positions(N), *columns))[0] / count
    return 1e6 * pd.Series(row)


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("families", nargs="*", default=list(LAWS))
    parser.add_argument("--samples", type=int, default=2000)
    arguments = parser.parse_args()
    warnings.simplefilter("ignore", ll.SupportWarning)
    table = pd.DataFrame({name: costs(name, arguments.samples) for name in arguments.families}).T
    print(table.sort_values("ad").to_string(float_format="{:.1f}".format))


if __name__ == "__main__":
    main()
