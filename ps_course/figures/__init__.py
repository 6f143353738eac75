"""The course's one figure style, and its drawings: a module for each kind."""

from ps_course.figures.picture import Panel, Picture
from ps_course.figures.style import (
    BLUE,
    COLOURS,
    GREEN,
    GREY,
    INK,
    LIGHT,
    ORANGE,
    PHASES,
    PURPLE,
    RED,
    SKY,
    show,
    sketch,
    subplots,
)

__all__ = [
    "BLUE",
    "COLOURS",
    "GREEN",
    "GREY",
    "INK",
    "LIGHT",
    "ORANGE",
    "PHASES",
    "PURPLE",
    "RED",
    "SKY",
    "Panel",
    "Picture",
    "show",
    "sketch",
    "subplots",
]
