"""Towers, bundles and the sketches behind the formulas for inductance and capacitance."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Circle

from ps_course.figures.arrows import Arrow
from ps_course.figures.phasors import label_beside
from ps_course.figures.style import (
    BLUE,
    COLOURS,
    GREY,
    INK,
    LIGHT,
    PHASES,
    RED,
    bare,
    show,
    sketch,
    subplots,
)
from ps_course.lines import Tower
from ps_course.lines.geometry import as_points, bundle_offsets

__all__ = [
    "charge_and_field",
    "flux_of_a_wire",
    "image_charges",
    "show_strands",
    "show_tower",
    "transposition",
]

STEEL = "#C4C4C4"


def show_tower(tower: Tower, *, pair: Any = ()) -> None:
    """Display a tower with each bundle's (x, y), and one bundle enlarged.

    ``pair`` holds the places of a telephone line's wires.
    """
    centres = np.concatenate(list(tower.phases.values()))
    others = as_points(pair, "the pair") if len(pair) else np.zeros(0, complex)
    every = np.concatenate([centres, tower.earth_wires, others])
    top, room = 1.2 * every.imag.max(), max(0.5 * every.imag.max(), 0.3 * np.ptp(every.real))
    figure, (ax, close) = subplots(1, 2, size=(8.4, 3.5), width_ratios=(3.2, 1))
    ax.axhspan(-0.06 * top, 0, color=LIGHT, lw=0)
    ax.plot(*steelwork(centres, 0.06 * top).T, color=STEEL, lw=2.5)
    for k, (name, at) in enumerate(tower.phases.items()):
        colour = COLOURS[k % len(COLOURS)]
        ax.plot(at.real, at.imag, "o", color=colour, ms=9)
        for z in at:
            side = _clear_side(z, centres)
            text = f"{name}{' ' if side.real else chr(10)}{_place(z)}"
            label_beside(ax, z, side, text, colour, size=11, gap=7)
    for z in tower.earth_wires:
        ax.plot(z.real, z.imag, "o", color=GREY, ms=6)
        label_beside(ax, z, 1j, f"earth {_place(z)}", GREY, size=11)
    if len(others):
        ax.plot(others.real, others.imag, "s", color=INK, ms=5)
        label_beside(
            ax, others.mean(), -1j, "telephone\n" + "\n".join(map(_place, others)), size=11
        )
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


def flux_of_a_wire() -> None:
    """Display a wire's rings of flux, beside its flux density against distance."""
    figure, (rings, curve) = subplots(1, 2, size=(8.4, 3), width_ratios=(1, 1.7))
    bare(rings).add_patch(Circle((0, 0), 1, color=LIGHT))
    for radius in (0.6, 1.7, 2.7):
        rings.add_patch(Circle((0, 0), radius, fill=False, ec=BLUE, lw=1.4))
        rings.add_artist(Arrow((0.2, radius), (-0.25, radius), BLUE, 1))
    rings.plot(0, 0, "o", color=INK, ms=5)
    rings.add_artist(Arrow(0, 2.7 * np.exp(-0.5j), INK, 1))
    rings.text(2.0, -0.85, "$x$")
    rings.text(-0.4, -0.2, "$I$")
    rings.text(0.9, 2.7, "$B$", color=BLUE)
    rings.set(xlim=(-3, 3), ylim=(-3, 3))
    x = np.linspace(0, 6, 241)
    b = x / np.maximum(x, 1) ** 2
    curve.plot(x, b, color=BLUE)
    curve.fill_between(x, b, where=x <= 1, color=LIGHT)
    curve.text(0.62, 0.08, "inside", ha="center", size=11)
    curve.text(2.4, 0.5, "outside: falls as $1/x$")
    curve.set(xlabel="Distance from the axis, $x/r$", ylabel="$B$ (pu of surface value)")
    curve.set(xlim=(0, 6), ylim=(0, 1.1))
    show(figure, "Flux circles a wire. Its density rises to the surface, then falls as 1 over x.")


def transposition() -> None:
    """Display three phases changing places in three equal sections."""
    ax = sketch((8, 2.1))
    for k, (name, colour, dash) in enumerate(zip("abc", PHASES, ("-", "--", ":"), strict=True)):
        y = [-((k + section) % 3) for section in range(3)]
        ax.plot([0, 3.5, 4.5, 8, 9, 12.5], np.repeat(y, 2), dash, color=colour)
        for section in range(3):
            ax.text(1.75 + 4.5 * section, y[section] + 0.12, name, color=colour)
        ax.text(-0.2, -k, f"position {k + 1}", ha="right", va="center")
    ax.set(xlim=(-2.3, 12.6), ylim=(-2.3, 0.6))
    show(ax, "Phases a, b and c each take positions 1, 2 and 3 for a third of the line's length.")


