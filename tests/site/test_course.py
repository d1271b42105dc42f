"""The site's slides and sheets, opened from disk."""

import nbformat
import pytest
from bs4 import BeautifulSoup

from lifelaws.publishing.book import Book
from lifelaws.publishing.course.plan import read_lessons

pytestmark = pytest.mark.site

FOLDERS = [lesson.folder for lesson in read_lessons(Book.find())]
PUBLIC = {"slides.html", "sheet.ipynb", "sheet.ipynb.js", "practice.ipynb", "practice.ipynb.js"}
SMALLEST_TYPE = 16  # pixels, on a slide of 1280 by 720
FAULTS = r"""smallest => Reveal.getSlides().flatMap((slide, index) => {
  Reveal.slide(index);
  const body = slide.querySelector(".body"), frame = slide.getBoundingClientRect();
  const outside = (element) => {
    const box = element.getBoundingClientRect();
    return box.width > 0 && (box.left < frame.left - 1 || box.right > frame.right + 1
      || box.top < frame.top - 1 || box.bottom > frame.bottom + 1);
  };
  const all = (selector) => [...slide.querySelectorAll(selector)];
  const words = slide.cloneNode(true);
  words.querySelectorAll("mjx-container, pre, code, style").forEach((each) => each.remove());
  const faults = {
    overflows: body.scrollHeight > body.clientHeight + 1 || body.scrollWidth > body.clientWidth + 1
      || all("h1, h2, footer, .body :is(p, li, table, img, pre, svg)").some(outside),
    "has small type": all(".body :is(p, li, td, pre)")
      .some((each) => parseFloat(getComputedStyle(each).fontSize) < smallest),
    "is empty": !body.innerText.trim() && !body.querySelector("img, svg"),
    "has no notes": !words.querySelector(".notes").textContent.trim(),
    "has broken maths": all("[data-mjx-error], [data-mml-node=mtext][fill=red]").length > 0,
    "shows markup": /\$|\\[a-z(\[]|\{[\w:-]+\}`|\]\(|\*\*|```/.test(words.textContent),
    "has a broken figure": all("img").some((image) => !image.naturalWidth || !image.alt),
  };
  const title = slide.querySelector("h1, h2").textContent;
  return Object.keys(faults).filter((name) => faults[name]).map((name) => `${title}: ${name}`);
})"""


def open_deck(tab, site, folder):
    tab.goto((site / "course" / folder / "slides.html").as_uri())
    tab.wait_for_function("window.Reveal?.isReady?.()")


@pytest.mark.parametrize("folder", FOLDERS)
def test_every_slide_fits_and_is_typeset(tab, site, folder):
    requests = []
    tab.on("request", lambda request: requests.append(request.url))
    open_deck(tab, site, folder)
    assert not tab.evaluate(FAULTS, SMALLEST_TYPE)
    assert tab.locator(".body mjx-container").count() + tab.locator(".body img").count() >= 3
    assert len([url for url in requests if not url.startswith("data:")]) == 1  # the file itself


def test_an_overfull_slide_is_noticed(tab, site):
    open_deck(tab, site, FOLDERS[0])
    tab.evaluate("document.querySelector('.body p').append(' more words'.repeat(300))")
    assert [fault for fault in tab.evaluate(FAULTS, SMALLEST_TYPE) if fault.endswith("overflows")]


def test_the_keys_move_through_the_slides_and_show_the_notes(tab, site):
    open_deck(tab, site, FOLDERS[0])
    tab.keyboard.press("ArrowRight")
    notes = tab.locator("section.present .notes").text_content().split()[:4]
    tab.keyboard.press("n")
    assert tab.locator(".speaker-notes").inner_text().split()[:4] == notes
    with tab.expect_popup() as opened:
        tab.keyboard.press("s")
    opened.value.locator(".speaker-controls-notes .value", has_text=" ".join(notes)).wait_for()


def test_the_plan_links_to_slides_and_sheets_and_the_site_has_no_key(site):
    plan = BeautifulSoup((site / "book/guide/course.html").read_text("utf-8"), "html.parser")
    links = {link["href"] for link in plan.select("a[href]")}
    for folder in FOLDERS:
        assert {f"../../course/{folder}/{name}" for name in ("slides.html", "sheet.ipynb")} <= links
    assert {path.name for path in site.glob("course/*/*")} <= PUBLIC
    assert not [*site.rglob("key.ipynb"), *site.rglob("answers.csv")]
    for path in site.glob("course/*/*.ipynb"):
        cells = nbformat.read(path, 4).cells
        code = [cell for cell in cells if cell.cell_type == "code"]
        exercises = sum(cell.source.startswith("### Exercise") for cell in cells)
        assert exercises == sum(cell.source.startswith("check_answer(") for cell in code) > 0, path
        assert not [cell for cell in code if cell.outputs or "answered(" in cell.source]


def test_a_sheet_is_saved_from_disk_and_from_a_host(tab, site, hosted):
    for root in (site.as_uri(), hosted):
        tab.goto(f"{root}/book/guide/course.html")
        with tab.expect_download() as saved:
            tab.get_by_role("link", name="exercise sheet").first.click()
        assert saved.value.suggested_filename == "lesson-01-sheet.ipynb"
        assert (
            saved.value.path().read_bytes() == (site / "course/lesson-01/sheet.ipynb").read_bytes()
        )
