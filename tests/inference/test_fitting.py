"""`fit` and `fit_many` as a user meets them."""

import dataclasses
import pickle
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import lifelaws as ll

TIMES = [0.31, 0.58, 0.77, 1.02, 1.24, 1.61, 2.05, 2.9]


def test_criteria_follow_from_the_likelihood():
    fit = ll.fit(TIMES, "weibull", fixed={"shape": 2})
    scale = np.sqrt(np.mean(np.square(TIMES)))
    loglik = stats.weibull_min(2, 0, scale).logpdf(TIMES).sum()
    assert fit.params == pytest.approx({"shape": 2, "scale": scale})
    assert (fit.loglik, fit.aic, fit.bic) == pytest.approx(
        (loglik, 2 - 2 * loglik, np.log(8) - 2 * loglik)
    )


def test_a_fit_cannot_be_changed_and_survives_pickling():
    fit = ll.fit(TIMES, "weibull")
    with pytest.raises(dataclasses.FrozenInstanceError):
        fit.loglik = 0
    with pytest.raises(TypeError):
        fit.params["shape"] = 1
    assert pickle.loads(pickle.dumps(fit)).distribution.cdf(1) == fit.distribution.cdf(1)


@pytest.mark.parametrize("n", [6, 300])
@pytest.mark.parametrize("method", ["mle", "mps", "wls", "ad", "ks", "percentile"])
def test_a_row_of_fit_many_is_the_single_fit(method, n):
    x = np.random.default_rng(0).weibull(2, (1500, n))
    many = ll.fit_many(x, "generalized_exponential", method)
    for row in (0, 777, 1499):
        one = ll.fit(x[row], "generalized_exponential", method).params
        assert many.loc[row, list(one)].tolist() == pytest.approx(list(one.values()), rel=1e-7)


def test_bad_rows_are_marked_and_leave_the_others_alone():
    rows = pd.DataFrame([TIMES] * 6, index=list("abcdef"))
    rows.iloc[1:5, 3] = [np.nan, np.inf, 0, -1]
    rows.iloc[5] = 7
    fits = ll.fit_many(rows, "weibull")
    assert fits.status.tolist() == ["converged"] + ["failed"] * 5
    assert fits.loc["a", ["shape", "scale"]].tolist() == pytest.approx([1.72968, 1.47616], abs=1e-5)
    assert fits.loc["b":, ["shape", "scale"]].isna().all(axis=None)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"family": "weibul"}, "did you mean 'weibull'"),
        ({"method": "best"}, "no method 'best'"),
        ({"fixed": {"alpha": 1}}, "no parameter 'alpha'"),
        ({"fixed": {"shape": -1}}, "shape must be positive"),
        ({"fixed": {"shape": 1, "scale": 1}}, "nothing to fit"),
        ({"position": "blom"}, "no option 'position'"),
        ({"method": "percentile", "position": "left"}, "position must be one of"),
        ({"method": "ad", "censored": [0] * 7 + [1]}, "cannot take censored data; use 'mle'"),
        ({"family": "generalized_rayleigh", "method": "unbiased"}, "needs lam known"),
    ],
)
def test_a_bad_request_names_its_cause(arguments, message):
    with pytest.raises(ValueError, match=message):
        ll.fit(TIMES, **{"family": "weibull", **arguments})


@pytest.mark.parametrize("matrix", [TIMES, [], [[1, 2], [3]], [["a", "b"]]])
def test_fit_many_refuses_what_is_no_matrix(matrix):
    with pytest.raises(ValueError, match="the matrix must"):
        ll.fit_many(matrix, "weibull")


def test_the_library_loads_neither_matplotlib_nor_jupyter():
    script = (
        "import sys, lifelaws as ll; ll.fit([1, 2, 4], 'weibull');"
        "print([m for m in ('matplotlib', 'IPython', 'nbformat') if m in sys.modules])"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == "[]"
