"""Words over the picture: the hint, messages, captions, headings and the list of keys."""

import math
from typing import TYPE_CHECKING, NamedTuple

from imgui_bundle import ImVec2, ImVec4, imgui

from ..errors import counted
from ..render import palette
from ..render.camera import Rect
from ..render.canvas import Canvas
from ..render.palette import Colour
from ..render.text import BODY, LARGE, SMALL, STRONG, Style
from ..sandbox.lanes import Lane
from ..sandbox.state import Sandbox
from ..solvers.table import SOLVERS
from .bindings import BINDINGS
from .panel import error_text, time_text
from .toolkit.context import region
from .toolkit.items import described
from .toolkit.theme import CHOSEN

if TYPE_CHECKING:
    from .screen import Screen

_FOOT = 32  # points, for a card's buttons
_CARD = palette.faded(palette.PANEL, 0.94)


class Banner(NamedTuple):
    """A centred card of words."""

    card: Rect
    lines: tuple[str, ...]
    colour: Colour
    style: Style


def banner(
    canvas: Canvas,
    area: Rect,
    bottom: float,
    text: str,
    colour: Colour,
    style: Style = BODY,
    buttons: bool = False,
) -> Banner:
    """Lays out a banner that stands on `bottom`, with room below its words for buttons if asked."""
    lines = canvas.wrapped(text, min(area.width - 56, 760), style, most=7)
    width = max(224 * buttons, *(canvas.width(line, style) for line in lines)) + 28
    height = len(lines) * _pitch(style) + 14 + _FOOT * buttons
    card = Rect(area.x + (area.width - width) / 2, bottom - height, width, height)
    return Banner(card, tuple(lines), colour, style)


def caption(canvas: Canvas, area: Rect, bottom: float, text: str, buttons: bool) -> Banner:
    """The banner for a script's words."""
    style = LARGE if area.width > 700 else BODY
    return banner(canvas, area, bottom, text or "The script is waiting.", palette.TEXT, style, buttons)


def _pitch(style: Style) -> int:
    return round(1.4 * style.size)


def draw_banner(canvas: Canvas, banner: Banner) -> None:
    """The card, and its words."""
    card, lines, colour, style = banner
    canvas.box(card, _CARD, 8)
    for index, line in enumerate(lines):
        canvas.text(line, card.x + 14, card.y + 7 + (index + 0.5) * _pitch(style), colour, style)


def draw_buttons(screen: "Screen", card: Rect) -> None:
    """Go on and Stop at the foot of a card, within ImGui's frame."""
    with region("answers", Rect(card.x, card.bottom - _FOOT, card.width, _FOOT)):
        # Stop never takes the place of Go on, where a second click would hit it.
        imgui.set_cursor_pos_x(card.width - 14 - 108 - 116 * bool(screen.waiting or screen.sandbox.caption))
        if imgui.button("Stop" if screen.recording else "Stop (Esc)", ImVec2(108, 0)):
            screen.issue("STOP" if screen.waiting or screen.working else "record off")
        described(screen, "Stop", "End the script, lesson or recording")
        if screen.waiting:
            imgui.same_line()
            imgui.push_style_color(imgui.Col_.button.value, ImVec4(*CHOSEN))
            if imgui.button("Go on (Enter)", ImVec2(108, 0)):
                screen.issue("GO ON")
            imgui.pop_style_color()
            described(screen, "Go on", "Go on to the next part")


def recording_text(sandbox: Sandbox) -> str:
    """That a recording is on, and how long it is."""
    seconds = int(sandbox.motion.times[-1]) if sandbox.motion else 0
    return f"Recording  {seconds // 60}:{seconds % 60:02}{'  ·  paused' * sandbox.halted}"


def hint(sandbox: Sandbox) -> str:
    if "build" in sandbox.switches:
        return "Click to lay a bone  ·  click a joint to branch  ·  Ctrl-click: anchor  ·  Delete removes  ·  B ends"
    if sandbox.halted:
        return "Paused  ·  Space runs  ·  full stop steps  ·  H for help"
    orbit = "" if sandbox.base.rig.tree.planar else "  ·  right-drag to orbit"
    return f"Drag to move the goal{orbit}  ·  ~ or F1 console  ·  H help"


