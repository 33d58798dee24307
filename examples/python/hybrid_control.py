"""A hybrid controller in CVXPY: steer a system whose dynamics depend on the side it is on.

The state turns one way where its first entry is positive, and the other way elsewhere.
"""

import cvxpy as cp
import numpy as np
from miqp.cvxpy import MIQP

BIG_M = 30  # more than any entry of the state can differ from either mode's prediction


def model(seed: int = 1, horizon: int = 12) -> cp.Problem:
    cos, sin = np.cos(np.pi / 3), np.sin(np.pi / 3)
    right, left = 0.8 * np.array([[[cos, -sin], [sin, cos]], [[cos, sin], [-sin, cos]]])
    push = np.array([0, 1])
    start = np.random.default_rng(seed).uniform(-8, 8, 2)

    x = cp.Variable((horizon + 1, 2), bounds=[-10, 10])
    u = cp.Variable(horizon, bounds=[-1, 1], name="u")
    is_right = cp.Variable(horizon, boolean=True)
    constraints = [x[0] == start]
    for t in range(horizon):
        constraints += [
            x[t, 0] <= 10 * is_right[t],
            x[t, 0] >= -10 * (1 - is_right[t]),
            cp.abs(x[t + 1] - right @ x[t] - push * u[t]) <= BIG_M * (1 - is_right[t]),
            cp.abs(x[t + 1] - left @ x[t] - push * u[t]) <= BIG_M * is_right[t],
        ]
    return cp.Problem(cp.Minimize(cp.sum_squares(x) + cp.sum_squares(u)), constraints)


if __name__ == "__main__":
    problem = model()
    problem.solve(solver=MIQP())
    print(f"{problem.status}: the cost is {problem.value:.4f}")
    print("inputs", np.round(problem.var_dict["u"].value, 3))
