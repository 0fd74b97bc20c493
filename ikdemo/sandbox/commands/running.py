"""Making time pass."""

import json
import math

from ...errors import IKDemoError, counted
from ...progress import Interval
from ...solvers.settings import SOLVE_LIMIT
from .. import report
from ..grammar import topic
from ..interpreter import Job, Pause
from ..state import Sandbox
from .shared import declare_switch

form = topic("Running")


@form("step [N]", "Exactly N iterations, or one. Pauses the window.", "goal 6 5; step 3")
def step(box: Sandbox, count: int = 1, by_joint: bool = False) -> Job:
    box.switches = box.switches | {"pause"}
    for _ in range(count):
        box.step(by_joint)
        yield Pause.WORK


@form(
    "step joint [N]", "One joint of ccd or triangle at a time, with 'explain' on.", "goal 6 5; step joint 2"
)
def step_joint(box: Sandbox, count: int = 1) -> Job:
    box.switches = box.switches | {"explain"}
    return step(box, count, by_joint=True)


@form(
    "back [N]",
    "Goes back through the iterations stepped while 'explain' was on.",
    "explain on; goal 6 5; step 2; back",
)
def back(box: Sandbox, count: int = 1, by_joint: bool = False) -> None:
    steppers = [lane.stepper for lane in box.lanes if lane.stepper and lane.stepper.shown]
    if not steppers:
        raise IKDemoError("There is no step to go back over. Turn 'explain' on, then step.")
    for stepper in steppers:
        for _ in range(count):
            if not stepper.back(by_joint):
                break
    box.switches = box.switches | {"pause"}


@form("back joint [N]", "The same, one joint at a time.", "goal 6 5; step joint 3; back joint")
def back_joint(box: Sandbox, count: int = 1) -> None:
    back(box, count, by_joint=True)


@form("frames N", "N frames of 1/60 s, as the window would run them.", "path circle; frames 30")
def frames(box: Sandbox, count: int) -> Job:
    for _ in range(count):
        box.frame()
        yield Pause.FRAME


@form(
    "solve [N]", f"Iterates until reached or settled, at most N times ({SOLVE_LIMIT:,}).", "goal 6 5; solve"
)
def solve(box: Sandbox, most: int = SOLVE_LIMIT) -> Job:
    for lane in box.lanes:
        lane.resume()
        lane.player.alight()
    interval = Interval()
    for _ in range(most):
        lanes = [lane for lane in box.lanes if not lane.player.run.settled]
        if not lanes:
            break
        box.step(lanes=lanes)
        if interval.due():
            box.note(f"Solving, {interval.seconds:.0f} s so far. {_standing(box)}")
        yield Pause.WORK
    if interval.passed:
        box.note(f"Finished in {interval.seconds:.0f} s. {_standing(box)}")


def _standing(box: Sandbox) -> str:
    """Each lane's status, iterations and error."""
    return " ".join(
        f"{lane.label}: {lane.status} after {counted(lane.iterations, 'iteration')}, off by {distance:.3g}"
        + (f" and {math.degrees(angle):.3g}°." if angle else ".")
        for lane in box.lanes
        for distance, angle in [lane.error]
    )


declare_switch(form, "pause", "While on, the window runs no frames of its own.")


@form("state", "Prints the state as one line of JSON.")
def state(box: Sandbox) -> str:
    return json.dumps(report.state(box))
