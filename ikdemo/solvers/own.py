"""A user's function as a solver. Whatever goes wrong in it becomes a `SolverFault` that names the file and line."""

import dis
import inspect
import os
import re
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..errors import IKDemoError, quoted
from ..kinematics.rotations import Array
from . import ccd
from .linear import Parameters, linear
from .solver import Solver, SolverFault
from .support.chain import Chain, sweeping
from .support.checked_chain import CheckedChain, real_numbers
from .table import BUILT_IN, SOLVERS

SIGNATURES = {"update": ("J", "e"), "sweep": ("chain",)}
# Commands read these where a solver's name could stand.
_RESERVED = ("on", "off", "toggle", "add", "remove", "flip", "load", "example", "true", "false", "yes", "no")


def register_solver(
    name: str,
    update: Callable[[Array, Array], ArrayLike] | None = None,
    *,
    sweep: Callable[[CheckedChain], object] | None = None,
) -> None:
    """Adds a solver of your own, for `solver=name` and for the window. Using the name again replaces it.

    Args:
        name: Letters, digits, _ and -, in any letter case. It may not be a built-in solver's.
        update: `update(J, e)` returns the step, (dof,) in radians, from J, (rows, dof), and the error, (rows,).
        sweep: In place of `update`: `sweep(chain)` moves the joints one by one. See docs/own-solver.md.

    If the function fails, that solve stops where it was, with a warning that names the file and line.
    """
    if (update is None) == (sweep is None):
        raise IKDemoError(
            "Give one function: register_solver(name, update) or register_solver(name, sweep=sweep)."
        )
    name = checked_name(name)
    SOLVERS[name] = own_solver(name, "update", update) if sweep is None else own_solver(name, "sweep", sweep)


def checked_name(name: object) -> str:
    """The name in lower case, if a user's solver may have it."""
    if not (isinstance(name, str) and re.fullmatch(r"\w[\w-]{0,39}", name)):
        raise IKDemoError(f"{quoted(name)} cannot name a solver. Use up to 40 letters, digits, _ and -.")
    if name.lower() in (*BUILT_IN, *_RESERVED):
        owner = "a built-in solver" if name.lower() in BUILT_IN else "a word that commands use"
        raise IKDemoError(f"{quoted(name)} is {owner}. Choose another name, such as my_{name.lower()}.")
    return name.lower()


def own_solver(name: str, kind: str, function: Any) -> Solver:
    """The solver whose iteration is `function`; `kind` is one of the `SIGNATURES`."""
    _check_signature(kind, function)
    code = _code(function)
    file = code.co_filename if code else ""

    def update(J: Array, e: Array, _: Parameters) -> Array:
        with blamed(file):
            result = function(J.copy(), e.copy())
        try:
            step = real_numbers(result, "the result of update")
            if step.shape != J.shape[1:]:
                raise ValueError(
                    f"update returned shape {step.shape}, but must return {J.shape[1:]}, a number for each column of J"
                )
        except Exception as error:  # An array of another library may refuse to be converted, in its own way.
            raise SolverFault(f"{_place(file, _return_line(code))}{error}") from None
        return step

    def sweep(chain: Chain) -> None:
        with blamed(file):
            function(CheckedChain(chain))

    if kind == "update":
        return Solver(name, "your update", linear(update))
    return Solver(name, "your sweep", sweeping(sweep), ccd.refusal, ccd.SOLVER.kinds)


@contextmanager
def blamed(file: str) -> Iterator[None]:
    """Runs a user's code. Anything that it raises, but for Ctrl+C, is a fault at the last line reached in `file`."""
    try:
        with np.errstate(all="ignore"):  # A NaN is reported where it is handed over.
            yield
    except KeyboardInterrupt:
        raise
    except BaseException as error:
        lines = [
            line for frame, line in traceback.walk_tb(error.__traceback__) if frame.f_code.co_filename == file
        ]
        line, text = lines[-1] if lines else None, str(error)
        if isinstance(error, SyntaxError) and error.filename == file:
            line, text = error.lineno, error.msg
        text = " ".join(text.split())[:300].rstrip(".")
        raise SolverFault(f"{_place(file, line)}{type(error).__name__}{': ' * bool(text)}{text}") from None


def _check_signature(kind: str, function: Any) -> None:
    code, wanted = _code(function), f"{kind}({', '.join(SIGNATURES[kind])})"
    place = _place(code.co_filename, code.co_firstlineno) if code else ""
    if not callable(function):
        raise IKDemoError(f"{kind} must be a function {wanted}, not {quoted(function)}.")
    if inspect.isgeneratorfunction(function) or inspect.iscoroutinefunction(function):
        raise IKDemoError(f"{place}{wanted} must be a plain function, with no yield or async.")
    try:
        inspect.signature(function).bind(*SIGNATURES[kind])
    except TypeError:
        raise IKDemoError(f"{place}the function must take the arguments of {wanted}.") from None
    except ValueError:
        pass  # A compiled function may have no signature to read.


def _code(function: Any) -> Any:
    """The code behind a function, a decorated one, a partial or a callable object; None if it is compiled."""
    function = inspect.unwrap(getattr(function, "func", function))
    return getattr(function, "__code__", None) or getattr(type(function).__call__, "__code__", None)


def _return_line(code: Any) -> int | None:
    """The line of a function's return, if it has just one; or else of its def."""
    if code is None:
        return None
    returns = [each for each in dis.get_instructions(code) if each.opname in ("RETURN_VALUE", "RETURN_CONST")]
    lines = {each.positions.lineno for each in returns if each.positions}
    return lines.pop() if len(lines) == 1 else int(code.co_firstlineno)


def _place(file: str, line: int | None) -> str:
    return f"{os.path.basename(file)}{f', line {line}' if line else ''}: " if file else ""
