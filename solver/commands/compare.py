"""`lotstream compare`."""

import json
from argparse import Namespace

from solver.analysis.practice import Tally, best_send_ahead, todays_schedule
from solver.commands.solve import search
from solver.commands.tables import table
from solver.commands.terminal import stop_on_interrupt
from solver.files.plan_file import PlanFile
from solver.formatting import json_number, show


def run(opened: PlanFile, options: Namespace) -> None:
    plan = opened.plan
    options.time_limit /= 2
    today = Tally.of(todays_schedule(plan))
    with stop_on_interrupt() as stop:
        result = search(plan, options, stop)
        single = best_send_ahead(plan, options.time_limit, stop)
    best = Tally.of(result.schedule)
    if options.json:

        def entry(tally: Tally, **more: object) -> dict[str, object]:
            return {"makespan": json_number(tally.makespan), "moves": tally.moves, **more}

        jobs = [
            {"name": plan.jobs[j].name, "send_ahead": json_number(single.quantities[j])}
            for j in single.order
        ]
        fixed = entry(single.tally, status="optimal" if single.proven else "feasible", jobs=jobs)
        print(
            json.dumps(
                {"today": entry(today), "best": entry(best, status=result.status), "fixed": fixed}
            )
        )
        return
    ways = {
        "Today": (today, True),
        "Best sizes": (best, result.status == "optimal"),
        "One quantity per job": (single.tally, single.proven),
    }
    rows = (
        [
            name,
            ""
            if tally is today
            else tally.against(today, plan.time_unit) + " Not proven." * (not proven),
            show(tally.makespan),
            show(tally.moves),
        ]
        for name, (tally, proven) in ways.items()
    )
    print(table(("", "", "Makespan", "Moves"), rows, words=2))
    print("\nTo type into the ERP, in running order:")
    print(
        table(
            ("Job", "Send-ahead quantity"),
            ([plan.jobs[j].name, show(single.quantities[j])] for j in single.order),
            words=1,
        )
    )
