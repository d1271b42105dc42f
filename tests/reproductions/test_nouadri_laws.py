"""The recomputation of the thesis's estimator tables and of its fits to data."""

import warnings

import numpy as np
import pytest
from scipy import integrate, optimize, stats

import lifelaws as ll
from lifelaws.reproductions import printed, tabulate
from lifelaws.reproductions.nouadri import (
    estimator_tables,
    fitted_tables,
    identities,
    quoted_fits,
    rankings,
    unsquared,
)

UGE = "unit_generalized_exponential"


def test_a_boundary_fit_counts_wherever_its_estimate_is_finite():
    study = ll.simulate("weighted_nd", {"alpha": 1, "beta": 2, "lam": 0.5}, 40, replications=200)
    fits, summary = study.estimates(), estimator_tables.performance(study).set_index("parameter")
    infinite = np.isinf(fits.lam_hat)
    assert 0 < infinite.sum() < (fits.status == "boundary").sum()
    assert summary.boundary.to_dict() == {"alpha": 0, "beta": 0, "lam": infinite.sum()}
    assert summary["mean"]["beta"] == pytest.approx(fits.beta_hat.mean())
    assert summary.loc["lam", ["mean", "bias", "mse", "mse_mcse"]].isna().all()
    assert summary["median"]["lam"] == fits.lam_hat.median()


def test_the_printed_summary_holds_each_number_in_its_cell():
    cells = estimator_tables.printed_summary("table-12")
    cell = cells.query("beta == 2.5 and n == 50 and parameter == 'beta'")
    assert cell[["mean", "mse", "bias"]].to_numpy().tolist() == [[2.4940, 0.05583, -0.1059]]
    assert 3 * len(cells) == len(printed("nouadri", "table-12"))


def test_table_3_has_samples_of_50_in_its_rows_for_20():
    study = ll.simulate(UGE, {"alpha": 1.2, "lam": 0.7}, [20, 50], ["ad", "mps"])
    judged = tabulate(estimator_tables.judge_study(study.summary(), "table-3", 10_000))
    assert len(judged) == 24
    ad = judged[judged.method == "ad"].groupby("n").verdict.agg(set)
    assert ad.to_dict() == {20: {"explained"}, 50: {"reproduced"}}
    bias = judged.query("method == 'mps' and n == 50 and statistic == 'bias'")
    assert (bias.recomputed < 0).all() and bias.note.str.contains("without its sign").all()


def test_no_lost_sign_is_offered_where_the_printed_mean_is_above_the_truth():
    study = ll.simulate(UGE, {"alpha": 0.5, "lam": 0.3}, 50, "mps")
    judged = tabulate(estimator_tables.judge_study(study.summary(), "table-1", 10_000))
    assert set(judged[judged.statistic == "bias"].verdict) == {"differs"}


def test_unpublished_settings_get_no_verdict():
    study = ll.simulate(UGE, {"alpha": 0.5, "lam": 1}, 20, replications=20)
    assert estimator_tables.judge_study(study.summary(), "table-1", 20) == []


@pytest.mark.parametrize(
    ("exhibit", "unexplained"),
    [
        ("table-7", {("ugiw", "B"), ("unit_burr3", "d")}),
        ("table-13", {("wnd", "lam")}),
        ("carbon-fibres-table", {("gev", "xi")}),
        ("ch4-table-9", set()),
        ("ch4-table-12", set()),
    ],
)
def test_slips_account_for_the_fitted_tables(exhibit, unexplained):
    judged = tabulate(fitted_tables.judge_fits(exhibit))
    assert len(judged) == len(printed("nouadri", exhibit))
    differs = judged[judged.verdict == "differs"]
    assert set(zip(differs.family, differs.quantity, strict=True)) == unexplained


def test_criteria_match_scipy():
    x = fitted_tables.values("carbon_fibres")
    theirs = stats.genextreme(*stats.genextreme.fit(x))
    ours = rankings.ranking("carbon_fibres", ["gev"]).iloc[0]
    loglik = theirs.logpdf(x).sum()
    assert ours["log-likelihood"] == pytest.approx(loglik, abs=1e-4)
    assert [ours["AIC"], ours["BIC"]] == pytest.approx(
        [6 - 2 * loglik, 3 * np.log(69) - 2 * loglik]
    )
    assert ours["KS"] == pytest.approx(stats.kstest(x, theirs.cdf).statistic, abs=1e-4)


