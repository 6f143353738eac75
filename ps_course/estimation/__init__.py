"""State estimation: the voltages that best explain a set of meter readings."""

from ps_course.estimation.least_squares import Estimate, estimate, remove_bad_readings
from ps_course.estimation.meters import Meter, full_metering, measure
from ps_course.estimation.observability import Unobservable, unobservable_buses

__all__ = [
    "Estimate",
    "Meter",
    "Unobservable",
    "estimate",
    "full_metering",
    "measure",
    "remove_bad_readings",
    "unobservable_buses",
]
