"""Where a network's buses, symbols and labels go. Positions are complex numbers, x + jy."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from ps_course.errors import InputError, require_finite
from ps_course.network import Network, read_case
from ps_course.network.checks import name_buses

__all__: list[str] = []

Layout = Mapping[int, tuple[float, float]]
Pairs = tuple[tuple[int, int], ...]

MOST_BUSES = 120
RADIUS = 0.18
_WITH_SYMBOLS = 60  # with more buses than this, generators and loads are left out

_IEEE14 = {
    **{1: 0.2 + 3.2j, 2: 0.5 + 1.3j, 3: 1.8 + 0.1j, 4: 3.1 + 1.3j, 5: 2.3 + 3.2j},
    **{6: 4.4 + 3.2j, 7: 4.7 + 0.1j, 8: 6.6 + 0.1j, 9: 6.3 + 1.3j, 10: 7.2 + 2.25j},
    **{11: 5.5 + 2.25j, 12: 6.4 + 4.0j, 13: 8.4 + 3.2j, 14: 8.6 + 1.3j},
}
_SMALL: dict[int, list[complex]] = {
    1: [0],
    2: [0, 3.5],
    3: [2.2j, 3.6 + 2.2j, 1.8],
    4: [2.2j, 3.6 + 2.2j, 3.6, 0],
}
_COMPASS = np.exp(2j * np.pi * np.arange(16) / 16)


@dataclass(frozen=True)
class Plan:
    """The still part of a drawing. ``symbols`` holds (kind, bus position, direction)."""

    at: tuple[complex, ...]
    ends: tuple[tuple[complex, complex], ...]
    symbols: tuple[tuple[str, complex, complex], ...]
    label_sides: tuple[complex, ...]
    xlim: tuple[float, float]
    ylim: tuple[float, float]


def plan_of(network: Network, layout: Layout | None) -> Plan:
    """Place everything. Networks that differ only in their numbers share one plan."""
    n = len(network.buses)
    if n > MOST_BUSES:
        raise InputError(f"A drawing is limited to {MOST_BUSES} buses, not {n}. Use the tables.")
    pairs = _pairs(network)
    at = _automatic(network.ids, pairs) if layout is None else _chosen(network.ids, layout)
    machines = {generator.bus for generator in network.generators}
    hung = tuple(
        ("generator",) * (bus.id in machines or bus.kind == "slack")
        + ("load",) * bool(bus.load_mw or bus.load_mvar)
        + ("capacitor",) * bool(bus.shunt_mvar > 0)
        + ("reactor",) * bool(bus.shunt_mvar < 0)
        for bus in network.buses
    )
    return _plan(at, pairs, hung)


def _pairs(network: Network) -> Pairs:
    return tuple(zip(*(end.tolist() for end in network.ends), strict=True))


def _chosen(ids: tuple[int, ...], layout: Layout) -> tuple[complex, ...]:
    if missing := [bus for bus in ids if bus not in layout]:
        raise InputError(f"The layout has no place for {name_buses(missing)}.")
    require_finite(layout=list(layout.values()))
    at = tuple(complex(*layout[bus]) for bus in ids)
    if shared := [bus for bus, z in zip(ids, at, strict=True) if at.count(z) > 1]:
        raise InputError(f"The layout puts {name_buses(shared)} on top of one another.")
    return at


@lru_cache(maxsize=32)
def _automatic(ids: tuple[int, ...], pairs: Pairs) -> tuple[complex, ...]:
    if len(ids) in _SMALL:
        return tuple(map(complex, _SMALL[len(ids)]))
    if ids == tuple(_IEEE14) and len(set(pairs) ^ set(_pairs(read_case("ieee14")))) <= 4:
        return tuple(_IEEE14.values())
    import networkx as nx

    graph = nx.empty_graph(len(ids))
    graph.add_edges_from(pairs)
    firsts = [min(island) for island in nx.connected_components(graph)]
    nx.add_path(graph, firsts)  # keeps islands near each other
    z = np.array([complex(*xy) for xy in nx.kamada_kawai_layout(graph).values()])
    z = (z - z.mean()) * np.exp(-0.5j * np.angle(np.sum((z - z.mean()) ** 2)))  # long side level
    usual = np.median([abs(z[i] - z[k]) for i, k in graph.edges])
    z *= (1.7 if len(ids) <= 20 else 1.0) / usual
    for _ in range(100):  # the layout may put twin buses in one place, so push close ones apart
        gap = z[:, None] - z + 1e-6 * np.subtract.outer(range(len(z)), range(len(z)))
        z += (0.3 * np.sign(gap) * np.maximum(0.6 - np.abs(gap), 0)).sum(axis=1)
    return tuple(z.tolist())


@lru_cache(maxsize=32)
def _plan(at: tuple[complex, ...], pairs: Pairs, hung: tuple[tuple[str, ...], ...]) -> Plan:
    taken: list[list[complex]] = [[] for _ in at]
    parallel, seen = Counter(map(frozenset, pairs)), Counter[frozenset[int]]()
    ends = []
    for i, k in pairs:
        along, pair = (at[k] - at[i]) / abs(at[k] - at[i]), frozenset((i, k))
        aside = 0.24j * along * np.sign(k - i) * (seen[pair] - (parallel[pair] - 1) / 2)
        seen[pair] += 1
        ends.append((at[i] + aside, at[k] + aside))
        taken[i].append(along)
        taken[k].append(-along)
    sides, symbols = [], []
    for z, used, kinds in zip(at, taken, hung, strict=True):
        kinds = kinds if len(at) <= _WITH_SYMBOLS else ()
        side, *ways = _spread(used, kinds)
        sides.append(side)
        symbols += [(kind, z, way) for kind, way in zip(kinds, ways, strict=True)]
    reach = np.array(
        [z + (RADIUS + 0.1) * _COMPASS for z in at]
        + [z + 0.55 * away + 0.2 * _COMPASS for _, z, away in symbols]
        + [z + 0.5 * away + 0.2 * _COMPASS for z, away in zip(at, sides, strict=True)]
    )
    xlim, ylim = ((float(x.min()), float(x.max())) for x in (reach.real, reach.imag))
    return Plan(at, tuple(ends), tuple(symbols), tuple(sides), xlim, ylim)


def _spread(wires: list[complex], kinds: tuple[str, ...]) -> list[complex]:
    """Choose directions for a bus's label and then its symbols, apart and clear of wires."""
    liked = np.array([1j, *(-1 if kind == "generator" else -1j for kind in kinds)])
    trials = np.stack(np.meshgrid(*[_COMPASS] * len(liked)), axis=-1).reshape(-1, len(liked))
    others = np.column_stack([trials, np.tile(wires, (len(trials), 1))])
    score = 0.01 * (trials / liked).real.sum(axis=1)
    for k, needed in enumerate([1.1] + [0.8] * len(kinds)):  # radians; a label is wide
        gaps = np.abs(np.angle(np.delete(others, k, axis=1) / trials[:, [k]]))
        score -= (np.maximum(needed - gaps, 0) ** 2).sum(axis=1)
    return trials[score.argmax()].tolist()
