"""`lifelaws fit`: the whole analysis of a data file. Only --report needs the [book] extra."""

import argparse
import json
import sys
from importlib.util import find_spec
from pathlib import Path

from lifelaws._base.display import printable
from lifelaws._base.levels import SIDES
from lifelaws.analysis import Analysis, analyse
from lifelaws.analysis.no_failures import LowerLimits
from lifelaws.analysis.summary import file_warnings
from lifelaws.commands.file_options import add_file_arguments, read_file
from lifelaws.families import Family, catalogue, get_family
from lifelaws.inference.intervals import METHODS
from lifelaws.lifedata.samples import Sample
from lifelaws.publishing.files import check_writable, write_whole


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_file_arguments(parser)
    add = parser.add_argument_group("the analysis").add_argument
    add(
        "--family",
        action="append",
        metavar="NAME",
        help="fit this family, or if repeated rank these (default: all that suit the data): "
        + ", ".join(catalogue()),
    )
    add("--method", default="mle", metavar="NAME", help="the estimator: mle (default), mps, ad...")
    add(
        "--fixed",
        action="append",
        default=[],
        type=_setting,
        metavar="NAME=VALUE",
        help="a known parameter of the one --family; may be repeated",
    )
    add(
        "--time",
        action="append",
        type=_number,
        metavar="T",
        help="give the reliability at this time; may be repeated (default: near the quartiles)",
    )
    add(
        "--percentile",
        action="append",
        type=_number,
        metavar="P",
        help="give the life by which P per cent fail; may be repeated (default: seven, 1 to 90)",
    )
    add("--side", choices=SIDES, default=SIDES[0], help="which limits (default: %(default)s)")
    add("--level", type=_number, default=0.95, help="the confidence level (default: %(default)s)")
    add("--interval", choices=METHODS, help="the kind of interval (default: one that is valid)")
    add("--replications", type=int, metavar="N", help="resamples in a bootstrap (default: 1999)")
    add("--seed", type=int, default=0, metavar="N", help="of the bootstrap (default: 0)")
    add = parser.add_argument_group("the output").add_argument
    add("--unit", metavar="TEXT", help="the unit of the times, for the tables and the axes")
    add("--json", action="store_true", help="print one JSON object, for programs")
    add("--report", type=Path, metavar="FILE.html", help="also write a page with plots")


def run(arguments: argparse.Namespace) -> None:
    families = arguments.family and [get_family(name) for name in arguments.family]
    fixed = dict(arguments.fixed)
    if len(fixed) < len(arguments.fixed):
        raise ValueError("--fixed names the same parameter twice")
    if arguments.report is not None:
        _check_report(arguments.report, Path(arguments.file).expanduser())
    sample = read_file(arguments)
    if arguments.unit:
        object.__setattr__(sample, "unit", arguments.unit)  # nothing else holds it yet
    for warning in file_warnings(sample):
        print("lifelaws: warning:", printable(warning), file=sys.stderr)
    analysis: Analysis | LowerLimits
    if sample.failure_count:
        analysis = analyse(
            sample,
            families,
            method=arguments.method,
            fixed=fixed,
            times=arguments.time,
            percentiles=arguments.percentile,
            level=arguments.level,
            side=arguments.side,
            interval=arguments.interval,
            replications=arguments.replications,
            seed=arguments.seed,
        )
    else:
        analysis = _without_failures(sample, families, fixed, arguments)
    if arguments.report is not None:
        write_whole(arguments.report, analysis.to_html())
    if arguments.json:
        print(json.dumps(analysis.to_dict(), indent=2, allow_nan=False))
        return
    print(analysis)
    if arguments.report is not None:
        print("\nWrote", printable(str(arguments.report)))


def _without_failures(
    sample: Sample,
    families: list[Family] | None,
    fixed: dict[str, float],
    arguments: argparse.Namespace,
) -> LowerLimits:
    asked = [family.name for family in families or []], list(fixed)
    if asked not in ((["weibull"], ["shape"]), (["exponential"], [])):
        raise ValueError(
            "every value is censored, so no estimate exists: a fit needs a failure. If no unit has "
            "truly failed, a known Weibull shape still gives lower limits on life and reliability: "
            "use --family weibull --fixed shape=2, with your own shape (1 for a constant rate)"
        )
    if arguments.side == "upper" or arguments.interval or arguments.method != "mle":
        raise ValueError(
            "with no failure there are only exact lower limits; leave out --side, --interval "
            "and --method"
        )
    shape = fixed.get("shape", 1.0)
    return LowerLimits(sample, shape, arguments.level, arguments.percentile, arguments.time)


def _check_report(report: Path, data: Path) -> None:
    """Refuse now, and not after the work is done."""
    if find_spec("matplotlib") is None:
        raise ValueError(
            "--report needs Matplotlib for its plots. Install it (pip install matplotlib), or "
            "lifelaws with its [book] extra, or leave out --report"
        )
    target = report.resolve()  # new/../data.csv is data.csv, once the folder has been made
    if target.exists():
        if data.exists() and target.samefile(data):
            raise ValueError(f"--report would overwrite the data file {data}; choose another name")
        if not target.is_file():
            raise ValueError(f"--report needs the name of a file, and {report} is not one")
        if target.suffix.lower() not in (".html", ".htm") and target.stat().st_size:
            raise ValueError(f"--report would overwrite {report}, which is not an .html file")
    check_writable(report.parent)


def _number(text: str) -> float:
    try:
        return float(text)
    except ValueError:
        raise argparse.ArgumentTypeError(
            f"expected one number, with a point for decimals, not {text!r}"
        ) from None


def _setting(text: str) -> tuple[str, float]:
    name, equals, value = text.partition("=")
    if not equals:
        raise argparse.ArgumentTypeError(f"expected NAME=VALUE, such as shape=2, not {text!r}")
    return name.strip(), _number(value)
