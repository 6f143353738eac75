"""Jacobi and Gauss-Seidel load flow: solve each bus's equation for its own voltage, in turn."""

from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from ps_course.errors import InputError, require_positive
from ps_course.loadflow.equations import Equations, Start
from ps_course.loadflow.iteration import Run, Step
from ps_course.loadflow.result import LoadFlow
from ps_course.network import Network
from ps_course.network.power import power_sums

__all__ = ["gauss_seidel", "jacobi"]

MOST_BUSES = 500


def _sweep(eq: Equations, seidel: bool, acceleration: float, q_limits: bool) -> Step:
    y_own, neighbours = _rows(eq)
    scheduled, is_pv = eq.s.tolist(), (eq.network.kinds == "pv").tolist()
    v_set = eq.network.column("buses", "v_pu").tolist()
    q_min, q_max = (x.tolist() for x in eq.q_range) if q_limits else ([], [])

    def step(v_old: np.ndarray, _: np.ndarray) -> np.ndarray:
        new = v_old.tolist()
        v = new if seidel else v_old.tolist()  # Seidel uses each new voltage at once
        for i in eq.p_buses.tolist():
            others = sum([y_ik * v[k] for k, y_ik in neighbours[i]])
            v_i, s, holds = v[i], scheduled[i], is_pv[i]
            if holds:  # Q is whatever holds the voltage, if the generators can supply it
                v_held = v_i * v_set[i] / abs(v_i)
                needed = (v_held * (y_own[i] * v_held + others).conjugate()).imag
                q = min(max(needed, q_min[i]), q_max[i]) if q_limits else needed
                s, holds = complex(s.real, q), q == needed
                v_i = v_held if holds else v_i
            v_i += acceleration * (((s / v_i).conjugate() - others) / y_own[i] - v_i)
            new[i] = v_i * v_set[i] / abs(v_i) if holds else v_i
        return np.array(new)

    return step


def gauss_seidel(
    network: Network,
    *,
    acceleration: float = 1.0,
    start: Start = "stored",
    q_limits: bool = False,
    tolerance_pu: float = 1e-8,
    max_iterations: int = 10_000,
    stop_after: int | None = None,
) -> LoadFlow:
    """Solve by Gauss-Seidel, for at most 500 buses. Other arguments are as for ``newton``.

    One iteration sweeps the buses in order, and multiplies each correction by ``acceleration``.
    Reactive limits are tested at each PV bus in every sweep.

    >>> from ps_course.network import Branch, Bus
    >>> net = Network([Bus(1, "slack"), Bus(2, load_mw=100, load_mvar=50)], [Branch(1, 2, 0.1j)])
    >>> gauss_seidel(net, stop_after=1).v_pu.round(4)
    array([1.  +0.j , 0.95-0.1j])
    """
    require_positive(acceleration=acceleration)
    method = partial(_sweep, seidel=True, acceleration=acceleration, q_limits=q_limits)
    run = Run("Gauss-Seidel", method, tolerance_pu, max_iterations, stop_after)
    return _solve(run, network, start, q_limits)


def jacobi(
    network: Network,
    *,
    start: Start = "stored",
    q_limits: bool = False,
    tolerance_pu: float = 1e-8,
    max_iterations: int = 10_000,
    stop_after: int | None = None,
) -> LoadFlow:
    """Solve as :func:`gauss_seidel` does, but use new voltages only in the next sweep.

    >>> from ps_course.network import read_case
    >>> round(jacobi(read_case("ieee14")).losses_mw, 2)
    13.39
    """
    method = partial(_sweep, seidel=False, acceleration=1.0, q_limits=q_limits)
    run = Run("Jacobi", method, tolerance_pu, max_iterations, stop_after)
    return _solve(run, network, start, q_limits)


@dataclass(frozen=True, eq=False)
class _WithLimits(Equations):
    """Equations in which a PV bus must hold its voltage or else stand at a reactive limit."""

    def mismatch(self, v: np.ndarray) -> np.ndarray:
        s, net = power_sums(self.y, v), self.network
        wanted = np.clip(s.imag + net.column("buses", "v_pu") - np.abs(v), *self.q_range)
        q = np.where(net.kinds == "pv", wanted, self.s.imag)
        return np.concatenate([(self.s - s).real[self.p_buses], (q - s.imag)[self.q_buses]])


def _solve(run: Run, network: Network, start: Start, q_limits: bool) -> LoadFlow:
    if len(network.buses) > MOST_BUSES:
        raise InputError(
            f"{run.name} is limited to {MOST_BUSES} buses, and this network has "
            f"{len(network.buses)}. Use Newton-Raphson."
        )
    eq = Equations.of(network)
    v = eq.start(start)
    if q_limits:
        eq = replace(_WithLimits.of(network), q_buses=eq.p_buses)
    v = run.first_solution(eq, v, start)
    off_set_point = ~np.isclose(np.abs(v), network.column("buses", "v_pu"), rtol=1e-12, atol=0)
    return run.result(eq, v, (network.kinds == "pv") & off_set_point)


def _rows(eq: Equations) -> tuple[list[complex], list[list[tuple[int, complex]]]]:
    """Return Y_ii for each bus, and its neighbours k with their Y_ik."""
    i, k, y = eq.y
    neighbours: list[list[tuple[int, complex]]] = [[] for _ in eq.s]
    for row, column, y_ik in zip(i.tolist(), k.tolist(), y.tolist(), strict=True):
        if row != column:
            neighbours[row].append((column, y_ik))
    return y[i == k].tolist(), neighbours
