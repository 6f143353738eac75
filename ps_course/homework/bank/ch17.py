"""Problems of chapter 17: symmetrical faults."""

from collections.abc import Sequence
from math import acos, sqrt
from typing import Any

import numpy as np
from scipy.optimize import brentq

from ps_course.circuits import Base, phasor
from ps_course.faults import asymmetry_factor, fault, fault_levels_mva, rl_current, zbus
from ps_course.homework.problem import Between, Function, Given, OneOf, Problem, Slip
from ps_course.loadflow import LoadFlow
from ps_course.network import Branch, Bus, Generator, Network


def _network(machines: Sequence[tuple[int, float]], lines: dict[tuple[int, int], float]) -> Network:
    return Network(
        [Bus(k) for k in sorted({bus for ends in lines for bus in ends})],
        [Branch(a, b, 1j * x) for (a, b), x in lines.items()],
        [Generator(bus, x1_pu=x) for bus, x in machines],
    )


def _offset(g: Given) -> dict[str, float]:
    i_ka = g.v_kv / sqrt(3) / abs(complex(g.r_ohm, g.x_ohm))
    ratio = g.x_ohm / g.r_ohm
    _, dc = rl_current(g.cycles / g.f_hz, i_ka, ratio, np.degrees(np.arctan(ratio)) - 180, g.f_hz)
    return {
        "i_symmetrical_ka": i_ka,
        "i_dc_ka": float(dc),
        "i_total_ka": i_ka * float(asymmetry_factor(g.cycles, ratio)),
    }


def _loaded(g: Given, load_pu: float = 1) -> dict[str, float]:
    net = _network([(1, g.x_generator_pu), (2, g.x_motor_pu)], {(1, 2): g.x_transformer_pu})
    net = net.with_bus(1, kind="slack").with_bus(2, kind="slack")
    i = phasor(load_pu, -np.degrees(acos(g.pf)))
    result = fault(LoadFlow.at(net, g.v_pu - np.array([0, 1j * g.x_transformer_pu * i])), 2)
    return {
        "i_generator_pu": abs(result.machine_012[0, 1]),
        "i_motor_pu": abs(result.machine_012[1, 1]),
        "i_fault_pu": abs(result.point.i_012[1]),
    }


def _motors(g: Given, running: bool = True) -> dict[str, float]:
    base = Base(100, 0.48)
    motors = [(2, x * 100 / 2) for x in (g.x_first_pu, g.x_second_pu)] * running
    net = _network([(1, 100 / g.grid_mva), *motors], {(1, 2): g.x_line_ohm / base.z_ohm})
    result = fault(net.with_bus(2, base_kv=0.48), 2, v_pu=440 / 480)
    return {"i_fault_ka": result.i_ka[0]}


_TRIANGLE = {
    "x_g1_pu": Between(0.15, 0.3, 0.05, book=0.2),
    "x_g3_pu": Between(0.35, 0.6, 0.05, book=0.4),
    "x_12_pu": Between(0.1, 0.25, 0.05, book=0.1),
    "x_23_pu": Between(0.2, 0.4, 0.05, book=0.3),
    "x_13_pu": Between(0.2, 0.5, 0.1, book=0.4),
}
_TRIANGLE_TEXT = """
        Generators of <<x_g1_pu>> and <<x_g3_pu>> pu stand at buses 1 and 3. Lines 1-2, 2-3 and 1-3
        have reactances of <<x_12_pu>>, <<x_23_pu>> and <<x_13_pu>> pu, all on 100 MVA. There is no
        load, and every bus is at 1 pu.
        """


def _triangle(g: Given, x_reactor_pu: float = 0) -> Network:
    lines = {(1, 2): g.x_12_pu, (2, 3): g.x_23_pu, (1, 3): g.x_13_pu}
    return _network([(1, g.x_g1_pu + x_reactor_pu), (3, g.x_g3_pu)], lines)


