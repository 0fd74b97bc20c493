"""The handlers of a plain left press outside build mode, which mostly moves a goal."""

import math

from ..render.hover import Hover
from ..render.markers.table import MARKERS
from . import gestures, picking
from .gestures import Drag
from .goal_drags import DRAGS
from .limbs import limb_at
from .press import Action, Press, point_word


def marker(press: Press) -> Action | None:
    """A goal's marker makes that goal active, and drags it."""
    camera, cursor, goals = press.camera, press.cursor, press.goals
    grips = {index: MARKERS[placed.goal.kind].grip(camera, placed) for index, placed in goals.items()}
    # A point's ring goes before a handle, and a handle before the head of an arrow.
    points = {index: grip for index, grip in grips.items() if hasattr(goals[index].goal, "point")}
    index = picking.nearest(points, cursor, 14)
    if index is None:
        index = picking.nearest(grips, cursor, 4 if press.handle else 11)
    if index is None:
        return None
    make = DRAGS.get(goals[index].goal.kind)
    drag = make(camera, goals[index], None, cursor) if make else None
    commands = [f"goal select {index + 1}"] * (index != press.sandbox.active)
    if not (drag and index in points):
        return Action(tuple(commands), drag)
    hint = f"Drag {goals[index].goal.subject(press.rig)}"
    several = len(press.sandbox.base.effectors) > 1
    return Action(
        (*commands, drag(cursor)), drag, hover=press.hover(goals[index].anchor, hint, 15) if several else None
    )


def pole(press: Press) -> Action | None:
    """The pole is dragged, if the solver uses it."""
    pole, camera = press.sandbox.base.pole, press.camera
    if pole and press.lane.player.run.solver.uses_pole and math.dist(camera.flat(pole), press.cursor) <= 13:
        return Action(drag=gestures.move_freely("pole", camera, press.rig, pole))
    return None


def limb(press: Press) -> Action | None:
    """A limb's end gets a goal if it has none, and that goal is dragged."""
    camera, rig = press.camera, press.rig
    thick = min(0.05 * rig.extent * camera.zoom, 40) if press.meshed else 0
    within = 10 if press.handle else max(14, thick)
    if not (point := limb_at(camera, press.sandbox.base, press.posed, press.cursor, within)):
        return None
    at = press.posed.place(point)
    start = gestures.place_under(camera, rig, at, press.cursor)
    return Action(
        (f"grab {point_word(point)}",),
        lambda cursor: gestures.command_line(
            "goal", at + gestures.place_under(camera, rig, at, cursor) - start
        ),
        hover=press.hover(at, f"Drag {rig.point_name(point)}", 15),
    )


def handle(press: Press) -> Action | None:
    """An arrow or ring moves the active goal along or about one axis."""
    if press.handle is None:
        return None
    placed, name = press.goals[press.handle[0]], press.handle[1]
    make = DRAGS.get(placed.goal.kind)
    return Action(drag=make(press.camera, placed, name[1], press.cursor), hover=Hover(name)) if make else None


def goal_drag(press: Press) -> Drag | None:
    """Moves the active goal's point; or, if its link has none, the goal itself."""
    goals = press.goals
    for index in (*(i for i in goals if hasattr(goals[i].goal, "point")), press.sandbox.active):
        if index in goals and goals[index].active and (make := DRAGS.get(goals[index].goal.kind)):
            return make(press.camera, goals[index], None, press.cursor)
    return None


def joint(press: Press) -> Action | None:
    """A click on a joint selects it; a drag from there moves the goal, as from anywhere."""
    point, selected = press.point, press.sandbox.selected
    if not point or point.end or press.rig.joints[point.joint].kind == "fixed":
        return None
    at = press.posed.place(point)
    if press.distance(at) > (14 if press.meshed else 7):
        return None
    again = selected is not None and selected.joint == point.joint
    hint = f"Click to {'deselect' if again else 'select'} {press.rig.joints[point.joint].name}"
    return Action(
        (), goal_drag(press), f"select {point_word(None if again else point)}", press.hover(at, hint)
    )


def anywhere(press: Press) -> Action | None:
    """The active goal comes to the cursor."""
    drag = goal_drag(press)
    return Action((drag(press.cursor),), drag) if drag else None
