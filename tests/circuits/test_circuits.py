"""The laws of chapters 1 to 3, each against a second method."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from ps_course import circuits as c
from ps_course.errors import CourseError
from ps_course.homework import bank

angles = st.floats(-80, 80)
sizes = st.floats(0.5, 2)
impedances = st.builds(complex, st.floats(0.01, 1), st.floats(0.05, 1))


@given(sizes, sizes, angles, angles)
def test_real_power_is_the_mean_of_v_times_i_and_three_phases_are_steady(v, i, v_deg, i_deg):
    v, i, t = c.phasor(v, v_deg), c.phasor(i, i_deg), np.arange(60) / 3000
    p = [c.waveform(a, t, 50) * c.waveform(b, t, 50) for a, b in c.balanced(1)[:, None] * [v, i]]
    assert p[0].mean() == approx((v * np.conj(i)).real)
    assert sum(p) == approx(3 * p[0].mean())


@given(impedances, impedances, impedances)
def test_a_star_and_its_delta_look_the_same(z_ab, z_bc, z_ca):
    z_a, z_b, z_c = c.delta_to_star(z_ab, z_bc, z_ca)
    assert z_a + z_b == approx(c.parallel(z_ab, z_bc + z_ca))
    assert c.star_to_delta(z_a, z_b, z_c) == approx((z_ab, z_bc, z_ca))


@given(impedances, impedances, impedances)
def test_two_wattmeters_read_the_heat_in_any_delta(z_ab, z_bc, z_ca):
    v, z = c.balanced(1), np.array([z_ab, z_bc, z_ca])
    inside = (v - np.roll(v, -1)) / z
    heat = sum(abs(inside) ** 2 * z.real)
    assert sum(c.two_wattmeters(v, inside - np.roll(inside, 1))) == approx(heat)


@given(st.floats(0.3, 1), st.floats(0.3, 1), st.booleans())
def test_correction_reaches_its_power_factor(before, after, leading):
    load = c.complex_power(100, before)
    assert c.power_factor(load - 1j * c.correction(load, after, leading=leading)) == approx(after)


@given(sizes, sizes, st.floats(0.1, 10))
def test_per_unit_impedance_is_the_same_on_both_sides_of_a_transformer(s_mva, v_kv, turns):
    near = c.Base(s_mva, v_kv)
    far = near.across(11, 11 * turns)
    assert turns**2 / far.z_ohm == approx(1 / near.z_ohm)
    assert 3**0.5 * far.i_a * far.z_ohm == approx(1e3 * far.v_kv)


@given(sizes, sizes, st.floats(-2, 2), impedances)
def test_the_line_absorbs_i_squared_z_and_the_angle_inverts(v1, v2, delta_deg, z):
    flow = c.transfer(v1, v2, delta_deg, z)
    assert flow.sent - flow.received == approx(abs(flow.sent / v1) ** 2 * z, abs=1e-9)
    assert c.transfer_angle_deg(v1, v2, flow.received.real, z) == approx(delta_deg, abs=1e-6)


@given(impedances, st.floats(-20, 60), st.floats(0.05, 0.99), st.booleans())
def test_both_load_voltages_obey_ohms_law_and_none_exists_past_the_nose(z, phi_deg, share, lower):
    p_max, v_nose = c.nose_point(1, z, phi_deg)
    limit = p_max * (1 + 1j * np.tan(np.radians(phi_deg)))
    v = c.load_voltage(1, share * limit, z, lower=lower)
    assert v * np.conj((1 - v) / z) == approx(share * limit)
    assert (abs(v) < v_nose) == lower
    with pytest.raises(CourseError, match="collapses"):
        c.load_voltage(1, 1.001 * limit, z)


@given(st.floats(0.8, 1.1), sizes, st.floats(0.1, 0.5), st.floats(5, 80))
def test_on_the_stability_circle_the_rotor_leads_the_grid_by_90_degrees(v_t, x_s, x_e, where_deg):
    centre, radius = c.stability_circle(v_t, x_s, x_e)
    s = 1j * centre + c.phasor(radius, where_deg - 90)
    i = np.conj(s / v_t)
    assert np.angle((v_t + 1j * x_s * i) / (v_t - 1j * x_e * i), deg=True) == approx(90)


def test_every_distant_town_runs_on_the_upper_half_of_its_nose_curve():
    problem = bank.find("ex-3-5")
    for seed in range(200):
        g = problem.numbers(seed)
        boost = problem.solution(g)["v_no_load_pu"]
        v = c.load_voltage(boost, c.complex_power(g.p_mw, g.pf), 1j * boost * g.x_ohm / 132**2)
        assert abs(v) == approx(0.95)


def test_lists_work_where_arrays_do():
    assert c.change_base([0.1, 0.2j], c.Base(5, 11), c.Base(10, 11)) == approx([0.2, 0.4j])
    assert c.line_current_a([3, 6j], 3**0.5) == approx([1, 2])


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: c.complex_power(1, 80), "per cent"),
        (lambda: c.phasor(float("nan")), "magnitude"),
        (lambda: c.Base(0, 11), "s_mva"),
        (lambda: c.parallel(1j, -1j), "resonate"),
        (lambda: c.transfer(1, 1, 10, 0), "impedance"),
        (lambda: c.transfer_angle_deg(1, 1, 6, 0.2j), "from -5 to 5"),
        (lambda: c.two_wattmeters(c.balanced(1), [1, 0, 0]), "fourth wire"),
        (lambda: c.two_wattmeters([1, 2], [1, -1]), "three phase voltages"),
        (lambda: c.phasor(1, 2j), "angle_deg"),
        (lambda: c.balanced([1, 2, 3]), "x_a must be a single"),
        (lambda: c.parallel([6, 3]), "impedance 1 must be a single"),
        (lambda: c.complex_power([1, 2], 0.8), "p must be a single"),
        (lambda: c.correction(-60 + 80j, 0.9), "load absorbs"),
        (lambda: c.change_base(0.1, 5, 10), "Base"),
        (lambda: c.load_voltage(1, [1, 2], 0.1j), "s must be a single"),
        (lambda: c.nose_point(1, 0.2j, 120), "from -90 to 90"),
        (lambda: c.load_power(100, 1, f_pu=50, k_f=1), "f_pu must be near 1"),
        (lambda: c.load_power(100, 230), "v_pu must be near 1"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(CourseError, match=message):
        call()
