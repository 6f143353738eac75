"""Explorers of chapters 10 and 11: governors, load shedding and AGC."""

from dataclasses import replace
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from ps_course.explore import Choice, Slider, explorer
from ps_course.figures import BLUE, GREEN, GREY, INK, RED, Picture
from ps_course.frequency import (
    SCHEMES,
    Area,
    Step,
    System,
    Tie,
    Unit,
    hydro,
    poles,
    primary_steady_state,
    reheat,
    simulate,
    steam,
)

__all__ = ["droop_lines", "load_shedding", "nadir", "two_areas"]

_TURBINES = {"steam": steam(), "reheat": reheat(), "hydro": hydro()}


@explorer(
    alt="The drooping lines of two units, frequency against output. A level line at the common "
    "frequency crosses each at that unit's share of the load.",
    load_mw=Slider("Load", 300, 1000, 10, "MW"),
    droop_a_pct=Slider("Droop of A", 1, 10, 0.5, "%"),
    droop_b_pct=Slider("Droop of B", 1, 10, 0.5, "%"),
    set_b_mw=Slider("Set point of B", 0, 400, 10, "MW"),
)
def droop_lines(
    load_mw: float = 750, droop_a_pct: float = 5, droop_b_pct: float = 4, set_b_mw: float = 200
) -> Picture:
    """A 600 MW unit set to 400 MW and a 400 MW unit share a load that has no damping, at 50 Hz."""
    settings = {"A": (600, 400, droop_a_pct), "B": (400, set_b_mw, droop_b_pct)}
    units = [
        Unit(name, top, 5, droop / 100, reserve_mw=top - set_mw, reserve_down_mw=set_mw)
        for name, (top, set_mw, droop) in settings.items()
    ]
    system = System([Area("Island", units, load_mw, 0)], f_hz=50)
    state = primary_steady_state(system, Step("Island", load_mw - 400 - set_b_mw))
    f_hz = 50 + state.df_hz["Island"]

    picture = Picture(size=(7.5, 3.6), caption_lines=1)
    panel = picture.panel("Output (MW)", "Frequency (Hz)", xlim=(-15, 650), ylim=(48, 52))
    panel.line([-15, 650], [f_hz] * 2, INK, "frequency", ls="--", lw=1.3, fit=False)
    p_mw = {}
    for unit, colour, dash in zip(units, (BLUE, RED), ("-", "-."), strict=True):
        top, set_mw, _ = settings[unit.name]
        no_load, full = 50 + np.array([set_mw, set_mw - top]) / unit.gain_mw_per_hz(50)
        line = [0, 0, top, top], [56, no_load, full, 44]
        panel.line(*line, colour, f"{unit.name}, {top} MW", ls=dash, fit=False)
        p_mw[unit.name] = set_mw + state.p_mech_mw[unit.name]
    panel.points([400, set_b_mw], [50, 50], GREY, "set points", mfc="white", fit=False)
    panel.points(list(p_mw.values()), [f_hz] * 2, INK, "outputs")
    full_units = [name for name in p_mw if p_mw[name] > settings[name][0] - 1e-6]
    picture.say(
        f"{f_hz:.3f} Hz.     A gives {p_mw['A']:.0f} MW and B gives {p_mw['B']:.0f} MW."
        + f"     At full output: {' and '.join(full_units)}." * bool(full_units)
    )
    picture.numbers = {"f_hz": f_hz, "a_mw": p_mw["A"], "b_mw": p_mw["B"]}
    return picture


