"""The linear model against python-control, closed forms and conservation laws."""

from dataclasses import replace

import control as ct
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from ps_course.frequency import (
    Area,
    Step,
    System,
    Tie,
    Unit,
    hydro,
    poles,
    primary_steady_state,
    simulate,
    state_space,
    synchronous_speed_rpm,
)
from tests.frequency.oracles import interconnected, three_areas

# python-control 0.10 reshapes a block without states in a way that NumPy 2.5 deprecates.
pytestmark = pytest.mark.filterwarnings("ignore:Setting the shape:DeprecationWarning")


def final(signals):
    return {name: signal[-1] for name, signal in signals.items()}


@pytest.mark.parametrize(("f_hz", "gain"), [(50, 0.0), (60, 0.05)])
def test_responses_match_the_interconnected_blocks(f_hz, gain):
    system = three_areas(f_hz, gain)
    ours = simulate(system, Step("B", 120), t_end_s=60, dt_s=0.05)
    loads = np.outer([0, 0.12, 0], np.ones_like(ours.t_s))
    theirs = ct.forced_response(interconnected(system), ours.t_s, loads).outputs
    assert np.array(list(ours.df_hz.values())) == approx(f_hz * theirs[:3], abs=1e-9)
    assert np.array(list(ours.export_mw.values())) == approx(1000 * theirs[3:6], abs=1e-6)
    assert np.array(list(ours.ace_mw.values())) == approx(1000 * theirs[6:], abs=1e-6)


def test_the_state_space_has_the_blocks_frequency_response_and_poles():
    system = three_areas(60, 0.05)
    ours, theirs = state_space(system), interconnected(system)
    for s in (0.1j, 1 + 3j):
        assert ours["df_C", "load_A"](s) == approx(theirs["wC", "loadA"](s) * 60 / 1000)
        assert ours["ace_A", "load_B"](s) == approx(theirs["aceA", "loadB"](s))
    assert ours["tie_A_B", "load_A"].dcgain() == approx(0, abs=1e-9)
    moving = [p for p in theirs.poles() if abs(p) > 1e-8]  # a ring has one integrator too many
    assert np.poly(poles(system)) == approx(np.poly(moving), rel=1e-6)


def test_without_a_governor_the_frequency_is_one_exponential():
    units = [Unit(f"G{k}", 500, 5, None) for k in range(4)]
    run = simulate(System(Area("A", units, 1000, 1.5), f_hz=60), Step("A", -20, at_s=2), dt_s=0.5)
    assert run.df_hz["A"] == approx(0.8 * (1 - np.exp(-0.075 * np.maximum(run.t_s - 2, 0))))


def test_the_printed_two_area_example():
    areas = [
        Area("1", Unit("G1", 500, 5, 0.01, governor_s=0.05), 500, 0.8),
        Area("2", Unit("G2", 500, 5, 0.02, governor_s=0.05), 500, 1.0),
    ]
    state = primary_steady_state(System(areas, Tie("1", "2", 100), f_hz=60), Step("1", 100))
    assert state.df_hz["2"] / 60 == approx(-0.00131752, abs=5e-9)
    assert state.tie_mw["1", "2"] == approx(-33.6, abs=0.005)
    assert state.p_mech_mw == approx({"G1": 65.876, "G2": 32.938}, abs=5e-4)


