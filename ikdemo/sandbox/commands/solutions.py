"""Every solution: showing them, listing them, and moving to one."""

from ...errors import IKDemoError, listed
from .. import ghosts
from ..grammar import SWITCH, topic
from ..interpreter import Job, Output, Pause
from ..state import Sandbox
from .shared import shown

form = topic("Instruments")


@form(
    f"solutions [{SWITCH}]",
    "Draws every solution as a ghost that follows the goal. With no window, 'solutions' alone lists them.",
    "load arm; solutions on",
)
def show(sandbox: Sandbox, *wanted: bool | None) -> Job | None:
    if not wanted and sandbox.host is None:
        return list_all(sandbox)
    on = not wanted or ("solutions" not in sandbox.switches if wanted[0] is None else wanted[0])
    sandbox.switches = sandbox.switches | {"solutions"} if on else sandbox.switches - {"solutions"}
    if not on:
        sandbox.solutions = None
    return None


@form(
    "solutions list",
    "Prints each solution's number and joint values, with * at the one that the rig is on.",
    "load arm; solutions list",
)
def list_all(sandbox: Sandbox) -> Job:
    yield from _search(sandbox)
    solutions, tree = ghosts.solutions_of(sandbox), sandbox.base.rig.tree
    here, lines = solutions.at(sandbox.scene.pose), [f"{ghosts.summary(solutions)}."]
    for number in solutions.numbers:
        values = tree.to_degrees(solutions.pose(number)).round(4).tolist()
        lines.append(f"{number}{'*' if number == here else ' '} {shown(*values)}")
    yield Output("\n".join(lines))


@form(
    "solution next|previous",
    "Moves the rig to the next solution, or the one before.",
    "load robot; solution next",
)
def neighbour(sandbox: Sandbox, word: str) -> Job:
    yield from _find_some(sandbox)
    solutions = ghosts.solutions_of(sandbox)
    numbers = solutions.numbers[:: 1 if word == "next" else -1]
    here = solutions.at(sandbox.lanes[0].player.run.q)
    if numbers == [here]:
        sandbox.note(f"The rig is on the only one: {ghosts.summary(solutions)}.")
    here = here or solutions.chosen
    _move(sandbox, numbers[(numbers.index(here) + 1) % len(numbers) if here in numbers else 0])


@form("solution N", "Moves the rig to the solution of that number.", "load robot; solution 2")
def numbered(sandbox: Sandbox, number: int) -> Job:
    yield from _find_some(sandbox, number)
    if number not in (numbers := ghosts.solutions_of(sandbox).numbers):
        raise IKDemoError(f"There is no solution {number}. Choose from: {listed(list(map(str, numbers)))}.")
    _move(sandbox, number)


def _search(sandbox: Sandbox) -> Job:
    for _ in ghosts.solutions_of(sandbox).finishing():
        yield Pause.WORK


def _find_some(sandbox: Sandbox, number: int | None = None) -> Job:
    """Searches, unless the window already shows what is asked for."""
    numbers = ghosts.solutions_of(sandbox).numbers
    if not (sandbox.frame_seconds and (len(numbers) > 1 if number is None else number in numbers)):
        yield from _search(sandbox)
    if not (solutions := ghosts.solutions_of(sandbox)).numbers:
        raise IKDemoError(f"{ghosts.summary(solutions)}. Move the goal, and try again.")


def _move(sandbox: Sandbox, number: int) -> None:
    ghosts.move_to(sandbox, ghosts.solutions_of(sandbox), number)
    if sandbox.frame_seconds:
        sandbox.switches = sandbox.switches | {"solutions"}
