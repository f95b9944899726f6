"""The marks on a time axis."""

from datetime import datetime, timedelta
from fractions import Fraction
from math import ceil, floor, log10

from lotstream_gui.gantt.chart import Chart
from solver.formatting import show
from solver.model.calendar import DAY

Tick = tuple[float, str]


def number_ticks(first: float, last: float, letters: float) -> list[Tick]:
    """Round numbers, as many as fit an axis that is so many letters wide."""
    span = last - first
    if not span > 0:
        return []
    digits = len(show(int(max(abs(first), abs(last))))) + max(0, 2 - floor(log10(span)))
    rough = span / max(1.5, letters / (digits + 5))
    power = Fraction(10) ** floor(log10(rough))
    step = next(power * factor for factor in (1, 2, 5, 10) if power * factor >= rough)
    places = max(0, -floor(log10(step)))
    numbers = (step * n for n in range(ceil(first / step), floor(last / step) + 1))
    return [(float(number), show(number, places + 1)) for number in numbers]


_CLOCK_STEPS = (
    *(1, 5, 15, 30),
    *(60 * minutes for minutes in (1, 5, 15, 30)),
    *(3600 * hours for hours in (1, 2, 3, 6, 12)),
    *(DAY * days for days in (1, 2, 7, 14, 28, 91, 364, 1820, 7280)),
)


def clock_ticks(midnight: datetime, first: float, last: float, letters: float) -> list[Tick]:
    """Times of day, with the date at each day's first mark; from a day up, dates alone."""
    step = next(
        (s for s in _CLOCK_STEPS if (last - first) / s <= max(1.5, letters / 14)), _CLOCK_STEPS[-1]
    )
    offset = -midnight.weekday() * DAY if step >= 7 * DAY else 0  # weeks begin on Monday
    ticks, day = [], None
    for number in range(ceil((first - offset) / step), floor((last - offset) / step) + 1):
        seconds = number * step + offset
        moment = midnight + timedelta(seconds=seconds)
        date = (
            f"{moment.day} {moment:%b %Y}"
            if step >= 28 * DAY
            else f"{moment:%a} {moment.day} {moment:%b}"
        )
        time = f"{moment:%H:%M:%S}" if step < 60 else f"{moment:%H:%M}"
        if step < DAY:
            date = time if date == day else f"{moment.day} {moment:%b} {time}"
            day = f"{moment:%a} {moment.day} {moment:%b}"
        ticks.append((float(seconds), date))
    return ticks


def ticks_for(chart: Chart, first: float, last: float, letters: float) -> list[Tick]:
    return (
        clock_ticks(chart.midnight, first, last, letters)
        if chart.midnight
        else number_ticks(first, last, letters)
    )
