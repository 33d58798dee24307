"""Round trips with other tools' readers and writers. Needs pyscipopt, highspy, pyomo and pulp.

Seeded small models are built in each tool and written as LP and MPS, by two as .nl too:
build/miqp must reach the tool's own optimum from those files. It then writes each LP and MPS
file again, and every solver that takes such a model must reach that optimum from its files.
--commercial adds Gurobi and CPLEX, as writers and as readers. build/miqp gets a second a model.
Exits with 1 on any disagreement.
"""

import argparse
import importlib
import math
import random
import subprocess
import sys
import tempfile
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from enum import Enum, auto
from functools import cache
from pathlib import Path
from typing import Any

from common import BUILD, print_table, run_miqp

highspy: Any = importlib.import_module("highspy")
pulp: Any = importlib.import_module("pulp")
pyomo: Any = importlib.import_module("pyomo.environ")
pyscipopt: Any = importlib.import_module("pyscipopt")

N = 6
EXTENSIONS = (".lp", ".mps")
TOLERANCE = 1e-4  # each solver's points may miss a row by 1e-6, and gain from that
AWKWARD_NAMES = ["e1", "E", "gen", "x[1,2]", "Constant", "S1"]


class Scope(Enum):
    """What a model may hold, so that its tool can solve it."""

    LINEAR = auto()
    HIGHS = auto()  # convex and continuous, or linear, in turn
    CPLEX = auto()  # convex with a quadratic row, or nonconvex with linear rows, in turn
    ANY = auto()


@dataclass
class Row:
    a: list[float]
    products: list[tuple[int, int, float]]
    lower: float | None = None
    upper: float | None = None

    def of(self, x: Any) -> Any:
        linear = sum(a * x[i] for i, a in enumerate(self.a))
        return linear + sum(value * x[i] * x[j] for i, j, value in self.products)


@dataclass
class Case:
    """A model that 0 satisfies."""

    maximize: bool
    constant: float
    objective: Row
    rows: list[Row]
    kinds: list[str]  # C, I or B
    bounds: list[tuple[int, int]]


def generate(seed: int, scope: Scope) -> Case:
    draw = random.Random(seed)

    def row(products: int) -> Row:
        pairs = [sorted(draw.choices(range(N), k=2)) for _ in range(products)]
        a = [draw.randint(-12, 12) / 4 for _ in range(N)]
        return Row(a, [(i, j, draw.randint(-8, 8) / 4) for i, j in pairs])

    maximize = draw.random() < 0.5
    is_convex = scope in (Scope.HIGHS, Scope.CPLEX) and seed % 2 == 0
    objective = row(6 if scope in (Scope.CPLEX, Scope.ANY) else 0)
    if is_convex:
        sign = -1 if maximize else 1
        objective.products = [(i, i, 1.5 * sign) for i in range(N)] + [(0, 1, 0.75), (2, 5, -1)]
    rows = [row(0), row(0), row(0), row(3 if scope == Scope.ANY else 0)]
    if is_convex and scope == Scope.CPLEX:
        rows[3].products = [(0, 0, 1), (0, 2, 0.5), (2, 2, 0.75)]
    rows[0].lower, rows[0].upper, rows[1].lower, rows[3].upper = -2, 3, -1.5, 2.5
    rows[2].lower = rows[2].upper = 0
    kinds = list("C" * N if is_convex and scope == Scope.HIGHS else "CCIIBC")
    bounds = [(0, 1) if k == "B" else (-draw.randint(0, 3), draw.randint(0, 4)) for k in kinds]
    return Case(maximize, draw.randint(-9, 9) / 2, objective, rows, kinds, bounds)


def scip_optimum(model: Any) -> float:
    model.hideOutput()
    model.optimize()
    return float(model.getObjVal()) if model.getNSols() else math.nan


def scip_model(case: Case) -> tuple[Any, list[Any]]:
    model = pyscipopt.Model()
    model.hideOutput()
    x = [model.addVar(f"v{i}", case.kinds[i], *case.bounds[i]) for i in range(N)]
    for row in case.rows:
        model.addCons(pyscipopt.ExprCons(row.of(x), row.lower, row.upper))
    value = model.addVar("value", lb=-1000, ub=1000)  # SCIP's objective is linear
    excess = case.objective.of(x) - value
    model.addCons(excess >= 0 if case.maximize else excess <= 0)
    model.setObjective(value + case.constant, "maximize" if case.maximize else "minimize")
    return model, x


