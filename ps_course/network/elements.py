"""The three things a network is made of. Powers are three-phase; ``_pu`` is on the system base."""

from dataclasses import KW_ONLY, dataclass
from math import inf
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from ps_course.costs import Cost

__all__ = ["Branch", "Bus", "Generator"]


@dataclass(frozen=True, slots=True)
class Bus:
    """A node, with its load and its shunt. ``id`` is any whole number.

    ``kind`` says what a load flow takes as known:

    - ``"pq"``: the real and reactive power. ``v_pu`` and ``angle_deg`` are only a first guess.
    - ``"pv"``: the real power and ``v_pu``, which a generator on the bus holds.
    - ``"slack"``: ``v_pu`` and ``angle_deg``. It needs no generator.

    ``shunt_mw`` is consumed and ``shunt_mvar`` is supplied (a capacitor is positive) at 1 pu.
    ``base_kv`` is 0 where unknown. The voltage limits bind an optimal power flow only.
    """

    id: int
    kind: str = "pq"
    _: KW_ONLY
    v_pu: float = 1.0
    angle_deg: float = 0.0
    load_mw: float = 0.0
    load_mvar: float = 0.0
    shunt_mw: float = 0.0
    shunt_mvar: float = 0.0
    v_min_pu: float = 0.9
    v_max_pu: float = 1.1
    base_kv: float = 0.0

    def __str__(self) -> str:
        return f"bus {self.id}"


@dataclass(frozen=True, slots=True)
class Branch:
    """A line or transformer: series impedance ``z_pu``, with half of ``b_pu`` at each end.

    An ideal transformer at the *from* end divides that bus's voltage by ``tap`` and delays it by
    ``shift_deg``. The rating, and the limits on the from angle less the to angle, bind an optimal
    power flow only. Fault studies use the zero-sequence impedance ``z0_pu`` and a transformer's
    winding ``connection``, from side first, such as ``"YNd"``.
    """

    from_bus: int
    to_bus: int
    z_pu: complex
    _: KW_ONLY
    b_pu: float = 0.0
    tap: float = 1.0
    shift_deg: float = 0.0
    in_service: bool = True
    rating_mva: float = inf
    angle_min_deg: float = -inf
    angle_max_deg: float = inf
    z0_pu: complex | None = None
    connection: str | None = None

    def __str__(self) -> str:
        return f"branch {self.from_bus}-{self.to_bus}"


@dataclass(frozen=True, slots=True)
class Generator:
    """A machine on a bus, which may have several. The bus holds the voltage set point.

    A load flow uses ``p_mw`` except at a slack bus, and ``q_mvar`` only at a ``"pq"`` bus. An
    optimal power flow uses ``cost`` and, where there is one, the cost ``q_cost`` of reactive power.
    Fault studies use the sequence reactances (``x1_pu`` is the subtransient one) and the impedance
    ``zn_pu`` from neutral to earth: 0 if solid, ``inf`` if unearthed.
    """

    bus: int
    p_mw: float = 0.0
    _: KW_ONLY
    q_mvar: float = 0.0
    q_min_mvar: float = -inf
    q_max_mvar: float = inf
    p_min_mw: float = 0.0
    p_max_mw: float = inf
    in_service: bool = True
    cost: "Cost | None" = None
    q_cost: "Cost | None" = None
    x1_pu: float | None = None
    x2_pu: float | None = None
    x0_pu: float | None = None
    zn_pu: complex = 0.0

    def __str__(self) -> str:
        return f"the generator at bus {self.bus}"
