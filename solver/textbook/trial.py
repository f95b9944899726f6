"""One pass as a picture: machine 1 works from 0, and machine 2 is packed back from M."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from typing import Literal, NamedTuple

from solver.textbook.rule import Rule
from solver.textbook.trace import Iteration


class Piece(NamedTuple):
    """`where`: 0 is the first machine, 1 the move, 2 the second machine.

    A `part` is the finished share f_j of the next unit, and a `rest` its missing share e_j.
    `late` is the work that M has planned for a sublot that does not arrive in time for it.
    """

    kind: Literal["setup", "run", "move", "return", "part", "rest", "leftover", "late"]
    where: int
    sublot: int
    size: int
    start: Fraction
    end: Fraction


def pieces(rule: Rule, iteration: Iteration, rows: int) -> Iterator[Piece]:
    """The first so many rows, and then the units that they leave over."""
    one, two, first = rule.one, rule.two, max(iteration.rows[0].S, 0)

    def time(ticks: int) -> Fraction:
        return Fraction(ticks, rule.ticks)

    placed, sender_free, receiver_free = 0, Fraction(0), None
    for row in iteration.rows[:rows]:
        if row.L <= 0:
            break
        index, size = row.j - 1, row.L
        ready = time(one.work(row.S, row.j, first))
        yield Piece("setup", 0, index, size, sender_free, ready - time(one.unit * size))
        yield Piece("run", 0, index, size, ready - time(one.unit * size), ready)
        yield Piece("move", 1, index, size, row.t - time(one.trip(size)), row.t)
        if one.vehicles:
            yield Piece("return", 1, index, size, row.t, row.t + time(one.back))
        if rule.quantity > row.S:
            done = ready + row.f * time(one.rate)
            yield Piece("part", 0, index, size, ready, done)
            yield Piece("rest", 0, index, size, done, ready + time(one.rate))
        setup = time(two.work(size, 1, size) - two.unit * size)
        if index:
            setup -= time(two.first + two.first_per_unit * size)
        start = row.latest + setup if two.attached else row.latest
        yield Piece("setup", 2, index, size, start - setup, start)
        yield Piece(
            "late" if row.t > row.latest else "run",
            2,
            index,
            size,
            start,
            start + time(two.unit * size),
        )
        placed, sender_free, receiver_free = row.S, ready, start + time(two.unit * size)
    if left := rule.quantity - placed:
        if receiver_free is None:
            receiver_free = iteration.M - time(two.rate * left)
        yield Piece("leftover", 0, -1, left, sender_free, sender_free + time(one.rate * left))
        yield Piece("leftover", 2, -1, left, receiver_free, iteration.M)
