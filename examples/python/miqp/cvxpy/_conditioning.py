"""When a sum of squares may be multiplied out."""

from typing import Any

import numpy as np

# At a unit diagonal. Rounding the entries then changes the sum by far less than the gap, at any x.
_LEAST_EIGENVALUE = 1e-6


def is_well_conditioned(gram: Any) -> bool:
    """Of a sparse semidefinite matrix, leaving out its empty rows and columns."""
    used = np.flatnonzero(gram.diagonal() > 0)
    scale = 1 / np.sqrt(gram.diagonal()[used])
    scaled = gram[used][:, used].toarray() * np.outer(scale, scale)
    return bool((np.linalg.eigvalsh(scaled) >= _LEAST_EIGENVALUE).all())
