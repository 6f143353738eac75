"""Paint text from cached glyphs: Matplotlib's own takes about a millisecond a label."""

from functools import lru_cache
from typing import Any

import numpy as np
from matplotlib.colors import to_hex
from matplotlib.font_manager import FontProperties, findfont
from matplotlib.mathtext import MathTextParser
from PIL import Image, ImageDraw, ImageFont

__all__: list[str] = []

PIXELS_PER_POINT = 100 / 72
LINE_SPACING = 1.25
_ANCHOR = {"left": 0, "top": 0, "center": 0.5, "right": 1, "bottom": 1}

Glyph = tuple[Image.Image, int, int, float]  # mask, left, top from the baseline, advance


def paint(
    image: Image.Image,
    at: tuple[float, float],
    text: str,
    color: Any,
    size: float,
    ha: str = "left",
    va: str = "top",
    bold: bool = False,
    box: bool = False,
) -> None:
    """Write ``text`` at a pixel of ``image``, shifted if need be to stay inside it."""
    lines = [_glyphs(line, size, bold) for line in text.split("\n")]
    widths = [sum(glyph[3] for glyph in line) for line in lines]
    pitch = size * PIXELS_PER_POINT * LINE_SPACING
    width, height = max(widths), pitch * len(lines)
    left = max(1, min(at[0] - width * _ANCHOR[ha], image.width - width - 1))
    top = max(0, min(at[1] - height * _ANCHOR[va], image.height - height))
    draw, ink = ImageDraw.Draw(image), to_hex(color)
    if box:
        draw.rectangle((left - 2, top + 1, left + width + 1, top + height - 2), "white")
    for row, (line, line_width) in enumerate(zip(lines, widths, strict=True)):
        x, baseline = left + (width - line_width) * _ANCHOR[ha], round(top + pitch * (row + 0.78))
        for mask, dx, dy, advance in line:
            draw.bitmap((round(x) + dx, baseline + dy), mask, ink)
            x += advance


def wrapped(text: str, size: float, bold: bool, width_px: float) -> str:
    """Break ``text`` at spaces into lines no wider than ``width_px``."""
    lines = []
    for paragraph in text.split("\n"):
        line, used = "", 0.0
        for word in paragraph.split(" "):
            needed = sum(_glyph(letter, size, bold)[3] for letter in word + " ")
            if line and used + needed > width_px:
                lines.append(line.rstrip())
                line, used = "", 0.0
            line, used = line + word + " ", used + needed
        lines.append(line.rstrip())
    return "\n".join(lines)


def is_maths(line: str) -> bool:
    """Tell ``$V_a$`` from a line of prices such as ``12 $/MWh and 300 $/h``."""
    return line.count("$") >= 2 and "$/" not in line and any(sign in line for sign in "_^\\")


def _glyphs(line: str, size: float, bold: bool) -> list[Glyph]:
    if is_maths(line) or (len(line) > 2 and line[0] == line[-1] == "$"):
        return [_formula(line, size)]
    return [_glyph(letter, size, bold) for letter in line]


@lru_cache(maxsize=64)
def _font(size: float, bold: bool) -> ImageFont.FreeTypeFont:
    path = findfont(FontProperties(family="DejaVu Sans", weight="bold" if bold else "normal"))
    pixels = round(size * PIXELS_PER_POINT)
    return ImageFont.truetype(str(path), pixels, layout_engine=ImageFont.Layout.BASIC)


@lru_cache(maxsize=4096)
def _glyph(letter: str, size: float, bold: bool) -> Glyph:
    font = _font(size, bold)
    left, top, right, bottom = map(int, font.getbbox(letter, anchor="ls"))
    mask = Image.new("L", (max(1, right - left), max(1, bottom - top)))
    ImageDraw.Draw(mask).text((-left, -top), letter, 255, font, anchor="ls")
    return mask, left, top, font.getlength(letter)


@lru_cache(maxsize=256)
def _formula(text: str, size: float) -> Glyph:
    parsed = MathTextParser("agg").parse(text, 100, FontProperties(size=size))
    mask = Image.fromarray(np.array(parsed.image))
    return mask, 0, round(parsed.depth) - mask.height + 1, mask.width
