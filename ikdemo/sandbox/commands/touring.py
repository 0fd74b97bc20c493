"""Starting the course, turning its pages and leaving it."""

from ...errors import IKDemoError, unknown
from ..course import Course
from ..grammar import topic
from ..interpreter import Job, Pause
from ..lessons import Lesson, course_lessons, lessons
from ..state import Sandbox

form = topic("Scripts")


def _named(name: str) -> Lesson:
    every = lessons()
    if name.lower() not in every:
        raise unknown("lesson", name, every)
    return every[name.lower()]


def _play(sandbox: Sandbox, played: list[Lesson], first: Lesson) -> Job:
    """Lasts until the course ends; but if one is open already, only jumps."""
    if sandbox.course:
        sandbox.course.lessons = played
        yield from sandbox.course.show(first, 0)
        return
    course = sandbox.course = Course(sandbox, played)
    try:
        yield from course.show(first, 0)
        while sandbox.course is course:
            yield Pause.USER
            if sandbox.course is course:
                yield from course.go_on()
    finally:
        course.end()


@form(
    "tour [LESSON]",
    f"Plays the course, or one lesson: {', '.join(lessons())}. Enter goes on and Esc stops; "
    "then your own scene comes back.",
    "tour elbows",
)
def tour(sandbox: Sandbox, name: str | None = None) -> Job:
    played = course_lessons() if name is None else [_named(name)]
    return _play(sandbox, played, played[0])


@form("tour from LESSON", "Plays the course from that lesson on.", "tour from pick")
def tour_from(sandbox: Sandbox, name: str) -> Job:
    first = _named(name)
    return _play(sandbox, [first] if first.number is None else course_lessons(), first)


@form(
    "tour next|back|again|stop",
    "Turns the page of the open lesson, sets the page up afresh, or leaves the course.",
    "tour stop",
)
def turn_page(sandbox: Sandbox, verb: str) -> Job:
    course = sandbox.course
    if course is None:
        if verb == "stop":
            return
        raise IKDemoError("No lesson is open. 'tour' starts the course.")
    if verb == "stop":
        course.end()
    elif verb == "next":
        yield from course.go_on()
    elif page := course.neighbour(-1 if verb == "back" else 0):
        yield from course.show(*page)
    sandbox.wait_over = sandbox.course is None
