"""The step on show in words and numbers. Only numbers are ever put into its LaTeX."""

import math
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ..analysis.gains import METHODS, Gains, gains_of
from ..driver.run import Run
from ..kinematics import vec
from ..problem.goals.position import Position
from ..problem.problem import Problem
from ..solvers.solver import SolverFault
from ..solvers.support.construction import Columns, Construction, Elbows, Passes, Solve, Triangle, Turn
from .departures import departures
from .lanes import MOST_LANES, Lane

_HOW = "Full stop steps an iteration, J a joint, and comma goes back."
_APART = {
    "transpose": "the gain α σ favours directions that are easy already, so weak ones lag.",
    "pinv": "the gain 1/σ undoes J exactly, and has no bound as σ nears 0.",
    "dls": "the gain σ/(σ²+λ) follows 1/σ down to σ = √λ, and then falls to 0.",
    "auto": "λ follows the error, so near the goal the gain σ/(σ²+λ) becomes 1/σ.",
}


class Explanation(NamedTuple):
    """What `explain` says."""

    caption: str
    tex: str = ""  # the rule with this step's numbers
    departures: tuple[str, ...] = ()
    gains: Gains | None = None


def explanation(lane: Lane) -> Explanation:
    """Of the lane's step on show; or with none, of the gains at its pose."""
    cursor = lane.steps and (lane.steps.index, lane.steps.stage)
    return _explanation(lane, lane.player.run, (lane.iterations, cursor, lane.pose.tobytes()))


@lru_cache(maxsize=MOST_LANES)
def _explanation(lane: Lane, run: Run, _moment: object) -> Explanation:
    steps, problem = lane.steps, run.problem
    if steps is None or steps.shown is None:
        if not (gains := _gains_here(lane)):
            return Explanation(f"Set a goal. {_HOW}")
        return Explanation(f"At this pose, {_apart(gains)} {_HOW}", _gains_tex(gains), (), gains)
    iteration, done = steps.shown
    record, heading, gains, tex = iteration.stages[done - 1], f"Iteration {iteration.number}", None, ""
    match record:
        case Turn() | Triangle():
            heading += f", joint {problem.linkage.kept[record.joint] + 1}"
            tex, text = _turn(record, problem) if isinstance(record, Turn) else _triangle(record)
        case Passes():
            tex, text = _passes(record)
        case Elbows():
            tex, text = _elbows(record)
        case Columns():
            if run.solver.name in METHODS and iteration.solves:
                gains = gains_of(run.solver.name, iteration.solves[-1], problem.settings.gain)
                tex = _gains_tex(gains)
            text = f"{_apart(gains) if gains else 'the solver turns J and e into a step.'} {_columns(record, problem)}"
        case _ if not np.array_equal(iteration.before, iteration.after):
            text = "the rig moves toward a pose that was worked out apart from this step."
        case _ if steps.at_end and run.settled:
            text = "nothing is left to gain."
        case _:
            text = "stuck here, so other poses are being tried out of sight."
    return Explanation(f"{heading}: {text}", tex, tuple(departures(steps, iteration, done)), gains)


def _gains_here(lane: Lane) -> Gains | None:
    run = lane.player.run
    if run.solver.name not in METHODS or not run.problem.linkage.movable:
        return None
    records: list[Construction | Solve] = []
    problem = Problem(run.task)
    problem.trace = records.append
    try:
        run.solver.step(problem, problem.evaluate(lane.pose[problem.linkage.dofs]))(1.0)
    except SolverFault:
        return None
    solves = [record for record in records if isinstance(record, Solve)]
    return gains_of(run.solver.name, solves[-1], problem.settings.gain)


def _number(value: float) -> str:
    digits, _, power = f"{value + 0.0:.3g}".partition("e")
    return rf"{digits}{{\times}}10^{{{int(power)}}}" if power else digits


def _squared(value: float) -> str:
    return f"({_number(value)})^2" if "times" in _number(value) else f"{_number(value)}^2"


def _degrees(angle: float) -> str:
    return rf"{math.degrees(angle):.1f}^\circ"


def _list(words: Iterable[str]) -> str:
    parts = list(words)
    return "(" + r",\,".join(parts if len(parts) < 4 else [parts[0], r"\ldots", parts[-1]]) + ")"


def _gains_tex(gains: Gains) -> str:
    factor, parameter = (
        "" if gains.factor == 1 else rf"{_number(gains.factor)}\cdot ",
        _number(gains.parameter),
    )
    rule = {
        "transpose": rf"={factor}{parameter}\,\sigma",
        "pinv": rf"={factor}1/\sigma",
        "sdls": "",
    }.get(gains.method, rf"={factor}\sigma/(\sigma^2+{parameter})")
    clamps = rf"\gamma={_list(map(_degrees, gains.clamps))},\quad" if gains.clamps.size else ""
    sigma, given = (_list(map(_number, numbers)) for numbers in (gains.sigma, gains.gains))
    return rf"\sigma={sigma},\quad{clamps}\mathrm{{gain}}{rule}={given}"


