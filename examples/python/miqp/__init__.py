"""Proven global optima of mixed-integer quadratic programs, convex or not.

`miqp.cvxpy` and `miqp.dimod` hold the interfaces to those two packages.
"""

from ._arrays import Array
from ._errors import InputError, Interrupted, ReadError, ReadWarning, UnsupportedError
from ._files import Model, read
from ._lattices import ambiguities, closest_vector, least_squares, shortest_vector
from ._library import KINDS, METHODS, RELAXATIONS
from ._options import Options
from ._problem import Problem, convex_qp, solve
from ._relaxations import convexify, perturbations, scalar_bound, trust_region_bound
from ._results import Report, Result, SdpResult
from ._sdp import solve_sdp
from ._solver import Solver
from ._trust_region import trust_region

__all__ = [
    "KINDS",
    "METHODS",
    "RELAXATIONS",
    "Array",
    "InputError",
    "Interrupted",
    "Model",
    "Options",
    "Problem",
    "ReadError",
    "ReadWarning",
    "Report",
    "Result",
    "SdpResult",
    "Solver",
    "UnsupportedError",
    "ambiguities",
    "closest_vector",
    "convex_qp",
    "convexify",
    "least_squares",
    "perturbations",
    "read",
    "scalar_bound",
    "shortest_vector",
    "solve",
    "solve_sdp",
    "trust_region",
    "trust_region_bound",
]
