"""Hourly files as spreadsheets save them, and with the faults that real records have."""

from datetime import datetime, timedelta

import numpy as np
import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ps_course import dg
from ps_course.errors import InputError

LOAD = dg.made_up_load_kw(24_000).round(1)
PERSIAN = str.maketrans("0123456789.", "۰۱۲۳۴۵۶۷۸۹٫")


def times(start=datetime(2023, 1, 1), count=8760):
    return [start + timedelta(hours=k) for k in range(count)]


def table(row=lambda t, x: f"{t:%Y-%m-%d %H:%M},{x}", head="Time,Load (kW)", at=None, load=LOAD):
    return [head] * bool(head) + [row(t, x) for t, x in zip(at or times(), load, strict=True)]


@pytest.fixture(scope="module")
def saved(tmp_path_factory):
    path = tmp_path_factory.mktemp("records") / "year.csv"

    def save(lines, encoding="utf-8"):
        path.write_text("\r\n".join(lines), encoding, newline="")
        return path

    return save


def serial(t):
    return f"{(t - datetime(1899, 12, 30)) / timedelta(1):.15g}"


FORMS = {
    "ISO": {},
    "bare": {"row": lambda t, x: f"{x}", "head": ""},
    "one column, decimal comma": {"row": lambda t, x: f"{x}".replace(".", ","), "head": "kW"},
    "German": {
        "row": lambda t, x: f"{t:%d.%m.%Y %H:%M};" + f"{x}".replace(".", ","),
        "head": "Time;kW",
    },
    "American": {"row": lambda t, x: f'{t.month}/{t.day}/{t:%y %I:%M %p},"{x:,}"'},
    "month names": {"row": lambda t, x: f"{t:%d-%b-%Y %H:%M},{x}"},
    "serial dates": {"row": lambda t, x: f"{serial(t)},{x}"},
    "hour ending": {
        "row": lambda t, x: f"{t:%Y-%m-%d},{t.hour + 1},{x}",
        "head": "Date,Hour,Demand",
    },
    "four columns": {"row": lambda t, x: f"{t:%Y,%m,%d,%H},{x}", "head": "YEAR,MO,DY,HR,load_kw"},
    "clock only": {"row": lambda t, x: f"{t:%H:%M:%S},{x}"},
    "megawatts": {"row": lambda t, x: f"{t},{x / 1e3:.4f}", "head": "Time,Load (MW)"},
    "title with a comma": {"head": "Load of the 5 MW mine,north shaft\nTime,Load"},
    "spaced unit": {"head": "Time,Load (k W)"},
    "units row": {"row": lambda t, x: f"{t},{x * 1e3:.0f}", "head": "Time,Load\n,W"},
    "titles": {"head": "Village load, 2023\nLatitude,35.7,Longitude,51.4\nTime,Load (kW)"},
    "Persian": {
        "row": lambda t, x: f"{t:%Y/%m/%d %H:%M},{x}".translate(PERSIAN),
        "head": "زمان,بار",
    },
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_year(saved, form):
    assert dg.read_load_kw(saved(table(**FORMS[form]))) == pytest.approx(LOAD)


def test_utf16_with_a_total(saved):
    assert (dg.read_load_kw(saved([*table(), "", "Total,8760000"], "utf-16")) == LOAD).all()


def test_a_workbook(tmp_path):
    book = openpyxl.Workbook()
    for row in [("Time", "Load"), *zip(times(), LOAD, strict=True)]:
        book.active.append(row)
    book.save(tmp_path / "year.xlsx")
    assert (dg.read_load_kw(tmp_path / "year.xlsx") == LOAD).all()


def test_a_year_from_july_or_from_nowruz_is_turned_to_start_in_january(saved):
    july = table(at=times(datetime(2022, 7, 1)), load=np.roll(LOAD, -181 * 24))
    assert (dg.read_load_kw(saved(july)) == LOAD).all()
    lengths = enumerate([31] * 6 + [30] * 5 + [29], start=1)
    stamps = [f"1402/{m}/{d + 1} {h}:00" for m, n in lengths for d in range(n) for h in range(24)]
    nowruz = table(lambda t, x: f"{t},{x}", at=stamps, load=np.roll(LOAD, -79 * 24))
    assert (dg.read_load_kw(saved(nowruz)) == LOAD).all()


@pytest.mark.parametrize("form", ["ISO", "bare", "American"])
def test_a_leap_day_is_dropped(saved, form):
    leap = np.insert(LOAD, 59 * 24, np.ones(24))
    lines = table(**FORMS[form], at=times(datetime(2024, 1, 1), 8784), load=leap)
    assert (dg.read_load_kw(saved(lines)) == LOAD).all()


@settings(max_examples=8, deadline=None)
@given(st.integers(3, 8700), st.sampled_from([1, 24]), st.sampled_from(["ISO", "American"]))
def test_a_gap_is_named_by_its_row(saved, row, hours, form):
    lines = table(**FORMS[form])
    del lines[row - 1 : row - 1 + hours]
    with pytest.raises(InputError, match=f"row {row}: .* follows"):
        dg.read_load_kw(saved(lines))


@pytest.mark.parametrize(
    ("form", "row", "text", "cause"),
    [
        ("ISO", 2, "2023-01-01 00:00,n/a", "row 2, column 'Load .kW.': 'n/a' is not a number"),
        ("ISO", 4, "2023-01-01 02:00,", "row 4.*missing"),
        ("ISO", 4, "2023-01-01 02:00,-999", "row 4.*-999 kW is not possible"),
        ("ISO", 4, "2023-01-01 01:00,5", "row 4.*follows"),
        ("ISO", 4, "2023-01-01 02:00,5,5", "row 4, has more cells"),
        ("ISO", 4, "soon,5", "row 4: 'soon' is not a date"),
        ("ISO", 8761, "", "8759 hours, in rows 2 to 8760"),
        ("ISO", 1, "Time,Flow", "no heading fits.*'Flow'"),
        ("clock only", 50, "", "row 51.*follows"),
        ("bare", 50, "", "Row 50 is empty"),
    ],
)
def test_a_fault_is_named(saved, form, row, text, cause):
    lines = table(**FORMS[form])
    lines[row - 1] = text
    with pytest.raises(InputError, match=cause):
        dg.read_load_kw(saved(lines))


def test_one_of_two_loads_must_be_chosen(saved):
    path = saved(table(lambda t, x: f"{t},1,{x}", "Time,Load A,Load B"))
    with pytest.raises(InputError, match=r"several headings.*column="):
        dg.read_load_kw(path)
    assert (dg.read_load_kw(path, "load b") == LOAD).all()


@pytest.mark.parametrize("mark", ".,")
def test_thousands_among_whole_numbers(saved, mark):
    lines = table(lambda t, x: f"{t};" + f"{x:,.0f}".replace(",", mark), "Time;Load")
    assert (dg.read_load_kw(saved(lines)) == LOAD.round()).all()
    with pytest.raises(InputError, match=r"row 3.*decimal or for thousands"):
        dg.read_load_kw(saved(["Load;Note", "5;", f"2{mark}125;", *["5;"] * 8758]))


def test_weather_in_other_units(saved):
    weather = dg.made_up_weather()
    values = list(zip(weather.sun_w_per_m2, weather.wind_m_per_s, strict=True))
    head = "Timestamp,Wind direction,GHI (kWh/m2),WindSpeed (km/h)"
    lines = table(lambda t, x: f"{t},270,{x[0] / 1e3},{x[1] * 3.6}", head, load=values)
    read = dg.read_weather(saved(lines), 35.7)
    assert read.panel_w_per_m2() == pytest.approx(weather.panel_w_per_m2())
    assert read.wind_m_per_s == pytest.approx(weather.wind_m_per_s)
