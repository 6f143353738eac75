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

    >>> from ps_course.network import read_case
    >>> round(fast_decoupled(read_case("ieee14")).losses_mw, 2)
    13.39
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
    network.require_slack()
    free = np.flatnonzero(network.kinds != "slack")
    b = dc_susceptances(network)

    def unmet(flow: LoadFlow) -> np.ndarray:
        return (network.injection_pu - flow.injection_mva / network.base_mva).real[free]

    angle = np.radians(network.column("buses", "angle_deg")) * (network.kinds == "slack")
    first = dc_flow_at(network, angle)  # not all zero: phase shifters and slack angles drive flows
    try:
        angle[free] += _factorise(assemble(network, (b, -b, -b, b)), free)(unmet(first))  # B δ = P
    except np.linalg.LinAlgError:
        raise NoSolution("The DC equations are singular: some reactances cancel.") from None
    last = dc_flow_at(network, angle)
    history = (Iterate(x.v_pu, float(np.abs(unmet(x)).max(initial=0))) for x in (first, last))
    return replace(last, history=tuple(history))


def dc_flow_at(network: Network, angle_rad: np.ndarray) -> LoadFlow:
    """Return the powers that flow in the DC model at any bus angles."""
    (f, t), n = network.ends, len(network.buses)
    across = angle_rad[f] - angle_rad[t] - np.radians(network.column("branches", "shift_deg"))
    p = network.base_mva * dc_susceptances(network) * across
    s = np.bincount(f, p, n) - np.bincount(t, p, n) + network.column("buses", "shunt_mw")
    return LoadFlow(network, np.ones(n), np.degrees(angle_rad), s + 0j, p + 0j, 0j - p, "DC")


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
