"""The main engine beside the yardstick, instance by instance, with every optimum checked against
its published value. Exits with 1 if an answer is wrong or not proven."""

import argparse
import json
import re
import statistics
import sys
import tempfile
from collections.abc import Iterator
from dataclasses import asdict, dataclass
from pathlib import Path

import models
import sketch
from common import (
    generated_optima,
    geometric_mean,
    print_table,
    public_files,
    published,
    report_skipped,
    run_miqp,
)

CLOCK_TICK = 1e-6  # both programs print whole microseconds, so no time counts as less

# A family is a pattern of public files, or else a regular expression for generated models.
FAMILIES = {
    "ternary 50-120": r"ternary-(50|80|100|120)-",
    "BoxQP": "boxqp/*.in",
    "tori": "maxcut/torus/*",
    "g05_60": "maxcut/rudy/g05_60.*",
    "g05_80": "maxcut/rudy/g05_80.*",
    "g05_100": "maxcut/rudy/g05_100.*",
    "be100": "maxcut/be/be100.*",
    "be120": "maxcut/be/be120.*",
    "be150": "maxcut/be/be150.*",
    "k-cluster": r"kcluster-",
    "other generated": r"(integer|boxqp|maxcut)-\d\d-",
}


@dataclass
class Run:
    family: str
    name: str
    seconds: float
    nodes: int
    yardstick_seconds: float
    yardstick_nodes: int
    is_right: bool
    has_yardstick_finished: bool


def known_values() -> dict[str, float]:
    values = {
        str(path): value for path, value in (published("boxqp") | published("maxcut")).items()
    }
    return {name: float(value) for name, value in (generated_optima() | values).items()}


def members(family: str, pattern: str, known: dict[str, float]) -> list[str]:
    """The instances that are there and have a known value. It reports those that it skips."""
    if "/" not in pattern:
        return [name for name in generated_optima() if re.match(pattern, name)]
    names = public_files(family, pattern)
    if unknown := sum(name not in known for name in names):
        report_skipped(
            f"{unknown} of {family}", f"{pattern.split('/')[0]}/optima.tsv with their values"
        )
    return [name for name in names if name in known]


def measure(chosen: dict[str, list[str]], known: dict[str, float], seconds: float) -> Iterator[Run]:
    with tempfile.TemporaryDirectory() as scratch:
        program = sketch.build(scratch)
        for family, names in chosen.items():
            for name in names:
                ours, value = run_miqp(name, "--time-limit", str(seconds)), known[name]
                theirs = sketch.solve(program, models.load(name), seconds)
                is_right = ours["status"] == "optimal"
                is_right = is_right and abs(ours["objective"] - value) <= 1e-6 * max(1, abs(value))
                yield Run(
                    family,
                    Path(name).name,
                    max(ours["seconds"], CLOCK_TICK),
                    ours["nodes"],
                    max(theirs.seconds, CLOCK_TICK),
                    theirs.nodes,
                    is_right,
                    theirs.status == "optimal",
                )


def summary(runs: list[Run]) -> list[object]:
    """A stalled yardstick would flatter us, so such runs count only if the family has no other."""
    compared = [run for run in runs if run.has_yardstick_finished] or runs
    ratios = [run.seconds / run.yardstick_seconds for run in compared]
    return [
        runs[0].family,
        f"{sum(run.is_right for run in runs)} of {len(runs)}",
        sum(run.seconds for run in runs),
        sum(run.yardstick_seconds for run in compared),
        f"{statistics.median_low(run.nodes for run in runs)} / "
        f"{statistics.median_low(run.yardstick_nodes for run in compared)}",
        geometric_mean(ratios),
        max(ratios),
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("families", nargs="*", help="starts of family names; default all")
    parser.add_argument("--time-limit", type=float, default=120)
    parser.add_argument("--save", type=Path, help="write every run to this JSON file")
    arguments = parser.parse_args()
    starts, known = tuple(arguments.families or [""]), known_values()
    chosen = {
        family: names
        for family, pattern in FAMILIES.items()
        if family.startswith(starts) and (names := members(family, pattern, known))
    }
    runs = list(measure(chosen, known, arguments.time_limit))
    header = ["family", "proven and right", "miqp s", "yardstick s", "median nodes"]
    rows = (summary([run for run in runs if run.family == family]) for family in chosen)
    print_table([*header, "geometric mean ratio", "worst ratio"], rows)
    if stalled := [run.name for run in runs if not run.has_yardstick_finished]:
        print(f"The yardstick ended at its time limit on {', '.join(stalled)}.\n")
    if arguments.save:
        arguments.save.write_text(json.dumps([asdict(run) for run in runs]))
    sys.exit(", ".join(run.name for run in runs if not run.is_right) or None)


if __name__ == "__main__":
    main()
