"""The numbers behind chapter 22's explorers, and the claims of their tours."""

from dataclasses import replace

import pytest
from pytest import approx

from ps_course.dg.converter import Event, experiment, simulate
from ps_course.explore.converter import motor_stall, sag_support, supercapacitor


def test_the_bank_covers_the_triangle_or_leaves_the_rest_unserved():
    assert supercapacitor().numbers["lowest_v"] == approx((90**2 - 4000) ** 0.5, abs=0.01)
    small = supercapacitor(capacitance_farad=2)
    assert small.alarm
    assert small.numbers["unserved_j"] == approx(10_000 - 5600, rel=0.03)
    assert supercapacitor(step_w=4000, capacitance_farad=14.25).alarm
    assert not supercapacitor(step_w=4000, capacitance_farad=14.5).alarm


@pytest.mark.parametrize(("sag_pct", "limit_pu"), [(30, 1), (30, 0.25), (60, 1), (65, 1.5)])
def test_the_phasor_curve_is_where_the_simulation_settles(sag_pct, limit_pu):
    test = replace(experiment("sag"), events=[Event(0, sag_pu=sag_pct / 100)], t_end_s=2)
    run = simulate(test.with_converter(limit_pu=limit_pu))
    numbers = sag_support(sag_pct=sag_pct, limit_pu=limit_pu).numbers
    assert numbers["supported_pu"] == approx(abs(run.v_pu[-1]), abs=1e-4)
    assert numbers["alone_pu"] == approx(abs(run.v_pu[0]), abs=1e-4)


def test_the_sag_tour():
    assert "fully restored" in sag_support(sag_pct=54).caption
    assert "at its limit" in sag_support(sag_pct=55).caption
    assert sag_support(length_pct=10).numbers["supported_pu"] < 0.9
    assert "loses synchronism" in sag_support(sag_pct=85).caption


@pytest.mark.parametrize(
    ("settings", "stalled"),
    [
        ({"duration_ms": 120}, False),
        ({"duration_ms": 140}, True),
        ({"limit_pu": 0.15}, True),
        ({"limit_pu": 0.2}, False),
        ({"limit_pu": 1, "sag_pct": 60, "duration_ms": 600}, True),
    ],
)
def test_the_motor_tour(settings, stalled):
    numbers = motor_stall(**settings).numbers
    assert numbers["stalled"] == stalled == (numbers["v_pu"] < 0.9)
