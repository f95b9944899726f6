import dataclasses
import random
from fractions import Fraction

import pytest

import exhaustive
import solver
from plans import build, cases, exact, line, survey, valid_plan
from solver.textbook import commentary
from solver.textbook.formulas import RowFormulas, as_text, filled
from solver.textbook.trace import Progress
from solver.textbook.trial import pieces


@pytest.mark.parametrize("case", cases("traces"))
def test_every_iteration_is_the_textbooks(case):
    (trace,) = solver.trace(build(case["plan"]), start=case["start"]).to_dict()["traces"]
    assert (trace["makespan"], trace["sizes"]) == (case["makespan"], case["sizes"][0][0])
    assert len(trace["iterations"]) == len(case["iterations"])
    for found, stated in zip(trace["iterations"], case["iterations"], strict=True):
        assert found == {key: pytest.approx(value, abs=1e-8) for key, value in stated.items()}


@pytest.mark.parametrize("case", cases("traps"))
def test_the_trace_misses_the_optimum_where_the_textbook_does(case):
    walkthrough = solver.trace(build(case["plan"]), sublots=case.get("trace_sublots"))
    assert walkthrough.schedule().makespan == exact(case["textbook"])


def test_the_verdict_gives_the_excess_and_the_reason():
    plan = build(
        line(
            3, {"unit_time": 6, "transfer": {"time": 3}}, 4, fleet={"vehicles": 1, "return_time": 9}
        )
    )
    walkthrough = solver.trace(plan)
    words = commentary.verdict(walkthrough, walkthrough.schedule(), solver.solve(plan))
    assert "ends at 33, which is 4 (13.8%) above the optimum of 29" in words
    assert "vehicle" in words


def free_plan(seed):
    data = {**valid_plan(random.Random(seed), units=12), "sublots": "variable"}
    data["jobs"][0].pop("min_sublots", None)
    return data


@pytest.mark.parametrize("seed", range(80))
def test_without_vehicles_or_a_growing_first_setup_the_trace_ends_on_the_answer(seed):
    data = free_plan(seed)
    data["machines"][0].pop("vehicles", None)
    data["jobs"][0]["operations"][0].get("setup", {}).pop("first_per_unit", None)
    plan = build(data)
    textbook, answer = solver.trace(plan, limit=10**5).schedule(), solver.solve(plan).schedule
    assert (textbook.makespan, textbook.sizes(0)) == (answer.makespan, answer.sizes(0))


def evaluate(formula):
    text = as_text(filled(formula), lambda value: f"Fraction('{value}')")
    for sign, python in {"×": "*", "−": "-", "≤": "<=", " = ": "==", "⌊": "(", "⌋": "//1)"}.items():
        text = text.replace(sign, python)
    return eval(text, {"Fraction": Fraction})


@pytest.mark.parametrize("seed", range(80))
def test_the_formulas_shown_are_those_computed(seed):
    (trace,) = solver.trace(build(free_plan(seed)), limit=6).traces
    rule = Progress(trace).rule
    for iteration in trace:
        for row in iteration.rows:
            formulas = RowFormulas(rule, False, iteration, row.j)
            assert all(map(evaluate, (formulas.largest(), *formulas.rounding())))
            if iteration.placed >= row.S and row.L > 0:
                checks = formulas.inequality(), formulas.vehicle_check(), *formulas.conditions()
                assert all(evaluate(check) for check in checks if check)
        if not iteration.done:
            growth = RowFormulas(rule, False, iteration, iteration.deciding).growth()
            assert evaluate(growth[2:]) == iteration.M + iteration.growth
        on_second = [p.end for p in pieces(rule, iteration, len(iteration.rows)) if p.where == 2]
        assert max(on_second) <= iteration.M


def test_the_inequality_has_only_the_plans_terms():
    def shown(data):
        return as_text(
            RowFormulas(Progress(solver.trace(build(data)).traces[0]).rule, False).inequality()
        )

    assert shown(survey()) == "p₁·Sⱼ ≤ M − p₂·(U − Sⱼ₋₁)"
    detached = {"unit_time": 2, "setup": {"each": 3, "attached": False}}
    assert shown(line(9, {"unit_time": 1, "transfer": {"time": 2}}, detached)) == (
        "p₁·Sⱼ + TT ≤ M − p₂·(U − Sⱼ₋₁) − (n − j)·s₂"
    )


def test_records_are_immutable_and_explain_themselves():
    first = solver.trace(build(survey())).traces[0][0]
    assert (
        commentary.what_next(first, 20) == "Only 8 of 20 units fit, so M grows by 10 × 0.5 to 515."
    )
    with pytest.raises(dataclasses.FrozenInstanceError):
        first.M = 1


def test_a_long_trace_is_lazy_and_stops_at_its_limit():
    plan = build(line(10**9, 39, 38, job={"max_sublots": 3}))
    (trace,) = solver.trace(plan).traces
    assert trace[2].number == 3
    assert Progress(trace).known == 3
    assert (trace.complete, trace.sizes, len(list(trace))) == (False, None, 1000)
    assert solver.trace(plan, start="continuous").schedule().makespan == solver.solve(plan).makespan


@pytest.mark.parametrize(
    ("data", "words"),
    [
        ({**survey(), "sublots": "equal"}, "equal sublots"),
        ({**survey(), "divisible": True}, "divisible"),
        (line(4, 1, 2, job={"sizes": [[2, 2]]}), "your own"),
        (line(4, 1, 2, 3, 4), "more than three machines"),
    ],
)
def test_where_no_algorithm_applies_a_sentence_says_so(data, words):
    walkthrough = solver.trace(build(data))
    assert (walkthrough.traces, walkthrough.schedule()) == ((), None)
    assert words in walkthrough.note


def test_the_continuous_start_needs_a_limit():
    with pytest.raises(solver.PlanError, match="needs a limit"):
        solver.trace(build(line(20, 10, 25)), start="continuous")


def test_chapter_five_states_its_test_and_partition_set():
    fast = solver.trace(build(line(3, 5, 2, 5, job={"max_sublots": 2})))
    assert "p₂² = 4 ≤ p₁·p₃ = 25, so the partition set is {1, 3}" in fast.note
    assert [trace.algorithm[:5] for trace in fast.traces] == ["5.0.1"]
    slow = solver.trace(build(line(60, 1, 3, 2, job={"max_sublots": 2})))
    assert "{1, 2, 3}" in slow.note
    assert [trace.sizes for trace in slow.traces] == [(15, 45), (36, 24)]


@pytest.mark.parametrize("seed", range(30))
def test_vickson_and_johnson_reach_the_optimum(seed):
    data = {**valid_plan(random.Random(seed), jobs=3, units=4, sublots=3), "sublots": "variable"}
    data["machines"][0].pop("vehicles", None)
    for job in data["jobs"]:
        job.pop("min_sublots", None)
        job.pop("position", None)
        for operation in job["operations"]:
            operation.get("setup", {}).update(each=0, first_per_unit=0)
    walkthrough = solver.trace(build(data))
    assert walkthrough.schedule().makespan == exhaustive.optimum(data)[0]
    for trace in walkthrough.traces if walkthrough.placements else ():
        assert trace.sizes == walkthrough.schedule().sizes(trace.job)[0]


def test_all_traces_of_a_plan_share_the_limit_on_rows():
    data = line(10**6, 7, 7, job={"max_sublots": 5000})
    assert solver.trace(build(data)).traces[0].limit == 100
    data["jobs"] = [{**data["jobs"][0], "name": f"J{number}"} for number in range(4)]
    assert [one.limit for one in solver.trace(build(data)).traces] == [25] * 4
