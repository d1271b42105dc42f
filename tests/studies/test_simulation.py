"""Studies: exact sampling results, and numbers that depend on nothing but their own cell."""

import io

import joblib
import numpy as np
import pandas as pd
import pytest

import lifelaws as ll
from lifelaws._base import progress
from lifelaws.studies import summarise

GRID = {"alpha": [0.5, 2], "lam": 1}


def study(**changes):
    arguments = {"params": GRID, "n": [20, 50], "methods": ["mle", "wls"], "replications": 4500}
    return ll.simulate("generalized_exponential", **{**arguments, **changes})


def test_summary_agrees_with_the_exact_bias_and_mse():
    rows = study(methods="mle", known="lam", replications=40_000).summary()
    assert rows.parameter.tolist() == ["alpha"] * 4
    bias = rows.alpha / (rows.n - 1)
    mse = rows.alpha**2 * (rows.n + 2) / ((rows.n - 1) * (rows.n - 2))
    assert (abs(rows.bias - bias) < 4 * rows.bias_mcse).all()
    assert (abs(rows.mse - mse) < 4 * rows.mse_mcse).all()


def test_monte_carlo_errors_match_the_spread_between_seeds():
    rows = pd.concat(
        study(
            params={"alpha": 1, "lam": 1},
            n=40,
            methods="mle",
            known="lam",
            replications=500,
            seed=seed,
        ).summary()
        for seed in range(300)
    )
    for name in ("mean", "mse", "rmse"):
        assert rows[name].std() == pytest.approx(rows[f"{name}_mcse"].mean(), rel=0.15)


def test_a_cell_ignores_the_other_cells_and_methods():
    whole = study().summary().query("alpha == 2 and n == 50 and method == 'wls'")
    alone = study(params={"lam": 1.0, "alpha": 2.0}, n=50, methods=["wls"]).summary()
    pd.testing.assert_frame_equal(whole.reset_index(drop=True), alone, check_exact=True)


def test_draw_samples_gives_the_samples_of_the_study():
    estimates = study().estimates().query("alpha == 0.5 and n == 50 and method == 'mle'")
    samples = ll.draw_samples("generalized_exponential", {"alpha": 0.5, "lam": 1}, 50, 4200)
    fits = ll.fit_many(samples, "generalized_exponential")
    np.testing.assert_allclose(fits.alpha, estimates.alpha_hat[:4200], rtol=1e-10)
    assert len(np.unique(samples[:, 0])) == 4200


def test_two_workers_give_identical_numbers():
    pd.testing.assert_frame_equal(
        study(n_jobs=2).estimates(), study().estimates(), check_exact=True
    )


def test_a_dask_cluster_gives_identical_numbers():
    from distributed import Client, LocalCluster

    settings = {
        "n_workers": 2,
        "threads_per_worker": 1,
        "host": "127.0.0.1",
        "dashboard_address": None,
    }
    with LocalCluster(**settings) as cluster, Client(cluster) as client:
        with joblib.parallel_config(backend="dask"):
            remote = study(n_jobs=-1).estimates()
        executed = client.run(lambda dask_worker: dask_worker.state.executed_count)
    assert sum(executed.values()) > 0
    pd.testing.assert_frame_equal(remote, study().estimates(), check_exact=True)


def test_boundary_and_failed_fits_are_counted_and_kept_out_of_the_mean():
    result = summarise([1, 3, np.inf, np.nan], 1, np.array([0, 0, 1, 2]))
    assert [result[k] for k in ("mean", "mse", "median", "boundary", "failed")] == [2, 2, 3, 1, 1]


def test_labelled_methods_pass_their_options():
    methods = {"blom": {"method": "percentile", "position": "blom"}}
    first = study(n=20, methods=methods, replications=2).estimates().iloc[0]
    x = ll.draw_samples("generalized_exponential", {"alpha": 0.5, "lam": 1}, 20, 1)[0]
    fit = ll.fit(x, "generalized_exponential", "percentile", position="blom")
    assert (first.method, first.alpha_hat) == ("blom", pytest.approx(fit.params["alpha"]))


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"n": 1}, "n must be at least 2"),
        ({"n": 2.5}, "whole number"),
        ({"params": {"alpha": -1, "lam": 1}}, "alpha must be positive"),
        ({"params": {"alpha": [], "lam": 1}}, "alpha is empty"),
        ({"params": {"alpha": 1}}, "needs a value for lam"),
        ({"known": ["rate"]}, "no parameter 'rate'"),
        ({"replications": 10**9}, "above the limit"),
        ({"methods": ["mle", "best"]}, "no method 'best'"),
        ({"scheme": ll.Scheme.type_ii(10)}, "cannot take censored data"),
    ],
)
def test_a_bad_study_names_its_cause(changes, message):
    with pytest.raises(ValueError, match=message):
        study(**changes)


@pytest.mark.parametrize("terminal", [True, False])
def test_the_progress_bar_is_only_for_a_terminal(monkeypatch, terminal):
    stream = io.StringIO()
    stream.isatty = lambda: terminal
    monkeypatch.setattr("sys.stderr", stream)
    monkeypatch.setattr(progress, "PATIENCE", 0)
    study(replications=10)
    assert ("generalized_exponential" in stream.getvalue()) == terminal
