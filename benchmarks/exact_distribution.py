#!/usr/bin/env python3
"""Time whole runs of `distribution` on a frame, with alpha and kappa, and fail if one misses its target.

usage: exact_distribution.py COMMAND [ARG...]      such as artifacts/cli/Fractile.Cli
"""
import json
import os
import random
import subprocess
import sys
import tempfile
import time
from pathlib import Path

SCHOOLS = Path(__file__).parent.parent / "examples" / "data" / "apipop.csv"
MEMORY_TARGET = 2048


def write_frame(path: Path) -> str:
    """100,000 distinct values in 20 overlapping strata, the hardest case. Returns uneven sample sizes that add up to 2,000."""
    rng = random.Random(1)
    sizes = [3100 + 200 * stratum + rng.randrange(-90, 90) for stratum in range(19)]
    sizes.append(100_000 - sum(sizes))
    path.write_text("stratum,y\n" + "".join(f"{k},{rng.lognormvariate(10 + 0.03 * k, 1)!r}\n" for k, size in enumerate(sizes) for _ in range(size)))
    return ",".join(f"{stratum}={81 + 2 * stratum}" for stratum in range(20))


def measure(name: str, arguments: list[str], target: float) -> bool:
    start = time.perf_counter()
    with subprocess.Popen([*sys.argv[1:], "distribution", *arguments, "--format", "json"], stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as run:
        [row] = json.load(run.stdout)["results"]
        usage = os.wait4(run.pid, 0)[2]
    wall, megabytes = time.perf_counter() - start, usage.ru_maxrss / 1024
    print(f"{name}: {wall:.2f} s (target {target} s), processor {usage.ru_utime + usage.ru_stime:.2f} s, {megabytes:.0f} MB, error bound {row['error_bound']:.2g}")
    return wall < target and megabytes < MEMORY_TARGET


def main() -> int:
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    met = measure("schools, 200 in 3 strata", [str(SCHOOLS), "--value", "enroll", "--strata", "stype", "--sample-size", "E=100,H=50,M=50"], 1)
    with tempfile.TemporaryDirectory() as folder:
        frame = Path(folder, "frame.csv")
        sizes = write_frame(frame)
        met &= measure("100,000 units, 2,000 in 20 strata", [str(frame), "--value", "y", "--strata", "stratum", "--sample-size", sizes], 30)
    return int(not met)


if __name__ == "__main__":
    sys.exit(main())
