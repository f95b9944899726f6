"""The Gantt and the table of sublots: decides what they show, and shares their selection."""

from __future__ import annotations

from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QSplitter

from lotstream_gui.gantt.chart import Bar, Chart, Marker, SublotKey
from lotstream_gui.gantt.details import describe_bar
from lotstream_gui.gantt.pane import GanttPane
from lotstream_gui.gantt.schedule_chart import schedule_chart
from lotstream_gui.gantt.trial_chart import describe_trial, trial_chart
from lotstream_gui.panels.sublot_table import SublotTable
from lotstream_gui.solving import Solving
from lotstream_gui.trace.stepper import Stepper
from lotstream_gui.widgets import action, button
from solver import Schedule, Walkthrough, time_schedule
from solver.analysis.bottlenecks import critical_path
from solver.formatting import show
from solver.model.changes import only_jobs

_TOPICS = {"run": "S", "part": "f", "move": "t"}


class SchedulePane(QSplitter):
    operation_picked = Signal(int, int)

    def __init__(self, solving: Solving, stepper: Stepper) -> None:
        super().__init__(childrenCollapsible=False)
        self._solving, self._stepper = solving, stepper
        self.gantt, self.table = GanttPane(), SublotTable()
        self.view = self.gantt.view
        self.shown: Schedule | None = None
        self.critical = action(
            self,
            "&Critical path",
            self._trace_path,
            "Ctrl+K",
            icon="path",
            tip="Mark the chain of work and moves that sets the makespan",
            checked=False,
        )
        self.gantt.tools.insertWidget(1, button(self.critical, with_text=True))
        self.addWidget(self.gantt)
        self.addWidget(self.table)
        self.setStretchFactor(0, 1)
        self.setSizes([590, 350])
        self.view.picked.connect(self._picked_bar)
        self.view.pointed.connect(self._point)
        self.table.picked.connect(self._picked_row)
        solving.arrived.connect(self.refresh)
        solving.changed.connect(self._mark_stale)
        stepper.changed.connect(self.refresh)
        stepper.lit.connect(self._light)

    def refresh(self) -> None:
        stepper, outcome = self._stepper, self._solving.outcome
        found, trace, iteration = stepper.walkthrough, stepper.trace, stepper.iteration
        self.view.emphasis.topic = stepper.topic
        if found and trace and iteration:
            self.shown = None
            chart = trial_chart(found.plan, trace, iteration, stepper.rows_shown, stepper.number)
            if outcome:  # a steady axis lets the eye see M grow
                chart.end = (
                    max(chart.end, outcome.chart.end) if len(found.traces) == 1 else chart.end
                )
            caption = f"Iteration {iteration.number}: a trial, not the final schedule"
            describe = partial(describe_trial, iteration, stepper.number)
            self.view.emphasis.selected, self.view.emphasis.path = None, ()
            self.gantt.show_chart(chart, describe, caption, _axis_title(found.plan.time_unit))
        elif found and stepper.step:
            self._show(_jobs_placed(found, stepper.step), None, "The jobs placed so far")
        elif stepper.shows_textbook and stepper.textbook:
            self._show(stepper.textbook, None, "The textbook's schedule")
        elif outcome:
            self._show(outcome.result.schedule, outcome.chart, "Schedule")
        self.table.setVisible(
            self.shown is not None
        )  # a trial has its own table, and needs the room

    def _show(self, schedule: Schedule, chart: Chart | None, caption: str) -> None:
        if schedule is self.shown:
            return
        self.shown = schedule
        describe = partial(describe_bar, schedule, show)
        self.gantt.show_chart(
            chart or schedule_chart(schedule),
            describe,
            caption,
            _axis_title(schedule.plan.time_unit),
        )
        self.table.show_schedule(schedule, lambda time: time)
        self.table.follow(self.view.emphasis.selected)
        self._trace_path()

    def _trace_path(self) -> None:
        legs = critical_path(self.shown) if self.shown and self.critical.isChecked() else []
        self.view.emphasis.path = [(*leg[:2], float(leg.start), float(leg.end)) for leg in legs]
        self.view.refresh()

    def _mark_stale(self) -> None:
        self.view.emphasis.stale = self._solving.visibly_out_of_date
        self.view.refresh()

    def _picked_bar(self, bar: Bar | None) -> None:
        if self.shown:
            key = bar.key if bar and bar.kind != "idle" else None
            self.table.follow(key)
            outcome = self._solving.current
            if bar and outcome and self.shown is outcome.result.schedule:
                self.operation_picked.emit(bar.job, bar.machine)
            self._select(key)

    def _picked_row(self, key: SublotKey | None) -> None:
        if key and self.shown:
            self.view.reveal(key)
        self._select(key)

    def _select(self, key: SublotKey | None) -> None:
        self.view.emphasis.selected = key
        self.view.refresh()

    def _point(self, thing: Bar | Marker | None) -> None:
        if self._stepper.iteration:
            symbol = _TOPICS.get(thing.kind) if isinstance(thing, Bar) else None
            on_bar = (symbol, thing.sublot + 1) if isinstance(thing, Bar) and symbol else None
            self._stepper.light(thing.topic if isinstance(thing, Marker) else on_bar)

    def _light(self) -> None:
        self.view.emphasis.topic = self._stepper.topic
        self.view.refresh()


def _axis_title(unit: str) -> str:
    return f"Time, {unit}" if unit else "Time"


def _jobs_placed(found: Walkthrough, count: int) -> Schedule:
    placed = sorted(found.placements[:count], key=lambda one: one.place)
    plan = only_jobs(found.plan, [one.job for one in placed])
    return time_schedule(plan, [[one.sizes] for one in placed])
