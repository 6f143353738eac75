"""Problems of chapter 4: inductance."""

from collections.abc import Callable
from typing import Any

import numpy as np

from ps_course.circuits import balanced
from ps_course.homework.problem import Between, Function, Given, OneOf, Problem, Slip
from ps_course.lines import Conductor, Tower, bundle_gmr, conductor, gmr, induced_v_per_km

# The source texts' conductor and double-circuit tower, which chapter 5 uses too.
TEXT_WIRE = Conductor(radius_m=0.02781 / 2, gmr_m=0.01137)
CROSSED = {
    "a": [(-7.5, 40), (7.5, 20)],
    "b": [(-12.5, 30), (12.5, 30)],
    "c": [(-7.5, 20), (7.5, 40)],
}
DOUBLE_CIRCUIT = """
        A transposed double circuit has three rows 10 m apart. The bundles of the top and bottom
        rows are 15 m apart, and those of the middle row 25 m."""


def _x_ohm_per_km(tower: Tower, f_hz: float) -> float:
    return tower.line(1, f_hz).z_ohm.imag


def _common_logarithm(solve: Callable[[Given], dict[str, float]], *names: str) -> Slip:
    return Slip(
        "You took the logarithm to base 10. It is the natural one, `np.log`.",
        lambda g: {name: solve(g)[name] / np.log(10) for name in names},
    )


def _two_wires(g: Given, wire: Conductor | None = None) -> dict[str, float]:
    wire = wire or Conductor.solid(g.diameter_mm / 2e3)
    tower = Tower({"go": (0, 8), "return": (g.spacing_m, 8)}, wire)
    x_ohm = 2 * g.length_km * _x_ohm_per_km(tower, g.f_hz)
    return {"gmr_mm": 1e3 * tower.gmr_m, "l_mh": 1e3 * x_ohm / (2 * np.pi * g.f_hz), "x_ohm": x_ohm}


def _flat_x(g: Given, gmd_m: float, gmr_m: float) -> dict[str, float]:
    return {"x_ohm": 0.02 * np.pi * g.length_km * np.log(gmd_m / gmr_m)}


def _flat_line(g: Given) -> dict[str, float]:
    tower = Tower.flat(g.spacing_m, 15, conductor(g.wire))
    z_ohm = tower.line(g.length_km, 50).z_ohm
    return {"gmd_m": tower.gmd_m, "r_ohm": z_ohm.real, "x_ohm": z_ohm.imag}


def _quad(g: Given) -> dict[str, float]:
    tower = Tower.flat(g.spacing_m, 22, TEXT_WIRE, bundle=4, bundle_spacing_m=g.side_m)
    return {"gmr_m": tower.gmr_m, "inductance_uh_per_m": 1e6 * tower.inductance_h_per_m()}


def _composite(g: Given) -> dict[str, list[float]]:
    towers = [
        Tower({"go": go, "return": back}, Conductor.hollow(g.radius_m)) for go, back in g.layouts
    ]
    go, back = (np.array([1e6 * t.inductance_h_per_m(p) for t in towers]) for p in ("go", "return"))
    return {
        "go_uh_per_m": list(go),
        "return_uh_per_m": list(back),
        "loop_uh_per_m": list(go + back),
    }


def _telephone(g: Given) -> dict[str, float]:
    tower = Tower.flat(g.spacing_m, 12, conductor("Hawk"))
    pair = [(g.away_m, 6), (g.away_m + 0.5, 6)]
    return {"v_v_per_km": abs(induced_v_per_km(tower, balanced(g.i_a), pair, 50))}


def _telephone_without_angles(g: Given) -> dict[str, float]:
    to_near = g.away_m + 6j - (g.spacing_m * np.array([-1, 0, 1]) + 12j)
    return {"v_v_per_km": 0.02 * np.pi * g.i_a * np.log(abs(1 + 0.5 / to_near)).sum()}


def _single_phase_telephone(g: Given) -> dict[str, float]:
    tower = Tower({"go": (-1, 8), "return": (1, 8)}, conductor("Hawk"))
    return {"v_v_per_km": abs(induced_v_per_km(tower, [100, -100], [(-0.5, 6), (0.5, 6)], 50))}


