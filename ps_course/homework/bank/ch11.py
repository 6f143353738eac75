"""Problems of chapter 11: automatic generation control."""

from typing import Any

import numpy as np
from scipy.optimize import brentq

from ps_course.frequency import Area, Step, System, Tie, Unit, poles, primary_steady_state
from ps_course.homework.problem import Answer, Between, Function, Given, OneOf, Problem, Slip


def _allocation(g: Given) -> dict[str, Any]:
    change_mw = g.generation_mw - g.ace_mw - sum(g.base_mw)
    return {"set_points_mw": np.add(g.base_mw, change_mw * np.array(g.participation))}


def _sale(g: Given) -> dict[str, float]:
    areas = [Area(name, [Unit(name, 1000, 5)], 800) for name in "NSE"]
    ties = [Tie(ends[0], ends[1], t) for ends, t in zip(("NS", "NE", "ES"), g.ties, strict=True)]
    steps = Step("N", -g.sale_mw), Step("S", g.sale_mw)
    flows = primary_steady_state(System(areas, ties, f_hz=50), *steps).tie_mw
    return {"direct_mw": flows["N", "S"], "through_east_mw": flows["N", "E"]}


def _two_areas(g: Given, *, damped: bool = True) -> dict[str, Any]:
    damping_pu = g.damping_pu * damped
    areas = [
        Area("1", [Unit("G1", g.mva1, 5, g.droop1_pct / 100)], g.load1_mw, damping_pu),
        Area("2", [Unit("G2", g.mva2, 5, g.droop2_pct / 100)], g.load2_mw, damping_pu),
    ]
    system = System(areas, [Tie("1", "2", 500)], f_hz=g.f_hz)
    state = primary_steady_state(system, Step("2", g.step_mw))
    return {
        "beta_mw_per_hz": [area.beta_mw_per_hz(g.f_hz) for area in areas],
        "df_hz": state.df_hz["1"],
        "dp12_mw": state.tie_mw["1", "2"],
    }


def _control_room(g: Given, sign: int = 1) -> dict[str, float]:
    export_mw, df_hz = g.out_mw - g.in_mw - g.sold_mw, g.f_hz - 50
    return {"export_error_mw": export_mw, "ace_mw": export_mw + sign * g.bias * df_hz}


def _settled_aces(steps_mw: list[float], betas: list[float], biases: list[float]) -> list[float]:
    names = [str(k) for k in range(len(betas))]
    areas = [
        Area(name, [Unit(name, 2.5 * beta, 5)], 0, bias_mw_per_hz=bias)
        for name, beta, bias in zip(names, betas, biases, strict=True)
    ]
    system = System(areas, [Tie("0", name, 500) for name in names[1:]], f_hz=50)
    return list(primary_steady_state(system, *map(Step, names, steps_mw)).ace_mw.values())


def _out_of_reserve(g: Given, own_gain: float = 0) -> dict[str, Any]:
    short_mw = g.lost_mw - g.reserve_mw
    df_hz = -short_mw / (g.damping + own_gain + g.bias_b + g.bias_c)
    return {"df_hz": df_hz, "help_mw": [-g.bias_b * df_hz, -g.bias_c * df_hz]}


def _clocks(g: Given) -> dict[str, float]:
    error_s = -g.low_mhz / 1e3 / g.f_hz * g.hours * 3600
    return {
        "time_error_s": error_s,
        "correction_h": g.hours * g.low_mhz / g.offset_mhz,
        "ace_mw": -g.bias * g.offset_mhz / 1e3,
    }


def _tuning(g: Given) -> dict[str, float]:
    def damping_ratio(gain: float) -> float:
        areas = [
            Area(
                name, [Unit(name, mva, g.h_s, governor_s=0.1)], 0.8 * mva, 1.5, agc_gain_per_s=gain
            )
            for name, mva in (("1", g.mva1), ("2", g.mva2))
        ]
        found = poles(System(areas, [Tie("1", "2", g.tie_mw_per_rad)], f_hz=50))
        return float(min(-found.real / abs(found)))

    return {
        "damping_pct": 100 * damping_ratio(0),
        "gain_limit_per_s": brentq(damping_ratio, 0.01, 5),
        "gain_per_s": brentq(lambda gain: damping_ratio(gain) - 0.8 * damping_ratio(0), 0.01, 5),
    }


