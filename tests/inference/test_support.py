"""A fitted law that rules out some of its own data says so."""

import warnings

import numpy as np
import pytest

import lifelaws as ll
from lifelaws.estimators.registry import estimators_for
from lifelaws.families import get_family

EARLY = [9.0, 1.0, 9.5, 10.0, 10.2, 10.5, 11.0, 12.0, 13.5, 16.0]
LATE = [1.0, 5.0, 7.0, 8.0, 8.5, 8.8, 9.0, 9.1, 9.2, 9.3, 9.35, 14.0]


@pytest.mark.parametrize(
    ("family", "values"),
    [
        ("two_parameter_exponential", EARLY),
        ("three_parameter_generalized_exponential", ll.dataset("air_conditioning").values),
        ("gev", LATE),
    ],
)
def test_a_fit_warns_exactly_when_it_rules_out_a_value(family, values):
    told = []
    for method in estimators_for(get_family(family)):
        with warnings.catch_warnings(record=True, action="always") as caught:
            try:
                fit = ll.fit(values, family, method)
            except ValueError:
                continue
        lower, upper = fit.distribution.support()
        outside = min(values) < lower or max(values) > upper
        warned = any(one.category is ll.SupportWarning for one in caught)
        assert warned == outside == (fit.loglik == -np.inf) == ("rules out" in repr(fit)), method
        told.append(warned)
    assert any(told) and not all(told)


def test_the_warning_and_the_analysis_name_the_value():
    cause = "rules out 1 of the 10 values: it begins at .*position 2 is 1[.]"
    with pytest.warns(ll.SupportWarning, match=cause) as caught:
        ll.fit(EARLY, "two_parameter_exponential", "ls")
    with warnings.catch_warnings(action="error"):
        analysis = ll.analyse(EARLY, "two_parameter_exponential", method="ls", replications=39)
    assert str(caught[0].message) in analysis.cautions


@pytest.mark.filterwarnings("error")
def test_a_unit_may_be_censored_before_the_threshold():
    fit = ll.fit(EARLY, "two_parameter_exponential", censored=np.equal(EARLY, 1))
    assert fit.params["loc"] == 9 and np.isfinite(fit.loglik)


@pytest.mark.parametrize(
    ("family", "params", "method"),
    [
        ("two_parameter_exponential", {"loc": 1, "scale": 2}, "quantile"),
        ("gev", {"loc": 0, "scale": 1, "xi": -0.4}, "percentile"),
        ("unit_burr_iii", {"alpha": 0.3, "beta": 4}, "cvm"),  # only its limit law ends early
    ],
)
def test_a_batch_marks_the_very_fits_that_warn_alone(family, params, method):
    samples, alone = ll.draw_samples(family, params, 12, 20), []
    for sample in samples:
        with warnings.catch_warnings(record=True, action="always") as caught:
            ll.fit(sample, family, method)
        alone.append(any(one.category is ll.SupportWarning for one in caught))
    assert 0 < sum(alone) < 20
    with pytest.warns(ll.SupportWarning, match=f": {sum(alone)} of 20 by {method}[.]"):
        fits = ll.fit_many(samples, family, method)
    with pytest.warns(ll.SupportWarning, match=f": {sum(alone)} of 20 by {method}[.]"):
        study = ll.simulate(family, params, 12, ["mps", method], replications=20)
    assert fits.outside_support.tolist() == alone and "failed" not in set(fits.status)
    assert study.estimates().outside_support.tolist() == [False] * 20 + alone
    counts = study.summary().groupby("method").outside_support.max()
    assert counts.to_dict() == {"mps": 0, method: sum(alone)}


@pytest.mark.filterwarnings("error")
def test_a_batch_that_can_rule_out_nothing_has_no_such_column():
    assert list(ll.fit_many([EARLY], "two_parameter_exponential")) == ["loc", "scale", "status"]
    assert list(ll.fit_many([EARLY], "weibull", "ls")) == ["shape", "scale", "status"]


def test_the_jackknife_marks_its_corrected_laws():
    skewed = [1, 1.1, 1.2, 1.3, 1.5, 2, 3, 5, 9, 30]
    with pytest.warns(ll.SupportWarning, match="1 of 2 by the jackknife") as caught:
        fits = ll.fit_jackknife([EARLY, skewed], "two_parameter_exponential", "moments")
    assert len(caught) == 1
    assert fits.outside_support.tolist() == (fits["loc"] > 1).tolist()
