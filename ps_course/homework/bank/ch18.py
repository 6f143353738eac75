"""Problems of chapter 18: symmetrical components and unsymmetrical faults."""

from math import inf
from typing import Any

import numpy as np

from ps_course.circuits import Base, phasor
from ps_course.faults import fault, open_conductor, series_fault, shunt_fault, to_sequence, zbus
from ps_course.homework.problem import Between, Function, Given, OneOf, Problem, Slip
from ps_course.loadflow import newton
from ps_course.network import Branch, Bus, Generator, Network


def _components(i_abc: Any) -> dict[str, Any]:
    i_012 = to_sequence(i_abc)
    return {"i_012_a": abs(i_012).tolist(), "i_neutral_a": 3 * abs(i_012[0])}


def _feeder(g: Given, swapped: bool = False) -> dict[str, Any]:
    i_abc = phasor([g.ia_a, g.ib_a, g.ic_a], [0, g.ib_deg, g.ic_deg])
    return _components(i_abc[[0, 2, 1]] if swapped else i_abc)


def _terminals(g: Given) -> dict[str, float]:
    point = shunt_fault("slg", [0.05j, 0.15j, 0.15j])
    return {
        "i_fault_ka": abs(point.i_abc[0]) * Base(100, 20).i_a / 1e3,
        "v_healthy_pu": abs(point.v_abc[1]),
    }


def _generator_and_motor() -> Network:
    return Network(
        [Bus(1, "slack"), Bus(2), Bus(3), Bus(4, "pv")],
        [
            Branch(1, 2, 0.1j, connection="Dyn11"),
            Branch(2, 3, 0.15j, z0_pu=0.5j),
            Branch(3, 4, 0.1j, connection="YNd1"),
        ],
        [Generator(1, x1_pu=0.15, x0_pu=0.05), Generator(4, -60, x1_pu=0.25, zn_pu=inf)],
    )


def _broken(g: Given) -> dict[str, Any]:
    point = open_conductor(newton(_generator_and_motor()), 2, 3).point
    return {"i_012_pu": abs(point.i_012).tolist(), "i_healthy_pu": abs(point.i_abc[1])}


def _two_stations(g: Given) -> dict[str, float]:
    net = _generator_and_motor()
    worst = {k: abs(fault(net, 3, k).point.i_abc).max() for k in ("3ph", "slg", "ll", "llg")}
    return {f"i_{kind}_pu": i for kind, i in worst.items()}


def _three_kinds(g: Given, times: float = 1) -> dict[str, float]:
    base, z = Base(100, g.v_kv), [1j * g.x0_pu, 1j * g.x1_pu, 1j * g.x1_pu]

    def largest_ka(kind: str, r_ohm: float = 0) -> float:
        return abs(shunt_fault(kind, z, r_ohm / base.z_ohm).i_abc).max() * base.i_a / 1e3

    return {
        "i_3ph_ka": largest_ka("3ph"),
        "i_ll_ka": largest_ka("ll"),
        "i_slg_ka": largest_ka("slg"),
        "i_tree_ka": largest_ka("slg", times * g.r_fault_ohm),
    }


def _windings(g: Given, xn_share: float = 1) -> dict[str, list[float]]:
    nets = [
        Network(
            [Bus(1), Bus(2), Bus(3)],
            [
                Branch(1, 2, 1j * g.x_t_pu, connection=connection),
                Branch(2, 3, 1j * g.x_line_pu, z0_pu=3j * g.x_line_pu),
            ],
            [Generator(1, x1_pu=g.x1_pu, x0_pu=0.05, zn_pu=1j * xn_share * g.xn_pu)],
        )
        for connection in ("Dyn", "YNyn", "YNd")
    ]
    return {
        "x0_pu": [zbus(net, 0)[2, 2].imag for net in nets[:2]],
        "i_fault_pu": [abs(fault(net, 3, "slg").point.i_abc[0]) for net in nets],
    }


def _double_earth(z0: complex, z1: complex, z2: complex, z_fault: complex) -> list[float]:
    _, i_b, i_c = shunt_fault("llg", [z0, z1, z2], z_fault).i_abc
    return [abs(i_b), abs(i_c), abs(i_b + i_c)]


def _single_pole(g: Given) -> dict[str, float]:
    y = -1j / np.array([g.x0_pu, g.x1_pu, g.x1_pu])
    point = series_fault("a", y, g.i_pu)
    return {
        "i_negative_pu": abs(point.i_012[2]),
        "i_earth_pu": 3 * abs(point.i_012[0]),
        "power_pct": 100 * point.i_012[1].real / g.i_pu,
    }


