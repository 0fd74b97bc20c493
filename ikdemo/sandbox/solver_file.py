"""A Python file that holds a user's solver: running it, pausing it when it fails, and noticing that it was saved."""

import os
import re
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, redirect_stdout, suppress
from dataclasses import replace
from pathlib import Path
from types import ModuleType

from ..errors import IKDemoError
from ..formats.files import read_text
from ..kinematics.rotations import Array
from ..problem.problem import Evaluation, Problem
from ..solvers.own import SIGNATURES, blamed, checked_name, own_solver
from ..solvers.solver import Attempt, Solver, SolverFault, Step
from ..solvers.table import SOLVERS


def solver_name(path: Path) -> str:
    """The name of the solver in a file, which is the file's own."""
    if path.suffix.lower() != ".py":
        raise IKDemoError(
            f"{path} is not a Python file, whose name ends in .py. A solver is chosen by name with the command "
            "'solver NAME', and 'solver example update mine.py' writes a file to start from."
        )
    try:
        return checked_name(re.sub(r"[^\w-]+", "_", path.stem).lstrip("-")[:40])
    except IKDemoError as error:
        raise IKDemoError(f"A solver is named after its file, so rename {path.name}: {error}") from None


class SolverFile:
    """Keeps a file's solver in the table. `tell` hears of each fault once; the solver is then paused until `load`."""

    def __init__(self, path: Path, tell: Callable[[str], None]) -> None:
        self.path, self.name, self.tell = Path(os.path.abspath(path)), solver_name(path), tell
        self.fault = ""  # why it is paused, if it is
        self._loaded = self._seen = self._stamp()

    def _stamp(self) -> tuple[int, ...] | None:
        try:
            status = self.path.stat()
        except OSError:
            return None
        return status.st_mtime_ns, status.st_size, status.st_ino

    def saved(self) -> bool:
        """Whether the file has changed, and has stayed the same since the last call.

        An editor may take the file away or leave it empty for a moment, and that is no save.
        """
        before, self._seen = self._seen, self._stamp()
        return self._seen == before and self._seen not in (None, self._loaded)

    def load(self) -> None:
        """Runs the file. One that cannot be read is an error; any other trouble pauses its solver."""
        self._loaded = self._stamp()
        source, self.fault = read_text(self.path, self.tell), ""
        try:
            solver = self._solver(source)
        except (SolverFault, IKDemoError) as fault:
            SOLVERS[self.name] = Solver(self.name, "", self._paused_step)
            self._pause(str(fault).rstrip("."))
        else:
            SOLVERS[self.name] = replace(solver, step=self._pausing(solver.step))

    def _solver(self, source: str) -> Solver:
        # It is compiled here and not imported, since cached bytecode can miss two saves in one second.
        module, folder = ModuleType(f"ikdemo_solver_{self.name}"), str(self.path.parent)
        module.__file__, sys.modules[module.__name__] = str(self.path), module
        sys.path.append(folder)
        try:
            with blamed(str(self.path)), redirect_stdout(sys.stderr):
                exec(compile(source, self.path, "exec"), vars(module))
        finally:
            with suppress(ValueError):
                sys.path.remove(folder)
        kinds = [kind for kind in SIGNATURES if kind in vars(module)]
        if len(kinds) != 1:
            found = "both" if kinds else "neither"
            raise SolverFault(f"{self.path.name} must define update(J, e) or sweep(chain), and has {found}")
        return own_solver(self.name, kinds[0], vars(module)[kinds[0]])

    @property
    def complaint(self) -> str:
        """The fault, and what to do about it."""
        return f"{self.fault}. The solver {self.name} is paused until the file is saved again."

    def _pause(self, fault: str) -> None:
        self.fault = fault
        SOLVERS[self.name] = replace(SOLVERS[self.name], title="paused by an error")
        self.tell(self.complaint)

    def _paused_step(self, problem: Problem, now: Evaluation) -> Attempt:
        raise SolverFault(self.fault)

    @contextmanager
    def _running(self) -> Iterator[None]:
        if self.fault:
            raise SolverFault(self.fault)
        try:
            with redirect_stdout(sys.stderr):  # What it prints must stay out of a table of results.
                yield
        except SolverFault as fault:
            self._pause(str(fault))
            raise

    def _pausing(self, step: Step) -> Step:
        def pausing_step(problem: Problem, now: Evaluation) -> Attempt:
            with self._running():
                attempt = step(problem, now)

            def pausing_attempt(trust: Array | float) -> Array:
                with self._running():
                    return attempt(trust)

            return pausing_attempt

        return pausing_step
