from dataclasses import replace
from math import inf

import numpy as np
import pytest
from scipy.optimize import brentq

from ps_course.errors import InputError, NoSolution
from ps_course.feeders import Generator, ieee13
from ps_course.protection import (
    Fuse,
    FuseCurve,
    Inverter,
    Recloser,
    Relay,
    Scheme,
    feeder_fault,
    fuse_saving_scheme,
    largest_generator,
    play_fault,
    standard_curve,
    violations,
)

SCHEME = fuse_saving_scheme()
V, Z_KM, Z_SOURCE = 20e3 / np.sqrt(3), 0.3 + 0.4j, 0.1 + 1.6j
I_F2 = V / (Z_SOURCE + 5.5 * Z_KM)


def machine(bus, kva):
    return Generator(bus, 0, kva=kva, connection="delta")


def fast_s(i_a):
    return 0.15 * (19.61 / ((abs(i_a) / 300) ** 2 - 1) + 0.491)


def story(*args, **options):
    return [f"{e.who} {e.what}" for e in play_fault(SCHEME, *args, **options)[1:]]


def test_devices_see_the_currents_of_the_fault_study():
    fault = feeder_fault(SCHEME.thevenin.adding(machine("5", 3000)), "F2")
    i_g = V / (4 * Z_KM + 0.2j * 400 / 3)
    seen = dict.fromkeys(SCHEME.switches, 0) | {"CB1": abs(I_F2), "R": abs(I_F2)}
    assert SCHEME.currents_a(fault) == pytest.approx(seen | {"F2": abs(I_F2 + i_g)}, 1e-3, 1e-3)


def test_a_fuse_on_a_single_phase_lateral_sees_its_phase():
    link = FuseCurve(-2, 5), FuseCurve(-2, 5.2)
    scheme = Scheme(ieee13(), [Fuse("F", "684", "611", *link)])
    fault = feeder_fault(scheme.thevenin, "611", "slg")
    assert scheme.currents_a(fault)["F"] == pytest.approx(fault.largest_a, 1e-4)
    assert [e.what for e in play_fault(scheme, "611", "slg")] == ["begins", "melts", "clears"]


def test_a_lasting_lateral_fault_gets_two_fast_shots_and_then_the_fuse():
    assert story("F2") == ["R trips fast", "R recloses"] * 2 + ["F2 melts", "F2 clears"]
    last = play_fault(SCHEME, "F2")[-1]
    assert last.t_s == pytest.approx(2 * fast_s(I_F2) + 2 + 10**6.2 / abs(I_F2) ** 2, 1e-3)
    assert last.fault_a == 0


def test_a_temporary_fault_spares_the_fuse():
    assert story("F2", temporary=True) == ["R trips fast", "fault goes out", "R recloses"]


def test_a_lasting_trunk_fault_runs_through_every_shot():
    trips = [step for step in story("5", "slg") if "trips" in step]
    assert trips == [*["R trips fast"] * 2, "R trips slow", "R trips slow and locks out"]


def test_a_current_below_every_pickup_operates_nothing():
    (only,) = play_fault(SCHEME, "6", "slg", z_fault_ohm=60)
    assert 150 < only.fault_a < 200


def test_a_generator_that_stays_on_keeps_a_temporary_fault_alive():
    assert "F2 melts" not in story("F2", "3ph", [machine("4", 1000)], temporary=True)
    stubborn = story("F2", "3ph", [machine("4", 1000)], temporary=True, island_s=inf)
    assert stubborn[1] == "R recloses on a live island"
    assert "F2 clears" in stubborn


def test_the_limit_beside_the_fuse_matches_the_closed_form():
    i_melt = np.sqrt(1e6 / fast_s(I_F2))
    mva = brentq(lambda s: abs(I_F2 + V / (0.2j * 400 / s)) - i_melt, 0.1, 20)
    limit = largest_generator(SCHEME, "3")
    assert limit.kva == pytest.approx(1e3 * mva, 2e-3)
    found = limit.binding
    assert (found.rule, found.bus, found.kind) == ("fuse saving", "F2", "3ph")
    assert (found.first.device, found.second.device) == ("R", "F2")


