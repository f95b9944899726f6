from PySide6.QtCore import QPointF
from PySide6.QtTest import QTest

from plans import cases, line
from user import LEFT, column

(SURVEY,) = (
    case.values[0] for case in cases("traces", where=lambda c: c["name"] == "Dyntar 4.1.2")
)


def test_stepping_shows_the_textbooks_numbers(user, window):
    panel = window.trace
    assert column(panel.steps, 1) == ["510", "515", "520", "525"]
    for stated in SURVEY["iterations"]:
        user.press("F8")
        assert window.schedule.view.chart.markers[0].label == f"M = {stated['M']}"
        for index, key in ((1, "S"), (3, "f"), (4, "e")):
            assert [float(text.rstrip("◀")) for text in column(panel.rows, index)] == stated[key]
    assert panel.sentence.text().endswith("stops with sizes 2-5-13.")
    user.press("Alt+Home")
    assert panel.sentence.text() == "Only 8 of 20 units fit, so M grows by 10 × 0.5 to 515."
    assert column(panel.rows, 4) == ["1", "0.5 ◀", "0.5"]


def test_the_gantt_draws_the_trial_and_one_click_returns(user, window):
    user.click_cell(window.trace.steps, 0)
    chart = window.schedule.view.chart

    def spans(lane, kind):
        (bars,) = (bars for bars in chart.lanes[lane].bars if bars.kind == kind)
        return list(zip(bars.starts, bars.ends, strict=True))

    assert spans(2, "run") == [(10, 35), (35, 85), (85, 210)]
    assert (spans(2, "leftover"), spans(0, "leftover")) == ([(210, 510)], [(80, 200)])
    assert spans(0, "part") == [(10, 10), (30, 35), (80, 85)]
    assert [marker.time for marker in chart.markers] == [510, 10, 35, 85]
    user.click("Final schedule")
    assert window.schedule.view.chart.markers[0].label == "Makespan 525"


def test_last_back_slider_and_play(user, window, qtbot):
    stepper = window.stepper
    user.click("Last step")
    user.click("Back")
    assert stepper.iteration.M == 520
    user.press("Left", window.trace.controls.slider)
    assert stepper.iteration.M == 515
    stepper.set_speed(100)
    user.press("F9")
    qtbot.waitUntil(lambda: not stepper.playing)
    assert stepper.iteration.M == 525


def test_where_the_textbook_misses_both_schedules_can_be_seen(user, window):
    user.load("4.2.3")
    assert "ends at 22, which is 2 (10%) above the optimum of 20" in window.trace.verdict.text()
    user.press("F8")
    assert column(window.trace.rows, 5) == ["11", "19"]
    user.click("Show the textbook's schedule")
    assert column(window.schedule.table, 1) == ["5"]
    user.click("Show the optimum")
    assert column(window.schedule.table, 1) == ["2", "3"]


def test_a_long_trace_stops_at_its_limit_and_offers_the_continuous_start(user, window, qtbot):
    user.load(line(10**6, 35, 40, job={"max_sublots": 20}))
    assert window.stepper.steps < 200
    user.click("Last step")
    qtbot.waitUntil(lambda: window.stepper.at_end)
    assert "limit of 1000 iterations" in window.trace.verdict.text()
    user.click("Use the continuous start")
    user.settle()
    assert "which is the optimum" in window.trace.verdict.text()


def test_no_algorithm_is_a_sentence(user, window):
    user.load(line(20, 10, 25, sublots="equal"))
    assert "No textbook algorithm covers equal sublots" in window.trace.sentence.text()
    assert not window.trace.controls.next.isEnabled()


def test_the_curve_applies_a_click_and_answers_a_deadline(user, window):
    panel = window.curve
    user.press("Ctrl+2")
    user.settle()
    assert [(p.makespan, p.equal) for p in panel.plot.points] == [
        (700, 700),
        (560, 600),
        (525, 570),
        (510, 550),
    ]
    spot = panel.plot.getViewBox().mapViewToScene(QPointF(2, 560)).toPoint()
    QTest.mouseClick(panel.plot.viewport(), LEFT, pos=spot)
    user.settle()
    assert (user.answer[0], user.field("max_sublots").editor.text()) == ("560 min", "2")
    user.type(panel.deadline, "505")
    assert "which is 5 too late" in panel.answer.text()
    user.type(panel.deadline, "520")
    user.click("Use 4 sublots")
    user.settle()
    assert user.answer[0] == "510 min"
