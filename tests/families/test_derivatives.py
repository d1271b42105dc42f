"""Every family's analytic derivatives, against differences of its ordinary formulas."""

import mpmath as mp
import numpy as np
import pandas as pd
import pytest

import lifelaws as ll
from benchmarks.accuracy import LAWS
from lifelaws.families import catalogue
from lifelaws.families.numerics import quick_expm1, quick_log1p
from lifelaws.lifedata.batch import column_total

SEARCHED = {name: family.closure or family for name, family in catalogue().items()}
# In the parameters of the search: near a limit law, and where a series is long or short.
POINTS = [
    ("nadarajah_haghighi", (5e-6, 1.3)),
    ("weighted_nd", (1.4, 0.8, 0.01)),
    ("unit_gompertz", (1e-9, 0.7)),
    ("gev", (1, 2, 0)),
    ("gamma", (0.05, 3)),
    ("gamma", (300, 3)),
    ("beta", (80, 60)),
    ("beta", (40, 2)),
]
for _name, _laws in LAWS.items():
    _to_search = getattr(catalogue()[_name], "to_closure", lambda *values: values)
    POINTS += [(_name, _to_search(*map(float, values))) for values in _laws]
CASES = [
    (name, point, jet)
    for name, point in POINTS
    for jet in ("tail_jet", "quantile_jet", "likelihood_jet")
    if getattr(SEARCHED[name], jet)
]


@pytest.mark.parametrize(("name", "point", "jet"), CASES)
def test_analytic_derivatives_match_differences(name, point, jet):
    family, size = SEARCHED[name], len(point)
    logged = np.array([domain == "positive" for domain in family.parameters.values()])
    origin = np.where(logged, np.log(np.where(logged, point, 1)), point)

    def params(shift):
        return np.where(logged, np.exp(origin + shift), origin + shift)[:, None]

    p = np.linspace(0.02, 0.97, 50)[:, None]
    x = family.ppf(p, *params(0))
    if family.support[0] < 0:  # differences cannot follow the log of a quantile near 0
        p, x = p[np.abs(x[:, 0]) > 0.5], x[np.abs(x[:, 0]) > 0.5]

    def plain(shift):
        if jet == "likelihood_jet":
            return family.logpdf(x, *params(shift)).sum(axis=0)
        if jet == "quantile_jet":
            return np.log(np.abs(family.ppf(p, *params(shift))))
        tail = family.logsf if family.jet_tail == "upper" else family.logcdf
        return np.log(-tail(x, *params(shift)))

    def total(*factors):
        return column_total(*factors) if factors else len(x)

    if jet == "likelihood_jet":
        value, first, rows = family.likelihood_jet(family.prepare(x), total, *params(0))
        moved = family.likelihood_jet(family.prepare(x), total, *params(0.01))[0]
        np.testing.assert_allclose(moved - value, plain(0.01) - plain(0), 1e-8)
        second = {(j, k): rows[j][k] for j in range(size) for k in range(size)}
    else:
        given = family.prepare(x) if jet == "tail_jet" else p
        value, first, second = getattr(family, jet)(given, *params(0))
        np.testing.assert_allclose(np.log(np.abs(value)), plain(0), 1e-10, 1e-11)
    steps = 1e-4 * np.eye(size)
    for j, a in enumerate(steps):
        slope = (plain(a / 10) - plain(-a / 10)) / 2e-5
        np.testing.assert_allclose(first[j] + 0 * slope, slope, 1e-5, 1e-7)
        for k, b in list(enumerate(steps))[j:]:
            bend = (plain(a + b) - plain(a - b) - plain(b - a) + plain(-a - b)) / 4e-8
            np.testing.assert_allclose(second.get((j, k), 0) + 0 * bend, bend, 1e-4, 1e-5)


@pytest.mark.parametrize(("shape", "x"), [(5, 12), (0.3, 200), (3000, 1.03)])
def test_the_gamma_derivatives_beyond_the_series_match_mpmath(shape, x):
    def log_exponent(u, v):
        a = mp.exp(u)
        return mp.log(-mp.log1p(-mp.gammainc(a, a * x / mp.exp(v), regularized=True)))

    with np.errstate(all="ignore"):
        _, first, second = SEARCHED["gamma"].tail_jet(np.array([[x]]), *np.array([[shape], [1.0]]))
    for found, orders in ((first, [(1, 0), (0, 1)]), (second.values(), [(2, 0), (1, 1), (0, 2)])):
        exact = np.array([mp.diff(log_exponent, (mp.log(shape), 0), k) for k in orders], float)
        np.testing.assert_allclose(np.ravel(list(found)), exact, atol=1e-6 * np.abs(exact).max())


def test_the_slopes_of_the_weighted_nd_cdf_follow_from_its_jet():
    family, params = SEARCHED["weighted_nd"], np.array([[1.4], [0.8], [0.2]])
    x = np.array([[0.05], [0.7], [3]])
    cdf, slopes = family.cdf_slopes(family.prepare(x), *params)
    h, first, _ = family.tail_jet(family.prepare(x), *params)
    np.testing.assert_allclose(cdf, family.cdf(x, *params))
    np.testing.assert_allclose(slopes, h * np.exp(-h) * first)


def test_the_quick_functions_keep_their_digits():
    z = np.geomspace(1e-300, 700, 5000)
    np.testing.assert_allclose(quick_expm1(z), np.expm1(z), rtol=2e-14)
    np.testing.assert_allclose(quick_log1p(np.expm1(z)), z, rtol=1e-15)


@pytest.mark.parametrize(
    ("name", "params"), [("gamma", {"shape": 1e5, "rate": 1}), ("beta", {"a": 900, "b": 700})]
)
def test_a_sample_beyond_the_series_is_still_fitted(name, params):
    mild = ll.draw_samples(name, dict.fromkeys(params, 2), 400, 1)
    fits = ll.fit_many(np.vstack([ll.draw_samples(name, params, 400, 1), mild]), name, "ad")
    assert dict(fits.iloc[0, :2]) == pytest.approx(params, rel=0.25)
    alone = ll.fit_many(mild, name, "ad").set_axis([1])  # its last bit depends on the processor
    pd.testing.assert_frame_equal(fits.iloc[1:], alone, rtol=1e-14, atol=0)


@pytest.mark.parametrize("unit", [1e-9, 1e9])
@pytest.mark.parametrize("name", ["normal", "gumbel", "cauchy", "gev"])
def test_a_location_is_searched_in_the_unit_of_the_data(name, unit):
    x = ll.dataset("aircraft_glass").values
    plain, scaled = (list(ll.fit(x * u, name, "ad").params.values()) for u in (1, unit))
    assert np.divide(scaled[:2], unit) == pytest.approx(plain[:2], rel=1e-9)
