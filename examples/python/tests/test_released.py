"""What programs for version 0.1 rely on. These also pass over the library of `make shared`."""

import itertools
import os
import signal
import threading
import unittest
from typing import Any

import miqp
import numpy as np

TERNARY: dict[str, Any] = {"lower": -1, "upper": 1, "kind": "integer"}
POINTS = np.array(list(itertools.product((-1, 0, 1), repeat=5)))


def quadratic(Q: Any, c: Any) -> Any:
    return np.einsum("ki,ij,kj->k", POINTS, Q, POINTS) / 2 + POINTS @ c


class Tests(unittest.TestCase):
    def setUp(self) -> None:
        self.random = np.random.default_rng(1)

    def test_rows_agree_with_enumeration(self) -> None:
        for _ in range(20):
            Q, R, c, A = (self.random.normal(size=size) for size in ((5, 5), (5, 5), 5, (2, 5)))
            is_feasible = (POINTS @ A[0] <= 0.5) & (quadratic(R, A[1]) <= 0.5)
            rows = {"A": np.asfortranarray(A), "row_upper": 0.5, "row_Q": [None, R]}
            result = miqp.solve(Q.tolist(), c, constant=3, maximize=True, **rows, **TERNARY)
            values = np.where(is_feasible, quadratic(Q, c) + 3, -np.inf)
            self.assertEqual(result.status, "optimal")
            self.assertAlmostEqual(result.objective, values.max())
            np.testing.assert_array_equal(result.x, POINTS[values.argmax()])

    def test_runners_up_bound_start_and_cutoff(self) -> None:
        Q, c = self.random.normal(size=(5, 5)), self.random.normal(size=5)
        values = np.sort(quadratic(Q, c))
        np.testing.assert_allclose(miqp.solve(Q, c, best_count=4, **TERNARY).objectives, values[:4])
        relaxed = miqp.solve(Q, c, relaxation="sdp", **TERNARY)
        self.assertEqual((relaxed.status, np.shape(relaxed.x)), ("bound", (5,)))
        self.assertTrue(2 * values[0] < relaxed.bound <= values[0])
        self.assertAlmostEqual(miqp.solve(Q, c, start=np.ones(5), **TERNARY).objective, values[0])
        self.assertIsNone(miqp.solve(Q, c, cutoff=values[0] - 1, **TERNARY).x)

    def test_least_squares_and_ambiguities(self) -> None:
        A, b = self.random.normal(size=(7, 5)), self.random.normal(size=7)
        least = ((POINTS @ A.T - b) ** 2).sum(axis=1).min()
        self.assertAlmostEqual(miqp.least_squares(A, b, lower=-1, upper=1).objective, least)
        result, ratio = miqp.ambiguities([2.25, -1], np.eye(2))
        np.testing.assert_array_equal(result.x, [2, -1])
        self.assertAlmostEqual(ratio, 9)

    def test_bad_input_is_named(self) -> None:
        faults: dict[str, dict[str, Any]] = {
            "c has the shape": {"c": [1, 2, 3]},
            "c is complex": {"c": [1j, 0]},
            "entry 1": {"c": [0, np.nan]},
            "kind has 1": {"kind": ["binary"]},
            "'whole' is not": {"kind": "whole"},
            "row_upper has the shape": {"row_upper": [1]},
            "row_Q has 2": {"A": [[1, 1]], "row_Q": [None, None]},
            "node_limit is out of range": {"node_limit": 2**64},
            "no option 'limit'": {"limit": 1},
        }
        for message, arguments in faults.items():
            with self.assertRaisesRegex((ValueError, TypeError), message):
                miqp.solve(np.eye(2), **arguments)

    def test_ctrl_c_stops_a_solve(self) -> None:
        previous = signal.signal(signal.SIGINT, signal.default_int_handler)
        self.addCleanup(signal.signal, signal.SIGINT, previous)
        Q = self.random.normal(size=(300, 300))
        threading.Timer(0.5, os.kill, (os.getpid(), signal.SIGINT)).start()
        with self.assertRaises(KeyboardInterrupt):
            miqp.solve(Q, **TERNARY)
