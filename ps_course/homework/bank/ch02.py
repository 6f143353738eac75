"""Problems of chapter 2: per unit."""

from typing import Any

from ps_course.circuits import Base, change_base, complex_power, parallel
from ps_course.homework.problem import Between, Function, Given, OneOf, Problem, Slip


def _chain_in_ohms(g: Given) -> dict[str, float]:
    """The chapter's opening system, referred to the load side with no per unit at all."""
    down = 69 / 138
    z = (0.1j * 132**2 / 5 + g.z_line_ohm) * down**2 + 0.05j * 69**2 / 10 + g.z_load_ohm
    i = abs(132e3 * down / 3**0.5 / z)
    return {
        "i_generator_a": i * down * 10,
        "i_load_a": i,
        "v_load_kv": 3**0.5 * i * abs(g.z_load_ohm) / 1e3,
        "p_load_mw": 3 * i**2 * g.z_load_ohm.real / 1e6,
    }


def _bases(g: Given) -> dict[str, float]:
    base = Base(g.s_mva, g.v_kv)
    return {"z_base_ohm": base.z_ohm, "i_base_a": base.i_a, "x_pu": g.x_ohm / base.z_ohm}


def _machine(g: Given) -> float:
    return change_base(g.x_pct / 100, Base(g.s_mva, g.v_kv), Base(100, g.v_base_kv))


def _zones(s_mva: float, v_kv: float, ratios: list[tuple[float, float]]) -> list[float]:
    zones = [Base(s_mva, v_kv)]
    for ratio in ratios:
        zones.append(zones[-1].across(*ratio))
    return [zone.z_ohm for zone in zones]


def _motor_bus(g: Given) -> dict[str, float]:
    x = [0.01 * x_pct * 10**2 / s for x_pct, s in ((g.x1_pct, g.s1_mva), (g.x2_pct, g.s2_mva))]
    z = parallel(1j * x[0], 1j * x[1]) + 1j * g.x_cable_ohm
    v = 10 + z * (complex_power(g.p_mw, 0.8) / 10).conjugate()
    return {"x_total_pu": z.imag, "e_kv": abs(v)}  # the base impedance is 1 ohm


def _transformer_window(g: Given) -> dict[str, Any]:
    x_grid = g.s_mva / g.grid_mva
    x_least = g.s_mva / (3**0.5 * 20 * g.breaker_ka) - x_grid
    x_most = (g.v_max_pu**2 - 1) / ((g.v_max_pu**2 - 0.64) ** 0.5 + 0.6) - x_grid
    return {"x_least_pct": 100 * x_least, "x_most_pct": 100 * x_most}


def _window_is_open(g: Given) -> bool:
    least, most = _transformer_window(g).values()
    return 5 < least < most - 1


