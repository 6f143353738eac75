"""Read a number as people type it, in Latin, Persian or Arabic digits."""

import math
import re

from ps_course.errors import InputError

__all__ = ["ascii_digits", "parse_number"]

_DIGITS = str.maketrans("۰۱۲۳۴۵۶۷۸۹٠١٢٣٤٥٦٧٨٩", "0123456789" * 2)
_INVISIBLE = re.compile("[\u200b\u200e\u200f\u061c\u202a-\u202e\u2066-\u2069\ufeff]")
_SIGNS = str.maketrans({"−": "-", "–": "-", "،": ","})
_PLAIN = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?", re.IGNORECASE | re.ASCII)


def ascii_digits(text: str) -> str:
    """Return ``text`` trimmed, with Latin digits and without invisible direction marks."""
    return _INVISIBLE.sub("", text).translate(_DIGITS).strip()


def parse_number(text: str, decimal: str | None = None) -> float:
    """Read one finite number. ``decimal`` is ``"."`` or ``","`` where the caller knows it.

    >>> parse_number("۸۲٫۵"), parse_number("82,5"), parse_number("1,234.5")
    (82.5, 82.5, 1234.5)

    ``"1,234"`` could be either of two numbers, so it is refused unless ``decimal`` is given.
    """
    plain = ascii_digits(text).translate(_SIGNS)
    plain = re.sub(r"(?<=\d)[٬'’\s](?=\d{3}(?!\d))", "", plain)
    if "٫" in plain:
        plain, decimal = plain.replace("٫", "."), "."
    if decimal is None:
        if re.fullmatch(r"[+-]?[1-9]\d{0,2},\d{3}", plain):
            raise InputError(
                f"{text!r} could be {plain.replace(',', '')} or {plain.replace(',', '.')}: "
                "write one of those."
            )
        decimal = "," if plain.count(",") == 1 and plain.find(",") > plain.rfind(".") else "."
    group = "." if decimal == "," else ","
    if re.fullmatch(rf"[+-]?[1-9]\d{{0,2}}([{group}]\d{{3}})+([{decimal}]\d*)?", plain):
        plain = plain.replace(group, "")
    if decimal == "," and "." not in plain:
        plain = plain.replace(",", ".")
    if len(plain) > 100 or not _PLAIN.fullmatch(plain) or not math.isfinite(float(plain)):
        raise InputError(f"{text[:60]!r} is not a number.")
    return float(plain)
