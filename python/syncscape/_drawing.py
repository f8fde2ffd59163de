"""Lays out panels with matplotlib, and gives them their axes, keys and colour bars."""

import math
import re
import string
from typing import Any

import numpy
from matplotlib import pyplot, ticker
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.figure import Figure

from . import _core
from ._errors import kind_of, refuse
from ._marks import colour_scale, draw_layer

# A user's own settings must not hand a node's name to TeX, nor show our subscripts as dollar signs.
AS_WRITTEN: dict[str, Any] = {"usetex": False, "parse_math": True}
NOTATION = re.compile(
    r"\\(?P<escaped>.)|(?P<shift>[_^])(?:\{(?P<group>[^}]*)\}|(?P<letter>.))|(?P<dollar>\$)"
)


def shown(text: str) -> str:
    """From gnuplot's enhanced notation to matplotlib's. What a user wrote is escaped there, and stays text."""

    def translate(match: re.Match[str]) -> str:
        if match["shift"]:
            return rf"${match['shift']}{{\mathregular{{{match['group'] or match['letter']}}}}}$"
        return match["escaped"] or r"\$"

    return NOTATION.sub(translate, text)


def draw(drawing: _core.Drawing, ax: object) -> Figure:
    panels = drawing.panels
    frames = new_axes(drawing) if ax is None else given_axes(ax, len(panels))
    for frame, panel, key_rows, letter in zip(
        frames, panels, drawing.key_rows, string.ascii_uppercase, strict=False
    ):
        draw_panel(frame, panel, key_rows, letter if ax is None and len(panels) > 1 else "")
    figure = frames[0].figure.figure
    assert isinstance(figure, Figure)
    return figure


def new_axes(drawing: _core.Drawing) -> list[Axes]:
    count = len(drawing.panels)
    # The page is measured for text of 9 points, and matplotlib's has 10.
    figure = pyplot.figure(figsize=(1.1 * drawing.width, 1.1 * drawing.height), layout="constrained")
    cells = figure.add_gridspec(math.ceil(count / drawing.columns), drawing.columns)
    return [figure.add_subplot(cells[k]) for k in range(count)]


def given_axes(ax: object, count: int) -> list[Axes]:
    frames = list(numpy.ravel(numpy.asarray(ax, dtype=object)))
    for frame in frames:
        if not isinstance(frame, Axes):
            refuse("ax", f"this is {kind_of(frame)}", "Give an Axes of matplotlib, or a list of them.")
    if len(frames) != count:
        refuse(
            "ax",
            f"the figure has {count} panel{'s' * (count != 1)}, but {len(frames)} Axes were given",
            "Give one for each panel, or choose other panels with kind=, quantity= and point=.",
        )
    return frames


def set_ticks(axis: Axis, wanted: _core.Axis) -> None:
    if ticks := wanted.ticks:
        axis.set_ticks([tick.at for tick in ticks], [shown(tick.text) for tick in ticks], **AS_WRITTEN)
        axis.set_minor_locator(ticker.NullLocator())
    elif wanted.is_whole and not wanted.is_log:
        axis.set_major_locator(ticker.MaxNLocator("auto", steps=[1, 2, 5, 10], integer=True, min_n_ticks=1))


def set_scales(frame: Axes, panel: _core.Panel) -> None:
    for name, axis, wanted in (("x", frame.xaxis, panel.x), ("y", frame.yaxis, panel.y)):
        frame.set(**{f"{name}scale": "log" if wanted.is_log else "linear"})
        frame.set(**{f"{name}lim": (wanted.start, wanted.end)})
        axis.set_label_text(shown(wanted.label), **AS_WRITTEN)
        set_ticks(axis, wanted)
        if wanted.sign_matters:
            (frame.axvline if name == "x" else frame.axhline)(0, color="#999999", linewidth=0.8, zorder=1)
    most_characters_in_a_row = 45
    if (
        max((len(tick.text) for tick in panel.x.ticks), default=0) * len(panel.x.ticks)
        > most_characters_in_a_row
    ):
        pyplot.setp(frame.get_xticklabels(), rotation=30, horizontalalignment="right")
    if not panel.has_frame:
        frame.set_aspect("equal")
        frame.set_axis_off()


def add_key(frame: Axes, entries: list[tuple[Any, str]], rows: int) -> None:
    key = frame.legend(
        *zip(*entries, strict=True),
        loc="lower left",
        bbox_to_anchor=(0, 1),
        ncols=math.ceil(len(entries) / rows),
        frameon=False,
        fontsize="small",
        borderaxespad=0,
        columnspacing=1,
        handlelength=1.6,
        handletextpad=0.5,
        labelspacing=0.3,
    )
    pyplot.setp(key.get_texts(), **AS_WRITTEN)


def draw_panel(frame: Axes, panel: _core.Panel, key_rows: int, letter: str) -> None:
    set_scales(frame, panel)
    colours = colour_scale(panel.colour)
    entries = []
    for order, layer in enumerate(panel.layers):
        artist = draw_layer(frame, layer, colours, zorder=2 + order / 1000)
        if layer.title:
            artist.set_label(shown(layer.title))
            entries.append((artist, shown(layer.title)))
    if entries:
        add_key(frame, entries, key_rows)
    if panel.colour.label:
        frame.set_facecolor("#cccccc")
        bar = frame.figure.colorbar(colours, ax=frame)
        bar.set_label(shown(panel.colour.label), **AS_WRITTEN)
        bar.ax.set_yscale("log" if panel.colour.is_log else "linear")
        set_ticks(bar.ax.yaxis, panel.colour)
    if not panel.layers:
        frame.text(0.5, 0.5, "no values", transform=frame.transAxes, ha="center", va="center")
    for text in panel.texts:
        frame.annotate(
            shown(text.text),
            (text.x, text.y),
            xytext=(0, 12 * text.lines_above),
            textcoords="offset points",
            ha=text.alignment,
            va="center",
            fontsize="small",
            **AS_WRITTEN,
        )
    above_key = 6 + 12.5 * key_rows
    if panel.title:
        frame.set_title(shown(panel.title), loc="left", y=1, pad=above_key, fontsize="medium", **AS_WRITTEN)
    if letter:
        height = above_key if panel.title else 6
        frame.annotate(letter, (0, 1), (-20, height), "axes fraction", "offset points", fontweight="bold")
