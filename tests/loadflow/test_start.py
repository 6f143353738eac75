"""A poor first guess must not pass off a low-voltage solution as the answer."""

import numpy as np
import pytest

from ps_course.circuits import phasor
from ps_course.estimation import estimate, full_metering, measure
from ps_course.loadflow import fast_decoupled, gauss_seidel, newton
from ps_course.network import read_case
from tests.network.examples import two_bus


@pytest.mark.parametrize("typed", [{"v_pu": 0.1}, {"v_pu": 0.4}, {"v_pu": 132}, {"angle_deg": 70}])
@pytest.mark.parametrize("solve", [newton, fast_decoupled, gauss_seidel])
def test_a_mistyped_stored_voltage_changes_nothing(solve, typed):
    net = read_case("ieee14")
    flow = solve(net.with_bus(14, **typed), q_limits=True)
    assert flow.v_pu == pytest.approx(newton(net).v_pu, abs=1e-6)


@pytest.mark.parametrize("shift_deg", range(-180, 181, 30))
@pytest.mark.parametrize("solve", [newton, fast_decoupled, gauss_seidel])
def test_a_transformer_of_any_clock_number_only_turns_the_voltage(solve, shift_deg):
    turned = newton(two_bus()).voltage(2) * phasor(1, -shift_deg)
    assert solve(two_bus(shift_deg=shift_deg)).voltage(2) == pytest.approx(turned, abs=1e-6)


@pytest.mark.parametrize("shift_deg", [30, 150, 180])
def test_the_estimator_sees_through_such_a_transformer(shift_deg):
    net = two_bus(shift_deg=shift_deg)
    truth, meters = newton(net), full_metering(net)
    assert estimate(net, meters, measure(truth, meters)).flow.v_pu == pytest.approx(truth.v_pu)


def test_the_lower_root_is_found_from_voltages_given_on_purpose():
    lower = np.sqrt(0.5 - 0.05 - np.sqrt(0.25 - 0.05 - 0.1**2))
    assert newton(two_bus(), start=[1, phasor(0.12, -60)]).vm_pu[1] == pytest.approx(lower)
