"""Kinds of input on which fitting packages go wrong, over every family and method."""

import json
import tracemalloc

import numpy as np
import pandas as pd
import pytest
from scipy import optimize, stats

import lifelaws as ll
from lifelaws.commands.main import main
from lifelaws.estimators.registry import estimators_for
from lifelaws.families import catalogue

pytestmark = pytest.mark.filterwarnings(
    "error", "ignore::lifelaws.BoundaryWarning", "ignore::lifelaws.SupportWarning"
)

B = np.array([0.31, 0.58, 0.77, 1.02, 1.24, 1.61, 2.05, 2.9])
TIES = np.array([1, 1, 1, 1, 1, 2, 2, 2, 3, 5])
SKEWED = [1, 2, 4, 9, 20, 55]
FAR = np.append(B, 1000 * np.median(B))
ONE_FAILURE = np.array([120] + [500] * 30), np.arange(31) > 0

FAMILIES = catalogue()
UNIT = [name for name, law in FAMILIES.items() if law.support == (0, 1)]
POSITIVE = [name for name, law in FAMILIES.items() if law.support[0] == 0]
SEVERAL_PARAMETERS = [name for name, law in FAMILIES.items() if len(law.parameters) > 1]
# With a free shape, the density of these can be infinite at an estimated end of the support.
UNBOUNDED = ["gev", "three_parameter_generalized_exponential", "three_parameter_weibull"]
REGULAR = [name for name in FAMILIES if name not in UNBOUNDED]


def methods(family):
    return list(estimators_for(FAMILIES[family]))


def within(family, values):
    """The values, brought below 1 for a unit family."""
    return np.divide(values, 1.1 * np.nanmax(values)) if family in UNIT else np.asarray(values)


def refused_by_every_method(family, values, cause, censored=None):
    for method in methods(family):
        with pytest.raises(ValueError, match=cause):
            ll.fit(values, family, method, censored)


def outcome(values, family, method):
    try:
        fit = ll.fit(values, family, method)
    except ValueError as error:
        return str(error), None
    return fit.status, fit.distribution.cdf(values)


def assert_no_better_nearby(fit, objective):
    """Nelder-Mead, started beside the fit, cannot raise `objective(law)`."""
    names, centre = list(fit.params), np.array(list(fit.params.values()))

    def loss(steps):
        params = dict(zip(names, centre * np.exp(steps), strict=True))
        with np.errstate(all="ignore"):
            return min(-objective(ll.distribution(fit.family.name, **params)), 1e300)

    simplex = np.vstack([np.zeros(len(names)), -0.05 * np.eye(len(names))]) - 0.01
    options = {"initial_simplex": simplex, "xatol": 1e-3, "fatol": 1e-6}
    best = optimize.minimize(loss, simplex[0], method="Nelder-Mead", options=options)
    assert objective(fit.distribution) >= -best.fun - 1e-7


@pytest.mark.parametrize("factor", [1, 1e9, 1e-9])
def test_the_weibull_fit_in_any_unit(factor):
    expected = {"shape": 1.72968, "scale": 1.47616 * factor}
    assert ll.fit(B * factor, "weibull").params == pytest.approx(expected, rel=5e-6, abs=0)


@pytest.mark.parametrize("family", [name for name in FAMILIES if name not in UNIT])
def test_the_unit_of_time_changes_no_fit(family):
    fitted = 0
    for method in methods(family):
        status, shares = outcome(B, family, method)
        fitted += shares is not None
        for factor in (1e9, 1e-9):
            other_status, other_shares = outcome(B * factor, family, method)
            assert other_status == status, method
            assert other_shares == pytest.approx(shares, abs=1e-4), method
    assert fitted >= 9


@pytest.mark.parametrize("family", SEVERAL_PARAMETERS)
@pytest.mark.parametrize("values", [[7, 7, 7, 7], [0.1 + 0.2, 0.3, 0.3, 0.3]])
def test_equal_values(family, values):
    values = within(family, values)
    refused_by_every_method(family, values, "all values are equal")
    assert ll.fit_many([values], family).status[0] == "failed"


