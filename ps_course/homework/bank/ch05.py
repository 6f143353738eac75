"""Problems of chapter 5: capacitance."""

from dataclasses import replace
from typing import Any

import numpy as np

from ps_course import lines
from ps_course.circuits import balanced
from ps_course.homework.bank.ch04 import CROSSED, DOUBLE_CIRCUIT, TEXT_WIRE
from ps_course.homework.problem import Between, Function, Given, OneOf, Problem, Slip
from ps_course.lines import Conductor, Tower, conductor


def _pf(tower: Tower, *, earth: bool = True) -> float:
    return 1e12 * tower.capacitance_f_per_m(earth=earth)


def _as_tubes(tower: Tower) -> Tower:
    """Replace each bundle by one tube of its equivalent radius, as a hand calculation does."""
    radius_m = lines.bundle_gmr(tower.conductor.radius_m, tower.bundle, tower.bundle_spacing_m)
    return Tower(tower.phases, Conductor.hollow(radius_m))


def _matrices(g: Given) -> dict[str, Any]:
    tower = _as_tubes(Tower.flat(12, 24, Conductor.solid(0.015), bundle=4, bundle_spacing_m=0.4))
    p = lines.potential_coefficients(tower, transposed=True) / 1e9
    return {
        "p_s_m_per_nf": p[0, 0],
        "p_m_m_per_nf": p[0, 1],
        "untransposed_a_per_km": 1e5 * np.pi * abs(lines.charges_c_per_m(tower, 765)),
        "transposed_a_per_km": abs(tower.line(1, 50).y_s * balanced(765e3 / 3**0.5)[0]),
    }


def _rain(g: Given) -> dict[str, float]:
    tower = Tower.flat(11, 20, conductor("Dove"), bundle=4)
    radius_m = tower.conductor.radius_m
    average = _pf(tower) * 4e-12 / 3**0.5 / (8 * np.pi * lines.EPS0 * radius_m)
    return {
        "average_kv_per_cm": average,
        "highest_kv_per_cm": average * (1 + 3 * radius_m / lines.bundle_radius(4, 0.45)),
        "onset_kv_per_cm": lines.corona_gradient_kv_per_cm(radius_m, surface=0.6),
    }


def _charging(g: Given, wire: Conductor | None = None) -> dict[str, float]:
    tower = Tower.flat(g.spacing_m, 15, wire or conductor(g.wire))
    b_s = tower.line(g.length_km, g.f_hz, earth=False).y_s.imag
    return {
        "c_pf_per_m": _pf(tower, earth=False),
        "i_a": b_s * 1e3 * g.v_kv / 3**0.5,
        "q_mvar": b_s * g.v_kv**2,
    }


def _quad(g: Given, wire: Conductor = TEXT_WIRE) -> dict[str, float]:
    tower = Tower.flat(g.spacing_m, 22, wire, bundle=4, bundle_spacing_m=g.side_m)
    return {"equivalent_radius_m": tower.equivalent_radius_m, "c_pf_per_m": _pf(tower, earth=False)}


def _crossed(g: Given) -> dict[str, list[tuple[float, float]]]:
    low, middle, top = (g.lowest_m + k * g.rise_m for k in range(3))
    return {
        "a": [(-g.arm_m, top), (g.arm_m, low)],
        "b": [(-g.arm_m - 2, middle), (g.arm_m + 2, middle)],
        "c": [(-g.arm_m, low), (g.arm_m, top)],
    }


def _twin(g: Given) -> dict[str, float]:
    tower = _as_tubes(Tower(g.places, conductor("Cardinal"), bundle=2, bundle_spacing_m=g.twin_m))
    centres = list(tower.phases.values())
    logs = np.log([[lines.gmd(one, other.conj()) for other in centres] for one in centres])
    return {
        "equivalent_radius_m": tower.equivalent_radius_m,
        "free_pf_per_m": _pf(tower, earth=False),
        "h_s_m": np.exp(logs.diagonal().mean()),
        "h_m_m": np.exp(logs[np.triu_indices(3, 1)].mean()),
        "c_pf_per_m": _pf(tower),
    }


