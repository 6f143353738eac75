"""The numbers behind the explorers of chapters 8 and 9, and the claims of their tours."""

import numpy as np
import pytest

from ps_course.explore.loadflow import acceleration, method_race, outages, sweeps
from ps_course.loadflow import dc, newton
from ps_course.network import read_case
from tests.loadflow.oracle import pypower, tables


def test_the_first_sweep_is_the_hand_calculation():
    v2 = ((-4 + 2.5j) + (10 - 20j) * 1.05 + (16 - 32j) * 1.04) / (26 - 52j)
    for method in ("Gauss-Seidel", "Jacobi"):
        assert sweeps(sweep=1, method=method).numbers["v_pu"][1] == pytest.approx(v2)
    assert sweeps(sweep=0).numbers["arriving_mva"] == pytest.approx(114 + 228j)


@pytest.mark.parametrize(("limit", "q3", "v3"), [(200, 146.18, 1.04), (100, 100, 1.0308)])
def test_the_sweeps_end_with_the_town_served(limit, q3, v3):
    numbers = sweeps(sweep=20, q_max_mvar=limit).numbers
    assert numbers["arriving_mva"] == pytest.approx(400 + 250j, abs=1e-3)
    assert numbers["q3_mvar"] == pytest.approx(q3, abs=0.01)
    assert abs(numbers["v_pu"][2]) == pytest.approx(v3, abs=1e-4)


@pytest.mark.parametrize(
    ("case", "plain", "best"), [("town", 15, 1.2), ("ieee14", 179, 1.65), ("ieee30", 458, 1.75)]
)
def test_acceleration_helps_until_it_diverges(case, plain, best):
    numbers = acceleration(alpha=1, case=case).numbers
    assert (numbers["sweeps"], numbers["best_alpha"]) == (plain, best)
    assert acceleration(alpha=best, case=case).numbers["sweeps"] < 0.6 * plain
    assert acceleration(alpha=2.1, case=case).alarm


def test_only_newton_is_indifferent_to_resistance():
    low, equal, high = (method_race(r_over_x=ratio).numbers for ratio in (0.1, 1, 2))
    assert (low["Newton"], low["fast decoupled"], low["decoupled"]) == (3, 5, 6)
    assert [name for name, count in equal.items() if count is None] == ["decoupled"]
    assert (high["Newton"], high["fast decoupled"]) == (4, 77)


def test_an_outage_at_a_heavier_load_agrees_with_pypower():
    case = tables("case14")
    case["bus"][:, 2:4] *= 1.5
    case["branch"][2, 10] = 0
    numbers = outages(load_pct=150, outage="2–3", q_limits=False).numbers
    assert numbers["vm_pu"] == pytest.approx(pypower(case)["bus"][:, 7], abs=1e-7)


def test_reactive_limits_bring_on_the_collapse():
    assert outages(load_pct=130).numbers["limited"] == (2, 3, 6, 8)
    assert outages(load_pct=175).numbers["vm_pu"].min() < 0.75
    assert "collapses" in outages(load_pct=180).caption
    unlimited = outages(load_pct=180, q_limits=False).numbers
    assert unlimited["vm_pu"].min() == pytest.approx(0.987, abs=5e-4)
    assert "bus 8" in outages(outage="7–8").caption


def test_moving_generation_to_bus_2_survives_the_loss_of_line_1_2():
    assert "collapses" in outages(outage="1–2").caption
    tripped = read_case("ieee14").with_branch(1, 2, in_service=False)
    assert newton(tripped.with_generator(2, p_mw=80), q_limits=True).vm_pu.min() > 0.99
    assert dc(tripped).flow(1, 5) == pytest.approx(259 - 40)


def test_the_dc_model_errs_most_beside_the_slack_bus():
    net = read_case("ieee118")
    error = np.abs(dc(net).from_mva.real - newton(net).from_mva.real)
    worst = net.branches[error.argmax()]
    assert "slack" in (net.bus(worst.from_bus).kind, net.bus(worst.to_bus).kind)
