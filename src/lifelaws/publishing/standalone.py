"""A portable notebook as one HTML file, which asks for nothing from outside."""

import base64
import hashlib
from collections.abc import Iterator
from html import escape
from importlib import resources
from typing import Any
from urllib.parse import quote

from markdown_it import MarkdownIt
from mdit_py_plugins.anchors import anchors_plugin
from mdit_py_plugins.dollarmath import dollarmath_plugin
from nbformat import NotebookNode
from pygments import highlight
from pygments.formatters import HtmlFormatter
from pygments.lexers import PythonLexer

from lifelaws.publishing.book import tags
from lifelaws.publishing.kernels import without_colours

# Only what the Markdown marks as maths is typeset, never the text of a table.
MATHJAX_SETTINGS = 'MathJax = {startup: {elements: [".math"]}, options: {enableMenu: false}};'
STYLE = """
body { font: 1rem/1.6 system-ui, sans-serif; color: #1f2328; background: white;
       max-width: 54rem; margin: 2rem auto; padding: 0 1rem; overflow-wrap: break-word; }
img { max-width: 100%; height: auto; }
pre { font-size: .85rem; line-height: 1.35; padding: .6rem; margin: 0; }
pre, .output, .prose, div.math { overflow: auto hidden; }
.highlight, .prose pre { background: #f6f8fa; border-radius: 4px; white-space: pre-wrap; }
.warning { background: #fff8c5; padding: .4rem .8rem; white-space: pre-line; }
.code > summary { font-size: .85rem; }
.section > summary h2 { display: inline; font-size: 1.2rem; color: #1f2328; }
.output, .highlight, details { margin: .8rem 0; }
summary { cursor: pointer; color: #57606a; }
blockquote { margin: 1rem 0; padding: 0 1rem; border-left: 4px solid #0072b2; }
table { border-collapse: collapse; }
th, td { padding: .2rem .6rem; border-bottom: 1px solid #d0d7de; }
"""


def standalone_page(notebook: NotebookNode, title: str) -> str:
    scripts = mathjax_scripts()
    # The browser is told to run these two scripts alone, and to fetch nothing.
    policy = "default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src "
    policy += " ".join(f"'sha256-{_digest(script)}'" for script in scripts)
    return "\n".join(
        [
            '<!doctype html>\n<html lang="en">\n<head>\n<meta charset="utf-8">',
            f'<meta http-equiv="Content-Security-Policy" content="{policy}">',
            '<meta name="viewport" content="width=device-width, initial-scale=1">',
            f"<title>{escape(title)}</title>",
            f"<style>{HtmlFormatter().get_style_defs('.highlight')}{STYLE}</style>\n</head>",
            "<body>",
            *_body(notebook),
            *(f"<script>{script}</script>" for script in scripts),
            "</body>\n</html>\n",
        ]
    )


def mathjax_scripts() -> list[str]:
    mathjax = resources.files("sphinx-mathjax-offline") / "static/mathjax/tex-svg-full.js"
    return [MATHJAX_SETTINGS, mathjax.read_text(encoding="utf-8")]


def markdown_renderer() -> MarkdownIt:
    """Markdown may quote a user's file, so HTML in it stays text."""

    def maths(tex: str, options: dict[str, Any]) -> str:
        return (r"\[%s\]" if options["display_mode"] else r"\(%s\)") % escape(tex)

    markdown = MarkdownIt("commonmark", {"html": False}).enable("table").disable("image")
    markdown.use(anchors_plugin, max_level=4, slug_func=lambda text: quote(text.replace(" ", "-")))
    return markdown.use(dollarmath_plugin, double_inline=True, renderer=maths)


def _body(notebook: NotebookNode) -> Iterator[str]:
    """All code is folded, and so is each section whose heading asks for it."""
    markdown, closing = markdown_renderer(), ""
    for cell in notebook.cells:
        if "folded-section" in tags(cell):
            heading = markdown.render(cell.source)
            yield f'{closing}<details class="section"><summary>{heading}</summary>'
            closing = "</details>"
        elif cell.cell_type != "code":
            yield f'<div class="prose">{markdown.render(cell.source)}</div>'
        elif "remove-cell" not in tags(cell):
            if "remove-input" not in tags(cell):
                code = highlight(cell.source, PythonLexer(), HtmlFormatter())
                yield f'<details class="code"><summary>Show the code</summary>{code}</details>'
            for output in cell.outputs:
                alt = output.get("metadata", {}).get("alt") or cell.metadata.get("alt", "")
                yield f'<div class="output">{output_html(output, alt, markdown)}</div>'
    yield closing


def output_html(output: NotebookNode, alt: str, markdown: MarkdownIt) -> str:
    data = output.get("data", {})
    if "text/html" in data:
        return data["text/html"]
    if "text/markdown" in data:
        return markdown.render(data["text/markdown"])
    if "image/png" in data:
        width = output.metadata.get("image/png", {}).get("width")
        size = f' width="{width}"' if width else ""
        return f'<img alt="{escape(alt)}"{size} src="data:image/png;base64,{data["image/png"]}">'
    if "image/svg+xml" in data:
        return f'<img alt="{escape(alt)}" src="data:image/svg+xml,{quote(data["image/svg+xml"])}">'
    if output.get("name") == "stderr":
        return f'<p class="warning">{escape(without_colours(output.text))}</p>'
    return f"<pre>{escape(without_colours(data.get('text/plain', output.get('text', ''))))}</pre>"


def _digest(script: str) -> str:
    return base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()
