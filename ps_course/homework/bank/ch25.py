"""Problems of chapter 25: relay coordination by graphs."""

from collections.abc import Sequence
from itertools import combinations
from typing import Any

import networkx as nx
import numpy as np
from scipy.optimize import brentq

from ps_course.homework.problem import Between, Function, Given, OneOf, Problem, Slip
from ps_course.protection import (
    breaks_every_loop,
    dependency_diagram,
    direction_ratios,
    eight_relay_network,
    grade_relays,
    minimum_break_points,
    optimal_stages,
    relay_currents_a,
    sequence_matrix,
    standard_curve,
)


def _doubled_ring(g: Given) -> dict[str, int]:
    diagram = dependency_diagram(nx.MultiGraph(["AB", "AB", "CB", "CA"]))
    least = len(minimum_break_points(diagram))
    sets = sum(breaks_every_loop(diagram, chosen) for chosen in combinations(diagram, least))
    return {"least_count": least, "sets_count": sets}


def _loop_dials(g: Given) -> dict[str, float]:
    stages: Any = optimal_stages(eight_relay_network(), 100, "IEC very inverse", dials=(0.05, 2))
    return {f"dial_{stage.relay}_ratio": stage.curve.dial for stage in stages}


def _chain(g: Given) -> dict[str, Any]:
    grading = grade_relays(nx.path_graph(g.lines + 1), step_s=g.step_s)
    return {
        "pairs_count": grading.diagram.number_of_edges(),
        "delay_s": [g.first_s + grading.delay_s[f"r{k + 1}"] for k in range(2 * g.lines)],
    }


def _chain_reversed(g: Given) -> dict[str, Any]:
    delay_s = np.array(_chain(g)["delay_s"])
    return {"delay_s": list(delay_s.max() + delay_s.min() - delay_s)}


def _other_break_points(g: Given) -> dict[str, list[float]]:
    grading = grade_relays(eight_relay_network(), ["r4", "r5"])
    return {"delay_s": [grading.delay_s[f"r{k}"] for k in range(1, 9)]}


def _rows(count: int, pairs: Sequence[tuple[int, int]]) -> list[int]:
    diagram = nx.DiGraph(list(pairs))
    diagram.add_nodes_from(range(1, count + 1))
    row_of = {int(n): k for k, row in enumerate(sequence_matrix(diagram), start=1) for n in row}
    return [row_of[n] for n in range(1, count + 1)]


def _row_of_lines(x_source_ohm: float, *km: float) -> nx.Graph:
    network = nx.Graph(v_kv=20)
    network.add_edges_from((k, k + 1, {"z_ohm": 0.4j * length}) for k, length in enumerate(km))
    network.nodes[0]["z_source_ohm"] = 1j * x_source_ohm
    return network


def _short_zone(g: Given) -> dict[str, float]:
    network = _row_of_lines(g.x_source_ohm, g.km)
    pickup_a = g.safety * relay_currents_a(network, "r1", 1)["r1"]
    reach = brentq(lambda at: relay_currents_a(network, "r1", at)["r1"] - pickup_a, 0, 1)
    return {
        "pickup_a": pickup_a,
        "reach_pct": 100 * reach,
        "weakest_source_ohm": 0.4 * g.km / (g.safety - 1),
    }


def _rule_3(g: Given, mva: float | None = None) -> float:
    network = _row_of_lines(g.x_source_ohm, g.km)
    network.nodes[1]["z_source_ohm"] = 80j / (mva or g.mva)
    return direction_ratios(network)["r1"]


def _ring_dials(g: Given, rounds: int = 200) -> dict[str, Any]:
    """Go round the ring, raising each backup's dial, until nothing changes."""
    unit, dials = standard_curve("IEC very inverse", 200), np.full(3, 0.05)
    k_primary = unit.time_s([g.p1_a, g.p2_a, g.p3_a])
    k_backup = unit.time_s([g.b2_a, g.b3_a, g.b1_a])
    for _ in range(rounds):
        for p in range(3):
            dials[(p + 1) % 3] = max(0.05, (dials[p] * k_primary[p] + g.cti_s) / k_backup[p])
    return {"dials_ratio": list(dials), "slowest_s": max(dials * k_primary)}


