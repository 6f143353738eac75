"""Solve A x = b again and again, for matrices whose non-zeros are always in the same places."""

from collections.abc import Callable
from typing import Any

import numpy as np

Solve = Callable[[np.ndarray], np.ndarray]

FULL_BELOW = 120  # unknowns; for fewer, the bookkeeping of a sparse solver costs more than it saves

# Prefer pivots on the diagonal, which keeps the chosen order. A network's factors are too sparse
# to gain from SuperLU's dense blocks, so relax and panel_size turn them off.
_SUPERLU: dict[str, Any] = {
    "diag_pivot_thresh": 1e-3,
    "relax": 1,
    "panel_size": 1,
    "options": {"SymmetricMode": True},
}


class Pattern:
    """The places of a square matrix's non-zeros. No place may be listed twice.

    The first sparse factorisation finds an order of elimination with little fill-in, and the later
    ones reuse it.
    """

    def __init__(self, rows: np.ndarray, columns: np.ndarray, size: int) -> None:
        self.rows, self.columns, self.size = rows, columns, size
        self._place: np.ndarray | None = None  # where each unknown stands in that order
        self._ordered: Any = None

    def full(self, values: np.ndarray) -> np.ndarray:
        """Return the matrix with its zeros written out."""
        matrix = np.zeros((self.size, self.size))
        matrix[self.rows, self.columns] = values
        return matrix

    def factorise(self, values: np.ndarray) -> Solve:
        """Return the function from b to x. A singular matrix raises ``LinAlgError``."""
        if self.size < FULL_BELOW:
            matrix = self.full(values)
            return lambda b: np.linalg.solve(matrix, b)
        try:
            return self._first(values) if self._place is None else self._again(values, self._place)
        except RuntimeError as error:
            raise np.linalg.LinAlgError(str(error)) from None

    def _first(self, values: np.ndarray) -> Solve:
        from scipy.sparse.linalg import splu

        matrix, source = self._layout(self.rows, self.columns)
        matrix.data = values[source]
        factors = splu(matrix, permc_spec="MMD_AT_PLUS_A", **_SUPERLU)
        self._place = factors.perm_c.copy()
        return factors.solve

    def _again(self, values: np.ndarray, place: np.ndarray) -> Solve:
        from scipy.sparse.linalg import splu

        if self._ordered is None:
            self._ordered = *self._layout(place[self.rows], place[self.columns]), np.argsort(place)
        matrix, source, order = self._ordered
        matrix.data = values[source]
        factors = splu(matrix, permc_spec="NATURAL", **_SUPERLU)
        return lambda b: factors.solve(b[order])[place]

    def _layout(self, rows: np.ndarray, columns: np.ndarray) -> tuple[Any, np.ndarray]:
        """Return a compressed matrix, and which of the values belongs in each of its slots."""
        from scipy.sparse import csc_array

        places = rows.astype(np.int32), columns.astype(np.int32)
        matrix = csc_array((np.arange(len(rows)), places), shape=(self.size, self.size))
        return matrix, matrix.data
