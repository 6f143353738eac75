"""Sequence networks: of transformers, of a radial system, and connected for each kind of fault."""

from cmath import isinf
from itertools import pairwise
from typing import Any

import schemdraw.elements as elm
from schemdraw import Drawing

from ps_course.errors import InputError, did_you_mean
from ps_course.faults.data import machine_admittance, windings, zero_sequence_admittance
from ps_course.figures.circuit import circuit
from ps_course.figures.style import BLUE, GREEN, GREY, INK, RED
from ps_course.network import Branch, Network

__all__ = ["fault_connection", "sequence_networks", "transformer_circuits"]

XY = tuple[float, float]

_NAMES = {1: "positive", 2: "negative", 0: "zero"}
_INKS = {1: BLUE, 2: RED, 0: GREEN}
_ALT = {
    "3ph": "A three-phase fault. The positive-sequence network is closed through Zf.",
    "slg": "Phase a to earth. The three sequence networks are in series with 3 Zf.",
    "ll": "Phase b to c. The positive and negative networks face each other through Zf.",
    "llg": "Phases b and c to earth. The networks are in parallel, the zero one through 3 Zf.",
    "open a": "Phase a is open. The three networks are in parallel across the break.",
    "open bc": "Phases b and c are open. The three networks are in series across the break.",
}


def fault_connection(kind: str) -> None:
    """Display a fault beside the connection of sequence networks that represents it.

    ``kind`` is "3ph", "slg", "ll", "llg", "open a" or "open bc".
    """
    if kind not in _ALT:
        raise InputError(f"There is no drawing of {kind!r}. {did_you_mean(kind, _ALT)}")
    shunt = not kind.startswith("open")
    with circuit(_ALT[kind]) as d:
        _conductors(d, kind)
        for row, s in enumerate({"3ph": [1], "ll": [1, 2]}.get(kind, [1, 2, 0])):
            _thevenin(d, s, -2.0 * row, "$V_f$" if shunt else "$Z_1 I_L$", "NF" if shunt else "qp")
        if kind in ("slg", "open bc"):
            for y in (0, -2):
                _wire(d, (6.5, y), (7, y), (7, y - 0.7), (-0.5, y - 0.7), (-0.5, y - 2), (0, y - 2))
            _wire(d, (6.5, -4), (8, -4))
            _part(d, elm.RBox if shunt else elm.Line, (8, -4), (8, 1.3), "$3Z_f$" * shunt, "bottom")
            _wire(d, (8, 1.3), (-0.5, 1.3), (-0.5, 0), (0, 0))
        elif kind == "3ph":
            _wire(d, (6.5, 0), (7.2, 0))
            _part(d, elm.RBox, (7.2, 0), (7.2, -2), "$Z_f$", "top")
            _wire(d, (7.2, -2), (-0.7, -2), (-0.7, 0), (0, 0))
        else:
            _in_parallel(d, kind)


def _in_parallel(d: Drawing, kind: str) -> None:
    for y in (0, -2) if kind == "ll" else (0, -2, -4):
        _wire(d, (0, y), (-0.7, y), (-0.7, 0))
        _wire(d, (6.5, y), (7.2, y))
    _part(d, elm.RBox if kind == "ll" else elm.Line, (7.2, -2), (7.2, 0), "$Z_f$" * (kind == "ll"))
    if kind != "ll":
        earthed = kind == "llg"
        _part(d, elm.RBox if earthed else elm.Line, (7.2, -4), (7.2, -2), "$3Z_f$" * earthed)


def _thevenin(d: Drawing, s: int, y: float, source: str, terminals: str) -> None:
    ink = _INKS[s]
    if s == 1:
        d.add(elm.SourceV().endpoints((0, y), (2.6, y)).label(source, ofst=0.05).color(ink))
    else:
        d.add(elm.Line().endpoints((0, y), (2.6, y)).label(_NAMES[s]).color(ink))
    d.add(elm.RBox().endpoints((2.6, y), (5, y)).label(f"$Z_{s}$").color(ink))
    d.add(elm.Arrow().endpoints((5, y), (5.8, y)).label(f"$I_{s}$").color(ink))
    d.add(elm.Line().endpoints((5.7, y), (6.5, y)).color(ink))
    for x, name in zip((0, 6.5), terminals, strict=True):
        d.add(elm.Dot(open=True).at((x, y)).label(name).color(ink).zorder(5))


def _conductors(d: Drawing, kind: str) -> None:
    """Draw the three phases and the fault on them, to the left of the networks."""
    for k, phase in enumerate("abc"):
        y = 0.6 - 0.7 * k
        _text(d, (-7.4, y), phase)
        if kind.startswith("open") and phase in kind[5:]:
            for outer, inner in ((-7, -5.5), (-3, -4.5)):
                _wire(d, (outer, y), (inner, y))
                d.add(elm.Dot(open=True).at((inner, y)).zorder(5))
        else:
            _wire(d, (-7, y), (-3, y))
    if kind.startswith("open"):
        _text(d, (-5.5, 1.1), "p")
        _text(d, (-4.5, 1.1), "q")
        return
    for k in {"3ph": (0, 1, 2), "slg": (0,)}.get(kind, (1, 2)):
        x, y = -6.5 + 1.5 * k, 0.6 - 0.7 * k
        d.add(elm.Dot().at((x, y)))
        _wire(d, (x, y), (x, -1.2))
        if kind in ("3ph", "slg") or k == 1:
            _part(d, elm.RBox, (x, -2.8), (x, -1.2), "$Z_f$")
            if kind != "ll":
                d.add(elm.Ground().right().at((x, -2.8)))
    if kind == "ll":
        _wire(d, (-5, -2.8), (-3.5, -2.8), (-3.5, -1.2))
    if kind == "llg":
        _wire(d, (-5, -1.2), (-3.5, -1.2))


