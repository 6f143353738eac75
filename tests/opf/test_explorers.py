"""The explorers of chapter 14 do what their tours say."""

import numpy as np
import pytest

from ps_course.explore.prices import market, price_map


@pytest.mark.parametrize(
    ("settings", "outputs", "prices"),
    [
        ({}, [120, 60, 0], [10, 12, 14]),
        ({"load_mw": 145}, [145, 0, 0], [10, 10, 10]),
        ({"load_mw": 300}, [100, 100, 100], [10, 12, 20]),
        ({"offer_2": 14}, [120, 60, 0], [10, 14, 18]),
        ({"offer_2": 15.5}, [150, 0, 30], [10, 15, 20]),
        ({"rating_13_mw": 40}, [0, 120, 60], [4, 12, 20]),
        ({"rating_13_mw": 105}, [135, 45, 0], [10, 12, 14]),
        ({"rating_12_mw": 10}, [105, 75, 0], [10, 12, 11]),
    ],
)
def test_the_market_clears_as_worked_by_hand(settings, outputs, prices):
    numbers = market(**settings).numbers
    assert numbers["p_mw"] == pytest.approx(outputs, abs=1e-6)
    assert numbers["price_per_mwh"] == pytest.approx(prices)


def test_a_pocket_without_its_unit_is_short():
    picture = market(load_mw=230, unit_3=False)
    assert picture.alarm
    assert "bus 3 is short of 30 MW" in picture.caption


def test_prices_part_for_losses_then_congestion_then_voltage():
    def prices(**settings):
        return price_map(**settings).numbers["price_per_mwh"]

    assert np.ptp(prices(model="DC", rating_mva=200)) < 1e-6
    assert prices(rating_mva=200).argmax() == 13
    tight = prices(rating_mva=40)
    assert (tight.argmin(), tight.argmax()) == (0, 1)
    assert prices(v_min_pu=1.02) == pytest.approx(prices(), abs=0.1)
    assert round(prices(v_min_pu=1.03)[13]) == 76


@pytest.mark.parametrize("settings", [{"v_min_pu": 1.04}, {"load_pct": 200}])
def test_only_the_ac_model_runs_out_of_reactive_power(settings):
    assert "Mvar" in price_map(**settings).caption
    assert price_map(**settings).alarm
    assert not price_map(model="DC", **settings).alarm
