title: Lifetime Distributions, Recomputed
author: The lifelaws project
copyright: "2026"
only_build_toc_files: true
exclude_patterns: [".*", _build, benchmarks, dist, docs, lab, runs, src, tests, "*.md", "**.ipynb"]

# Give the address of the book's repository on GitHub, and pages get Colab and Binder links.
# repository:
#   url: https://github.com/OWNER/PROJECT

# `lifelaws build` executes the pages itself and turns this off. Plain `jupyter-book build .`
# must not use its cache, which does not see changes under src/.
execute:
  execute_notebooks: force
  timeout: -1
  run_in_temp: true
  raise_on_error: true
  stderr_output: error

parse:
  myst_enable_extensions: [colon_fence, dollarmath]

bibtex_bibfiles: [book/references.bib]

latex:
  latex_engine: xelatex
  use_jupyterbook_latex: false
  latex_documents:
    targetname: book.tex

sphinx:
  recursive_update: true
  config:
    # Jupyter Book's own list, without Thebe, which would load code from another site.
    extensions:
      - sphinx_togglebutton
      - sphinx_copybutton
      - myst_nb
      - jupyter_book
      - sphinx_comments
      - sphinx_external_toc
      - sphinx_design
      - sphinx.ext.githubpages
      - sphinx_book_theme
      - sphinxcontrib.bibtex
      - sphinx_exercise
      - sphinx-mathjax-offline
      - sphinx.ext.autodoc
      - sphinx.ext.autosummary
      - sphinx.ext.napoleon
      - lifelaws.publishing.api
      - lifelaws.publishing.sphinx_extension
    autosummary_generate: false  # lifelaws.publishing.api writes the entries
    autodoc_typehints: none  # the docstrings give the types in words
    autodoc_member_order: bysource
    napoleon_google_docstring: false
    napoleon_use_ivar: true
    default_role: "py:obj"
    toc_object_entries_show_parents: hide
    language: en
    bibtex_default_style: words
    exercise_style: solution_follow_exercise
    myst_heading_anchors: 4
    myst_dmath_double_inline: true
    nb_render_markdown_format: myst
    nb_merge_streams: true
    html_static_path: [book/_static]
    html_css_files: [book.css]
    html_js_files: [book.js]
    html_show_copyright: false
    html_context:
      default_mode: auto  # light or dark, as the reader's system is; without it the theme logs an error
    html_theme_options:
      navbar_persistent: []  # or the search field shows twice, and the phone menu is dead
    latex_additional_files: [book/_latex/book.sty]
    latex_use_xindy: false
    latex_elements:
      papersize: a4paper
      extraclassoptions: openany,oneside
      babel: \usepackage[british]{babel}
      preamble: \usepackage{book}
      fncychap: ""
      makeindex: ""
      printindex: ""
      figure_align: H
      fvset: \fvset{fontsize=\footnotesize}
