"""Taillard's instances from 20 x 5 to 100 x 20, 10 s each; CP-SAT gets the first of each size.

The list of instances is not part of the project. Give a CSV file with the columns instance,
jobs, machines, seed and best_known; the seeds are in Taillard (1993).
"""

import argparse
import csv
from itertools import groupby
from statistics import mean

import solver
from benchmarks import peers
from benchmarks.tools import shop, taillard

parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("instances")
parser.add_argument("--each", type=int, default=10, help="instances of each size")
parser.add_argument("--no-peer", action="store_true")
options = parser.parse_args()
with open(options.instances, newline="") as file:
    rows = [row for row in csv.DictReader(file) if int(row["jobs"]) <= 100]

everything = []
for (jobs, machines), group in groupby(
    rows, key=lambda row: (int(row["jobs"]), int(row["machines"]))
):
    gaps, peer = [], ""
    for row in list(group)[: options.each]:
        times, best = taillard(jobs, machines, int(row["seed"])), int(row["best_known"])
        gaps.append(float(solver.solve(shop(times), 10).makespan / best - 1))
        if not (peer or options.no_peer):
            theirs, _ = peers.flow_shop(times, 10)
            peer = f"{theirs / best - 1:.2%}" if theirs else "no schedule"
    everything += gaps
    print(
        f"{jobs:3} x {machines:2}: mean {mean(gaps):.2%}; first {gaps[0]:.2%}, CP-SAT {peer}",
        flush=True,
    )
print(f"Mean of {len(everything)}: {mean(everything):.2%} above the best known")
