"""The strip above a pane's picture: the solver's rule, and while explaining, this step's numbers and gains."""

from ..render import palette
from ..render.camera import Rect
from ..render.canvas import Canvas
from ..render.explain_gains import draw_gains
from ..render.palette import Colour
from ..render.text import BODY, SMALL
from ..sandbox.explanation import explanation
from ..sandbox.lanes import Lane
from ..sandbox.state import Sandbox
from ..solvers.rules import RULES
from .typeset import Typesetter

_PLOTTED = 430  # points: the least width that has room for the gains beside the words
_TALL = 240  # points: the height of a narrower strip that has them below


def strip_height(sandbox: Sandbox, pane: Rect) -> float:
    """What the strip takes from the pane, in points. It does not change from step to step."""
    narrow = pane.width < _PLOTTED
    if "explain" in sandbox.switches:
        return min(_TALL if narrow else 168, round((0.33 if sandbox.racing else 0.45) * pane.height))
    if "equation" in sandbox.switches:
        return min(150 if narrow else 124, round(0.3 * pane.height))
    return 0


class Strip:
    """Draws the strip. Where room is short, what matters least is left out."""

    def __init__(self, canvas: Canvas) -> None:
        self._canvas, self._type = canvas, Typesetter(canvas)
        self._room, self._style = Rect(0, 0, 0, 0), SMALL

    def draw(self, sandbox: Sandbox, lane: Lane, area: Rect, colour: Colour) -> None:
        """Fills `area` for one lane, whose colour is given."""
        canvas, solver = self._canvas, lane.player.run.solver
        canvas.flush()
        canvas.box(area, palette.mixed(palette.BACKGROUND, palette.PANEL, 0.7))
        canvas.box(area._replace(y=area.bottom - 1, height=1), palette.RAISED)
        canvas.flush()
        self._room = Rect(area.x + 10, area.y + 7, area.width - 20, area.height - 10)
        told = explanation(lane) if "explain" in sandbox.switches else None
        plotted = told and told.gains and area.width >= _PLOTTED
        self._style, size = (BODY, 18) if area.width > (760 if plotted else 540) else (SMALL, 15)
        rule = RULES.get(solver.name)
        if told is None:
            if rule:
                self._formula(rule.tex, size + 1, palette.TEXT, 30)
                self._words(rule.when, palette.TEXT)
                self._words(rule.letters, palette.SOFT)
            else:
                self._words(f"{solver.name} is your own solver: its rule is its code.", palette.SOFT)
            return
        if told.gains and plotted:
            width = min(260, round(0.29 * area.width))
            draw_gains(
                canvas, self._room._replace(x=self._room.right - width, width=width), told.gains, colour
            )
            self._room = self._room._replace(width=self._room.width - width - 10)
        elif told.gains and area.height >= _TALL:
            self._room = self._room._replace(height=self._room.height - 92)
            draw_gains(canvas, self._room._replace(y=self._room.bottom, height=92), told.gains, colour)
        departures = " ".join(told.departures)
        needed, wanted = self._height(departures), self._height(departures) + self._height(told.caption)
        if rule:
            self._formula(rule.tex, size, palette.TEXT, wanted + 28 * bool(told.tex))
        if told.tex:
            self._formula(told.tex, size - 1, palette.SKY, max(needed, min(wanted, self._room.height - 24)))
        self._words(told.caption, palette.TEXT, needed)
        self._words(departures, palette.ORANGE)
        for text in (rule.letters, rule.when) if rule and not sandbox.racing else ():
            if self._height(text) <= self._room.height:
                self._words(text, palette.SOFT)

    def _height(self, text: str) -> float:
        lines = self._canvas.wrapped(text, self._room.width, self._style) if text else []
        return len(lines) * (self._style.size + 4)

    def _use(self, height: float) -> None:
        self._room = self._room._replace(y=self._room.y + height, height=self._room.height - height)

    def _formula(self, tex: str, size: float, colour: Colour, spare: float) -> None:
        """Leaves `spare` points below. If it is too wide, its parts go one under another."""
        for parts in ([tex], tex.split(r",\quad")):
            top = self._room.y
            for part in parts:
                room = self._room._replace(height=self._room.height - spare - 3)
                if used := self._type.draw(part, room, size if len(parts) == 1 else size - 3, colour):
                    self._use(used + 3)
            if self._room.y > top:
                return

    def _words(self, text: str, colour: Colour, spare: float = 0) -> None:
        canvas, style, pitch = self._canvas, self._style, self._style.size + 4
        lines = canvas.wrapped(text, self._room.width, style) if text else []
        most = max(0, int((self._room.height - spare) // pitch))
        if 0 < most < len(lines):
            lines[most - 1] = canvas.shortened(" ".join(lines[most - 1 :]), self._room.width, style)
        for line in lines[:most]:
            canvas.text(line, self._room.x, self._room.y + pitch / 2, colour, style)
            self._use(pitch)
