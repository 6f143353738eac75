"""Problems of chapter 23: feeder faults with generation."""

from collections.abc import Sequence
from typing import Any

from scipy.optimize import brentq

from ps_course.faults import to_phase_matrix
from ps_course.feeders import Feeder, Generator, Line, Source
from ps_course.homework.problem import Between, Function, Given, OneOf, Problem, Slip
from ps_course.protection import Inverter, feeder_fault

_Z1, _Z0 = 0.3 + 0.4j, 0.5 + 1.6j


def _row(g: Given, *km: float, z0: complex = _Z0) -> Feeder:
    """Return buses 0, 1, ... in a row, behind the source's reactance."""
    per_km = to_phase_matrix([z0, _Z1, _Z1])
    lines = [Line(str(k), str(k + 1), per_km, length) for k, length in enumerate(km)]
    return Feeder(Source("0", 20, z1_ohm=1j * g.x_source_ohm), lines)


def _machine(g: Given, bus: str, mva: float) -> Generator:
    return Generator(bus, 0, kva=1e3 * mva, z1_pu=1j * g.x_pu, z2_pu=1j * g.x_pu)


def _plain(g: Given, z0: complex = _Z0, times_r: int = 1) -> dict[str, float]:
    feeder = _row(g, g.km, z0=z0)
    return {
        "three_phase_a": feeder_fault(feeder, "1").largest_a,
        "earth_a": feeder_fault(feeder, "1", "slg").largest_a,
        "resistive_earth_a": feeder_fault(
            feeder, "1", "slg", z_fault_ohm=times_r * g.r_ohm
        ).largest_a,
    }


def _between(g: Given, far_km: float | None = None) -> dict[str, float]:
    feeder = _row(g, g.near_km, g.far_km if far_km is None else far_km)
    fault = feeder_fault(feeder.adding(_machine(g, "2", g.mva)), "1")
    return {
        "generator_a": abs(fault.generator_amps[0][0]),
        "fault_a": fault.largest_a,
        "v_generator_pu": abs(fault.v_pu("2")[0]),
    }


def _beyond(g: Given) -> dict[str, float]:
    feeder = _row(g, g.near_km, g.far_km)
    fault = feeder_fault(feeder.adding(_machine(g, "1", g.mva)), "2")
    return {
        "without_a": feeder_fault(feeder, "2").largest_a,
        "fault_a": fault.largest_a,
        "substation_a": abs(fault.current_amps("0", "1")[0]),
    }


def _lateral(g: Given, mutual: float = 1) -> dict[str, float]:
    z = [[g.z_bb_ohm, mutual * g.z_bc_ohm], [mutual * g.z_bc_ohm, g.z_cc_ohm]]
    feeder = Feeder(Source("0", 20), [Line("0", "1", z, phases="bc")])
    earth = feeder_fault(feeder, "1", "slg")
    return {
        "b_c_a": feeder_fault(feeder, "1", "ll").largest_a,
        "b_earth_a": earth.largest_a,
        "v_c_pu": abs(earth.v_pu("1", "c")[0]),
    }


def _voltages_pu(parents: Sequence[int], x_ohm: Sequence[float], faulted: int) -> Any:
    lines = [Line(str(above), str(k + 1), 1j * x_ohm[k]) for k, above in enumerate(parents)]
    stiff = Source("0", kv=0.01)  # its own impedance, 10⁻⁶ pu, is then nothing in ohms
    fault = feeder_fault(Feeder(stiff, lines), faulted)
    return [round(abs(fault.v_pu(k + 1)[0]), 9) for k in range(len(parents))]


def _room(g: Given) -> dict[str, float]:
    feeder = _row(g, g.km)

    def excess_a(unit: Generator) -> float:
        return feeder_fault(feeder.adding(unit), "1").largest_a - g.rating_a

    machine = brentq(lambda mva: excess_a(_machine(g, "1", mva)), 0.01, 50, xtol=1e-6)
    inverter = brentq(lambda mva: excess_a(Inverter("1", 0, kva=1e3 * mva)), 0.01, 99, xtol=1e-6)
    return {
        "machine_mva": machine,
        "inverter_mva": inverter,
        "reactor_ohm": g.x_pu * 400 * (1 / machine - 1 / g.mva),
    }


def _needs_a_reactor(g: Given) -> bool:
    spare_a = g.rating_a - 20e3 / 3**0.5 / abs(1j * g.x_source_ohm + g.km * _Z1)
    return 300 < spare_a < 0.6 * g.mva * 1e3 / (20 * 3**0.5 * g.x_pu)


