"""Fits to public field data, against R's survreg and lifelines.

make_references.R and make_references.py wrote the data and the reference values.
"""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import lifelaws as ll
from lifelaws.lifedata.rows import distinct_rows

FOLDER = Path(__file__).parent
DATA = {
    name: ll.Sample.interval(rows.lower, rows.upper, rows.counts, rows.entry)
    for name, rows in pd.read_csv(FOLDER / "data.csv").groupby("data")
}
FITS = pd.concat([pd.read_csv(FOLDER / f"{peer}.csv") for peer in ("survreg", "lifelines")])


def expected_params(row):
    """The peers give the centre and the spread of ln(time)."""
    if row.family == "lognormal":
        return {"mu": row.centre, "sigma": row.spread}
    shape = {} if row.family == "exponential" else {"shape": 1 / row.spread}
    return shape | {"scale": np.exp(row.centre)}


@pytest.mark.parametrize("row", list(FITS.itertuples()), ids=lambda r: f"{r.data}-{r.family}")
def test_estimates_and_likelihoods_agree_to_five_digits(row):
    fit = ll.fit(DATA[row.data], row.family)
    assert dict(fit.params) == pytest.approx(expected_params(row), rel=1e-5)
    assert fit.loglik == pytest.approx(row.loglik, abs=1e-5)
    if not np.isnan(row.centre_error):
        errors = np.sqrt(pd.Series(np.diag(fit.covariance()), fit.free))
        error = errors["mu"] if "mu" in errors else errors["scale"] / fit.params["scale"]
        assert error == pytest.approx(row.centre_error, rel=1e-4)


@pytest.mark.parametrize(
    ("ours", "theirs"),
    [
        ("generator_fans", "survival::genfan"),
        ("turbine_cracks", "survival::cracks"),
        ("turbine_wheels", "survival::turbine"),
        ("channing_house", "boot::channing"),
    ],
)
def test_the_data_sets_are_those_of_the_r_packages(ours, theirs):
    assert np.array_equal(distinct_rows(ll.dataset(ours)), distinct_rows(DATA[theirs]))
