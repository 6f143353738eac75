"""Problems of chapter 8: the bus admittance matrix and Gauss-Seidel."""

from functools import cache, partial
from typing import Any

import numpy as np

from ps_course.circuits import load_voltage, phasor, transfer
from ps_course.homework.problem import Answer, Between, Function, Given, OneOf, Problem, Slip
from ps_course.loadflow import LoadFlow, gauss_seidel, newton
from ps_course.network import Branch, Bus, Generator, Network, kron_reduce, ybus

_BANK_MVAR, _LEAST_PU = 25, 0.95


def _town(load_mw: float = 400, load_mvar: float = 250, q_max_mvar: float = 200) -> Network:
    town = Bus(2, load_mw=load_mw, load_mvar=load_mvar)
    lines = [Branch(1, 2, 0.02 + 0.04j), Branch(1, 3, 0.01 + 0.03j), Branch(2, 3, 0.0125 + 0.025j)]
    buses = [Bus(1, "slack", v_pu=1.05), town, Bus(3, "pv", v_pu=1.04)]
    return Network(buses, lines, [Generator(3, 200, q_max_mvar=q_max_mvar)])


def _pair(far: Bus, branch: Branch) -> Network:
    return Network([Bus(1, "slack"), far], [branch], [Generator(2)] * (far.kind == "pv"))


def _matrix(*branches: Branch) -> np.ndarray:
    n = max(max(branch.from_bus, branch.to_bus) for branch in branches)
    return ybus(Network([Bus(k + 1) for k in range(n)], branches))


def _second_row(y: np.ndarray) -> dict[str, Any]:
    return {"g_row2_pu": y[1].real, "b_row2_pu": y[1].imag}


def _charged_row(g: Given, share: float = 1) -> dict[str, Any]:
    first = Branch(1, 2, complex(g.r12, g.x12), b_pu=share * g.b12)
    return _second_row(_matrix(first, Branch(2, 3, complex(g.r23, g.x23), b_pu=share * g.b23)))


def _regulators(g: Given) -> dict[str, float]:
    tapped, shifted = (
        LoadFlow.at(_pair(Bus(2), branch), np.ones(2)).flow(1, 2)
        for branch in (Branch(1, 2, 0.1j, tap=1.05), Branch(1, 2, 0.1j, shift_deg=3))
    )
    return {"tap_q_mvar": tapped.imag, "shift_p_mw": shifted.real}


def _tapped_chain(g: Given) -> dict[str, float]:
    y = _matrix(Branch(1, 2, 1j * g.x_t, tap=g.tap), Branch(2, 3, 1j * g.x_line))
    y[1, 1] += 1j * g.capacitor_mvar / 100
    b, reduced = y.imag, kron_reduce(y, [0, 2]).imag
    return {"b11_pu": b[0, 0], "b12_pu": b[0, 1], "b22_pu": b[1, 1], "b13_new_pu": reduced[0, 1]}


def _two_bus(g: Given) -> dict[str, Any]:
    v = [abs(load_voltage(1, 0.1j, s)) for s in (1 + 1j, 2 + 2j)]
    held = newton(_pair(Bus(2, "pv", load_mw=250, load_mvar=300), Branch(1, 2, 0.1j)))
    return {
        "v2_pu": v,
        "delta_deg": held.va_deg[1],
        "q_capacitor_pu": held.generation(2).imag / 100,
    }


def _town_flows(g: Given) -> dict[str, float]:
    flow = newton(_town())
    sent = flow.flow(1, 2)
    return {
        "p12_mw": sent.real,
        "q12_mvar": sent.imag,
        "losses_mw": flow.losses_mw,
        "p1_mw": flow.generation(1).real,
    }


def _line_flow(g: Given, share: float = 1) -> dict[str, float]:
    series = transfer(g.v1, g.v2, g.delta_deg, complex(g.r, g.x))
    s12 = 100 * (series.sent - 0.5j * share * g.b * g.v1**2)
    s21 = 100 * (-series.received - 0.5j * share * g.b * g.v2**2)
    return {
        "p12_mw": s12.real,
        "q12_mvar": s12.imag,
        "q21_mvar": s21.imag,
        "loss_mw": (s12 + s21).real,
    }


