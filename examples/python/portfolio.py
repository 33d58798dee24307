"""A portfolio in CVXPY: the best return from at most 5 of 20 assets, under a cap on the risk."""

import cvxpy as cp
import numpy as np
from miqp.cvxpy import MIQP


def model(seed: int = 1, assets: int = 20, held: int = 5, volatility: float = 0.16) -> cp.Problem:
    random = np.random.default_rng(seed)
    loadings = random.normal([0.15, 0, 0, 0, 0], 0.05, (assets, 5))
    covariance = loadings @ loadings.T + np.diag(random.uniform(0.01, 0.09, assets))
    returns = 0.02 + 0.4 * loadings[:, 0] + random.normal(0, 0.02, assets)

    weights = cp.Variable(assets, nonneg=True, name="weights")
    is_held = cp.Variable(assets, boolean=True)
    constraints = [
        cp.sum(weights) == 1,
        weights <= is_held,
        cp.sum(is_held) <= held,
        cp.quad_form(weights, covariance) <= volatility**2,
    ]
    return cp.Problem(cp.Maximize(returns @ weights), constraints)


if __name__ == "__main__":
    problem = model()
    problem.solve(solver=MIQP())
    print(f"{problem.status}: the expected return is {problem.value:.4%}")
    for asset, weight in enumerate(problem.var_dict["weights"].value):
        if weight > 1e-6:
            print(f"asset {asset:2} {weight:7.2%}")
