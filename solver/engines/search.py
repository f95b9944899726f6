"""What the engines share: the best schedule so far, the best bound, and the clock."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from fractions import Fraction
from time import monotonic

from solver.model.problem import Problem, Sizes
from solver.model.timing import makespan

Stop = Callable[[], bool]

TOLERANCE = Fraction(1, 10**6)
"""A divisible lot's optimum may be a limit that no schedule reaches; this close is optimal."""

SECONDS_PER_MOVE = 1e-6
"""About what timing a schedule takes."""


class OutOfTimeError(Exception):
    pass


class Clock:
    """A deadline, together with the caller's wish to stop."""

    def __init__(self, seconds: float, stop: Stop | None = None) -> None:
        self._end = monotonic() + seconds
        self._stop = stop

    @property
    def left(self) -> float:
        return max(0.0, self._end - monotonic())

    @property
    def stopped(self) -> bool:
        return self._stop is not None and self._stop()

    @property
    def over(self) -> bool:
        return monotonic() >= self._end or self.stopped

    def allows(self, sizes: Sizes, timings: int) -> bool:
        """Whether there is time for work as long as timing the sizes so many times."""
        return not self.stopped and self.left > sum(map(len, sizes)) * timings * SECONDS_PER_MOVE

    def part(self, share: float, most: float = float("inf")) -> Clock:
        """A clock for one phase: a share of the time that is left, `most` seconds at most."""
        return Clock(min(self.left * share, most), self._stop)

    def grace(self) -> Clock:
        """A moment for tidying up, even after the deadline or a stop."""
        return Clock(max(0.2, 0 if self.stopped else min(self.left, 2)))


class Search:
    """Keeps the best of what the engines offer. It times every offer itself."""

    def __init__(
        self,
        problem: Problem,
        clock: Clock,
        seed: int = 0,
        divisible: bool = False,
    ) -> None:
        self.problem = problem
        self.clock = clock
        self.seed = seed
        self.divisible = divisible
        self.order: tuple[int, ...] = ()
        self.sizes: tuple[Sizes, ...] = ()
        self.makespan = -1
        self.bound = 0
        self.ties_open = False  # fewer sublots might reach the same makespan

    def offer(self, sizes: Sequence[Sizes], order: Sequence[int] = (0,)) -> int:
        """Returns the offer's makespan. Of equal offers the one with fewer moves is kept."""
        value = makespan(self.problem, order, sizes)
        if (
            self.makespan < 0
            or value < self.makespan
            or (value == self.makespan and _preference(sizes) < _preference(self.sizes))
        ):
            self.order, self.sizes, self.makespan = tuple(order), tuple(sizes), value
        return value

    def prove(self, bound: int) -> None:
        self.bound = max(self.bound, bound)

    @property
    def proven(self) -> bool:
        allowance = self.makespan * TOLERANCE if self.divisible else 0
        return self.makespan >= 0 and self.makespan - self.bound <= allowance

    @property
    def done(self) -> bool:
        return self.proven or self.clock.over

    def branch(self, problem: Problem, clock: Clock) -> Search:
        """A search of a related problem."""
        return Search(problem, clock, self.seed, self.divisible)


def _preference(sizes: Sequence[Sizes]) -> tuple[int, list[int]]:
    """The fewest sublots, then the largest early ones."""
    moves = sum(len(split) for job in sizes for split in job)
    return moves, [-size for size in sizes[0][0]]
