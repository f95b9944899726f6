import random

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
