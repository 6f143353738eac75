"""Problems of chapter 9: Newton-Raphson and its decoupled forms."""

from functools import cache
from typing import Any

import numpy as np

from ps_course.homework.problem import Answer, Between, Function, Given, OneOf, Problem, Slip
from ps_course.loadflow import dc, fast_decoupled, jacobian, newton
from ps_course.network import Branch, Bus, Generator, Network, read_case

_BLOCK_MW, _BLOCK_MVAR = 5, 2
_TRIANGLE = Network(
    [Bus(1, "slack"), Bus(2, "pv", v_pu=1.05), Bus(3, load_mw=287, load_mvar=120)],
    [Branch(a, b, 0.1j, b_pu=0.02) for a, b in ((1, 2), (1, 3), (2, 3))],
    [Generator(2, 67)],
)


def _sizes(g: Given) -> dict[str, int]:
    order = 2 * (g.buses - 1) - g.pv_buses
    return {
        "order_count": order,
        "order_at_limits_count": order + g.limited,
        "y_nonzero_count": g.buses + 2 * g.branches,
    }


def _two_bus_steps(g: Given) -> dict[str, Any]:
    load = Bus(2, load_mw=100 * g.p_pu, load_mvar=100 * g.q_pu)
    net = Network([Bus(1, "slack"), load], [Branch(1, 2, 1j * g.x_pu)])
    first, second = (newton(net, stop_after=count) for count in (1, 2))
    return {
        "delta_rad": np.radians([first.va_deg[1], second.va_deg[1]]),
        "v_pu": [first.vm_pu[1], second.vm_pu[1]],
        "second_jacobian_pu": jacobian(net, first.v_pu).ravel(),
    }


def _fast_step(net: Network) -> dict[str, Any]:
    flow = fast_decoupled(net, stop_after=1)
    return {"angles_deg": flow.va_deg[1:], "v3_pu": flow.vm_pu[2]}


def _lossy_triangle(g: Given) -> Network:
    load = Bus(3, load_mw=g.load_mw, load_mvar=g.load_mvar)
    reactances = {(1, 2): g.x12, (1, 3): g.x13, (2, 3): g.x23}
    lines = [Branch(*ends, x * (0.25 + 1j)) for ends, x in reactances.items()]
    return Network([Bus(1, "slack"), Bus(2, "pv"), load], lines, [Generator(2, g.gen_mw)])


def _stale_magnitude(g: Given) -> dict[str, float]:
    b33 = sum((1 / (x * (0.25 + 1j))).imag for x in (g.x13, g.x23))
    return {"v3_pu": 1 + g.load_mvar / 100 / b33}


def _reactances_alone(g: Given) -> dict[str, float]:
    """Return |V3| if B″ is built as B′ is, from 1/x."""
    return {"v3_pu": 1 + (_fast_step(_lossy_triangle(g))["v3_pu"] - 1) / (1 + 0.25**2)}


def _dc_flows(lines: list[tuple[int, int, float]], p: list[float]) -> np.ndarray:
    buses = [Bus(k, "pq" if k else "slack", load_mw=-p_k) for k, p_k in enumerate(p)]
    return dc(Network(buses, [Branch(i, k, 1j * x) for i, k, x in lines], base_mva=1)).from_mva.real


@cache
def _lowest_pu(bus: int, opened: tuple[int, int] | None, blocks: int, limits: bool) -> float:
    net = read_case("ieee14")
    net = net.with_branch(*opened, in_service=False) if opened else net
    p, q = net.bus(bus).load_mw + _BLOCK_MW * blocks, net.bus(bus).load_mvar + _BLOCK_MVAR * blocks
    return float(newton(net.with_bus(bus, load_mw=p, load_mvar=q), q_limits=limits).vm_pu.min())


def _blocks(bus: int, opened: tuple[int, int] | None, least_pu: float, limits: bool = True) -> int:
    return next(n for n in range(200) if _lowest_pu(bus, opened, n + 1, limits) < least_pu)


def _connection(g: Given) -> dict[str, float]:
    firm = _blocks(g.bus, (g.a, g.b), g.least_pu)
    return {
        "intact_count": _blocks(g.bus, None, g.least_pu),
        "firm_count": firm,
        "lowest_pu": _lowest_pu(g.bus, (g.a, g.b), firm, True),
    }


def _connection_is_clear_cut(g: Given) -> bool:
    intact, firm = (
        {_blocks(g.bus, opened, g.least_pu + margin) for margin in (-2e-4, 2e-4)}
        for opened in (None, (g.a, g.b))
    )
    unlimited = _blocks(g.bus, None, g.least_pu, limits=False)
    return len(intact) == len(firm) == 1 and 0 < min(firm) < min(intact) < unlimited


_VOLTAGE = Answer("voltage magnitude at bus 3, to four figures", rtol=2e-4)

