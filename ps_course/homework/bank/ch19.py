"""Problems of chapter 19: three-phase models and load flow."""

from typing import Any

import numpy as np
from scipy.optimize import brentq

from ps_course.circuits import balanced, complex_power
from ps_course.feeders import Feeder, Line, Load, Source, carson_ohm_per_km, sweep
from ps_course.homework.problem import Answer, Between, Function, Given, OneOf, Problem, Slip


def _street(g: Given, exponent: int = 2) -> dict[str, Any]:
    v_pu = np.array([g.va_v, g.vb_v, g.vc_v]) / 230
    p_kw = np.array([g.a_kw, g.b_kw, g.c_kw]) * (0.6 + 0.4 * v_pu**exponent)
    i = 1e3 * p_kw / (230 * v_pu) * balanced(1)
    return {"p_total_kw": p_kw.sum(), "i_phases_a": abs(i), "i_neutral_a": abs(i.sum())}


def _lateral(g: Given, earthed: int = 1) -> dict[str, float]:
    wires = [(0, 9), (0, 9 - g.spacing_m)], [g.r_ohm_per_km, g.rn_ohm_per_km], 0.003, g.f_hz
    full = carson_ohm_per_km(*wires, earth_ohm_m=g.earth_ohm_m)
    z = carson_ohm_per_km(*wires, earth_ohm_m=g.earth_ohm_m, earthed=earthed)[0, 0]
    return {
        "z_ohm_per_km_re": z.real,
        "z_ohm_per_km_im": z.imag,
        "neutral_share_pct": 100 * abs(full[1, 0] / full[1, 1]),
    }


def _delta_amps(v_volts: Any, s_va: Any) -> Any:
    c = np.eye(3) - np.roll(np.eye(3), 1, axis=1)
    return c.T @ np.conj(np.asarray(s_va) / (c @ v_volts))


def _dairy(g: Given) -> dict[str, Any]:
    z = np.full((3, 3), 0.13 + 0.24j) + np.eye(3) * (0.30 + 0.35j)
    village = [complex_power(kw, 0.9) for kw in (g.a_kw, g.b_kw, g.c_kw)]
    line, load = Line("0", "1", z, g.length_km), Load("1", np.real(village), np.imag(village))
    feeder = Feeder(Source("0", 11), [line, load])

    def unbalance(kw: float, phase: str) -> float:
        dairy = Load("1", kw, complex_power(kw, 0.9).imag, phases=phase)
        return sweep(feeder.adding(dairy)).unbalance_pct("1")

    options = [unbalance(g.dairy_kw, phase) for phase in "abc"]
    best = int(np.argmin(options))
    largest = brentq(lambda kw: unbalance(kw, "abc"[best]) - 2, g.dairy_kw, 900, xtol=1e-3)
    return {"unbalance_pct": options, "best_phase_index": best + 1, "largest_kw": largest}


def _one_phase_is_lightest(g: Given) -> bool:
    least, middle, _ = sorted([g.a_kw, g.b_kw, g.c_kw])
    return middle - least >= 40


