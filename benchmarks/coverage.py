#!/usr/bin/env python3
"""Measures how often 95% intervals for quantiles cover the truth in small samples, and prints a Markdown table.

usage: coverage.py [--cells] COMMAND [ARG...]

A cell is a population, a sample size and a probability. All the samples of a cell go into one file as domains with strata
of their own, so that one run of `estimate` gives every interval. With --cells, each cell gets a line too.
"""
import csv
import io
import math
import random
import statistics
import subprocess
import sys
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path
from typing import Callable, Iterable, Iterator

DATA = Path(__file__).resolve().parent.parent / "examples" / "data"
DRAWS = 2000
METHODS = ("auto", "woodruff", "woodruff-beta")
FEWEST_IN_TAIL = 3.9
REPLICATES = 24

Unit = list[float]  # the values of its rows that are in the domain


@dataclass
class Population:
    name: str
    strata: list[list[Unit]]
    designs: list[list[int]]
    sizes: list[float] | None = None  # with these, units are drawn with replacement in proportion to them
    replicated: bool = False


@dataclass
class Score:
    coverage: float
    covered_or_warned: float
    warned: float
    open_ended: float
    length: float


def gather(rows: Iterable[tuple[object, object, float | None]]) -> list[list[Unit]]:
    strata: dict[object, dict[object, Unit]] = defaultdict(lambda: defaultdict(list))
    for stratum, unit, value in rows:
        strata[stratum][unit].extend([] if value is None else [value])
    return [list(strata[name].values()) for name in sorted(strata, key=str)]


def real(file: str, value: str, strata: str = "", cluster: str = "", keep: Callable[[dict[str, str]], bool] = lambda _: True) -> list[list[Unit]]:
    with open(DATA / f"{file}.csv", encoding="utf-8") as text:
        return gather((row.get(strata), row.get(cluster, i), float(row[value]) if keep(row) else None) for i, row in enumerate(csv.DictReader(text)))


def by_size(noise: float, cuts: list[float], zeros: float = 0) -> list[list[Unit]]:
    """Lognormal values in strata cut from a noisy measure of their size."""
    rng = random.Random(1)
    measures = sorted(rng.gauss(0, 1) for _ in range(3000))
    return gather((sum(i >= 3000 * cut for cut in cuts), i, math.exp(rng.gauss(x, noise)) * (rng.random() >= zeros)) for i, x in enumerate(measures))


def clustered(correlation: float, size: Callable[[random.Random], int], strata: int = 1) -> list[list[Unit]]:
    rng = random.Random(2)
    effects = [rng.gauss(0, math.sqrt(correlation)) for _ in range(304)]
    return gather((c % strata, c, math.exp(rng.gauss(effect, math.sqrt(1 - correlation)))) for c, effect in enumerate(effects) for _ in range(size(rng)))


def weighted(name: str, correlation: float, spread: float) -> Population:
    rng = random.Random(3)
    measures = [rng.gauss(0, 1) for _ in range(4000)]
    units = [[math.exp(rng.gauss(correlation * x, math.sqrt(1 - correlation**2)))] for x in measures]
    return Population(name, [units], [[25], [60], [200]], [math.exp(spread * x) for x in measures])


def groups() -> dict[str, list[Population]]:
    schools = [[6, 3, 3], [10, 5, 5], [20, 10, 10], [40, 20, 20]]
    return {
        "Reference set": [
            Population("enrolment", real("apipop", "enroll", "stype"), schools),
            Population("test scores", real("apipop", "api00", "stype"), schools[:3]),
            Population("built area by size", real("swiss", "Airbat", "size"), [[4, 4, 5], [6, 6, 8], [12, 12, 16], [24, 24, 32]]),
            Population("tax revenue", real("mu284", "RMT85"), [[12], [20], [40], [80]]),
            Population("property in clusters", real("mu284", "REV84", cluster="CL"), [[5], [8], [16], [25]]),
            Population("area in cantons", real("swiss", "HApoly", cluster="CT"), [[8]]),
        ],
        "Many small strata": [
            Population("inhabitants", real("swiss", "POPTOT", "REG"), [[n] * 7 for n in (2, 4, 8)]),
            Population("employees", real("mu284", "ME84", "REG"), [[n] * 8 for n in (2, 3, 6)]),
        ],
        "Sharp strata by size": [
            Population("inhabitants by size", real("swiss", "POPTOT", "size"), [[5, 5, 5], [10, 8, 6], [15, 15, 15]]),
            Population("lognormal by size", by_size(0.15, [0.6, 0.9]), [[6, 5, 5], [12, 10, 10], [25, 20, 20]]),
        ],
        "Even clusters": [
            Population("weak clusters", clustered(0.05, lambda _: 8), [[8], [16], [40]]),
            Population("strong clusters", clustered(0.4, lambda _: 8), [[8], [16], [40]]),
            Population("stratified clusters", clustered(0.2, lambda rng: rng.randint(3, 12), 8), [[2] * 8, [4] * 8]),
        ],
        "Very unequal clusters": [
            Population("scores in districts", real("apipop", "api00", cluster="dnum"), [[10], [20], [40]]),
            Population("inhabitants in cantons", real("swiss", "POPTOT", cluster="CT"), [[8]]),
            Population("lognormal sizes", clustered(0.2, lambda rng: int(rng.lognormvariate(2, 0.8)) + 1), [[10], [20]]),
        ],
        "Domains across strata": [
            Population("schools without awards", real("apipop", "enroll", "stype", keep=lambda row: row["awards"] == "No"), [[30, 15, 15], [60, 30, 30]]),
            Population("one region", real("swiss", "Airbat", "size", keep=lambda row: row["REG"] == "2"), [[25, 25, 30], [50, 50, 60]]),
        ],
        "Very unequal weights": [weighted("unrelated weights", 0, 1), weighted("related weights", 0.7, 0.7)],
        "Supplied replicate weights": [
            Population("enrolment, replicated", real("apipop", "enroll", "stype"), schools[1:], replicated=True),
            Population("clusters, replicated", clustered(0.2, lambda _: 5), [[16]], replicated=True),
        ],
        "Heavy ties, a spike at zero": [
            Population("council seats", real("mu284", "CS82", "REG"), [[3] * 8, [6] * 8]),
            Population("35% zeros", by_size(0.8, [0.6, 0.9], zeros=0.35), [[10, 5, 5], [30, 15, 15]]),
        ],
    }


