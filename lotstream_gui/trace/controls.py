"""First, back, play, next, last and the slider."""

from __future__ import annotations

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QSlider, QWidget

from lotstream_gui import theme
from lotstream_gui.trace.stepper import Stepper
from lotstream_gui.widgets import action, button, given, row


class Controls(QWidget):
    def __init__(self, stepper: Stepper) -> None:
        super().__init__()
        self._stepper = stepper
        self.first = action(self, "&First step", stepper.first, "Alt+Home", icon="first")
        self.back = action(self, "&Back", stepper.back, "Alt+Left", "F7", icon="back")
        self.play = action(self, "&Play", stepper.toggle_play, "Alt+Down", "F9", icon="play")
        self.next = action(self, "&Next", stepper.next, "Alt+Right", "F8", icon="next")
        self.last = action(self, "&Last step", stepper.last, "Alt+End", icon="last")
        self.final = action(
            self, "Final &schedule", stepper.leave, "Alt+Up", tip="Back to the answer"
        )
        self.steps = [self.first, self.back, self.play, self.next, self.last, self.final]
        self.slider = given(
            QSlider(Qt.Orientation.Horizontal), accessibleName="Step", pageStep=5, minimumWidth=60
        )
        self.slider.valueChanged.connect(stepper.go)
        buttons = [button(one) for one in self.steps[:-1]]
        self.setLayout(
            row(*buttons, (self.slider, 1), button(self.final, with_text=True), spacing=3)
        )
        stepper.changed.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        stepper, some = self._stepper, self._stepper.steps > 0
        for one in (self.first, self.play, self.last, self.slider):
            one.setEnabled(some)
        self.back.setEnabled(some and not stepper.at_start)
        self.next.setEnabled(some and not stepper.at_end)
        self.final.setEnabled(stepper.step is not None or stepper.shows_textbook)
        self.play.setIcon(theme.icon("pause" if stepper.playing else "play"))
        self.play.setText("&Pause" if stepper.playing else "&Play")
        self.slider.blockSignals(True)
        self.slider.setRange(0, max(0, stepper.steps - 1))
        self.slider.setValue(stepper.step or 0)
        self.slider.blockSignals(False)