PROBLEMS = [
    # Worked examples
    Problem("unb-ybus", "Two coupled reactances"),
    Problem("dg-carson", "Carson's constants"),
    Problem("unb-series-impedance", "Five wires become three"),
    Problem("unb-shunt-admittance", "Ten capacitances"),
    Problem("dg-transformer-matrices", "Nine connections from three blocks"),
    Problem("dg-distributed-load", "A load spread along a line"),
    Problem("unb-generator", "A generator's phase matrix"),
    Problem("unb-fast-decoupled", "The constant terms"),
    # Exercises
    Problem(
        "dg-core-loss",
        "A core above its rated voltage",
        """
        Use the chapter's formula for a typical distribution transformer to find the real and
        reactive power that its core takes at <<v_pu>> pu. Give each as a list, per unit of the
        transformer's rating.
        """,
        given={"v_pu": [0.95, 1, 1.05, 1.1]},
        asks={"p_core_pu": "the four real powers", "q_core_pu": "the four reactive powers"},
        hints=["Put the four voltages in a NumPy array. The exponent holds the *square* of each."],
    ),
    Problem(
        "ex-19-1",
        "The neutral of a street",
        """
        The houses on phases a, b and c of a street would take <<a_kw>>, <<b_kw>> and <<c_kw>> kW at
        230 V, all at unity power factor. Of each load, 40 % is constant impedance and 60 % is
        constant power. The phase voltages are in fact <<va_v>>, <<vb_v>> and <<vc_v>> V, and you
        may take them as 120° apart. Find the power taken and the current in each of the four wires.
        """,
        given={
            "a_kw": Between(30, 40, 1, book=36),
            "b_kw": Between(8, 15, 1, book=12),
            "c_kw": Between(18, 26, 1, book=21),
            "va_v": Between(208, 216, 1, book=212),
            "vb_v": Between(233, 238, 1, book=236),
            "vc_v": Between(222, 228, 1, book=226),
        },
        asks={
            "p_total_kw": "total real power",
            "i_phases_a": "a list of the three phase currents",
            "i_neutral_a": "neutral current",
        },
        solve=_street,
        hints=[
            "Each phase takes $P_0\\,(0.4\\,v^2 + 0.6)$, where $v$ is its voltage over 230 V.",
            "The neutral carries the sum of three *phasors*, each in phase with its own voltage.",
        ],
        slips=[
            Slip(
                "The loads were held at their nominal power. Part of each follows the voltage.",
                lambda g: _street(g, exponent=0),
            ),
            Slip(
                "You added magnitudes. The three currents are 120° apart.",
                lambda g: {"i_neutral_a": _street(g)["i_phases_a"].sum()},
            ),
        ],
    ),
    Problem(
        "ex-19-2",
        "A single-phase lateral",
        """
        A <<f_hz>> Hz lateral has one phase wire of <<r_ohm_per_km>> Ω/km and, <<spacing_m>> m below
        it, a neutral of <<rn_ohm_per_km>> Ω/km that is earthed at every pole. Both have a GMR of
        3 mm, and the soil's resistivity is <<earth_ohm_m>> Ω·m. Find the lateral's impedance with
        the neutral eliminated. How large is the neutral's current, compared with the phase's?
        """,
        given={
            "f_hz": OneOf(50, 60),
            "r_ohm_per_km": OneOf(0.55, 0.35, 0.7, 0.9),
            "rn_ohm_per_km": OneOf(0.9, 0.7, 1.1),
            "spacing_m": Between(0.8, 2, 0.1, book=1.2),
            "earth_ohm_m": OneOf(100, 30, 300, 1000),
        },
        asks={
            "z_ohm_per_km_re": "resistance",
            "z_ohm_per_km_im": "reactance",
            "neutral_share_pct": "size of the neutral's current over that of the phase's",
        },
        solve=_lateral,
        hints=[
            "Carson's equations give a 2 by 2 matrix. Lengths inside the logarithm are in metres.",
            "The neutral has no drop: $0 = Z_{np} I_p + Z_{nn} I_n$.",
        ],
        slips=[
            Slip(
                "This is the phase wire with the earth alone. Now eliminate the neutral.",
                lambda g: _lateral(g, earthed=0),
            )
        ],
    ),
    Problem(
        "ex-19-3",
        "A function for a delta load",
        """
        Write a function that returns the three line currents, as phasors in amperes, that flow into
        a delta of constant-power loads. It is the step that a load flow repeats at every such bus.
        """,
        asks={
            "delta_amps": Function(
                "NumPy arrays of the phasors a, b, c to earth in V, and of the complex powers of "
                "legs ab, bc, ca in VA",
                atol=1e-6,
                arguments="v_volts, s_va",
                inputs=[
                    (balanced(230), np.array([9e3 + 3e3j] * 3)),
                    (balanced(2400), np.array([0, 230e3 + 132e3j, 0])),
                    (np.array([220, -120 - 205j, -110 + 190j]), np.array([8e3, 2e3j, 5e3 - 1e3j])),
                ],
            )
        },
        solve=lambda g: {"delta_amps": _delta_amps},
        hints=[
            "Leg ab has the voltage $V_a - V_b$, and carries $(S_{ab}/V_{ab})^*$ from a to b.",
            "Line a feeds leg ab and is fed by leg ca. With a load on bc alone, $I_a = 0$.",
        ],
    ),
    Problem(
        "unb-coupled-circuits",
        "Two circuits on one pole",
        """
        Two 50 Hz circuits hang 2 m to either side of a pole, each with phases a, b, c at heights of
        10, 12 and 14 m. Every wire has 0.3 Ω/km and a GMR of 5 mm, and the soil has 100 Ω·m. Like
        phases are joined at both ends. Ignoring capacitance, form the 12 by 12 nodal matrix of one
        kilometre, and from it the 3 by 3 impedance of the pair. Give it row by row, as `z.ravel()`
        does. Is it half the impedance of one circuit?
        """,
        asks={
            "z_parallel_ohm_per_km_re": "the nine resistances",
            "z_parallel_ohm_per_km_im": "the nine reactances",
        },
        hints=[
            "`carson_ohm_per_km` gives the 6 by 6 series matrix. Its inverse is the primitive one.",
            "Joining terminals is one more connection matrix: each of the 12 terminals takes the "
            "voltage of one of 6 nodes.",
        ],
    ),
    Problem(
        "unb-transformer",
        "Open star to open delta",
        r"""
        A bank has only two units, each of leakage admittance $y$. The first has its primary from A
        to earth and its secondary from a to b; the second runs from B to earth and from b to c.
        With turns $\alpha = 1$ and $\beta = \sqrt3$, write the 4 by 4 primitive matrix of the four
        windings and their connection matrix. Find the nodal matrix over A, B, C, a, b, c.
        """,
        asks={"y_nodal_over_y_ratio": "the 36 entries as multiples of $y$, row by row"},
        hints=[
            "The primitive matrix has one 2 by 2 block for each unit.",
            "No winding touches terminal C, so its row and its column are zero.",
        ],
    ),
    Problem(
        "ex-19-4",
        "Why delta on the primary?",
        """
        A village of single-phase loads, connected from phase to neutral, is to be fed from a
        three-wire line. The store has a Y-Yg bank and a D-Yg bank of the same rating. On a balanced
        test load they perform alike. Which do you install, and why? Follow the current of one house
        through each bank, and say where the difference shows in the banks' nodal matrices.
        """,
        hints=[
            "A secondary winding can carry current only if its own primary winding does.",
            "Multiply each bank's $Y_{ss}$ by the zero-sequence set (1, 1, 1).",
        ],
    ),
    Problem(
        "ex-19-5",
        "Design: connect a dairy",
        """
        An infinite 11 kV bus feeds a village through <<length_km>> km of line, with a self
        impedance of 0.43 + j0.59 Ω/km in each phase and a mutual impedance of 0.13 + j0.24 Ω/km
        between any two. The village takes <<a_kw>>, <<b_kw>> and <<c_kw>> kW on phases a, b and c.
        A dairy there asks for <<dairy_kw>> kW from one phase. All loads are constant power, in
        star, at power factor 0.9 lagging.

        Type in the feeder, and find the phase that leaves the least voltage unbalance in the
        village. How large could the dairy grow on that phase before the unbalance reaches 2 %?
        """,
        given={
            "length_km": Between(7, 9, 0.5, book=8),
            "a_kw": Between(300, 440, 20, book=420),
            "b_kw": Between(300, 440, 20, book=380),
            "c_kw": Between(300, 440, 20, book=320),
            "dairy_kw": Between(80, 160, 10, book=120),
        },
        accept=_one_phase_is_lightest,
        asks={
            "unbalance_pct": "a list of the unbalance with the dairy on a, on b and on c",
            "best_phase_index": "the best phase: 1 for a, 2 for b, 3 for c",
            "largest_kw": Answer("the largest dairy on that phase", rtol=1e-3),
        },
        solve=_dairy,
        hints=[
            "Write a function of the dairy's size and phase that returns "
            "`newton(feeder.adding(Load(...))).unbalance_pct(bus)`.",
            "The largest size is where that function crosses 2. Try sizes by hand, or use "
            "SciPy's `brentq(f, low, high)`, which finds a zero of `f`. It lies below 900 kW.",
        ],
    ),
]
