"""`lotstream curve`."""

import json
from argparse import Namespace

from solver.analysis.curve import Point, curve
from solver.analysis.summary import deadline_sentence
from solver.commands.tables import table
from solver.commands.terminal import ProgressLine, stop_on_interrupt
from solver.files.plan_file import PlanFile
from solver.formatting import count, show


def run(opened: PlanFile, options: Namespace) -> None:
    plan = opened.plan
    line = ProgressLine()
    with stop_on_interrupt() as stop:
        found = curve(
            plan,
            deadline=options.deadline,
            time_limit=options.time_limit,
            with_equal=not options.json,
            stop=stop,
            on_progress=lambda part: line.show(
                f"{count(len(part.points), 'point')} (Ctrl-C stops)"
            ),
        )
    line.show("")
    if options.json:
        print(json.dumps(found.to_dict()))
        return
    print(table(("At most", "Makespan", "Equal sublots", ""), map(_row, found.points)))
    print(f"\nNo number of sublots beats {show(found.lower_bound)}.")
    if not found.complete:
        print("There was no time for the limits that are left out; raise --time-limit for them.")
    if found.deadline is not None:
        print(deadline_sentence(found))


def _row(point: Point) -> list[str]:
    if point.makespan is None:
        return [str(point.max_sublots), "-", "-", "over capacity"]
    equal = "" if point.equal is None else show(point.equal)
    return [
        str(point.max_sublots),
        show(point.makespan),
        equal,
        "" if point.proven else "not proven",
    ]
