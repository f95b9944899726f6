"""Adding, removing, copying and reordering machines and jobs."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from decimal import Decimal
from itertools import count

from solver import Job, Machine, Operation, Plan, PlanError, Transfer


def _unused(name: str, taken: Iterable[str], first: int = 2) -> str:
    names, stem = set(taken), re.sub(r" \d{1,4}$", "", name)[:190]
    return next(f"{stem} {n}" for n in count(first) if f"{stem} {n}" not in names)


def _with_jobs(plan: Plan, jobs: Sequence[Job]) -> Plan:
    """Pins keep their order, and stay within the list."""
    jobs, last = list(jobs), len(jobs) + 1
    for position, index in sorted(
        ((job.position, n) for n, job in enumerate(jobs) if job.position), reverse=True
    ):
        last = index + 1 if plan.keep_order else min(position, last - 1)
        jobs[index] = replace(jobs[index], position=last)
    return replace(plan, jobs=tuple(jobs))


def add_job(plan: Plan, after: int, copy: bool) -> Plan:
    like, names = plan.jobs[after], (job.name for job in plan.jobs)
    if copy:
        job = replace(like, name=_unused(like.name, names), position=None)
    else:
        operations = (Operation(Decimal(1)),) * len(plan.machines)
        job = Job(
            _unused("Job", names, len(plan.jobs) + 1),
            like.quantity,
            operations,
            max_sublots=like.max_sublots or 3,
        )
    return _with_jobs(plan, [*plan.jobs[: after + 1], job, *plan.jobs[after + 1 :]])


def remove_job(plan: Plan, index: int) -> Plan:
    return _with_jobs(plan, plan.jobs[:index] + plan.jobs[index + 1 :])


def move_job(plan: Plan, index: int, to: int) -> Plan:
    jobs = list(plan.jobs)
    jobs.insert(to, jobs.pop(index))
    return _with_jobs(plan, jobs)


def _with_line(
    plan: Plan, stations: Sequence[int | None], links: Sequence[int | None], name: str = ""
) -> Plan:
    """Each new machine and link is a copy of the old one with that number, or with `None`, blank."""
    if len(stations) < 2:
        raise PlanError("a line needs at least two machines")
    machines = []
    for place, (station, link) in enumerate(zip(stations, [*links, None], strict=True)):
        called = (
            name if station is None or station in stations[:place] else plan.machines[station].name
        )
        machines.append(
            Machine(called) if link is None else replace(plan.machines[link], name=called)
        )
    jobs = []
    for job in plan.jobs:
        operations = tuple(
            replace(
                Operation(Decimal(1)) if station is None else job.operations[station],
                transfer=Transfer() if link is None else job.operations[link].transfer,
            )
            for station, link in zip(stations, [*links, None], strict=True)
        )
        sizes = job.sizes and tuple(job.sizes[-1 if link is None else link] for link in links)
        jobs.append(replace(job, operations=operations, sizes=sizes))
    return replace(plan, machines=tuple(machines), jobs=tuple(jobs))


def add_machine(plan: Plan, after: int, copy: bool) -> Plan:
    stations: list[int | None] = list(range(len(plan.machines)))
    links: list[int | None] = list(range(plan.links))
    stations.insert(after + 1, after if copy else None)
    links.insert(after + 1, after if copy and after < plan.links else None)
    names = [machine.name for machine in plan.machines]
    name = _unused(names[after], names) if copy else _unused("Machine", names, len(names) + 1)
    return _with_line(plan, stations, links, name)


def remove_machine(plan: Plan, index: int) -> Plan:
    stations = [n for n in range(len(plan.machines)) if n != index]
    return _with_line(plan, stations, stations[:-1])


def move_machine(plan: Plan, index: int, to: int) -> Plan:
    """Transport stays where it is along the line, so moving a machine to the end loses none."""
    stations = list(range(len(plan.machines)))
    stations.insert(to, stations.pop(index))
    return _with_line(plan, stations, range(plan.links))
