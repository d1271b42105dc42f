"""Sphinx hooks for a page's sections: fold the detailed checks, and keep old anchors."""

import json

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.util import logging

CHECK_OF_THE_SOURCE = "The source, checked"


def keep_former_anchors(app: Sphinx, doctree: nodes.document, docname: str) -> None:
    """With `former_headings: {old: new}` in the front matter, a link to #old leads to #new."""
    former = json.loads(app.env.metadata.get(docname, {}).get("former_headings", "{}"))
    sections = {name: each for each in doctree.findall(nodes.section) for name in each["ids"]}
    for old, new in former.items():
        if new not in sections:
            message = f"former_headings leads {old} to {new}, but no heading has that anchor"
            logging.getLogger(__name__).warning(message, location=docname)
        elif old not in sections:
            sections[new]["ids"].append(old)


def fold_checks(app: Sphinx, doctree: nodes.document, docname: str) -> None:
    """Show only the heading of each subsection of the check, until the reader opens it."""
    if app.builder.format != "html":
        return
    for section in list(doctree.findall(nodes.section)):
        parent = section.parent
        if isinstance(parent, nodes.section) and parent[0].astext() == CHECK_OF_THE_SOURCE:
            section.insert(0, _html('<details class="fold"><summary>'))
            section.insert(2, _html("</summary>"))
            section.append(_html("</details>"))


def _html(text: str) -> nodes.raw:
    return nodes.raw("", text, format="html")
