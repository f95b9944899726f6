"""Checks a student's answer for the next S_j or M, and says what is wrong with a wrong one."""

from __future__ import annotations

from fractions import Fraction

from solver.formatting import show, subscript
from solver.textbook.commentary import Number
from solver.textbook.rule import Rule
from solver.textbook.trace import Iteration

_ROUNDING = Fraction(1, 1000)


def fault_in_total(
    rule: Rule, iteration: Iteration, j: int, answer: Fraction, number: Number = show
) -> str:
    """Empty if the answer is S_j."""
    row, name = iteration.rows[j - 1], f"S{subscript(str(j))}"
    before, total = row.S - row.L, int(answer)
    if answer == row.S:
        return ""
    if answer != total:
        return f"Units are whole: round down to get {name}. What is cut off is f."
    if total == row.L:
        return (
            f"That is the size of sublot {j} alone. {name} also counts the {before} sent before it."
        )
    if total > rule.quantity:
        return f"The lot has only {rule.quantity} units."
    if total - before > rule.one.capacity:
        return f"That puts {total - before} units into a move that holds {rule.one.capacity}."
    if total <= before and total < row.S:
        return f"The earlier sublots hold {before} already, and more than that fit."
    first = total if j == 1 else iteration.rows[0].S
    arrives = Fraction(rule.arrival(j, first, before, total), rule.ticks)
    latest = iteration.M - Fraction(rule.tail(j, before, total), rule.ticks)
    given = f"With {name} = {total} the sublot arrives at {number(arrives)}"
    if total < row.S:
        return f"{given}, and the next machine can wait until {number(latest)}: more units fit."
    if arrives > latest:
        return f"{given}, but the next machine needs it by {number(latest)} to finish by M."
    return (
        "So large a first sublot makes the second machine's setup too long for it to finish by M."
    )


def fault_in_trial(iteration: Iteration, answer: Fraction, number: Number = show) -> str:
    """Empty if the answer is the next M."""
    assert iteration.growth is not None
    assert iteration.deciding is not None
    added, deciding = answer - iteration.M, iteration.rows[iteration.deciding - 1]
    if abs(added - iteration.growth) < min(_ROUNDING, iteration.growth / 2):
        return ""
    if answer == iteration.growth:
        return f"That is by how much M grows. Add it to {number(iteration.M)}."
    if added <= 0:
        return f"The lot did not fit by {number(iteration.M)}, so M must grow."
    if added == deciding.e:
        return (
            "e is a share of a unit. Multiply it by what a unit "
            f"costs there, {number(deciding.coefficient)}."
        )
    if added < iteration.growth:
        return (
            f"At {number(answer)} no sublot gains a whole unit, so "
            "the next pass would fail in the same way."
        )
    other = next((row for row in iteration.rows if row.e * row.coefficient == added), None)
    completes = f"That completes the next unit of sublot {other.j}, but " if other else "Too far: "
    return f"{completes}sublot {deciding.j} gains a unit sooner, and a larger step could skip the optimum."
