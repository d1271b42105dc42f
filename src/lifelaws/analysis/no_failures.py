"""What can be said when nothing has failed: lower limits, if the Weibull shape is known."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from .._base.display import Section, number, numbers_apart
from ..lifedata.samples import Sample
from ..weibull import known_shape
from .record import heading_fields, plain
from .summary import after_number, warning_section, what_was_read


@dataclass(frozen=True)
class LowerLimits:
    """One-sided limits for lives, by per cent failed, and for the reliability, by time."""

    sample: Sample
    shape: float
    level: float
    scale: float
    mean: float
    b10: float
    percentiles: dict[float, float]
    reliability: dict[float, float]

    def sections(self) -> Iterator[Section]:
        unit = after_number(self.sample)
        b10, mean, scale = (number(life, 3) + unit for life in (self.b10, self.mean, self.scale))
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
        yield Section(
            "Percentiles: the time by which a share has failed", (), [["failed", "at least"], *rows]
        )
        rows = [
            [number(t, 6), numbers_apart(s, 1, digits=3)[0]] for t, s in self.reliability.items()
        ]
        yield Section(
            "Reliability: the share that survives beyond a time", (), [["time", "at least"], *rows]
        )

    def to_dict(self) -> dict[str, Any]:
        fields = heading_fields("lifelaws-lower-limits", self.sample) | {
            "shape": self.shape,
            "level": self.level,
            "at_least": {"scale": self.scale, "mean": self.mean, "B10": self.b10},
            "percentiles": [{"percent": p, "at_least": t} for p, t in self.percentiles.items()],
            "reliability": [{"time": t, "at_least": s} for t, s in self.reliability.items()],
        }
        return {key: plain(value) for key, value in fields.items()}

    def to_html(self) -> str:
        from .report import page

        return page(self.sample, list(self.sections()))

    def __repr__(self) -> str:
        return "\n\n".join(section.text() for section in self.sections())


def lower_limits(
    sample: Sample, shape: float, level: float, percents: list[float], times: list[float] | None
) -> LowerLimits:
    test, how = known_shape(sample, shape), (level, "lower")
    return LowerLimits(
        sample,
        shape,
        level,
        test.scale_interval(*how).lower,
        test.mean_interval(*how).lower,
        test.quantile_interval(0.1, *how).lower,
        {percent: test.quantile_interval(percent / 100, *how).lower for percent in percents},
        {t: test.reliability_interval(t, *how).lower for t in times or [sample.values.max()]},
    )
