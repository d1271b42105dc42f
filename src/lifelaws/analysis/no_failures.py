"""What can be said when nothing has failed: lower limits, if the Weibull shape is known."""

from collections.abc import Iterator
from typing import Any

from .._base import ArrayLike
from .._base.display import Section, number
from ..lifedata.samples import Sample
from ..weibull import known_shape
from .limits import checked_percents, checked_times
from .record import as_record
from .summary import after_number, in_brackets, shown_shares, warning_section, what_was_read


class LowerLimits:
    """One-sided limits for lives, by per cent failed, and for the reliability, by time."""

    def __init__(
        self,
        sample: Sample,
        shape: float,
        level: float,
        percentiles: ArrayLike | None,
        times: ArrayLike | None,
    ) -> None:
        percents = checked_percents(percentiles)
        ages = checked_times(sample.values.max() if times is None else times)
        test, how = known_shape(sample, shape), (level, "lower")
        self.sample, self.shape, self.level = sample, shape, level
        self.lives = {
            "scale": test.scale_interval(*how).lower,
            "mean": test.mean_interval(*how).lower,
            "B10": test.quantile_interval(0.1, *how).lower,
        }
        self.percentiles = {p: test.quantile_interval(p / 100, *how).lower for p in percents}
        self.reliability = {age: test.reliability_interval(age, *how).lower for age in ages}

    def sections(self) -> Iterator[Section]:
        unit = after_number(self.sample)
        scale, mean, b10 = (number(life, 3) + unit for life in self.lives.values())
        yield from warning_section(self.sample)
        answer = [
            "No unit has failed, so there are lower limits alone: no estimate and no upper limit.",
            f"With {number(100 * self.level)}% confidence, the B10 life (10% failed) is at least "
            f"{b10}, the mean life at least {mean}, and the Weibull scale at least {scale}.",
            f"These figures assume a Weibull law of shape {self.shape:g}, which the data cannot "
            "check. Try the least and the greatest shapes that you think possible.",
        ]
        yield Section("In short", answer)
        yield what_was_read(self.sample)
        rows = [[f"{percent:g}%", number(life)] for percent, life in self.percentiles.items()]
        table = [["failed", "at least"], *rows]
        time = f"time{in_brackets(self.sample)}"
        yield Section(f"Percentiles: the {time} by which a share has failed", (), table)
        rows = [[number(t, 6), *shown_shares([s], 3)] for t, s in self.reliability.items()]
        table = [[time, "at least"], *rows]
        yield Section("Reliability: the share that survives beyond a time", (), table)

    def to_dict(self) -> dict[str, Any]:
        fields = {
            "shape": self.shape,
            "level": self.level,
            "at_least": self.lives,
            "percentiles": [{"percent": p, "at_least": t} for p, t in self.percentiles.items()],
            "reliability": [{"time": t, "at_least": s} for t, s in self.reliability.items()],
        }
        return as_record("lifelaws-lower-limits", self.sample, fields)

    def to_html(self) -> str:
        from .report import page

        return page(self.sample, list(self.sections()))

    def __repr__(self) -> str:
        return "\n\n".join(section.text() for section in self.sections())
