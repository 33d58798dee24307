"""Substitution of residuals.

CVXPY writes sum_squares(X @ beta - y) as r'r with a row r = X beta - y for each sample. A dense
solver pays for each, so these variables are substituted: x = Mz + m, with z the other variables.
That rounds the objective, and `rounding` says by how much at most.
"""

import numpy as np
import scipy.sparse
from numpy.typing import NDArray

from .._arrays import Array
from ._conditioning import is_well_conditioned
from ._program import ConeProgram


class Substitution:
    def __init__(self, program: ConeProgram) -> None:
        self._program = program
        self._rows, self._residuals, self._signs = _find_residuals(program)
        self._other_rows = np.setdiff1d(np.arange(len(program.b)), self._rows)
        kept = np.setdiff1d(np.arange(len(program.c)), self._residuals)
        A = program.A[:, kept]
        definitions = A[self._rows].multiply(-self._signs[:, None])
        stacked = scipy.sparse.vstack([scipy.sparse.eye_array(len(kept)), definitions], "csr")
        self._M = M = stacked[np.argsort(np.append(kept, self._residuals))]
        self._m = m = np.zeros(len(program.c))
        m[self._residuals] = self._signs * program.b[self._rows]

        P = (program.P + program.P.T) / 2
        self.reduced = ConeProgram(
            M.T @ P @ M,
            M.T @ (P @ m + program.c),
            program.constant + m @ (P @ m / 2 + program.c),
            A[self._other_rows],
            program.b[self._other_rows],
            program.equations - len(self._rows),
            program.cone_sizes,
            program.lower[kept],
            program.upper[kept],
            program.kinds[kept],
        )
        # With a well-conditioned Hessian only points near the optimum compete; else, the whole box.
        is_local = not self.count or is_well_conditioned(self.reduced.P)
        self._reach = np.zeros(len(kept)) if is_local else _largest_magnitudes(self.reduced)

    @property
    def count(self) -> int:
        return len(self._rows)

    def rounding(self, z: Array) -> float:
        """Bounds the reduced objective's error at z, and at the points that compete with it."""
        P, c = abs(self._program.P), np.abs(self._program.c)
        sizes = abs(self._M) @ np.maximum(np.abs(z), self._reach) + np.abs(self._m)
        sizes[P.diagonal() == 0] = 0  # their terms were copied, not summed
        if not np.isfinite(sizes).all():
            return np.inf
        return float((self.count + 4) * np.finfo(float).eps * sizes @ (P @ sizes / 2 + c))

    def point(self, z: Array) -> Array:
        x: Array = self._M @ z + self._m
        return x

    def duals(self, x: Array, reduced_duals: Array) -> Array:
        """A residual is in one row alone, whose dual must therefore balance its slope."""
        P, y = self._program.P, np.empty(len(self._program.b))
        y[self._other_rows] = reduced_duals
        y[self._rows] = self._signs * ((P + P.T) @ x / 2 + self._program.c)[self._residuals]
        return y


def _find_residuals(program: ConeProgram) -> tuple[NDArray[np.intp], NDArray[np.intp], Array]:
    """Rows, columns and signs of the free, squared variables that are in one equation, as +-1."""
    A = scipy.sparse.csc_array(program.A)
    is_free = (program.kinds == "continuous") & np.isinf(program.lower) & np.isinf(program.upper)
    columns = np.flatnonzero(is_free & (program.P.diagonal() > 0) & (np.diff(A.indptr) == 1))
    rows, signs = A.indices[A.indptr[columns]], A.data[A.indptr[columns]]
    fits = (rows < program.equations) & (np.abs(signs) == 1) & np.isfinite(program.b[rows])
    rows, first = np.unique(rows[fits], return_index=True)
    return rows, columns[fits][first], signs[fits][first]


def _largest_magnitudes(program: ConeProgram) -> Array:
    """Bounds each |x_i|, by its own bounds and one pass over the inequalities."""
    is_binary = program.kinds == "binary"
    lower, upper = np.where(is_binary, 0, program.lower), np.where(is_binary, 1, program.upper)
    A = program.A
    for k in range(program.equations, program.linear_rows):
        columns, a = (part[A.indptr[k] : A.indptr[k + 1]] for part in (A.indices, A.data))
        least = a * np.where(a > 0, lower[columns], upper[columns])
        is_open = np.isinf(least)
        least[is_open] = 0
        limits = (program.b[k] - least.sum() + least) / a
        is_known = is_open.sum() == is_open  # all the other terms are bounded
        np.minimum.at(upper, columns[is_known & (a > 0)], limits[is_known & (a > 0)])
        np.maximum.at(lower, columns[is_known & (a < 0)], limits[is_known & (a < 0)])
    magnitudes: Array = np.maximum(np.abs(lower), np.abs(upper))
    return magnitudes