PROBLEMS = [
    # Worked examples
    Problem(
        "psa-ex1-8",
        "One Newton-Raphson step",
        erratum="The text prints −19.98 for the diagonal in (a), which is the value for (b). Its "
        "angles come from an inverse rounded to three decimals.",
    ),
    Problem("psa-lf-4", "One decoupled step at a reactive limit"),
    Problem(
        "eg-9-3",
        "The triangle by fast decoupled load flow",
        asks={"angles_deg": "", "v3_pu": ""},
        solve=lambda g: _fast_step(_TRIANGLE),
    ),
    Problem(
        "eg-9-4",
        "The triangle by DC load flow",
        asks={"flows_mw": ""},
        solve=lambda g: {"flows_mw": dc(_TRIANGLE).from_mva.real},
    ),
    Problem(
        "psa-eg-5",
        "Storing only what is there",
        erratum="The text prints the last column as 4, which is on the diagonal. It is 3.",
    ),
    # Exercises
    Problem(
        "ex-9-1",
        "How large is the problem?",
        """
        A network has <<buses>> buses and <<branches>> branches, no two of them in parallel. One bus
        is the slack, and <<pv_buses>> others hold their voltage. How many rows has the Jacobian?
        How many has it after <<limited>> of those buses reach a reactive limit? And how many
        entries of Y-bus are not zero?
        """,
        given={
            "buses": Between(400, 600, 10, book=500),
            "branches": Between(700, 900, 10, book=760),
            "pv_buses": Between(50, 90, 1, book=64),
            "limited": Between(5, 15, 1, book=9),
        },
        asks={
            "order_count": "rows of the Jacobian",
            "order_at_limits_count": "rows with those buses at their limits",
            "y_nonzero_count": "non-zero entries of Y-bus",
        },
        solve=_sizes,
        hints=["Count the unknown angles and the unknown magnitudes separately."],
        slips=[
            Slip(
                "Each branch appears twice off the diagonal, once on each side.",
                lambda g: {"y_nonzero_count": g.buses + g.branches},
            ),
            Slip(
                "A bus at its limit gains an unknown: its voltage magnitude.",
                lambda g: {"order_at_limits_count": _sizes(g)["order_count"] - g.limited},
            ),
        ],
    ),
    Problem(
        "ex-9-2",
        "Two Newton steps on two buses",
        r"""
        A slack bus at $1\angle0°$ feeds a load of <<p_pu>> + j<<q_pu>> pu through a reactance of
        <<x_pu>> pu. Make two Newton-Raphson steps from a flat start, with $\delta_2$ and $|V_2|$ as
        the unknowns.
        """,
        given={
            "p_pu": Between(1, 1.6, 0.1, book=1.2),
            "q_pu": Between(0.3, 0.6, 0.05, book=0.5),
            "x_pu": Between(0.12, 0.18, 0.01, book=0.15),
        },
        asks={
            "delta_rad": "the angle after each step, as a list",
            "v_pu": Answer("the magnitude after each step, to four figures", rtol=2e-4),
            "second_jacobian_pu": "the four entries of the second step's Jacobian, row by row",
        },
        solve=_two_bus_steps,
        fine=["v_pu"],
        hints=[
            r"The injections are $P_2 = V\sin\delta/X$ and $Q_2 = (V^2 - V\cos\delta)/X$. "
            "Differentiate them.",
            "The given injections are negative. At a flat start the Jacobian is diagonal.",
        ],
    ),
    Problem(
        "psa-lf-3",
        "A Newton step with a reactive limit",
        r"""
        Three buses form a triangle. Each line is j0.1 pu, with j0.01 pu to earth at each end. Bus 1
        is the slack bus, at $1\angle0°$. Bus 2 injects 0.67 pu, and is set to hold 1.05 pu. Bus 3
        has a load of 2.87 + j1.2 pu. Start with zero angles, $|V_2| = 1.05$ and $|V_3| = 1$. Test
        the injection $Q_2$ once, at these voltages, and make one Newton-Raphson step.

        **(a)** With $0 \le Q_2 \le 1.2$ pu, find the new voltages, and the injections $P_1$, $Q_1$
        and $Q_2$ that they produce.

        **(b)** With $0 \le Q_2 \le 1$ pu, find the new voltages. Start from the same ones.
        """,
        asks={
            "q2_start_pu": "$Q_2$ at the start",
            "a_angles_deg": "angles of buses 2 and 3",
            "a_v3_pu": "magnitude at bus 3, to four figures",
            "a_p1_pu": "$P_1$",
            "a_q1_pu": "$Q_1$",
            "a_q2_pu": "$Q_2$",
            "b_angles_deg": "angles of buses 2 and 3",
            "b_v_pu": "magnitudes at buses 2 and 3, to four figures",
        },
        fine=["a_v3_pu", "b_v_pu"],
        hints=[
            "Part (a) starts as Example 9.1 does. Then use $S = V(YV)^*$.",
            r"In (b), bus 2 is a PQ bus with $Q_2 = 1$. The Jacobian gains a row for $Q_2$ and a "
            "column for $|V_2|$.",
        ],
    ),
    Problem(
        "ex-9-3",
        "A fast decoupled iteration",
        r"""
        Three lines have reactances $x_{12} = <<x12>>$, $x_{13} = <<x13>>$ and $x_{23} = <<x23>>$ pu
        on 100 MVA. Each has a resistance of a quarter of its reactance, and no charging. Bus 1 is
        the slack bus, at $1\angle0°$. Bus 2 generates <<gen_mw>> MW and holds 1 pu. Bus 3 takes
        <<load_mw>> MW and <<load_mvar>> Mvar. Make one fast decoupled iteration from a flat start.
        """,
        given={
            "x12": Between(0.1, 0.2, 0.02, book=0.16),
            "x13": Between(0.08, 0.16, 0.02, book=0.1),
            "x23": Between(0.1, 0.2, 0.02, book=0.2),
            "gen_mw": Between(20, 40, 5, book=40),
            "load_mw": Between(140, 200, 10, book=180),
            "load_mvar": Between(40, 80, 10, book=60),
        },
        asks={"angles_deg": "angles of buses 2 and 3", "v3_pu": _VOLTAGE},
        solve=lambda g: _fast_step(_lossy_triangle(g)),
        fine=["v3_pu"],
        hints=[
            "$B'$ is 2 by 2, and built from $1/x$ alone. $B''$ is the single number $-B_{33}$.",
            "Between the two half-steps, work out $Q_3$ again with the full Y-bus.",
        ],
        slips=[
            Slip(
                "You used the flat start's reactive mismatch. Find it again at the new angles.",
                _stale_magnitude,
            ),
            Slip(
                "Only B′ leaves out the resistances. B″ is −B₃₃ from the full Y-bus.",
                _reactances_alone,
            ),
        ],
    ),
    Problem(
        "ex-9-4",
        "A DC load flow of your own",
        """
        Write a function that returns the DC flow on each line, from its first bus to its second, in
        per unit. Buses are numbered from 0, and bus 0 is the slack bus, so its own entry in `p` is
        ignored. Lines may be in parallel. Use NumPy alone.
        """,
        asks={
            "dc_flows": Function(
                "a list of lines, each `(i, k, x)`, and a list of the injections in pu",
                arguments="lines, p",
                inputs=[
                    ([(0, 1, 0.1), (0, 2, 0.1), (1, 2, 0.1)], [0, 0.67, -2.87]),
                    ([(0, 1, 0.1), (1, 0, 0.3)], [0, -1.0]),
                    (
                        [(0, 1, 0.2), (1, 2, 0.1), (2, 3, 0.25), (3, 0, 0.1), (1, 3, 0.4)],
                        [0, 1.5, -2.0, -0.8],
                    ),
                ],
            )
        },
        solve=lambda g: {"dc_flows": _dc_flows},
        hints=[
            "Build the matrix as you built Y-bus, with $1/x$ for each admittance. Drop row and "
            "column 0 before you solve.",
            "Try it on Example 9.4.",
        ],
    ),
    Problem(
        "ex-9-5",
        "Same matrix, different answers",
        """
        Fast decoupled and DC load flow make much the same assumptions, and find the angles with the
        same matrix $B'$. Yet one agrees with Newton-Raphson to every digit, and the other is a few
        per cent out. Why? And what would you notice if a Newton-Raphson program had a small error
        in its Jacobian? In its Y-bus?
        """,
        hints=["Ask what each method has verified at the moment when it stops."],
    ),
    Problem(
        "ex-9-6",
        "Design: connecting a data centre",
        r"""
        A data centre wants to connect at bus <<bus>> of IEEE 14, on top of the load already there.
        Each of its halls takes 5 MW and 2 Mvar, and the slack bus supplies the extra power. With
        reactive limits enforced, no bus may fall below <<least_pu>> pu.

        How many halls can the intact network carry? How many can you promise, if the rule must also
        hold with branch <<a>>-<<b>> open?
        """,
        given={
            "bus": OneOf(14, 9, 10, 11, 12, 13),
            "opened": OneOf((9, 14), (7, 9), (4, 7), (6, 13), (5, 6), (2, 4), (1, 5)),
            "a": lambda g: g.opened[0],
            "b": lambda g: g.opened[1],
            "least_pu": OneOf(0.95, 0.94, 0.96),
        },
        accept=_connection_is_clear_cut,
        asks={
            "intact_count": "halls with every branch in service",
            "firm_count": "halls with the branch open",
            "lowest_pu": Answer("the lowest voltage in that case, to four figures", rtol=2e-4),
        },
        solve=_connection,
        fine=["lowest_pu"],
        hints=[
            "`net.bus(k).load_mw` is a bus's present load, and `net.with_bus(k, load_mw=..., "
            "load_mvar=...)` returns a changed copy.",
            "Add halls until `newton(..., q_limits=True).vm_pu.min()` is too low, then take one "
            "away.",
        ],
        slips=[
            Slip(
                "That many would need more reactive power than the generators have. Pass "
                "q_limits=True.",
                lambda g: {"intact_count": _blocks(g.bus, None, g.least_pu, limits=False)},
            )
        ],
    ),
]
