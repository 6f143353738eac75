"""The drawings of chapter 22: the plant, its controls, the laboratory and its recordings."""

from collections.abc import Callable

import numpy as np
from matplotlib.axes import Axes

from ps_course.dg.converter import DcTraces, Traces
from ps_course.figures.blocks import Blocks
from ps_course.figures.oneline import OneLine
from ps_course.figures.phasors import angle_mark, label_beside, phasor_arrow
from ps_course.figures.style import BLUE, GREEN, GREY, INK, ORANGE, PHASES, RED, show, subplots

__all__ = [
    "compare_runs",
    "control_loops",
    "dc_powers",
    "dq_frame",
    "fuel_cell_plant",
    "laboratory_network",
]


def fuel_cell_plant() -> None:
    """Display the path of energy from the gas to the bus."""
    d = Blocks((9.4, 2.3))
    stages = ["reformer", "fuel\ncell", "boost\nstage", "converter", "filter and\ntransformer"]
    for name, x in zip(stages, (1.3, 2.8, 4.9, 6.4, 7.95), strict=True):
        d.block(name, (x, 1.6), name, width=1.15, color=ORANGE if x < 3 else BLUE)
    d.block("bank", (2.5, 0.4), "supercapacitor", width=1.5, height=0.5, color=GREEN)
    d.block("dump", (5.2, 0.4), "dump resistor", width=1.5, height=0.5, color=RED)
    d.chain((0.4, 1.6), *stages, (8.9, 1.6))
    d.wire((3.85, 0.4), (3.85, 1.6))
    d.wire((3.85, 0.4), "bank", tap=True)
    d.wire((3.85, 0.4), "dump")
    for x, name in ((0.18, "gas"), (9.15, "bus")):
        d.text((x, 1.6), name)
    for x, name in ((2.05, "hydrogen"), (3.85, "DC, about 90 V"), (5.65, "DC link"), (7.2, "AC")):
        d.text((x, 2.1), name, GREY, size=11)
    d.show(
        "Gas passes through a reformer to a fuel cell, which shares a DC bus with a supercapacitor "
        "and a dump resistor. A boost stage, a converter and a filter lead to the AC bus."
    )


def dq_frame() -> None:
    """Display three phase currents adding to a space vector, and that vector on turning axes."""
    fig, (left, right) = subplots(1, 2, size=(9, 3.3), sharey=True)
    i, d_axis = np.exp(1j * np.radians(40)), np.exp(1j * np.radians(72))
    tail = 0j
    for k, (name, colour) in enumerate(zip("abc", PHASES, strict=True)):
        axis = np.exp(2j * np.pi / 3 * k)
        end = (1.1, 0.9, 0.3)[k] * axis
        left.plot([0, end.real], [0, end.imag], color=GREY, lw=1, ls=":")
        label_beside(left, end, axis, f"{name} axis", GREY)
        part = 2 / 3 * (i / axis).real * axis
        label = rf"$\frac{{2}}{{3}}{('', 'a', 'a^2')[k]}\,i_{name}$"
        phasor_arrow(left, part, "", colour, tail=tail)
        label_beside(left, tail + (0.5, 0.9, 0.6)[k] * part, 1 if k else -1j, label, colour, gap=9)
        tail += part
    phasor_arrow(left, i, "space vector", INK)

    right.plot([0, 1.35], [0, 0], color=GREY, lw=1, ls=":")
    label_beside(right, 1.35, 1, "a axis", GREY)
    for axis, name in ((1.1 * d_axis, "d axis"), (0.6j * d_axis, "q axis")):
        phasor_arrow(right, axis, name, GREY, width=1)
    dq = i / d_axis
    phasor_arrow(right, dq.real * d_axis, "$i_d$", BLUE, side="left")
    phasor_arrow(
        right, 1j * dq.imag * d_axis, "$i_q < 0$", ORANGE, tail=dq.real * d_axis, side="left"
    )
    phasor_arrow(right, i, "space vector", INK)
    angle_mark(right, 1, d_axis, "", 0.35)
    label_beside(right, 0.35 * np.exp(0.35j), np.exp(0.35j), r"$\theta$")
    show(
        fig,
        "On the left, three arrows along the phase axes add up to the space vector. On the right "
        "it is split along the d axis, at the angle theta, and the q axis, 90 degrees ahead.",
    )


