"""Voltage control, the distributed slack, the siting indices and the explorers."""

import numpy as np
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from ps_course import feeders as fd
from ps_course.explore.feeders import place_a_generator, two_thirds, unbalanced_load
from ps_course.faults import to_sequence
from ps_course.feeders import Feeder, Generator, Line, Load, Source
from ps_course.figures.feeder import draw_domain
from tests.feeders import opendss

RURAL = fd.ieee34().with_taps(0, 0)


def unit(bus, kw, v_pu, kvar=np.inf, **more):
    return Generator(bus, kw, control="balanced", v_pu=v_pu, kvar_min=-kvar, kvar_max=kvar, **more)


def frozen(flow):
    """Return the feeder with each generator replaced by what it delivered on each phase."""
    return flow.feeder.without(Generator).adding(
        *(
            Generator(g.bus, s.real, s.imag, phases=phase)
            for g, amps in zip(flow.feeder.generators, flow.generator_amps, strict=True)
            for phase, s in zip("abc", flow.v_volts(g.bus) * np.conj(amps) / 1e3, strict=True)
        )
    )


def assert_consistent(flow):
    k = np.array(flow.participation)
    assert k.sum() == pytest.approx(1) and (k > -1e-12).all()
    made = flow.source_kva.real + flow.generator_kva.real.sum()
    assert made == pytest.approx(flow.load_kva.real + flow.loss_kw, abs=1e-3)
    for g, s, limits, share in zip(
        flow.feeder.generators, flow.generator_kva, flow.limits, k[1:], strict=True
    ):
        v = abs(flow.v_pu(g.bus)).mean()
        assert g.kvar_min - 1e-3 <= s.imag <= g.kvar_max + 1e-3 and s.real <= g.kw_max + 1e-3
        assert s.real == pytest.approx(
            g.kw_max if "kw_max" in limits else g.kw + share * flow.loss_kw, abs=1e-3
        )
        assert not (limits and share)
        if "kvar_max" in limits:
            assert s.imag == pytest.approx(g.kvar_max) and v <= g.v_pu
        elif "kvar_min" in limits:
            assert s.imag == pytest.approx(g.kvar_min) and v >= g.v_pu
        else:
            assert v == pytest.approx(g.v_pu)


@pytest.mark.parametrize("control", ["phase_a", "mean", "balanced"])
@pytest.mark.parametrize("solve", [fd.newton, fd.fast_decoupled])
def test_each_regulator_law_holds_and_the_machine_is_balanced_inside(control, solve):
    g = Generator("4", 2000, control=control, kva=4000, v_pu=0.95, z2_pu=0.25j, zn_pu=0.02)
    flow = solve(fd.ieee4(balanced=False).adding(g))
    v = abs(flow.v_pu("4"))
    assert {"phase_a": v[0], "mean": v.mean(), "balanced": v}[control] == pytest.approx(0.95)
    assert flow.generator_kva.real == pytest.approx([2000])
    if control != "balanced":
        v0, _, v2 = to_sequence(flow.v_volts("4"))
        i0, _, i2 = to_sequence(flow.generator_amps[0]) * 4.16**2 / 4
        assert [-v0 / i0, -v2 / i2] == pytest.approx([0.06 + 0.1j, 0.25j])
    assert fd.sweep(frozen(flow)).node_v_pu == pytest.approx(flow.node_v_pu, abs=1e-6)


def test_an_earthed_machine_lets_a_delta_section_feed_a_star_load():
    g = Generator("4", 1000, control="mean", kva=4000, v_pu=0.95)
    flow = fd.newton(fd.ieee4("D-D").adding(g, Load("4", 200, phases="a")))
    assert flow.generator_amps[0].sum() == pytest.approx(np.conj(200e3 / flow.v_volts("4")[0]))


def test_p_and_q_limits_bind_together_while_a_third_unit_shares():
    units = [unit("828", 300, 1.0, 100), unit("848", 900, 0.99, kw_max=902), unit("890", 600, 1.0)]
    flow = fd.distributed_slack(RURAL.adding(*units))
    assert flow.limits == (("kvar_min",), ("kw_max",), ())
    assert flow.participation[3] > 0.01
    assert_consistent(flow)
    fixed = frozen(flow)
    assert fd.sweep(fixed).node_v_pu == pytest.approx(flow.node_v_pu, abs=1e-6)
    dss = opendss.solve(fixed)
    for bus in fixed.buses:
        assert flow.v_volts(bus) == pytest.approx(opendss.volts(dss, fixed, bus), rel=2e-5)


@settings(max_examples=20, deadline=None, derandomize=True)
@given(st.integers(0, 10**6))
@example(6799)  # three neighbours whose roles go round in a circle if all change at once
def test_any_inner_tolerance_gives_a_consistent_answer(seed):
    rng = np.random.default_rng(seed)
    buses = rng.choice(["816", "828", "854", "832", "840", "848", "890"], 3, replace=False)
    units = [
        unit(bus, kw, rng.uniform(0.98, 1.03), rng.uniform(100, 400), kw_max=kw + rng.uniform(0, 9))
        for bus, kw in zip(buses, rng.uniform(100, 700, 3), strict=True)
    ]
    inner = 10.0 ** rng.integers(-9, 0)
    shared = fd.distributed_slack(RURAL.adding(*units), inner_tol_pu=inner)
    assert_consistent(shared)
    owed_kw = fd.domains(shared).loss_kw[1:]
    for limits, k, kw in zip(shared.limits, shared.participation[1:], owed_kw, strict=True):
        assert limits or k * shared.loss_kw == pytest.approx(kw, abs=1e-3)
    assert_consistent(fd.newton(RURAL.adding(*units)))