@explorer(
    alt="After a loss of 800 MW the frequency dips to a nadir and recovers part of the way. Beside "
    "it, the turbines' power and the relief from the load rise to cover the loss.",
    h_s=Slider("Inertia constant H", 1.5, 10, 0.25, "s"),
    droop_pct=Slider("Droop R", 1, 10, 0.25, "%"),
    damping_pu=Slider("Load damping D", 0, 3, 0.1, "pu"),
    turbine=Choice("Turbine", list(_TURBINES)),
)
def nadir(
    h_s: float = 5, droop_pct: float = 5, damping_pu: float = 1.5, turbine: str = "reheat"
) -> Picture:
    """An island of 10,000 MVA and 8,000 MW, at 50 Hz, loses 800 MW."""
    unit = Unit("Plant", 10_000, h_s, droop_pct / 100, _TURBINES[turbine])
    area = Area("Island", [unit], 8000, damping_pu)
    system = System([area], f_hz=50)
    run = simulate(system, Step("Island", 800), t_end_s=30, dt_s=0.1)
    t, f, pole = run.t_s, run.f_hz["Island"], poles(system)[0]
    final_hz, rocof = 50 - 800 / area.beta_mw_per_hz(50), -800 * 50 / (2 * area.kinetic_energy_mws)

    picture = Picture(widths=(1.25, 1))
    left = picture.panel("Time (s)", "Frequency (Hz)", xlim=(0, 30), ylim=(48.4, 50.2))
    left.hline(49.2, RED, "shedding begins", ls=":")
    left.hline(final_hz, GREY, "steady state")
    left.line(t, f, BLUE, fit=False)
    right = picture.panel("Time (s)", "Power (MW)", xlim=(0, 30), ylim=(-200, 1400))
    right.hline(800, GREY)
    right.line(t, run.p_mech_mw["Plant"], GREEN, "turbines", fit=False)
    right.line(t, area.damping_mw_per_hz(50) * (50 - f), RED, "load relief", ls="-.", fit=False)
    picture.numbers = {"nadir_hz": f.min(), "final_hz": final_hz, "rocof_hz_per_s": rocof}
    if pole.real > 0:
        picture.say(
            f"Unstable: the swings grow, with poles at {_pair(pole)} per second.\n"
            "The governor pushes too hard for so slow a turbine and so little inertia.",
            alarm=True,
        )
        return picture
    left.points(t[f.argmin()], f.min(), BLUE, fit=False)
    picture.say(
        f"Falls at {-rocof:.2f} Hz/s to a nadir of {f.min():.2f} Hz after {t[f.argmin()]:.1f} s, "
        f"and settles at {final_hz:.2f} Hz." + "\nCustomers would be shed." * bool(f.min() < 49.2),
        alarm=f.min() < 49.2,
    )
    return picture


@explorer(
    alt="Frequency falls through the thresholds of a shedding scheme, with a mark at each trip. "
    "Beside it, a staircase of shed load climbs towards the lost generation.",
    lost_pct=Slider("Generation lost", 0, 50, 1, "% of load"),
    scheme=Choice("Scheme", list(SCHEMES)),
    delay_s=Slider("Relay and breaker delay", 0, 1, 0.05, "s"),
    h_s=Slider("Inertia constant H", 2, 8, 0.5, "s"),
)
def load_shedding(
    lost_pct: float = 20, scheme: str = "Iran", delay_s: float = 0.2, h_s: float = 5
) -> Picture:
    """An island of 10,000 MVA and 8,000 MW, with 400 MW of reserve, loses generation."""
    plan = SCHEMES[scheme].with_delay(delay_s)
    f0, unit = plan.nominal_hz, Unit("Plant", 10_000, h_s, 0.05, reheat(), reserve_mw=400)
    system = System([Area("Island", [unit], 8000, 1.5, shedding=plan)], f_hz=f0)
    run = simulate(system, Step("Island", 80 * lost_pct), t_end_s=20, dt_s=0.025)
    t, f = run.t_s, run.f_hz["Island"]
    times = [trip.t_s for trip in run.trips]
    shed_pct = np.cumsum([0, *(trip.shed_mw / 80 for trip in run.trips)])

    picture = Picture(widths=(1.4, 1))
    left = picture.panel(
        "Time (s)",
        "Frequency (Hz)",
        xlim=(0, 20),
        ylim=(f0 - 3.5, f0 + 1.5),
        xticks=_ticks(0, 5, 10, 15, 20),
    )
    left.segments([[(0, s.f_hz), (20, s.f_hz)] for s in plan.stages], GREY, lw=1, ls="--")
    left.legend("stages", GREY, lw=1, ls="--")
    if plan.collapse_hz:
        left.hline(plan.collapse_hz, RED, "plants trip", ls="-")
    left.line(t[::2], f[::2], BLUE, fit=False)
    left.points(times, np.interp(times, t, f), INK, "load shed", marker="v", fit=False)
    right = picture.panel("Time (s)", "Share of the load (%)", xlim=(0, 20), ylim=(0, 52))
    right.hline(lost_pct, RED, "lost")
    right.line([0, *times, t[-1]], [*shed_pct, shed_pct[-1]], BLUE, "shed", drawstyle="steps-post")

    outcome = run.stopped or f"Lowest {f.min():.2f} Hz; after 20 s, {f[-1]:.2f} Hz."
    stranded = f[-1] < plan.stages[-1].f_hz
    picture.say(
        f"{len(times)} of {len(plan.stages)} stages shed {shed_pct[-1]:.1f} % of the load.\n"
        + outcome
        + " The scheme has run out of stages." * bool(stranded and not run.stopped),
        alarm=bool(run.stopped or stranded),
    )
    picture.numbers = {"stages": len(times), "shed_pct": shed_pct[-1], "nadir_hz": f.min()}
    return picture


