"""Place the rows of an hourly table in the year, from their dates, times or running numbers."""

import re
from datetime import datetime, timedelta
from itertools import accumulate, pairwise

from ps_course.dg.finance import HOURS
from ps_course.dg.solar import MONTH_DAYS
from ps_course.errors import InputError
from ps_course.reading import ascii_digits

_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_MONTH_NAME = re.compile(f"({'|'.join(_MONTHS)})[a-z]*")
_PERSIAN_DAYS = (31,) * 6 + (30,) * 5 + (29,)
_NOWRUZ = 79  # days of the year that come before 21 March
_ORDERS = ((0, 1, 2), (2, 1, 0), (2, 0, 1))  # where the year, the month and the day stand
_LEAP_DAY, _UNREAD = -1, -2
_ADVICE = "Each row must be one hour after the last, in standard time all year."


def hours_of(stamps: list[str], rows: list[int], name: str) -> list[int] | None:
    """Return each row's hour of a 365-day year, or -1 on a leap day; None if there are no dates.

    Years are ignored, since a typical year is pieced together from several. A gap or a repeat is
    named by its row.
    """
    texts = [ascii_digits(stamp).lower() for stamp in stamps]
    fields = [_fields(text) for text in texts]
    if len(fields[0]) < 3 or re.fullmatch(r"\d\d?:[\d:]+( ?[ap]m)?", texts[0]):
        _require_counting(texts, fields, rows, name)
        return None
    readings = [[_hour(one, order) for one in fields] for order in _ORDERS]
    hours = max(readings, key=_first_break)  # only the right order of day and month keeps step
    if (k := _first_break(hours)) < len(hours):
        if hours[k] == _UNREAD:
            raise InputError(f"{name}, row {rows[k]}: {stamps[k][:40]!r} is not a date and time.")
        raise InputError(_gap(name, rows[k], stamps[k - 1], stamps[k]))
    if hours[0] in (1, 24 * _NOWRUZ + 1):  # the stamps mark the end of each hour
        return [(hour - 1) % HOURS if hour >= 0 else hour for hour in hours]
    return hours


def _fields(text: str) -> list[int]:
    """The whole numbers of a stamp, with a month's name as its number and a 24-hour clock."""
    if re.fullmatch(r"[2-6]\d{4}([.,]\d+)?", text):  # a spreadsheet's count of days
        hours = round(24 * float(text.replace(",", ".")), 1)
        text = f"{datetime(1899, 12, 30) + timedelta(hours=hours):%Y %m %d %H}"
    text = re.sub(r"^(\d{4})(\d\d)(\d\d)(?:[:t ]?(\d\d)\d*)?", r"\1 \2 \3 \4", text)
    text = _MONTH_NAME.sub(lambda month: f" {_MONTHS.index(month[1]) + 1} ", text)
    numbers = [int(digits) for digits in re.findall(r"\d{1,9}", text)]
    if (half := re.search(r"(?<![a-z])([ap])\.?m\b", text)) and numbers:
        k = 3 if len(numbers) > 3 else 0
        numbers[k] = numbers[k] % 12 + 12 * (half[1] == "p")
    return numbers


def _hour(fields: list[int], order: tuple[int, int, int]) -> int:
    if len(fields) < 3:
        return _UNREAD
    (year, month, day), hour = (fields[k] for k in order), fields[3] if len(fields) > 3 else 0
    persian = 1300 <= year < 1500
    lengths = _PERSIAN_DAYS if persian else MONTH_DAYS
    if (month, day) == ((12, 30) if persian else (2, 29)):
        return _LEAP_DAY
    if not (1 <= month <= 12 and 1 <= day <= lengths[month - 1] and hour <= 24):
        return _UNREAD
    days = [*accumulate(lengths, initial=_NOWRUZ * persian)][month - 1] + day - 1
    return (24 * days + hour) % HOURS


def _first_break(hours: list[int]) -> int:
    last = None
    for k, hour in enumerate(hours):
        if hour == _LEAP_DAY:
            continue
        if hour == _UNREAD or (last is not None and hour != (last + 1) % HOURS):
            return k
        last = hour
    return len(hours)


def _require_counting(
    texts: list[str], fields: list[list[int]], rows: list[int], name: str
) -> None:
    """Check a column that counts the hours of the year, or of each day."""
    counts = [
        one[0] if one and ":" in text else int(re.sub(r"[.,]0{1,2}$|\D", "", text[-9:]) or -9)
        for text, one in zip(texts, fields, strict=True)
    ]
    if re.fullmatch(r"\d+ \d+", texts[0]):  # a day, then its hour
        counts = [24 * one[0] + one[-1] if one else -9 for one in fields]
    for k, (before, count) in enumerate(pairwise(counts), start=1):
        if count != before + 1 and (before, count) not in ((23, 0), (24, 1)):
            raise InputError(_gap(name, rows[k], texts[k - 1], texts[k]))


def _gap(name: str, row: int, before: str, stamp: str) -> str:
    return f"{name}, row {row}: {stamp[:40]!r} follows {before[:40]!r}. {_ADVICE}"