def _fault_at_2(g: Given) -> dict[str, Any]:
    result = fault(_triangle(g), 2)
    return {
        "i_gen_1_pu": abs(result.machine_current(1)[0]),
        "i_line_12_pu": abs(result.current(1, 2)[0]),
        "v_bus_pu": [abs(result.voltage(bus)[0]) for bus in (1, 3)],
    }


def _fault_at_1(g: Given) -> dict[str, Any]:
    net = _triangle(g)
    result = fault(net, 1)
    return {
        "x_column_1_pu": zbus(net)[:, 0].imag.tolist(),
        "level_mva": fault_levels_mva(net)[0],
        "v_bus_pu": [abs(result.voltage(bus)[0]) for bus in (2, 3)],
        "i_line_23_pu": abs(result.current(2, 3)[0]),
    }


def _reactor(g: Given) -> dict[str, float]:
    target = 2 / 3 * fault_levels_mva(_triangle(g))[0]
    x_pu = brentq(lambda x: fault_levels_mva(_triangle(g, x))[0] - target, 0, 10)
    return {"level_mva": target, "x_reactor_pu": x_pu, "x_reactor_ohm": x_pu * g.v_kv**2 / 100}


def _diagonal_after(x_bus: Any, j: int, k: int, x_pu: float) -> list[float]:
    link = np.eye(len(x_bus))[j] - np.eye(len(x_bus))[k]
    return np.linalg.inv(np.linalg.inv(x_bus) + np.outer(link, link) / x_pu).diagonal().tolist()


_X_BUS = [
    [0.15, 0.08, 0.04, 0.07],
    [0.08, 0.15, 0.06, 0.09],
    [0.04, 0.06, 0.13, 0.05],
    [0.07, 0.09, 0.05, 0.12],
]

