from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from ps_course import operation as op
from ps_course.costs import Polynomial
from ps_course.errors import InputError, NoSolution
from ps_course.operation import Area, Day, Unit, violations
from tests.operation.random_fleets import random_unit

EXACT = [
    op.commit_by_enumeration,
    op.commit_by_dynamic_programming,
    lambda day: op.commit_by_milp(day, gap=0),
]
A = Unit("A", Polynomial([100, 10]), 50, 200, initial_h=5)
B = Unit("B", Polynomial([20, 30]), 10, 80, min_up_h=2, min_down_h=2, start_cost=[10, 40, 70])
C = Unit("C", Polynomial([30, 40]), 10, 80)


def random_day(seed, count=3, hours=4):
    rng = np.random.default_rng(seed)
    units = [
        random_unit(
            rng,
            name,
            min_up_h=rng.integers(1, 4),
            min_down_h=rng.integers(1, 4),
            start_cost=np.sort(rng.integers(0, 400, rng.integers(1, 5))),
            initial_h=rng.choice([None, -4, -2, -1, 1, 2, 4]),
        )
        for name in "ABCDE"[:count]
    ]
    demand = sum(u.p_max_mw for u in units) * rng.uniform(0.2, 0.75, hours)
    extras = {
        "reserve_mw": 0.1 * demand,
        "must_run": {"B": [rng.integers(1, hours + 1)]},
        "crews": [["A", "C"]],
        "areas": [Area("east", ["B", "C"], 0.3 * demand, 40)],
    }
    return Day(units, demand, **{name: x for name, x in extras.items() if rng.random() < 0.4})


def outcome(method, day):
    try:
        found = method(day)
    except NoSolution as error:
        return str(error)
    assert violations(day, found.on, found.p_mw) == []
    return found.cost