_SOURCE = Between(1.5, 3, 0.1, book=2)
_X_PU = Between(0.14, 0.24, 0.02, book=0.18)

PROBLEMS = [
    # Worked examples
    Problem("dg-bibc-bcbv", "The two matrices"),
    Problem("dg-generator-matrix", "From the data sheet to the phases"),
    Problem("dg-fault-equations", "Three faults with a generator"),
    Problem("dg-fault-study", "Can these results be right?"),
    # Exercises
    Problem(
        "ex-23-1",
        "The most and the least",
        r"""
        A 20 kV source has a reactance of <<x_source_ohm>> Ω in each phase, with no coupling. It
        feeds <<km>> km of line with $Z_1 = Z_2 = 0.3 + j0.4$ and $Z_0 = 0.5 + j1.6$ Ω/km. At the
        far end, find the current in a bolted three-phase fault, in a bolted fault from phase a to
        earth, and in the same earth fault through <<r_ohm>> Ω.
        """,
        given={
            "x_source_ohm": _SOURCE,
            "km": Between(4, 15, 1, book=8),
            "r_ohm": Between(10, 40, 5, book=20),
        },
        asks={
            "three_phase_a": "three-phase fault current",
            "earth_a": "bolted earth-fault current",
            "resistive_earth_a": "earth-fault current through the resistance",
        },
        solve=_plain,
        hints=[
            r"A balanced fault sees $Z_1$. One phase alone sees its self impedance.",
            r"The line's self impedance is $(Z_0 + Z_1 + Z_2)/3$, and $V = 20\,000/\sqrt3$.",
        ],
        slips=[
            Slip(
                "You used Z₁ for the earth fault. One phase sees (Z₀ + Z₁ + Z₂)/3.",
                lambda g: _plain(g, z0=_Z1),
            ),
            Slip(
                "The fault's resistance counts three times only in the sequence networks, whose "
                "sum is then divided by 3. In phase a it counts once.",
                lambda g: _plain(g, times_r=3),
            ),
        ],
    ),
    Problem(
        "ex-23-2",
        "A fault fed from both sides",
        r"""
        A bolted three-phase fault lies <<near_km>> km from a 20 kV source of j<<x_source_ohm>> Ω.
        A further <<far_km>> km on, a <<mva>> MVA machine with $X''$ = <<x_pu>> pu is idling. The
        line has $0.3 + j0.4$ Ω/km. Find the machine's current, the current in the fault, and the
        voltage left at the machine's terminals.
        """,
        given={
            "x_source_ohm": _SOURCE,
            "near_km": Between(2, 6, 1, book=3),
            "far_km": Between(4, 10, 1, book=6),
            "mva": Between(2, 6, 0.5, book=4),
            "x_pu": _X_PU,
        },
        asks={
            "generator_a": "the machine's current",
            "fault_a": "current in the fault",
            "v_generator_pu": "the machine's terminal voltage",
        },
        solve=_between,
        hints=[
            r"In ohms the machine is $X'' V_{LL}^2/S$.",
            "The fault is at zero volts, so each side is a circuit of its own. Add the two "
            "currents as phasors.",
        ],
        slips=[
            Slip(
                "The line between the machine and the fault is missing.",
                lambda g: {"generator_a": _between(g, far_km=0)["generator_a"]},
            )
        ],
    ),
    Problem(
        "ex-23-3",
        "A two-phase lateral",
        r"""
        Only phases b and c reach the end of a lateral on a 20 kV feeder. There the impedance
        matrix has $Z_{bb}$ = <<z_bb_ohm>>, $Z_{cc}$ = <<z_cc_ohm>> and $Z_{bc} = Z_{cb}$ =
        <<z_bc_ohm>> Ω. Before the fault the voltages are nominal, and c lags b by 120°. Find the
        current in a bolted fault from b to c. Then, for a bolted fault from b to earth, find the
        current and the voltage of phase c.
        """,
        given={
            "z_bb_ohm": OneOf(4 + 7j, 5 + 8j, 4.5 + 7.5j, 6 + 9j),
            "z_cc_ohm": OneOf(4.2 + 7.4j, 5.2 + 7.7j, 4.8 + 8.2j, 5.5 + 8.5j),
            "z_bc_ohm": OneOf(0.6 + 2.5j, 0.5 + 2j, 0.8 + 3j, 0.7 + 2.8j),
        },
        asks={
            "b_c_a": "current in the b-c fault",
            "b_earth_a": "current in the earth fault",
            "v_c_pu": "voltage of phase c to earth in the earth fault",
        },
        solve=_lateral,
        hints=[
            "The two ports have the rows (1, -1) and (1, 0).",
            r"In the earth fault, $V_c = V_{c0} - Z_{cb} I_b$. Keep the angles.",
        ],
        slips=[Slip("The mutual impedance is missing.", lambda g: _lateral(g, mutual=0))],
    ),
    Problem(
        "ex-23-4",
        "A function for the sag at every bus",
        r"""
        Bus 0 of a radial feeder is held at 1 pu. Bus $k$ = 1, 2, ... hangs from bus
        `parents[k - 1]`, which has a lower number, through a reactance `x_ohm[k - 1]`. Write a
        function that builds BIBC and $Z$, and returns the voltages of buses 1, 2, ... in per unit
        during a bolted three-phase fault at the bus `faulted`.
        """,
        asks={
            "voltages_pu": Function(
                "a list of voltages, from the parents, the reactances and the faulted bus",
                atol=1e-6,
                arguments="parents, x_ohm, faulted",
                inputs=[
                    ([0, 1, 2], [2, 1, 1], 3),
                    ([0, 1, 2, 2], [2, 0.8, 1.2, 0.4], 3),
                    ([0, 1, 1, 3, 2, 0], [1.5, 1, 2, 0.5, 3, 1], 3),
                ],
            )
        },
        solve=lambda g: {"voltages_pu": _voltages_pu},
        hints=[
            "Start from the identity, and add each parent's column to its child's. Bus 0 has none.",
            r"The fault at $f$ draws $1/Z_{ff}$, so $V_k = 1 - Z_{kf}/Z_{ff}$.",
        ],
    ),
    Problem(
        "ex-23-5",
        "More in the fault, less from the substation",
        r"""
        A <<mva>> MVA machine with $X''$ = <<x_pu>> pu idles <<near_km>> km from a 20 kV source of
        j<<x_source_ohm>> Ω. A bolted three-phase fault occurs <<far_km>> km *beyond* it. The line
        has $0.3 + j0.4$ Ω/km. Find the fault current without the machine and with it, and the
        substation's share of the latter.
        """,
        given={
            "x_source_ohm": _SOURCE,
            "near_km": Between(3, 8, 1, book=5),
            "far_km": Between(6, 14, 1, book=10),
            "mva": Between(4, 10, 1, book=6),
            "x_pu": _X_PU,
        },
        asks={
            "without_a": "fault current with no machine",
            "fault_a": "fault current with the machine",
            "substation_a": "the substation's current with the machine",
        },
        solve=_beyond,
        hints=[
            "The two sources have equal voltages, so their impedances are in parallel as far as "
            "the machine's bus.",
            "Share the fault current between them with the current divider.",
        ],
        slips=[
            Slip(
                "That is the substation's current with no machine. This fault does not separate "
                "the two sources.",
                lambda g: {"substation_a": _beyond(g)["without_a"]},
            )
        ],
    ),
    Problem(
        "ex-23-6",
        "An earth fault and an unearthed machine",
        """
        A developer argues: "Our generator has no connection to earth, so it carries no current in
        an earth fault, and you may leave it out of that study." Is that right while the
        substation's breaker is closed? And what happens if the breaker opens and the machine
        keeps running?
        """,
        hints=[
            "Which sequence networks does an earth fault join, and in which does the machine lie?",
            "Once the breaker is open, what is left to tie the feeder to earth?",
        ],
    ),
    Problem(
        "ex-23-7",
        "Design: room under the rating",
        r"""
        Switchgear rated <<rating_a>> A stands <<km>> km from a 20 kV source of
        j<<x_source_ohm>> Ω, on a line of $0.3 + j0.4$ Ω/km. Generation is to be connected at the
        same bus. For a bolted three-phase fault there, find the largest machine with $X''$ =
        <<x_pu>> pu, and the largest inverter, which would give 1.2 pu lagging the source's voltage
        by 90°. The owner has already bought a machine of <<mva>> MVA: what series reactor does it
        need?
        """,
        given={
            "rating_a": OneOf(4000, 3150, 5000),
            "km": Between(2, 6, 0.5, book=3),
            "x_source_ohm": _SOURCE,
            "x_pu": _X_PU,
            "mva": Between(6, 10, 1, book=8),
        },
        accept=_needs_a_reactor,
        asks={
            "machine_mva": "largest machine",
            "inverter_mva": "largest inverter",
            "reactor_ohm": "least reactance per phase for the machine already bought",
        },
        solve=_room,
        hints=[
            "Both kinds add a current at -90°, so only the imaginary part of the total grows.",
            r"With $I_S = p - jq$, there is room for $\sqrt{I_\text{rated}^2 - p^2} - q$ amperes.",
        ],
    ),
]
