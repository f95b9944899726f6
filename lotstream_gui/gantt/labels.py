"""The words on a chart: sizes on the bars, jobs above them, and lanes beside them."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetrics, QPainter

from lotstream_gui.gantt.chart import Bars, Chart, Floats
from lotstream_gui.gantt.layout import Layout
from lotstream_gui.theme import LETTERING, Theme
from solver.formatting import count, printable, show

Align = Qt.AlignmentFlag
_CROWD = 20
"""With more lanes than this, only roomy bars are labelled: nobody reads a thousand numbers."""


@lru_cache(4096)
def _size_text(size: float) -> str:
    return show(int(size) if size.is_integer() else Fraction(size), 2)


def paint_sizes(
    painter: QPainter,
    layout: Layout,
    bars: Bars,
    shown: tuple[NDArray[np.intp], Floats, Floats, list[QRectF]],
    names: Sequence[str],
    theme: Theme,
) -> None:
    """Each bar's size, and with `names` its job, as far as they fit."""
    (seen, lefts, rights, boxes), area, metrics = shown, layout.area, painter.fontMetrics()
    digit, crowded = metrics.horizontalAdvance("0"), len(layout.chart.lanes) > _CROWD
    beside = bars.kind == "move" and not crowded and bool((rights - lefts < 2).all())
    if beside:  # a move that takes no time has no inside
        lefts, rights = lefts + 6, np.append(lefts[1:] - 6, area.right())
    lefts = np.maximum(lefts, area.left())
    widths = np.minimum(rights, area.right()) - lefts
    painter.setPen(
        QColor(theme.muted if beside else theme.error if bars.kind == "leftover" else LETTERING)
    )
    drop = (metrics.ascent() - metrics.descent()) / 2
    for place in np.flatnonzero(widths > digit * (4 if crowded else 1)).tolist():
        index, room = seen[place], widths[place]
        choices = [_size_text(float(bars.sizes[index]))]
        if bars.kind == "leftover":
            choices.insert(0, f"{count(int(bars.sizes[index]), 'unit')} left over")
        elif names and bars.kind == "run" and room > 5 * digit:
            choices.insert(0, f"{printable(names[bars.jobs[index]])} · {choices[0]}")
        for text in choices:
            if (spare := room - metrics.horizontalAdvance(text)) >= 0:
                left = lefts[place] + (0 if beside else spare / 2)
                painter.drawText(QPointF(left, boxes[place].center().y() + drop), text)
                break


def paint_captions(
    painter: QPainter, layout: Layout, strip: QRectF, runs: Bars, names: Sequence[str], theme: Theme
) -> None:
    """Each job's name above its first bar in view, so that colour is not needed to tell it."""
    seen = np.flatnonzero((runs.ends >= layout.first) & (runs.starts <= layout.last))
    firsts = seen[np.diff(runs.jobs[seen], prepend=-1) != 0]
    lefts = np.append(
        np.maximum(layout.xs(runs.starts[firsts]), layout.area.left()), layout.area.right()
    )
    metrics, top = painter.fontMetrics(), strip.top() + layout.line * 0.1
    least = metrics.averageCharWidth() * (8 if len(layout.chart.lanes) > _CROWD else 2) + 4
    painter.setPen(QColor(theme.text))
    for place in np.flatnonzero(np.diff(lefts) > least).tolist():
        left, width = lefts[place], lefts[place + 1] - lefts[place] - 4
        name, mode = printable(names[runs.jobs[firsts[place]]]), Qt.TextElideMode
        # Order numbers differ at their end, words at their start.
        name = metrics.elidedText(
            name, mode.ElideLeft if name[-1].isdigit() else mode.ElideRight, int(width)
        )
        painter.drawLine(QLineF(left, top + layout.line * 0.65, left, top + layout.line))
        if len(name) > 2 or "…" not in name:
            painter.drawText(QPointF(left + 3, top + metrics.ascent()), name)


def lane_names_width(chart: Chart, metrics: QFontMetrics, whole: float) -> float:
    longest = max((metrics.horizontalAdvance(lane.name) for lane in chart.lanes), default=0)
    return min(whole / 4, longest + 14)


def paint_lane_names(painter: QPainter, layout: Layout, theme: Theme, left: float) -> None:
    metrics, width = painter.fontMetrics(), layout.area.left() - left - 7
    painter.save()
    painter.setClipRect(
        QRectF(left, layout.lanes_top, width + 7, layout.area.bottom() - layout.lanes_top)
    )
    for lane, strip in layout.lanes():
        if strip.height() >= layout.line * 0.7:
            painter.setPen(QColor(theme.text if lane.role == "machine" else theme.muted))
            name = metrics.elidedText(printable(lane.name), Qt.TextElideMode.ElideRight, int(width))
            box = QRectF(left, strip.top(), width, strip.height())
            painter.drawText(
                box, Align.AlignRight | Align.AlignVCenter | Qt.TextFlag.TextDontClip, name
            )
    painter.restore()
