"""Problems of chapter 10: frequency control in one area."""

import math
from itertools import accumulate
from typing import Any

from scipy.optimize import brentq

from ps_course.frequency import Area, Step, System, Unit, primary_steady_state, reheat, simulate
from ps_course.homework.problem import Answer, Between, Function, Given, OneOf, Problem, Slip


def _first_second(g: Given, factor: float = 2) -> dict[str, float]:
    energy_mws = g.steam_mva * g.steam_h_s + g.hydro_mva * g.hydro_h_s
    rocof = -g.lost_mw * g.f_hz / (factor * energy_mws)
    return {"energy_mws": energy_mws, "rocof_hz_per_s": rocof, "time_s": -0.8 / rocof}


def _sharing(g: Given, reserve_mw: float) -> dict[str, Any]:
    units = [
        Unit("A", g.a_mw, 5, g.a_pct / 100, reserve_mw=reserve_mw),
        Unit("B", g.b_mw, 5, g.b_pct / 100),
    ]
    system = System([Area("Island", units, 0)], f_hz=g.f_hz)
    state = primary_steady_state(system, Step("Island", g.step_mw))
    return {"df_hz": state.df_hz["Island"], "dp_mw": list(state.p_mech_mw.values())}


def _limited_sharing(g: Given) -> dict[str, Any]:
    free, held = _sharing(g, math.inf), _sharing(g, g.reserve_mw)
    return free | {"df_limited_hz": held["df_hz"]}


def _changes_hz(g: Given) -> dict[str, float]:
    return {name: df for name, df in _limited_sharing(g).items() if name.endswith("_hz")}


def _settled_df_hz(step_mw: float, gain: float, damping: float, dead_band_hz: float) -> float:
    unit = Unit("G", gain * 0.05 * 50, 5, 0.05, dead_band_hz=dead_band_hz)
    system = System([Area("Island", [unit], damping * 50)], f_hz=50)
    return primary_steady_state(system, Step("Island", step_mw)).df_hz["Island"]


def _dip_hz(g: Given, h_s: float, lost_mw: float) -> float:
    unit = Unit("Plant", g.rating_mva, h_s, 0.05, reheat())
    system = System([Area("Island", [unit], 0.8 * g.rating_mva, 1.5)], f_hz=50)
    return -simulate(system, Step("Island", lost_mw), t_end_s=10).df_hz["Island"].min()


def _remedies(g: Given) -> dict[str, float]:
    battery_mw = brentq(lambda mw: _dip_hz(g, g.h_s, g.link_mw - mw) - 0.8, 0, g.link_mw)
    h_s = brentq(lambda h: _dip_hz(g, h, g.link_mw) - 0.8, g.h_s, 100, xtol=1e-6)
    return {"dip_hz": _dip_hz(g, g.h_s, g.link_mw), "battery_mw": battery_mw, "h_needed_s": h_s}


