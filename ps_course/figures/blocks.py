"""Block diagrams of control systems. Positions are in inches, so text always fits its box."""

from itertools import pairwise
from typing import Any

from matplotlib.colors import to_rgba
from matplotlib.patches import Circle, Rectangle

from ps_course.figures.arrows import Arrow, Point, as_complex
from ps_course.figures.style import BLUE, GREY, INK, show, sketch

__all__ = ["Blocks"]

_RADIUS = 0.12
Place = str | Point


class Blocks:
    """A diagram of ``size`` inches. A *place* is the name of a block or a sum, or a point."""

    def __init__(self, size: tuple[float, float]) -> None:
        self.ax = sketch(size)
        self.ax.figure.figure.set_layout_engine("none")
        self.ax.set_position((0, 0, 1, 1))
        self.ax.set(xlim=(0, size[0]), ylim=(0, size[1]))
        self._shapes: dict[str, tuple[complex, float, float]] = {}  # centre and half sizes

    def block(
        self,
        name: str,
        at: Point,
        text: str,
        caption: str = "",
        *,
        width: float = 1,
        height: float = 0.62,
        color: Any = BLUE,
    ) -> None:
        """Draw a box around ``text``, with a ``caption`` above it."""
        z = as_complex(at)
        self._shapes[name] = z, width / 2, height / 2
        corner = (z.real - width / 2, z.imag - height / 2)
        self.ax.add_patch(
            Rectangle(corner, width, height, ec=color, fc=to_rgba(color, 0.08), lw=1.6)
        )
        self.text(z, text)
        self.text(z + 1j * (height / 2 + 0.12), caption, GREY, size=11)

    def sum(self, name: str, at: Point) -> None:
        """Draw a summing point. The wires that reach it carry its signs."""
        z = as_complex(at)
        self._shapes[name] = z, _RADIUS, _RADIUS
        self.ax.add_patch(Circle((z.real, z.imag), _RADIUS, fill=False, ec=INK, lw=1.6))

    def wire(self, *places: Place, sign: str = "", tap: bool = False) -> None:
        """Draw an arrow through level and upright stretches; ``tap`` starts it with a dot."""
        z = [self._shapes[p][0] if isinstance(p, str) else as_complex(p) for p in places]
        z[0], z[-1] = self._edge(places[0], z[0], z[1]), self._edge(places[-1], z[-1], z[-2])
        self.ax.plot([p.real for p in z[:-1]], [p.imag for p in z[:-1]], color=INK, lw=1.4)
        self.ax.add_artist(Arrow(z[-2], z[-1], INK, 1.4))
        if tap:
            self.ax.plot(z[0].real, z[0].imag, "o", color=INK, ms=5)
        back = (z[-2] - z[-1]) / abs(z[-2] - z[-1])
        self.text(z[-1] + (0.1 - 0.15j) * back, sign, size=11)

    def chain(self, *places: Place) -> None:
        """Join each place to the next."""
        for start, end in pairwise(places):
            self.wire(start, end)

    def text(self, at: Point, text: str, color: Any = INK, *, size: float = 12) -> None:
        """Write text centred on a point."""
        z = as_complex(at)
        self.ax.text(z.real, z.imag, text, color=color, size=size, ha="center", va="center")

    def show(self, alt: str) -> None:
        """Display the diagram, with a description for screen readers."""
        show(self.ax, alt)

    def _edge(self, place: Place, z: complex, towards: complex) -> complex:
        if not isinstance(place, str):
            return z
        _, half_width, half_height = self._shapes[place]
        way = (towards - z) / abs(towards - z)
        return z + complex(way.real * half_width, way.imag * half_height)
