"""Problems of chapter 22: converter-connected generation."""

import math
from typing import Any

from scipy.optimize import brentq

from ps_course.dg.converter import (
    DcSource,
    converter_voltage,
    experiment,
    inverse_park,
    limit_current,
    park,
    supported_voltage,
)
from ps_course.homework.problem import Between, Function, Given, OneOf, Problem, Slip


def _bridging(g: Given) -> dict[str, float]:
    source, energy_j = DcSource(g.capacitance_farad), g.step_w**2 / (2 * g.ramp_w_per_s)
    lowest_v = brentq(
        lambda v: source.energy_j(source.v_rest_v) - source.energy_j(v) - energy_j, 0, 90
    )
    return {
        "energy_kj": energy_j / 1e3,
        "least_farad": g.capacitance_farad * energy_j / source.usable_j,
        "lowest_v": lowest_v,
    }


def _laboratory_sag(g: Given) -> dict[str, float]:
    test: Any = experiment("sag")
    before = abs(test.supply.thevenin(0, test.load_pu)[0])
    v_open, z = test.supply.thevenin(g.sag_pu, test.load_pu)
    i_pu = brentq(lambda i: supported_voltage(v_open, z, i) - before, 0, 1)
    return {"sagged_pu": abs(v_open), "current_pu": i_pu}


def _snapshot(g: Given) -> dict[str, Any]:
    theta, i_abc = math.radians(g.theta_deg), [g.ia_a, g.ib_a, -g.ia_a - g.ib_a]
    v = inverse_park(g.v_ll_v * math.sqrt(2 / 3), theta)
    i, quadrature = park(i_abc, theta), (v[[1, 2, 0]] - v[[2, 0, 1]]) / math.sqrt(3)
    return {"current_dq_a": [i.real, i.imag], "p_w": v @ i_abc, "q_var": quadrature @ i_abc}


def _hardware(g: Given, sign: int = 1) -> dict[str, float]:
    z_ohm = g.r_ohm + 2j * math.pi * g.f_hz * g.l_mh / 1e3
    u = converter_voltage(g.v_ll_v * math.sqrt(2 / 3), sign * 1j * 1e3 * g.s_kva, z_ohm)
    return {
        "link_v": 2 * abs(u),
        "kp_ohm": g.l_mh / g.tau_ms,
        "ki_ohm_per_s": 1e3 * g.r_ohm / g.tau_ms,
    }


def _limited(i_d: float, i_q: float, limit: float) -> list[float]:
    i = limit_current(complex(i_d, i_q), limit)
    return [i.real, i.imag]


def _support(g: Given) -> dict[str, float]:
    def voltage(i_pu: float) -> float:
        return supported_voltage(g.v_open_pu, complex(g.r_pu, g.x_pu), i_pu)

    i_pu = brentq(lambda i: voltage(i) - 0.9, 0, 1) if voltage(1) > 0.9 else 1
    return {"best_pu": voltage(1), "current_pu": i_pu, "p_pu": 0.9 * math.sqrt(1 - i_pu**2)}


def _bank(g: Given, swing_v2: float | None = None) -> dict[str, float]:
    energy_j = (1e3 * g.step_kw) ** 2 / (2 * g.ramp_w_per_s)
    least = 2 * energy_j / (swing_v2 or g.v_rest_v**2 - g.v_min_v**2)
    series = math.ceil(g.v_max_v / 2.7)
    strings = math.ceil(least * series / g.cell_farad)
    return {
        "least_farad": least,
        "series_count": series,
        "strings_count": strings,
        "lowest_v": math.sqrt(g.v_rest_v**2 - 2 * energy_j * series / (strings * g.cell_farad)),
    }


def _bank_is_clear_cut(g: Given) -> bool:
    bank = _bank(g)
    strings = bank["least_farad"] * bank["series_count"] / g.cell_farad
    return 1 < strings < 8 and 0.1 < strings % 1 < 0.9


