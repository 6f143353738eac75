"""Problems of chapter 14: optimal power flow and prices."""

from collections.abc import Sequence
from dataclasses import replace
from math import degrees, inf
from typing import Any

import numpy as np

from ps_course.costs import Polynomial
from ps_course.homework.problem import Answer, Between, Function, Given, OneOf, Problem, Slip
from ps_course.loadflow import dc
from ps_course.network import Branch, Bus, Generator, Network
from ps_course.opf import OptimalFlow, ac_opf, congested_ieee14, dc_opf, three_bus_market


def _two_buses(g: Given, rating_mw: float, squared: float = 0.5) -> OptimalFlow:
    costs = Polynomial([0, g.b_a, squared * g.slope_a]), Polynomial([0, g.b_b, squared * g.slope_b])
    return dc_opf(
        Network(
            [Bus(1, "slack", load_mw=g.load_a_mw), Bus(2, load_mw=g.load_b_mw)],
            [Branch(1, 2, 0.1j, rating_mva=rating_mw)],
            [Generator(bus, cost=cost) for bus, cost in enumerate(costs, 1)],
        )
    )


def _two_prices(g: Given, squared: float = 0.5) -> dict[str, Any]:
    best = _two_buses(g, g.rating_mw, squared)
    return {
        "free_price_usd_per_mwh": _two_buses(g, inf, squared).price(1),
        "p_mw": best.p_mw,
        "price_usd_per_mwh": best.price_per_mwh,
        "rent_usd_per_h": best.surplus_per_h,
    }


def _line_is_full(g: Given) -> bool:
    free = _two_buses(g, inf)
    return bool(-free.flow_mw[0] > g.rating_mw + 30 and free.p_mw.min() > 20)


def _lossy_triangle(g: Given) -> dict[str, Any]:
    market = three_bus_market(160).with_generator(3, in_service=False)
    buses = [replace(bus, v_min_pu=0.95, v_max_pu=1.05) for bus in market.buses]
    lines = [replace(line, z_pu=0.02 + 0.1j) for line in market.branches]
    net = replace(market, buses=buses, branches=lines).with_bus(3, load_mvar=70)
    best = ac_opf(net.with_generator(2, q_max_mvar=40))
    return {"p_mw": best.p_mw[:2], "cost_usd_per_h": best.cost_per_h}


def _flows(g: Given, x_pu: Sequence[float]) -> dict[str, Any]:
    net = three_bus_market(g.p1_mw + g.p2_mw, x_pu=x_pu).with_generator(2, p_mw=g.p2_mw)
    alone = dc(three_bus_market(1, x_pu=x_pu))
    return {"factor_pu": alone.flow(1, 3).real, "flow_mw": dc(net).from_mva.real}


def _bus_prices(factors: Sequence[float], buses: Sequence[int], offers: Sequence[float]) -> Any:
    (h_a, h_b), h = np.take(factors, np.subtract(buses, 1)), np.asarray(factors)
    return offers[0] + (offers[1] - offers[0]) * (h - h_a) / (h_b - h_a)


def _weak_line(g: Given) -> dict[str, Any]:
    offers = g.offer_1, g.offer_2, g.offer_3
    best = dc_opf(
        three_bus_market(g.load_mw, offers_per_mwh=offers, ratings_mw=(inf, inf, g.rating_mw))
    )
    return {
        "p_mw": best.p_mw,
        "price_usd_per_mwh": best.price_per_mwh,
        "shadow_usd_per_mwh": best.shadow_price_per_mwh[2],
    }


def _dc_against_ac(g: Given) -> dict[str, float]:
    net = congested_ieee14(g.rating_mva).with_load_scaled(g.load_pct / 100)
    best = ac_opf(net)
    return {
        "extra_cost_usd_per_h": best.cost_per_h - dc_opf(net).cost_per_h,
        "losses_mw": best.flow.losses_mw,
        "price_usd_per_mwh": best.price(g.bus),
    }


