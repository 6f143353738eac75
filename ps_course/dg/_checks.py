"""Guards for the rates, shares and amounts of the economic studies."""

from typing import Any

import numpy as np

from ps_course.errors import (
    InputError,
    require_non_negative,
    require_positive,
    require_real,
    require_single,
)


def require_amounts(**amounts: Any) -> None:
    """Refuse a size, price or speed that is not one number of zero or more."""
    require_non_negative(**amounts)
    require_single(**amounts)


def require_rates(**rates: float) -> None:
    """Refuse a yearly rate that is not a fraction, such as 10 typed for 10 %."""
    require_single(**rates)
    require_real(**rates)
    for name, rate in rates.items():
        if not -1 < rate < 1:
            raise InputError(f"{name} is a fraction a year, such as 0.1 for 10 %, not {rate}.")


def require_share(**shares: Any) -> None:
    """Refuse a share that is not above 0 and at most 1."""
    require_positive(**shares)
    for name, share in shares.items():
        if np.max(share) > 1:
            raise InputError(f"{name} is a fraction, at most 1, not {np.max(share):g}.")
