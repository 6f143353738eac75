"""Problems of chapter 3: power transfer and loads."""

import math
from typing import Any

from ps_course.circuits import (
    complex_power,
    load_power,
    load_voltage,
    nose_point,
    parallel,
    stability_circle,
    transfer,
    transfer_angle_deg,
)
from ps_course.homework.problem import Between, Function, Given, OneOf, Problem, Slip


def _limits(g: Given) -> dict[str, float]:
    lines = [1j * g.x_a_pu, 1j * g.x_b_pu]
    both, one = (
        100 * transfer(g.v1_pu, 1, 90, 1j * g.x_t_pu + z).received.real
        for z in (parallel(*lines), max(lines, key=abs))
    )
    return {"p_both_mw": both, "p_worst_mw": one}


def _support(v1: float, s: complex, x: float) -> dict[str, float]:
    delta = transfer_angle_deg(v1, 1, s.real, 1j * x)
    return {"delta_deg": delta, "qg2_pu": s.imag - transfer(v1, 1, delta, 1j * x).received.imag}


def _line_current(g: Given) -> dict[str, float]:
    flow = transfer(g.v1_pu, g.v2_pu, g.delta_deg, 1j * g.x_pu)
    return {"i_pu": abs(flow.received) / g.v2_pu, "q2_pu": flow.received.imag}


def _reduction(g: Given) -> dict[str, float]:
    shares = (g.z_pct, g.i_pct, 100 - g.z_pct - g.i_pct)
    after = sum(
        load_power(g.p_mw * share / 100, 1 - g.cut_pct / 100, exponent=n)
        for share, n in zip(shares, (2, 1, 0), strict=True)
    )
    return {"saved_mw": g.p_mw - after}


def _circle(g: Given) -> dict[str, float]:
    centre, radius = stability_circle(1, g.x_s_pu, g.x_e_pu)
    return {"radius_pu": radius, "q_least_pu": centre - math.sqrt(radius**2 - g.p_pu**2)}


def _bank(g: Given) -> dict[str, Any]:
    x, s = g.x_ohm / 132**2, complex_power(g.p_mw, g.pf)  # per unit of 1 MVA and 132 kV
    delta = transfer_angle_deg(1, 0.95, s.real, 1j * x)
    bank = (s.imag - transfer(1, 0.95, delta, 1j * x).received.imag) / 0.95**2
    boost = 1 / (1 - bank * x)
    return {"bank_mvar": bank, "p_nose_mw": _nose(g, boost)[0], "v_no_load_pu": boost}


def _nose(g: Given, boost: float) -> tuple[float, float]:
    """The town's nose, in MW and pu, when a bank raises the source and the line by ``boost``."""
    return nose_point(boost, 1j * g.x_ohm / 132**2 * boost, math.degrees(math.acos(g.pf)))


def _town_is_well_above_the_nose(g: Given) -> bool:
    return _nose(g, _bank(g)["v_no_load_pu"])[1] < 0.8


