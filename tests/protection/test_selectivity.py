from dataclasses import replace

import networkx as nx
import numpy as np
import pytest

from ps_course.errors import InputError, NoSolution
from ps_course.faults import fault_levels_mva, with_typical_data
from ps_course.network import read_case
from ps_course.protection import (
    DefiniteTime,
    Stage,
    check_selectivity,
    clear_line_fault,
    definite_time_stages,
    dependency_diagram,
    direction_ratios,
    eight_relay_network,
    grade_relays,
    line_ends,
    network_graph,
    optimal_stages,
    relay_currents_a,
    standard_curve,
)

V = 20e3 / np.sqrt(3)


def graded(network, **options):
    return definite_time_stages(network, grade_relays(network), 100, **options)


def wrong(network, stages):
    return [outcome for outcome in check_selectivity(network, stages) if not outcome.selective]


def test_currents_on_a_double_line_match_the_hand_solution():
    z, behind = 2 + 3.5j, 0.2 + 2j + 0.6 + 1.05j
    total = V / abs(behind + 0.3 * 1.7 / 2 * z)  # 0.3 z in parallel with 1.7 z
    i_a = relay_currents_a(eight_relay_network(0), "r4", 0.3)
    shares = {"r1": 1, "r2": -1, "r3": 0.15, "r4": 0.85, "r5": 0.15, "r6": -0.15, "r7": 0, "r8": 0}
    assert i_a == pytest.approx({name: share * total for name, share in shares.items()})
    opened = relay_currents_a(eight_relay_network(0), "r4", 0.3, ["r4"])
    assert opened["r3"] == pytest.approx(V / abs(behind + 1.7 * z))


def test_a_fault_on_a_spur_draws_the_fault_level_of_chapter_17():
    case = read_case("ieee14")
    graph = network_graph(case)
    graph.add_edge(9, "spur", z_ohm=1j, relays={9: "near", "spur": "far"})
    level_mva = fault_levels_mva(with_typical_data(case))[case.index(9)]
    i_a = relay_currents_a(graph, "near", 0)["near"]
    assert np.sqrt(3) * 132 * i_a / 1e3 == pytest.approx(level_mva)


@pytest.mark.parametrize(
    "switching", [{}, {"generator_mva": 10}, {"without": "r4"}, {"without": "r5"}]
)
def test_the_graded_relays_are_selective_even_when_a_primary_fails(switching):
    network = eight_relay_network(**switching)
    outcomes = check_selectivity(network, graded(network))
    assert len(outcomes) == network.number_of_edges() * 5 * 3
    assert all(outcome.selective for outcome in outcomes)
    assert {o.failed for o in outcomes if not o.cleared} == {("r1",), ("r8",)}


@pytest.mark.parametrize(
    ("mva", "without", "failures", "with_sound_relays"),
    [(0, None, 2, 0), (1, None, 7, 0), (0.5, None, 45, 10), (4, "r7", 2, 0), (4, "r1", 4, 0)],
)
def test_the_stated_limits_of_the_graph_settings(mva, without, failures, with_sound_relays):
    network = eight_relay_network(mva, without)
    found = wrong(network, graded(network))
    assert (len(found), sum(not o.failed for o in found)) == (failures, with_sound_relays)


def test_the_check_finds_a_backup_that_is_too_quick():
    network = eight_relay_network(without="r4")
    stages = [
        replace(s, curve=DefiniteTime(100, 0.3)) if s.relay == "r1" else s for s in graded(network)
    ]
    assert {outcome.needless for outcome in wrong(network, stages)} == {("r1",)}


def test_without_reserve_stages_a_short_zone_leaves_a_gap_in_the_backup():
    network = eight_relay_network()
    faults = wrong(network, graded(network, reserve=False))
    assert any("never cleared" in str(outcome) for outcome in faults)


def test_a_timer_that_starts_late_loses_its_margin():
    network = eight_relay_network(0)
    outcome = clear_line_fault(network, graded(network), "r5", 0.01, failed="r6")
    assert {t.stage.relay: t.t_s for t in outcome.trips} == {"r5": 0.3, "r4": 0.6, "r1": 0.6}
    assert outcome.needless == ("r1",)


