"""Phasors, power, per unit and power transfer: chapters 1 to 3."""

from ps_course.circuits.per_unit import Base, change_base
from ps_course.circuits.phasors import (
    balanced,
    delta_to_star,
    parallel,
    phasor,
    polar,
    star_to_delta,
    waveform,
)
from ps_course.circuits.power import (
    complex_power,
    correction,
    line_current_a,
    power_factor,
    star_capacitance_f,
    two_wattmeters,
)
from ps_course.circuits.transfer import (
    Flow,
    load_power,
    load_voltage,
    nose_curve,
    nose_point,
    stability_circle,
    transfer,
    transfer_angle_deg,
)

__all__ = [
    "Base",
    "Flow",
    "balanced",
    "change_base",
    "complex_power",
    "correction",
    "delta_to_star",
    "line_current_a",
    "load_power",
    "load_voltage",
    "nose_curve",
    "nose_point",
    "parallel",
    "phasor",
    "polar",
    "power_factor",
    "stability_circle",
    "star_capacitance_f",
    "star_to_delta",
    "transfer",
    "transfer_angle_deg",
    "two_wattmeters",
    "waveform",
]
