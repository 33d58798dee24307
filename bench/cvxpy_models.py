"""The three CVXPY examples, against SCIP through CVXPY. Needs `make shared`, or MIQP_LIBRARY.

Times are the processor's, for all of problem.solve, and so include CVXPY's own work.
"""

import argparse
import importlib
import math
import sys
import time
import warnings
from typing import Any

from common import ROOT, geometric_mean, print_table

EXAMPLES = ("best_subset", "portfolio", "hybrid_control")
GAP = 1e-6
AGREEMENT = 1e-5  # both sides may miss a row by 1e-6


def timed(problem: Any, **arguments: Any) -> float:
    started = time.process_time()
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # the table tells of a limit
        problem.solve(**arguments)
    return time.process_time() - started


def compare(name: str, seed: int, limit: float) -> tuple[list[object], float, bool]:
    """A row of the table, the speed-up, and whether both proved the same value."""
    example = importlib.import_module(name)
    ours, theirs = example.model(seed), example.model(seed)
    our_time = timed(ours, solver=example.MIQP(), gap=GAP, time_limit=limit)
    parameters = {"limits/gap": GAP, "limits/time": limit}
    their_time = timed(theirs, solver="SCIP", scip_params=parameters)
    their_status = theirs.solver_stats.extra_stats["model"].getStatus()

    is_proven = ours.status == "optimal" and their_status in ("optimal", "gaplimit")
    agrees = is_proven and math.isclose(
        ours.value, theirs.value, rel_tol=AGREEMENT, abs_tol=AGREEMENT
    )
    values = f"{ours.value:.8g} ({ours.status})", f"{theirs.value:.8g} ({their_status})"
    speed_up = their_time / our_time
    return [name, seed, *values, our_time, their_time, speed_up], speed_up, agrees


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", default=EXAMPLES, help=", ".join(EXAMPLES))
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--time-limit", type=float, default=120)
    arguments = parser.parse_args()
    sys.path.insert(0, str(ROOT / "examples/python"))

    seeds = range(1, arguments.seeds + 1)
    runs = {
        name: [compare(name, s, arguments.time_limit) for s in seeds] for name in arguments.names
    }
    header = ["model", "seed", "miqp", "SCIP", "miqp s", "SCIP s", "times faster"]
    print_table(header, (row for family in runs.values() for row, _, _ in family))

    summary = []
    for name, family in runs.items():
        mean = geometric_mean(speed_up for _, speed_up, _ in family)
        agreed = f"{sum(agrees for *_, agrees in family)} of {len(family)}"
        summary.append([name, agreed, mean])
    print_table(["model", "proven and equal", "times faster"], summary)
    if not all(agrees for family in runs.values() for *_, agrees in family):
        sys.exit("a value is unproven, or differs from SCIP's")


if __name__ == "__main__":
    main()