@pytest.mark.parametrize(
    ("bus", "like", "ohms"),
    [
        *((str(bus), machine("", 1), (0,)) for bus in range(1, 11)),
        ("8", Generator("", 0, kva=1), (0,)),
        ("1", Generator("", 0, kva=1), (0, 20)),
        ("4", Inverter("", 0, kva=1), (0,)),
    ],
)
def test_coordination_holds_just_below_the_limit_and_is_lost_just_above(bus, like, ohms):
    limit = largest_generator(SCHEME, bus, like, z_fault_ohm=ohms)

    def broken(share):
        return violations(SCHEME, [replace(like, bus=bus, kva=share * limit.kva)], z_fault_ohm=ohms)

    assert not broken(0.5) and not broken(0.999)
    assert (limit.binding.rule, limit.binding.bus) in {(v.rule, v.bus) for v in broken(1.001)}


@pytest.mark.parametrize("bus", ["2", "6"])
def test_playing_the_binding_fault_confirms_the_limit(bus):
    limit = largest_generator(SCHEME, bus)
    below, above = (story("F2", "3ph", [machine(bus, k * limit.kva)])[0] for k in (0.999, 1.001))
    assert (below, above) == ("R trips fast", "F2 melts")


def test_a_generator_can_blind_a_relay_and_trip_a_healthy_feeder():
    blind = violations(SCHEME, [Generator("1", 0, kva=8000)], z_fault_ohm=[20], buses=["2"])
    assert "CB1 trip" in str(blind[0]) and "does not operate" in str(blind[0])
    assert {v.rule for v in blind} == {"blinding"}
    wrong = violations(SCHEME, [machine("3", 12_000)], buses=["CB2"])
    assert {(v.rule, v.second.device) for v in wrong} == {("sympathetic trip", "R")}
    assert story("CB2", "3ph", [machine("3", 12_000)])[0] == "R trips fast"


def test_a_bus_with_no_limit_says_how_far_the_search_went():
    assert str(largest_generator(SCHEME, "0", most_kva=5000)) == "Bus 0: at least 5000 kVA"


def test_devices_that_cannot_be_coordinated_are_named():
    hasty = SCHEME.changing("CB1", curve=standard_curve("IEEE very inverse", 450, 0.7))
    with pytest.raises(NoSolution, match=r"R slow .* CB1 trip"):
        largest_generator(hasty, "4")
    with pytest.raises(NoSolution, match=r"R fast .* F2 melting"):
        largest_generator(replace(SCHEME, melting_share=0.75), "4")


CURVE = standard_curve("IEC very inverse", 100)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: Scheme(SCHEME.feeder, [Relay("X", "1", "0", CURVE)]), "nearer the source"),
        (lambda: Scheme(SCHEME.feeder, [Relay("X", "1", "5", CURVE)]), "buses 1 and 5"),
        (lambda: Scheme(SCHEME.feeder, [Relay("3", "0", "1", CURVE)]), "'3' is taken"),
        (lambda: Scheme(SCHEME.feeder, [Relay(n, "0", "1", CURVE) for n in "XY"]), "already"),
        (lambda: Relay("X", "0", "1", 0.3), "X: its trip curve"),
        (lambda: Recloser("X", "0", "1", CURVE, CURVE, shots="SF"), "X: shots"),
        (lambda: Fuse("X", "0", "1", FuseCurve(-2, 6.2), FuseCurve(-2, 6)), "X: .*clear"),
        (lambda: SCHEME.device("F9"), "no device 'F9'"),
        (lambda: largest_generator(SCHEME, "12"), "no bus 12"),
        (lambda: violations(SCHEME, z_fault_ohm=()), "z_fault_ohm"),
        (lambda: violations(SCHEME, buses=["12"]), "no bus 12"),
        (lambda: violations(SCHEME, kinds=["earth"]), "not 'earth'"),
        (lambda: play_fault(SCHEME, "4", island_s=-1), "island_s"),
        (lambda: SCHEME.currents_a(feeder_fault(SCHEME.feeder, "4")), "wired"),
    ],
)
def test_bad_input_is_named(call, words):
    with pytest.raises(InputError, match=words):
        call()
