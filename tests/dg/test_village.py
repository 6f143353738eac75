"""Village layouts against closed forms, NetworkX and the trial of every possibility."""

from itertools import combinations

import networkx as nx
import numpy as np
import pytest

from ps_course import dg
from ps_course.errors import InputError


def subsets(items):
    return [c for n in range(len(items) + 1) for c in combinations(items, n)]


def random_village(seed, count):
    random = np.random.default_rng(seed)
    return dg.Village(random.uniform(-600, 600, (count, 2)), random.choice([4, 6, 20], count))


def tree_m(points):
    graph = nx.Graph()
    graph.add_weighted_edges_from((a, b, abs(a - b)) for a, b in combinations(points, 2))
    return nx.minimum_spanning_tree(graph).size("weight")


@pytest.mark.parametrize(("metres", "wired"), [(457, (0,)), (458, ())])
def test_one_load_is_wired_up_to_its_break_even_distance(metres, wired):
    assert dg.plan_village(dg.Village([(0, metres)], [20])).wired == wired  # (3800 - 600) / 7


def test_a_far_load_pays_for_the_line_past_a_near_one():
    places = [(0, 0), (200, 0), (390, 0)]
    assert dg.lay_out(dg.Village(places, [4, 4, 4]), [0]).wired == (0,)
    assert dg.lay_out(dg.Village(places, [4, 4, 20]), [0]).wired == (0, 1, 2)


@pytest.mark.parametrize("seed", range(8))
def test_the_search_is_close_to_the_best_set_of_transformers(seed):
    village = random_village(seed, 8)
    best = min(dg.lay_out(village, sites).cost_usd for sites in subsets(range(8)))
    assert best - 1e-6 <= dg.plan_village(village).cost_usd <= 1.02 * best


@pytest.mark.parametrize("seed", range(4))
def test_with_one_kind_of_line_it_is_close_to_the_best_spanning_tree_of_any_loads(seed):
    village = random_village(seed, 7)
    prices = dg.VillagePrices(lv_usd_per_m=5, mv_usd_per_m=5, transformer_usd=0)
    z, energy = village.places_m @ [1, 1j], village.kwh_per_day
    best = min(
        5 * tree_m([0, *z[list(some)]]) + 220 * energy.sum() - 190 * energy[list(some)].sum()
        for some in subsets(range(7))
    )
    assert best - 1e-6 <= dg.plan_village(village, prices).cost_usd <= 1.02 * best


def test_simulated_annealing_finds_nothing_better_for_the_chapters_village():
    village, random, steps = dg.made_up_village(), np.random.RandomState(0), 5000
    sites, cost = set(), dg.lay_out(village, []).cost_usd
    best = cost
    for heat_usd in 800 * np.linspace(1, 0.08, steps) ** 2:
        trial = sites ^ {random.randint(60)}
        if sites and random.rand() < 0.6:
            trial -= {random.choice(sorted(sites))}
        if (new := dg.lay_out(village, trial).cost_usd) < cost + heat_usd * random.exponential():
            sites, cost, best = trial, new, min(best, new)
    assert dg.plan_village(village).cost_usd == pytest.approx(best)


def test_the_plan_is_one_tree_within_reach_and_is_costed_as_built():
    village = dg.made_up_village()
    plan, z = dg.plan_village(village), np.r_[village.places_m @ [1, 1j], 0]
    assert nx.is_tree(tree := nx.Graph([*plan.mv_lines, *plan.lv_lines]))
    assert set(tree) == {-1, *plan.wired}
    lv = nx.Graph([(a, b, {"weight": abs(z[a] - z[b])}) for a, b in plan.lv_lines])
    reach = nx.multi_source_dijkstra_path_length(lv, set(plan.transformers) & set(lv))
    assert max(reach.values()) <= 400
    mv_m = tree_m([0, *z[list(plan.transformers)]])
    built = 7 * mv_m + 5 * lv.size("weight") + 600 * len(plan.transformers)
    assert plan.network_usd == pytest.approx(built)
    assert plan.cost_usd < dg.lay_out(village, []).cost_usd == 220 * 300


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: dg.Village([(0, 0)], [4, 4]), "one .x, y. row"),
        (lambda: dg.Village([(0, 0), (1,)], [4, 4]), "full tables"),
        (lambda: random_village(0, 201), "limit is 200"),
        (lambda: dg.lay_out(random_village(0, 3), [3]), "no load 3"),
        (lambda: dg.VillagePrices(lv_usd_per_m=-1), "lv_usd_per_m"),
    ],
)
def test_bad_input_is_named(call, cause):
    with pytest.raises(InputError, match=cause):
        call()
