"""The window's division of time among commands that take a while."""

from collections import deque
from collections.abc import Callable

from ..driver.player import within
from ..errors import IKDemoError, counted
from ..sandbox.interpreter import Job, Output, Pause
from .console import Kind

_SLICE = 0.012  # seconds


class Jobs:
    """One job runs at a time. One that waits for the user is suspended, so that they can type other commands."""

    def __init__(self, tell: Callable[[str, Kind], None]) -> None:
        self._tell = tell
        self._queue: deque[Job] = deque()
        self._waiting: list[Job] = []

    @property
    def working(self) -> bool:
        """Whether a job is running or queued."""
        return bool(self._queue)

    @property
    def waiting(self) -> bool:
        """Whether a job is waiting for the user, and none is running."""
        return bool(self._waiting) and not self._queue

    def submit(self, job: Job) -> None:
        """Queues a job, and starts it if no other is running."""
        self._queue.append(job)
        if len(self._queue) == 1:
            self.advance()

    def resume(self) -> None:
        """Resumes the job that is waiting for the user."""
        if self.waiting:
            self.submit(self._waiting.pop())

    def stop(self) -> None:
        """Stops whatever is running; or if nothing is, the script that is waiting."""
        if self._queue:
            queued = len(self._queue) - 1
            dropped = f", nor the {counted(queued, 'line')} typed since" if queued else ""
            self._tell(f"Stopped. The rest of that line or script was not run{dropped}.", "note")
        stopped, self._queue = list(self._queue) or self._waiting[-1:], deque()
        self._waiting = [job for job in self._waiting if job not in stopped]
        for job in stopped:
            job.close()

    def advance(self) -> None:
        """Runs the queued jobs for one time slice."""
        in_time = within(_SLICE)
        while self._queue:
            try:
                event = next(self._queue[0], None)
            except IKDemoError as error:
                self._tell(str(error), "error")
                event = None
            if isinstance(event, Output):
                self._tell(event.text, "result")
            elif event is None:
                self._queue.popleft()
            elif event is Pause.USER:
                self._waiting.append(self._queue.popleft())
            if event is Pause.FRAME or not in_time():
                return
