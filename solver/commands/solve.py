"""`lotstream solve`."""

import json
from argparse import Namespace
from collections.abc import Iterator

from solver.analysis.comparisons import (
    count_moves,
    saving_sentence,
    transport_sentence,
    unsplit_makespan,
)
from solver.analysis.summary import gap, status_words
from solver.commands.tables import table
from solver.commands.terminal import ProgressLine, stop_on_interrupt
from solver.formatting import printable, show, show_sizes
from solver.model.plan import Plan
from solver.model.result import Result
from solver.model.schedule import Schedule, timetable
from solver.solving import solve

_MOST_MOVES_LISTED = 200


def run(plan: Plan, options: Namespace) -> None:
    line = ProgressLine()

    def report(best: Result) -> None:
        line.show(
            f"{best.seconds:.1f} s  best {show(best.makespan)}  bound {show(best.lower_bound)}  "
            f"gap {gap(best)}  (Ctrl-C stops)"
        )

    with stop_on_interrupt() as stop:
        result = solve(
            plan,
            options.time_limit,
            seed=options.seed,
            stop=stop,
            on_progress=report if line.wanted else None,
        )
        line.show("")
        if options.json:
            print(json.dumps(result.to_dict()))
            return
        left = max(0.1, min(2, options.time_limit - result.seconds))
        transport = transport_sentence(
            plan, result.makespan, result.status == "optimal", left, stop
        )
    label, meaning = status_words(result)
    print(printable(f"Makespan {show(result.makespan)} {plan.time_unit}".strip()))
    print(f"{label}. {meaning}")
    print(saving_sentence(result, unsplit_makespan(result)))
    for note in filter(None, (transport, *result.notes)):
        print(note)
    print()
    print(table(("Job", "From", "To", "Sizes", "Sublots"), _sizes(result.schedule), words=4))
    if count_moves(result) <= _MOST_MOVES_LISTED:
        header = ("Job", "Machine", "Sublot", "Size", "Start", "Finish", "Leaves", "Arrives")
        print()
        print(table(header, sublot_lines(result.schedule), words=2))


def _sizes(schedule: Schedule) -> Iterator[list[str]]:
    plan = schedule.plan
    for job in schedule.order:
        sizes = schedule.sizes(job)
        same = len(set(sizes)) == 1
        for link, split in enumerate(sizes[:1] if same else sizes):
            ends = plan.machines[link], plan.machines[-1 if same else link + 1]
            yield [
                plan.jobs[job].name,
                *(end.name for end in ends),
                show_sizes(split),
                str(len(split)),
            ]


def sublot_lines(schedule: Schedule) -> Iterator[list[str]]:
    plan, times = schedule.plan, timetable(schedule)
    for job in schedule.order:
        for index, machine in enumerate(plan.machines):
            for row in times.sublots(job, index):
                moments = ("" if tick is None else show(times.time(tick)) for tick in row[2:])
                size = show(times.size(row.size))
                yield [plan.jobs[job].name, machine.name, str(row.number + 1), size, *moments]
