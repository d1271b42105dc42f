"""Every link, anchor and image of the built site leads somewhere."""

import csv
import json
from functools import cache
from pathlib import Path
from urllib.parse import unquote, urlsplit

import pytest
from bs4 import BeautifulSoup

pytestmark = pytest.mark.site


@cache
def parsed(path):
    return BeautifulSoup(path.read_text(encoding="utf-8"), "html.parser")


@cache
def anchors(path):
    return {element["id"] for element in parsed(path).select("[id]")}


def test_links_and_images_lead_somewhere(site, name):
    page = site / "book" / f"{name}.html"
    broken = []
    for element in parsed(page).select("[href], [src]"):
        address = element.get("href", element.get("src"))
        url = urlsplit(address)
        if url.scheme == "data" or (element.name == "a" and url.scheme in ("https", "mailto")):
            continue
        target = (page.parent / unquote(url.path)).resolve() if url.path else page
        found = not (url.scheme or url.netloc) and target.is_relative_to(site) and target.is_file()
        if not found or (url.fragment and unquote(url.fragment) not in anchors(target)):
            broken.append(address)
    assert not broken


def test_every_figure_has_a_caption_and_a_description(site, name):
    for image in parsed(site / "book" / f"{name}.html").select(".cell_output img"):
        assert not image["alt"].endswith(".png")
        assert image.find_parent("figure").figcaption.text.strip()


def test_every_ledger_row_points_at_its_table(site):
    with (site / "book/ledger.csv").open(encoding="utf-8") as file:
        places = {(row["page"], row["anchor"]) for row in csv.DictReader(file)}
    assert places
    assert not [(p, a) for p, a in places if a not in anchors(site / "book" / f"{p}.html")]


def test_the_anchors_of_the_release_still_lead_somewhere(site):
    """Those of its headings, figures and exercises. `former_headings` keeps a renamed one."""
    released = json.loads(
        (Path(__file__).parents[1] / "released/snapshot/anchors.json").read_text()
    )
    lost = {
        page: set(names.split()) - anchors(site / "book" / f"{page}.html")
        for page, names in released.items()
    }
    assert not {page: names for page, names in lost.items() if names}
