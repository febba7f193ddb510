#!/usr/bin/env python3
"""Time whole runs of the methods for L-statistics, from file to answer, and fail if one misses its target.

usage: l_statistics.py COMMAND [ARG...]      such as artifacts/cli/Fractile.Cli
"""
import random
import statistics
import sys
import tempfile
from pathlib import Path

from exact_bootstrap import timed

RUNS = 5
DATA = Path(__file__).resolve().parent.parent / "examples" / "data"
GINI = ["--statistic", "gini-mean-difference"]
SMALL_METHODS = [
    "normal",
    "skew-corrected",
    "edgeworth",
    "edgeworth:estimator=bootstrap",
    "edgeworth:estimator=calibrated",
    "saddlepoint",
    "saddlepoint:calibration=regression",
    "synthetic:replicates=100000",
    "bootstrap-t:replicates=100000",
    "bootstrap-t:replicates=100000:calibration=distance",
]
# rows, further arguments, target in seconds
LARGE_CASES = [
    (5_000, "--method edgeworth", 1),
    (5_000, "--method edgeworth:estimator=bootstrap --population-size 123456", 1),
    (1_000_000, "--method normal", 1),
    (1_000_000, "--method normal --strata group", 1),
    (1_000_000, "--method auto", None),
    (1_000_000, "--method auto --by group", None),
]


def write_sample(path: Path, rows: int) -> None:
    rng = random.Random(rows)
    path.write_text("income,group\n" + "".join(f"{rng.lognormvariate(10, 0.9):.2f},{row % 5000}\n" for row in range(rows)))


def misses(label: str, arguments: list[str], target: float | None) -> bool:
    command = [*sys.argv[1:], "estimate", *arguments, *GINI, "--format", "json"]
    wall, processor = map(statistics.median, zip(*(timed(command) for _ in range(RUNS))))
    print(f"{label:<82} {wall:.3f} s, processor {processor:.3f} s" + (f" (target {target} s)" if target else ""))
    return target is not None and wall >= target


def main() -> int:
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    small = [str(DATA / "mu120-sample.csv"), "--value", "RMT85", "--population-size", "120", "--frame", str(DATA / "mu120.csv"), "--auxiliary", "P75"]
    missed = [misses(f"{40:>9} rows --method {method}", [*small, "--method", method], 0.2) for method in SMALL_METHODS]
    with tempfile.TemporaryDirectory() as folder:
        for rows, arguments, target in LARGE_CASES:
            path = Path(folder, f"{rows}.csv")
            if not path.exists():
                write_sample(path, rows)
            missed.append(misses(f"{rows:>9,} rows {arguments}", [str(path), "--value", "income", *arguments.split()], target))
    return int(any(missed))


if __name__ == "__main__":
    sys.exit(main())
