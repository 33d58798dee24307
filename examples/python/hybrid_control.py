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
    push = np.array([[0], [1]])
    start = np.random.default_rng(seed).uniform(-8, 8, 2)

    x = cp.Variable((2, horizon + 1), bounds=[-10, 10])  # a column for each step
    u = cp.Variable((1, horizon), bounds=[-1, 1], name="u")
    is_right = cp.Variable((1, horizon), boolean=True)
    now, unpushed = x[:, :-1], x[:, 1:] - push @ u
    constraints = [
        x[:, 0] == start,
        now[:1] <= 10 * is_right,
        now[:1] >= -10 * (1 - is_right),
        cp.abs(unpushed - right @ now) <= BIG_M * (1 - is_right),
        cp.abs(unpushed - left @ now) <= BIG_M * is_right,
    ]
    return cp.Problem(cp.Minimize(cp.sum_squares(x) + cp.sum_squares(u)), constraints)


if __name__ == "__main__":
    problem = model()
    problem.solve(solver=MIQP())
    print(f"{problem.status}: the cost is {problem.value:.4f}")
    print("inputs", np.round(problem.var_dict["u"].value[0], 3))
