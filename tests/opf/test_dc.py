"""The DC optimal power flow, against PYPOWER, economic dispatch and the definition of a price."""

from dataclasses import replace
from math import inf

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from ps_course.costs import PiecewiseLinear, Polynomial
from ps_course.errors import NoSolution, NotConverged
from ps_course.loadflow import dc
from ps_course.network import Branch, Bus, Generator, Network, read_case
from ps_course.operation import dispatch, units_of
from ps_course.opf import dc_opf, ptdf, three_bus_market
from ps_course.opf.programme import by_segments
from tests.opf.oracle import PRICE, path_of, pglib, pypower, tables

MATPOWER = [
    "case5",
    "case6ww",
    "case9",
    "case14",
    "case30",
    "case30pwl",
    "case39",
    "case89pegase",
    "case118",
    "case300",
]
CASES = [name for name in pglib(300, ("", "api")) if name != "case240_pserc"]  # PYPOWER fails there


def cost_of_more(network, bus, mw):
    more = network.with_bus(bus, load_mw=network.bus(bus).load_mw + mw)
    return (dc_opf(more).cost_per_h - dc_opf(network).cost_per_h) / mw


@pytest.mark.parametrize("name", [*CASES, *MATPOWER, "case57_ieee__sad", "case300_ieee__sad"])
def test_cost_and_prices_agree_with_pypower(name):
    best, theirs = dc_opf(read_case(path_of(name))), pypower(tables(name), dc=True)
    assert best.cost_per_h == pytest.approx(theirs["f"], rel=1e-7)
    assert best.price_per_mwh == pytest.approx(theirs["bus"][:, PRICE], abs=1e-4)


@pytest.mark.parametrize("shift", [-3, 2])
def test_a_phase_shifter_on_a_congested_network_agrees_with_pypower(shift):
    case, net = tables("case5_pjm"), read_case(path_of("case5_pjm"))
    case["branch"][net.branch_index(4, 5), 8:10] = 1.04, shift
    best, theirs = dc_opf(net.with_branch(4, 5, tap=1.04, shift_deg=shift)), pypower(case, dc=True)
    assert abs(best.cost_per_h - dc_opf(net).cost_per_h) > 100
    assert best.cost_per_h == pytest.approx(theirs["f"])
    assert best.price_per_mwh == pytest.approx(theirs["bus"][:, PRICE], abs=1e-4)
    assert best.flow_mw == pytest.approx(theirs["branch"][:, 13], abs=1e-4)
    assert best.shadow_price_per_mwh == pytest.approx(theirs["branch"][:, 17:19].sum(1), abs=1e-4)


