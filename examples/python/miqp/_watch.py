"""The Python that runs during a solve: callbacks, the table and Ctrl-C.

An exception cannot pass through C. So it is held, stops the solve, and is raised afterwards.
"""

import contextlib
import signal
import threading
from collections.abc import Callable, Iterator
from typing import Any

from ._options import Options
from ._results import Report, to_report
from ._table import Table


def _gets_signals() -> bool:
    return threading.current_thread() is threading.main_thread()


class Watch:
    def __init__(self, options: Options) -> None:
        self._is_verbose = options.get("verbose", False)
        self._progress = options.get("progress")
        self._log = options.get("log")
        self._table: Table | None = None
        self.exception: BaseException | None = None

    def needs_progress(self) -> bool:
        """Each report waits for the GIL, so a solve that nobody follows is spared them."""
        return bool(self._is_verbose or self._progress or _gets_signals())

    def on_progress(self, so_far: Any, _user: int | None) -> bool:
        """Returns whether to stop."""
        is_wanted = self._table or self._progress
        asks_to_stop = is_wanted and self._guarded(self._report, so_far.contents)
        return bool(asks_to_stop) or self.exception is not None

    def on_log(self, line: bytes, _user: int | None) -> None:
        if self._is_verbose:
            self._guarded(print, line.decode())
        if self._log:
            self._guarded(self._log, line.decode())

    @contextlib.contextmanager
    def watching(self) -> Iterator[None]:
        self.exception = None
        self._table = Table() if self._is_verbose else None
        handler = signal.getsignal(signal.SIGINT)
        if not _gets_signals() or not callable(handler):
            yield
            return
        signal.signal(signal.SIGINT, lambda number, frame: self._guarded(handler, number, frame))
        try:
            yield
        finally:
            signal.signal(signal.SIGINT, handler)

    def finish(self, state: Report) -> None:
        if self._table:
            self._table.finish(state)

    def _report(self, struct: Any) -> bool:
        state = to_report(struct)
        if self._table:
            self._table.update(state)
        return bool(self._progress and self._progress(state))

    def _guarded(self, callback: Callable[..., object], *arguments: Any) -> object:
        try:
            return callback(*arguments)
        except BaseException as exception:
            self.exception = self.exception or exception
            return None
