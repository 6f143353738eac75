"""The AC optimal power flow, against PGLib's optima, PYPOWER and a load flow."""

from dataclasses import replace

import numpy as np
import pytest

from ps_course.costs import PiecewiseLinear, Polynomial
from ps_course.loadflow import newton
from ps_course.network import read_case
from ps_course.opf import ac_opf, congested_ieee14, dc_opf, successive_lp, three_bus_market
from ps_course.opf.blocks import Blocks
from ps_course.opf.equations import Equations
from tests.opf.oracle import PRICE, PUBLISHED, path_of, pglib, pypower, tables

METHODS = pytest.mark.parametrize("method", [ac_opf, successive_lp])


def assert_a_load_flow_confirms(best):
    """Solve afresh from the set points, and hold the answer against each limit."""
    net, flow = best.network, newton(best.network, start="flat")

    def within(value, group, low, high, margin):
        assert (value >= net.column(group, low) - margin).all(), low
        assert (value <= net.column(group, high) + margin).all(), high

    assert flow.generation_mva.real == pytest.approx(net.generator_total("p_mw"), abs=1e-3)
    assert flow.generation_mva.imag == pytest.approx(net.generator_total("q_mvar"), abs=1e-3)
    within(best.p_mw, "generators", "p_min_mw", "p_max_mw", 1e-4)
    within(best.q_mvar, "generators", "q_min_mvar", "q_max_mvar", 1e-4)
    within(flow.vm_pu, "buses", "v_min_pu", "v_max_pu", 1e-6)
    across = flow.va_deg[net.ends[0]] - flow.va_deg[net.ends[1]]
    within(across, "branches", "angle_min_deg", "angle_max_deg", 1e-4)
    for end in (flow.from_mva, flow.to_mva):
        assert (abs(end) <= net.column("branches", "rating_mva") + 1e-3).all()


@METHODS
@pytest.mark.parametrize("name", pglib(57))
def test_reaches_the_published_optimum(method, name):
    best = method(read_case(path_of(name)))
    assert best.cost_per_h == pytest.approx(PUBLISHED[name][1], rel=1e-4)
    assert_a_load_flow_confirms(best)


@pytest.mark.parametrize("name", ["case89_pegase", "case118_ieee__api", "case300_ieee__sad"])
def test_larger_cases_with_phase_shifters(name):
    assert ac_opf(read_case(path_of(name))).cost_per_h == pytest.approx(PUBLISHED[name][1], 1e-4)


@pytest.mark.parametrize("name", ["case5_pjm", "case14", "case30", "case39_epri__sad"])
def test_multipliers_agree_with_pypower(name):
    best, theirs = ac_opf(read_case(path_of(name))), pypower(tables(name))
    assert best.price_per_mwh == pytest.approx(theirs["bus"][:, PRICE], abs=2e-3)
    assert best.price_per_mvarh == pytest.approx(theirs["bus"][:, PRICE + 1], abs=2e-3)
    assert best.shadow_price_per_mwh == pytest.approx(theirs["branch"][:, 17:19].sum(1), abs=2e-3)


@METHODS
def test_each_multiplier_is_a_slope_of_the_cost(method):
    net = congested_ieee14().with_load_scaled(1.5)
    best, bus = method(net), net.bus(14)

    def slope(changed):
        return (ac_opf(changed(0.05)).cost_per_h - ac_opf(changed(-0.05)).cost_per_h) / 0.1

    slopes = [
        slope(lambda d: net.with_bus(14, load_mw=bus.load_mw + d)),
        slope(lambda d: net.with_bus(14, load_mvar=bus.load_mvar + d)),
        slope(lambda d: net.with_branch(1, 2, rating_mva=100 - d)),
    ]
    multipliers = best.price(14), best.price_per_mvarh[13], best.shadow_price_per_mwh[0]
    assert multipliers == pytest.approx(slopes, abs=0.02)


@METHODS
@pytest.mark.parametrize("name", ["case9Q", "case30pwl"])
def test_reactive_and_piecewise_costs_agree_between_the_methods(method, name):
    net = read_case(path_of(name))
    best, plain = method(net), ac_opf(net)
    assert best.cost_per_h == pytest.approx(plain.cost_per_h, rel=1e-6)
    assert_a_load_flow_confirms(best)
    k = int(np.argmax(best.p_mw))  # no other output for one unit does better
    for step in (-2, 2):
        mw = best.p_mw[k] + step
        held = net.with_generator(net.generators[k].bus, p_min_mw=mw, p_max_mw=mw)
        assert ac_opf(held).cost_per_h > best.cost_per_h - 1e-3


def test_a_price_on_reactive_power_is_paid_and_lowers_its_use():
    net, free = read_case("ieee14"), ac_opf(read_case("ieee14"))
    fee = PiecewiseLinear([-1, 0, 1], [0.2, 0, 0.2])
    best = ac_opf(net.with_generator(2, q_cost=fee))
    assert 0 < best.q_mvar[1] < free.q_mvar[1]
    assert best.price_per_mvarh[1] == pytest.approx(0.2, abs=1e-4)
    assert free.cost_per_h < best.cost_per_h < free.cost_per_h + fee(free.q_mvar[1])


@METHODS
def test_lossless_lines_at_fixed_voltages_give_nearly_the_dc_answer(method):
    net = three_bus_market()
    best = method(replace(net, buses=[replace(b, v_min_pu=1, v_max_pu=1) for b in net.buses]))
    assert best.p_mw == pytest.approx(dc_opf(net).p_mw, abs=0.5)
    assert best.price_per_mwh == pytest.approx([10, 12, 14], abs=0.05)


@METHODS
def test_a_turned_reference_and_a_transformer_of_150_degrees_change_no_cost(method):
    net = read_case("ieee14")
    turned = net.with_bus(1, angle_deg=170).with_branch(7, 8, shift_deg=150)
    assert method(turned).cost_per_h == pytest.approx(ac_opf(net).cost_per_h)


@METHODS
def test_the_slack_unit_may_trip_and_costs_may_be_zero(method):
    net = read_case("ieee14").with_generator(1, in_service=False)
    best = method(net)
    assert best.p_mw[0] == 0
    assert best.p_mw.sum() == pytest.approx(259 + best.flow.losses_mw, abs=1e-3)
    free = [replace(g, cost=Polynomial([0])) for g in net.generators]
    assert method(replace(net, generators=free)).price_per_mwh == pytest.approx(0, abs=1e-5)


def test_derivatives_match_finite_differences():
    net = read_case(path_of("case5_pjm")).with_branch(1, 4, tap=1.05, shift_deg=7)
    problem = Equations(net, Blocks.of(net), Blocks.of(net, reactive=True))
    random = np.random.default_rng(0)
    x, d = problem.middle() + 0.05 * random.random(problem.size), random.random(problem.size)
    at, up, down = (problem.linearised(x + step * d) for step in (0, 1e-6, -1e-6))
    lam, mu = random.random(len(at.g)), random.random(len(at.h))
    assert at.dg @ d == pytest.approx((up.g - down.g) / 2e-6, abs=1e-5)
    assert at.dh @ d == pytest.approx((up.h - down.h) / 2e-6, abs=1e-5)
    change = (up.df - down.df + lam @ (up.dg - down.dg) + mu @ (up.dh - down.dh)) / 2e-6
    assert problem.hessian(x, lam, mu) @ d == pytest.approx(change, abs=1e-4)
