"""Optimal power flow and locational prices. Each method takes a ``Network`` with costs."""

from ps_course.opf.ac import ac_opf
from ps_course.opf.dc import dc_opf
from ps_course.opf.markets import congested_ieee14, three_bus_market
from ps_course.opf.result import OptimalFlow, Trial
from ps_course.opf.sensitivities import ptdf
from ps_course.opf.successive import successive_lp

__all__ = [
    "OptimalFlow",
    "Trial",
    "ac_opf",
    "congested_ieee14",
    "dc_opf",
    "ptdf",
    "successive_lp",
    "three_bus_market",
]