def write_with_scip(seed: int, stem: Path) -> float:
    model, x = scip_model(generate(seed, Scope.ANY))
    if seed % 3 == 1:
        model.addConsSOS1([x[0], x[2]], [1, 2])
        model.addConsSOS2([x[5], x[1], x[3]], [1, 2, 3])
    if seed % 3 == 2:
        model.addConsIndicator(x[0] + x[2] <= 0.5, x[4], activeone=seed % 2 == 0)
    for extension in (*EXTENSIONS, ".nl") if seed % 3 == 0 else EXTENSIONS:
        model.writeProblem(f"{stem}{extension}", verbose=False)
    return scip_optimum(model)


def write_with_pyomo(seed: int, stem: Path) -> float:
    case = generate(seed, Scope.ANY if seed % 3 == 0 else Scope.CPLEX)
    model = pyomo.ConcreteModel()
    domains = {"C": pyomo.Reals, "I": pyomo.Integers, "B": pyomo.Binary}
    model.x = pyomo.Var(
        range(N), domain=lambda _, i: domains[case.kinds[i]], bounds=lambda _, i: case.bounds[i]
    )
    model.rows = pyomo.ConstraintList()
    for row in case.rows:
        model.rows.add((row.lower, row.of(model.x), row.upper))
    sense = pyomo.maximize if case.maximize else pyomo.minimize
    model.goal = pyomo.Objective(expr=case.objective.of(model.x) + case.constant, sense=sense)
    for extension in (*EXTENSIONS, ".nl"):
        model.write(f"{stem}{extension}", io_options={"symbolic_solver_labels": seed % 2 == 0})
    return scip_optimum(scip_model(case)[0])  # Pyomo has no solver of its own


def write_with_pulp(seed: int, stem: Path) -> float:
    case = generate(seed, Scope.LINEAR)
    case.constant = 0  # PuLP leaves it out of both files
    model = pulp.LpProblem("model", pulp.LpMaximize if case.maximize else pulp.LpMinimize)
    categories = {"C": pulp.LpContinuous, "I": pulp.LpInteger, "B": pulp.LpBinary}
    names = AWKWARD_NAMES if seed % 2 else [f"v{i}" for i in range(N)]
    x = [model.add_variable(names[i], *case.bounds[i], categories[case.kinds[i]]) for i in range(N)]
    model += case.objective.of(x)
    for row in case.rows:
        if row.lower is not None:
            model += row.of(x) >= row.lower
        if row.upper is not None:
            model += row.of(x) <= row.upper
    model.writeLP(f"{stem}.lp")
    model.writeMPS(f"{stem}.mps")
    return scip_optimum(scip_model(case)[0])


@cache
def quiet_gurobi() -> Any:
    return importlib.import_module("gurobipy").Env(params={"OutputFlag": 0, "MIPGap": 0})


def gurobi_optimum(model: Any) -> float:
    model.optimize()
    return float(model.ObjVal) if model.SolCount else math.nan


def write_with_gurobi(seed: int, stem: Path) -> float:
    case = generate(seed, Scope.ANY if seed % 3 == 0 else Scope.CPLEX)
    model = importlib.import_module("gurobipy").Model(env=quiet_gurobi())
    names = ["BRK-B", "3M", *AWKWARD_NAMES[:4]]  # its own LP files clash with a "Constant"
    x = [model.addVar(*case.bounds[i], vtype=case.kinds[i], name=names[i]) for i in range(N)]
    for row in case.rows:
        if row.lower is not None:
            model.addConstr(row.of(x) >= row.lower)
        if row.upper is not None:
            model.addConstr(row.of(x) <= row.upper)
    model.setObjective(case.objective.of(x) + case.constant, -1 if case.maximize else 1)
    match seed % 5:
        case 0:
            x[4].UB = 0
            model.addConstr(x[0] + x[3] <= 0.5).Lazy = 2
        case 1 if seed % 2 == 0:  # CPLEX 22.2 misses optima of nonconvex models with sets
            model.addSOS(1, [x[0], x[2]], [1, 2])
            model.addSOS(2, [x[5], x[1], x[3]], [1, 2, 3])
        case 2:
            model.addGenConstrIndicator(x[4], seed % 2, x[0] + x[2] <= 0.5)
            model.addGenConstrIndicator(x[4], 1, x[1] - x[3] == 1)
        case 3:
            x[0].VType, x[0].LB, x[0].UB = "S", 0.5, 3
            x[2].VType, x[2].LB, x[2].UB = "N", 2, 4
    for extension in EXTENSIONS:
        model.write(f"{stem}{extension}")
    return gurobi_optimum(model)


