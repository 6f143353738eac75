"""The AC optimal power flow, by the interior-point method."""

from itertools import islice

import numpy as np
from scipy.sparse import diags_array
from scipy.sparse.linalg import spsolve

from ps_course.errors import NoSolution, NotConverged
from ps_course.loadflow import LoadFlow
from ps_course.network import Network, incidence
from ps_course.opf.blocks import Blocks
from ps_course.opf.checks import prepared, require_count
from ps_course.opf.equations import Equations
from ps_course.opf.interior import Point, iterates
from ps_course.opf.limits import AT_LIMIT_PU, shortfall
from ps_course.opf.result import OptimalFlow, Trial, cost_of

__all__ = ["ac_opf"]

MOST_BUSES = 1500
_MOST_ITERATIONS = 150


def ac_opf(network: Network, *, max_iterations: int = _MOST_ITERATIONS) -> OptimalFlow:
    """Return the cheapest outputs and voltages under the full load-flow equations.

    It respects limits on real and reactive output, on voltage, on the MVA at both ends of a branch
    and on the angle across it, for up to 1500 buses. Taps and phase shifts stay as they are. The
    problem is not convex, so the optimum is a local one. If none is found, ``NoSolution`` says
    which buses lack power and which limits stand in the way.

    >>> from ps_course.network import read_case
    >>> ac_opf(read_case("ieee14"))
    <Optimal power flow by interior point: cost 8081.53 per h, prices 36.72 to 41.20 per MWh>
    """
    require_count(max_iterations)
    network = prepared(network, MOST_BUSES, ac=True)
    problem = Equations(network, Blocks.of(network), Blocks.of(network, reactive=True))
    points, history = _run(problem, max_iterations), []
    for point in points:
        s = problem.outputs(point.x)
        history.append(Trial(s.real, cost_of(network, s.real, s.imag), point.violation))
    if not points or not points[-1].optimal:
        raise failure(problem, "The interior-point method", history)
    best = points[-1]
    return problem.result(best.x, best.lam, best.mu, "interior point", history)


def failure(problem: Equations, method: str, history: list[Trial]) -> NoSolution:
    """Find out whether a method failed because the limits cannot be met, and say so."""
    net = problem.network
    relaxed = Equations(net, problem.p.with_relief(net), problem.q.with_relief(net))
    points = _run(relaxed, _MOST_ITERATIONS)
    advice = "Look for limits that contradict each other, and for data in the wrong units."
    if points and points[-1].optimal:
        p, q = relaxed.blocks(points[-1].x)
        relief = relaxed.p.relief(p) + 1j * relaxed.q.relief(q)
        if np.abs(relief).max() > AT_LIMIT_PU * net.base_mva / 10:
            return shortfall(LoadFlow.at(net, relaxed.voltages(points[-1].x)), relief)
        advice = "The limits can be met, so more iterations or the other method may succeed."
    count = max(len(history) - 1, 0)
    return NotConverged(
        f"{method} found no optimum in {count} iterations. {advice}", tuple(history)
    )


def first_guess(problem: Equations) -> np.ndarray:
    """Return a point inside the bounds, with angles that follow the phase shifts."""
    net, x = problem.network, problem.middle()
    on, held = net.column("branches", "in_service"), net.kinds == "slack"
    across, weight = incidence(net)[on], 1 / np.abs(net.column("branches", "z_pu")[on])
    shift = np.radians(net.column("branches", "shift_deg")[on])
    # Least squares: each branch's angle as near its shift as the slack buses' angles allow.
    matrix = across.T @ diags_array(weight) @ across
    unmet = (weight * (shift - across @ x[: problem.n])) @ across
    if not held.all():
        x[: problem.n][~held] = spsolve(matrix[~held][:, ~held].tocsc(), unmet[~held])
    return x


def _run(problem: Equations, max_iterations: int) -> list[Point]:
    points = []
    with np.errstate(all="ignore"):  # a run that overflows ends by itself
        for point in islice(iterates(problem, first_guess(problem)), max_iterations + 1):
            points.append(point)
            if point.optimal:
                break
    return points
