"""Every chapter presents in jupyterlab-deck: its slides fit, and its explorers are live in them."""

import pytest

from tests.browser import driving
from tests.browser.conftest import SCREEN
from tests.course.chapters import cells_of, each

# Press "forward" until the active cell is an explorer's or the last, noting what is on the screen.
ADVANCE = f"""async () => {{
    const book = {driving.PANEL}.content, seen = [];
    for (let from = -1; from !== book.activeCellIndex; ) {{
        from = book.activeCellIndex;
        await jupyterapp.commands.execute('deck:forward');
        await new Promise(done => requestAnimationFrame(() => setTimeout(done)));
        const cells = book.widgets.filter(cell => cell.node.offsetHeight);
        const boxes = cells.map(cell => cell.node.getBoundingClientRect());
        const wide = cells.flatMap(c => [...c.node.querySelectorAll('mjx-math, table, img')]);
        seen.push({{
            shown: cells.map(cell => book.widgets.indexOf(cell)),
            top: Math.min(...boxes.map(box => box.top)),
            bottom: Math.max(...boxes.map(box => box.bottom)),
            right: Math.max(0, ...wide.map(node => node.getBoundingClientRect().right)),
        }});
        if (from !== book.activeCellIndex && book.activeCell.node.querySelector('.noUi-handle'))
            return {{seen, slider: true}};
    }}
    return {{seen, slider: false}};
}}"""


@pytest.mark.parametrize("path", each("notebooks"))
def test_slides_fit_the_screen_and_their_sliders_work(page, lab, path):
    driving.open_notebook(page, lab, f"notebooks/{path.name}")
    assert driving.run_all(page) == []
    cells = cells_of(path)
    explorers = [cell for cell in cells if "to move the controls" in str(cell.get("outputs"))]
    page.wait_for_function(f"document.querySelectorAll('.widget-hbox').length >= {len(explorers)}")
    page.evaluate(f"{driving.PANEL}.content.activeCellIndex = 0")
    driving.command(page, "deck:start")
    seen, dragged = [], 0
    while True:
        step = page.evaluate(ADVANCE)
        seen += step["seen"]
        if not step["slider"]:
            break
        driving.drag_changes_the_picture(page, page.locator(".jp-CodeCell.jp-mod-active"))
        page.evaluate("document.activeElement.blur()")
        dragged += 1
    driving.command(page, "deck:stop")
    assert dragged >= 1 and driving.errors(page) == []
    assert page.locator("mjx-merror").all_inner_texts() == []
    driving.close(page)

    wanted = {k for k, c in enumerate(cells) if c["metadata"]["slideshow"]["slide_type"] != "skip"}
    assert {0, *(k for slide in seen for k in slide["shown"])} == wanted
    too_large = {
        "".join(cells[slide["shown"][-1]]["source"])[:50]: round(slide["bottom"] - slide["top"])
        for slide in seen
        if slide["top"] < 0
        or slide["bottom"] > SCREEN["height"]
        or slide["right"] > SCREEN["width"]
    }
    assert too_large == {}
