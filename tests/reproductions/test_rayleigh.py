"""The verdicts on the memoir's tables follow from the estimators, and can fail."""

import matplotlib.pyplot as plt
import numpy as np
import pytest

import lifelaws as ll
from lifelaws.estimators import registry
from lifelaws.reproductions import printed, tabulate
from lifelaws.reproductions.comparisons import duels
from lifelaws.reproductions.rayleigh import annexes, performance, tables
from lifelaws.reproductions.rayleigh.figures import plot_measures


def judged(alphas):
    study = performance.run_study("lam", alphas, [20], 4000, seed=0)
    return tabulate(tables.judge_tables(study, seed=0)["table-4.1"])


def test_only_printed_settings_get_a_verdict():
    assert judged([0.75]).empty
    assert set(judged([0.75, 2.0]).alpha) == {2}


def test_a_wrong_estimator_loses_its_verdict(monkeypatch):
    def verdict():
        return judged([1.0]).query("method == 'unbiased' and statistic == 'relative_mean'").verdict

    assert verdict().item() == "reproduced"
    own = registry._ESTIMATORS[performance.FAMILY]
    monkeypatch.setitem(own, "unbiased", own["mle"])
    assert verdict().item() == "differs"


def test_relative_results_and_duels_match_the_exact_errors():
    grid = {"alpha": 5, "lam": 3}
    study = ll.simulate(performance.FAMILY, grid, 20, ["mle", "unbiased"], "lam", 20_000)
    mle, unbiased = 22 / (19 * 18), 1 / 18
    summary = performance.relative_summary(study)
    assert (abs(summary.mse - [mle, unbiased]) < 4 * summary.mse_mcse).all()
    duel = duels(study, "unbiased").iloc[0]
    assert abs(duel.gap - (unbiased - mle)) < 4 * duel.gap_mcse
    assert (duel.outcome, duels(study, "mle").outcome.item()) == ("wins", "loses")


def test_two_names_for_one_estimator_are_too_close_to_call():
    study = performance.run_study("alpha", [1.0], [20], 2000, seed=0)
    assert duels(study, "moments").set_index("rival").outcome["mle"] == "too close"


def test_the_third_listing_gives_every_printed_digit():
    rows = printed("rayleigh", "annex-b-program-3")
    assert np.vectorize(annexes.program_3)(rows.n) == pytest.approx(rows.value, abs=1e-6)


def test_no_slip_gives_the_two_zeros_of_table_4_3():
    study = performance.run_study("alpha", [2.5], [50], 1000, seed=0)
    found = tabulate(tables.judge_tables(study, 0, with_zeros=True)["table-4.3"])
    zeros = found[found.value == 0]
    assert zeros.verdict.tolist() == ["differs", "differs"]
    assert zeros.remarks.str.contains("MSE ≥ (mean − 1)²", regex=False).all()


def test_only_the_stray_cell_of_a_row_is_said_to_break_its_invariance():
    study = performance.run_study("lam", [0.5, 2.0], [50], 4000, seed=0)
    found = tabulate(tables.judge_tables(study, seed=0)["table-4.1"])
    row = found.query("method == 'unbiased' and statistic == 'relative_mse'")
    assert row.printed[row.remarks.str.contains("the same at every α")].tolist() == ["0.029"]


def test_a_listing_that_draws_one_value_gives_no_plausible_draw():
    assert tabulate(annexes.judge_program(1)).verdict.tolist() == ["uncheckable", "differs"]


def test_the_early_stop_heads_for_the_mle():
    x = ll.draw_samples(performance.FAMILY, {"alpha": 1, "lam": 1}, 30, 5, 0)
    assert annexes.stopped_early(x, 1.0)[1] == pytest.approx((x**2).mean(axis=1) ** -0.5)
    shape, rate = annexes.stopped_early(x, None)
    fits = ll.fit_many(x, performance.FAMILY)
    assert rate == pytest.approx(fits.lam, rel=0.05)
    assert shape == pytest.approx(fits.alpha, rel=0.1)


def test_the_best_method_and_its_ties_match_the_exact_errors():
    study = ll.simulate(performance.FAMILY, annexes.TRUTH, 10, ["mle", "unbiased"], "lam", 4000)
    (best,) = performance.best_methods(study).itertuples(index=False)
    assert (best[0], best[3]) == ("Unbiased", "none")
    assert abs(best[1] - 1 / 8) < 4 * best[2]


def test_with_one_shape_the_methods_stand_side_by_side():
    summary = performance.relative_summary(performance.run_study("lam", [0.3], [15], 50, seed=0))
    plot_measures(summary, "mse", known="lam")
    (ax,) = plt.gcf().axes
    plt.close()
    points = np.vstack([bars.lines[0].get_xydata() for bars in ax.containers])
    assert points == pytest.approx(np.column_stack([range(6), summary.mse]))
    assert ax.get_xticklabels()[0].get_text() == "MLE"
