"""Draw any network with its results: still, or as a panel of an explorer.

draw_network(newton(net), alt="...")          # voltages and MW flows

view = NetworkView(picture, net)               # in an explorer
view.branches(flow.from_mva.real, colours=..., texts=...)
view.buses(texts=[f"{x:.1f}" for x in prices], colours=shades(prices, 20, 40))
"""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import LinearSegmentedColormap
from matplotlib.patches import Circle
from numpy.typing import ArrayLike

from ps_course.figures.network_layout import RADIUS, Layout, Plan, plan_of
from ps_course.figures.picture import Picture
from ps_course.figures.style import BLUE, GREY, INK, ORANGE, RED, SKY
from ps_course.loadflow import LoadFlow
from ps_course.network import Network

__all__ = ["NetworkView", "draw_network", "shades"]

_SCALE = LinearSegmentedColormap.from_list("low to high", [ORANGE, "white", SKY])
_RING = np.exp(2j * np.pi * np.arange(25) / 24)
_LABELLED = 20  # with more buses than this, a load flow is drawn without its numbers


def shades(values: ArrayLike, orange: float, blue: float) -> np.ndarray:
    """Return a colour for each value: orange at one limit, white midway and blue at the other."""
    return _SCALE((np.asarray(values, float) - orange) / (blue - orange))


class NetworkView:
    """Add a panel that shows ``network`` to ``picture``. Call ``branches``, then ``buses``.

    ``layout`` maps bus ids to (x, y), about 2 units apart. IEEE 14 has its own, which needs a panel
    about 8 by 4 inches, and any other network of up to 120 buses is laid out automatically.
    ``panel`` takes further marks, at ``position(bus)`` or ``along(branch, share)``.
    """

    def __init__(
        self, picture: Picture, network: Network, layout: Layout | None = None, *, size: float = 11
    ) -> None:
        self.network, self.size = network, size
        self._plan = plan_of(network, layout)
        self.panel = picture.panel(xlim=self._plan.xlim, ylim=self._plan.ylim, bare=True)
        self.panel.backdrop(_draw_symbols, self._plan, size)

    def position(self, bus: int) -> tuple[float, float]:
        """Return the centre of the bus with this id."""
        z = self._plan.at[self.network.index(bus)]
        return z.real, z.imag

    def along(self, branch: int, share: float = 0.5) -> tuple[float, float]:
        """Return the point that far from the from end of the branch at this position."""
        a, b = self._plan.ends[branch]
        z = a + share * (b - a)
        return z.real, z.imag

    def load_flow(self, flow: LoadFlow, *, full_mw: float | None = None) -> None:
        """Show MW flows and voltages. A branch above its rating is red, and a low bus orange."""
        p = flow.from_mva.real
        sent = np.where(p >= 0, p, flow.to_mva.real)
        rating = self.network.column("branches", "rating_mva")
        over = np.maximum(np.abs(flow.from_mva), np.abs(flow.to_mva)) > 1.001 * rating
        decimals = 0 if np.abs(p).max(initial=0) >= 30 else 1 if np.abs(p).sum() >= 3 else 3
        flows = [f"{mw:z.{decimals}f}" for mw in sent]
        voltages = [f"{v:.3f}" for v in flow.vm_pu]
        if flow.method == "DC":
            voltages = [f"{angle:z.1f}°" for angle in flow.va_deg]
        if len(voltages) > _LABELLED:
            flows, voltages = [], []
        self.branches(p, colours=[RED if x else BLUE for x in over], texts=flows, full=full_mw)
        self.buses(voltages, colours=shades(flow.vm_pu, 0.9, 1.1))

    def branches(
        self,
        flows: ArrayLike | None = None,
        *,
        colours: Sequence[Any] | None = None,
        texts: Sequence[str] = (),
        full: float | None = None,
    ) -> None:
        """Draw the branches. ``flows``, positive from the from end, set arrows and widths.

        ``full`` is the flow that gets the widest line. A branch out of service is dotted.
        """
        net = self.network
        a, b = np.reshape(self._plan.ends, (-1, 2)).T.astype(complex)
        on, way = net.column("branches", "in_service"), np.sign(b - a)
        p = np.zeros(len(a)) if flows is None else np.asarray(flows, float)
        share = np.minimum(np.abs(p) / (full or np.abs(p).max(initial=1e-9)), 1.5)
        inks = [GREY if flows is None else BLUE] * len(a) if colours is None else list(colours)
        lines = _xy(np.column_stack([a, b]))
        self.panel.segments(lines[~on], GREY, lw=1.2, ls=":", fit=False)
        self.panel.segments(lines[on], _only(inks, on), lw=1.4 + 4 * share[on], fit=False)
        forward = p >= 0
        tail, tip, way = (
            np.where(forward, a, b),
            np.where(forward, b, a),
            np.where(forward, way, -way),
        )
        head = (0.075 + 0.045 * share)[:, None] * np.array([0, -2 + 1j, -2 - 1j])
        heads = tip[:, None] + way[:, None] * (head - RADIUS - 0.03)
        moving = on & (share > 1e-4)
        self.panel.polygons(_xy(heads[moving]), _only(inks, moving), fit=False)
        tapped = on & [x.tap != 1 or bool(x.shift_deg or x.connection) for x in net.branches]
        centres = np.outer(way[tapped], [RADIUS + 0.2, RADIUS + 0.33]) + tail[tapped, None]
        coils = _xy(centres.reshape(-1, 1) + 0.105 * _RING)
        self.panel.polygons(coils, "white", fit=False)
        self.panel.segments(coils, INK, lw=1.1, fit=False)
        for k, text in enumerate(texts):
            if on[k] and text:
                ink = INK if inks[k] == GREY else inks[k]
                self.panel.text(*self.along(k), text, ink, size=self.size - 1, box=True)
        for k in np.flatnonzero(~on).tolist():
            self.panel.text(*self.along(k), "open", RED, size=self.size - 1, box=True)

    def buses(self, texts: Sequence[str] = (), *, colours: Any = "white") -> None:
        """Draw the numbered buses, filled with ``colours`` and with ``texts`` beside them."""
        at = np.array(self._plan.at)
        self.panel.polygons(_xy(at[:, None] + RADIUS * _RING), colours, edge=INK, fit=False)
        for bus, z in zip(self.network.ids, at, strict=True):
            self.panel.text(z.real, z.imag, str(bus), size=self.size - 1, bold=True)
        for text, z, side in zip(texts, at, self._plan.label_sides, strict=False):
            ha = "left" if side.real > 0.3 else "right" if side.real < -0.3 else "center"
            va = "bottom" if side.imag > 0.3 else "top" if side.imag < -0.3 else "center"
            edge = z + (RADIUS + 0.04) * side
            self.panel.text(edge.real, edge.imag, text, size=self.size, ha=ha, va=va)


