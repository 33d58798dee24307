"""Pyomo's SolverFactory("miqp"), which finds the program on the PATH and speaks AMPL's protocol."""

import itertools
import random
from typing import Any

import pyomo.environ as pyo
import pytest
from pyomo.common.errors import ApplicationError


def solve(model: Any, **arguments: Any) -> str:
    return str(pyo.SolverFactory("miqp").solve(model, **arguments).solver.termination_condition)


@pytest.mark.parametrize("seed", range(8))
def test_integers_agree_with_enumeration(seed: int) -> None:
    """One variable for each of the places in which .nl files keep integers."""
    a = [random.Random(f"{seed} {k}").uniform(-2, 2) for k in range(7)]
    model = pyo.ConcreteModel()
    model.x = pyo.Var(range(5), domain=pyo.Integers, bounds=lambda _, i: (-2, 2) if i else (0, 1))
    binary, both, in_row, in_goal, linear = model.x.values()
    model.shared = pyo.Expression(expr=(both - a[0]) ** 2 / 3 + linear)
    model.row = pyo.Constraint(expr=(-1, model.shared + a[1] * in_row * (both + 1) - binary, 2.5))
    goal = a[2] * model.shared + a[3] * in_goal * (in_goal - a[4]) + a[5] * binary + a[6] * in_row
    model.goal = pyo.Objective(expr=goal + 4, sense=pyo.maximize if seed % 2 else pyo.minimize)
    assert solve(model, symbolic_solver_labels=seed < 4) == "optimal"
    found, values = model.goal(), []
    for point in itertools.product((0, 1), *[range(-2, 3)] * 4):
        model.x.set_values(dict(enumerate(point)))
        values += [model.goal()] if model.row.slack() >= 0 else []
    assert found == pytest.approx((max if seed % 2 else min)(values), abs=1e-9)


@pytest.mark.parametrize("sign", [1, -1])
def test_duals_are_rates_of_the_optimum(sign: int) -> None:
    model = pyo.ConcreteModel()
    model.x, model.y = pyo.Var(), pyo.Var()
    model.demand = pyo.Constraint(expr=model.x + model.y >= 4)
    model.goal = pyo.Objective(expr=sign * (model.x**2 + model.y**2), sense=sign)
    model.dual = pyo.Suffix(direction=pyo.Suffix.IMPORT)
    assert solve(model) == "optimal"
    assert (model.goal(), model.dual[model.demand]) == pytest.approx((8 * sign, 4 * sign))


@pytest.mark.parametrize("level, optimum", [(1, 3), (2, 4)])
def test_ordered_sets(level: int, optimum: int) -> None:
    model = pyo.ConcreteModel()
    model.x = pyo.Var(range(3), bounds=(0, 1))
    model.set = pyo.SOSConstraint(var=model.x, sos=level)
    model.goal = pyo.Objective(expr=2 * model.x[0] + model.x[1] + 3 * model.x[2], sense=-1)
    assert (solve(model), model.goal()) == ("optimal", pytest.approx(optimum))


def test_other_ends() -> None:
    model = pyo.ConcreteModel()
    model.x = pyo.Var(domain=pyo.Integers)
    model.goal = pyo.Objective(expr=model.x)
    assert solve(model, load_solutions=False) == "unbounded"
    model.row = pyo.Constraint(expr=2 * model.x == 1)
    assert (solve(model), model.x.value) == ("infeasible", None)


def test_a_limit_keeps_the_start() -> None:
    draw, model = random.Random(1), pyo.ConcreteModel()
    model.x = pyo.Var(range(60), domain=pyo.Binary, initialize=1)
    pairs = itertools.combinations(model.x.values(), 2)
    model.goal = pyo.Objective(expr=sum(draw.gauss(-0.05, 1) * x * y for x, y in pairs))
    start = model.goal()
    assert solve(model, options={"work_limit": 10**5, "no_heuristics": True}) == "maxIterations"
    assert model.goal() <= start < 0


def test_a_refusal_names_the_operator(caplog: pytest.LogCaptureFixture) -> None:
    model = pyo.ConcreteModel()
    model.x = pyo.Var(bounds=(1, 2))
    model.goal = pyo.Objective(expr=pyo.log(model.x))
    with pytest.raises(ApplicationError):
        solve(model)
    assert "the operator 'log' is not supported" in caplog.text
