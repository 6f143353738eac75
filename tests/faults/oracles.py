"""Two fault solvers that use no sequence network: a phase-frame nodal solution, and OpenDSS."""

from math import inf, sqrt

import numpy as np

from ps_course.network import Branch, Bus, Generator, Network

a = np.exp(2j * np.pi / 3)
ABC = np.array([1, a * a, a])
BOLTED = 1e-7  # pu: OpenDSS needs a fault resistance above zero

# Per limb: which terminals each winding joins, and its sense.
STAR, LEADING, LAGGING = (
    np.eye(3),
    np.eye(3) - np.eye(3)[[1, 2, 0]],
    np.eye(3) - np.eye(3)[[2, 0, 1]],
)


def six_bus(t1="Dyn11", t2="YNd1", t3="Dyn1", zn_pu=0.02 + 0.05j, tap=1.0):
    """Two stations, a 220 kV ring of three lines, and a 33 kV load bus."""
    return Network(
        [
            Bus(1, "slack", v_pu=1.03, base_kv=20),
            Bus(2, base_kv=220),
            Bus(3, base_kv=220, load_mw=60, load_mvar=25),
            Bus(4, base_kv=220, shunt_mvar=10),
            Bus(5, "pv", v_pu=1.01, base_kv=11),
            Bus(6, base_kv=33, load_mw=40, load_mvar=15),
        ],
        [
            Branch(1, 2, 0.002 + 0.08j, connection=t1, tap=tap),
            Branch(2, 3, 0.01 + 0.10j, z0_pu=0.04 + 0.32j, b_pu=0.05),
            Branch(3, 4, 0.02 + 0.12j, z0_pu=0.07 + 0.35j),
            Branch(4, 2, 0.02 + 0.15j, z0_pu=0.08 + 0.50j),
            Branch(4, 5, 0.003 + 0.10j, connection=t2),
            Branch(3, 6, 0.005 + 0.15j, connection=t3, tap=1 / tap),
        ],
        [
            Generator(1, x1_pu=0.15, x2_pu=0.17, x0_pu=0.05, zn_pu=zn_pu),
            Generator(5, 35, x1_pu=0.25, x0_pu=0.08, zn_pu=inf),
        ],
    )


def circulant(zero, positive, negative):
    """The matrix that multiplies the three balanced sets by these three numbers."""
    sets = (np.ones(3), ABC, ABC.conj())
    values = (zero, positive, negative)
    return sum(x * np.outer(s, s.conj()) / 3 for x, s in zip(values, sets, strict=True))


def sides(connection):
    word = connection.lower().rstrip("0123456789")
    first = "yn" if word.startswith("yn") else word[0]
    return first, word[len(first) :], int(connection[len(word) :])


def branch_matrix(b, solved):
    """6 by 6: a coupled line, or three single-phase units wired into a bank."""
    if b.connection is None:
        z_self, z_mutual = (b.z0_pu + 2 * b.z_pu) / 3, (b.z0_pu - b.z_pu) / 3
        y = np.linalg.inv(z_mutual + (z_self - z_mutual) * np.eye(3))
        end = y + solved * 0.5j * b.b_pu * (np.eye(3) - 1 / 3)
        return np.block([[end, -y], [-y, end]])
    first, second, hours = sides(b.connection)
    wirings = {"yn": [STAR], "y": [STAR], "d": [LEADING / sqrt(3), LAGGING / sqrt(3)]}
    lagging = ABC * np.exp(-1j * np.pi / 6 * hours)
    one = wirings[first][0]
    other = next(  # try every way to wire the second side until it gives the clock number
        wired
        for base in wirings[second]
        for roll in range(3)
        for wired in (np.roll(base, roll, 0), -np.roll(base, roll, 0))
        if np.allclose(one @ ABC, wired @ lagging)
    )
    c = np.hstack([one / (b.tap if solved else 1), -other])
    if "y" in (first, second):  # an open star point makes the limbs' currents sum to zero
        c -= c.mean(axis=0)
    return c.T @ c / b.z_pu


def paths(kind, zf):
    """The fault as impedances between nodes; 1, 2, 3 are the phases and 0 is earth."""
    return {
        "3ph": [(1, 0, zf), (2, 0, zf), (3, 0, zf)],
        "slg": [(1, 0, zf)],
        "ll": [(2, 3, zf)],
        "llg": [(2, 3, 0), (2, 0, zf)],
    }[kind]