def _neutral(g: Given) -> dict[str, float]:
    base = Base(g.s_mva, g.v_kv)
    low, high = (g.x1_pu - g.x0_pu) / 3, g.x1_pu - g.x0_pu / 3
    point = shunt_fault("slg", 1j * np.array([g.x0_pu + 3 * high, g.x1_pu, g.x1_pu]))
    return {
        "xn_least_ohm": low * base.z_ohm,
        "xn_most_ohm": high * base.z_ohm,
        "i_fault_ka": abs(point.i_abc[0]) * base.i_a / 1e3,
        "v_healthy_kv": abs(point.v_abc[1]) * g.v_kv / 3**0.5,
    }


PROBLEMS = [
    # Worked examples
    Problem(
        "eg-18-1",
        "A blown fuse",
        asks={"i_012_a": ""},
        solve=lambda g: _components([100, -100, 0]),
    ),
    Problem(
        "eg-18-2",
        "An earth fault at a generator",
        asks={"i_fault_ka": "", "v_healthy_pu": ""},
        solve=_terminals,
    ),
    Problem(
        "eg-18-3",
        "Four faults at one bus",
        asks={"i_3ph_pu": "", "i_slg_pu": "", "i_ll_pu": "", "i_llg_pu": ""},
        solve=_two_stations,
    ),
    Problem(
        "eg-18-4", "A broken conductor", asks={"i_012_pu": "", "i_healthy_pu": ""}, solve=_broken
    ),
    # Exercises
    Problem(
        "ex-18-1",
        "Three currents, three components",
        """
        A four-wire feeder carries <<ia_a>> A at 0° in phase a, <<ib_a>> A at <<ib_deg>>° in
        phase b and <<ic_a>> A at <<ic_deg>>° in phase c. Find the size of each symmetrical
        component, and of the current in the neutral.
        """,
        given={
            "ia_a": Between(260, 340, 10, book=300),
            "ib_a": Between(160, 220, 10, book=200),
            "ic_a": Between(60, 120, 10, book=100),
            "ib_deg": Between(-150, -130, 5, book=-140),
            "ic_deg": Between(100, 130, 5, book=110),
        },
        asks={
            "i_012_a": "a list of the zero-, positive- and negative-sequence magnitudes",
            "i_neutral_a": "neutral current",
        },
        solve=_feeder,
        hints=["For the positive sequence, turn b forward by 120° and c by 240°, then average."],
        slips=[
            Slip(
                "Positive and negative are exchanged. For the positive sequence, b is multiplied "
                "by a and c by a².",
                lambda g: {"i_012_a": _feeder(g, swapped=True)["i_012_a"]},
            )
        ],
    ),
    Problem(
        "ex-18-2",
        "One bus, several faults",
        """
        A <<v_kv>> kV bus has Thevenin reactances $X_1 = X_2 = <<x1_pu>>$ and $X_0 = <<x0_pu>>$ pu
        on 100 MVA, and stands at 1 pu. Find the current in a faulted phase for three bolted faults,
        and for a tree that joins one phase to earth through <<r_fault_ohm>> Ω.
        """,
        given={
            "v_kv": OneOf(132, 110, 63),
            "x1_pu": Between(0.06, 0.12, 0.01, book=0.08),
            "x0_pu": Between(0.15, 0.3, 0.01, book=0.2),
            "r_fault_ohm": Between(20, 60, 10, book=40),
        },
        asks={
            "i_3ph_ka": "three-phase fault",
            "i_ll_ka": "line-to-line fault",
            "i_slg_ka": "line-to-earth fault",
            "i_tree_ka": "the tree",
        },
        solve=_three_kinds,
        hints=[r"A phase current is $\sqrt3\,I_1$ between lines, and $3I_1$ from line to earth."],
        slips=[
            Slip(
                "The fault carries 3 I₀, so its resistance enters the sequence loop three times.",
                lambda g: {"i_tree_ka": _three_kinds(g, times=1 / 3)["i_tree_ka"]},
            ),
            Slip(
                "That is in per unit. Multiply by the base current, S / (√3 V).",
                lambda g: {"i_3ph_ka": 1 / g.x1_pu},
            ),
        ],
    ),
    Problem(
        "ex-18-3",
        "The windings decide",
        """
        A generator ($X_1 = X_2 = <<x1_pu>>$, $X_0 = 0.05$, neutral earthed through j<<xn_pu>>)
        feeds a transformer ($X = <<x_t_pu>>$) and then a line ($X_1 = <<x_line_pu>>$, $X_0$ three
        times that), all in per unit. The line's far end is unloaded, at 1 pu, when a bolted fault
        joins one phase to earth there. Draw the zero-sequence network for each connection of the
        transformer, generator side first: Dyn, YNyn and YNd. Then find the fault currents.
        """,
        given={
            "x1_pu": Between(0.12, 0.24, 0.02, book=0.18),
            "xn_pu": Between(0.04, 0.1, 0.01, book=0.06),
            "x_t_pu": Between(0.08, 0.14, 0.02, book=0.1),
            "x_line_pu": Between(0.05, 0.15, 0.01, book=0.08),
        },
        asks={
            "x0_pu": "a list of the Thevenin zero-sequence reactances for the first two",
            "i_fault_pu": "a list of the fault currents for all three",
        },
        solve=_windings,
        hints=["Start at the fault and walk towards the generator. Where can you reach earth?"],
        slips=[
            Slip(
                "The neutral carries 3 I₀, so its reactance counts three times.",
                lambda g: _windings(g, xn_share=1 / 3),
            )
        ],
    ),
    Problem(
        "ex-18-4",
        "A function for two phases to earth",
        """
        Phases b and c touch each other, and reach earth through `z_fault`. Write a function that
        returns a list of three magnitudes: the currents in b, in c and to earth. The voltage before
        the fault is 1 pu.
        """,
        asks={
            "double_earth_pu": Function(
                "the three Thevenin impedances and the fault's, complex and in per unit",
                arguments="z0, z1, z2, z_fault",
                inputs=[
                    (0.05j, 0.15j, 0.15j, 0),
                    (0.1 + 0.6j, 0.02 + 0.2j, 0.02 + 0.25j, 0.1),
                    (0.3j, 0.1j, 0.12j, 2),
                ],
            )
        },
        solve=lambda g: {"double_earth_pu": _double_earth},
        hints=["Find $I_1$, then $V_1$. That voltage drives the other two networks backwards."],
    ),
    Problem(
        "ex-18-5",
        "One pole open",
        """
        A line between two stations carries <<i_pu>> pu. To clear an arc, its breaker opens phase a
        alone for half a second. Seen across that pole, the loop reactances are
        $X_1 = X_2 = <<x1_pu>>$ and $X_0 = <<x0_pu>>$ pu. Assume that the machines' internal
        voltages do not move.
        """,
        given={
            "i_pu": Between(0.6, 1.0, 0.05, book=0.8),
            "x1_pu": Between(0.5, 0.8, 0.05, book=0.6),
            "x0_pu": Between(0.9, 1.5, 0.1, book=1.2),
        },
        asks={
            "i_negative_pu": "size of the negative-sequence current",
            "i_earth_pu": "size of the current that returns through the earth",
            "power_pct": "power still carried, as a share of that before",
        },
        solve=_single_pole,
        hints=[
            r"The positive-sequence loop gains $X_2 \parallel X_0$ in series.",
            "Between fixed voltages, power goes inversely with the loop's reactance.",
        ],
        slips=[
            Slip(
                "The positive-sequence current is no longer the load current: the other two "
                "networks are now in its way.",
                lambda g: {"i_negative_pu": g.i_pu * g.x0_pu / (g.x0_pu + g.x1_pu)},
            ),
            Slip(
                "Two phases do not simply keep their thirds. Find the new positive sequence.",
                lambda g: {"power_pct": 200 / 3},
            ),
        ],
    ),
    Problem(
        "ex-18-6",
        "The relay that saw nothing",
        """
        A delta-star transformer, with its star earthed, feeds a town. A relay on the delta side
        measures $I_a + I_b + I_c$. A bolted earth fault on the star side draws a huge current, yet
        this relay does not stir. Explain why. What does flow on the delta side, and where would you
        measure to detect the fault?
        """,
        hints=["Draw the zero-sequence network, and then follow the ampere-turns limb by limb."],
    ),
    Problem(
        "ex-18-7",
        "Design: a neutral reactor",
        """
        A <<s_mva>> MVA, <<v_kv>> kV generator has $X_1 = X_2 = <<x1_pu>>$ and $X_0 = <<x0_pu>>$ pu.
        Its maker requires that an earth fault at the terminals draw no more than a three-phase
        one. The surge arresters require effective earthing: a total $X_0$ of at most $3X_1$. Find
        the range of neutral reactors that satisfies both, and what happens with the largest.
        """,
        given={
            "s_mva": OneOf(50, 40, 63, 80),
            "v_kv": OneOf(11, 13.8, 15),
            "x1_pu": Between(0.14, 0.22, 0.01, book=0.18),
            "x0_pu": Between(0.04, 0.08, 0.01, book=0.06),
        },
        asks={
            "xn_least_ohm": "smallest reactor",
            "xn_most_ohm": "largest reactor",
            "i_fault_ka": "earth-fault current with the largest",
            "v_healthy_kv": "voltage to earth of a healthy phase with the largest",
        },
        solve=_neutral,
        hints=["The two fault currents are equal when $X_0 + 3X_n = X_1$."],
        slips=[
            Slip(
                "The neutral carries 3 I₀, so the total X₀ holds three times the reactor.",
                lambda g: {name: 3 * x for name, x in _neutral(g).items() if "xn_" in name},
            )
        ],
    ),
]
