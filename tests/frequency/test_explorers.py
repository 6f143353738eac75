"""The numbers behind the explorers of chapters 10 and 11, and the claims of their tours."""

from itertools import product

import control as ct
import numpy as np
import pytest
from pytest import approx

from ps_course.explore.frequency import droop_lines, load_shedding, nadir, two_areas


def test_droop_lines_share_by_gain_until_a_unit_is_full():
    assert droop_lines(droop_b_pct=5).numbers == approx({"f_hz": 49.625, "a_mw": 490, "b_mw": 260})
    full = droop_lines(droop_b_pct=1, load_mw=900).numbers
    assert full == approx({"f_hz": 50 - 100 / 240, "a_mw": 500, "b_mw": 400})
    assert droop_lines(set_b_mw=350).numbers["f_hz"] == 50


def test_the_nadir_is_that_of_the_transfer_function():
    s = ct.tf("s")
    plant = 4000 * (1 + 2.1 * s) / ((1 + 0.2 * s) * (1 + 0.3 * s) * (1 + 7 * s))
    for h_s in (2.5, 5):
        loop = ct.feedback(1 / (400 * h_s * s + 240), plant)
        dip = 800 * float(ct.step_response(loop, np.linspace(0, 10, 1001)).outputs.max())
        expected = {"nadir_hz": 50 - dip, "final_hz": 50 - 800 / 4240, "rocof_hz_per_s": -2 / h_s}
        assert nadir(h_s=h_s).numbers == approx(expected, abs=1e-3)
    assert "shed" in nadir(turbine="hydro").caption
    assert "Unstable" in nadir(turbine="steam", h_s=2.5, droop_pct=1).caption


def test_the_shedding_tour():
    assert load_shedding(lost_pct=5).numbers["stages"] == 0
    assert load_shedding().numbers["shed_pct"] == approx(13.6042)
    assert "run out of stages" in load_shedding(lost_pct=40).caption
    assert load_shedding(scheme="Germany").numbers["shed_pct"] == approx(15)
    assert load_shedding(scheme="Germany", h_s=2).numbers["shed_pct"] == approx(27.75)
    assert "Blackout" in load_shedding(scheme="Germany", lost_pct=30, delay_s=1).caption


def test_two_areas_settle_on_the_closed_forms():
    primary = two_areas(gain_per_s=0).numbers
    assert primary["df_hz"] == approx(-200 / 4240)
    assert primary["tie_mw"] == approx(-200 * 2550 / 4240)
    assert primary["south_ace_mw"] == approx(0, abs=1e-4)
    assert "ACE \N{MINUS SIGN}200 MW in North and 0 MW in South" in two_areas(gain_per_s=0).caption
    no_bias = two_areas(gain_per_s=0, south_bias=0).numbers
    assert no_bias["south_ace_mw"] == approx(200 * 2550 / 4240)
    assert two_areas(gain_per_s=0.3).numbers["tie_mw"] == approx(0, abs=0.01)
    assert two_areas(north_bias=0, south_bias=0).numbers["df_hz"] == approx(-200 / 4240, abs=1e-4)


def test_the_weakest_tie_can_carry_its_swing():
    weakest = two_areas.controls["tie_mw_per_rad"].low
    help_mw = two_areas(gain_per_s=0, tie_mw_per_rad=weakest).numbers["tie_mw"]
    angle = abs(help_mw) / weakest
    assert np.sin(angle) == approx(angle, rel=0.03)


@pytest.mark.parametrize("gain", [0, 0.7, 2])
@pytest.mark.parametrize("tie", [300, 2000])
def test_two_areas_agree_with_their_poles_at_the_corners(gain, tie):
    for north, south in product([0, 3], repeat=2):
        shown = two_areas(gain_per_s=gain, tie_mw_per_rad=tie, north_bias=north, south_bias=south)
        assert shown.alarm or abs(shown.numbers["df_hz"]) < 0.2
        assert shown.alarm == (shown.numbers["damping_ratio"] < 0)


def test_too_much_gain_is_shown_as_unstable_with_its_poles():
    assert not two_areas(gain_per_s=1.24).alarm
    unstable = two_areas(gain_per_s=2)
    assert unstable.alarm
    assert "poles at +0.288 ± j3.10" in unstable.caption
    assert abs(unstable.numbers["df_hz"]) > 5
