"""Numbers, text and tables as people type and save them."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from ps_course.errors import InputError
from ps_course.reading import parse_number, read_rows, read_text

PERSIAN = str.maketrans("0123456789.,", "۰۱۲۳۴۵۶۷۸۹٫٬")


@given(st.integers(-(10**11), 10**11))
def test_a_number_reads_the_same_in_every_locale(hundredths):
    x = hundredths / 100
    english = f"{x:,.2f}"
    german = english.translate(str.maketrans(".,", ",."))
    french = german.replace(".", "\u202f").replace("-", "−")
    for text in (english, german, french, english.translate(PERSIAN), repr(x), f"{x:.14E}"):
        assert parse_number(text) == x


@given(st.text("0123456789.,eE+- ۵٫n_", max_size=8))
def test_any_text_is_a_finite_number_or_a_clear_refusal(text):
    try:
        assert abs(parse_number(text)) < float("inf")
    except InputError as error:
        assert repr(text) in str(error)


@pytest.mark.parametrize("text", ["1,234", "nan", "inf", "1e999", "1_000", "1.2.3", ""])
def test_doubtful_numbers_are_refused(text):
    with pytest.raises(InputError):
        parse_number(text)


@pytest.mark.parametrize(
    ("text", "encoding"),
    [("bus,نام شبکه\n1", e) for e in ("utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1256")]
    + [("bus,Müller 20°\n1", e) for e in ("cp1252", "utf-32")],
)
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
def test_text_in_any_encoding(tmp_path, text, encoding, end):
    (tmp_path / "f").write_bytes(text.replace("\n", end).encode(encoding))
    assert read_text(tmp_path / "f") == text


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"\xd0\xcf\x11\xe0 old", "Save it as .xlsx"),
        (b"PK\x03\x04 cut", "not a readable .xlsx"),
        (b'a,b\n1,"x\n2,y\n3,z\n', "row 2: a quotation mark"),
        ("a,b\n1,شبکه\n".encode() + b"2,\xe9", "line 3: this is not text in utf-8"),
        (b"a,b\n" * 11, "more than 10 rows"),
        (b"x" * 2000, "the limit is 0.001 MB"),
    ],
    ids=lambda value: repr(value[:12]),
)
def test_a_bad_table_is_refused_with_its_cause(tmp_path, content, message):
    (tmp_path / "f").write_bytes(content)
    with pytest.raises(InputError, match=message):
        read_rows(tmp_path / "f", max_rows=10, max_mb=0.001)
