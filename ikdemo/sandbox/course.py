"""Going through lessons page by page, while the user's own work is set aside.

A page is always made afresh, by running its lesson from the top in a new sandbox's state. So it is the same
however the student came to it, and whatever they did on the way.
"""

from dataclasses import replace

from ..formats.loading import open_scene
from ..solvers.table import SOLVERS
from .history import History, Unsaved
from .interpreter import Job, Pause, finish, script_job
from .lessons import Lesson, course_lessons
from .state import Sandbox

# The sandbox's attributes that belong to the program. All the others are the user's work.
_SHARED = (
    "note",
    "warn",
    "solver_files",
    "host",
    "frame_seconds",
    "followed",
    "scripts",
    "finished",
    "course",
    "wait_over",
)


def _work(sandbox: Sandbox) -> dict[str, object]:
    return {name: value for name, value in vars(sandbox).items() if name not in _SHARED}


class Course:
    """The lessons being played, the page on show, and the work to give back."""

    def __init__(self, sandbox: Sandbox, lessons: list[Lesson]) -> None:
        self._sandbox, self.lessons = sandbox, lessons
        self.lesson, self.page = lessons[0], 0
        self._own, self._own_unsaved = _work(sandbox), sandbox.unsaved_scenes
        whole = course_lessons()
        self._numbers = {lesson: f"Lesson {n} of {len(whole)}" for n, lesson in enumerate(whole, 1)}

    @property
    def count(self) -> str:
        """Such as "Lesson 3 of 10 · page 2 of 4"."""
        return f"{self._numbers.get(self.lesson, 'More')} · page {self.page + 1} of {len(self.lesson.pages)}"

    def neighbour(self, by: int) -> tuple[Lesson, int] | None:
        """The lesson and page that many pages on, or None beyond either end."""
        pages = [(lesson, page) for lesson in self.lessons for page in range(len(lesson.pages))]
        index = pages.index((self.lesson, self.page)) + by
        return pages[index] if 0 <= index < len(pages) else None

    def show(self, lesson: Lesson, page: int) -> Job:
        """Sets up a page, counted from 0. Rigs that the student built stay among the unsaved ones."""
        sandbox, note = self._sandbox, self._sandbox.note
        unsaved = Unsaved(earlier=sandbox.unsaved_scenes)
        vars(sandbox).update(_work(Sandbox(open_scene("snake", None, note), note)), unsaved=unsaved)
        self.lesson, self.page = lesson, page
        sandbox.scripts.append(lesson.path)
        try:
            sandbox.note = lambda _: None
            try:
                for earlier in lesson.pages[:page]:
                    finish(script_job(sandbox, earlier, lesson.path), sandbox.note)
            finally:
                sandbox.note = note
            for event in script_job(sandbox, lesson.pages[page], lesson.path):
                if event is not Pause.WORK:  # Or a page would be drawn half made.
                    sandbox.unsaved = unsaved
                    yield event
        finally:
            sandbox.scripts.remove(lesson.path)
            if sandbox.course is self:
                sandbox.history, sandbox.unsaved = History(), unsaved

    def go_on(self) -> Job:
        """Shows the next page, or after the last one ends."""
        if following := self.neighbour(1):
            yield from self.show(*following)
        else:
            self.end()

    def end(self) -> None:
        """Gives the user's work back, unless that has been done."""
        sandbox = self._sandbox
        if sandbox.course is self:
            own = set(map(id, self._own_unsaved))
            built = tuple(scene for scene in sandbox.unsaved_scenes if id(scene) not in own)
            vars(sandbox).update(self._own, course=None)
            sandbox.unsaved = sandbox.unsaved._replace(earlier=sandbox.unsaved.earlier + built)
            solvers = [lane.player.run.solver for lane in sandbox.lanes]
            if any(one.name in sandbox.solver_files and one is not SOLVERS[one.name] for one in solvers):
                sandbox.adapt(replace(sandbox.scene))  # Its file was reloaded meanwhile.
