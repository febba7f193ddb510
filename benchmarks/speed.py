#!/usr/bin/env python3
"""Times whole runs, from file to answer, against their targets, and prints Markdown tables. Exits 1 if one is missed.

usage: speed.py [r] [scaling] [methods] -- COMMAND [ARG...]

r        four jobs beside R; needs the packages survey, boot and data.table
scaling  more rows, more domains, the default method, start-up
methods  the exact law, the L-statistics and the exact bootstrap

A time is the median of five runs; R runs once. Generated files are kept in artifacts/benchmarks.
"""
import json
import math
import os
import random
import statistics
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Callable, Iterator

ROOT = Path(__file__).resolve().parent.parent
DATA = ROOT / "examples" / "data"
FILES = ROOT / "artifacts" / "benchmarks"
QUANTILES = "0.1,0.25,0.5,0.75,0.9"
CLUSTERED = "--value income --strata stratum --cluster psu --weight w"
DOMAINS = f"{CLUSTERED} --by region --quantile {QUANTILES}"

Row = tuple[str, str, str, bool]  # what, the figure, the target, whether it is met


@dataclass
class Timing:
    seconds: float
    megabytes: float
    output: bytes


def survey(rows: int, regions: int = 50, replicates: int = 0) -> Path:
    """Whole-number lognormal incomes in 200 strata of 20 clusters."""
    path = FILES / f"survey-{rows}-{regions}-{replicates}.csv"
    if not path.exists():
        uniform, normal = (rng := random.Random(rows)).random, rng.gauss
        with open(path.with_suffix(".part"), "w", encoding="utf-8") as file:
            print("stratum,psu,w,income,region", *(f"rw{r}" for r in range(replicates)), sep=",", file=file)
            for _ in range(rows):
                stratum, weight = 1 + int(200 * uniform()), 20 + 180 * uniform()
                factors = "".join(f",{weight * rng.choice((0.293, 1, 1, 1.707)):.0f}" for _ in range(replicates))
                file.write(f"{stratum},{100 * stratum + int(20 * uniform())},{weight:.2f},{math.exp(normal(10, 0.9)):.0f},{1 + int(regions * uniform())}{factors}\n")
        path.with_suffix(".part").rename(path)
    return path


def hard_frame() -> Path:
    """100,000 distinct values in 20 overlapping strata of uneven sizes, whose weights share no small denominator."""
    rng = random.Random(1)
    sizes = [3100 + 200 * stratum + rng.randrange(-90, 90) for stratum in range(19)]
    sizes.append(100_000 - sum(sizes))
    path = FILES / "frame.csv"
    path.write_text("stratum,y\n" + "".join(f"{k},{rng.lognormvariate(10 + 0.03 * k, 1)!r}\n" for k, size in enumerate(sizes) for _ in range(size)))
    return path


def once(words: list[str]) -> Timing:
    with tempfile.TemporaryFile() as output, tempfile.TemporaryFile() as errors:
        start = time.perf_counter()
        _, status, usage = os.wait4(subprocess.Popen(words, stdout=output, stderr=errors).pid, 0)
        seconds = time.perf_counter() - start
        for stream in (output, errors):
            stream.seek(0)
        if status:
            sys.exit(f"{' '.join(words)} failed: {errors.read().decode()}")
        return Timing(seconds, usage.ru_maxrss / 1024, output.read())


def timed(command: list[str], verb: str, file: Path, options: str, output: str = "json") -> Timing:
    runs = [once([*command, verb, str(file), *options.split(), "--format", output]) for _ in range(5)]
    return Timing(statistics.median(run.seconds for run in runs), max(run.megabytes for run in runs), runs[0].output)


def under(what: str, timing: Timing, seconds: float) -> Row:
    return what, f"{timing.seconds:.2f} s", f"under {seconds} s", timing.seconds < seconds


def beside_r(command: list[str]) -> Iterator[Row]:
    design = "survey::svydesign(~psu, strata = ~stratum, weights = ~w, data = d, check.strata = FALSE)"
    replicated = "survey::svrepdesign(data = d[1:5], repweights = d[-(1:5)], weights = ~w, type = 'successive-difference', mse = TRUE)"
    by_region = f"coef(survey::svyby(~income, ~region, %s, survey::svyquantile, quantiles = c({QUANTILES})%s))"
    jobs = [
        ("1,000,000 rows, 50 domains, 5 quantiles, `woodruff`", survey(1_000_000), f"{DOMAINS} --method woodruff", by_region % (design, ""), 50),
        ("200,000 rows, 80 replicate weights, 50 domains, 5 quantiles", survey(200_000, replicates=80),
         f"--value income --weight w --replicate-weights rw* --replicate-type sdr --by region --quantile {QUANTILES} --method replicate",
         by_region % (replicated, ", interval.type = 'quantile'"), 40),
        ("50,000 rows, 500 bootstrap replicates", survey(50_000), f"{CLUSTERED} --method bootstrap:replicates=500",
         f"coef(survey::svyquantile(~income, survey::as.svrepdesign({design}, type = 'subbootstrap', replicates = 500), 0.5, interval.type = 'quantile'))", 75),
        ("The bootstrap of a median of 10,001 values: exact, against 10,000 resamples", survey(10_001), "--value income --method exact-bootstrap",
         "boot::boot(d$income, function(x, i) median(x[i]), R = 10000)$t0", 50),
    ]
    for what, file, options, code, target in jobs:
        ours = timed(command, "estimate", file, options)
        theirs = once(["Rscript", "-e", f"d <- data.table::fread('{file}', data.table = FALSE, nThread = 2); cat(sum({code}))"])
        if not math.isclose(float(theirs.output), sum(row["estimate"] for row in json.loads(ours.output)["results"]), rel_tol=1e-5):
            sys.exit(f"The estimates differ from R's: {what}")
        ratio = theirs.seconds / ours.seconds
        yield what, f"{ours.seconds:.2f} s; R {theirs.seconds:.1f} s; {ratio:.0f} times as fast", f"{target} times", ratio >= target


