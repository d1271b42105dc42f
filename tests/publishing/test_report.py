"""What the report of a rerun shows, and what it leaves out."""

import nbformat
import pytest
from bs4 import BeautifulSoup
from nbformat.v4 import new_output

from lifelaws.publishing.book import Book, Page
from lifelaws.publishing.rerun import rerun_files

PAGE = Page(
    "part/lot",
    """# A lot

See [the verdict](#the-verdict) and [the curve](#the-curve).

```{code-cell} ipython3
:tags: [parameters]
scale = 13.4  # the true scale
sizes = [5, 10]  # sample sizes
```

## The verdict

### In short

+++ {"tags": ["published-only"]}

The lot passes.

```{code-cell} ipython3
:tags: [published-only]
source_table()
```

```{code-cell} ipython3
:tags: [remove-cell]
hidden_check()
```

## The curve

```python
# no heading
```

```{code-cell} ipython3
---
tags: [main-result]
mystnb: {figure: {caption: The drawn curve.}, image: {alt: A curve.}}
---
draw()
```

```{code-cell} ipython3
---
mystnb: {figure: {caption: A curve that was skipped.}}
---
skip()
```
""",
)
WARNING = (
    "/tmp/ipykernel_1/2.py:3: BoundaryWarning: the fit is a limit\n  fit = ll.fit(x)\n"
    "C:\\Temp\\ipykernel_1\\2.py:4: BoundaryWarning: the fit is\na limit\n  ll.fit(y)\n"
)
OUTPUTS = {
    "source_table()": [
        new_output(
            "display_data",
            {"text/html": "<p>Table 7</p>"},
            metadata={"lifelaws": {"name": "seven", "csv": "a\n1\n", "ledger": False}},
        )
    ],
    "draw()": [new_output("display_data", {"image/png": "AAAA"})],
    "skip()": [new_output("stream", name="stderr", text=WARNING)],
}


def rerun(**values):
    """The report, the notebook and all the files, from outputs that stand in for a kernel's."""
    executed = PAGE.notebook()
    for cell in executed.cells:
        if cell.cell_type == "code":
            cell.update(execution_count=1, outputs=OUTPUTS.get(cell.source, []))
    files = rerun_files(executed, Book.find(), PAGE, values)
    body = BeautifulSoup(files["lot.html"].split("<script>")[0], "html.parser").body
    return body, nbformat.reads(files["lot.ipynb"], 4), files


def headings(body):
    return [heading.text for heading in body.select("h1, h2, h3")]


def test_it_opens_with_the_settings_and_then_the_main_results():
    body, _, _ = rerun(scale=8.0, sizes=[5, 10])
    assert [[cell.text for cell in row("td")] for row in body.tbody("tr")] == [
        ["scale", "8.0", "13.4", "the true scale"],
        ["sizes", "5, 10", "the same", "sample sizes"],
    ]
    assert body.pre.text == "lifelaws run part/lot -p scale=8.0\n"
    assert body.img["alt"] == "A curve."
    assert body.img.find_previous("h2").text == "Main results"
    assert body.img.find_next("blockquote").text.strip() == "The drawn curve."
    assert not body.img.find_parent("details")
    assert all(code.find_parent("details", class_="code") for code in body.select(".highlight"))


def test_what_holds_only_as_published_is_left_out_with_its_headings_and_links():
    body, notebook, files = rerun(scale=8.0)
    assert headings(body)[3:] == ["The chapter at these settings", "The curve"]
    assert [link.text for link in body("a")] == ["the curve"]
    for gone in ["The lot passes", "Table 7"]:
        assert gone not in files["lot.html"] + files["lot.ipynb"]
    assert "source_table" not in body.text
    assert "source_table()" in [cell.source for cell in notebook.cells]  # later cells may need it
    assert files["seven.csv"] == "a\n1\n"
    nbformat.validate(notebook)


@pytest.mark.parametrize("values", [{}, {"scale": 13.4}])
def test_at_the_published_settings_nothing_is_left_out_but_hidden_cells(values):
    body, _, _ = rerun(**values)
    for kept in ["Every setting is the published one", "The lot passes", "Table 7", "In short"]:
        assert kept in body.text
    assert "hidden_check" not in body.text


def test_a_caption_goes_with_a_figure_that_was_not_drawn():
    assert "was skipped" not in rerun(scale=8.0)[2]["lot.ipynb"]


def test_a_warning_is_one_sentence_with_no_path():
    body, notebook, files = rerun(scale=8.0)
    assert notebook.metadata.warnings == ["The fit is a limit."]
    assert body.select_one(".warning").text == "Warning: The fit is a limit.\n"
    assert "ipykernel" not in files["lot.ipynb"]