def draw_network(
    shown: Network | LoadFlow,
    alt: str = "",
    *,
    layout: Layout | None = None,
    bus_texts: Sequence[str] = (),
    branch_texts: Sequence[str] = (),
    caption: str = "",
) -> None:
    """Display a network, with any texts in the order of its buses and branches; or a load flow."""
    network = shown if isinstance(shown, Network) else shown.network
    plan = plan_of(network, layout)
    width, height = np.ptp(plan.xlim), np.ptp(plan.ylim)
    inch = min(0.92, 9 / width, (4.6 if len(plan.at) <= _LABELLED else 6.5) / height)
    if isinstance(shown, LoadFlow) and not caption:
        caption = "Angles in degrees" if shown.method == "DC" else "Voltages in pu"
        caption += f", flows in MW. Losses {shown.losses_mw:z.4g} MW."
        if len(plan.at) > _LABELLED:
            caption = "Wide lines carry most. Buses run from orange (0.9 pu) to blue (1.1 pu)."
    size = max(inch * width + 1.6 * (len(plan.at) <= 4), 0.095 * len(caption)), inch * height + 0.4
    picture = Picture(size=(round(size[0], 1), round(size[1], 1)), caption_lines=1)
    view = NetworkView(picture, network, layout, size=min(11, max(6, round(16 * inch))))
    if isinstance(shown, LoadFlow) and not (len(bus_texts) or len(branch_texts)):
        view.load_flow(shown)
    else:
        view.branches(
            None if isinstance(shown, Network) else shown.from_mva.real, texts=branch_texts
        )
        view.buses(bus_texts)
    picture.say(caption)
    picture.show(alt or f"One-line diagram of a network of {len(plan.at)} buses. {caption}")


def _xy(z: np.ndarray) -> Any:
    return np.stack([z.real, z.imag], axis=-1)


def _only(colours: list[Any], chosen: np.ndarray) -> list[Any]:
    return [colours[k] for k in np.flatnonzero(chosen)]


def _draw_symbols(ax: Axes, plan: Plan, size: float) -> None:
    """Draw generators, loads and shunts. Each shape is given as if it pointed to the right."""
    coil = 0.3 + np.linspace(0, 0.24, 31) + 0.08j * np.abs(np.sin(np.linspace(0, 3 * np.pi, 31)))
    earth = [np.array([-1j, 1j]) * (0.1 - 0.035 * k) + 0.62 + 0.05 * k for k in range(3)]
    plates = [np.array([-0.12j, 0.12j]) + x for x in (0.39, 0.46)]
    wires: dict[str, list[Any]] = {
        "generator": [[RADIUS, 0.38]],
        "load": [[RADIUS, 0.42]],
        "capacitor": [[RADIUS, 0.39], [0.46, 0.62], *plates, *earth],
        "reactor": [[RADIUS, *coil, 0.62], *earth],
    }
    for kind, at, away in plan.symbols:
        for wire in wires[kind]:
            ax.plot(*_xy(at + away * np.array(wire)).T, color=INK, lw=1.2)
        if kind == "load":
            head = at + away * np.array([0.55, 0.4 + 0.06j, 0.4 - 0.06j])
            ax.fill(head.real, head.imag, color=INK, lw=0)
        elif kind == "generator":
            x, y = _xy(np.array(at + 0.53 * away))
            ax.add_patch(Circle((x, y), 0.15, fill=False, ec=INK, lw=1.2))
            ax.text(x, y, "G", ha="center", va="center_baseline", size=size - 2)
