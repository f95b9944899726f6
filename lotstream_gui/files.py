"""New, open and save, with the questions that go with them."""

from __future__ import annotations

import re
from pathlib import Path

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QFileDialog, QWidget

import solver
from lotstream_gui import examples
from lotstream_gui.document import Document
from lotstream_gui.preferences import Preferences
from lotstream_gui.widgets import ask, warn

_PLANS = "Plans (*.json)"


class Files(QObject):
    def __init__(self, window: QWidget, document: Document, preferences: Preferences) -> None:
        super().__init__(window)
        self._window, self._document, self._preferences = window, document, preferences

    @property
    def folder(self) -> Path:
        recent = self._preferences.recent
        return recent[0].parent if recent else Path.home()

    def may_leave(self) -> bool:
        """Asks about unsaved changes; false if the user would rather stay."""
        if not self._document.modified:
            return True
        question = f"Save the changes to “{self._document.name}”?"
        answer = ask(self._window, "Unsaved changes", question, "Save", "Discard", "Cancel")
        return self.save() if answer == "Save" else answer == "Discard"

    def start_with(self, plan: solver.Plan) -> None:
        if self.may_leave():
            self._document.replace(plan)

    def new(self) -> None:
        self.start_with(examples.blank_plan())

    def choose(self) -> None:
        name, _ = QFileDialog.getOpenFileName(
            self._window, "Open", str(self.folder), f"{_PLANS};;All files (*)"
        )
        if name:
            self.open(Path(name))

    def open(self, path: Path) -> None:
        try:
            plan = solver.load(path)
        except solver.PlanError as error:
            warn(self._window, "The file cannot be opened", str(error))
            return
        if self.may_leave():
            self._document.replace(plan, path.absolute())
            self._preferences.remember(path.absolute())

    def save(self) -> bool:
        return self._write(self._document.path) if self._document.path else self.save_as()

    def save_as(self) -> bool:
        path = self.ask_for_name("Save as", _PLANS, "json")
        return path is not None and self._write(path)

    def ask_for_name(self, title: str, kinds: str, suffix: str) -> Path | None:
        document = self._document
        stem = (
            document.path.stem
            if document.path
            else re.sub(r'[\\/:*?"<>|\s]+', " ", document.name)[:60].strip()
        )
        folder = document.path.parent if document.path else self.folder
        dialog = QFileDialog(self._window, title, str(folder / f"{stem}.{suffix}"), kinds)
        dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
        dialog.setDefaultSuffix(suffix)
        chosen = Path(dialog.selectedFiles()[0]) if dialog.exec() else None
        dialog.deleteLater()
        return chosen

    def _write(self, path: Path) -> bool:
        try:
            solver.save(self._document.plan, path)
        except solver.PlanError as error:
            warn(self._window, "The plan was not saved", str(error))
            return False
        self._document.mark_saved(path)
        self._preferences.remember(path)
        return True
