"""Time the IEEE 34-node load flow beside OpenDSS, model building included.

Run from the top of the checkout: python -m benchmarks.feeders
"""

import time
from collections.abc import Callable
from statistics import median

import opendssdirect

from ps_course.feeders import Generator, ieee34, newton, sweep
from tests.feeders.opendss import script

ROUNDS, CALLS = 15, 10


def main() -> None:
    """Print median processor times. The methods take turns, so that a busy machine slows all."""
    feeder = ieee34()
    commands = "\n".join([*script(feeder), "Solve"])
    jobs: dict[str, Callable[[], object]] = {
        "OpenDSS: read the script and solve": lambda: opendssdirect.Text.Commands(commands),
        "`newton(ieee34())`": lambda: newton(ieee34()),
        "`sweep(ieee34())`": lambda: sweep(ieee34()),
        "`sweep` after adding a generator": lambda: sweep(feeder.adding(Generator("840", 500))),
    }
    times: dict[str, list[float]] = {name: [] for name in jobs}
    for _ in range(ROUNDS):
        for name, job in jobs.items():
            job()
            start = time.process_time()
            for _ in range(CALLS):
                job()
            times[name].append((time.process_time() - start) / CALLS)
    medians = {name: median(found) for name, found in times.items()}
    print("| IEEE 34-node feeder | time (ms) | against OpenDSS |\n|---|--:|--:|")
    for name, seconds in medians.items():
        print(f"| {name} | {1e3 * seconds:.1f} | {seconds / next(iter(medians.values())):.2f} |")


if __name__ == "__main__":
    main()