def test_an_inverse_timer_keeps_its_progress_when_the_current_changes():
    network, curve = eight_relay_network(0), standard_curve("IEC very inverse", 100, 0.5)
    stages = [Stage("r3", DefiniteTime(100, 0.1)), Stage("r4", curve)]
    before, after = (relay_currents_a(network, "r4", 0.8, o)["r4"] for o in ([], ["r3"]))
    expected_s = 0.1 + (1 - 0.1 / curve.time_s(before)) * curve.time_s(after)
    assert clear_line_fault(network, stages, "r4", 0.8).trips[1].t_s == pytest.approx(expected_s)


def test_rule_1_keeps_selectivity_but_the_printed_choice_does_not():
    network = eight_relay_network()

    def blind(names):
        return [
            replace(s, directional=False) if s.relay in names and s.kind == "main" else s
            for s in graded(network)
        ]

    assert not wrong(network, blind({"r1", "r3", "r4", "r8"}))
    assert wrong(network, blind({"r1", "r5", "r6", "r8"}))


def test_rule_3_can_never_free_both_ends_of_a_line():
    network = eight_relay_network()
    ratios = direction_ratios(network)
    assert ratios["r1"] == pytest.approx(abs(1 + 20j + 2.2 + 3.85j) / abs(0.8 + 3.05j))
    for name, end in line_ends(network).items():
        assert ratios[name] * ratios[end.opposite] <= 1 + 1e-6


@pytest.mark.parametrize("generator_mva", [0, 4, 10])
def test_optimal_dials_are_selective_and_none_can_be_lowered(generator_mva):
    network = eight_relay_network(generator_mva)
    stages = optimal_stages(network, 100, "IEC very inverse", dials=(0.05, 2))
    assert not wrong(network, stages)
    curves, ends = {s.relay: s.curve for s in stages}, line_ends(network)
    slack_s = dict.fromkeys(curves, np.inf)
    for primary, backup in dependency_diagram(network).edges:
        for position in (0, 0.5, 1):
            for opened in ([], [ends[primary].opposite]):
                i_a = relay_currents_a(network, primary, position, opened)
                if i_a[backup] > 100:
                    gap = curves[backup].time_s(i_a[backup]) - curves[primary].time_s(i_a[primary])
                    slack_s[backup] = min(slack_s[backup], gap - 0.3)
    for name, curve in curves.items():
        assert slack_s[name] > -1e-6
        assert slack_s[name] < 1e-6 or curve.dial == pytest.approx(0.05)


def test_pairwise_intervals_alone_do_not_cover_every_failure():
    network = eight_relay_network()
    faults = wrong(network, optimal_stages(network, 100, "IEC standard inverse"))
    assert {(outcome.failed, outcome.needless) for outcome in faults} == {
        (("r3",), ("r1",)),
        (("r6",), ("r1",)),
    }


def test_dials_that_cannot_be_graded_name_the_pair():
    radial = eight_relay_network(0, without="r4")
    with pytest.raises(NoSolution, match=r"r(1 cannot be graded above r5|5 .* above r7): with"):
        optimal_stages(radial, 100, dials=(0.05, 0.2))
    with pytest.raises(NoSolution, match=r"r5 cannot be graded above r7.*does not operate"):
        optimal_stages(radial, {"r1": 100, "r5": 100, "r7": 5000})


def line(**attributes):
    graph = nx.Graph([("A", "B", attributes)], v_kv=20)
    graph.nodes["A"]["z_source_ohm"] = 1j
    return graph


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: relay_currents_a(line(), "r1", 0.5), "z_ohm of line A-B"),
        (lambda: relay_currents_a(line(z_ohm=0), "r1", 0.5), "z_ohm of line A-B"),
        (lambda: relay_currents_a(line(z_ohm=1j), "r1", 50), "between 0 and 1"),
        (lambda: relay_currents_a(line(z_ohm=1j), "r9", 0.5), "no relay 'r9'"),
        (lambda: relay_currents_a(nx.path_graph(2), "r1", 0.5), "v_kv"),
        (lambda: optimal_stages(eight_relay_network(), {"r1": 100}), "pickup of r2"),
        (lambda: optimal_stages(eight_relay_network(), 100, dials=(1, 0.1)), "dials"),
    ],
)
def test_bad_input_is_named(call, words):
    with pytest.raises(InputError, match=words):
        call()