@pytest.mark.parametrize(("count", "hours", "methods"), [(3, 4, EXACT), (5, 9, EXACT[1:])])
def test_exact_methods_agree_on_random_days_and_the_list_never_beats_them(count, hours, methods):
    solved = 0
    for seed in range(200 // hours):
        day = random_day(seed, count, hours)
        first, *others = (outcome(method, day) for method in methods)
        listed = outcome(op.commit_by_priority, day)
        if isinstance(first, str):
            assert others == [first] * len(others) and isinstance(listed, str)
        else:
            solved += 1
            assert others == approx([first] * len(others), rel=1e-7)
            assert isinstance(listed, str) or listed >= first - 1e-6
    assert solved >= 80 // hours


def test_the_ten_unit_day_reaches_its_known_optimum():
    day = op.ten_unit_day()
    best = op.commit_by_milp(day)
    assert best.cost == approx(563_938, abs=1) and best.gap <= 1e-4
    assert violations(day, best.on, best.p_mw) == []
    searched = op.commit_by_dynamic_programming(day, keep=20)
    assert searched.gap is None
    assert best.cost < searched.cost < op.commit_by_priority(day).cost < 1.005 * best.cost


def test_one_hour_costs_and_priority_order_are_the_printed_ones():
    units = op.three_units([1.1, 1, 1.2])
    sets = [0, 1, 1], [1, 0, 0], [1, 0, 1], [1, 1, 0], [1, 1, 1]
    costs = [op.schedule_from(Day(units, [550]), [on]).cost for on in sets]
    assert costs == approx([5418, 5389, 5497, 5471, 5617], abs=1)
    listed = op.commit_by_priority(Day(units, [400, 1000, 1200]))
    assert listed.on.tolist() == [[0, 1, 0], [1, 1, 0], [1, 1, 1]]


def test_a_schedule_is_priced_as_by_hand():
    day = Day([A, B], [240, 210, 100, 100, 230])
    found = op.schedule_from(day, [[1, 1], [1, 1], [1, 0], [1, 0], [1, 1]])
    assert found.start_costs[:, 1].tolist() == [70, 0, 0, 0, 40]
    assert found.cost == approx(5 * 100 + 10 * 800 + 3 * 20 + 30 * 80 + 110)
    assert found.table()["reserve_mw"].tolist() == [40, 70, 100, 100, 50]


@pytest.mark.parametrize("method", [*EXACT, op.commit_by_priority])
@pytest.mark.parametrize(("restart", "stays_on"), [(439, False), (441, True)])
def test_a_unit_runs_through_a_lull_only_if_that_beats_restarting(method, restart, stays_on):
    # Two idle hours cost 2 × (20 + 10 MW × (30 − 10)) = 440.
    day = Day([A, replace(B, start_cost=restart)], [240, 240, 100, 100, 240])
    assert method(day).on[2:4, 1].tolist() == [stays_on] * 2


@pytest.mark.parametrize("method", [*EXACT, op.commit_by_priority])
def test_crews_must_run_and_areas_each_change_the_schedule(method):
    assert method(Day([A, B, C], [100, 350], crews=[["B", "C"]])).on[0].tolist() == [1, 1, 0]
    assert method(Day([A, B, C], [100, 100], must_run={"C": [2]})).on[:, 2].tolist() == [0, 1]
    assert method(Day([A, B, C], [150], areas=[Area("E", ["B", "C"], 90, 20)])).on.all()


@pytest.mark.parametrize(
    ("rules", "on", "p_mw", "words"),
    [
        ({"reserve_mw": 120}, [[1, 0, 0], [1, 0, 1]], None, "hour 1, the units on are 20 MW short"),
        ({}, [[1, 0, 0], [1, 1, 1]], None, "hour 2, the units on give 5 MW too much"),
        ({}, [[1, 1, 0], [1, 0, 0]], None, "hour 2, unit B stops after 1 h"),
        ({"must_run": {"C": [2]}}, [[1, 0, 0]] * 2, None, "hour 2, unit C must run"),
        (
            {"crews": [["B", "C"]]},
            [[0, 1, 1]] * 2,
            None,
            "hour 1, one crew must start units B and C",
        ),
        ({"areas": [Area("E", ["B"], [9, 0], 5)]}, [[1, 1, 0]] * 2, None, "import 9 MW"),
        ({}, [[1, 0, 0]] * 2, [[100, 0, 0], [64, 0, 0]], "hour 2, the outputs add up to 64"),
        ({}, [[1, 0, 0]] * 2, [[99, 0, 1], [65, 0, 0]], "hour 1, unit C gives 1 MW"),
    ],
)
def test_the_checker_finds_each_kind_of_fault(rules, on, p_mw, words):
    (found,) = violations(Day([A, B, C], [100, 65], **rules), on, p_mw)
    assert words in found


@pytest.mark.parametrize("method", [*EXACT, op.commit_by_priority])
@pytest.mark.parametrize(
    ("day", "words"),
    [
        (Day([A, B], [100, 270], reserve_mw=20), "hour 2.* 10 MW short of the demand and reserve"),
        (Day([A, B], [100, 100, 5]), "hour 3.* minimum"),
        (Day([replace(A, min_down_h=3), B], [100, 20, 150, 20]), "hour [23].* minimum"),
        (Day([A, replace(B, initial_h=-1)], [250]), "hour 1"),
    ],
)
def test_an_impossible_hour_is_named(method, day, words):
    with pytest.raises(NoSolution, match=words):
        method(day)


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: Day([A], [100, float("nan")]), "hour 2"),
        (lambda: Day([A], [100, "x"]), "hour 2"),
        (lambda: Day([A], []), "each hour"),
        (lambda: Day([A], [100], reserve_mw=[1, 2]), "reserve_mw"),
        (lambda: Day([A], [100], must_run={"a1": [1]}), "no unit 'a1'"),
        (lambda: Day([A], [100], must_run={"A": [0]}), "from 1 to 1"),
        (lambda: Day([A, B], [100], crews=["A", "B"]), "list"),
        (lambda: Day([Unit("big", A.cost)], [100]), "unit big"),
        (lambda: Day([replace(A, cost=Polynomial([0, 9, -0.01]))], [100]), "unit A is concave"),
        (lambda: violations(Day([A], [100]), [1, 0]), "1 rows"),
        (lambda: op.commit_by_enumeration(op.five_unit_day()), "schedules"),
        (lambda: op.commit_by_dynamic_programming(op.ten_unit_day()), "too many"),
        (
            lambda: op.commit_by_enumeration(Day([replace(A, name=k) for k in range(13)], [60])),
            "12",
        ),
        (lambda: Day([A], [100, [1, 2]]), "hour 2"),
        (lambda: Day([A], [100], must_run=["A"]), "must_run"),
        (lambda: Day([A], [100], crews=[1, 2]), "list"),
        (lambda: Day([A], [100], areas=["port"]), "Areas"),
        (lambda: A.start_cost_after(float("nan")), "hours_off"),
        (lambda: op.start_up_costs(100, 4, hours=0.5), "hours"),
        (lambda: violations([A], [[1]]), "Give a Day"),
        (lambda: op.commit_by_enumeration([A]), "Give a Day"),
        (lambda: op.commit_by_priority([A]), "Give a Day"),
        (lambda: op.commit_by_dynamic_programming([A]), "Give a Day"),
        (lambda: op.commit_by_milp([A]), "Give a Day"),
    ],
)
def test_bad_or_oversized_input_is_refused(make, words):
    with pytest.raises(InputError, match=words):
        make()
