"""Networks for the tests of load flow and estimation."""

import numpy as np
from hypothesis import settings
from hypothesis import strategies as st

from ps_course.network import Branch, Bus, Generator, Network

QUICK = settings(max_examples=25, deadline=None, derandomize=True, database=None)


def two_bus(p_mw=100.0, q_mvar=50.0, z_pu=0.1j, **branch):
    buses = [Bus(1, "slack"), Bus(2, load_mw=p_mw, load_mvar=q_mvar)]
    return Network(buses, [Branch(1, 2, z_pu, **branch)])


def random_network(seed):
    """A lightly loaded mesh with every feature: odd ids, taps, shifts, shunts and outages."""
    rng = np.random.default_rng(seed)
    u, n = rng.uniform, int(rng.integers(3, 9))
    ids = rng.choice(500, n, replace=False).tolist()
    kinds = ["slack", *rng.choice(["pq", "pq", "pv"], n - 1).tolist()]
    buses = [
        Bus(
            i,
            kind,
            v_pu=u(0.99, 1.03),
            angle_deg=3,
            load_mw=u(0, 30),
            load_mvar=u(-5, 15),
            shunt_mw=u(0, 2),
            shunt_mvar=u(-5, 5),
        )
        for i, kind in zip(ids, kinds, strict=True)
    ]
    tree = [(ids[k], ids[rng.integers(k)]) for k in range(1, n)]
    extra = [rng.choice(ids, 2, replace=False).tolist() for _ in range(n)]
    branches = [
        Branch(
            a,
            b,
            complex(u(0.005, 0.02), u(0.06, 0.15)),
            b_pu=u(0, 0.04),
            tap=u(0.98, 1.02),
            shift_deg=u(-2, 2),
            in_service=k < len(tree) or u() < 0.7,
        )
        for k, (a, b) in enumerate(tree + extra)
    ]
    generators = [
        Generator(bus.id, u(0, 20), q_mvar=u(-3, 3), q_min_mvar=-u(1, 9), q_max_mvar=u(1, 9))
        for bus in buses
        for _ in range(rng.integers(bus.kind != "pq", 3))
    ]
    return Network([buses[k] for k in rng.permutation(n)], branches, generators)


networks = st.integers(0, 10**6).map(random_network)
