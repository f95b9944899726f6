import os

import psutil
from PySide6.QtWidgets import QApplication

from benchmarks.tools import shop, taillard
from plans import line
from user import column


def test_machines_and_jobs_are_added_edited_moved_and_removed(user, window):
    def names():
        plan = window.document.plan
        return [job.name for job in plan.jobs], [machine.name for machine in plan.machines]

    user.click("More machines or jobs…")
    user.click("Add a machine")
    table = window.times.table
    user.click_cell(table, 0, 5)
    user.press("4", table)
    user.press("Return", QApplication.focusWidget())
    user.will(lambda dialog: (dialog.setTextValue("Calls"), dialog.accept()))
    user.click("Rename machine")
    assert (names()[1][2], "another machine" in window.times.hint.text()) == ("Machine 3", True)
    user.will(lambda dialog: (dialog.setTextValue("Report"), dialog.accept()))
    user.click("Rename machine")
    assert user.field("unit_time_0").editor.text() == "4"
    user.click("Move the machine earlier")
    user.click("Duplicate the job")
    user.click("Move the job earlier")
    assert names() == (["Survey 2", "Survey"], ["Calls", "Report", "Analysis"])
    assert [op.unit_time for op in window.document.plan.jobs[0].operations] == [10, 4, 25]
    user.click("Remove the machine")
    user.click("Remove the job")
    user.settle()
    assert (names(), user.answer[0]) == ((["Survey"], ["Calls", "Analysis"]), "525 min")
    user.press("Ctrl+Z")
    assert names()[0] == ["Survey 2", "Survey"]


def test_the_chosen_operations_setup_is_edited_beside_the_table(user, window):
    user.load(line(60, 1, 3, 2, job={"max_sublots": 2}))
    user.press("Ctrl+3")
    user.click_cell(window.times.table, 0, 4)
    user.click("Setups")
    user.type("first_0", "7")
    assert [op.setup.first for op in window.document.plan.jobs[0].operations] == [0, 7, 0]


def test_policies_loads_and_critical_path_of_example_3_2_1(user, window):
    user.load("3.2.1-4")
    user.press("Ctrl+4")
    user.settle()
    assert column(window.policies.policies, 1) == ["360", "264", "270", "264", "243"]
    assert column(window.policies.loads, 3) == ["183", "63", "123"]
    user.click("Critical path")
    assert [leg[2:] for leg in window.schedule.view.emphasis.path if not leg[1]] == [
        (0, 60),
        (60, 195),
        (195, 243),
    ]
    user.click_cell(window.policies.policies, 2)
    user.click("Use this policy")
    user.settle()
    assert user.answer[0] == "270 min"


def searching(user, qtbot):
    user.window.solving.time_limit = 600
    user.window.document.replace(shop(taillard(30, 12, 7), 20, 3))
    qtbot.waitUntil(lambda: user.answer[2] == "Searching", timeout=30_000)


def test_a_search_improves_live_and_stop_keeps_the_best(user, window, qtbot):
    searching(user, qtbot)
    first = window.solving.outcome.result.makespan
    qtbot.waitUntil(lambda: window.solving.outcome.result.makespan < first, timeout=30_000)
    assert window.strip.status.title.text().startswith("Gap ")
    user.press("Ctrl+.")
    user.settle()
    assert user.answer[2] == "Stopped, best so far"
    assert window.solving.outcome.result.makespan < first


def test_closing_during_a_search_leaves_no_process(user, window, qtbot):
    searching(user, qtbot)
    assert window.close()
    assert psutil.Process(os.getpid()).children(recursive=True) == []


def test_johnsons_rule_places_the_jobs_one_by_one(user, window):
    user.load("johnson")
    window.stepper.open_chapter(6)
    assert column(window.trace.rows, 2) == ["10", "7", "5", "3", "2", "4"]
    for _ in range(3):
        user.press("F8")
    assert column(window.trace.rows, 4) == ["", "", "", "2", "1", "6"]
    assert 'run-out of "Job 6", 3' in window.trace.sentence.text()
    assert column(window.schedule.table, 0) == ["Job 5", "Job 4", "Job 6"]


def test_a_bad_entry_reads_the_same_in_the_table_and_beside_it(user, window):
    user.click("More machines or jobs…")
    model, field = window.times.table.model(), window.editor.fields[0]
    model.setData(model.index(0, 1), "abc")
    assert (field.editor.text(), "not a number" in field.problem.text()) == ("abc", True)
    user.type(field.editor, "x")
    assert model.data(model.index(0, 1)) == "x"
    user.press("Ctrl+Z")
    assert (field.editor.text(), model.data(model.index(0, 1))) == ("20", "20")
