"""Phasors and impedances. A phasor's magnitude is the RMS value and its reference is the cosine."""

from typing import Any

import numpy as np

from ps_course.errors import (
    InputError,
    NoSolution,
    require_finite,
    require_positive,
    require_real,
    require_single,
)

Three = tuple[complex, complex, complex]


def phasor(magnitude: Any, angle_deg: Any = 0) -> Any:
    """Return the complex number with this magnitude and this angle in degrees. Arrays work too.

    >>> print(f"{phasor(10, 30):.2f}")
    8.66+5.00j
    """
    require_finite(magnitude=magnitude)
    require_real(angle_deg=angle_deg)
    return np.multiply(magnitude, np.exp(1j * np.radians(angle_deg)))


def polar(z: Any) -> tuple[Any, Any]:
    """Return the magnitude of ``z`` and its angle in degrees, from -180 to 180.

    >>> print("{:.0f} at {:.2f} degrees".format(*polar(3 + 4j)))
    5 at 53.13 degrees
    """
    require_finite(z=z)
    return np.abs(z), np.angle(z, deg=True)


def waveform(x: complex, t_s: Any, f_hz: float) -> Any:
    """Return the instantaneous values of the RMS phasor ``x``, in its unit, at ``t_s`` seconds.

    >>> print(f"{waveform(230, t_s=0, f_hz=50):.0f}")
    325
    """
    require_single(x=x, f_hz=f_hz)
    require_real(t_s=t_s)
    require_positive(f_hz=f_hz)
    return np.sqrt(2) * np.real(x * np.exp(2j * np.pi * f_hz * np.asarray(t_s)))


def balanced(x_a: complex) -> np.ndarray:
    """Return phases a, b and c of the balanced set whose phase a is ``x_a``: b lags by 120°.

    >>> polar(balanced(230))[1].round()
    array([   0., -120.,  120.])
    """
    require_single(x_a=x_a)
    return x_a * phasor(1, np.array([0, -120, 120]))


def parallel(*z: complex) -> complex:
    """Return the impedance of several in parallel, in their own unit.

    >>> parallel(6, 3)
    2.0
    """
    require_single(**{f"impedance {k}": one for k, one in enumerate(z, 1)})
    if not z:
        raise InputError("parallel needs at least one impedance.")
    if not all(z):
        return 0
    if (y := sum(1 / one for one in z)) == 0:
        raise NoSolution("These impedances resonate: in parallel they are an open circuit.")
    return 1 / y


def delta_to_star(z_ab: complex, z_bc: complex, z_ca: complex) -> Three:
    """Return the star (z_a, z_b, z_c) that looks like this delta, in the same unit.

    >>> delta_to_star(9, 9, 9)
    (3.0, 3.0, 3.0)
    """
    require_single(z_ab=z_ab, z_bc=z_bc, z_ca=z_ca)
    if (loop := z_ab + z_bc + z_ca) == 0:
        raise NoSolution("The delta's impedances sum to zero, so it has no equivalent star.")
    return z_ab * z_ca / loop, z_bc * z_ab / loop, z_ca * z_bc / loop


def star_to_delta(z_a: complex, z_b: complex, z_c: complex) -> Three:
    """Return the delta (z_ab, z_bc, z_ca) that looks like this star, in the same unit."""
    require_single(z_a=z_a, z_b=z_b, z_c=z_c)
    if not (z_a and z_b and z_c):
        raise NoSolution("A star with an arm of zero impedance has no finite equivalent delta.")
    pairs = z_a * z_b + z_b * z_c + z_c * z_a
    return pairs / z_c, pairs / z_a, pairs / z_b
