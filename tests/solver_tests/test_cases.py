"""Every published optimum is found and proven."""

import pytest

import exhaustive
import solver
from plans import build, cases, exact

FILES = ("worked", "traps", "small-two", "small-line", "small-jobs", "medium", "large-two")


@pytest.mark.parametrize("case", cases(*FILES))
def test_optimum(case):
    result = solver.solve(build(case["plan"]))
    assert (result.status, result.makespan) == ("optimal", exact(case["makespan"]))
    assert result.lower_bound == result.makespan
    for index, job in enumerate(case["plan"]["jobs"]):
        if job["quantity"] < 9:
            assert result.schedule.sizes(index) in exhaustive.allowed_sizes(case["plan"], job)
