"""Plain CP-SAT models, as a competent user would first write them. Whole-number times only."""

from itertools import pairwise
from time import perf_counter

from ortools.sat.python import cp_model


def _run(model, objective, seconds, began):
    """The best makespan found, if any, and the seconds taken with building the model."""
    model.minimize(objective)
    engine = cp_model.CpSolver()
    engine.parameters.max_time_in_seconds = seconds
    found = engine.solve(model) in (cp_model.OPTIMAL, cp_model.FEASIBLE)
    return engine.value(objective) if found else None, perf_counter() - began


def two_machines(plan, sublots, seconds):
    began, model = perf_counter(), cp_model.CpModel()
    job, fleet = plan["jobs"][0], plan["machines"][0]
    one, two = job["operations"]
    s1, s2 = (op.get("setup", {}).get("each", 0) for op in (one, two))
    transfer, quantity = one.get("transfer", {}), job["quantity"]
    move, back, vehicles = (
        transfer.get("time", 0),
        fleet.get("return_time", 0),
        fleet.get("vehicles"),
    )
    horizon = quantity * (one["unit_time"] + two["unit_time"]) + sublots * (s1 + s2 + move + back)
    sizes = [model.new_int_var(1, transfer.get("capacity", quantity), "") for _ in range(sublots)]
    model.add(sum(sizes) == quantity)
    ready, end, leaves = 0, 0, []
    for j, size in enumerate(sizes):
        done, leave, finish = (model.new_int_var(0, horizon, "") for _ in range(3))
        model.add(done == ready + s1 + one["unit_time"] * size)
        model.add(leave >= done)
        if vehicles and j >= vehicles:
            model.add(leave >= leaves[j - vehicles] + move + back)
        for before in (leave + move, end):
            model.add(finish >= before + s2 + two["unit_time"] * size)
        ready, end = done, finish
        leaves.append(leave)
    return _run(model, end, seconds, began)


def long_line(plan, seconds):
    began, model = perf_counter(), cp_model.CpModel()
    job = plan["jobs"][0]
    quantity, count = job["quantity"], job["max_sublots"]
    times = [op["unit_time"] for op in job["operations"]]
    horizon = quantity * sum(times)
    received, starts = [0], [0]
    for time in times[:-1]:
        sent = [0, *(model.new_int_var(0, quantity, "") for _ in range(count - 1)), quantity]
        arrivals = [model.new_int_var(0, horizon, "") for _ in range(count)]
        for (before, total), arrival in zip(pairwise(sent), arrivals, strict=True):
            model.add(before <= total)
            for first, start in zip(received, starts, strict=False):
                waits = model.new_bool_var("")
                model.add(arrival >= start + time * (total - first)).only_enforce_if(waits)
                model.add(total <= first).only_enforce_if(~waits)
        received, starts = sent, arrivals
    end = model.new_int_var(0, horizon, "")
    for first, start in zip(received, starts, strict=False):
        model.add(end >= start + times[-1] * (quantity - first))
    return _run(model, end, seconds, began)


def flow_shop(times, seconds):
    began, model = perf_counter(), cp_model.CpModel()
    jobs, machines, horizon = range(len(times)), range(len(times[0])), sum(map(sum, times))
    at = [[model.new_bool_var("") for _ in jobs] for _ in jobs]
    ends = [[model.new_int_var(0, horizon, "") for _ in machines] for _ in jobs]
    for place in jobs:
        model.add_exactly_one(at[place])
        model.add_exactly_one(row[place] for row in at)
        for m in machines:
            work = cp_model.LinearExpr.weighted_sum(at[place], [row[m] for row in times])
            model.add(ends[place][m] >= work + (ends[place - 1][m] if place else 0))
            model.add(ends[place][m] >= work + (ends[place][m - 1] if m else 0))
    return _run(model, ends[-1][-1], seconds, began)