@explorer(
    alt="Frequency, tie flow and area control error of two areas after North loses 200 MW, beside "
    "the system's poles in the complex plane.",
    gain_per_s=Slider("Integral gain K", 0, 2, 0.02, "1/s"),
    tie_mw_per_rad=Slider("Tie stiffness T", 300, 2000, 50, "MW/rad"),
    north_bias=Slider("North's bias B/β", 0, 3, 0.1),
    south_bias=Slider("South's bias B/β", 0, 3, 0.1),
)
def two_areas(
    gain_per_s: float = 0.1,
    tie_mw_per_rad: float = 500,
    north_bias: float = 1,
    south_bias: float = 1,
) -> Picture:
    """North (4,000 MVA) loses 200 MW while tied to South (6,000 MVA), at 50 Hz."""
    areas = []
    for name, mva, mw, bias in (
        ("North", 4000, 3000, north_bias),
        ("South", 6000, 5000, south_bias),
    ):
        area = Area(name, [Unit(name, mva, 5, governor_s=0.1)], mw, 1.5, agc_gain_per_s=gain_per_s)
        areas.append(replace(area, bias_mw_per_hz=bias * area.beta_mw_per_hz(50)))
    system = System(areas, [Tie("North", "South", tie_mw_per_rad)], f_hz=50)
    run, found = simulate(system, Step("North", 200), t_end_s=40, dt_s=0.125), poles(system)

    picture = Picture("AD;BD;CD", size=(9, 5), widths=(2.1, 1))
    unnumbered = dict.fromkeys(range(0, 41, 5), "")
    upper: dict[str, Any] = {"xlim": (0, 40), "xticks": unnumbered}
    df = picture.panel("", "Δf (mHz)", ylim=(-125, 50), yticks=_ticks(-100, -50, 0, 50), **upper)
    tie = picture.panel(
        "", "Tie (MW)", ylim=(-230, 100), yticks=_ticks(-200, -100, 0, 100), **upper
    )
    ace = picture.panel("Time (s)", "ACE (MW)", xlim=(0, 40), ylim=(-400, 200))
    for name, colour, dash in (("North", BLUE, "-"), ("South", RED, "--")):
        df.line(run.t_s, 1e3 * run.df_hz[name], colour, name, ls=dash, lw=1.8, fit=False)
        ace.line(run.t_s, run.ace_mw[name], colour, ls=dash, lw=1.8, fit=False)
    tie.line(run.t_s, run.tie_mw["North", "South"], GREEN, lw=1.8, fit=False)
    df.legend("tie, North to South", GREEN, lw=1.8)
    plane = picture.panel(
        "Real part σ (1/s)",
        "Imaginary part ω (rad/s)",
        xlim=(-2, 1),
        ylim=(-7, 7),
        title="Slow poles",
    )
    plane.backdrop(_shade_unstable_half)
    plane.points(found.real, found.imag, INK, marker="x", mew=2.2, fit=False)
    swing = max((p for p in found if p.imag > 0.5), key=lambda p: p.real / abs(p))
    ring: dict[str, Any] = {"mfc": "none", "ms": 17, "mew": 1.8, "fit": False}
    plane.points([swing.real] * 2, [swing.imag, -swing.imag], RED, **ring)

    ratio, end_mw = -swing.real / abs(swing), run.tie_mw["North", "South"][-1]
    if ratio < 0:
        picture.say(
            f"Unstable: poles at {_pair(swing)} per second.\n"
            f"The swing doubles every {np.log(2) / swing.real:.1f} s."
            + f" The run stops at {run.t_s[-1]:.0f} s, far outside the model."
            * bool(run.stopped),
            alarm=True,
        )
    else:
        picture.say(
            f"After 40 s: Δf = {_whole(1e3 * run.df_hz['North'][-1])} mHz; "
            f"tie {_whole(end_mw)} MW; ACE {_whole(run.ace_mw['North'][-1])} MW in North and "
            f"{_whole(run.ace_mw['South'][-1])} MW in South.\n"
            "The least damped swing (ringed) is at "
            f"{swing.imag / (2 * np.pi):.2f} Hz, with a damping ratio of {100 * ratio:.1f} %."
        )
    picture.numbers = {
        "df_hz": run.df_hz["North"][-1],
        "tie_mw": end_mw,
        "south_ace_mw": run.ace_mw["South"][-1],
        "damping_ratio": ratio,
    }
    return picture


def _whole(value: float) -> str:
    return str(round(value)).replace("-", "\N{MINUS SIGN}")


def _ticks(*values: int) -> dict[int, str]:
    return {value: _whole(value) for value in values}


def _pair(pole: complex) -> str:
    return f"{pole.real:+.3f} ± j{abs(pole.imag):.2f}"


def _shade_unstable_half(ax: Axes) -> None:
    ax.axvspan(0, 1, color=RED, alpha=0.12, lw=0)
    ax.text(0.5, 0, "unstable", color=RED, rotation=90, ha="center", va="center")
