"""The explorers of chapter 21 show the right numbers, and their tours hold."""

import pytest

from ps_course import dg
from ps_course.explore.economics import cheapest_technology, generator_size


def test_the_gas_units_cost_about_what_the_source_text_prints():
    cents = list(cheapest_technology().numbers["cents"].values())
    assert cents[:4] == pytest.approx([10.29, 9.34, 11.7, 13.93], rel=0.02)


@pytest.mark.parametrize(
    ("settings", "winner"),
    [
        ({}, "gas engine"),
        ({"wind_m_per_s": 6}, "wind"),
        ({"interest_pct": 5}, "wind"),
        ({"interest_pct": 5, "pv_usd_per_kw": 800}, "PV"),
        ({"gas_cents": 10, "wind_m_per_s": 3}, "fuel cell"),
    ],
)
def test_the_cheapest_technology(settings, winner):
    assert cheapest_technology(**settings).numbers["cheapest"] == winner


@pytest.mark.parametrize(("fuel", "building"), [(29, 318), (20, 318), (29, 818), (45, 1518)])
def test_the_best_size_is_the_programmes(fuel, building):
    best = dg.best_size(
        dg.Substation(fuel_usd_per_mwh=fuel, building_usd_per_mva=1e3 * building), 20
    )
    shown = generator_size(size_mva=best.size_mva, fuel_usd=fuel, building_kusd=building).numbers
    assert shown == pytest.approx({"best_mva": best.size_mva, "npv_usd": best.npv_usd}, rel=1e-3)
