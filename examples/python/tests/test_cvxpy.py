"""What the CVXPY interface adds: substitution, cones, duals and statuses."""

import itertools
import os
import signal
from dataclasses import replace
from typing import Any

import cvxpy as cp
import miqp
import numpy as np
import pytest
from miqp.cvxpy import MIQP
from miqp.cvxpy._caps import extract_caps
from miqp.cvxpy._program import ConeProgram, from_data
from miqp.cvxpy._residuals import Substitution

seeds = pytest.mark.parametrize("seed", range(4))


def program_of(problem: cp.Problem) -> ConeProgram:
    return from_data(problem.get_problem_data(MIQP())[0])


def assert_optimum(problem: cp.Problem, value: float) -> None:
    problem.solve(solver=MIQP(), time_limit=30)
    assert (problem.status, problem.value) == ("optimal", pytest.approx(value, rel=1e-5, abs=1e-5))


def hard_problem() -> cp.Problem:
    random, x = np.random.default_rng(1), cp.Variable(80, boolean=True)
    A = random.normal(size=(40, 80))
    return cp.Problem(cp.Minimize(cp.sum_squares(A @ x - A.sum(axis=1) / 2)))


@pytest.mark.parametrize("samples, features", [(200, 7), (5, 7)])
def test_best_subset_agrees_with_enumeration(samples: int, features: int) -> None:
    random = np.random.default_rng(1)
    X, y = random.normal(size=(samples, features)), random.normal(size=samples)
    beta, z = cp.Variable(features), cp.Variable(features, boolean=True)
    constraints = [beta <= 9 * z, -beta <= 9 * z, cp.sum(z) <= 2]
    problem = cp.Problem(cp.Minimize(cp.sum_squares(X @ beta - y)), constraints)
    substitution = Substitution(program_of(problem))
    assert len(substitution.reduced.c) == 2 * features and not substitution.reduced.cone_sizes
    assert substitution.rounding(np.zeros(2 * features)) < 1e-9
    subsets = itertools.combinations(range(features), 2)
    assert_optimum(problem, min(np.linalg.lstsq(X[:, kept], y)[1][0] for kept in subsets))


@pytest.mark.filterwarnings("ignore:Solution may be inaccurate")
@pytest.mark.parametrize("offset", [1e4, 1e7, 1e9])
def test_cancellation_gives_no_wrong_optimum(offset: float) -> None:
    x, targets = cp.Variable(integer=True), offset + np.array([0.1, 0.8, 1.3])
    problem = cp.Problem(cp.Minimize(cp.sum_squares(x - targets)))
    problem.solve(solver=MIQP())
    assert problem.solver_stats.extra_stats.bound <= 0.94 + 1e-5
    assert problem.status != "optimal" or x.value == offset + 1


def test_an_ill_conditioned_fit_is_not_multiplied_out() -> None:
    X, beta = np.vander(np.linspace(100, 101, 20), 4), cp.Variable(4)
    problem = cp.Problem(cp.Minimize(cp.sum_squares(X @ beta - 1)))
    assert Substitution(program_of(problem)).rounding(np.zeros(4)) == np.inf


@seeds
def test_duals_agree_with_clarabel(seed: int) -> None:
    random, x, r = np.random.default_rng(seed), cp.Variable(5), cp.Variable(30)
    X, y = random.normal(size=(30, 5)), random.normal(size=30)
    constraints = [r == y - X @ x, cp.sum(x) == 1, x >= 0.1, x[0] - x[1] <= -0.1]
    problem = cp.Problem(cp.Maximize(3 + cp.sum(r) - cp.sum_squares(r)), constraints)
    value = problem.solve(solver="CLARABEL", tol_gap_abs=1e-12, tol_gap_rel=1e-12)
    duals = np.hstack([constraint.dual_value for constraint in constraints])
    assert_optimum(problem, value)
    np.testing.assert_allclose(np.hstack([c.dual_value for c in constraints]), duals, atol=1e-5)


