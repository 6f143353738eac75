"""Fault transients against the differential equation, and Z-bus building against inversion."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.integrate import solve_ivp

from ps_course.errors import InputError, NoSolution
from ps_course.faults import (
    asymmetry_factor,
    breaker_duty,
    build_zbus,
    machine_current_pu,
    rl_current,
)

MACHINE = {
    "x_subtransient_pu": 0.2,
    "x_transient_pu": 0.4,
    "x_steady_pu": 1.25,
    "t_subtransient_s": 0.001,
    "t_transient_s": 1,
}


@pytest.mark.parametrize(("x_over_r", "alpha_deg", "f_hz"), [(1, 20, 50), (30, -90, 60)])
def test_the_rl_current_solves_its_equation(x_over_r, alpha_deg, f_hz):
    w, t = 2 * np.pi * f_hz, np.linspace(0, 0.06, 50)

    def slope(t, i):  # R = 1 ohm, V = 100 V
        return (100 * 2**0.5 * np.cos(w * t + np.radians(alpha_deg)) - i) * w / x_over_r

    stepped = solve_ivp(slope, (0, 0.06), [0], t_eval=t, rtol=1e-10, atol=1e-10).y[0]
    parts = rl_current(t, 100 / np.hypot(1, x_over_r), x_over_r, alpha_deg, f_hz)
    assert sum(parts) == pytest.approx(stepped, abs=1e-6)


def test_the_asymmetry_factor_is_the_rms_over_a_cycle():
    t = (2.5 + np.arange(1000) / 1000) / 50
    i = sum(rl_current(t, 1, 60, np.degrees(np.arctan(60)), 50))
    assert asymmetry_factor(3, 60) == pytest.approx(np.sqrt(np.mean(i**2)), rel=1e-2)
    assert asymmetry_factor(0, 60) == pytest.approx(3**0.5)


def test_a_machine_passes_through_its_three_reactances():
    i = machine_current_pu([0, 0.02, 50], **MACHINE)
    assert i == pytest.approx([5, 0.8 + 1.7 * np.exp(-0.02), 0.8])


@pytest.mark.parametrize(("cycles", "factor"), [(8, 1.0), (5, 1.1), (3, 1.2), (2, 1.4)])
def test_breaker_factors_rise_by_a_tenth_above_500_mva(cycles, factor):
    small, large = breaker_duty(14, 20, cycles), breaker_duty(15, 20, cycles)
    assert (small.momentary_ka, small.interrupting_ka) == pytest.approx((22.4, 14 * factor))
    assert large.interrupting_mva == pytest.approx(519.615 * (factor + 0.1))


@settings(max_examples=40, derandomize=True, deadline=None, database=None)
@given(st.data())
def test_building_in_any_order_gives_the_inverse_of_ybus(data):
    n = data.draw(st.integers(1, 7))
    pairs = [(data.draw(st.integers(0, k - 1)), k) for k in range(1, n + 1)]
    pairs += data.draw(st.lists(st.permutations(range(n + 1)).map(lambda p: p[:2]), max_size=5))
    z = st.builds(complex, st.floats(0, 0.1), st.floats(0.02, 1))
    elements = data.draw(st.permutations([(p, q, data.draw(z)) for p, q in pairs]))
    y = np.zeros((n + 1, n + 1), complex)
    for p, q, z_pu in elements:
        y[np.ix_([p, q], [p, q])] += np.array([[1, -1], [-1, 1]]) / z_pu
    last = build_zbus(elements)[-1]
    assert last.z_pu @ y[np.ix_(last.buses, last.buses)] == pytest.approx(np.eye(n), abs=1e-9)


def test_a_negative_element_takes_a_line_out():
    radial = [(0, 1, 0.2j), (1, 2, 0.1j), (0, 2, 0.3j)]
    undone = build_zbus([*radial, (1, 2, 0.4j), (1, 2, -0.4j)])
    assert undone[-1].z_pu == pytest.approx(undone[2].z_pu)
    with pytest.raises(NoSolution, match="0-1"):
        build_zbus([(0, 1, 0.2j), (0, 1, -0.2j)])


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: rl_current(-1, 1, 10, 0, 50), "t_s"),
        (lambda: machine_current_pu(0, **MACHINE | {"x_transient_pu": 0.1}), "reactances rise"),
        (lambda: breaker_duty(10, 20, 4), "not for 4"),
        (lambda: build_zbus([(0, 1, 1j), (2, 3, 1j)]), "Bus 2 has no path"),
        (lambda: breaker_duty([10, 12], 20, 3), "i_ka"),
        (lambda: build_zbus([]), "at least one"),
        (lambda: build_zbus([(0, 1)]), "bus, bus, z_pu"),
        (lambda: build_zbus([(1, 1, 1j)]), "same bus"),
        (lambda: build_zbus([(0, 1, np.nan)]), "element 0-1"),
    ],
)
def test_bad_input_is_named(call, cause):
    with pytest.raises(InputError, match=cause):
        call()
