"""The substation's programme against enumeration, and its values against the source text."""

from dataclasses import replace

import numpy as np
import pytest
from matplotlib.path import Path

from ps_course import dg
from ps_course.errors import InputError, NoSolution

SITE = dg.Substation()
TARIFFS = [(20, 25, 30, 40), (25, 30, 35, 45), (15, 20, 25, 35), (15, 20, 25, 45), (35,) * 4]


def by_brute_force(site, size):
    """Try a fine mesh of P and Q in each step, with the limits and the tariff written out anew."""
    p, q = (x.ravel() for x in np.meshgrid(np.linspace(0, 0.8944, 1500), np.linspace(0, 0.6, 120)))
    inside = Path(dg.CAPABILITY).contains_points(np.c_[p, q]) & (p >= 0.8 * np.hypot(p, q))
    p, q = size * np.r_[0, p[inside]], size * np.r_[0, q[inside]]
    saved = 0
    for load_p, load_q in zip(site.p_mw, site.q_mvar, strict=True):
        bought = load_p - p + 0.137 * ((load_p - p) ** 2 + (load_q - q) ** 2) / 900
        price = np.select([bought < 10, bought < 15, bought < 20], [20, 25, 30], 40)
        cost = price * bought + 29.7 * p - 1.5 * q
        saved += cost[0] - cost[(p <= load_p) & (q <= load_q)].min()
    yearly = saved * 8760 / len(site.p_mw)
    worth = sum((1.09 / 1.14) ** t for t in range(1, 21))
    return worth * yearly + sum(site.worth_of_size_usd(size).values())


def test_the_programme_matches_brute_force_on_a_small_day():
    site = dg.Substation(p_mw=[9, 12.5, 17, 21], q_mvar=[4, 1, 8, 9])
    values = [by_brute_force(site, size) for size in range(9)]
    best = dg.best_size(site, 8)
    assert best.size_mva == np.argmax(values)
    assert max(values) <= best.npv_usd <= 1.002 * max(values)
    tried = dg.npv_by_size(site, range(9))
    assert (tried >= values).all()  # the mesh just misses each corner
    assert tried == pytest.approx(values, abs=0.002 * max(values))


@pytest.mark.parametrize("tariff", TARIFFS)
def test_the_programme_matches_trying_every_size(tariff):
    site = replace(SITE, tier_usd_per_mwh=tariff)
    values, best = dg.npv_by_size(site, range(26)), dg.best_size(site)
    assert best.size_mva == values.argmax()
    assert best.npv_usd == pytest.approx(values.max(), rel=1e-4)
    assert dg.best_schedule(site, best.size_mva).npv_usd == pytest.approx(values.max())


@pytest.mark.parametrize("seed", range(15))
def test_the_two_methods_agree_on_random_days(seed):
    random = np.random.default_rng(seed)
    p = random.uniform(1, 24, 6)
    site = dg.Substation(
        p_mw=p,
        q_mvar=p * random.uniform(0, 0.7, 6),
        tier_usd_per_mwh=np.sort(random.uniform(15, 50, 4)),
        reactive_usd_per_mvarh=random.uniform(0, 8),
    )
    assert dg.best_size(site, 12).npv_usd == pytest.approx(
        dg.npv_by_size(site, range(13)).max(), rel=1e-4, abs=200
    )


def test_a_cap_leaves_the_best_of_the_smaller_sizes():
    site = replace(SITE, tier_usd_per_mwh=(15, 20, 25, 35))
    values = dg.npv_by_size(site, range(6))
    assert values[3] < values[2] < values[4]
    assert [dg.best_size(site, cap).size_mva for cap in range(6)] == [0, 1, 2, 2, 4, 5]


def test_the_default_day_and_values_are_those_of_the_source_text():
    load = np.hypot(SITE.p_mw, SITE.q_mvar)
    assert (load.max(), load.mean() / load.max()) == pytest.approx((23.071, 0.63))
    nine, sixteen = SITE.worth_of_size_usd(9), SITE.worth_of_size_usd(16)
    assert (nine["building"], nine["reliability"]) == pytest.approx((-2862000, 348577), abs=1)
    assert sixteen["reliability"] == pytest.approx(562941, abs=1)  # capped at the mean load
    r = 1.09 / 1.14
    assert nine["deferral"] == pytest.approx(700e3 * r**2.051685 * (1 - r**6.195529))


def test_an_import_on_an_edge_pays_the_dearer_tier():
    assert SITE.bill_usd_per_h([14.999, 15]) == pytest.approx([25 * 14.999, 30 * 15])


def test_a_flat_tariff_needs_no_edges():
    flat = replace(SITE, tier_edges_mw=(), tier_usd_per_mwh=(35,))
    four = replace(SITE, tier_usd_per_mwh=(35,) * 4)
    assert dg.npv_by_size(flat, [5, 14]) == pytest.approx(dg.npv_by_size(four, [5, 14]))
    assert dg.best_size(flat).size_mva == dg.best_size(four).size_mva


def test_running_out_of_time_is_not_an_answer():
    with pytest.raises(NoSolution, match="time_limit_s"):
        dg.best_size(SITE, time_limit_s=1e-9)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: dg.Substation(fuel_usd_per_mwh=[20, 30]), "fuel_usd_per_mwh"),
        (lambda: dg.Substation(outage_h_per_yr=9000), "hours of a year"),
        (lambda: dg.npv_by_size(dg.Substation(), 7), "list of sizes"),
        (lambda: dg.best_schedule(dg.Substation(), [1, 2]), "size_mva"),
        (lambda: dg.Substation(p_mw=[5, 6]), "each step"),
        (lambda: dg.Substation(tier_usd_per_mwh=(20, 30)), "one more price"),
        (lambda: dg.Substation(tier_usd_per_mwh=(40, 30, 25, 20)), "no price may fall"),
        (lambda: dg.Substation(interest=14), "fraction"),
        (lambda: dg.appraise(SITE, 1, [0, 1] + [0] * 22, 0), "step 1.*capability"),
        (lambda: dg.appraise(SITE, 1, 0.1, 0.1), "capability"),
        (lambda: dg.appraise(SITE, 20, 10, 0), "step 3.*exports"),
        (lambda: dg.best_size(SITE, 2.5), "whole number"),
        (lambda: dg.best_schedule(SITE, -1), "size_mva"),
    ],
)
def test_bad_input_is_named(call, cause):
    with pytest.raises(InputError, match=cause):
        call()
