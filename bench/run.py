"""Runs every benchmark in turn, and writes its tables and the profile plot to build/bench/."""

import argparse
import subprocess
import sys
import time
from pathlib import Path

from common import BUILD

HERE = Path(__file__).resolve().parent
OUTPUT = BUILD / "bench"
RUNS = str(OUTPUT / "peers.json")

# The short run's applied models: from each group but `large`, a generated one and a public one.
APPLIED = "tracking-20|alan|commit-5|p0033|robust-15|clay0203m|pooling-3|haverly1|qkp-30|t2g10_5555"

# Each script, with its arguments for the short run and for the full one.
SCRIPTS: dict[str, tuple[list[str], list[str]]] = {
    "peers": (["--count", "1", "--save", RUNS], ["--save", RUNS]),
    "plot_profile": ([RUNS, str(OUTPUT / "profile.svg")],) * 2,
    "yardstick": (["ternary", "tori", "g05_80", "k-cluster"], []),
    "certificates": (["g05_60", "k-cluster", "portfolio"], []),
    "suite": ([APPLIED], []),
    "lattice": ([], []),
    "sdp": (["control1|mcp100|mcp124-1|theta1|truss1"], []),
    "convex": (["mpc", "portfolio"], []),
    "auto": (["--sizes", "10", "30", "50"], []),
    "agree": (["--count", "40"], []),
    "formats": ([], []),
    "applications": ([], []),
    "qplib": (["--subset", "minlplib"], ["--time-limit", "30"]),
    "dense": (["qubo"], ["--full"]),
}
WITH_COMMERCIAL = ("peers", "suite", "formats")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--full", action="store_true", help="about 40 minutes")
    parser.add_argument("--commercial", action="store_true", help="add Gurobi and CPLEX")
    flags = parser.parse_args()
    OUTPUT.mkdir(parents=True, exist_ok=True)
    failed = []
    for name, arguments in SCRIPTS.items():
        script = HERE / f"{name}.py"
        command = [sys.executable, str(script), *arguments[flags.full]]
        command += ["--commercial"] if flags.commercial and name in WITH_COMMERCIAL else []
        start = time.perf_counter()
        run = subprocess.run(command, stdout=subprocess.PIPE, text=True, check=False)
        (OUTPUT / f"{name}.md").write_text(run.stdout)
        print(f"## {name}, in {time.perf_counter() - start:.0f} s\n\n{run.stdout}", flush=True)
        failed += [name] if run.returncode else []
    sys.exit(f"failed: {', '.join(failed)}" if failed else None)


if __name__ == "__main__":
    main()
