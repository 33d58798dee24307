"""Convex quadratic constraints, won back from the cones in which CVXPY hides them.

CVXPY writes |v|^2 <= s as |(1 - s, 2v)| <= 1 + s. As one convex row it needs no further variables,
and the solver proves it sooner.
"""

from dataclasses import replace

import numpy as np
import scipy.sparse

from ._conditioning import is_well_conditioned
from ._program import Cap, ConeProgram


def extract_caps(program: ConeProgram) -> ConeProgram:
    """The same problem, with each cone that allows it as a cap."""
    is_kept, sizes, caps = np.full(len(program.b), True), [], []
    for cone in program.cones:
        if cap := _to_cap(program, cone):
            is_kept[cone] = False
            caps.append(cap)
        else:
            sizes.append(cone.stop - cone.start)
    A, b = program.A[np.flatnonzero(is_kept)], program.b[is_kept]
    return replace(program, A=A, b=b, cone_sizes=sizes, caps=caps)


def _to_cap(program: ConeProgram, cone: slice) -> Cap | None:
    """If t + u_0 is a constant k > 0, then |u| <= t means |u_1, ...|^2 <= k (t - u_0)."""
    A, b = program.A[cone], program.b[cone]
    if len(b) < 3 or not np.isfinite(b).all():
        return None
    first, second = A[:2].toarray()
    k = b[0] + b[1]
    if (first + second).any() or not k > 0:
        return None
    affine = scipy.sparse.hstack([A[2:], -b[2:, None]], "csr")
    gram = affine.T @ affine
    if not is_well_conditioned(gram):
        return None
    a = 2 * gram[[-1]].toarray()[0, :-1] + k * (first - second)
    return Cap(2 * gram[:-1, :-1], a, k * (b[0] - b[1]) - gram[-1, -1])
