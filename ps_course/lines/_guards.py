"""Guards for arguments that must be one number each."""

import cmath
from typing import Any

from ps_course.errors import require_non_negative, require_positive, require_single


def as_number(value: Any, name: str) -> complex:
    """Return ``value`` as a complex number; refuse text, arrays, NaN and infinity by ``name``."""
    if not (isinstance(value, int | float | complex) and cmath.isfinite(value)):
        require_single(**{name: value})
    return complex(value)


def positive(**values: Any) -> None:
    """Refuse, by name, anything but one real number above zero."""
    require_positive(**values)
    require_single(**values)


def non_negative(**values: Any) -> None:
    """Refuse, by name, anything but one real number that is at least zero."""
    require_non_negative(**values)
    require_single(**values)
