"""Words over the picture: the hint, messages, captions, the selected joint's card and the list of keys."""

import math

from ..errors import counted
from ..render import palette
from ..render.camera import Rect
from ..render.canvas import Canvas
from ..render.palette import Colour
from ..render.text import BODY, LARGE, SMALL, STRONG, Style
from ..sandbox.commands.joints import describe
from ..sandbox.lanes import Lane
from ..sandbox.state import Sandbox
from .bindings import BINDINGS
from .panel import error_text, time_text

_CARD = palette.faded(palette.PANEL, 0.94)


def draw_banner(
    canvas: Canvas,
    area: Rect,
    bottom: float,
    text: str,
    colour: Colour,
    style: Style = BODY,
    footer: str = "",
) -> float:
    """A centred card that stands on `bottom`. Returns where the next one can stand."""
    lines = canvas.wrapped(text, min(area.width - 56, 760), style, most=7)
    pitch = round(1.4 * style.size)
    width = max(canvas.width(footer, SMALL), *(canvas.width(line, style) for line in lines)) + 28
    height = len(lines) * pitch + 14 + 20 * bool(footer)
    card = Rect(area.x + (area.width - width) / 2, bottom - height, width, height)
    canvas.box(card, _CARD, 8)
    for index, line in enumerate(lines):
        canvas.text(line, card.x + 14, card.y + 7 + (index + 0.5) * pitch, colour, style)
    canvas.text(footer, card.right - 14, card.bottom - 15, palette.SKY, SMALL, 1.0)
    return card.y - 6


def draw_caption(canvas: Canvas, area: Rect, bottom: float, text: str, waiting: bool) -> float:
    footer = "Enter: go on     Esc: stop" if waiting else ""
    return draw_banner(
        canvas,
        area,
        bottom,
        text or "The script is waiting.",
        palette.TEXT,
        LARGE if area.width > 700 else BODY,
        footer,
    )


def hint(sandbox: Sandbox) -> str:
    if "build" in sandbox.switches:
        return "Click to lay a bone  ·  click a joint to branch  ·  Delete removes  ·  B ends"
    if sandbox.halted:
        return "Paused  ·  Space runs  ·  full stop steps  ·  H for help"
    orbit = "" if sandbox.base.rig.tree.planar else "  ·  right-drag to orbit"
    return f"Drag to move the goal{orbit}  ·  ~ or F1 console  ·  H help"


def draw_notes(canvas: Canvas, area: Rect, top: float, notes: list[tuple[str, Colour]]) -> None:
    """A pane's own remarks, from its top left."""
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
        top = card.bottom + 4


def draw_lane_heading(canvas: Canvas, area: Rect, number: int, lane: Lane, colour: Colour) -> float:
    """Returns where it ends."""
    left, right, status = area.x + 10, area.right - 10, lane.status.replace("_", " ")
    readings = [
        counted(lane.iterations, "iteration"),
        f"error {error_text(lane)}",
        time_text(lane.player.seconds),
        f"turned {math.degrees(lane.player.rotation):,.0f}°",
    ]
    rows = (
        ["  ·  ".join(readings)]
        if area.width > 430
        else [" · ".join(readings[::2]), " · ".join(readings[1::2])]
    )
    canvas.box(Rect(area.x, area.y, area.width, 28 + 15 * len(rows)), palette.faded(palette.BACKGROUND, 0.95))
    canvas.text(status, right, area.y + 15, palette.STATUS[lane.status], SMALL, 1.0)
    label, room = f"{number}  {lane.label.replace(':', ' ')}", right - left - canvas.width(status, SMALL) - 8
    style = STRONG if canvas.width(label, STRONG) <= room else SMALL
    canvas.text(canvas.shortened(label, room, style), left, area.y + 15, colour, style)
    for index, row in enumerate(rows):
        canvas.text(
            canvas.shortened(row, right - left, SMALL), left, area.y + 33 + 15 * index, palette.SOFT, SMALL
        )
    return area.y + 30 + 15 * len(rows)


def draw_joint_card(canvas: Canvas, sandbox: Sandbox, index: int, area: Rect, bottom: float) -> None:
    values = describe(sandbox, index)
    rows = [(name, value) for name, value in values.items() if value != "-" and name != "name"]
    card = Rect(area.x + 10, bottom - 36 - 16 * len(rows), 200, 36 + 16 * len(rows))
    canvas.box(card, _CARD, 8)
    canvas.text(
        canvas.shortened(f"Joint {index + 1}: {values['name']}", 176, STRONG),
        card.x + 12,
        card.y + 16,
        palette.YELLOW,
        STRONG,
    )
    for row, (name, value) in enumerate(rows):
        canvas.text(name, card.x + 12, card.y + 36 + 16 * row, palette.SOFT, SMALL)
        canvas.text(
            canvas.shortened(value, 130, SMALL),
            card.right - 12,
            card.y + 36 + 16 * row,
            palette.TEXT,
            SMALL,
            1.0,
        )


def draw_keys(canvas: Canvas, area: Rect) -> None:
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
