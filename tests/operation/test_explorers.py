"""The explorers' numbers, and what the chapters' tours promise of them."""

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import minimize_scalar

from ps_course import operation as op
from ps_course.explore.commitment import day_ahead
from ps_course.explore.dispatch import long_line, price_line, search_paths


def test_price_line_gives_the_printed_dispatches():
    assert price_line().numbers["p_mw"] == approx([393.2, 334.6, 122.2], abs=0.05)
    for coal_price in (0.8, 0.9):  # unit 1 is full, so its fuel does not move the price
        numbers = price_line(coal_price=coal_price).numbers
        assert numbers["p_mw"] == approx([600, 187.1, 62.9], abs=0.05)
        assert numbers["lambda_per_mwh"] == approx(8.576, abs=5e-4)


def test_the_price_jumps_where_no_unit_is_free():
    below, above = (
        price_line(demand_mw=mw, coal_price=0.9).numbers["lambda_per_mwh"] for mw in (740, 750)
    )
    assert below == approx(0.9 * (7.2 + 2 * 0.00142 * 590))
    assert above == approx(7.85 + 2 * 0.00194 * 100)


@pytest.mark.parametrize(("demand_mw", "words"), [(250, "50 MW less"), (1250, "50 MW more")])
def test_a_demand_out_of_range_is_drawn_and_explained(demand_mw, words):
    picture = price_line(demand_mw=demand_mw)
    assert picture.alarm and words in picture.caption and picture.panels


def test_each_search_behaves_as_its_tour_says():
    assert search_paths(corrections=1).numbers["Newton"] == approx(0, abs=1e-9)
    start = search_paths(corrections=0).numbers["reduced"]
    assert start == approx(np.linalg.norm([69.687, 115.697, 185.384]), abs=1e-2)
    miss = {
        step: search_paths(corrections=30, step=step).numbers["reduced"]
        for step in (40, 75, 85, 90)
    }
    assert miss[75] < miss[40] < miss[85] < start < miss[90]  # stable below 2 / 0.0228 = 88
    assert search_paths(corrections=30).numbers["gradient"] < 10
    assert search_paths(corrections=30, descend=True).numbers["gradient"] > start


@pytest.mark.parametrize(
    "case", [(500, 400, 600), (1000, 345, 900), (0, 765, 300), (570, 400, 300)]
)
def test_long_line_agrees_with_a_search_over_the_mines_output(case):
    length_km, v_kv, demand_mw = case
    b = 0.03 * length_km / (0.95 * v_kv) ** 2

    def cost(mine):
        city = demand_mw + b * mine**2 - mine
        return 16 * mine + 0.004 * mine**2 + 20 * city + 0.005 * city**2

    alone = 2 * demand_mw / (1 + np.sqrt(max(1 - 4 * b * demand_mw, 0)))
    best = minimize_scalar(cost, bounds=(0, min(alone, 900)), options={"xatol": 1e-8})
    # Equal incremental costs: 16 + 0.008 P = 20 + 0.01 (demand + b P² - P).
    blind = min(np.roots([0.01 * b, -0.018, 4 + 0.01 * demand_mw]).min(), alone, 900)
    numbers = long_line(length_km=length_km, v_kv=v_kv, demand_mw=demand_mw).numbers
    assert numbers["mine_mw"] == approx(best.x, abs=1e-3)
    assert numbers["extra_per_h"] == approx(cost(blind) - best.fun, abs=1e-3)


def test_day_ahead_methods_agree_and_reserve_has_a_rising_price():
    none, some, more = (day_ahead(reserve_pct=pct).numbers for pct in (0, 10, 20))
    for numbers in (none, some, more):
        assert numbers["list"] > numbers["DP"] == approx(numbers["MILP"], rel=1e-4)
    assert np.diff([none["DP"], some["DP"], more["DP"]]) == approx([2600, 5800], abs=50)
    assert (more["reserve_mw"] >= 0.2 * op.five_unit_day().demand_mw).all()


def test_day_ahead_counts_every_start_that_is_paid_for():
    paid = op.commit_by_dynamic_programming(op.five_unit_day()).start_costs
    assert paid[0].any()  # one is in the first hour
    assert day_ahead(shown="DP").numbers["starts"] == np.count_nonzero(paid)


def test_day_ahead_draws_and_names_the_hour_that_is_short():
    picture = day_ahead(reserve_pct=26)
    assert picture.alarm and picture.panels
    assert "hour 19" in picture.caption and "4 MW short" in picture.caption
