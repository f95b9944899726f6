"""The direct method beside CP-SAT, and its growth with the lot size."""

from functools import partial
from statistics import geometric_mean

import solver
from benchmarks import peers
from benchmarks.tools import seconds, stored
from plans import build, line

ratios = []
for case in stored("large-two"):
    plan = build(case["plan"])
    result = solver.solve(plan)
    assert (result.status, result.makespan) == ("optimal", case["makespan"])
    ours = seconds(partial(solver.solve, plan))
    found, theirs = peers.two_machines(case["plan"], len(result.schedule.sizes(0)[0]), 3)
    ratios.append(theirs / ours)
    remark = "" if found == result.makespan else "  (CP-SAT short of the optimum)"
    print(
        f"{case['name']:42} {ours * 1000:5.2f} ms  CP-SAT {theirs:5.2f} s  {ratios[-1]:6.0f}x{remark}"
    )
print(f"Geometric mean: {geometric_mean(ratios):.0f} times CP-SAT's speed\n")

for units in (10**3, 10**6, 10**9, 10**12):
    fleet = {"vehicles": 2, "return_time": units}
    plans = (build(line(units, 41, 43, job={"max_sublots": 50}, fleet=f)) for f in (None, fleet))
    plain, carried = (seconds(partial(solver.solve, plan)) * 1000 for plan in plans)
    print(f"{units:>17,} units, 50 sublots: {plain:.2f} ms, with vehicles {carried:.2f} ms")