def transformer_circuits() -> None:
    """Display the zero-sequence circuits of the usual two-winding connections."""
    alt = (
        "Zero-sequence circuits of four transformers. YNyn passes the current on, YNd leads it "
        "to the reference on the star side, and YNy and Dd block it."
    )
    titles = {
        "YNyn": "YNyn: passes it on",
        "YNd": "YNd: earths the star side",
        "YNy": "YNy: blocks it",
        "Dd": "Dd: blocks it",
    }
    with circuit(alt) as d:
        for k, (connection, title) in enumerate(titles.items()):
            x, y = 8.0 * (k % 2), -3.6 * (k // 2)
            _text(d, (x + 3, y + 1.3), title)
            _zero_sequence(d, Branch(1, 2, 1j, connection=connection), (x, y), 6, 1.3, "$Z_0$")
            d.add(elm.Line(lw=3, color=GREY).endpoints((x, y - 1.3), (x + 6, y - 1.3)))
            for end in (x, x + 6):
                d.add(elm.Dot().at((end, y)))


def sequence_networks(network: Network, sequence: int) -> None:
    """Display sequence network 0, 1 or 2 of buses in a row, with machines at the ends."""
    ids, step, height = network.ids, 4.4, 2.6
    in_a_row = [(b.from_bus, b.to_bus) for b in network.branches] == list(pairwise(ids))
    places = [g.bus for g in network.generators]
    if not in_a_row or len(set(places)) < len(places) or not set(places) <= {ids[0], ids[-1]}:
        raise InputError("Only buses in a row, with at most one machine at each end, can be drawn.")
    if sequence not in _NAMES:
        raise InputError(f"sequence must be 0, 1 or 2, not {sequence!r}.")
    width = step * (len(ids) - 1)
    with circuit(f"The {_NAMES[sequence]}-sequence network, with its impedances in pu.") as d:
        reference = elm.Line(lw=3, color=GREY).endpoints((0, -height), (width, -height))
        d.add(reference.label(f"{_NAMES[sequence]}-sequence reference", color=_INKS[sequence]))
        for k, bus in enumerate(ids):
            d.add(elm.Dot().at((step * k, 0)).label(str(bus)))
        for k, branch in enumerate(network.branches):
            if not branch.in_service:
                continue
            if sequence:
                _part(d, elm.RBox, (step * k, 0), (step * (k + 1), 0), _pu(branch.z_pu))
            else:
                label = _pu(1 / zero_sequence_admittance(branch))
                _zero_sequence(d, branch, (step * k, 0), step, height, label)
        for machine in network.generators:
            x, side = (0.0, "top") if machine.bus == ids[0] else (width, "bottom")
            y = machine_admittance(machine, sequence)
            if y and sequence == 1:
                d.add(elm.SourceV().scale(0.8).endpoints((x, -height), (x, -1.4)))
            if y:
                _part(
                    d, elm.RBox, (x, -1.4 if sequence == 1 else -height), (x, 0), _pu(1 / y), side
                )
            elif isinf(machine.zn_pu):
                _part(d, elm.Gap, (x, -height), (x, 0), "unearthed", side)


def _zero_sequence(
    d: Drawing, branch: Branch, at: XY, width: float, height: float, label: str
) -> None:
    """An earthed star joins its bus, a delta joins the reference, and a plain star nothing."""
    x, y = at
    inner = x + 0.27 * width, x + 0.73 * width
    _part(d, elm.RBox, (inner[0], y), (inner[1], y), label)
    for side, near, outer in zip(windings(branch)[:2], inner, (x, x + width), strict=True):
        _wire(d, (outer, y), (near if side == "yn" else (near + outer) / 2, y))
        if side == "d":
            _wire(d, (near, y), (near, y - height))


def _pu(z: complex) -> str:
    return f"{z.real:.3g} + j{z.imag:.3g}" if abs(z.real) > 1e-12 else f"j{z.imag:.3g}"


def _part(d: Drawing, kind: Any, start: XY, end: XY, label: str, side: str = "") -> None:
    upright = start[0] == end[0]
    d.add(kind().endpoints(start, end).label(label, loc=side or ("bottom" if upright else "top")))


def _wire(d: Drawing, *points: XY) -> None:
    for start, end in pairwise(points):
        if start != end:
            d.add(elm.Line().endpoints(start, end))


def _text(d: Drawing, at: XY, text: str) -> None:
    d.add(elm.Label().right().at(at).label(text, ofst=0, valign="center", color=INK))
