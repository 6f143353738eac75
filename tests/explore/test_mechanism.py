"""The mechanism that all explorers share."""

import gc
import io
import subprocess
import sys
import tracemalloc

import numpy as np
import pytest
from PIL import Image

from ps_course.errors import InputError, NoSolution
from ps_course.explore import Slider, explorer
from ps_course.explore._explorer import Live
from ps_course.figures import BLUE, Picture
from ps_course.figures.stage import Stage


@explorer(alt="A straight line through the origin.", slope=Slider("Slope", -1, 1000, 1))
def ramp(slope=1):
    if slope < 0:
        raise NoSolution("A ramp must rise.")
    picture = Picture(size=(3, 2))
    picture.panel("x", "y", xlim=(0, 1), ylim=(0, 2)).line([0, 1], [0, slope], BLUE)
    picture.say(f"Slope {slope}")
    return picture


@pytest.fixture
def sent(monkeypatch):
    outputs = []
    monkeypatch.setattr("IPython.display.display", lambda data, **_: outputs.append(data))
    monkeypatch.setattr(
        "IPython.core.display_functions.display", lambda data, **_: outputs.append(data)
    )
    return outputs


def test_a_reused_background_gives_the_same_pixels_as_a_fresh_one():
    stage = Stage()
    for slope in (1, 2, 500, 0, 1):
        picture = ramp(slope=slope)
        assert stage.image(picture).tobytes() == Stage().image(picture).tobytes()


def test_pillow_reads_back_the_very_pixels_and_checksums_of_a_png():
    picture = ramp(slope=2)
    Image.open(io.BytesIO(picture.png())).verify()
    read = Image.open(io.BytesIO(picture.png()))
    assert (read.mode, read.size) == ("RGB", (300, 200))
    assert read.tobytes() == Stage().image(picture).tobytes()


@pytest.mark.parametrize("slope", [1, 2.5, 30, 1000])
def test_axes_widen_to_hold_the_curve(slope):
    low, high = ramp(slope=slope).panels[0].frame().ylim
    assert low <= 0 and slope <= high <= max(2, 3 * slope)


def test_controls_and_picture_are_separate_and_a_move_sends_a_new_picture(sent):
    live = Live(ramp, ramp.defaults)
    live.widgets["slope"].value = 2
    live.widgets["slope"].value = -1
    controls, *pictures = sent
    assert "image/png" not in controls
    assert len({picture["image/png"] for picture in pictures}) == 3


def test_no_solution_is_said_in_words_and_a_wrong_control_is_named():
    picture = ramp(slope=-1)
    assert picture.alarm and picture.caption == "A ramp must rise."
    with pytest.raises(InputError, match="Did you mean 'slope'"):
        ramp(slop=1)


def test_memory_stays_flat_over_a_thousand_steps(sent):
    live, held = Live(ramp, ramp.defaults), []
    tracemalloc.start()
    for step in range(1, 1001):
        live.widgets["slope"].value = step % 7
        sent.clear()
        if step in (100, 1000):
            gc.collect()
            held.append(tracemalloc.get_traced_memory()[0])
    tracemalloc.stop()
    assert np.diff(held) < 200_000  # 900 kept pictures would be 5 MB


def test_importing_the_package_loads_nothing_heavy():
    code = "import sys, ps_course, ps_course.cli; print(*sys.modules)"
    loaded = subprocess.run(
        [sys.executable, "-c", code], capture_output=True, text=True, check=True
    )
    assert not {"numpy", "scipy", "matplotlib", "pandas", "sympy"} & set(loaded.stdout.split())
