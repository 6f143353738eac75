"""Problems of chapter 15: unit commitment."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from typing import Any

import numpy as np
from scipy.optimize import brentq

from ps_course.costs import Polynomial
from ps_course.homework.problem import Answer, Between, Function, Given, OneOf, Problem, Slip
from ps_course.operation import (
    Day,
    Unit,
    commit_by_dynamic_programming,
    commit_by_enumeration,
    commit_by_priority,
    dispatch,
    five_unit_day,
    schedule_from,
    start_up_costs,
    three_units,
)


def _lull(g: Given) -> dict[str, Any]:
    pairs = zip(three_units([1.1, 1, 1.2]), (600, 300, 100), strict=True)
    units = [replace(unit, start_cost=cost, initial_h=1) for unit, cost in pairs]
    best = commit_by_enumeration(Day(units, [1100, 550, 550, 1100]))
    return {"cost_r": best.cost, "units_on_count": best.on.sum(axis=1)}


def _night(g: Given) -> dict[str, float]:
    day = five_unit_day()
    stopped = commit_by_priority(day)
    idling = stopped.on.copy()
    idling[1:5, 1] = True
    saving = schedule_from(day, idling).running_costs.sum() - stopped.running_costs.sum()
    return {"saving_usd": saving, "restart_usd": stopped.start_costs[5, 1]}


def _crossing_h(g: Given) -> float:
    return brentq(lambda t: g.cold_mbtu * -np.expm1(-t / g.tau_h) - g.bank_mbtu_per_h * t, 0.1, 99)


def _boiler(g: Given) -> dict[str, float]:
    cooling = start_up_costs(g.fuel * g.cold_mbtu, g.tau_h, fixed_cost=g.fixed)
    return {
        "cooling_r": cooling[g.off_h - 1],
        "banking_r": g.fuel * g.bank_mbtu_per_h * g.off_h + g.fixed,
        "longest_banked_h": int(_crossing_h(g)),
    }


def _gains(g: Given) -> tuple[float, np.ndarray]:
    """Return the hourly saving of stopping unit 2, and the net gain of lulls from 1 h up."""
    alone, both = (dispatch(three_units()[:n], g.demand_mw).cost_per_h for n in (1, 2))
    restarts = start_up_costs(g.cold, 4, banking_per_h=g.bank_per_h, fixed_cost=g.fixed)
    return both - alone, (both - alone) * np.arange(1, len(restarts) + 1) - restarts


def _shortest_lull(g: Given) -> dict[str, float]:
    saving, gains = _gains(g)
    return {"saving_r_per_h": saving, "shortest_lull_h": max(3, int(np.argmax(gains > 0)) + 1)}


def _starts_cost(on: Sequence[int], initial_h: int, hot: float, cold: float, hot_h: int) -> float:
    unit = Unit("A", Polynomial([0]), 0, 1, start_cost=[hot] * hot_h + [cold], initial_h=initial_h)
    return schedule_from(Day([unit], on), np.transpose([on])).cost


def _small_day(g: Given) -> Day:
    units = [
        Unit("A", Polynomial([400, 20]), 100, 300, initial_h=1),
        Unit("B", Polynomial([g.a_b, 26]), 50, 200, start_cost=g.start_b),
        Unit("C", Polynomial([100, g.b_c]), 10, 100, start_cost=100),
    ]
    return Day(units, [g.d1, g.d2, g.d3, g.d4], must_run={"A": range(1, 5)})


def _by_hand(g: Given) -> dict[str, Any]:
    best = commit_by_dynamic_programming(_small_day(g))
    return {"cost_r": best.cost, "b_on_flag": 1 * best.on[:, 1], "c_on_flag": 1 * best.on[:, 2]}


def _has_one_best_schedule(g: Given) -> bool:
    """Refuse a tie in hour 1, between B and C, or in hour 3, between idling B and restarting it."""
    first = g.a_b + 26 * 50 + 20 * (g.d1 - 350) - (200 + g.b_c * (g.d1 - 300))
    return bool(abs(first) >= 20 and abs(g.a_b + 6 * 50 - g.start_b) >= 20)


@cache
def _day_cost(reserve_pct: float, battery_mw: float) -> float:
    day = five_unit_day(reserve_pct / 100)
    eased = replace(day, reserve_mw=np.maximum(day.reserve_mw - battery_mw, 0))
    return commit_by_dynamic_programming(eased).cost


def _batteries(g: Given) -> dict[str, Any]:
    costs = np.array([_day_cost(g.reserve_pct, n * g.battery_mw) for n in range(3)])
    count = np.argmin(costs + g.rent * np.arange(3))
    return {"savings_usd_per_day": -np.diff(costs), "batteries_count": count}


def _each_battery_saves(g: Given) -> bool:
    first, second = _batteries(g)["savings_usd_per_day"]
    margins = np.array([first, second, (first + second) / 2]) - g.rent
    return bool(min(first, second) > 300 and abs(margins).min() > 50)


PROBLEMS = [
    # Worked examples
    Problem("ops-uc-enumeration", "Which units for 550 MW?"),
    Problem(
        "ops-uc-priority-list",
        "Ranking the three units",
        erratum="The text prints 9.48 for unit 2, where 3760.4/400 is 9.40. The order is the same.",
    ),
    Problem(
        "ops-spinning-reserve",
        "Reserve in two areas",
        erratum="The text marks the west as exporting 160 MW. It generates 1740 MW for a load of "
        "1900 MW, so it imports.",
    ),
    Problem(
        "eg-15-2",
        "Should the combined cycle stop for the night?",
        asks={"saving_usd": "", "restart_usd": ""},
        solve=_night,
    ),
    Problem(
        "eg-15-1",
        "The two-hour lull",
        asks={"cost_r": Answer(rtol=1e-6), "units_on_count": ""},
        solve=_lull,
        fine=["cost_r"],
    ),
    # Exercises
    Problem(
        "ex-15-1",
        "Bank it or let it cool?",
        """
        A boiler takes <<cold_mbtu>> MBtu to heat from cold, and cools with a time constant of
        <<tau_h>> h. Banking it takes <<bank_mbtu_per_h>> MBtu/h. Fuel costs <<fuel>> R/MBtu, and
        every start has a fixed cost of <<fixed>> R. Price a start after <<off_h>> hours off, both
        ways. What is the longest stop, in whole hours, for which banking is the cheaper?
        """,
        given={
            "cold_mbtu": Between(1600, 2400, 100, book=2000),
            "tau_h": OneOf(5, 4, 6),
            "bank_mbtu_per_h": Between(140, 220, 10, book=180),
            "fuel": Between(1.2, 2, 0.1, book=1.5),
            "fixed": Between(200, 500, 50, book=400),
            "off_h": Between(4, 12, 1, book=6),
        },
        accept=lambda g: 0.1 < _crossing_h(g) % 1 < 0.9,
        asks={
            "cooling_r": "cost of the start after cooling",
            "banking_r": "cost of the start after banking",
            "longest_banked_h": "the longest stop worth banking for",
        },
        solve=_boiler,
        hints=["Multiply each heat by the price of fuel. Then tabulate both costs hour by hour."],
        slips=[
            Slip(
                "The fixed cost is missing. It is paid for either kind of start.",
                lambda g: {name: _boiler(g)[name] - g.fixed for name in ("cooling_r", "banking_r")},
            ),
            Slip(
                "The heat is in MBtu. Multiply it by the price of fuel first.",
                lambda g: {
                    name: (_boiler(g)[name] - g.fixed) / g.fuel + g.fixed
                    for name in ("cooling_r", "banking_r")
                },
            ),
            Slip(
                "That is the first stop for which cooling is the cheaper.",
                lambda g: {"longest_banked_h": int(_crossing_h(g)) + 1},
            ),
        ],
    ),
    Problem(
        "ops-uc-shutdown-rule",
        "The cheapest set at every load",
        """
        For the units of Example 15.1, `op.three_units([1.1, 1.0, 1.2])`, find the cheapest set at
        each of the 15 demands 1200, 1150, …, 500 MW. There is no reserve and starts are free. Can
        you state the result as a rule for shutting units down as the load falls?
        """,
        asks={f"unit_{k}_on_flag": f"15 flags for unit {k}, 1 if it is on" for k in (1, 2, 3)}
        | {
            "least_cost_r_per_h": "the 15 least costs",
            "cost_at_500_mw_r_per_h": "at 500 MW, the cost of unit 1 alone and of units 2 and 3",
        },
        fine=["least_cost_r_per_h", "cost_at_500_mw_r_per_h"],
        hints=[
            "Put the loop of Example 15.1 inside a loop over the demands.",
            "Do not assume that the pattern goes on to the last row.",
        ],
        erratum="The text runs unit 1 alone at 500 MW, as at 550 MW. Units 2 and 3 are cheaper.",
    ),
    Problem(
        "ex-15-2",
        "Is the lull long enough?",
        """
        Units 1 and 2 of Example 15.1 are running when the load falls to a steady <<demand_mw>> MW.
        No reserve is needed. Unit 2 has a minimum down time of 3 h. Restarting it after $t$ hours
        costs <<fixed>> R, plus either $<<cold>>\\,(1 - e^{-t/4})$ R if it cools or
        $<<bank_per_h>>\\,t$ R if it is banked. What does each hour without unit 2 save, and what is
        the shortest lull, in whole hours, for which you would stop it?
        """,
        given={
            "demand_mw": Between(420, 540, 10, book=480),
            "fixed": Between(150, 350, 50, book=250),
            "cold": Between(600, 1000, 100, book=800),
            "bank_per_h": Between(60, 110, 10, book=90),
        },
        accept=lambda g: abs(_gains(g)[1]).min() > 8 and _gains(g)[1][11] > 0,
        asks={
            "saving_r_per_h": Answer("the hourly saving", rtol=1e-3),
            "shortest_lull_h": "the shortest lull",
        },
        solve=_shortest_lull,
        hints=[
            "Dispatch the two units together, and compare with unit 1 alone.",
            "For each length of lull, set the total saving against the cheaper restart.",
        ],
        slips=[
            Slip(
                "That is unit 2's no-load cost. Unit 1 must also make up its energy, at a higher "
                "incremental cost.",
                lambda g: {"saving_r_per_h": 310},
            )
        ],
    ),
    Problem(
        "ex-15-3",
        "A function that prices a unit's starts",
        """
        Write a function that returns the total start-up cost of one unit over a schedule. A start
        costs `hot` if the unit has been off for `hot_h` hours or less, and `cold` otherwise.
        """,
        asks={
            "starts_cost": Function(
                "`on` is a list of flags, one an hour; `initial_h` is the hours on (positive) or "
                "off (negative) before the first",
                arguments="on, initial_h, hot, cold, hot_h",
                inputs=[
                    ([1, 1, 0, 0, 1, 1], 5, 300, 700, 2),
                    ([1, 0, 0, 0, 1, 0, 1], 1, 300, 700, 2),
                    ([1, 1, 1], -1, 50, 120, 3),
                    ([0, 0, 1, 1, 0], -2, 50, 120, 3),
                    ([0, 0, 1, 0], 4, 80, 200, 2),
                ],
            )
        },
        solve=lambda g: {"starts_cost": _starts_cost},
        hints=["Count the hours off as you go, beginning with those before the schedule."],
    ),
    Problem(
        "ex-15-4",
        "Dynamic programming by hand",
        """
        Commit these units for demands of <<d1>>, <<d2>>, <<d3>> and <<d4>> MW in four successive
        hours. Unit A is on already and must run throughout; B and C are off. There is no reserve,
        and there are no minimum times.

        | unit | cost (R/h) | limits (MW) | start (R) |
        |---|---|---|---|
        | A | $400 + 20P$ | 100 to 300 | |
        | B | $<<a_b>> + 26P$ | 50 to 200 | <<start_b>> |
        | C | $100 + <<b_c>>P$ | 10 to 100 | 100 |
        """,
        given={
            "d1": Between(310, 340, 10, book=310),
            "d2": Between(420, 490, 10, book=460),
            "d3": Between(220, 290, 10, book=260),
            "d4": Between(510, 580, 10, book=540),
            "a_b": Between(200, 350, 50, book=250),
            "b_c": Between(34, 42, 2, book=38),
            "start_b": Between(400, 900, 100, book=800),
        },
        accept=_has_one_best_schedule,
        asks={
            "cost_r": "the least total cost, exactly",
            "b_on_flag": "four flags for unit B, 1 if it is on",
            "c_on_flag": "four flags for unit C",
        },
        fine=["cost_r"],
        solve=_by_hand,
        hints=[
            "First make a table of the running cost of each of the four states in each hour.",
            "A unit that is on gives at least its minimum, even if a cheaper one has room.",
        ],
    ),
    Problem(
        "ex-15-5",
        "Why run a unit at a loss?",
        """
        In one hour of a least-cost schedule, λ is 24 dollars/MWh. Yet a gas turbine whose
        incremental cost is 34 dollars/MWh is on, at its minimum output. A colleague says that the
        program must be faulty. Give three reasons why it may be right. How would you find out?
        """,
        hints=["What does a running unit provide besides energy? What about the hours around?"],
    ),
    Problem(
        "ex-15-6",
        "Design: what is a battery's reserve worth?",
        """
        The five-unit system must hold <<reserve_pct>> % reserve:
        `op.five_unit_day(g.reserve_pct / 100)`. You can rent one or two batteries, at <<rent>>
        dollars a day each. A battery stays charged, and counts as <<battery_mw>> MW of spinning
        reserve in every hour. What does the first save in a day, and what does the second add? How
        many do you rent?
        """,
        given={
            "reserve_pct": OneOf(15, 12, 18, 20),
            "battery_mw": OneOf(40, 30, 50),
            "rent": Between(1200, 3200, 200, book=2400),
        },
        accept=_each_battery_saves,
        asks={
            "savings_usd_per_day": "what the first and the second battery save, before rent",
            "batteries_count": "the number to rent",
        },
        solve=_batteries,
        hints=[
            "`replace(day, reserve_mw=...)` makes a day with another reserve, which cannot be "
            "negative.",
            "The saving is a small difference between large costs. Use an exact method.",
        ],
    ),
]
