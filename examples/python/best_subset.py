"""Best-subset regression in CVXPY: the 5 of 15 features that fit 500 samples best."""

import cvxpy as cp
import numpy as np
from miqp.cvxpy import MIQP


def model(seed: int = 1, samples: int = 500, features: int = 15, kept: int = 5) -> cp.Problem:
    random = np.random.default_rng(seed)
    correlation = 0.5 ** np.abs(np.subtract.outer(np.arange(features), np.arange(features)))
    X = random.normal(size=(samples, features)) @ np.linalg.cholesky(correlation).T
    truth = random.normal(size=features) * (random.permutation(features) < 2 * kept)
    y = X @ truth + random.normal(scale=2, size=samples)

    beta = cp.Variable(features, name="beta")
    is_used = cp.Variable(features, boolean=True)
    constraints = [cp.abs(beta) <= 5 * is_used, cp.sum(is_used) <= kept]
    return cp.Problem(cp.Minimize(cp.sum_squares(X @ beta - y)), constraints)


if __name__ == "__main__":
    problem = model()
    problem.solve(solver=MIQP())
    print(f"{problem.status}: the squared error is {problem.value:.4f}")
    print("features", np.flatnonzero(np.abs(problem.var_dict["beta"].value) > 1e-6))
