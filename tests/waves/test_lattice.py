"""Lattice results against closed forms, two time-stepped line models and the DC steady state."""

from math import inf, nan

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ps_course.errors import InputError
from ps_course.waves import Step, WaveLine, lattice, reflection, transmission

quick = settings(max_examples=40, derandomize=True, deadline=None, database=None)
LINE = WaveLine("S", "R", 400, 10)


@st.composite
def circuits(draw):
    """A tree with up to three more lines that close loops; travel times are whole microseconds."""
    n = draw(st.integers(2, 6))
    pairs = [(draw(st.integers(0, k - 1)), k) for k in range(1, n)]
    pairs += draw(st.lists(st.permutations(range(n)).map(lambda p: p[:2]), max_size=3))
    lines = [WaveLine(a, b, draw(st.floats(30, 600)), draw(st.integers(1, 7))) for a, b in pairs]
    r_ohm = {k: draw(st.sampled_from([0, 20, 400, 5000, inf])) for k in range(1, n)}
    r_ohm[0] = draw(st.sampled_from([0, 50, 900]))
    return lines, [Step(0, 100), Step(0, draw(st.integers(-100, 100)), 9)], r_ohm


def bergeron(lines, steps, r_ohm, count):
    """Dommel's method at 1 µs: each line end is Zc beside a current remembered from the other."""
    v = np.zeros((count, len(r_ohm)))
    into = np.zeros((count, len(lines), 2))
    for t in range(count):
        memory = np.zeros((len(lines), 2))
        g, j = np.zeros(len(r_ohm)), np.zeros(len(r_ohm))
        for k, line in enumerate(lines):
            for side, (here, there) in enumerate([(line.start, line.end), (line.end, line.start)]):
                if (then := t - line.travel_us) >= 0:
                    memory[k, side] = v[then, there] / line.zc_ohm + into[then, k, 1 - side]
                g[here] += 1 / line.zc_ohm
                j[here] += memory[k, side]
        for node, r in r_ohm.items():
            e = sum(s.v_kv for s in steps if s.node == node and s.at_us <= t)
            v[t, node] = e if r == 0 else (j[node] + e / r) / (g[node] + 1 / r)
        for k, line in enumerate(lines):
            into[t, k] = v[t, [line.start, line.end]] / line.zc_ohm - memory[k]
    return v, into


@quick
@given(circuits())
def test_any_network_agrees_with_dommels_time_stepping(circuit):
    lines, _, r_ohm = circuit
    waves, t = lattice(*circuit, until_us=59), np.arange(60)
    v, into = bergeron(*circuit, count=60)
    for node in r_ohm:
        assert waves.voltage_kv(node, t) == pytest.approx(v[:, node], abs=1e-8)
    for k in range(len(lines)):
        assert waves.current_ka(k, t, along=0) == pytest.approx(into[:, k, 0], abs=1e-9)
        assert waves.current_ka(k, t, along=1) == pytest.approx(-into[:, k, 1], abs=1e-9)


def test_a_ladder_of_coils_and_capacitors_shows_the_same_plateaus():
    """The ladder knows nothing of waves: 1000 LC sections, stepped by the leapfrog rule."""
    lines = [WaveLine("S", "J", 400, 6), WaveLine("J", "R", 60, 4)]
    zc, cell_us, dt = np.repeat([400.0, 60.0], [600, 400]), 0.01, 0.005
    c = (np.append(cell_us / zc, 0) + np.append(0, cell_us / zc)) / 2
    g = np.zeros(1001)
    g[0], g[-1] = 1 / 100, 1 / 900
    v, i, record = np.zeros(1001), np.zeros(1000), []
    for n in range(8000):
        i -= dt * np.diff(v) / (zc * cell_us)
        net = -np.diff(i, prepend=0, append=0)
        net[0] += g[0] * 100 * np.sin(np.pi / 2 * min(n * dt / 0.8, 1)) ** 2
        v = (v * (c / dt - g / 2) + net) / (c / dt + g / 2)
        record.append(v[[0, 600, 1000]])
    t = np.arange(1.5, 40, 2)  # between arrivals, and clear of the 0.8 µs front
    waves = lattice(lines, [Step("S", 100)], {"S": 100, "R": 900}, until_us=40)
    traced = np.transpose([waves.voltage_kv(node, t) for node in "SJR"])
    assert traced == pytest.approx(np.array(record)[np.rint(t / dt).astype(int)], abs=0.05)


