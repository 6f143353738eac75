"""Calls that a reader may well get wrong: each is understood, or refused with its cause."""

import numpy as np
import pytest

from ps_course import protection as p
from ps_course.errors import CourseError
from ps_course.feeders import Generator, ieee13

SCHEME, NETWORK = p.fuse_saving_scheme(), p.eight_relay_network()
GRADING = p.grade_relays(NETWORK)
MACHINE = Generator("6", 0, kva=3000)


def test_one_thing_serves_as_a_list_of_one():
    assert p.violations(SCHEME, MACHINE, buses="F2") == p.violations(
        SCHEME, [MACHINE], buses=["F2"]
    )
    assert p.play_fault(SCHEME, "F2", "3ph", MACHINE) == p.play_fault(
        SCHEME, "F2", "3ph", [MACHINE]
    )
    assert p.relay_currents_a(NETWORK, "r1", 0.5, opened="r2")["r2"] == 0


def test_rounding_noise_is_not_a_negative_resistance():
    noisy = -2 * np.exp(-0.5j * np.pi)
    assert noisy.real < 0
    i_a = [p.feeder_fault(SCHEME.thevenin, "6", z_fault_ohm=z).largest_a for z in (noisy, 2j)]
    assert i_a[0] == pytest.approx(i_a[1])
    network = p.eight_relay_network()
    network.nodes["A"]["z_source_ohm"] = noisy
    assert p.relay_currents_a(network, "r1", 0)["r1"] == pytest.approx(20e3 / np.sqrt(3) / 2)


@pytest.mark.parametrize(
    ("attempt", "message"),
    [
        (lambda: p.feeder_fault(ieee13(), "650"), "infinite bus"),
        (lambda: p.feeder_fault(ieee13(), "RG60", "slg"), "infinite bus"),
        (lambda: p.violations(SCHEME, buses=["0"]), "no fault to try"),
        (lambda: p.violations(SCHEME, kinds=[]), "no fault to try"),
        (lambda: p.largest_generator(p.Scheme(SCHEME.feeder, []), "6"), "no fault to try"),
        (lambda: p.largest_generator(SCHEME, "6", 3000), "like must be a Generator"),
        (lambda: p.play_fault(SCHEME.feeder, "6"), "must be a Scheme"),
        (lambda: SCHEME.changing("R", dial=0.1), "R has no setting 'dial'"),
        (lambda: p.breaks_every_loop(NETWORK, []), "dependency_diagram"),
        (lambda: p.minimum_break_points(NETWORK), "dependency_diagram"),
        (lambda: p.sequence_matrix(NETWORK), "dependency_diagram"),
        (lambda: p.check_selectivity(NETWORK, GRADING), "definite_time_stages"),
        (lambda: p.check_selectivity(NETWORK, [], positions=[]), "at least one place"),
        (lambda: p.definite_time_stages(NETWORK, GRADING, 100, safety=0.9), "at least 1"),
        (lambda: p.optimal_stages(NETWORK, 1e5), "r1 does not operate"),
        (lambda: p.Stage("r1", 0.3), "curve of r1"),
        (lambda: p.network_graph("ieee14"), "read_case"),
    ],
)
def test_the_cause_is_named(attempt, message):
    with pytest.raises(CourseError, match=message):
        attempt()
