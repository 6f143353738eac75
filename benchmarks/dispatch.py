"""The CPU time of dispatch, and the cost and CPU time of each commitment method.

python -m benchmarks.dispatch     # Markdown tables
"""

import os
import time
from functools import partial

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # idle threads would count as CPU time

import numpy as np

from ps_course import operation as op
from ps_course.costs import Polynomial
from ps_course.network import read_case


def timed(solve):
    """Return the result, and the least CPU time in seconds of three runs."""
    times = []
    for _ in range(3):
        start = time.process_time()
        result = solve()
        times.append(time.process_time() - start)
    return result, min(times)


def fleet(count):
    rows = np.random.default_rng(0).uniform([0, 15, 0.001], [500, 40, 0.02], (count, 3))
    return [op.Unit(str(k), Polynomial(row), 50, 300) for k, row in enumerate(rows)]


def main():
    print("| problem | time (ms) |\n|---|--:|")
    problems = {
        f"`dispatch`, {n} units": partial(op.dispatch, fleet(n), 200 * n) for n in (10, 1000)
    }
    for case in ("ieee14", "ieee118"):
        problems[f"`economic_load_flow`, {case}"] = partial(op.economic_load_flow, read_case(case))
    for name, solve in problems.items():
        print(f"| {name} | {1e3 * timed(solve)[1]:.1f} |")

    print("\n| ten-unit day | cost (dollars) | proved gap | time (s) |\n|---|--:|--:|--:|")
    methods = {
        "priority list": op.commit_by_priority,
        "dynamic programming, `keep=20`": partial(op.commit_by_dynamic_programming, keep=20),
        "MILP": op.commit_by_milp,
        "MILP, `gap=1e-6`": partial(op.commit_by_milp, gap=1e-6),
    }
    for name, method in methods.items():
        found, seconds = timed(lambda method=method: method(op.ten_unit_day()))
        gap = "none" if found.gap is None else f"{100 * found.gap:.4f} %"
        print(f"| {name} | {found.cost:,.0f} | {gap} | {seconds:.2f} |")


if __name__ == "__main__":
    main()