def _one_sweep(g: Given) -> dict[str, float]:
    net = _pair(Bus(2, v_pu=0.99, load_mw=60, load_mvar=100), Branch(1, 2, g.z_pu))
    flow = gauss_seidel(net, stop_after=1)
    held = gauss_seidel(_pair(Bus(2, "pv", load_mw=60, load_mvar=100), *net.branches), stop_after=1)
    return {
        "v2_pu": flow.vm_pu[1],
        "v2_deg": flow.va_deg[1],
        "p1_pu": flow.generation(1).real / 100,
        "q1_pu": flow.generation(1).imag / 100,
        "q_capacitor_pu": held.generation(2).imag / 100,
    }


def _four_sweeps(g: Given) -> dict[str, float]:
    a, b = (
        gauss_seidel(_pair(bus, Branch(1, 2, 1j * g.x_pu)), stop_after=4)
        for bus in (Bus(2, load_mw=50), Bus(2, "pv", load_mw=75, load_mvar=50))
    )
    return {
        "a_v2_pu": a.vm_pu[1],
        "a_v2_deg": a.va_deg[1],
        "a_p1_pu": a.generation(1).real / 100,
        "a_q1_pu": a.generation(1).imag / 100,
        "b_v2_deg": b.va_deg[1],
        "b_qg2_pu": b.generation(2).imag / 100,
        "b_p1_pu": b.generation(1).real / 100,
        "b_q1_pu": b.generation(1).imag / 100,
    }


def _sweep(y: np.ndarray, s: np.ndarray, v: np.ndarray, seidel: bool = True) -> np.ndarray:
    """A sweep in matrix form: the entries that multiply new voltages stay on the left."""
    left = np.tril(y[1:, 1:]) if seidel else np.diag(np.diag(y)[1:])
    return v + np.r_[0, np.linalg.solve(left, (np.conj(s / v) - y @ v)[1:])]


@cache
def _during_repair(load_mw: float, load_mvar: float, q_max_mvar: float, banks: int) -> float:
    """Return the town's voltage with line 1-2 open."""
    net = _town(load_mw, load_mvar, q_max_mvar).with_branch(1, 2, in_service=False)
    return float(newton(net.with_bus(2, shunt_mvar=_BANK_MVAR * banks), q_limits=True).vm_pu[1])


def _repair(g: Given, least_pu: float = _LEAST_PU) -> dict[str, float]:
    v_with = partial(_during_repair, g.load_mw, g.load_mvar, g.q_max_mvar)
    banks = next(n for n in range(30) if v_with(n) >= least_pu)
    return {
        "v_before_pu": v_with(0),
        "banks_count": banks,
        "v_after_pu": v_with(banks),
        "q_banks_mvar": _BANK_MVAR * banks * v_with(banks) ** 2,
    }


def _repair_is_clear_cut(g: Given) -> bool:
    fewer, more = (_repair(g, _LEAST_PU + margin)["banks_count"] for margin in (-0.001, 0.001))
    return fewer == more > 0


_VOLTAGE = Answer("voltage magnitude at bus 2, to four figures", rtol=2e-4)
_SQUARE = [Branch(k, k % 4 + 1, 0.01 * k + 0.1j, b_pu=0.05) for k in range(1, 5)]

