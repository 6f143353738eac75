"""Load flow by six methods. Each takes a ``Network`` and returns a ``LoadFlow``."""

from ps_course.loadflow.constant_matrix import dc, fast_decoupled
from ps_course.loadflow.gauss import gauss_seidel, jacobi
from ps_course.loadflow.newton_raphson import decoupled, jacobian, newton
from ps_course.loadflow.result import Iterate, LoadFlow

__all__ = [
    "Iterate",
    "LoadFlow",
    "dc",
    "decoupled",
    "fast_decoupled",
    "gauss_seidel",
    "jacobi",
    "jacobian",
    "newton",
]
