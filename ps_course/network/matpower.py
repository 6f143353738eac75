"""Read a MATPOWER case file, or one of the built-in IEEE cases, into a network."""

import re
from collections import Counter
from dataclasses import replace
from functools import cache
from itertools import product
from math import inf
from pathlib import Path
from typing import Any

import numpy as np

from ps_course.costs import Cost, PiecewiseLinear, Polynomial
from ps_course.errors import InputError
from ps_course.network.checks import name_buses
from ps_course.network.elements import Branch, Bus, Generator
from ps_course.network.matlab.script import run_case
from ps_course.network.model import Network
from ps_course.reading import read_text

__all__ = ["CASES", "read_case"]

CASES = ("ieee14", "ieee30", "ieee57", "ieee118")

# MATPOWER's names for the same systems. Its case30 is a different one.
_ALIASES = {"case14": "ieee14", "caseieee30": "ieee30", "case57": "ieee57", "case118": "ieee118"}
_KINDS = {1: "pq", 2: "pv", 3: "slack"}
_ISOLATED = 4
_FIELDS = ("baseMVA", "bus", "gen", "branch", "gencost")
_NOT_MODELLED = {
    "dcline": "DC lines",
    "reserves": "reserve zones",
    "if": "interface limits",
    "softlims": "soft limits",
    "A": "extra constraints",
    "N": "extra costs",
}

Rows = list[list[float]]


def read_case(case: str | Path) -> Network:
    """Return the network in a MATPOWER ``.m`` file of up to 50 MB, or a built-in one by name.

    Statements after the tables, such as conversions from ohms and kW, are applied. One that cannot
    be is refused by its line number. The network's ``notes`` say what was left out or overruled.

    >>> read_case("ieee14")
    <ieee14: 14 buses, 20 branches, 5 generators, base 100 MVA>
    """
    path = Path(case).expanduser()
    if not path.is_file():
        name = re.sub(r"[\s_-]", "", str(case).lower())
        if (name := _ALIASES.get(name, name)) in CASES:
            return _built_in(name)
        if Path(f"{path}.m").is_file():
            path = Path(f"{path}.m")
        elif not path.exists():
            raise InputError(f"There is no file {path}. The built-in cases are {', '.join(CASES)}.")
    if path.suffix.lower() == ".mat":
        raise InputError(f"{path} is a MAT-file. Save it as a .m file with MATPOWER's savecase.")
    text = read_text(path)
    try:
        return _network(run_case(text), path.stem)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None


@cache
def _built_in(name: str) -> Network:
    return read_case(Path(__file__).parent / "cases" / f"{name}.m")


def _network(case: dict[str, Any], name: str) -> Network:
    for field, right in product(case, _FIELDS):
        if field != right and field.lower() == right.lower():
            raise InputError(f"mpc.{field} would have no effect: MATPOWER spells it mpc.{right}.")
    base = case.get("baseMVA")
    if not isinstance(base, np.ndarray) or base.size != 1:
        raise InputError("mpc.baseMVA must be set to one number.")
    bus = _table(case, "bus", 13, whole=(0, 1))
    gen = _table(case, "gen", 10, whole=(0,))
    branch = _table(case, "branch", 11, whole=(0, 1))
    notes = [
        f"The {what} in mpc.{field} are not modelled."
        for field, what in _NOT_MODELLED.items()
        if np.size(case.get(field, ()))
    ]
    generators = _with_costs([_generator(row) for row in gen], case.get("gencost"), notes)
    branches = [_branch(row) for row in branch]
    ids = [int(row[0]) for row in bus if row[1] == _ISOLATED]
    if isolated := set(ids):
        notes.append(f"Left out as isolated (type 4), with all attached: {name_buses(ids)}.")
        branches = [x for x in branches if not {x.from_bus, x.to_bus} & isolated]
        generators = [x for x in generators if x.bus not in isolated]
    buses = _buses([row for row in bus if row[1] != _ISOLATED], gen, notes)
    if twice := isolated.intersection(x.id for x in buses):
        raise InputError(f"The network lists {name_buses(sorted(twice))} more than once.")
    network = Network(buses, branches, generators, base_mva=base.item(), name=name, notes=notes)
    overruled = _overruled(network, bus, gen)
    return replace(network, notes=notes + overruled) if overruled else network


def _overruled(network: Network, bus: Rows, gen: Rows) -> list[str]:
    """Say where MATPOWER's conventions do something that the file's editor may not expect."""
    codes, running = {int(row[0]): row[1] for row in bus}, [row for row in gen if row[7] > 0]
    listed = {int(row[0]) for row in gen}
    held = {x.id: x.v_pu for x in network.buses if x.kind != "pq"}
    slack = np.flatnonzero(network.kinds == "slack")
    islands = Counter(network.islands[slack].tolist()) if len(slack) > 1 else Counter()
    found = {
        "Type 2 with no row in mpc.gen, so taken as type 1": {
            i for i, code in codes.items() if code == 2 and i not in listed
        },
        "Type 1 with a generator, so a load flow uses its Qg and ignores its Vg": {
            int(row[0]) for row in running if codes[int(row[0])] == 1
        },
        "Generators on one bus differ in Vg, so a load flow uses the last": {
            int(row[0]) for row in running if abs(held.get(int(row[0]), row[5]) - row[5]) > 1e-6
        },
        "Connected slack buses, each of which holds its angle and ignores its Pg": {
            network.ids[i] for i in slack if islands[network.islands[i]] > 1
        },
    }
    return [f"{what}: {name_buses(sorted(ids))}." for what, ids in found.items() if ids]


