"""The sentence that goes with the step that is shown."""

from lotstream_gui.trace.stepper import Stepper
from solver.textbook import commentary
from solver.textbook.trace import Progress


def sentence(stepper: Stepper) -> str:
    found, trace, iteration = stepper.walkthrough, stepper.trace, stepper.iteration
    if found is None:
        return ""
    if not stepper.chapters:
        return found.note
    if trace and iteration:
        quantity = Progress(trace).rule.quantity
        if stepper.row:
            return commentary.on_row(iteration, stepper.row, quantity, stepper.number)
        return commentary.what_next(iteration, quantity, stepper.number)
    if stepper.step is None:
        return "Press Next, or pick a step, to see how the textbook gets there."
    if stepper.step == 0:
        return (
            "Each job's run-in and run-out say how long machine 2 waits for it, "
            "and how long it keeps machine 2 busy after machine 1 is done."
        )
    return commentary.placing(found, found.placements[stepper.step - 1], stepper.number)
