"""The trust-region subproblem."""

from ctypes import byref, c_double, c_int

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import Array, Matrix, pointer, shaped, square
from ._errors import InputError
from ._library import OPTIMAL, function


def trust_region(
    Q: Matrix, c: ArrayLike, radius: float, *, on_sphere: bool = False
) -> tuple[Array, float]:
    """The global minimiser x of 1/2 x'Qx + c'x over |x| <= radius, or |x| = radius, for any Q.

    Also returns the multiplier mu, with (Q + mu I) x = -c for a symmetric Q.
    """
    matrix = square("Q", Q)
    n = len(matrix)
    if not n:
        raise InputError("Q is empty")
    slope, size = pointer(shaped("c", c, n)), c_double(float(shaped("radius", radius)))
    spectrum = pointer(np.empty(n)), pointer(np.empty((n, n)))
    x, multiplier = np.empty(n), c_double()
    outputs = pointer(np.empty(2 * n)), pointer(x), byref(multiplier)
    if function("miqp_eigen", c_int)(pointer(matrix), n, *spectrum) != OPTIMAL:
        raise InputError("Q is not finite, or too large")
    solve = function("miqp_trust_region", c_int)
    if solve(*spectrum, slope, n, size, bool(on_sphere), *outputs) != OPTIMAL:
        raise InputError("c and the radius must be finite, and the radius not negative")
    return x, multiplier.value
