"""Problems of chapter 24: overcurrent protection with generation."""

import math
from collections.abc import Sequence
from typing import Any

from scipy.optimize import brentq

from ps_course.feeders import Feeder, Generator, Line, Source
from ps_course.homework.problem import Between, Function, Given, OneOf, Problem, Slip
from ps_course.protection import FuseCurve, crossings_a, feeder_fault, standard_curve

_IEC, _IEEE = "IEC standard inverse", "IEEE very inverse"


def _graded(pickup_a: float, i_a: float, t_s: float) -> float:
    return float(t_s / standard_curve(_IEC, pickup_a).time_s(i_a))


def _two_relays(g: Given) -> dict[str, float]:
    t_s = standard_curve(_IEC, 200, 0.1).time_s(3000)
    return {"t_primary_s": t_s, "dial_ratio": _graded(400, 3000, t_s + 0.3)}


def _times(g: Given, family: str = "IEEE") -> dict[str, float]:
    relay = standard_curve(f"{family} very inverse", g.pickup_a, g.dial)
    return {
        "t_s": relay.time_s(g.i_a),
        "i_two_seconds_a": brentq(lambda i: relay.time_s(i) - 2, 1.0001 * g.pickup_a, 1e5),
    }


def _three_relays(g: Given) -> dict[str, float]:
    t_c = standard_curve(_IEC, 150, 0.05).time_s(g.i_c_a)
    dial_b = _graded(300, g.i_c_a, t_c + g.cti_s)
    dial_a = _graded(450, g.i_b_a, standard_curve(_IEC, 300, dial_b).time_s(g.i_b_a) + g.cti_s)
    return {
        "dial_b_ratio": dial_b,
        "dial_a_ratio": dial_a,
        "t_a_s": standard_curve(_IEC, 450, dial_a).time_s(g.i_a_a),
    }


def _dial_at_its_own_fault(g: Given) -> dict[str, float]:
    t_c = standard_curve(_IEC, 150, 0.05).time_s(g.i_c_a)
    return {"dial_b_ratio": _graded(300, g.i_b_a, t_c + g.cti_s)}


def _used_pu(
    currents_a: Sequence[float], durations_s: Sequence[float], pickup_a: float, dial: float
) -> float:
    relay, used = standard_curve("IEC very inverse", pickup_a, dial), 0.0
    for i_a, duration_s in zip(currents_a, durations_s, strict=True):
        used = used + duration_s / relay.time_s(i_a) if i_a > pickup_a else 0.0
    return used


def _blinding(g: Given) -> dict[str, float]:
    lines = [Line("0", "1", 0.4j, g.near_km), Line("1", "2", 0.4j, g.far_km)]
    feeder = Feeder(Source("0", 20, z1_ohm=2j), lines)

    def seen_a(mva: float) -> float:
        with_it = feeder.adding(Generator("1", 0, kva=1e3 * mva))
        return float(abs(feeder_fault(with_it, "2").current_amps("0", "1")[0]))

    relay = standard_curve(_IEEE, g.pickup_a, 0.5)
    return {
        "t_without_s": relay.time_s(feeder_fault(feeder, "2").largest_a),
        "t_with_s": relay.time_s(seen_a(g.mva)),
        "blinding_mva": brentq(lambda mva: seen_a(mva) - g.pickup_a, 0.01, 500, xtol=1e-6),
    }


def _remedies(g: Given) -> dict[str, Any]:
    i_fuse_a = g.i_s_a + 1e3 * g.mva / (3**0.5 * 20 * g.x_pu)
    fast, melting = standard_curve(_IEEE, 300, 0.15), FuseCurve(-2, 6)
    t_fast_s = fast.time_s(g.i_s_a)
    return {
        "largest_mva": (melting.current_a(t_fast_s) - g.i_s_a) * 3**0.5 * 0.02 * g.x_pu,
        "dial_ratio": 0.15 * 0.75 * melting.time_s(i_fuse_a) / t_fast_s,
        "melting_a2s": i_fuse_a**2 * t_fast_s / 0.75,
        "slow_dial_ratio": (10**0.2 * i_fuse_a**2 * t_fast_s / 0.75 / g.i_least_a**2)
        / standard_curve(_IEEE, 300).time_s(g.i_least_a),
    }


def _range(g: Given) -> dict[str, float]:
    fast = standard_curve(_IEEE, g.pickup_a, g.dial)
    melting = FuseCurve(-2, math.log10(1e6 * g.melting))
    low_a, high_a = crossings_a(fast, melting, g.pickup_a, 2e4)
    return {"least_a": low_a, "most_a": high_a}