@pytest.mark.parametrize("family", SEVERAL_PARAMETERS)
def test_the_only_failure_is_the_largest_time(family):
    values = within(family, [900, 300, 450, 600, 750])
    cause = "no estimate exists when the only failure time .* is the largest"
    refused_by_every_method(family, values, cause, censored=[0, 1, 1, 1, 1])


def test_one_parameter_needs_no_spread():
    assert ll.fit([7, 7, 7, 7], "exponential").params["scale"] == pytest.approx(7)
    fit = ll.fit([900, 300, 450, 600, 750], "weibull", censored=[0, 1, 1, 1, 1], fixed={"shape": 1})
    assert fit.params["scale"] == pytest.approx(3000)


@pytest.mark.parametrize("family", REGULAR)
def test_one_early_failure_among_survivors_has_an_estimate(family):
    values = within(family, ONE_FAILURE[0])
    fit = ll.fit(values, family, censored=ONE_FAILURE[1])

    def loglik(law):
        return law.logpdf(values[0]) + 30 * law.logsf(values[1])

    assert fit.loglik == pytest.approx(loglik(fit.distribution))
    if fit.status == "converged":
        assert_no_better_nearby(fit, loglik)


@pytest.mark.parametrize(
    "data",
    [
        {"data": ONE_FAILURE[0].tolist(), "censored": ONE_FAILURE[1].tolist()},
        {"data": ONE_FAILURE[0], "censored": ONE_FAILURE[1].astype(int)},
        {"data": pd.Series(ONE_FAILURE[0])[::-1], "censored": pd.Series(ONE_FAILURE[1])[::-1]},
        {"data": pd.Series(ONE_FAILURE[0], dtype="Int64"), "censored": pd.array(ONE_FAILURE[1])},
        {"data": stats.CensoredData.right_censored(*ONE_FAILURE)},
        {"data": ll.Sample(*ONE_FAILURE)},
    ],
    ids=["list", "array", "Series", "nullable Series", "CensoredData", "Sample"],
)
def test_every_container_gives_the_same_fit(data):
    fit = ll.fit(family="weibull", **data)
    assert fit.params == pytest.approx({"shape": 0.709203, "scale": 61536.8}, rel=1e-6)
    assert ll.compare(families=["weibull"], **data).loglik["weibull"] == pytest.approx(fit.loglik)


@pytest.mark.parametrize("family", FAMILIES)
def test_every_value_censored(family):
    refused_by_every_method(family, within(family, B), "every value is censored", [1] * 8)


@pytest.mark.parametrize("family", POSITIVE)
def test_a_zero_or_a_negative_time_is_named_with_its_position(family):
    refused_by_every_method(family, within(family, [0, 1, 2, 2, 3, 5, 8]), "position 1 is zero")
    refused_by_every_method(family, within(family, [1, 2, -3, 5]), "position 3 is negative")
    with pytest.raises(ValueError, match="position 2 is zero"):
        ll.fit(within(family, [1, 0, 2, 3]), family, censored=[0, 1, 0, 0])


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        ([0.1, np.nan, 0.3, 0.4], "position 2 is NaN"),
        ([0.1, None, 0.3, 0.4], "position 2 is NaN"),
        (pd.Series([0.1, None, 0.3, 0.4], dtype="Float64"), "position 2"),
        ([0.1, 0.2, np.inf, 0.4], "position 3 is infinite"),
        ([0.1, "0,2", 0.3], "'0,2' at position 2 is not a number"),
        ([1, 2, 10**400], "beyond floating point"),
        ([], "no values"),
        (stats.CensoredData([]), "no values"),
        (pd.Series(pd.to_timedelta([1, 2, 4], unit="h")), "plain numbers"),
        ([[0.1, 0.2], [0.3]], "one flat list"),
        ({0.1, 0.2, 0.3}, "not of type set"),
        (None, "not of type NoneType"),
        ("times.csv", "use read_sample"),
    ],
)
def test_what_is_no_sample(data, cause):
    for family in FAMILIES:
        refused_by_every_method(family, data, cause)
    for function in (ll.compare, ll.analyse):
        with pytest.raises(ValueError, match=cause):
            function(data)


