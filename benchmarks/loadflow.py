"""Newton load flow beside PYPOWER, pandapower and lightsim2grid, in one run.

    pip install -r benchmarks/requirements.txt    # in an environment of its own
    python -m benchmarks.loadflow                 # Markdown tables; not on Windows

Every solver starts flat, stops at 1e-8 pu, and has its network in memory already. Times are the
least CPU time of several turns, taken in rotation. ps_course builds Y-bus and orders the Jacobian
afresh in every solve. lightsim2grid is timed doing the same, and again keeping both.
"""

import os
import subprocess
import sys
import time
import warnings

os.environ["OPENBLAS_NUM_THREADS"] = os.environ["OMP_NUM_THREADS"] = "1"  # idle threads cost CPU

import numpy as np
import pandapower
import pandapower.networks
from lightsim2grid.network import init_from_pandapower

from ps_course.loadflow import newton
from ps_course.network import read_case
from tests.loadflow.oracle import DATA, pypower, tables, voltages

CASES = ("case14", "case118", "case300", "case1354pegase", "case9241pegase")
PYPOWER_PROCESS = "from pypower.api import case14, runpf; runpf(case14())"
PEAK = """
import os, subprocess, sys
child = subprocess.Popen(sys.argv[1:], stdout=subprocess.DEVNULL)
_, status, usage = os.wait4(child.pid, 0)
print(status, usage.ru_utime + usage.ru_stime, usage.ru_maxrss)
"""


def solvers(name):
    network, case = read_case(DATA / name), tables(name)
    case["bus"][:, 7:9] = 1, case["bus"][case["bus"][:, 1] == 3, 8][0]
    gap = np.abs(newton(network, start="flat").v_pu - voltages(pypower(case))).max()
    assert gap < 1e-6, gap
    panda = getattr(pandapower.networks, name)()
    grid = init_from_pandapower(panda)

    def lightsim(keep):
        if not keep:
            grid.tell_solver_need_reset()
        assert len(grid.ac_pf(np.ones(len(panda.bus), complex), 30, 1e-8))

    return {
        "ps_course": lambda: newton(network, start="flat"),
        "PYPOWER": lambda: pypower(case),
        "pandapower, numba": lambda: pandapower.runpp(
            panda, init="flat", tolerance_mva=1e-8, numba=True, lightsim2grid=False
        ),
        "lightsim2grid": lambda: lightsim(keep=False),
        "lightsim2grid, order kept": lambda: lightsim(keep=True),
    }


def least_ms(calls, turns):
    best = dict.fromkeys(calls, np.inf)
    for _ in range(turns):
        for name, call in calls.items():
            for _ in range(3):
                start = time.process_time()
                call()
                best[name] = min(best[name], 1e3 * (time.process_time() - start))
    return best


def process(*arguments):
    """Return CPU seconds and peak MB. A small parent keeps this script's memory out of the peak."""
    command = [sys.executable, "-c", PEAK, sys.executable, *map(str, arguments)]
    status, seconds, peak = map(float, subprocess.check_output(command).split())
    assert status == 0
    return seconds, peak / (1e6 if sys.platform == "darwin" else 1e3)


def main():
    warnings.simplefilter("ignore")
    for name in CASES:
        ms = least_ms(solvers(name), turns=3 if "9241" in name else 10)
        if name == CASES[0]:
            print("| case |", " | ".join(ms), "|\n|---|" + "--:|" * len(ms))
        ours = ms.pop("ps_course")
        peers = [f"{t:.3g} ms ({t / ours:.2g}×)" for t in ms.values()]
        print(f"| {name} | {ours:.3g} ms |", " | ".join(peers), "|")
    print("\n| whole process | CPU time | peak memory |\n|---|--:|--:|")
    for label, arguments in {
        "`ps-course flow ieee14`": ("-m", "ps_course", "flow", "ieee14"),
        "PYPOWER's `runpf(case14())`": ("-c", PYPOWER_PROCESS),
        "`ps-course flow case9241pegase.m`": ("-m", "ps_course", "flow", DATA / CASES[-1]),
    }.items():
        seconds, mb = min(process(*arguments) for _ in range(3))
        print(f"| {label} | {seconds:.2f} s | {mb:.0f} MB |")


if __name__ == "__main__":
    main()
