"""Problems of chapter 1: phasors, power and three-phase circuits."""

import math
from typing import Any

import numpy as np

from ps_course.circuits import (
    balanced,
    complex_power,
    correction,
    delta_to_star,
    line_current_a,
    parallel,
    phasor,
    star_capacitance_f,
    two_wattmeters,
)
from ps_course.homework.problem import Between, Function, Given, OneOf, Problem, Slip


def _load_power(g: Given, conjugate: bool = True) -> dict[str, float]:
    i = phasor(g.i_peak_a / 2**0.5, g.i_deg)
    s = phasor(g.v_peak_v / 2**0.5, g.v_deg) * (i.conjugate() if conjugate else i)
    return {"p_w": s.real, "q_var": s.imag}


def _unconjugated_kvar(g: Given) -> float:
    motor = complex_power(g.motor_kva * g.motor_pf, g.motor_pf)
    return (g.v_v**2 / parallel(g.z1_ohm, g.z2_ohm) / 1e3 + motor).imag


def _delta_load(g: Given) -> dict[str, float]:
    z = complex(g.r_ohm, g.x_ohm)
    s = 3 * g.v_ll_v**2 / z.conjugate()
    v = balanced(g.v_ll_v / 3**0.5)
    w1, w2 = two_wattmeters(list(v), list(3 * v / z))
    return {
        "i_line_a": line_current_a(s, g.v_ll_v),
        "p_kw": s.real / 1e3,
        "w1_kw": w1 / 1e3,
        "w2_kw": w2 / 1e3,
    }


def _unbalanced_delta(g: Given) -> dict[str, float]:
    v, z = balanced(g.v_ln_v), np.array(delta_to_star(*g.z_ohm))
    v_star_point = np.sum(v / z) / np.sum(1 / z)
    w1, w2 = two_wattmeters(list(v), list((v - v_star_point) / z))
    return {"w1_kw": w1 / 1e3, "w2_kw": w2 / 1e3, "p_kw": (w1 + w2) / 1e3}


def _bank_uf(p_kw: float, pf_old: float, pf_new: float, v_ll_v: float, f_hz: float) -> float:
    q_var = correction(complex_power(1e3 * p_kw, pf_old), pf_new)
    return 1e6 * star_capacitance_f(q_var, v_ll_v, f_hz)


def _extension(g: Given, efficiency: float | None = None) -> dict[str, Any]:
    motor = complex_power(0.746 * g.motor_hp / (efficiency or g.efficiency_pct / 100), g.motor_pf)
    s = complex_power(g.p_kw, g.pf) + motor
    least = s.imag - math.sqrt(max(0, g.rating_kva**2 - s.real**2))
    cans = math.ceil(least / 25)
    return {
        "s_before_kva": abs(s),
        "q_least_kvar": least,
        "cans_count": cans,
        "i_after_a": line_current_a(1e3 * (s - 25j * cans), 400),
    }


def _extension_is_clear_cut(g: Given) -> bool:
    p_kw = g.p_kw + 0.746 * g.motor_hp / (g.efficiency_pct / 100)
    least = _extension(g)["q_least_kvar"]
    return p_kw < 0.94 * g.rating_kva and least > 40 and 3 < least % 25 < 22


