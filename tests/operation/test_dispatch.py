from dataclasses import replace
from math import inf, nan

import numpy as np
import pytest
from hypothesis import given, settings
from pytest import approx
from scipy.optimize import linprog

from ps_course import operation as op
from ps_course.costs import PiecewiseLinear, Polynomial
from ps_course.errors import InputError, NoSolution, NotConverged
from ps_course.network import Bus, Generator, Network
from ps_course.operation import Unit, dispatch, three_units
from tests.operation.random_fleets import assert_kuhn_tucker, fractions, limits, random_fleet, seeds

CUBIC = [
    Unit("1", Polynomial([749.55, 6.95, 9.68e-4, 1.27e-7]), 320, 800),
    Unit("2", Polynomial([1285.0, 7.051, 7.375e-4, 6.453e-8]), 300, 1200),
    Unit("3", Polynomial([1531.0, 6.531, 1.04e-3, 9.98e-8]), 275, 1100),
]
START = [300, 200, 300]
METHODS = [
    dispatch,
    op.lambda_iteration,
    lambda u, d: op.gradient_search(u, d, START, 50, lambda_step=0.001),
    lambda u, d: op.reduced_gradient_search(u, d, START, 50),
    lambda u, d: op.newton_search(u, d, START),
]


def demand_at(units, fraction):
    low, high = limits(units).sum(axis=1)
    return low + fraction * (high - low)


@settings(max_examples=400, deadline=None, derandomize=True)
@given(seeds, fractions)
def test_dispatch_meets_the_kuhn_tucker_conditions(seed, fraction):
    units = random_fleet(seed)
    result = dispatch(units, demand := demand_at(units, fraction))
    assert result.p_mw.sum() == approx(demand, abs=1e-8)
    assert_kuhn_tucker(units, result)


@settings(max_examples=150, deadline=None, derandomize=True)
@given(seeds, fractions, fractions)
def test_safeguarded_lambda_iteration_converges_from_any_start(seed, fraction, start):
    units = random_fleet(seed)
    demand = demand_at(units, fraction)
    found = op.lambda_iteration(units, demand, 100 * start - 20, tolerance_mw=1e-6)
    assert found.cost_per_h == approx(dispatch(units, demand).cost_per_h, abs=1e-4)


@pytest.mark.parametrize("seed", range(15))
def test_linear_costs_agree_with_a_linear_programme(seed):
    units = random_fleet(seed, kinds=["linear"])
    a, b = np.array([u.cost.coefficients for u in units]).T
    demand = demand_at(units, 0.437)
    lp = linprog(b, A_eq=[np.ones(len(b))], b_eq=[demand], bounds=limits(units).T)
    assert dispatch(units, demand).cost_per_h == approx(a.sum() + lp.fun)


def test_ties_share_by_size_and_lambda_is_the_next_mw():
    units = [
        Unit(n, Polynomial([0, b]), 0, p) for n, b, p in [(1, 10, 100), (2, 10, 300), (3, 25, 50)]
    ]
    assert dispatch(units, 200).p_mw.tolist() == [50, 150, 0]
    assert [dispatch(units, d).lambda_per_mwh for d in (0, 399, 400, 450)] == [10, 10, 25, 25]


def test_a_unit_without_an_upper_limit_sets_the_price():
    units = [Unit("A", Polynomial([0, 10])), Unit("B", Polynomial([0, 30]))]
    result = dispatch(units, 5e6)
    assert (result.p_mw.tolist(), result.lambda_per_mwh) == (approx([5e6, 0]), 10)


def test_clamping_both_violators_is_not_the_optimum():
    result = dispatch(three_units([0.9, 1, 1]), 850)
    assert result.p_mw[0] == 600
    assert result.p_mw == approx([600, 187.13018, 62.869822])
    assert result.table()["limit"].tolist() == ["max", "", ""]


@pytest.mark.parametrize("method", METHODS)
def test_every_method_finds_the_printed_optimum(method):
    result = method(three_units(), 850)
    assert result.p_mw == approx([393.2, 334.6, 122.2], abs=0.06)
    assert result.lambda_per_mwh == approx(9.148, abs=5e-4)


@pytest.mark.parametrize("method", METHODS)
def test_every_method_names_the_cause_of_failure(method):
    with pytest.raises(NoSolution, match="100 MW more than the 1200 MW"):
        method(three_units(), 1300)
    with pytest.raises(NoSolution, match="50 MW less than the 300 MW"):
        method(three_units(), 250)
    with pytest.raises(InputError, match="demand_mw"):
        method(three_units(), nan)
    concave = op.fit_cost([50, 75, 100, 120], [60000, 80000, 95000, 105000])
    with pytest.raises(InputError, match="unit old is concave"):
        method([*three_units()[:2], Unit("old", concave, 50, 120)], 800)


@pytest.mark.parametrize("method", METHODS[2:])
def test_gradient_methods_refuse_an_optimum_beyond_a_limit(method):
    with pytest.raises(NoSolution, match=r"unit 1 at 705\.\d MW"):
        method(three_units([0.9, 1, 1]), 850)


def test_lambda_iteration_table_and_its_failure():
    table = op.lambda_iteration(CUBIC, 2500, 8).iteration_table()
    assert table["lambda_per_mwh"].tolist() == [8, 8.8, 8.5733, 8.552, 8.5538]
    with pytest.raises(NotConverged, match="secant is level") as failure:
        op.lambda_iteration(CUBIC, 2500, 10, safeguard=False)
    assert [step.p_mw.sum() for step in failure.value.history[-2:]] == [3100, 3100]
    assert op.lambda_iteration(CUBIC, 2500, 10).p_mw == approx([724.99, 910.15, 864.86], abs=0.02)


