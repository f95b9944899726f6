"""What a Gantt shows while the user steps through the trace."""

from __future__ import annotations

from functools import partial

from PySide6.QtCore import QObject

from lotstream_gui.gantt.chart import Bar, Chart, Marker
from lotstream_gui.gantt.pane import GanttPane
from lotstream_gui.gantt.schedule_chart import schedule_chart
from lotstream_gui.gantt.trial_chart import describe_trial, trial_chart
from lotstream_gui.solving import Solving
from lotstream_gui.trace.stepper import Stepper
from solver import Schedule, time_schedule
from solver.model.changes import only_jobs

_TOPICS = {"run": "S", "part": "f", "move": "t"}


class Stage(QObject):
    def __init__(self, gantt: GanttPane, stepper: Stepper, solving: Solving) -> None:
        super().__init__(gantt)
        self._gantt, self._view, self._stepper, self._solving = gantt, gantt.view, stepper, solving
        self._view.pointed.connect(self._point)
        stepper.lit.connect(self._light)

    def schedule(self) -> tuple[Schedule, Chart, str] | None:
        """A schedule to show in place of the answer, with its chart and caption."""
        stepper, found = self._stepper, self._stepper.walkthrough
        if found and stepper.step and not stepper.trace:
            placed = sorted(found.placements[: stepper.step], key=lambda one: one.place)
            jobs = [one.job for one in placed]
            schedule = time_schedule(only_jobs(found.plan, jobs), [[one.sizes] for one in placed])
            chart = schedule_chart(schedule, "So far")
            chart.job_names, chart.job_colours = [job.name for job in schedule.plan.jobs], jobs
            chart.end = float(stepper.textbook.makespan) if stepper.textbook else chart.end
            return schedule, chart, "The jobs placed so far"
        if stepper.shows_textbook and stepper.textbook:
            return stepper.textbook, schedule_chart(stepper.textbook), "The textbook's schedule"
        return None

    def draw_trial(self) -> bool:
        """False if no iteration is chosen."""
        stepper, emphasis, outcome = self._stepper, self._view.emphasis, self._solving.current
        found, trace, iteration = stepper.walkthrough, stepper.trace, stepper.iteration
        emphasis.topic = stepper.topic
        if not (found and trace and iteration):
            return False
        chart = trial_chart(found.plan, trace, iteration, stepper.rows_shown, stepper.number)
        if outcome and len(found.traces) == 1:  # a steady axis lets the eye see M grow
            chart.end = max(chart.end, outcome.chart.end)
        emphasis.selected, emphasis.path = None, ()
        unit = found.plan.time_unit
        self._gantt.show_chart(
            chart,
            partial(describe_trial, iteration, stepper.number),
            f"Iteration {iteration.number}: a trial, not the final schedule",
            f"Time, {unit}" if unit else "Time",
        )
        return True

    def _point(self, thing: Bar | Marker | None) -> None:
        if self._stepper.iteration:
            symbol = _TOPICS.get(thing.kind) if isinstance(thing, Bar) else None
            on_bar = (symbol, thing.sublot + 1) if isinstance(thing, Bar) and symbol else None
            self._stepper.light(thing.topic if isinstance(thing, Marker) else on_bar)

    def _light(self) -> None:
        self._view.emphasis.topic = self._stepper.topic
        self._view.refresh()
