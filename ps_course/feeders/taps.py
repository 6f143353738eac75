"""Let step regulators choose their own taps."""

from collections.abc import Callable

import numpy as np

from ps_course.errors import InputError, NotConverged
from ps_course.feeders._checks import Array
from ps_course.feeders.branches import MAX_TAP, TAP_STEP_PU, Regulator
from ps_course.feeders.loadflow import newton
from ps_course.feeders.model import Feeder
from ps_course.feeders.result import FeederFlow


def relay_volts(flow: FeederFlow, regulator: Regulator) -> Array:
    """Return what each phase's relay sees: its estimate of a distant voltage, on a 120 V scale."""
    control = regulator.control
    if control is None:
        raise InputError(f"{regulator} has no control. Give it a Compensator.")
    v = flow.v_volts(regulator.to_bus, regulator.phases)
    i = -flow.branch_amps(regulator)[len(regulator.phases) :]
    return abs(v / control.pt_ratio - control.z_volts * i / control.ct_amps)


def regulate(feeder: Feeder, solve: Callable[[Feeder], FeederFlow] = newton) -> FeederFlow:
    """Move the taps until every relay is inside its band or its regulator is at an end stop.

    The regulator nearest the source acts first, as its shorter delay makes it do in service. Since
    the band is wider than a step, the taps reached depend on those it starts from. They are in the
    result's ``feeder``.

    >>> from ps_course.feeders import ieee13
    >>> regulate(ieee13().with_taps(0)).feeder.all(Regulator)[0].taps
    (9, 6, 9)
    """
    tried = []
    while True:
        flow, regulators = solve(feeder), feeder.all(Regulator)
        taps = [r.taps for r in regulators]
        tried.append(tuple(taps))
        outwards = (b for b, _ in feeder.walk if isinstance(b, Regulator))
        moving = next((r for r in outwards if _next_taps(flow, r) != r.taps), None)
        if moving is None:
            return flow
        taps[regulators.index(moving)] = _next_taps(flow, moving)
        if tuple(taps) in tried:
            raise NotConverged(f"{moving} hunts between taps. Widen its band.", tuple(tried))
        feeder = feeder.with_taps(*taps)


def _next_taps(flow: FeederFlow, regulator: Regulator) -> tuple[int, ...]:
    control = regulator.control
    if control is None:
        return regulator.taps
    error = control.set_volts - relay_volts(flow, regulator)
    outside = abs(error) - control.band_volts / 2
    # Go half of the way at once, but come to rest by single steps, as the mechanism does.
    steps = np.maximum(outside // (2 * TAP_STEP_PU * control.set_volts), 1) * (outside > 0)
    return tuple(
        int(t) for t in np.clip(regulator.taps + np.sign(error) * steps, -MAX_TAP, MAX_TAP)
    )
