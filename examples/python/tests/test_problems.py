"""Each part of a problem and each entry point, against enumeration or optimality conditions."""

import itertools
import tracemalloc
from typing import Any

import miqp
import numpy as np
import pytest
import scipy.sparse

BOX: dict[str, Any] = {"lower": -2, "upper": 2, "kind": "integer"}
POINTS = np.array(list(itertools.product(range(-2, 3), repeat=4)))
seeds = pytest.mark.parametrize("seed", range(5))


def objective(seed: int) -> tuple[Any, Any, Any]:
    """Q, c, and the value at each point."""
    random = np.random.default_rng(seed)
    Q, c = random.normal(size=(4, 4)), random.normal(size=4)
    return Q, c, np.einsum("ki,ij,kj->k", POINTS, Q, POINTS) / 2 + POINTS @ c


def assert_optimum(result: miqp.Report, value: float) -> None:
    assert (result.status, result.objective) == ("optimal", pytest.approx(value, abs=1e-5))


@pytest.mark.parametrize("form", ["csr_matrix", "coo_array", "dok_array"])
def test_sparse_matrices(form: str) -> None:
    Q, c, values = objective(1)
    sparse = getattr(scipy.sparse, form)
    rows = {"A": sparse([[1, 0, 2, 0]]), "row_Q": [sparse(2 * np.eye(4))], "row_upper": 3}
    is_feasible = POINTS @ [1, 0, 2, 0] + (POINTS**2).sum(axis=1) <= 3
    assert_optimum(miqp.solve(sparse(Q), c, **rows, **BOX), values[is_feasible].min())


@seeds
def test_intervals(seed: int) -> None:
    Q, c, values = objective(seed)
    intervals = {0: [(-1, -1), (0.5, 1.5)], 3: [(0, 1)]}
    is_feasible = np.isin(POINTS[:, 0], (-1, 1)) & np.isin(POINTS[:, 3], (0, 1))
    assert_optimum(miqp.solve(Q, c, intervals=intervals, **BOX), values[is_feasible].min())


@seeds
def test_ordered_sets(seed: int) -> None:
    Q, c, values = objective(seed)
    is_feasible = (POINTS[:, 0] * POINTS[:, 1] == 0) & (POINTS[:, 2] * POINTS[:, 3] == 0)
    result = miqp.solve(Q, c, sos=[(1, [0, 1]), (2, np.array([2, 0, 3]))], **BOX)
    assert_optimum(result, values[is_feasible].min())


@seeds
@pytest.mark.parametrize("value", [0, 1])
def test_indicators_leave_exactly_the_feasible_points(seed: int, value: int) -> None:
    Q, c, values = objective(seed)
    A = np.random.default_rng(seed).integers(-3, 4, (2, 4))
    kinds, lower = ["binary", "semiinteger", "integer", "integer"], [-2, 1, -2, -2]
    problem = miqp.Problem(Q, c, lower=lower, upper=2, kind=kinds, A=A[[0, 1, 0]])
    problem.row_lower, problem.row_upper = [-np.inf, -np.inf, -1], [1, 0, np.inf]
    problem.indicators = {0: (0, value), 1: (0, 1 - value), 2: (0, value)}
    holds = np.where(POINTS[:, 0] == value, abs(POINTS @ A[0]) <= 1, POINTS @ A[1] <= 0)
    is_feasible = holds & np.isin(POINTS[:, 0], (0, 1)) & (POINTS[:, 1] >= 0)
    result = problem.solve(best_count=len(POINTS))
    np.testing.assert_allclose(result.objectives, np.sort(values[is_feasible]), atol=1e-9)


def test_an_indicator_needs_no_bounds_and_follows_its_side() -> None:
    row = {"A": [[1, 0]], "row_upper": 0, "indicators": {0: (1, 0)}}
    problem = miqp.Problem([[2, 0], [0, 0]], [-6, 4], kind=["continuous", "binary"], **row)
    solver = miqp.Solver(problem, method="branchcut")
    assert_optimum(solver.solve(), -5)
    solver.update(row_upper=2)
    assert_optimum(solver.solve(), -8)


def test_sparse_rows_are_never_made_dense() -> None:
    n = 300  # dense, the rows' matrices would take 216 MB
    squares = [scipy.sparse.coo_array(([2], ([i], [i])), (n, n)) for i in range(n)]
    problem = miqp.Problem(c=np.ones(n), row_Q=squares, row_upper=4, kind="integer")
    tracemalloc.start()
    result = problem.solve()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert_optimum(result, -2 * n)
    assert peak < 10**7


def test_solver_follows_its_updates() -> None:
    Q, _, _ = objective(0)
    solver = miqp.Solver(miqp.Problem(Q, A=[[1, 1, 1, 1]], **BOX))
    results, optima = [], []
    for side in range(-3, 3):
        c = np.random.default_rng(side + 3).normal(size=4)
        solver.update(c=c, row_upper=side, upper=1 + side % 2)
        values = np.einsum("ki,ij,kj->k", POINTS, Q, POINTS) / 2 + POINTS @ c
        is_feasible = (POINTS.sum(axis=1) <= side) & (POINTS.max(axis=1) <= 1 + side % 2)
        results.append(solver.solve())
        optima.append(POINTS[np.where(is_feasible, values, np.inf).argmin()])
    np.testing.assert_array_equal([result.x for result in results], optima)