PROBLEMS = [
    # Worked examples
    Problem(
        "eg-22-1",
        "Bridging a step",
        given={"step_w": 2000, "ramp_w_per_s": 200, "capacitance_farad": 5},
        asks={"energy_kj": "", "least_farad": "", "lowest_v": ""},
        solve=_bridging,
    ),
    Problem("dg-converter-dq", "The voltage that the converter must make"),
    Problem("dg-scaled-bases", "A grid on a bench"),
    Problem(
        "eg-22-2",
        "The current that cancels a sag",
        given={"sag_pu": 0.3},
        asks={"sagged_pu": "", "current_pu": ""},
        solve=_laboratory_sag,
    ),
    # Exercises
    Problem(
        "dg-scaled-lines",
        "Winding the model's lines",
        """
        The real network is on <<real_mva>> MVA and <<real_kv>> kV, and its model on <<model_kva>>
        kVA and <<model_v>> V, both at <<f_hz>> Hz. Sections L0 to L5 are <<lengths_km>> km long, at
        <<z_ohm_per_km>> Ω/km. Find the resistor and the coil that stand for each section.
        """,
        given={
            "real_mva": 500,
            "real_kv": 220,
            "model_kva": 5,
            "model_v": 380,
            "f_hz": 50,
            "lengths_km": [32, 90, 90, 90, 90, 55],
            "z_ohm_per_km": 0.0597 + 0.387j,
        },
        asks={
            "x_pu": "a list of the six reactances",
            "r_model_ohm": "the model's six resistances",
            "x_model_ohm": "its six reactances",
            "l_model_mh": "its six inductances",
        },
        hints=["Go from real ohms to per unit on one base, and back to ohms on the other."],
    ),
    Problem(
        "ex-22-1",
        "Power from one snapshot",
        r"""
        A converter feeds a balanced <<v_ll_v>> V grid. At one instant its phase-locked loop reads
        $\theta = <<theta_deg>>°$, and the currents towards the grid are $i_a = <<ia_a>>$ A and
        $i_b = <<ib_a>>$ A. There is no neutral wire. Find the dq current and the power delivered.
        """,
        given={
            "v_ll_v": OneOf(400, 380, 415),
            "theta_deg": Between(20, 50, 5, book=40),
            "ia_a": Between(10, 16, 0.5, book=12),
            "ib_a": Between(-9, -5, 0.5, book=-5),
        },
        asks={
            "current_dq_a": "a list of the d and q currents",
            "p_w": "real power",
            "q_var": "reactive power",
        },
        solve=_snapshot,
        hints=[
            "The three currents add up to zero. Form the space vector, and turn it back by θ.",
            r"$v_d$ is the *peak phase* voltage, and $P = \frac32 v_d i_d$.",
        ],
        slips=[
            Slip(
                "The factor 3/2 is missing: three phases, and peak values in place of RMS.",
                lambda g: {name: _snapshot(g)[name] / 1.5 for name in ("p_w", "q_var")},
            ),
            Slip(
                "The d voltage is the peak of the phase voltage, and not the line voltage.",
                lambda g: {name: _snapshot(g)[name] * math.sqrt(1.5) for name in ("p_w", "q_var")},
            ),
        ],
    ),
    Problem(
        "ex-22-2",
        "The DC link and the gains",
        """
        A <<s_kva>> kVA converter meets a <<v_ll_v>> V, <<f_hz>> Hz grid through <<r_ohm>> Ω and
        <<l_mh>> mH per phase. **(a)** What is the lowest DC-link voltage that lets it deliver its
        whole rating as reactive power? **(b)** Choose the gains that make its current follow an
        order with a time constant of <<tau_ms>> ms.
        """,
        given={
            "s_kva": Between(10, 20, 1, book=15),
            "v_ll_v": OneOf(400, 380, 480),
            "f_hz": lambda g: 60 if g.v_ll_v == 480 else 50,
            "r_ohm": Between(0.04, 0.1, 0.01, book=0.06),
            "l_mh": Between(2, 4, 0.5, book=3),
            "tau_ms": OneOf(1.5, 1, 2, 2.5),
        },
        asks={
            "link_v": "(a) DC-link voltage",
            "kp_ohm": "(b) proportional gain",
            "ki_ohm_per_s": "(b) integral gain",
        },
        solve=_hardware,
        hints=[r"Find $u = v + (R + j\omega L)\,i$. A leg can make a peak of $V_{dc}/2$ at most."],
        slips=[
            Slip(
                "That would match the grid's peak only. Add the drop across the filter.",
                lambda g: {"link_v": 2 * g.v_ll_v * math.sqrt(2 / 3)},
            ),
            Slip(
                "That converter absorbs reactive power. Delivering it takes a negative q current.",
                lambda g: _hardware(g, sign=-1),
            ),
            Slip(
                "That is the peak that a leg must make. The link needs twice as much.",
                lambda g: {"link_v": _hardware(g)["link_v"] / 2},
            ),
        ],
    ),
    Problem(
        "ex-22-3",
        "A function for the current limit",
        """
        Write the converter's limiter. Given the d and q currents that the outer loops want, it
        returns the pair that is allowed. The reactive current is served first, the real current
        gets what room is left, and both keep their signs.
        """,
        asks={
            "limited": Function(
                "the two orders and the limit on the magnitude; returns the d and q currents",
                arguments="i_d, i_q, limit",
                inputs=[(0.5, -0.3, 1), (0.9, -0.8, 1), (0.7, -1.6, 1.2), (-14, 5, 13), (0, 2, 1)],
            )
        },
        solve=lambda g: {"limited": _limited},
        hints=["Use `np.clip` twice. The second bound comes from Pythagoras."],
    ),
    Problem(
        "ex-22-4",
        "Holding up a bus",
        """
        During a fault, the network seen from a converter is <<v_open_pu>> pu behind <<r_pu>> +
        j<<x_pu>> pu, on the converter's rating. Its current limit is 1 pu. **(a)** What voltage
        does it reach with all its current reactive? **(b)** What purely reactive current gives
        0.9 pu? **(c)** With that reactive current and that voltage, how much real power would the
        limit leave room for?
        """,
        given={
            "v_open_pu": Between(0.55, 0.75, 0.01, book=0.62),
            "r_pu": Between(0.1, 0.18, 0.01, book=0.15),
            "x_pu": Between(0.3, 0.5, 0.01, book=0.38),
        },
        accept=lambda g: 0.93 < _support(g)["best_pu"] < 1.05,
        asks={
            "best_pu": "(a) voltage",
            "current_pu": "(b) size of the reactive current",
            "p_pu": "(c) real power",
        },
        solve=_support,
        hints=[r"Solve $|V_{oc}|^2 = (V - XI)^2 + (RI)^2$ for $V$ in (a), and for $I$ in (b)."],
        slips=[
            Slip(
                "The resistance is missing. Its drop is at right angles, and lowers the voltage.",
                lambda g: {
                    "best_pu": g.v_open_pu + g.x_pu,
                    "current_pu": (0.9 - g.v_open_pu) / g.x_pu,
                },
            ),
            Slip(
                "The two currents are at right angles, so it is their squares that add.",
                lambda g: {"p_pu": 0.9 * (1 - _support(g)["current_pu"])},
            ),
        ],
    ),
    Problem(
        "ex-22-5",
        "The same converter in a city",
        """
        The converter that cancelled a 30 % sag in the laboratory is moved to a strong bus, where
        the grid's reactance is 0.02 pu on the converter's rating. Its owner finds that it now does
        almost nothing for sags, and proposes a larger supercapacitor. Why has it stopped working?
        Would the supercapacitor help? What would?
        """,
        hints=["What sets the rise in voltage, and how much energy did the sag test use?"],
    ),
    Problem(
        "ex-22-6",
        "Design: a bank from cells",
        """
        A fuel cell that ramps at <<ramp_w_per_s>> W/s must meet a step of <<step_kw>> kW. Its bank
        rests at <<v_rest_v>> V, may fall to <<v_min_v>> V, and must withstand <<v_max_v>> V. It is
        built from equal strings of <<cell_farad>> F cells, each rated 2.7 V. Design it with as few
        cells as possible, and find how low its voltage then goes.
        """,
        given={
            "ramp_w_per_s": Between(150, 300, 25, book=250),
            "step_kw": Between(2.5, 5, 0.5, book=4),
            "v_max_v": OneOf(120, 100, 150),
            "v_rest_v": lambda g: round(0.9 * g.v_max_v),
            "v_min_v": lambda g: round(0.5 * g.v_max_v),
            "cell_farad": OneOf(100, 150, 350),
        },
        accept=_bank_is_clear_cut,
        asks={
            "least_farad": "least capacitance of the bank",
            "series_count": "cells in each string",
            "strings_count": "strings in parallel",
            "lowest_v": "lowest voltage of your bank during the step",
        },
        solve=_bank,
        hints=[
            r"The bank must give $\Delta P^2/2r$ between its resting and its lowest voltage.",
            "A string of $n$ cells has $1/n$ of one cell's capacitance.",
        ],
        slips=[
            Slip(
                "The energy depends on the difference of the squares of the voltages, and not on "
                "the square of their difference.",
                lambda g: {"least_farad": _bank(g, (g.v_rest_v - g.v_min_v) ** 2)["least_farad"]},
            ),
            Slip(
                "A string must withstand the bank's highest voltage, and not just its resting one.",
                lambda g: {"series_count": math.ceil(g.v_rest_v / 2.7)},
            ),
            Slip(
                "Cells in series divide the capacitance, so a string has far less than one cell.",
                lambda g: {"strings_count": math.ceil(_bank(g)["least_farad"] / g.cell_farad)},
            ),
        ],
    ),
]
