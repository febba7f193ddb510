#!/usr/bin/env python3
"""Time whole runs of the exact bootstrap, from file to answer, and fail if one misses its target.

usage: exact_bootstrap.py COMMAND [ARG...]      such as artifacts/cli/Fractile.Cli
"""
import random
import resource
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

RUNS = 7
# values, further arguments, target in seconds
CASES = [
    (10_001, "", 0.25),
    (10_001, "--quantile 0.5 --rule hf4", 0.25),
    (1_000_000, "", 1),
    (1_000_000, "--rule school", 1),
    (12, "--statistic gini-mean-difference", None),
]


def timed(command: list[str]) -> tuple[float, float]:
    """The wall-clock and processor seconds of one run."""
    def processor() -> float:
        usage = resource.getrusage(resource.RUSAGE_CHILDREN)
        return usage.ru_utime + usage.ru_stime

    start, used = time.perf_counter(), processor()
    subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
    return time.perf_counter() - start, processor() - used


def main() -> int:
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    missed = False
    with tempfile.TemporaryDirectory() as folder:
        for count, arguments, target in CASES:
            path, rng = Path(folder, "values.csv"), random.Random(count)
            path.write_text("income\n" + "".join(f"{rng.lognormvariate(10, 0.9):.4f}\n" for _ in range(count)))
            command = [*sys.argv[1:], "estimate", str(path), "--method", "exact-bootstrap", "--format", "json", *arguments.split()]
            wall, processor = map(statistics.median, zip(*(timed(command) for _ in range(RUNS))))
            print(f"{count:>9,} values {arguments:<34} {wall:.3f} s, processor {processor:.3f} s" + (f" (target {target} s)" if target else ""))
            missed |= target is not None and wall >= target
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
