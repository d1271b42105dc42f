"""Execute the released notebooks, read from git, against today's library. It is not part of CI.

    python -m tests.released.run_notebooks [--quick] [PAGE ...]

With --quick, a chapter runs at the settings of its released `quick` grid, if it has one.
"""

import argparse
import json
import subprocess
import sys
import tempfile
from pathlib import Path

import yaml

from tests.released.survey import RELEASE, SNAPSHOT, code_cells


def snapshot(name):
    return json.loads((SNAPSHOT / f"{name}.json").read_text(encoding="utf-8"))


def program(page, quick):
    """The page's code cells, joined. None of them uses IPython's own syntax."""
    show = ["git", "show", f"{RELEASE}:book/{page}.md"]
    text = subprocess.check_output(show, cwd=Path(__file__).parent, encoding="utf-8")
    grid = snapshot("grids").get(page.replace("/", "/grids/") + "-quick") if quick else None
    settings = yaml.safe_load(grid) if grid else {}
    settings.pop("chapter", None)
    for name, value in settings.items():  # a grid may give one value for a list
        if isinstance(snapshot("parameters")[page][name], list) and not isinstance(value, list):
            settings[name] = [value]
    cells = [
        f"{code}\nglobals().update({settings!r})" if "parameters" in options else code
        for options, code in code_cells(text)
    ]
    start = "import matplotlib; matplotlib.use('agg')\nfrom IPython.display import display"
    return "\n".join([start, *cells])


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("pages", nargs="*", metavar="PAGE", default=list(snapshot("parameters")))
    parser.add_argument("--quick", action="store_true", help="use the quick grids")
    arguments = parser.parse_args()
    failures = 0
    for page in arguments.pages:
        with tempfile.TemporaryDirectory() as folder:
            Path(folder, "page.py").write_text(program(page, arguments.quick), encoding="utf-8")
            command = [sys.executable, "-X", "utf8", "page.py"]
            run = subprocess.run(command, cwd=folder, capture_output=True, encoding="utf-8")
        print(f"{page}: {'FAILED' if run.returncode else 'ran'}", flush=True)
        if run.returncode:
            failures += 1
            print(run.stderr, flush=True)
    print(f"{len(arguments.pages) - failures} of {len(arguments.pages)} notebooks ran")
    return bool(failures)


if __name__ == "__main__":
    sys.exit(main())
