"""The chart of one pass of the textbook's iteration."""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction

from lotstream_gui.gantt.chart import Bar, Bars, Chart, Kind, Lane, Marker
from solver import Plan
from solver.formatting import Exact, count
from solver.textbook.trace import Iteration, Progress, Trace
from solver.textbook.trial import Piece, pieces

_LAYERS: tuple[Kind, ...] = ("leftover", "return", "setup", "run", "late", "move", "rest", "part")
_MOST_VEHICLE_LANES = 8


def _bars(found: list[Piece], trace: Trace, as_machine: bool = False) -> list[Bars]:
    layers = []
    for kind in _LAYERS:
        some = [
            p
            for p in found
            if p.kind == kind and (p.end > p.start or kind in ("run", "late", "move", "part"))
        ]
        if some:
            starts, ends, sizes = ([float(p[field]) for p in some] for field in (4, 5, 3))
            shown: Kind = "run" if as_machine else kind
            jobs, sublots = [trace.job] * len(some), [p.sublot for p in some]
            bars = Bars.of(shown, trace.sender, starts, ends, sizes, jobs, sublots)
            layers.append(bars.stack(3) if kind == "move" else bars)
    return layers


def trial_chart(
    plan: Plan, trace: Trace, iteration: Iteration, rows: int, number: Callable[[Exact], str]
) -> Chart:
    rule = Progress(trace).rule
    found = list(pieces(rule, iteration, rows))
    sender, moves, receiver = ([p for p in found if p.where == where] for where in range(3))
    names = [machine.name for machine in plan.machines]
    lanes = [Lane(names[trace.sender], "machine", trace.sender, _bars(sender, trace))]
    vehicles = min(rule.one.vehicles, rule.sublots)
    if trace.receiver - trace.sender > 1:
        lanes.append(Lane(names[1], "machine", 1, _bars(moves, trace, as_machine=True)))
    elif 0 < vehicles <= _MOST_VEHICLE_LANES:
        for vehicle in range(vehicles):
            trips = [piece for piece in moves if piece.sublot % vehicles == vehicle]
            lanes.append(
                Lane(f"Vehicle {vehicle + 1}", "transport", trace.sender, _bars(trips, trace))
            )
    else:
        trips = [piece for piece in moves if piece.kind == "move"]
        lanes.append(Lane("Transport", "transport", trace.sender, _bars(trips, trace)))
    lanes.append(Lane(names[trace.receiver], "machine", trace.receiver, _bars(receiver, trace)))
    markers = [Marker(float(iteration.M), f"M = {number(iteration.M)}", "deadline", topic=("M", 0))]
    markers += [
        Marker(float(row.latest), "", "latest", len(lanes) - 1) for row in iteration.rows[:rows]
    ]
    end = max(iteration.M, *(piece.end for piece in found if piece.kind != "return"))
    return Chart(lanes, markers, float(end), min(0.0, *(float(piece.start) for piece in found)))


def describe_trial(
    iteration: Iteration, number: Callable[[Exact], str], lane: Lane, bar: Bar
) -> list[str]:
    if bar.kind == "leftover":
        return [f"{count(int(bar.size), 'unit')} in no sublot yet", f"at M = {number(iteration.M)}"]
    row = iteration.rows[bar.sublot]
    what = f"Sublot {row.j}: {count(row.L, 'unit')}, {row.S} so far"
    if bar.kind in ("part", "rest"):
        return [
            f"Unit {row.S + 1} is {number(row.f)} done when sublot {row.j} must leave",
            f"{number(row.e)} of it is missing",
        ]
    start, end = (number(Fraction(time).limit_denominator(10**6)) for time in (bar.start, bar.end))
    doing = {
        "run": "Work on",
        "setup": "Setup on",
        "return": "Return of",
        "late": "Too late for",
    }.get(bar.kind, "Move by")
    return [
        what,
        f"{doing} {lane.name}: {start} to {end}",
        f"Arrives at {number(row.t)}; at the latest {number(row.latest)}",
    ]
