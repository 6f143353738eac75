"""Write the grades table and its pages, so that neither a crash nor a rerun loses earlier work."""

import json
import shutil
from collections.abc import Iterator, Sequence
from pathlib import Path

from ps_course.errors import InputError
from ps_course.files import fingerprint, free_name, write_whole
from ps_course.homework.classroom import pages
from ps_course.homework.classroom.grading import Grades
from ps_course.homework.classroom.spreadsheet import Value, table_bytes

_STAMP = ".written.json"


def feedback_folder(out: Path) -> Path:
    """Return the folder of pages that goes with the grades table ``out``."""
    if out.is_dir() or out.suffix.lower() not in (".csv", ".xlsx"):
        raise InputError(f"{out} must be the name of a .csv or .xlsx file.")
    return out.with_name(f"{out.stem}_feedback")


def write_reports(grades: Grades, out: str | Path) -> Path | None:
    """Write the table ``out`` and, beside it, the folder of pages.

    If ``out`` exists and is not as it was last written here, it may hold marks entered by hand.
    It is then kept under another name, which is returned.
    """
    out = Path(out)
    folder = feedback_folder(out)
    table, chart = table_bytes(out, _rows(grades)), pages.slips_chart(grades)
    files: dict[str, str | bytes] = {
        f"students/{result.student.stem}.html": pages.feedback(grades, result)
        for result in grades.results
    }
    files |= {
        "written_answers.html": pages.written(grades),
        "slips.png": chart,
        "index.html": pages.summary(grades, chart),
    }
    stamps, kept = _stamps(folder), None
    if out.exists() and fingerprint(out.read_bytes()) not in (
        stamps.get(out.name),
        fingerprint(table),
    ):
        kept = Path(shutil.copy2(out, free_name(out, "earlier")))
    for name, content in files.items():
        write_whole(folder / name, content)
    write_whole(out, table)
    stamp = {"version": 1, "files": stamps | {out.name: fingerprint(table)}}
    write_whole(folder / _STAMP, json.dumps(stamp))
    return kept


def _stamps(folder: Path) -> dict[str, str]:
    try:
        return dict(json.loads((folder / _STAMP).read_text("utf-8"))["files"])
    except (OSError, ValueError, KeyError, TypeError):
        return {}


def _rows(grades: Grades) -> Iterator[Sequence[Value]]:
    """A student who could not be graded has empty marks, which a spreadsheet does not average."""
    out_of = len(grades.marked)
    worded = [problem.id for problem in grades.assignment.problems if not problem.asks]
    yield (
        *("student_id", "name", "status", "score", "out_of", "percent"),
        *grades.marked,
        *(f"{exercise} (by hand)" for exercise in worded),
        *("file", "notes"),
    )
    for result in grades.results:
        total, marks = grades.total(result), list[Value]([None, out_of, None] + [None] * out_of)
        if result.status == "graded":
            marks = [round(total, 3), out_of, round(100 * total / out_of, 1) if out_of else None]
            marks += [round(result.points(exercise), 3) for exercise in grades.marked]
        yield (
            *(result.student.id, result.student.name, result.status),
            *marks,
            *[None] * len(worded),
            *(result.file, " ".join(result.notes)),
        )
