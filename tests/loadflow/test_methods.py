"""The six methods against closed forms, physical laws and one another."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given

from ps_course.errors import InputError, NoSolution, NotConverged
from ps_course.loadflow import (
    dc,
    decoupled,
    fast_decoupled,
    gauss_seidel,
    jacobi,
    jacobian,
    newton,
)
from ps_course.network import CASES, Branch, Bus, Generator, Network, injections, read_case
from tests.network.examples import QUICK, networks, two_bus

AC = [newton, decoupled, fast_decoupled, gauss_seidel, jacobi]
IEEE14 = read_case("ieee14")


@pytest.mark.parametrize("method", AC)
def test_two_buses_match_the_closed_form(method):
    p, q, x = 1.5, 0.6, 0.1
    v = np.sqrt(0.5 - q * x + np.sqrt(0.25 - q * x - (p * x) ** 2))
    flow = method(two_bus(100 * p, 100 * q))
    assert flow.voltage(2) == pytest.approx(v * np.exp(-1j * np.arcsin(p * x / v)), abs=1e-8)
    assert flow.flow(2, 1) == pytest.approx(-150 - 60j)
    assert flow.history[0].mismatch_pu == pytest.approx(p)
    assert flow.history[-1].mismatch_pu < 1e-8 <= flow.history[-2].mismatch_pu


def test_an_unloaded_transformer_divides_and_delays_the_voltage():
    flow = newton(two_bus(0, 0, tap=1.05, shift_deg=10))
    assert (flow.vm_pu[1], flow.va_deg[1]) == pytest.approx((1 / 1.05, -10))


@QUICK
@given(networks)
def test_methods_agree_and_power_is_conserved(net):
    for q_limits in (False, True):
        flow = newton(net, q_limits=q_limits)
        for method in (decoupled, fast_decoupled, gauss_seidel):
            other = method(net, q_limits=q_limits)
            assert other.v_pu == pytest.approx(flow.v_pu, abs=1e-6)
            assert other.at_q_limit == flow.at_q_limit
        shunts = [complex(bus.shunt_mw, -bus.shunt_mvar) for bus in net.buses] * flow.vm_pu**2
        used = 100 * net.load_pu.sum() + shunts.sum() + (flow.from_mva + flow.to_mva).sum()
        assert flow.generator_mva.sum() == pytest.approx(used, abs=1e-4)
        assert flow.losses_mw > 0


@QUICK
@given(networks)
def test_a_pv_bus_holds_its_voltage_or_stands_at_the_right_limit(net):
    flow = newton(net, q_limits=True)
    for unit, s in zip(net.generators, flow.generator_mva, strict=True):
        bus = net.bus(unit.bus)
        if bus.kind == "pv":
            assert unit.q_min_mvar - 1e-5 < s.imag < unit.q_max_mvar + 1e-5
            error = abs(flow.voltage(bus.id)) - bus.v_pu
            if abs(error) > 1e-7:
                limit = unit.q_max_mvar if error < 0 else unit.q_min_mvar
                assert s.imag == pytest.approx(limit, abs=1e-5)


@QUICK
@given(networks)
def test_the_jacobian_is_the_slope_of_the_powers(net):
    v = newton(net).v_pu
    p, q = np.flatnonzero(net.kinds != "slack"), np.flatnonzero(net.kinds == "pq")
    nudges = 1e-6 * np.vstack([np.diag(1j * v)[p], np.diag(np.sign(v))[q]])
    ds = np.array([injections(net, v + dv) - injections(net, v - dv) for dv in nudges]).T / 2e-6
    assert jacobian(net, v) == pytest.approx(np.vstack([ds.real[p], ds.imag[q]]), abs=1e-6)


@pytest.mark.parametrize("name", CASES)
def test_every_method_solves_the_built_in_cases(name):
    net = read_case(name)
    for method in (fast_decoupled, gauss_seidel, jacobi):
        assert method(net).v_pu == pytest.approx(newton(net).v_pu, abs=1e-6)


@pytest.mark.parametrize("name", CASES)
def test_decoupling_works_exactly_when_the_dropped_blocks_are_small(name):
    net = read_case(name)
    j, k = jacobian(net, newton(net).v_pu), len(net.buses) - 1
    loop = np.linalg.solve(j[:k, :k], j[:k, k:]) @ np.linalg.solve(j[k:, k:], j[k:, :k])
    shrinks = np.abs(np.linalg.eigvals(loop)).max() < 1
    assert shrinks == (name != "ieee57")
    assert decoupled(net, stop_after=100).converged == shrinks


@pytest.mark.parametrize("angle_deg", [-170, -40, 20, 30, 90])
def test_turning_the_slack_angle_turns_every_voltage(angle_deg):
    turned = newton(IEEE14.with_bus(1, angle_deg=angle_deg))
    assert turned.v_pu == pytest.approx(newton(IEEE14).v_pu * np.exp(1j * np.radians(angle_deg)))


def test_newton_converges_quadratically():
    errors = [step.mismatch_pu for step in newton(read_case("ieee118")).history]
    assert all(errors[k + 1] < max(errors[k] ** 2, 1e-12) for k in range(len(errors) - 1))


def test_first_sweeps_and_steps_match_hand_work():
    buses = [Bus(1, "slack"), Bus(2, load_mw=100), Bus(3, load_mw=100)]
    net = Network(buses, [Branch(1, 2, 0.1j), Branch(2, 3, 0.1j)])
    assert jacobi(net, stop_after=1).v_pu == pytest.approx([1, 1 - 0.05j, 1 - 0.1j])
    assert gauss_seidel(net, stop_after=1).v_pu == pytest.approx([1, 1 - 0.05j, 1 - 0.15j])
    assert gauss_seidel(net, acceleration=1.5, stop_after=1).voltage(2) == pytest.approx(1 - 0.075j)
    for method in (newton, decoupled, fast_decoupled):
        first = method(net, stop_after=1)
        assert np.radians(first.va_deg) == pytest.approx([0, -0.2, -0.3])
        assert (first.iterations, first.converged) == (1, False)


@pytest.mark.parametrize("method", [*AC, dc])
def test_an_island_and_a_missing_slack_are_named(method):
    with pytest.raises(InputError, match="island: no path leads from bus 8"):
        method(IEEE14.with_branch(7, 8, in_service=False))
    with pytest.raises(InputError, match="no slack bus among buses 1, 2"):
        method(IEEE14.with_bus(1, kind="pv"))
    with pytest.raises(InputError, match="in service at slack bus 1"):
        method(IEEE14.with_generator(1, in_service=False))


@pytest.mark.parametrize("method", AC)
def test_past_the_nose_the_worst_mismatch_is_named(method):
    with pytest.raises(NotConverged, match=r"worst mismatch is \S+ M(W|var) at bus 2") as failure:
        method(two_bus(250, 300), max_iterations=100)
    assert failure.value.history[0].mismatch_pu == pytest.approx(3)


@pytest.mark.parametrize("method", [*AC, dc])
def test_one_bus_alone_and_islands_with_their_own_slack(method):
    assert method(Network([Bus(1, "slack", load_mw=5)], [])).generation(1) == pytest.approx(5)
    pair = two_bus()
    buses = [*pair.buses, Bus(3, "slack", angle_deg=150), Bus(4, load_mw=100, load_mvar=50)]
    both = Network(buses, [*pair.branches, Branch(3, 4, 0.1j)])
    for options in [{}] if method is dc else [{}, {"start": "flat"}]:
        flow = method(both, **options)
        assert flow.v_pu[2:] == pytest.approx(flow.v_pu[:2] * np.exp(1j * np.radians(150)))


def test_a_bus_whose_generator_trips_is_a_load_bus():
    flow = newton(IEEE14.with_generator(2, in_service=False))
    assert flow.generation(2) == pytest.approx(0, abs=1e-5)
    assert abs(flow.voltage(2)) < 1.04


def test_branches_that_cancel_or_lack_reactance_are_refused():
    cancelled = replace(two_bus(), branches=[Branch(1, 2, 0.1j), Branch(1, 2, -0.1j)])
    for method in [*AC, dc]:
        with pytest.raises(NoSolution, match="singular"):
            method(cancelled)
    for method in (dc, fast_decoupled):
        with pytest.raises(InputError, match="branch 1-2 has none"):
            method(two_bus(z_pu=0.1))


@pytest.mark.parametrize(
    "options",
    [
        {"start": "warm"},
        {"start": [1, 0]},
        {"start": [1]},
        {"tolerance_pu": 0},
        {"max_iterations": -1},
        {"stop_after": 1.5},
    ],
)
def test_bad_options_are_refused(options):
    with pytest.raises(InputError):
        newton(two_bus(), **options)


def test_crossed_limits_and_large_sweeps_are_refused():
    with pytest.raises(InputError, match="q_min_mvar is above q_max_mvar at bus 2"):
        newton(IEEE14.with_generator(2, q_min_mvar=60), q_limits=True)
    with pytest.raises(InputError, match="limited to 500 buses"):
        gauss_seidel(Network([Bus(i, "slack") for i in range(501)], [], [Generator(0)]))


def test_tables_are_indexed_by_the_networks_own_ids():
    flow = newton(IEEE14.with_load_scaled(1.1), q_limits=True)
    assert flow.bus_table().loc[2, ["kind", "gen_mvar"]].tolist() == ["pv at limit", 50]
    assert flow.branch_table()["loss_mw"].sum() == pytest.approx(flow.losses_mw, abs=0.01)
