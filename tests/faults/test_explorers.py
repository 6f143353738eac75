"""The numbers behind the explorers of chapters 17 and 18, and the guards of their drawings."""

from math import exp, pi, sqrt

import numpy as np
import pytest

from ps_course.errors import InputError
from ps_course.explore.faults import dc_offset, earthing, sequence_sets, voltage_sag
from ps_course.faults import fault, with_typical_data
from ps_course.figures.sequences import fault_connection, sequence_networks
from ps_course.loadflow import newton
from ps_course.network import read_case
from tests.faults.oracles import six_bus


def test_the_offset_is_full_at_a_voltage_zero_and_slight_at_the_crest():
    worst = dc_offset(alpha_deg=-90, x_over_r=50).numbers
    assert worst["peak_ka"] == pytest.approx(10 * sqrt(2) * (1 + exp(-pi / 50)), rel=1e-3)
    best = dc_offset(alpha_deg=0, x_over_r=50).numbers
    assert best["dc_ka"] == pytest.approx(-10 * sqrt(2) / np.hypot(1, 50))


@pytest.mark.parametrize("bus", [1, 14])
def test_a_faulted_bus_keeps_only_the_drop_across_the_fault(bus):
    bolted, through = (voltage_sag(bus=bus, x_fault_pu=x).numbers for x in (0, 0.5))
    assert bolted["v_pu"][bus - 1] == pytest.approx(0, abs=1e-12)
    assert through["v_pu"][bus - 1] == pytest.approx(0.5 * through["i_fault_pu"])
    assert (through["v_pu"] > bolted["v_pu"]).all()


def test_the_tour_of_the_sag_explorer_holds():
    edge, middle = voltage_sag(bus=14).numbers, voltage_sag(bus=4).numbers
    assert middle["i_fault_pu"] > edge["i_fault_pu"]
    assert middle["v_pu"].mean() < edge["v_pu"].mean()
    for bus in (4, 7, 14):
        flat, loaded = (voltage_sag(bus=bus, loaded=x).numbers["i_fault_pu"] for x in (False, True))
        assert round(100 * (loaded / flat - 1)) in (5, 6, 7)


@pytest.mark.parametrize("loaded", [False, True])
def test_the_sag_explorer_agrees_with_the_sparse_study(loaded):
    net = with_typical_data(read_case("ieee14"))
    system = newton(net) if loaded else net
    for bus in net.ids:
        shown = voltage_sag(bus=bus, x_fault_pu=0.1, loaded=loaded).numbers
        result = fault(system, bus, z_fault_pu=0.1j)
        assert shown["v_pu"] == pytest.approx(abs(result.v_012[:, 1]))
        assert shown["i_branch_pu"] == pytest.approx(result.from_012[:, 1], abs=1e-9)


@pytest.mark.parametrize(
    ("va", "vb", "vc", "components"),
    [
        (1, -120, 120, [0, 1, 0]),
        (1, 120, -120, [0, 0, 1]),
        (1, 0, 0, [1, 0, 0]),
        (0, -120, 120, [-1 / 3, 2 / 3, -1 / 3]),
    ],
)
def test_sequence_sets(va, vb, vc, components):
    assert sequence_sets(va_pu=va, vb_deg=vb, vc_deg=vc).numbers["v_012"] == pytest.approx(
        components
    )


@pytest.mark.parametrize(
    ("kind", "through", "zn_pu", "v_pu", "i_pu"),
    [
        ("slg", "reactor", 0.4 / 3, sqrt(1.56), 4),
        ("slg", "nothing", 0, sqrt(3), 0),
        ("llg", "nothing", 0, 1.5, sqrt(3) / 0.3),
        ("ll", "resistor", 0.6, 1, sqrt(3) / 0.3),
        ("3ph", "resistor", 0.6, 0, 1 / 0.15),
    ],
)
def test_earthing_against_closed_forms(kind, through, zn_pu, v_pu, i_pu):
    numbers = earthing(kind=kind, through=through, zn_pu=zn_pu).numbers
    assert (numbers["v_healthy_pu"], numbers["i_pu"]) == pytest.approx((v_pu, i_pu))


def test_drawings_refuse_what_they_cannot_show():
    with pytest.raises(InputError, match="in a row"):
        sequence_networks(six_bus(), 0)
    with pytest.raises(InputError, match="open a"):
        fault_connection("open-a")
