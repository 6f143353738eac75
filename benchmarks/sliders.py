"""Time one slider step of each explorer, beside ``interact`` plus pyplot on the same picture.

    python benchmarks/sliders.py [MODULE ...]     # a Markdown table; all explorers by default
    python benchmarks/sliders.py --memory         # resident memory over 1,000 steps

A step runs from setting the widget's value to the encoded picture, in an IPython shell, and
includes the explorer's own calculation. Times are CPU time. Each slider is dragged through
neighbouring positions around its default, and the table gives the explorer's slowest slider.
"""

import argparse
import os
import statistics
import sys
import time

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # idle threads would count as CPU time

import ipywidgets
import matplotlib as mpl
import matplotlib.pyplot as plt
import psutil
from IPython.core.interactiveshell import InteractiveShell
from matplotlib_inline.backend_inline import configure_inline_support

from ps_course.explore import Slider, catalogue
from ps_course.explore._explorer import Live
from ps_course.figures.stage import CAPTION_SIZE, caption_of, lay_out

TARGET, STEPS, BASELINE_STEPS = 10, 21, 5
INLINE = "module://matplotlib_inline.backend_inline"


def with_pyplot(picture):
    """Draw a picture as a notebook usually would: a new pyplot figure at every step."""
    figure = plt.figure(figsize=picture.size, dpi=100)
    for ax, panel in zip(lay_out(figure, picture), picture.panels, strict=True):
        for make in panel.marks:
            ax.add_artist(make(ax))
        for t in panel.labels:
            place = {"textcoords": "offset points", "ha": t.ha, "va": t.va}
            ax.annotate(t.text, (t.x, t.y), t.offset, color=t.color, size=t.size, **place)
    figure.text(0.01, 0.99, caption_of(picture), va="top", size=CAPTION_SIZE, parse_math=False)
    plt.show()


def drag(control, default, steps):
    """Return ``steps`` neighbouring positions near the default, turning back at the ends."""
    values = control.values
    at = sum(value < default for value in values) if isinstance(control, Slider) else 0
    window = values[max(0, at - steps // 2) :][:steps]
    there_and_back = window + window[-2:0:-1]
    return [there_and_back[k % len(there_and_back)] for k in range(steps + 1)]


def median_ms(widget, positions, published):
    """Return the median time of a step, having made sure that each one sent a picture."""
    start, times = widget.value, []
    widget.value = positions[0]
    for position in positions[1:]:
        published.clear()
        before = time.process_time()
        widget.value = position
        times.append(time.process_time() - before)
        assert any("image/png" in data for data in published), "a step drew nothing"
    widget.value = start
    return 1e3 * statistics.median(times)


def compare(explorer, published):
    """Return the slowest control's step in ms, ours and pyplot's."""
    live = Live(explorer, explorer.defaults)
    controls = {k: c for k, c in explorer.controls.items() if isinstance(c, Slider)}
    ours = {
        name: median_ms(
            live.widgets[name], drag(control, explorer.defaults[name], STEPS), published
        )
        for name, control in (controls or explorer.controls).items()
    }
    name = max(ours, key=ours.get)
    widgets = {k: c.widget(explorer.defaults[k], True) for k, c in explorer.controls.items()}
    ipywidgets.interact(lambda **values: with_pyplot(explorer(**values)), **widgets)
    positions = drag(explorer.controls[name], explorer.defaults[name], BASELINE_STEPS)
    return ours[name], median_ms(widgets[name], positions, published)


def memory(explorer, published):
    """Print resident memory while a slider sweeps its whole range for 1,000 steps."""
    live = Live(explorer, explorer.defaults)
    name, control = next(iter(explorer.controls.items()))
    sweep = control.values + control.values[-2:0:-1]
    for step in range(1, 1001):
        live.widgets[name].value = sweep[step % len(sweep)]
        published.clear()
        if step % 250 == 0:
            print(f"step {step}: {psutil.Process().memory_info().rss / 1e6:.1f} MB")


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("modules", nargs="*")
    parser.add_argument("--memory", action="store_true")
    args = parser.parse_args()
    shell, published = InteractiveShell.instance(), []
    shell.display_formatter.active_types = shell.display_formatter.format_types
    shell.display_pub.publish = lambda data, **_: published.append(data)
    shell.display_pub.clear_output = shell.enable_gui = lambda *_, **__: None
    mpl.use(INLINE)
    configure_inline_support(shell, INLINE)
    if args.memory:
        return memory(next(iter(catalogue(*args.modules or ["power"]).values())), published)
    print("| explorer | step (ms) | `interact` + pyplot (ms) | times as fast |\n|---|--:|--:|--:|")
    slow = []
    for name, explorer in catalogue(*args.modules).items():
        ours, theirs = compare(explorer, published)
        note = f" (on release: {explorer.on_release})" if explorer.on_release else ""
        print(f"| `{name}`{note} | {ours:.1f} | {theirs:.0f} | {theirs / ours:.1f} |", flush=True)
        if theirs < TARGET * ours and not explorer.on_release:
            slow.append(name)
    return f"Short of {TARGET} times: {', '.join(slow)}" if slow else None


if __name__ == "__main__":
    sys.exit(main())