PROBLEMS = [
    # Worked examples
    Problem("psa-ex1-2", "Holding the voltage of a load bus"),
    Problem("psa-12", "Half the limit, with and without voltage control"),
    # Exercises
    Problem(
        "psa-mc-3",
        "A limit of 30 degrees",
        """
        A lossless line has <<x_pu>> pu of reactance on 100 MVA, and both its ends are held at
        1 pu. Operators keep the angle across it within <<delta_deg>>°. How much can it carry?
        """,
        given={"x_pu": 0.2, "delta_deg": 30},
        asks={"p_max_pu": "the limit", "p_max_mw": "the same"},
        hints=["`np.sin` takes radians."],
        slips=[Slip("That is the limit at 90°.", lambda g: {"p_max_pu": 5, "p_max_mw": 500})],
    ),
    Problem(
        "psa-mc-4",
        "Current between two buses",
        """
        Bus 1 is at <<v1_pu>> pu and leads bus 2, at <<v2_pu>> pu, by <<delta_deg>>°. The line
        between them is j<<x_pu>> pu. Find its current, and the reactive power that it delivers to
        bus 2.
        """,
        given={
            "v1_pu": Between(1.03, 1.06, 0.01, book=1.05),
            "v2_pu": Between(0.95, 0.98, 0.01, book=0.98),
            "delta_deg": Between(6, 14, 1, book=12),
            "x_pu": Between(0.05, 0.2, 0.01, book=0.1),
        },
        asks={"i_pu": "magnitude of the current", "q2_pu": "reactive power received"},
        solve=_line_current,
        hints=["Subtract the two voltages as phasors."],
        slips=[
            Slip(
                "You subtracted magnitudes. The angle between the voltages drives current too.",
                lambda g: {"i_pu": (g.v1_pu - g.v2_pu) / g.x_pu},
            )
        ],
    ),
    Problem(
        "ex-3-1",
        "Saving power by lowering the voltage",
        """
        A district takes <<p_mw>> MW at rated voltage: <<z_pct>> % constant impedance, <<i_pct>> %
        constant current, and the rest constant power. In a shortage the operator lowers its
        voltage by <<cut_pct>> %. How much power does that save? Use the load laws themselves,
        not the estimate for small changes.
        """,
        given={
            "p_mw": Between(60, 240, 10, book=120),
            "z_pct": Between(30, 50, 5, book=40),
            "i_pct": Between(10, 30, 5, book=25),
            "cut_pct": OneOf(5, 4, 6),
        },
        asks={"saved_mw": "the fall in load"},
        solve=_reduction,
        hints=["The three parts go with $V^2$, $V$ and 1."],
        slips=[
            Slip(
                "That is the small-change estimate. Square the voltage for the exact value.",
                lambda g: {"saved_mw": g.p_mw * g.cut_pct * (2 * g.z_pct + g.i_pct) / 1e4},
            )
        ],
    ),
    Problem(
        "psa-8",
        "Losing one of two lines",
        """
        A power station holds its own bus at <<v1_pu>> pu. A transformer of j<<x_t_pu>> pu, and then
        two parallel lines of j<<x_a_pu>> and j<<x_b_pu>> pu, lead to a grid at 1 pu. The base is
        100 MVA. Find the largest possible transfer with both lines, and after the worse of the two
        line outages.
        """,
        given={
            "v1_pu": OneOf(1.05, 1.02, 1.08),
            "x_t_pu": Between(0.08, 0.14, 0.01, book=0.1),
            "x_a_pu": Between(0.2, 0.35, 0.05, book=0.3),
            "x_b_pu": Between(0.4, 0.6, 0.05, book=0.5),
        },
        asks={"p_both_mw": "with both lines", "p_worst_mw": "after the worse outage"},
        solve=_limits,
        hints=["The worse outage leaves the larger reactance."],
        slips=[
            Slip(
                "That is the milder outage: the stronger line is still in service.",
                lambda g: {"p_worst_mw": 100 * g.v1_pu / (g.x_t_pu + g.x_a_pu)},
            )
        ],
    ),
    Problem(
        "psa-9",
        "Reactive support at the load",
        """
        A source at 1 pu feeds a load of <<p_pu>> + j<<q_pu>> pu through j<<x_pu>> pu. A compensator
        at the load holds its voltage at 1 pu too. Find the angle across the line and the
        compensator's output.
        """,
        given={
            "p_pu": Between(0.8, 1.5, 0.1, book=1.2),
            "q_pu": Between(0.2, 0.6, 0.1, book=0.4),
            "x_pu": Between(0.2, 0.45, 0.05, book=0.35),
        },
        asks={"delta_deg": "angle by which the source leads", "qg2_pu": "reactive power supplied"},
        solve=lambda g: _support(1, complex(g.p_pu, g.q_pu), g.x_pu),
        hints=["Real power fixes the angle. Then balance reactive power at the load bus."],
        slips=[
            Slip(
                "That covers the load alone. The line absorbs reactive power too.",
                lambda g: {"qg2_pu": g.q_pu},
            )
        ],
    ),
    Problem(
        "ex-3-2",
        "A function for the load voltage",
        """
        Write a function that returns the magnitude of the normal (upper) voltage at a load
        $P + jQ$, fed from a source of magnitude $V_1$ through $R + jX$. All are in per unit.
        """,
        asks={
            "far_end_voltage": Function(
                "the load's voltage",
                arguments="v1, p, q, r, x",
                inputs=[(1, 0.5, 0, 0, 0.5), (1.05, 1, 0.4, 0.05, 0.2), (1, 2, -0.5, 0.02, 0.2)],
            )
        },
        solve=lambda g: {
            "far_end_voltage": lambda v1, p, q, r, x: abs(load_voltage(v1, p + 1j * q, r + 1j * x))
        },
        hints=[
            "The chapter's equation for $V_1^2$ is a quadratic in $V_2^2$.",
            "With `(1, 0.5, 0, 0, 0.5)` you should get cos 15°, as in Example 3.2.",
        ],
        slips=[
            Slip(
                "This is the lower root, under the nose. Take the other sign.",
                lambda g: {
                    "far_end_voltage": lambda v1, p, q, r, x: abs(
                        load_voltage(v1, p + 1j * q, r + 1j * x, lower=True)
                    )
                },
            )
        ],
    ),
    Problem(
        "ex-3-3",
        "How much can a generator absorb?",
        """
        At night a generator with a synchronous reactance of <<x_s_pu>> pu delivers <<p_pu>> pu at
        a terminal voltage of 1 pu, to a grid behind <<x_e_pu>> pu. Find the radius of its stability
        circle, and the least reactive power that it can deliver and stay in step.
        """,
        given={
            "x_s_pu": Between(1.2, 1.8, 0.1, book=1.6),
            "x_e_pu": Between(0.15, 0.3, 0.05, book=0.25),
            "p_pu": Between(0.4, 0.9, 0.1, book=0.8),
        },
        asks={"radius_pu": "the radius", "q_least_pu": "the least Q, negative if absorbed"},
        solve=_circle,
        hints=["You want the bottom of the circle at this $P$."],
        slips=[
            Slip(
                "That is the height of the centre. The radius adds the two reciprocals.",
                lambda g: {"radius_pu": stability_circle(1, g.x_s_pu, g.x_e_pu)[0]},
            ),
            Slip(
                "That is the limit at P = 0. The circle is higher at this load.",
                lambda g: {"q_least_pu": -1 / g.x_s_pu},
            ),
        ],
    ),
    Problem(
        "ex-3-4",
        "Why is a normal voltage no proof of safety?",
        """
        A load bus with a large capacitor bank reads 1.00 pu, and the operator concludes that it is
        far from collapse. Why may that be wrong? What should the operator watch instead?
        """,
        hints=["In the nose-curve explorer, watch the height of the nose as the capacitor grows."],
    ),
    Problem(
        "ex-3-5",
        "Design: a capacitor for a distant town",
        """
        A town takes <<p_mw>> MW at power factor <<pf>> lagging, over a line of j<<x_ohm>> Ω from a
        bus held at 132 kV. Size a capacitor bank that keeps the town at 0.95 pu. Then test your
        design: with the bank on, how far can the load grow at this power factor before collapse,
        and what would the voltage be if the load were lost?
        """,
        given={
            "p_mw": Between(70, 110, 5, book=90),
            "pf": Between(0.85, 0.92, 0.01, book=0.9),
            "x_ohm": Between(50, 80, 5, book=60),
        },
        accept=_town_is_well_above_the_nose,
        asks={
            "bank_mvar": "the bank's rating at 132 kV",
            "p_nose_mw": "load at the nose",
            "v_no_load_pu": "voltage with no load",
        },
        solve=_bank,
        hints=[
            "Find the support needed at 0.95 pu. A capacitor there gives $0.95^2$ of its rating.",
            "Fold the bank into the source: both $V_1$ and $X$ are divided by $1 - BX$.",
        ],
        slips=[
            Slip(
                "That is the bank's output at 0.95 pu. Its rating is quoted at 1 pu.",
                lambda g: {"bank_mvar": _bank(g)["bank_mvar"] * 0.95**2},
            ),
            Slip(
                "That is the nose without the bank. Fold the bank into the source first.",
                lambda g: {"p_nose_mw": _nose(g, 1)[0]},
            ),
        ],
    ),
]
