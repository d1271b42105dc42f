"""Paired comparisons of estimators."""

import pytest

import lifelaws as ll
from lifelaws.reproductions.comparisons import duels, scorecard


def test_settings_that_share_a_shape_are_compared_separately():
    grid, methods = {"alpha": 1.2, "lam": [1, 100]}, ["mle", "percentile"]
    study = ll.simulate("unit_generalized_exponential", grid, 30, methods, replications=100)
    mse = study.summary().pivot(index=["parameter", "lam"], columns="method", values="mse")
    found = duels(study, "mle")
    assert found.ratio.to_numpy() == pytest.approx((mse.mle / mse.percentile).to_numpy())
    assert (scorecard(found)[["wins", "too close", "loses"]].sum(axis=1) == 2).all()
