"""An IPython extension: each displayed figure carries its plotted data, as lines of text."""

from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING

import numpy as np
from matplotlib import collections, colors, patches, ticker
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.contour import ContourSet
from matplotlib.figure import Figure
from matplotlib.image import AxesImage
from matplotlib.legend import Legend
from matplotlib.lines import AxLine, Line2D
from matplotlib.text import Text
from numpy.typing import ArrayLike

from lifelaws._base import Array
from lifelaws._base.layout import FIGURE_KEY

if TYPE_CHECKING:
    from IPython.core.interactiveshell import InteractiveShell

LONGEST_WHOLE = 24  # a longer array is summarised
BLOCKS = 12


def load_ipython_extension(shell: "InteractiveShell") -> None:
    shell.display_formatter.mimebundle_formatter.for_type(  # type: ignore[union-attr]
        Figure, lambda figure: ({}, {FIGURE_KEY: describe(figure)})
    )


def describe(figure: Figure) -> list[str]:
    """What a figure shows: a line for each label, scale and array of plotted values."""
    lines = [f"text: {text.get_text()}" for text in figure.texts]
    lines += [line for legend in figure.legends for line in _legend(legend)]
    for number, axes in enumerate(figure.findobj(Axes), start=1):
        if axes.get_visible():
            lines += [f"panel {number} {line}" for line in _panel(axes)]
    return lines


def summary(values: ArrayLike) -> str:
    """A short array in full. Of a long one, the extremes and the means of consecutive blocks."""
    array: Array = np.ma.filled(np.ma.asarray(values, dtype=float), np.nan).ravel()
    finite = array[np.isfinite(array)]
    if len(array) <= LONGEST_WHOLE:
        return _listed(array)
    if len(finite) < BLOCKS:
        return f"{len(finite)} of {len(array)} values: {_listed(finite)}"
    means = np.array([block.mean() for block in np.array_split(finite, BLOCKS)])
    extremes = f"from {_listed([finite.min()])} to {_listed([finite.max()])}"
    return f"{len(finite)} values {extremes}, block means {_listed(means)}"


def _listed(array: Iterable[float]) -> str:
    return " ".join(repr(float(f"{value:.6g}") + 0.0) for value in array)


def _panel(axes: Axes) -> Iterator[str]:
    titles = [axes.get_title(side) for side in ("left", "center", "right")]  # type: ignore[arg-type]
    yield from (f"title: {title}" for title in titles if title)
    yield _axis("x", axes.xaxis, axes.get_autoscalex_on())
    yield _axis("y", axes.yaxis, axes.get_autoscaley_on())
    if legend := axes.get_legend():
        yield from _legend(legend)
    # A bar chart or a histogram is one series, not a patch for each bar.
    bars = [patch for patch in axes.patches if isinstance(patch, patches.Rectangle)]
    for look in dict.fromkeys(map(_colour, bars)):
        boxes = np.array([bar.get_bbox().bounds for bar in bars if _colour(bar) == look])
        for name, values in zip(("x", "y", "width", "height"), boxes.T, strict=True):
            yield f"bars ({look}) {name}: {summary(values)}"
    for artist in [*axes.lines, *axes.collections, *axes.patches, *axes.images]:
        if artist.get_visible() and not isinstance(artist, patches.Rectangle):
            kind, arrays = _plotted(artist)
            label = str(artist.get_label() or "_")
            name = kind if label.startswith("_") else f'{kind} "{label}"'
            for key, values in arrays.items():
                yield f"{name} ({_colour(artist)}) {key}: {summary(values)}"
    contours = [each for each in axes.collections if isinstance(each, ContourSet)]
    placed_by_layout = [text for contour in contours for text in contour.labelTexts]
    yield from (_text(text) for text in axes.texts if text not in placed_by_layout)


def _axis(name: str, axis: Axis, automatic: bool) -> str:
    """Limits and ticks count only where the page set them, since Matplotlib's own may change."""
    line = f'{name} axis "{axis.get_label_text()}", {axis.get_scale()}'
    if not automatic:
        line += f", limits {summary(axis.get_view_interval())}"
    if isinstance(axis.get_major_locator(), ticker.FixedLocator) or axis.units is not None:
        places = axis.get_majorticklocs()
        labels = axis.get_major_formatter().format_ticks(list(places))
        line += f", ticks {' | '.join(map(str, labels))} at {summary(places)}"
    return line


def _legend(legend: Legend) -> Iterator[str]:
    if title := legend.get_title().get_text():
        yield f"legend title: {title}"
    for handle, text in zip(legend.legend_handles, legend.get_texts(), strict=False):
        yield f"legend ({_colour(handle)}): {text.get_text()}"


def _text(text: Text) -> str:
    place = np.array(getattr(text, "xy", text.get_unitless_position()))
    return f'text "{text.get_text()}" at {summary(place)}'


def _plotted(artist: Artist) -> tuple[str, dict[str, ArrayLike]]:
    """The kind of an artist, and its arrays by name."""
    match artist:
        case AxLine():
            given = [artist.get_xy1(), artist.get_xy2() or artist.get_slope()]
            return "straight line", {"through": np.hstack(given)}  # type: ignore[arg-type]
        case Line2D():
            kind: str = "line" if artist.get_drawstyle() == "default" else artist.get_drawstyle()
            drawn = np.isfinite(np.asarray(artist.get_xydata())).all(axis=1).sum()
            if drawn == 1 and artist.get_marker() in ("", " ", "None", "none"):
                kind = "invisible point"
            return kind, _coordinates([artist.get_xydata()])
        case ContourSet():  # traced again, since labels cut its paths wherever the layout puts them
            trace, levels = (
                vars(artist)["_contour_generator"].create_contour,
                np.array(artist.levels),
            )
            paths = [path for level in levels for path in trace(level)[0]]
            return "contours", {"levels": levels, **_coordinates(paths)}
        case AxesImage():
            return "image", {"extent": artist.get_extent(), **_shades(artist)}
        case collections.QuadMesh():
            return "image", _coordinates([artist.get_coordinates()]) | _shades(artist)
        case collections.PathCollection():
            return "points", _coordinates([artist.get_offsets()]) | _shades(artist)
        case collections.Collection():
            kind = "segments" if isinstance(artist, collections.LineCollection) else "band"
            return kind, _coordinates([path.vertices for path in artist.get_paths()])
        case patches.Patch():
            outline = artist.get_patch_transform().transform(artist.get_path().vertices)
            return "shape", _coordinates([outline])
    raise TypeError(f"the record cannot describe a {type(artist).__name__}")


def _coordinates(parts: list[ArrayLike]) -> dict[str, ArrayLike]:
    points = np.ma.vstack([np.empty((0, 2)), *(np.reshape(part, (-1, 2)) for part in parts)])
    return {"x": points[:, 0], "y": points[:, 1]}


def _shades(artist: AxesImage | collections.Collection) -> dict[str, ArrayLike]:
    values = artist.get_array()
    return {} if values is None else {"values": values}


def _colour(artist: Artist | None) -> str:
    """The colour and line style, by which a reader matches a curve with its legend."""
    if isinstance(artist, Line2D):
        return f"{colors.to_hex(artist.get_color())} {artist.get_linestyle()}".replace(" None", "")
    if isinstance(artist, patches.Patch | collections.Collection):
        for paint in (artist.get_facecolor(), artist.get_edgecolor()):
            visible = [rgba for rgba in colors.to_rgba_array(paint) if rgba[3]]
            if visible:
                return colors.to_hex(visible[0])
    return "-"
