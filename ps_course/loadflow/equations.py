"""The load-flow equations: what is known at each bus, and how far some voltages miss it."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from ps_course.errors import InputError
from ps_course.loadflow.linear import Pattern
from ps_course.network import Network
from ps_course.network.admittance import Entries, ybus_entries
from ps_course.network.checks import name_buses
from ps_course.network.power import power_sums

Start = str | ArrayLike


@dataclass(frozen=True, eq=False)
class Equations:
    """P is known at ``p_buses``, where δ is sought; Q is known at ``q_buses``, where |V| is."""

    network: Network
    y: Entries
    s: np.ndarray  # scheduled injections
    p_buses: np.ndarray
    q_buses: np.ndarray

    @classmethod
    def of(cls, network: Network) -> "Equations":
        """Set up the equations of a network in which every bus can reach a slack bus."""
        network.require_slack()
        p_buses = np.flatnonzero(network.kinds != "slack")
        q_buses = np.flatnonzero(network.kinds == "pq")
        return cls(network, ybus_entries(network), network.injection_pu, p_buses, q_buses)

    def mismatch(self, v: np.ndarray) -> np.ndarray:
        """Return scheduled less computed power: every ΔP, then every ΔQ."""
        ds = self.s - power_sums(self.y, v)
        return np.concatenate([ds.real[self.p_buses], ds.imag[self.q_buses]])

    def rounding(self) -> np.ndarray:
        """Return the mismatch that rounding alone may leave beside a very small impedance."""
        i, _, y = self.y
        noise = np.minimum(4 * np.finfo(float).eps * np.bincount(i, np.abs(y)), 1e-5)
        return np.concatenate([noise[self.p_buses], noise[self.q_buses]])

    def corrected(self, v: np.ndarray, step: np.ndarray) -> np.ndarray:
        """Return the voltages after a step that lists every Δδ, then every Δ|V|."""
        angle, magnitude = np.angle(v), np.abs(v)
        angle[self.p_buses] += step[: len(self.p_buses)]
        magnitude[self.q_buses] += step[len(self.p_buses) :]
        return magnitude * np.exp(1j * angle)

    def pattern(self, coupled: bool = True) -> tuple[Pattern, np.ndarray]:
        """Return the places of the Jacobian's non-zeros, and which candidates fill them.

        The candidates are ∂P/∂δ, ∂P/∂|V|, ∂Q/∂δ and ∂Q/∂|V| at every entry of Y-bus. Without
        ``coupled``, the second and third of these are left out.
        """
        i, k, _ = self.y
        size = len(self.p_buses) + len(self.q_buses)
        p, q = np.full((2, len(self.s)), -1, np.int32)  # each bus's equations; -1 for none
        p[self.p_buses] = np.arange(len(self.p_buses))
        q[self.q_buses] = np.arange(len(self.p_buses), size)
        rows = np.concatenate([p[i], p[i], q[i], q[i]])
        columns = np.concatenate([p[k], q[k], p[k], q[k]])
        wanted = (rows >= 0) & (columns >= 0)
        wanted[len(i) : 3 * len(i)] &= coupled
        used = np.flatnonzero(wanted)
        return Pattern(rows[used], columns[used], size), used

    def start(self, start: Start) -> np.ndarray:
        """Return first voltages that honour every set point."""
        net = self.network
        magnitude = net.column("buses", "v_pu").copy()
        angle = np.radians(net.column("buses", "angle_deg"))
        if not isinstance(start, str):
            v = checked_voltages(net, start)
            magnitude[self.q_buses] = np.abs(v[self.q_buses])
            angle[self.p_buses] = np.angle(v[self.p_buses])
        elif start not in ("stored", "flat"):
            raise InputError(f"start must be 'stored', 'flat' or the voltages, not {start!r}.")
        elif start == "flat" or not self._angles_fit_the_slack(angle):
            slack, reference = net.kinds == "slack", np.zeros(len(angle))
            reference[net.islands[slack]] = angle[slack]
            magnitude[self.q_buses] = 1
            angle[self.p_buses] = reference[net.islands[self.p_buses]]
        return magnitude * np.exp(1j * angle)

    def _angles_fit_the_slack(self, angle: np.ndarray) -> bool:
        """A slack angle far from its neighbours' would lead to the low-voltage solution."""
        net, (f, t) = self.network, self.network.ends
        slack = net.kinds == "slack"
        across = angle[f] - angle[t] - np.radians(net.column("branches", "shift_deg"))
        beside = (slack[f] != slack[t]) & net.column("branches", "in_service")
        return bool((np.cos(across[beside]) > np.cos(np.radians(25))).all())

    @cached_property
    def q_range(self) -> tuple[np.ndarray, np.ndarray]:
        """The least and greatest reactive injection at each PV bus; elsewhere unbounded."""
        net, pv = self.network, self.network.kinds == "pv"
        low, high = (
            np.where(pv, net.generator_total(limit) / net.base_mva - net.load_pu.imag, free)
            for limit, free in (("q_min_mvar", -np.inf), ("q_max_mvar", np.inf))
        )
        if crossed := [net.ids[i] for i in np.flatnonzero(~(low <= high))]:
            raise InputError(f"q_min_mvar is above q_max_mvar at {name_buses(crossed)}.")
        return low, high

    def limited(self, side: np.ndarray) -> "Equations":
        """Make PQ buses of those whose ``side`` is +1 (at the upper limit) or -1 (the lower)."""
        low, high = self.q_range
        q = np.select([side > 0, side < 0], [high, low], self.s.imag)
        q_buses = np.flatnonzero((self.network.kinds == "pq") | (side != 0))
        return replace(self, s=self.s.real + 1j * q, q_buses=q_buses)


def checked_voltages(network: Network, v_pu: ArrayLike) -> np.ndarray:
    """Return one complex voltage for each bus, or refuse."""
    v = np.asarray(v_pu)
    n = len(network.buses)
    if v.shape != (n,) or v.dtype.kind not in "iufc" or not (np.isfinite(v) & (v != 0)).all():
        raise InputError(f"Give {n} voltages in per unit, one for each bus, finite and not zero.")
    return v.astype(complex)
