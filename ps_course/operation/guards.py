"""Refuse an argument of the wrong kind, before it fails somewhere deep inside a method."""

from numbers import Real

from ps_course.errors import InputError


def require_a(kind: type, value: object, example: str) -> None:
    """Refuse a value that is not of this class. ``example`` is code that makes one."""
    if not isinstance(value, kind):
        raise InputError(
            f"Give a {kind.__name__}, such as {example}, not a {type(value).__name__}."
        )


def require_whole(**values: object) -> None:
    """Refuse, by name, anything but a whole number from 1."""
    for name, value in values.items():
        if not (isinstance(value, Real) and float(value).is_integer() and float(value) >= 1):
            raise InputError(f"{name} must be a whole number from 1, not {value!r}.")