PROBLEMS = [
    # Worked examples
    Problem("dg-inverse-curves", "Reading a curve"),
    Problem(
        "eg-24-1",
        "Grading two relays",
        asks={"t_primary_s": "", "dial_ratio": ""},
        solve=_two_relays,
    ),
    Problem("dg-curve-crossings", "The coordination range"),
    Problem("dg-fuse-recloser-times", "How close to the limit?"),
    # Exercises
    Problem(
        "ex-24-1",
        "A curve, forwards and backwards",
        """
        An IEEE very inverse relay has a pickup of <<pickup_a>> A and a dial of <<dial>>. How long
        does it take at <<i_a>> A? At what current does it take 2 s?
        """,
        given={
            "pickup_a": Between(200, 500, 50, book=400),
            "dial": Between(0.3, 0.8, 0.1, book=0.8),
            "i_a": Between(2600, 4200, 200, book=3000),
        },
        asks={"t_s": "operating time", "i_two_seconds_a": "current that takes 2 s"},
        solve=_times,
        hints=["The dial multiplies both terms. For the second part, solve for $M^2$ first."],
        slips=[
            Slip(
                "Those are the IEC constants. The IEEE curve of the same name has others.",
                lambda g: _times(g, "IEC"),
            ),
            Slip(
                "The dial multiplies the constant B as well.",
                lambda g: {"t_s": _times(g)["t_s"] + (1 - g.dial) * 0.491},
            ),
        ],
    ),
    Problem(
        "dg-reverse-current-inequality",
        "The fast curve as one fraction",
        r"""
        To solve case 2 by hand it helps to write the fast curve
        $t = 2.9415/\big((I/450)^2 - 1\big) + 0.0736$ as $t = (c_0 + c_2 I^2)/(I^2 - d)$, with $t$
        in seconds and $I$ in amperes. Find the three constants.
        """,
        asks={
            "c0_s_a2": "c₀, to six figures",
            "c2_s": "c₂",
            "d_a2": "d",
        },
        fine=["c0_s_a2"],
        hints=["Multiply the top and bottom of the fraction by 450², then add the second term."],
        erratum="The text has (580570 - 0.0736 I²)/(I² - 1): two digits are swapped, a sign is "
        "wrong, and 450² is lost. It would give a negative time above 2809 A.",
    ),
    Problem(
        "ex-24-2",
        "Three relays in a row",
        """
        Relays A, B and C stand in that order along a feeder, with A at the source. All are IEC
        standard inverse, with pickups of 450, 300 and 150 A. A fault just past each draws
        <<i_a_a>>, <<i_b_a>> and <<i_c_a>> A. C has the lowest dial, 0.05. Find the lowest dials
        of B and A for a CTI of <<cti_s>> s, and the time that A then takes for its own worst fault.
        """,
        given={
            "i_a_a": Between(6000, 8000, 500, book=7000),
            "i_b_a": Between(3200, 4400, 200, book=3600),
            "i_c_a": Between(1400, 2200, 200, book=1800),
            "cti_s": OneOf(0.3, 0.25, 0.35, 0.4),
        },
        asks={"dial_b_ratio": "dial of B", "dial_a_ratio": "dial of A", "t_a_s": "time of A"},
        solve=_three_relays,
        hints=[
            "Start at the far end. Grade B above C for the fault just past C.",
            "Then find B's time for the fault just past B, and grade A above that.",
        ],
        slips=[
            Slip(
                "Compare B with C at one and the same current: that of the fault just past C.",
                _dial_at_its_own_fault,
            )
        ],
    ),
    Problem(
        "ex-24-3",
        "Both ends of the coordination range",
        r"""
        A recloser's fast curve is IEEE very inverse, with a pickup of <<pickup_a>> A and a dial of
        <<dial>>. A fuse beyond it melts at $I^2 t$ = <<melting>> million A²s. With no generator
        and no margin, between what two currents is the fuse saved?
        """,
        given={
            "pickup_a": Between(250, 350, 25, book=280),
            "dial": Between(0.1, 0.2, 0.02, book=0.12),
            "melting": Between(0.8, 1.6, 0.1, book=1.2),
        },
        asks={"least_a": "lower end", "most_a": "upper end"},
        solve=_range,
        hints=[
            "Set the two times equal. A root finder will do, once on each side of 1000 A.",
            "Or multiply out: it is a quadratic in $I^2$.",
        ],
    ),
    Problem(
        "ex-24-4",
        "A function for a changing current",
        r"""
        An IEC very inverse relay sees each of `currents_a` in turn, for the matching time in
        `durations_s`. Write a function that returns the share of its wait that it has used up at
        the end; it would trip at 1. A current at or below the pickup resets the share to zero.
        """,
        asks={
            "used_pu": Function(
                "the share used, from the two lists, the pickup in A and the dial",
                arguments="currents_a, durations_s, pickup_a, dial",
                inputs=[
                    ([2000], [0.1], 200, 0.2),
                    ([3000, 900], [0.1, 0.3], 300, 0.3),
                    ([2500, 150, 1200], [0.2, 1, 0.25], 250, 0.25),
                    ([1800, 400], [0.2, 0.5], 400, 0.1),
                ],
            )
        },
        solve=lambda g: {"used_pu": _used_pu},
        hints=[r"Each step adds $\Delta t/t(I)$. Test for the pickup before you use the formula."],
    ),
    Problem(
        "ex-24-5",
        "A relay going blind",
        r"""
        A 20 kV source of j2 Ω feeds a line of j0.4 Ω/km; neglect resistance. The relay at the
        source is IEEE very inverse, with a pickup of <<pickup_a>> A and a dial of 0.5. A machine
        with $X''$ = 0.2 pu stands <<near_km>> km out, and a bolted three-phase fault occurs
        <<far_km>> km beyond it. Find the relay's time without the machine, and with one of
        <<mva>> MVA. What rating would blind the relay altogether?
        """,
        given={
            "pickup_a": Between(500, 650, 50, book=600),
            "near_km": Between(6, 10, 1, book=8),
            "far_km": Between(14, 20, 1, book=18),
            "mva": Between(4, 8, 1, book=6),
        },
        accept=lambda g: _blinding(g)["blinding_mva"] > 2 * g.mva,
        asks={
            "t_without_s": "time with no machine",
            "t_with_s": "time with the machine",
            "blinding_mva": "rating at which the relay no longer operates",
        },
        solve=_blinding,
        hints=[
            "With $X_A$ from the source to the machine and $X_B$ from there to the fault, the "
            "relay sees $V/(X_A + X_B + X_A X_B/X_g)$.",
            "Set that equal to the pickup, and solve for $X_g$.",
        ],
    ),
    Problem(
        "dg-largest-dg",
        "Is 358 kVA believable?",
        """
        The source text concludes that its 20 kV feeder, whose data are lost, can take a machine of
        358 kVA, about 14 % of its peak load. It gives the times of Example 24.4 for that machine:
        0.204 s for the recloser and 0.225 s for the fuse. Find the peak load, the machine's rated
        current, and its fault current in multiples of that. Can all of this be true?
        """,
        asks={
            "peak_load_kva": "peak load",
            "rated_a": "rated current",
            "contribution_pu": "fault current over rated current",
        },
        hints=["Example 24.4 found the generator's current from the two times."],
    ),
    Problem(
        "ex-24-6",
        "What would a sense of direction cure?",
        """
        A supplier offers a recloser that ignores any current flowing back towards the substation.
        Which of these would it cure, and why: lost fuse saving, sympathetic tripping, blinding,
        failed reclosing? And why is lowering a blinded relay's pickup not a free cure either?
        """,
        hints=["For each trouble, ask which way the current flows through the recloser."],
    ),
    Problem(
        "ex-24-7",
        "Design: make room for the generator",
        r"""
        On a 20 kV feeder, a three-phase fault just past a fuse draws <<i_s_a>> A through the
        recloser, whose curves are IEEE very inverse with a pickup of 300 A. The fast dial is 0.15.
        The fuse melts at $10^6$ A²s. A <<mva>> MVA machine with $X''$ = <<x_pu>> pu is to stand at
        the fuse's bus; take its current to be in phase with the substation's.

        **(a)** What rating could be accepted as things are, with no margin?

        **(b)** To accept the whole machine, the fast trip is to take 75 % of the melting time.
        What fast dial does that? What melting $I^2t$ would do it instead, with the old dial?

        **(c)** That larger fuse clears in $10^{0.2}$ times its melting time. With the machine off,
        the weakest fault on its lateral draws <<i_least_a>> A. What is the least slow dial that
        lets the fuse clear this fault first?
        """,
        given={
            "i_s_a": Between(2400, 2800, 100, book=2600),
            "mva": Between(4, 6, 0.5, book=5),
            "x_pu": OneOf(0.2, 0.16, 0.18),
            "i_least_a": Between(900, 1300, 100, book=1100),
        },
        accept=lambda g: _remedies(g)["largest_mva"] < 0.85 * g.mva,
        asks={
            "largest_mva": "rating for (a)",
            "dial_ratio": "fast dial for (b)",
            "melting_a2s": "melting I²t for (b)",
            "slow_dial_ratio": "slow dial for (c)",
        },
        solve=_remedies,
        hints=[
            "This is case 1. The recloser sees $I_S$ alone, and the fuse $I_S + I_G$.",
            "$I_G$ is the rated current over $X''$, and every time is proportional to its dial.",
        ],
    ),
]
