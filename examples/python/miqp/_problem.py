"""Quadratic programs as the caller states them, and their solves."""

from collections.abc import Mapping, Sequence, Sized
from ctypes import byref
from dataclasses import KW_ONLY, dataclass, replace
from typing import Unpack

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import Array, Matrix, index, pair, pointer, position, shaped, square, vector
from ._call import Call, call_once
from ._checked import Checked
from ._errors import InputError
from ._library import KINDS
from ._options import Options
from ._results import Result
from ._rows import Coordinates, row_matrix

Intervals = Mapping[int, Sequence[tuple[float, float]]]
Sets = Sequence[tuple[int, Sequence[int]]]
Indicators = Mapping[int, tuple[int, int]]


@dataclass
class Problem:
    """Minimise 1/2 x'Qx + c'x + constant, with row_lower <= Ax + 1/2 x'row_Q x <= row_upper.

    None means zeros, or no bound. Each solve checks and copies the fields afresh.
    """

    Q: Matrix | None = None
    c: ArrayLike | None = None
    _: KW_ONLY
    constant: float = 0.0
    maximize: bool = False
    lower: ArrayLike | None = None
    upper: ArrayLike | None = None
    kind: str | Sequence[str] = "continuous"
    A: Matrix | None = None
    row_lower: ArrayLike | None = None
    row_upper: ArrayLike | None = None
    row_Q: Sequence[Matrix | None] | None = None
    intervals: Intervals | None = None  # {i: [(from, to), ...]}: x_i lies in one of them
    sos: Sets | None = None  # [(1 or 2, [i, j, ...]), ...]
    indicators: Indicators | None = None  # {k: (i, 0 or 1)}: row k holds if x_i has that value

    def solve(self, **options: Unpack[Options]) -> Result:
        return call_on("miqp_solve", self, options)


def solve(
    Q: Matrix | None,
    c: ArrayLike | None = None,
    *,
    constant: float = 0.0,
    maximize: bool = False,
    lower: ArrayLike | None = None,
    upper: ArrayLike | None = None,
    kind: str | Sequence[str] = "continuous",
    A: Matrix | None = None,
    row_lower: ArrayLike | None = None,
    row_upper: ArrayLike | None = None,
    row_Q: Sequence[Matrix | None] | None = None,
    intervals: Intervals | None = None,
    sos: Sets | None = None,
    indicators: Indicators | None = None,
    **options: Unpack[Options],
) -> Result:
    """Solves the Problem with these fields."""
    return Problem(
        Q,
        c,
        constant=constant,
        maximize=maximize,
        lower=lower,
        upper=upper,
        kind=kind,
        A=A,
        row_lower=row_lower,
        row_upper=row_upper,
        row_Q=row_Q,
        intervals=intervals,
        sos=sos,
        indicators=indicators,
    ).solve(**options)


def convex_qp(problem: Problem, **options: Unpack[Options]) -> Result:
    """Solves a convex problem with continuous variables and linear rows, and gives its duals.

    At an optimum, (Q + Q')x / 2 + c = A' row_duals + bound_duals.
    """
    struct = checked(problem).to_struct()
    call, y, z = Call(struct.n, options), np.empty(struct.m), np.empty(struct.n)
    outputs = call.x, pointer(y), pointer(z)
    result = call.solve("miqp_convex_qp", byref(struct), call.options, *outputs)
    return replace(result, row_duals=y, bound_duals=z) if result.status == "optimal" else result


def call_on(name: str, problem: Problem, options: Options) -> Result:
    """Calls the C function name(problem, options, x)."""
    struct = checked(problem).to_struct()
    return call_once(name, struct.n, options, byref(struct))


def checked(problem: Problem) -> Checked:
    if problem.Q is None and problem.c is None:
        raise InputError("Q or c must be an array")
    Q = None if problem.Q is None else square("Q", problem.Q)
    n = len(shaped("c", problem.c, None) if Q is None else Q)
    if not isinstance(problem.kind, Sized):
        raise InputError("kind must be a name, or a list of names")
    if not isinstance(problem.row_Q, Sized | None):
        raise InputError("row_Q must be a list, with a matrix or None for each row")
    if problem.A is None:
        A: Array | Coordinates = np.zeros((0 if problem.row_Q is None else len(problem.row_Q), n))
    else:
        A = row_matrix("A", problem.A, None, n)
    m = A.shape[0]
    row_Q = [None] * m if problem.row_Q is None else problem.row_Q
    kinds = [problem.kind] * n if isinstance(problem.kind, str) else problem.kind
    for name, entries, count in (("kind", kinds, n), ("row_Q", row_Q, m)):
        if len(entries) != count:
            raise InputError(f"{name} has {len(entries)} entries, not {count}")

    return Checked(
        Q,
        vector("c", problem.c, n, 0.0),
        float(shaped("constant", problem.constant)),
        bool(problem.maximize),
        vector("lower", problem.lower, n, -np.inf),
        vector("upper", problem.upper, n, np.inf),
        [position(name, KINDS) for name in kinds],
        A,
        vector("row_lower", problem.row_lower, m, -np.inf),
        vector("row_upper", problem.row_upper, m, np.inf),
        [None if M is None else row_matrix(f"row_Q[{k}]", M, n, n) for k, M in enumerate(row_Q)],
        _checked_intervals(problem.intervals or {}, n),
        _checked_sets(problem.sos or (), n),
        _checked_indicators(problem.indicators or {}, m, n),
    )


def _checked_intervals(intervals: Intervals, n: int) -> list[tuple[int, float, float]]:
    if not isinstance(intervals, Mapping):
        raise InputError("intervals must map variables to lists of pairs")
    flat = []
    for variable, union in intervals.items():
        i = index("a variable in intervals", variable, n)
        ends = shaped(f"intervals[{i}]", union, None, 2)
        if not len(ends):  # C would take the variable for unrestricted
            raise InputError(f"intervals[{i}] is empty")
        flat += [(i, lower, upper) for lower, upper in ends]
    return flat


def _checked_sets(sets: Sets, n: int) -> list[tuple[int, list[int]]]:
    pairs = [pair("each set in sos", entry) for entry in sets]
    if any(type_ not in (1, 2) or np.ndim(members) != 1 for type_, members in pairs):
        raise InputError("each set in sos must be the type, 1 or 2, and a list of variables")
    return [
        (int(type_), [index("a variable in sos", i, n) for i in members])
        for type_, members in pairs
    ]


def _checked_indicators(indicators: Indicators, m: int, n: int) -> list[tuple[int, int, int]]:
    if not isinstance(indicators, Mapping):
        raise InputError("indicators must map rows to pairs of a variable and its value")
    conditions = []
    for row, condition in indicators.items():
        variable, value = pair(f"indicators[{row}]", condition)
        k, z = index("a row in indicators", row, m), index("an indicator variable", variable, n)
        conditions.append((k, z, index("an indicator's value", value, 2)))
    return conditions
