"""The block diagrams and maps of chapters 10 and 11."""

from ps_course.figures.blocks import Blocks
from ps_course.figures.oneline import OneLine
from ps_course.figures.style import BLUE, GREEN, GREY, INK, RED

__all__ = ["governor_loop", "one_area_loop", "three_area_ring", "two_area_loop"]


def _over(top: str, bottom: str) -> str:
    return rf"$\dfrac{{{top}}}{{{bottom}}}$"


def governor_loop() -> None:
    """Display an integrating governor, with the feedback that gives it droop."""
    d = Blocks((8, 2.3))
    d.sum("error", (1.7, 1.6))
    d.block("servo", (3.4, 1.6), _over("K_g", "s"), "valve servo")
    d.block("droop", (3.4, 0.4), "$R$", "droop", height=0.5, color=RED)
    d.sum("offset", (5.2, 0.4))
    d.wire((0.7, 1.6), "error", sign="−")
    d.chain("error", "servo", (6.4, 1.6))
    d.wire((5.2, 1.6), "offset", sign="+", tap=True)
    d.wire((6.4, 0.4), "offset", sign="−")
    d.wire("offset", "droop")
    d.wire("droop", (1.7, 0.4), "error", sign="−")
    d.text((0.4, 1.6), r"$\Delta f$")
    d.text((7.1, 1.6), "valve, " + r"$\Delta P_v$")
    d.text((7.2, 0.4), "set point, " + r"$\Delta P_\mathrm{ref}$")
    d.show(
        "The frequency error drives an integrator that moves the valve. The valve's position, "
        "less the set point, is fed back through the droop R."
    )


def one_area_loop(*, agc: bool = False) -> None:
    """Display governor, turbine and rotating mass in a loop, and with ``agc`` the outer loop."""
    y = 2.4 if agc else 1.5
    d = Blocks((9, y + 1.1))
    d.sum("order", (1.5, y))
    d.block("governor", (2.7, y), _over("1", "1 + sT_g"), "governor")
    d.block("turbine", (4.2, y), "$G_t(s)$", "turbine")
    d.sum("balance", (5.7, y))
    d.block("mass", (7, y), _over("1", "Ms + D"), "rotors and load")
    d.block("droop", (4.2, y - 1.1), "$1/R$", "droop", height=0.5, color=RED)
    d.chain("order", "governor", "turbine")
    d.wire("turbine", "balance", sign="+")
    d.wire((5.7, y + 0.75), "balance", sign="−")
    d.chain("balance", "mass", (8.5, y))
    d.wire((8, y), (8, y - 1.1), "droop", tap=True)
    d.wire("droop", (1.5, y - 1.1), "order", sign="−")
    d.text((5.7, y + 0.92), r"$\Delta P_L$")
    d.text((5.08, y - 0.2), r"$\Delta P_m$")
    d.text((8.75, y), r"$\Delta f$")
    d.text((0.8, y + 0.2), r"$\Delta P_\mathrm{ref}$")
    if agc:
        d.block("bias", (5.7, 0.4), "$B$", "bias", height=0.5, color=GREEN)
        d.block("integral", (2.7, 0.4), _over("-K", "s"), "integrator", color=GREEN)
        d.wire((8, y - 1.1), (8, 0.4), "bias", tap=True)
        d.wire("bias", "integral")
        d.wire("integral", (0.3, 0.4), (0.3, y), "order", sign="+")
    else:
        d.wire((0.4, y), "order", sign="+")
    d.show(
        "Governor, turbine and rotating mass in a row. Frequency is fed back to the governor "
        "through 1/R" + (", and to its set point through a bias and an integrator." if agc else ".")
    )


def two_area_loop(*, agc: bool = False) -> None:
    """Display two areas and their tie, and with ``agc`` their control errors and integrators."""
    left = 2.6 if agc else 0.0
    d = Blocks((left + 6.9, 5.1))
    middle, x_sum, x_df = 2.55, left + 3.5, left + 6
    d.sum("slip", (x_df, middle))
    d.block("tie", (left + 4.8, middle), _over(r"2\pi T", "s"), "tie line", width=0.8)
    d.wire("slip", "tie")
    for k, out, (export, slip) in ((1, 1, "−+"), (2, -1, "+−")):
        y = middle + 1.1 * out
        rail = y + out
        d.sum("order", (left + 0.9, y))
        d.block("plant", (left + 2.1, y), f"$G_{k}(s)$", "governor, turbine")
        d.sum("balance", (x_sum, y))
        d.block("mass", (left + 4.8, y), _over("1", f"M_{k}s + D_{k}"), width=1.15)
        d.block("droop", (left + 2.1, rail), f"$1/R_{k}$", height=0.44, color=RED)
        d.wire("order", "plant")
        d.wire("plant", "balance", sign="+")
        d.chain("balance", "mass", (x_df + 0.4, y))
        d.wire((x_sum, y + 0.55 * out), "balance", sign="−")
        d.wire((x_sum, middle), "balance", sign=export, tap=True)
        d.wire((x_df, y), "slip", sign=slip, tap=True)
        d.wire((x_df, y), (x_df, rail), "droop")
        d.wire("droop", (left + 0.9, rail), "order", sign="−")
        d.text((x_sum, y + 0.72 * out), rf"$\Delta P_{{L{k}}}$")
        d.text((x_df + 0.65, y), rf"$\Delta f_{k}$")
        if agc:
            far = rail + 0.35 * out
            d.sum("ace", (0.5, y))
            d.block("bias", (0.5, y + 0.75 * out), f"$B_{k}$", width=0.6, height=0.44, color=GREEN)
            d.block("integral", (2.1, y), _over(f"-K_{k}", "s"), width=0.8, color=GREEN)
            d.wire((x_df, rail), (x_df, far), (0.5, far), "bias", tap=True)
            d.wire("bias", "ace", sign="+")
            d.wire((0.5, middle), "ace", sign=slip, tap=True)
            d.wire("ace", "integral")
            d.wire("integral", "order", sign="+")
            d.text((1.15, y - 0.2), f"ACE$_{k}$")
        else:
            d.text((0.35, y), f"area {k}", GREY)
    d.ax.plot([0.5 if agc else x_sum, left + 4.4], [middle] * 2, color=INK, lw=1.4)
    d.text((x_sum + 0.5, middle - 0.2), r"$\Delta P_{12}$")
    d.show(
        "Two governor loops, one above the other. The difference of their frequencies is "
        "integrated into the tie flow, which loads area 1 and relieves area 2."
        + " Each area adds its export to its biased frequency, and integrates that error."
        * agc
    )


def three_area_ring(north_south: str, south_east: str, north_east: str) -> None:
    """Display the areas North, South and East in a ring, with a label on each tie."""
    d = OneLine(size=(6, 2.4))
    for name, x, y in (("North", 0, 0), ("South", 6, 0), ("East", 3, -1.6)):
        d.bus(name, x, y, color=BLUE, side="down" if y else "up")
    d.line(d.on("North", 0.25), d.on("South", 0.25), north_south)
    d.line(d.on("North", -0.25), "East", north_east, via=[(0.5, -0.25), (0.5, -1.6)])
    d.line(d.on("South", -0.25), "East", south_east, via=[(5.5, -0.25), (5.5, -1.6)])
    d.show("Three areas, North, South and East, each tied to the other two.")
