"""Integer least squares, in the forms that users hold. Objectives are squared distances."""

from ctypes import byref, c_double
from typing import Unpack

from numpy.typing import ArrayLike

from ._arrays import Matrix, optional, pointer, shaped
from ._call import Call, call_once
from ._options import Options
from ._results import Result


def least_squares(
    A: Matrix,
    b: ArrayLike,
    *,
    lower: ArrayLike | None = None,
    upper: ArrayLike | None = None,
    **options: Unpack[Options],
) -> Result:
    """Minimises |Ax - b|^2 over the integers within the bounds."""
    matrix = shaped("A", A, None, None)
    m, n = matrix.shape
    arrays = matrix, shaped("b", b, m), optional("lower", lower, n), optional("upper", upper, n)
    return call_once("miqp_least_squares", n, options, m, n, *map(pointer, arrays))


def ambiguities(
    estimate: ArrayLike, covariance: Matrix, **options: Unpack[Options]
) -> tuple[Result, float]:
    """The integers nearest a GNSS estimate, and the runner-up's value divided by theirs."""
    centre = shaped("estimate", estimate, None)
    n, ratio = len(centre), c_double()
    inputs = n, pointer(centre), pointer(shaped("covariance", covariance, n, n))
    call = Call(n, options)
    return call.solve("miqp_ambiguities", *inputs, call.options, call.x, byref(ratio)), ratio.value


def closest_vector(basis: Matrix, target: ArrayLike, **options: Unpack[Options]) -> Result:
    """Minimises |x basis - target|^2 over integers. The basis is in rows."""
    rows = shaped("basis", basis, None, None)
    n, m = rows.shape
    arrays = rows, shaped("target", target, m)
    return call_once("miqp_closest_vector", n, options, n, m, *map(pointer, arrays))


def shortest_vector(basis: Matrix, **options: Unpack[Options]) -> Result:
    """Minimises |x basis|^2 over integer x other than 0. The basis is in rows."""
    rows = shaped("basis", basis, None, None)
    n, m = rows.shape
    return call_once("miqp_shortest_vector", n, options, n, m, pointer(rows))