def test_descending_in_lambda_follows_the_printed_table_and_diverges():
    rows = op.gradient_search(three_units(), 800, START, 1, lambda_step=-1, stop_after=9)
    assert not rows.converged
    assert (rows.p_mw, rows.lambda_per_mwh) == (
        approx([309.16, 211.19, 291.65], abs=0.01),
        approx(16.36, abs=0.01),
    )
    with pytest.raises(NotConverged, match="must climb"):
        op.gradient_search(three_units(), 800, START, 1, lambda_step=-1)


def test_reduced_gradient_table_and_one_newton_step():
    rows = op.reduced_gradient_search(three_units(), 800, START, 10, stop_after=4)
    assert rows.p_mw == approx([355.97, 263.94, 180.07], abs=0.01)
    assert len(op.newton_search(three_units(), 850, START).history) == 2
    assert op.newton_search(CUBIC, 2500, [500] * 3).p_mw == approx(dispatch(CUBIC, 2500).p_mw)


@pytest.mark.parametrize("coal", [1.1, 0.9])
def test_participation_factors_predict_the_next_dispatch(coal):
    units = three_units([coal, 1, 1])
    base = dispatch(units, 850)
    assert base.p_mw + 20 * op.participation_factors(base) == approx(dispatch(units, 870).p_mw)


def test_the_equivalent_plant_costs_what_its_units_do():
    plant = op.equivalent_plant(three_units())
    for p in np.linspace(plant.p_min_mw, plant.p_max_mw, 5):
        assert plant.cost(p) == approx(dispatch(three_units(), p).cost_per_h)
    assert dispatch(three_units(), plant.p_max_mw + 30).cost_per_h > plant.cost(plant.p_max_mw + 30)


def test_units_and_generators_convert_both_ways():
    units = three_units()
    generators = [u.generator(7) for u in units] + [Generator(7, in_service=False)]
    back = op.units_of(Network([Bus(7, "slack")], [], generators))
    assert [u.name for u in back] == ["G7", "G7.2", "G7.3"]
    assert tuple(replace(b, name=u.name) for b, u in zip(back, units, strict=True)) == units
    with pytest.raises(InputError, match="generator at bus 7"):
        op.units_of(Network([Bus(7, "slack")], [], [Generator(7)]))


@pytest.mark.parametrize(
    "change",
    [
        {"cost": [1, 2, 3]},
        {"p_min_mw": 700},
        {"p_max_mw": nan},
        {"p_min_mw": -inf},
        {"p_max_mw": "600"},
        {"min_up_h": 1.5},
        {"min_down_h": 0},
        {"initial_h": 0},
        {"start_cost": -1},
        {"start_cost": [5, 4]},
    ],
)
def test_bad_unit_data_names_the_unit(change):
    with pytest.raises(InputError, match="unit 1"):
        replace(three_units()[0], **change)


def test_convexity_is_judged_within_the_limits():
    cubic = Polynomial([0, 10, -0.03, 1e-4])  # its curvature changes sign at 100 MW
    assert cubic.is_convex(100.1, inf) and not cubic.is_convex(50, 200)
    bent = PiecewiseLinear([0, 50, 100], [0, 1000, 1500])
    assert bent.is_convex(0, 50) and not bent.is_convex(0, 51)


@pytest.mark.parametrize(
    "make",
    [
        lambda: Polynomial([]),
        lambda: Polynomial([1, nan]),
        lambda: PiecewiseLinear([0, 0], [1, 2]),
        lambda: PiecewiseLinear([0, 1, 2], [1, 2]),
        lambda: op.fit_cost([50, 50, 60], [1, 2, 3]),
        lambda: Polynomial([1, 2])(nan),
        lambda: Polynomial([1, 2]).incremental(None),
        lambda: Polynomial([1, 2]).scaled("2"),
        lambda: PiecewiseLinear([0, 1], [1, 2]).incremental([0, nan]),
        lambda: op.combined_cycle(Polynomial([250, 8]), 100, 2.5),
        lambda: op.participation_factors(three_units()),
        lambda: op.lambda_iteration(three_units(), 850, [400, 300, 150]),
        lambda: dispatch(three_units(), 850).iteration_table(),
        lambda: dispatch([], 0),
        lambda: dispatch(three_units() * 2, 900),
    ],
)
def test_impossible_curves_and_fleets_are_refused(make):
    with pytest.raises(InputError):
        make()


def test_fit_gives_the_printed_curve_and_keeps_a_line_straight():
    fit = op.fit_cost([70, 75, 112.5, 150], [74620, 79430, 116480, 154700])
    assert fit.coefficients == approx([9000, 907.4, 0.427], rel=1e-3)
    assert op.fit_cost([10, 20, 35, 50], [130, 230, 380, 530]).degree == 1


def test_plant_characteristics():
    heat = Polynomial([510, 7.2, 0.00142])
    best = np.sqrt(510 / 0.00142)  # where the average and incremental rates meet
    assert op.net_heat_rate(heat, best) == approx(1000 * heat.incremental(best))
    valves = op.with_valve_points(heat, [150, 300, 600], 20)
    assert valves([300, 450]) - heat([300, 450]) == approx([0, 20], abs=1e-9)
    block = op.combined_cycle(Polynomial([250, 8]), 100, 2)
    assert block([150, 150.01, 300]) == approx([1050, 1300, 2100], abs=0.1)
    assert not valves.is_convex(150, 600) and not block.is_convex(50, 300)
    p = np.arange(10, 131)
    efficiency = p / (9.81e-3 * 200 * op.turbine_flow(p, 200, 100))
    assert efficiency[p == 100] == approx(0.9) and efficiency.max() < 0.902
    assert op.pumping_flow(100, 200) / op.turbine_flow(100, 200, 100) == approx(0.88 * 0.9)