def _design(g: Given) -> dict[str, Any]:
    limit = g.v_kv**2 * np.sin(np.radians(30)) / (g.p_mw * g.length_km)
    towers = [Tower.flat(g.spacing_m, 22, conductor("Dove"), bundle=n) for n in range(1, 7)]
    x = np.array([_x_ohm_per_km(tower, 50) for tower in towers])
    k = int(np.argmax(x <= limit))
    return {
        "x_limit_ohm_per_km": limit,
        "bundle_count": k + 1,
        "x_ohm_per_km": x[k],
        "delta_deg": np.degrees(np.arcsin(min(1, 0.5 * x[k] / limit))),
        "margin": np.abs(x / limit - 1).min(),
    }


def _design_is_clear_cut(g: Given) -> bool:
    found = _design(g)
    return found["bundle_count"] > 1 and found["margin"] > 0.015


PROBLEMS = [
    # Worked examples
    Problem("psa-13", "Six clusters of strands"),
    Problem(
        "eg-4-1",
        "Impedance of a 230 kV line",
        given={"spacing_m": 7, "wire": "Drake", "length_km": 100},
        asks={"gmd_m": "", "r_ohm": "", "x_ohm": ""},
        solve=_flat_line,
    ),
    Problem("psa-ex8-3", "A bundle of eight"),
    Problem("psa-17", "A double circuit"),
    Problem(
        "psa-16", "Hum on a telephone line", asks={"v_v_per_km": ""}, solve=_single_phase_telephone
    ),
    # Exercises
    Problem(
        "ex-4-1",
        "Two solid wires",
        """
        A single-phase, <<f_hz>> Hz line is <<length_km>> km long. Its two solid wires are
        <<diameter_mm>> mm in diameter and <<spacing_m>> m apart. Find a wire's GMR, and the
        inductance and reactance of the whole loop.
        """,
        given={
            "f_hz": OneOf(50, 60),
            "length_km": Between(5, 30, 1, book=12),
            "diameter_mm": Between(6, 14, 1, book=10),
            "spacing_m": Between(0.8, 2.4, 0.2, book=1.2),
        },
        asks={"gmr_mm": "GMR of one wire", "l_mh": "loop inductance", "x_ohm": "loop reactance"},
        solve=_two_wires,
        hints=[
            "The GMR of a solid wire is 0.7788 times its *radius*.",
            r"$2\times10^{-7}\ln(D/r')$ is for one metre of one wire. The loop has two.",
        ],
        slips=[
            Slip(
                "That is one wire's share. The loop has a go and a return.",
                lambda g: {name: _two_wires(g)[name] / 2 for name in ("l_mh", "x_ohm")},
            ),
            Slip(
                "You used the diameter for the radius.",
                lambda g: _two_wires(g, Conductor.solid(g.diameter_mm / 1e3)),
            ),
            Slip(
                "You used the radius for the GMR, which leaves out the flux inside the wire.",
                lambda g: _two_wires(g, Conductor.hollow(g.diameter_mm / 2e3)),
            ),
            _common_logarithm(_two_wires, "l_mh", "x_ohm"),
        ],
    ),
    Problem(
        "ex-4-2",
        "A level row",
        """
        A transposed 50 Hz line of <<length_km>> km has one <<wire>> conductor per phase. The
        phases hang in a level row, with neighbours <<spacing_m>> m apart. Find the GMD, and the
        resistance at 50 °C and reactance of one phase. `conductor("<<wire>>")` has the data.
        """,
        given={
            "length_km": Between(40, 160, 10, book=80),
            "wire": OneOf("Hawk", "Linnet", "Dove", "Cardinal"),
            "spacing_m": Between(4, 8, 0.5, book=5),
        },
        asks={"gmd_m": "GMD", "r_ohm": "resistance", "x_ohm": "reactance"},
        solve=_flat_line,
        hints=["The three distances are $D$, $D$ and $2D$."],
        slips=[
            Slip(
                "You took the distances' arithmetic mean. Take the cube root of their product.",
                lambda g: (
                    {"gmd_m": 4 * g.spacing_m / 3}
                    | _flat_x(g, 4 * g.spacing_m / 3, conductor(g.wire).gmr_m)
                ),
            ),
            Slip(
                "The ratio in your logarithm is a fifth too small. Did you use the outer radius "
                "for the GMR, or the spacing for the GMD?",  # the two give nearly the same X
                lambda g: _flat_x(g, 2 ** (1 / 3) * g.spacing_m, conductor(g.wire).radius_m),
            ),
            Slip(
                "That is the spacing. The outer phases are twice as far apart, and count too.",
                lambda g: {"gmd_m": g.spacing_m},
            ),
            Slip(
                "The table's GMR already allows for the flux inside. Do not apply 0.7788 to it.",
                lambda g: _flat_x(g, 2 ** (1 / 3) * g.spacing_m, 0.7788 * conductor(g.wire).gmr_m),
            ),
            _common_logarithm(_flat_line, "x_ohm"),
        ],
    ),
    Problem(
        "psa-ex7-2",
        "Bundles of four",
        """
        The phases of a transposed line hang in a level row, with neighbours <<spacing_m>> m apart.
        Each is a square of four conductors with sides of <<side_m>> m; a conductor's GMR is
        11.37 mm. Find the bundle's GMR and the inductance per phase.
        """,
        given={
            "spacing_m": Between(10, 15, 0.5, book=12),
            "side_m": Between(0.3, 0.55, 0.05, book=0.4),
        },
        asks={"gmr_m": "GMR of a bundle", "inductance_uh_per_m": "inductance per phase"},
        solve=_quad,
        hints=[
            "From one corner the four distances are the conductor's GMR, two sides and a diagonal."
        ],
        slips=[
            Slip(
                "One of the three neighbours lies across the diagonal, √2 times as far.",
                lambda g: {"gmr_m": bundle_gmr(0.01137, 4, g.side_m) / 2**0.125},
            )
        ],
    ),
    Problem(
        "ex-4-3",
        "A function for any cluster",
        """
        Write a function that returns the GMR of like strands sharing a current equally. It takes
        a list of their centres `(x, y)` and one strand's own GMR, all in the same unit. Use
        NumPy or plain loops, and not the package's `gmr`.
        """,
        asks={
            "cluster_gmr": Function(
                "a list of (x, y) centres, and the GMR of one strand",
                arguments="centres, own_gmr",
                inputs=[
                    ([(0, 0), (0.45, 0)], 0.0114),
                    ([(0, 0), (2, 0), (4, 0)], 1),
                    ([(0, 0), (3, 0), (0, 4), (-2, -2), (7, 1)], 0.78),
                    ([(5, 5)], 0.3),
                ],
            )
        },
        solve=lambda g: {"cluster_gmr": gmr},
        hints=[
            "There are $n^2$ distances, and $n$ of them are a strand's own GMR.",
            "Try two strands 9 apart with a GMR of 1 each. The answer is 3.",
        ],
    ),
    Problem(
        "psa-14",
        "Go and return in three layouts",
        """
        Three single-phase lines are built of thin-walled tubes of radius <<radius_m>> m, placed as
        drawn. For each, find the inductance of the go side, of the return side and of the loop.
        Give each answer as a list of three, in the order of the drawings.
        """,
        given={
            "radius_m": 0.02,
            "layouts": [
                ([(0, 2)], [(3, 1.9), (3, 2.1)]),
                ([(0, 1.9), (0, 2.1)], [(3, 1.9), (3, 2.1)]),
                ([(0, 1.8), (0, 2), (0, 2.2)], [(3, 1.9), (3, 2.1)]),
            ],
        },
        asks={
            "go_uh_per_m": "the three go sides",
            "return_uh_per_m": "the three return sides",
            "loop_uh_per_m": "the three loops",
        },
        solve=_composite,
        hints=[
            "The two sides share one GMD, but each has its own GMR. A tube's GMR is its radius."
        ],
    ),
    Problem(
        "ex-4-4",
        "A telephone line beside three phases",
        """
        An untransposed 50 Hz line carries balanced currents of <<i_a>> A in a level row 12 m up,
        with neighbours <<spacing_m>> m apart. Two telephone wires run beside it, 6 m up; one is
        <<away_m>> m sideways from the middle phase and the other 0.5 m further. What voltage is
        induced round the pair?
        """,
        given={
            "i_a": Between(200, 600, 50, book=400),
            "spacing_m": Between(3, 5, 0.5, book=4),
            "away_m": Between(10, 20, 1, book=12),
        },
        asks={"v_v_per_km": "RMS voltage per km"},
        solve=_telephone,
        hints=[
            r"Each phase sends a flux of $2\times10^{-7} I_k \ln(D_{k2}/D_{k1})$ through the pair.",
            "Add the three as phasors. They nearly cancel, so keep plenty of figures.",
        ],
        slips=[
            Slip(
                "You added the three fluxes as magnitudes. The currents are 120° apart.",
                _telephone_without_angles,
            )
        ],
    ),
    Problem(
        "psa-ex1-3",
        "Two circuits, or six phases?",
        DOUBLE_CIRCUIT
        + """ Each bundle is three touching conductors of diameter 27.81 mm and GMR 11.37 mm.

        **(a)** Find the inductance per phase with the circuits in parallel, as drawn.

        **(b)** The same six bundles now carry six separate phases, 60° apart and fully transposed,
        so that every pair of positions counts equally. Find the inductance per phase.
        """,
        given={"places": CROSSED, "diameter_m": 0.02781, "gmr_m": 0.01137},
        asks={
            "bundle_gmr_mm": "GMR of one bundle",
            "a_gmd_m": "GMD between phases",
            "a_gmr_m": "GMR of a phase",
            "a_inductance_uh_per_m": "inductance per phase",
            "b_gmd_m": "GMD of the six phases",
            "b_inductance_uh_per_m": "inductance per phase",
        },
        hints=[
            "Part (a) goes as Example 4.4 does: the bundle, then the phase, then the three phases.",
            "In (b) a phase is just one bundle. The six currents still add up to zero, so the "
            "usual formula holds, with the GMD taken over all 15 pairs of positions.",
        ],
    ),
    Problem(
        "psa-ex5-2",
        "A double circuit with bundles of eight",
        DOUBLE_CIRCUIT
        + r""" Both bundles of a row belong to the same phase. A bundle is <<count>> conductors
        of GMR 11.37 mm, evenly spaced on a circle of radius <<circle_m>> m.

        Convince yourself that $n$ conductors on a circle of radius $R$ have a GMR of
        $(n D_s R^{n-1})^{1/n}$. Then find the inductance per phase, with the circuits in parallel.
        """,
        given={
            "places": {
                "a": [(-7.5, 40), (7.5, 40)],
                "b": [(-12.5, 30), (12.5, 30)],
                "c": [(-7.5, 20), (7.5, 20)],
            },
            "count": 8,
            "circle_m": 0.45,
            "gmr_m": 0.01137,
        },
        asks={
            "bundle_gmr_m": "GMR of one bundle",
            "gmd_m": "GMD between phases",
            "gmr_m": "GMR of a phase",
            "inductance_uh_per_m": "inductance per phase",
        },
        hints=["0.45 m is the radius of the circle here, and not the distance between neighbours."],
    ),
    Problem(
        "ex-4-5",
        "Why cross the circuits?",
        """
        A double-circuit tower has phases a, b, c from top to bottom on its left. The right side
        can be hung a, b, c too, or c, b, a. The steel, the conductors and the six positions are
        the same. Which gives the lower reactance, and why? Argue from the GMD and the GMR, and
        then from the magnetic field.
        """,
        hints=["Which distances move from the GMD into the GMR when you swap a and c on one side?"],
    ),
    Problem(
        "ex-4-6",
        "Design: choose the bundle",
        r"""
        A transposed 50 Hz line of <<length_km>> km must carry <<p_mw>> MW with both ends at
        <<v_kv>> kV and at most 30° between them. Clearances fix the tower: a level row with
        neighbours <<spacing_m>> m apart. Bundles are regular polygons of Dove conductors with sides
        of 0.45 m. Taking $P = V^2 \sin\delta / X$, find the smallest bundle that will do.
        """,
        given={
            "v_kv": OneOf(400, 345, 500),
            "length_km": Between(220, 380, 20, book=280),
            "p_mw": Between(600, 1500, 50, book=1000),
            "spacing_m": Between(9, 13, 1, book=10),
        },
        accept=_design_is_clear_cut,
        asks={
            "x_limit_ohm_per_km": "largest reactance allowed",
            "bundle_count": "conductors in the bundle",
            "x_ohm_per_km": "reactance with that bundle",
            "delta_deg": "angle across the line with that bundle",
        },
        solve=_design,
        hints=[
            "With line-to-line kV and ohms, the formula gives three-phase MW.",
            "Loop over the count, with `bundle_gmr` or `Tower.flat(..., bundle=n)`.",
        ],
    ),
]
