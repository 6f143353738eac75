"""The slips that any problem invites, told from how a wrong answer differs from the right one."""

from collections.abc import Callable, Iterator

import numpy as np

from ps_course.homework.units import Unit

__all__: list[str] = []

Candidate = tuple[str, str, np.ndarray]  # the slip's short name, advice, the value it leads to

_CIRCUIT = ("electric", "per unit", "")
_FACTORS = (
    (
        3**0.5,
        _CIRCUIT,
        "a factor of √3",
        "Look for a line quantity used as a phase quantity, or the reverse.",
    ),
    (
        3,
        _CIRCUIT,
        "a factor of 3",
        "Look for one phase taken for all three, or star for delta.",
    ),
    (
        2**0.5,
        _CIRCUIT,
        "a factor of √2",
        "Look for a peak value used as an RMS value, or the reverse.",
    ),
    (
        100,
        ("per unit", "fraction", ""),
        "a factor of 100",
        "Look for per cent mixed with per unit, or a missing 100 MVA base.",
    ),
    (
        2 * np.pi,
        ("electric", "other", ""),
        "a factor of 2π",
        "Look for f in hertz where ω in radians per second belongs, or the reverse.",
    ),
)


def common_slip(
    given: np.ndarray,
    right: np.ndarray,
    unit: Unit,
    matches: Callable[[np.ndarray], bool],
    uses_frequency: bool,
) -> tuple[str, str]:
    """Return the name of the likeliest slip and advice on it; the name is empty if none fits."""
    for name, advice, wrong in _candidates(right, unit, uses_frequency):
        if matches(wrong):
            return name, advice
    if right.size > 1 and not np.iscomplexobj(right):
        reordered = np.empty_like(right)
        reordered[np.argsort(given)] = np.sort(right)
        if matches(reordered):
            return "wrong order", "These are the right values in the wrong order."
    if unit.kind != "whole" and np.all(abs(given - right) <= 0.03 * abs(right)):
        return "", "Close. Keep more digits along the way, and look for a small term left out."
    return "", "Check your working one step at a time."


def _candidates(right: np.ndarray, unit: Unit, uses_frequency: bool) -> Iterator[Candidate]:
    if unit.kind == "whole":
        return
    if np.iscomplexobj(right) and right.imag.any():
        yield (
            "conjugate",
            "The imaginary part has the wrong sign: look for a conjugate.",
            right.conj(),
        )
    yield (
        "sign",
        "The sign is wrong. Look at the direction you chose, at lead and lag, "
        "and for a missing conjugate.",
        -right,
    )
    if unit.kind in ("angle", ""):
        for factor in (np.pi / 180, 180 / np.pi):
            yield "degrees and radians", "Degrees and radians are mixed up.", right * factor
    if unit.symbol == "°":
        yield (
            "180°",
            "Off by 180°: look for a reversed direction or the wrong quadrant.",
            right + 180,
        )
        for shift in (30, -30):
            yield "30°", "Off by 30°: look for a line quantity used as a phase one.", right + shift
    for factor, kinds, name, advice in _FACTORS:
        if unit.kind in kinds:
            yield name, f"Too large by {name}. {advice}", right * factor
            yield name, f"Too small by {name}. {advice}", right / factor
    if unit.kind != "angle":
        wanted = f" This answer is asked for in {unit.symbol}." if unit.symbol else ""
        for power in (3, -3, 6, -6, 9, -9, 12, -12):
            advice = f"Off by a power of 1000: look at the unit prefixes (k, M, m, µ).{wanted}"
            yield "unit prefix", advice, right * 10.0**power
    if uses_frequency and unit.kind != "angle":
        for factor in (1.2, 1 / 1.2):
            yield "50 and 60 Hz", "Off by 6 to 5: look for 50 Hz mixed with 60 Hz.", right * factor
