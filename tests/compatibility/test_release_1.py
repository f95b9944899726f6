"""What release 1.0 promised. Later versions must pass this file, and format-1.json, unchanged."""

import json
from dataclasses import replace
from datetime import date, datetime, time
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import pytest

import solver
from solver import Break, Calendar, Job, Machine, Operation, Plan, Setup, Shift, Transfer

FILE = Path(__file__).with_name("format-1.json")
SURVEY = Plan(
    (Machine("Calls"), Machine("Analysis")),
    (Job("Survey", 20, (Operation(Decimal(10)), Operation(Decimal(25))), max_sublots=3),),
)


def test_every_key_of_format_1_is_read():
    sawing = Operation(
        2.5,
        setup=Setup(first=4, first_per_unit=0.5, each=1, each_per_unit=0.1, attached=True),
        transfer=Transfer(time=3, per_unit=0.25, capacity=4, send_ahead=3),
    )
    drilling = Operation(3, setup=Setup(each=2, attached=False))
    night = Shift(("mon", "tue"), time(22), time(6), (Break(time(2), time(2, 30)),))
    assert solver.load(FILE) == Plan(
        machines=[Machine("Saw", vehicles=2, return_time=6.5), Machine("Drill"), Machine("Paint")],
        jobs=[
            Job(
                "007", 6, [sawing, drilling, Operation(1)], max_sublots=3, min_sublots=2, position=2
            ),
            Job("Gehäuse", 5, [Operation(1), Operation(0), Operation(2)], sizes=[[2, 3], [4, 1]]),
        ],
        sublots="consistent",
        idling=False,
        divisible=False,
        keep_order=False,
        title="Every key of format 1",
        notes="Later versions must open this file unchanged.",
        time_unit="min",
        calendar=Calendar(datetime(2027, 1, 4, 6), (night,), (date(2027, 1, 5),)),
    )


def test_its_saved_schedule_still_opens(command, tmp_path):
    assert command("export", FILE, tmp_path / "again.json", "--time-limit", 0) == (0, "", "")
    saved, again = (
        json.loads(path.read_bytes())["schedule"] for path in (FILE, tmp_path / "again.json")
    )
    assert [again[key] for key in ("order", "sizes", "status")] == [
        saved[key] for key in ("order", "sizes", "status")
    ]


def test_a_script_against_the_public_interface(tmp_path):
    solver.save(SURVEY, tmp_path / "survey.json")
    plan = solver.load(tmp_path / "survey.json")
    assert plan == solver.loads(solver.dumps(plan)) == SURVEY

    result = solver.solve(plan, time_limit=10, seed=1, stop=lambda: False, on_progress=print)
    assert isinstance(result, solver.Result)
    assert (result.status, result.ended, result.makespan, result.lower_bound) == (
        "optimal",
        "proven",
        525,
        525,
    )
    assert (result.notes, result.seconds >= 0) == ((), True)
    assert (
        result.to_dict()["jobs"][0].items()
        >= {"name": "Survey", "index": 0, "sizes": [[2, 5, 13]]}.items()
    )
    assert solver.solve(plan, start_from=result.schedule).makespan == 525

    schedule = solver.time_schedule(plan, [[[10, 10]]], order=[0])
    assert isinstance(schedule, solver.Schedule)
    assert (schedule.plan, schedule.order, schedule.sizes(0), schedule.makespan) == (
        plan,
        (0,),
        ((10, 10),),
        600,
    )
    move = next(activity for activity in schedule.activities() if activity.kind == "move")
    assert isinstance(move, solver.Activity)
    assert (move.job, move.machine, move.sublot, move.size, move.start, move.end) == (
        0,
        0,
        0,
        10,
        100,
        100,
    )
    assert (move.ready, move.vehicle, move.back) == (100, None, None)

    walkthrough = solver.trace(plan, start="simple", sublots=3, limit=10)
    assert isinstance(walkthrough, solver.Walkthrough)
    (trace,) = walkthrough.traces
    assert (trace.job, trace.sender, trace.receiver, trace.sublots) == (0, 0, 1, 3)
    assert (trace.complete, trace.sizes, trace.algorithm[:5]) == (True, (2, 5, 13), "4.1.1")
    assert [iteration.M for iteration in trace] == [510, 515, 520, 525]
    first, row = trace[0], trace[0].rows[1]
    assert (
        first.number,
        first.growth,
        first.deciding,
        first.failure,
        first.done,
        first.placed,
    ) == (1, 5, 2, None, False, 8)
    assert (row.j, row.S, row.L, row.f, row.e, row.t, row.latest) == (
        2,
        3,
        2,
        Fraction(1, 2),
        Fraction(1, 2),
        30,
        35,
    )
    assert (walkthrough.schedule().makespan, walkthrough.placements, walkthrough.note) == (
        525,
        (),
        "",
    )
    assert walkthrough.to_dict()["traces"][0]["iterations"][0]["S"] == [1, 3, 8]

    curve = solver.curve(plan, deadline=560, time_limit=10, with_equal=True)
    assert isinstance(curve, solver.Curve)
    assert (curve.fewest, curve.shortfall, curve.best, curve.lower_bound, curve.complete) == (
        2,
        None,
        510,
        510,
        True,
    )
    point = curve.points[1]
    assert (point.max_sublots, point.makespan, point.proven, point.equal) == (2, 560, True, 600)
    assert curve.to_dict()["fewest"] == 2

    with pytest.raises(solver.PlanError) as caught:
        replace(plan, divisible=True, jobs=[replace(plan.jobs[0], max_sublots=None)])
    error = caught.value
    assert (error.path, error.place) == (("jobs", 0, "max_sublots"), "jobs[0].max_sublots")
    assert all(isinstance(text, str) for text in (error.cause, error.remedy, error.source))


@pytest.mark.parametrize(
    "line",
    [
        "solve plan.json --json --time-limit 5 --seed 1 --max-sublots 2",
        "trace plan.json --json --start continuous --sublots 3 --limit 5",
        "trace plan.json --format latex --range 1-2 --fractions",
        "curve plan.json --json --deadline 530",
        "compare plan.json --json",
        "export plan.json out.csv --list dispatch",
        "template blank.xlsx",
        "solve sheet.csv --column C=machine --unit Time=s --time-unit "
        "h --time-per unit --decimal comma --encoding cp1250",
        "solve square.txt --instance 1 --rows jobs --quantity 4",
    ],
)
def test_the_commands_keep_their_options(command, tmp_path, monkeypatch, line):
    monkeypatch.chdir(tmp_path)
    solver.save(SURVEY, "plan.json")
    Path("sheet.csv").write_text("Job;Qty;Where;Time\nA;5;Saw;1,250\nA;5;Drill;2\n")
    Path("square.txt").write_text("2 2\n1 2\n3 4\n")
    assert command(*line.split())[0] == 0
