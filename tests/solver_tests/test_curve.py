import random
import sys
from dataclasses import replace

import pytest

import exhaustive
import solver
from plans import build, line, survey, valid_plan


@pytest.mark.parametrize("seed", range(40))
def test_each_point_is_the_optimum_and_the_curve_ends_where_more_cannot_help(seed):
    data = valid_plan(random.Random(seed), units=8)
    job, optima = data["jobs"][0], []
    curve = solver.curve(build(data), time_limit=120)
    job.pop("min_sublots", None)
    for limit in range(1, job["quantity"] + 1):
        job["max_sublots"] = limit
        optima.append((exhaustive.optimum(data) or [None])[0])
    assert [point.makespan for point in curve.points] == optima[: optima.index(optima[-1]) + 1]
    assert curve.complete


@pytest.mark.parametrize(
    ("deadline", "fewest", "shortfall"),
    [(700, 1, None), (525, 3, None), (524.9, 4, None), (500, None, 10)],
)
def test_the_fewest_sublots_that_meet_a_deadline(deadline, fewest, shortfall):
    curve = solver.curve(build(survey()), deadline=deadline)
    assert (curve.fewest, curve.shortfall) == (fewest, shortfall)


def test_a_curve_cut_short_says_so_and_still_answers_the_deadline():
    curve = solver.curve(build(line(10**6, 5, 5)), deadline=5 * (10**6 + 2000), time_limit=0)
    assert (curve.complete, curve.fewest) == (False, 500)


def test_a_curve_is_not_complete_while_more_sublots_may_help(monkeypatch):
    """The solve with the most sublots runs out of time on the plain start."""
    module, plan = sys.modules[solver.curve.__module__], build(line(9, 5, 4, 6))

    def hurried(limited, seconds, stop):
        if limited.jobs[0].max_sublots < 9:
            return solver.solve(limited, seconds)
        whole = solver.time_schedule(limited, [[[9], [9]]])
        return replace(solver.solve(limited), schedule=whole, status="feasible", lower_bound=60)

    monkeypatch.setattr(module, "solve", hurried)
    curve = solver.curve(plan, time_limit=120)
    assert (curve.complete, curve.best) == (False, solver.solve(plan).makespan)
