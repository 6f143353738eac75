"""The integrator that the converter's models share."""

import warnings
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from scipy.integrate import ODEintWarning, odeint

from ps_course.errors import InputError, NoSolution

MAX_SAMPLES = 200_000


def sample_times(t_end_s: float, samples: int) -> np.ndarray:
    """Return evenly spaced times from zero."""
    if not isinstance(samples, int | np.integer) or not 2 <= samples <= MAX_SAMPLES:
        raise InputError(f"samples must be a whole number from 2 to {MAX_SAMPLES:,}: {samples!r}.")
    return np.linspace(0, t_end_s, samples)


def integrate(
    rates: Callable[[list[float]], Sequence[float]], x: Any, t_s: Any, tolerance: float
) -> np.ndarray:
    """Return the state at each time, by LSODA, which copes with fast and slow loops together."""
    with warnings.catch_warnings():
        warnings.simplefilter("error", ODEintWarning)
        try:
            options = {"rtol": tolerance, "atol": tolerance, "mxstep": 20_000}
            return odeint(lambda x, _: rates(x.tolist()), x, t_s, **options)
        except (ODEintWarning, OverflowError):
            raise NoSolution(
                f"The simulation broke down between {t_s[0]:g} s and {t_s[-1]:g} s: "
                "a control loop is unstable with these settings."
            ) from None
