"""The rule's formulas as data, with only the terms that the plan has.

Each symbol carries its value in one row, so the same formula can be set in symbols or in numbers.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from fractions import Fraction
from typing import NamedTuple

from solver.formatting import Exact, show, subscript
from solver.textbook.rule import Rule
from solver.textbook.trace import Iteration, Progress, Trace


class Symbol(NamedTuple):
    """`topic` ties it to the table and the chart: ("S", 2) is S_2, and ("M", 0) is M."""

    letter: str
    below: str = ""
    above: str = ""
    value: Exact | None = None
    topic: tuple[str, int] | None = None
    filled: bool = False  # its value stands in its place


class Quotient(NamedTuple):
    top: Formula
    bottom: Formula


Formula = list[str | Symbol | Quotient]


def filled(formula: Formula, holds: bool = True) -> Formula:
    """With this row's values in place of the symbols. Between numbers a dot could pass for a point."""
    signs = {"·": "×", " ≤ ": " ≤ " if holds else " > "}

    def fill(part: str | Symbol | Quotient) -> str | Symbol | Quotient:
        if isinstance(part, Quotient):
            return Quotient(filled(part.top), filled(part.bottom))
        return signs.get(part, part) if isinstance(part, str) else part._replace(filled=True)

    return list(map(fill, formula))


def as_text(formula: Formula, number: Callable[[Exact], str] = show) -> str:
    def piece(part: str | Symbol | Quotient) -> str:
        if isinstance(part, Quotient):
            return " / ".join(as_text(_grouped(side), number) for side in part)
        if isinstance(part, str):
            return part
        if part.filled and part.value is not None:
            return number(part.value)
        return part.letter + subscript(part.below) + ("⁰" if part.above else "")

    return "".join(map(piece, formula))


def _grouped(formula: Formula) -> Formula:
    return ["(", *formula, ")"] if len(formula) > 1 else formula


def _joined(sign: str, terms: Iterable[Formula]) -> Formula:
    parts = [part for term in terms if term for part in (sign, *term)]
    return parts[1:]


def _sum(*terms: Formula) -> Formula:
    return _joined(" + ", terms)


def _less(first: Formula, *terms: Formula) -> Formula:
    return _joined(" − ", [first, *terms])


def _times(*factors: Formula) -> Formula:
    return _joined("·", map(_grouped, factors)) if all(factors) else []


