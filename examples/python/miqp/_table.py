"""The progress table. It goes through print, so that a notebook shows it."""

import math

from ._results import Report


def _cell(value: float, digits: int, unit: str = "") -> str:
    return f"{value:.{digits}g}{unit}" if math.isfinite(value) else "-"


def _print_row(time: str, nodes: str, best: str, bound: str, gap: str) -> None:
    print(f"{time:>10} {nodes:>14} {best:>20} {bound:>20} {gap:>11}", flush=True)


class Table:
    def __init__(self) -> None:
        _print_row("time", "nodes", "best", "bound", "gap")
        self._next_seconds = 0.0

    def update(self, state: Report) -> None:
        """Rows come ever more rarely, so that a long solve stays readable."""
        if state.seconds >= self._next_seconds:
            self._show(state)
            self._next_seconds = state.seconds + min(max(state.seconds / 2, 0.1), 10)

    def finish(self, state: Report) -> None:
        self._show(state)
        print(f"{state.status}: {state.message}", flush=True)

    def _show(self, state: Report) -> None:
        values = _cell(state.objective, 12), _cell(state.bound, 12), _cell(100 * state.gap, 3, " %")
        _print_row(f"{state.seconds:.2f} s", str(state.nodes), *values)