PROBLEMS = [
    # Worked examples
    Problem("psa-eg-3", "Adding three phasors"),
    Problem("psa-5", "Which machine is the generator?"),
    Problem("psa-ex3-1", "Three loads and one capacitor"),
    Problem("psa-1", "The far end of a 220 kV line"),
    Problem(
        "psa-2",
        "Two wattmeters on an unbalanced delta",
        given={"v_ln_v": 900, "z_ohm": [20, 12 + 16j, 30 - 10j]},
        asks={"w1_kw": "", "w2_kw": "", "p_kw": ""},
        solve=_unbalanced_delta,
    ),
    Problem(
        "psa-ex5-1",
        "A motor as an impedance",
        erratum="The text states an efficiency of 85 % but divides by 0.8, so its part (c) "
        "belongs to a motor that is 80 % efficient.",
    ),
    # Exercises
    Problem(
        "psa-eg-2",
        "Complex roots",
        r"""
        Find the root of $4x^2 + 4x + 5 = 0$ whose imaginary part is positive, and both roots of
        $x^2 - 5x + 6 = 0$.
        """,
        asks={
            "first_root_re": "real part of the first equation's root",
            "first_root_im": "its imaginary part",
            "second_roots_re": "a list of the second equation's roots, smaller first",
        },
        hints=["`np.sqrt(-4)` gives `nan`, but `np.sqrt(-4 + 0j)` works. So does `np.roots`."],
    ),
    Problem(
        "ex-1-1",
        "From waveforms to power",
        r"""
        An oscilloscope shows $v = <<v_peak_v>> \cos(\omega t + <<v_deg>>°)$ volts across a load,
        and $i = <<i_peak_a>> \cos(\omega t <<i_deg:+>>°)$ amperes entering its + terminal. What
        real and reactive power does the load absorb?
        """,
        given={
            "v_peak_v": OneOf(325, 311, 170, 566),
            "v_deg": Between(10, 25, 5, book=20),
            "i_peak_a": Between(8, 40, 1, book=14),
            "i_deg": Between(-50, -15, 5, book=-30),
        },
        asks={"p_w": "real power", "q_var": "reactive power"},
        solve=_load_power,
        hints=[
            "The numbers before the cosines are peak values. Phasors hold RMS values.",
            r"$S = VI^*$, so the angle of $S$ is the voltage's angle minus the current's.",
        ],
        slips=[
            Slip(
                "You multiplied peak values. Divide each of them by √2 first.",
                lambda g: {name: 2 * value for name, value in _load_power(g).items()},
            ),
            Slip(
                "You formed V·I. Complex power needs the conjugate of the current.",
                lambda g: _load_power(g, conjugate=False),
            ),
        ],
    ),
    Problem(
        "psa-ex4-1",
        "Correction to unity",
        r"""
        Three loads share a single-phase <<v_v>> V supply: an impedance of <<z1_ohm>> Ω, another
        of <<z2_ohm>> Ω, and a motor that takes <<motor_kva>> kVA at power factor <<motor_pf>>
        lagging. Find the total power and power factor, and the capacitor that would raise the
        power factor to 1.
        """,
        given={
            "v_v": 200,
            "z1_ohm": 0.8 + 5.6j,
            "z2_ohm": 8 - 16j,
            "motor_kva": 5,
            "motor_pf": 0.8,
        },
        asks={
            "p_kw": "total real power",
            "q_kvar": "total reactive power",
            "pf_pu": "power factor",
            "q_capacitor_kvar": "the capacitor's rating",
        },
        hints=[r"An impedance absorbs $S = |V|^2 / Z^*$. Add the three complex powers."],
        slips=[
            Slip(
                "The conjugate is missing from S = |V|²/Z*, so both impedances have the wrong sign "
                "of Q.",
                lambda g: {
                    "q_kvar": _unconjugated_kvar(g),
                    "q_capacitor_kvar": _unconjugated_kvar(g),
                },
            )
        ],
    ),
    Problem(
        "ex-1-2",
        "A delta load and two wattmeters",
        r"""
        Each branch of a delta is <<r_ohm>> + j<<x_ohm>> Ω, and the supply is <<v_ll_v>> V line to
        line in sequence abc. Find the line current and the total real power. What do the
        wattmeters in lines a and c read, with their voltage coils returned to line b?
        """,
        given={
            "r_ohm": Between(12, 30, 3, book=18),
            "x_ohm": Between(6, 18, 3, book=12),
            "v_ll_v": OneOf(400, 380, 415, 690),
        },
        asks={
            "i_line_a": "line current",
            "p_kw": "three-phase real power",
            "w1_kw": "reading of the meter in line a",
            "w2_kw": "reading of the meter in line c",
        },
        solve=_delta_load,
        hints=[
            r"Replace the delta by a star of $Z/3$, and solve one phase at $V_{LL}/\sqrt3$.",
            r"On a balanced load the meters read $V_{LL} I \cos(\varphi \pm 30°)$.",
        ],
        slips=[
            Slip(
                "The two meters are exchanged. On a lagging load the one in line a reads less.",
                lambda g: {"w1_kw": _delta_load(g)["w2_kw"], "w2_kw": _delta_load(g)["w1_kw"]},
            )
        ],
    ),
    Problem(
        "psa-ex7-1",
        "A feeder and its capacitor bank",
        r"""
        A three-phase, <<f_hz>> Hz feeder of <<z_ohm>> Ω per phase delivers <<p_kw>> kW at power
        factor <<pf>> lagging and <<v_ll_kv>> kV line to line. Find the phase voltage and the
        three-phase power at the sending end. Then size a star-connected bank that lifts the
        load's power factor to <<pf_new>> lagging at the same load voltage.
        """,
        given={
            "f_hz": 50,
            "z_ohm": 0.5 + 2j,
            "p_kw": 200,
            "pf": 0.9,
            "v_ll_kv": 10,
            "pf_new": 0.98,
        },
        asks={
            "v_send_ln_v": "sending-end phase voltage, to five figures",
            "p_send_kw": "real power sent, to five figures",
            "q_send_kvar": "reactive power sent",
            "q_bank_kvar": "three-phase rating of the bank",
            "capacitance_uf": "capacitance per phase",
        },
        fine=["v_send_ln_v", "p_send_kw"],
        hints=[r"Work in one phase: $I = (S/3V)^*$, then $V_S = V + ZI$."],
    ),
    Problem(
        "ex-1-3",
        "A function that sizes a bank",
        """
        Write a function that returns the capacitance per phase, in µF, of the star-connected bank
        that raises a three-phase load from one lagging power factor to another.
        """,
        asks={
            "bank_uf": Function(
                "total load in kW, the two power factors, line voltage in V, frequency in Hz",
                arguments="p_kw, pf_old, pf_new, v_ll_v, f_hz",
                inputs=[
                    (240, 0.7, 0.95, 400, 50),
                    (75, 0.8, 1, 480, 60),
                    (900, 0.85, 0.9, 11e3, 50),
                ],
            )
        },
        solve=lambda g: {"bank_uf": _bank_uf},
        hints=[
            r"The bank supplies $P(\tan\varphi_{old} - \tan\varphi_{new})$.",
            "Try it on the previous exercise, whose answer you know.",
        ],
    ),
    Problem(
        "psa-ex6-1",
        "A motor on a long cable",
        r"""
        A three-phase motor rated <<hp>> hp and <<v_ll_v>> V runs fully loaded at power factor
        <<pf>> lagging; ignore its losses. **(a)** Find its power per phase.

        **(b)** It is now fed from a <<v_ll_v>> V source through <<z_ohm>> Ω per phase. Find its
        line voltage, the source's power factor and the cable's efficiency twice: with the motor
        keeping the *impedance* it has at rated voltage, and with it keeping its *power*. Give
        each pair as a list in that order. The cable's efficiency is the real power that leaves
        it over the real power that enters.
        """,
        given={"hp": 60, "v_ll_v": 440, "pf": 0.8, "z_ohm": 0.5 + 0.3j},
        asks={
            "p_kw": "real power per phase",
            "q_kvar": "reactive power per phase",
            "s_kva": "apparent power per phase",
            "v_motor_ll_v": "the two line voltages",
            "source_pf_pu": "the two power factors",
            "efficiency_pct": "the two efficiencies",
        },
        hints=[
            "With a constant impedance the circuit is a voltage divider.",
            r"With constant power, start from $V = V_S$ and repeat $V = V_S - Z (S/V)^*$ until it "
            "stops changing.",
        ],
    ),
    Problem(
        "psa-4",
        "Capacitors for power factor and for voltage",
        r"""
        A three-phase, <<f_hz>> Hz line has <<z_ohm>> Ω per phase.

        **(a)** It delivers <<p_kw>> kW at power factor <<pf>> lagging and <<v_ll_kv>> kV line to
        line. Find the sending-end phase voltage and three-phase power.

        **(b)** Now the *sending* end is held at <<v_ll_kv>> kV, and the load is a delta of
        <<z_delta_ohm>> Ω per branch. Find the load's line voltage.

        **(c)** What capacitance per phase, in star, lifts load (a) to <<pf_new>> lagging?

        **(d)** What is the smallest capacitance per phase, in star, that brings load (b) up to
        <<v_ll_kv>> kV?
        """,
        given={
            "f_hz": 50,
            "z_ohm": 0.5 + 2j,
            "p_kw": 200,
            "pf": 0.8,
            "v_ll_kv": 10,
            "z_delta_ohm": 18 + 45j,
            "pf_new": 0.98,
        },
        asks={
            "a_v_send_ln_v": "phase voltage, to five figures",
            "a_p_send_kw": "real power sent, to five figures",
            "a_q_send_kvar": "reactive power sent",
            "b_v_load_ll_v": "line voltage",
            "c_capacitance_uf": "capacitance for (c)",
            "d_capacitance_uf": "capacitance for (d)",
        },
        fine=["a_v_send_ln_v", "a_p_send_kw"],
        hints=[
            r"In (d) the load and bank have admittance $Y + jB$, and $V_S / V = 1 + Z(Y + jB)$.",
            r"Setting $|1 + ZY + jZB|^2 = 1$ gives a quadratic in $B = \omega C$.",
        ],
        erratum="The text prints 3817 µF for (d) without working. The condition has two roots, "
        "203 µF and 3159 µF, and the printed value is neither.",
    ),
    Problem(
        "psa-6",
        "An excavator that digs and generates",
        r"""
        An excavator works from a steady <<v_ll_kv>> kV, <<f_hz>> Hz, three-phase supply. While
        digging it takes <<dig_mva>> MVA at power factor <<dig_pf>> lagging. While lowering its
        bucket it *delivers* <<back_mw>> MW and still *absorbs* <<back_mvar>> Mvar. The jump in
        current upsets a relay. Find the fixed star-connected bank that makes the supply current
        equally large in both states.

        *The source text's digging load is damaged; this value is a reconstruction.*
        """,
        given={
            "v_ll_kv": 36.5,
            "f_hz": 50,
            "dig_mva": 0.92,
            "dig_pf": 0.8,
            "back_mw": 0.05,
            "back_mvar": 0.0866,
        },
        asks={"q_bank_mvar": "three-phase rating", "capacitance_uf": "capacitance per phase"},
        hints=[
            "At one voltage, equal currents mean equal apparent powers.",
            r"Square both sides of $|S_1 - jQ_C| = |S_2 - jQ_C|$: the terms in $Q_C^2$ cancel.",
        ],
        erratum="The text's 6.44 µF is three times too large: it divides three-phase reactive "
        "power by the square of the phase voltage.",
    ),
    Problem(
        "ex-1-4",
        "Where should the capacitors stand?",
        """
        A plant is fed through a long cable. One engineer would put the capacitor bank at the
        substation, where there is room; another wants it at the plant. The meter at the substation
        would show nearly the same power factor either way. Which place is better, and why? Say what
        happens to the cable's current, its losses and the plant's voltage.
        """,
        hints=["Follow the reactive power from where it is made to where it is used."],
    ),
    Problem(
        "ex-1-5",
        "Design: one more motor",
        r"""
        A workshop takes <<p_kw>> kW at power factor <<pf>> lagging from a <<rating_kva>> kVA,
        400 V transformer. It wants to add a <<motor_hp>> hp motor, <<efficiency_pct>> % efficient,
        at power factor <<motor_pf>> lagging. Capacitors come in three-phase cans of 25 kvar. Keep
        the transformer within its rating with as few cans as possible.
        """,
        given={
            "rating_kva": OneOf(400, 315, 500, 630),
            "p_kw": Between(180, 480, 10, book=260),
            "pf": Between(0.68, 0.8, 0.01, book=0.72),
            "motor_hp": OneOf(100, 75, 125, 150),
            "efficiency_pct": Between(88, 94, 1, book=92),
            "motor_pf": Between(0.8, 0.88, 0.01, book=0.85),
        },
        accept=_extension_is_clear_cut,
        asks={
            "s_before_kva": "load with the motor and no capacitors",
            "q_least_kvar": "least reactive power that the bank must supply",
            "cans_count": "number of cans",
            "i_after_a": "line current with those cans",
        },
        solve=_extension,
        hints=[
            "Horsepower is what comes out of the shaft. The supply must cover the losses too.",
            r"Capacitors leave $P$ alone, so the transformer has room for $\sqrt{S^2 - P^2}$ of "
            "reactive power.",
        ],
        slips=[
            Slip(
                "The motor's losses are missing: divide its output by its efficiency.",
                lambda g: _extension(g, efficiency=1),
            )
        ],
    ),
]
