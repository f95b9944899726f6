"""From launch to a drawn schedule, beside a bare pyqtgraph window. Needs a screen or Xvfb."""

import compileall
import os
import subprocess
import sys
import tempfile
from pathlib import Path
from statistics import median
from time import perf_counter

BARE = """
import os, pyqtgraph as pg
class Plot(pg.PlotWidget):
    def paintEvent(self, event):
        super().paintEvent(event)
        os._exit(0)
app = pg.mkQApp()
window = Plot()
window.plot([1, 3, 2])
window.resize(1280, 720)
window.show()
app.exec()
"""
# The hook is set when the window is shown, so that nothing is imported ahead of its usual turn.
OURS = """
import os
from lotstream_gui import app
from PySide6.QtWidgets import QWidget
show = QWidget.show
def show_and_watch(widget):
    if type(widget).__name__ == "Window":
        view = type(widget.schedule.view)
        paint = view.paintEvent
        view.paintEvent = lambda self, event: (paint(self, event), self.chart.lanes and os._exit(0)) and None
    show(widget)
QWidget.show = show_and_watch
app.main([])
"""

for package in ("solver", "lotstream_gui"):
    compileall.compile_dir(Path(__file__).parents[2] / package, quiet=1)
times = {BARE: [], OURS: []}
with tempfile.TemporaryDirectory() as home:
    for _ in range(15):
        for script, taken in times.items():
            began = perf_counter()
            subprocess.run(
                [sys.executable, "-c", script],
                env={**os.environ, "LOTSTREAM_HOME": home},
                check=True,
            )
            taken.append(perf_counter() - began)
bare, ours = map(median, times.values())
print(f"Lotstream {ours:.2f} s, bare pyqtgraph {bare:.2f} s: {ours / bare:.2f} times as long")
