"""Semidefinite programs."""

import operator
from collections.abc import Sequence
from ctypes import byref, c_int
from typing import Any, Unpack

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._arrays import Matrix, pointer, shaped, square
from ._call import Call
from ._errors import InputError
from ._library import CResult, CSdpEntry, CSdpProblem, function
from ._options import Options
from ._results import SdpResult, to_report


def solve_sdp(
    C: Matrix,
    A: Sequence[Matrix],
    b: ArrayLike,
    *,
    block_sizes: Sequence[int] | None = None,
    maximize: bool = False,
    **options: Unpack[Options],
) -> SdpResult:
    """Minimises <C, X> over positive semidefinite X with <A_k, X> = b_k.

    The matrices are block diagonal, by default in one block. A size of -k is a diagonal block.
    """
    order = len(square("C", C))
    sizes = [order] if block_sizes is None else [operator.index(size) for size in block_sizes]
    if 0 in sizes or sum(map(abs, sizes)) != order:
        raise InputError(f"block_sizes must add up to {order}, and none can be 0")
    sides = shaped("b", b, len(A))
    entries = np.concatenate([_entries(k, matrix, sizes) for k, matrix in enumerate([C, *A])])
    entries = entries.astype(np.dtype(CSdpEntry))  # joining may drop the struct's padding
    struct = CSdpProblem(m=len(sides), b=pointer(sides), maximize=bool(maximize))
    struct.block_count, struct.block_sizes = len(sizes), (c_int * len(sizes))(*sizes)
    struct.entry_count, struct.entries = len(entries), pointer(entries)

    ends = np.cumsum([size * size if size > 0 else -size for size in sizes])
    X, y = np.full(ends[-1], np.nan), np.full(len(sides), np.nan)
    parts = zip(np.split(X, ends[:-1]), sizes, strict=True)
    blocks = [part.reshape(size, size) if size > 0 else part for part, size in parts]

    def collect(result: CResult) -> SdpResult:
        report = to_report(result)
        has_X = result.found or report.status == "unbounded"
        has_y = np.isfinite(report.bound) or report.status == "infeasible"
        return SdpResult(**vars(report), X=blocks if has_X else None, y=y if has_y else None)

    call = Call(0, options)
    arguments = byref(struct), call.options, pointer(X), pointer(y)
    return call.run(lambda: function("miqp_solve_sdp")(*arguments), collect)


def _entries(k: int, values: Matrix, sizes: list[int]) -> NDArray[Any]:
    """The upper triangle of the symmetric part of matrix k, as miqp_sdp_entry."""
    name, lengths = f"A[{k - 1}]" if k else "C", np.abs(sizes)
    block_of = np.repeat(np.arange(len(sizes)), lengths)
    matrix = shaped(name, values, len(block_of), len(block_of))
    upper = np.triu(matrix / 2 + matrix.T / 2)
    i, j = np.nonzero(upper)
    block = block_of[i]
    for at in np.flatnonzero((block != block_of[j]) | ((np.array(sizes)[block] < 0) & (i != j))):
        raise InputError(f"{name} has the entry ({i[at]}, {j[at]}) outside the blocks")

    first = (np.cumsum(lengths) - lengths)[block]
    entries = np.empty(len(i), np.dtype(CSdpEntry))
    entries["matrix"], entries["block"], entries["value"] = k, block, upper[i, j]
    entries["i"], entries["j"] = i - first, j - first
    return entries
