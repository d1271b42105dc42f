"""The verdicts on the thesis's worked tests and tables of levels."""

from collections import Counter

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import lifelaws as ll
from lifelaws.reproductions import printed
from lifelaws.reproductions.nouadri import levels, power, stacked, worked_tests


@pytest.mark.parametrize(
    ("exhibit", "differing"),
    [
        ("glass-matrices-mle", 1),
        ("glass-matrices-ad", 0),
        ("table-8", 0),
        ("glass-tests-ad", 0),
        ("turbocharger-matrices-mle", 1),
        ("turbocharger-matrices-ad", 4),
        ("table-10", 0),
        ("breast-cancer-matrices-mle", 0),
        ("breast-cancer-tests", 0),
        ("carbon-fibres-matrices-mle", 0),
        ("carbon-fibres-tests", 0),
        ("air-conditioning-matrices-mle", 0),
        ("air-conditioning-tests", 0),
        ("floyd-matrices-mle", 0),
        ("floyd-tests", 0),
    ],
)
def test_slips_account_for_the_printed_numbers(exhibit, differing):
    findings = worked_tests.findings(exhibit)
    assert [finding.id for finding in findings] == list(printed("nouadri", exhibit).id)
    assert Counter(finding.verdict for finding in findings)["differs"] == differing


def test_printed_matrices_keep_their_layout():
    b, j = (worked_tests.printed_matrix("carbon-fibres-matrices-mle", name) for name in "BJ")
    assert b.shape == (6, 3)
    np.testing.assert_allclose(b.T @ b, j, rtol=1e-4)


def test_observed_information_follows_the_closed_form():
    fit = worked_tests.example_fit("floyd_river")
    x, (alpha, lam) = fit.sample.values, fit.params.values()
    z = 1 + lam * x
    information = worked_tests.right_values("floyd_river", "mle")["I_n"]
    first = np.mean(1 / alpha**2 + z**alpha * np.log(z) ** 2)
    cross = np.mean(x * z ** (alpha - 1) * (1 + alpha * np.log(z)) - x / z)
    np.testing.assert_allclose(information[0], [first, cross], rtol=1e-4)


def test_rates_count_untested_samples_and_cover_only_simulated_cells():
    samples = ll.draw_samples("weibull", {"shape": 1, "scale": 1}, 20, 200)
    samples[0, 0] = np.nan
    results = ll.goodness_of_fit_many(samples, "weibull", "nrr")
    rates = levels.rejection_rates(results, [0.05, 0.5])
    rate = (results["pvalue", "nrr"].dropna() <= 0.5).mean()
    expected = {"rate": rate, "mcse": np.sqrt(rate * (1 - rate) / 199), "untested": 1}
    pd.testing.assert_series_equal(
        rates.loc[1, list(expected)].astype(float), pd.Series(expected), check_names=False
    )
    found = levels.findings("table-4", rates.assign(n=20, method="mle"), "")
    assert [finding.id for finding in found] == ["nouadri/table-4/002"]


def test_stacked_matrices_are_those_of_single_tests_and_skip_failed_fits():
    samples = ll.draw_samples("gamma", {"shape": 2, "rate": 1}, 60, 4)
    samples[0] = 1.0
    stack = stacked.matrices(samples, "gamma", "cvm", 5)
    one = ll.goodness_of_fit(ll.fit(samples[3], "gamma", "cvm"), "pearson", 5)
    assert len(stack.Z) == 3
    for many, single in zip(stack, (one.Z, one.B, one.I, one.W), strict=True):
        np.testing.assert_allclose(many[2].squeeze(), single, rtol=1e-4, atol=1e-6)
    assert stacked.quadratic(stack.Z, np.eye(5))[2] == pytest.approx(one.statistic)


def test_power_and_its_error_match_those_of_a_normal_shift():
    rng = np.random.default_rng(0)
    null, shifted = (pd.DataFrame(rng.normal(mean, 1, (4000, 400))) for mean in (0, 1.5))
    found = power.power(null, shifted, 0.05)
    assert found.power.mean() == pytest.approx(stats.norm.sf(stats.norm.isf(0.05) - 1.5), abs=0.004)
    assert found.mcse.mean() == pytest.approx(found.power.std(), rel=0.12)


def test_power_counts_samples_without_a_statistic():
    null = pd.DataFrame({"some": [1.0, 2, 3, np.nan], "none": np.nan})
    found = power.power(null, null + 1.5, 0.05).set_index("test")
    assert (found.power["some"], list(found.untested)) == (2 / 3, [2, 8])
    assert np.isnan(found.power["none"])


def test_one_scoring_step_brings_an_estimate_close_to_the_mle():
    samples = ll.draw_samples("gamma", {"shape": 2, "rate": 1}, 2000, 5)
    before, after = (stacked.matrices(samples, "gamma", "cvm", 5, step).W for step in (False, True))
    assert np.abs(after).max() < np.abs(before).max() / 10  # the score is zero at the MLE
