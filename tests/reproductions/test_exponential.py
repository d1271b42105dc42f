"""The memoir's tables under settings other than the published ones."""

import lifelaws as ll
from lifelaws.reproductions import exponential as memoir
from lifelaws.reproductions import tabulate


def test_only_the_simulated_cells_get_a_verdict():
    truth = {"loc": 1, "scale": 1}
    study = ll.simulate("two_parameter_exponential", truth, [20, 33], memoir.METHODS, [], 2000)
    found = tabulate(memoir.study_table("table-3.1", study, seed=0))
    assert list(found.n) == [20] * 16
    assert set(found.query("statistic == 'rmse'").verdict) == {"explained"}
    assert memoir.study_table("table-3.2", study, seed=0) == []


def test_a_mean_below_the_location_is_not_taken_for_a_plausible_draw():
    found = tabulate(memoir.single_sample_table("table-3.5", 20_000, seed=0))
    means = found.query("quantity == 'theta'")
    assert list(means.verdict) == ["consistent", "explained", "consistent"]
    assert "subtracted from the scale" in means.note.iloc[1]


def judged(exhibit):
    return tabulate(memoir.single_sample_table(exhibit, 5000, seed=0)).set_index(["n", "quantity"])


def test_a_true_value_is_no_draw_and_a_rounded_table_is_no_slip():
    last_row = judged("table-3.5").loc[50]
    assert last_row.verdict["beta"] == "uncheckable"
    assert set(last_row.verdict[["ci_lower", "ci_upper"]]) == {"reproduced"}
    assert "unbiased location + unbiased scale" in last_row.remarks["theta"]


def test_limits_that_need_the_unprinted_sample_are_not_explained():
    limits = judged("table-3.7").query("quantity in ['ci_lower', 'ci_upper']")
    assert set(limits.verdict) == {"differs"}
    assert limits.remarks.str.contains("lies within its own interval").all()


def test_every_result_that_rests_on_the_fitted_plan_says_so():
    found = tabulate(memoir.carriers_progressive("example-3.1-progressive"))
    disclosed = found.remarks.str.contains("We tried plans")
    assert disclosed.tolist() == (found.quantity != "pivot_quantile").tolist()
