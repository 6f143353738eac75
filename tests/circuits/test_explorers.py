"""The explorers of chapters 1 to 3, at both ends of every control, against closed forms."""

import numpy as np
from pytest import approx

from ps_course.explore.per_unit import change_of_base
from ps_course.explore.power import capacitor_bank, waveforms
from ps_course.explore.transfer import nose, power_angle
from tools.preview import ends


def settings_and_numbers(explorer):
    return [(explorer.defaults | one, explorer(**one).numbers) for one in ends(explorer)]


def test_the_drawn_power_averages_to_v_i_cos_phi():
    for s, n in settings_and_numbers(waveforms):
        assert n["mean_kw"] == approx(0.23 * s["i_a"] * np.cos(np.radians(s["phi_deg"])), abs=1e-9)


def test_the_bank_cancels_reactive_current_only():
    for s, n in settings_and_numbers(capacitor_bank):
        q_kvar = s["p_kw"] * np.sqrt(1 / s["pf"] ** 2 - 1) - s["bank_kvar"]
        assert n["i_a"] == approx(np.hypot(s["p_kw"], q_kvar) / (3**0.5 * 0.4))
        assert n["c_uf"] == approx(1e9 * s["bank_kvar"] / (100 * np.pi * 400**2))


def test_amperes_do_not_depend_on_the_base():
    z_ohm = 0.1j * 132**2 / 5 + 15 + 70j + 0.05j * 138**2 / 10 + (800 + 600j) * 2**2
    line_a = 132e3 / 3**0.5 / abs(z_ohm)
    for _, n in settings_and_numbers(change_of_base):
        assert n["i_a"] == approx([10 * line_a, line_a, 2 * line_a])


def test_the_power_limit_and_the_angle():
    for s, n in settings_and_numbers(power_angle):
        z, v = s["x_pu"] * np.hypot(1, s["r_over_x"]), s["v2_pu"]
        assert n["p_max_pu"] == approx(v / z - s["r_over_x"] * s["x_pu"] * v**2 / z**2)
        assert ("delta_deg" in n) == (s["p_pu"] <= n["p_max_pu"])
    assert power_angle(p_pu=2.5).numbers["delta_deg"] == approx(30)


def test_the_nose():
    for s, n in settings_and_numbers(nose):
        phi, boost = np.radians(s["phi_deg"]), 1 / (1 - 0.2 * s["b_pu"])
        assert n["p_max_pu"] == approx(boost * np.cos(phi) / (0.4 * (1 + np.sin(phi))))
    assert "collapse" in nose(p_pu=4).caption