def test_resampled_wins_match_a_loop_over_single_fits():
    laws, x = ["nadarajah_haghighi", "normal", "weibull"], fitted_tables.values("carbon_fibres")
    with warnings.catch_warnings(action="ignore", category=ll.BoundaryWarning):
        resamples = np.random.default_rng(3).choice(x, (20, len(x)))
        fits = [[ll.fit(sample, law) for law in laws] for sample in resamples]
    winners = [min(row, key=lambda fit: fit.aic).family.title for row in fits]
    frame = rankings.resampled_ranking("carbon_fibres", laws, 20, 3)
    assert frame.wins.to_dict() == {law: winners.count(law) for law in frame.index}
    boundary = sum(row[0].status == "boundary" for row in fits)
    assert frame.boundary["Nadarajah-Haghighi"] == boundary > 0


def test_the_beta_weibull_is_a_weibull_cdf_through_a_beta_cdf():
    law = ll.distribution(quoted_fits.BetaWeibull, a=2.5, b=0.7, shape=1.3, scale=4)
    x, inner, outer = np.array([0.1, 2, 15]), stats.weibull_min(1.3, scale=4), stats.beta(2.5, 0.7)
    assert law.cdf(x) == pytest.approx(outer.cdf(inner.cdf(x)))
    assert law.pdf(x) == pytest.approx(outer.pdf(inner.cdf(x)) * inner.pdf(x))


def test_no_beta_pareto_law_beats_its_gamma_limit_on_the_floods():
    x = np.sort(ll.dataset("floyd_river").values)
    x, t = x[1:], np.log(x[1:] / x[0])

    def loglik(logs):
        a, b, k = np.exp(logs)
        return np.sum(stats.beta.logpdf(-np.expm1(-k * t), a, b) + np.log(k / x) - k * t)

    best = -optimize.minimize(lambda v: -loglik(v), [1, 1, 0], method="Nelder-Mead").fun
    limit = quoted_fits.beta_pareto_loglik(x, 318)
    assert limit - 0.05 < best <= limit + 1e-6


def test_every_quoted_law_beats_the_nadarajah_haghighi_in_the_same_units():
    ours = ll.fit(ll.dataset("floyd_river"), "nadarajah_haghighi").loglik
    findings = quoted_fits.judge_quoted()
    assert [finding.verdict for finding in findings] == ["reproduced", "differs", "explained"]
    assert all(finding.recomputed > ours + 3 for finding in findings)


def breaking(notes, words):
    return {int(key[-3:]) for each in notes for key, note in each.items() if words in note}


def test_a_bias_of_the_wrong_size_is_told_from_one_of_the_wrong_sign():
    notes = list(identities.of_estimators("table-2"))
    wrong_size = breaking(notes, "true value.")
    assert 138 in wrong_size and len(wrong_size) == 2  # 0.6497 for 0.7, with a bias of 0.0541
    rows = printed("nouadri", "table-2").query("statistic == 'mean'")
    below = rows.value < rows.lam.where(rows.quantity == "lam", rows.alpha)
    assert len(breaking(notes, "in sign only")) == 2 * (below.sum() - 1)


@pytest.mark.parametrize(
    ("check", "exhibit", "words", "numbers"),
    [
        (
            identities.of_estimators,
            "table-12",
            "bias²",
            {0.00303, 0.0575, 0.00214, 0.0571, 0.00135, 0.0449},
        ),
        (identities.of_estimators, "table-11", "identity", set()),
        (identities.of_estimators, "ch4-table-7", "AW", {0.0411, 0.00441}),
        (identities.of_fits, "ch4-table-10", "identity", {34.2721, -13.7348}),
        (identities.of_fits, "table-13", "identity", set()),
        (identities.of_tests, "turbocharger-matrices-ad", "J = BᵀB", {0.5093, 0.5733}),
        (identities.of_tests, "carbon-fibres-matrices-mle", "J = BᵀB", set()),
        (identities.of_tests, "table-10", "U² + S²", {0.7864, 0.3657, 0.0112}),
    ],
)
def test_identities_flag_the_numbers_that_break_them_and_no_others(check, exhibit, words, numbers):
    rows = printed("nouadri", exhibit)
    flagged = rows.id.str[-3:].astype(int).isin(breaking(check(exhibit), words))
    assert set(rows.value[flagged]) == numbers


def test_the_unsquared_density_integrates_to_its_cdf():
    law = ll.distribution(unsquared.UnsquaredND, alpha=0.1, beta=1.5, lam=0.09)
    assert integrate.quad(law.pdf, 0, 6)[0] == pytest.approx(law.cdf(6))
    # Where alpha (1 + lam^beta) is 1, the missing square changes nothing.
    point = {"alpha": 0.8, "beta": 2, "lam": 0.5}
    right = ll.distribution("weighted_nd", **point).cdf(1.3)
    assert ll.distribution(unsquared.UnsquaredND, **point).cdf(1.3) == pytest.approx(right)
