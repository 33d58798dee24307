"""A checked problem, in the arrays that miqp_problem points to."""

from ctypes import c_int, c_void_p
from dataclasses import dataclass

from ._arrays import Array, pointer
from ._library import CInterval, CProblem, CSos


@dataclass(frozen=True)
class Dense:
    Q: Array | None
    c: Array
    constant: float
    maximize: bool
    lower: Array
    upper: Array
    kinds: list[int]
    A: Array
    row_lower: Array
    row_upper: Array
    row_Q: list[Array | None]
    intervals: list[tuple[int, float, float]]
    sos: list[tuple[int, list[int]]]

    def to_struct(self) -> CProblem:
        m, n = self.A.shape
        struct = CProblem(n=n, m=m, constant=self.constant, maximize=self.maximize)
        struct.owner = self  # the arrays must live as long as the pointers to them
        for name in ("Q", "c", "lower", "upper", "A", "row_lower", "row_upper"):
            setattr(struct, name, pointer(getattr(self, name)))
        struct.kind = (c_int * n)(*self.kinds)
        if any(matrix is not None for matrix in self.row_Q):
            struct.row_Q = (c_void_p * m)(*map(pointer, self.row_Q))

        intervals = [CInterval(*interval) for interval in self.intervals]
        struct.interval_count = len(intervals)
        struct.intervals = (CInterval * len(intervals))(*intervals)
        sets = [CSos(type_, len(set_), (c_int * len(set_))(*set_)) for type_, set_ in self.sos]
        struct.sos_count = len(sets)
        struct.sos = (CSos * len(sets))(*sets)
        return struct
