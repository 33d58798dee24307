"""`auto` beside each engine: how often it takes at most twice the best one's time, plus 1 ms."""

import argparse
import math
from collections.abc import Iterator

from common import print_table, run_miqp

ENGINES = ["lattice", "ellipsoid", "activeset", "lowrank"]
SIZES = [5, 10, 20, 30, 40, 50, 60, 80]
FAMILIES = {"ternary": [0, 10, 50, 100], "integer": [0, 10, 50, 100], "ils": [200]}
SHORT = 0.05  # seconds; of shorter runs the best of three counts


def seconds(name: str, method: str, limit: float) -> tuple[float, str]:
    """The time to a proof, infinite if there was none, and the engine that ran last."""
    best, last = math.inf, "-"
    for _ in range(3):
        answer = run_miqp(name, "--method", method, "--time-limit", str(limit))
        if answer["status"] == "optimal":
            best, last = min(best, answer["seconds"]), answer["method"]
        if best > SHORT:
            break
    return best, last


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--time-limit", type=float, default=2, help="seconds for each engine")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--sizes", type=int, nargs="+", default=SIZES)
    arguments = parser.parse_args()
    met: list[bool] = []

    def row(name: str) -> list[object]:
        auto, chosen = seconds(name, "auto", 2 * arguments.time_limit)
        times: list[float] = []
        for engine in ENGINES:  # an engine that is slower than one before it need not finish
            times.append(
                seconds(name, engine, min(arguments.time_limit, 2 * min([auto, *times]) + 0.01))[0]
            )
        verdict = "open"
        if min(auto, *times) < math.inf:
            met.append(auto <= 2 * min(times) + 1e-3)
            verdict = "yes" if met[-1] else "NO"
        return [name, *(1e3 * t if t < math.inf else "-" for t in [*times, auto]), chosen, verdict]

    def rows() -> Iterator[list[object]]:
        for family, shares in FAMILIES.items():
            for n in arguments.sizes:
                yield from (row(f"{family}-{n}-{share}-{arguments.seed}") for share in shares)

    print_table(
        ["instance", *(f"{name} ms" for name in [*ENGINES, "auto"]), "ends in", "met"], rows()
    )
    print(f"`auto` keeps up on {sum(met)} of the {len(met)} instances that were solved.")


if __name__ == "__main__":
    main()