@pytest.mark.parametrize("name", ["case24_ieee_rts__sad", "case30_ieee__api", "case240_pserc"])
def test_each_price_is_the_cost_of_more_load(name):
    """Bus 7 of the first case is at a corner: less load saves 54 and more costs 336."""
    net = read_case(path_of(name))
    best = dc_opf(net)
    for bus in net.ids[:: 1 + len(net.ids) // 31]:
        assert best.price(bus) == pytest.approx(cost_of_more(net, bus, 1e-3), rel=1e-4, abs=1e-3)


@pytest.mark.parametrize(
    ("load", "prices", "rent"),
    [(0, [10, 10, 10], 0), (150, [10, 12, 14], 600), (200, [10, 12, 20], 1800)],
)
def test_at_a_corner_the_price_is_that_of_the_next_mw(load, prices, rent):
    best = dc_opf(three_bus_market(load))
    assert best.price_per_mwh == pytest.approx(prices)
    assert (best.surplus_per_h, 100 * best.shadow_price_per_mwh.sum()) == pytest.approx(
        (rent, rent)
    )


def test_where_no_more_can_be_served_the_price_is_that_of_the_last_mw():
    net = three_bus_market(200).with_generator(3, in_service=False)
    assert dc_opf(net).price(3) == pytest.approx(cost_of_more(net, 3, -1))


COSTS = st.sampled_from(
    [
        *(Polynomial([5, offer]) for offer in (-4, 10, 12, 20)),
        Polynomial([0, 10, 0.02]),
        Polynomial([0, 8, 0.01, 1e-4]),
        PiecewiseLinear([0, 50, 100, 150], [0, 500, 1100, 2100]),
    ]
)


@st.composite
def markets(draw):
    """Round numbers, so that ties and corners are common."""
    n = draw(st.integers(2, 6))
    loads = draw(st.lists(st.sampled_from([0, 50, 100]), min_size=n, max_size=n))
    pairs = [(draw(st.integers(0, k - 1)), k) for k in range(1, n)]
    pairs += draw(st.lists(st.permutations(range(n)).map(lambda p: p[:2]), max_size=4))
    ratings, shifts = st.sampled_from([50, 100, inf]), st.sampled_from([0, 0, 0, 2])
    return Network(
        [Bus(k, "pq" if k else "slack", load_mw=mw) for k, mw in enumerate(loads)],
        [Branch(*p, 0.1j, rating_mva=draw(ratings), shift_deg=draw(shifts)) for p in pairs],
        [
            Generator(bus, cost=draw(COSTS), p_max_mw=draw(st.sampled_from([100, 200, inf])))
            for bus in draw(st.lists(st.integers(0, n - 1), min_size=2, max_size=5))
        ],
    )


def solved(network):
    try:
        return dc_opf(network)
    except NotConverged:
        raise
    except NoSolution:
        return None


@given(markets())
def test_any_market_keeps_its_limits_and_prices_the_next_mw(net):
    assume(best := solved(net))
    flow = dc(best.network)
    assert flow.generator_mva.real == pytest.approx(best.p_mw, abs=1e-6)
    assert (abs(flow.from_mva) <= net.column("branches", "rating_mva") + 1e-6).all()
    for bus in net.buses:
        if more := solved(net.with_bus(bus.id, load_mw=bus.load_mw + 0.01)):
            slope = (more.cost_per_h - best.cost_per_h) / 0.01
            assert best.price(bus.id) == pytest.approx(slope, abs=0.02)


@given(markets())
def test_without_ratings_it_is_the_economic_dispatch(net):
    net = replace(net, branches=[replace(x, rating_mva=inf) for x in net.branches])
    assume(best := solved(net))
    plain = dispatch(units_of(net), sum(bus.load_mw for bus in net.buses))
    assert best.cost_per_h == pytest.approx(plain.cost_per_h, abs=1e-5)
    assert best.price_per_mwh == pytest.approx(plain.lambda_per_mwh, abs=1e-4)


def test_twin_units_on_which_the_quadratic_solver_cycles():
    level, cubic = Polynomial([5, 10]), Polynomial([0, 8, 0.01, 1e-4])
    units = [
        Generator(1, cost=level),
        Generator(1, cost=cubic, p_max_mw=200),
        Generator(1, cost=cubic),
    ]
    best = dc_opf(Network([Bus(1, "slack", load_mw=0.01)], [], units))
    assert best.p_mw == pytest.approx([0, 0.005, 0.005], abs=2e-5)
    assert best.price(1) == pytest.approx(8.0001, abs=1e-6)


@pytest.mark.parametrize("name", ["case24_ieee_rts__api", "case300"])
def test_segments_alone_give_the_quadratic_optimum(name, monkeypatch):
    net = read_case(path_of(name))
    exact = dc_opf(net)
    monkeypatch.setattr("ps_course.opf.dc.minimise", by_segments)
    assert dc_opf(net).cost_per_h == pytest.approx(exact.cost_per_h, rel=1e-10)
    assert dc_opf(net).price_per_mwh == pytest.approx(exact.price_per_mwh, abs=1e-5)


def test_the_slack_unit_may_trip_and_each_island_has_its_own_price():
    tripped = dc_opf(three_bus_market().with_generator(1, in_service=False))
    assert tripped.p_mw == pytest.approx([0, 150, 30])
    split = three_bus_market().with_branch(1, 3, in_service=False)
    split = split.with_branch(2, 3, in_service=False).with_bus(2, load_mw=30)
    assert dc_opf(split).p_mw == pytest.approx([30, 0, 180])
    assert dc_opf(split).price_per_mwh == pytest.approx([10, 10, 20])


def test_two_slack_buses_both_hold_their_angles():
    best = dc_opf(three_bus_market().with_bus(2, kind="slack"))
    assert best.p_mw == pytest.approx([90, 90, 0])
    assert best.price(3) == pytest.approx(11)


def test_ptdfs_match_the_load_flow_whatever_the_reference():
    net = read_case(path_of("case300_ieee"))
    a, b = net.buses[17], net.buses[200]
    moved = net.with_bus(a.id, load_mw=a.load_mw - 1).with_bus(b.id, load_mw=b.load_mw + 1)
    change = (dc(moved).from_mva - dc(net).from_mva).real
    assert ptdf(net, b.id)[:, 17] == pytest.approx(change, abs=1e-7)
    assert ptdf(net)[:, 17] - ptdf(net)[:, 200] == pytest.approx(change, abs=1e-7)


def test_tables_show_prices_and_shadow_prices():
    best = dc_opf(three_bus_market())
    assert best.bus_table().loc[3].to_dict() == pytest.approx(
        {"va_deg": -5.73, "gen_mw": 0, "load_mw": 180, "price_per_mwh": 14}
    )
    assert best.branch_table().loc[1, 3].tolist() == [100, 100, 6]
