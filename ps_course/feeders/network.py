"""The admittance matrix of a feeder. A node is one phase of one bus."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from ps_course.errors import InputError
from ps_course.feeders._checks import Array, instance
from ps_course.feeders.branches import Branch, Line, Regulator, Transformer
from ps_course.feeders.devices import Capacitor, Device
from ps_course.feeders.model import Feeder

Stamp = tuple[list[int], Array]  # some nodes, and a matrix to add on their rows and columns
LEAKAGE = 1e-7  # of a transformer's admittance: ties an unearthed section to earth


@dataclass(frozen=True, eq=False, repr=False)
class Nodes:
    """A feeder's nodes in order: ``nodes[k]`` is (bus, phase), of nominal ``base_volts``."""

    feeder: Feeder
    nodes: list[tuple[str, str]]
    index: dict[tuple[str, str], int]
    base_volts: Array

    def at(self, bus: object, phases: str | None = None) -> list[int]:
        """Return the rows of ``phases`` of a bus: by default all that it has, in the order abc."""
        present = self.feeder.bus(bus).phases
        try:
            return [self.index[str(bus), p] for p in (present if phases is None else phases)]
        except KeyError:
            raise InputError(f"Bus {bus} has phases {present!r}, not {phases!r}.") from None


@dataclass(frozen=True, eq=False, repr=False)
class Admittance(Nodes):
    """A feeder's passive network: I = ``y_s`` V, in amperes, siemens and volts to earth.

    ``y_s`` holds the branches and capacitors; the source, loads and generators are left out.
    ``series`` has each branch's part of it, and ``shunts`` the line charging and capacitors.
    ``unearthed`` maps each bus that no source or transformer earths to its section's first bus.
    Where nothing at all joins a section to earth, a minute zero-sequence admittance in ``anchors``
    does, so that the matrix is regular and the first bus has no zero-sequence voltage.
    """

    y_s: sparse.csr_array
    series: dict[Branch, Stamp]
    shunts: list[Stamp]
    anchors: list[Stamp]
    unearthed: dict[str, str]

    @property
    def idle_anchors(self) -> dict[str, Stamp]:
        """By bus, the anchors that carry no current, their section having no device in star."""
        stars = [d for d in self.feeder.all(Device) if d.connection == "star"]
        loaded = {self.unearthed.get(d.bus) for d in stars}
        by_bus = {self.nodes[rows[0]][0]: (rows, y) for rows, y in self.anchors}
        return {bus: stamp for bus, stamp in by_bus.items() if bus not in loaded}


def admittance(feeder: Feeder) -> Admittance:
    """Return the nodal admittance matrix of ``feeder``, in siemens, with its node numbering.

    >>> from ps_course.feeders import ieee13
    >>> network = admittance(ieee13())
    >>> network.y_s.shape, network.at("650")
    ((38, 38), [0, 1, 2])
    """
    instance("feeder", feeder, Feeder)
    nodes = [(name, phase) for name, bus in feeder.buses.items() for phase in bus.phases]
    index = {node: k for k, node in enumerate(nodes)}
    base_volts = np.array([feeder.buses[name].kv for name, _ in nodes]) * 1e3 / np.sqrt(3)
    at = Nodes(feeder, nodes, index, base_volts).at
    series, shunts = {}, []
    for branch in feeder.branches:
        near, far = at(branch.from_bus, branch.ends[0]), at(branch.to_bus, branch.ends[1])
        series[branch] = (near + far, branch.admittance(feeder.buses[branch.to_bus].kv))
        if isinstance(branch, Line) and (y_end := branch.y_end_s).any():
            shunts += [(near, y_end), (far, y_end)]
    for bank in feeder.capacitors:
        shunts.append((at(bank.bus, bank.phases), _capacitor(bank, feeder.buses[bank.bus].kv)))
    unearthed = _unearthed(feeder)
    for regulator in feeder.all(Regulator):
        if regulator.to_bus in unearthed and len(set(regulator.taps)) > 1:
            raise InputError(f"{regulator} is in star, so unequal taps need an earthed section.")
    anchors = []
    for first in dict.fromkeys(unearthed.values()):
        inside = [y for rows, y in shunts if unearthed.get(nodes[rows[0]][0]) == first]
        if not any(abs(y.sum()) > 1e-9 * abs(y).max() for y in inside):
            rows = at(first)
            ends, y = next(series[t] for t in feeder.all(Transformer) if rows[0] in series[t][0])
            own_s = abs(y.diagonal()[ends.index(rows[0])])
            anchors.append((rows, np.full((len(rows),) * 2, -1j * LEAKAGE * own_s / 3)))
    y_s = assemble([*series.values(), *shunts, *anchors], len(nodes))
    return Admittance(feeder, nodes, index, base_volts, y_s, series, shunts, anchors, unearthed)


def assemble(stamps: Iterable[Stamp], size: int) -> sparse.csr_array:
    """Add up small matrices, each on the rows and columns of its nodes, into a sparse one."""
    rows: list[int] = []
    columns: list[int] = []
    values = [np.zeros(0, complex)]
    for nodes, y in stamps:
        rows += [i for i in nodes for _ in nodes]
        columns += nodes * len(nodes)
        values.append(y.ravel())
    where = np.array(rows, int), np.array(columns, int)
    return sparse.csr_array((np.concatenate(values), where), shape=(size, size))


def _capacitor(bank: Capacitor, kv: float) -> Array:
    c = np.array([[(p == leg[0]) - (p == leg[1:]) for p in bank.phases] for leg in bank.legs])
    leg_kv = kv if bank.connection == "delta" else kv / np.sqrt(3)
    return c.T @ np.diag(1j * bank.kvar / (1e3 * leg_kv**2)) @ c


def _unearthed(feeder: Feeder) -> dict[str, str]:
    """Map each bus with no path for earth current to the first bus of its section."""
    banks = [t for t in feeder.all(Transformer) if t.connection != "Yg-Yg"]
    if not banks:
        return {}
    order = {name: k for k, name in enumerate(feeder.buses)}
    joined = {name: name for name in feeder.buses}

    def first(bus: str) -> str:
        while joined[bus] != bus:
            bus = joined[bus]
        return bus

    for branch, _ in feeder.walk:
        if branch not in banks:  # zero-sequence current passes through it
            one, other = sorted(
                (first(branch.from_bus), first(branch.to_bus)), key=order.__getitem__
            )
            joined[other] = one
    earthed = {feeder.source.bus}
    earthed |= {first(t.from_bus) for t in banks if t.connection == "Yg-D"}
    earthed |= {first(t.to_bus) for t in banks if t.connection == "D-Yg"}
    return {bus: first(bus) for bus in feeder.buses if first(bus) not in earthed}
