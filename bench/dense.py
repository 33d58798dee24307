"""More on the main engine: hard instances, small QUBOs, plain builds, growth and threads."""

import argparse
import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import models
import sketch
from common import BUILD, ROOT, geometric_mean, instance_file, print_table, public_files, run_miqp
from yardstick import known_values, members

UNIT = "maxcut/rudy/g05_100.0"
GENERATED_UNIT = "maxcut-100-50-3"  # like it in size and difficulty, for a run without the data


def qplib(number: int) -> list[str]:
    return public_files(f"QPLIB_{number}", f"qplib/qplib/QPLIB_{number}.qplib")


def hard(is_full: bool) -> None:
    """In units of the yardstick's time for one max-cut instance."""
    [unit_name] = public_files(f"g05_100.0, so the unit is {GENERATED_UNIT}", UNIT) or [
        GENERATED_UNIT
    ]
    names = ["ils-100-200-1", *qplib(5875), "ternary-150-50-1"]
    if is_full:
        names += ["boxqp-250-75-1", "kcluster-160-50-1", *qplib(5909)]
    unit_model = models.load(unit_name)
    units: list[float] = []

    def row(name: str) -> list[object]:
        """The machine's speed drifts, so the unit is timed before and after each solve."""
        ours = run_miqp(name, "--time-limit", str(units[-1] * (100 if is_full else 25)))
        units.append(sketch.solve(program, unit_model, 600).seconds)
        ending = "proven" if ours["status"] == "optimal" else f"bound {ours['bound']:.8g}"
        seconds, unit = ours["seconds"], statistics.mean(units[-2:])
        best = f"{ours['objective']:.8g}"
        return [Path(name).stem, best, ending, ours["nodes"], seconds, unit, seconds / unit]

    with tempfile.TemporaryDirectory() as scratch:
        program = sketch.build(scratch)
        units.append(sketch.solve(program, unit_model, 600).seconds)
        header = ["instance", "best", "result", "nodes", "seconds", "unit, s", "units"]
        print_table(header, map(row, names))


def qubo(is_full: bool) -> None:
    known, rows = known_values(), []
    for family, pattern in {"gka": "gka*[a-e].sparse", "beasley": "*.sparse"}.items():
        names = members(family, f"maxcut/{family}/{pattern}", known)
        names = [name for name in names if int(Path(name).read_text().split()[0]) <= 100]
        if not names:
            continue
        runs = [run_miqp(name, "--time-limit", "300" if is_full else "20") for name in names]
        right = sum(
            run["status"] == "optimal" and run["objective"] == known[name]
            for name, run in zip(names, runs, strict=True)
        )
        seconds = [run["seconds"] for run in runs]
        rows.append([family, f"{right} of {len(names)}", sum(seconds), max(seconds)])
    if rows:
        print_table(["up to 100 variables", "proven and right", "seconds", "longest"], rows)


def plain(_is_full: bool) -> None:
    """The two builds round differently and so search different trees: hence many instances."""
    folder = BUILD / "plain"
    subprocess.run(["make", "-s", f"BUILD={folder}", "NATIVE="], cwd=ROOT, check=True)
    kinds = ("ternary-70-50", "boxqp-90-75", "maxcut-70-50", "kcluster-80-50")
    names = [f"{kind}-{seed}" for kind in kinds for seed in range(11, 19)]
    ratios = (
        run_miqp(name, program=folder / "miqp")["seconds"] / run_miqp(name)["seconds"]
        for name in names
    )
    print_table(
        ["instances", "-O2 alone over -O2 -march=native"], [[len(names), geometric_mean(ratios)]]
    )


def threads(_is_full: bool) -> None:
    def row(name: str) -> list[object]:
        one, two = (run_miqp(name, "--threads", count) for count in "12")
        assert one["status"] == two["status"] == "optimal", name
        assert abs(one["objective"] - two["objective"]) <= 2e-6 * abs(one["objective"]), name
        speed_up = one["seconds"] / two["seconds"]
        return [name, one["method"], one["seconds"], two["seconds"], speed_up]

    names = ["ternary-140-50-22", "ternary-150-50-1", "maxcut-130-50-11"]
    # The active-set engine's trees vary most from run to run, so it gets more instances.
    names += ["ramp-50-3-2", "ramp-52-3-1", "trimmed-45-3-3", "trimmed-47-3-1"]
    names += ["subset-46-10-2", "subset-54-12-1"]
    header = ["instance", "engine", "one thread s", "two threads s", "speed-up"]
    print_table(header, map(row, names))


def memory(_is_full: bool) -> None:
    """Peak resident memory of the whole process, the reader's copy of the model included."""

    def row(n: int) -> list[object]:
        path = instance_file(f"maxcut-{n}-50-11")
        command = [str(BUILD / "miqp"), str(path), "--quiet", "--time-limit", "5"]
        child = subprocess.Popen(command, stdout=subprocess.DEVNULL)
        peak, status = 0, Path(f"/proc/{child.pid}/status")
        while os.waitid(os.P_PID, child.pid, os.WEXITED | os.WNOHANG | os.WNOWAIT) is None:
            marks = [line.split()[1] for line in status.read_text().splitlines() if "VmHWM" in line]
            peak = max([peak, *map(int, marks)])
            time.sleep(0.01)
        child.wait()
        return [n, peak * 1024 / 1e6, peak * 1024 / n**2]

    print_table(["n", "peak MB", "bytes over n^2"], map(row, (120, 250, 500, 1000)))


def run_program(name: str) -> None:
    subprocess.run(["make", "-s", f"BUILD={BUILD}", str(BUILD / name)], cwd=ROOT, check=True)
    subprocess.run([BUILD / name], check=True)
    print()


def kernels(_is_full: bool) -> None:
    run_program("kernels")


def limits(_is_full: bool) -> None:
    run_program("limits")


PARTS: dict[str, Callable[[bool], None]] = {
    part.__name__: part for part in (hard, qubo, plain, memory, kernels, limits, threads)
}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", help=f"any of {', '.join(PARTS)}; default all")
    parser.add_argument("--full", action="store_true")
    arguments = parser.parse_args()
    for chosen in arguments.parts or PARTS:
        PARTS[chosen](arguments.full)
        sys.stdout.flush()