def draw_notes(canvas: Canvas, area: Rect, top: float, notes: list[tuple[str, Colour]]) -> list[Rect]:
    """A pane's own remarks, from its top left. Returns their cards."""
    cards = []
    style = BODY if area.width > 520 else SMALL
    for text, colour in notes:
        lines = canvas.wrapped(text, min(area.width - 40, 620) - 70 * (area.width > 520), style, most=6)
        pitch = style.size + 5
        card = Rect(
            area.x + 8, top, max(canvas.width(line, style) for line in lines) + 18, len(lines) * pitch + 10
        )
        canvas.box(card, _CARD, 6)
        for index, line in enumerate(lines):
            canvas.text(line, card.x + 9, top + 5 + (index + 0.5) * pitch, colour, style)
        cards.append(card)
        top = card.bottom + 4
    return cards


def lane_digit(lane: Lane) -> str:
    """The key that chooses the lane's solver."""
    return str(list(SOLVERS).index(lane.player.run.task.settings.solver) + 1)


def _rows_of_readings(pane: Rect) -> int:
    return 1 if pane.width > 430 else 2


def heading_area(pane: Rect) -> Rect:
    """The top of a runner's pane."""
    return pane._replace(height=28 + 15 * _rows_of_readings(pane))


class Heading(NamedTuple):
    """What a runner's pane says of it."""

    label: str
    status: str
    readings: tuple[str, ...]


def heading(lane: Lane) -> Heading:
    """A runner's name and readings, as they are now."""
    readings = (
        counted(lane.iterations, "iteration"),
        f"error {error_text(lane)}",
        time_text(lane.player.seconds),
        f"turned {math.degrees(lane.player.rotation):,.0f}°",
    )
    return Heading(f"{lane_digit(lane)}  {lane.label.replace(':', ' ')}", lane.status, readings)


def draw_heading(canvas: Canvas, area: Rect, heading: Heading, colour: Colour) -> None:
    """Draws it at the top of its pane."""
    label, readings = heading.label, heading.readings
    left, right, status = area.x + 10, area.right - 10, heading.status.replace("_", " ")
    rows = (
        ["  ·  ".join(readings)]
        if _rows_of_readings(area) == 1
        else [" · ".join(readings[::2]), " · ".join(readings[1::2])]
    )
    canvas.box(heading_area(area), palette.faded(palette.BACKGROUND, 0.95))
    canvas.text(status, right, area.y + 15, palette.STATUS[heading.status], SMALL, 1.0)
    room = right - left - canvas.width(status, SMALL) - 8
    style = STRONG if canvas.width(label, STRONG) <= room else SMALL
    canvas.text(canvas.shortened(label, room, style), left, area.y + 15, colour, style)
    for index, row in enumerate(rows):
        canvas.text(
            canvas.shortened(row, right - left, SMALL), left, area.y + 33 + 15 * index, palette.SOFT, SMALL
        )


def draw_pane_edges(canvas: Canvas, pane: Rect) -> None:
    """The lines below a runner's pane and to its right."""
    right, bottom = pane.right - 0.5, pane.bottom - 0.5
    canvas.path([(pane.x, bottom), (right, bottom), (right, pane.y)], palette.AXIS)


def draw_keys(canvas: Canvas, area: Rect) -> None:
    """The list of keys, over all else."""
    groups = list(BINDINGS.items())
    columns = [groups[:3], groups[3:]]
    height = max(sum(34 + 20 * len(rows) for _, rows in column) for column in columns) + 24
    card = Rect(area.x + (area.width - 660) / 2, area.y + (area.height - height) / 2, 660, height)
    canvas.box(area, palette.faded(palette.INK, 0.6))
    canvas.box(card, palette.PANEL, 12)
    for x, column in zip((card.x + 28, card.x + 366), columns):
        y = card.y
        for title, rows in column:
            y += 34
            canvas.text(title, x, y, palette.SKY, STRONG)
            for row in rows:
                y += 20
                canvas.text(row.label, x, y, palette.TEXT)
                canvas.text(row.meaning, x + (116 if column is columns[0] else 72), y, palette.SOFT)
