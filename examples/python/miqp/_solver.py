"""The solver object, for a sequence of problems that differ only in their vectors."""

import contextlib
import threading
from collections.abc import Iterator
from ctypes import byref, c_double, c_int, c_size_t, c_void_p
from typing import Unpack

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import Array, pointer, shaped
from ._call import Call
from ._errors import UnsupportedError
from ._library import CResult, function
from ._options import Options
from ._problem import Problem, checked
from ._results import Result, raise_if_error


class Solver:
    """Keeps a copy of the problem, its factorisations and its last solution between solves.

    With `shares_search`, it runs the lowrank engine without presolve, as subproblems need.
    """

    def __init__(
        self, problem: Problem, *, shares_search: bool = False, **options: Unpack[Options]
    ) -> None:
        self._checked = checked(problem)
        self._call = Call(len(self._checked.c), options)
        self._lock = threading.Lock()
        self._struct = self._checked.to_struct()

        init = function("miqp_lowrank_init" if shares_search else "miqp_solver_init", c_void_p)
        report = CResult()
        arguments = byref(self._struct), self._call.options, byref(report)
        init(None, c_size_t(0), *arguments)  # reports the bytes needed
        self._memory = np.empty(report.bytes, np.uint8)
        self._handle = c_void_p(init(pointer(self._memory), c_size_t(report.bytes), *arguments))
        raise_if_error(report)

    def update(
        self,
        *,
        c: ArrayLike | None = None,
        lower: ArrayLike | None = None,
        upper: ArrayLike | None = None,
        row_lower: ArrayLike | None = None,
        row_upper: ArrayLike | None = None,
    ) -> None:
        """Replaces the vectors that are given: all of them, or on bad input none."""
        given = dict(c=c, lower=lower, upper=upper, row_lower=row_lower, row_upper=row_upper)
        vectors = {
            name: shaped(name, values, len(getattr(self._checked, name)))
            for name, values in given.items()
            if values is not None
        }
        with self._alone():
            for name, values in vectors.items():
                getattr(self._checked, name)[:] = values  # C reads these afresh at each solve

    def solve(self) -> Result:
        with self._alone():
            return self._call.solve("miqp_solver_solve", self._handle, self._call.x)

    def subproblems(self) -> Array:
        """What a limit left open. A row is a proven bound, then n lower and n upper bounds."""
        write = function("miqp_solver_subproblems", c_int)
        with self._alone():
            count = write(self._handle, None, 0)
            if count < 0:
                raise UnsupportedError("subproblems need shares_search, and an unfinished solve")
            rows = np.empty((count, 2 * len(self._checked.c) + 1))
            write(self._handle, pointer(rows), count)
        return rows

    def solve_subproblem(self, subproblem: ArrayLike, cutoff: float | None = None) -> Result:
        """Looks within one row of `subproblems` for points that are better than the cutoff."""
        row = pointer(shaped("subproblem", subproblem, 2 * len(self._checked.c) + 1))
        worst = -np.inf if self._checked.maximize else np.inf
        limit = c_double(worst if cutoff is None else cutoff)
        with self._alone():
            arguments = self._handle, row, limit, self._call.x
            return self._call.solve("miqp_solver_solve_subproblem", *arguments)

    @contextlib.contextmanager
    def _alone(self) -> Iterator[None]:
        """C runs without the GIL, so another thread or a callback could get in meanwhile."""
        if not self._lock.acquire(blocking=False):
            raise RuntimeError("this Solver is in the middle of a solve")
        try:
            yield
        finally:
            self._lock.release()
