"""Problems of chapter 13: dispatch with losses."""

from collections.abc import Sequence
from functools import cache
from typing import Any

import numpy as np

from ps_course.costs import Polynomial
from ps_course.homework.problem import Answer, Between, Function, Given, OneOf, Problem, Slip
from ps_course.loadflow import newton
from ps_course.network import read_case
from ps_course.operation import (
    Dispatch,
    LossFormula,
    Unit,
    dispatch_ignoring_losses,
    dispatch_with_losses,
    economic_load_flow,
    incremental_costs,
    incremental_losses,
)

_DISPATCH = {
    "p_mw": "a list of the outputs",
    "loss_mw": Answer("the loss", rtol=1e-3),
    "lambda_rial_per_mwh": "λ",
}


def _units(b: Sequence[float], slopes: Sequence[float]) -> list[Unit]:
    return [Unit(str(k + 1), Polynomial([0, b[k], slopes[k] / 2])) for k in range(len(b))]


def _answers(best: Dispatch, money: str = "rial") -> dict[str, Any]:
    price = {f"lambda_{money}_per_mwh": best.lambda_per_mwh}
    return {"p_mw": best.p_mw, "loss_mw": best.loss_mw} | price


def _solved(system: Any) -> dict[str, Any]:
    """Return the fields of a problem whose ``system(g)`` is its units, demand and losses."""
    blind = Slip(
        "These outputs have equal incremental costs. Multiply each by its penalty factor first.",
        lambda g: _answers(dispatch_ignoring_losses(*system(g))),
    )
    return {
        "asks": _DISPATCH,
        "solve": lambda g: _answers(dispatch_with_losses(*system(g))),
        "slips": [blind],
    }


def _own_load(g: Given) -> tuple[list[Unit], float, LossFormula]:
    b = g.b_per_mw
    return _units([700] * 2, [2] * 2), g.load_mw + 100, LossFormula([0, b], [0, -200 * b], 1e4 * b)


def _full_matrix(g: Given) -> tuple[list[Unit], float, LossFormula]:
    losses = LossFormula([[0.001, -0.00005], [-0.00005, 0.0013]])
    return _units([410] * 2, [0.7] * 2), g.demand_mw, losses


def _five_units(g: Given) -> tuple[list[Unit], float, LossFormula]:
    far = np.array([1, 1, 0, 0, 0])
    losses = LossFormula(np.outer(far, far) * g.r_ohm / (230 * 0.9) ** 2)
    return _units([750, 600, 930, 760, 810], [0.8, 1, 0.5, 1, 1.2]), g.demand_mw, losses


def _shared_line(g: Given, shared: bool = True) -> dict[str, Any]:
    ohm = np.diag([g.r1_ohm, g.r2_ohm]) + g.r3_ohm * (np.ones((2, 2)) if shared else np.eye(2))
    losses, p = LossFormula(ohm / (g.v_kv * g.pf) ** 2), [g.p1_mw, g.p2_mw]
    return {
        "loss_mw": losses(p),
        "incremental_pu": losses.incremental(p),
        "penalty_pu": losses.penalty_factors(p),
    }


def _delivered_costs(b: Any, c: Any, matrix: Any, b0: Any, p: Any) -> np.ndarray:
    return incremental_costs(_units(b, 2 * c), p) * LossFormula(matrix, b0).penalty_factors(p)


def _star(g: Given) -> dict[str, Any]:
    x = np.diag([1 / g.h1, 1 / g.h2]) + 1 / g.h3  # every line has the same ratio of g to h
    units, upper = _units([400] * 2, [0.8] * 2), np.triu_indices(2)
    best = dispatch_with_losses(units, 100 * g.demand_pu, LossFormula(0.15 * x / 100))
    return {"h_pu": np.linalg.inv(x)[upper], "b_pu": 0.15 * x[upper], "p_mw": best.p_mw}


@cache
def _ieee14_losses(load_pct: float) -> np.ndarray:
    return incremental_losses(newton(read_case("ieee14").with_load_scaled(load_pct / 100)))


def _worth(g: Given) -> dict[str, float]:
    itl = _ieee14_losses(g.load_pct)[g.bus - 1]
    return {"incremental_pu": itl, "worth_usd_per_mwh": g.price * (1 - itl)}


