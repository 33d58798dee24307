"""Second-order cones as quadratic rows, and the check of a point against them."""

import numpy as np
import scipy.sparse

from .._arrays import Array
from .._errors import UnsupportedError
from .._problem import Problem
from .._rows import Coordinates
from ._program import ConeProgram

_TOLERANCE = 1e-6  # as for the solver's rows


def lower_cones(program: ConeProgram, weight: float) -> Problem:
    """Appends the variables (t, u) = b - Ax for each cone, with weight (|u|^2 - t^2) <= 0, t >= 0.

    To multiply the squares out instead would round them, and so could cut the optimum off.
    """
    n, linear, cones = len(program.c), program.linear_rows, program.cones
    added, quadratic = sum(program.cone_sizes), len(cones) + len(program.caps)
    if not np.isfinite(program.b[linear:]).all():
        raise UnsupportedError("a second-order cone has an infinite constant")

    m, shape = len(program.b), (n + added, n + added)
    row_lower = np.append(program.b, np.full(quadratic, -np.inf))
    row_lower[program.equations : linear] = -np.inf
    row_upper = np.append(program.b, [0] * len(cones) + [weight * c.side for c in program.caps])
    lower = np.append(program.lower, np.full(added, -np.inf))
    row_Q: list[Coordinates | None] = [None] * m
    for cone in cones:
        members = n - linear + np.arange(cone.start, cone.stop)
        lower[members[0]] = 0
        diagonal = np.where(members == members[0], -2 * weight, 2 * weight)
        row_Q.append(Coordinates(shape, members, members, diagonal))
    for cap in program.caps:
        Q = cap.Q.tocoo()
        row_Q.append(Coordinates(shape, Q.row, Q.col, weight * Q.data))
    slopes = np.reshape([weight * cap.a for cap in program.caps], (-1, n))
    A = scipy.sparse.block_array(
        [
            [program.A, scipy.sparse.eye_array(m, added, k=-linear)],
            [scipy.sparse.coo_array((len(cones), n)), None],
            [scipy.sparse.coo_array(slopes), None],
        ]
    )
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