def charge_and_field() -> None:
    """Display a charged wire, its radial field, and two points on circles of equal potential."""
    ax = sketch((5, 2.8))
    ax.add_patch(Circle((0, 0), 0.45, color=LIGHT))
    ax.text(0, 0, "$q$", ha="center", va="center")
    for turn in np.exp(1j * np.radians(np.arange(22.5, 360, 45))):
        ax.add_artist(Arrow(0.5 * turn, 3.1 * turn, BLUE, 0.8))
    for k, (radius, turn) in enumerate([(1.3, 1), (2.4, 1)], 1):
        ax.add_patch(Circle((0, 0), radius, fill=False, ec=GREY, ls="--", lw=1.3))
        ax.plot(radius, 0, "o", color=INK, ms=6)
        label_beside(ax, complex(radius), turn, f"$D_{k}$")
    ax.text(3.0, 1.2, "$E$", color=BLUE)
    ax.set(xlim=(-3.3, 3.6), ylim=(-3, 3))
    show(
        ax,
        "The electric field points straight out from a wire, through circles of equal potential.",
    )


def image_charges() -> None:
    """Display two wires at unequal heights with their images under the earth's surface."""
    ax = sketch((6, 3.4))
    a, b = -2.5 + 3j, 2.5 + 2j
    ax.fill_between([-5.5, 5.5], -3.6, 0, color="#F0F0F0", lw=0)
    ax.plot([-5.5, 5.5], [0, 0], color=INK, lw=1.5)
    for start, end, share, away, text in [
        (a, b, 0.5, 1j, "$D$"),
        (a, b.conjugate(), 0.35, 1 + 1j, "$D'$"),
        (a, a.conjugate(), 0.25, -1, "$H_1$"),
        (b, b.conjugate(), 0.25, 1, "$H_2$"),
    ]:
        ax.plot([start.real, end.real], [start.imag, end.imag], "--", color=GREY, lw=1.2)
        label_beside(ax, start + share * (end - start), complex(away), text)
    for z, colour, own, image in [(a, BLUE, "a, $+q$", "$-q$"), (b, RED, "b, $-q$", "$+q$")]:
        ax.plot(z.real, z.imag, "o", color=colour, ms=11)
        ax.plot(z.real, -z.imag, "o", color=colour, mfc="white", ms=11)
        label_beside(ax, z, complex(z.real), own, colour, gap=9)
        label_beside(ax, z.conjugate(), complex(z.real), image, colour, gap=9)
    ax.text(5.3, -0.2, "earth, 0 V", ha="right", va="top", color=GREY, size=11)
    ax.set(xlim=(-5.5, 5.5), ylim=(-3.6, 3.6))
    show(
        ax, "Two charged wires above the earth, and their images of opposite sign as far below it."
    )


def _place(z: complex) -> str:
    return f"({round(z.real, 3) + 0:g}, {round(z.imag, 3):g})".replace("-", "−")


def _clear_side(z: complex, centres: np.ndarray) -> complex:
    """Label the ends of a row outwards, and what lies between them underneath."""
    row = centres.real[np.abs(centres.imag - z.imag) < 0.05 * centres.imag.max()]
    if row.min() < z.real < row.max():
        return -1j
    return complex(1 if z.real > (row if np.ptp(row) else centres.real).mean() else -1)


def _draw_bundle(ax: Axes, tower: Tower) -> None:
    wire, offsets = tower.conductor, bundle_offsets(tower.bundle, tower.bundle_spacing_m)
    reach = abs(offsets[0]) + wire.radius_m if tower.bundle > 1 else 2.5 * wire.radius_m
    ring = np.append(offsets, offsets[0]) / reach
    ax.plot(ring.real, ring.imag, color=GREY, lw=1, ls=":")
    for z in offsets / reach:
        ax.add_patch(Circle((z.real, z.imag), wire.radius_m / reach, color=INK, lw=1, zorder=3))
    lines = [f"{tower.bundle} × {wire.name or 'conductor'}", f"radius {1e3 * wire.radius_m:.4g} mm"]
    lines += [f"{tower.bundle_spacing_m:.4g} m apart"] * (tower.bundle > 1)
    ax.text(0, -1.15, "\n".join(lines), ha="center", va="top", size=11)
    ax.text(0, 1.15, "at each place", ha="center", size=11)
    bare(ax).set(xlim=(-1.3, 1.3), ylim=(-2.3, 1.5))
