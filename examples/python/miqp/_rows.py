"""The rows of a problem: dense arrays stay dense, and sparse ones become miqp_entry."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._arrays import Array, check_shape, real_array, shaped
from ._library import CEntry

ENTRY = np.dtype(CEntry)


@dataclass
class Coordinates:
    """A sparse matrix that needs no SciPy, with the fields of a `coo_array`."""

    shape: tuple[int, int]
    row: NDArray[np.integer[Any]]
    col: NDArray[np.integer[Any]]
    data: Array

    @classmethod
    def of(cls, dense: Array) -> "Coordinates":
        row, col = np.nonzero(dense)
        return cls((len(dense), dense.shape[1]), row, col, dense[row, col])

    def tocoo(self) -> "Coordinates":
        return self

    def toarray(self) -> Array:
        dense = np.zeros(self.shape)
        np.add.at(dense, (self.row, self.col), self.data)
        return dense

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> NDArray[Any]:
        return np.asarray(self.toarray(), dtype)


def row_matrix(name: str, values: Any, *shape: int | None) -> Array | Coordinates:
    """A checked copy, which is sparse if the original is."""
    if not hasattr(values, "tocoo"):
        return shaped(name, values, *shape)
    check_shape(name, values.shape, shape)
    given = values.tocoo()
    return Coordinates(
        given.shape, given.row.copy(), given.col.copy(), real_array(name, given.data)
    )


def to_entries(A: Array | Coordinates, row_Q: Sequence[Array | Coordinates | None]) -> NDArray[Any]:
    A = _sparse(A)
    parts = [_entries(A.row, A.col, -1, A.data)]
    for k, Q in enumerate(row_Q):
        if Q is not None:
            Q = _sparse(Q)
            parts.append(_entries(k, Q.row, Q.col, Q.data / 2))
    return np.concatenate(parts, dtype=ENTRY)


def from_entries(
    entries: NDArray[Any], m: int, n: int
) -> tuple[Coordinates, list[Coordinates | None]]:
    """A and the symmetric row_Q, of entries that are sorted by row."""
    linear, products = entries[entries["j"] < 0], entries[entries["j"] >= 0]
    row_Q: list[Coordinates | None] = [None] * m
    rows, starts = np.unique(products["row"], return_index=True)
    for k, part in zip(rows, np.split(products, starts)[1:], strict=True):
        i, j = part["i"], part["j"]
        row_Q[k] = Coordinates((n, n), np.append(i, j), np.append(j, i), np.tile(part["value"], 2))
    return Coordinates((m, n), linear["row"], linear["i"], linear["value"]), row_Q


def _sparse(matrix: Array | Coordinates) -> Coordinates:
    return matrix if isinstance(matrix, Coordinates) else Coordinates.of(matrix)


def _entries(row: Any, i: Any, j: Any, value: Array) -> NDArray[Any]:
    entries = np.empty(len(value), ENTRY)
    entries["row"], entries["i"], entries["j"], entries["value"] = row, i, j, value
    return entries
