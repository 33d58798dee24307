"""Checked copies of the caller's data. C never sees, and so never changes, the originals."""

import operator
from collections.abc import Sequence
from ctypes import c_void_p
from typing import Any, Protocol

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._errors import InputError

Array = NDArray[np.float64]


class Sparse(Protocol):
    """A SciPy sparse matrix or array."""

    def toarray(self) -> Any: ...

    def tocoo(self) -> Any: ...


Matrix = ArrayLike | Sparse


def real_array(name: str, values: Any) -> Array:
    """A row-major copy in double precision."""
    if np.ma.is_masked(values):
        raise InputError(f"{name} has masked entries")
    if hasattr(values, "toarray"):
        values = values.toarray()
    try:
        given = np.asarray(values)
    except ValueError:
        raise InputError(f"{name} has rows of different lengths") from None
    if given.dtype.kind == "c":
        raise InputError(f"{name} is complex")
    # A plain list may hold whatever float() takes, such as fractions.
    if given.dtype.kind not in "biuf" and hasattr(values, "__array__"):
        raise InputError(f"{name} has the dtype {given.dtype}, not that of real numbers")
    try:
        array = np.array(given, dtype=np.float64, order="C")
    except (TypeError, ValueError, OverflowError) as error:
        raise InputError(f"{name} does not hold real numbers: {error}") from None
    if np.isnan(array).any():
        raise InputError(f"{name} is NaN at entry {np.isnan(array).argmax()}")
    return array


def shaped(name: str, values: Any, *shape: int | None) -> Array:
    """None in the shape is any length. One number stands for a whole vector of known length."""
    array = real_array(name, values)
    if array.ndim == 0 and len(shape) == 1 and shape[0] is not None:
        return np.full(shape[0], array)
    check_shape(name, array.shape, shape)
    return array


def check_shape(name: str, given: tuple[int, ...], shape: tuple[int | None, ...]) -> None:
    pairs = zip(shape, given, strict=False)
    if len(given) != len(shape) or any(wanted not in (None, length) for wanted, length in pairs):
        wanted = str(shape).replace("None", "any")
        raise InputError(f"{name} has the shape {given}, not {wanted}")


def optional(name: str, values: Any, *shape: int | None) -> Array | None:
    return None if values is None else shaped(name, values, *shape)


def vector(name: str, values: Any, length: int, default: float) -> Array:
    return np.full(length, default) if values is None else shaped(name, values, length)


def square(name: str, values: Any) -> Array:
    array = shaped(name, values, None, None)
    if len(array) != array.shape[1]:
        raise InputError(f"{name} has the shape {array.shape}, which is not square")
    return array


def index(name: str, value: Any, count: int) -> int:
    if not hasattr(value, "__index__") or not 0 <= operator.index(value) < count:
        raise InputError(f"{name} is {value!r}, not an integer from 0 to {count - 1}")
    return operator.index(value)


def pair(name: str, value: Any) -> tuple[Any, Any]:
    try:
        first, second = value
    except (TypeError, ValueError):
        raise InputError(f"{name} must be a pair, not {value!r}") from None
    return first, second


def position(name: str, names: Sequence[str]) -> int:
    if name not in names:
        raise InputError(f"{name!r} is not one of {', '.join(names)}")
    return names.index(name)


def pointer(array: NDArray[Any] | None) -> c_void_p:
    """Keeps the array alive, but only until it is stored in a struct."""
    return c_void_p() if array is None else array.ctypes.data_as(c_void_p)
