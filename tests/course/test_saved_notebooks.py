"""What every saved chapter, solutions notebook and exercise sheet must hold."""

import re

import nbformat
import pytest
from nbclient import NotebookClient

from ps_course.homework import Function, bank
from ps_course.homework.judging import variant
from ps_course.homework.session import RECORD
from ps_course.homework.sheets import read_key, source_of
from tests.course.chapters import ROOT, cells_of, each, outputs_of
from tools.build import WIDGET, sheet_json


def records_of(cells):
    return [o["data"][RECORD] for o in outputs_of(cells) if RECORD in o.get("data", {})]


@pytest.mark.parametrize("path", each("notebooks") + each("solutions"))
def test_saved_clean_light_and_described(path):
    nbformat.validate(nbformat.read(path, 4))
    cells = cells_of(path)
    counts = [cell["execution_count"] for cell in cells if cell["cell_type"] == "code"]
    assert counts == list(range(1, len(counts) + 1))
    assert path.stat().st_size < 1.5e6
    for output in outputs_of(cells):
        data = output.get("data", {})
        assert output["output_type"] != "error"
        assert output.get("name") != "stderr"
        assert WIDGET not in data
        if "image/png" in data and "text/latex" not in data:
            assert len(output["metadata"]["image/png"]["alt"]) > 20


@pytest.mark.parametrize("path", each("notebooks"))
def test_every_cell_has_a_place_in_the_slides(path):
    assert all("slide_type" in cell["metadata"]["slideshow"] for cell in cells_of(path))


@pytest.mark.parametrize("path", each("notebooks") + each("solutions"))
def test_links_lead_somewhere(path):
    prose = " ".join(source_of(c) for c in cells_of(path) if c["cell_type"] == "markdown")
    targets = re.findall(r"\]\((?!https?:|#)([^)#\s]+\.\w+)(?:#[^)]*)?\)", prose)
    assert [target for target in targets if not (path.parent / target).is_file()] == []


@pytest.mark.parametrize("chapter", bank.chapters(), ids="ch{:02d}".format)
def test_every_problem_is_solved_to_the_strict_tolerance(chapter):
    paths = [next((ROOT / f).glob(f"{chapter:02d}_*.ipynb")) for f in ("notebooks", "solutions")]
    cells = cells_of(paths[0]) + cells_of(paths[1])
    solved = set()
    for record in records_of(cells):
        this = variant(record["problem"], record.get("seed"))
        for name, value in record["answers"].items():
            assert this.judge(name, value, strict=True).status == "right", (record, name)
            solved.add((record["problem"], name))
    problems = bank.problems(chapter).values()
    assert {(p.id, name) for p in problems for name in p.asks} <= solved
    tags = {tag for cell in cells for tag in cell["metadata"].get("tags", [])}
    for problem_id, source in bank.sources().items():
        if source["chapter"] == chapter:
            assert problem_id in (bank.problems(chapter) if "answers" in source else tags)


@pytest.mark.parametrize("path", each("solutions"))
def test_the_exercises_are_of_every_kind(path):
    exercises = read_key(path).exercises
    problems = [bank.find(one.id) for one in exercises]
    assert len({problem.id for problem in problems}) == len(problems) >= 5
    assert all(problem.statement and problem.hints for problem in problems)
    assert all(one.solution for one in exercises)
    assert sum(problem.seeded for problem in problems) >= 3
    assert any(isinstance(a, Function) for problem in problems for a in problem.answers.values())
    assert any(not problem.asks for problem in problems)


@pytest.mark.parametrize("path", each("solutions"))
def test_the_sheet_is_not_stale(path):
    saved = (ROOT / "exercises" / path.name).read_text("utf-8")
    assert saved == sheet_json(path), "run: python -m tools.build --sheets-only"


@pytest.mark.parametrize("path", each("exercises"))
def test_a_fresh_sheet_runs_to_the_end_with_nothing_answered(path):
    notebook = nbformat.read(path, 4)
    NotebookClient(notebook, timeout=300).execute()
    records = records_of(notebook.cells)
    assert len(records) == len(read_key(ROOT / "solutions" / path.name).exercises)
    assert [r for r in records if r["answers"] or "unread" in r] == []
    assert [o for o in outputs_of(notebook.cells) if o.get("name") == "stderr"] == []
