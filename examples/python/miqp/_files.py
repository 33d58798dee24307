"""Model files, through the readers of the command line."""

import contextlib
import ctypes
import itertools
import math
import os
import re
import warnings
from collections.abc import Iterator
from ctypes import byref, c_bool, c_char_p, c_double, c_int, c_size_t, c_void_p
from pathlib import Path
from typing import Any, Unpack

import numpy as np

from ._arrays import Array, index, position
from ._call import Call
from ._errors import InputError, ReadError, ReadWarning, UnsupportedError
from ._library import KINDS, CProblem, CResult, function, library
from ._options import Options
from ._problem import Problem
from ._results import Result
from ._rows import ENTRY, from_entries

# After the default of 0, in the order of the readers' enums.
_SENSES = ("minimize", "maximize")
_OFF_DIAGONAL = ("once", "twice")


class Model:
    """A file's contents. `variables` and `rows` hold their names, in the order of x and of A."""

    def __init__(
        self, path: str | os.PathLike[str], format: str | None, choices: tuple[int, int, int]
    ) -> None:
        if not hasattr(library(), "miqp_file_open"):
            raise OSError("this libmiqp.so has no readers; the one from `pip install` has")
        self._path, self._bytes = Path(path), Path(path).read_bytes()
        self._choices = choices
        name = None if format is None else format.encode()
        self._format = function("miqp_file_format", c_char_p)(name, os.fsencode(path))
        if format is not None and self._format is None:
            raise InputError(f"there is no format {format!r}")
        with self._opened() as handle:
            self.variables = list(_texts("miqp_file_variable", handle))
            self.rows = list(_texts("miqp_file_row", handle))
            line = c_int()
            for text in _texts("miqp_file_warning", handle, byref(line)):
                warnings.warn(self._message(line.value, text), ReadWarning, stacklevel=3)

    def solve(self, **options: Unpack[Options]) -> Result:
        """Solves any form of model, as the command line does."""
        call = Call(len(self.variables), options)

        def solve_opened() -> CResult:
            result, solve = CResult(), function("miqp_file_solve", c_bool)
            if not solve(handle, call.options, call.x, byref(result)):
                raise UnsupportedError(self._error(handle))
            return result

        with self._opened() as handle:
            return call.run(solve_opened, call.result)

    def problem(self) -> Problem:
        """A copy of a quadratic program's arrays, to inspect or to change."""
        struct = CProblem()
        with self._opened() as handle:
            if not function("miqp_file_problem", c_bool)(handle, byref(struct)):
                raise UnsupportedError(f"{self._path} is a lattice or a semidefinite program")
            if any(struct.reserve):  # to leave that part out would give another problem
                raise UnsupportedError(f"{self._path} has a part that Problem cannot hold")
            return _to_problem(struct)

    @contextlib.contextmanager
    def _opened(self) -> Iterator[c_void_p]:
        """Parses anew each time, since a solve may rewrite C's model."""
        is_read = c_bool()
        arguments = self._format, *self._choices, self._bytes, c_size_t(len(self._bytes))
        handle = c_void_p(function("miqp_file_open", c_void_p)(*arguments, byref(is_read)))
        if not handle:
            raise MemoryError
        try:
            if not is_read:
                raise ReadError(self._error(handle))
            yield handle
        finally:
            function("miqp_file_close", None)(handle)

    def _error(self, handle: c_void_p) -> str:
        line = c_int()
        text = function("miqp_file_error", c_char_p)(handle, byref(line))
        return self._message(line.value, text.decode(errors="replace"))

    def _message(self, line: int, text: str) -> str:
        """The readers advise in the command line's flags, which are `read`'s arguments here."""
        text = re.sub(r"--(m..imize)", r'sense="\1"', text)
        text = re.sub(r"(?<=give )--(format|off-diagonal) (\w+)", r'--\1="\2"', text)
        text = re.sub(r"--(format|off-diagonal|instance)", lambda m: m[1].replace("-", "_"), text)
        return f"{self._path}:{line}: {text}"


def read(
    path: str | os.PathLike[str],
    format: str | None = None,
    *,
    sense: str | None = None,
    off_diagonal: str | None = None,
    instance: int | None = None,
) -> Model:
    """Reads any format of the command line. By default the extension or the first lines decide.

    `sense`, "minimize" or "maximize", overrides the file's. In a QUBO, an entry off the diagonal
    counts "once" or "twice", and `instance` picks one of several, from 1.
    """
    if instance == 0:
        raise InputError("instance counts from 1")
    choices = (
        0 if sense is None else 1 + position(sense, _SENSES),
        0 if off_diagonal is None else 1 + position(off_diagonal, _OFF_DIAGONAL),
        0 if instance is None else index("instance", instance, 2**31),
    )
    return Model(path, format, choices)


def _texts(name: str, handle: c_void_p, *outputs: Any) -> Iterator[str]:
    for k in itertools.count():
        text = function(name, c_char_p)(handle, k, *outputs)
        if text is None:
            return
        yield text.decode(errors="replace")


def _copy(address: int | None, *shape: int) -> Array | None:
    if not address:
        return None
    numbers = ctypes.cast(address, ctypes.POINTER(c_double * math.prod(shape))).contents
    return np.array(numbers, dtype=np.float64).reshape(shape)


def _to_problem(struct: CProblem) -> Problem:
    n, m = struct.n, struct.m
    intervals: dict[int, list[tuple[float, float]]] = {}
    for interval in struct.intervals[: struct.interval_count]:
        intervals.setdefault(interval.variable, []).append((interval.lower, interval.upper))
    entries = ctypes.string_at(struct.entries, struct.entry_count * ENTRY.itemsize)
    A, row_Q = from_entries(np.frombuffer(entries, ENTRY), m, n)
    indicators = struct.indicators[: struct.indicator_count]
    return Problem(
        _copy(struct.Q, n, n),
        _copy(struct.c, n),
        constant=struct.constant,
        maximize=bool(struct.maximize),
        lower=_copy(struct.lower, n),
        upper=_copy(struct.upper, n),
        kind=[KINDS[kind] for kind in struct.kind[:n]],
        A=A,
        row_lower=_copy(struct.row_lower, m),
        row_upper=_copy(struct.row_upper, m),
        row_Q=row_Q if any(row_Q) else None,
        intervals=intervals,
        sos=[(set_.type, set_.variables[: set_.count]) for set_ in struct.sos[: struct.sos_count]],
        indicators={each.row: (each.variable, each.value) for each in indicators},
    )
