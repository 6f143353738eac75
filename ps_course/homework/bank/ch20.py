"""Problems of chapter 20: feeders with generation."""

import math
from typing import Any

import numpy as np
from scipy.optimize import brentq, minimize_scalar

from ps_course.circuits import phasor
from ps_course.feeders import (
    Feeder,
    Generator,
    Line,
    Load,
    Source,
    distributed_slack,
    newton,
    sweep,
    uniform_loss_ratio,
)
from ps_course.homework.problem import Answer, Between, Function, Given, OneOf, Problem, Slip


def _branched(g: Given) -> dict[str, Any]:
    lines = [Line("0", "1", 1.2 + 1.6j), Line("1", "2", 1.5 + 1j), Line("1", "3", 2 + 1.2j)]
    loads = [Load("1", 900, 400), Load("2", 600, 300), Load("3", 500, 200)]
    flow = newton(Feeder(Source("0", 11), [*lines, *loads]))
    return {"v_pu": [abs(flow.v_pu(bus)[0]) for bus in "123"], "loss_kw": flow.loss_kw}


def _shared_loss(g: Given) -> dict[str, float]:
    lines = [Line("0", "1", 0.01 + 0.02j), Line("1", "2", 0.02 + 0.02j)]  # 1 Ω is 1 pu at 1 kV
    others = [Load("1", 2000, 800), Generator("2", 800, control="balanced")]
    flow = distributed_slack(Feeder(Source("0", 1), [*lines, *others]))
    return {
        "loss_kw": flow.loss_kw,
        "k_ratio": flow.participation[1],
        "generator_kw": flow.generator_kva[0].real,
    }


def _relay_volts(g: Given, lag: int = 1) -> float:
    return abs(g.v_v / g.pt_ratio - g.z_v * phasor(g.i_a, -lag * g.lag_deg) / g.ct_a)


def _steps(g: Given) -> float:
    return (g.set_v - 1 - _relay_volts(g)) / 0.75


def _tap(g: Given) -> dict[str, float]:
    return {"relay_v": _relay_volts(g), "tap_count": math.ceil(_steps(g))}


def _rise(g: Given, v_squared: float = 1) -> dict[str, float]:
    z_pu = g.length_km * g.z_ohm_per_km / (1e3 * g.kv**2 * v_squared)  # on 1 kVA
    rise = z_pu.real * g.p_kw
    return {"rise_pct": 100 * rise, "absorbed_kvar": (rise - 0.02) / z_pu.imag}


def _fixed_size(g: Given) -> dict[str, float]:
    size = g.generator_kw / g.load_kw
    best = minimize_scalar(
        lambda x: float(uniform_loss_ratio(size, x)), bounds=(0, 1), options={"xatol": 1e-9}
    )
    return {"distance_km": best.x * g.length_km, "loss_ratio": best.fun}


def _chain_volts(v0_volts: float, z_ohm: Any, s_va: Any) -> Any:
    bibc = np.triu(np.ones((len(z_ohm),) * 2))
    v = np.full(len(z_ohm), complex(v0_volts))
    for _ in range(100):
        v = v0_volts - (bibc.T * z_ohm) @ bibc @ np.conj(s_va / v)
    return v


def _domains(g: Given, owns_lateral: float | None = None) -> dict[str, float]:
    arriving = g.generator_kw - g.near_kw - g.loss_21_kw
    share = arriving / (g.middle_kw + g.far_kw + g.loss_13_kw)
    own = g.loss_21_kw + g.loss_13_kw * (share if owns_lateral is None else owns_lateral)
    total = g.loss_01_kw + g.loss_21_kw + g.loss_13_kw
    return {"share_ratio": share, "generator_loss_kw": own, "k_ratio": own / total}


