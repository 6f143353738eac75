"""What joins two buses: lines, transformer banks and step regulators.

Each gives its nodal admittance matrix in siemens. Rows run over its phases at ``from_bus`` and
then at ``to_bus``; voltages are to earth and currents flow into the branch.
"""

from dataclasses import KW_ONLY, dataclass
from typing import Any

import numpy as np

from ps_course.errors import InputError
from ps_course.feeders import _checks as checks
from ps_course.feeders._checks import Array

CONNECTIONS = (*(f"{p}-{s}" for p in ("Yg", "Y", "D") for s in ("Yg", "Y", "D")), "OY-OD", "OD-OD")
TAP_STEP_PU = 0.00625
MAX_TAP = 16


def negligible_ohm(kv: float) -> complex:
    """Return the impedance that stands for none at ``kv``: j10⁻⁶ pu on 1 MVA."""
    return 1e-6j * kv**2


@dataclass(frozen=True, eq=False)
class Branch:
    """The part that lines, transformers and regulators share. Bus names are kept as text."""

    from_bus: str
    to_bus: str
    _: KW_ONLY
    phases: str = "abc"

    def __post_init__(self) -> None:
        checks.store(self, from_bus=str(self.from_bus), to_bus=str(self.to_bus))
        checks.store(self, phases=checks.phase_letters(self, self.phases))
        if self.from_bus == self.to_bus:
            raise InputError(f"{self} joins a bus to itself.")

    def __str__(self) -> str:
        return f"{type(self).__name__} {self.from_bus} to {self.to_bus}"

    @property
    def ends(self) -> tuple[str, str]:
        """The phases that it touches at ``from_bus`` and at ``to_bus``."""
        return self.phases, self.phases

    def admittance(self, kv: float) -> Array:
        """Return the nodal matrix in S, without line charging, at a nominal voltage of ``kv``."""
        raise NotImplementedError


@dataclass(frozen=True, eq=False)
class Line(Branch):
    """A pi section of one, two or three phases. With no length it is a closed switch.

    The matrices have one row for each letter of ``phases``, in that order, with the neutral
    already eliminated. A single number stands for equal, uncoupled phases. ``b_us_per_km`` is
    the charging susceptance ωC, in µS/km.

    >>> Line("1", "2", 0.3 + 0.4j, length_km=2, phases="b").z_ohm
    array([[0.6+0.8j]])
    """

    z_ohm_per_km: Any
    length_km: float = 1.0
    b_us_per_km: Any = 0.0

    def __post_init__(self) -> None:
        super().__post_init__()
        n = len(self.phases)
        z = checks.square(self, "z_ohm_per_km", self.z_ohm_per_km, n, complex)
        b = checks.square(self, "b_us_per_km", self.b_us_per_km, n, float)
        checks.store(self, z_ohm_per_km=z, b_us_per_km=b)
        checks.real(self, length_km=self.length_km)
        for name, x in (("z_ohm_per_km", z), ("b_us_per_km", b)):
            if abs(x - x.T).max() > 1e-6 * abs(x).max():
                raise InputError(f"{self}: {name} must be symmetric. Fill in both triangles.")
        # The least eigenvalue is the least resistance that any pattern of currents can meet.
        if self.length_km < 0 or np.linalg.eigvalsh(z.real)[0] < -checks.NOISE * abs(z).max():
            raise InputError(f"{self}: neither its length nor its resistance can be negative.")

    @property
    def z_ohm(self) -> Array:
        """The series impedance matrix of the whole section, in Ω."""
        return self.z_ohm_per_km * self.length_km

    @property
    def y_end_s(self) -> Array:
        """The shunt admittance matrix at each end: half of the charging, in S."""
        return self.b_us_per_km * (0.5e-6j * self.length_km)

    def admittance(self, kv: float) -> Array:
        """Return the nodal matrix in S, without charging. ``kv`` sizes a switch's impedance."""
        z, n = self.z_ohm, len(self.phases)
        if abs(z).max() < abs(negligible_ohm(kv)):
            z = negligible_ohm(kv) * np.eye(n)
        try:
            y = np.linalg.inv(z)
        except np.linalg.LinAlgError:
            raise InputError(
                f"{self}: its impedance matrix is singular. Leave out the rows of absent phases."
            ) from None
        top = np.concatenate([y, -y], axis=1)
        return np.concatenate([top, -top])


