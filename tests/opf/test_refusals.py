"""A case with no trustworthy optimum gets a message that names the cause."""

from dataclasses import replace

import pytest

from ps_course.costs import PiecewiseLinear, Polynomial
from ps_course.errors import InputError, NoSolution, NotConverged
from ps_course.network import Bus, read_case
from ps_course.opf import ac_opf, congested_ieee14, dc_opf, ptdf, successive_lp, three_bus_market
from tests.opf.oracle import PGLIB, path_of

NET = three_bus_market()
POCKET = three_bus_market(250).with_generator(3, in_service=False)
CUT_OFF = POCKET.with_branch(1, 3, in_service=False).with_branch(2, 3, in_service=False)
FALLING = PiecewiseLinear([0, 100, 200], [0, 1200, 2000])


@pytest.mark.parametrize("method", [dc_opf, ac_opf, successive_lp])
@pytest.mark.parametrize(
    ("network", "error", "words"),
    [
        (three_bus_market(1300), NoSolution, "100 MW more than the 1200 MW"),
        (POCKET, NoSolution, r"bus 3 is short of 5\d.*branch 1-3: rating.*branch 2-3: rating"),
        (NET.with_generator(1, p_min_mw=170), NoSolution, "bus 1 cannot get rid of"),
        (NET.with_generator(3, p_min_mw=200), NoSolution, "20 MW less|get rid of"),
        (CUT_OFF, NoSolution, "No generator is in service in the island of bus 3"),
        (NET.with_generator(2, cost=Polynomial([0, 12, -0.01])), InputError, "bus 2, is concave"),
        (NET.with_generator(2, cost=FALLING), InputError, "bus 2, is concave"),
        (NET.with_generator(2, cost=None), InputError, "no cost curve for the generator at bus 2"),
        (NET.with_generator(2, p_min_mw=500), InputError, "limits of unit G2"),
        (NET.with_branch(1, 2, rating_mva=0), InputError, "rating of branch 1-2"),
        (NET.with_branch(1, 2, angle_min_deg=5, angle_max_deg=1), InputError, "branch 1-2"),
        (replace(NET, buses=[Bus(k) for k in range(3001)]), InputError, "limited to"),
        ("ieee14", InputError, "Give a Network"),
    ],
)
def test_every_method_names_the_cause(method, network, error, words):
    with pytest.raises(error, match=words):
        method(network)


@pytest.mark.parametrize(
    ("network", "words"),
    [
        (congested_ieee14(v_min_pu=1.04), "bus 14 is short of .* Mvar.*lower voltage limit"),
        (NET.with_bus(2, v_min_pu=1.2), "limits of bus 2"),
        (NET.with_generator(2, q_min_mvar=5, q_max_mvar=0), "limits of the generator at bus 2"),
        (NET.with_generator(2, q_cost=Polynomial([0, 0, -1])), "reactive power .* is concave"),
        (NET.with_branch(1, 2, b_pu=0.5, rating_mva=5), "branch 1-2: rating"),
    ],
)
def test_limits_that_only_the_ac_model_sees(network, words):
    assert dc_opf(network).cost_per_h > 0
    with pytest.raises((InputError, NoSolution), match=words):
        ac_opf(network)


def test_a_loop_flow_that_no_dispatch_can_cancel():
    with pytest.raises(NoSolution, match=r"round a loop.*branch 1-3"):
        dc_opf(NET.with_branch(1, 3, shift_deg=40))


@pytest.mark.parametrize("method", [ac_opf, successive_lp])
def test_running_out_of_iterations_is_not_called_infeasible(method):
    with pytest.raises(NotConverged, match=r"in 3 iterations.*within reach") as caught:
        method(congested_ieee14(), max_iterations=3)
    assert len(caught.value.history) == 4


def test_a_straight_cost_rounded_in_its_file_is_not_concave():
    best = dc_opf(read_case(path_of("case_RTS_GMLC")))
    assert best.p_mw.sum() == pytest.approx(8550)


def test_text_in_place_of_a_network_or_a_reactance_is_refused():
    with pytest.raises(InputError, match="Give a Network"):
        ptdf("ieee14")
    with pytest.raises(InputError, match="x_pu"):
        three_bus_market(x_pu=["0.1", 0.1, 0.1])


def test_an_impossible_case_on_which_the_simplex_method_breaks_down():
    """PGLib lists this case's DC model as infeasible too."""
    with pytest.raises(NoSolution, match=r"No dispatch meets every limit.*bus \d+"):
        dc_opf(read_case(PGLIB / "sad/pglib_opf_case2853_sdet__sad.m"))
