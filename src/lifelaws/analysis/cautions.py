"""What a careful analyst would say beside the numbers."""

from collections.abc import Iterator, Mapping

import numpy as np
import pandas as pd

from .._base.display import number
from ..families import get_family
from ..goodness import GoodnessOfFit
from ..goodness.comparison import charged_aic, fit_each
from ..inference.intervals.doubts import doubts
from ..inference.intervals.quantities import Quantity
from ..inference.results import Fit
from ..inference.support import why_impossible
from ..lifedata.observed import observed
from ..lifedata.samples import Sample
from .summary import SIGNIFICANCE

FEW_FAILURES = 10
CLEARLY_BETTER = 6.0  # points of AIC
OUTSIDERS = {
    "two_parameter_exponential": "it holds that no unit can fail before a threshold",
    "normal": "it allows negative values",
    "gumbel": "it allows negative values",
}


def of_test(fit: Fit, test: GoodnessOfFit | None) -> Iterator[str]:
    if test is None or test.pvalue > SIGNIFICANCE:
        return
    curve = observed(fit.rows, fit.distribution)
    after, sf = curve.falls["survival"].to_numpy(), fit.distribution.sf
    gaps = np.append(sf(curve.falls.index) - after, sf(curve.falls["since"])[1:] - after[:-1])
    gap = np.abs(gaps).max()
    yield (
        f"The test rejects the {fit.family.title} law, and every interval here assumes that law. "
        f"Its survival curve is up to {gap:.2g} away from the {curve.name} curve; the plots show "
        "where. Look for two modes of failure, a mistyped value or a minimum life."
    )


def of_law(fit: Fit, chosen_for_user: bool) -> Iterator[str]:
    law = fit.distribution
    if fit.limit is not None:
        yield (
            f"The fit is at the boundary of the {fit.family.title} family: the {fit.limit} limit. "
            "Lives and reliabilities are those of that limit law."
        )
    if fit.loglik == -np.inf:
        yield why_impossible(law, fit.rows)
    if chosen_for_user and fit.family.support == (0, 1):
        yield (
            "Every value is below 1, so laws that end at 1 took part, and one of them leads. "
            "If values above 1 are possible, name another family."
        )
    if fit.rows.values.min() > 0 and law.cdf(0) > 0.001:
        yield f"The fitted law gives negative values a probability of {law.cdf(0):.2g}."
    if not np.isfinite(law.mean()):
        yield "The tail of the fitted law is so heavy that it has no finite mean; use the median."
    if law.support()[0] > 0:
        yield f"The fitted law holds that no unit can fail before {number(law.support()[0])}."


def of_outsiders(sample: Sample, ranking: pd.DataFrame) -> Iterator[str]:
    """Laws left out of the default ranking, where one would clearly have won it."""
    best_aic = ranking["aic"].min()
    outcomes = fit_each(sample, [get_family(name) for name in OUTSIDERS])
    leads = {k: best_aic - charged_aic(one) for k, one in outcomes.items() if isinstance(one, Fit)}
    for name, lead in leads.items():
        if lead > CLEARLY_BETTER and lead == max(leads.values()):
            yield (
                f"The family {name} would lead the ranking by {lead:.1f}. It was left out because "
                f"{OUTSIDERS[name]}. If that suits your units, name it."
            )


def of_reach(sample: Sample, lives: Mapping[str, float], times: list[float]) -> Iterator[str]:
    """Answers that the data cannot check."""
    last, curve = sample.values.max(), observed(sample)
    beyond = [f"the {name} life" for name, life in lives.items() if name != "mean" and life > last]
    if curve.at([curve.end])[0] > 0.1:
        beyond.insert(0, "the mean life")
    if late := [time for time in times if time > last]:
        beyond.append(f"the reliability at {number(min(late))}" + " and later" * (len(late) > 1))
    if beyond:
        yield (
            f"No unit was watched beyond {number(last)}. These extrapolate, and so rest on the "
            f"choice of law more than on the data: {', '.join(beyond)}."
        )
    if first := sample.entry.min():
        yield (
            f"No unit was watched before {number(first)}, so the share that fails earlier comes "
            "from the law alone. Every life and reliability here counts from new, and includes it."
        )
    if curve.partial:
        yield (
            "At some ages no unit was under observation, and a curve that assumes no law cannot "
            f"cross them. The {curve.name} curve and the plotted failures cover only the ages from "
            f"{number(max(curve.start, 0))} to {number(curve.end)}; the fit uses every unit."
        )


def of_limits(fit: Fit, wanted: list[Quantity], limits: pd.DataFrame) -> Iterator[str]:
    failures = fit.rows.failure_count
    if failures < FEW_FAILURES:
        yield (
            f"With only {failures} failure{'s' * (failures > 1)}, intervals may cover less often "
            "than stated, and a test of fit can detect little."
        )
    if failed := limits.attrs.get("failed"):
        yield (
            f"The intervals leave out {failed:,} of {limits.attrs['replications']:,} resamples, "
            "which had no estimate."
        )
    for message in map(str, doubts(fit, wanted, limits)):
        yield f"{message[0].upper()}{message[1:]}."
