"""Making time pass."""

import json
import math

from ...errors import IKDemoError, counted
from ...problem.settings import SOLVE_LIMIT
from ...progress import Interval
from .. import report
from ..grammar import topic
from ..interpreter import Job, Pause
from ..state import Sandbox
from .shared import declare_switch

form = topic("Running")


@form("step [N]", "Exactly N iterations, or one. Pauses the window.", "goal 6 5; step 3")
def step(sandbox: Sandbox, count: int = 1, by_joint: bool = False) -> Job:
    sandbox.switches = sandbox.switches | {"pause"}
    for _ in range(count):
        sandbox.step(by_joint)
        yield Pause.WORK


@form(
    "step joint [N]", "One joint of ccd or triangle at a time, with 'explain' on.", "goal 6 5; step joint 2"
)
def step_joint(sandbox: Sandbox, count: int = 1) -> Job:
    sandbox.switches = sandbox.switches | {"explain"}
    return step(sandbox, count, by_joint=True)


@form(
    "back [N]",
    "Goes back through the iterations stepped while 'explain' was on.",
    "explain on; goal 6 5; step 2; back",
)
def back(sandbox: Sandbox, count: int = 1, by_joint: bool = False) -> None:
    stepss = [lane.steps for lane in sandbox.lanes if lane.steps and lane.steps.shown]
    if not stepss:
        raise IKDemoError("There is no step to go back over. Turn 'explain' on, then step.")
    for steps in stepss:
        for _ in range(count):
            if not steps.back(by_joint):
                break
    sandbox.switches = sandbox.switches | {"pause"}


@form("back joint [N]", "The same, one joint at a time.", "goal 6 5; step joint 3; back joint")
def back_joint(sandbox: Sandbox, count: int = 1) -> None:
    back(sandbox, count, by_joint=True)


@form("frames N", "N frames of 1/60 s, as the window would run them.", "path circle; frames 30")
def frames(sandbox: Sandbox, count: int) -> Job:
    for _ in range(count):
        sandbox.frame()
        yield Pause.FRAME


@form(
    "solve [N]", f"Iterates until reached or settled, at most N times ({SOLVE_LIMIT:,}).", "goal 6 5; solve"
)
def solve(sandbox: Sandbox, most: int = SOLVE_LIMIT) -> Job:
    for lane in sandbox.lanes:
        lane.resume()
        lane.player.stop_glide()
    interval = Interval()
    for _ in range(most):
        lanes = [lane for lane in sandbox.lanes if not lane.player.run.settled]
        if not lanes:
            break
        sandbox.step(lanes=lanes)
        if interval.due():
            sandbox.note(f"Solving, {interval.seconds:.0f} s so far. {_standing(sandbox)}")
        yield Pause.WORK
    if interval.passed:
        sandbox.note(f"Finished in {interval.seconds:.0f} s. {_standing(sandbox)}")


def _standing(sandbox: Sandbox) -> str:
    """Each lane's status, iterations and error."""
    return " ".join(
        f"{lane.label}: {lane.status} after {counted(lane.iterations, 'iteration')}, off by {distance:.3g}"
        + (f" and {math.degrees(angle):.3g}°." if angle else ".")
        for lane in sandbox.lanes
        for distance, angle in [lane.error]
    )


declare_switch(form, "pause", "While on, the window runs no frames of its own.")


@form("state", "Prints the state as one line of JSON.")
def state(sandbox: Sandbox) -> str:
    return json.dumps(report.state(sandbox))
