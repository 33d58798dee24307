"""Bad input gets a named error, and the caller's arrays stay as they were."""

import copy
from fractions import Fraction
from typing import Any

import miqp
import numpy as np
import pytest
import scipy.sparse

EYE = np.eye(2)
ROW: dict[str, Any] = {"A": [[0, 1]], "row_upper": 1, "kind": ["binary", "continuous"]}
FAULTS: dict[str, dict[str, Any]] = {
    "Q has the shape": {"Q": np.ones((2, 3))},
    "Q has rows of different lengths": {"Q": [[1, 2], [3]]},
    "Q is complex": {"Q": scipy.sparse.csr_array(1j * EYE)},
    "Q is NaN at entry 3": {"Q": scipy.sparse.csr_array([[1, 0], [0, np.nan]])},
    "Q or c must be": {"Q": None},
    "Q .*, entry 0": {"Q": [[np.inf, 0], [0, 1]]},
    "c has the dtype object": {"c": np.array([1, 2], dtype=object)},
    "c has the dtype <U1": {"c": np.array(["1", "2"])},
    "c has masked": {"c": np.ma.array([1, 2], mask=[0, 1])},
    "c does not hold real numbers": {"c": [{}, 1]},
    "constant is NaN": {"constant": np.nan},
    "lower is NaN at entry 1": {"lower": [0, None]},
    r"A has the shape \(2,\), not \(any, 2\)": {"A": [1, 1]},
    r"row_Q\[0\] has the shape": {"row_Q": [np.eye(3)]},
    "row_Q must be a list": {"row_Q": 5},
    "kind must be a name": {"kind": None},
    "start has the shape": {"start": [1, 2, 3]},
    "intervals must map": {"intervals": [(0, 1, 2)]},
    "variable in intervals is 2": {"intervals": {2: [(0, 1)]}},
    r"intervals\[0\] is empty": {"intervals": {0: np.empty((0, 2))}},
    "the type, 1 or 2": {"sos": [(3, [0, 1])]},
    "variable in sos is 0.5": {"sos": [(1, [0.5])]},
    "variable in sos is 4294967296": {"sos": [(1, [2**32])]},
    r"A has the shape \(1, 3\)": {"A": scipy.sparse.csr_array([[1, 0, 1]])},
    "A is NaN": {"A": scipy.sparse.csr_array([[0, np.nan]])},
    r"row_Q\[0\] is complex": {"row_Q": [scipy.sparse.csr_array(1j * EYE)]},
    "row in indicators is -1": {**ROW, "indicators": {-1: (0, 1)}},
    "must be a pair": {**ROW, "indicators": {0: 0}},
    "value is 2": {**ROW, "indicators": {0: (0, 2)}},
    "is not binary": {**ROW, "indicators": {0: (1, 1)}},
    "gap": {"gap": np.nan},
}
REFUSALS: dict[str, dict[str, Any]] = {
    "one finite side or two equal ones, row 0": {**ROW, "row_lower": 0, "indicators": {0: (0, 1)}},
    "must be linear": {**ROW, "row_Q": [EYE], "indicators": {0: (0, 1)}},
}


@pytest.mark.parametrize("message", FAULTS)
def test_fault(message: str) -> None:
    with pytest.raises(miqp.InputError, match=message):
        miqp.solve(**{"Q": EYE, **FAULTS[message]})


@pytest.mark.parametrize("message", REFUSALS)
def test_refusal(message: str) -> None:
    with pytest.raises(miqp.UnsupportedError, match=message):
        miqp.solve(EYE, **REFUSALS[message])


def test_other_entry_points() -> None:
    with pytest.raises(miqp.InputError, match="target has the shape"):
        miqp.closest_vector(EYE, [1, 2, 3])
    with pytest.raises(miqp.InputError, match="radius"):
        miqp.trust_region(EYE, [1, 2], -1)
    with pytest.raises(miqp.UnsupportedError, match="dependent"):
        miqp.shortest_vector([[1, 1], [2, 2]])
    with pytest.raises(miqp.InputError, match=r"A\[0\] has the entry \(0, 1\) outside"):
        miqp.solve_sdp(EYE, [np.ones((2, 2))], [1], block_sizes=[-2])
    with pytest.raises(miqp.InputError, match="block_sizes must add up to 2"):
        miqp.solve_sdp(EYE, [], [], block_sizes=[3])
    with pytest.raises(miqp.UnsupportedError):
        miqp.convex_qp(miqp.Problem(EYE, kind="integer"))
    with pytest.raises(miqp.InputError, match="finite"):
        miqp.Solver(miqp.Problem(EYE, [np.inf, 0])).solve()
    with pytest.raises(miqp.UnsupportedError, match="shares_search"):
        miqp.Solver(miqp.Problem(EYE)).subproblems()


def test_a_bad_update_changes_nothing() -> None:
    solver = miqp.Solver(miqp.Problem(EYE, [Fraction(1, 2), 1]))
    with pytest.raises(miqp.InputError, match="upper is NaN"):
        solver.update(c=[5, 5], upper=np.nan)
    assert solver.solve().x == pytest.approx([-0.5, -1])


def test_the_callers_arrays_stay_untouched() -> None:
    arrays = {"Q": [[1, 3], [0, 1]], "c": [1, -1], "lower": [0, -1], "upper": [1, 4]}
    arrays |= {"A": [[1, 1]], "row_lower": [1], "row_upper": [1]}
    arrays = {name: np.array(values, dtype=float) for name, values in arrays.items()}
    before = copy.deepcopy(arrays)
    problem = miqp.Problem(**arrays, kind="integer", indicators={0: (0, 1)})
    solver = miqp.Solver(problem)
    solver.update(c=0, lower=0, upper=1, row_lower=2, row_upper=2)
    assert problem.solve().status == solver.solve().status == "optimal"
    with pytest.raises(miqp.InputError):
        problem.solve(start=[1j, 0])
    np.testing.assert_equal(arrays, before)