def _shifter(g: Given, loop_lines: int = 3) -> dict[str, float]:
    net = three_bus_market(
        g.load_mw,
        offers_per_mwh=(10, g.offer_2, 30),
        ratings_mw=(150, g.rating_mw, 150),
        x_pu=[g.x_pu] * 3,
    )
    free = dc_opf(net.with_branch(1, 3, rating_mva=inf))
    excess_mw = free.flow_mw[1] - g.rating_mw
    return {
        "saving_usd_per_yr": g.hours * (dc_opf(net).cost_per_h - free.cost_per_h),
        "uprating_mw": excess_mw,
        "shift_deg": degrees(excess_mw / 100 * loop_lines * g.x_pu),
    }


PROBLEMS = [
    # Worked examples
    Problem(
        "ops-opf-two-bus",
        "Two buses, one line",
        given={"b_a": 12, "slope_a": 0.04, "b_b": 10, "slope_b": 0.02}
        | {"load_a_mw": 300, "load_b_mw": 100, "rating_mw": 120},
        asks=dict.fromkeys(
            ["free_price_usd_per_mwh", "p_mw", "price_usd_per_mwh", "rent_usd_per_h"], ""
        ),
        solve=_two_prices,
    ),
    Problem(
        "ops-opf-three-bus",
        "The three-bus market",
        erratum="The text puts the load at bus 2, but its overload on line 1-3 and its price of "
        "14 both need the load at bus 3. At bus 2 it would fill line 1-2, and the prices would be "
        "10, 12 and 11.",
    ),
    Problem("ops-opf-load-pocket", "A load pocket"),
    Problem(
        "eg-14-1",
        "Load flow and LP by turns",
        asks={"p_mw": Answer(rtol=1e-3), "cost_usd_per_h": ""},
        solve=_lossy_triangle,
    ),
    # Exercises
    Problem(
        "ex-14-1",
        "Which way does it go?",
        r"""
        Lines 1-2, 1-3 and 2-3 of a triangle have reactances of <<x12_pu>>, <<x13_pu>> and
        <<x23_pu>> pu. What share of a transfer from bus 1 to bus 3 takes line 1-3? Find the three
        DC flows when bus 1 generates <<p1_mw>> MW, bus 2 generates <<p2_mw>> MW, and bus 3 takes
        it all.
        """,
        given={
            "x12_pu": Between(0.05, 0.15, 0.01, book=0.1),
            "x13_pu": Between(0.08, 0.14, 0.01, book=0.12),
            "x23_pu": Between(0.16, 0.3, 0.02, book=0.18),
            "p1_mw": Between(60, 150, 10, book=100),
            "p2_mw": Between(100, 200, 10, book=140),
        },
        accept=lambda g: abs(g.p1_mw * g.x13_pu - g.p2_mw * g.x23_pu) > 3,
        asks={
            "factor_pu": "the share, from 0 to 1",
            "flow_mw": "flows from 1 to 2, from 1 to 3 and from 2 to 3, with their signs",
        },
        solve=lambda g: _flows(g, (g.x12_pu, g.x13_pu, g.x23_pu)),
        hints=[
            "A transfer has two paths, and divides between them as a current does.",
            "Send each generator's output to bus 3 on its own, and add the two sets of flows.",
        ],
        slips=[
            Slip(
                "That is the share of the way round. The path of lower reactance takes more.",
                lambda g: {"factor_pu": g.x13_pu / (g.x12_pu + g.x13_pu + g.x23_pu)},
            ),
            Slip(
                "Power cannot be sent down one line. Each output divides between both paths.",
                lambda g: {"flow_mw": [0, g.p1_mw, g.p2_mw]},
            ),
        ],
    ),
    Problem(
        "ex-14-2",
        "Two areas and a tie line",
        r"""
        The incremental cost is $<<b_a>> + <<slope_a>> P_A$ dollars/MWh in area A and
        $<<b_b>> + <<slope_b>> P_B$ in area B, with outputs in MW. Their loads are <<load_a_mw>> and
        <<load_b_mw>> MW. Find the price if the lossless tie line had no limit. Then find the
        outputs, the prices and the congestion rent with its real limit of <<rating_mw>> MW.
        """,
        given={
            "b_a": Between(18, 24, 1, book=20),
            "slope_a": OneOf(0.05, 0.04, 0.06),
            "b_b": Between(10, 15, 1, book=14),
            "slope_b": OneOf(0.025, 0.02, 0.03),
            "load_a_mw": Between(350, 550, 25, book=450),
            "load_b_mw": Between(100, 200, 25, book=150),
            "rating_mw": Between(100, 200, 10, book=150),
        },
        accept=_line_is_full,
        asks={
            "free_price_usd_per_mwh": "the price with no limit",
            "p_mw": "outputs of A and B",
            "price_usd_per_mwh": "prices at A and B",
            "rent_usd_per_h": "congestion rent",
        },
        solve=_two_prices,
        hints=[
            "Dispatch both areas as one, and see what that would send down the line.",
            "With the line full, each area's output is its load, plus or minus the limit.",
        ],
        slips=[
            Slip(
                "The curves are incremental costs already: do not differentiate them again.",
                lambda g: {"price_usd_per_mwh": _two_prices(g, squared=1)["price_usd_per_mwh"]},
            )
        ],
    ),
    Problem(
        "ex-14-3",
        "A function that prices every bus",
        """
        One line of a lossless network is full, and two units with constant offers are marginal.
        Write a function that returns the price at every bus. With the chapter's market,
        `bus_prices([2/3, 1/3, 0], [1, 2], [10, 12])` should give 10, 12 and 14.
        """,
        asks={
            "bus_prices": Function(
                "the full line's PTDF for each bus, the marginal units' two bus numbers (counted "
                "from 1), and their two offers",
                arguments="factors, buses, offers",
                inputs=[
                    ([2 / 3, 1 / 3, 0], [1, 2], [10, 12]),
                    ([0, -0.2, -0.5, -0.7], [3, 1], [30, 15]),
                    ([0.37, 0.22, 0.16, 0.05, 0.48], [3, 5], [30, 10]),
                ],
            )
        },
        solve=lambda g: {"bus_prices": _bus_prices},
        hints=[
            r"Write $\lambda_i = \lambda - \mu H_i$ at the two marginal buses, where you know "
            r"$\lambda_i$. Do not assume that either is the reference.",
            "Bus 1 is at position 0 of the list.",
        ],
    ),
    Problem(
        "ex-14-4",
        "Paid to consume",
        r"""
        In a triangle of equal lossless lines, the 400 MW units at buses 1, 2 and 3 offer
        <<offer_1>>, <<offer_2>> and <<offer_3>> dollars/MWh. The only load is <<load_mw>> MW at
        bus 3. Line 2-3 is limited to <<rating_mw>> MW; the other two are strong. Find the cheapest
        outputs, the three prices and the shadow price of line 2-3.
        """,
        given={
            "offer_1": Between(8, 14, 1, book=10),
            "offer_2": Between(15, 20, 1, book=16),
            "offer_3": Between(30, 45, 1, book=35),
            "load_mw": Between(220, 320, 10, book=240),
            "rating_mw": Between(40, 65, 5, book=50),
        },
        asks={
            "p_mw": Answer("the three outputs", atol=1e-4),
            "price_usd_per_mwh": "prices at buses 1, 2 and 3",
            "shadow_usd_per_mwh": "shadow price of line 2-3",
        },
        solve=_weak_line,
        hints=[
            "Line 2-3 carries a third of unit 1's output and two thirds of unit 2's. Which of the "
            "two makes better use of it?",
            r"Two units end up marginal. Their offers fix $\lambda$ and $\mu$.",
        ],
        slips=[
            Slip(
                "A bus's price equals its own unit's offer only if that unit is marginal.",
                lambda g: {"price_usd_per_mwh": [g.offer_1, g.offer_2, g.offer_3]},
            ),
            Slip(
                "That is the difference between the prices at the line's ends. In a mesh the "
                "shadow price is larger: use the price formula at a marginal bus.",
                lambda g: {"shadow_usd_per_mwh": 2 * (g.offer_3 - g.offer_1)},
            ),
        ],
    ),
    Problem(
        "ex-14-5",
        "Better off without it?",
        """
        A triangle of equal lines has a cheap unit at bus 1, and a dear unit and the load at bus 3.
        Line 2-3 is weak and full; the other two have room for the whole load. The operator opens
        line 2-3, and the cost of generation *falls*. Closing a road could never help a fleet of
        centrally routed lorries. Why does it help here, and why might the operator still prefer to
        keep the line closed?
        """,
        hints=["What does a closed line impose on the angles at its two ends?"],
    ),
    Problem(
        "ex-14-6",
        "What the DC model leaves out",
        r"""
        Take `congested_ieee14(<<rating_mva>>)` with every load at <<load_pct>> % of its value
        (`with_load_scaled` does that). How much dearer is the AC optimum than the DC one, and what
        are its losses? Find the AC price at bus <<bus>> without reading any multiplier, from two
        values of the cost.
        """,
        given={
            "rating_mva": Between(70, 120, 10, book=90),
            "load_pct": Between(100, 140, 5, book=120),
            "bus": OneOf(14, 9, 10, 13),
        },
        asks={
            "extra_cost_usd_per_h": "AC cost less DC cost",
            "losses_mw": "losses at the AC optimum",
            "price_usd_per_mwh": Answer("price at that bus", rtol=1e-3),
        },
        solve=_dc_against_ac,
        hints=[
            "`net.with_bus(k, load_mw=net.bus(k).load_mw + 0.1)` adds 0.1 MW at bus `k`.",
            "A result has `cost_per_h` and `flow.losses_mw`.",
        ],
    ),
    Problem(
        "ex-14-7",
        "Design: a bigger line or a phase shifter?",
        r"""
        The lines of a triangle have <<x_pu>> pu each, on 100 MVA. Line 1-3 is rated
        <<rating_mw>> MW, and the others 150 MW. Large units at buses 1, 2 and 3 offer 10,
        <<offer_2>> and 30 dollars/MWh. For <<hours>> hours a year bus 3 takes <<load_mw>> MW; for
        the rest nothing is congested. What would ending the congestion save in a year? Find the
        least rise in the rating of line 1-3 that ends it, and the least phase shift in that line
        that would do so instead.
        """,
        given={
            "x_pu": OneOf(0.15, 0.1, 0.12, 0.2),
            "rating_mw": Between(100, 120, 5, book=110),
            "offer_2": Between(13, 18, 1, book=15),
            "hours": Between(1000, 3000, 250, book=2000),
            "load_mw": Between(190, 240, 5, book=210),
        },
        accept=lambda g: 2 * g.load_mw / 3 > g.rating_mw + 10,
        asks={
            "saving_usd_per_yr": "yearly saving",
            "uprating_mw": "rise in the rating",
            "shift_deg": "phase shift, positive if it holds back the flow from 1 to 3",
        },
        solve=_shifter,
        hints=[
            "Without congestion, unit 1 serves everything. What would line 1-3 carry?",
            "The shifter must drive the excess round the loop, through all three reactances.",
        ],
        slips=[
            Slip(
                "The shifter drives its flow through the whole loop, not through one line.",
                lambda g: {"shift_deg": _shifter(g, loop_lines=1)["shift_deg"]},
            )
        ],
    ),
]
