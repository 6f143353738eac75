"""A tower's constants as OpenDSS computes them, wire by wire."""

import numpy as np
import opendssdirect as dss

from ps_course.lines import Tower, conductor

DRAKE, PHEASANT, HAWK = conductor("Drake"), conductor("Pheasant"), conductor("Hawk")
TOWERS = {
    "flat": Tower.flat(7, 15, DRAKE),
    "triangle": Tower({"a": (-3, 14), "b": (0.5, 19), "c": (4, 14)}, HAWK),
    "quad bundles": Tower.flat(14, 24, PHEASANT, bundle=4),
    "double circuit": Tower(
        {"a": [(-7, 40), (7, 20)], "b": [(-9, 30), (9, 30)], "c": [(-7, 20), (7, 40)]},
        DRAKE,
        bundle=2,
    ),
    "earth wires": Tower.flat(
        10, 20, DRAKE, bundle=2, earth_wires=[(-7, 28), (7, 28)], earth_conductor=HAWK
    ),
}


def wire_matrices(tower, f_hz=50):
    """Return Z in ohm/km and C in F/m, with a row for each wire, earth wires last."""
    kinds = {"phase": tower.conductor, "earth": tower.earth_conductor or tower.conductor}
    wires = [(z, "phase") for at in tower.wires.values() for z in at]
    wires += [(z, "earth") for z in tower.earth_wires]
    n = len(wires)
    commands = ["clear", f"set defaultbasefrequency={f_hz}", "new circuit.c"]
    commands += [
        f"new wiredata.{name} radius={c.radius_m} gmrac={c.gmr_m} rac={c.r_ohm_per_km} "
        "radunits=m gmrunits=m runits=km"
        for name, c in kinds.items()
    ]
    commands += [
        f"new linegeometry.g nconds={n} nphases={n} reduce=no "
        + " ".join(
            f"cond={k + 1} wire={kind} x={z.real:.12f} h={z.imag:.12f} units=m"
            for k, (z, kind) in enumerate(wires)
        ),
        "new line.l bus1=sourcebus bus2=b geometry=g length=1 units=km earthmodel=carson",
        "solve",
    ]
    engine = dss.NewContext()
    for command in commands:
        engine.Text.Command(command)
    engine.Lines.Name("l")
    r, x, c = (
        np.reshape(get(), (n, n))
        for get in (engine.Lines.RMatrix, engine.Lines.XMatrix, engine.Lines.CMatrix)
    )
    return r + 1j * x, 1e-12 * c


def phase_matrices(tower):
    """Tie each phase's wires together. Earth wires are at zero potential and carry no current."""
    z, c = wire_matrices(tower)
    tie = np.repeat(np.eye(len(tower.wires)), [len(w) for w in tower.wires.values()], axis=0)
    m = len(tie)
    return np.linalg.inv(tie.T @ np.linalg.solve(z[:m, :m], tie)), tie.T @ c[:m, :m] @ tie


def positive_sequence(matrix):
    return np.diag(matrix).mean() - matrix[np.triu_indices(3, 1)].mean()
