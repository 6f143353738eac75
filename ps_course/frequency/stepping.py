"""Exact steps through a system that is linear between the moments when a limit is met or left.

While no limiter changes side, dx/dt = Ax, and so x(t + dt) = exp(A dt) x(t) with no error. Inputs
are states that never change, and a last state that is always 1 carries the limits' constants.
"""

from collections.abc import Iterator
from typing import Any

import numpy as np
from scipy.linalg import expm

from ps_course.errors import InputError
from ps_course.frequency.equations import Equations, Signals, input_keys, state_keys
from ps_course.frequency.model import System


class Stepper:
    """Advances the state vector, whose entries are named by ``keys``."""

    def __init__(self, system: System, dt_s: float) -> None:
        self.system, self.dt_s = system, dt_s
        self.keys = [*state_keys(system), *input_keys(system), ("one", "")]
        self.index = {key: k for k, key in enumerate(self.keys)}
        self.shed_mw = {area.name: 0.0 for area in system.areas}
        self._known: dict[Any, np.ndarray] = {}

    def named(self, x: np.ndarray) -> Signals:
        """Return the rows of ``x`` by key."""
        return dict(zip(self.keys, x, strict=True))

    def sides(self, x: np.ndarray) -> np.ndarray:
        """Say for each limiter, and each column of ``x``, if it is low (-1), free or high (1)."""
        sides = []

        def watch(signal: Any, low: float, high: float) -> Any:
            sides.append((signal > high).astype(int) - (signal < low))
            return np.minimum(np.maximum(signal, low), high)

        Equations(self.system, self.named(x), watch)
        return np.reshape(sides, (-1, x.shape[1]))

    def run(self, x: np.ndarray, count: int) -> np.ndarray:
        """Return ``x`` and up to ``count`` more samples as columns, until a limiter changes."""
        sides = self.sides(x[:, None])
        leap, samples = self._transition(tuple(sides.flat)), np.empty((len(x), count + 1))
        samples[:, 0], done = x, 1
        with np.errstate(all="ignore"):  # an unstable system may overflow further on
            while done <= count:  # each leap doubles the samples in hand
                more = min(done, count + 1 - done)
                samples[:, done : done + more] = leap @ samples[:, :more]
                leap, done = leap @ leap, done + more
        samples = samples[:, : first_true(~(abs(samples) < 1e100).all(axis=0))]
        if samples.shape[1] < 2:
            raise InputError("The response overflows in one step. Check the gains and dt_s.")
        if not sides.size:
            return samples
        return samples[:, : first_true((self.sides(samples) != sides).any(axis=0)) + 1]

    def _transition(self, sides: tuple[int, ...]) -> np.ndarray:
        """Return exp(A dt), with each limiter held on its side."""
        mode = (sides, *self.shed_mw.values())
        if mode not in self._known:
            rows = np.eye(len(self.keys))
            each: Iterator[int] = iter(sides)

            def hold(signal: Any, low: float, high: float) -> Any:
                side = next(each)
                return (high if side > 0 else low) * rows[-1] if side else signal

            rates = Equations(self.system, self.named(rows), hold, self.shed_mw).rates
            a = np.array([rates.get(key, 0 * rows[0]) for key in self.keys])
            with np.errstate(all="ignore"):
                self._known[mode] = expm(a * self.dt_s)
        return self._known[mode]


def first_true(flags: Any) -> int:
    """Return the place of the first true flag, or their number if there is none."""
    return int(flags.argmax()) if flags.any() else len(flags)
