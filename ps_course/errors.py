"""The errors that the package raises, and the guards that raise them."""

from collections.abc import Iterable
from difflib import get_close_matches
from typing import Any

__all__ = [
    "CourseError",
    "InputError",
    "NoSolution",
    "NotConverged",
    "did_you_mean",
    "require_finite",
    "require_non_negative",
    "require_positive",
    "require_real",
    "require_single",
]


class CourseError(ValueError):
    """A failure whose message is written for the reader and names its cause."""


class InputError(CourseError):
    """The data cannot describe a real system, or a file cannot be read."""


class NoSolution(CourseError):
    """The data are sound, but no operating point meets them."""


class NotConverged(NoSolution):
    """An iteration gave up. ``history`` holds its steps, so that a chapter can plot the failure."""

    def __init__(self, message: str, history: Any = ()) -> None:
        super().__init__(message)
        self.history = history


def did_you_mean(word: object, known: Iterable[object]) -> str:
    """Return a sentence offering the nearest of ``known``, or nothing if ``known`` is empty."""
    nearest = get_close_matches(str(word)[:100], [str(k) for k in known], n=1, cutoff=0)
    return f"Did you mean {nearest[0]!r}?" if nearest else ""


def require_finite(**values: Any) -> None:
    """Refuse, by name, any number or array that holds text, NaN or infinity."""
    _require(values, "a finite number", lambda x: True)


def require_positive(**values: Any) -> None:
    """Refuse, by name, any number or array that is not real, finite and above zero."""
    _require(values, "a positive number", lambda x: x.dtype.kind != "c" and (x > 0).all())


def require_non_negative(**values: Any) -> None:
    """Refuse, by name, any number or array that is not real, finite and at least zero."""
    _require(values, "zero or a positive number", lambda x: x.dtype.kind != "c" and (x >= 0).all())


def require_real(**values: Any) -> None:
    """Refuse, by name, any number or array that is not real and finite."""
    _require(values, "a real, finite number", lambda x: x.dtype.kind != "c")


def require_single(**values: Any) -> None:
    """Refuse, by name, anything but one finite number, real or complex."""
    _require(values, "a single finite number", lambda x: x.ndim == 0)


def _require(values: dict[str, Any], what: str, holds: Any) -> None:
    import numpy as np  # here, so that the command line starts without NumPy

    for name, value in values.items():
        x = np.asarray(value)
        if x.dtype.kind not in "biufc" or not np.isfinite(x).all() or not holds(x):
            shown = repr(value) if isinstance(value, str) else value
            raise InputError(f"{name} must be {what}, not {shown}.")