def test_a_meshed_network_settles_to_its_dc_state():
    lines = [WaveLine(0, 1, 300, 2), WaveLine(1, 2, 100, 3), WaveLine(0, 2, 450, 4)]
    waves = lattice(lines, [Step(0, 100)], {0: 150, 1: 600, 2: 300}, until_us=3000)
    for node in range(3):
        assert waves.voltage_kv(node, 3000) == pytest.approx(100 * 200 / 350, abs=1e-8)
    # Round a lossless loop the flux Σ L i stays zero, and L = Zc T.
    flux = [
        line.zc_ohm * line.travel_us * waves.current_ka(k, 3000) for k, line in enumerate(lines)
    ]
    assert flux[0] + flux[1] == pytest.approx(flux[2], abs=1e-6)


@quick
@given(st.floats(10, 1000), st.lists(st.floats(10, 1000), min_size=1, max_size=5))
def test_a_junction_conserves_power(zc, beyond):
    leaving = reflection(zc, *beyond) ** 2 / zc
    leaving += sum(transmission(zc, *beyond) ** 2 / z for z in beyond)
    assert leaving == pytest.approx(1 / zc)


def test_a_shorted_line_on_an_ideal_source_climbs_like_an_inductor():
    waves = lattice([LINE], [Step("S", 400)], {"S": 0, "R": 0}, until_us=80)
    assert waves.current_ka(0, [10, 30, 50, 70]) == pytest.approx([1, 3, 5, 7])


def test_a_profile_shows_the_front_where_it_has_got_to():
    waves = lattice([LINE], [Step("S", 100)], {"S": 0}, until_us=20)
    assert waves.line_voltage_kv(0, 13, [0, 0.69, 0.71, 1]) == pytest.approx([100, 100, 200, 200])
    assert waves.voltage_kv("S", -1) == 0


def test_waves_merge_although_decimal_times_do_not_add_exactly():
    def count(times):
        lines = [WaveLine(k, k + 1, 100 * (k + 1), t) for k, t in enumerate(times)]
        return len(lattice(lines, [Step(0, 1)], {0: 0}, 60 * times[0]).waves)

    assert count([0.1, 0.2, 0.3]) == count([1, 2, 3])


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: WaveLine("A", "B", -400, 1), "zc_ohm of line A-B"),
        (lambda: WaveLine("A", "B", 400, 0), "travel_us of line A-B"),
        (lambda: WaveLine("A", "A", 400, 1), "same node"),
        (lambda: WaveLine.from_lc("A", "B", 1e-3, 1e-8, -5), "length_km"),
        (lambda: Step("A", nan), "v_kv of the step at A"),
        (lambda: Step("A", 1j), "not a phasor"),
        (lambda: reflection(400, 30 + 5j), "resistance"),
        (lambda: Step("A", [1, 2]), "v_kv of the step at A must be a single"),
        (lambda: WaveLine("A", "B", [400, 100], 1), "zc_ohm of line A-B must be a single"),
        (lambda: lattice(LINE, [], {}, 1), "list of WaveLine"),
        (lambda: lattice([LINE], [("S", 1)], {"S": 0}, 1), "list of Step"),
        (lambda: lattice([LINE], [], 100, 1), "by node"),
        (lambda: lattice([], [], {}, 1), "no lines"),
        (lambda: lattice([LINE], [Step("S", 1)], {}, 1), "source at 'S'"),
        (lambda: lattice([LINE], [Step("S", 1)], {"S": 0, "r": 5}, 1), "node 'r'"),
        (lambda: lattice([LINE], [Step("S", 1)], {"S": 0, "R": nan}, 1), "r_ohm at R"),
        (lambda: lattice([LINE], [Step("S", 1)], {"S": 0}, 1e12), "More than 100000 waves"),
        (lambda: lattice([LINE], [], {}, 5).voltage_kv("R", 6), "Raise until_us"),
        (lambda: lattice([LINE], [], {}, 5).current_ka(1, 2), "from 0 to 0"),
        (lambda: lattice([LINE], [], {}, 5).current_ka(0, 2, along=30), "share"),
    ],
)
def test_bad_input_is_named(call, cause):
    with pytest.raises(InputError, match=cause):
        call()
