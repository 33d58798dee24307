"""Progress, the table, Ctrl-C and other threads, during a solve that is too hard to end."""

import os
import signal
import threading
from collections.abc import Iterator

import miqp
import numpy as np
import pytest

Q = np.random.default_rng(1).normal(size=(250, 250))
HARD = miqp.Problem(Q, lower=-1, upper=1, kind="integer")


@pytest.fixture(autouse=True)
def default_ctrl_c() -> Iterator[None]:
    """A shell's background job starts with the signal ignored."""
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, previous)


def has_point(state: miqp.Report) -> bool:
    return bool(np.isfinite(state.objective))


@pytest.mark.parametrize("threads", [1, 2])
def test_ctrl_c_keeps_the_best_point(threads: int) -> None:
    def press(state: miqp.Report) -> None:
        if has_point(state):
            os.kill(os.getpid(), signal.SIGINT)

    with pytest.raises(miqp.Interrupted) as caught:
        HARD.solve(progress=press, threads=threads, time_limit=30)
    result = caught.value.result
    assert result.status == "stopped"
    assert result.bound < result.objective == pytest.approx(result.x @ Q @ result.x / 2)
    assert signal.getsignal(signal.SIGINT) is signal.default_int_handler


def test_progress_stops_a_solve() -> None:
    result = HARD.solve(progress=has_point, time_limit=30)
    assert (result.status, result.x.shape) == ("stopped", (250,))


def test_a_callback_raises_through_the_solve() -> None:
    with pytest.raises(ZeroDivisionError):
        HARD.solve(progress=lambda _: 1 / 0, time_limit=30)


def test_a_solver_refuses_to_be_entered_twice() -> None:
    solver = miqp.Solver(HARD, progress=lambda _: solver.update(c=1), time_limit=30)
    with pytest.raises(RuntimeError, match="middle of a solve"):
        solver.solve()


def test_the_table_goes_to_pythons_stdout(capsys: pytest.CaptureFixture[str]) -> None:
    HARD.solve(work_limit=10**7)
    assert capsys.readouterr().out == ""
    result = HARD.solve(verbose=True, progress=has_point)
    heading, *rows, end = capsys.readouterr().out.splitlines()
    assert heading.split() == ["time", "nodes", "best", "bound", "gap"]
    assert float(rows[-1].split()[3]) == pytest.approx(result.objective)
    assert end.startswith("stopped")


def test_other_threads_run_meanwhile() -> None:
    """Outside the main thread a solve calls no Python, so it must have released the GIL."""
    worker, wakings = threading.Thread(target=HARD.solve, kwargs={"time_limit": 1}), 0
    worker.start()
    while worker.is_alive():
        worker.join(0.01)
        wakings += 1
    assert wakings > 10
