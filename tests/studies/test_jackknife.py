"""The jackknife against its definition and its exact bias."""

import numpy as np
import pandas as pd
import pytest

import lifelaws as ll

FAMILY, TRUTH = "generalized_rayleigh", {"alpha": 2, "lam": 1}


@pytest.mark.parametrize("log", [False, True])
@pytest.mark.parametrize(
    ("method", "arguments"),
    [("mle", {}), ("percentile", {"position": "blom"}), ("wls", {"fixed": {"alpha": 2}})],
)
def test_it_is_the_definition_applied_to_single_fits(method, arguments, log):
    x = ll.distribution(FAMILY, **TRUTH).rvs((3, 12), random_state=0)

    def estimate(values):
        params = list(ll.fit(values, FAMILY, method, **arguments).params.values())
        return np.log(params) if log else np.array(params)

    expected = 12 * estimate(x[2]) - 11 * np.mean(
        [estimate(np.delete(x[2], i)) for i in range(12)], axis=0
    )
    found = ll.fit_jackknife(x, FAMILY, method, log=log, **arguments).loc[2, list(TRUTH)]
    assert found.tolist() == pytest.approx(np.exp(expected) if log else expected, rel=1e-6)


def test_it_leaves_the_exact_second_order_bias():
    x = ll.draw_samples(FAMILY, TRUTH, 10, 40_000)  # several blocks of reduced samples
    error = ll.fit_jackknife(x, FAMILY, fixed={"lam": 1}).alpha / 2 - 1
    assert abs(error.mean() + 1 / 72) < 4 * error.sem() < 1 / 72


def test_a_real_parameter_is_not_put_on_a_log_scale():
    x = np.array([-3.0, -1, -2, -7, 0.5])
    fit = ll.fit_jackknife([x], "normal", log=True).iloc[0]
    assert (fit.iloc[0], fit.status) == (pytest.approx(x.mean()), "converged")


def test_bad_rows_are_marked_and_leave_the_others_alone():
    rows = {
        "fine": [0.4, 0.7, 1.0, 1.3, 1.9],
        "equal without one": [1, 1, 1, 1, 2],
        "missing": [1, 2, np.nan, 3, 4],
        "bunched without one": [0.9, 1.0, 1.05, 1.1, 3],
    }
    matrix = pd.DataFrame.from_dict(rows, "index")
    fits = ll.fit_jackknife(matrix, FAMILY)
    assert fits.status.tolist() == ["converged", "failed", "failed", "out_of_range"]
    assert fits.alpha["bunched without one"] < 0
    assert fits.iloc[1:3, :2].isna().all(axis=None)
    assert fits.alpha["fine"] == pytest.approx(ll.fit_jackknife([rows["fine"]], FAMILY).alpha[0])


def test_too_few_values_are_refused():
    with pytest.raises(ValueError, match="leaves a value out"):
        ll.fit_jackknife([[1, 2]], FAMILY)
