"""Gaps between ``ps_course.lines`` and independent methods, and the CPU time of its main steps.

python -m benchmarks.lines     # Markdown tables
"""

import os
import time
from functools import reduce
from operator import matmul
from timeit import repeat

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # idle threads would count as CPU time

import numpy as np

from ps_course import lines
from tests.lines.opendss import DRAKE, TOWERS, phase_matrices, positive_sequence


def gap(ours, theirs):
    return f"{100 * np.abs(ours / theirs - 1).max():.2g} %"


def main():
    print("| tower | R | X | C | C matrix |\n|---|--:|--:|--:|--:|")
    for name, tower in TOWERS.items():
        z, c = phase_matrices(tower)
        ours, theirs = tower.line(1, 50).z_ohm, positive_sequence(z)
        gaps = (
            gap(ours.real, theirs.real),
            gap(ours.imag, theirs.imag),
            gap(tower.capacitance_f_per_m(), 1 / positive_sequence(np.linalg.inv(c))),
            gap(np.linalg.inv(lines.potential_coefficients(tower)), c),
        )
        print("|", name, "|", " | ".join(gaps), "|")

    print("\n| π sections | largest gap in A, B, C, D |\n|--:|--:|")
    line = TOWERS["quad bundles"].line(600, 50)
    for n in (1, 10, 100, 1000):
        ladder = reduce(matmul, [line.with_length(600 / n).two_port("pi")] * n)
        print(f"| {n} | {gap(ladder.matrix, line.two_port().matrix)} |")

    print("\n| step | time (ms) |\n|---|--:|")
    parts = lines.compensate(line, series_pct=40, shunt_pct=60)
    steps = {
        "tower of 12 wires to a line": lambda: lines.Tower.flat(14, 24, DRAKE, bundle=4).line(
            1, 50
        ),
        "its surface gradients": lambda: lines.corona_onset_kv(TOWERS["quad bundles"]),
        "compensated line to a profile": lambda: lines.profile(
            parts, lines.from_sending_end(parts, 500, 600)
        ),
    }
    for name, step in steps.items():
        best = min(repeat(step, timer=time.process_time, number=100, repeat=5))
        print(f"| {name} | {10 * best:.2f} |")


if __name__ == "__main__":
    main()
