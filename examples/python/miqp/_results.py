"""What a solve returns."""

from ctypes import c_char_p
from dataclasses import dataclass, field

from ._arrays import Array
from ._errors import InputError, UnsupportedError
from ._library import FIRST_ERROR, OUT_OF_MEMORY, UNSUPPORTED, CResult, function


@dataclass(frozen=True)
class Report:
    """The state of a solve, as in miqp_result."""

    status: str
    method: str
    message: str
    objective: float
    bound: float
    gap: float
    nodes: int
    seconds: float
    work: int = field(default=0, kw_only=True)


@dataclass(frozen=True)
class Result(Report):
    """`points` has a row for each point found, best first."""

    x: Array | None  # the best point, or a relaxation's point
    points: Array
    objectives: Array
    row_duals: Array | None = None  # these two come from convex_qp alone
    bound_duals: Array | None = None


@dataclass(frozen=True)
class SdpResult(Report):
    """`X` has a matrix for each block, or a vector for a diagonal one. `y` proves the bound."""

    X: list[Array] | None
    y: Array | None


def to_report(struct: CResult) -> Report:
    return Report(
        function("miqp_status_name", c_char_p)(struct.status).decode(),
        function("miqp_method_name", c_char_p)(struct.method).decode(),
        (struct.message or b"").decode(),
        struct.objective,
        struct.bound,
        struct.gap,
        struct.nodes,
        struct.seconds,
        work=struct.work,
    )


def raise_if_error(struct: CResult) -> None:
    if struct.status >= FIRST_ERROR:
        places = (("entry", struct.index), ("variable", struct.variable), ("row", struct.row))
        where = "".join(f", {place} {index}" for place, index in places if index >= 0)
        errors = {UNSUPPORTED: UnsupportedError, OUT_OF_MEMORY: MemoryError}
        raise errors.get(struct.status, InputError)(struct.message.decode() + where)
