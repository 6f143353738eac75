"""Newton-Raphson load flow in polar form, and its decoupled form."""

from functools import partial

import numpy as np

from ps_course.errors import InputError
from ps_course.loadflow.equations import Equations, Start, checked_voltages
from ps_course.loadflow.iteration import Run, Step
from ps_course.loadflow.result import LoadFlow
from ps_course.network import Network
from ps_course.network.admittance import MOST_DENSE_BUSES
from ps_course.network.power import power_slopes

__all__ = ["decoupled", "jacobian", "newton"]


def _newton_step(eq: Equations, coupled: bool = True) -> Step:
    pattern, used = eq.pattern(coupled)

    def step(v: np.ndarray, mismatch: np.ndarray) -> np.ndarray:
        solve = pattern.factorise(_slopes(eq, v)[used])  # J, at the present voltages
        return eq.corrected(v, solve(mismatch))  # J [Δδ; Δ|V|] = [ΔP; ΔQ]

    return step


def _slopes(eq: Equations, v: np.ndarray) -> np.ndarray:
    """Return ∂P/∂δ, ∂P/∂|V|, ∂Q/∂δ and ∂Q/∂|V| at the entries of Y-bus, end to end."""
    by_angle, by_magnitude = power_slopes(eq.y, v)
    return np.concatenate([by_angle.real, by_magnitude.real, by_angle.imag, by_magnitude.imag])


def newton(
    network: Network,
    *,
    start: Start = "stored",
    q_limits: bool = False,
    tolerance_pu: float = 1e-8,
    max_iterations: int = 30,
    stop_after: int | None = None,
) -> LoadFlow:
    """Solve the load flow by Newton-Raphson, until no power mismatch exceeds ``tolerance_pu``.

    ``start`` is ``"stored"`` (each bus's own voltage), ``"flat"``, or complex voltages in per unit.
    With ``q_limits``, a PV bus whose generators pass a reactive limit is held there and the flow
    is solved again; the slack bus has no limit. ``stop_after`` returns that iterate, converged or
    not, to compare with hand work. Failure raises ``NotConverged``, which carries the history.

    >>> from ps_course.network import Branch, Bus
    >>> net = Network([Bus(1, "slack"), Bus(2, load_mw=100, load_mvar=50)], [Branch(1, 2, 0.1j)])
    >>> newton(net).vm_pu.round(4)
    array([1.    , 0.9412])
    """
    run = Run("Newton-Raphson", _newton_step, tolerance_pu, max_iterations, stop_after)
    return run.solve(network, start, q_limits)


def decoupled(
    network: Network,
    *,
    start: Start = "stored",
    q_limits: bool = False,
    tolerance_pu: float = 1e-8,
    max_iterations: int = 200,
    stop_after: int | None = None,
) -> LoadFlow:
    """Solve as :func:`newton` does, but with ∂P/∂|V| and ∂Q/∂δ left out of the Jacobian.

    Where those blocks are not small it diverges, as it does on the IEEE 57-bus case.
    """
    method = partial(_newton_step, coupled=False)
    run = Run("Decoupled Newton", method, tolerance_pu, max_iterations, stop_after)
    return run.solve(network, start, q_limits)


def jacobian(network: Network, v_pu: np.ndarray | None = None) -> np.ndarray:
    """Return the full Jacobian in per unit at complex voltages ``v_pu``, or at the stored ones.

    Rows are P at every bus but the slack, then Q at the PQ buses. Columns are the angles of the
    former, in radians, then the magnitudes of the latter.
    """
    if len(network.buses) > MOST_DENSE_BUSES:
        raise InputError(f"A full Jacobian is limited to {MOST_DENSE_BUSES} buses.")
    eq = Equations.of(network)
    v = eq.start("stored") if v_pu is None else checked_voltages(network, v_pu)
    pattern, used = eq.pattern()
    return pattern.full(_slopes(eq, v)[used])