PROBLEMS = [
    # Worked examples
    Problem(
        "eg-8-1",
        "The town's Y-bus",
        asks={"g_row2_pu": "", "b_row2_pu": ""},
        solve=lambda g: _second_row(ybus(_town())),
    ),
    Problem(
        "eg-8-2",
        "A tap and a phase shift",
        asks={"tap_q_mvar": "", "shift_p_mw": ""},
        solve=_regulators,
    ),
    Problem(
        "eg-8-3",
        "A junction disappears",
        asks={"x_delta_pu": ""},
        solve=lambda g: {"x_delta_pu": (0.1 * 0.2 + 0.2 * 0.4 + 0.4 * 0.1) / np.r_[0.4, 0.2, 0.1]},
    ),
    Problem(
        "psa-lf-1",
        "Two solutions, or none",
        asks={"v2_pu": "", "delta_deg": "", "q_capacitor_pu": ""},
        solve=_two_bus,
    ),
    Problem("psa-ex9-4", "Two sweeps for the town"),
    Problem(
        "eg-8-6",
        "Where the power goes",
        asks={"p12_mw": "", "q12_mvar": "", "losses_mw": "", "p1_mw": ""},
        solve=_town_flows,
    ),
    # Exercises
    Problem(
        "ex-8-1",
        "One row of Y-bus",
        r"""
        Line 1-2 has a series impedance of <<r12>> + j<<x12>> pu and a total charging susceptance
        of <<b12>> pu. Line 2-3 has <<r23>> + j<<x23>> pu and <<b23>> pu. No line joins buses 1
        and 3. Find the second row of $Y = G + jB$.
        """,
        given={
            "r12": Between(0.02, 0.05, 0.01, book=0.03),
            "x12": Between(0.15, 0.3, 0.01, book=0.2),
            "b12": Between(0.2, 0.4, 0.02, book=0.3),
            "r23": Between(0.01, 0.04, 0.01, book=0.02),
            "x23": Between(0.1, 0.2, 0.01, book=0.12),
            "b23": Between(0.12, 0.24, 0.02, book=0.18),
        },
        asks={
            "g_row2_pu": "the list $G_{21}, G_{22}, G_{23}$",
            "b_row2_pu": "the list $B_{21}, B_{22}, B_{23}$",
        },
        solve=_charged_row,
        hints=[
            "Invert each impedance as a complex number: $1/(R + jX)$ is not $1/R + 1/jX$.",
            "Half of each line's charging stands at bus 2, and it enters the diagonal only.",
        ],
        slips=[
            Slip(
                "Only half of a line's charging belongs at each end.",
                lambda g: {"b_row2_pu": _charged_row(g, 2)["b_row2_pu"]},
            ),
            Slip(
                "The line charging is missing from the diagonal.",
                lambda g: {"b_row2_pu": _charged_row(g, 0)["b_row2_pu"]},
            ),
        ],
    ),
    Problem(
        "ex-8-2",
        "Flows from voltages",
        r"""
        A load flow gives $V_1 = <<v1>>\angle 0°$ and $V_2 = <<v2>>\angle{-<<delta_deg>>°}$ pu. The
        line between these buses has <<r>> + j<<x>> pu in series and <<b>> pu of total charging, on
        a 100 MVA base. What power enters it at each end, and how much real power does it lose?
        """,
        given={
            "v1": Between(1.03, 1.06, 0.01, book=1.04),
            "v2": Between(0.95, 0.98, 0.01, book=0.97),
            "delta_deg": Between(4, 9, 0.5, book=6),
            "r": Between(0.01, 0.02, 0.002, book=0.016),
            "x": Between(0.08, 0.12, 0.01, book=0.1),
            "b": Between(0.1, 0.2, 0.02, book=0.16),
        },
        asks={
            "p12_mw": "real power into the line at bus 1",
            "q12_mvar": "reactive power into the line at bus 1",
            "q21_mvar": "reactive power into the line at bus 2",
            "loss_mw": "real power lost",
        },
        solve=_line_flow,
        hints=[
            "The current into one end feeds the series impedance and that end's half of the "
            "charging.",
            "The loss is the small difference of two large numbers, so keep every digit.",
        ],
        slips=[
            Slip(
                "The charging at this end of the line is missing.",
                lambda g: {k: v for k, v in _line_flow(g, 0).items() if k[0] == "q"},
            ),
            Slip(
                "Only half of a line's charging belongs at each end.",
                lambda g: {k: v for k, v in _line_flow(g, 2).items() if k[0] == "q"},
            ),
        ],
    ),
    Problem(
        "ex-8-3",
        "A tap, and a bus eliminated",
        r"""
        A transformer of j<<x_t>> pu joins buses 1 and 2, with a ratio of <<tap>> : 1 on the side
        of bus 1. A line of j<<x_line>> pu joins buses 2 and 3. Bus 2 has no load, only a capacitor
        rated <<capacitor_mvar>> Mvar at 1 pu; the base is 100 MVA. Build $Y = jB$, and then
        eliminate bus 2.
        """,
        given={
            "x_t": Between(0.08, 0.14, 0.01, book=0.1),
            "tap": OneOf(0.95, 0.9, 0.925, 1.05, 1.075, 1.1),
            "x_line": Between(0.2, 0.4, 0.05, book=0.25),
            "capacitor_mvar": Between(30, 60, 10, book=40),
        },
        asks={
            "b11_pu": "$B_{11}$",
            "b12_pu": "$B_{12}$",
            "b22_pu": "$B_{22}$",
            "b13_new_pu": "the entry of $B$ between buses 1 and 3 after the reduction",
        },
        solve=_tapped_chain,
        hints=[
            "The tap side's diagonal entry is divided by $t^2$, and the mutual entries by $t$.",
            r"The capacitor adds $+jQ$ to $Y_{22}$. Then $Y'_{13} = Y_{13} - Y_{12}Y_{23}/Y_{22}$.",
        ],
        slips=[
            Slip(
                "The tap is on the side of bus 1, whose diagonal entry is divided by its square.",
                lambda g: {"b11_pu": -1 / g.x_t},
            ),
            Slip(
                "A capacitor adds +jQ to the diagonal, against the sign of the lines.",
                lambda g: {"b22_pu": -1 / g.x_t - 1 / g.x_line - g.capacitor_mvar / 100},
            ),
            Slip(
                "The capacitor is missing from the diagonal.",
                lambda g: {"b22_pu": -1 / g.x_t - 1 / g.x_line},
            ),
        ],
    ),
    Problem(
        "psa-ex7-5",
        "One sweep, without and with a capacitor",
        r"""
        The slack bus, at $1\angle0°$, feeds a load of 0.6 + j1 pu at bus 2 through <<z_pu>> pu.

        **(a)** Start from $V_2 = 0.99\angle0°$. Find $V_2$ after one Gauss-Seidel sweep, and the
        power $S_1$ that the slack bus sends at that voltage.

        **(b)** An adjustable capacitor at bus 2 now holds $|V_2| = 1$. Make one sweep from
        $1\angle0°$, and find the capacitor's output at the new voltage.
        """,
        given={"z_pu": 0.03 + 0.1j},
        asks={
            "v2_pu": _VOLTAGE,
            "v2_deg": "its angle",
            "p1_pu": "real power from bus 1",
            "q1_pu": "reactive power from bus 1",
            "q_capacitor_pu": "the capacitor's output in (b)",
        },
        solve=_one_sweep,
        fine=["v2_pu"],
        hints=[
            r"With two buses the update is $V_2 = V_1 + Z\,(S_2/V_2)^*$, and a load's $S_2$ is "
            "negative.",
            "In (b), find the injection $Q_2$, update, rescale, and find $Q_2$ again. The "
            "capacitor supplies that and the load's reactive power too.",
        ],
        slips=[
            Slip(
                "That is the injection at bus 2. The capacitor supplies the load's 1 pu as well.",
                lambda g: {"q_capacitor_pu": _one_sweep(g)["q_capacitor_pu"] - 1},
            )
        ],
    ),
    Problem(
        "psa-lf-2",
        "Four sweeps on two buses",
        r"""
        A line of j<<x_pu>> pu joins the slack bus, at $1\angle0°$, to bus 2. In each part, make
        four sweeps from $V_2 = 1\angle0°$, and work out the powers at the last voltage.

        **(a)** Bus 2 has a load of 0.5 + j1 pu, and a source of j1 pu. Find $V_2$ and $S_1$.

        **(b)** The load becomes 1 + j0.5 pu. A generator at bus 2 gives 0.25 pu of real power, and
        holds $|V_2| = 1$. Find the angle of $V_2$, the generator's reactive power, and $S_1$.
        """,
        given={"x_pu": 0.4},
        asks={
            "a_v2_pu": _VOLTAGE,
            "a_v2_deg": "its angle",
            "a_p1_pu": "real power from bus 1",
            "a_q1_pu": "reactive power from bus 1",
            "b_v2_deg": "angle of bus 2",
            "b_qg2_pu": "the generator's reactive power",
            "b_p1_pu": "real power from bus 1",
            "b_q1_pu": "reactive power from bus 1",
        },
        solve=_four_sweeps,
        fine=["a_v2_pu"],
        hints=[
            "Only the net injection matters: generation less load.",
            "In (b) every sweep has three steps: find $Q_2$, update $V_2$, and rescale it.",
        ],
        slips=[
            Slip(
                "That is the injection at bus 2. The generator supplies the load's 0.5 pu as well.",
                lambda g: {"b_qg2_pu": _four_sweeps(g)["b_qg2_pu"] - 0.5},
            )
        ],
    ),
    Problem(
        "ex-8-4",
        "A function that makes one sweep",
        """
        Write a function that makes one Gauss-Seidel sweep on a network of any size, and returns
        all the new voltages. Position 0 is the slack bus. Every other bus is a PQ bus, and they
        are updated in order.
        """,
        asks={
            "sweep": Function(
                "complex NumPy arrays of Y-bus, the injections and the present voltages, in pu",
                arguments="y, s, v",
                inputs=[
                    (_matrix(Branch(1, 2, 0.1j)), np.array([0, -1 - 0.5j]), np.ones(2, complex)),
                    (ybus(_town()), np.array([0, -4 - 2.5j, 2 + 1j]), np.array([1.05, 1, 1 + 0j])),
                    (
                        _matrix(*_SQUARE),
                        np.array([0, -1.2 - 0.4j, 0.5 + 0.2j, -0.9 - 0.3j]),
                        phasor(np.array([1.02, 0.97, 1, 0.98]), np.array([0, -9, -3, -7])),
                    ),
                ],
            )
        },
        solve=lambda g: {"sweep": _sweep},
        hints=[
            "The sum over the other buses is `y[i] @ v - y[i, i] * v[i]`.",
            "For a line of j0.1 and a load of 1 + j0.5, a flat start gives $V_2 = 0.95 - j0.1$.",
        ],
        slips=[
            Slip(
                "This is a Jacobi sweep. Gauss-Seidel uses each new voltage at once.",
                lambda g: {"sweep": lambda y, s, v: _sweep(y, s, v, seidel=False)},
            )
        ],
    ),
    Problem(
        "psa-ex2-5",
        "A ring of four buses",
        r"""
        Four 138 kV lines form a ring. The base is 100 MVA, and $B$ is each line's total charging.

        | line | R (pu) | X (pu) | B (pu) |
        |---|---|---|---|
        | 1-2 | 0.042 | 0.168 | 0.041 |
        | 2-3 | 0.031 | 0.126 | 0.031 |
        | 3-4 | 0.084 | 0.336 | 0.082 |
        | 4-1 | 0.053 | 0.210 | 0.051 |

        The loads at buses 1 to 4 are <<loads_mva>> MVA. Bus 1 is the slack bus, at 1.01 pu. Bus 2
        generates 180 MW and holds 1.01 pu. Bus 4 has a source of 10 Mvar. Start with all angles at
        zero, and buses 3 and 4 at 1 pu.

        **(a)** Make one Gauss-Seidel sweep in the order 2, 3, 4. Find the new voltages, and the
        generation at bus 1 that they imply.

        **(b)** A look ahead to chapter 9. The *Jacobian* is the table of slopes of the known
        injections against the unknowns. Its rows here are $P_2, P_3, P_4, Q_3, Q_4$, and its
        columns $\delta_2, \delta_3, \delta_4$ (in radians), $|V_3|, |V_4|$. Find it at the
        *starting* voltages, by nudging one unknown at a time and watching the injections.
        """,
        given={
            "z_pu": [0.042 + 0.168j, 0.031 + 0.126j, 0.084 + 0.336j, 0.053 + 0.21j],
            "b_pu": [0.041, 0.031, 0.082, 0.051],
            "loads_mva": [65 + 30j, 115 + 60j, 85 + 40j, 70 + 30j],
        },
        asks={
            "v_pu": "magnitudes at buses 2, 3 and 4, to four figures",
            "angles_deg": "their angles",
            "pg1_mw": "real generation at bus 1",
            "qg1_mvar": "reactive generation at bus 1",
            "jacobian_order_count": "number of rows in the Jacobian",
            "jacobian_row2_pu": "its second row",
            "jacobian_column2_pu": "its second column",
        },
        fine=["v_pu"],
        hints=[
            "Rescale $V_2$ to 1.01 pu before bus 3 uses it. Generation is injection plus load.",
            r"Write a function from the five unknowns to the five injections, using $S = V(YV)^*$. "
            "Add $10^{-6}$ to one unknown: the change, divided by $10^{-6}$, is one column.",
        ],
    ),
    Problem(
        "ex-8-5",
        "Why a slack bus?",
        """
        A dispatcher knows the schedule of every generator, and every load. She asks why the program
        will not simply take the real power of all the buses as given. Explain. She then moves the
        slack to another generator's bus, and gives the old slack bus the output that the first run
        found for it. What changes in the results, if every voltage set point stays as it was?
        """,
        hints=[
            "Add up the real injections of all the buses. What must the sum equal?",
            "Do the power equations contain the angles themselves, or only their differences?",
        ],
    ),
    Problem(
        "ex-8-6",
        "Design: capacitors for a repair",
        r"""
        In the chapter's three-bus network, line 1-2 must be taken out for repair. That leaves line
        1-3, of 0.01 + j0.03 pu, and line 2-3, of 0.0125 + j0.025 pu, on 100 MVA. Bus 1 is the slack
        bus, at 1.05 pu. Bus 3 gives 200 MW, and holds 1.04 pu if it can with at most <<q_max_mvar>>
        Mvar. The town at bus 2 will take <<load_mw>> MW and <<load_mvar>> Mvar.

        Mobile capacitor banks are rated 25 Mvar at 1 pu. What is the least number of them, at bus
        2, that keeps the town at 0.95 pu or more? You may use `gauss_seidel`.
        """,
        given={
            "load_mw": Between(340, 420, 10, book=380),
            "load_mvar": Between(190, 260, 10, book=230),
            "q_max_mvar": Between(100, 180, 20, book=140),
        },
        accept=_repair_is_clear_cut,
        asks={
            "v_before_pu": Answer("the town's voltage with no banks, to four figures", rtol=2e-4),
            "banks_count": "number of banks",
            "v_after_pu": Answer("the town's voltage with them, to four figures", rtol=2e-4),
            "q_banks_mvar": "the reactive power that they then deliver",
        },
        solve=_repair,
        fine=["v_before_pu", "v_after_pu"],
        hints=[
            "Pass `q_limits=True`, and add one bank at a time with "
            "`net.with_bus(2, shunt_mvar=...)`.",
            "A capacitor is an admittance, so its output goes with the square of the voltage.",
        ],
        slips=[
            Slip(
                "Bus 3 cannot hold its voltage here. Enforce its reactive limit.",
                lambda g: {"v_before_pu": _during_repair(g.load_mw, g.load_mvar, np.inf, 0)},
            ),
            Slip(
                "That is their rating at 1 pu. A capacitor's output goes with the square of the "
                "voltage.",
                lambda g: {"q_banks_mvar": _BANK_MVAR * _repair(g)["banks_count"]},
            ),
        ],
    ),
]
