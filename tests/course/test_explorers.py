"""Every explorer draws at both ends of every control. Each subject's tests check the physics."""

from itertools import product

import numpy as np
import pytest

from ps_course.explore import Slider, catalogue
from ps_course.explore._controls import MAX_LABEL
from ps_course.figures.stage import Stage, caption_of
from tests.course.chapters import ROOT, cells_of
from tools.preview import ends

EXPLORERS = [pytest.param(one, id=name) for name, one in catalogue().items()]


def assert_sound(picture, settings):
    assert picture.caption, settings
    assert caption_of(picture).count("\n") < picture.caption_lines, (settings, picture.caption)
    words = " ".join([picture.caption, *(t.text for p in picture.panels for t in p.labels)])
    assert not {"nan", "inf", "-inf"} & set(words.split()), (settings, words)
    assert picture.numbers or picture.alarm, settings
    for name, value in picture.numbers.items():
        if isinstance(value, float | complex | np.ndarray) and np.asarray(value).dtype.kind in "fc":
            assert not np.isnan(value).any(), (settings, name)


@pytest.mark.parametrize("explorer", EXPLORERS)
def test_draws_at_both_ends_of_every_control(explorer):
    stage, images = Stage(), []
    for settings in ends(explorer):
        picture = explorer(**settings)
        assert_sound(picture, settings)
        images.append(stage.image(picture).tobytes())
    assert explorer().panels
    assert len(set(images)) > len(explorer.controls), "a control changes nothing"


@pytest.mark.parametrize("explorer", EXPLORERS)
def test_has_an_answer_with_several_controls_at_their_ends(explorer):
    corners = list(product(*((c.values[0], c.values[-1]) for c in explorer.controls.values())))
    for k in np.random.default_rng(0).permutation(len(corners))[: 4 if explorer.on_release else 32]:
        settings = dict(zip(explorer.controls, corners[k], strict=True))
        assert_sound(explorer(**settings), settings)


@pytest.mark.parametrize("explorer", EXPLORERS)
def test_controls_fit_and_the_explorer_is_in_a_chapter(explorer):
    for name, control in explorer.controls.items():
        assert len(control.description) <= MAX_LABEL
        default = explorer.defaults[name]
        assert default in control.values, f"the control cannot return to {name}={default}"
        assert not isinstance(control, Slider) or control.values[-1] == pytest.approx(control.high)
    cells = [cell for path in (ROOT / "notebooks").glob("*.ipynb") for cell in cells_of(path)]
    assert any(f"{explorer.__name__}.show(" in "".join(cell["source"]) for cell in cells)
