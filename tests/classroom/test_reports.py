"""The grades table and the pages, and a whole round through the command line and a kernel."""

import csv
import json
from dataclasses import replace
from pathlib import Path

import nbformat
import openpyxl
import pytest
from nbclient import NotebookClient

from ps_course.cli import main
from ps_course.homework import bank
from ps_course.homework.classroom import choose, grade, pages, write_reports
from tests.classroom.students import ASSIGNMENT, STUDENTS, checked, save, solved

A, B, C = STUDENTS


def table(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


@pytest.fixture
def grades(tmp_path):
    save(tmp_path / "in/a.ipynb", solved(A, times={"p_w": 2}))
    save(tmp_path / "in/@b.ipynb", solved(C))
    return grade(tmp_path / "in", ASSIGNMENT)


def test_the_table_opens_safely_in_a_spreadsheet(grades, tmp_path):
    write_reports(grades, tmp_path / "grades.csv")
    assert (tmp_path / "grades.csv").read_bytes().startswith(b"\xef\xbb\xbf")
    first, second, third = table(tmp_path / "grades.csv")
    assert [first[k] for k in ("student_id", "name", "percent")] == ["00401", A.name, "75.0"]
    assert (second["status"], second["score"]) == ("missing", "")
    assert (third["name"], third["file"]) == (f"'{C.name}", "'@b.ipynb")
    write_reports(grades, tmp_path / "grades.xlsx")
    sheet = openpyxl.load_workbook(tmp_path / "grades.xlsx").active
    assert (sheet["A2"].value, sheet["D2"].value) == ("00401", 1.5)
    assert (sheet["B4"].value, sheet["B4"].data_type) == (C.name, "s")


def test_a_page_has_the_slip_and_only_its_own_student(grades, tmp_path):
    write_reports(grades, tmp_path / "grades.csv")
    page = (tmp_path / "grades_feedback/students/student_00401.html").read_text("utf-8")
    assert "1.5 out of 2" in page and "peak" in page and "The right value is" in page
    assert B.id not in page and C.id not in page
    assert (tmp_path / "grades_feedback/slips.png").read_bytes().startswith(b"\x89PNG")
    assert not any("<script" in p.read_text("utf-8") for p in tmp_path.rglob("*.html"))


@pytest.mark.parametrize("chapter", bank.chapters())
def test_every_exercise_can_be_graded_and_words_are_set_out_as_text(tmp_path, chapter):
    whole = replace(ASSIGNMENT, exercises=choose([chapter]))
    notebook, why = solved(A, whole), next(p.id for p in whole.problems if not p.asks)
    notebook["cells"].append(checked(why, whole.seed_of(A), 99, explanation="زیرا <img src=x>"))
    save(tmp_path / "a.ipynb", notebook)
    grades = grade(tmp_path, whole)
    assert grades.total(grades.results[0]) == len(grades.marked) >= 4
    assert "زیرا &lt;img src=x&gt;" in pages.written(grades)


def test_an_interrupted_run_leaves_the_earlier_grades(grades, tmp_path, monkeypatch):
    write_reports(grades, tmp_path / "grades.csv")
    before, write = (tmp_path / "grades.csv").read_bytes(), Path.write_bytes

    def stopped(path, content):
        if "grades.csv" in path.name:
            write(path, content[:10])
            raise KeyboardInterrupt
        write(path, content)

    monkeypatch.setattr(Path, "write_bytes", stopped)
    with pytest.raises(KeyboardInterrupt):
        write_reports(replace(grades, results=grades.results[:1]), tmp_path / "grades.csv")
    assert [path.read_bytes() for path in tmp_path.iterdir() if path.is_file()] == [before]


def test_marks_entered_by_hand_survive_a_second_run(grades, tmp_path):
    out = tmp_path / "grades.csv"
    assert write_reports(replace(grades, results=grades.results[:1]), out) is None
    assert write_reports(grades, out) is None
    out.write_text("marks by hand")
    assert write_reports(grades, out).read_text() == "marks by hand"


def test_a_round_from_class_list_to_grades(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    Path("class.csv").write_text("Student ID;Name\n۰۰۷۱;A\n0072;B\n", "utf-8")
    options = ["--chapters", "2", "--exercises", "ex-2-1", "--seed", "5", "--out", "hw"]
    assert main(["assign", "class.csv", *options]) == 0
    path = Path("hw/student_0071/homework_0071.ipynb")
    notebook = nbformat.read(path, 4)
    notebook.cells[-1].source = (
        notebook.cells[-1]
        .source.replace("z_base_ohm=...", "z_base_ohm=g.v_kv**2 / g.s_mva")
        .replace("i_base_a=...", "i_base_a=1e3 * g.s_mva / g.v_kv")
    )
    NotebookClient(notebook).execute()
    nbformat.write(notebook, path)
    for _ in range(2):  # the second run finds its own reports among the hand-ins
        capsys.readouterr()
        assert main(["grade", "hw", "--assignment", "hw", "--out", "hw/grades.csv"]) == 0
        said = capsys.readouterr().out
        assert "0072 (B): unrun" in said and "not matched" not in said
    assert [row["score"] for row in table(Path("hw/grades.csv"))] == ["0.333", ""]
    assert json.loads(Path("hw/assignment.json").read_text("utf-8"))["version"] == 1
    assert main(["grade", "hw", "--assignment", "nowhere"]) == 1
    assert capsys.readouterr().err.count("\n") == 1
