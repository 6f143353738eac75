"""A first guess that owes nothing to the voltages stored in a network."""

import numpy as np

from ps_course.loadflow.equations import Equations
from ps_course.network import Network

_CLOCK_HOUR_DEG = 30  # a transformer's windings shift the phase by a multiple of this


def no_load_start(network: Network) -> np.ndarray:
    """Return a flat start in per unit, with the buses behind each transformer turned by its shift.

    Shifts are rounded to the nearest 30°, so in most networks this is just the flat start.
    """
    v = Equations.of(network).start("flat")
    hours = np.round(network.column("branches", "shift_deg") / _CLOCK_HOUR_DEG)
    if not hours.any():
        return v
    neighbours: list[list[tuple[int, float]]] = [[] for _ in v]
    for f, t, hour, branch in zip(*network.ends, hours, network.branches, strict=True):
        if branch.in_service:
            neighbours[f].append((t, -hour))
            neighbours[t].append((f, hour))
    reached = np.flatnonzero(network.kinds == "slack").tolist()
    turn = dict.fromkeys(reached, 0.0)
    for bus in reached:  # the list grows as the search spreads
        for other, hour in neighbours[bus]:
            if other not in turn:
                turn[other] = turn[bus] + hour
                reached.append(other)
    return v * np.exp(1j * np.radians([_CLOCK_HOUR_DEG * turn[i] for i in range(len(v))]))
