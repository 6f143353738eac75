"""What a generator at a substation is worth, for a given size and daily schedule.

One day of equal steps stands for every day of the generator's life. The load's growth enters
only the date of the transformer's upgrade.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ps_course.dg._checks import require_amounts, require_rates
from ps_course.dg.finance import HOURS, present_worth
from ps_course.errors import InputError, require_finite, require_non_negative, require_positive

# Corners (P, Q) of a 1 MVA generator's capability, anticlockwise.
CAPABILITY = ((0, -0.3578), (0.8945, -0.3578), (0.8945, 0.4472), (0.6881, 0.5814), (0, 0.7603))
_MOST_Q_OVER_P = 0.75  # a power factor of at least 0.8
_LISTS = ("p_mw", "q_mvar", "tier_edges_mw", "tier_usd_per_mwh")

# A made-up day with the source text's peak and load factor, at a power factor of 0.9.
_DAY_PCT = (46, 41, 38, 37, 37, 39, 44, 52, 60, 69, 72, 72)
_DAY_MVA = 0.23071 * np.array([*_DAY_PCT, 69, 64, 61, 60, 63, 72, 86, 97, 100, 93, 78, 62])


def capability_limits() -> np.ndarray:
    """Return rows (a, b, c), each of which demands a P + b Q <= c × size, with P >= 0."""
    corners = np.array(CAPABILITY)
    along_p, along_q = np.diff(corners, axis=0).T
    sides = [along_q, -along_p, along_q * corners[:-1, 0] - along_p * corners[:-1, 1]]
    return np.vstack([np.transpose(sides), [-_MOST_Q_OVER_P, 1, 0], [-_MOST_Q_OVER_P, -1, 0]])


@dataclass(frozen=True)
class Substation:
    """A day's load, a tariff and a generator's costs. The defaults are the source text's study.

    All of an hour's import is priced at one tier: the first below ``tier_edges_mw[0]``, and so on.
    """

    p_mw: Sequence[float] = tuple((0.9 * _DAY_MVA).tolist())
    q_mvar: Sequence[float] = tuple((0.19**0.5 * _DAY_MVA).tolist())
    tier_edges_mw: Sequence[float] = (10, 15, 20)
    tier_usd_per_mwh: Sequence[float] = (20, 25, 30, 40)
    reactive_usd_per_mvarh: float = 1.5
    rating_mva: float = 30
    rated_loss_mw: float = 0.137
    limit_mva: float = 25.5
    growth: float = 0.05
    upgrade_usd: float = 700_000
    outage_h_per_yr: float = 30
    unserved_usd_per_mvah: float = 100
    building_usd_per_mva: float = 318_000
    fuel_usd_per_mwh: float = 29
    upkeep_usd_per_mwh: float = 0.7
    upkeep_usd_per_mva_yr: float = 2000
    interest: float = 0.14
    inflation: float = 0.09
    life_yr: float = 20

    def __post_init__(self) -> None:
        require_rates(interest=self.interest, inflation=self.inflation, growth=self.growth)
        for name, value in vars(self).items():
            if name not in ("interest", "inflation"):
                (require_non_negative if name in _LISTS else require_amounts)(**{name: value})
        if self.outage_h_per_yr > HOURS:
            raise InputError(f"outage_h_per_yr cannot exceed the {HOURS} hours of a year.")
        require_positive(growth=self.growth, life_yr=self.life_yr)
        require_positive(rating_mva=self.rating_mva, limit_mva=self.limit_mva)
        for name in _LISTS:
            object.__setattr__(self, name, tuple(np.ravel(getattr(self, name)).tolist()))
        if len(self.p_mw) != len(self.q_mvar) or not any(self.p_mw):
            raise InputError("p_mw and q_mvar must hold a load for each step of the same day.")
        if len(self.tier_usd_per_mwh) != len(self.tier_edges_mw) + 1:
            raise InputError("There must be one more price in tier_usd_per_mwh than tier edges.")
        edges, prices = np.diff([0, *self.tier_edges_mw]), np.diff(self.tier_usd_per_mwh)
        if (edges <= 0).any() or (prices < 0).any():
            raise InputError("The tier edges must rise from above zero, and no price may fall.")

    @property
    def worth_of_a_step_h(self) -> float:
        """The present worth, in dollars, of one dollar an hour during one step of every day."""
        return self._worth_yr * HOURS / len(self.p_mw)

    @cached_property
    def _worth_yr(self) -> float:
        return float(present_worth(self.interest, self.life_yr, self.inflation))

    def import_mw(self, p_mw: ArrayLike = 0, q_mvar: ArrayLike = 0) -> np.ndarray:
        """Return each step's import in MW, with the transformer's loss, at this output."""
        p, q = np.subtract(self.p_mw, p_mw), np.subtract(self.q_mvar, q_mvar)
        return p + self.rated_loss_mw * (p**2 + q**2) / self.rating_mva**2

    def bill_usd_per_h(self, import_mw: ArrayLike) -> np.ndarray:
        """Return the cost, in dollars, of an hour at this import."""
        tier = np.searchsorted(self.tier_edges_mw, import_mw, side="right")
        return np.take(self.tier_usd_per_mwh, tier) * import_mw

    def worth_of_size_usd(self, size_mva: ArrayLike) -> dict[str, Any]:
        """Return the present values, in dollars, that depend on size alone; costs are negative."""
        require_non_negative(size_mva=size_mva)
        size, load_mva = np.asarray(size_mva, float), np.hypot(self.p_mw, self.q_mvar)
        r = (1 + self.inflation) / (1 + self.interest)
        due_yr = [
            np.log(np.maximum(limit / load_mva.max(), 1)) / np.log1p(self.growth)
            for limit in (self.limit_mva, self.limit_mva + size)
        ]
        saved_mvah = self.outage_h_per_yr * np.minimum(size, load_mva.mean())
        return {
            "deferral": self.upgrade_usd * (r ** due_yr[0] - r ** due_yr[1]),
            "reliability": self._worth_yr * self.unserved_usd_per_mvah * saved_mvah,
            "building": -self.building_usd_per_mva * size,
            "fixed upkeep": -self._worth_yr * self.upkeep_usd_per_mva_yr * size,
        }


@dataclass(frozen=True, eq=False)
class Appraisal:
    """A size, its schedule, and each present benefit (positive) and cost (negative)."""

    size_mva: float
    p_mw: np.ndarray
    q_mvar: np.ndarray
    import_mw: np.ndarray
    parts_usd: dict[str, float]

    @property
    def npv_usd(self) -> float:
        """Benefits less costs, in present dollars."""
        return sum(self.parts_usd.values())

    def __repr__(self) -> str:
        return f"<Appraisal: {self.size_mva:g} MVA, NPV {self.npv_usd / 1e6:z.3f} million dollars>"


def appraise(site: Substation, size_mva: float, p_mw: Any, q_mvar: Any) -> Appraisal:
    """Value a generator that runs to this schedule; name a step at which it cannot.

    >>> round(appraise(Substation(), 1, p_mw=0, q_mvar=0).parts_usd["reliability"])
    38731
    """
    require_amounts(size_mva=size_mva)
    fixed = {name: float(x) for name, x in site.worth_of_size_usd(size_mva).items()}
    require_finite(p_mw=p_mw, q_mvar=q_mvar)
    if {np.shape(p_mw), np.shape(q_mvar)} - {(), (len(site.p_mw),)}:
        raise InputError(f"A schedule has one value, or one for each of {len(site.p_mw)} steps.")
    p, q = (np.zeros(len(site.p_mw)) + x for x in (p_mw, q_mvar))
    beyond = (capability_limits() @ [p, q, np.full_like(p, -size_mva)]).max(axis=0)
    export = np.maximum(p - site.p_mw, q - site.q_mvar)
    for excess, fault in ((beyond, "is beyond the generator's capability"), (export, "exports")):
        if excess[k := excess.argmax()] > 1e-5:
            raise InputError(f"In step {k}, an output of {p[k]:g} MW and {q[k]:g} Mvar {fault}.")
    bought, worth = site.import_mw(p, q), site.worth_of_a_step_h
    saved = site.bill_usd_per_h(site.import_mw()) - site.bill_usd_per_h(bought)
    running = {
        "energy": saved.sum(),
        "reactive": site.reactive_usd_per_mvarh * q.sum(),
        "fuel": -site.fuel_usd_per_mwh * p.sum(),
        "running upkeep": -site.upkeep_usd_per_mwh * p.sum(),
    }
    parts = {name: float(worth * x) for name, x in running.items()} | fixed
    return Appraisal(size_mva, p, q, bought, parts)
