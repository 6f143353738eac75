"""The Fortescue transform, and faults at a point against the conditions that define them."""

from math import inf, nan, sqrt

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ps_course.circuits import phasor
from ps_course.errors import InputError, NoSolution
from ps_course.faults import (
    series_fault,
    shunt_fault,
    to_phase,
    to_phase_matrix,
    to_sequence,
    to_sequence_matrix,
)

quick = settings(max_examples=50, derandomize=True, deadline=None, database=None)
phasors = st.lists(st.complex_numbers(max_magnitude=10), min_size=3, max_size=3).map(np.array)
impedance = st.builds(complex, st.floats(0, 0.5), st.floats(0.02, 1))
impedances = st.tuples(impedance, impedance, impedance)


def near(expected):
    return pytest.approx(expected, abs=1e-9)


def test_each_balanced_set_is_one_component():
    sets = phasor(1, [[0, 0, 0], [0, -120, 120], [0, 120, -120]])
    assert to_sequence(sets) == near(np.eye(3))


@quick
@given(phasors, phasors)
def test_the_transform_inverts_and_keeps_power(v, i):
    assert to_phase(to_sequence(v)) == near(v)
    assert 3 * to_sequence(v) @ to_sequence(i).conj() == near(v @ i.conj())


@quick
@given(impedances, phasors)
def test_ohms_law_holds_in_both_frames(z, i):
    assert to_sequence(to_phase_matrix(z) @ i) == near(z * to_sequence(i))
    assert to_sequence_matrix(to_phase_matrix(z)) == near(np.diag(z))


@quick
@given(impedances, impedance, st.sampled_from(["3ph", "slg", "ll", "llg"]))
def test_a_shunt_fault_obeys_the_network_and_its_own_conditions(z, zf, kind):
    fault = shunt_fault(kind, z, zf, v_pu=1.05j)
    (va, vb, vc), (ia, ib, ic) = fault.v_abc, fault.i_abc
    assert fault.v_abc == near(to_phase([0, 1.05j, 0]) - to_phase_matrix(z) @ fault.i_abc)
    conditions = {
        "3ph": [va - zf * ia, vb - zf * ib, vc - zf * ic],
        "slg": [va - zf * ia, ib, ic],
        "ll": [ia, ib + ic, vb - vc - zf * ib],
        "llg": [ia, vb - vc, vb - zf * (ib + ic)],
    }
    assert conditions[kind] == near([0, 0, 0])


@quick
@given(impedances, st.sampled_from(["a", "bc"]))
def test_an_open_phase_has_no_current_and_a_closed_one_no_gap_voltage(z, opened):
    fault = series_fault(opened, 1 / np.array(z), i_pu=0.8 - 0.3j)
    is_open = np.array([phase in opened for phase in "abc"])
    assert np.where(is_open, fault.i_abc, fault.v_abc) == near([0, 0, 0])
    drop = to_phase_matrix(z) @ (to_phase([0, 0.8 - 0.3j, 0]) - fault.i_abc)
    assert fault.v_abc == near(drop)


@pytest.mark.parametrize("kind", ["3ph", "slg", "ll", "llg"])
def test_an_unearthed_system_is_the_limit_of_a_high_impedance(kind):
    unearthed, high = (shunt_fault(kind, [z0, 0.2j, 0.25j], 0.1) for z0 in (inf, 1e11j))
    assert unearthed.v_abc == near(high.v_abc)
    assert unearthed.i_abc == near(high.i_abc)


def test_an_earth_fault_lifts_unearthed_healthy_phases_to_line_voltage():
    assert abs(shunt_fault("slg", [inf, 0.2j, 0.2j]).v_abc) == near([0, sqrt(3), sqrt(3)])


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: to_sequence([1, 2]), "three phasors"),
        (lambda: to_phase([1, nan, 0]), "finite"),
        (lambda: to_phase("abc"), "numbers"),
        (lambda: to_sequence_matrix(np.eye(2)), "3 by 3"),
        (lambda: shunt_fault("SLG", [1j] * 3), "Did you mean 'slg'"),
        (lambda: shunt_fault("slg", [1j] * 2), "three numbers"),
        (lambda: shunt_fault("slg", [nan, 1j, 1j]), "z0"),
        (lambda: shunt_fault("slg", [1j] * 3, -1), "negative resistance"),
        (lambda: series_fault("b", [1j] * 3, 1), "'a' or 'bc'"),
    ],
)
def test_bad_input_is_named(call, cause):
    with pytest.raises(InputError, match=cause):
        call()


def test_series_resonance_has_no_solution():
    with pytest.raises(NoSolution, match="resonance"):
        shunt_fault("slg", [-0.4j, 0.2j, 0.2j])
