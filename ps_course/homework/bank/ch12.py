"""Problems of chapter 12: economic dispatch."""

from dataclasses import replace
from math import inf
from typing import Any

import numpy as np

from ps_course.costs import PiecewiseLinear, Polynomial
from ps_course.homework.problem import Answer, Between, Function, Given, Problem, Slip
from ps_course.operation import Unit, dispatch, net_heat_rate, three_units, total_cost

_THREE_UNITS = "the three units of Example 12.4, which `op.three_units()` returns"
_LINEAR = {"b": [900, 750, 800], "slope": [4, 3, 2.8], "demand_mw": 500}
_LINEAR_UNITS = """
    Three units have the incremental costs $900 + 4P_1$, $750 + 3P_2$ and $800 + 2.8P_3$ rial/MWh,
    with outputs in MW."""
_PRICE_AND_OUTPUTS = {"lambda_rial_per_mwh": "λ", "p_mw": "a list of the three outputs"}
_UNIT_3_IS_OFF = (
    "The text's outputs for unit 3 are about 6 MW too low for the coefficients that it lists"
)


def _two_unit_table(problem_id: str, title: str, hint: str, **given: Any) -> Problem:
    return Problem(
        problem_id,
        title,
        lambda g: (
            f"""
        Two units have the incremental costs ${g.b[0]} + {g.slope[0]}P_1$ and
        ${g.b[1]} + {g.slope[1]}P_2$ rial/MWh. Both run, each between <<p_min_mw>> and
        <<p_max_mw>> MW.

        **(a)** Dispatch each of the demands <<demands_mw>> MW. Over what range of demand can the
        two incremental costs be equal?

        **(b)** At {sum(g.actual_mw)} MW the operator runs them at {g.actual_mw[0]} and
        {g.actual_mw[1]} MW. What does that waste in an hour, and in a year of 8640 hours?
        """
        ),
        given=given,
        asks={
            "p1_mw": "a list of unit 1's outputs",
            "p2_mw": "a list of unit 2's outputs",
            "lambda_rial_per_mwh": "a list of λ, leaving out the first and last demands",
            "equal_ic_load_range_mw": "the lowest and highest demand of the range",
            "extra_cost_rial_per_h": "waste in an hour",
            "extra_cost_rial_per_year": "waste in a year",
        },
        hints=[hint, r"Integrate $b + sP$ to get the cost, $bP + sP^2/2$ plus a constant."],
    )


def _merit_order(g: Given) -> dict[str, Any]:
    cut = []
    for unit in three_units():
        corners = np.linspace(unit.p_min_mw, unit.p_max_mw, 3).tolist()
        cut.append(replace(unit, cost=PiecewiseLinear(corners, unit.cost(corners))))
    best = dispatch(cut, 850)
    return {
        "p_mw": best.p_mw,
        "lambda_r_per_mwh": best.lambda_per_mwh,
        "true_cost_r_per_h": total_cost(three_units(), best.p_mw),
    }


def _rates(g: Given) -> dict[str, float]:
    heat = Polynomial([g.a, g.b, g.c])
    rate = float(net_heat_rate(heat, g.p_mw))
    return {
        "heat_rate_btu_per_kwh": rate,
        "efficiency_pct": 100 * 3412 / rate,
        "average_r_per_mwh": g.fuel * rate / 1000,
        "incremental_r_per_mwh": heat.scaled(g.fuel).incremental(g.p_mw),
    }


def _limited(g: Given, limits: bool = True) -> dict[str, Any]:
    rows = [(g.b1, 0.005, 100, 400), (g.b2, 0.01, 50, 350), (g.b3, 0.02, 40, 200)]
    units = [
        Unit(str(k), Polynomial([0, b, c]), *((low, high) if limits else (-1e4, inf)))
        for k, (b, c, low, high) in enumerate(rows, 1)
    ]
    best = dispatch(units, g.demand_mw)
    return {
        "p_mw": best.p_mw,
        "lambda_r_per_mwh": best.lambda_per_mwh,
        "mu_r_per_mwh": best.lambda_per_mwh - units[0].cost.incremental(400),
    }


