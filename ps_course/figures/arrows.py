"""Arrows whose heads keep their shape at any scale, and which draw in microseconds."""

from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.colors import to_rgba
from matplotlib.path import Path
from matplotlib.transforms import IdentityTransform

from ps_course.figures.style import INK

__all__ = ["Arrow", "Point", "as_complex"]

Point = complex | tuple[float, float]


def as_complex(point: Point) -> complex:
    """Return a point given as ``(x, y)`` or ``x + jy`` in the second form."""
    return complex(*point) if isinstance(point, tuple | list) else complex(point)


class Arrow(Artist):
    """An arrow from ``tail`` to ``tip`` in data coordinates, ``width`` points thick."""

    zorder = 3

    def __init__(self, tail: Point, tip: Point, color: Any = INK, width: float = 2.2) -> None:
        super().__init__()
        self.ends = [(z.real, z.imag) for z in map(as_complex, (tail, tip))]
        self.color, self.width = color, width

    def draw(self, renderer: Any) -> None:
        """Paint the arrow, with a head sized in pixels."""
        tail, tip = (complex(*end) for end in self.get_transform().transform(self.ends))
        length = abs(tip - tail)
        if not length > 0.5:
            return
        shaft = renderer.points_to_pixels(self.width) / 2
        head = min(length, renderer.points_to_pixels(6 + 2 * self.width))
        neck = length - head
        side = np.array([1j * shaft, neck + 1j * shaft, neck + 1j * max(0.4 * head, shaft)])
        outline = tail + np.concatenate([side, [length], side[::-1].conj()]) * (tip - tail) / length
        context = renderer.new_gc()
        context.set_linewidth(0)
        path = Path(np.column_stack([outline.real, outline.imag]))
        renderer.draw_path(context, path, IdentityTransform(), to_rgba(self.color))
        context.restore()
