"""Bounds and convexifications that have an entry point of their own."""

from ctypes import byref, c_int
from typing import Unpack

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import Array, Matrix, optional, pointer, square
from ._call import Call
from ._errors import InputError
from ._options import Options
from ._problem import Problem, call_on, checked
from ._results import Result


def scalar_bound(problem: Problem, **options: Unpack[Options]) -> Result:
    """Park and Boyd's scalar bound, for a strictly convex objective over integers."""
    return call_on("miqp_scalar_bound", problem, options)


def trust_region_bound(problem: Problem, **options: Unpack[Options]) -> Result:
    """Park and Boyd's trust-region bound, for a strictly convex objective over integers."""
    return call_on("miqp_trust_region_bound", problem, options)


def convexify(
    Q: Matrix,
    *,
    below: ArrayLike | None = None,
    above: ArrayLike | None = None,
    **options: Unpack[Options],
) -> tuple[Result, Array]:
    """A d with Q + Diag(d) positive definite, at nearly the least sum of max(below d, above d)."""
    matrix = square("Q", Q)
    n = len(matrix)
    call, d = Call(n, options), np.full(n, np.nan)
    slopes = pointer(optional("below", below, n)), pointer(optional("above", above, n))
    return call.solve("miqp_convexify", pointer(matrix), n, *slopes, call.options, pointer(d)), d


def perturbations(
    problem: Problem, most: int = 20, **options: Unpack[Options]
) -> tuple[Result, Array]:
    """The "diagonal" relaxation, and in rows the perturbations that prove its bound."""
    if not 0 < most < 2**31:
        raise InputError("most is out of range")
    struct = checked(problem).to_struct()
    call, d, count = Call(struct.n, options), np.empty((most, struct.n)), c_int(0)
    outputs = pointer(d), byref(count), int(most), call.x
    return call.solve("miqp_perturbations", byref(struct), call.options, *outputs), d[: count.value]
