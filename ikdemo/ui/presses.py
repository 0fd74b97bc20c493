"""What a press in a pane means. The first of `HANDLERS` that returns an action decides.

A handler changes nothing, so the same table says what to light while the mouse only hovers.
"""

import math
from collections.abc import Callable

from ..kinematics.joint import Point
from ..render import compass, gauges, stops
from ..render.hover import Hover
from . import build_presses, gestures, ghost_presses, goal_presses, obstacle_presses, picking
from .press import Action, Press, point_word


def _legend(press: Press) -> Action | None:
    chart = press.sandbox.map
    return Action() if chart and gauges.legend_area(chart, press.field).holds(*press.cursor) else None


def _compass(press: Press) -> Action | None:
    camera, cursor = press.camera, press.cursor
    parts = compass.compass_of(press.sandbox, press.lane, camera)
    turn = gestures.orbit(camera, cursor)
    if (button := parts.button) and button.holds(*cursor):
        command, hint = (
            ("orbit 35 20; view perspective", "Look at the rig in 3D")
            if parts.centre is None
            else (f"{gestures.look_from(camera, 2, 1)}; view orthographic", "Back to the flat view")
        )
        return Action((), turn, command, Hover("button", hint, (button.x, button.bottom - 8)))
    if parts.centre is None or math.dist(parts.centre, cursor) > compass.RADIUS:
        return None
    under = (float(parts.centre[0]), float(parts.centre[1]) + compass.RADIUS - 8 + 28 * bool(button))
    for knob, seen in parts.knobs().items():
        if math.dist(seen, cursor) <= compass.KNOB + 1:
            sign = -knob.sign if knob.sign * camera.axes[2, knob.axis] > 1 - 1e-9 else knob.sign
            hint = f"Look from {'+' if sign > 0 else '−'}{'XYZ'[knob.axis]}  ·  drag to orbit"
            return Action((), turn, gestures.look_from(camera, knob.axis, sign), Hover(knob, hint, under))
    return Action((), turn, "", Hover("axes", "Drag to orbit  ·  click an axis to look along it", under))


def _pan(press: Press) -> Action | None:
    if press.button == "middle" or "alt" in press.keys:
        return Action(drag=gestures.pan(press.camera, press.cursor))
    return None


def _orbit_or_select(press: Press) -> Action | None:
    if press.button != "right":
        return None
    chosen = press.point or (None if press.link is None else Point(press.link))
    return Action(drag=gestures.orbit(press.camera, press.cursor), click=f"select {point_word(chosen)}")


def _pin(press: Press) -> Action | None:
    if "ctrl" not in press.keys:
        return None
    return Action((f"pin {point_word(press.point)} toggle",)) if press.point else Action()


def _turn_by_hand(press: Press) -> Action | None:
    return build_presses.turn_by_hand(press) if "shift" in press.keys else None


def _limit(press: Press) -> Action | None:
    if not (press.sandbox.selected and press.sandbox.base.settings.limits):
        return None
    index, q = press.sandbox.selected.joint, press.lane.pose
    grips = stops.grips(press.rig, press.posed, index, q)
    name = picking.nearest({name: press.camera.flat(at) for name, at in grips.items()}, press.cursor, 9)
    if name is None:
        return None
    new = name not in stops.grips(press.rig, press.posed, index)
    if new and press.point and press.distance(press.posed.place(press.point)) < press.distance(grips[name]):
        return None
    what = {"min": "lower limit", "max": "upper limit", "cone": "cone"}[name]
    return Action(
        drag=gestures.move_limit(press.camera, press.rig, press.posed, q, index, name, press.cursor),
        click="" if new else None,
        hover=press.hover(grips[name], f"Drag to {'set' if new else 'move'} the {what}", 9),
    )


HANDLERS: list[Callable[[Press], Action | None]] = [
    _legend,
    _compass,
    _pan,
    _orbit_or_select,
    obstacle_presses.remove,
    build_presses.looping,
    _pin,
    _turn_by_hand,
    _limit,
    build_presses.build,
    goal_presses.marker,
    goal_presses.pole,
    ghost_presses.badge,
    goal_presses.limb,
    goal_presses.handle,
    goal_presses.joint,
    ghost_presses.body,
    obstacle_presses.drag,
    goal_presses.anywhere,
]


def action_of(press: Press) -> Action:
    """What the press does."""
    return next((action for handler in HANDLERS if (action := handler(press)) is not None), Action())
