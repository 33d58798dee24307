"""A problem in the form in which CVXPY hands it over."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
import scipy.sparse
from cvxpy import settings
from numpy.typing import NDArray

from .._arrays import Array, vector


class Cap(NamedTuple):
    """The convex row 1/2 x'Qx + a'x <= side."""

    Q: Any  # sparse
    a: Array
    side: float


@dataclass(frozen=True)
class ConeProgram:
    """Minimise 1/2 x'Px + c'x + constant, with b - Ax in a product of cones.

    The rows come in this order: equations, inequalities, and each second-order cone (t, u), which
    asks for |u| <= t.
    """

    P: Any  # sparse, as A is
    c: Array
    constant: float
    A: Any
    b: Array
    equations: int
    cone_sizes: list[int]
    lower: Array
    upper: Array
    kinds: NDArray[np.str_]
    caps: list[Cap] = field(default_factory=list)

    @property
    def linear_rows(self) -> int:
        return len(self.b) - sum(self.cone_sizes)

    @property
    def cones(self) -> list[slice]:
        """Each cone's rows."""
        ends = self.linear_rows + np.cumsum(self.cone_sizes, dtype=int)
        return [slice(end - size, end) for end, size in zip(ends, self.cone_sizes, strict=True)]

    @property
    def has_duals(self) -> bool:
        return not (self.cone_sizes or self.caps) and bool((self.kinds == "continuous").all())


def from_data(data: dict[str, Any]) -> ConeProgram:
    n, dims = len(data[settings.C]), data[settings.DIMS]
    kinds = np.full(n, "continuous")
    kinds[data[settings.INT_IDX]] = "integer"
    kinds[data[settings.BOOL_IDX]] = "binary"
    A = scipy.sparse.csr_array(data[settings.A], copy=True)
    A.eliminate_zeros()
    return ConeProgram(
        scipy.sparse.csr_array(data.get(settings.P, (n, n))),
        vector("c", data[settings.C], n, 0.0),
        float(data[settings.OFFSET]),
        A,
        vector("b", data[settings.B], A.shape[0], 0.0),
        dims.zero,
        list(dims.soc),
        vector("lower", data[settings.LOWER_BOUNDS], n, -np.inf),
        vector("upper", data[settings.UPPER_BOUNDS], n, np.inf),
        kinds,
    )