def test_solver_widens_big_m_with_the_bounds() -> None:
    problem = miqp.Problem(c=[-1, -1], lower=0, upper=[1, 5], kind=["binary", "continuous"])
    problem.A, problem.row_upper, problem.indicators = [[0, 1]], 2, {0: (0, 1)}
    solver = miqp.Solver(problem)
    assert_optimum(solver.solve(), -5)
    solver.update(upper=[1, 50])
    assert_optimum(solver.solve(), -50)


def test_subproblems_hold_the_optimum() -> None:
    Q = np.random.default_rng(1).normal(size=(60, 60))
    problem = miqp.Problem(Q, lower=-1, upper=1, kind="integer")
    first = miqp.Solver(problem, shares_search=True, node_limit=1, no_heuristics=True)
    best, rows = first.solve().objective, first.subproblems()
    assert len(rows) > 0
    second = miqp.Solver(problem, shares_search=True)
    for row in rows:
        best = min(best, second.solve_subproblem(row, best).objective)
    assert_optimum(problem.solve(threads=2), best)


@seeds
def test_duals_balance_the_gradient(seed: int) -> None:
    Q, c, _ = objective(seed)
    Q, A = Q @ Q.T, np.random.default_rng(seed).normal(size=(2, 4))
    result = miqp.convex_qp(miqp.Problem(Q, 9 * c, lower=-1, upper=1, A=A, row_lower=0.1))
    x, y, z = result.x, result.row_duals, result.bound_duals
    np.testing.assert_allclose(Q @ x + 9 * c, A.T @ y + z, atol=1e-8)
    np.testing.assert_allclose([*(y * (A @ x - 0.1)), *(z * (1 - x**2))], 0, atol=1e-8)
    assert (y >= 0).all()


@seeds
def test_closest_and_shortest_vectors(seed: int) -> None:
    random = np.random.default_rng(seed)
    basis, target = 3 * np.eye(4, 5) + random.uniform(-1, 1, (4, 5)), random.uniform(-2, 2, 5)
    distances = ((POINTS @ basis - target) ** 2).sum(axis=1)
    assert_optimum(miqp.closest_vector(basis, target), distances.min())
    assert_optimum(miqp.shortest_vector(basis), np.sort(((POINTS @ basis) ** 2).sum(axis=1))[1])


@seeds
def test_sdp_finds_the_extreme_eigenvalue(seed: int) -> None:
    Q, c, _ = objective(seed)
    C = scipy.sparse.block_diag([np.diag(c), Q])
    symmetric = (C + C.T).toarray() / 2
    result = miqp.solve_sdp(C, [np.eye(8)], [1], block_sizes=[-4, 4], maximize=True)
    assert_optimum(result, np.linalg.eigvalsh(symmetric)[-1])
    assert c @ result.X[0] + np.sum(Q * result.X[1]) == pytest.approx(result.objective)
    assert result.y == pytest.approx([result.bound], abs=1e-5)


@seeds
@pytest.mark.parametrize("on_sphere", [False, True])
def test_trust_region_meets_the_optimality_conditions(on_sphere: bool, seed: int) -> None:
    Q, c, _ = objective(seed)
    Q = Q + Q.T + 5 * seed * np.eye(4)
    x, mu = miqp.trust_region(Q, c, 2, on_sphere=on_sphere)
    shifted, slack = Q + mu * np.eye(4), 2 - np.linalg.norm(x)
    np.testing.assert_allclose(shifted @ x, -c, atol=1e-9)
    assert np.linalg.eigvalsh(shifted)[0] > -1e-9 and slack > -1e-9
    assert slack < 1e-9 or (mu == 0 and not on_sphere)


def test_an_exact_sdp_needs_an_interior() -> None:
    """The constraint leaves X only the singular matrices diag(0, t)."""
    arguments = np.eye(2), [np.diag([1, 0])], [0]
    assert miqp.solve_sdp(*arguments).status == "optimal"
    assert miqp.solve_sdp(*arguments, exact_sdp=True).X is None


def test_bounds_lie_between_the_relaxation_and_the_optimum() -> None:
    Q, c, _ = objective(2)
    Q = Q @ Q.T + np.eye(4)
    problem = miqp.Problem(Q, c, kind="integer")
    relaxed, optimum = -c @ np.linalg.solve(Q, c) / 2, problem.solve().objective
    for bound in (miqp.scalar_bound, miqp.trust_region_bound):
        assert relaxed < bound(problem).bound <= optimum


def test_perturbations_convexify() -> None:
    Q, c, values = objective(3)
    Q += Q.T
    result, d = miqp.convexify(Q)
    assert result.objective == pytest.approx(d.sum())
    result, rows = miqp.perturbations(miqp.Problem(Q / 2, c, **BOX))
    assert len(rows) > 0 and -np.inf < result.bound <= values.min()
    assert all(np.linalg.eigvalsh(Q + np.diag(row))[0] > -1e-9 for row in [d, *(2 * rows)])