PROBLEMS = [
    # Worked examples
    Problem("sc-ex7.1", "Two generators behind a transformer"),
    Problem("sc-ex7.2", "A generator and a motor under load"),
    Problem("sc-ex7.3", "A fault in a four-bus network"),
    # Exercises
    Problem(
        "sc-p7.1",
        "A generator and its transformer",
        """
        A <<s_mva>> MVA, <<v_low_kv>> kV generator with $X'' = <<x_generator_pu>>$ pu feeds a
        <<s_mva>> MVA, <<v_low_kv>>/<<v_high_kv>> kV transformer with $X = <<x_transformer_pu>>$ pu.
        There is no load, and the high side stands at <<v_before_kv>> kV when a bolted three-phase
        fault strikes it. Find the subtransient currents and the generator's terminal voltage.

        *The high-side rating is missing from the source text, and is inferred.*
        """,
        given={
            "s_mva": 250,
            "v_low_kv": 20,
            "v_high_kv": 230,
            "x_generator_pu": 0.2,
            "x_transformer_pu": 0.1,
            "v_before_kv": 223.1,
        },
        asks={
            "i_fault_pu": "fault current on the equipment's own base",
            "i_fault_hv_a": "current on the high side",
            "i_gen_a": "current in the generator",
            "v_gen_ll_kv": "line voltage at the generator",
        },
        hints=["One per-unit current flows throughout, but each side has its own base current."],
    ),
    Problem(
        "ex-17-1",
        "How much DC is left?",
        """
        A <<v_kv>> kV, <<f_hz>> Hz supply has <<r_ohm>> + j<<x_ohm>> Ω per phase up to a bolted
        three-phase fault. One phase gets the largest possible DC offset. What flows in it when the
        breaker's contacts part, <<cycles>> cycles later?
        """,
        given={
            "v_kv": OneOf(20, 11, 33),
            "f_hz": OneOf(50, 60),
            "r_ohm": Between(0.02, 0.04, 0.005, book=0.03),
            "x_ohm": Between(0.6, 1.2, 0.1, book=0.8),
            "cycles": OneOf(3, 2),
        },
        asks={
            "i_symmetrical_ka": "RMS value of the AC part",
            "i_dc_ka": "size of the DC part at that moment",
            "i_total_ka": "RMS value of the two together",
        },
        solve=_offset,
        hints=[
            "The largest offset starts at the peak of the AC part, and decays with $L/R$.",
            "AC and DC add in squares, as their heating does.",
        ],
        slips=[
            Slip(
                "AC and DC do not add directly: take the root of the sum of their squares.",
                lambda g: {"i_total_ka": _offset(g)["i_symmetrical_ka"] + _offset(g)["i_dc_ka"]},
            )
        ],
    ),
    Problem(
        "sc-p7.5",
        "Reading Z-bus",
        r"""
        A network has $Z_\text{bus} = jX$, in per unit, with

        $$X = \begin{bmatrix} 0.15 & 0.08 & 0.04 & 0.07 \\ 0.08 & 0.15 & 0.06 & 0.09 \\
        0.04 & 0.06 & 0.13 & 0.05 \\ 0.07 & 0.09 & 0.05 & 0.12 \end{bmatrix}$$

        This includes the generator at bus 2, which has $X'' = <<x_generator_pu>>$ pu. With no load
        and 1 pu everywhere, a bolted three-phase fault strikes bus 4. Give magnitudes.
        """,
        given={"x_bus_pu": _X_BUS, "x_generator_pu": 0.2},
        asks={
            "i_fault_pu": "fault current",
            "v_bus_2_pu": "voltage of bus 2",
            "i_gen_2_pu": "current of that generator",
        },
        hints=["Only the fourth column matters. The generator's internal voltage stays at 1 pu."],
    ),
    Problem(
        "sc-p7.4",
        "Motors feed the fault",
        """
        Two synchronous motors share a bus. Their subtransient reactances are <<x_first_pu>> and
        <<x_second_pu>> pu on 2 MVA and 480 V. A line of j<<x_line_ohm>> Ω joins the bus to a 480 V
        grid whose own fault level is <<grid_mva>> MVA. Ignore the load. The bus is at 440 V when a
        bolted three-phase fault strikes it; find the subtransient current.
        """,
        given={
            "x_first_pu": Between(0.6, 1, 0.1, book=0.8),
            "x_second_pu": Between(0.2, 0.4, 0.05, book=0.25),
            "x_line_ohm": Between(0.015, 0.03, 0.001, book=0.02),
            "grid_mva": Between(8, 16, 1, book=10),
        },
        asks={"i_fault_ka": "current in the fault"},
        solve=_motors,
        hints=["The grid is a reactance of base MVA over fault level. Three paths feed the fault."],
        slips=[
            Slip(
                "That is the grid's share alone. For the first cycles the motors are generators.",
                lambda g: _motors(g, running=False),
            )
        ],
    ),
    Problem(
        "sc-p7.2",
        "A loaded system, two ways",
        """
        A generator ($X'' = <<x_generator_pu>>$) feeds a synchronous motor ($X'' = <<x_motor_pu>>$)
        through a transformer ($X = <<x_transformer_pu>>$), all in per unit on one base. The
        generator's terminals are at <<v_pu>> pu, and it delivers 1 pu of current at power factor
        <<pf>> lagging. A bolted three-phase fault strikes the motor's terminals. Find the size
        of each subtransient current by internal voltages, and again by superposition.
        """,
        given={
            "x_generator_pu": Between(0.15, 0.25, 0.05, book=0.2),
            "x_motor_pu": Between(0.25, 0.4, 0.05, book=0.35),
            "x_transformer_pu": Between(0.08, 0.12, 0.01, book=0.1),
            "v_pu": Between(0.98, 1.05, 0.01, book=1.02),
            "pf": 0.85,
        },
        asks={
            "i_generator_pu": "the generator's current",
            "i_motor_pu": "the motor's current",
            "i_fault_pu": "current in the fault",
        },
        solve=_loaded,
        hints=[
            "First find the motor's terminal voltage before the fault, as a phasor.",
            "Load current leaves the generator and enters the motor, so the signs differ.",
        ],
        slips=[
            Slip(
                "The load is missing. It changes the pre-fault voltage and flows in both machines.",
                lambda g: _loaded(g, load_pu=0),
            )
        ],
    ),
    Problem(
        "sc-p7.3",
        "A fault in a triangle",
        _TRIANGLE_TEXT + "A bolted three-phase fault strikes bus 2. Give magnitudes.",
        given=_TRIANGLE,
        asks={
            "i_gen_1_pu": "current of generator 1",
            "i_line_12_pu": "current in line 1-2",
            "v_bus_pu": "a list of the voltages of buses 1 and 3",
        },
        solve=_fault_at_2,
        hints=["Put each generator's admittance on the diagonal of Y-bus before you invert it."],
    ),
    Problem(
        "sc-p7.6",
        "Building Z-bus",
        _TRIANGLE_TEXT
        + "Build Z-bus element by element, and use it for a bolted three-phase fault at bus 1.",
        given=_TRIANGLE,
        asks={
            "x_column_1_pu": "a list of the three reactances in the first column",
            "level_mva": "fault level of bus 1",
            "v_bus_pu": "a list of the voltages of buses 2 and 3",
            "i_line_23_pu": "magnitude of the current in line 2-3",
        },
        solve=_fault_at_1,
        hints=["Generator 1, line 1-2 and line 2-3 each add a bus. The other two close loops."],
    ),
    Problem(
        "ex-17-2",
        "A function that adds a line",
        """
        Write a function that returns the diagonal of a purely reactive Z-bus after a new line has
        been built between two of its buses. Do not invert any matrix.
        """,
        asks={
            "diagonal_after": Function(
                "the reactance matrix as nested lists, the two rows counted from 0, the line's pu",
                arguments="x_bus, j, k, x_pu",
                inputs=[
                    ([[0.2, 0.2], [0.2, 0.5]], 0, 1, 0.3),
                    (_X_BUS, 0, 2, 0.1),
                    (_X_BUS, 3, 1, 0.25),
                ],
            )
        },
        solve=lambda g: {"diagonal_after": _diagonal_after},
        hints=["Let $d$ be column $j$ less column $k$. The loop's reactance is $d_j - d_k + x$."],
    ),
    Problem(
        "ex-17-3",
        "Is a high fault level good or bad?",
        """
        The owner of a steelworks asks for a connection with the highest possible fault level. The
        network's switchgear engineer wants it as low as possible. Explain why each is right, and
        say what opening a bus coupler does for each of them.
        """,
        hints=["The same $Z_{kk}$ gives the fault current and the voltage dip when a load starts."],
    ),
    Problem(
        "sc-p7.7",
        "Design: a current-limiting reactor",
        _TRIANGLE_TEXT
        + "The switchgear at bus 1, at <<v_kv>> kV, needs its fault level cut to two thirds of "
        "what it is. Size a reactor in series with generator 1.",
        given=_TRIANGLE | {"v_kv": OneOf(20, 11, 33)},
        asks={
            "level_mva": "the fault level to be reached",
            "x_reactor_pu": "the reactor on 100 MVA",
            "x_reactor_ohm": "the reactor per phase",
        },
        solve=_reactor,
        hints=["Infeeds to a bus add, and the reactor changes only one of them."],
        slips=[
            Slip(
                "That cuts only the generator's own share by a third. The lines' share stays.",
                lambda g: {"x_reactor_pu": g.x_g1_pu / 2},
            ),
            Slip(
                "That is the rise in the bus's Thevenin reactance. The reactor is in series with "
                "generator 1 only, and not with the lines.",
                lambda g: {"x_reactor_pu": 100 / 3 / _reactor(g)["level_mva"]},
            ),
            Slip(
                "That is the generator and the reactor together. Take away the generator's own.",
                lambda g: {"x_reactor_pu": _reactor(g)["x_reactor_pu"] + g.x_g1_pu},
            ),
        ],
    ),
]
