"""Frequency control of any number of areas: governors, load shedding and AGC.

Every quantity is a change from a balanced starting point, in MW, Hz and seconds. Only a unit's
inertia constant and droop, and a load's damping, are per unit, each on its own rating.
"""

from ps_course.frequency.linear import poles, state_space
from ps_course.frequency.model import Area, Step, System, Tie, Unit, synchronous_speed_rpm
from ps_course.frequency.shedding import SCHEMES, Scheme, Stage, Trip
from ps_course.frequency.simulation import Response, simulate
from ps_course.frequency.steady import SteadyState, primary_steady_state
from ps_course.frequency.turbines import Turbine, hydro, reheat, steam

__all__ = [
    "SCHEMES",
    "Area",
    "Response",
    "Scheme",
    "Stage",
    "SteadyState",
    "Step",
    "System",
    "Tie",
    "Trip",
    "Turbine",
    "Unit",
    "hydro",
    "poles",
    "primary_steady_state",
    "reheat",
    "simulate",
    "state_space",
    "steam",
    "synchronous_speed_rpm",
]
