"""Cross-sections of towers, bundles and clusters of strands."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Circle

from ps_course.figures.phasors import label_beside
from ps_course.figures.style import BLUE, COLOURS, GREY, INK, LIGHT, bare, show, subplots
from ps_course.lines import Tower
from ps_course.lines.geometry import as_points, bundle_offsets

__all__ = ["show_strands", "show_tower"]

STEEL = "#C4C4C4"


def show_tower(tower: Tower, *, pair: Any = (), beside: str = "telephone") -> None:
    """Display a tower with each bundle's (x, y), and one bundle enlarged.

    ``pair`` holds the places of a neighbour's wires, and ``beside`` is their label.
    """
    centres = np.concatenate(list(tower.phases.values()))
    others = as_points(pair, "the pair") if len(pair) else np.zeros(0, complex)
    every = np.concatenate([centres, tower.earth_wires, others])
    top, room = 1.2 * every.imag.max(), max(0.6 * every.imag.max(), 0.35 * np.ptp(every.real))
    figure, (ax, close) = subplots(1, 2, size=(8.4, 3.5), width_ratios=(3.2, 1))
    ax.axhspan(-0.06 * top, 0, color=LIGHT, lw=0)
    ax.plot(*steelwork(centres, 0.06 * top).T, color=STEEL, lw=2.5)
    for k, (name, at) in enumerate(tower.phases.items()):
        colour = COLOURS[k % len(COLOURS)]
        ax.plot(at.real, at.imag, "o", color=colour, ms=9)
        for z in at:
            side = _clear_side(z, centres)
            text = f"{name}{' ' if side.real else chr(10)}{_place(z)}"
            label_beside(ax, _uncrowded(z, at, 0.075 * top), side, text, colour, size=11, gap=7)
    for z in tower.earth_wires:
        ax.plot([z.real, z.real], [centres.imag.max() + 0.06 * top, z.imag], color=STEEL, lw=2.5)
        ax.plot(z.real, z.imag, "o", color=GREY, ms=6)
        label_beside(ax, z, _clear_side(z, tower.earth_wires), f"earth {_place(z)}", GREY, size=11)
    if len(others):
        ax.plot(others.real, others.imag, "s", color=INK, ms=5)
        text = "\n".join([beside, *map(_place, others)])
        label_beside(ax, others[np.argmax(others.real)], 1, text, size=11, gap=7)
    ax.set(xlim=(every.real.min() - room, every.real.max() + room), ylim=(-0.06 * top, top))
    ax.set(xlabel="x (m)", ylabel="Height y (m)", aspect="equal")
    ax.grid(False)
    _draw_bundle(close, tower)
    places = "; ".join(f"{k} at {' and '.join(map(_place, at))}" for k, at in tower.phases.items())
    kind = f"a bundle of {tower.bundle}" if tower.bundle > 1 else "one conductor"
    show(figure, f"A tower with {kind} at each place, in metres: {places}.")


def steelwork(centres: np.ndarray, insulator_m: float) -> np.ndarray:
    """Return (x, y) rows, broken by NaN, that sketch a mast or a portal carrying these places."""
    middle, half = (centres.real.max() + centres.real.min()) / 2, np.ptp(centres.real) / 2
    portal = np.abs(centres.real - middle).min() < 0.2 * half
    legs = [middle - half / 2, middle + half / 2] if portal else [middle]
    strokes = [(x, x + 1j * (centres.imag.max() + insulator_m)) for x in legs]
    for z in centres:
        gaps = centres - z
        chained = (gaps.real == 0) & (gaps.imag > 0) & (gaps.imag < 2 * insulator_m)
        if chained.any():  # it hangs from the wire above
            strokes.append((z, centres[chained][0]))
            continue
        arm = 1j * (z.imag + insulator_m)
        strokes += [(z, z.real + arm), (z.real + arm, middle + arm)]
    path = np.array([(*stroke, np.nan) for stroke in strokes]).ravel()
    return np.column_stack([path.real, path.imag])


def show_strands(groups: Mapping[str, Any], alt: str) -> None:
    """Display clusters of strands of unit radius, side by side, each under its title."""
    figure, axes = subplots(1, len(groups), size=(1.45 * len(groups), 1.9), squeeze=False)
    for ax, (title, points) in zip(axes[0], groups.items(), strict=True):
        z = as_points(points, title)
        for at in z - z.mean():
            ax.add_patch(Circle((at.real, at.imag), 0.96, fill=False, ec=BLUE, lw=2))
        bare(ax).set(xlim=(-3.6, 3.6), ylim=(-3.6, 3.6))
        ax.set_title(title, loc="center")
    show(figure, alt)


def _place(z: complex) -> str:
    return f"({round(z.real, 3) + 0:g}, {round(z.imag, 3):g})".replace("-", "−")


def _clear_side(z: complex, centres: np.ndarray) -> complex:
    """Label the ends of a row outwards, and what lies between them underneath."""
    row = centres.real[np.abs(centres.imag - z.imag) < 0.05 * centres.imag.max()]
    if row.min() < z.real < row.max():
        return -1j
    return complex(1 if z.real > (row if np.ptp(row) else centres.real).mean() else -1)


def _uncrowded(z: complex, phase: np.ndarray, pitch_m: float) -> complex:
    """Return where to label ``z``, so that labels in a close column stand ``pitch_m`` apart."""
    column = np.sort(phase.imag[phase.real == z.real])
    if len(column) == 1 or np.diff(column).max() >= pitch_m:
        return z
    rank = np.searchsorted(column, z.imag) - (len(column) - 1) / 2
    return complex(z.real, column.mean() + pitch_m * rank)


def _draw_bundle(ax: Axes, tower: Tower) -> None:
    wire, offsets = tower.conductor, bundle_offsets(tower.bundle, tower.bundle_spacing_m)
    reach = abs(offsets[0]) + wire.radius_m if tower.bundle > 1 else 2.5 * wire.radius_m
    ring = np.append(offsets, offsets[0]) / reach
    ax.plot(ring.real, ring.imag, color=GREY, lw=1, ls=":")
    hollow = wire.gmr_m == wire.radius_m
    for z in offsets / reach:
        style: Any = {"color": INK, "fill": not hollow, "lw": 2 if hollow else 1, "zorder": 3}
        ax.add_patch(Circle((z.real, z.imag), wire.radius_m / reach, **style))
    kind = ("tube" if hollow else "conductor") + "s" * (tower.bundle > 1)
    lines = [f"{tower.bundle} × {wire.name}" if wire.name else f"{tower.bundle} {kind}"]
    lines += [f"radius {1e3 * wire.radius_m:.4g} mm"]
    lines += [f"{tower.bundle_spacing_m:.4g} m apart"] * (tower.bundle > 1)
    ax.text(0, -1.15, "\n".join(lines), ha="center", va="top", size=11)
    ax.text(0, 1.15, "at each place", ha="center", size=11)
    bare(ax).set(xlim=(-1.3, 1.3), ylim=(-2.3, 1.5))
