"""The course's notebooks, as test parameters named ch01, ch02 and so on."""

import json
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]


def each(folder):
    paths = sorted((ROOT / folder).glob("[0-9][0-9]_*.ipynb"))
    return [pytest.param(path, id=f"ch{path.name[:2]}-{folder}") for path in paths]


def cells_of(path):
    return json.loads(path.read_text("utf-8"))["cells"]


def outputs_of(cells):
    return [output for cell in cells for output in cell.get("outputs", [])]
