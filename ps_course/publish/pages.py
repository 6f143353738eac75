"""Turn saved notebooks into the book's MyST Markdown pages."""

import base64
import json
import re
from pathlib import Path
from typing import Any

from ps_course.files import fingerprint
from ps_course.homework.sheets import Cell, read_key, source_of

__all__: list[str] = []

_LIVE = "Run this cell to move the controls: "


def cells_of(path: Path) -> list[Cell]:
    """Return a notebook's cells."""
    return json.loads(path.read_text("utf-8"))["cells"]


def chapter_page(path: Path, images: Path) -> str:
    """Return a chapter's page; its figures are written into ``images``."""
    return _joined(cells_of(path), images)


def exercises_page(path: Path, images: Path, *, solutions: bool) -> str:
    """Return the page of a solutions notebook, with each solution folded away or left out."""
    key = read_key(path)
    parts = [_joined(key.opening, images).replace("# Solutions", "# Exercises", 1)]
    for one in key.exercises:
        parts += [_joined(one.lead, images), *(_output(o, images) for o in one.call["outputs"])]
        parts += [_output(o, images) for cell in one.shown for o in cell.get("outputs", [])]
        parts += [_prose(source_of(c)) for c in one.shown if c["cell_type"] == "markdown"]
        if solutions:
            worked = _joined([one.call | {"outputs": []}, *one.solution], images)
            worked = re.sub(r"(?m)^#{3,} (.*)", r"**\1**", worked)
            parts.append(f'<details class="solution"><summary>Solution</summary>\n\n{worked}')
            parts.append("</details>")
    return "\n\n".join(parts) + "\n"


def _joined(cells: list[Cell], images: Path) -> str:
    parts = []
    for cell in cells:
        if cell["cell_type"] == "markdown":
            parts.append(_prose(source_of(cell)))
        else:
            parts.append(_fenced(source_of(cell), "python"))
            parts += [_output(output, images) for output in cell["outputs"]]
    return "\n\n".join(parts) + "\n"


def _prose(text: str) -> str:
    """Point links at the book's pages, and set displayed maths apart as MyST requires."""
    text = re.sub(
        r"\]\((?:\.\./(?:exercises|solutions))/(\w+)\.ipynb[^)]*\)", r"](\1_exercises.md)", text
    )
    text = re.sub(r"\]\((?:\.\./notebooks/)?(\w+)\.ipynb[^)]*\)", r"](\1.md)", text)
    return re.sub(r"(?ms)^( *)\$\$(.*?)\$\$", r"\n\1$$\2$$\n\n\1", text)


def _output(output: dict[str, Any], images: Path) -> str:
    data = {kind: "".join(value) for kind, value in output.get("data", {}).items()}
    plain = data.get("text/plain", "".join(output.get("text", "")))
    if "text/markdown" in data:
        return _prose(data["text/markdown"])
    if "text/latex" in data:
        return _fenced(data["text/latex"].strip().strip("$"), "{math}")
    if "image/png" in data:
        png, about = base64.b64decode(data["image/png"]), output["metadata"]["image/png"]
        name = f"{fingerprint(png)[:16]}.png"
        (images / name).write_bytes(png)
        width = f"\n:width: {about['width']}px" if "width" in about else ""
        return _fenced(
            f":alt: {json.dumps(about['alt'])}{width}", f"{{image}} {images.name}/{name}"
        )
    if "text/html" in data:
        return _fenced(f'<div class="result">{data["text/html"]}</div>', "{raw} html")
    if plain.startswith(_LIVE):
        return f"*In the notebook this picture has controls: {plain.removeprefix(_LIVE)}*"
    return _fenced(f":class: printed\n\n{plain.rstrip()}", "{code-block} text")


def _fenced(text: str, kind: str) -> str:
    return f"`````{kind}\n{text}\n`````"
