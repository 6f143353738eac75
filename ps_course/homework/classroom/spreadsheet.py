"""Write a table that a spreadsheet opens as it is: Persian intact, and no text run as a formula."""

import csv
import io
import re
from collections.abc import Iterable, Sequence
from pathlib import Path

Value = str | float | None


def table_bytes(path: Path, rows: Iterable[Sequence[Value]]) -> bytes:
    """Return the content of a workbook if ``path`` ends in .xlsx, and otherwise of a CSV file."""
    if path.suffix.lower() == ".xlsx":
        return _workbook(rows)
    text = io.StringIO()
    csv.writer(text).writerows([_inert(value) for value in row] for row in rows)
    return text.getvalue().encode("utf-8-sig", "replace")  # the mark tells Excel that it is UTF-8


def _inert(value: Value) -> Value:
    """Put an apostrophe before a would-be formula, also where a ``;`` would start a new cell."""
    if not isinstance(value, str):
        return value
    return re.sub(r"(^|;)(?=[\s\"]*[=+\-@＝＋－＠])", r"\1'", value)


def _workbook(rows: Iterable[Sequence[Value]]) -> bytes:
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE

    book = Workbook(write_only=True)
    sheet = book.create_sheet("Grades")
    sheet.freeze_panes = "C2"

    def cell(value: Value) -> object:
        if not isinstance(value, str):
            return value
        text = WriteOnlyCell(sheet, ILLEGAL_CHARACTERS_RE.sub("", value))
        text.data_type, text.number_format = "s", "@"
        return text

    for row in rows:
        sheet.append([cell(value) for value in row])
    saved = io.BytesIO()
    book.save(saved)
    return saved.getvalue()