def test_domains_by_hand():
    """Source - 1 - 2 - generator: the flows meet at bus 1, so each end owns its own lines."""
    lines = [Line(k, k + 1, 1 + 1j) for k in range(3)]
    feeder = Feeder(Source(0, 11), [*lines, Load(1, 2000), Load(2, 300), unit(3, 800, 1.0)])
    flow = fd.distributed_slack(feeder)
    losses = [3 * abs(flow.current_amps(k, k + 1)[0]) ** 2 / 1e3 for k in range(3)]
    found = fd.domains(flow)
    assert found.loss_kw == pytest.approx([losses[0], losses[1] + losses[2]], rel=1e-6)
    assert flow.participation == pytest.approx(found.loss_kw / sum(losses), rel=1e-6)
    arriving_kw = flow.generator_kva[0].real - 300 - losses[1] - losses[2]
    assert found.node_shares[flow.network.at(1), 1] == pytest.approx([arriving_kw / 2000] * 3)


def test_the_map_shades_each_load_by_its_share():
    lines = [Line(k, k + 1, 0.01j) for k in range(3)]
    feeder = Feeder(Source(0, 11), [*lines, Load(1, 2000), Load(2, 300), unit(3, 800, 1.0)])
    [dots] = draw_domain(fd.distributed_slack(feeder)).collections
    assert dots.get_array().tolist() == pytest.approx([25, 100], abs=0.01)


def test_a_unit_that_its_own_share_would_push_past_a_q_limit_gives_the_share_up():
    flow = fd.distributed_slack(RURAL.adding(unit("828", 900, 1.0, 436)))
    free = fd.distributed_slack(RURAL.adding(unit("828", 900, 1.0)))
    assert free.generator_kva[0].imag < -436 < flow.generator_kva[0].imag
    assert flow.participation == (1, 0)
    assert flow.limits == (("kvar_min_if_sharing",),)
    assert_consistent(flow)


def test_with_no_sharing_generator_it_is_the_ordinary_load_flow():
    feeder = RURAL.adding(Generator("840", 500))
    flow = fd.distributed_slack(feeder)
    assert flow.participation == (1, 0)
    assert flow.node_v_pu == pytest.approx(fd.sweep(feeder).node_v_pu, abs=1e-7)


def test_the_two_thirds_rule_holds_on_a_finely_divided_feeder():
    n = 60
    parts = [e for k in range(n) for e in (Line(k, k + 1, 0.001), Load(k + 1, 10, model="I"))]
    feeder = Feeder(Source(0, 11), parts)
    for size, bus in [(2 / 3, 40), (0.3, 15), (1.2, 60)]:
        after = fd.newton(feeder.adding(Generator(bus, size * 10 * n)))
        llri = fd.benefits(fd.newton(feeder), after).llri
        assert llri == pytest.approx(fd.uniform_loss_ratio(size, bus / n), rel=0.06)


def test_indices_and_sensitivity_on_one_line():
    feeder = Feeder(Source(0, 0.4), [Line(0, 1, 0.1), Line(1, 2, 0.1), Load(1, 4), Load(2, 2)])
    before, after = fd.newton(feeder), fd.newton(feeder.adding(Generator(2, 2)))
    found = fd.benefits(before, after, weights={1: 0}, emission_ratio=0.5)
    assert found.vpii == pytest.approx(abs(after.v_pu(2)[0] / before.v_pu(2)[0]))
    assert found.llri == pytest.approx(4**2 / (6**2 + 2**2), rel=0.01)
    assert found.eiri == pytest.approx((4 + after.loss_kw + 1) / (6 + before.loss_kw), rel=1e-5)
    rise = 0.1 * 1e3 / 400**2
    expected = {"2": rise * np.sqrt(5 / 3), "1": rise * np.sqrt(2 / 3)}
    assert fd.voltage_sensitivity(feeder, [1, 2]) == pytest.approx(expected, rel=0.01)
    sited = fd.site_by_sensitivity(feeder, {1: 1.5, 2: 9})
    assert {g.bus: g.kw for g in sited.generators} == pytest.approx({"2": 2, "1": 1.5})


def test_explorer_neutral_currents_follow_the_connection():
    star, delta = (unbalanced_load(connection=c).numbers for c in ("Yg-Yg", "D-Yg"))
    assert star["primary_neutral_a"] == pytest.approx(star["secondary_neutral_a"] * 4.16 / 12.47)
    assert delta["secondary_neutral_a"] > 300 and delta["primary_neutral_a"] < 1e-3
    assert unbalanced_load(first_pct=100).numbers["unbalance_pct"] < star["unbalance_pct"] / 4
    assert "collapses" in unbalanced_load(first_pct=200, total_mw=3.5).caption
    assert not unbalanced_load(first_pct=100, total_mw=6).alarm


def test_explorer_losses_fall_and_rise_with_size():
    small, best, large = (place_a_generator(kw=kw).numbers for kw in (0, 1300, 3000))
    assert small["llri"] == pytest.approx(1)
    assert best["llri"] < 0.3 < large["llri"] and large["source_kw"] < 0
    assert min((1500, 1550, 1600), key=lambda kw: place_a_generator(kw=kw).numbers["llri"]) == 1550
    night = place_a_generator(kw=900, load_pct=20).numbers
    assert night["llri"] > 1 and night["v_max_pu"] > 1.12
    published = place_a_generator(kw=0, raised=True).numbers
    assert published["loss_kw"] == pytest.approx(273.05, rel=5e-3)


@pytest.mark.parametrize(("size", "distance"), [(0, 0), (0.67, 0.67), (1.5, 1)])
def test_explorer_area_is_the_loss(size, distance):
    numbers = two_thirds(size_pu=size, distance_pu=distance).numbers
    assert numbers["area_ratio"] == pytest.approx(numbers["loss_ratio"], rel=2e-3)