def _table(case: dict[str, Any], name: str, width: int, whole: tuple[int, ...]) -> Rows:
    """Return a table's rows. It needs ``width`` columns, and whole numbers in some of them."""
    table = case.get(name)
    if not isinstance(table, np.ndarray):
        raise InputError(f"there is no table mpc.{name}.")
    if not table.size:
        return []
    if table.shape[1] < width:
        raise InputError(f"mpc.{name} has {table.shape[1]} columns, and needs at least {width}.")
    table = table[:, :13].astype(float)
    for row in np.flatnonzero(~table[:, :2].any(axis=1) & (table[:, 5] == 0))[:1]:
        raise InputError(
            f"row {row + 1} of mpc.{name} is empty. In mpc.{name}(k, ...), k counts rows and is "
            "not a bus number; a k past the last row adds empty rows."
        )
    bad = np.isnan(table[:, :width])
    bad[:, whole] |= ~(np.abs(table[:, whole]) < 2**53) | (
        table[:, whole] != table[:, whole].round()
    )
    for row, column in np.argwhere(bad)[:1]:
        raise InputError(
            f"row {row + 1}, column {column + 1} of mpc.{name} cannot be {table[row, column]:g}."
        )
    return table.tolist()


def _buses(rows: Rows, gen: Rows, notes: list[str]) -> list[Bus]:
    """A bus holds its voltage only if a generator is in service there; the last one sets it."""
    set_points = {int(row[0]): row[5] for row in gen if row[7] > 0}
    listed = {int(row[0]) for row in gen}
    buses = []
    for number, code, pd, qd, gs, bs, _, vm, va, kv, _, v_max, v_min in rows:
        if code not in _KINDS:
            raise InputError(f"bus {number:.0f} has type {code:g}; the types are 1, 2, 3 and 4.")
        i, kind = int(number), _KINDS[int(code)]
        v_pu = set_points[i] if kind != "pq" and i in set_points else vm if vm > 0 else 1.0
        buses.append(
            Bus(
                i,
                kind if i in listed else "pq",
                v_pu=v_pu,
                angle_deg=va,
                load_mw=pd,
                load_mvar=qd,
                shunt_mw=gs,
                shunt_mvar=bs,
                v_min_pu=v_min,
                v_max_pu=v_max,
                base_kv=kv,
            )
        )
    slack = [int(row[0]) for row in rows if row[1] == 3]
    if slack and not set_points.keys() & slack:
        idle = f"No generator is in service at slack {name_buses(slack)}"
        held = [k for k, bus in enumerate(buses) if bus.kind == "pv" and bus.id in set_points]
        if not held:
            raise InputError(f"{idle}, or at any PV bus.")
        buses[held[0]] = replace(buses[held[0]], kind="slack")
        notes.append(f"{idle}, so the first PV bus, {buses[held[0]].id}, is the slack bus.")
    return buses


def _generator(row: list[float]) -> Generator:
    bus, pg, qg, q_max, q_min, _, _, status, p_max, p_min = row[:10]
    return Generator(
        int(bus),
        pg,
        q_mvar=qg,
        q_min_mvar=q_min,
        q_max_mvar=q_max,
        p_min_mw=p_min,
        p_max_mw=p_max,
        in_service=status > 0,
    )


def _branch(row: list[float]) -> Branch:
    """A zero tap means a line. A zero rating, or two zero angle limits, means no limit."""
    f, t, r, x, b, rating, _, _, tap, shift, status = row[:11]
    low, high = row[11:] if len(row) == 13 and any(row[11:]) else (-inf, inf)
    if status not in (0, 1):
        raise InputError(f"the status of branch {f:.0f}-{t:.0f} must be 0 or 1, not {status:g}.")
    return Branch(
        int(f),
        int(t),
        complex(r, x),
        b_pu=b,
        tap=tap or 1.0,
        shift_deg=shift,
        in_service=status == 1,
        rating_mva=rating or inf,
        angle_min_deg=-inf if low <= -360 else low,
        angle_max_deg=inf if high >= 360 else high,
    )


def _with_costs(generators: list[Generator], table: Any, notes: list[str]) -> list[Generator]:
    """Attach the costs. A load flow needs none, so a faulty table is a note and not an error."""
    n = len(generators)
    if not isinstance(table, np.ndarray) or not table.size:
        return generators
    if len(table) not in (n, 2 * n):
        notes.append(f"Costs are left out: mpc.gencost has {len(table)} rows for {n} generators.")
        return generators
    costs: list[Cost | None] = [None] * (2 * n)
    for k, row in enumerate(table.tolist()):
        try:
            costs[k] = _cost(tuple(row))
        except InputError as error:
            notes.append(f"Costs are left out: row {k + 1} of mpc.gencost is faulty. {error}")
            return generators
    return [replace(g, cost=costs[k], q_cost=costs[n + k]) for k, g in enumerate(generators)]


def _cost(row: tuple[float, ...]) -> Cost:
    if len(row) < 5 or row[0] not in (1, 2):
        raise InputError("It needs a model, 1 or 2, and at least five columns.")
    model, count, data = row[0], row[3], row[4:]
    needed = count * (2 if model == 1 else 1)
    if not 1 <= needed <= len(data) or count % 1:
        raise InputError(f"It declares {needed:g} numbers and has {len(data)}.")
    data = data[: int(needed)]
    return PiecewiseLinear(data[::2], data[1::2]) if model == 1 else Polynomial(data[::-1])
