"""Write notebooks and explorers out as text and contact sheets, for an author to look over.

python -m tools.preview DIR power per_unit    # each explorer of these modules, at its ends
"""

import base64
import io
import sys
from pathlib import Path
from typing import Any

from PIL import Image, ImageDraw

from ps_course.homework.sheets import Cell, source_of

_PER_SHEET = 6


def notebook(cells: list[Cell], stem: Path) -> None:
    """Write ``stem.txt``, with each cell and its printed output, and sheets of the figures."""
    lines, figures = [], []
    for number, cell in enumerate(cells):
        lines.append(f"[{number}] {source_of(cell)}")
        for output in cell.get("outputs", []):
            data = output.get("data", {})
            lines.append("  => " + "".join(data.get("text/plain", output.get("text", ""))))
            if "image/png" in data:
                image = Image.open(io.BytesIO(base64.b64decode("".join(data["image/png"]))))
                width = output["metadata"].get("image/png", {}).get("width", image.width)
                size = (width, image.height * width // image.width)
                figures.append((f"cell {number}", image.convert("RGB").resize(size)))
    contact_sheets(figures, stem)
    stem.with_suffix(".txt").write_text("\n".join(lines), "utf-8")


def ends(explorer: Any) -> list[dict[str, Any]]:
    """Return the default setting, then each end of each control in turn."""
    return [{}] + [
        {name: value}
        for name, control in explorer.controls.items()
        for value in (control.values[0], control.values[-1])
        if value != explorer.defaults[name]
    ]


def contact_sheets(figures: list[tuple[str, Image.Image]], stem: Path) -> None:
    """Write captioned figures, two to a row, as ``stem_1.png`` and so on."""
    stem.parent.mkdir(parents=True, exist_ok=True)
    for start in range(0, len(figures), _PER_SHEET):
        some = figures[start : start + _PER_SHEET]
        width = max(image.width for _, image in some) + 20
        page, top = Image.new("RGB", (2 * width, 4000), "#CCCCCC"), 0
        for row in (some[k : k + 2] for k in range(0, len(some), 2)):
            for column, (caption, image) in enumerate(row):
                ImageDraw.Draw(page).text((column * width + 10, top + 2), caption, "black")
                page.paste(image, (column * width + 10, top + 16))
            top += max(image.height for _, image in row) + 24
        path = stem.with_name(f"{stem.name}_{start // _PER_SHEET + 1}.png")
        page.crop((0, 0, 2 * width, top)).save(path, compress_level=1)
        print(path)


def main(folder: str, *subjects: str) -> None:
    from ps_course.explore import catalogue
    from ps_course.figures.stage import Stage

    for name, explorer in catalogue(*subjects).items():
        stage = Stage()
        figures = [(ascii(values), stage.image(explorer(**values))) for values in ends(explorer)]
        contact_sheets(figures, Path(folder) / name)


if __name__ == "__main__":
    main(*sys.argv[1:])
