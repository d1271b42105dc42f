"""One look for every figure: a colour-blind-safe palette, and a fixed style for each method."""

from typing import Any

import matplotlib as mpl
from matplotlib.rcsetup import cycler

from .._base.display import printable

# Okabe and Ito's palette, without its yellow, and then colours from Paul Tol's muted scheme.
BLUE, VERMILION, GREEN, ORANGE = "#0072B2", "#D55E00", "#009E73", "#E69F00"
PINK, SKY, BLACK, GREY = "#CC79A7", "#56B4E9", "#222222", "#777777"
INDIGO, WINE, OLIVE, TEAL = "#332288", "#882255", "#999933", "#44AA99"
PALETTE = (BLUE, VERMILION, GREEN, ORANGE, PINK, SKY, BLACK, OLIVE, WINE, INDIGO)

_METHODS = {
    "mle": ("MLE", BLUE, "o"),
    "unbiased": ("Unbiased", BLACK, "*"),
    "moments": ("Moments", ORANGE, "s"),
    "lmoments": ("L-moments", PINK, "P"),
    "percentile": ("Percentile", GREEN, "^"),
    "ls": ("LS", SKY, "v"),
    "wls": ("WLS", VERMILION, "D"),
    "mps": ("MPS", WINE, "X"),
    "cvm": ("CvM", TEAL, "<"),
    "ad": ("AD", INDIGO, ">"),
    "rad": ("RAD", OLIVE, "p"),
    "lad": ("LAD", "#CC6677", "h"),
    "ks": ("KS", GREY, "d"),
    "bayes": ("Bayes", "#AA4499", "H"),
    "quantile": ("Quantile", "#117733", "8"),
    "regression": ("Regression", "#8C510A", "s"),
    "gumbel_menon": ("Gumbel–Menon", "#6699CC", "^"),
    "dubey": ("Dubey", "#661100", "D"),
    "lloyd_lipow": ("Lloyd–Lipow", "#225555", "v"),
}

STYLE: dict[Any, Any] = {
    "figure.figsize": (7.5, 3.8),
    "figure.dpi": 120,
    "figure.facecolor": "white",
    "figure.constrained_layout.use": True,
    "axes.prop_cycle": cycler(color=PALETTE),
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.grid": True,
    "axes.axisbelow": True,
    "axes.titlesize": 10.5,
    "grid.color": "#e6e6e6",
    "font.size": 10,
    "legend.fontsize": 9,
    "legend.frameon": False,
    "lines.linewidth": 1.7,
    "lines.markersize": 5,
}


def use_style() -> None:
    """Apply the book's style to every later figure.

    Examples
    --------
    >>> import matplotlib as mpl
    >>> from lifelaws.notebook import use_style
    >>> use_style()
    >>> mpl.rcParams["axes.grid"]
    True
    >>> mpl.rcdefaults()
    """
    mpl.rcParams.update(STYLE)


def method_label(method: str) -> str:
    """The short name under which tables and legends show a method.

    Parameters
    ----------
    method : str
        The name of an estimator.

    Returns
    -------
    str
        Its label; a name that is not known stays as it is.

    Examples
    --------
    >>> from lifelaws.notebook import method_label
    >>> method_label("lmoments")
    'L-moments'
    """
    return _METHODS[method][0] if method in _METHODS else method


def method_style(method: str) -> dict[str, Any]:
    """The look that a method has in every figure.

    Parameters
    ----------
    method : str
        The name of an estimator.

    Returns
    -------
    dict
        Its label, colour and marker, as keywords for Matplotlib's ``plot``.

    Examples
    --------
    >>> from lifelaws.notebook import method_style
    >>> method_style("mle")
    {'label': 'MLE', 'color': '#0072B2', 'marker': 'o'}
    """
    label, colour, marker = _METHODS.get(method, (method, GREY, "."))
    return {"label": label, "color": colour, "marker": marker}


def literal(text: str) -> str:
    """Matplotlib would read text between dollar signs as a formula."""
    return printable(text).replace("$", r"\$")