PROBLEMS = [
    # Worked examples
    Problem("ops-two-area", "Two areas on primary control", fine=["f_hz"]),
    Problem(
        "eg-11-1",
        "New set points for three units",
        given={
            "base_mw": [1500, 900, 600],
            "participation": [0.5, 0.3, 0.2],
            "generation_mw": 3040,
            "ace_mw": -160,
        },
        asks={"set_points_mw": ""},
        solve=_allocation,
    ),
    Problem(
        "eg-11-2",
        "A sale takes both roads",
        given={"sale_mw": 100, "ties": [500, 300, 200]},
        asks={"direct_mw": "", "through_east_mw": ""},
        solve=_sale,
    ),
    Problem(
        "eg-11-3",
        "North runs out of reserve",
        given={"lost_mw": 200, "reserve_mw": 80, "damping": 90, "bias_b": 2550, "bias_c": 1260},
        asks={"df_hz": "", "help_mw": ""},
        solve=_out_of_reserve,
    ),
    # Exercises
    Problem(
        "ex-11-1",
        "In the control room",
        """
        Your area has agreed to export <<sold_mw>> MW in all. Its two ties show <<out_mw>> MW going
        out and <<in_mw>> MW coming in. The frequency is <<f_hz:.2f>> Hz, against a schedule of 50,
        and your bias is <<bias>> MW/Hz, equal to your stiffness. Find the area control error.
        Should your units be raised or lowered?
        """,
        given={
            "sold_mw": Between(100, 200, 10, book=150),
            "out_mw": Between(380, 460, 5, book=410),
            "in_mw": Between(110, 150, 5, book=140),
            "f_hz": Between(49.88, 49.96, 0.01, book=49.92),
            "bias": Between(1500, 3000, 100, book=2000),
        },
        accept=lambda g: abs(_control_room(g)["ace_mw"]) >= 15,
        asks={"export_error_mw": "net export above the schedule", "ace_mw": "area control error"},
        solve=_control_room,
        hints=[r"Count imports as negative exports, subtract the schedule, and add $B\,\Delta f$."],
        slips=[
            Slip(
                "The bias term has the wrong sign. B is positive here, and Δf is negative.",
                lambda g: {"ace_mw": _control_room(g, -1)["ace_mw"]},
            ),
            Slip(
                "The agreed export is no error. Subtract the schedule from the net export.",
                lambda g: {name: mw + g.sold_mw for name, mw in _control_room(g).items()},
            ),
        ],
    ),
    Problem(
        "ex-11-2",
        "A step on the other side",
        """
        Two areas run at <<f_hz>> Hz, with no AGC. Area 1 has <<mva1>> MVA of plant with
        <<droop1_pct>> % droop, and <<load1_mw>> MW of load. Area 2 has <<mva2>> MVA with
        <<droop2_pct>> %, and <<load2_mw>> MW. Both loads have a damping of <<damping_pu>>. The load
        of **area 2** rises by <<step_mw>> MW. Where do the frequency and the tie flow settle?
        """,
        given={
            "f_hz": OneOf(60, 50),
            "mva1": Between(6000, 9000, 500, book=7500),
            "droop1_pct": OneOf(5, 4),
            "load1_mw": lambda g: round(0.8 * g.mva1),
            "mva2": Between(2000, 4000, 500, book=3000),
            "droop2_pct": OneOf(4, 5, 6),
            "load2_mw": lambda g: round(0.7 * g.mva2),
            "damping_pu": OneOf(1, 1.5, 2),
            "step_mw": Between(100, 250, 10, book=180),
        },
        asks={
            "beta_mw_per_hz": "a list of the two stiffnesses",
            "df_hz": "change of frequency",
            "dp12_mw": "change of the flow from area 1 to area 2",
        },
        solve=_two_areas,
        hints=[
            r"Find each $\beta = 1/R + D$ in MW/Hz. The frequency sees their sum.",
            "The tie carries whatever the undisturbed area contributes.",
        ],
        slips=[
            Slip(
                "That is area 2's own contribution. The tie carries area 1's.",
                lambda g: {"dp12_mw": g.step_mw - _two_areas(g)["dp12_mw"]},
            ),
            Slip(
                "The load's damping is missing. It adds to the governors' gain.",
                lambda g: _two_areas(g, damped=False),
            ),
            Slip(
                "That is area 2 on its own. The tie makes both stiffnesses count.",
                lambda g: {"df_hz": -g.step_mw / _two_areas(g)["beta_mw_per_hz"][1]},
            ),
            Slip(
                "That is in per unit. Multiply by the nominal frequency.",
                lambda g: {"df_hz": _two_areas(g)["df_hz"] / g.f_hz},
            ),
        ],
    ),
    Problem(
        "ex-11-3",
        "Putting the clocks right",
        """
        Through <<hours>> hours of heavy load, a <<f_hz>> Hz system runs <<low_mhz>> mHz low on
        average. How far out are its clocks? The operators then schedule a frequency <<offset_mhz>>
        mHz above nominal. How long must they hold it? And what ACE does an area with a bias of
        <<bias>> MW/Hz see as the new schedule begins, if the frequency is then at its nominal
        value and the ties are on schedule?
        """,
        given={
            "hours": Between(3, 8, 1, book=6),
            "f_hz": OneOf(50, 60),
            "low_mhz": Between(22, 48, 2, book=32),
            "offset_mhz": OneOf(20, 10),
            "bias": Between(1500, 4000, 250, book=2500),
        },
        asks={
            "time_error_s": "time error, negative if the clocks are slow",
            "correction_h": "length of the correction",
            "ace_mw": "area control error",
        },
        solve=_clocks,
        hints=[r"A clock gains $\Delta f/f_0$ seconds in every second."],
        slips=[
            Slip(
                "That is the number of cycles lost. Divide by the cycles in a second.",
                lambda g: {"time_error_s": _clocks(g)["time_error_s"] * g.f_hz},
            )
        ],
    ),
    Problem(
        "ex-11-4",
        "A function for any number of areas",
        """
        Any number of areas are tied together, and each has its own step of load. Write a function
        that returns every area's ACE, in MW, after the governors have settled and before AGC has
        acted. The biases need not equal the stiffnesses, and no unit meets a limit.
        """,
        asks={
            "settled_aces": Function(
                "three lists with an entry for each area, in MW, MW/Hz and MW/Hz",
                arguments="steps_mw, betas, biases",
                inputs=[
                    ([200, 0], [1690, 2550], [1690, 2550]),
                    ([200, 0], [1690, 2550], [1690, 1000]),
                    ([50, -120, 30], [800, 1500, 400], [1000, 1500, 300]),
                ],
                atol=1e-6,
            )
        },
        solve=lambda g: {"settled_aces": _settled_aces},
        hints=[
            r"There is one $\Delta f$ for all. Find it first.",
            r"Area $i$ exports what it makes available, $-\beta_i \Delta f$, less its own step.",
        ],
    ),
    Problem(
        "ex-11-5",
        "Leaning on the neighbours",
        """
        Area A loses <<lost_mw>> MW and has only <<reserve_mw>> MW of reserve. Its governors' gain
        is <<gain>> MW/Hz and its load damping <<damping>> MW/Hz. Its neighbours B and C have ample
        reserve, and biases of <<bias_b>> and <<bias_c>> MW/Hz. All three have AGC. When they have
        settled, what is the frequency error, and how much does each neighbour send?
        """,
        given={
            "lost_mw": Between(400, 700, 25, book=550),
            "reserve_mw": Between(100, 250, 25, book=150),
            "gain": Between(1200, 2000, 100, book=1500),
            "damping": Between(80, 160, 10, book=120),
            "bias_b": Between(2000, 3500, 100, book=3000),
            "bias_c": Between(800, 1600, 100, book=1100),
        },
        asks={"df_hz": "change of frequency", "help_mw": "a list of the extra exports of B and C"},
        solve=_out_of_reserve,
        hints=[
            r"A neighbour's AGC rests when its ACE is zero, so it exports $-B\,\Delta f$.",
            "A's valves are wide open. What in A still responds to the frequency?",
        ],
        slips=[
            Slip(
                "A's valves are at their stops, so its governors add nothing to the stiffness.",
                lambda g: _out_of_reserve(g, g.gain),
            )
        ],
    ),
    Problem(
        "ex-11-6",
        "Why not watch the frequency alone?",
        """
        Two neighbours find tie-line metering a nuisance. They propose that each should simply
        integrate the frequency error, as an island does. Would the frequency return to nominal
        after a step in one area? Would the tie? What happens if their two frequency meters disagree
        by a millihertz, and why does the usual ACE not suffer in the same way?
        """,
        hints=["Two integrators watch one signal. Where did chapter 10 meet that?"],
    ),
    Problem(
        "ex-11-7",
        "Design: choose the gain",
        """
        Two 50 Hz areas of <<mva1>> and <<mva2>> MVA are joined by a tie of <<tie_mw_per_rad>>
        MW/rad. Each has $H = <<h_s>>$ s, 5 % droop, $T_g = 0.1$ s, steam turbines with $T_t = 0.3$
        s, and a load of 80 % of its rating with a damping of 1.5. Both use $B = \\beta$ and one
        integral gain $K$. **(a)** Find the smallest damping ratio with AGC off. **(b)** At what
        gain does the system become unstable? **(c)** Choose the fastest AGC that keeps at least
        four fifths of the damping ratio in (a).
        """,
        given={
            "mva1": Between(2000, 4000, 500, book=3000),
            "mva2": Between(5000, 8000, 500, book=7000),
            "tie_mw_per_rad": Between(300, 600, 50, book=400),
            "h_s": Between(4, 6, 0.5, book=4.5),
        },
        asks={
            "damping_pct": "(a) damping ratio",
            "gain_limit_per_s": Answer("(b) gain at the edge of stability, per second", rtol=1e-3),
            "gain_per_s": Answer("(c) the gain that you choose, per second", rtol=1e-3),
        },
        solve=_tuning,
        hints=[
            "Write a function of $K$ that builds the `System` and returns the least of "
            "`-p.real / abs(p)` over its `poles`.",
            "Both (b) and (c) are then roots. `brentq` finds them between 0.01 and 5.",
        ],
    ),
]
