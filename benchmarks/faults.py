"""Seed faults in a copy of the project, one at a time, and count those that the record catches.

python -m benchmarks.faults
"""

import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parents[1]
LAW, ANNEX, DATA = "rayleigh/distribution", "morice/annex", "reference/data"


class Fault(NamedTuple):
    page: str
    right: str
    wrong: str
    library_file: str = ""  # under src/lifelaws; by default the fault is in the page

    @property
    def file(self) -> str:
        return f"src/lifelaws/{self.library_file}" if self.library_file else f"book/{self.page}.md"


FAULTS = {
    "survival drawn for the hazard": Fault(LAW, '(right, "hazard"', '(right, "sf"'),
    "a curve 2% too high": Fault(LAW, "ax.plot(x, getattr", "ax.plot(x, 1.02 * getattr"),
    "axis labels swapped": Fault(
        LAW, 'xlabel="time x", ylabel=label', 'ylabel="time x", xlabel=label'
    ),
    "a logarithmic axis": Fault(LAW, "left.legend()", 'left.legend()\nleft.set_xscale("symlog")'),
    "a cropped axis": Fault(LAW, "set_ylim(0, 1.7 * lam)", "set_ylim(0, 1.2 * lam)"),
    "a lost legend": Fault(LAW, "left.legend()\n", ""),
    "the mean labelled median": Fault(LAW, '"median": law.median()', '"median": law.mean()'),
    "one cell 2% too large": Fault(LAW, "[g / np.sqrt(rate),", "[1.02 * g / np.sqrt(rate),"),
    "a dropped row": Fault(LAW, "[5.0, 6.0, age]", "[5.0, age]"),
    "a dropped column": Fault(LAW, '        "skewness": law.stats("s"),\n', ""),
    "headings swapped": Fault(LAW, '["as printed", "corrected",', '["corrected", "as printed",'),
    "a table's caption": Fault(LAW, "The bottom of the bathtub", "The top of the bathtub"),
    "a word in a computed sentence": Fault(LAW, "lifts the chance", "lowers the chance"),
    "a number in a computed sentence": Fault(LAW, "part.cdf(best)", "part.sf(best)"),
    "a typed count": Fault(ANNEX, "32 are reproduced", "33 are reproduced"),
    "a typed result": Fault(ANNEX, "So 121 units", "So 128 units"),
    "a new typed number": Fault(
        ANNEX, "## The decision\n", "## The decision\n\nIt takes 37 tries.\n"
    ),
    "a narrower band": Fault(ANNEX, "band[0], band[2]", "band[0], band[1]"),
    "a reversed legend": Fault(ANNEX, "legend(cuts,", "legend(cuts[::-1],"),
    "a moved point": Fault(
        ANNEX, "plot(required, consumer_risk,", "plot(required, 1.02 * consumer_risk,"
    ),
    "a printed line": Fault(ANNEX, "np.argmax(met) + 1", "np.argmax(met)"),
    "another seed": Fault(ANNEX, "seed = 0", "seed = 1"),
    "a wrong row label": Fault(ANNEX, '"ci_lower": "lower"', '"ci_lower": "upper"'),
    "short error bars": Fault("morice/estimation", "2 * found.mse_mcse", "found.mse_mcse"),
    "a histogram of counts": Fault("exponential/order-statistics", "40, density=True", "40"),
    "contours moved": Fault("oukaci/inference", "ax.contour(rates,", "ax.contour(1.02 * rates,"),
    "steps on the wrong side": Fault(DATA, 'where="post"', 'where="pre"'),
    "a mistyped observation": Fault(
        DATA, "\n0.312\n", "\n0.412\n", "lifedata/data/carbon_fibres.csv"
    ),
    "Kaplan-Meier's risk set": Fault(
        DATA,
        "survival = np.cumprod(1 - failed / at_risk)",
        "survival = np.cumprod(1 - failed / (at_risk + 1))",
        "lifedata/kaplan_meier.py",
    ),
    "a quantile 2% too large": Fault(
        ANNEX, "scale * (-log_s)", "1.02 * scale * (-log_s)", "families/weibull.py"
    ),
    "a test 2% too long": Fault(
        ANNEX, "(hazard / group_size) **", "1.02 * (hazard / group_size) **", "weibull/planning.py"
    ),
    "numbers shown without their sign": Fault(
        "morice/estimation", 'f"{value:#.', 'f"{abs(value):#.', "_base/layout.py"
    ),
}


def check_with(fault: Fault, folder: Path) -> subprocess.CompletedProcess[str]:
    """Run `lifelaws check` on the fault's page, in a copy of the project that has the fault."""
    for name in ("src", "book"):
        shutil.copytree(ROOT / name, folder / name)
    shutil.copy(ROOT / "_toc.yml", folder)
    path = folder / fault.file
    text = path.read_text(encoding="utf-8")
    if fault.right not in text:
        raise ValueError(f"{fault.file} no longer holds {fault.right!r}")
    path.write_text(text.replace(fault.right, fault.wrong, 1), encoding="utf-8")
    return subprocess.run(
        [sys.executable, "-X", "utf8", "-m", "lifelaws", "check", "--only", fault.page],
        cwd=folder,
        env=os.environ | {"PYTHONPATH": str(folder / "src")},
        capture_output=True,
        encoding="utf-8",
    )


def catcher(result: subprocess.CompletedProcess[str]) -> str:
    """Which check objected, or nothing if none did."""
    if "differ from the record" in result.stderr:
        return "the record"
    if "the prose and the code disagree" in result.stderr:
        return "the prose lint"
    return "a failing cell" if "these pages failed" in result.stderr else ""


def main() -> int:
    unharmed = {f"no fault in {f.page}": Fault(f.page, "", "") for f in FAULTS.values()}
    found = {}
    for name, fault in (unharmed | FAULTS).items():
        with tempfile.TemporaryDirectory() as folder:
            found[name] = catcher(check_with(fault, Path(folder)))
        print(f"{name:<45} {found[name] or 'passed'}", flush=True)
    caught, false_alarms = (sum(bool(found[name]) for name in each) for each in (FAULTS, unharmed))
    print(f"{caught} of {len(FAULTS)} faults caught, and {false_alarms} false alarms")
    return caught < len(FAULTS) or false_alarms > 0


if __name__ == "__main__":
    sys.exit(main())
