"""Problems of chapter 7: travelling waves."""

from math import sqrt
from typing import Any

from ps_course.homework.problem import Between, Function, Given, OneOf, Problem, Slip
from ps_course.lines import Line
from ps_course.waves import Lattice, Step, WaveLine, lattice, reflection, transmission


def _constants(g: Given, v_kv: float | None = None) -> dict[str, float]:
    per_km = g.l_mh_per_km / 1e3, g.c_nf_per_km / 1e9
    line = Line.from_rlc(0, *per_km, g.length_km, g.f_hz)
    return {
        "zc_ohm": line.zc_ohm.real,
        "travel_ms": WaveLine.from_lc("S", "R", *per_km, g.length_km).travel_us / 1e3,
        "sil_mw": line.sil_mw(v_kv or g.v_kv),
        "v_open_kv": g.v_kv / abs(line.two_port().a),
    }


def _one_line(e_kv: float, r_source_ohm: float, zc_ohm: float, r_load_ohm: float) -> Lattice:
    ends = {"S": r_source_ohm, "R": r_load_ohm}
    return lattice([WaveLine("S", "R", zc_ohm, 1)], [Step("S", e_kv)], ends, until_us=100)


def _far_end_kv(
    e_kv: float, r_source_ohm: float, zc_ohm: float, r_load_ohm: float, n: int
) -> float:
    return float(_one_line(e_kv, r_source_ohm, zc_ohm, r_load_ohm).voltage_kv("R", 2 * n))


def _two_resistors(g: Given) -> dict[str, Any]:
    waves = _one_line(g.e_kv, g.r_source_ohm, g.zc_ohm, g.r_load_ohm)
    return {
        "v_first_kv": waves.waves[0].v_kv,
        "v_load_kv": waves.voltage_kv("R", [2, 4, 6]).tolist(),
        "v_final_kv": float(waves.voltage_kv("R", 100)),
    }


def _line_and_cable(g: Given) -> dict[str, Any]:
    lines = [WaveLine("S", "J", 400, 30), WaveLine("J", "R", 100, 10)]
    waves = lattice(lines, [Step("S", 100)], {"S": 0}, until_us=100)
    return {"v_junction_kv": waves.voltage_kv("J", [40, 60, 80, 100]).tolist()}


def _substation(g: Given) -> dict[str, float]:
    beyond = [g.z_line_ohm] * g.others + [g.z_cable_ohm]
    v_kv = g.surge_kv * transmission(g.z_line_ohm, *beyond)
    return {
        "v_bus_kv": v_kv,
        "v_reflected_kv": g.surge_kv * reflection(g.z_line_ohm, *beyond),
        "i_cable_ka": v_kv / g.z_cable_ohm,
        "v_transformer_kv": 2 * v_kv,
    }


def _reclosing(g: Given) -> dict[str, float]:
    e_kv = g.v_kv * sqrt(2 / 3)
    c_f = g.travel_us / 1e6 / g.zc_ohm
    return {
        "v_direct_kv": _far_end_kv(2 * e_kv, 0, g.zc_ohm, float("inf"), 1) - e_kv,
        "r_least_ohm": g.zc_ohm * (3 - g.limit_pu) / (1 + g.limit_pu),
        "heat_kj": 2e3 * c_f * e_kv**2,
    }