PROBLEMS = [
    # Worked examples
    Problem("ops-no-governor", "A load drops, and no governor acts"),
    Problem(
        "eg-10-1",
        "Two units share a rise in load",
        given={"a_mw": 600, "a_pct": 5, "b_mw": 400, "b_pct": 4, "f_hz": 50, "step_mw": 150},
        asks={"df_hz": "", "dp_mw": ""},
        solve=lambda g: _sharing(g, math.inf),
    ),
    Problem("ops-composite-regulation", "What the governors are worth"),
    Problem("ops-ufls-iran", "How much the Iranian scheme sheds"),
    Problem("ops-ufls-north-america", "How much the North American scheme sheds"),
    # Exercises
    Problem(
        "ops-sync-speed",
        "Shaft speeds",
        """
        A steam turbine drives a machine with <<steam_poles>> poles, and a water turbine one with
        <<hydro_poles>>. Both feed the same <<f_hz>> Hz system. How fast does each turn?
        """,
        given={"steam_poles": 2, "hydro_poles": 18, "f_hz": 60},
        asks={"speed_rpm": "a list of the two speeds, steam first"},
        hints=["One pair of poles makes one cycle in each revolution."],
        slips=[
            Slip(
                "It takes a pair of poles, and not one pole, to make a cycle.",
                lambda g: {"speed_rpm": [60 * g.f_hz / p for p in (g.steam_poles, g.hydro_poles)]},
            )
        ],
    ),
    Problem(
        "ops-damping-base",
        "Damping on another base",
        """
        A load of <<load_mw>> MW changes by <<damping_pu>> % for each 1 % of frequency. Its
        generator is rated <<base_mva>> MVA, and has $M = 2H = <<m_s>>$ s on that base. Find $D$ for
        the per-unit block $1/(Ms + D)$, and the block's time constant.
        """,
        given={"load_mw": 200, "damping_pu": 1.5, "base_mva": 312.5, "m_s": 6.4},
        asks={"d_pu": "damping on the generator's base", "time_constant_s": "time constant"},
        hints=["The percentage is of the load, and the block is in per unit of the generator."],
        slips=[
            Slip(
                "That is per unit of the load. Move it to the generator's base.",
                lambda g: {"d_pu": g.damping_pu, "time_constant_s": g.m_s / g.damping_pu},
            )
        ],
    ),
    Problem(
        "ex-10-1",
        "The first second",
        """
        A <<f_hz>> Hz system has <<steam_mva>> MVA of steam plant with $H = <<steam_h_s>>$ s,
        <<hydro_mva>> MVA of hydro plant with $H = <<hydro_h_s>>$ s, and <<solar_mw>> MW of solar
        panels. A solar park giving <<lost_mw>> MW trips. How fast does the frequency begin to
        change? If it kept that rate, how long would it take to fall by 0.8 Hz?
        """,
        given={
            "f_hz": OneOf(50, 60),
            "steam_mva": Between(3000, 6000, 250, book=4000),
            "steam_h_s": Between(4.5, 6, 0.5, book=5.5),
            "hydro_mva": Between(1000, 2500, 250, book=1500),
            "hydro_h_s": Between(2.5, 4, 0.5, book=3),
            "solar_mw": Between(1000, 2500, 250, book=2000),
            "lost_mw": Between(200, 500, 25, book=350),
        },
        asks={
            "energy_mws": "kinetic energy in the rotors",
            "rocof_hz_per_s": "rate of change of frequency, negative for a fall",
            "time_s": "time to fall by 0.8 Hz",
        },
        solve=_first_second,
        hints=[
            "Each $H$ is on its own plant's rating, so add energies. Solar panels do not spin.",
            r"$M = 2\sum HS / f_0$, and the rate is $-\Delta P / M$.",
        ],
        slips=[
            Slip(
                "A factor of 2 is missing: M is twice the energy divided by the frequency.",
                lambda g: _first_second(g, factor=1),
            ),
            Slip(
                "That is in per unit per second. Multiply by the nominal frequency.",
                lambda g: {"rocof_hz_per_s": _first_second(g)["rocof_hz_per_s"] / g.f_hz},
            ),
        ],
    ),
    Problem(
        "ex-10-2",
        "Sharing, until one unit runs out",
        """
        Unit A is rated <<a_mw>> MW and has <<a_pct>> % droop; unit B is rated <<b_mw>> MW and has
        <<b_pct>> %. They run at <<f_hz>> Hz when the load rises by <<step_mw>> MW. Neglect load
        damping. **(a)** Find the change of frequency and each unit's share. **(b)** Find the change
        of frequency if A has only <<reserve_mw>> MW of reserve, while B has plenty.
        """,
        given={
            "a_mw": Between(500, 800, 50, book=700),
            "a_pct": OneOf(4, 3, 5),
            "b_mw": Between(250, 450, 50, book=350),
            "b_pct": OneOf(6, 5, 7),
            "f_hz": OneOf(50, 60),
            "step_mw": Between(90, 140, 10, book=120),
            "reserve_mw": Between(20, 40, 5, book=40),
        },
        asks={
            "df_hz": "(a) change of frequency",
            "dp_mw": "(a) a list of the extra outputs of A and B",
            "df_limited_hz": "(b) change of frequency",
        },
        solve=_limited_sharing,
        hints=[
            "Turn each droop into a gain in MW/Hz, with the unit's own rating.",
            "In (b), A gives its reserve and then no more, however far the frequency falls.",
        ],
        slips=[
            Slip(
                "You shared by droop alone. Each droop is in per unit of its own unit's rating.",
                lambda g: {
                    "dp_mw": [g.step_mw * pct / (g.a_pct + g.b_pct) for pct in (g.b_pct, g.a_pct)]
                },
            ),
            Slip(
                "That is in per unit. Multiply by the nominal frequency.",
                lambda g: {name: df / g.f_hz for name, df in _changes_hz(g).items()},
            ),
            Slip(
                "That is the new frequency. Give its change from nominal.",
                lambda g: {name: g.f_hz + df for name, df in _changes_hz(g).items()},
            ),
            Slip(
                "A still gives its reserve. B has to find only the rest of the step.",
                lambda g: {"df_limited_hz": -g.step_mw * g.b_pct / 100 * g.f_hz / g.b_mw},
            ),
        ],
    ),
    Problem(
        "ops-ufls-germany",
        "The German scheme",
        """
        Stages at 49.0, 48.7 and 48.4 Hz each shed <<shed_pct>> % of the load that is still
        connected. How much of the original load is off after each stage?
        """,
        given={"shed_pct": 15},
        asks={"cumulative_shed_percent": "a list of three totals"},
        hints=["Follow the load that stays on."],
        slips=[
            Slip(
                "Each stage takes its share of what is left, so the percentages do not add.",
                lambda g: {"cumulative_shed_percent": [k * g.shed_pct for k in (1, 2, 3)]},
            )
        ],
    ),
    Problem(
        "ops-ufls-ucte",
        "The range of the UCTE scheme",
        """
        The UCTE scheme leaves each operator a choice. Its three stages shed at least <<low_pct>> %
        and at most <<high_pct>> % of the load still connected. Find the total after each stage, as
        a share of the original load, at both extremes.
        """,
        given={"low_pct": [10, 10, 15], "high_pct": [15, 15, 20]},
        asks={
            "cumulative_shed_low_percent": "three totals with the smallest stages",
            "cumulative_shed_high_percent": "three totals with the largest",
        },
        hints=["`np.cumprod` multiplies the surviving fractions together."],
        slips=[
            Slip(
                "Each stage takes its share of what is left, so the percentages do not add.",
                lambda g: {
                    "cumulative_shed_low_percent": list(accumulate(g.low_pct)),
                    "cumulative_shed_high_percent": list(accumulate(g.high_pct)),
                },
            )
        ],
    ),
    Problem(
        "ex-10-3",
        "A function for the dead band",
        """
        Write a function that returns the steady change of frequency, in Hz, when the load changes
        by `step_mw`, up or down. The governors ignore the first `dead_band_hz` either way, and
        answer only the part beyond it. The load's damping has no dead band.
        """,
        asks={
            "settled_df_hz": Function(
                "the change of load in MW, the governors' 1/R and the load's D in MW/Hz, and the "
                "dead band in Hz",
                arguments="step_mw, gain, damping, dead_band_hz",
                inputs=[
                    (800, 4000, 240, 0),
                    (100, 4000, 240, 0.02),
                    (3, 4000, 240, 0.02),
                    (-60, 400, 30, 0.036),
                    (-1, 400, 30, 0.036),
                ],
            )
        },
        solve=lambda g: {"settled_df_hz": _settled_df_hz},
        hints=[
            "First ask whether damping alone would stop the frequency inside the band.",
            r"If not, a fall of $x$ Hz with a band of $b$ Hz covers $Dx + (x - b)/R$.",
        ],
    ),
    Problem(
        "ex-10-4",
        "Would flywheels help?",
        """
        After large trips, a system's frequency dips to 49.4 Hz and settles at 49.7 Hz. The operator
        wants it to settle at 49.85 Hz. A supplier offers flywheels that would double the system's
        inertia. What would they change, what would they not, and why? What would you buy instead?
        """,
        hints=[r"Which terms of the swing equation are left when $d\Delta f/dt = 0$?"],
    ),
    Problem(
        "ex-10-5",
        "Design: a battery, or more inertia?",
        """
        A 50 Hz island has <<rating_mva>> MVA of reheat plant with $H = <<h_s>>$ s, 5 % droop,
        ample reserve and the chapter's time constants, which are the package's defaults. Its load
        is 80 % of that rating, with a damping of 1.5.
        If its <<link_mw>> MW import link trips, the frequency must not fall below
        49.2 Hz. **(a)** Simulate the trip and find the deepest dip. **(b)** What is the smallest
        battery that meets the rule, if it gives its full power at once? **(c)** With no battery, to
        what would $H$ have to be raised?
        """,
        given={
            "rating_mva": Between(2000, 4000, 250, book=3000),
            "h_s": Between(2, 3, 0.25, book=2.5),
            "link_mw": Between(250, 600, 10, book=420),
        },
        accept=lambda g: 0.13 <= g.link_mw / g.rating_mva <= 0.155,
        asks={
            "dip_hz": "(a) depth of the dip below 50 Hz, as a positive number",
            "battery_mw": Answer("(b) the battery's power", rtol=1e-3),
            "h_needed_s": Answer("(c) the inertia constant", rtol=1e-3),
        },
        solve=_remedies,
        hints=[
            "Write a function of $H$ that builds the `System`, simulates it and returns the dip.",
            "The model is linear, so the dip is proportional to the loss less the battery.",
            "The dip is not proportional to $1/H$. Find (c) by trial, or with `brentq`.",
        ],
        slips=[
            Slip(
                "That is the nadir itself. Give its distance below 50 Hz.",
                lambda g: {"dip_hz": 50 - _dip_hz(g, g.h_s, g.link_mw)},
            ),
            Slip(
                "That is the loss that the turbines can be left with. The battery gives the rest.",
                lambda g: {"battery_mw": g.link_mw * 0.8 / _dip_hz(g, g.h_s, g.link_mw)},
            ),
            Slip(
                "Only the first slope goes as 1/H. The dip does not, so simulate each trial value.",
                lambda g: {"h_needed_s": g.h_s * _dip_hz(g, g.h_s, g.link_mw) / 0.8},
            ),
        ],
    ),
]