@seeds
@pytest.mark.parametrize("form", ["norm", "cap", "singular cap", "ratio"])
def test_cones_agree_with_enumeration(form: str, seed: int) -> None:
    random, x = np.random.default_rng(seed), cp.Variable(3, integer=True, bounds=[-2, 2])
    residual = random.normal(size=(6, 3)) @ x - random.normal(size=6)
    constraint = {
        "norm": cp.norm(residual) <= 4 + x[0],
        "cap": cp.sum_squares(residual) <= 15 + x[0],
        "singular cap": cp.sum_squares(residual[:2]) <= 5,
        "ratio": cp.quad_over_lin(residual, 3 + x[1]) <= 5,
    }[form]
    problem = cp.Problem(cp.Minimize(random.normal(size=3) @ x), [constraint])
    assert len(extract_caps(program_of(problem)).caps) == (form == "cap")
    values = []
    for x.value in np.array(list(itertools.product(range(-2, 3), repeat=3))):
        values.append(problem.objective.value if constraint.value() else np.inf)
    assert_optimum(problem, min(values))


def test_a_cone_holds_at_its_tip() -> None:
    x = cp.Variable(2, bounds=[-5, 5])
    corners = np.array([[0, 0], [1, 0], [0, 1]])
    distances = cp.hstack([cp.norm(x - corner) for corner in corners])
    assert_optimum(cp.Problem(cp.Minimize([3, 1, 1] @ distances)), 2)


def test_a_point_outside_a_cone_is_refused(monkeypatch: pytest.MonkeyPatch) -> None:
    solve = miqp.Problem.solve

    def off_by_a_little(problem: miqp.Problem, **options: Any) -> miqp.Result:
        result = solve(problem, **options)
        return replace(result, x=result.x + 5e-4)

    monkeypatch.setattr(miqp.Problem, "solve", off_by_a_little)
    x = cp.Variable(2)
    with pytest.raises(cp.SolverError, match="misses a second-order cone"):
        cp.Problem(cp.Maximize(cp.sum(x)), [cp.SOC(cp.Constant(0), x)]).solve(solver=MIQP())


def test_a_limit_is_not_optimal() -> None:
    problem = hard_problem()
    with pytest.warns(UserWarning, match="inaccurate"):
        problem.solve(solver=MIQP(), work_limit=10**8)
    assert problem.status == "user_limit"
    assert problem.solver_stats.extra_stats.bound < problem.value
    residual = problem.objective.expr.args[0]
    with pytest.raises(cp.SolverError, match="no feasible point: the work limit"):
        cp.Problem(cp.Minimize(0), [residual[:3] == 0]).solve(solver=MIQP(), work_limit=1)


def test_ctrl_c_keeps_the_best_point(request: pytest.FixtureRequest) -> None:
    def press(state: miqp.Report) -> None:
        if np.isfinite(state.objective):
            os.kill(os.getpid(), signal.SIGINT)

    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    request.addfinalizer(lambda: signal.signal(signal.SIGINT, previous))
    problem = hard_problem()
    with pytest.warns(UserWarning, match="inaccurate"):
        problem.solve(solver=MIQP(), progress=press, time_limit=30)
    assert problem.solver_stats.extra_stats.status == "stopped"
    assert problem.value == pytest.approx(problem.solver_stats.extra_stats.objective)


def test_refusals_are_named() -> None:
    x, X = cp.Variable(), cp.Variable((2, 2), PSD=True)
    for objective in (cp.exp(x), cp.trace(X)):
        with pytest.raises(cp.SolverError, match="MIQP cannot solve"):
            cp.Problem(cp.Minimize(objective)).solve(solver=MIQP())
    with pytest.raises(miqp.InputError, match="cutoff is not available"):
        cp.Problem(cp.Minimize(x**2)).solve(solver=MIQP(), cutoff=1)