def _capacitance_matrix(places: list[tuple[float, float]], radius_m: float) -> np.ndarray:
    tower = Tower({str(k): at for k, at in enumerate(places)}, Conductor.hollow(radius_m))
    return 1e12 * np.linalg.inv(lines.potential_coefficients(tower))


def _two_sides(g: Given, wire: Conductor) -> dict[str, float]:
    tower = Tower({"go": g.go, "return": g.back}, wire)
    return {
        "go_uh_per_m": 1e6 * tower.inductance_h_per_m("go"),
        "return_uh_per_m": 1e6 * tower.inductance_h_per_m("return"),
        "loop_uh_per_m": 2e6 * tower.inductance_h_per_m(),
        "c_pf_per_m": _pf(tower) / 2,
    }


def _fence(g: Given) -> dict[str, Any]:
    tower = Tower.flat(g.spacing_m, g.height_m, conductor("Drake"))
    return {
        "q_uc_per_m": 1e6 * abs(lines.charges_c_per_m(tower, g.v_kv)),
        "fence_kv": abs(lines.potential_kv(tower, g.v_kv, g.away_m, 1.5)),
    }


def _mirrored(g: Given) -> dict[str, float]:
    c_pf = _pf(Tower(g.places, conductor("Drake")))
    return {"conductor_pf_per_m": c_pf / 2, "phase_pf_per_m": c_pf}


def _design(g: Given) -> dict[str, Any]:
    single = Tower.flat(g.spacing_m, 22, conductor(g.wire))
    limit = lines.corona_gradient_kv_per_cm(
        single.conductor.radius_m, surface=0.6, air_density=np.exp(-g.altitude_m / 8600)
    )
    towers = [replace(single, bundle=n) for n in range(1, 7)]
    fields = np.array([max(lines.surface_gradient_kv_per_cm(t, g.v_kv).values()) for t in towers])
    k = int(np.argmax(fields < limit))
    return {
        "onset_kv_per_cm": limit,
        "bundle_count": k + 1,
        "highest_kv_per_cm": fields[k],
        "q_mvar": towers[k].line(100, 50).y_s.imag * g.v_kv**2,
        "clear_cut": k > 0 and np.abs(fields / limit - 1).min() > 0.015,
    }


_OUTER_RADIUS = "You used the conductor's GMR. Charge sits on the surface: use the outer radius."
_DIAMETER = "You used the diameter for the radius."
_BETWEEN_SIDES = (
    "With charges $q$ and $-q$, the sides differ in voltage by $(P_{gg} + P_{rr} - 2P_{gr})\\,q$, "
    "where each $P$ is an average over the go (g) or return (r) conductors."
)

