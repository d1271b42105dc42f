"""The site as a reader meets it."""

import json
import subprocess
import sys
import zipfile
from pathlib import Path

import pandas as pd
import pytest
from axe_playwright_python.sync_playwright import Axe

from lifelaws.publishing.book import Book
from lifelaws.reproductions import printed

pytestmark = pytest.mark.site

PHONE = {"width": 390, "height": 800}
CHAPTER = "book/rayleigh/simulation.html"

# Formulas that were not typeset, or were with an error, and TeX that was never seen as maths.
MATHS_FAULTS = r"""async () => {
  await window.MathJax?.startup?.promise;
  const all = (selector) => [...document.querySelectorAll(selector)];
  const prose = (document.querySelector("article") ?? document.body).cloneNode(true);
  prose.querySelectorAll("pre, code, script, style, .math").forEach((each) => each.remove());
  const raw = prose.textContent.match(/.{0,30}(\$|\\[a-z]{3}).{0,30}/g) ?? [];
  return [
    ...all(".math").filter((each) => !each.querySelector("mjx-container")),
    ...all("mjx-assistive-mml merror, mjx-assistive-mml mtext[mathcolor=red]"),
  ].map((each) => each.textContent).concat(raw);
}"""
UNFOLD = """async () => {
  document.querySelectorAll("article details").forEach((each) => (each.open = true));
  for (const each of document.querySelectorAll(".toggle-hidden"))
    each.classList.remove("toggle-hidden");
  for (let frame = 0; frame < 3; frame++) await new Promise(requestAnimationFrame);
}"""
# The page's own overflow, or that of an article which the theme would cut off or scroll.
SIDEWAYS = """() => Math.max(
  ...[document.documentElement, ...document.querySelectorAll(".bd-article-container")]
    .map((box) => box.scrollWidth - box.clientWidth))"""
# Tables whose scroll shadows are covered in another colour than the ground, and so show bars.
BARRED_TABLES = """() => [...document.querySelectorAll(".lifelaws-scroll")].filter((table) => {
  const paint = (element) => getComputedStyle(element).backgroundColor;
  let ground = table;
  while (paint(ground) === "rgba(0, 0, 0, 0)") ground = ground.parentElement;
  return !getComputedStyle(table).backgroundImage.includes(paint(ground));
}).map((table) => table.textContent.slice(0, 40))"""
CLIPPED_FORMULAS = """() => [...document.querySelectorAll("div.math mjx-container")]
  .filter((formula) => formula.scrollWidth > formula.clientWidth + 1)
  .map((formula) => formula.textContent.slice(0, 60))"""
# Axe takes minutes over thousands of like elements. Keep the first few of each kind.
THIN_OUT = """() => {
  const kinds = new Map();
  const alike = "mjx-container, .lifelaws-scroll tbody tr, .highlight span[class]";
  for (const element of document.querySelectorAll(alike)) {
    const kind = [element, ...element.children].map((each) => each.tagName + each.className).join();
    kinds.set(kind, (kinds.get(kind) ?? 0) + 1);
    if (kinds.get(kind) > 2) element.replaceWith(element.matches("tr") ? "" : "x");
  }
}"""
SHRUNKEN_FIGURES = """() => [...document.querySelectorAll(".cell_output img, img.panels")]
  .filter((image) => image.clientWidth)
  .filter((image) => image.clientWidth < (image.matches(".panels") ? 600 : 500))
  .map((image) => image.alt)"""
# Formulas that end one line while the comma or full stop after them starts the next.
STRANDED_PUNCTUATION = """() => [...document.querySelectorAll("span.math mjx-container")]
  .filter((formula) => formula.offsetWidth)
  .filter((formula) => {
    const after = formula.nextSibling ?? formula.parentElement.nextSibling;
    if (!(after instanceof Text && /^[.,;:)]/.test(after.data))) return false;
    const mark = new Range();
    mark.setStart(after, 0);
    mark.setEnd(after, 1);
    return mark.getBoundingClientRect().right < formula.getBoundingClientRect().right;
  }).map((formula) => formula.textContent)"""
