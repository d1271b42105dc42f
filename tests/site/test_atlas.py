"""The atlas shows the recorded study and the library's curves, from disk."""

import io
import json

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import lifelaws as ll
from lifelaws.families import catalogue
from lifelaws.notebook import method_label, method_style

pytestmark = pytest.mark.site

# The data and the colour of each mark that is drawn in a chart.
MARKS = """(chart) => [...chart.querySelectorAll(".role-mark.mark-symbol path")].map((mark) =>
  ({...mark.__data__.datum, colour: mark.getAttribute("stroke") ?? mark.getAttribute("fill")}))"""
LINE = """(chart) => chart.querySelector(".mark-line path").__data__.mark.items
  .map(({datum}) => [datum.age, datum.height])"""


@pytest.fixture
def page(tab, site):
    tab.goto((site / "book/guide/atlas.html").as_uri())
    return tab


@pytest.fixture(scope="module")
def study(site):
    """The table that the record holds."""
    notebook = json.loads((site / "_sources/book/guide/atlas.ipynb").read_text(encoding="utf-8"))
    outputs = (output for cell in notebook["cells"] for output in cell.get("outputs", []))
    tables = (output.get("metadata", {}).get("lifelaws", {}) for output in outputs)
    return pd.read_csv(io.StringIO(next(t["csv"] for t in tables if t.get("name") == "atlas")))


def drawn(page, chart, script):
    return page.locator(f"[data-chart={chart}][aria-busy=false]").evaluate(script)


def choose(page, choices):
    for label, value in choices.items():
        page.get_by_label(label, exact=True).select_option(str(value))


@pytest.mark.parametrize(
    ("law", "alpha", "n", "quantity", "measure"),
    [
        ("weibull", 0.1, 10, "shape", "rmse"),  # some fits fail
        ("nadarajah_haghighi", 20, 500, "scale", "bias"),  # some end at a limit law
        ("unit_generalized_exponential", 5, 5, "b10", "rmse"),
    ],
)
def test_the_charts_and_the_verdict_are_the_studys(page, study, law, alpha, n, quantity, measure):
    choose(page, {"Law": law, "Shape α": alpha, "Sample size n": n})
    choose(page, {"Quantity": quantity, "Measure": measure})
    series = study.query("law == @law and alpha == @alpha")
    cell = series.query("n == @n").set_index("method").rename(index=method_label)
    colours = {method_label(each): method_style(each)["color"] for each in series.method}
    for name in ("bias", "rmse"):
        marks = pd.DataFrame(drawn(page, name, MARKS)).set_index("method").loc[cell.index]
        column = f"{quantity}_{name}"
        assert np.allclose(marks.value, cell[column])
        assert np.allclose(marks.high - marks.low, 2 * 1.96 * cell[f"{column}_mcse"])
        assert marks.standing.eq("best or tied").equals(cell[f"{column}_rank"].eq(1))
        assert marks.colour.to_dict() == colours

    column = f"{quantity}_{measure}"
    leading = cell[column][cell[f"{column}_rank"] == 1].abs().sort_values().index
    verdict = page.locator("[data-explorer] [role=status]").inner_text()
    assert verdict.startswith(f"{leading[0]} has the least")
    assert all(method in verdict for method in leading)
    assert all(f"{m} on {count}" in verdict for m, count in cell.failed.items() if count)
    assert ("No fit failed" in verdict) == (cell.failed.sum() == 0)
    assert ("limit law" in verdict) == (cell.limit.sum() > 0)

    page.get_by_label("KS", exact=True).check()
    trend = pd.DataFrame(drawn(page, "trend", MARKS)).query("method == 'KS'")
    assert np.allclose(trend.value, series.query("method == 'ks'")[column])


def test_the_trend_is_hidden_while_no_method_is_followed(page):
    trend = page.locator("[data-chart=trend]")
    for method in ("mle", "mps", "percentile"):
        page.locator(f"input[value={method}]").uncheck()
    trend.wait_for(state="hidden")
    page.locator("input[value=ad]").check()
    trend.get_by_text("AD", exact=True).wait_for()


def test_the_study_is_saved_whole(page, study):
    page.get_by_text("Show these numbers").click()
    with page.expect_download() as download:
        page.get_by_role("button", name="Save the whole study as CSV").click()
    pd.testing.assert_frame_equal(pd.read_csv(download.value.path()), study)


def test_the_keyboard_moves_a_slider_and_its_curves(page):
    page.get_by_label("shape = 1.5").press("ArrowRight")
    page.get_by_label("scale = 1").press("End")
    assert page.get_by_label("shape = 2").get_attribute("aria-valuetext") == "2"
    law = stats.weibull_min(2, scale=2)
    x, density = np.transpose(drawn(page, "Density", LINE))
    assert np.allclose(density, law.pdf(x), atol=1e-3)
    assert np.allclose(np.transpose(drawn(page, "Hazard", LINE))[1], x / 2, atol=1e-3)


def test_every_law_has_a_slider_for_each_parameter(page):
    for name, family in catalogue().items():
        choose(page, {"Law to draw": name})
        page.get_by_role("slider").last.press("ArrowLeft")
        labels = page.locator("label[for^=atlas-slider]").all_inner_texts()
        params = {key: float(value) for key, value in (label.split(" = ") for label in labels)}
        assert list(params) == list(family.parameters)
        x, density = np.transpose(drawn(page, "Density", LINE))
        exact = np.minimum(ll.distribution(name, **params).pdf(x), 50)
        assert np.allclose(density, exact, atol=1e-3), name


def test_the_charts_fit_a_phone_and_replace_the_stills(page):
    page.set_viewport_size({"width": 390, "height": 800})
    page.wait_for_function(
        """() => [...document.querySelectorAll("[data-chart]")].every((chart) =>
          Math.abs(chart.querySelector("svg")?.clientWidth - chart.clientWidth) < 3
          && chart.clientWidth > 280 && chart.getBoundingClientRect().right <= 390)"""
    )
    assert page.locator("[data-chart] svg").count() == 5
    assert page.locator(".cell_output img:visible").count() == 0


def test_without_scripts_the_stills_show(browser, site):
    with browser.new_context(java_script_enabled=False) as context:
        page = context.new_page()
        page.goto((site / "book/guide/atlas.html").as_uri())
        assert page.locator(".cell_output img:visible").count() == 2


def test_no_other_page_loads_the_charting_library(site):
    pages = [path for path in site.rglob("*.html") if b"_static/vega.js" in path.read_bytes()]
    assert pages == [site / "book/guide/atlas.html"]