@dataclass(frozen=True, eq=False)
class Transformer(Branch):
    """A bank of single-phase units, rated ``kva`` in all, with leakage ``z_pu`` on that rating.

    ``connection`` gives the two sides: Yg (earthed star), Y (star, not earthed) or D (delta), as in
    "D-Yg"; "OY-OD" is open star to open delta and "OD-OD" open delta, both with two units.
    Voltages are line to line. A Yg-Yg bank may have fewer ``phases``. Between star and delta the
    secondary is shifted by ``shift_deg``, -30 or 30. ``taps_pu`` scales the turns of the two sides.
    ``core_loss`` adds the loss of :func:`core_loss_pu` at the secondary.
    """

    kva: float
    from_kv: float
    to_kv: float
    z_pu: complex
    connection: str = "Yg-Yg"
    _: KW_ONLY
    shift_deg: float = -30
    taps_pu: tuple[float, float] = (1.0, 1.0)
    core_loss: bool = False

    def __post_init__(self) -> None:
        super().__post_init__()
        checks.one_of(self, "connection", self.connection, CONNECTIONS)
        checks.one_of(self, "shift_deg", self.shift_deg, (-30, 30))
        checks.impedance(self, z_pu=self.z_pu)
        checks.positive(self, kva=self.kva, from_kv=self.from_kv, to_kv=self.to_kv)
        checks.positive(self, z_pu=abs(self.z_pu))
        taps = checks.numbers(self, "taps_pu", self.taps_pu, float)
        if taps.shape != (2,) or taps.min() <= 0:
            raise InputError(f"{self}: taps_pu must be two positive numbers, one for each side.")
        if self.connection != "Yg-Yg" and self.phases != "abc":
            raise InputError(f"{self}: a {self.connection} bank needs phases 'abc'.")

    @property
    def sides(self) -> list[str]:
        """The connections of the primary and of the secondary."""
        return self.connection.split("-")

    @property
    def ends(self) -> tuple[str, str]:
        """The phases that it touches on each side. An open star leaves out phase c."""
        return ("ab" if self.connection == "OY-OD" else self.phases), self.phases

    def admittance(self, kv: float = 0.0) -> Array:
        """Return Cᵀ Y_prim C in S. The bank's own ratings set it, so ``kv`` is not needed."""
        units = 2 if "OD" in self.sides else len(self.phases)
        primary, secondary = self.sides
        # Each row of C gives one unit's winding voltage, in per unit, from the node voltages.
        c_p = _windings(primary, units, "D" not in secondary and self.shift_deg < 0)
        c_s = _windings(secondary, units, "D" not in primary and self.shift_deg > 0)
        alpha, beta = self.taps_pu
        c = np.hstack([c_p / (alpha * self.from_kv), -c_s / (beta * self.to_kv)]) / 1e3
        y_prim = np.eye(units) * (1e3 * self.kva / units / self.z_pu)
        if "Y" in self.sides:  # a free star point makes the three currents add up to zero
            y_prim = y_prim - y_prim.mean(axis=0)
        return c.T @ y_prim @ c


def _windings(side: str, units: int, backwards: bool) -> Array:
    """Return winding voltages per line voltage: star a, b, c; delta ab, bc, ca or ac, ba, cb."""
    if "D" not in side:
        return np.sqrt(3) * np.eye(units)
    return (np.eye(3) - np.roll(np.eye(3), -1 if backwards else 1, axis=1))[:units]


@dataclass(frozen=True)
class Compensator:
    """A regulator's line-drop compensator, in volts on the 120 V side of its instruments.

    It holds |V / pt_ratio - z_volts I / ct_amps| within ``band_volts`` (the whole width) around
    ``set_volts``.
    """

    set_volts: float
    band_volts: float
    pt_ratio: float
    ct_amps: float
    z_volts: complex = 0

    def __post_init__(self) -> None:
        checks.positive("Compensator", set_volts=self.set_volts, band_volts=self.band_volts)
        checks.positive("Compensator", pt_ratio=self.pt_ratio, ct_amps=self.ct_amps)
        checks.numbers("Compensator", "z_volts", self.z_volts, complex)


@dataclass(frozen=True, eq=False)
class Regulator(Branch):
    """Star-connected step regulators: each phase's output is (1 + 0.00625 tap) times its input.

    ``taps`` holds one whole number from -16 to 16 for each phase, or one for all. Load flows leave
    the taps alone; :func:`regulate` moves those of regulators that have a ``control``.
    """

    taps: Any = 0
    control: Compensator | None = None

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.control is not None:
            checks.instance(f"{self}: control", self.control, Compensator)
        taps = checks.numbers(self, "taps", self.taps, float)
        if (
            taps.shape not in ((), (len(self.phases),))
            or (taps % 1).any()
            or (abs(taps) > MAX_TAP).any()
        ):
            raise InputError(
                f"{self}: taps must be whole numbers from -{MAX_TAP} to {MAX_TAP}, "
                f"one for each of phases {self.phases!r}, not {self.taps!r}."
            )
        checks.store(self, taps=tuple(int(t) for t in np.broadcast_to(taps, len(self.phases))))

    @property
    def ratios(self) -> Array:
        """Output voltage over input voltage, for each phase."""
        return 1 + TAP_STEP_PU * np.array(self.taps)

    def admittance(self, kv: float) -> Array:
        """Return the nodal matrix in S of ideal ratios behind a negligible impedance at ``kv``."""
        c = np.hstack([np.diag(self.ratios), -np.eye(len(self.phases))])
        return c.T @ c / negligible_ohm(kv)