# Text whose contrast is below the 4.5 that WCAG asks for. Axe cannot judge it over a gradient.
FAINT_TEXT = r"""() => {
  const rgba = (colour) => [...colour.match(/[\d.]+/g).map(Number), 1].slice(0, 4);
  const over = (top, under) => under.map((value, i) => top[3] * top[i] + (1 - top[3]) * value);
  const ground = (element) => element
    ? over(rgba(getComputedStyle(element).backgroundColor), ground(element.parentElement))
    : [255, 255, 255];
  const linear = (value) => value <= 10.3 ? value / 3294.6 : ((value / 255 + 0.055) / 1.055) ** 2.4;
  const light = ([r, g, b]) => 0.2126 * linear(r) + 0.7152 * linear(g) + 0.0722 * linear(b) + 0.05;
  const texts = "td, th, select, output ~ button, small, summary, p, pre, [class*=lifelaws-]";
  return [...document.querySelectorAll(`article :is(${texts})`)].filter((element) => {
    const behind = ground(element);
    const ratio = light(over(rgba(getComputedStyle(element).color), behind)) / light(behind);
    return element.textContent.trim() && Math.max(ratio, 1 / ratio) < 4.5;
  }).map((element) => element.outerHTML.slice(0, 120)).slice(0, 5);
}"""
BAD_FIGURES = """() => [...document.querySelectorAll(".cell_output img")].filter((image) =>
  !image.naturalWidth || getComputedStyle(image).backgroundColor !== "rgb(255, 255, 255)"
).map((image) => image.alt)"""


def barriers(tab):
    """What axe finds against the A and AA rules of WCAG."""
    rules = ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa"]
    options = {"runOnly": rules, "resultTypes": ["violations"], "preload": False}
    found = Axe().run(tab, options=options).response["violations"]
    return {rule["id"]: [node["html"][:120] for node in rule["nodes"][:3]] for rule in found}


def test_a_page_reads_from_disk_on_a_desk_and_a_phone_in_both_themes(tab, site, name):
    tab.goto((site / "book" / f"{name}.html").as_uri())
    assert tab.evaluate(MATHS_FAULTS) == []
    tab.add_style_tag(content="* { transition: none !important }")
    tab.evaluate(UNFOLD)
    assert tab.evaluate(CLIPPED_FORMULAS) == []
    tab.set_viewport_size(PHONE)
    tab.evaluate(UNFOLD)
    assert tab.evaluate(SIDEWAYS) <= 0
    assert tab.evaluate(SHRUNKEN_FIGURES) == []
    assert tab.evaluate(STRANDED_PUNCTUATION) == []
    tab.evaluate(THIN_OUT)
    for theme in ("light", "dark"):
        tab.emulate_media(color_scheme=theme)
        tab.wait_for_selector(f"html[data-theme={theme}]")
        assert tab.evaluate(FAINT_TEXT) == []
        assert tab.evaluate(BARRED_TABLES) == []
        assert barriers(tab) == {}
    assert tab.evaluate(BAD_FIGURES) == []


def test_the_checks_see_faults_that_are_put_in(tab, site):
    tab.goto((site / CHAPTER).as_uri())
    assert tab.locator("img.panels").count() > 0
    assert tab.evaluate(MATHS_FAULTS) == tab.evaluate(FAINT_TEXT) == []
    faults = r"""<span class="math">\(\nosuch\)</span> <span class="math">\(x^1^2\)</span> $y$
        <p style="color: #ddd; width: 3000px">faint and wide</p> <img class="panels" width="300">
        <div style="background: red"><div class="lifelaws-scroll"></div></div>
        <div class="math">\[x \hspace{3000px} y\]</div>"""
    tab.locator("article").first.evaluate("(to, html) => (to.innerHTML = html)", faults)
    tab.evaluate("MathJax.typesetPromise()")
    assert len(tab.evaluate(MATHS_FAULTS)) == 3
    for check in (FAINT_TEXT, BARRED_TABLES, SHRUNKEN_FIGURES, CLIPPED_FORMULAS):
        assert len(tab.evaluate(check)) == 1
    assert tab.evaluate(SIDEWAYS) > 0
    assert {"color-contrast", "image-alt"} <= set(barriers(tab))


def test_the_check_of_a_source_is_folded_until_a_link_or_the_printer_needs_it(tab, site):
    tab.goto((site / CHAPTER).as_uri())
    folds, opened = tab.locator("details.fold"), tab.locator("details.fold[open]")
    assert folds.count() > 1 and opened.count() == 0
    tab.goto(f"{(site / CHAPTER).as_uri()}#corrections")
    tab.wait_for_selector("#corrections > details[open]")
    assert opened.count() == 1
    tab.evaluate("dispatchEvent(new Event('beforeprint'))")
    assert opened.count() == folds.count()


def test_the_menu_opens_on_a_phone(tab, site):
    tab.set_viewport_size(PHONE)
    tab.goto((site / CHAPTER).as_uri())
    tab.locator("button.primary-toggle:visible").click()
    tab.locator(".bd-docs-nav a[href$='bibliography.html']").click()
    tab.wait_for_url("**/bibliography.html")
    assert "Morice 1968" in tab.locator("article").first.inner_text()


