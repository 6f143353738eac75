"""The package's guards, for values that must be single numbers or particular parts."""

from collections.abc import Callable
from numbers import Complex
from typing import Any

from ps_course.errors import InputError

Guard = Callable[..., None]  # require_finite, require_positive or require_non_negative


def require_single(guard: Guard, **values: Any) -> None:
    """Refuse any of ``values`` that is not one number, or that ``guard`` refuses."""
    for name, value in values.items():
        if not isinstance(value, Complex):
            raise InputError(f"{name} must be one number, not {value!r}.")
    guard(**values)


def require_fields(owner: Any, guard: Guard, *names: str) -> None:
    """Apply :func:`require_single` to these fields of ``owner``."""
    require_single(guard, **{f"{type(owner).__name__}: {n}": getattr(owner, n) for n in names})


def require_parts(owner: Any, **kinds: Any) -> None:
    """Refuse any of these fields of ``owner`` that is not of its kind."""
    for name, kind in kinds.items():
        if not isinstance(value := getattr(owner, name), kind):
            raise InputError(f"{type(owner).__name__}: {value!r} cannot be its {name}.")
