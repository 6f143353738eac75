"""The two methods whose matrices never change: fast decoupled and DC load flow."""

from dataclasses import replace

import numpy as np

from ps_course.errors import NoSolution
from ps_course.loadflow.equations import Equations, Start
from ps_course.loadflow.iteration import Run, Step
from ps_course.loadflow.linear import Pattern, Solve
from ps_course.loadflow.result import Iterate, LoadFlow
from ps_course.network import Network, dc_susceptances
from ps_course.network.admittance import Entries, assemble, inverse_reactances, ybus_entries

__all__ = ["dc", "fast_decoupled"]


def _fast_step(eq: Equations) -> Step:
    net = eq.network
    b = inverse_reactances(net)
    solve_p = _factorise(assemble(net, (b, -b, -b, b)), eq.p_buses)  # B′: reactances alone
    i, k, y = ybus_entries(_without_shifts(net))
    solve_q = _factorise((i, k, -y.imag), eq.q_buses)  # B″: the susceptances of Y-bus
    n_p, n_q = len(eq.p_buses), len(eq.q_buses)

    def step(v: np.ndarray, mismatch: np.ndarray) -> np.ndarray:
        d_angle = solve_p(mismatch[:n_p] / np.abs(v[eq.p_buses]))  # B′ Δδ = ΔP / |V|
        v = eq.corrected(v, np.concatenate([d_angle, np.zeros(n_q)]))
        d_magnitude = solve_q(eq.mismatch(v)[n_p:] / np.abs(v[eq.q_buses]))  # B″ Δ|V| = ΔQ / |V|
        return eq.corrected(v, np.concatenate([np.zeros(n_p), d_magnitude]))

    return step


def fast_decoupled(
    network: Network,
    *,
    start: Start = "stored",
    q_limits: bool = False,
    tolerance_pu: float = 1e-8,
    max_iterations: int = 200,
    stop_after: int | None = None,
) -> LoadFlow:
    """Solve by Stott and Alsaç's fast decoupled method (XB). Arguments are as for ``newton``.

    One iteration corrects the angles and then, with those new angles, the magnitudes.
    """
    run = Run("Fast decoupled", _fast_step, tolerance_pu, max_iterations, stop_after)
    return run.solve(network, start, q_limits)


def dc(network: Network) -> LoadFlow:
    """Solve the linear DC model: 1 pu everywhere, no losses and no reactive power.

    >>> from ps_course.network import Branch, Bus
    >>> lines = [Branch(1, 2, 0.1j), Branch(1, 2, 0.3j)]
    >>> dc(Network([Bus(1, "slack"), Bus(2, load_mw=100)], lines)).from_mva.real.round(6)
    array([75., 25.])
    """
    eq = Equations.of(network)
    (f, t), n, base = network.ends, len(network.buses), network.base_mva
    b = dc_susceptances(network)
    shift = np.radians(network.column("branches", "shift_deg"))
    shunt = network.column("buses", "shunt_mw") / base

    def powers(angle: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        flow = b * (angle[f] - angle[t] - shift)
        p = np.bincount(f, flow, n) - np.bincount(t, flow, n) + shunt
        return flow, p, (eq.s.real - p)[eq.p_buses]

    first = np.radians(network.column("buses", "angle_deg")) * (network.kinds == "slack")
    angle, unmet = first.copy(), powers(first)[2]
    try:
        angle[eq.p_buses] += _factorise(assemble(network, (b, -b, -b, b)), eq.p_buses)(unmet)
    except np.linalg.LinAlgError:
        raise NoSolution("The DC equations are singular: some reactances cancel.") from None
    flow, p, left = powers(angle)
    history = tuple(
        Iterate(np.exp(1j * x), float(np.abs(mismatch).max(initial=0)))
        for x, mismatch in ((first, unmet), (angle, left))
    )
    s, s_from = base * p + 0j, base * flow + 0j
    return LoadFlow(network, np.ones(n), np.degrees(angle), s, s_from, 0 - s_from, "DC", history)


def _factorise(entries: Entries, buses: np.ndarray) -> Solve:
    """Factorise the rows and columns of a real matrix that belong to ``buses``."""
    i, k, values = entries
    place = np.full(i[-1] + 1, -1)
    place[buses] = np.arange(len(buses))
    used = (place[i] >= 0) & (place[k] >= 0)
    return Pattern(place[i[used]], place[k[used]], len(buses)).factorise(values.real[used])


def _without_shifts(network: Network) -> Network:
    if not network.column("branches", "shift_deg").any():
        return network
    branches = [replace(x, shift_deg=0.0) if x.shift_deg else x for x in network.branches]
    return replace(network, branches=branches)
