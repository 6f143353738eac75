"""An overhead line's matrices from its geometry, wire by wire, with the earth as a return path.

Places are (x, height) in metres. Earthed wires come after the phases and are eliminated.
"""

import numpy as np
from numpy.typing import ArrayLike

from ps_course.errors import InputError, require_finite, require_non_negative, require_positive
from ps_course.feeders._checks import Array
from ps_course.lines.towers import EPS0, MU0
from ps_course.network import kron_reduce


def carson_ohm_per_km(
    places_m: ArrayLike,
    r_ohm_per_km: ArrayLike,
    gmr_m: ArrayLike,
    f_hz: float,
    *,
    earth_ohm_m: float = 100.0,
    earthed: int = 0,
) -> Array:
    """Return the series impedance matrix by Carson's simplified equations.

    Give resistance and GMR for each wire or for all. The last ``earthed`` wires are eliminated.

    >>> carson_ohm_per_km([(0, 10), (1, 10)], 0.3, 0.005, 50)[0].round(4)
    array([0.3493+0.7625j, 0.0493+0.4296j])
    """
    require_positive(f_hz=f_hz, earth_ohm_m=earth_ohm_m, gmr_m=gmr_m)
    require_non_negative(r_ohm_per_km=r_ohm_per_km)
    places, d = _distances(places_m, "gmr_m", gmr_m, earthed)
    omega = 2 * np.pi * f_hz
    depth = 2 * np.exp(0.5 - np.euler_gamma) / np.sqrt(omega * MU0 / earth_ohm_m)
    z = 1e3 * omega * MU0 * (1 / 8 + 1j * np.log(depth / d) / (2 * np.pi))
    z += np.diag(_per_wire("r_ohm_per_km", r_ohm_per_km, len(places)))
    return kron_reduce(z, range(len(z) - earthed)) if earthed else z


def capacitance_nf_per_km(places_m: ArrayLike, radius_m: ArrayLike, *, earthed: int = 0) -> Array:
    """Return the nodal capacitance matrix by images. The last ``earthed`` wires are at 0 V.

    >>> capacitance_nf_per_km([(0, 10), (1, 10)], 0.007)[0].round(2)
    array([ 8.15, -3.07])
    """
    require_positive(radius_m=radius_m)
    places, d = _distances(places_m, "radius_m", radius_m, earthed)
    to_images = abs(np.subtract.outer(places, places.conj()))
    n = len(places) - earthed
    return 1e12 * np.linalg.inv(np.log(to_images / d) / (2 * np.pi * EPS0))[:n, :n]


def _distances(places_m: ArrayLike, name: str, own: ArrayLike, earthed: int) -> tuple[Array, Array]:
    """Return the places as x + jy, and their distances with ``own`` on the diagonal."""
    require_finite(places_m=places_m)
    if np.ndim(places_m) != 2 or np.shape(places_m)[1] != 2:
        raise InputError("places_m must be a list of (x, height) pairs, one for each wire.")
    places = np.asarray(places_m) @ [1, 1j]
    if not isinstance(earthed, int) or earthed not in range(len(places)):
        raise InputError(f"earthed must count fewer than the {len(places)} wires, not {earthed}.")
    size = _per_wire(name, own, len(places))
    d = abs(np.subtract.outer(places, places))
    for i, k in np.argwhere(np.triu(d < np.add.outer(size, size), 1)):
        raise InputError(f"Wires {i + 1} and {k + 1} overlap. Places and {name} are in metres.")
    for i in np.flatnonzero(places.imag <= size):
        raise InputError(f"Wire {i + 1} is not above the ground.")
    return places, d + np.diag(size)


def _per_wire(name: str, value: ArrayLike, count: int) -> Array:
    if np.shape(value) not in ((), (count,)):
        raise InputError(f"Give {name} as one number, or as one for each of the {count} wires.")
    return np.broadcast_to(np.asarray(value, float), count)