@settings(max_examples=25, deadline=None, derandomize=True)
@given(st.integers(1, 6), st.sampled_from([50, 60]), st.integers(0, 10**6))
def test_any_network_settles_at_the_closed_form_and_conserves_power(count, f_hz, seed):
    draw = np.random.default_rng(seed).uniform
    mva, droop, load = draw(500, 3000, count), draw(0.05, 0.08, count), draw(300, 500, count)
    areas = [Area(f"A{k}", Unit(f"G{k}", mva[k], 6, droop[k]), load[k], 2) for k in range(count)]
    ends = [(int(draw(0, k)), k) for k in range(1, count) for _ in range(2)]
    system = System(areas, [Tie(f"A{i}", f"A{k}", draw(10, 25)) for i, k in ends], f_hz=f_hz)
    run = simulate(system, Step("A0", 50), t_end_s=3000, dt_s=1)
    state = primary_steady_state(system, Step("A0", 50))
    beta = (mva / droop + 2 * load) / f_hz
    assert list(state.df_hz.values()) == approx([-50 / beta.sum()] * count)
    assert list(state.ace_mw.values()) == approx([-50] + [0] * (count - 1), abs=1e-9)
    for name in ("df_hz", "p_mech_mw", "export_mw", "ace_mw", "tie_mw"):
        assert final(getattr(run, name)) == approx(getattr(state, name), abs=1e-6)
    assert sum(run.export_mw.values()) == approx(0, abs=1e-9)


def test_agc_gives_the_step_to_its_own_area_by_participation():
    a, b, c = three_areas(gain=0.03).areas
    shares = [replace(u, participation=p) for u, p in zip(a.units, (0.25, 0.75), strict=True)]
    system = replace(three_areas(), areas=[replace(a, units=shares), b, c])
    run = simulate(system, Step("A", 80), t_end_s=1500, dt_s=0.2)
    expected = {"A1": 20, "A2": 60, "B1": 0, "B2": 0, "C1": 0, "C2": 0}
    assert final(run.p_mech_mw) == approx(expected, abs=1e-6)
    total_bias = sum(system.bias_mw_per_hz(name) for name in "ABC")
    assert run.time_error_s["A"][-1] == approx(-80 / (0.03 * total_bias * 50), rel=1e-3)


def test_a_schedule_moves_frequency_and_a_sale_takes_both_paths():
    steps = [Step(name, schedule_hz=0.02) for name in "ABC"]
    steps += [Step("A", export_mw=100), Step("B", export_mw=-100)]
    run = simulate(three_areas(gain=0.03), *steps, t_end_s=1500, dt_s=1)
    assert final(run.df_hz) == approx(dict.fromkeys("ABC", 0.02))
    round_about = 1 / (1 / 150 + 1 / 90)
    assert run.tie_mw["A", "B"][-1] == approx(100 * 270 / (270 + round_about))


def test_areas_without_a_tie_keep_their_own_frequency():
    system = replace(three_areas(), ties=[Tie("C", "B", 150)])
    run = simulate(system, Step("C", 50), t_end_s=900, dt_s=1)
    assert not run.df_hz["A"].any()
    assert final(run.df_hz) == approx(primary_steady_state(system, Step("C", 50)).df_hz)


def test_the_stability_limit_is_rouths():
    a3, a2, a1, a0 = np.polymul(np.polymul([10, 1], [0.2, 1]), [0.3, 1])
    limit = 1 / (a2 * a1 / a3 - a0)

    def system(droop):
        return System(Area("A", Unit("G", 100, 5, droop), 100, 1), f_hz=50)

    assert poles(system(1.001 * limit))[0].real < 0 < poles(system(0.999 * limit))[0].real
    run = simulate(system(0.2 * limit), Step("A", 1), t_end_s=5000, dt_s=1)
    assert "ran away" in run.stopped
    assert np.isfinite(run.df_hz["A"]).all()


def test_hydro_starts_the_wrong_way_and_needs_its_transient_droop():
    def system(turbine):
        return System(Area("A", Unit("G", 100, 3, 0.05, turbine), 100), f_hz=50)

    assert simulate(system(hydro()), Step("A", 2)).p_mech_mw["G"][50] < 0
    assert poles(system(hydro()))[0].real < 0 < poles(system(hydro(droop_ratio=1)))[0].real


def test_shaft_speeds():
    assert [synchronous_speed_rpm(60, count) for count in (2, 18)] == [3600, 400]
