import json
from statistics import median
from time import perf_counter

from plans import CASES, build


def stored(name):
    return json.loads((CASES / f"{name}.json").read_text())


def seconds(work, repeats=9):
    """The median of several runs."""
    times = []
    for _ in range(repeats):
        began = perf_counter()
        work()
        times.append(perf_counter() - began)
    return median(times)


def taillard(jobs, machines, seed):
    """The generator of Taillard (1993): times[job][machine]."""
    draws = []
    for _ in range(jobs * machines):
        seed = seed * 16807 % (2**31 - 1)
        draws.append(1 + 99 * seed // (2**31 - 1))
    return [draws[job::jobs] for job in range(jobs)]


def shop(times, quantity=1, sublots=1):
    jobs = [
        {
            "name": f"J{n}",
            "quantity": quantity,
            "max_sublots": sublots,
            "operations": [{"unit_time": t} for t in row],
        }
        for n, row in enumerate(times, 1)
    ]
    machines = [{"name": f"M{n + 1}"} for n in range(len(times[0]))]
    return build({"format": 1, "machines": machines, "jobs": jobs})
