"""What the solver process does for the window. No Qt here."""

from __future__ import annotations

from dataclasses import dataclass, replace
from fractions import Fraction
from typing import cast

import solver
from lotstream_gui.child import Task
from lotstream_gui.gantt.chart import Chart
from lotstream_gui.gantt.schedule_chart import schedule_chart
from solver.analysis import comparisons
from solver.model.schedule import Schedule, timetable
from solver.textbook.trace import Progress
from solver.textbook.walkthrough import Start

_FIRST_ROWS = 2000


@dataclass(frozen=True, slots=True)
class Outcome:
    """A result with what is slow to derive from it, so that the window only has to draw."""

    result: solver.Result
    chart: Chart
    unsplit: Fraction

    @property
    def plan(self) -> solver.Plan:
        return self.result.schedule.plan

    def with_plan(self, plan: solver.Plan | None) -> Outcome:
        """The plan does not travel back: the window has it, and it is slow to unpickle."""
        schedule = Schedule(cast(solver.Plan, plan), timetable(self.result.schedule))
        return replace(self, result=replace(self.result, schedule=schedule))


def _outcome(result: solver.Result) -> Outcome:
    chart = schedule_chart(result.schedule)
    return Outcome(result, chart, comparisons.unsplit_makespan(result)).with_plan(None)


def solve(task: Task, plan: solver.Plan, seconds: float) -> Outcome | None:
    result = solver.solve(
        plan, seconds, stop=task.stopped, on_progress=lambda best: task.progress(_outcome(best))
    )
    return None if task.cancelled else _outcome(result)


def transport(
    task: Task, plan: solver.Plan, achieved: Fraction, proven: bool, seconds: float
) -> str:
    return comparisons.transport_sentence(plan, achieved, proven, seconds, task.stopped)


def trace(task: Task, plan: solver.Plan, start: Start, sublots: int | None) -> solver.Walkthrough:
    walkthrough = solver.trace(plan, start=start, sublots=sublots, stop=task.stopped)
    for one in walkthrough.traces:
        Progress(one).advance(max(1, _FIRST_ROWS // len(walkthrough.traces)))
    return walkthrough


def curve(task: Task, plan: solver.Plan, deadline: Fraction | None, seconds: float) -> solver.Curve:
    return solver.curve(
        plan,
        deadline=deadline,
        time_limit=seconds,
        with_equal=True,
        stop=task.stopped,
        on_progress=task.progress,
    )


def policies(task: Task, plan: solver.Plan, seconds: float) -> list[comparisons.PolicyRow]:
    return comparisons.compare_policies(plan, seconds, task.stopped, task.progress)