def _clamping_misleads(g: Given) -> bool:
    free, best = _limited(g, limits=False)["p_mw"], _limited(g)["p_mw"]
    return bool(free[0] > 420 and free[1] > 55 and 0 < free[2] < 35 and best[2] > 48)


def _outputs_mw(b: Any, c: Any, p_min: Any, p_max: Any, demand: float) -> np.ndarray:
    units = [Unit(str(k), Polynomial([0, b[k], c[k]]), p_min[k], p_max[k]) for k in range(len(b))]
    return dispatch(units, demand).p_mw


def _curved(g: Given) -> dict[str, Any]:
    rows = [(900, 4, g.k1), (750, 3, g.k2), (800, 2.8, g.k3)]
    best = dispatch([Unit(str(b), Polynomial([0, b, s / 2, k / 3])) for b, s, k in rows], 500)
    return {"lambda_rial_per_mwh": best.lambda_per_mwh, "p_mw": best.p_mw}


def _purchase(g: Given) -> dict[str, float]:
    units = three_units()
    alone = dispatch(units, g.demand_mw).cost_per_h
    trading = dispatch([*units, Unit("tie", Polynomial([0, g.price]))], g.demand_mw)
    with_block = dispatch(units, g.demand_mw - g.block_mw).cost_per_h
    return {
        "bought_mw": trading.p_mw[-1],
        "saving_r_per_h": alone - trading.cost_per_h,
        "break_even_r_per_mwh": (alone - with_block) / g.block_mw,
    }


