"""Seeded fleets with every awkward kind of cost: ties, corners, cubics and fixed outputs."""

import numpy as np
from hypothesis import strategies as st

from ps_course.costs import PiecewiseLinear, Polynomial
from ps_course.operation import Unit

seeds = st.integers(0, 2**32 - 1)
fractions = st.sampled_from([0.0, 1.0]) | st.floats(0, 1)


def random_unit(rng, name, kinds=("linear", "quadratic", "cubic", "corners"), **commitment):
    low, span = 10.0 * rng.integers(0, 6), 20.0 * rng.integers(0 if not commitment else 2, 9)
    a, b = (
        50.0 * rng.integers(0, 6),
        5.0 * rng.integers(0, 4),
    )  # few values, so that ties are common
    c, d = rng.uniform(0.001, 0.05), rng.uniform(0, 1e-4)
    slopes = b + 5 * np.cumsum(rng.integers(0, 2, 3))
    cost = {
        "linear": Polynomial([a, b]),
        "quadratic": Polynomial([a, b, c]),
        "cubic": Polynomial([a, b, c, d]),
        "corners": PiecewiseLinear([0, 40, 80, 120], a + np.cumsum([0, *(40 * slopes)])),
    }[rng.choice(kinds)]
    return Unit(name, cost, low, low + span, **commitment)


def random_fleet(seed, **options):
    rng = np.random.default_rng(seed)
    return [random_unit(rng, f"U{k}", **options) for k in range(rng.integers(1, 7))]


def limits(units):
    return np.array([[u.p_min_mw, u.p_max_mw] for u in units]).T


def assert_kuhn_tucker(units, result, arriving=1.0, tolerance=1e-5):
    """No unit can deliver more for less than λ, and none saves more than λ by giving less."""
    low, high = limits(units)
    assert (low <= result.p_mw).all() and (result.p_mw <= high).all()
    for unit, p, share in zip(
        units, result.p_mw, np.broadcast_to(arriving, len(units)), strict=True
    ):
        worth, h = result.lambda_per_mwh * share, 1e-5
        if p < unit.p_max_mw - h:
            assert (unit.cost(p + h) - unit.cost(p)) / h >= worth - tolerance * (1 + abs(worth))
        if p > unit.p_min_mw + h:
            assert (unit.cost(p) - unit.cost(p - h)) / h <= worth + tolerance * (1 + abs(worth))
