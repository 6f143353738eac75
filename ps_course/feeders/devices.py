"""What stands at one bus: the source, loads, capacitors and generators."""

from dataclasses import KW_ONLY, dataclass
from math import inf
from typing import Any

import numpy as np

from ps_course.errors import InputError
from ps_course.faults.components import FORTESCUE, to_phase_matrix
from ps_course.feeders import _checks as checks
from ps_course.feeders._checks import Array
from ps_course.feeders.branches import negligible_ohm

BALANCED = FORTESCUE[:, 1]  # phases a, b, c of a positive-sequence set of size one
ZIP = {"Z": (1.0, 0.0, 0.0), "I": (0.0, 1.0, 0.0), "P": (0.0, 0.0, 1.0)}


@dataclass(frozen=True, eq=False)
class Source:
    """The substation: balanced, earthed voltages of ``v_pu`` times ``kv`` behind an impedance.

    ``z1_ohm`` serves the positive and negative sequences, and the zero sequence too unless
    ``z0_ohm`` is given. With no impedance the bus is infinite.
    """

    bus: str
    kv: float
    v_pu: float = 1.0
    _: KW_ONLY
    angle_deg: float = 0.0
    z1_ohm: complex = 0
    z0_ohm: complex | None = None

    def __post_init__(self) -> None:
        checks.store(self, bus=str(self.bus))
        checks.positive(self, kv=self.kv, v_pu=self.v_pu)
        checks.real(self, angle_deg=self.angle_deg)
        checks.impedance(self, z1_ohm=self.z1_ohm, z0_ohm=self.z0_ohm or 0)

    def __str__(self) -> str:
        return f"Source at bus {self.bus}"

    @property
    def e_volts(self) -> Array:
        """The internal voltages to earth of phases a, b, c, in V."""
        size = self.v_pu * self.kv * 1e3 / np.sqrt(3)
        return size * np.exp(1j * np.radians(self.angle_deg)) * BALANCED

    @property
    def z_abc_ohm(self) -> Array:
        """The 3 by 3 impedance matrix in Ω. A sequence with no impedance gets a negligible one."""
        z0 = self.z1_ohm if self.z0_ohm is None else self.z0_ohm
        least = negligible_ohm(self.kv)
        return to_phase_matrix([max(z, least, key=abs) for z in (z0, self.z1_ohm, self.z1_ohm)])


@dataclass(frozen=True, eq=False)
class Device:
    """The part that loads, capacitors and generators share.

    In star, each of ``phases`` has a leg to earth. In delta, "abc" has legs ab, bc and ca, and two
    letters have one leg between them.
    """

    bus: str
    _: KW_ONLY
    phases: str = "abc"
    connection: str = "star"

    def __post_init__(self) -> None:
        checks.store(self, bus=str(self.bus))
        checks.store(self, phases=checks.phase_letters(self, self.phases))
        checks.one_of(self, "connection", self.connection, ("star", "delta"))
        if self.connection == "delta" and len(self.phases) == 1:
            raise InputError(f"{self}: a delta connection needs two or three phases.")

    def __str__(self) -> str:
        return f"{type(self).__name__} at bus {self.bus}"

    @property
    def legs(self) -> list[str]:
        """The phase of each star leg, or the two phases of each delta leg."""
        p = self.phases
        if self.connection == "star":
            return list(p)
        return [p] if len(p) == 2 else [p[:2], p[1:], p[2] + p[0]]

    def _per_leg(self, name: str) -> Array:
        x, n = checks.numbers(self, name, getattr(self, name), float), len(self.legs)
        if x.shape not in ((), (n,)):
            raise InputError(f"{self}: give {name} as a total or for each of {self.legs}.")
        return x if x.ndim else np.full(n, x / n)


@dataclass(frozen=True, eq=False)
class Load(Device):
    """A load that takes ``kw`` and ``kvar`` at nominal voltage: a total, or one value a leg.

    ``model`` is "P", "I" or "Z" for constant power, current or impedance, or shares (z, i, p).

    >>> Load("7", 90, 30).kw
    array([30., 30., 30.])
    """

    kw: Any
    kvar: Any = 0.0
    _: KW_ONLY
    model: Any = "P"

    def __post_init__(self) -> None:
        super().__post_init__()
        checks.store(self, kw=self._per_leg("kw"), kvar=self._per_leg("kvar"))
        if isinstance(self.model, str):
            checks.one_of(self, "model", self.model, ZIP)
            checks.store(self, model=ZIP[self.model])
            return
        shares = checks.numbers(self, "model", self.model, float)
        if shares.shape != (3,) or abs(shares.sum() - 1) > 1e-6:
            raise InputError(f"{self}: model must be three shares (z, i, p) that add up to 1.")
        checks.store(self, model=tuple(shares.tolist()))


