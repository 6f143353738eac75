"""The hourly simulation against a plain loop, closed forms and its own energy balance."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ps_course import dg
from ps_course.errors import InputError, NoSolution

LOAD, WEATHER = dg.made_up_load_kw(240), dg.made_up_weather()


@settings(max_examples=20, deadline=None)
@given(st.builds(dg.Design, *[st.floats(0, most) for most in (100, 50, 300, 20, 10)]))
def test_energy_balances_in_every_hour_within_every_limit(design):
    h = dg.simulate(design, LOAD, WEATHER)
    supply = h.pv_kw + h.wind_kw + h.discharge_kw + h.grid_kw + h.diesel_kw + h.unmet_kw
    assert abs(supply - LOAD - h.charge_kw - h.spilled_kw).max() < 1e-9
    assert abs((0.92 * h.charge_kw - h.discharge_kw / 0.92).cumsum() - h.stored_kwh).max() < 1e-8
    assert (h >= 0).all(axis=None)
    limits = {"stored_kwh": design.battery_kwh, "diesel_kw": design.diesel_kw}
    limits |= {"grid_kw": design.grid_kw}
    limits |= dict.fromkeys(["charge_kw", "discharge_kw"], design.battery_kwh / 2)
    assert all(h[name].max() <= most + 1e-9 for name, most in limits.items())


def by_loop(design):
    made = design.pv_kw * 0.8e-3 * WEATHER.panel_w_per_m2()
    made += design.wind_kw * dg.Turbine().output_pu(WEATHER.wind_m_per_s)
    store = bought = litres = unmet = 0
    for need in LOAD - made:
        if need < 0:
            store = min(store + 0.92 * min(-need, design.battery_kwh / 2), design.battery_kwh)
            continue
        drawn = min(need, design.battery_kwh / 2, 0.92 * store)
        grid = min(need - drawn, design.grid_kw)
        diesel = min(need - drawn - grid, design.diesel_kw)
        store, bought, unmet = (
            store - drawn / 0.92,
            bought + grid,
            unmet + need - drawn - grid - diesel,
        )
        litres += 0.08 * design.diesel_kw + 0.25 * diesel if diesel > 0 else 0
    return [bought, litres, unmet]


def test_a_sweep_agrees_with_a_plain_loop(capsys):
    sizes = {"pv_kw": range(0, 100, 10), "wind_kw": [0, 15], "battery_kwh": [0, 20, 150, 400]}
    candidates = dg.designs(**sizes, diesel_kw=[0, 12], grid_kw=[0, 4])
    totals = dg.yearly_totals(candidates, LOAD, WEATHER)
    for k in range(0, len(candidates), 29):
        ours = totals.loc[k, ["grid_kwh", "fuel_l", "unmet_kwh"]].tolist()
        assert ours == pytest.approx(by_loop(candidates[k]), abs=1e-6)
    assert capsys.readouterr().err == ""


def test_a_long_sweep_shows_its_progress(capsys):
    dg.yearly_totals(dg.designs(pv_kw=range(1001)), LOAD, WEATHER)
    assert "1001/1001" in capsys.readouterr().err


def test_costs_of_a_steady_load_by_hand():
    candidates = [dg.Design(diesel_kw=10), dg.Design(grid_kw=10), dg.Design(grid_kw=9)]
    totals = dg.yearly_totals(candidates, np.full(8760, 10), WEATHER)
    ranked = dg.rank(totals, dg.Prices(interest=0, grid_usd=20_000, grid_usd_per_kw_yr=60))
    grid = 20_000 * (1 / 20 + 0.02) + 0.12 * 87_600 + 600
    diesel = 5000 * (8760 / 25_000 + 0.02) + 0.33 * 87_600
    assert ranked.index.tolist() == [1, 0]
    assert ranked.cost_usd_per_yr.tolist() == pytest.approx([grid, diesel])
    assert ranked.renewable_share.tolist() == [0, 0]
    assert len(dg.rank(totals, max_unmet=0.1)) == 3
    with pytest.raises(NoSolution, match="best leaves 10 %"):
        dg.rank(totals.iloc[2:])


def test_dearer_fuel_never_makes_the_best_design_burn_more():
    candidates = dg.designs(pv_kw=[0, 30, 60], battery_kwh=[0, 80, 160], diesel_kw=25)
    totals = dg.yearly_totals(candidates, LOAD, WEATHER)
    litres = [dg.rank(totals, dg.Prices(fuel_usd_per_l=x)).fuel_l.iloc[0] for x in (0, 0.5, 1, 5)]
    assert litres == sorted(litres, reverse=True)
    assert litres[0] > litres[-1]


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: dg.Design(pv_kw=-1), "pv_kw"),
        (lambda: dg.designs(battery_kw=[1]), "battery_kwh"),
        (lambda: dg.designs(pv_kw=range(1000), wind_kw=range(1000)), "limit is 100000"),
        (lambda: dg.simulate(dg.Design(), LOAD[:24], WEATHER), "8760"),
        (lambda: dg.simulate(dg.Design(), np.r_[1, np.nan, LOAD[2:]], WEATHER), r"load_kw\[1\]"),
        (lambda: dg.yearly_totals([], LOAD, WEATHER), "at least one design"),
        (lambda: dg.Design(pv_kw=[10, 20]), "pv_kw must be a single"),
        (lambda: dg.designs(pv_kw=[]), "pv_kw lists no size"),
        (lambda: dg.simulate(dg.designs(pv_kw=[1]), LOAD, WEATHER), "one Design"),
        (lambda: dg.simulate(dg.Design(), LOAD, LOAD), "must be a Weather"),
        (lambda: dg.rank(dg.designs(pv_kw=[1])), "yearly_totals"),
        (lambda: dg.Prices(fuel_usd_per_l=[1, 2]), "fuel_usd_per_l"),
        (lambda: dg.Prices(interest=8), "fraction"),
        (lambda: replace(dg.Equipment(), battery_efficiency=92), "fraction"),
    ],
)
def test_bad_input_is_named(call, cause):
    with pytest.raises(InputError, match=cause):
        call()
