"""The same systems by other routes: python-control's blocks, and a general ODE solver."""

import control as ct
import numpy as np
from scipy.integrate import solve_ivp

from ps_course.frequency import Area, System, Tie, Unit, hydro, reheat


def three_areas(f_hz=50, gain=0.0, **limits):
    """A ring with every kind of turbine, and units of unequal size."""
    units = {
        "A": [Unit("A1", 1200, 5, 0.05, **limits), Unit("A2", 600, 4, 0.04, reheat(), **limits)],
        "B": [Unit("B1", 900, 3, 0.05, hydro(), **limits), Unit("B2", 2000, 6, 0.06, **limits)],
        "C": [Unit("C1", 800, 4, 0.05, reheat(), **limits), Unit("C2", 500, 6, None, **limits)],
    }
    loads = {"A": 1500, "B": 2300, "C": 1000}
    areas = [Area(name, units[name], loads[name], 1.5, agc_gain_per_s=gain) for name in units]
    ties = [Tie("A", "B", 270), Tie("B", "C", 150), Tie("C", "A", 90)]
    return System(areas, ties, f_hz=f_hz)


def interconnected(system, base_mva=1000):
    """Wire the textbook's blocks, in per unit on one base, with an integrator for each tie."""
    s, blocks = ct.tf("s"), []

    def block(g, source, output):
        blocks.append(ct.ss(ct.tf(g * s**0), inputs=source, outputs=output))

    def add(sources, output):
        blocks.append(ct.summing_junction(sources, output))

    for k, tie in enumerate(system.ties):
        add([f"w{tie.start}", f"-w{tie.end}"], f"slip{k}")
        block(2 * np.pi * system.f_hz * tie.mw_per_rad / base_mva / s, f"slip{k}", f"tie{k}")
    for area in system.areas:
        a, total = area.name, sum(unit.rating_mva for unit in area.units)
        ends = [(k, t) for k, t in enumerate(system.ties) if a in (t.start, t.end)]
        add([f"tie{k}" if t.start == a else f"-tie{k}" for k, t in ends], f"export{a}")
        d = area.damping_pu * area.load_mw / base_mva
        gains = [u.rating_mva / base_mva / u.droop_pu if u.droop_pu else 0 for u in area.units]
        block(sum(gains) + d, f"w{a}", f"bias{a}")
        add([f"export{a}", f"bias{a}"], f"ace{a}")
        block(-area.agc_gain_per_s / s, f"ace{a}", f"order{a}")
        for unit, gain in zip(area.units, gains, strict=True):
            u, g = unit.name, 1 / (1 + unit.governor_s * s)
            for lead, lag in unit.turbine.compensation + unit.turbine.blocks:
                g *= (1 + lead * s) / (1 + lag * s)
            block(unit.rating_mva / total, f"order{a}", f"ref{u}")
            block(gain, f"w{a}", f"droop{u}")
            add([f"ref{u}", f"-droop{u}"], f"error{u}")
            block(g, f"error{u}", f"pm{u}")
        add([*(f"pm{u.name}" for u in area.units), f"-load{a}", f"-export{a}"], f"net{a}")
        m = sum(2 * unit.h_s * unit.rating_mva for unit in area.units) / base_mva
        block(1 / (m * s + d), f"net{a}", f"w{a}")
    names = [area.name for area in system.areas]
    outputs = [kind + a for kind in ("w", "export", "ace") for a in names]
    return ct.interconnect(blocks, inputs=[f"load{a}" for a in names], outputs=outputs)


def one_steam_area(area, lost_mw, t_s, f_hz=50):
    """Integrate one steam unit with its limits, and find each relay's crossing as an event."""
    (unit,) = area.units

    def rates(t, x, load_mw):
        df, valve, p = x
        seen = np.sign(df) * max(abs(df) - unit.dead_band_hz, 0)
        wanted = -seen / f_hz / unit.droop_pu * unit.rating_mva
        wanted = np.clip(wanted, -unit.reserve_down_mw, unit.reserve_mw)
        demand = load_mw * (1 + area.damping_pu * df / f_hz)
        return [
            (area.load_mw - lost_mw + p - demand) * f_hz / (2 * unit.h_s * unit.rating_mva),
            np.clip((wanted - valve) / unit.governor_s, -unit.ramp_mw_per_s, unit.ramp_mw_per_s),
            (valve - p) / unit.turbine.blocks[0][1],
        ]

    stages = list(area.shedding.stages) if area.shedding else []
    df, trips, start, x, load_mw = np.zeros_like(t_s), [], 0, [0, 0, 0], area.load_mw
    picked_up = {}
    while True:
        events = [lambda t, x, _, f=stage.f_hz: f_hz + x[0] - f for stage in stages]
        options = {"rtol": 1e-9, "atol": 1e-10, "dense_output": True, "events": events}
        run = solve_ivp(rates, (start, t_s[-1]), x, "LSODA", args=(load_mw,), **options)
        df[t_s >= start] = run.sol(t_s[t_s >= start])[0]
        if not stages or (stages[0] not in picked_up and not len(run.t_events[0])):
            return df, trips
        crossed = {s: t[0] for s, t in zip(stages, run.t_events, strict=True) if len(t)}
        stage = stages.pop(0)
        start = (crossed | picked_up)[stage] + stage.delay_s
        picked_up = {s: t for s, t in (crossed | picked_up).items() if t <= start}
        x, load_mw = run.sol(start), load_mw * (1 - stage.shed_pct / 100)
        trips.append(start)
