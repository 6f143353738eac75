"""The interior-point method: Newton-Raphson on the Kuhn-Tucker conditions.

Each inequality h ≤ 0 gets a margin z > 0, with h + z = 0, and a multiplier μ > 0. At the optimum
μ z = 0. That corner would defeat Newton's method, so each step aims at μ z = γ for a small γ,
which then shrinks.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from ps_course.opf.equations import Equations

_TO_THE_EDGE = 0.9995  # the share of the way to z = 0 or μ = 0 that one step may go
_FIRST_GAMMA, _SHRINK = 0.1, 0.1
_TOLERANCE = 1e-8


class Point(NamedTuple):
    """An iterate, its multipliers, and its worst breach of a constraint and of any condition."""

    x: np.ndarray
    lam: np.ndarray
    mu: np.ndarray
    violation: float
    error: float


def iterates(problem: Equations, x: np.ndarray) -> Iterator[Point]:
    """Yield ever better points, from ``x`` inside the bounds. End at the optimum or a breakdown."""
    free = np.flatnonzero(problem.low < problem.high)
    limit = np.r_[problem.high[free], -problem.low[free]]
    one = sparse.eye_array(problem.size, format="csr")[free]
    bounds, limit = sparse.vstack([one, -one])[np.isfinite(limit)], limit[np.isfinite(limit)]

    at = problem.linearised(x)
    z = np.r_[np.maximum(-at.h, 0.1), limit - bounds @ x]
    lam, mu = np.zeros(len(at.g)), _FIRST_GAMMA / z
    shrink = _SHRINK
    while True:
        h, dh = np.r_[at.h, bounds @ x - limit], sparse.vstack([at.dh, bounds])
        gradient = at.df + lam @ at.dg + mu @ dh
        violation = max(np.abs(at.g).max(), h.max(initial=0))
        size = 1 + max(np.abs(lam).max(), mu.max(initial=0))
        error = max(violation, np.abs(gradient[free]).max() / size, (z * mu).max(initial=0) * 10)
        if not error + size < 1e12:
            return
        yield Point(x, lam, mu, float(violation), float(error))
        if error < _TOLERANCE:
            return

        gamma = max(shrink * (z @ mu) / max(len(z), 1), _TOLERANCE * 1e-3)
        # With Δz and Δμ eliminated, Newton's equations are symmetric in Δx and Δλ.
        curvature = problem.hessian(x, lam, mu) + dh.T @ (dh * (mu / z)[:, None])
        curvature = one @ curvature @ one.T + 1e-10 * sparse.eye_array(len(free))
        dg = at.dg[:, free]
        matrix = sparse.block_array([[curvature, dg.T], [dg, None]], format="csc")
        pull = gradient + ((gamma + mu * h) / z) @ dh
        try:
            step = splu(matrix).solve(-np.r_[pull[free], at.g])
        except RuntimeError:
            return
        dx, d_lam = step[: len(free)] @ one, step[len(free) :]
        dz = -h - z - dh @ dx
        d_mu = (gamma - mu * dz) / z - mu

        primal, dual = _longest(z, dz), _longest(mu, d_mu)
        x, z = x + primal * dx, z + primal * dz
        lam, mu = lam + dual * d_lam, mu + dual * d_mu
        at = problem.linearised(x)
        shrink = max(_SHRINK, (1 - min(primal, dual)) ** 3)  # after a short step, ask for less


def _longest(positive: np.ndarray, change: np.ndarray) -> float:
    """Return the share of a step, at most 1, that keeps every value above zero."""
    return _TO_THE_EDGE / max(float((-change / positive).max(initial=0)), _TO_THE_EDGE)
