"""Read a year of hourly load or weather from a CSV or xlsx file."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path

import numpy as np

from ps_course.dg._stamps import hours_of
from ps_course.dg.finance import HOURS
from ps_course.dg.years import Weather
from ps_course.errors import InputError
from ps_course.reading import ascii_digits, parse_number, read_rows

Row = tuple[int, list[str]]

_TIME = re.compile(r"^(date|time|hour|hr|year|month|mo|day|dy)(time|stamp)?\b|^(تار.خ|زمان|ساعت)")
_FOOTER = re.compile(r"(grand )?total|sum\b|mean|average|source|note|#|جمع|مجموع", re.IGNORECASE)
_FEBRUARY_29 = np.s_[59 * 24 : 60 * 24]


@dataclass(frozen=True)
class _Quantity:
    """A column to find by its heading, the factors of its units, and its possible values."""

    option: str
    heading: str
    units: Mapping[str, float]
    unit: str
    least: float
    most: float


_LOAD = _Quantity(
    "column",
    r"load|demand|consumption|power(?! factor)|\b[km]?wh?\b|بار|مصرف|توان",
    {r"\bgwh?\b": 1e6, r"\bmwh?\b|مگاوات": 1e3, r"\bkwh?\b|لووات": 1, r"\bwh?\b|watt|وات": 1e-3},
    "kW",
    0,
    np.inf,
)
_SUN = _Quantity(
    "sun_column",
    r"\bghi\b|global|irradia|\bsun\b|solar|تابش",
    {r"\bkwh?\b": 1e3, r"\bmj\b": 1e6 / 3600, r"\bkj\b": 1e3 / 3600},
    "W/m²",
    -10,  # a pyranometer reads slightly below zero at night
    1500,
)
_WIND = _Quantity(
    "wind_column",
    r"wind(?!.*(dir|gust))|^(?!.*جهت).*باد",
    {r"\bkm\b|kmh|kph": 1 / 3.6, r"knot|\bkts?\b|\bkn\b": 1852 / 3600, r"mph": 0.44704},
    "m/s",
    0,
    75,
)


def read_load_kw(path: str | Path, column: str | None = None) -> np.ndarray:
    """Return 8760 hourly loads in kW, starting on 1 January.

    The column is found by a heading such as "Load (kW)", or named by ``column``. A heading that
    says W or MW is converted. A file of one column needs no heading.
    """
    return _read(path, [(_LOAD, column)])[0]


def read_weather(
    path: str | Path,
    latitude_deg: float,
    *,
    sun_column: str | None = None,
    wind_column: str | None = None,
    noon_h: float = 12,
) -> Weather:
    """Return a year's weather from columns such as "GHI (W/m2)" and "Wind speed (m/s)".

    The irradiance is that on level ground. ``noon_h`` is the file's time of solar noon.
    """
    sun, wind = _read(path, [(_SUN, sun_column), (_WIND, wind_column)])
    return Weather(latitude_deg, sun, wind, noon_h)


def _read(path: str | Path, wanted: list[tuple[_Quantity, str | None]]) -> list[np.ndarray]:
    name = str(path)
    headings, rows = _table(read_rows(path, max_rows=40_000), name)
    columns = [_find(headings, quantity, chosen, name) for quantity, chosen in wanted]
    numbers = [number for number, _ in rows]
    times = [k for k, text in enumerate(headings) if _TIME.search(_words(text))]
    times = [k for k in times if k not in columns and re.search(r"\d", rows[0][1][k])]
    dated = [k for k in times if re.search(r"\d[-/. ]\w+[-/. ]+\d", rows[0][1][k])]
    times = dated[:1] + [k for k in times if k not in dated]
    stamps = [" ".join(cells[k] for k in times) for _, cells in rows]
    hours = hours_of(stamps, numbers, name) if times else None
    decimal = _decimal_mark(cells[k] for _, cells in rows for k in columns)
    years = [
        _values(rows, k, headings[k], quantity, decimal, name)
        for k, (quantity, _) in zip(columns, wanted, strict=True)
    ]
    kept = np.arange(len(rows))
    if hours is not None:
        kept = np.flatnonzero(np.array(hours) >= 0)
    elif len(rows) == HOURS + 24:
        kept = np.delete(kept, _FEBRUARY_29)
    if len(kept) != HOURS:
        empty = [a + 1 for a, b in pairwise(numbers) if b > a + 1 and len(kept) < HOURS]
        clue = f"Row {empty[0]} is empty." if empty else f"The headings read {headings[:12]}."
        raise InputError(
            f"{name} has {len(rows)} hours, in rows {numbers[0]} to {numbers[-1]}, and a year has "
            f"{HOURS} ({HOURS + 24} if leap). {clue[:200]}"
        )
    return [np.roll(year[kept], hours[kept[0]] if hours else 0) for year in years]


def _table(rows: list[Row], name: str) -> tuple[list[str], list[Row]]:
    """Set titles, headings and totals apart from the data, and give each row every column."""
    while rows and _FOOTER.match(next(filter(None, rows[-1][1]))):
        rows = rows[:-1]
    pairs = enumerate(pairwise(cells for _, cells in rows))
    start = next((k for k, pair in pairs if all(map(_is_data, pair))), None)
    if start is None:
        raise InputError(f"{name} has no rows of numbers.")
    above = [cells for _, cells in rows[max(0, start - 2) : start] if not _is_data(cells)]
    headings = above[-1] if above else [""]
    only_units = not re.search(
        r"(?!knot|nots|watt|atts|yyyy)[^\W\d]{4}", " ".join(headings).lower()
    )
    if len(above) == 2 and only_units and len(above[0]) >= len(headings):
        lower = headings + [""] * len(above[0])  # names, with a row of units under them
        headings = [f"{top} {unit}".strip() for top, unit in zip(above[0], lower, strict=False)]
    data = []
    for number, cells in rows[start:]:
        if cells == headings:
            continue
        if above and len(headings) == 1 and len(cells) == 2 and all(map(str.isdigit, cells)):
            cells = [",".join(cells)]  # a decimal comma that was taken for a separator
        if any(cells[len(headings) :]):
            raise InputError(
                f"{name}, row {number}, has more cells than there are headings. Give each column "
                "a heading, and check for commas inside numbers."
            )
        data.append((number, cells + [""] * (len(headings) - len(cells))))
    return headings, data


def _is_data(cells: list[str]) -> bool:
    """A row of data opens with a date or a number, or holds several numbers."""
    filled = [ascii_digits(cell).lower() for cell in cells if cell]
    numbers = [bool(re.fullmatch(r"[-+−.,]?\d[^a-z]*(e[-+]?\d+)?", cell)) for cell in filled]
    digits_in_all = all(re.search(r"\d", cell) for cell in filled)
    return any(numbers) and (numbers[0] or sum(numbers) >= 2 or digits_in_all)


def _words(heading: str) -> str:
    spaced = re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", ascii_digits(heading))
    words = " ".join(spaced.lower().replace("_", " ").split())
    return re.sub(r"\b([kmg]) ?-?([wj])(?= ?h?\b)", r"\1\2", words)  # "k W" is kW


def _find(headings: list[str], quantity: _Quantity, chosen: str | None, name: str) -> int:
    words = list(map(_words, headings))
    if chosen is not None:
        found = [k for k, text in enumerate(words) if text == _words(chosen)]
    elif quantity is _LOAD and len(headings) == 1:
        found = [0]
    else:
        found = [k for k, text in enumerate(words) if re.search(quantity.heading, text)]
    if len(found) != 1:
        listed = ", ".join(repr(headings[k][:40]) for k in (found or range(len(headings)))[:12])
        raise InputError(
            f"{name}: {'several headings fit' if found else 'no heading fits'} the values in "
            f"{quantity.unit}. Choose from {listed} with {quantity.option}=."
        )
    return found[0]


def _decimal_mark(cells: Iterable[str]) -> str | None:
    """One cell that can be read in only one way settles the decimal mark for the file."""
    sure = re.compile(r"([.,])(?:\d{1,2}|\d{4,})$|(?:^0|\d{4})([.,])\d+$")
    marks = {m[1] or m[2] for cell in cells if (m := sure.search(ascii_digits(cell)))}
    return marks.pop() if len(marks) == 1 else None


def _mark_beside_groups(cells: list[str], rows: list[Row], name: str) -> str | None:
    """Among whole numbers, 1.024 is a thousand and more if the others lead up to it."""
    plain = [int(cell) for cell in cells if re.fullmatch(r"[0-9]{1,9}", cell)]
    for (number, _), cell in zip(rows, cells, strict=True):
        if plain and (grouped := re.fullmatch(r"[1-9]\d{0,2}([.,])\d{3}", cell)):
            if 900 <= max(plain) < 1000:
                return "," if grouped[1] == "." else "."
            raise InputError(
                f"{name}, row {number}: {cell!r} stands among whole numbers, so its mark could be "
                "decimal or for thousands. Save the column with two decimals."
            )
    return None


def _values(
    rows: list[Row], k: int, heading: str, quantity: _Quantity, decimal: str | None, name: str
) -> np.ndarray:
    words = _words(heading)
    factor = next((x for unit, x in quantity.units.items() if re.search(unit, words)), 1)
    cells = [ascii_digits(cells[k]) for _, cells in rows]
    decimal = decimal or _mark_beside_groups(cells, rows, name)
    values = []
    for (number, _), cell in zip(rows, cells, strict=True):
        where = f"{name}, row {number}" + (f", column {heading[:40]!r}" if heading else "")
        if not cell:
            raise InputError(f"{where}: the value is missing.")
        try:
            value = factor * parse_number(cell, decimal)
        except InputError as error:
            raise InputError(f"{where}: {error}") from None
        if not quantity.least <= value <= quantity.most:
            raise InputError(
                f"{where}: {value:g} {quantity.unit} is not possible. "
                "If it marks a missing value, fill that in."
            )
        values.append(max(value, 0.0))
    return np.array(values)