def quiet_cplex() -> Any:
    model = importlib.import_module("cplex").Cplex()
    for stream in ("log", "results", "warning", "error"):
        getattr(model, f"set_{stream}_stream")(None)
    model.parameters.mip.tolerances.mipgap.set(0)
    return model


def cplex_optimum(model: Any) -> float:
    if model.objective.get_num_quadratic_nonzeros() and not model.quadratic_constraints.get_num():
        target = model.parameters.optimalitytarget
        target.set(target.values.optimal_global)
    model.solve()
    return float(model.solution.get_objective_value())


def write_with_cplex(seed: int, stem: Path) -> float:
    case, model, columns = generate(seed, Scope.CPLEX), quiet_cplex(), list(range(N))
    if seed % 5 == 3:
        case.kinds[0], case.bounds[0], case.kinds[2], case.bounds[2] = "S", (1, 3), "N", (2, 4)
    lower, upper = zip(*case.bounds, strict=True)
    model.variables.add(case.objective.a, lower, upper, "".join(case.kinds))
    pairs: defaultdict[tuple[int, int], float] = defaultdict(float)
    for i, j, value in case.objective.products:
        pairs[i, j] += 2 * value if i == j else value
    for (i, j), value in pairs.items():
        model.objective.set_quadratic_coefficients(i, j, value)
    model.objective.set_offset(case.constant)
    model.objective.set_sense(-1 if case.maximize else 1)
    for row in case.rows:
        for sense, side in (("G", row.lower), ("L", row.upper)):
            if side is not None and row.products:
                products = list(zip(*row.products, strict=True))
                model.quadratic_constraints.add([columns, row.a], products, sense, side)
            elif side is not None:
                model.linear_constraints.add([[columns, row.a]], sense, [side])
    if seed % 5 == 1 and seed % 2 == 0:
        model.SOS.add("1", [[0, 2], [1, 2]])
        model.SOS.add("2", [[5, 1, 3], [1, 2, 3]])
    if seed % 5 in (2, 4):  # in turn ->, <- and <->
        model.indicator_constraints.add([[2, 3], [1, -2]], "G", 1, 4, 0, indtype=1 + seed % 3)
    for extension in EXTENSIONS:
        model.write(f"{stem}{extension}")
    return cplex_optimum(model)


def quiet_highs() -> Any:
    highs = highspy.Highs()
    highs.silent()
    highs.setOptionValue("mip_rel_gap", 0.0)
    return highs


def write_with_highs(seed: int, stem: Path) -> float:
    case, highs = generate(seed, Scope.HIGHS), quiet_highs()
    for i in range(N):
        highs.addCol(case.objective.a[i], *case.bounds[i], 0, [], [])
        if case.kinds[i] != "C":
            highs.changeColIntegrality(i, highspy.HighsVarType.kInteger)
    if seed % 4 == 1:
        highs.changeColBounds(0, 1.5, 3)
        highs.changeColIntegrality(0, highspy.HighsVarType.kSemiContinuous)
    for row in case.rows:
        lower = -highspy.kHighsInf if row.lower is None else row.lower
        upper = highspy.kHighsInf if row.upper is None else row.upper
        highs.addRow(lower, upper, N, list(range(N)), row.a)
    if entries := sorted(case.objective.products):
        starts = [sum(i < column for i, _, _ in entries) for column in range(N)]
        values = [2 * value if i == j else value for i, j, value in entries]
        highs.passHessian(N, len(entries), 1, starts, [j for _, j, _ in entries], values)
    highs.changeObjectiveOffset(case.constant)
    if case.maximize:
        highs.changeObjectiveSense(highspy.ObjSense.kMaximize)
    for extension in EXTENSIONS:
        highs.writeModel(f"{stem}{extension}")
    highs.run()
    return float(highs.getObjectiveValue())


def read_with_miqp(path: Path) -> list[float]:
    """Each reader returns its optimum, or two values that enclose it; NaN if it has neither."""
    answer = run_miqp(path, "--time-limit", "1")
    keys = ["objective", "bound"] if answer["status"] == "limit" else ["objective"]
    return [math.nan if answer.get(key) is None else answer[key] for key in keys]


def read_with_scip(path: Path) -> list[float]:
    model = pyscipopt.Model()
    model.hideOutput()
    model.readProblem(str(path))
    return [scip_optimum(model)]


