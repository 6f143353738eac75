from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from pytest import approx
from scipy.optimize import minimize

from ps_course import operation as op
from ps_course.costs import Polynomial
from ps_course.errors import InputError, NoSolution, NotConverged
from ps_course.loadflow import dc, newton
from ps_course.network import Branch, Bus, Generator, Network, read_case
from ps_course.operation import LossFormula, Unit, dispatch_with_losses, three_units
from tests.operation.random_fleets import assert_kuhn_tucker, fractions, limits, random_fleet, seeds

DIAGONAL = LossFormula([3e-5, 9e-5, 12e-5])
PLANTS = [Unit("1", Polynomial([0, 800, 0.5])), Unit("2", Polynomial([0, 900, 0.75]))]


def with_outputs(net, p_mw):
    return replace(
        net, generators=[replace(g, p_mw=p) for g, p in zip(net.generators, p_mw, strict=True)]
    )


def two_lines():
    cost = Polynomial([0, 400, 0.4])
    return Network(
        [Bus(1, "pv"), Bus(2, "pv"), Bus(3, "slack", load_mw=300)],
        [Branch(1, 3, 1 / (3 - 20j)), Branch(2, 3, 1 / (1.5 - 10j))],
        [Generator(1, 150, cost=cost), Generator(2, 150, cost=cost), Generator(3, cost=cost)],
    )


@settings(max_examples=150, deadline=None, derandomize=True)
@given(seeds, fractions)
def test_dispatch_with_losses_meets_the_kuhn_tucker_conditions(seed, fraction):
    units, rng = random_fleet(seed), np.random.default_rng(seed)
    n = len(units)
    root = rng.normal(0, 0.005, (n, n)) * (rng.random((n, 1)) > 0.2)  # some units sit at the load
    losses = LossFormula(root @ root.T, rng.normal(0, 0.01, n), rng.random())
    low, high = (p.sum() - losses(p) for p in limits(units))
    result = dispatch_with_losses(units, demand := low + fraction * (high - low), losses)
    assert result.p_mw.sum() - losses(result.p_mw) == approx(demand, abs=1e-6)
    assert_kuhn_tucker(units, result, 1 - losses.incremental(result.p_mw))


def test_printed_answers():
    result = dispatch_with_losses(PLANTS, 1200, LossFormula([2e-4, 0]))
    assert [*result.p_mw, result.loss_mw, result.lambda_per_mwh] == approx(
        [619.14, 657.53, 76.67, 1886.29], abs=0.006
    )
    rows = op.coordination_iteration(three_units(), 850, DIAGONAL, [400, 300, 150])
    assert rows.iteration_table()["lambda_per_mwh"][:4].tolist() == [9.5252, 9.5275, 9.5285, 9.5283]
    assert rows.p_mw == approx(dispatch_with_losses(three_units(), 850, DIAGONAL).p_mw, abs=1e-3)


def test_lambda_is_the_cost_of_one_more_delivered_mw():
    less, base, more = (dispatch_with_losses(three_units(), d, DIAGONAL) for d in (849, 850, 851))
    assert (more.cost_per_h - less.cost_per_h) / 2 == approx(base.lambda_per_mwh)


def test_frozen_penalty_factors_swing_under_heavy_losses():
    heavy = LossFormula(5 * DIAGONAL.b_per_mw)
    with pytest.raises(NotConverged, match="overcorrect"):
        op.coordination_iteration(three_units(), 850, heavy, [400, 300, 150])
    result = dispatch_with_losses(three_units(), 850, heavy)
    assert_kuhn_tucker(three_units(), result, 1 - heavy.incremental(result.p_mw))


def test_failures_name_their_cause():
    with pytest.raises(NoSolution, match="can deliver 1170 MW at most"):
        dispatch_with_losses(three_units(), 1190, DIAGONAL)
    with pytest.raises(NoSolution, match="can deliver 1250 MW at most"):  # 1 / 4B
        dispatch_with_losses(PLANTS[:1], 1300, LossFormula([2e-4]))
    with pytest.raises(NoSolution, match="shut down"):
        dispatch_with_losses(three_units(), 200, DIAGONAL)
    with pytest.raises(InputError, match="for 3 units, not 2"):
        dispatch_with_losses(PLANTS, 500, DIAGONAL)
    with pytest.raises(InputError, match="negative eigenvalue"):
        dispatch_with_losses(PLANTS, 500, LossFormula([[1e-4, 3e-4], [3e-4, 1e-4]]))
    with pytest.raises(InputError, match="symmetric"):
        LossFormula([[1e-4, 2e-5], [0, 1e-4]])
    with pytest.raises(InputError, match="Z-bus does not exist"):
        op.zbus_incremental_losses(newton(two_lines()))
    with pytest.raises(InputError, match="AC load flow"):
        op.loss_formula(dc(two_lines()))


