"""Three-phase load flow by Newton's method and by the fast decoupled method."""

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from ps_course.errors import require_positive
from ps_course.feeders._checks import Array
from ps_course.feeders.branches import Line
from ps_course.feeders.equations import BASE_VA, Equations, failure, solve
from ps_course.feeders.model import Feeder
from ps_course.feeders.network import LEAKAGE, assemble
from ps_course.feeders.result import FeederFlow

INNER_TOL_PU = 1e-3  # a generator's Q means little until the mismatch is this small


@np.errstate(all="ignore")  # a diverging iteration overflows, and is reported as such
def newton(feeder: Feeder, *, tol_pu: float = 1e-8, max_iterations: int = 60) -> FeederFlow:
    """Solve any feeder, radial or meshed, at its present taps. ``tol_pu`` is on 1 MVA.

    >>> from ps_course.feeders import ieee13
    >>> flow = newton(ieee13())
    >>> abs(flow.v_pu("671")).round(3), round(flow.loss_kw)
    (array([0.99 , 1.053, 0.978]), 111)
    """
    require_positive(tol_pu=tol_pu, max_iterations=max_iterations)
    equations = Equations(feeder)
    x, history = equations.start(), []
    while True:
        f, error = equations.mismatch(x)
        if error < max(INNER_TOL_PU, tol_pu) and equations.switch(x):
            f, error = equations.mismatch(x)
        history.append(error)
        if error < tol_pu:
            return equations.result(x, history)
        if len(history) > max_iterations or not error < 1e9:
            raise failure("Newton's method", feeder, history)
        x = equations.step(x, solve(equations.jacobian(x), f))


@np.errstate(all="ignore")
def fast_decoupled(
    feeder: Feeder, *, tol_pu: float = 1e-8, max_iterations: int = 500
) -> FeederFlow:
    """Solve with two constant matrices: B' for P against θ, and B'' for Q against |V|.

    They are the diagonal blocks of the Jacobian at no load, so their terms are G sin θ - B cos θ
    with θ = 0 or ±120°, and 30° more across a star-delta bank. B'' is then corrected for the
    lines' resistance and coupling, without which the method fails on the IEEE feeders.

    >>> from ps_course.feeders import ieee13
    >>> round(fast_decoupled(ieee13()).loss_kw)
    111
    """
    require_positive(tol_pu=tol_pu, max_iterations=max_iterations)
    equations = Equations(feeder)
    # No current flows in these anchors, so making them firm only helps convergence.
    equations.add(assemble(equations.network.idle_anchors.values(), equations.n) / LEAKAGE)
    n, flat = equations.size, equations.start(loaded=False)
    correction = _line_correction(equations, flat)
    advice = "Either the feeder cannot carry this, or a line has too little reactance. Try newton."
    x, history, factors = equations.start(), [], None
    while True:
        f, error = equations.mismatch(x)
        if error < max(INNER_TOL_PU, tol_pu) and equations.switch(x):
            (f, error), factors = equations.mismatch(x), None
        history.append(error)
        if error < tol_pu:
            return equations.result(x, history)
        if len(history) > max_iterations or not error < 1e9:
            raise failure("The fast decoupled method", feeder, history, advice)
        if factors is None:
            j = equations.jacobian(flat, loaded=False)
            try:
                factors = splu(j[:n, :n]), splu(j[n:, n:] + correction)
            except RuntimeError:  # B' is singular
                raise failure("The fast decoupled method", feeder, history, advice) from None
        x = x * np.exp(1j * factors[0].solve(f[:n]))
        x = x * (1 + factors[1].solve(equations.mismatch(x)[0][n:]))


def _line_correction(equations: Equations, flat: Array) -> sparse.csc_array:
    """Return what B'' gains if the angles are eliminated from each line's equations, not ignored.

    For a single wire it turns X / (R² + X²) into 1 / X.
    """
    stamps = []
    for branch, (nodes, y) in equations.network.series.items():
        if isinstance(branch, Line):
            k = len(branch.phases)
            v = flat[nodes[:k]]
            w = v[:, None] * np.conj(y[:k, :k] * v) / BASE_VA
            gain = w.real @ np.linalg.pinv(w.imag) @ w.real
            stamps.append((nodes, np.kron([[1, -1], [-1, 1]], gain)))
    return assemble(stamps, equations.size).real.tocsc()
