"""Keeps a result for the open plan. The newest edit wins."""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from time import monotonic

from PySide6.QtCore import QObject, QTimer, Signal

from lotstream_gui import tasks
from lotstream_gui.document import Document
from lotstream_gui.tasks import Outcome
from lotstream_gui.worker import Request, Worker
from solver import Plan
from solver.analysis.comparisons import has_transport_limits
from solver.solving import DEFAULT_TIME_LIMIT

_BLINK_MS = 100


class Solving(QObject):
    """`arrived`: there is a new outcome. `changed`: anything else about the state is new."""

    arrived = Signal()
    changed = Signal()

    def __init__(self, document: Document, worker: Worker, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self._document, self._worker = document, worker
        self._request: Request | None = None
        self._extra: Request | None = None
        self.outcome: Outcome | None = None
        self.time_limit = DEFAULT_TIME_LIMIT
        self.began = 0.0
        self.failure = ""
        self.transport = ""
        self._grace = QTimer(self, singleShot=True, interval=_BLINK_MS)
        self._grace.timeout.connect(self.changed)
        document.changed.connect(self.restart)
        document.drafts_changed.connect(self.changed)

    @property
    def searching(self) -> bool:
        return self._request is not None

    @property
    def current(self) -> Outcome | None:
        """The outcome, if it is that of the plan in the document."""
        return self.outcome if self.outcome and self.outcome.plan is self._document.plan else None

    @property
    def out_of_date(self) -> bool:
        return self.current is None or bool(self._document.drafts)

    @property
    def visibly_out_of_date(self) -> bool:
        """Not yet for an answer that is a blink away: the chart would flicker with every key."""
        return self.out_of_date and not (self._grace.isActive() and not self._document.drafts)

    def close(self) -> None:
        self._request = None
        self._grace.stop()
        self.changed.emit()

    def restart(self) -> None:
        if not self.searching:
            self._grace.start()
        self._worker.cancel(self._request)
        self._worker.cancel(self._extra)
        plan = self._document.plan
        self.began, self.failure, self.transport = monotonic(), "", ""
        self._request = self._worker.submit(
            Request(
                tasks.solve,
                (plan, self.time_limit),
                on_done=partial(self._finish, plan),
                on_error=self._fail,
                on_progress=partial(self._take, plan),
            )
        )
        self.changed.emit()

    def stop(self) -> None:
        self._worker.stop(self._request)

    def _take(self, plan: Plan, outcome: Outcome) -> None:
        self.outcome = outcome.with_plan(plan)
        self.arrived.emit()
        self.changed.emit()

    def _finish(self, plan: Plan, outcome: Outcome) -> None:
        self._request = None
        result = outcome.result
        if has_transport_limits(plan) and result.ended != "stopped":
            arguments = plan, result.makespan, result.status == "optimal", self.time_limit / 2
            self._extra = self._worker.submit(
                Request(tasks.transport, arguments, self._note_transport, on_error=lambda _: None)
            )
        self._take(plan, outcome)

    def _note_transport(self, sentence: str) -> None:
        self.transport = sentence
        self.changed.emit()

    def _fail(self, message: str) -> None:
        self._request, self.failure = None, message
        if self.outcome and self.outcome.result.ended == "running":
            self.outcome = replace(
                self.outcome, result=replace(self.outcome.result, ended="stopped")
            )
        self.changed.emit()