PROBLEMS = [
    # Worked examples
    Problem(
        "dg-break-point-example",
        "Minimal is not minimum",
        asks={"least_count": "", "sets_count": ""},
        solve=_doubled_ring,
    ),
    Problem("dg-relay-network", "Setting the eight relays"),
    Problem("dg-relay-directionality", "Which relays can be plain?"),
    Problem(
        "eg-25-1",
        "The loop of r4 and r6",
        asks={"dial_r4_ratio": "", "dial_r6_ratio": ""},
        solve=_loop_dials,
    ),
    # Exercises
    Problem(
        "ex-25-1",
        "A line fed from both ends",
        """
        A chain of <<lines>> lines has a source at each end and a directional relay at both ends of
        every line, numbered r1, r2, ... from left to right. How many primary-backup pairs are
        there? The fastest relays take <<first_s>> s, and each row adds <<step_s>> s. Find every
        delay.
        """,
        given={
            "lines": OneOf(4, 3, 5),
            "first_s": OneOf(0.1, 0.05, 0.15),
            "step_s": Between(0.2, 0.4, 0.05, book=0.3),
        },
        asks={"pairs_count": "number of pairs", "delay_s": "a list of the delays of r1, r2, ..."},
        solve=_chain,
        hints=["The relays that look right form one radial feeder, and the rest another."],
        slips=[
            Slip(
                "The order is reversed. The relay beside a source is the slowest.",
                _chain_reversed,
            ),
            Slip(
                "That counts one direction. The relays that look the other way form pairs too.",
                lambda g: {"pairs_count": g.lines - 1},
            ),
            Slip(
                "You started from zero. The fastest relays take some time too.",
                lambda g: {"delay_s": np.subtract(_chain(g)["delay_s"], g.first_s)},
            ),
        ],
    ),
    Problem(
        "ex-25-2",
        "Other break points",
        """
        Grade the eight-relay network of the chapter again, with short zones at r4 and r5 and a step
        of 0.3 s from zero. Is this choice as good as r3 and r4?
        """,
        asks={"delay_s": "a list of the delays of r1 to r8, without the short zones"},
        solve=_other_break_points,
        hints=[
            "The arrows that left r4 and r5 now leave s4 and s5. The arrows into them stay.",
            "The first row is r2, r7, s4 and s5. Which relays have all their primaries in it?",
        ],
    ),
    Problem(
        "ex-25-3",
        "A function for the sequence matrix",
        """
        Relays are numbered from 1 to `count`, and `pairs` lists (primary, backup) with no loops.
        Write a function that returns each relay's row in the relative sequence matrix, counting
        rows from 1. Do it without NetworkX.
        """,
        asks={
            "row_index": Function(
                "a list of the rows of relays 1, 2, ...",
                arguments="count, pairs",
                inputs=[
                    (3, [(3, 2), (2, 1)]),
                    (5, [(1, 2), (1, 4), (2, 3), (3, 4)]),
                    (6, [(4, 1), (5, 4), (6, 5), (2, 1), (6, 3), (3, 4)]),
                ],
            )
        },
        solve=lambda g: {"row_index": _rows},
        hints=[
            "Put everyone in row 1. Then push each backup below its primary, again and again.",
            "A relay with several primaries goes below the lowest of them.",
        ],
    ),
    Problem(
        "ex-25-4",
        "How far does a short zone reach?",
        """
        A 20 kV source of j<<x_source_ohm>> Ω feeds <<km>> km of line at j0.4 Ω/km. The short zone
        of the relay at the source is set to <<safety>> times the current of a three-phase fault at
        the far bus. Find its pickup, and the share of the line that it covers. For what source
        reactance would a zone set by this rule cover nothing?
        """,
        given={
            "x_source_ohm": Between(1.5, 4, 0.5, book=2),
            "km": Between(8, 16, 1, book=10),
            "safety": OneOf(1.2, 1.1, 1.25, 1.3),
        },
        asks={
            "pickup_a": "pickup",
            "reach_pct": "share of the line covered",
            "weakest_source_ohm": "source reactance at which the reach is zero",
        },
        solve=_short_zone,
        hints=[r"A fault at the share $m$ of the line draws $V/(X_S + mX_L)$. Solve for $m$."],
    ),
    Problem(
        "ex-25-5",
        "Four to one",
        r"""
        A grid of j<<x_source_ohm>> Ω feeds <<km>> km of 20 kV line at j0.4 Ω/km, with a <<mva>> MVA
        machine of $X''$ = 0.2 pu at its far end. For the relay at the grid's end, divide the
        current for a three-phase fault at the far end by the current for one on the bus behind it.
        Up to what rating does rule 3 let this relay do without direction?
        """,
        given={
            "x_source_ohm": Between(1.5, 3, 0.5, book=2),
            "km": Between(4, 12, 1, book=6),
            "mva": Between(2, 5, 0.5, book=3),
        },
        asks={"forward_ratio": "forward over backward current", "largest_mva": "largest rating"},
        solve=lambda g: {
            "forward_ratio": _rule_3(g),
            "largest_mva": brentq(lambda mva: _rule_3(g, mva) - 4, 0.1, 100, xtol=1e-6),
        },
        hints=["Each current comes from one source only, and both pass through the whole line."],
    ),
    Problem(
        "ex-25-6",
        "Why must r5 look one way?",
        """
        In the eight-relay network, r5 waits 0.3 s and the delayed stage of r4 waits 0.6 s. To save
        money, r5 is built without a directional element. Describe a fault for which it now trips
        wrongly, although no relay has failed. Why is the same saving safe on r4's delayed stage,
        but not on its short zone?
        """,
        hints=[
            "Backward current in r5 is the generator's, bound for a fault behind r5.",
            "Which relay at B should clear each such fault, and how long may it take?",
        ],
    ),
    Problem(
        "ex-25-7",
        "Design: dials round a ring",
        """
        Three relays look the same way round a ring: 2 backs up 1, 3 backs up 2, and 1 backs up 3.
        All are IEC very inverse with a pickup of 200 A, and the lowest dial is 0.05. A fault study
        gives these currents.

        | fault just past | in the primary | in its backup |
        |---|---|---|
        | relay 1 | <<p1_a>> A | <<b2_a>> A |
        | relay 2 | <<p2_a>> A | <<b3_a>> A |
        | relay 3 | <<p3_a>> A | <<b1_a>> A |

        Find the lowest dials for a CTI of <<cti_s>> s, and the longest time that any primary then
        takes for its fault.
        """,
        given={
            "p1_a": Between(4000, 5000, 200, book=4600),
            "b2_a": Between(1400, 2000, 100, book=1600),
            "p2_a": Between(2600, 3400, 200, book=3000),
            "b3_a": Between(1200, 1800, 100, book=1500),
            "p3_a": Between(2600, 3400, 200, book=2800),
            "b1_a": Between(1800, 2400, 100, book=2200),
            "cti_s": OneOf(0.3, 0.25, 0.35),
        },
        asks={"dials_ratio": "a list of the dials of 1, 2 and 3", "slowest_s": "longest time"},
        solve=_ring_dials,
        hints=[
            "Write one inequality for each row, as in Example 25.4, and give them to `linprog`.",
            "By hand: guess dial 1, grade 2, 3 and 1 again, and so on until it settles.",
        ],
        slips=[
            Slip(
                "You went round once. The new dial of 1 upsets relay 2, so go round again.",
                lambda g: {"dials_ratio": _ring_dials(g, rounds=1)["dials_ratio"]},
            )
        ],
    ),
]
