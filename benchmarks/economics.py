"""CPU time of the studies in ``ps_course.dg``.

python -m benchmarks.economics     # a Markdown table
"""

import os
import time
from timeit import repeat

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # idle threads would count as CPU time

from ps_course import dg


def main():
    load, weather = dg.made_up_load_kw(240), dg.made_up_weather()
    sizes = {"pv_kw": range(0, 101, 20), "wind_kw": [0, 10, 20, 40], "diesel_kw": [0, 15, 25]}
    candidates = dg.designs(**sizes, battery_kwh=range(0, 201, 50))
    totals = dg.yearly_totals(candidates, load, weather)
    steps = {
        "simulate and rank 360 designs": lambda: dg.rank(
            dg.yearly_totals(candidates, load, weather)
        ),
        "rank them again at new prices": lambda: dg.rank(totals, dg.Prices(fuel_usd_per_l=2)),
        "plan the 60-load village": lambda: dg.plan_village(dg.made_up_village()),
        "size the substation's generator by MILP": lambda: dg.best_size(dg.Substation()),
        "the same by enumeration": lambda: dg.npv_by_size(dg.Substation(), range(26)),
    }
    print("| step | CPU time (ms) |\n|---|--:|")
    for name, step in steps.items():
        best = min(repeat(step, timer=time.process_time, number=1, repeat=3))
        print(f"| {name} | {1e3 * best:.0f} |")


if __name__ == "__main__":
    main()