def _hosting(g: Given) -> dict[str, float]:
    z = 0.35 + 0.38j
    lines = [Line("0", "1", z, g.town_km), Line("1", "2", z, g.site_km)]
    feeder = Feeder(Source("0", 11, g.source_pu), [*lines, Load("1", g.light_kw, 0.4 * g.light_kw)])

    def largest(kvar_per_kw: float) -> float:
        def excess(kw: float) -> float:
            flow = sweep(feeder.adding(Generator("2", kw, kvar_per_kw * kw)))
            return float(abs(flow.node_v_pu).max() - 1.05)

        return float(brentq(excess, 0, 8000, xtol=1e-2))

    return {"unity_kw": largest(0), "absorbing_kw": largest(-math.tan(math.acos(0.95)))}


_TAP_ASKS = {
    "relay_v": "what the relay sees at tap 0, to four figures",
    "tap_count": "the tap at which the regulator comes to rest",
}

PROBLEMS = [
    # Worked examples
    Problem(
        "eg-20-1",
        "A sweep by hand",
        asks={"v_pu": Answer(rtol=1e-5), "loss_kw": ""},
        solve=_branched,
        fine=["v_pu"],
    ),
    Problem(
        "eg-20-2",
        "Which tap?",
        given={
            "v_v": 2402,
            "i_a": 560,
            "lag_deg": 29,
            "pt_ratio": 20,
            "ct_a": 700,
            "z_v": 3 + 9j,
            "set_v": 122,
        },
        asks=_TAP_ASKS,
        solve=_tap,
    ),
    Problem("dg-two-thirds-rule", "The two-thirds rule"),
    Problem(
        "eg-20-4",
        "Two sources share the loss",
        asks={"loss_kw": "", "k_ratio": "", "generator_kw": ""},
        solve=_shared_loss,
    ),
    Problem("dg-pv-siting", "Rooftop panels on the Civanlar network"),
    # Exercises
    Problem(
        "dg-benefit-indices",
        "Scoring a solar scheme",
        """
        A study of a 400 V network reports these figures. Find VPII, LLRI and the other gains.

        | | without panels | with panels |
        |---|--:|--:|
        | voltage profile VP | <<vp_before>> | <<vp_after>> |
        | loss (W) | <<loss_before_w>> | <<loss_after_w>> |
        | deviation from 400 V (V) | <<deviation_before_v>> | <<deviation_after_v>> |
        | lowest voltage (V) | <<lowest_before_v>> | <<lowest_after_v>> |
        """,
        given={
            "vp_before": 112.2995,
            "vp_after": 113.2842,
            "loss_before_w": 691.961,
            "loss_after_w": 298.415,
            "deviation_before_v": 7.539,
            "deviation_after_v": 4.535,
            "lowest_before_v": 387.977,
            "lowest_after_v": 392.851,
        },
        asks={
            "vpii_ratio": "VPII, to five figures",
            "llri_ratio": "LLRI",
            "loss_reduction_pct": "fall in the loss",
            "deviation_gain_v": "fall in the deviation",
            "deviation_gain_pct": "that fall as a share of the first deviation",
            "lowest_voltage_gain_v": "rise of the lowest voltage",
        },
        fine=["vpii_ratio"],
        hints=["Both indices are the value with generation over the value without."],
    ),
    Problem(
        "ex-20-1",
        "The rise at a solar farm",
        r"""
        A solar farm exports <<p_kw>> kW through <<length_km>> km of otherwise unloaded <<kv>> kV
        line of <<z_ohm_per_km>> Ω/km. Use the chapter's approximation, at nominal voltage, to find
        the rise at unity power factor. What reactive power must the farm absorb to keep the rise
        to 2 %?
        """,
        given={
            "p_kw": Between(1500, 2500, 100, book=2000),
            "length_km": Between(7, 10, 0.5, book=8),
            "kv": OneOf(11, 10),
            "z_ohm_per_km": OneOf(0.3 + 0.38j, 0.35 + 0.4j, 0.27 + 0.36j),
        },
        asks={"rise_pct": "rise at unity power factor", "absorbed_kvar": "reactive power absorbed"},
        solve=_rise,
        hints=[
            r"$\Delta V/V \approx (RP + XQ)/V_{LL}^2$ in ohms, watts and volts, with $Q < 0$ when "
            "it is absorbed."
        ],
        slips=[
            Slip(
                "Three-phase power goes with the line voltage, not with the phase voltage.",
                lambda g: _rise(g, v_squared=1 / 3),
            )
        ],
    ),
    Problem(
        "ex-20-2",
        "A regulator at the evening peak",
        """
        A regulator at tap 0 has <<v_v>> V to earth and carries <<i_a>> A, lagging by <<lag_deg>>°.
        Its voltage transformer has a ratio of <<pt_ratio>>, its current transformer is rated
        <<ct_a>> A, and its compensator is set to <<z_v>> V. The relay holds <<set_v>> V within a
        band 2 V wide. Taking each step as 0.75 V at the relay, find where the tap comes to rest.
        """,
        given={
            "v_v": Between(13600, 14300, 20, book=13900),
            "i_a": Between(40, 90, 2, book=64),
            "lag_deg": Between(15, 35, 1, book=24),
            "pt_ratio": 120,
            "ct_a": 100,
            "z_v": OneOf(2.7 + 1.6j, 2.5 + 1.5j, 3 + 4j),
            "set_v": OneOf(122, 121, 123),
        },
        accept=lambda g: 2 < _steps(g) < 15 and 0.2 < _steps(g) % 1 < 0.8,
        asks=_TAP_ASKS,
        solve=_tap,
        fine=["relay_v"],
        hints=[
            "Take the voltage as the reference. The compensator's drop is a phasor.",
            "The regulator stops as soon as it is inside the band, 1 V below the set point.",
        ],
        slips=[
            Slip(
                "A lagging current has a negative angle, when the voltage is the reference.",
                lambda g: {"relay_v": _relay_volts(g, lag=-1)},
            ),
            Slip(
                "You aimed at the middle of the band. The tap stops just inside its lower edge.",
                lambda g: {"tap_count": math.ceil(_steps(g) + 1 / 0.75)},
            ),
        ],
    ),
    Problem(
        "ex-20-3",
        "A generator of given size",
        """
        A uniform feeder <<length_km>> km long has <<load_kw>> kW of constant-current load spread
        evenly along it. The only generator on offer gives <<generator_kw>> kW, in phase with the
        load. Where should it stand for the least loss, and what share of the loss is then left?
        """,
        given={
            "length_km": Between(6, 18, 1, book=12),
            "load_kw": Between(2500, 4000, 100, book=3000),
            "generator_kw": Between(600, 1400, 100, book=1000),
        },
        asks={"distance_km": "distance from the source", "loss_ratio": "loss with it over without"},
        solve=_fixed_size,
        hints=["Hold $s$ fixed in $1 - 3sx\\,(2 - x - s)$, and differentiate by $x$ alone."],
        slips=[
            Slip(
                "Two thirds of the way is best only for a generator of two thirds of the load.",
                lambda g: {"distance_km": 2 / 3 * g.length_km},
            )
        ],
    ),
    Problem(
        "ex-20-4",
        "A sweep of your own",
        """
        One phase of a feeder is a chain of sections, with a constant-power load at the end of each.
        Write a sweep that returns the voltage phasors at those ends, in volts. A generator is a
        load with negative power.
        """,
        asks={
            "chain_volts": Function(
                "the source's phase voltage in V, and NumPy arrays of the sections' impedances in "
                "Ω and of the loads in VA per phase, both in order from the source",
                arguments="v0_volts, z_ohm, s_va",
                inputs=[
                    (230, np.array([0.2 + 0.1j]), np.array([20e3 + 8e3j])),
                    (6350, np.array([2 + 3j, 3 + 2j, 4 + 2j]), np.array([4e5, 3e5 + 2e5j, 2e5])),
                    (6350, np.array([3 + 4j, 5 + 3j]), np.array([3e5 + 1e5j, -9e5])),
                ],
            )
        },
        solve=lambda g: {"chain_volts": _chain_volts},
        hints=[
            "Each section carries the currents of all the loads beyond it: "
            "`np.cumsum(i[::-1])[::-1]`.",
            "Start from the source's voltage everywhere, and repeat until nothing changes.",
        ],
    ),
    Problem(
        "ex-20-5",
        "Whose loss is it?",
        """
        In the feeder drawn below, the generator delivers <<generator_kw>> kW. The loads take
        <<middle_kw>> kW at bus 1, <<near_kw>> kW at bus 2 and <<far_kw>> kW at bus 3. A load flow
        gives losses of <<loss_01_kw>> kW in line 0-1, <<loss_21_kw>> kW in line 1-2 and
        <<loss_13_kw>> kW in line 1-3. Trace the power, and find the generator's participation
        factor.
        """,
        given={
            "generator_kw": Between(800, 1100, 50, book=900),
            "middle_kw": Between(500, 800, 50, book=600),
            "near_kw": Between(200, 400, 50, book=300),
            "far_kw": Between(700, 1000, 50, book=800),
            "loss_01_kw": Between(14, 24, 1, book=18),
            "loss_21_kw": Between(6, 12, 1, book=8),
            "loss_13_kw": Between(12, 20, 1, book=15),
        },
        asks={
            "share_ratio": "the generator's share of the power that arrives at bus 1",
            "generator_loss_kw": "loss in the generator's domain",
            "k_ratio": "its participation factor",
        },
        solve=_domains,
        hints=[
            "What reaches bus 1 from the generator is its output less the load and loss on the "
            "way. The substation brings the rest of what leaves bus 1.",
            "Line 1-3 carries the same mixture as bus 1, and its loss is divided likewise.",
        ],
        slips=[
            Slip(
                "Line 1-3 carries power from both sources, so part of its loss is the generator's.",
                lambda g: _domains(g, owns_lateral=0),
            )
        ],
    ),
    Problem(
        "ex-20-6",
        "The generator that lowered the voltage",
        """
        A regulator with line-drop compensation has kept a distant town at the right voltage for
        years. A generator about as large as the town's load is then connected just beyond the
        regulator, on the town's side, and the town complains of *low* voltage at peak load. Why?
        What would you change?
        """,
        hints=["Compare the current in the regulator with that in the long line to the town."],
    ),
    Problem(
        "ex-20-7",
        "Design: how much will the feeder host?",
        """
        An infinite bus at <<source_pu>> pu of 11 kV feeds a town <<town_km>> km away, and the line
        goes on for <<site_km>> km more to a wind site. It has 0.35 + j0.38 Ω/km in each phase,
        without coupling. The town's load is balanced and of constant power. It varies from
        <<light_kw>> kW to <<peak_kw>> kW, always with 0.4 kvar for each kW.

        No bus may ever exceed 1.05 pu. Find by load flow the largest wind farm that may be
        connected at unity power factor, and the largest if it absorbs reactive power at a power
        factor of 0.95.
        """,
        given={
            "source_pu": OneOf(1.02, 1.025, 1.03),
            "town_km": Between(4, 7, 0.5, book=5),
            "site_km": Between(4, 7, 0.5, book=6),
            "light_kw": Between(300, 600, 50, book=400),
            "peak_kw": Between(1600, 2200, 100, book=1800),
        },
        asks={
            "unity_kw": Answer("largest output at unity power factor", rtol=1e-3),
            "absorbing_kw": Answer("largest output while absorbing", rtol=1e-3),
        },
        solve=_hosting,
        hints=[
            "The wind may blow at any hour. Which load gives the highest voltages?",
            "Write the highest voltage less 1.05 as a function `f` of the output, and let "
            "`brentq(f, 0, 5000)` find its zero. Absorbing means a negative `kvar`.",
        ],
        slips=[
            Slip(
                "That holds at peak load. The voltage is highest when the load is lightest.",
                lambda g: _hosting(Given(**vars(g) | {"light_kw": g.peak_kw})),
            )
        ],
    ),
]