def sample_lines(population: Population, design: list[int], rng: random.Random) -> Iterator[str]:
    yield ",".join(["draw,stratum,unit,N,w,y", *(f"r{r}" for r in range(REPLICATES * population.replicated))])
    for draw in range(DRAWS):
        for h, (units, count) in enumerate(zip(population.strata, design)):
            numbers = range(len(units))
            drawn = rng.choices(numbers, population.sizes, k=count) if population.sizes else rng.sample(numbers, count)
            resamples = [rng.choices(range(count), k=count - 1) for _ in range(REPLICATES * population.replicated)]
            for u, unit in enumerate(drawn):
                weight = 1 / population.sizes[unit] if population.sizes else len(units) / count
                replicates = "".join(f",{weight * count / (count - 1) * resample.count(u):.6g}" for resample in resamples)
                yield from (f"{draw},{draw}-{h},{u},{len(units)},{weight!r},{value}{replicates}" for value in units[unit] or ["NA"])


def intervals(command: list[str], population: Population, design: list[int], ps: list[float], rng: random.Random) -> list[dict[str, str]]:
    options = ("--replicate-weights r* --replicate-type bootstrap" if population.replicated
               else "--strata stratum --cluster unit" + ("" if population.sizes else " --population-size N"))
    words = f"estimate - --value y --weight w {options} --by draw --quantile {','.join(map(str, ps))} --method {','.join(METHODS)} --format csv"
    run = subprocess.run(command + words.split(), input="\n".join(sample_lines(population, design, rng)), capture_output=True, encoding="utf-8")
    if run.returncode:
        sys.exit(run.stderr)
    return list(csv.DictReader(io.StringIO(run.stdout)))


def score(rows: list[dict[str, str]], truth: float) -> Score:
    """One missing limit leaves that side open; two make a miss."""
    limits = [(float(row["lower"] or "-inf"), float(row["upper"] or "inf")) for row in rows]
    covers = [low <= truth <= high and bool(row["lower"] or row["upper"]) for row, (low, high) in zip(rows, limits)]
    warns = ["unreliable-interval" in row["notes"] for row in rows]
    lengths = [high - low for low, high in limits if math.isfinite(high - low)]
    return Score(statistics.fmean(covers), statistics.fmean(a or b for a, b in zip(covers, warns)), statistics.fmean(warns),
                 1 - len(lengths) / len(rows), statistics.median(lengths or [math.inf]))


def cells(command: list[str], population: Population) -> Iterator[tuple[str, bool, dict[str, Score]]]:
    """Each cell's name, whether it has too few clusters beyond the quantile, and each method's score."""
    rng = random.Random(population.name)
    units = [unit for stratum in population.strata for unit in stratum]
    values = sorted(value for unit in units for value in unit)
    for design in population.designs:
        ps = [p for p in (0.25, 0.5, 0.75, 0.9) if sum(design) * len(values) / len(units) * min(p, 1 - p) >= FEWEST_IN_TAIL]
        rows = intervals(command, population, design, ps, rng) if ps else []
        for p in ps:
            truth = values[math.ceil(p * len(values) - 1e-9) - 1]
            scores = {method: score([row for row in rows if row["method"] == method and float(row["p"]) == p], truth) for method in METHODS}
            yield f"{population.name}, n = {sum(design)}, p = {p}", sum(design) * min(p, 1 - p) < FEWEST_IN_TAIL, scores


def main() -> None:
    command = [word for word in sys.argv[1:] if word != "--cells"] or sys.exit(__doc__)
    print("| populations | cells | method | in 93–97% | under 93% | worst | open-ended | warned | length |\n|" + " --- |" * 9)
    for group, populations in groups().items():
        found = [cell for population in populations for cell in cells(command, population)]
        full = [scores for _, thin, scores in found if not thin]
        for method in METHODS:
            own = [scores[method] for scores in full]
            worst = min(scores[method].covered_or_warned if thin else scores[method].coverage for _, thin, scores in found)
            length = statistics.median(s[method].length / s["woodruff"].length for s in full if 0 < s["woodruff"].length < math.inf)
            print(f"| {f'{group} | {len(full)}' if method == METHODS[0] else ' | '} | `{method}` "
                  f"| {statistics.fmean(0.93 <= s.coverage <= 0.97 for s in own):.0%} | {statistics.fmean(s.coverage < 0.93 for s in own):.0%} | {worst:.3f} "
                  f"| {statistics.fmean(s.open_ended for s in own):.1%} | {statistics.fmean(s.warned for s in own):.1%} | {length:.2f} |", flush=True)
        for name, thin, scores in found if "--cells" in sys.argv else []:
            print(f"{name + ' (few clusters)' * thin:<60}", *(f"{scores[method].coverage:.3f}" for method in METHODS), file=sys.stderr)


if __name__ == "__main__":
    main()