def test_incremental_loss_of_one_line_has_a_closed_form():
    flow = newton(two_lines())
    d = np.radians(flow.va_deg[0])
    assert op.incremental_losses(flow)[0] == approx(
        6 * np.sin(d) / (3 * np.sin(d) + 20 * np.cos(d))
    )


@pytest.mark.parametrize("q_limits", [False, True])
def test_incremental_losses_equal_finite_differences(q_limits):
    net = read_case("ieee14").with_branch(4, 7, shift_deg=3)
    exact = op.incremental_losses(newton(net, q_limits=q_limits))
    for bus, itl in zip(net.buses, exact, strict=True):
        less, more = (
            newton(
                net.with_bus(bus.id, load_mw=bus.load_mw - h), q_limits=q_limits, tolerance_pu=1e-11
            )
            for h in (-0.01, 0.01)
        )
        assert (more.losses_mw - less.losses_mw) / 0.02 == approx(itl, abs=1e-6)


@pytest.mark.parametrize("case", ["ieee14", "ieee30", "ieee57", "ieee118"])
def test_b_coefficients_are_exact_at_their_load_flow(case):
    flow = newton(read_case(case).with_bus(4, shunt_mw=3))
    assert op.loss_formula(flow)(flow.generator_mva.real) == approx(flow.losses_mw, abs=1e-5)


def test_approximate_losses_are_near_the_exact_ones():
    net = read_case("ieee14")
    flow = newton(net)
    moved = newton(net.with_generator(2, p_mw=net.generators[1].p_mw + 30))
    change = op.loss_formula(flow)(moved.generator_mva.real) - flow.losses_mw
    assert change == approx(moved.losses_mw - flow.losses_mw, rel=0.1)
    far = newton(net.with_generator(3, p_mw=100))
    assert op.loss_formula(flow)(far.generator_mva.real) == approx(far.losses_mw, abs=0.2)
    arriving = 1 - op.zbus_incremental_losses(flow)
    assert 1 - arriving / arriving[0] == approx(op.incremental_losses(flow), abs=0.003)


def test_economic_load_flow_agrees_with_direct_search_over_load_flows():
    net = two_lines()
    result, flow = op.economic_load_flow(net)

    def cost(p):
        outputs = newton(with_outputs(net, [*p, 0]), tolerance_pu=1e-12).generator_mva.real
        return op.total_cost(result.units, outputs)

    search = minimize(cost, [100, 100], method="Nelder-Mead", options={"xatol": 1e-3})
    assert result.p_mw[:2] == approx(search.x, abs=0.01)
    assert flow.generator_mva.real == approx(result.p_mw, abs=1e-3)


@pytest.mark.parametrize("case", ["ieee14", "ieee30", "ieee57", "ieee118"])
def test_economic_load_flow_meets_the_kuhn_tucker_conditions(case):
    net = read_case(case)
    result, flow = op.economic_load_flow(net)
    assert result.p_mw.sum() == approx(
        net.column("buses", "load_mw").sum() + flow.losses_mw, abs=1e-3
    )
    assert_kuhn_tucker(result.units, result, 1 - op.incremental_losses(flow)[net.generator_buses])


def test_ignoring_losses_balances_but_costs_more():
    blind = op.dispatch_ignoring_losses(three_units(), 850, DIAGONAL)
    assert blind.p_mw.sum() == approx(850 + DIAGONAL(blind.p_mw))
    assert_kuhn_tucker(three_units(), blind)
    assert blind.cost_per_h > dispatch_with_losses(three_units(), 850, DIAGONAL).cost_per_h + 1


@pytest.mark.parametrize(("demand", "words"), [(100, "shut down"), (1190, "demand of 1190 MW")])
def test_ignoring_losses_names_a_demand_out_of_range(demand, words):
    with pytest.raises(NoSolution, match=words):
        op.dispatch_ignoring_losses(three_units(), demand, DIAGONAL)


def test_a_negative_price_is_refused_and_not_called_infeasible():
    units = [Unit("wind", Polynomial([0, -5]), 0, 100), three_units()[0]]
    with pytest.raises(InputError, match="unit wind is negative"):
        dispatch_with_losses(units, 200, LossFormula([1e-4, 0]))
    assert dispatch_with_losses(units, 400, LossFormula([1e-4, 0])).p_mw == approx([100, 301])


def test_a_network_and_a_load_flow_are_not_taken_for_each_other():
    network = read_case("ieee14")
    for method in (op.loss_formula, op.incremental_losses, op.zbus_incremental_losses):
        with pytest.raises(InputError, match="Give a LoadFlow"):
            method(network)
    with pytest.raises(InputError, match="Give a Network"):
        op.economic_load_flow(newton(network))
