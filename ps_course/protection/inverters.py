"""A generator behind a power converter, which limits its own fault current."""

from dataclasses import KW_ONLY, dataclass

import numpy as np

from ps_course.errors import InputError, require_non_negative, require_positive
from ps_course.feeders import Generator


@dataclass(frozen=True, eq=False)
class Inverter(Generator):
    """In a load flow, a generator like any other. In a fault, a source of balanced current.

    It adds ``k`` per unit of reactive current for each per unit that its positive-sequence voltage
    sags, and gives up active current to stay within ``limit_pu`` of its rating, ``kva``. It keeps
    the phase reference that it had before the fault. The machine impedances are not used.
    """

    _: KW_ONLY
    limit_pu: float = 1.2
    k: float = 2.0

    def __post_init__(self) -> None:
        super().__post_init__()
        require_positive(limit_pu=self.limit_pu)
        require_non_negative(k=self.k)
        if self.kva is None:
            raise InputError(f"{self}: give its rating, kva, which is the base of its limit.")

    def current_pu(self, before_pu: complex, sag_pu: float) -> complex:
        """Return the current delivered in a sag. Both currents are active - j reactive.

        >>> Inverter("1", 0, kva=500).current_pu(before_pu=1, sag_pu=0.8)
        -1.2j
        """
        reactive = min(max(self.k * sag_pu - before_pu.imag, -self.limit_pu), self.limit_pu)
        room = float(np.sqrt(self.limit_pu**2 - reactive**2))
        return complex(min(max(before_pu.real, -room), room), -reactive)
