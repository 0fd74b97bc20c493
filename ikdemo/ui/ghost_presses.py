"""A click on a ghost moves the rig to that solution. A drag from there moves the goal, as from anywhere."""

from ..render import ghosts
from ..render.hover import Hover
from ..sandbox.ghosts import shown
from . import picking
from .goal_presses import goal_drag
from .press import Action, Press


def _others(press: Press) -> list[ghosts.Ghost]:
    solutions = shown(press.sandbox)
    placed = ghosts.place(press.camera, solutions, press.lane.pose) if solutions else []
    return [ghost for ghost in placed if not ghost.taken]


def _go(press: Press, ghost: ghosts.Ghost) -> Action:
    x, y = ghost.badge.tolist()
    hover = Hover(ghost.part, f"Click to move to solution {ghost.number}", (x, y), ghosts.BADGE + 2)
    return Action((), goal_drag(press), f"solution {ghost.number}", hover)


def badge(press: Press) -> Action | None:
    """A ghost's number, which lies over the rig."""
    others = _others(press)
    index = picking.nearest(dict(enumerate(ghost.badge for ghost in others)), press.cursor, ghosts.BADGE + 1)
    return None if index is None else _go(press, others[index])


def body(press: Press) -> Action | None:
    """A ghost's bones."""
    others = _others(press)
    gaps = [
        picking.segment_distances(ghost.lines[:, 0], ghost.lines[:, 1], press.cursor).min()
        for ghost in others
    ]
    return _go(press, others[gaps.index(min(gaps))]) if gaps and min(gaps) <= 8 else None
