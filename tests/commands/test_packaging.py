"""The wheel, away from the checkout."""

import os
import re
import subprocess
import sys
import zipfile
from pathlib import Path

import pandas as pd
import pytest
from hatchling.builders.wheel import WheelBuilder

from lifelaws.publishing.wheel import write_wheel

ROOT = Path(__file__).parents[2]
WITHOUT_BOOK_EXTRA = """
import sys
from lifelaws.commands.main import main
for name in "yaml nbformat jupytext papermill IPython matplotlib sphinx".split():
    sys.modules[name] = None
sys.exit(main(sys.argv[1:]))
"""


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    """A folder with the wheel unpacked in it, as pip would."""
    folder = tmp_path_factory.mktemp("wheel")
    (wheel,) = WheelBuilder(str(ROOT)).build(directory=str(folder), versions=["standard"])
    with zipfile.ZipFile(wheel) as archive:
        archive.extractall(folder / "site-packages")
    return folder / "site-packages"


def python(*words, cwd, path=None):
    environment = os.environ | ({"PYTHONPATH": str(path)} if path else {})
    command = [sys.executable, *words]
    return subprocess.run(command, cwd=cwd, env=environment, capture_output=True, text=True)


def contents(folder):
    paths = (path for path in folder.rglob("*") if "__pycache__" not in path.parts)
    return {path.relative_to(folder): path.read_bytes() for path in paths if path.is_file()}


def test_pip_installs_the_wheel_that_the_site_serves(installed, tmp_path):
    wheel = write_wheel(tmp_path)
    options = ["--no-deps", "--no-index", "--no-compile", "--disable-pip-version-check"]
    done = python("-m", "pip", "install", *options, "--target=to", f"{wheel}[book]", cwd=tmp_path)
    assert done.returncode == 0, done.stderr
    assert "does not provide the extra" not in done.stderr
    assert contents(tmp_path / "to/lifelaws") == contents(installed / "lifelaws")
    assert list(tmp_path.glob("to/*/lifelaws*"))  # the command

    page = (ROOT / "book/reference/install.md").read_text(encoding="utf-8")
    assert set(re.findall(r"lifelaws-[\w.-]+\.whl", page)) == {wheel.name}


def test_the_wheel_holds_the_whole_book_and_the_data(installed):
    def files(folder):
        paths = (path for path in folder.rglob("*.*") if "__pycache__" not in path.parts)
        return {path.relative_to(folder) for path in paths if path.suffix != ".ipynb"}

    assert files(installed / "lifelaws/_book/book") >= files(ROOT / "book")
    assert files(installed / "lifelaws") >= files(ROOT / "src/lifelaws")


def test_the_wheel_builds_and_reruns_a_chapter(installed, tmp_path):
    def lifelaws(words):
        result = python("-m", "lifelaws", *words.split(), cwd=tmp_path, path=installed)
        assert result.returncode == 0, result.stderr

    find = "from lifelaws.publishing.book import Book; print(Book.find().root)"
    assert python("-c", find, cwd=tmp_path, path=installed).stdout.startswith(str(installed))

    lifelaws("build --only rayleigh/distribution --out site")
    assert "<figure" in (tmp_path / "site/book/rayleigh/distribution.html").read_text("utf-8")
    (served,) = (tmp_path / "site").glob("*.whl")
    with zipfile.ZipFile(served) as archive:
        archive.extractall(tmp_path / "served")
    assert contents(tmp_path / "served/lifelaws") == contents(installed / "lifelaws")
    lifelaws("run rayleigh/simulation -p alphas=0.75 -p sizes=11 -p replications=60 --out run")
    tables = [pd.read_csv(path) for path in (tmp_path / "run").glob("*.csv")]
    assert tables
    assert not any("verdict" in table for table in tables if "0.75" in table.to_csv())
    assert any("0.75" in table.to_csv() for table in tables)


def test_without_the_extra_fit_works_and_build_says_what_to_install(tmp_path):
    (tmp_path / "times.csv").write_text("hours\n0.31\n0.58\n0.77\n1.02\n1.24\n1.61\n2.05\n2.9\n")
    fit = python("-c", WITHOUT_BOOK_EXTRA, "fit", "times.csv", "--family", "weibull", cwd=tmp_path)
    assert fit.returncode == 0, fit.stderr
    assert "1.7" in fit.stdout
    build = python("-c", WITHOUT_BOOK_EXTRA, "build", cwd=tmp_path)
    assert build.returncode == 1
    assert build.stderr.count("\n") == 1
    assert "[book]" in build.stderr
