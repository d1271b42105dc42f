"""The built API reference has a page for every public name, with its methods and an example."""

import pytest
from bs4 import BeautifulSoup

from lifelaws.publishing.api import members, public_names

pytestmark = pytest.mark.site


def parsed(path):
    return BeautifulSoup(path.read_text(encoding="utf-8"), "html.parser")


def test_every_public_name_links_to_its_entry(site):
    page = site / "book/reference/api.html"
    links = [link["href"].split("#") for link in parsed(page).select(".autosummary a")]
    files = {anchor: file for file, anchor in links}
    for group in public_names().values():
        for name, one in group.items():
            entry = parsed(page.parent / files[name])
            anchors = {element["id"] for element in entry.select("dt[id]")}
            assert anchors >= {name, *(f"{name}.{member}" for member in members(one))}
            assert entry.select(".doctest"), name
