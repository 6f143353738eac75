"""Linear and quadratic programmes, solved by HiGHS."""

from typing import Any, NamedTuple

import highspy
import numpy as np

from ps_course.errors import NotConverged

Range = tuple[np.ndarray, np.ndarray]

_STATUS = highspy.HighsModelStatus
_NO_OPTIMUM = (_STATUS.kInfeasible, _STATUS.kUnbounded, _STATUS.kUnboundedOrInfeasible)


class Optimum(NamedTuple):
    """The variables, and for each row the rise in cost for each unit that its limits rise."""

    x: np.ndarray
    duals: np.ndarray


def minimise(
    cost: np.ndarray, bounds: Range, matrix: Any, rows: Range, curvature: np.ndarray | None = None
) -> Optimum | None:
    """Minimise Σ (cost x + curvature x² / 2), with x in ``bounds`` and matrix @ x in ``rows``.

    ``matrix`` is a NumPy array or a SciPy CSR array. Return None if there is no optimum.
    """
    highs: Any = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("presolve", "off")
    highs.setOptionValue("small_matrix_value", 1e-12)
    highs.addVars(len(cost), *bounds)
    highs.changeColsCost(len(cost), np.arange(len(cost)), cost)
    if isinstance(matrix, np.ndarray):
        i, k = np.nonzero(np.abs(matrix) > 1e-12)
        packed = np.searchsorted(i, np.arange(len(matrix))), k, matrix[i, k]
    else:
        packed = matrix.indptr[:-1], matrix.indices, matrix.data
    highs.addRows(matrix.shape[0], *rows, len(packed[2]), *packed)
    if curvature is not None and curvature.any():
        curved = np.flatnonzero(curvature)
        starts = np.searchsorted(curved, np.arange(len(cost)))
        highs.passHessian(len(cost), len(curved), 1, starts, curved, curvature[curved])
        highs.setOptionValue("qp_regularization_value", 0.0)
        highs.setOptionValue("qp_iteration_limit", 1000 + 20 * len(cost))
    highs.run()
    status = highs.getModelStatus()
    if status in _NO_OPTIMUM:
        return None
    if status != _STATUS.kOptimal:
        raise NotConverged(f"HiGHS stopped without an answer: {highs.modelStatusToString(status)}.")
    solution = highs.getSolution()
    return Optimum(np.clip(solution.col_value, *bounds), np.array(solution.row_dual))
