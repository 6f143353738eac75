"""The test feeders against their published solutions, OpenDSS and the single-phase load flow."""

import numpy as np
import pytest

from ps_course.feeders import (
    CONNECTIONS,
    Feeder,
    Generator,
    Line,
    Load,
    Regulator,
    Source,
    Transformer,
    capacitance_nf_per_km,
    carson_ohm_per_km,
    civanlar,
    fast_decoupled,
    ieee4,
    ieee13,
    ieee34,
    newton,
    regulate,
    relay_volts,
    sweep,
)
from tests.feeders import opendss, published


def assert_agrees_with_opendss(feeder, rtol=1e-4):
    flow, dss = newton(feeder), opendss.solve(feeder)
    for bus in feeder.buses:
        ours, theirs = flow.v_volts(bus), opendss.volts(dss, feeder, bus)
        if (
            bus in flow.network.idle_anchors
            or flow.network.unearthed.get(bus) in flow.network.idle_anchors
        ):
            ours, theirs = ours - np.roll(ours, 1), theirs - np.roll(theirs, 1)
        assert ours == pytest.approx(theirs, rel=rtol), bus
    return flow, dss


@pytest.mark.parametrize("solve", [newton, sweep, fast_decoupled])
@pytest.mark.parametrize(
    ("build", "table", "source_kva", "loss_kw"),
    [
        (ieee13, published.IEEE13, 3577.191 + 1724.772j, 111.063),
        (ieee34, published.IEEE34, 2042.872 + 290.258j, 273.049),
    ],
    ids=["13", "34"],
)
def test_published_solutions(solve, build, table, source_kva, loss_kw):
    flow = solve(build())
    for bus, phase, v_pu, degrees in published.rows(table):
        [v] = flow.v_pu(bus, phase)
        assert abs(v) == pytest.approx(v_pu, abs=5e-4), (bus, phase)
        assert np.angle(v, deg=True) == pytest.approx(degrees, abs=0.05), (bus, phase)
    assert flow.loss_kw == pytest.approx(loss_kw, rel=5e-3)
    assert flow.source_kva == pytest.approx(source_kva, rel=5e-4)


@pytest.mark.parametrize(("connection", "balanced"), published.IEEE4)
def test_published_four_node_solutions(connection, balanced):
    flow = newton(ieee4(connection, balanced=balanced))
    for bus, phases, volts, degrees in published.rows(published.IEEE4[connection, balanced]):
        v = flow.v_volts(bus, phases) @ [1, -1][: len(phases)]
        assert abs(v) == pytest.approx(volts, rel=1e-3), (bus, phases)
        # The Y-D table has -3.4 at 3 ab, where the Yg-D table and OpenDSS have -3.5.
        misquoted = (connection, bus, phases) == ("Y-D", "3", "ab")
        assert np.angle(v, deg=True) == pytest.approx(-3.5 if misquoted else degrees, abs=0.1)


@pytest.mark.parametrize("step_up", [False, True])
@pytest.mark.parametrize("balanced", [True, False])
@pytest.mark.parametrize("connection", CONNECTIONS)
def test_every_connection_by_three_methods_and_opendss(connection, balanced, step_up):
    feeder = ieee4(connection, balanced=balanced, step_up=step_up)
    flow, _ = assert_agrees_with_opendss(feeder)
    for solve in (sweep, fast_decoupled):
        assert solve(feeder).node_v_pu == pytest.approx(flow.node_v_pu, abs=1e-6)


@pytest.mark.parametrize("build", [ieee13, ieee34])
def test_pq_generators_zip_loads_and_a_weak_source_agree_with_opendss(build):
    feeder = build()
    far, lateral = ("675", "611") if build is ieee13 else ("840", "822")
    phase, z = feeder.buses[lateral].phases, feeder.source.kv**2 / 200 * (0.2 + 1j)
    feeder = feeder.with_source(z1_ohm=z, z0_ohm=2 * z, angle_deg=10).adding(
        Generator(far, 600, 150),
        Generator(far, 200, -50, connection="delta"),
        Generator(lateral, 60, phases=phase),
        Load(far, [50, 10, 0], [5, 20, 0], connection="delta", model=(0.2, 0.3, 0.5)),
    )
    flow, dss = assert_agrees_with_opendss(feeder, rtol=2e-5)
    assert flow.loss_kw == pytest.approx(dss.Circuit.Losses()[0] / 1e3, rel=1e-3)
    assert flow.source_kva == pytest.approx(-complex(*dss.Circuit.TotalPower()), rel=1e-4)
    assert flow.generator_kva == pytest.approx([600 + 150j, 200 - 50j, 60])
    assert sweep(feeder).node_v_pu == pytest.approx(flow.node_v_pu, abs=1e-7)


