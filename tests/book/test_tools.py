"""The chapters under plain jupytext and papermill, and the workflow that publishes them."""

import subprocess
import sys

import jupytext
import nbformat
import pytest
import yaml
from papermill.iorw import load_notebook_node
from papermill.parameterize import parameterize_notebook

from lifelaws.notebook import as_list
from lifelaws.publishing.book import Book, tags
from lifelaws.publishing.offers import downloadable
from lifelaws.publishing.parameters import parameters_of

BOOK = Book.find()
# What `papermill -p` makes of one value and of two, and the lists that they stand for.
GIVEN = {
    float: [(0.3, [0.3]), (2, [2.0]), ("0.3,2", [0.3, 2.0])],
    int: [(20, [20]), ("10,30", [10, 30])],
    str: [("gamma", ["gamma"]), ("gamma,weibull", ["gamma", "weibull"])],
}


def settings_after_injection(notebook, name, value):
    """The variables once papermill's cell and the next code cell have run."""
    cells = parameterize_notebook(load_notebook_node(notebook), {name: value}).cells
    code = [cell for cell in cells if cell.cell_type == "code"]
    injected = next(i for i, cell in enumerate(code) if "injected-parameters" in tags(cell))
    variables = {}
    for cell in code[injected - 1 : injected + 2]:
        exec(cell.source, variables)
    return variables


@pytest.mark.parametrize("name", BOOK.names)
def test_papermill_can_set_every_list_parameter(name):
    page = BOOK.page(name)
    lists = [each for each in parameters_of(page).values() if isinstance(each.default, list)]
    if not lists:
        return
    converted = jupytext.read(BOOK.path(name))
    for notebook in (converted, nbformat.reads(downloadable(page.notebook(), BOOK, name), 4)):
        for parameter in lists:
            for given, wanted in GIVEN[parameter.kind]:
                found = settings_after_injection(notebook, parameter.name, given)[parameter.name]
                assert repr(found) == repr(wanted), parameter.name


def test_a_value_that_is_no_list_of_numbers_is_refused():
    with pytest.raises(ValueError, match=r"expected whole numbers separated by commas, not 7\.5"):
        as_list(7.5, int)


@pytest.mark.parametrize(("route", "alphas"), [("jupytext", "0.3"), ("download", "0.3,2")])
def test_papermill_runs_a_chapter(tmp_path, route, alphas):
    def tool(*words):
        subprocess.run([sys.executable, "-m", *words], cwd=tmp_path, check=True)

    name = "rayleigh/distribution"
    if route == "jupytext":
        tool("jupytext", "--to", "ipynb", "--output", "in.ipynb", BOOK.path(name))
    else:
        text = downloadable(BOOK.page(name).notebook(), BOOK, name)
        (tmp_path / "in.ipynb").write_text(text, encoding="utf-8")
    tool("papermill", "in.ipynb", "out.ipynb", "-p", "alphas", alphas)
    cells = nbformat.read(tmp_path / "out.ipynb", 4).cells
    shown = [output.get("metadata", {}) for cell in cells for output in cell.get("outputs", [])]
    tables = [each["lifelaws"]["csv"] for each in shown if "lifelaws" in each]
    assert any("0.3" in table.replace("\n", ",").split(",") for table in tables)


def test_the_workflow_publishes_only_what_passed():
    path = BOOK.root / ".github/workflows/pages.yml"
    jobs = yaml.safe_load(path.read_text(encoding="utf-8"))["jobs"]
    steps = [step.get("run") or step["uses"].split("@")[0] for step in jobs.pop("build")["steps"]]
    assert steps.index("make test") < steps.index("actions/upload-pages-artifact")
    assert {job["needs"] for job in jobs.values()} == {"build"}
