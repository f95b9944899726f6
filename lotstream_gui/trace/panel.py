"""The trace panel: puts the steps, their table, their formulas and their words together."""

from __future__ import annotations

from typing import Any

from PySide6.QtWidgets import QComboBox, QSpinBox

from lotstream_gui import tasks
from lotstream_gui.document import Document
from lotstream_gui.panels.on_demand import OnDemand, Question
from lotstream_gui.solving import Solving
from lotstream_gui.trace.controls import Controls
from lotstream_gui.trace.formula_view import FormulaView, Statement
from lotstream_gui.trace.narration import sentence
from lotstream_gui.trace.stepper import Stepper
from lotstream_gui.trace.tables import RowTable, StepList
from lotstream_gui.widgets import Text, action, button, column, given, holding, row
from lotstream_gui.worker import Worker
from solver import Walkthrough, limits
from solver.formatting import shortened
from solver.textbook import commentary
from solver.textbook.formulas import RowFormulas
from solver.textbook.trace import Progress


class TracePanel(OnDemand):
    def __init__(
        self, document: Document, worker: Worker, solving: Solving, stepper: Stepper
    ) -> None:
        super().__init__(document, worker)
        self._solving, self._stepper = solving, stepper
        self.chapters = given(QComboBox(), accessibleName="Part of the trace", visible=False)
        self.variant = Text(bold=True)
        self.variant.setMinimumWidth(60)
        self.start = given(QComboBox(), accessibleName="Starting M")
        self.start.addItems(["Simple start", "Continuous start"])
        self.start.setToolTip(
            "The first M: the simple lower bound, or the optimum for a divisible lot."
        )
        self.sublots = given(
            QSpinBox(), maximum=limits.SUBLOTS, prefix="n = ", specialValueText="n as planned"
        )
        self.sublots.setToolTip("The number of sublots that the algorithm works with.")
        self.sentence, self.verdict = Text(wrap=True, scale=1.05), Text(tone="muted", wrap=True)
        self.steps, self.rows, self.formulas = StepList(stepper), RowTable(stepper), FormulaView()
        self.controls = Controls(stepper)
        self.flip = action(self, "Show the &textbook's schedule", self._flip, "Alt+T")
        self.hurry = action(self, "Use the continuous start", lambda: self.start.setCurrentIndex(1))
        self._flip_button, self._hurry_button = (
            button(a, with_text=True) for a in (self.flip, self.hurry)
        )
        self._work = holding(row((self.steps, 2), (self.rows, 5), (self.formulas, 8)))
        self._options = holding(row(self.start, self.sublots))
        self.setLayout(
            column(
                row(self.chapters, (self.variant, 1), self._options),
                (self._work, 1),
                self.sentence,
                row((self.verdict, 1), self._flip_button, self._hurry_button),
                self.controls,
                margin=6,
                spacing=4,
            )
        )
        self.chapters.activated.connect(stepper.open_chapter)
        self.start.currentIndexChanged.connect(self.invalidate)
        self.sublots.valueChanged.connect(self.invalidate)
        self.formulas.pointed.connect(stepper.light)
        stepper.changed.connect(self._refresh)
        stepper.lit.connect(lambda: self.formulas.light(stepper.topic))
        solving.arrived.connect(self._judge)
        document.replaced.connect(self._reset)

    def _reset(self) -> None:
        self._stepper.chapter = 0
        self.start.setCurrentIndex(0)
        self.sublots.setValue(0)

    def ask(self) -> Question:
        start = "continuous" if self.start.currentIndex() else "simple"
        return tasks.trace, (self.document.plan, start, self.sublots.value() or None)

    def present(self, answer: Any, finished: bool) -> None:
        found: Walkthrough = answer
        self.chapters.clear()
        self.chapters.addItems(
            [shortened(commentary.heading(found, one), 36) for one in found.traces]
        )
        if found.placements:
            self.chapters.addItem("Johnson's rule: the order")
        self.chapters.setVisible(self.chapters.count() > 1)
        for part in (self._work, self.controls, self._options):
            part.setVisible(self.chapters.count() > 0)
        self._stepper.load(found)

    def present_nothing(self, message: str) -> None:
        if self._stepper.walkthrough:
            self._stepper.load(None)
        if message:
            self._options.show()
            self.sentence.say(message, "error")

    def _refresh(self) -> None:
        stepper, trace = self._stepper, self._stepper.trace
        if stepper.walkthrough is None:
            self.formulas.show_statements([])
            self.sentence.say("…", "muted")
            self._judge()
            return
        self.chapters.setCurrentIndex(stepper.chapter)
        self.sentence.say(sentence(stepper), "text")
        statements = []
        if trace:
            self.variant.setText(f"Algorithm {trace.algorithm}; n = {trace.sublots}")
            general = RowFormulas(Progress(trace).rule, trace.receiver - trace.sender > 1)
            formulas = general.inequality(), *general.conditions(), general.vehicle_check()
            statements = [Statement(formula) for formula in formulas if formula]
        else:
            self.variant.setText("Johnson's rule" if stepper.chapters else "No textbook algorithm")
        self.formulas.show_statements(statements)
        self._judge()

    def _judge(self) -> None:
        stepper, found, outcome = self._stepper, self._stepper.walkthrough, self._solving.current
        trace, textbook = stepper.trace, stepper.textbook
        cut_off = trace is not None and stepper.chapter_ended and not Progress(trace).solved
        long = trace is not None and not Progress(trace).solved
        differs = False
        words = [found.note] if found and stepper.chapters and stepper.step is None else []
        if trace and cut_off:
            words.append(commentary.cut_off(trace))
        elif long:
            words.append("This trace is long; further steps are worked out as you reach them.")
        if found and textbook and outcome:
            differs = textbook.makespan != outcome.result.makespan
            if differs or stepper.step is None or stepper.at_end:
                words.append(commentary.verdict(found, textbook, outcome.result))
        self.verdict.setText(" ".join(words).strip())
        self.verdict.say(self.verdict.text() or " ", "warning" if differs or cut_off else "muted")
        self.flip.setEnabled(differs)
        self.flip.setText("Show &the optimum" if stepper.shows_textbook else "Show the &textbook's")
        self._flip_button.setVisible(differs)
        self._hurry_button.setVisible(long and not self.start.currentIndex())

    def _flip(self) -> None:
        self._stepper.show_textbook(not self._stepper.shows_textbook)
