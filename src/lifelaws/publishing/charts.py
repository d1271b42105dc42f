"""A Sphinx hook that gives the atlas, and no other page, its charting library."""

from pathlib import Path
from typing import Any

from sphinx.application import Sphinx

CREDIT = (
    "// Vega, Vega-Lite and Vega-Embed (https://vega.github.io), bundled by vl-convert.\n"
    "// Copyright University of Washington Interactive Data Lab. BSD-3-Clause licence.\n"
)


def add_charts(app: Sphinx, docname: str, template: str, context: dict[str, Any], *_: Any) -> None:
    if "<div data-explorer=" not in context.get("body", ""):
        return
    from vl_convert import javascript_bundle  # slow to load, and most builds of one page skip it

    library = Path(app.outdir, "_static", "vega.js")
    library.parent.mkdir(parents=True, exist_ok=True)
    bundle = javascript_bundle("window.vegaEmbed = vegaEmbed;")
    # A browser loads no module from disk, so a function keeps the bundle's names to itself.
    script = f'{CREDIT}(() => {{"use strict";\n{bundle}\n}})();\n'
    library.write_text(script, encoding="utf-8")
    app.add_js_file("vega.js", loading_method="defer")
    app.add_js_file("atlas.js", loading_method="defer")
    app.add_css_file("atlas.css")