def phase_frame(net, flow, lag_deg, *, short=None, broken=None):
    """Return phase voltages by bus, currents into each branch, and machine currents.

    ``short`` is (bus, kind, zf) and ``broken`` (branch position, end, phases).
    """
    n, solved = len(net.buses), flow is not None
    v = (flow.v_pu if solved else np.ones(n)) * np.exp(-1j * np.radians(lag_deg))
    nodes = {bus: 3 * k + np.arange(3) for k, bus in enumerate(net.ids)}
    y, j = np.zeros((3 * n + 3, 3 * n + 3), complex), np.zeros(3 * n + 3, complex)

    def add(where, matrix):
        y[np.ix_(where, where)] += matrix

    add(np.arange(3 * n), 1e-7j * np.eye(3 * n))  # stray capacitance holds a floating section
    ends = [np.r_[nodes[b.from_bus], nodes[b.to_bus]] for b in net.branches]
    spare = 3 * n + np.arange(3)
    for phase in range(3):
        if broken and "abc"[phase] in broken[2]:
            ends[broken[0]][3 * broken[1] + phase] = spare[phase]
        y[spare[phase], spare[phase]] += 1e-13
    matrices = [branch_matrix(b, solved) for b in net.branches]
    for where, matrix in zip(ends, matrices, strict=True):
        add(where, matrix)
    for k, bus in enumerate(net.buses if solved else []):
        drawn = (bus.load_mw - 1j * bus.load_mvar) / abs(v[k]) ** 2 + 1j * bus.shunt_mvar
        add(nodes[bus.id], drawn / net.base_mva * (np.eye(3) - 1 / 3))
    machines = []
    for g in net.generators:
        v_g = v[net.index(g.bus)]
        i_g = np.conj(flow.generation(g.bus) / net.base_mva / v_g) if solved else 0
        y0 = 0 if g.zn_pu == inf else 1 / (1j * g.x0_pu + 3 * g.zn_pu)
        y_g = circulant(y0, -1j / g.x1_pu, -1j / (g.x2_pu or g.x1_pu))
        machines.append((nodes[g.bus], y_g, (v_g + 1j * g.x1_pu * i_g) * ABC))
        add(nodes[g.bus], y_g)
        j[nodes[g.bus]] += y_g @ machines[-1][2]
    for p, q, z in paths(*short[1:]) if short else []:  # each adds its current as an unknown
        link = np.zeros(len(j))
        link[nodes[short[0]]] = (np.eye(4)[p] - np.eye(4)[q])[1:]
        y, j = np.block([[y, link[:, None]], [link, -z]]), np.append(j, 0)
    x = np.linalg.solve(y, j)[: 3 * n + 3]
    into = np.array([matrix @ x[where] for where, matrix in zip(ends, matrices, strict=True)])
    return x[:-3].reshape(n, 3), into, np.array([m @ (e - x[at]) for at, m, e in machines])


def opendss(net, lag_deg, bus, kind, zf):
    """Return phase voltages and from-end currents, in pu, for a fault on the unloaded network."""
    import opendssdirect as dss

    def kv(bus):
        return net.bus(bus).base_kv

    def ohm(z, bus):
        z = complex(z) * kv(bus) ** 2 / net.base_mva
        return z.real, z.imag

    script = ["clear", "new circuit.test bus1=unused"]
    for k, g in enumerate(net.generators):
        z0 = 1e9j if g.zn_pu == inf else 1j * g.x0_pu + 3 * g.zn_pu
        z1, z2, z0 = (list(ohm(z, g.bus)) for z in (1j * g.x1_pu, 1j * (g.x2_pu or g.x1_pu), z0))
        script.append(
            f"new vsource.g{k} bus1={g.bus} basekv={kv(g.bus)} pu=1 "
            f"angle={-lag_deg[net.index(g.bus)]} z1={z1} z0={z0} z2={z2}"
        )
    names = []
    for k, b in enumerate(net.branches):
        names.append(f"{'transformer' if b.connection else 'line'}.b{k}")
        if b.connection:
            first, second, hours = sides(b.connection)
            conns = ["delta" if side == "d" else "wye" for side in (first, second)]
            f, t = (
                f"{at}.1.2.3.{4 + k}" if side == "y" else at
                for at, side in ((b.from_bus, first), (b.to_bus, second))
            )
            low_side_lags = (hours == 1) == (kv(b.from_bus) > kv(b.to_bus))
            script.append(
                f"new {names[-1]} buses=[{f} {t}] conns=[{' '.join(conns)}] ppm=1e-6 "
                f"kvs=[{kv(b.from_bus)} {kv(b.to_bus)}] kvas=[1e5 1e5] xhl={100 * b.z_pu.imag} "
                f"%loadloss={100 * b.z_pu.real} leadlag={'lag' if low_side_lags else 'lead'}"
            )
        else:
            (r1, x1), (r0, x0) = ohm(b.z_pu, b.to_bus), ohm(b.z0_pu, b.to_bus)
            script.append(
                f"new {names[-1]} bus1={b.from_bus} bus2={b.to_bus} "
                f"r1={r1} x1={x1} r0={r0} x0={x0} c1=0 c0=0"
            )
    for b in net.ids:  # stray capacitance of 1e-6 pu holds a floating section
        script.append(f"new capacitor.c{b} bus1={b} kv={kv(b)} kvar=0.1")
    for k, (p, q, r) in enumerate(paths(kind, zf)):
        script.append(f"new fault.f{k} bus1={bus}.{p} bus2={bus}.{q} r={ohm(r or BOLTED, bus)[0]}")
    for line in [*script, "solve mode=direct"]:
        dss.Text.Command(line)
    v = dict(zip(dss.Circuit.AllNodeNames(), _complex(dss.Circuit.AllBusVolts()), strict=True))
    volts = [[v[f"{b}.{p}"] * sqrt(3) / 1e3 / kv(b) for p in (1, 2, 3)] for b in net.ids]
    amperes = []
    for name, b in zip(names, net.branches, strict=True):
        dss.Circuit.SetActiveElement(name)
        amperes.append(_complex(dss.CktElement.Currents())[:3] * sqrt(3) * kv(b.from_bus) / 1e5)
    return np.array(volts), np.array(amperes)


def _complex(pairs):
    return np.array(pairs, float).view(complex)
