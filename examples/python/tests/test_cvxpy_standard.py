"""CVXPY's own solver tests, at their own tolerances."""

import inspect
from collections.abc import Callable

import numpy as np
import pytest
from cvxpy.tests import solver_test_helpers as standard
from cvxpy.tests import test_qp_solvers
from miqp.cvxpy import MIQP

LEFT_OUT = {
    "test_lp_7": "it imports sdpap, and is for that solver's multiple precision alone",
    "mat_norm_2": "the spectral norm needs a semidefinite cone; CVXPY runs it on no QP solver",
}
SUITES = (standard.StandardTestLPs, standard.StandardTestQPs, standard.StandardTestSOCPs)
TESTS = {
    name: getattr(suite, name)
    for suite in SUITES
    for name in vars(suite)
    if name.startswith("test_") and name not in LEFT_OUT
}
QP_MODELS = [
    name
    for name, member in vars(test_qp_solvers.QPTestBase).items()
    if name not in LEFT_OUT
    and inspect.isfunction(member)
    and "solver" in inspect.signature(member).parameters
]


@pytest.mark.parametrize("name", TESTS)
def test_standard(name: str) -> None:
    test: Callable[..., object] = TESTS[name]
    np.random.seed(0)  # test_mi_lp_6 draws its data
    if "socp" in name and "duals" in inspect.signature(test).parameters:
        test(MIQP(), duals=False)  # there are duals for linear rows alone
    else:
        test(MIQP())


@pytest.mark.parametrize("name", QP_MODELS)
def test_qp_model(name: str) -> None:
    models = test_qp_solvers.QPTestBase()
    models.setUp()
    models.solve_QP = lambda problem, solver: problem.solve(solver=solver)
    getattr(models, name)(MIQP())