PROBLEMS = [
    # Worked examples
    Problem("psa-eg-1", "Bases on both sides of a transformer"),
    Problem("psa-ex8-1", "A line described in per cent"),
    Problem("psa-ex7-6", "Three zones on one base"),
    Problem(
        "psa-7",
        "From the generator to the load",
        given={"z_line_ohm": 15 + 70j, "z_load_ohm": 800 + 600j},
        asks={"i_generator_a": "", "i_load_a": "", "v_load_kv": "", "p_load_mw": ""},
        solve=_chain_in_ohms,
    ),
    # Exercises
    Problem(
        "ex-2-1",
        "Bases of a transmission line",
        """
        A study uses bases of <<s_mva>> MVA and <<v_kv>> kV. Find the base impedance and current,
        and the per-unit reactance of a line of <<x_ohm>> Ω per phase.
        """,
        given={
            "s_mva": OneOf(100, 50, 200, 250),
            "v_kv": OneOf(230, 132, 220, 400),
            "x_ohm": Between(20, 90, 2, book=64),
        },
        asks={"z_base_ohm": "base impedance", "i_base_a": "base current", "x_pu": "reactance"},
        solve=_bases,
        hints=[r"The base current needs a $\sqrt3$. The base impedance does not."],
    ),
    Problem(
        "psa-mc-2",
        "Which base did they use?",
        """
        A report gives a <<v_kv>> kV line of <<length_km>> km as <<z_pu>> pu, on a voltage base of
        <<v_kv>> kV, and forgets to state the power base. The conductor has <<r_ohm_per_km>> Ω/km.
        Recover the bases.
        """,
        given={"v_kv": 230, "length_km": 200, "z_pu": 0.017 + 0.2j, "r_ohm_per_km": 0.045},
        asks={"z_base_ohm": "base impedance", "s_base_mva": "three-phase power base"},
        hints=["You know the resistance both in ohms and in per unit."],
    ),
    Problem(
        "ex-2-2",
        "A generator on the system base",
        """
        A <<s_mva>> MVA, <<v_kv>> kV generator has a reactance of <<x_pct>> %. What is that in ohms,
        and in per unit of 100 MVA and <<v_base_kv>> kV?
        """,
        given={
            "s_mva": Between(150, 600, 25, book=250),
            "v_kv": OneOf(18, 15.75, 21, 22),
            "x_pct": Between(14, 28, 1, book=20),
            "v_base_kv": 20,
        },
        asks={"x_ohm": "reactance per phase", "x_pu": "reactance on the system base"},
        solve=lambda g: {"x_ohm": _machine(g) * Base(100, 20).z_ohm, "x_pu": _machine(g)},
        hints=["Go to ohms with the machine's own base, then divide by the new base."],
        slips=[
            Slip(
                "Only the power base was changed. The voltage base differs too.",
                lambda g: {"x_pu": g.x_pct / g.s_mva},
            ),
            Slip(
                "The reactance is given in per cent. Divide it by 100 to get per unit.",
                lambda g: {"x_ohm": g.x_pct * g.v_kv**2 / g.s_mva},
            ),
            Slip(
                "The voltage ratio is upside down: it is old over new, squared.",
                lambda g: {"x_pu": g.x_pct / g.s_mva * (g.v_base_kv / g.v_kv) ** 2},
            ),
        ],
    ),
    Problem(
        "psa-ex1-1",
        "Two power stations",
        """
        Put this equipment on a base of <<s_base_mva>> MVA, with 20 kV at G1.

        | item | MVA | kV | impedance |
        |---|---|---|---|
        | G1 | 100 | 20 | j0.1 pu |
        | G2 | 200 | 13.2 | j0.2 pu |
        | T1 | 400 | 20/230 | j0.4 pu |
        | T2 | 200 | 230/13.2 | j0.3 pu |
        | T3 | 600 | 20/230 | j0.75 pu |
        | reactor L2 | 150 | 220 | j0.18 pu |
        | line Z1 | | | 52.9 + j105.8 Ω |

        *The source's diagram is lost. Ours keeps each item in its voltage zone, which is all that
        the answers depend on.*
        """,
        given={"s_base_mva": 200},
        asks={
            "x_generators_pu": "a list for G1 and G2",
            "x_transformers_pu": "a list for T1, T2 and T3",
            "x_l2_pu": "the reactor",
            "z_base_ohm": "base impedance of the line's zone",
            "z1_re_pu": "the line's resistance",
            "z1_im_pu": "the line's reactance",
        },
        hints=[
            "Find the three voltage bases first. Only one item's rated kV is not its zone's base."
        ],
    ),
    Problem(
        "psa-ex2-2",
        "A 400 kV system",
        """
        Three generators feed a 400 kV network, each through its own transformer. On their own
        ratings, each generator has j0.1 pu and each transformer 0.05 + j0.15 pu. Line 1-2 is
        40 + j80 Ω and line 2-3 is 60 + j150 Ω. Put everything on <<s_base_mva>> MVA, with
        <<v_base_kv>> kV on the lines.

        | station | generator | transformer |
        |---|---|---|
        | 1 | 80 MVA, 11 kV | 100 MVA, 13/400 kV |
        | 2 | 160 MVA, 20 kV | 200 MVA, 20/400 kV |
        | 3 | 250 MVA, 14 kV | 400 MVA, 14/400 kV |
        """,
        given={"s_base_mva": 400, "v_base_kv": 400},
        asks={
            "z_base_ohm": "base impedance of the lines",
            "x_generators_pu": "a list for stations 1, 2 and 3",
            "r_transformers_pu": "likewise",
            "x_transformers_pu": "likewise",
            "r_lines_pu": "a list for lines 1-2 and 2-3",
            "x_lines_pu": "likewise",
        },
        hints=["The transformer, not the generator, sets the voltage base at station 1."],
        slips=[
            Slip(
                "Generator 1 is not rated at its zone's base, so it needs the voltage ratio too.",
                lambda g: {"x_generators_pu": [0.1 * g.s_base_mva / s for s in (80, 160, 250)]},
            )
        ],
    ),
    Problem(
        "psa-ex3-2",
        "From a one-line diagram to one reactance",
        """
        Two 10 kV generators share a bus: one of <<s1_mva>> MVA and <<x1_pct>> %, the other of
        <<s2_mva>> MVA and <<x2_pct>> %. A cable of j<<x_cable_ohm>> Ω joins them to motors that
        take <<p_mw>> MW at 10 kV and power factor 0.8 lagging. The generators have equal internal
        voltages. On 100 MVA and 10 kV, reduce the impedance diagram to one source behind one
        reactance, and find that source's voltage.
        """,
        given={
            "s1_mva": OneOf(20, 25, 30),
            "x1_pct": Between(15, 25, 1, book=20),
            "s2_mva": OneOf(10, 12, 15),
            "x2_pct": Between(12, 20, 1, book=15),
            "x_cable_ohm": Between(0.2, 0.6, 0.05, book=0.3),
            "p_mw": Between(8, 18, 1, book=12),
        },
        asks={"x_total_pu": "from the source to the motors", "e_kv": "internal line voltage"},
        solve=_motor_bus,
        hints=["Equal internal voltages can be joined, which puts the two reactances in parallel."],
        slips=[
            Slip(
                "The generators are in parallel, not in series.",
                lambda g: {"x_total_pu": g.x1_pct / g.s1_mva + g.x2_pct / g.s2_mva + g.x_cable_ohm},
            )
        ],
    ),
    Problem(
        "ex-2-3",
        "A function that walks through the zones",
        """
        Write a function that returns the list of base impedances, in ohms, along a chain of
        transformers. It gets the power base, the first zone's voltage base, and a list of each
        transformer's rated voltages as pairs (near side, far side).
        """,
        asks={
            "base_impedances": Function(
                "one value for each zone, the first included",
                arguments="s_mva, v_kv, ratios",
                inputs=[
                    (10, 13.2, [(13.2, 132), (138, 69)]),
                    (100, 18, [(20, 400), (400, 63), (66, 20)]),
                    (50, 11, []),
                ],
            )
        },
        solve=lambda g: {"base_impedances": _zones},
        hints=["Example 2.3 is a case whose answer you know."],
    ),
    Problem(
        "ex-2-4",
        "Why follow the turns ratio?",
        """
        A colleague gives the load zone of the chapter's system a base of 69 kV, "because that is
        what the nameplate says", keeps 132 kV on the line, and draws the usual impedance diagram.
        What is wrong with the diagram, and in which direction is the load voltage in error?
        """,
        hints=["What is T2's ratio in per unit on those bases? Think of no load."],
    ),
    Problem(
        "ex-2-5",
        "Design: specify a transformer",
        """
        You are ordering a <<s_mva>> MVA, 132/20 kV transformer. The grid on its 132 kV side is a
        source behind a reactance of 1 pu on a base of <<grid_mva>> MVA. Find the range of the
        transformer's reactance, on its own rating, that meets both of these:

        1. With the source at 1 pu, a three-phase short circuit on the 20 kV bus draws at most
           <<breaker_ka>> kA.
        2. A source of <<v_max_pu>> pu is enough to hold 20 kV at full load and power factor 0.8
           lagging.
        """,
        given={
            "s_mva": OneOf(40, 30, 50, 63),
            "grid_mva": Between(1500, 4000, 250, book=2000),
            "breaker_ka": OneOf(10, 8, 12.5, 16),
            "v_max_pu": OneOf(1.1, 1.08, 1.12),
        },
        accept=_window_is_open,
        asks={"x_least_pct": "the least reactance", "x_most_pct": "the greatest"},
        solve=_transformer_window,
        hints=[
            "Use the transformer's rating as the base, so that full load is a current of 1 pu.",
            r"With total reactance $X$, the fault current is $1/X$, and the source needs "
            r"$|1 + jX(0.8 - j0.6)|$.",
        ],
        slips=[
            Slip(
                "This is the total. Take away the grid's reactance to leave the transformer's.",
                lambda g: {
                    name: value + 100 * g.s_mva / g.grid_mva
                    for name, value in _transformer_window(g).items()
                },
            )
        ],
    ),
]