PROBLEMS = [
    # Worked examples
    Problem("psa-ex1-4", "The double circuit again"),
    Problem(
        "psa-18",
        "Two wires above the earth",
        fine=["a_c_pf_per_m", "b_c_pf_per_m"],
        erratum="Its 9.582 for (b) is 9.852 with two digits swapped; the earth can only raise C.",
    ),
    Problem("psa-19", "Charging current of a 230 kV line"),
    Problem(
        "psa-21",
        "The matrices of a 765 kV line",
        asks=dict.fromkeys(
            ["p_s_m_per_nf", "p_m_m_per_nf", "untransposed_a_per_km", "transposed_a_per_km"], ""
        ),
        solve=_matrices,
    ),
    Problem(
        "eg-5-1",
        "Is our line quiet in the rain?",
        asks=dict.fromkeys(["average_kv_per_cm", "highest_kv_per_cm", "onset_kv_per_cm"], ""),
        solve=_rain,
    ),
    # Exercises
    Problem(
        "ex-5-1",
        "Charging a line",
        """
        A transposed <<v_kv>> kV, <<f_hz>> Hz line of <<length_km>> km has one <<wire>> conductor
        per phase, in a level row with neighbours <<spacing_m>> m apart. Ignore the earth. Find its
        capacitance, and the current and reactive power that charge it.
        `conductor("<<wire>>")` has the data.
        """,
        given={
            "v_kv": OneOf(230, 132, 161),
            "f_hz": OneOf(50, 60),
            "length_km": Between(60, 180, 10, book=120),
            "wire": OneOf("Cardinal", "Drake", "Pheasant"),
            "spacing_m": Between(5, 8, 0.5, book=6.5),
        },
        asks={
            "c_pf_per_m": "capacitance to neutral",
            "i_a": "charging current of one phase",
            "q_mvar": "three-phase reactive power supplied",
        },
        solve=_charging,
        hints=[
            "The distances are $D$, $D$ and $2D$, and the radius is `radius_m`.",
            "The capacitance is to neutral, so the current takes the phase voltage.",
        ],
        slips=[
            Slip(_OUTER_RADIUS, lambda g: _charging(g, Conductor.hollow(conductor(g.wire).gmr_m))),
            Slip(
                _DIAMETER, lambda g: _charging(g, Conductor.hollow(2 * conductor(g.wire).radius_m))
            ),
        ],
    ),
    Problem(
        "psa-ex7-3",
        "Bundles of four",
        """
        The phases of a transposed line hang in a level row, with neighbours <<spacing_m>> m apart.
        Each is a square of four conductors with sides of <<side_m>> m. A conductor has a diameter
        of 27.81 mm and a GMR of 11.37 mm. Find the capacitance per phase, ignoring the earth.
        """,
        given={
            "spacing_m": Between(10, 15, 0.5, book=12),
            "side_m": Between(0.3, 0.55, 0.05, book=0.4),
        },
        asks={
            "equivalent_radius_m": "equivalent radius of a bundle",
            "c_pf_per_m": "capacitance to neutral",
        },
        solve=_quad,
        hints=["One of the conductor's two sizes is not needed."],
        slips=[
            Slip(_OUTER_RADIUS, lambda g: _quad(g, Conductor.hollow(TEXT_WIRE.gmr_m))),
            Slip(_DIAMETER, lambda g: _quad(g, Conductor.hollow(2 * TEXT_WIRE.radius_m))),
        ],
    ),
    Problem(
        "psa-ex9-1",
        "Inductance and capacitance together",
        DOUBLE_CIRCUIT
        + """ The phases hang as drawn, and the circuits are in parallel. Each bundle is a triangle
        of side <<side_m>> m, of conductors with a diameter of 27.81 mm and a GMR of 11.37 mm. Find
        the inductance and capacitance per phase, ignoring the earth.
        """,
        given={"places": CROSSED, "side_m": 0.35, "diameter_m": 0.02781, "gmr_m": 0.01137},
        asks={
            "gmd_m": "GMD between phases",
            "gmr_m": "GMR of a phase",
            "inductance_uh_per_m": "inductance per phase",
            "equivalent_radius_m": "equivalent radius of a phase",
            "c_pf_per_m": "capacitance to neutral",
        },
        hints=["Follow Example 5.1 twice: from the conductor's GMR, and from its outer radius."],
    ),
    Problem(
        "psa-20",
        "A double circuit with twin bundles",
        """
        The transposed double circuit in the drawing has its circuits in parallel. Each place holds
        two Cardinal conductors, <<twin_m>> m apart. Find the capacitance per phase without the
        earth, and then with it. Measure between the bundles' centres, which `g.places` lists.
        """,
        given={
            "lowest_m": Between(14, 20, 1, book=16),
            "rise_m": Between(7, 10, 1, book=8),
            "arm_m": Between(5, 8, 1, book=6),
            "twin_m": Between(0.3, 0.45, 0.05, book=0.4),
            "places": _crossed,
        },
        asks={
            "equivalent_radius_m": "equivalent radius of a phase",
            "free_pf_per_m": "capacitance to neutral without the earth",
            "h_s_m": "mean distance to the images of the same phase",
            "h_m_m": "mean distance to the images of the other phases",
            "c_pf_per_m": "capacitance to neutral with the earth",
        },
        solve=_twin,
        fine=["free_pf_per_m", "h_s_m", "h_m_m", "c_pf_per_m"],
        hints=[
            "Without the earth, follow Example 5.1.",
            "The image of `(x, y)` is `(x, -y)`. `gmd(a, images_of_b)` is the mean distance from "
            "one phase to another's images. $H_s$ and $H_m$ are each the geometric mean of three.",
        ],
    ),
    Problem(
        "ex-5-2",
        "A function for the capacitance matrix",
        """
        Write a function that returns the capacitance matrix, in pF/m, of any number of like wires
        above the earth. Use NumPy, and not the package's `potential_coefficients`.
        """,
        asks={
            "capacitance_matrix": Function(
                "a list of (x, y) centres in metres, and the wires' radius",
                arguments="places, radius_m",
                inputs=[
                    ([(-2.5, 20), (2.5, 20)], 0.01755),
                    ([(-3, 14), (0.5, 19), (4, 14)], 0.011),
                    ([(-1, 9), (0, 9), (1.2, 9), (0.3, 7.5)], 0.006),
                ],
            )
        },
        solve=lambda g: {"capacitance_matrix": _capacitance_matrix},
        hints=[
            "Build $P$ as in Example 5.4, and invert it as a matrix.",
            "For the wires of Example 5.2, a diagonal entry less an off-diagonal one is 9.856.",
        ],
    ),
    Problem(
        "psa-ex2-1",
        "Three wires out, two back",
        """
        A single-phase line has five solid wires of radius <<radius_m>> m, placed as drawn and
        listed in `g.go` and `g.back`. Each side's wires share its current and charge equally. Find
        the inductance of the return side, and the capacitance between the sides with the earth.
        """,
        given={"radius_m": 0.005, "go": [(0, 7), (0, 8), (0, 9)], "back": [(4, 7.5), (4, 8.5)]},
        asks={
            "return_uh_per_m": "inductance of the return side",
            "c_pf_per_m": "capacitance between the two sides",
        },
        solve=lambda g: _two_sides(g, Conductor.solid(g.radius_m)),
        hints=["Inductance needs 0.7788 of the radius, and capacitance all of it.", _BETWEEN_SIDES],
        slips=[
            Slip(
                "That is to neutral. Between the sides, two such capacitances are in series.",
                lambda g: {
                    "c_pf_per_m": 2 * _two_sides(g, Conductor.solid(g.radius_m))["c_pf_per_m"]
                },
            )
        ],
    ),
    Problem(
        "psa-ex6-2",
        "Five tubes near the earth",
        """
        A single-phase line has five thin-walled tubes of radius <<radius_m>> m, two going and three
        returning, placed as drawn and listed in `g.go` and `g.back`. Each side's tubes share its
        current and charge equally. Find the inductances, and the capacitance with the earth.
        """,
        given={
            "radius_m": 0.03,
            "go": [(0, 5.85), (0, 6.15)],
            "back": [(3, 5.7), (3, 6), (3, 6.3)],
        },
        asks={
            "go_uh_per_m": "inductance of the go side",
            "return_uh_per_m": "inductance of the return side",
            "loop_uh_per_m": "inductance of the loop",
            "c_pf_per_m": "capacitance between the two sides",
        },
        solve=lambda g: _two_sides(g, Conductor.hollow(g.radius_m)),
        hints=["A thin tube's GMR is its radius.", _BETWEEN_SIDES],
    ),
    Problem(
        "ex-5-3",
        "A fence beside the line",
        """
        An untransposed <<v_kv>> kV line has Drake conductors in a level row, <<spacing_m>> m apart
        and <<height_m>> m up. A fence wire on insulating posts runs beside it, 1.5 m up and
        <<away_m>> m sideways from the middle phase. Find the charge on each phase, and the fence's
        voltage to earth.
        """,
        given={
            "v_kv": OneOf(230, 132, 161),
            "spacing_m": Between(5, 7, 0.5, book=6),
            "height_m": Between(10, 14, 1, book=12),
            "away_m": Between(8, 16, 1, book=10),
        },
        asks={"q_uc_per_m": "the RMS charges of a, b and c, as a list", "fence_kv": "RMS voltage"},
        solve=_fence,
        hints=[
            "An insulated wire has no net charge, so solve for the three phases without it.",
            "Then $V = \\sum P_{fk} q_k$, with $f$ the fence. Add the three terms as phasors.",
        ],
    ),
    Problem(
        "psa-ex5-2c",
        "A mirror-image double circuit",
        r"""
        The circuits abc (on the left) and a′b′c′ (on the right) of a transposed line are in
        parallel, and are mirror images about the tower's axis. $D$ is a distance between
        conductors, $H$ one from a conductor to an image in the earth, and $r$ the radius.
        Show that *each conductor* has a capacitance to
        neutral of $2\pi\varepsilon_0/\ln(G_m/G_s)$, where

        $$G_m^3 = \frac{D_{ab}D_{ac}D_{bc}\,D_{ab'}D_{ac'}D_{bc'}}
        {H_{ab}H_{ac}H_{bc}\,H_{ab'}H_{ac'}H_{bc'}}, \qquad
        G_s^3 = \frac{r^3\,D_{aa'}D_{bb'}D_{cc'}}{H_{aa}H_{bb}H_{cc}\,H_{aa'}H_{bb'}H_{cc'}}$$

        Then apply it to the tower drawn, with Drake conductors at `g.places`.
        """,
        given={
            "places": {"a": [(-4, 26), (4, 26)], "b": [(-6, 20), (6, 20)], "c": [(-4, 14), (4, 14)]}
        },
        asks={
            "conductor_pf_per_m": "capacitance of one conductor",
            "phase_pf_per_m": "capacitance of a phase",
        },
        solve=_mirrored,
        hints=[
            "Write $V_a$ with six charges and six images. By symmetry, a and a′ have one charge.",
            "Average over the three sections, and use $q_b + q_c = -q_a$.",
        ],
    ),
    Problem(
        "ex-5-4",
        "Why does the earth add capacitance?",
        """
        Explain, without calculating, why the earth raises a line's capacitance, and why on a
        balanced line it does so by only a per cent or so. The three phases are now joined and
        raised together to one voltage above earth. Does the earth still matter so little?
        """,
        hints=["Hold the charges fixed. What do the images do to the voltage, and do they cancel?"],
    ),
    Problem(
        "ex-5-5",
        "Design: a quiet line in the mountains",
        """
        A <<v_kv>> kV, 50 Hz line is to run at an altitude of <<altitude_m>> m, in a level row 22 m
        up with neighbours <<spacing_m>> m apart. Bundles are regular polygons of <<wire>>
        conductors with sides of 0.45 m. Find the smallest bundle that keeps every phase free of
        corona in rain ($m = 0.6$), by `surface_gradient_kv_per_cm`. How much reactive power does
        100 km of that line supply, with the earth allowed for?
        """,
        given={
            "v_kv": OneOf(400, 345, 500),
            "altitude_m": Between(1000, 2600, 200, book=1800),
            "spacing_m": Between(10, 13, 1, book=12),
            "wire": OneOf("Cardinal", "Drake", "Pheasant"),
        },
        accept=lambda g: _design(g)["clear_cut"],
        asks={
            "onset_kv_per_cm": "RMS field at which corona starts",
            "bundle_count": "conductors in the bundle",
            "highest_kv_per_cm": "highest surface field with that bundle",
            "q_mvar": "reactive power of 100 km",
        },
        solve=_design,
        hints=[
            "The air's density is $e^{-h/8600}$, and Peek's law wants the radius in centimetres.",
            "Loop over `Tower.flat(..., bundle=n)`, and take the largest of the three phases.",
        ],
    ),
]
