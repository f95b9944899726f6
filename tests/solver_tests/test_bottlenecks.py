import random
from itertools import pairwise

import pytest

import exhaustive
import solver
from plans import build, line, valid_plan
from solver.analysis.bottlenecks import critical_path, machine_loads
from solver.analysis.comparisons import compare_policies


@pytest.mark.parametrize("seed", range(100))
def test_the_critical_path_is_unbroken_from_zero_to_the_makespan(seed):
    rng = random.Random(seed)
    data = valid_plan(rng, machines=rng.randint(2, 4), jobs=rng.randint(1, 3), units=6, sublots=3)
    sizes = [rng.choice(exhaustive.allowed_sizes(data, job)) for job in data["jobs"]]
    schedule = solver.time_schedule(build(data), sizes)
    legs = critical_path(schedule)
    assert (legs[0].start, legs[-1].end) == (0, schedule.makespan)
    assert all(before.end == after.start for before, after in pairwise(legs))
    work = [a for a in schedule.activities() if a.kind != "move"]
    for leg in (leg for leg in legs if data["idling"] and not leg.moving):
        within = (
            min(a.end, leg.end) - max(a.start, leg.start) for a in work if a.machine == leg.machine
        )
        assert sum(time for time in within if time > 0) == leg.end - leg.start
    for machine, load in enumerate(machine_loads(schedule)):
        assert load.setup == sum(
            a.end - a.start for a in work if (a.machine, a.kind) == (machine, "setup")
        )
        assert sum(load) == schedule.makespan


def test_the_policies_of_example_3_2_1():
    rows = compare_policies(build(line(60, 1, 3, 2, job={"max_sublots": 2})), 30)
    assert [(row.policy, row.makespan, row.proven) for row in rows] == [
        ("unsplit", 360, True),
        ("fixed", 264, True),
        ("equal", 270, True),
        ("consistent", 264, True),
        ("variable", 243, True),
    ]
