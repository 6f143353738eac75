"""The IEEE 13-node feeder with generators, faulted here and in OpenDSS."""

from dataclasses import replace

import numpy as np

from ps_course.faults import to_sequence
from ps_course.feeders import Feeder, Generator, Load, ieee13, newton
from ps_course.protection import feeder_fault, thevenin
from ps_course.protection.feeder_faults import possible_kinds
from tests.feeders.opendss import solve, terminals

MACHINE = {"z1_pu": 0.01 + 0.18j, "z2_pu": 0.02 + 0.22j, "z0_pu": 0.01 + 0.08j, "control": "mean"}
GENERATORS = (
    Generator("675", 1200, kva=2000, zn_pu=0.05, **MACHINE),
    Generator("634", 200, kva=400, v_pu=1.01, **MACHINE),
)
BOLTED_OHM = 1e-6  # OpenDSS needs some resistance


def loaded_flow(generators):
    """Loads are impedances, so that both programs mean the same by them during a fault."""
    feeder = ieee13().with_source(z1_ohm=(0.01 + 0.08j) * 4.16**2 / 5)
    elements = [replace(e, model="Z") if isinstance(e, Load) else e for e in feeder.elements]
    return newton(Feeder(feeder.source, [*elements, *generators]))


def machines(flow):
    """Each machine as a balanced source behind its sequence impedances."""
    feeder, commands = flow.feeder, []
    for k, (g, amps) in enumerate(zip(feeder.generators, flow.generator_amps, strict=True)):
        kv = feeder.buses[g.bus].kv
        z = np.array([g.z0_pu + 3 * g.zn_pu, g.z1_pu, g.z2_pu]) * 1e3 * kv**2 / g.kva
        e = to_sequence(flow.v_volts(g.bus))[1] + z[1] * to_sequence(amps)[1]
        ohms = " ".join(f"Z{n}=[{z[n].real} {z[n].imag}]" for n in (1, 2, 0))
        commands.append(
            f"New Vsource.g{k} bus1={terminals(feeder, g.bus)} basekv={kv} "
            f"pu={abs(e) * 3**0.5 / (1e3 * kv)} angle={np.angle(e, deg=True)} {ohms}"
        )
    return commands


def resistors(feeder, bus, kind, phases, ohm):
    """The fault as single resistors. Node 9 of the bus is a free star point."""
    nodes, name = [terminals(feeder, bus, p) for p in phases], terminals(feeder, bus)
    earth, star = f"{name}.0", f"{name}.9"
    legs = {
        "ll": [(nodes[0], nodes[-1], ohm)],
        "llg": [*((node, star, 0) for node in nodes), (star, earth, ohm)],
    }.get(kind, [(node, star if kind == "lll" else earth, ohm) for node in nodes])
    return [
        f"New Fault.f{k} phases=1 bus1={a} bus2={b} r={r or BOLTED_OHM}"
        for k, (a, b, r) in enumerate(legs)
    ]


def compare(generators, ohm):
    """Yield (bus, kind, ours, theirs): amperes in the fault's first phase and in the machines."""
    flow = loaded_flow(generators)
    feeder, before = flow.feeder, thevenin(flow)
    for bus, found in feeder.buses.items():
        for kind in possible_kinds(feeder, bus):
            phases = found.phases[: {"slg": 1, "ll": 2, "llg": 2}.get(kind, 3)]
            ours = feeder_fault(before, bus, kind, phases=phases, z_fault_ohm=ohm)
            extra = [*machines(flow), *resistors(feeder, bus, kind, phases, ohm)]
            dss = solve(feeder.without(Generator), *extra)
            theirs = [_amps(dss, "Fault.f0")[:1]]
            theirs += [-_amps(dss, f"Vsource.g{k}")[:3] for k in range(len(generators))]
            first = ours.amps["abc".index(phases[0])]
            yield bus, kind, np.r_[first, *ours.generator_amps], np.concatenate(theirs)


def _amps(dss, element):
    dss.Circuit.SetActiveElement(element)
    return np.array(dss.CktElement.Currents()).view(complex)