def scaling(command: list[str]) -> Iterator[Row]:
    yield under("The README's example", timed(command, "estimate", DATA / "apistrat.csv", "--value enroll --strata stype --population-size fpc", "table"), 0.2)
    base = timed(command, "estimate", survey(1_000_000), f"{DOMAINS} --method woodruff").seconds
    for what, file, method, most in [
        ("The first job with `auto`", survey(1_000_000), "auto", 1.3),
        ("The first job in 20,000 domains", survey(1_000_000, regions=20_000), "woodruff", 3),
        ("The first job on 10,000,000 rows", survey(10_000_000), "woodruff", 12),
    ]:
        run = timed(command, "estimate", file, f"{DOMAINS} --method {method}")
        yield what, f"{run.seconds:.2f} s; {run.seconds / base:.2f} times as long", f"{most} times", run.seconds <= most * base
    yield "Peak memory on 10,000,000 rows", f"{run.megabytes:.0f} MB", "1 GB", run.megabytes <= 1000


def methods(command: list[str]) -> Iterator[Row]:
    schools = "--value enroll --strata stype --sample-size E=100,H=50,M=50"
    yield under("`distribution`: the exact law, α and κ for 6,157 schools", timed(command, "distribution", DATA / "apipop.csv", schools), 1)
    sizes = ",".join(f"{stratum}={81 + 2 * stratum}" for stratum in range(20))
    large = timed(command, "distribution", hard_frame(), f"--value y --strata stratum --sample-size {sizes}")
    yield under("`distribution`: 100,000 units in 20 strata, a sample of 2,000", large, 30)
    yield "Its peak memory and error bound", f"{large.megabytes:.0f} MB; {json.loads(large.output)['results'][0]['error_bound']:.1g}", "2 GB", large.megabytes < 2000

    towns = f"--value RMT85 --population-size 120 --statistic gini-mean-difference --frame {DATA / 'mu120.csv'} --auxiliary P75 --method "
    specs = ["normal", "edgeworth", "edgeworth:estimator=bootstrap", "edgeworth:estimator=calibrated", "saddlepoint", "saddlepoint:calibration=regression",
             "synthetic:replicates=100000", *(f"bootstrap-t:calibration={way}:replicates=100000" for way in ("none", "distance", "likelihood"))]
    runs = {spec: timed(command, "estimate", DATA / "mu120-sample.csv", towns + spec) for spec in specs}
    slowest = max(runs, key=lambda spec: runs[spec].seconds)
    yield under(f"The slowest Studentized method at n = 40: `{slowest}`", runs[slowest], 0.2)

    gini = "--value income --statistic gini-mean-difference --method"
    yield under("`normal` on 1,000,000 rows", timed(command, "estimate", survey(1_000_000), f"{gini} normal"), 1)
    yield under("`edgeworth` on 5,000 rows", timed(command, "estimate", survey(5000), f"{gini} edgeworth"), 1)
    for rows, seconds in [(10_001, 0.25), (1_000_000, 1)]:
        yield under(f"`exact-bootstrap` on {rows:,} values", timed(command, "estimate", survey(rows), "--value income --rule school --method exact-bootstrap"), seconds)


def main() -> int:
    # A child's peak memory starts from this process's, so the part with the largest outputs comes last.
    parts: dict[str, Callable[[list[str]], Iterator[Row]]] = {"methods": methods, "r": beside_r, "scaling": scaling}
    split = sys.argv.index("--") if "--" in sys.argv[:-1] else sys.exit(__doc__)
    FILES.mkdir(parents=True, exist_ok=True)
    missed = False
    for name in sys.argv[1:split] or parts:
        print("\n| job | measured | target |\n| --- | --- | --- |")
        for what, figure, target, is_met in parts[name](sys.argv[split + 1:]):
            print(f"| {what} | {figure} | {target}{'' if is_met else ', **missed**'} |", flush=True)
            missed |= not is_met
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
