"""The timeline's strip: a row of buttons, and under it a ruler with the keys and the playhead."""

import math
from typing import TYPE_CHECKING

from imgui_bundle import imgui

from ..render import palette
from ..render.camera import Rect
from ..render.text import SMALL
from ..scene.animation import acts
from ..scene.timeline import LONGEST, Key
from .toolkit import paint
from .toolkit.context import region
from .toolkit.controls import Controls, Option
from .toolkit.theme import packed

if TYPE_CHECKING:
    from .screen import Screen

HEIGHT = 84  # points
_LEAST_SPAN = 4.0  # seconds
_LABEL_ROOM = 56  # points between the ruler's numbers, at least


class TimelineStrip:
    """Draws the timeline, and keeps what a drag on it needs."""

    def __init__(self, screen: "Screen") -> None:
        self._screen, self._controls = screen, Controls(screen)
        self._span = _LEAST_SPAN  # the seconds that the ruler shows
        self._track = Rect(0, 0, 1, 1)
        self._pressed = 0.0  # where the mouse took hold of a key
        self._scrubbed = ""  # the last command of the drag on the ruler

    def draw(self, area: Rect) -> None:
        """Call it inside an ImGui frame."""
        with region("timeline", area):
            paint.box(area._replace(height=1), palette.AXIS, 0)
            self._buttons(Rect(area.x + 10, area.y + 8, area.width - 20, 24))
            self._ruler(Rect(area.x + 4, area.y + 36, area.width - 8, area.height - 40))

    def _buttons(self, row: Rect) -> None:
        sandbox, left = self._screen.sandbox, row.x
        scene = sandbox.base

        def cell(width: float, gap: float = 4) -> Rect:
            nonlocal left
            left += width + gap
            return row._replace(x=left - width - gap, width=width)

        def button(name: str, rect: Rect, tip: str, command: str, on: bool = False, label: str = "") -> None:
            paint.box(rect, palette.BACKGROUND)
            self._controls.row(f"timeline.{name}", rect, tip, command, on)
            paint.text(rect, label or name, palette.TEXT, SMALL, 0.5)

        playing = sandbox.playing and not sandbox.halted
        button("Play", cell(48), "Play or pause (Shift+Space).", "play toggle", playing, "Pause" * playing)
        button("Loop", cell(44), "Start again at the end.", "play loop toggle", scene.timeline.loop)
        now = f"{scene.time:.2f}"
        self._controls.field(
            "timeline.time",
            cell(52, 12),
            "The time in seconds.",
            "time SECONDS",
            now,
            "time {}".format,
            SMALL,
        )
        button("Key", cell(40), "Key the goals where they are, at this time (K).", "key")
        if scene.timeline.key_at(scene.time):
            button("Delete", cell(52, 12), "Delete the key at this time.", "key delete")
        else:
            paint.text(cell(52, 12), "Delete", palette.FAINT, SMALL, 0.5)
        if scene.clips or sandbox.motion:
            self._clips(cell(max(min(200, row.right - left - 100), 60), 8))
        if scene.clip:
            tip = f"Lay the goal on {scene.goals[sandbox.active].subject(scene.rig)} over the clip."
            button(
                "Overlay", cell(60, 12), tip, "overlay toggle", sandbox.effector in scene.timeline.overlaid
            )
        room = row._replace(x=left, width=row.right - 30 - left)
        if room.width > 150:
            paint.text(room, self._advice(), palette.SOFT, SMALL)
        button("Hide", paint.last(row, 24), "Hide the timeline.", "timeline off", label="×")

    def _advice(self) -> str:
        scene = self._screen.sandbox.base
        if scene.clip:
            held = dict.fromkeys(
                g.subject(scene.rig) for g in scene.goals if g.effector in scene.timeline.overlaid
            )
            if held:
                return f"Over the clip: {', '.join(held)}"
            following = scene.goals is self._screen.sandbox.timeline_goals
            return (
                "The goals follow the clip" if following else "Play, or drag along the ruler, to see the clip"
            )
        return ("Place the goals, then Key", "Pick another time, move a goal, Key", "")[
            min(len(scene.timeline.keys), 2)
        ]

    def _clips(self, rect: Rect) -> None:
        sandbox = self._screen.sandbox
        options = [Option("No clip", "Play the keys alone.", "clip off")]
        options += [
            Option(clip.name, f"{clip.seconds:.3g} s.", f"clip {n}")
            for n, clip in enumerate(sandbox.base.clips, 1)
        ]
        if sandbox.motion:
            options.append(Option("The recording", "Keep it as a clip.", "clip recording"))
        chosen = sandbox.base.clip
        shown = Option(chosen.name if chosen else "No clip", "The clip that plays.", "clip NAME")
        self._controls.choice(
            "timeline.clip", rect, shown, lambda: [option.label for option in options], options.__getitem__
        )

    def _x(self, time: float) -> float:
        return self._track.x + self._track.width * time / self._span

    @property
    def _tick(self) -> float:
        """The seconds between the ruler's numbers: 1, 2 or 5 times a power of ten."""
        least = self._span * _LABEL_ROOM / self._track.width
        power = 10.0 ** math.floor(math.log10(least))
        return next(power * n for n in (1, 2, 5, 10) if power * n >= least)

    def _mouse_time(self) -> float:
        """The time under the mouse, to a tenth of a tick."""
        share = min(max((imgui.get_mouse_pos().x - self._track.x) / self._track.width, 0.0), 1.0)
        step = self._tick / 10
        return min(round(round(share * self._span / step) * step, 3), LONGEST)

    def _ruler(self, area: Rect) -> None:
        scene = self._screen.sandbox.base
        self._track = track = Rect(area.x + 14, area.y + 19, max(area.width - 28, 1), 20)
        last = max([scene.duration, *scene.timeline.times[-1:]])
        if not imgui.is_any_item_active():  # The scale holds still under a drag.
            wanted = max(1.25 * last, 1.0 if scene.clip else _LEAST_SPAN)
            self._span = wanted if scene.time <= wanted else max(self._span, scene.time)
        paint.box(track, palette.BACKGROUND, 3)
        if scene.duration:
            colour = palette.mixed(palette.BACKGROUND, palette.BLUE, 0.45 if scene.clip else 0.2)
            paint.box(track._replace(width=self._x(scene.duration) - track.x), colour, 3)
        for n in range(int(self._span / self._tick + 1e-9) + 1):
            x = round(self._x(n * self._tick))
            paint.box(Rect(x, track.y - 3, 1, 7), palette.FAINT, 0)
            paint.text(Rect(x - 26, area.y, 52, 16), f"{n * self._tick:g}", palette.SOFT, SMALL, 0.5)
        x = round(self._x(min(scene.time, self._span)))
        paint.box(Rect(x - 1, track.y - 4, 2, track.height + 8), palette.SKY, 1)
        hovered = [self._key(key) for key in scene.timeline.keys]
        if not any(hovered):
            self._scrub(area)

    def _scrub(self, area: Rect) -> None:
        tip = "Drag to move through time, in seconds."
        self._controls.area("timeline.ruler", area, tip, "time SECONDS")
        if imgui.is_item_activated():
            self._scrubbed = ""
        if (imgui.is_item_active() or imgui.is_item_deactivated()) and imgui.is_mouse_pos_valid():
            line = f"time {self._mouse_time()}"
            if line != self._scrubbed:
                self._scrubbed = line
                self._screen.issue(line)

    def _key(self, key: Key) -> bool:
        """Returns whether the mouse is on it."""
        scene, time, y = self._screen.sandbox.base, key.time, self._track.y + self._track.height / 2
        tip = f"The key at {time:g} s. Click to go there, drag to move it, right-click to delete it."
        place = Rect(self._x(time) - 7, y - 10, 14, 20)
        self._controls.area(f"timeline.key.{time}", place, tip, "key move")
        released, hovered = imgui.is_item_deactivated(), imgui.is_item_hovered()
        if imgui.is_item_activated():
            self._pressed = imgui.get_mouse_pos().x
        if (imgui.is_item_active() or released) and imgui.is_mouse_pos_valid():
            time = self._mouse_time() if abs(imgui.get_mouse_pos().x - self._pressed) > 4 else time
        if released:
            self._screen.issue(f"time {time}" if time == key.time else f"key move {key.time} {time}")
        elif imgui.is_item_clicked(imgui.MouseButton_.right):
            self._screen.issue(f"key delete {time}")
        points = {name.point for name in key.targets}
        acting = any(acts(scene, goal) for goal in scene.goals if goal.effector in points)
        lit = hovered or abs(scene.time - time) <= 5e-4
        colour, x = palette.TEXT if lit else palette.ORANGE if acting else palette.FAINT, self._x(time)
        imgui.get_window_draw_list().add_quad_filled(
            (x, y - 7), (x + 7, y), (x, y + 7), (x - 7, y), packed(colour)
        )
        return hovered
