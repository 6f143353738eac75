"""The explorers' numbers against closed forms, and the claims that their tours make."""

import numpy as np
import pytest
from pytest import approx

from ps_course import lines
from ps_course.explore.lines import (
    corona,
    equipotentials,
    model_error,
    tower_reactance,
    voltage_profile,
)

DOVE = lines.conductor("Dove")
QUAD = lines.Tower.flat(11, 20, DOVE, bundle=4)


def reactance(**settings):
    return tower_reactance(**settings).numbers["x_ohm_per_km"]


@pytest.mark.parametrize(("spacing", "n"), [(5, 1), (11, 2), (20, 8)])
def test_reactance_has_its_closed_form(spacing, n):
    circle = 0.45 / (2 * np.sin(np.pi / n)) if n > 1 else 1
    gmr = (n * DOVE.gmr_m * circle ** (n - 1)) ** (1 / n)
    expected = 0.02 * np.pi * np.log(2 ** (1 / 3) * spacing / gmr)
    assert reactance(spacing_m=spacing, bundle=n) == approx(expected, rel=2e-4)


def test_the_tour_of_the_tower():
    assert reactance(spacing_m=20) - reactance(spacing_m=10) == approx(0.044, abs=5e-4)
    assert reactance(bundle=2) / reactance(bundle=1) == approx(0.74, abs=0.005)
    assert reactance(bundle=8) / reactance(bundle=7) == approx(0.955, abs=0.005)
    assert reactance(wire="Partridge") < reactance(wire="Bluebird", bundle=1)


@pytest.mark.parametrize(("height", "spacing"), [(20, 11), (6, 4), (6, 16), (26, 16)])
def test_tubes_stand_in_well_for_the_bundles(height, spacing):
    numbers = equipotentials(height_m=height, spacing_m=spacing).numbers
    tower = lines.Tower.flat(spacing, height, DOVE, bundle=4)
    assert numbers["c_pf_per_m"] == approx(1e12 * tower.capacitance_f_per_m(), rel=1e-3)
    head = abs(lines.potential_kv(tower, 400, np.linspace(-36, 36, 721), 1.8)).max()
    assert numbers["head_kv"] == approx(head, rel=0.01)


def test_the_tour_of_the_field():
    start = equipotentials().numbers
    low, close = equipotentials(height_m=10).numbers, equipotentials(spacing_m=5.5).numbers
    assert low["c_pf_per_m"] / start["c_pf_per_m"] == approx(1.04, abs=0.005)
    assert close["c_pf_per_m"] / start["c_pf_per_m"] == approx(1.18, abs=0.005)
    assert round(low["head_kv"]) == 15
    assert close["head_kv"] < start["head_kv"] < low["head_kv"] / 3


@pytest.mark.parametrize(
    ("settings", "dry", "wet"),
    [
        ({}, 2, 4),
        ({"altitude_m": 1500}, 3, 5),
        ({"v_kv": 760, "wire": "Pheasant"}, 4, 6),
        ({"v_kv": 130}, 1, 1),
        ({"v_kv": 800}, 6, 0),
    ],
)
def test_the_bundle_that_corona_calls_for(settings, dry, wet):
    picture = corona(**settings)
    assert (picture.numbers["dry_count"], picture.numbers["wet_count"]) == (dry, wet)
    assert picture.alarm == (wet == 0)


def test_model_errors_grow_as_the_terms_left_out():
    near, far = model_error(length_km=80).numbers, model_error(length_km=160).numbers
    line = QUAD.line(80, 50)
    assert near["short_pct"] == approx(100 * abs(line.z_ohm * line.y_s) / 2, rel=0.03)
    assert far["short_pct"] / near["short_pct"] == approx(4, rel=0.05)
    assert far["pi_pct"] / near["pi_pct"] == approx(8, rel=0.05)
    idle = model_error(p_mw=0).numbers
    assert idle["pi_pct"] == approx(idle["t_pct"])


@pytest.mark.parametrize(("model", "under", "over"), [("short", 130, 140), ("pi", 380, 390)])
def test_where_each_model_passes_one_per_cent(model, under, over):
    errors = [model_error(length_km=km).numbers[f"{model}_pct"] for km in (under, over)]
    assert errors[0] < 1 < errors[1]


def test_an_open_bare_line_rises_by_cosh():
    line = QUAD.line(500, 50)
    expected = 400 / abs(np.cosh(np.sqrt(line.z_ohm * line.y_s)))
    assert voltage_profile(p_mw=0, shunt_pct=0).numbers["v_recv_kv"] == approx(expected)


def test_the_tour_of_the_profile():
    night = [voltage_profile(p_mw=0, shunt_pct=pct).numbers["v_max_kv"] for pct in (80, 90)]
    assert night[0] > 420 > night[1]
    for settings in ({"p_mw": 600, "shunt_pct": 90}, {"p_mw": 650, "shunt_pct": 0}):
        collapsed = voltage_profile(**settings)
        assert collapsed.alarm
        assert "cannot carry" in collapsed.caption
    peak = [voltage_profile(p_mw=700, shunt_pct=0, series_pct=50, pf=pf) for pf in (1, 0.98)]
    assert [round(picture.numbers["v_recv_kv"]) for picture in peak] == [382, 348]


@pytest.mark.parametrize("settings", [{"shunt_pct": 0}, {"series_pct": 30, "pf": 0.9}])
def test_a_collapsed_line_states_the_load_at_which_it_collapses(settings):
    limit_mw = voltage_profile(p_mw=1200, **settings).numbers["limit_mw"]
    last = 25 * int(limit_mw / 25)
    assert not voltage_profile(p_mw=last, **settings).alarm
    assert voltage_profile(p_mw=last + 25, **settings).alarm


@pytest.mark.parametrize(
    ("p_mw", "shunt_pct"), [(0, 90), (200, 90), (400, 90), (500, 30), (600, 30), (700, 0)]
)
def test_the_citys_reactor_schedule_keeps_the_band(p_mw, shunt_pct):
    numbers = voltage_profile(p_mw=p_mw, shunt_pct=shunt_pct, series_pct=50).numbers
    assert 380 < numbers["v_recv_kv"] <= numbers["v_max_kv"] < 420
