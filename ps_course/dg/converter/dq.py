"""The rotating frame. It keeps amplitudes, so in volts and amperes d and q are peak values."""

import math
from typing import Any

import numpy as np

from ps_course.errors import InputError, require_finite, require_non_negative

_AXES = np.exp(2j * np.pi / 3 * np.arange(3))  # of phases a, b and c


def park(abc: Any, theta_rad: Any) -> Any:
    """Return d + jq for instantaneous values of phases a, b and c, with d at ``theta_rad``.

    Any zero-sequence part is dropped.

    >>> print(f"{park([10, -5, -5], 0).real:.1f}")
    10.0
    """
    require_finite(abc=abc, theta_rad=theta_rad)
    if np.shape(abc)[:1] != (3,):
        raise InputError(f"abc needs one row for each of three phases, not shape {np.shape(abc)}.")
    return 2 / 3 * np.tensordot(_AXES, abc, 1) * np.exp(-1j * np.asarray(theta_rad))


def inverse_park(dq: Any, theta_rad: Any) -> np.ndarray:
    """Return the instantaneous values of phases a, b and c, as rows, for d + jq."""
    require_finite(dq=dq, theta_rad=theta_rad)
    return np.multiply.outer(_AXES.conj(), dq * np.exp(1j * np.asarray(theta_rad))).real


def converter_voltage(v_dq: complex, s_va: complex, z_ohm: complex) -> complex:
    """Return the dq voltage that sends a steady three-phase ``s_va`` through a filter to ``v_dq``.

    >>> converter_voltage(300, 4500, 2j)
    (300+20j)
    """
    require_finite(v_dq=v_dq, s_va=s_va, z_ohm=z_ohm)
    if not v_dq:
        raise InputError("No power can be sent into a voltage of zero.")
    return v_dq + z_ohm * (s_va / (1.5 * v_dq)).conjugate()


def limit_current(wanted: complex, limit: float) -> complex:
    """Return a dq current no larger than ``limit``, serving its reactive part, q, first.

    >>> limit_current(4 - 4j, 5)
    (3-4j)
    """
    require_finite(wanted=wanted)
    require_non_negative(limit=limit)
    i_q = clip(wanted.imag, limit)
    return complex(clip(wanted.real, room_for_d(i_q, limit)), i_q)


def room_for_d(i_q: float, limit: float) -> float:
    """Return the largest d current that fits beside ``i_q``."""
    return math.sqrt(limit * limit - i_q * i_q)


def clip(value: float, limit: float) -> float:
    """Hold ``value`` within plus and minus ``limit``."""
    return limit if value > limit else -limit if value < -limit else value
