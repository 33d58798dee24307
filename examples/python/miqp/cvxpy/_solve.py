"""Solves a cone program, and falls back where a shortcut cannot vouch for the answer."""

import time
from dataclasses import replace

import numpy as np

from .._errors import Interrupted, UnsupportedError
from .._options import Options
from .._problem import convex_qp
from .._results import Result
from ._caps import extract_caps
from ._cones import lower_cones, meets_cones
from ._program import ConeProgram
from ._residuals import Substitution

_DEFAULT_GAP = 1e-6
_ROUNDING_SHARE = 0.05  # of the gap, for each of the objective and the bound
_STRICT_WEIGHT = 1e6  # squares that hold to 1e-12 give norms that hold to 1e-6


def solve_program(program: ConeProgram, options: Options) -> Result:
    """The result's x, if there is one, is the program's, and meets its cones in their norm."""
    started = time.monotonic()
    substitution = Substitution(program)
    if substitution.count and (result := _solve_reduced(substitution, options)):
        return result
    return _solve_checked(program, _remaining(options, started))


def _solve_reduced(substitution: Substitution, options: Options) -> Result | None:
    """None if the substitution's rounding matters."""
    reduced, gap = substitution.reduced, options.get("gap") or _DEFAULT_GAP
    if substitution.rounding(np.zeros(len(reduced.c))) == np.inf:
        return None
    result = _solve_checked(reduced, {**options, "gap": (1 - 2 * _ROUNDING_SHARE) * gap})
    if result.status in ("numerical", "unbounded"):
        return None
    if result.x is None:
        return result

    rounding = substitution.rounding(result.x)
    floor = min(1, np.abs(np.append(reduced.P.data, reduced.c)).max(initial=0))
    is_negligible = rounding <= _ROUNDING_SHARE * gap * max(floor, abs(result.objective))
    if result.status == "optimal" and not is_negligible:
        return None
    x = substitution.point(result.x)
    duals = None if result.row_duals is None else substitution.duals(x, result.row_duals)
    return replace(result, bound=result.bound - rounding, x=x, row_duals=duals)


def _solve_checked(program: ConeProgram, options: Options) -> Result:
    started = time.monotonic()
    for weight in (1.0, _STRICT_WEIGHT):
        result = _solve_once(program, weight, _remaining(options, started))
        if result.x is None or meets_cones(program, result.x):
            return result
        if result.status not in ("optimal", "numerical"):  # a limit leaves no room to try again
            return replace(result, x=None)
    raise UnsupportedError("the best point misses a second-order cone by more than the tolerance")


def _solve_once(program: ConeProgram, weight: float, options: Options) -> Result:
    problem = lower_cones(extract_caps(program), weight)
    try:
        result = convex_qp(problem, **options) if program.has_duals else problem.solve(**options)
    except Interrupted as interrupt:
        result = replace(interrupt.result, status="stopped")
        if result.x is None:
            raise
    return result if result.x is None else replace(result, x=result.x[: len(program.c)])


def _remaining(options: Options, started: float) -> Options:
    limit = options.get("time_limit")
    if not limit or not limit > 0:
        return options
    return {**options, "time_limit": max(limit - (time.monotonic() - started), 1e-6)}