@pytest.mark.parametrize("family", SEVERAL_PARAMETERS)
def test_fewer_values_than_parameters(family):
    values = B[: len(FAMILIES[family].parameters) - 1]
    refused_by_every_method(family, values, "fewer values .* than parameters")


@pytest.mark.parametrize("family", UNIT)
@pytest.mark.parametrize("top", [1, 250])
def test_a_unit_family_suggests_rescaling(family, top):
    refused_by_every_method(family, [0.2, 0.5, top], f"position 3 is {top}.*rescale")


@pytest.mark.parametrize("family", REGULAR)
def test_every_tie_counts_in_the_product_of_spacings(family):
    values = within(family, TIES)
    distinct, counts = np.unique(values, return_counts=True)

    def log_product(law):
        spacings = np.diff(law.cdf(distinct), prepend=0, append=1)
        return np.log(spacings).sum() + np.sum((counts - 1) * law.logpdf(distinct))

    fit, untied = ll.fit(values, family, "mps"), ll.fit(distinct, family, "mps")
    assert log_product(fit.distribution) > log_product(untied.distribution) + 0.1
    if fit.status == "converged":
        assert_no_better_nearby(fit, log_product)


@pytest.mark.parametrize("family", UNBOUNDED)
def test_an_unbounded_likelihood_is_reported_and_spacings_suggested(family):
    with pytest.raises(ValueError, match=r"unbounded.*mps"):
        ll.fit(SKEWED, family)
    assert ll.fit_many([SKEWED], family).status[0] == "failed"
    assert ll.fit(SKEWED, family, "mps").distribution.support()[0] < 0.99


@pytest.mark.parametrize("family", UNBOUNDED)
def test_ties_at_the_minimum_leave_even_the_spacings_unbounded(family):
    with pytest.raises(ValueError, match=r"no finite optimum|unbounded"):
        ll.fit(TIES, family, "mps")


def test_the_aircraft_glass_fit_is_the_gompertz_limit():
    glass = ll.dataset("aircraft_glass")
    with pytest.warns(ll.BoundaryWarning, match="Gompertz"):
        fit = ll.fit(glass, "nadarajah_haghighi")

    def loss(scale):  # the limit has survival exp(1 - exp(x / scale))
        return -stats.gompertz.logpdf(glass.values, 1, 0, scale).sum()

    assert fit.status == "boundary"
    best = optimize.minimize_scalar(loss, bounds=(10, 100))
    assert fit.loglik == pytest.approx(-best.fun)
    assert repr(fit).endswith(f"the Gompertz limit, with rate = {1 / best.x:.5g}.")


@pytest.mark.parametrize("family", FAMILIES)
@pytest.mark.parametrize("method", ["ad", "rad"])
def test_a_far_outlier_leaves_the_fit_finite(family, method):
    values = within(family, FAR)
    fit = ll.fit(values, family, method)
    assert fit.status == "boundary" or np.isfinite(list(fit.params.values())).all()
    assert np.isfinite(fit.distribution.logsf(values)).all()
    assert 0 < fit.distribution.cdf(np.median(values)) < 1


def test_a_failed_family_keeps_its_row_in_a_comparison():
    table = ll.compare(SKEWED, ["beta", "weibull", UNBOUNDED[1], "lognormal"])
    assert table.status.tolist() == ["converged", "converged", "failed", "failed"]
    assert table.aic[:2].is_monotonic_increasing and table.aic[2:].isna().all()
    assert "rescale" in table.note["beta"] and "unbounded" in table.note[UNBOUNDED[1]]


def test_the_ks_test_of_a_fitted_exponential_holds_its_level():
    samples = np.random.default_rng(0).exponential(3, (600, 30))
    pvalues = [
        ll.goodness_of_fit(ll.fit(x, "exponential"), "ks", replications=99, seed=seed).pvalue
        for seed, x in enumerate(samples)
    ]
    rejected = np.mean(np.less_equal(pvalues, 0.05))
    assert rejected == pytest.approx(0.05, abs=3 * np.sqrt(0.05 * 0.95 / 600))