class RowFormulas:
    """The formulas of row j; without an iteration, of any row."""

    def __init__(
        self, rule: Rule, three_machines: bool, iteration: Iteration | None = None, j: int = 0
    ) -> None:
        self._rule, self._j, self._three_machines = rule, j, three_machines
        one, two = rule.one, rule.two
        rows = iteration.rows if iteration and j else ()

        def time(letter: str, below: str, ticks: int, above: str = "") -> Formula:
            shown = ticks or letter == "p"
            return [Symbol(letter, below, above, Fraction(ticks, rule.ticks))] if shown else []

        def of_row(key: str, below: str, number: int) -> Formula:
            value = None if not rows else getattr(rows[number - 1], key) if number > 0 else 0
            return [Symbol(key, below, "", value, (key, number) if number > 0 else None)]

        self.M: Formula = [Symbol("M", value=iteration.M if iteration else None, topic=("M", 0))]
        self.U: Formula = [Symbol("U", value=rule.quantity)]
        self.n: Formula = [Symbol("n", value=rule.sublots)]
        self.j: Formula = [Symbol("j", value=j or None)]
        self.S, self.L, self.f, self.e, self.t = (of_row(key, "j", j) for key in "SLfet")
        self.x: Formula = [Symbol("x", "j", value=rows[j - 1].S + rows[j - 1].f if rows else None)]
        self.before, self.first = of_row("S", "j−1", j - 1), of_row("S", "1", 1)
        self.earlier = of_row("t", "j−k", j - one.vehicles)
        self.p1, self.p2 = (
            time("p", "1", one.unit),
            time("p", "3" if three_machines else "2", two.unit),
        )
        self.w = (
            time("p", "2", one.move_per_unit)
            if three_machines
            else time("w", "", one.move_per_unit)
        )
        self.TT, self.RT = time("TT", "", one.move), time("RT", "", one.back)
        self.s1, self.s2 = time("s", "1", one.each), time("s", "2", two.each)
        self.r1, self.r2 = time("r", "1", one.each_per_unit), time("r", "2", two.each_per_unit)
        self.s10, self.s20 = time("s", "1", one.first, "0"), time("s", "2", two.first, "0")
        self.r10 = time("r", "1", one.first_per_unit, "0")
        self.r20 = time("r", "2", two.first_per_unit, "0")

    def givens(self) -> list[Formula]:
        # On three machines w is p₂, which belongs between its neighbours.
        middle = [self.w] if self._three_machines else []
        times = [self.p1, *middle, self.p2, self.TT, *([] if middle else [self.w]), self.RT]
        setups = [self.s10, self.r10, self.s1, self.r1, self.s20, self.r20, self.s2, self.r2]
        return [symbol for symbol in (self.U, self.n, *times, *setups) if symbol]

    def _arrival(self) -> Formula:
        return _sum(
            self.s10,
            _times(self.r10, self.first),
            _times(self.j, self.s1),
            _times(_sum(self.p1, self.r1), self.S),
            self.TT,
            _times(self.w, self.L),
        )

    def _tail(self, later_setups: Formula) -> list[Formula]:
        left, to_come = _less(self.U, self.before), _less(self.n, self.j)
        if self._rule.two.attached:
            return [_times(_sum(self.p2, self.r2), left), _times(_sum(to_come, ["1"]), self.s2)]
        return [_times(self.p2, left), _times(self.r2, later_setups), _times(to_come, self.s2)]

    def _latest(self) -> Formula:
        return _less(self.M, *self._tail(_less(self.U, self.S)))

    def inequality(self) -> Formula:
        first_setup = _sum(self.s20, _times(self.r20, self.first))
        if not self._rule.two.attached or self._j > 1:
            first_setup = []
        elif not self._j:
            first_setup = _times(["[j = 1]"], first_setup)
        return [*_sum(self._arrival(), first_setup), " ≤ ", *self._latest()]

    def _machine_two(self, first_per_unit: Formula) -> list[Formula]:
        rate = _sum(self.p2, self.r2)
        return [self.s20, first_per_unit, _times(rate, self.U), _times(self.n, self.s2)]

    def _carried(self) -> list[Formula]:
        capacity = self._rule.one.capacity
        if capacity >= self._rule.quantity:
            return []
        return [_sum(self.before, [Symbol("UB", value=capacity)])]

    def conditions(self) -> list[Formula]:
        """What S_j must meet besides the inequality."""
        found: list[Formula] = [[*self.S, " ≤ ", *limit] for limit in self._carried()]
        if not self._rule.two.attached and (self.s20 or self.r20 or self.s2 or self.r2):
            found.append([*_sum(*self._machine_two(_times(self.r20, self.first))), " ≤ ", *self.M])
        return found

    def vehicle_check(self) -> Formula:
        """Empty where vehicles are unlimited."""
        if not self._rule.one.vehicles:
            return []
        arrival = self._arrival()
        if not 0 < self._j <= self._rule.one.vehicles:
            back = _sum(self.earlier, self.RT, self.TT, _times(self.w, self.L))
            arrival = ["max(", *arrival, ", ", *back, ")"]
        return [*self.t, " = ", *arrival, " ≤ ", *self._latest()]

    def _coefficient(self) -> Formula:
        attached = self._rule.two.attached
        first_row = [self.r10, self.r20 if attached else []] if self._j == 1 else []
        return _less(_sum(self.p1, self.r1, self.w, *first_row), [] if attached else self.r2)

    def growth(self) -> Formula:
        """The next M, if this row decides it; for no row in particular, with the least e_j."""
        rule, j, coefficient = self._rule, self._j or 2, self._coefficient()
        if (
            j == 1
            and not rule.two.attached
            and rule.two.first_per_unit > max(0, rule.coefficient(1))
        ):
            coefficient = self.r20
        elif rule.coefficient(j) <= 0:
            return [*self.M, " ← ", *_sum(self.M, _less(self.t, _grouped(self._latest())))]
        return [
            *self.M,
            " ← ",
            *self.M,
            " + ",
            *_grouped(coefficient),
            "·" if self._j else "·min ",
            *self.e,
        ]

    def largest(self) -> Formula:
        """The inequality solved for S_j: the largest real x that it allows."""
        first_row, attached = self._j == 1, self._rule.two.attached
        costs = [self.s10, _times(self.j, self.s1), self.TT]
        if first_row:
            costs.append(self.s20 if attached else [])
        else:
            costs.append(_times(self.r10, self.first))
        room = _sum(_less(self.M, *costs, *self._tail(self.U)), _times(self.w, self.before))
        bounds: list[Formula] = []
        if self._rule.coefficient(self._j) > 0:
            bounds.append([Quotient(room, self._coefficient())])
        if first_row and self.r20 and not attached:
            bounds.append([Quotient(_less(self.M, *self._machine_two([])), self.r20)])
        bounds += [*self._carried(), self.U]
        least = ["min(", *_joined(", ", bounds), ")"] if len(bounds) > 1 else bounds[0]
        return [*self.x, " = ", *least]

    def rounding(self) -> list[Formula]:
        return [
            [*self.S, " = ⌊", *self.x, "⌋"],
            [*self.f, " = ", *_less(self.x, self.S)],
            [*self.e, " = ", *_less(["1"], self.f)],
        ]


def formulas_of(trace: Trace, iteration: Iteration | None = None, j: int = 0) -> RowFormulas:
    return RowFormulas(Progress(trace).rule, trace.receiver - trace.sender > 1, iteration, j)
