"""Short circuits and symmetrical components (chapters 17 and 18)."""

from ps_course.faults.components import (
    FORTESCUE,
    to_phase,
    to_phase_matrix,
    to_sequence,
    to_sequence_matrix,
)

__all__ = ["FORTESCUE", "to_phase", "to_phase_matrix", "to_sequence", "to_sequence_matrix"]
