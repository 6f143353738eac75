"""A fuel cell and a supercapacitor behind a converter, on a laboratory model of a grid.

The AC side is in per unit on the converter's rating, and the DC side in watts, volts and joules.
A dq quantity is the complex number d + jq, with q leading d.
"""

from ps_course.dg.converter.dq import converter_voltage, inverse_park, limit_current, park
from ps_course.dg.converter.laboratory import experiment
from ps_course.dg.converter.model import Converter, Event, Experiment, Generator, Grid, Motor
from ps_course.dg.converter.simulation import Traces, simulate, supported_voltage
from ps_course.dg.converter.storage import DcSource, DcTraces, cell_voltage_v, follow_step

__all__ = [
    "Converter",
    "DcSource",
    "DcTraces",
    "Event",
    "Experiment",
    "Generator",
    "Grid",
    "Motor",
    "Traces",
    "cell_voltage_v",
    "converter_voltage",
    "experiment",
    "follow_step",
    "inverse_park",
    "limit_current",
    "park",
    "simulate",
    "supported_voltage",
]
