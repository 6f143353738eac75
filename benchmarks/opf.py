"""Optimal power flow beside PYPOWER on PGLib's cases, in one run.

    python -m benchmarks.opf    # a Markdown table

Each solver has its case in memory already, and uses its own default tolerances. Times are the
least CPU time of three turns, taken in rotation. The error is that of ``ac_opf`` against PGLib's
published cost, which has five figures.
"""

import os
import time
from functools import partial

os.environ["OPENBLAS_NUM_THREADS"] = os.environ["OMP_NUM_THREADS"] = "1"  # idle threads cost CPU

from ps_course.network import read_case
from ps_course.opf import ac_opf, dc_opf, successive_lp
from tests.opf.oracle import PUBLISHED, path_of, pglib, pypower, tables

COLUMNS = ("`dc_opf`", "PYPOWER DC", "`ac_opf`", "`successive_lp`", "PYPOWER AC", "AC error")


def row(name):
    network, case = read_case(path_of(name)), tables(name)
    calls = [
        partial(dc_opf, network),
        partial(pypower, case, dc=True),
        partial(ac_opf, network),
        partial(successive_lp, network) if len(network.buses) <= 120 else None,
        partial(pypower, case),
    ]
    times = [[] for _ in calls]
    for _ in range(3):
        for call, taken in zip(calls, times, strict=True):
            start = time.process_time()
            if call and call():
                taken.append(1e3 * (time.process_time() - start))
    error = ac_opf(network).cost_per_h / PUBLISHED[name][1] - 1
    return [name, *(f"{min(t):.0f} ms" if t else "–" for t in times), f"{100 * abs(error):.4f} %"]


def main():
    print("| case |", " | ".join(COLUMNS), "|\n|---|" + "--:|" * len(COLUMNS))
    for name in [*pglib(57, [""]), "case118_ieee", "case300_ieee"]:
        print("|", " | ".join(row(name)), "|", flush=True)


if __name__ == "__main__":
    main()