@pytest.mark.parametrize("from_disk", [True, False])
def test_search_finds_a_term(tab, site, hosted, from_disk):
    tab.goto(f"{site.as_uri() if from_disk else hosted}/{CHAPTER}")
    tab.locator("button.search-button__button:visible").click()
    tab.keyboard.type("jackknife")
    tab.keyboard.press("Enter")
    tab.wait_for_url("**/search.html?q=jackknife")
    tab.locator("#search-results a[href*='rayleigh/beyond.html']").first.click()
    tab.wait_for_url("**/rayleigh/beyond.html*")
    assert "jackknife" in tab.locator("article").first.inner_text().lower()


@pytest.mark.parametrize("from_disk", [True, False])
@pytest.mark.parametrize(("button", "suffix"), [("notebook", "ipynb"), ("source", "md")])
def test_the_download_button_saves_a_file(tab, site, hosted, from_disk, button, suffix):
    tab.goto(f"{site.as_uri() if from_disk else hosted}/{CHAPTER}")
    tab.locator(".dropdown-download-buttons > button").click()
    with tab.expect_download() as download:
        tab.locator(f".btn-download-{button}-button").click()
    assert download.value.suggested_filename == f"simulation.{suffix}"
    text = Path(download.value.path()).read_text(encoding="utf-8")
    if suffix == "md":
        assert text == Book.find().page("rayleigh/simulation").text
    else:
        assert any(cell.get("outputs") for cell in json.loads(text)["cells"])


def test_the_install_page_saves_the_wheel(tab, hosted):
    tab.goto(f"{hosted}/book/reference/install.html")
    with tab.expect_download() as download:
        tab.locator("article a[href$='.whl']").click()
    assert "lifelaws/_book/_toc.yml" in zipfile.ZipFile(download.value.path()).namelist()


def test_the_ledger_downloads(tab, site, hosted):
    tab.goto(f"{hosted}/book/reference/ledger.html")
    with tab.expect_download() as download:
        tab.locator("article a[href$='ledger.csv']").first.click()
    assert Path(download.value.path()).read_bytes() == (site / "book/ledger.csv").read_bytes()


def test_the_page_of_a_rerun_typesets_its_maths_alone(tab, tmp_path):
    words = ["run", "rayleigh/simulation", "--grid", "quick", "--out", tmp_path]
    subprocess.run([sys.executable, "-m", "lifelaws", *words], check=True)
    tab.set_viewport_size(PHONE)
    tab.goto((tmp_path / "simulation.html").as_uri())
    assert tab.evaluate(MATHS_FAULTS) == []
    assert tab.locator("mjx-container svg").count() > 0
    assert tab.evaluate("document.documentElement.scrollHeight") < 8000
    tab.evaluate(UNFOLD)
    assert tab.evaluate(SIDEWAYS) <= 0


def test_the_ledger_is_searched_filtered_and_saved(tab, site):
    ledger = pd.read_csv(site / "book/ledger.csv").set_index("id")
    tab.goto((site / "book/reference/ledger.html").as_uri())
    links = tab.locator(".lifelaws-browser tbody tr:visible a")
    assert links.count() == 25
    tab.get_by_role("button", name="Show more").click()
    assert links.count() == 100

    tab.get_by_label("Source", exact=True).select_option("morice")
    tab.get_by_label("Verdict", exact=True).select_option("reproduced")
    wanted = ledger[ledger.index.str.startswith("morice/") & (ledger.verdict == "reproduced")]
    with tab.expect_download() as download:
        tab.get_by_role("button", name="Save these as CSV").click()
    saved = pd.read_csv(download.value.path()).set_index("id")
    assert len(saved) and saved.recomputed.to_dict() == wanted.recomputed.to_dict()

    tab.reload()
    tab.get_by_label("Source", exact=True).select_option("")
    tab.get_by_label("Verdict", exact=True).select_option("")
    tab.get_by_label("Search the ledger").fill("Nouadri/table-1 MPS n=20")  # not table-10, n=200
    wanted = printed("nouadri", "table-1").query("method == 'mps' and n == 20")
    assert links.all_inner_texts() == wanted.id.tolist()
    links.first.click()
    tab.wait_for_url("**#nouadri-table-1")
    tab.wait_for_selector("#nouadri-table-1")  # visible, so its fold has opened
    assert "Table 1" in tab.locator("#nouadri-table-1").inner_text()
