import json
import subprocess
import sys

import pytest

import solver
from plans import build, line, survey


def test_solve_prints_the_result_as_json(command, plan_file):
    status, out, _ = command("solve", plan_file(survey()), "--json")
    printed = json.loads(out)
    assert (status, printed) == (0, solver.solve(build(survey())).to_dict())
    assert (printed["status"], printed["makespan"], printed["lower_bound"]) == ("optimal", 525, 525)
    assert printed["jobs"][0]["sizes"] == [[2, 5, 13]]


def test_solve_prints_tables(command, plan_file):
    _, out, _ = command("solve", plan_file(survey()))
    assert out.startswith("Makespan 525\nProven optimal.")
    assert "175 (25%) sooner than moving the lot whole (700)" in out
    assert ["J1", "M1", "3", "13", "70", "200", "200", "200"] in map(str.split, out.splitlines())
    assert "Transport" not in out


def test_solve_says_when_transport_limits_the_line(command, plan_file):
    data = line(
        3, {"unit_time": 6, "transfer": {"time": 3}}, 4, fleet={"vehicles": 1, "return_time": 9}
    )
    assert "would finish 4 sooner, at 25" in command("solve", plan_file(data))[1]


def test_a_name_cannot_steer_the_terminal(command, plan_file):
    path = plan_file(line(4, 1, 2, job={"name": "a\x1b[2Jb"}))
    assert all("\x1b" not in command(name, path)[1] for name in ("solve", "trace"))


def test_trace_and_its_limit(command, plan_file):
    path = plan_file(survey())
    assert "Iteration 4: M = 525" in command("trace", path)[1]
    (trace,) = json.loads(command("trace", path, "--json", "--limit", 2)[1])["traces"]
    assert (trace["complete"], [step["M"] for step in trace["iterations"]]) == (False, [510, 515])
    assert "--start continuous" in command("trace", path, "--limit", 2)[1]
    (trace,) = json.loads(command("trace", path, "--json", "--sublots", 4)[1])["traces"]
    assert trace["makespan"] == 510


def test_curve(command, plan_file):
    path = plan_file(survey())
    printed = json.loads(command("curve", path, "--json", "--deadline", 560)[1])
    assert ([p["makespan"] for p in printed["points"]], printed["fewest"]) == (
        [700, 560, 525, 510],
        2,
    )
    assert "which is 10 too late" in command("curve", path, "--deadline", 500)[1]


@pytest.mark.parametrize("name", ["solve", "trace", "curve"])
def test_a_bad_plan_exits_2_with_the_place(command, plan_file, name):
    status, out, err = command(name, plan_file(line(4, 1, -2)))
    assert (status, out) == (2, "")
    assert "jobs[0].operations[1].unit_time: must not be negative" in err


@pytest.mark.parametrize("value", ["nan", "-1", "soon", "inf"])
def test_a_bad_time_limit_exits_2(command, plan_file, value):
    status, _, err = command("solve", plan_file(survey()), f"--time-limit={value}")
    assert (status, "--time-limit" in err) == (2, True)


def test_a_basic_plan_loads_no_heavy_library(plan_file):
    script = (
        "import sys; from solver.cli import main; main(sys.argv[1:]); "
        "print([m for m in ('PySide6', 'ortools', 'numpy') if m in sys.modules])"
    )
    done = subprocess.run(
        [sys.executable, "-c", script, "solve", plan_file(survey())], capture_output=True, text=True
    )
    assert done.stdout.splitlines()[-1] == "[]"