@dataclass(frozen=True, eq=False)
class Capacitor(Device):
    """A shunt bank that gives ``kvar`` at nominal voltage: a total, or one value a leg."""

    kvar: Any

    def __post_init__(self) -> None:
        super().__post_init__()
        checks.store(self, kvar=self._per_leg("kvar"))


@dataclass(frozen=True, eq=False)
class Generator(Device):
    """A generator that delivers ``kw`` in all. ``control`` says how it behaves in a load flow.

    - "pq": it also delivers ``kvar``, equally on each leg, like a negative load.
    - "phase_a", "mean": a machine with balanced voltages behind its sequence impedances, whose
      regulator holds |Va|, or the mean of |Va|, |Vb| and |Vc|, at ``v_pu``.
    - "balanced": it holds all three terminal voltages at ``v_pu``, 120° apart.

    A regulator gives up its voltage at ``kvar_min`` or ``kvar_max``. ``kw_max`` bounds its output
    when it shares the losses. Impedances are per unit on ``kva`` and the bus's nominal voltage;
    ``zn_pu`` earths the star point, and a delta machine passes no zero-sequence current.
    """

    kw: float
    kvar: float = 0.0
    _: KW_ONLY
    control: str = "pq"
    v_pu: float = 1.0
    kvar_min: float = -inf
    kvar_max: float = inf
    kw_max: float = inf
    kva: float | None = None
    z1_pu: complex = 0.2j
    z2_pu: complex = 0.2j
    z0_pu: complex = 0.1j
    zn_pu: complex = 0

    def __post_init__(self) -> None:
        super().__post_init__()
        checks.one_of(self, "control", self.control, ("pq", "phase_a", "mean", "balanced"))
        checks.real(self, kw=self.kw, kvar=self.kvar)
        for name, free in (("kvar_min", -inf), ("kvar_max", inf), ("kw_max", inf)):
            if getattr(self, name) != free:
                checks.real(self, **{name: getattr(self, name)})
        checks.impedance(self, z1_pu=self.z1_pu, z2_pu=self.z2_pu)
        checks.impedance(self, z0_pu=self.z0_pu, zn_pu=self.zn_pu)
        checks.positive(self, z1_pu=abs(self.z1_pu), z2_pu=abs(self.z2_pu), z0_pu=abs(self.z0_pu))
        checks.positive(self, v_pu=self.v_pu, kva=1 if self.kva is None else self.kva)
        if self.kvar_min > self.kvar_max:
            raise InputError(f"{self}: kvar_min is above kvar_max.")
        if self.kw > self.kw_max:
            raise InputError(f"{self}: kw is above kw_max.")
        if self.control == "pq" and not self.kvar_min <= self.kvar <= self.kvar_max:
            raise InputError(f"{self}: kvar lies outside kvar_min and kvar_max.")
        if self.control != "pq" and self.kvar:
            raise InputError(f"{self}: its regulator chooses kvar. Give kvar_min and kvar_max.")
        if self.control != "pq" and self.phases != "abc":
            raise InputError(f"{self}: to control its voltage it needs phases 'abc'.")

    def y_abc_s(self, kv: float) -> Array:
        """Return the machine's 3 by 3 admittance matrix in S, at a bus of ``kv``.

        It is A diag(1 / (Z0 + 3 Zn), 1 / Z1, 1 / Z2) A⁻¹, with no zero sequence in delta.
        """
        if self.kva is None:
            raise InputError(f"{self}: give its rating, kva, which is the base of its impedances.")
        y0 = 1 / (self.z0_pu + 3 * self.zn_pu) if self.connection == "star" else 0
        return to_phase_matrix([y0, 1 / self.z1_pu, 1 / self.z2_pu]) * self.kva / (1e3 * kv**2)
