"""Overhead lines, from the tower to the voltage profile: chapters 4 to 6.

>>> tower = Tower.flat(11, 20, conductor("Drake"), bundle=3, bundle_spacing_m=0.45)
>>> parts = compensate(tower.line(400, f_hz=50), series_pct=40, shunt_pct=50)
>>> point = from_sending_end(parts, v_send_kv=400, s_recv_mva=500)
>>> print(f"{abs(point.v_recv_kv):.0f} kV at the load")
387 kV at the load
"""

from ps_course.lines.compensation import Profile, compensate, profile, tap_ratio
from ps_course.lines.conductors import CONDUCTORS, Conductor, conductor
from ps_course.lines.fields import (
    charges_c_per_m,
    corona_gradient_kv_per_cm,
    corona_onset_kv,
    induced_v_per_km,
    potential_coefficients,
    potential_kv,
    surface_gradient_kv_per_cm,
)
from ps_course.lines.geometry import bundle_gmr, bundle_radius, gmd, gmr
from ps_course.lines.line import MODELS, Line, cascade
from ps_course.lines.performance import (
    OperatingPoint,
    PowerCircle,
    between_voltages,
    from_receiving_end,
    from_sending_end,
    power_circle,
)
from ps_course.lines.towers import EPS0, MU0, Tower
from ps_course.lines.two_ports import TwoPort

__all__ = [
    "CONDUCTORS",
    "EPS0",
    "MODELS",
    "MU0",
    "Conductor",
    "Line",
    "OperatingPoint",
    "PowerCircle",
    "Profile",
    "Tower",
    "TwoPort",
    "between_voltages",
    "bundle_gmr",
    "bundle_radius",
    "cascade",
    "charges_c_per_m",
    "compensate",
    "conductor",
    "corona_gradient_kv_per_cm",
    "corona_onset_kv",
    "from_receiving_end",
    "from_sending_end",
    "gmd",
    "gmr",
    "induced_v_per_km",
    "potential_coefficients",
    "potential_kv",
    "power_circle",
    "profile",
    "surface_gradient_kv_per_cm",
    "tap_ratio",
]