def control_loops() -> None:
    """Display the outer loops, the limit, the inner current loop and the phase-locked loop."""
    d = Blocks((9.6, 3.5))
    d.block("limit", (3, 2.1), "current\nlimit", width=0.85, height=1.5, color=RED)
    for y, error, loop, axis in (
        (2.6, "f_0 - f", "frequency", "d"),
        (1.6, "V_0 - V", "voltage", "q"),
    ):
        d.block(loop, (1.6, y), f"{loop}\nloop", width=1.05, color=GREEN)
        d.wire((0.75, y), loop)
        d.wire(loop, (2.575, y))
        d.text((0.36, y), f"${error}$")
        d.text((2.34, y + 0.2), f"$i_{axis}$")
    d.sum("error", (4.2, 2.1))
    d.block("pi", (5.2, 2.1), r"$k_p + \dfrac{k_i}{s}$", "current loop", width=0.95)
    d.sum("ahead", (6.3, 2.1))
    d.block("plant", (7.6, 2.1), "converter\nand filter", width=1.1)
    d.block("park", (7.6, 0.95), "abc to dq", width=1.1, height=0.45)
    d.block("pll", (6.2, 0.3), "PLL", width=0.7, height=0.45, color=ORANGE)
    d.wire("limit", "error", sign="+")
    d.wire("error", "pi")
    d.wire("pi", "ahead", sign="+")
    d.wire((6.3, 2.9), "ahead", sign="+")
    d.chain("ahead", "plant", (9, 2.1))
    d.wire((8.55, 2.1), (8.55, 0.95), "park", tap=True)
    d.wire("park", (4.2, 0.95), "error", sign="−")
    d.wire((5.2, 0.3), "pll")
    d.wire("pll", (7.6, 0.3), "park")
    labels = {
        (3.7, 2.32): r"$i_\mathrm{ref}$",
        (6.3, 3.1): r"$v + j\omega L\,i$",
        (6.7, 2.28): "$u$",
        (9.25, 2.1): "$i_{abc}$",
        (5.2, 1.13): "$i$",
        (4.9, 0.3): "$v_{abc}$",
        (7.05, 0.47): r"$\theta$",
    }
    for at, text in labels.items():
        d.text(at, text)
    d.show(
        "Frequency and voltage loops order d and q currents. After a limit, a PI controller with "
        "feed-forward sets the converter's voltage. A phase-locked loop supplies the frame's angle."
    )


def laboratory_network() -> None:
    """Display the six line sections, with the fault at S1 and the plant at S4."""
    d = OneLine(size=(9.5, 2.6))
    for name, x in (("", 0), ("S1", 2), ("S2", 4.6), ("S3", 7.2), ("S4", 9.4)):
        d.bus(name, x, length=1.8 if name == "S4" else 1.2)
    d.generator("", "left", "grid", letter="~", label_side="down")
    d.line("", "S1", "L0, 32 km")
    for k, start, end in ((1, "S1", "S2"), (3, "S2", "S3")):
        d.line(d.on(start, 0.3), d.on(end, 0.3), f"L{k}, 90 km")
        d.line(d.on(start, -0.3), d.on(end, -0.3), f"L{k + 1}, 90 km", side="down")
    d.line("S3", "S4", "L5, 55 km")
    d.fault(d.on("S1", -0.6), "fault")
    d.generator(d.on("S4", 0.7), "right", "converter", letter="C", color=BLUE)
    d.load("S4", "right", "load")
    d.generator(d.on("S4", -0.7), "right", "motor", letter="M")
    d.show(
        "A grid feeds bus S1, where the fault is. Two double-circuit sections and a single line "
        "lead on to S4, which has the converter, a load and a motor."
    )


def compare_runs(
    ax: Axes, runs: tuple[Traces, Traces], signal: Callable[[Traces], np.ndarray], label: str
) -> None:
    """Plot ``signal`` against seconds, for a run with the converter idle and one with it active."""
    idle, active = runs
    ax.plot(idle.t_s, signal(idle), "--", color=RED, label="converter idle")
    ax.plot(active.t_s, signal(active), color=BLUE, label="converter active")
    ax.set(xlabel="Time (s)", ylabel=label)
    ax.legend(loc="lower left", bbox_to_anchor=(0, 1), ncols=2, columnspacing=1)


def dc_powers(ax: Axes, dc: DcTraces) -> None:
    """Plot the kilowatts from the cell and the bank, and into the resistor, against seconds."""
    ax.plot(dc.t_s, dc.cell_w / 1e3, color=ORANGE, label="cell")
    ax.plot(dc.t_s, dc.bank_w / 1e3, "-.", color=GREEN, label="bank")
    ax.plot(dc.t_s, dc.dump_w / 1e3, ":", color=INK, label="resistor")
    ax.set(xlabel="Time (s)", ylabel="Power (kW)")
    ax.legend(loc="lower left", bbox_to_anchor=(0, 1), ncols=3, columnspacing=1)
