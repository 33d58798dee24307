"""Indicator rows as big-M rows."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from ._arrays import Array
from ._dense import Dense
from ._errors import InputError, UnsupportedError
from ._library import INFINITE, KINDS

# Adding a larger M to a side would round it by more than the rows' tolerance.
_LARGEST_BIG_M = 1e9


def lower_indicators(problem: Dense, indicators: Mapping[int, tuple[int, int]]) -> Dense:
    """Moves each finite side of these rows to a new last row, a'x <= b + M |x_z - value|."""
    least, most = _ranges(problem)
    row_lower, row_upper = problem.row_lower.copy(), problem.row_upper.copy()
    rows, sides = [], []
    for k, (z, value) in indicators.items():
        if KINDS[problem.kinds[z]] not in ("binary", "integer") or least[z] < 0 or most[z] > 1:
            raise InputError(f"variable {z}, the indicator of row {k}, must be binary")
        if problem.row_Q[k] is not None:
            raise UnsupportedError(f"row {k} is quadratic, and so cannot have an indicator")
        for a, side in ((problem.A[k].copy(), row_upper[k]), (-problem.A[k], -row_lower[k])):
            if side < INFINITE:
                big_m = _big_m(k, a, side, least, most)
                a[z] += big_m if value else -big_m
                rows.append(a)
                sides.append(side + big_m * value)
        row_lower[k], row_upper[k] = -np.inf, np.inf
    return replace(
        problem,
        A=np.vstack([problem.A, *rows]),
        row_lower=np.append(row_lower, np.full(len(rows), -np.inf)),
        row_upper=np.append(row_upper, sides),
        row_Q=problem.row_Q + [None] * len(rows),
    )


def _big_m(k: int, a: Array, side: float, least: Array, most: Array) -> float:
    """The most by which a'x can pass the side."""
    worst = np.where(a > 0, most, np.where(a < 0, least, 0))
    for i in np.flatnonzero(np.abs(worst) >= INFINITE):
        which = "an upper" if a[i] > 0 else "a lower"
        raise UnsupportedError(f"the indicator row {k} needs {which} bound on variable {i}")
    rounding = (len(a) + 2) * np.finfo(float).eps * (np.abs(a) @ np.abs(worst) + abs(side))
    big_m = max(float(a @ worst - side + rounding), 0.0)
    if not big_m <= _LARGEST_BIG_M:
        raise UnsupportedError(f"the indicator row {k} needs tighter bounds: its M is {big_m:.3g}")
    return big_m


def _ranges(problem: Dense) -> tuple[Array, Array]:
    """The least and the most that each variable's domain allows."""
    kinds = np.array(KINDS)[problem.kinds]
    least, most = problem.lower.copy(), problem.upper.copy()
    is_binary, is_semi = kinds == "binary", np.char.startswith(kinds, "semi")
    least[is_binary], most[is_binary] = least[is_binary].clip(0), most[is_binary].clip(None, 1)
    least[is_semi], most[is_semi] = least[is_semi].clip(None, 0), most[is_semi].clip(0)
    for i in {variable for variable, _, _ in problem.intervals}:
        ends = [ends for variable, *ends in problem.intervals if variable == i]
        least[i], most[i] = max(least[i], np.min(ends)), min(most[i], np.max(ends))
    return least, most
