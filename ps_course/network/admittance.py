"""The bus admittance matrix, I = Y V, in per unit."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ps_course.errors import InputError, require_finite
from ps_course.network.model import Network

__all__ = [
    "branch_admittances",
    "dc_susceptances",
    "incidence",
    "kron_reduce",
    "sparse_ybus",
    "ybus",
]

MOST_DENSE_BUSES = 3000

Entries = tuple[np.ndarray, np.ndarray, np.ndarray]


def branch_admittances(network: Network) -> tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray]:
    """Return each branch as a two-port, ``y_ff, y_ft, y_tf, y_tt``; all zero if out of service.

    The currents into the branch are I_f = y_ff V_f + y_ft V_t and I_t = y_tf V_f + y_tt V_t.
    """
    on = network.column("branches", "in_service")
    y = on / np.where(on, network.column("branches", "z_pu"), 1)
    y_end = y + 0.5j * on * network.column("branches", "b_pu")
    tap = network.column("branches", "tap")
    a = tap * np.exp(1j * np.radians(network.column("branches", "shift_deg")))
    return y_end / tap**2, -y / a.conj(), -y / a, y_end


def ybus_entries(network: Network) -> Entries:
    """Return the rows, columns and values of Y-bus, row by row, with the whole diagonal."""
    shunt = network.column("buses", "shunt_mw") + 1j * network.column("buses", "shunt_mvar")
    return assemble(network, branch_admittances(network), shunt / network.base_mva)


def assemble(network: Network, two_ports: Sequence[np.ndarray], shunt: ArrayLike = 0) -> Entries:
    """Add each branch's four admittances, and each bus's shunt, into their places."""
    (f, t), n = network.ends, len(network.buses)
    y_ff, y_ft, y_tf, y_tt = two_ports
    diagonal = _totals(f, y_ff, n) + _totals(t, y_tt, n) + np.asarray(shunt)
    where = np.concatenate([f * n + t, t * n + f, np.arange(n) * (n + 1)])
    places, place = np.unique(where, return_inverse=True)  # parallel branches share a place
    return places // n, places % n, _totals(place, np.concatenate([y_ft, y_tf, diagonal]))


def _totals(place: np.ndarray, values: np.ndarray, size: int = 0) -> np.ndarray:
    return np.bincount(place, values.real, size) + 1j * np.bincount(place, values.imag, size)


def ybus(network: Network) -> np.ndarray:
    """Return Y-bus as a full matrix, in per unit, for at most 3000 buses.

    >>> from ps_course.network import Branch, Bus
    >>> ybus(Network([Bus(1), Bus(2)], [Branch(1, 2, 0.1j, b_pu=0.04)])).imag
    array([[-9.98, 10.  ],
           [10.  , -9.98]])
    """
    return full_matrix(ybus_entries(network), (len(network.buses),) * 2)


def sparse_ybus(network: Network) -> Any:
    """Return Y-bus in per unit as a SciPy CSR array, for a network of any size."""
    from scipy.sparse import csr_array

    rows, columns, y = ybus_entries(network)
    matrix = csr_array((y, (rows, columns)), shape=(len(network.buses),) * 2)
    matrix.eliminate_zeros()
    return matrix


def full_matrix(entries: Entries, shape: tuple[int, ...]) -> np.ndarray:
    """Spread entries, each in a place of its own, into a matrix with a column for each bus."""
    if shape[1] > MOST_DENSE_BUSES:
        raise InputError(f"A full matrix is limited to {MOST_DENSE_BUSES} buses, not {shape[1]}.")
    rows, columns, values = entries
    matrix = np.zeros(shape, values.dtype)
    matrix[rows, columns] = values
    return matrix


def incidence(network: Network) -> Any:
    """Return the sparse branch-by-bus matrix with +1 at each from bus and -1 at each to bus."""
    from scipy.sparse import csr_array

    m = len(network.branches)
    places = np.tile(np.arange(m), 2), np.concatenate(network.ends)
    return csr_array((np.repeat([1.0, -1.0], m), places), shape=(m, len(network.buses)))


def dc_susceptances(network: Network) -> np.ndarray:
    """Return b = 1 / (x tap) in per unit for each branch, 0 if it is out of service.

    In the DC model a branch carries b (δ_from - δ_to - shift), with angles in radians.
    """
    return inverse_reactances(network) / network.column("branches", "tap")


def inverse_reactances(network: Network) -> np.ndarray:
    """Return 1 / x for each branch in service, and refuse one that has no reactance."""
    on = network.column("branches", "in_service")
    x = np.where(on, network.column("branches", "z_pu").imag, 1)
    if (x == 0).any():
        branch = network.branches[int(np.argmax(x == 0))]
        raise InputError(
            f"This method divides by reactance, and {branch} has none: z_pu = {branch.z_pu}. "
            "A reactance is written with a j, as in 0.1j."
        )
    return on / x


def kron_reduce(y: ArrayLike, keep: Sequence[int]) -> np.ndarray:
    """Eliminate the nodes that carry no injection; ``keep`` lists the other rows, from 0.

    >>> kron_reduce([[-10j, 10j, 0], [10j, -20j, 10j], [0, 10j, -10j]], keep=[0, 2]).imag
    array([[-5.,  5.],
           [ 5., -5.]])
    """
    require_finite(y=y)
    y, k = np.asarray(y), list(keep)
    if y.ndim != 2 or y.shape[0] != y.shape[1]:
        raise InputError(f"y must be a square matrix, not one of shape {y.shape}.")
    if not k or len(set(k)) < len(k) or not set(k) <= set(range(len(y))):
        raise InputError(f"keep must list different rows from 0 to {len(y) - 1}, not {k}.")
    e = [i for i in range(len(y)) if i not in k]
    if e and np.linalg.matrix_rank(y[np.ix_(e, e)]) < len(e):
        raise InputError(f"Rows {e} cannot be eliminated: some float free, or resonate.")
    return y[np.ix_(k, k)] - y[np.ix_(k, e)] @ np.linalg.solve(y[np.ix_(e, e)], y[np.ix_(e, k)])