PROBLEMS = [
    # Worked examples
    Problem("ed-ex6.1", "A cost curve from four tests"),
    Problem("ops-lagrange", "One constraint"),
    Problem("ops-kkt", "One constraint and one limit"),
    Problem("ops-ed-three-unit", "The three units"),
    Problem(
        "ops-ed-limits",
        "Cheaper coal",
        erratum="The text rounds unit 1's slope from 0.002556 to 0.00256, which costs 1.1 MW: its "
        "three outputs without limits add up to 849 MW. Its final dispatch is right.",
    ),
    Problem(
        "ops-lambda-cubic",
        "Cubic cost curves",
        erratum=f"{_UNIT_3_IS_OFF}, and that shifts every later row a little.",
    ),
    Problem(
        "eg-12-1",
        "Piecewise-linear costs",
        asks={"p_mw": "", "lambda_r_per_mwh": "", "true_cost_r_per_h": ""},
        solve=_merit_order,
    ),
    Problem(
        "ops-reduced-gradient",
        "Ten rows of the reduced gradient",
        erratum="The row that the text labels 10 is row 20 of the same sequence.",
    ),
    Problem("ops-second-order", "One Newton step"),
    Problem("ops-participation", "From 850 to 900 MW"),
    Problem("ed-ex6.4", "A plant of three units"),
    Problem("ed-ex6.3", "The plant's units at 500 MW"),
    # Exercises
    Problem(
        "ex-12-1",
        "Average and incremental",
        """
        A steam unit takes $H = <<a>> + <<b>>P + <<c>>P^2$ MBtu/h of fuel that costs <<fuel>>
        R/MBtu. It is running at $P = <<p_mw>>$ MW. How efficient is it, and what do its average
        and its next megawatt-hour cost?
        """,
        given={
            "a": Between(350, 550, 10, book=420),
            "b": Between(7, 8, 0.1, book=7.5),
            "c": Between(0.0014, 0.0024, 0.0002, book=0.0018),
            "fuel": Between(1.2, 2.8, 0.1, book=1.6),
            "p_mw": Between(180, 320, 10, book=250),
        },
        asks={
            "heat_rate_btu_per_kwh": "net heat rate",
            "efficiency_pct": "efficiency",
            "average_r_per_mwh": "average cost",
            "incremental_r_per_mwh": "incremental cost",
        },
        solve=_rates,
        hints=["One MBtu/MWh is 1000 Btu/kWh, and a perfect unit would need 3412 Btu/kWh."],
        slips=[
            Slip(
                "The derivative of cP² is 2cP: a 2 is missing.",
                lambda g: {"incremental_r_per_mwh": g.fuel * (g.b + g.c * g.p_mw)},
            ),
            Slip(
                "That is the incremental heat rate. Multiply it by the price of fuel.",
                lambda g: {"incremental_r_per_mwh": g.b + 2 * g.c * g.p_mw},
            ),
            Slip(
                "That is the heat for the average MWh. Multiply it by the price of fuel.",
                lambda g: {"average_r_per_mwh": _rates(g)["average_r_per_mwh"] / g.fuel},
            ),
        ],
    ),
    Problem(
        "ed-p6.3a",
        "Three units without limits",
        f"{_LINEAR_UNITS} Dispatch <<demand_mw>> MW.",
        given=_LINEAR,
        asks=_PRICE_AND_OUTPUTS,
        hints=["Write each output in terms of λ, and add them up. The slopes given are $2c$."],
    ),
    Problem(
        "ed-p6.4",
        "The same units with limits",
        f"{_LINEAR_UNITS} Each must stay between <<p_min_mw>> and <<p_max_mw>> MW. "
        "Dispatch <<demand_mw>> MW.",
        given=_LINEAR | {"p_min_mw": 100, "p_max_mw": 220},
        asks=_PRICE_AND_OUTPUTS,
        hints=["Solve without the limits first. Do you need to do any more?"],
    ),
    Problem(
        "ed-p6.1",
        "A curve that bends the wrong way",
        r"""
        At outputs of <<p_mw>> MW a unit costs <<cost>> rial/h. Fit
        $F = \alpha + \beta P + \gamma P^2$ by least squares. Could two such units be dispatched
        by equal incremental cost?
        """,
        given={"p_mw": [50, 75, 100, 120], "cost": [60000, 80000, 95000, 105000]},
        asks={"alpha_rial_per_h": "α", "beta_rial_per_mwh": "β", "gamma_rial_per_mw2h": "γ"},
        hints=[
            "Follow Example 12.1, without rounding anything.",
            "Look at the sign of γ. Then price 85 + 85 MW against 50 + 120 MW.",
        ],
    ),
    _two_unit_table(
        "ed-ex6.2",
        "A dispatch table",
        "The range starts when the dearer unit leaves its minimum, and ends when the cheaper one "
        "reaches its maximum.",
        b=[750, 600],
        slope=[0.8, 1.0],
        p_min_mw=80,
        p_max_mw=575,
        demands_mw=[200, 294, 510, 690, 870, 1050, 1106, 1150],
        actual_mw=[440, 250],
    ),
    _two_unit_table(
        "ed-p6.2",
        "What does an equal split cost?",
        "Work by hand, or make each unit with `op.Unit(name, Polynomial([0, b, c]), low, high)`.",
        b=[800, 700],
        slope=[0.85, 0.75],
        p_min_mw=100,
        p_max_mw=750,
        demands_mw=[250, 500, 750, 1000, 1200, 1500],
        actual_mw=[600, 600],
    ),
    Problem(
        "ex-12-2",
        "Which limits really bind?",
        """
        Dispatch <<demand_mw>> MW among these units by hand. What would one more megawatt of
        capacity in unit 1 save?

        | unit | incremental cost (R/MWh) | limits (MW) |
        |---|---|---|
        | 1 | $<<b1>> + 0.01P$ | 100 to 400 |
        | 2 | $<<b2>> + 0.02P$ | 50 to 350 |
        | 3 | $<<b3>> + 0.04P$ | 40 to 200 |
        """,
        given={
            "b1": Between(16, 18, 0.2, book=17),
            "b2": Between(19, 21, 0.2, book=20),
            "b3": Between(21, 23, 0.2, book=22),
            "demand_mw": Between(640, 760, 10, book=700),
        },
        accept=_clamping_misleads,
        asks={
            "p_mw": "a list of the three outputs",
            "lambda_r_per_mwh": "λ",
            "mu_r_per_mwh": "the multiplier of unit 1's upper limit",
        },
        solve=_limited,
        hints=[
            "With no limits, two outputs are out of range. Fix the worse one, and solve again.",
            r"At an upper limit, $\mu = \lambda - F'$.",
        ],
        slips=[
            Slip(
                "You held unit 3 at its minimum, but there it is cheaper than unit 2. Release it.",
                lambda g: {
                    "p_mw": [400, g.demand_mw - 440, 40],
                    "lambda_r_per_mwh": g.b2 + 0.02 * (g.demand_mw - 440),
                    "mu_r_per_mwh": g.b2 + 0.02 * (g.demand_mw - 440) - (g.b1 + 4),
                },
            ),
            Slip(
                "This is the dispatch without limits. Check each output against its range.",
                lambda g: _limited(g, limits=False),
            ),
        ],
    ),
    Problem(
        "ex-12-3",
        "A function that dispatches",
        """
        Write a function that returns the economic outputs of any number of units with costs
        $a + bP + cP^2$, within their limits. Find λ by bisection. You may assume that every $c$
        is positive and that the demand can be met.
        """,
        asks={
            "outputs_mw": Function(
                "four NumPy arrays with an entry for each unit, and the demand in MW",
                atol=1e-3,
                arguments="b, c, p_min, p_max, demand",
                inputs=[
                    (*map(np.array, columns), demand)
                    for *columns, demand in [
                        ([8, 10], [0.01, 0.02], [0, 0], [500, 500], 400),
                        ([17, 20, 22], [0.005, 0.01, 0.02], [100, 50, 40], [400, 350, 200], 720),
                        ([17, 20, 22], [0.005, 0.01, 0.02], [100, 50, 40], [400, 350, 200], 300),
                        ([600, 750, 900, 700], [1, 2, 1, 3], [20] * 4, [90, 80, 70, 60], 280),
                    ]
                ],
            )
        },
        solve=lambda g: {"outputs_mw": _outputs_mw},
        hints=[
            "At a given λ the outputs are `np.clip((lam - b) / (2 * c), p_min, p_max)`.",
            "λ lies between the least incremental cost at a minimum and the greatest at a maximum.",
        ],
    ),
    Problem(
        "ed-p6.3b",
        "Curved incremental costs",
        """
        Three units without limits have the incremental costs $900 + 4P_1 + <<k1>>P_1^2$,
        $750 + 3P_2 + <<k2>>P_2^2$ and $800 + 2.8P_3 + <<k3>>P_3^2$ rial/MWh. Dispatch 500 MW by
        λ iteration, to within 0.01 MW.
        """,
        given={
            "k1": Between(0.004, 0.012, 0.001, book=0.008),
            "k2": Between(0.002, 0.008, 0.001, book=0.005),
            "k3": Between(0.002, 0.008, 0.001, book=0.004),
        },
        asks=_PRICE_AND_OUTPUTS,
        solve=_curved,
        hints=["At a given λ, each output is the positive root of a quadratic equation."],
    ),
    Problem(
        "ops-lambda-cubic-poor-start",
        "λ iteration from a poor start",
        """
        Repeat Example 12.6, whose `b`, `c`, `d`, `p_min_mw` and `p_max_mw` are in `g`, starting
        from λ = 10. The second trial is 10 % lower, and the rest follow the secant.

        **(a)** Find the first six rows. Why is there no seventh, and how would you rescue it?

        **(b)** The source text's own run visits λ = <<prices>>. Find each unit's outputs there.
        """,
        given={
            "b": [6.95, 7.051, 6.531],
            "c": [9.68e-4, 7.375e-4, 1.04e-3],
            "d": [1.27e-7, 6.453e-8, 9.98e-8],
            "p_min_mw": [320, 300, 275],
            "p_max_mw": [800, 1200, 1100],
            "prices": [10, 9, 5.2068, 8.134, 9.7878, 8.9465, 6.8692, 8.5099, 8.5791, 8.5586],
        },
        asks={
            "rows_lambda_r_per_mwh": "the six values of λ",
            "rows_total_mw": "the six totals",
        }
        | {f"table_lambdas_p{k}_mw": f"unit {k}'s ten outputs for (b)" for k in (1, 2, 3)},
        hints=["If $F' = \\lambda$ has no real root, the unit belongs at its minimum."],
        erratum=f"{_UNIT_3_IS_OFF}. That sends its secant along another path, which happens to "
        "recover.",
    ),
    Problem(
        "ops-first-order",
        "Which way is downhill?",
        f"""
        Take {_THREE_UNITS}, with unit 3 dependent. An operator moves them from <<first_mw>> MW to
        <<second_mw>> MW. Find the reduced gradient and the total cost at both points. Was the
        move in a good direction, and of a good size?
        """,
        given={"first_mw": [400, 300, 150], "second_mw": [400, 350, 100]},
        asks={
            "point_1_sensitivity_r_per_mwh": "$g_1$ and $g_2$ before the move",
            "point_2_sensitivity_r_per_mwh": "the same after it",
            "cost_r_per_h": "the cost before and after, to six figures",
        },
        fine=["cost_r_per_h"],
        hints=["$g_i = F_i' - F_3'$. Remember the price of unit 1's fuel."],
    ),
    Problem(
        "ops-gradient",
        "A gradient method that runs away",
        rf"""
        Take {_THREE_UNITS}, at a demand of 800 MW and with no limits. Row 1 has the outputs
        <<start_mw>> MW, and λ equal to the mean of their incremental costs. Each further row
        descends the Lagrangian in *all* its variables, using the values of the row before:

        $$P_i \leftarrow P_i - (F_i' - \lambda), \qquad
        \lambda \leftarrow \lambda - \Big(800 - \sum P_i\Big)$$

        List rows 1, 2, 3, 4, 5 and 10, to five figures or more. What goes wrong?
        """,
        given={"start_mw": [300, 200, 300]},
        asks={f"rows_p{k}_mw": f"unit {k}'s six outputs" for k in (1, 2, 3)}
        | {
            "rows_total_mw": "the six totals",
            "rows_lambda_r_per_mwh": "the six values of λ",
            "rows_cost_r_per_h": "the six costs",
        },
        fine=["rows_p1_mw", "rows_p2_mw", "rows_p3_mw", "rows_total_mw", "rows_cost_r_per_h"],
        hints=["Ask what a small surplus does to λ, and what that does to the surplus."],
        erratum="The text states a step of 100, but its table is that of a step of 1.",
    ),
    Problem(
        "ex-12-4",
        "Why not run the best unit flat out?",
        """
        A station has a new unit that is 39 % efficient and an old one that is 33 % efficient, on
        the same fuel. Economic dispatch runs both at part load. The manager objects: "Every
        megawatt moved from the old unit to the new one must save fuel." Explain the mistake. In
        what situation would the manager have a point?
        """,
        hints=["Which part of a unit's fuel does not depend on its output?"],
    ),
    Problem(
        "ex-12-5",
        "Design: an offer from next door",
        f"""
        You supply <<demand_mw>> MW with {_THREE_UNITS}. All three must stay on.

        **(a)** A neighbour offers any amount of power at <<price>> R/MWh. How much do you buy, and
        what do you save?

        **(b)** The neighbour offers instead a block of exactly <<block_mw>> MW, all or nothing.
        What is the highest price at which you would take it?
        """,
        given={
            "demand_mw": Between(900, 1010, 10, book=950),
            "price": Between(8.7, 9, 0.05, book=8.9),
            "block_mw": Between(200, 400, 50, book=300),
        },
        asks={
            "bought_mw": "the purchase in (a)",
            "saving_r_per_h": Answer("its saving", rtol=1e-3),
            "break_even_r_per_mwh": "the price for (b), to five figures",
        },
        fine=["break_even_r_per_mwh"],
        solve=_purchase,
        hints=[
            "Treat the neighbour as a fourth unit whose incremental cost is level.",
            "A block is worth the difference between your fuel bills without it and with it.",
        ],
        slips=[
            Slip(
                "That is today's λ, the worth of the first megawatt only. λ falls as you buy.",
                lambda g: {
                    "break_even_r_per_mwh": dispatch(three_units(), g.demand_mw).lambda_per_mwh
                },
            )
        ],
    ),
]
