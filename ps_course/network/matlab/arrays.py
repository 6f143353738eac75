"""MATLAB's rules for matrices: every value has two dimensions, and positions count from 1.

A breach of those rules raises ``ValueError``; the caller adds the line number.
"""

from collections.abc import Callable, Sequence
from functools import partial
from math import prod
from typing import Any

import numpy as np

MOST_CELLS = 5_000_000
ALL = slice(None)  # a bare colon

CONSTANTS = {"pi": np.pi, "Inf": np.inf, "inf": np.inf, "NaN": np.nan, "nan": np.nan}
CONSTANTS |= {"true": True, "false": False}

_OPERATORS: dict[str, Any] = {
    **{"+": np.add, "-": np.subtract, "*": np.multiply, "/": np.divide, "^": np.power},
    **{"==": np.equal, "~=": np.not_equal, "<": np.less, ">": np.greater},
    **{"<=": np.less_equal, ">=": np.greater_equal},
    **{"&": np.logical_and, "&&": np.logical_and, "|": np.logical_or, "||": np.logical_or},
}


def numbers(value: Any) -> np.ndarray:
    """Return a matrix of floats, refusing text, cell arrays and structures."""
    if not isinstance(value, np.ndarray):
        raise ValueError("numbers are needed here")
    return value.astype(float, copy=False)


def scalar(value: Any) -> float:
    """Return the one number in a 1 by 1 matrix."""
    if numbers(value).size != 1:
        raise ValueError("one number is needed here")
    return float(value.item())


def limit(shape: Sequence[float]) -> None:
    """Refuse a matrix that no case file needs, before it is made."""
    if not prod(shape) <= MOST_CELLS:
        raise ValueError(f"a matrix is limited to {MOST_CELLS:,} cells")


def operate(sign: str, left: Any, right: Any) -> np.ndarray:
    """Apply a binary operator cell by cell. Matrix products and quotients are refused."""
    a, b = numbers(left), numbers(right)
    needs_scalar = {"*": min(a.size, b.size), "/": b.size, "^": max(a.size, b.size)}
    if needs_scalar.get(sign, 1) > 1:
        raise ValueError(
            f"'{sign}' between matrices is not supported; '.{sign}' works cell by cell"
        )
    if any(m != n and 1 not in (m, n) for m, n in zip(a.shape, b.shape, strict=True)):
        raise ValueError(f"sizes {_size(a.shape)} and {_size(b.shape)} do not agree")
    limit(np.broadcast_shapes(a.shape, b.shape))
    return _OPERATORS[sign.lstrip(".")](a, b)


def span(first: float, step: float, last: float) -> np.ndarray:
    """Return ``first:step:last``."""
    count = max(np.floor((last - first) / step + 1e-10) + 1, 0) if step else 0
    limit([count])
    return first + step * np.arange(count)[None, :]


def pick(matrix: Any, subscripts: Sequence[Any]) -> np.ndarray:
    """Return ``matrix(subscripts)``."""
    numbers(matrix)
    if len(subscripts) == 1:
        cells = matrix.ravel("F")[_positions(subscripts[0], matrix.size)]
        if subscripts[0] is ALL or (matrix.shape[1] == 1 < matrix.shape[0]):
            return cells[:, None]
        if matrix.shape[0] == 1 < matrix.shape[1]:
            return cells[None, :]
        if subscripts[0].dtype == bool:
            return cells[None, :] if len(subscripts[0]) == 1 else cells[:, None]
        return cells.reshape(subscripts[0].shape, order="F")
    rows, columns = (_positions(s, n) for s, n in zip(subscripts, matrix.shape, strict=True))
    limit([len(rows), len(columns)])
    return matrix[np.ix_(rows, columns)]


def put(matrix: Any, subscripts: Sequence[Any], value: Any) -> np.ndarray:
    """Return a copy of ``matrix`` after ``matrix(subscripts) = value``. It grows if need be."""
    matrix, value = numbers(matrix), numbers(value)
    if len(subscripts) == 1:
        cells, where = matrix.flatten("F"), _positions(subscripts[0], matrix.size)
        if value.size not in (1, len(where)):
            raise ValueError(f"{value.size} values do not fit {len(where)} cells")
        cells[where] = value.ravel("F")
        return cells.reshape(matrix.shape, order="F")
    rows, columns = (_positions(s, n, True) for s, n in zip(subscripts, matrix.shape, strict=True))
    shape = len(rows), len(columns)
    if value.size != 1 and [n for n in value.shape if n != 1] != [n for n in shape if n != 1]:
        raise ValueError(f"{_size(value.shape)} values do not fit {_size(shape)} cells")
    size = np.maximum(matrix.shape, [rows.max(initial=-1) + 1, columns.max(initial=-1) + 1])
    limit(np.maximum(size, shape).tolist())
    grown = np.zeros(size)
    grown[: len(matrix), : matrix.shape[1]] = matrix
    grown[np.ix_(rows, columns)] = value if value.size == 1 else value.reshape(shape)
    return grown


def delete(matrix: Any, subscripts: Sequence[Any]) -> np.ndarray:
    """Return ``matrix`` after ``matrix(subscripts) = []``."""
    if len(subscripts) != 2 or not any(s is ALL for s in subscripts):
        raise ValueError("only whole rows or columns can be deleted")
    axis = 0 if subscripts[1] is ALL else 1
    return np.delete(matrix, _positions(subscripts[axis], numbers(matrix).shape[axis]), axis)


def _positions(subscript: Any, size: int, may_grow: bool = False) -> np.ndarray:
    if subscript is ALL:
        return np.arange(size)
    where = numbers(subscript).ravel("F")
    if subscript.dtype == bool:
        where = np.flatnonzero(where) + 1.0
    bad = (where != np.round(where)) | (where < 1) | (where > (MOST_CELLS if may_grow else size))
    if bad.any():
        raise ValueError(f"position {where[bad][0]:g} is not one of 1 to {size}")
    return where.astype(int) - 1


def _size(shape: Sequence[int]) -> str:
    return " by ".join(map(str, shape))


def _find(x: np.ndarray) -> np.ndarray:
    found = np.flatnonzero(x.ravel("F")) + 1.0
    return found[None, :] if len(x) == 1 else found[:, None]


def _filled(fill: float, rows: np.ndarray, columns: np.ndarray | None = None) -> np.ndarray:
    shape = [scalar(rows), scalar(rows if columns is None else columns)]
    limit(shape)
    return np.full([int(n) for n in shape], fill)


def _size_of(x: np.ndarray, axis: np.ndarray | None = None) -> np.ndarray:
    shape = np.array([x.shape], float)
    return shape if axis is None else pick(shape, [axis])


def _cell_by_cell(function: Any) -> Callable[..., np.ndarray]:
    return lambda x: function(x)  # a second argument would be NumPy's output array


FUNCTIONS: dict[str, Callable[..., np.ndarray]] = {
    **{
        name: _cell_by_cell(getattr(np, name))
        for name in "sqrt abs exp log sin cos tan asin acos atan isinf isnan".split()  # noqa: SIM905
    },
    "tand": lambda x: np.tan(np.radians(x)),
    "acosd": lambda x: np.degrees(np.acos(x)),
    "sum": lambda x: x.sum(axis=1 if len(x) == 1 else 0, keepdims=True),
    "length": lambda x: np.array([[max(x.shape) if x.size else 0]], float),
    "numel": lambda x: np.array([[x.size]], float),
    "find": _find,
    "size": _size_of,
    "zeros": partial(_filled, 0.0),
    "ones": partial(_filled, 1.0),
}
