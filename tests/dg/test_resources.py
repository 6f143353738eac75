"""Money against cash flows, the sun against pvlib, and the wind against quadrature."""

import numpy as np
import pandas as pd
import pvlib
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import integrate, stats

from ps_course import dg
from ps_course.dg.solar import hours_of_year
from ps_course.errors import InputError

DAY, HOUR = hours_of_year()
SUN = dg.irradiance_on_ground(30, DAY, HOUR, 0.6)


@given(st.floats(-0.05, 0.3), st.integers(1, 50), st.floats(0, 0.3))
def test_present_worth_is_the_sum_of_discounted_payments(interest, years, inflation):
    total = sum(((1 + inflation) / (1 + interest)) ** t for t in range(1, years + 1))
    assert dg.present_worth(interest, years, inflation) == pytest.approx(total)


@pytest.mark.parametrize("interest", [0, 1e-12, 0.05, 0.2])
def test_capital_recovery_clears_a_loan_at_its_payback_time(interest):
    payment, debt = dg.capital_recovery(interest, 12), 1
    for _ in range(12):
        debt = debt * (1 + interest) - payment
    assert debt == pytest.approx(0, abs=1e-9)
    assert dg.payback_yr(1, payment, interest) == pytest.approx(12)


def sun_of(latitude):
    lat, dec = np.radians(latitude), pvlib.solarposition.declination_cooper69(DAY)
    angle = np.radians(15 * (HOUR - 12))
    zenith = pvlib.solarposition.solar_zenith_analytical(lat, angle, dec)
    azimuth = pvlib.solarposition.solar_azimuth_analytical(lat, angle, dec, zenith)
    return np.degrees(zenith), np.degrees(azimuth)


@pytest.mark.parametrize(("latitude", "tilt"), [(35.7, 35.7), (-33, 20), (70, 90), (5, 30)])
def test_every_hour_on_a_panel_agrees_with_pvlib(latitude, tilt):
    zenith, azimuth = sun_of(latitude)
    normal = pvlib.irradiance.get_extra_radiation(DAY, 1361, method="asce")
    in_space = normal * np.cos(np.radians(zenith)).clip(0)
    assert dg.irradiance_in_space(latitude, DAY, HOUR) == pytest.approx(in_space, abs=1e-6)

    ground = in_space * np.random.default_rng(0).uniform(0.1, 0.85, 8760)
    limits = {"min_cos_zenith": 1e-9, "max_zenith": 90}
    split = pvlib.irradiance.orgill_hollands(ground, zenith, DAY, dni_extra=normal, **limits)
    facing = 180 if latitude > 0 else 0
    theirs = pvlib.irradiance.get_total_irradiance(
        tilt, facing, zenith, azimuth, split["dni"], ground, split["dhi"], albedo=0.2
    )["poa_global"]
    assert dg.irradiance_on_panel(latitude, DAY, HOUR, ground, tilt) == pytest.approx(
        theirs, abs=1e-3
    )


def test_the_simple_geometry_is_close_to_the_true_position_of_the_sun():
    times = pd.date_range("2023-01-01 00:30", periods=8760, freq="h", tz="UTC")
    true = pvlib.solarposition.get_solarposition(times, 35.7, 0)
    up = true.zenith.to_numpy() < 85
    ours = dg.cos_zenith(35.7, DAY, HOUR + true.equation_of_time.to_numpy() / 60)
    assert np.degrees(np.arccos(ours[up])) == pytest.approx(true.zenith.to_numpy()[up], abs=1.5)


def test_the_hours_of_a_day_keep_its_clearness():
    ground = dg.irradiance_on_ground(35.7, DAY, HOUR, 0.6).reshape(365, 24).sum(axis=1)
    in_space = dg.irradiance_in_space(35.7, DAY, HOUR).reshape(365, 24).sum(axis=1)
    assert ground / in_space == pytest.approx(0.6, rel=0.02)


def test_a_level_panel_gets_what_the_ground_gets_even_in_twilight():
    assert dg.irradiance_on_panel(35.7, DAY, HOUR, np.full(8760, 40), 0) == pytest.approx(40)


@given(st.floats(2, 12), st.floats(1.2, 3.5), st.floats(0, 6), st.floats(8, 15))
def test_the_wind_formula_is_the_integral_of_the_power_curve(mean, shape, cut_in, rated):
    turbine, scale = dg.Turbine(cut_in, rated, 22), dg.weibull_scale(mean, shape)
    u = np.linspace(0, 22, 20001)
    weighted = turbine.output_pu(u, shape) * stats.weibull_min.pdf(u, shape, scale=scale)
    assert stats.weibull_min.mean(shape, scale=scale) == pytest.approx(mean)
    assert turbine.capacity_factor(mean, shape) == pytest.approx(
        integrate.trapezoid(weighted, u), abs=1e-6
    )


def test_a_made_up_year_has_the_statistics_asked_for():
    weather = dg.made_up_weather(30, 0.55, 6.5, seed=3)
    wind = weather.wind_m_per_s
    assert dg.Turbine().output_pu(wind).mean() == pytest.approx(
        dg.Turbine().capacity_factor(6.5), rel=1e-3
    )
    assert np.corrcoef(wind[1:], wind[:-1])[0, 1] > 0.85
    in_space = dg.irradiance_in_space(30, DAY, HOUR)
    assert weather.sun_w_per_m2.sum() / in_space.sum() == pytest.approx(0.55, abs=0.04)
    assert dg.made_up_load_kw(100).sum() == pytest.approx(36500)


def test_noon_h_moves_the_sun_with_the_clock():
    weather = dg.made_up_weather()
    late = dg.Weather(35.7, np.roll(weather.sun_w_per_m2, 1), weather.wind_m_per_s, noon_h=13)
    assert late.panel_w_per_m2() == pytest.approx(np.roll(weather.panel_w_per_m2(), 1))


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: dg.irradiance_in_space(30, 1, 12, solar_constant=-5), "solar_constant"),
        (lambda: dg.solar_capacity_factor([30, 35], 0.6), "latitude_deg"),
        (lambda: dg.Turbine().capacity_factor([4, 5]), "mean_m_per_s"),
        (lambda: dg.present_worth([0.1, 0.2], 20), "interest"),
        (lambda: dg.capital_recovery(10, 20), "0.1 for 10 %"),
        (lambda: dg.capital_recovery(0.1, 0), "years"),
        (lambda: dg.Technology(750, 20, 0, 30), "efficiency is a fraction"),
        (lambda: dg.TECHNOLOGIES["PV"].cost_parts(0.1, 0), "capacity_factor"),
        (lambda: dg.solar_capacity_factor(120, 0.5), "latitude_deg"),
        (lambda: dg.solar_capacity_factor(30, 60), "clearness is a fraction"),
        (lambda: dg.solar_capacity_factor(30, [0.5] * 11), "12 monthly"),
        (lambda: dg.solar_capacity_factor(30, 0.5, 120), "tilt_deg"),
        (lambda: dg.Weather(30, np.roll(SUN, 4), np.ones(8760)), "at night.*noon_h"),
        (lambda: dg.Weather(30, SUN / 1000, np.ones(8760)), "in kW/m²"),
        (lambda: dg.Turbine(12, 3), "must rise"),
        (lambda: dg.Weather(30, np.zeros(8760), np.zeros(100)), "wind_m_per_s must be 8760"),
    ],
)
def test_bad_input_is_named(call, cause):
    with pytest.raises(InputError, match=cause):
        call()
