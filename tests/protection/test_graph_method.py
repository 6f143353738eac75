from itertools import combinations

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ps_course.errors import InputError, NoSolution
from ps_course.network import read_case
from ps_course.protection import (
    breaks_every_loop,
    dependency_diagram,
    eight_relay_network,
    grade_relays,
    line_ends,
    minimal_break_points,
    minimum_break_points,
    network_graph,
    slowest_at_each_bus,
)

QUICK = settings(derandomize=True, deadline=None, max_examples=40)
LINES = st.lists(
    st.tuples(st.integers(0, 4), st.integers(0, 4)).filter(lambda ends: ends[0] != ends[1]),
    max_size=6,
)


def least_by_brute_force(diagram):
    for size in range(len(diagram) + 1):
        for chosen in combinations(diagram, size):
            if nx.is_directed_acyclic_graph(diagram.subgraph(set(diagram) - set(chosen))):
                return size


def test_eight_relays_give_the_printed_matrix_and_delays():
    grading = grade_relays(eight_relay_network())
    assert grading.break_points == ("r3", "r4")
    assert grading.rows == (("r2", "r7", "s3", "s4"), ("r5", "r6"), ("r1", "r3", "r4", "r8"))
    assert [grading.delay_s[f"r{k}"] for k in range(1, 9)] == [0.6, 0, 0.6, 0.6, 0.3, 0.3, 0, 0.6]
    assert set(grading.opened.successors("s4")) == {"r1", "r6"}
    assert grading.diagram.number_of_edges() == 12


@QUICK
@given(LINES)
def test_minimum_agrees_with_brute_force_on_networks(lines):
    diagram = dependency_diagram(nx.MultiGraph(lines))
    chosen = minimum_break_points(diagram)
    assert breaks_every_loop(diagram, chosen)
    assert len(chosen) == least_by_brute_force(diagram)


@pytest.mark.parametrize("seed", range(15))
def test_minimum_and_minimal_on_any_directed_graph(seed):
    diagram = nx.relabel_nodes(nx.gnp_random_graph(9, 0.3, seed, directed=True), "r{}".format)
    assert len(minimum_break_points(diagram)) == least_by_brute_force(diagram)
    minimal = set(minimal_break_points(diagram))
    assert breaks_every_loop(diagram, minimal)
    assert not any(breaks_every_loop(diagram, minimal - {relay}) for relay in minimal)


@QUICK
@given(LINES, st.sets(st.integers(0, 4)))
def test_every_backup_waits_a_step_for_its_primary_or_its_short_zone(lines, sources):
    network = nx.MultiGraph(lines)
    nx.set_node_attributes(network, dict.fromkeys(sources, 1j), "z_source_ohm")
    grading = grade_relays(network, step_s=0.25)
    for primary, backup in grading.diagram.edges:
        first = grading.short_zones.get(primary, primary)
        assert grading.delay_s[backup] >= grading.delay_s[first] + 0.25


def test_a_ring_fed_at_one_bus_needs_no_break_point():
    ring = nx.cycle_graph(5)
    assert len(grade_relays(ring).break_points) == 2
    ring.nodes[0]["z_source_ohm"] = 1j
    grading, ends = grade_relays(ring), line_ends(ring)
    assert grading.break_points == ()
    clockwise = {e.bus: grading.delay_s[n] for n, e in ends.items() if e.far_bus == (e.bus + 1) % 5}
    assert clockwise == {0: 1.2, 1: 0.9, 2: 0.6, 3: 0.3, 4: 0}


def test_switching_changes_the_settings():
    no_generator = grade_relays(eight_relay_network(0))
    assert no_generator.rows == (("r3", "r6", "r7"), ("r4", "r5"), ("r1",))
    one_line = grade_relays(eight_relay_network(without="r4"))
    assert one_line.rows == (("r2", "r7"), ("r5", "r6"), ("r1", "r8"))


def test_rule_1_changes_no_delay_and_rule_2_does():
    network = eight_relay_network()
    grading = grade_relays(network)
    rules = slowest_at_each_bus(network, grading)
    assert rules == dict.fromkeys(["r1", "r3", "r4", "r8"], 1)
    assert grade_relays(network, non_directional=rules).delay_s == grading.delay_s
    network = eight_relay_network(0)
    assert slowest_at_each_bus(network, grade_relays(network))["r4"] == 2
    delay_s = grade_relays(network, non_directional=["r4"]).delay_s
    assert (delay_s["r5"], delay_s["r4"], delay_s["r1"]) == (0.3, 0.6, 0.9)


def test_a_set_that_cannot_be_graded_names_the_pair():
    with pytest.raises(NoSolution, match=r"r[46] cannot be graded above r[46]"):
        grade_relays(eight_relay_network(), break_points=["r3"])
    with pytest.raises(NoSolution, match=r"r[45] cannot be graded above r[45]"):
        grade_relays(eight_relay_network(0), non_directional=["r4", "r5"])


def test_a_search_out_of_time_says_what_to_do():
    diagram = dependency_diagram(nx.grid_2d_graph(6, 6))
    with pytest.raises(NoSolution, match="minimal_break_points"):
        minimum_break_points(diagram, time_limit_s=1e-9)


def test_a_load_flow_case_can_be_graded():
    grading = grade_relays(network_graph(read_case("ieee14")))
    assert len(grading.diagram) == 40
    assert breaks_every_loop(grading.diagram, grading.break_points)
    assert len(grading.break_points) < len(minimal_break_points(grading.diagram))


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: line_ends(nx.DiGraph([(1, 2)])), "undirected"),
        (lambda: line_ends(nx.Graph([(1, 1)])), "bus 1"),
        (lambda: line_ends(nx.Graph([(1, 2, {"relays": {1: "a"}})])), "Line 1-2"),
        (lambda: line_ends(nx.Graph([(1, 2, {"relays": ("a", "b")})])), "Line 1-2"),
        (lambda: line_ends(nx.Graph([(1, 2, {"relays": {1: "a", 2: "a"}})])), "named 'a'"),
        (lambda: grade_relays(eight_relay_network(), ["R3"]), "no relay 'R3'"),
        (lambda: grade_relays(eight_relay_network(), step_s=0), "step_s"),
    ],
)
def test_bad_input_is_named(call, words):
    with pytest.raises(InputError, match=words):
        call()
