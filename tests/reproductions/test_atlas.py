"""The atlas's errors, bands and ties."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import lifelaws as ll
from lifelaws.reproductions.atlas import atlas, ranks


def test_errors_are_those_of_scipys_fits():
    samples = ll.draw_samples("weibull", {"shape": 2, "scale": 1}, 20, 40, seed=3)
    shape, _, scale = np.transpose([stats.weibull_min.fit(x, floc=0) for x in samples])
    row = atlas(["weibull"], [2], [20], 40, 3).set_index("method").loc["mle"]
    fitted, true = stats.weibull_min(shape, scale=scale), stats.weibull_min(2)
    pairs = {"shape": (shape, 2), "scale": (scale, 1)}
    pairs |= {f"b{p}": (fitted.ppf(p / 100), true.ppf(p / 100)) for p in (10, 90)}
    for name, (found, truth) in pairs.items():
        e = 200 * (found - truth) / (found + truth)
        assert row[f"{name}_bias"] == pytest.approx(e.mean(), abs=0.01)
        assert row[f"{name}_bias_mcse"] == pytest.approx(stats.sem(e), abs=0.01)
        assert row[f"{name}_rmse"] == pytest.approx(np.sqrt(np.mean(e**2)), abs=0.01)


def test_an_infinite_estimate_counts_as_the_largest_error():
    samples = ll.draw_samples("nadarajah_haghighi", {"alpha": 20, "lam": 1}, 20, 50)
    found = ll.fit_many(samples, "nadarajah_haghighi").alpha
    finite = found[np.isfinite(found)]
    rows = atlas(["nadarajah_haghighi"], [20], [20], 50, 0).set_index("method")
    assert rows.limit["mle"] == 50 - len(finite) > 10
    total = (200 * (finite - 20) / (finite + 20)).sum() + 200 * rows.limit["mle"]
    assert rows.shape_bias["mle"] == pytest.approx(total / 50)
    assert np.isfinite(rows.select_dtypes("number")).all(axis=None)


def test_values_scatter_across_seeds_by_their_stated_errors():
    runs = pd.concat(atlas(["generalized_rayleigh"], [1.5], [20], 100, seed) for seed in range(25))
    by_method = runs.groupby("method")
    for column in ("shape_bias", "shape_rmse", "b10_rmse"):
        ratio = by_method[column].std() / by_method[f"{column}_mcse"].mean()
        assert ratio.median() == pytest.approx(1, abs=0.3)


def test_pairing_separates_methods_whose_bands_overlap():
    rng = np.random.default_rng(0)
    luck = 5 + rng.normal(size=500)
    values = luck + np.array([[0.02], [0], [0]]) + 0.01 * rng.normal(size=(3, 500))
    assert stats.sem(luck) > 0.02
    assert ranks(values).tolist() == [2, 1, 1]


def test_opposite_biases_of_one_size_are_tied():
    luck = np.random.default_rng(0).normal(size=500)
    assert ranks(luck + np.array([[0.5], [-0.5], [-1]])).tolist() == [1, 1, 2]


def test_equal_methods_are_seldom_called_beaten():
    studies = np.random.default_rng(0).normal(size=(100, 12, 500)) ** 2
    assert np.mean([ranks(study) == 2 for study in studies]) < 0.025


def test_a_method_that_often_fails_is_not_ranked_and_beats_none():
    values = np.array([[0.0], [1], [2]]) + np.random.default_rng(0).random((3, 500))
    values[0, :6] = values[1, :5] = np.nan
    assert ranks(values).tolist() == [0, 1, 2]