PROBLEMS = [
    # Worked examples
    Problem("psa-32", "A surge meets two lines"),
    Problem("psa-31", "A shorted line"),
    Problem(
        "psa-33",
        "A line that ends in a cable",
        asks={"v_junction_kv": ""},
        solve=_line_and_cable,
    ),
    # Exercises
    Problem(
        "ex-7-1",
        "What L and C tell you",
        """
        A lossless <<v_kv>> kV, <<f_hz>> Hz line is <<length_km>> km long, with
        <<l_mh_per_km>> mH/km and <<c_nf_per_km>> nF/km per phase. Find its surge impedance, its
        one-way travel time and its surge impedance load. What is the steady line voltage at its
        far end when that is open, and the sending end is at <<v_kv>> kV?
        """,
        given={
            "v_kv": OneOf(500, 345, 400),
            "f_hz": OneOf(60, 50),
            "length_km": Between(250, 500, 25, book=350),
            "l_mh_per_km": Between(0.88, 1.04, 0.02, book=0.9),
            "c_nf_per_km": lambda g: round(11.6 / g.l_mh_per_km, 1),
        },
        asks={
            "zc_ohm": "surge impedance",
            "travel_ms": "travel time",
            "sil_mw": "three-phase surge impedance load",
            "v_open_kv": "line voltage at the open end",
        },
        solve=_constants,
        hints=[
            "Put L in H/km and C in F/km before taking any root.",
            r"The line's electrical length is $\beta l = \omega T$, in radians.",
        ],
        slips=[
            Slip(
                "That is one phase's share. With the line voltage, V²/Zc covers all three.",
                lambda g: {"sil_mw": _constants(g, g.v_kv / sqrt(3))["sil_mw"]},
            )
        ],
    ),
    Problem(
        "psa-30",
        "An open line and a shorted line",
        r"""
        An ideal DC source $E$ is switched at $t = 0$ onto a dead, lossless line of surge impedance
        $Z_c$ and travel time $T$. Draw the lattice for the current, first with the far end open
        and then with it shorted. Give the sending-end current, in units of $E/Z_c$, at
        $t = T$, $3T$, $5T$ and $7T$.
        """,
        asks={
            "open_i_send_pu": "a list of the four currents, far end open",
            "short_i_send_pu": "the same, far end shorted",
        },
        hints=[
            "An ideal source reflects as a short circuit does.",
            "A current reflects with the opposite sign to its voltage.",
        ],
    ),
    Problem(
        "ex-7-2",
        "Lightning reaches a substation",
        """
        A step of <<surge_kv>> kV travels along a <<z_line_ohm>> Ω overhead line to a busbar.
        Another <<others>> long lines like it leave the busbar, and so does a <<z_cable_ohm>> Ω
        cable that ends at a transformer. To so fast a wave the transformer is an open circuit. Find
        the waves that first leave the busbar, and the voltage that the transformer first sees.
        """,
        given={
            "surge_kv": Between(500, 1200, 50, book=800),
            "z_line_ohm": Between(350, 450, 25, book=400),
            "others": OneOf(2, 3, 4),
            "z_cable_ohm": Between(30, 60, 5, book=50),
        },
        asks={
            "v_bus_kv": "voltage of the busbar",
            "v_reflected_kv": "wave sent back along the first line, with its sign",
            "i_cable_ka": "current into the cable",
            "v_transformer_kv": "first voltage at the transformer",
        },
        solve=_substation,
        hints=["The surge sees all the other lines and the cable in parallel."],
        slips=[
            Slip(
                "That is only the wave that arrives. An open end adds an equal reflection.",
                lambda g: {"v_transformer_kv": _substation(g)["v_bus_kv"]},
            ),
            Slip(
                "That is a plain voltage divider. The transmission coefficient has a factor of 2.",
                lambda g: {"v_bus_kv": _substation(g)["v_bus_kv"] / 2},
            ),
        ],
    ),
    Problem(
        "ex-7-3",
        "A lattice with two resistors",
        """
        A <<e_kv>> kV DC source with <<r_source_ohm>> Ω of internal resistance is switched onto a
        dead <<zc_ohm>> Ω line, which ends in <<r_load_ohm>> Ω. The travel time is $T$. Draw the
        lattice diagram, and read the load's voltage from it.
        """,
        given={
            "e_kv": Between(50, 200, 10, book=120),
            "r_source_ohm": Between(40, 120, 20, book=100),
            "zc_ohm": Between(300, 450, 50, book=400),
            "r_load_ohm": Between(1200, 3000, 200, book=1600),
        },
        asks={
            "v_first_kv": "the first wave",
            "v_load_kv": "a list of the load's voltage at 2T, 4T and 6T",
            "v_final_kv": "the load's final voltage",
        },
        solve=_two_resistors,
        hints=[
            "The first wave knows nothing of the load: the source sees only the surge impedance.",
            "At the load, add each arriving wave and its reflection to what was there.",
        ],
        slips=[
            Slip(
                "The source resistance and the line form a divider, so the first wave is below E.",
                lambda g: {"v_first_kv": g.e_kv},
            )
        ],
    ),
    Problem(
        "ex-7-4",
        "A function that sums the waves",
        """
        Write a function that returns the load's voltage, in the circuit of a DC source, its
        resistance, a lossless line and a load resistor, just after the $n$-th wave has arrived.
        """,
        asks={
            "far_end_kv": Function(
                "source voltage in kV, the three resistances in Ω, and the number of arrivals",
                arguments="e_kv, r_source_ohm, zc_ohm, r_load_ohm, n",
                inputs=[
                    (100, 100, 300, 900, 1),
                    (100, 0, 400, 2000, 4),
                    (50, 900, 300, 5000, 3),
                    (200, 20, 400, 50, 12),
                ],
            )
        },
        solve=lambda g: {"far_end_kv": _far_end_kv},
        hints=[r"Each arrival adds $1 + k_R$ times itself, and is $k_R k_S$ times the last."],
    ),
    Problem(
        "ex-7-5",
        "Where does the doubling come from?",
        """
        A step of voltage doubles at an open end, although there is no source there. A student
        objects that twice the voltage means four times the energy in the line's capacitance, and
        that this cannot be. Show where the energy comes from.
        """,
        hints=[
            "Compare the energy in a length of line before and after the reflection crosses it."
        ],
    ),
    Problem(
        "ex-7-6",
        "Design: a closing resistor",
        r"""
        A <<v_kv>> kV line (<<zc_ohm>> Ω, travel time <<travel_us>> µs) was switched off at both
        ends, and one phase is still charged to $-E$, where $E$ is the peak phase voltage. The
        breaker at one end recloses when the supply is at $+E$; take it to be ideal and constant.

        Find the peak at the open far end. Then choose the least resistor, in series with the
        breaker, that holds this peak to <<limit_pu>> $E$, and find the heat that it must absorb
        while the line settles.
        """,
        given={
            "v_kv": OneOf(400, 500, 765),
            "zc_ohm": Between(260, 320, 10, book=300),
            "travel_us": Between(500, 1200, 100, book=800),
            "limit_pu": Between(1.3, 1.9, 0.1, book=1.5),
        },
        asks={
            "v_direct_kv": "peak voltage to earth with no resistor",
            "r_least_ohm": "least resistance",
            "heat_kj": "heat in that phase's resistor",
        },
        solve=_reclosing,
        hints=[
            "Superpose: a step of $2E$ on a dead line, plus $-E$ everywhere.",
            "Charging a capacitor by $\\Delta V$ through any resistor leaves "
            "$\\tfrac12 C\\,\\Delta V^2$ in the resistor, and the line's whole $C$ is $T/Z_c$.",
        ],
        slips=[
            Slip(
                "The waves add to what was there: the far end starts from −E, not from zero.",
                lambda g: {"v_direct_kv": 4 * g.v_kv * sqrt(2 / 3)},
            ),
            Slip(
                "That is for a dead line. This one starts at −E, so the step is 2E.",
                lambda g: {
                    "v_direct_kv": 2 * g.v_kv * sqrt(2 / 3),
                    "r_least_ohm": g.zc_ohm * (2 / g.limit_pu - 1),
                    "heat_kj": _reclosing(g)["heat_kj"] / 4,
                },
            ),
        ],
    ),
]
