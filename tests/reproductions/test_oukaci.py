"""The machinery behind the pages on Oukaci's memoir."""

import numpy as np
import pandas as pd
import pytest

import lifelaws as ll
from lifelaws.generalized_exponential import fisher_interval
from lifelaws.reproductions.oukaci import examples, exponential_family, formulas, study

GE = "generalized_exponential"
HOURS = ll.dataset("air_conditioning").values / 100
ONES = {"a0": 1, "b0": 1, "a1": 1, "b1": 1}


@pytest.mark.parametrize("settings", [(), (0.6, 3.5, 0.8, 9)])
def test_only_the_binomial_and_weibull_rows_of_table_1_1_fail(settings):
    right = exponential_family.check(exponential_family.rows(*settings))
    assert len(right) == 13
    wrong = [list(right.index[~right[column]]) for column in right]
    assert wrong == [["Binomial", "Weibull"], ["Weibull"]]


def test_the_explicit_lindley_formulas_are_the_general_one_only_when_fully_mended():
    general = ll.posterior(HOURS, GE, {"alpha": (2, 1), "lam": (3, 0.5)}, "lindley").mean
    expected = pytest.approx(tuple(general.values()), rel=1e-8)
    assert formulas.lindley(HOURS, (2, 1, 3, 0.5)) == expected
    for fault in formulas.LINDLEY_FAULTS:
        assert formulas.lindley(HOURS, (2, 1, 3, 0.5), [fault]) != expected


@pytest.mark.parametrize("alpha", [0.2, 2, 500])
def test_the_studys_intervals_are_the_librarys(alpha):
    x = ll.draw_samples(GE, {"alpha": alpha, "lam": 3}, 10, 1)[0]
    mle = np.array(list(ll.fit(x, GE).params.values()))
    half = study.fisher_half_widths(mle[0], 10, 0.9)
    np.testing.assert_allclose(mle * (1 + half), fisher_interval(x, 0.9).upper, rtol=1e-5)


def test_a_cell_of_the_study_matches_one_sample_at_a_time():
    truth, prior = {"alpha": 4, "lam": 0.5}, {"alpha": (1, 1), "lam": (1, 1)}
    cell = study.run_cell(truth, 12, {"bayes": prior}, 0.6, 25, 0).set_index(
        ["parameter", "method"]
    )
    samples = ll.draw_samples(GE, truth, 12, 25)
    posteriors = [ll.posterior(x, GE, prior) for x in samples]
    results = {
        "bayes": [(p.mean, p.interval(0.6)) for p in posteriors],
        "mle": [(ll.fit(x, GE).params, fisher_interval(x, 0.6)) for x in samples],
    }
    for (name, method), row in cell.iterrows():
        true = truth[name]
        errors = [(estimate[name] - true) ** 2 for estimate, _ in results[method]]
        covered = [ends.lower[name] <= true <= ends.upper[name] for _, ends in results[method]]
        assert (row.mse, row.coverage) == pytest.approx((np.mean(errors), np.mean(covered)))
        assert row.mse_gain == pytest.approx(cell.mse[name, "mle"] - row.mse)


def test_a_winner_needs_four_standard_errors():
    rows = pd.DataFrame({"mse_gain": [5, 3, -3, -5], "mse_gain_mcse": 1})
    assert study.winners(rows, "mse").tolist() == ["Bayes", "tie", "tie", "MLE"]


def test_verdicts_are_given_only_at_the_printed_settings():
    truth = {"alpha": 2.5, "lam": 0.5}
    fits = ll.fit_many(ll.draw_samples(GE, truth, 100, 4000), GE)
    found = examples.findings("section-3.5.2", fits, "mle", truth | ONES | {"n": 100, "a0": 3})
    assert [f.verdict for f in found] == ["consistent", "explained"] * 2  # the MLE has no prior
    assert not examples.findings("section-3.5.2", fits, "bayes", truth | ONES | {"n": 100, "a0": 3})
    assert not examples.findings("section-3.5.2", fits, "mle", truth | ONES | {"n": 50})
