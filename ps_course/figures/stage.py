"""Turn a :class:`~ps_course.figures.picture.Picture` into a PNG, reusing drawn backgrounds."""

from collections import OrderedDict
from string import ascii_uppercase
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from PIL import Image

from ps_course.figures._png import png_of
from ps_course.figures.lettering import LINE_SPACING, PIXELS_PER_POINT, paint, wrapped
from ps_course.figures.picture import Frame, Picture
from ps_course.figures.style import INK, blank_figure

__all__ = ["Stage"]

CAPTION_SIZE = 12
ALARM = "#B03A00"  # darker than the palette's red, for legible text
_KEPT = 6


class Stage:
    """Keeps the last few backgrounds; a step restores one and paints only what moves."""

    def __init__(self) -> None:
        self._backgrounds: OrderedDict[Any, tuple[Any, list[Any], Any]] = OrderedDict()

    def png(self, picture: Picture) -> bytes:
        """Return ``picture`` as a PNG, packed for speed and not for size."""
        return png_of(self.image(picture))

    def image(self, picture: Picture) -> Image.Image:
        """Return ``picture`` as pixels."""
        canvas, axes, background = self._background(picture)
        canvas.restore_region(background)
        renderer = canvas.get_renderer()
        for ax, panel in zip(axes, picture.panels, strict=True):
            for make in panel.marks:
                mark = make(ax)
                mark.set_figure(canvas.figure)
                if not mark.is_transform_set():
                    mark.set_transform(ax.transData)
                if ax.axison:
                    mark.set_clip_box(ax.bbox)
                mark.draw(renderer)
        image = Image.frombytes(
            "RGB", canvas.get_width_height(), canvas.buffer_rgba(), "raw", "RGBX"
        )
        for ax, panel in zip(axes, picture.panels, strict=True):
            points = np.reshape([(t.x, t.y) for t in panel.labels], (-1, 2))
            for t, (x, y) in zip(panel.labels, ax.transData.transform(points), strict=True):
                dx, dy = (PIXELS_PER_POINT * offset for offset in t.offset)
                if np.isfinite(x + y):
                    at = (x + dx, image.height - y - dy)
                    paint(image, at, t.text, t.color, t.size, t.ha, t.va, t.bold, t.box)
        paint(image, (10, 4), caption_of(picture), ALARM if picture.alarm else INK, CAPTION_SIZE)
        return image

    def _background(self, picture: Picture) -> tuple[Any, list[Any], Any]:
        frames = tuple(panel.frame() for panel in picture.panels)
        grid = (picture.layout, picture.size, picture.widths, picture.heights)
        key = (frames, grid, picture.caption_lines)
        if key not in self._backgrounds:
            figure = blank_figure(picture.size)
            axes = lay_out(figure, picture)
            canvas: Any = figure.canvas
            canvas.draw()
            self._backgrounds[key] = canvas, axes, canvas.copy_from_bbox(figure.bbox)
            if len(self._backgrounds) > _KEPT:
                old = self._backgrounds.popitem(last=False)[1][0]
                vars(old).clear()  # free its pixels now, not at the next garbage collection
        self._backgrounds.move_to_end(key)
        return self._backgrounds[key]


def caption_of(picture: Picture) -> str:
    """Return the caption, broken into lines that fit."""
    return wrapped(picture.caption, CAPTION_SIZE, False, 100 * picture.size[0] - 16)


def lay_out(figure: Figure, picture: Picture) -> list[Any]:
    """Draw the still part of ``picture`` on ``figure`` and return its axes."""
    if not picture.panels:
        return []
    caption_in = (picture.caption_lines * CAPTION_SIZE * LINE_SPACING + 4) / 72
    figure.set_layout_engine("constrained", rect=(0, 0, 1, 1 - caption_in / picture.size[1]))
    named = figure.subplot_mosaic(
        picture.layout or ascii_uppercase[: len(picture.panels)],
        width_ratios=picture.widths or None,
        height_ratios=picture.heights or None,
    )
    axes = [named[letter] for letter in sorted(named)]
    for ax, panel in zip(axes, picture.panels, strict=True):
        _draw_frame(ax, panel.frame(), picture.size[0] * ax.get_position().width / 0.85)
    return axes


def _draw_frame(ax: Any, frame: Frame, width_in: float) -> None:
    ax.set(xscale="log" if frame.xlog else "linear", yscale="log" if frame.ylog else "linear")
    ax.set(xlabel=frame.xlabel, ylabel=frame.ylabel)
    for axis, ticks in ((ax.xaxis, frame.xticks), (ax.yaxis, frame.yticks)):
        if ticks:
            axis.set_ticks(*zip(*ticks, strict=True))
    if frame.bare:
        ax.set_axis_off()
    for draw, args in frame.backdrops:
        draw(ax, *args)
    ax.set(
        xlim=frame.xlim, ylim=frame.ylim, aspect="equal" if frame.equal or frame.bare else "auto"
    )
    rows = 0
    if frame.legend:  # above the panel, where no curve can ever cross it
        widest_in = 0.5 + 0.085 * max(len(label) for label, _ in frame.legend)
        all_in = sum(0.5 + 0.085 * len(label) for label, _ in frame.legend)
        columns = len(frame.legend) if all_in < width_in else max(1, int(width_in / widest_in))
        rows = -(-len(frame.legend) // columns)
        ax.legend(
            [Line2D([], [], **dict(style)) for _, style in frame.legend],
            [label for label, _ in frame.legend],
            loc="lower left",
            bbox_to_anchor=(0, 1),
            ncols=columns,
            borderaxespad=0.1,
            borderpad=0.1,
            columnspacing=1,
            handlelength=1.5,
            handletextpad=0.4,
            labelspacing=0.25,
        )
    if frame.title:
        ax.set_title(frame.title, pad=6 + 15 * rows)