def test_memory_grows_in_proportion_to_the_file(tmp_path):
    peaks = []
    for n in (2_500, 20_000):
        path = tmp_path / "times.csv"
        np.savetxt(path, 1 + np.random.default_rng(0).weibull(2, n), "%.6f")
        tracemalloc.start()
        ll.fit(ll.read_sample(path), "weibull")
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    assert peaks[1] < min(10 * peaks[0], 500 * 20_000)


def test_a_million_values():
    values = 1000 * np.random.default_rng(0).weibull(1.5, 1_000_000)
    fit = ll.fit(np.minimum(values, 2000), "weibull", censored=values > 2000)
    assert fit.params == pytest.approx({"shape": 1.5, "scale": 1000}, rel=0.004)


@pytest.fixture
def command(tmp_path, capsys):
    """Run `lifelaws fit` on a column of cells. An exception here would be a traceback."""

    def command(cells, flags=""):
        path = tmp_path / "times.csv"
        path.write_text("\n".join(["time", *map(str, cells)]))
        status = main(["fit", str(path), "--replications", "199", *flags.split()])
        return status, *capsys.readouterr()

    return command


@pytest.mark.parametrize("family", ["", "--family weibull", "--family gamma --json"])
@pytest.mark.parametrize(
    ("cells", "cause"),
    [
        ([7, 7, 7, 7], "all values are equal"),
        ([900, "300+", "450+", "600+", "750+"], "only failure time (900) is the largest"),
        (["300+", "450+", "600+"], "every value is censored"),
        ([0, 1, 2, 2, 3, 5, 8], "position 1 (line 2 of times.csv) is zero"),
        ([1, -2, 4], "(line 3 of times.csv) is negative"),
        ([1, "NaN", 4], "line 3: 'NaN' is not a number"),
        ([1, "inf", 4], "line 3: 'inf' is infinite"),
        ([], "no values"),
        ([5], "fewer values (1) than parameters"),
    ],
)
def test_the_command_refuses_in_one_line(command, cells, cause, family):
    status, out, err = command(cells, family)
    assert (status, out, err.count("\n")) == (1, "", 1)
    assert cause in err


@pytest.mark.parametrize(
    ("cells", "flags", "cause"),
    [
        (B, "--family unit_weibull", "rescale"),
        (SKEWED, f"--family {UNBOUNDED[1]}", "mps"),
        (B, "--family weibull --replications 100000000000", "above the limit"),
    ],
)
def test_the_command_says_what_to_do_instead(command, cells, flags, cause):
    status, _, err = command(cells, flags)
    assert status == 1 and cause in err


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        (B * 1e9, [1.72968, 1.47616e9]),
        (B * 1e-9, [1.72968, 1.47616e-9]),
        ([120] + ["500+"] * 30, [0.709203, 61536.8]),
    ],
)
def test_the_command_gives_the_hard_estimates(command, cells, expected):
    status, out, _ = command(cells, "--family weibull --json")
    assert status == 0
    assert list(json.loads(out)["params"].values()) == pytest.approx(expected, rel=5e-6, abs=0)


@pytest.mark.parametrize(("values", "method"), [(TIES, "mps"), (FAR, "ad"), (FAR, "rad")])
def test_the_command_gives_the_library_s_fit(command, values, method):
    _, out, _ = command(values, f"--family weibull --method {method} --json")
    assert json.loads(out)["params"] == pytest.approx(
        dict(ll.fit(values, "weibull", method).params)
    )


def test_the_command_names_a_limit_law_and_a_failed_family(command):
    glass = ll.dataset("aircraft_glass").values
    status, out, _ = command(glass, "--family nadarajah_haghighi --family beta")
    assert status == 0
    assert all(words in out for words in ("boundary", "Gompertz", "rescale"))
