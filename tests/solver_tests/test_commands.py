import json
import os
import signal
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


def test_trace_as_latex_markdown_and_csv(command, plan_file):
    path = plan_file(line(20, 10, 25, job={"max_sublots": 3, "name": "=A_1 & 5%"}))
    latex = command("trace", path, "--format=latex", "--fractions")[1]
    assert r"$2$ & $3$ & $2$ & $\frac{1}{2}$ & $\mathbf{\frac{1}{2}}$ \\" in latex
    assert r"=A\_1 \& 5\%" in latex
    assert latex.isascii()
    markdown = command("trace", path, "--format=markdown", "--range=2-3")[1]
    assert (markdown.count("### Iteration"), "| 3 | 19 | 12 | 0.5 | **0.5** |" in markdown) == (
        2,
        True,
    )
    rows = command("trace", path, "--format=csv")[1].splitlines()
    assert (len(rows), rows[2]) == (13, "'=A_1 & 5%,M1,M2,1,510,2,3,2,0.5,0.5,30")


@pytest.mark.skipif(sys.platform == "win32", reason="needs a POSIX terminal")
def test_a_terminal_gets_a_progress_line_and_ctrl_c_the_best_so_far(plan_file):
    import pty

    ours, theirs = pty.openpty()
    path = plan_file(line(1000, 37, 18, 30, 6, 34, 36, 34, 29, job={"max_sublots": 6}))
    arguments = [sys.executable, "-m", "solver", "solve", path, "--json", "--time-limit=300"]
    with subprocess.Popen(arguments, stdout=subprocess.PIPE, stderr=theirs) as process:
        assert b"Ctrl-C stops" in os.read(ours, 200)
        process.send_signal(signal.SIGINT)
        result = json.loads(process.stdout.read())
    os.close(ours)
    os.close(theirs)
    assert (process.returncode, result["status"], result["ended"]) == (0, "feasible", "stopped")
