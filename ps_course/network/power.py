"""Powers as functions of the complex bus voltages, and their derivatives. All in per unit.

Derivatives are complex: the real part belongs to P and the imaginary part to Q. Angles are in
radians, and there is one column for each bus.
"""

import numpy as np

from ps_course.network.admittance import Entries, branch_admittances, full_matrix, ybus_entries
from ps_course.network.model import Network

__all__ = ["branch_flows", "flow_derivatives", "injection_derivatives", "injections"]


def injections(network: Network, v_pu: np.ndarray) -> np.ndarray:
    """Return S = V (Y V)*, the power that enters the network at each bus."""
    return power_sums(ybus_entries(network), v_pu)


def injection_derivatives(network: Network, v_pu: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return ∂S/∂δ and ∂S/∂|V| of the injections, as full matrices."""
    i, k, _ = entries = ybus_entries(network)
    by_angle, by_magnitude = power_slopes(entries, v_pu)
    shape = len(v_pu), len(v_pu)
    return full_matrix((i, k, by_angle), shape), full_matrix((i, k, by_magnitude), shape)


def branch_flows(network: Network, v_pu: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return the power that enters each branch at its from end, and at its to end."""
    y_ff, y_ft, y_tf, y_tt = branch_admittances(network)
    v_f, v_t = (v_pu[end] for end in network.ends)
    return v_f * np.conj(y_ff * v_f + y_ft * v_t), v_t * np.conj(y_tf * v_f + y_tt * v_t)


def flow_derivatives(network: Network, v_pu: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return ∂S/∂δ and ∂S/∂|V| of the branch flows: rows for all from ends, then all to ends."""
    y_ff, y_ft, y_tf, y_tt = branch_admittances(network)
    near, far = np.concatenate(network.ends), np.concatenate(network.ends[::-1])
    vm = np.abs(v_pu)
    own = vm[near] ** 2 * np.conj(np.concatenate([y_ff, y_tt]))
    mutual = v_pu[near] * np.conj(np.concatenate([y_ft, y_tf]) * v_pu[far])
    rows, columns = np.tile(np.arange(len(near)), 2), np.concatenate([near, far])
    by_angle = np.concatenate([1j * mutual, -1j * mutual])
    by_magnitude = np.concatenate([(2 * own + mutual) / vm[near], mutual / vm[far]])
    shape = len(near), len(v_pu)
    return (
        full_matrix((rows, columns, by_angle), shape),
        full_matrix((rows, columns, by_magnitude), shape),
    )


def power_sums(entries: Entries, v: np.ndarray) -> np.ndarray:
    """Return S_i = V_i Σ_k (Y_ik V_k)*, visiting only the entries that Y-bus has."""
    i, k, y = entries
    currents = y * v[k]
    return v * (np.bincount(i, currents.real) - 1j * np.bincount(i, currents.imag))


def power_slopes(entries: Entries, v: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return ∂S_i/∂δ_k and ∂S_i/∂|V_k| at each entry of Y-bus; elsewhere they are zero."""
    i, k, y = entries
    term = v[i] * np.conj(y * v[k])  # S_i is the sum of these over k
    s = np.bincount(i, term.real) + 1j * np.bincount(i, term.imag)
    own = np.zeros_like(term)
    own[i == k] = s  # V_i is a factor of every term of S_i
    return 1j * (own - term), (own + term) * (1 / np.abs(v))[k]
