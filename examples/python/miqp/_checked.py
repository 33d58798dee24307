"""A checked problem, in the arrays that miqp_problem points to."""

from ctypes import c_int, c_void_p
from dataclasses import dataclass

from ._arrays import Array, pointer
from ._library import CIndicator, CInterval, CProblem, CSos
from ._rows import Coordinates, to_entries


@dataclass(frozen=True)
class Checked:
    Q: Array | None
    c: Array
    constant: float
    maximize: bool
    lower: Array
    upper: Array
    kinds: list[int]
    A: Array | Coordinates
    row_lower: Array
    row_upper: Array
    row_Q: list[Array | Coordinates | None]
    intervals: list[tuple[int, float, float]]
    sos: list[tuple[int, list[int]]]
    indicators: list[tuple[int, int, int]]

    def to_struct(self) -> CProblem:
        m, n = self.A.shape
        struct = CProblem(n=n, m=m, constant=self.constant, maximize=self.maximize)
        struct.owner = self  # the arrays must live as long as the pointers to them
        for name in ("Q", "c", "lower", "upper", "row_lower", "row_upper"):
            setattr(struct, name, pointer(getattr(self, name)))
        struct.kind = (c_int * n)(*self.kinds)
        self._set_rows(struct)

        intervals = [CInterval(*interval) for interval in self.intervals]
        struct.interval_count = len(intervals)
        struct.intervals = (CInterval * len(intervals))(*intervals)
        sets = [CSos(type_, len(set_), (c_int * len(set_))(*set_)) for type_, set_ in self.sos]
        struct.sos_count = len(sets)
        struct.sos = (CSos * len(sets))(*sets)
        indicators = [CIndicator(*indicator) for indicator in self.indicators]
        struct.indicator_count = len(indicators)
        struct.indicators = (CIndicator * len(indicators))(*indicators)
        return struct

    def _set_rows(self, struct: CProblem) -> None:
        dense = [Q for Q in self.row_Q if not isinstance(Q, Coordinates)]
        if isinstance(self.A, Coordinates) or len(dense) < len(self.row_Q):
            struct.owned_entries = entries = to_entries(self.A, self.row_Q)
            struct.entry_count, struct.entries = len(entries), pointer(entries)
            return
        struct.A = pointer(self.A)
        if any(Q is not None for Q in dense):
            struct.row_Q = (c_void_p * len(dense))(*map(pointer, dense))