def _second_circuit(g: Given, redispatch: bool = True) -> dict[str, Any]:
    b, plants = 0.03 * g.length_km / (400 * 0.95) ** 2, _units([16, 20], [0.008, 0.01])
    one, two = (dispatch_with_losses(plants, g.demand_mw, LossFormula([x, 0])) for x in (b, b / 2))
    saving = one.cost_per_h - two.cost_per_h if redispatch else one.lambda_per_mwh * one.loss_mw / 2
    return {
        "mine_mw": [one.p_mw[0], two.p_mw[0]],
        "saving_usd_per_h": saving,
        "break_even_usd_per_km": 8760 * saving / (0.08 * g.length_km),
    }


PROBLEMS = [
    # Worked examples
    Problem("ed-ex6.5", "Two plants and one line"),
    Problem(
        "ops-ed-losses",
        "The three units, with losses",
        erratum="Two of the text's outputs for unit 1 have a wrong digit, 435.87 and 434.13. "
        "Neither of those rows adds up to the load and the loss.",
    ),
    Problem(
        "ed-ex6.6",
        "Two plants, two lines",
        erratum="The text's outputs add up to 306.15 MW, which is 1 MW more than the load and "
        "the loss. Its λ was left a little too high.",
    ),
    Problem(
        "eg-13-1",
        "The IEEE 14-bus system",
        asks={"p_mw": Answer(atol=0.01), "loss_mw": "", "lambda_usd_per_mwh": ""},
        solve=lambda g: _answers(economic_load_flow(read_case("ieee14"))[0], "usd"),
    ),
    # Exercises
    Problem(
        "ed-p6.8",
        "A penalty factor from a known optimum",
        r"""
        Two plants have the incremental costs $800 + 0.8P_1$ and $900 + 1.2P_2$ rial/MWh. In the
        economic dispatch each gives <<p_mw>> MW, neither is at a limit, and
        $\partial P_L/\partial P_2 = <<itl_2>>$. What can you tell about plant 1?
        """,
        given={"p_mw": 500, "itl_2": 0.2},
        asks={
            "penalty_factor_1_pu": "plant 1's penalty factor",
            "itl_1_pu": "its incremental loss",
            "lambda_rial_per_mwh": "λ",
        },
        hints=["Both plants satisfy $L_iF_i' = \\lambda$. Start with the one that you know."],
    ),
    Problem(
        "ex-13-1",
        "B coefficients of a shared line",
        """
        Two plants give <<p1_mw>> and <<p2_mw>> MW, both at <<v_kv>> kV and power factor <<pf>>,
        with their currents in phase. Their own lines have $R_1 = <<r1_ohm>>$ Ω and
        $R_2 = <<r2_ohm>>$ Ω per phase, and the line that they share has $R_3 = <<r3_ohm>>$ Ω.
        Find the loss, and each plant's incremental loss and penalty factor.
        """,
        given={
            "p1_mw": Between(120, 220, 10, book=180),
            "p2_mw": Between(80, 160, 10, book=120),
            "v_kv": OneOf(230, 220, 275),
            "pf": OneOf(0.9, 0.85, 0.95),
            "r1_ohm": Between(5, 10, 1, book=8),
            "r2_ohm": Between(2, 5, 1, book=3),
            "r3_ohm": Between(3, 6, 1, book=4),
        },
        asks={
            "loss_mw": "the loss",
            "incremental_pu": "a list of the two incremental losses",
            "penalty_pu": "a list of the two penalty factors",
        },
        solve=_shared_line,
        hints=[r"$B_{11} = (R_1 + R_3)/(V\cos\varphi)^2$ and $B_{12} = R_3/(V\cos\varphi)^2$."],
        slips=[
            Slip(
                "B₁₂ is missing. The shared line carries the sum of the two currents.",
                lambda g: _shared_line(g, shared=False),
            ),
            Slip(
                "A 2 is missing: the slope of the loss is 2BP.",
                lambda g: {
                    "incremental_pu": (half := _shared_line(g)["incremental_pu"] / 2),
                    "penalty_pu": 1 / (1 - half),
                },
            ),
            Slip(
                "That is the share that arrives. The penalty factor is its reciprocal.",
                lambda g: {"penalty_pu": 1 / _shared_line(g)["penalty_pu"]},
            ),
            Slip(
                "The power factor is missing. The current is P / (√3 V cos φ).",
                lambda g: {
                    name: _shared_line(g)[name] * g.pf**2 for name in ("loss_mw", "incremental_pu")
                },
            ),
        ],
    ),
    Problem(
        "ex-13-2",
        "A function that tests a dispatch",
        """
        Write a function that returns each unit's incremental cost as delivered, $L_iF_i'$, for
        costs $a + bP + cP^2$ and a loss formula with the matrix $B$ and the linear terms $B_0$.
        """,
        asks={
            "delivered_costs": Function(
                "NumPy arrays; `B` is in 1/MW, and the outputs `p` are in MW",
                arguments="b, c, B, B0, p",
                inputs=[
                    tuple(map(np.array, case))
                    for case in [
                        ([800, 900], [0.5, 0.75], [[2e-4, 0], [0, 0]], [0, 0], [619, 658]),
                        ([16, 20], [0.004, 0.005], [[2e-4, 1e-4], [1e-4, 3e-4]], [0, 0], [300, 90]),
                        (
                            [20, 22, 30],
                            [0.04, 0.02, 0.01],
                            [[3e-4, 1e-4, -1e-4], [1e-4, 2e-4, 0], [-1e-4, 0, 2e-4]],
                            [0.01, -0.03, 0.02],
                            [200, 120, 40],
                        ),
                    ]
                ],
            )
        },
        solve=lambda g: {"delivered_costs": _delivered_costs},
        hints=[
            "`B @ p` is the matrix product; `B * p` is not.",
            "At the answer to Example 13.1, both results should be 1886.",
        ],
    ),
    Problem(
        "ed-p6.6",
        "A plant with a load of its own",
        """
        Two plants both have the incremental cost $700 + 2P$ rial/MWh. Bus 1 has plant 1 and a load
        of <<load_mw>> MW; bus 2 has plant 2 and a load of 100 MW. The line between them loses
        $P_L = <<b_per_mw>>\\,(P_2 - 100)^2$ MW. Find the economic dispatch.
        """,
        given={
            "load_mw": Between(300, 500, 10, book=400),
            "b_per_mw": Between(0.0005, 0.0009, 0.0001, book=0.0008),
        },
        hints=["The loss does not depend on $P_1$, so $L_1 = 1$. Follow Example 13.1."],
        **_solved(_own_load),
    ),
    Problem(
        "ed-p6.9",
        "A full B matrix",
        """
        Two plants both have the incremental cost $410 + 0.7P$ rial/MWh. Their loss coefficients
        are $B_{11} = 0.001$, $B_{22} = 0.0013$ and $B_{12} = -0.00005$ per MW. Dispatch
        <<demand_mw>> MW, without the package's dispatch functions.
        """,
        given={"demand_mw": Between(120, 240, 2, book=200)},
        hints=[
            "If your iteration swings, do not freeze the penalty factors.",
            "For a trial λ, the coordination equations are two linear equations in the outputs.",
        ],
        **_solved(_full_matrix),
    ),
    Problem(
        "ed-p6.10",
        "Five units in two plants",
        """
        Plant 1 has units a and b, with the incremental costs $750 + 0.8P$ and $600 + P$ rial/MWh.
        Plant 2 has units c, d and e, with $930 + 0.5P$, $760 + P$ and $810 + 1.2P$. The load of
        <<demand_mw>> MW is at plant 2. Plant 1 reaches it through <<r_ohm>> Ω per phase, sending at
        230 kV and power factor 0.9. Dispatch all five units.
        """,
        given={"demand_mw": Between(700, 1000, 20, book=800), "r_ohm": Between(6, 12, 1, book=10)},
        hints=[
            "Replace each plant by one equivalent unit, as in Example 12.11.",
            "Units a and b run at plant 1's own incremental cost, which is below λ.",
        ],
        **_solved(_five_units),
    ),
    Problem(
        "ed-p6.7",
        "From Y-bus to dispatch",
        """
        Plants at buses 1 and 2 feed a load of <<demand_pu>> pu at bus 4, through a junction at
        bus 3. The base is 100 MVA. Each line has the admittance $y_k = h_k\\,(0.15 - j)$ pu, with
        $h_1 = <<h1>>$, $h_2 = <<h2>>$ and $h_3 = <<h3>>$. Buses 1, 2 and 4 are held at 1 pu. Both
        plants have the incremental cost $400 + 80P$ rial/MWh, with $P$ in per unit.

        Form the Y-bus, eliminate bus 3, find the B coefficients at zero angles, and dispatch.
        """,
        given={
            "demand_pu": Between(2.4, 3.6, 0.2, book=3),
            "h1": Between(20, 30, 2, book=20),
            "h2": Between(8, 14, 2, book=10),
            "h3": Between(30, 50, 5, book=40),
        },
        asks={
            "h_pu": "$H_{11}$, $H_{12}$ and $H_{22}$, where the reduced Y-bus is $G - jH$",
            "b_pu": "$B_{11}$, $B_{12}$ and $B_{22}$",
            "p_mw": "the two outputs",
        },
        solve=_star,
        hints=[
            "Kron reduction (chapter 8) replaces each $Y_{ik}$ by $Y_{ik} - Y_{i3}Y_{3k}/Y_{33}$.",
            "Keep the rows and columns of buses 1 and 2, and use $B = H^{-1}GH^{-1}$.",
        ],
    ),
    Problem(
        "ex-13-3",
        "What is a megawatt worth at this bus?",
        """
        The IEEE 14-bus system is at <<load_pct>> % of its usual load:
        `read_case("ieee14").with_load_scaled(g.load_pct / 100)`. Energy costs <<price>> dollars/MWh
        at the slack bus. A small solar plant is proposed at bus <<bus>>. Use two load flows to find
        the incremental loss there. What is the plant's energy worth?
        """,
        given={
            "load_pct": Between(70, 130, 10, book=120),
            "price": Between(30, 50, 2, book=40),
            "bus": OneOf(14, 4, 5, 9, 10, 11, 12, 13),
        },
        asks={
            "incremental_pu": Answer("the incremental loss of an injection", rtol=1e-3),
            "worth_usd_per_mwh": "the worth of its energy",
        },
        solve=_worth,
        hints=[
            "`network.with_bus(g.bus, load_mw=...)` changes a load, and `network.bus(g.bus)` shows "
            "it. Take 0.01 MW off.",
            "How much less does the slack bus generate for each megawatt injected?",
        ],
        slips=[
            Slip(
                "The price is the wrong way round: this bus spares the slack more than 1 MW.",
                lambda g: {"worth_usd_per_mwh": g.price / (1 - _worth(g)["incremental_pu"])},
            )
        ],
    ),
    Problem(
        "ex-13-4",
        "Can a penalty be a reward?",
        """
        Two programs study one system in one state. The first gives plants A and B the penalty
        factors 1.00 and 0.92; the second gives 1.10 and 1.012. What does a factor below 1 mean?
        Can both programs be right? Will they give the same dispatch, and the same λ?
        """,
        hints=["Where does each program deliver its extra megawatt? Compare the ratios."],
    ),
    Problem(
        "ex-13-5",
        "Design: a second circuit?",
        """
        The chapter's mine ($16 + 0.008P$ dollars/MWh) and city plant ($20 + 0.01P$) supply a steady
        <<demand_mw>> MW in the city. The line is <<length_km>> km long, has 0.03 Ω/km, and is fed
        at 400 kV and power factor 0.95. A second, identical circuit is proposed. What would it save
        in fuel? If each year's saving must repay 8 % of its price, what is the most that you would
        pay for it?
        """,
        given={
            "demand_mw": Between(600, 900, 50, book=700),
            "length_km": Between(300, 600, 25, book=400),
        },
        asks={
            "mine_mw": "the mine's economic output with one circuit, and with two",
            "saving_usd_per_h": Answer("the saving", rtol=1e-3),
            "break_even_usd_per_km": Answer("the highest price, with 8760 h a year", rtol=1e-3),
        },
        solve=_second_circuit,
        hints=["What does a second circuit do to $B$? Dispatch both cases, and compare costs."],
        slips=[
            Slip(
                "You priced half of the present loss. The dispatch changes too: solve it again.",
                lambda g: _second_circuit(g, redispatch=False),
            )
        ],
    ),
]
