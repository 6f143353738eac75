"""Wire-by-wire drawings for three-phase models: poles, coupled coils, banks and machines."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import schemdraw.elements as elm
from matplotlib.axes import Axes

from ps_course.figures.circuit import circuit
from ps_course.figures.phasors import label_beside
from ps_course.figures.style import GREY, INK, PHASES, bare, show, subplots

__all__ = ["bank_windings", "coupled_branches", "machine_model", "pole"]


def pole(wires: Mapping[str, tuple[float, float]], alt: str) -> None:
    """Display named wires at their places (x, height) in metres. Names a, b, c are the phases."""
    fig, ax = subplots(size=(5.5, 3))
    x, y = np.array(list(wires.values())).T
    ax.plot([0, 0], [0, y.max()], color="#BBBBBB", lw=6, solid_capstyle="butt")
    for height in set(y):
        ax.plot([x[y == height].min(), x[y == height].max()], [height] * 2, color="#BBBBBB", lw=4)
    for name, (across, up) in wires.items():
        colour = dict(zip("abc", PHASES, strict=True)).get(name.rstrip("12"), GREY)
        ax.plot(across, up, "o", ms=11, color=colour)
        away = 1 if colour == GREY else 1 + 1j if across >= 0 else -1 + 1j
        label_beside(ax, complex(across, up), away, name, colour, gap=9)
    ax.set(xlim=(x.min() - 1.5, x.max() + 1.5), ylim=(y.min() - 1, y.max() + 1))
    ax.set(xlabel="Across (m)", ylabel="Height (m)")
    show(fig, alt)


def coupled_branches() -> None:
    """Display three nodes joined by two coupled reactances, with a third to earth."""
    alt = "Nodes 1, 2 and 3 in a row, joined by two coupled coils; a third coil earths node 1."
    with circuit(alt) as d:
        for k, label in enumerate(["j0.4", "j0.5"]):
            d.add(elm.Inductor().endpoints((4 * k, 0), (4 * k + 4, 0)).label(label, loc="bottom"))
            d.add(elm.Dot(radius=0.06).at((4 * k + 1.3, 0.35)))
        for k in range(3):
            d.add(elm.Dot(open=True).at((4 * k, 0)).label(str(k + 1)))
        d.add(elm.Arc2(k=0.35, arrow="<->").at((2.3, 0.5)).to((5.7, 0.5)).label("j0.1"))
        d.add(elm.Inductor().endpoints((0, 0), (0, -2)).label("j2", loc="top"))
        d.add(elm.Ground().at((0, -2)))


def machine_model() -> None:
    """Display a generator as three balanced sources behind coupled impedances."""
    alt = "Three sources share a star point, earthed through Zn, and feed three coupled coils."
    with circuit(alt) as d:
        for k, (phase, emf) in enumerate(zip("abc", ["$E$", "$a^2E$", "$aE$"], strict=True)):
            y = -1.7 * k
            d.add(elm.SourceSin().endpoints((0, y), (3, y)))
            d.add(elm.Label().at((2.5, y + 0.35)).label(emf))
            d.add(elm.Inductor().endpoints((3, y), (7, y)))
            d.add(elm.Dot(open=True).at((7, y)).label(f"$V_{phase}$", loc="right"))
            if k:
                d.add(elm.Arrow(double=True).at((5, y + 0.4)).to((5, y + 1.5)).color(GREY))
        d.add(elm.Label().at((5, 0.7)).label("coupled windings"))
        d.add(elm.Line().endpoints((0, 0), (0, -3.4)))
        d.add(elm.Dot().at((0, -1.7)))
        d.add(elm.RBox().endpoints((-2.8, -1.7), (0, -1.7)).label("$Z_n$"))
        d.add(elm.Ground().at((-2.8, -1.7)))


def bank_windings(*connections: str) -> None:
    """Display the windings of banks such as "Yg-D". Each unit has one colour and slope."""
    fig, axes = subplots(1, len(connections), size=(4.4 * len(connections), 2.5), squeeze=False)
    for ax, connection in zip(axes[0], connections, strict=True):
        for side, centre, names in zip(
            connection.split("-"), (0, 3.2), ("ABC", "abc"), strict=True
        ):
            _windings(bare(ax), side, centre, names)
        ax.set(xlim=(-1.4, 4.7), ylim=(-1.3, 1.5))
        ax.set_title(connection, loc="center")
    show(fig, f"The primary and secondary windings of banks connected {' and '.join(connections)}.")


def _windings(ax: Axes, side: str, centre: complex, names: str) -> None:
    units, up = 2 if side[0] == "O" else 3, 1j * np.exp(-2j * np.pi / 3 * np.arange(3))
    tips = centre + up * (np.exp(-1j * np.pi / 6) if "D" in side else 1)
    for k in range(units):
        tail = tips[(k + 1) % 3] if "D" in side else centre
        t = np.linspace(0, 1, 121)
        loops = 0.13 * abs(np.sin(4 * np.pi * np.clip((t - 0.2) / 0.6, 0, 1)))
        coil = tail + (tips[k] - tail) * (t + 1j * loops / abs(tips[k] - tail))
        ax.plot(coil.real, coil.imag, color=PHASES[k], lw=2)
    for tip, name in list(zip(tips, names, strict=True))[: 2 if side == "OY" else 3]:
        ax.plot(tip.real, tip.imag, "o", ms=6, mfc="white", mec=INK)
        label_beside(ax, tip, tip - centre, name)
    if side in ("Yg", "OY"):
        style: Any = {"color": INK, "lw": 1.4}
        ax.plot([centre.real] * 2, [0, -0.6], **style)
        for k in range(3):
            half = 0.2 - 0.07 * k
            ax.plot([centre.real - half, centre.real + half], [-0.6 - 0.09 * k] * 2, **style)