def read_with_highs(path: Path) -> list[float]:
    highs = quiet_highs()
    if highs.readModel(str(path)) == highspy.HighsStatus.kError:
        return [math.nan]
    highs.run()
    return [highs.getObjectiveValue()]


def read_with_gurobi(path: Path) -> list[float]:
    return [gurobi_optimum(importlib.import_module("gurobipy").read(str(path), quiet_gurobi()))]


def read_with_cplex(path: Path) -> list[float]:
    model = quiet_cplex()
    model.read(str(path))
    return [cplex_optimum(model)]


def judge(values: list[float], optimum: float) -> str:
    slack = TOLERANCE * (1 + abs(optimum))
    if any(map(math.isnan, values)) or not min(values) - slack <= optimum <= max(values) + slack:
        return "different"
    return "same optimum" if len(values) == 1 else "open, but encloses it"


WRITERS = {
    "SCIP": write_with_scip,
    "HiGHS": write_with_highs,
    "Pyomo": write_with_pyomo,
    "PuLP": write_with_pulp,
    "Gurobi": write_with_gurobi,
    "CPLEX": write_with_cplex,
}
READERS: dict[str, Callable[[Path], list[float]]] = {
    "miqp": read_with_miqp,
    "SCIP": read_with_scip,
    "HiGHS": read_with_highs,
    "Gurobi": read_with_gurobi,
    "CPLEX": read_with_cplex,
}
COMMERCIAL = ("Gurobi", "CPLEX")


def readers_of(tool: str, seed: int) -> list[str]:
    """The solvers that take the tool's model."""
    has_nonconvex_row = tool == "SCIP" or (tool in ("Pyomo", "Gurobi") and seed % 3 == 0)
    readers = ["SCIP", "Gurobi"] if has_nonconvex_row else ["SCIP", "Gurobi", "CPLEX"]
    return [*readers, "HiGHS"] if tool in ("HiGHS", "PuLP") else readers


def round_trips(
    tool: str, stem: Path, optimum: float, readers: list[str]
) -> Iterator[tuple[str, Path, str, float]]:
    """Each trip's writer, file, reader and optimum. miqp converts LP to MPS, and MPS to LP."""
    if Path(f"{stem}.nl").exists():
        yield tool, Path(f"{stem}.nl"), "miqp", optimum
    for extension, other in zip(EXTENSIONS, reversed(EXTENSIONS), strict=True):
        theirs, ours = Path(f"{stem}{extension}"), Path(f"{stem}-miqp{other}")
        subprocess.run([BUILD / "miqp", theirs, "--write", ours], capture_output=True, check=True)
        # CPLEX's MPS restates a maximisation as a minimisation, so its own reading counts.
        value = read_with_cplex(theirs)[0] if (tool, extension) == ("CPLEX", ".mps") else optimum
        yield tool, theirs, "miqp", value
        yield from (("miqp", ours, reader, value) for reader in readers)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--models", type=int, default=24, help="for each tool")
    parser.add_argument("--keep", type=Path, help="an existing folder for the files")
    parser.add_argument("--commercial", action="store_true", help="needs gurobipy and cplex")
    arguments = parser.parse_args()
    absent = () if arguments.commercial else COMMERCIAL
    counts: defaultdict[tuple[str, str, str], Counter[str]] = defaultdict(Counter)
    with tempfile.TemporaryDirectory() as scratch:
        for tool in (tool for tool in WRITERS if tool not in absent):
            for seed in range(arguments.models):
                stem = (arguments.keep or Path(scratch)) / f"{tool}-{seed}"
                own_optimum = WRITERS[tool](seed, stem)
                readers = [reader for reader in readers_of(tool, seed) if reader not in absent]
                for writer, path, reader, optimum in round_trips(tool, stem, own_optimum, readers):
                    values = READERS[reader](path)
                    verdict = judge(values, optimum)
                    counts[writer, path.suffix, reader][verdict] += 1
                    if verdict == "different":
                        print(f"{path.name}: {reader} has {values}, not {optimum}", file=sys.stderr)
    verdicts = ["same optimum", "open, but encloses it", "different"]
    rows = ([*key, *(counts[key][verdict] for verdict in verdicts)] for key in sorted(counts))
    print_table(["written by", "format", "read by", *verdicts], rows)
    sys.exit(any(count["different"] for count in counts.values()))


if __name__ == "__main__":
    main()
