from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ps_course.errors import InputError
from ps_course.faults import to_phase_matrix, to_sequence
from ps_course.feeders import Feeder, Generator, Line, Source, Transformer, ieee13, ieee34, newton
from ps_course.protection import FAULT_KINDS, Inverter, feeder_fault, straight_feeder, thevenin
from ps_course.protection.feeder_faults import possible_kinds
from tests.protection.opendss_faults import GENERATORS, compare, loaded_flow

V, A = 20e3 / np.sqrt(3), np.exp(2j * np.pi / 3)


def parallel(*z):
    return 1 / sum(1 / one for one in z)


@pytest.mark.parametrize("ohm", [0, 2])
@pytest.mark.parametrize("count", [1, 2])
def test_ieee13_with_generators_agrees_with_opendss(count, ohm):
    cases = list(compare(GENERATORS[:count], ohm))
    assert {kind for _, kind, *_ in cases} == set(FAULT_KINDS)
    for bus, kind, ours, theirs in cases:
        assert ours == pytest.approx(theirs, rel=5e-3), (bus, kind)


@pytest.mark.parametrize(
    "make",
    [
        lambda: loaded_flow(GENERATORS),
        lambda: loaded_flow(GENERATORS).feeder,
        lambda: ieee34().with_source(z1_ohm=5j).adding(Generator("848", 0, kva=900)),
    ],
)
def test_bibc_agrees_with_the_admittance_matrix(make):
    system = make()
    one, other = thevenin(system, "bibc"), thevenin(system, "admittance")
    for bus in one.network.feeder.buses:
        for kind in possible_kinds(one.network.feeder, bus):
            for ohm in (0, 3 + 1j):
                a, b = (feeder_fault(t, bus, kind, z_fault_ohm=ohm) for t in (one, other))
                assert a.amps == pytest.approx(b.amps, rel=1e-6, abs=1e-4)
                assert a.v == pytest.approx(b.v, abs=1e-2)


@settings(derandomize=True, deadline=None, max_examples=25)
@given(st.integers(1, 10), st.floats(100, 20_000), st.floats(0, 40))
def test_every_kind_matches_its_sequence_networks(km, kva, r):
    machine = Generator("11", 0, kva=kva, z1_pu=0.2j, z2_pu=0.25j, z0_pu=0.1j, zn_pu=0.05)
    own = np.array([0.15 + 0.1j, 0.2j, 0.25j]) * 4e5 / kva
    per_km = np.array([0.5 + 1.6j, 0.3 + 0.4j, 0.3 + 0.4j])
    z0, z1, z2 = parallel(0.1 + 1.6j + km * per_km, own + (10 - km) * per_km)
    before = thevenin(straight_feeder().adding(machine))
    i = {k: feeder_fault(before, km + 1, k, z_fault_ohm=r).amps for k in FAULT_KINDS}
    assert i["3ph"] == pytest.approx(V / (z1 + r) * np.array([1, A**2, A]))
    assert i["lll"] == pytest.approx(i["3ph"])
    assert i["slg"] == pytest.approx([3 * V / (z0 + z1 + z2 + 3 * r), 0, 0])
    assert i["ll"][1] == pytest.approx(-1j * np.sqrt(3) * V / (z1 + z2 + r))
    assert to_sequence(i["llg"])[1] == pytest.approx(V / (z1 + parallel(z2, z0 + 3 * r)))


@pytest.mark.parametrize("kind", FAULT_KINDS)
def test_the_source_and_the_generators_add_up_to_the_fault_current(kind):
    units = [Generator("4", 0, kva=2000), Generator("9", 0, kva=900), Inverter("11", 0, kva=3000)]
    fault = feeder_fault(straight_feeder().adding(*units), "6", kind, z_fault_ohm=1)
    total = fault.current_amps("1", "2") + sum(fault.generator_amps)
    assert total == pytest.approx(fault.amps, abs=1e-6)


def test_a_fault_through_a_huge_resistance_leaves_the_load_flow():
    flow = newton(ieee13().adding(Generator("675", 900, 200, kva=1500)))
    fault = feeder_fault(flow, "671", "slg", z_fault_ohm=1e12)
    assert fault.v == pytest.approx(flow.v)
    assert fault.generator_amps[0] == pytest.approx(flow.generator_amps[0])


@pytest.mark.parametrize("kind", FAULT_KINDS)
@pytest.mark.parametrize("bus", ["2", "7", "11"])
def test_an_inverter_is_balanced_and_obeys_its_law(bus, kind):
    fault = feeder_fault(straight_feeder().adding(Inverter("7", 0, kva=4000)), bus, kind)
    sag = 1 - abs(to_sequence(fault.v_pu("7"))[1])
    i_pu = to_sequence(fault.generator_amps[0]) / (4e6 / (3 * V))
    assert i_pu == pytest.approx([0, -1j * min(2 * sag, 1.2), 0], abs=1e-6)


def test_a_loaded_inverter_gives_up_active_current_at_its_limit():
    flow = newton(straight_feeder().adding(Inverter("7", 2000, kva=2000)))
    unit = 2e6 / (3 * V) * np.exp(1j * np.angle(flow.v_pu("7")[0]))
    mild, deep = (feeder_fault(flow, "7", k).generator_amps[0][0] / unit for k in ("ll", "3ph"))
    assert abs(mild) == pytest.approx(1.2) and 0.3 < mild.real < 0.9
    assert deep == pytest.approx(-1.2j)


def test_loops_and_unearthed_sections_take_the_admittance_method():
    z = to_phase_matrix([1 + 3j, 1j, 1j])
    ring = Feeder(Source("1", 20, z1_ohm=2j), [Line("1", "2", z), Line("1", "2", z)])
    delta = Feeder(Source("1", 20), [Transformer("1", "2", 4000, 20, 20, 0.05j, "Yg-D")])
    for feeder in (ring, delta):
        with pytest.raises(InputError, match="method='admittance'"):
            thevenin(feeder)
    assert feeder_fault(thevenin(ring, "admittance"), "2").largest_a == pytest.approx(V / 2.5)
    assert abs(feeder_fault(thevenin(delta, "admittance"), "2", "slg").v_pu("2")) == pytest.approx(
        [0, 3**0.5, 3**0.5], abs=1e-3
    )


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda f: feeder_fault(f, "672"), "no bus 672"),
        (lambda f: feeder_fault(f, "671", "SLG"), "slg"),
        (lambda f: feeder_fault(f, "611", "ll"), "bus 611 has 'c'"),
        (lambda f: feeder_fault(f, "611", "slg", phases="a"), "Bus 611 has phases 'c'"),
        (lambda f: feeder_fault(f, "671", "ll", phases="aa"), "joins 2"),
        (lambda f: feeder_fault(f, "671", z_fault_ohm=-1), "z_fault_ohm"),
        (lambda f: feeder_fault(f, "671", z_fault_ohm=float("nan")), "z_fault_ohm"),
        (lambda f: feeder_fault(f.adding(Generator("671", 100)), "671"), "bus 671.*kva"),
        (lambda f: thevenin(f.adding(Generator("611", 9, phases="c", kva=9))), "three-phase"),
        (lambda f: thevenin(f, "zbus"), "method"),
        (lambda f: replace(Inverter("671", 0, kva=9), limit_pu=0), "limit_pu"),
    ],
)
def test_bad_input_is_named(call, words):
    with pytest.raises(InputError, match=words):
        call(ieee13())
