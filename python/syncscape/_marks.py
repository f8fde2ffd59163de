"""Draws one layer of a panel. Its data have the columns x, y, value, to_x and to_y."""

from typing import Any

import numpy
from matplotlib import colormaps, colors
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.collections import PolyCollection
from matplotlib.patches import Circle, FancyArrowPatch
from numpy.typing import NDArray

from . import _core

SYMBOLS = "osD^p"
LINES: dict[str, dict[str, Any]] = {
    "line": {"linewidth": 1.6},
    "thin_line": {"linewidth": 0.9},
    "dashed_line": {"linewidth": 1.6, "linestyle": "--"},
    "dots": {"linestyle": "", "marker": "o", "markersize": 2, "markeredgewidth": 0},
    "crosses": {"linestyle": "", "marker": "x", "markersize": 7},
    "too_low": {"linestyle": "", "marker": "v", "markersize": 6},
    "too_high": {"linestyle": "", "marker": "^", "markersize": 6},
}
STROKE_WIDTHS = {"strokes": 1.9, "thin_strokes": 0.7}
# Layers of more cells than this are kept as pixels in a PDF or SVG file.
MOST_VECTOR_CELLS = 5000


def colour_scale(axis: _core.Axis) -> ScalarMappable:
    """Where the sign matters, blue is stable, white is 0 and orange is unstable."""
    norm = (colors.LogNorm if axis.is_log else colors.Normalize)(axis.start, axis.end)
    if not axis.sign_matters:
        return ScalarMappable(norm, colormaps["viridis"])
    stops = [(0.0, "#f7f7f7")]
    if axis.start < 0:
        stops = [(axis.start, "#08458c"), (0.4 * axis.start, "#6bb0d8"), *stops]
    if axis.end > 0:
        stops += [(0.4 * axis.end, "#f6b26b"), (axis.end, "#b34700")]
    shares = [((at - axis.start) / (axis.end - axis.start), colour) for at, colour in stops]
    return ScalarMappable(norm, colors.LinearSegmentedColormap.from_list("stability", shares, N=4096))


def draw_cells(frame: Axes, data: NDArray[numpy.float64], scale: ScalarMappable, zorder: float) -> Any:
    x, y, values, to_x, to_y = data.T
    corners = numpy.array([[x, y], [to_x, y], [to_x, to_y], [x, to_y]]).transpose(2, 0, 1)
    cells = PolyCollection(
        list(corners),
        array=values,
        cmap=scale.cmap,
        norm=scale.norm,
        edgecolors="face",
        linewidths=0.3,
        zorder=zorder,
        rasterized=len(data) > MOST_VECTOR_CELLS,
    )
    return frame.add_collection(cells, autolim=False)


def draw_image(frame: Axes, data: NDArray[numpy.float64], scale: ScalarMappable, zorder: float) -> Any:
    x, y = (numpy.unique(column) for column in data.T[:2])
    values = numpy.full((len(y), len(x)), numpy.nan)
    values[numpy.searchsorted(y, data[:, 1]), numpy.searchsorted(x, data[:, 0])] = data[:, 2]
    colouring: dict[str, Any] = {"cmap": scale.cmap, "norm": scale.norm}
    return frame.pcolormesh(x, y, values, shading="nearest", zorder=zorder, rasterized=True, **colouring)


def draw_layer(frame: Axes, layer: _core.Layer, scale: ScalarMappable, zorder: float) -> Any:
    """Gives the artist that stands for the layer in a key."""
    data, mark = layer.data, layer.mark
    if mark in ("cells", "image"):
        return (draw_cells if mark == "cells" else draw_image)(frame, data, scale, zorder)
    x, y, values, to_x, to_y = data.T
    colour = f"#{layer.colour:06x}"
    style: dict[str, Any] = {"color": colour, "zorder": zorder}
    symbol: dict[str, Any] = {"linestyle": "", "marker": SYMBOLS[layer.symbol % len(SYMBOLS)]}
    if mark == "points":
        bars = numpy.where(numpy.isfinite(values) & (values > 0), values, 0)
        if bars.any():
            return frame.errorbar(x, y, bars, markersize=4, elinewidth=1, capsize=1.5, **symbol, **style)
        return frame.plot(x, y, markersize=4, **symbol, **style)[0]
    if mark == "rings":
        return frame.plot(x, y, markersize=7.5, markerfacecolor="none", **symbol, **style)[0]
    if mark in STROKE_WIDTHS:
        gaps = numpy.full_like(x, numpy.nan)
        path = (numpy.column_stack([start, end, gaps]).ravel() for start, end in ((x, to_x), (y, to_y)))
        return frame.plot(*path, linewidth=STROKE_WIDTHS[mark], solid_capstyle="round", **style)[0]
    if mark == "discs":
        for *centre, radius in data[:, :3]:
            disc = Circle(
                (centre[0], centre[1]), radius, facecolor="#e4e4e4", edgecolor=colour, zorder=zorder
            )
            frame.add_artist(disc)
        return disc
    if mark == "arrows":
        head: dict[str, Any] = {"arrowstyle": "-|>", "mutation_scale": 10, "shrinkA": 0, "shrinkB": 0}
        for start, end in zip(zip(x, y, strict=True), zip(to_x, to_y, strict=True), strict=True):
            frame.add_artist(FancyArrowPatch(start, end, linewidth=1.1, **head, **style)).set_in_layout(False)
        return frame.plot([], [], linewidth=1.1, **style)[0]
    return frame.plot(x, y, **LINES[mark], **style)[0]
