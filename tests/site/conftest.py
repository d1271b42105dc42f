"""The built site, and a headless Chromium to read it with. LIFELAWS_SITE names another site."""

import os
import shutil
import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import sync_playwright

from lifelaws.publishing.book import Book

BROWSERS = ["chromium", "chromium-browser", "google-chrome"]
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-gpu"]


def pytest_generate_tests(metafunc):
    if "name" in metafunc.fixturenames:
        metafunc.parametrize("name", Book.find().names)


@pytest.fixture(scope="session")
def site():
    folder = Path(os.environ.get("LIFELAWS_SITE") or Book.find().root / "_build/html").resolve()
    if not (folder / "index.html").is_file():
        pytest.fail(f"there is no site in {folder}: run `make book` first")
    return folder


@pytest.fixture(scope="session")
def browser():
    path = os.environ.get("CHROMIUM") or next(filter(None, map(shutil.which, BROWSERS)), None)
    if not path:
        pytest.fail("install Chromium (apt-get install chromium), or set CHROMIUM to its path")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=shutil.which(path), args=QUIET)


@pytest.fixture
def tab(browser):
    """A browser tab. A logged error, a missing file or an outside request fails the test."""
    context = browser.new_context(viewport={"width": 1300, "height": 900})
    context.set_default_timeout(120_000)
    problems = []

    def refuse(route):
        problems.append(f"outside request: {route.request.url}")
        route.abort()

    def note_failure(request):
        if request.resource_type in ("script", "stylesheet", "image", "font") and (
            "ERR_ABORTED" not in request.failure  # we left the page first
        ):
            problems.append(f"{request.failure}: {request.url}")

    context.route(lambda url: urlsplit(url).hostname not in (None, "127.0.0.1"), refuse)
    page = context.new_page()
    page.on("pageerror", lambda error: problems.append(f"script error: {error}"))
    page.on("console", lambda said: said.type == "error" and problems.append(said.text))
    page.on("requestfailed", note_failure)
    yield page
    context.close()
    assert not problems


@pytest.fixture(scope="session")
def hosted(site):
    """The site's address on a static host, below a path as on GitHub Pages."""
    handler = partial(SimpleHTTPRequestHandler, directory=site.parent)
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}/{site.name}"
        server.shutdown()