def _apart(gains: Gains) -> str:
    if gains.method != "sdls":
        return _APART[gains.method]
    cut = np.count_nonzero(gains.gains * gains.sigma < gains.factor * (1 - 1e-9))
    whole = ", and 45° cuts their sum" if gains.factor < 1 else ""
    return f"the gain is 1/σ until a term passes its γ. That cuts {cut} of {len(gains.sigma)} here{whole}."


def _columns(columns: Columns, problem: Problem) -> str:
    turns = np.abs(columns.step[~problem.tree.slides])
    text = f"The largest turn is {math.degrees(turns.max()):.3g}°. " if turns.size else ""
    if len(problem.stack.levels) > 1:
        text += "The gains are the last priority's. "
    if any(isinstance(goal, Position) for goal in problem.goals):
        return text + "Point at a joint for its column of J."
    return text + "All goals are angles, so the columns of J are not drawn."


def _turn(turn: Turn, problem: Problem) -> tuple[str, str]:
    name = rf"\Delta\theta_{{{problem.linkage.kept[turn.joint] + 1}}}"
    if problem.tree.joints[turn.joint].kind == "slider":
        text = f"sliding by {turn.wanted:.3g} brings the tip nearest to the goal; it slides {turn.taken:.3g}."
        return rf"{name}=n\cdot(t-r)={_number(turn.wanted)}", text
    r, t = vec.sub(turn.effector, turn.pivot), vec.sub(turn.goal, turn.pivot)
    sine, cosine = math.copysign(vec.norm(vec.cross(r, t)), turn.wanted), vec.dot(r, t)
    # With several goals, or r and t out of the hinge's plane, these two are not what the solver summed.
    plain = abs(math.atan2(sine, cosine) - turn.wanted) < 1e-9
    filled = rf"\mathrm{{atan2}}({_number(sine)},\ {_number(cosine)})=" if plain else ""
    wanted, taken = (f"{math.degrees(angle):.1f}°" for angle in (turn.wanted, turn.taken))
    held = "" if wanted == taken else f", but it turns {taken}"
    return (
        f"{name}={filled}{_degrees(turn.wanted)}",
        f"turning by {wanted} brings the tip nearest to the goal{held}.",
    )


def _triangle(triangle: Triangle) -> tuple[str, str]:
    a, b, c, printed = triangle.a, triangle.b, triangle.c, triangle.printed
    tex = rf"a={_number(a)},\ b={_number(b)},\ c={_number(c)},\quad\varphi={_degrees(printed)}"
    if printed < 1e-5:
        text = "the triangle is flat or cannot close, so the link should point at the goal"
    elif printed > math.pi - 1e-5:
        text = "b is too long for a triangle, so the link should point away from the goal"
    else:
        text = (
            f"standing {math.degrees(printed):.1f}° off the line to the goal lets the rest reach it straight"
        )
        top, bottom = f"{_squared(a)}+{_squared(c)}-{_squared(b)}", rf"2\cdot {_number(a)}\cdot {_number(c)}"
        tex = rf"\varphi=\arccos\frac{{{top}}}{{{bottom}}}={_degrees(printed)}"
    if abs(triangle.offset - printed) > 1e-5:
        text += f", but φ\u00a0=\u00a0{math.degrees(triangle.offset):.1f}° is taken"
    return tex, f"{text}."


def _passes(passes: Passes) -> tuple[str, str]:
    gap, bone = math.dist(passes.inward[0][0], passes.outward[0][0]), math.dist(*passes.outward[0])
    return (
        rf"\Vert p_1-\mathrm{{base}}\Vert={_number(gap)}\to 0,\quad L_1={_number(bone)}",
        f"dragged in from the goal, the chain ends {gap:.3g} from its base; so it is dragged out again from there.",
    )


def _elbows(elbows: Elbows) -> tuple[str, str]:
    (one, two), cosine = elbows.lengths, elbows.cosine
    top = f"{_squared(math.dist(elbows.shoulder, elbows.wrist))}-{_squared(one)}-{_squared(two)}"
    tex = rf"\cos\theta_2=\frac{{{top}}}{{2\cdot {_number(one)}\cdot {_number(two)}}}={_number(cosine)}"
    if abs(cosine) > 1:
        return tex, f"the cosine is beyond ±1, so the goal is too {'far' if cosine > 0 else 'near'}."
    return (
        rf"{tex},\quad\theta_2=\pm {_degrees(math.acos(cosine))}",
        "one cosine gives two angles, and so two elbows.",
    )
