"""Phasor diagrams."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes

from ps_course.figures.arrows import Arrow
from ps_course.figures.style import INK, bare

__all__ = ["angle_mark", "phasor_arrow"]


def phasor_arrow(
    ax: Axes,
    z: complex,
    label: str = "",
    color: Any = INK,
    *,
    tail: complex = 0,
    side: str = "tip",
    width: float = 2.2,
) -> None:
    """Draw the phasor ``z`` from ``tail``; its label stands at the "tip", "left" or "right"."""
    z, tail = complex(z), complex(tail)
    tip = tail + z
    bare(ax).add_artist(Arrow(tail, tip, color, width))
    ax.plot([tail.real, tip.real], [tail.imag, tip.imag], ls="none")  # claims the room
    if label and z:
        away = z / abs(z) * {"tip": 1, "left": 1j, "right": -1j}[side]
        label_beside(ax, tip if side == "tip" else tail + z / 2, away, label, color, size=13)


def angle_mark(
    ax: Axes, start: complex, end: complex, label: str, radius: float, *, at: complex = 0
) -> None:
    """Mark the smaller angle between two phasors with an arc of ``radius`` around ``at``."""
    turn = np.exp(1j * (np.angle(start) + np.linspace(0, np.angle(end / start), 31)))
    arc = at + radius * turn
    ax.plot(arc.real, arc.imag, color=INK, lw=1)
    label_beside(ax, arc[15], turn[15], label)


def label_beside(
    ax: Axes,
    point: complex,
    away: complex,
    text: str,
    color: Any = INK,
    *,
    size: float = 12,
    gap: float = 5,
) -> None:
    """Write ``text`` just clear of ``point``, ``gap`` points off in the direction ``away``."""
    away = away / abs(away)
    ax.annotate(
        text,
        (point.real, point.imag),
        (gap * away.real, gap * away.imag),
        textcoords="offset points",
        ha="left" if away.real > 0.4 else "right" if away.real < -0.4 else "center",
        va="bottom" if away.imag > 0.4 else "top" if away.imag < -0.4 else "center",
        color=color,
        fontsize=size,
        annotation_clip=False,
    )
