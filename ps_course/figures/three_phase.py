"""Drawings of three-phase connections."""

import schemdraw.elements as elm

from ps_course.figures.circuit import circuit
from ps_course.figures.style import BLUE, RED

__all__ = ["star_and_delta", "wattmeter_connection"]


def star_and_delta() -> None:
    """Display a star and a delta of impedances side by side."""
    alt = "A star of impedances Za, Zb and Zc meeting at n, and a delta of Zab, Zbc and Zca."
    corners = {"a": (2.25, 3.9), "b": (4.5, 0), "c": (0, 0)}
    places = {"a": "top", "b": "right", "c": "left"}
    with circuit(alt) as d:
        for phase, at in {"a": (3, 2.7), "b": (3.9, 1.2), "c": (0.6, 1.2)}.items():
            d.add(elm.RBox().endpoints((2.25, 1.3), corners[phase]))
            d.add(elm.Label().at(at).label(f"$Z_{phase}$"))
        d.add(elm.Dot().at((2.25, 1.3)).label("n", loc="bottom"))
        moved = {phase: (x + 7.5, y) for phase, (x, y) in corners.items()}
        for pair, at in {"ab": (11.8, 2.1), "bc": (9.75, 0.55), "ca": (7.7, 2.1)}.items():
            d.add(elm.RBox().endpoints(moved[pair[0]], moved[pair[1]]))
            d.add(elm.Label().at(at).label(f"$Z_{{{pair}}}$"))
        for phase, point in [*corners.items(), *moved.items()]:
            d.add(elm.Dot(open=True).at(point).label(phase, loc=places[phase]).zorder(5))


def wattmeter_connection() -> None:
    """Display two wattmeters on a three-wire load."""
    alt = (
        "Three lines feed a load. Wattmeter 1 carries the current of line a and wattmeter 2 that "
        "of line c; the voltage coil of each returns to line b."
    )
    with circuit(alt) as d:
        for phase, y in {"a": 3.6, "b": 1.8, "c": 0}.items():
            d.add(elm.Dot(open=True).at((0, y)).label(phase, loc="left").zorder(5))
            d.add(elm.Arrow().endpoints((5.8, y), (6.6, y)).color(BLUE).label(f"$I_{phase}$"))
        d.add(elm.Line().endpoints((0, 1.8), (8, 1.8)).zorder(1))
        for name, x, y, voltage in (("$W_1$", 2.2, 3.6, "ab"), ("$W_2$", 3.8, 0, "cb")):
            d.add(elm.Source().endpoints((x - 0.5, y), (x + 0.5, y)).label(name, "center", ofst=0))
            d.add(elm.Line().endpoints((0, y), (x - 0.5, y)))
            d.add(elm.Line().endpoints((x + 0.5, y), (8, y)).zorder(1))
            coil = elm.Line().endpoints((x, y + (-0.5 if y else 0.5)), (x, 1.8)).linestyle("--")
            d.add(coil.color(RED).label(f"$V_{{{voltage}}}$", ofst=0.15))
            d.add(elm.Dot().at((x, 1.8)))
        d.add(elm.Rect(corner1=(8, -0.5), corner2=(10.8, 4.1)).at((0, 0)).theta(0))
        d.add(elm.Label().at((9.4, 1.8)).label("any\nthree-wire\nload", ofst=0, valign="center"))