def test_a_loop_and_off_nominal_taps_agree_with_opendss():
    bank = Transformer("680", "lv", 300, 4.16, 0.4, 0.01 + 0.04j, "D-Yg", taps_pu=(1.025, 0.95))
    loop = Line("633", "675", 0.4 + 0.6j, 0.5)
    assert_agrees_with_opendss(ieee13().adding(loop, bank, Load("lv", [80, 20, 40], 30)))


@pytest.mark.parametrize("connection", ["Yg-D", "D-D", "Y-Yg"])
def test_an_unearthed_section_takes_its_voltage_to_earth_from_its_shunts(connection):
    cable = Line("4", "5", 0.2 + 0.1j, 2, np.diag([400.0, 500, 700]))
    feeder = ieee4(connection).with_load(0.5).adding(cable)
    flow = newton(feeder)
    assert cable.y_end_s.diagonal() @ (flow.v_volts("4") + flow.v_volts("5")) == pytest.approx(
        0, abs=1e-6
    )
    assert abs(flow.v_pu("5").mean()) > 0.1
    earthed = feeder.adding(Load("5", [300, 100, 200], model="Z"))
    assert_agrees_with_opendss(earthed, rtol=1e-3)


@pytest.mark.filterwarnings("ignore:invalid escape sequence")  # in PYPOWER's source
def test_a_balanced_feeder_equals_the_single_phase_load_flow():
    from pypower.api import ppoption, runpf

    feeder = civanlar()
    number = {"1": 1, "2": 1, "3": 1} | {str(k): k for k in range(4, 17)}
    buses = [[1, 3, 0, 0]] + [[int(d.bus), 1, d.kw.sum(), d.kvar.sum()] for d in feeder.loads]
    lines = [(b, b.z_ohm[0, 0] / 1.6) for b in feeder.branches if b.length_km]
    case = {
        "version": "2",
        "baseMVA": 100.0,
        "bus": np.array([[*row, 0, 0, 1, 1, 0, 23, 1, 2, 0] for row in buses], float),
        "gen": np.array([[1, 0, 0, 99, -99, 1, 100, 1, 99] + [0] * 12], float),
        "branch": np.array(
            [
                [number[b.from_bus], number[b.to_bus], z.real, z.imag, *[0] * 6, 1, -360, 360]
                for b, z in lines
            ]
        ),
    }
    solved, success = runpf(case, ppoption(VERBOSE=0, OUT_ALL=0))
    flow = newton(feeder)
    assert success
    for row in solved["bus"]:
        turns = np.exp(1j * np.radians(row[8] + np.array([0, -120, 120])))
        assert flow.v_pu(int(row[0])) == pytest.approx(row[7] * turns, abs=1e-6)


def test_line_geometry_gives_the_published_matrices():
    """Configuration 601: 556.5 kcmil phases and a 4/0 neutral, in the order B A C N."""
    foot, mile = 0.3048, 1.609344
    places = foot * np.array([(-1.5, 28), (-4, 28), (3, 28), (0, 24)])
    r, gmr = np.array([0.1859] * 3 + [0.592]) / mile, foot * np.array([0.0313] * 3 + [0.00814])
    [line] = ieee13().between("RG60", "632")
    z = carson_ohm_per_km(places, r, gmr, 60, earthed=1)
    c = capacitance_nf_per_km(places, 0.0127 * np.array([0.927] * 3 + [0.563]), earthed=1)
    assert z == pytest.approx(line.z_ohm_per_km, abs=1e-4)
    assert 2 * np.pi * 60 * c / 1e3 == pytest.approx(line.b_us_per_km, rel=2e-3)


@pytest.mark.parametrize(
    ("build", "taps"), [(ieee13, [(9, 6, 9)]), (ieee34, [(13, 5, 5), (12, 12, 12)])]
)
def test_regulators_settle_where_opendss_does(build, taps):
    flow = regulate(build().with_taps(*[0] * len(taps)))
    regulators = flow.feeder.all(Regulator)
    assert [r.taps for r in regulators] == taps
    for r in regulators:
        assert abs(relay_volts(flow, r) - r.control.set_volts).max() <= 1


def test_a_regulator_stops_at_its_last_tap():
    flow = regulate(ieee13().with_source(v_pu=0.88))
    assert flow.feeder.all(Regulator)[0].taps == (16, 16, 16)


def test_one_line_meets_the_closed_form():
    z, s, v = 2 + 3j, 1e6 + 0.4e6j, 11e3
    half = v**2 / 2 - (z * s.conjugate()).real
    expected = np.sqrt(half + np.sqrt(half**2 - abs(z * s) ** 2))
    feeder = Feeder(Source(1, 11), [Line(2, 1, z), Load(2, 1000, 400)])
    assert abs(newton(feeder).v_line_volts(2)) == pytest.approx([expected] * 3, rel=1e-6)
