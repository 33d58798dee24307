"""Second-order cones as quadratic rows, and the check of a point against them."""

import numpy as np

from .._arrays import Array
from .._errors import UnsupportedError
from .._problem import Problem
from ._program import ConeProgram

_TOLERANCE = 1e-6  # as for the solver's rows
_MOST_ENTRIES = 200_000_000  # as for a file


def lower_cones(program: ConeProgram, weight: float) -> Problem:
    """Appends the variables (t, u) = b - Ax for each cone, with weight (|u|^2 - t^2) <= 0, t >= 0.

    To multiply the squares out instead would round them, and so could cut the optimum off.
    """
    n, linear, cones = len(program.c), program.linear_rows, program.cones
    added, quadratic = sum(program.cone_sizes), len(cones) + len(program.caps)
    _check_size(n + added, len(program.b) + quadratic, quadratic)
    if not np.isfinite(program.b[linear:]).all():
        raise UnsupportedError("a second-order cone has an infinite constant")

    A = np.pad(program.A.toarray(), ((0, quadratic), (0, added)))
    A[linear : linear + added, n:] = np.eye(added)
    row_lower = np.append(program.b, np.full(quadratic, -np.inf))
    row_lower[program.equations : linear] = -np.inf
    row_upper = np.append(program.b, np.zeros(quadratic))
    lower = np.append(program.lower, np.full(added, -np.inf))
    row_Q: list[Array | None] = [None] * len(program.b)
    for cone in cones:
        t, diagonal = n + cone.start - linear, np.zeros(n + added)
        diagonal[t], diagonal[t + 1 : n + cone.stop - linear] = -2 * weight, 2 * weight
        lower[t] = 0
        row_Q.append(np.diag(diagonal))
    for k, cap in enumerate(program.caps, len(row_Q)):
        A[k, :n], row_upper[k] = weight * cap.a, weight * cap.side
        row_Q.append(np.pad(weight * cap.Q.toarray(), (0, added)))
    return Problem(
        np.pad(program.P.toarray(), (0, added)) if program.P.nnz else None,
        np.pad(program.c, (0, added)),
        constant=program.constant,
        lower=lower,
        upper=np.append(program.upper, np.full(added, np.inf)),
        kind=[*program.kinds, *["continuous"] * added],
        A=A,
        row_lower=row_lower,
        row_upper=row_upper,
        row_Q=row_Q,
    )


def meets_cones(program: ConeProgram, x: Array) -> bool:
    """Judges by the norm: near t = 0, the squares' tolerance would let |u| = 0.001 pass."""
    slack = program.b - program.A @ x
    pairs = ((slack[cone][0], slack[cone][1:]) for cone in program.cones)
    return all(np.linalg.norm(u) - t <= _TOLERANCE * max(1, t) for t, u in pairs)


def _check_size(n: int, m: int, cones: int) -> None:
    if n * (m + n * (1 + cones)) > _MOST_ENTRIES:
        raise UnsupportedError(
            f"too large for this dense solver: {n} variables, {m} rows and {cones} cones"
        )
