"""The whole picture: panes, plot, panel, words and console. The window and `ikdemo render` both draw this."""

import time
from functools import cached_property, lru_cache, partial

from ..formats.meshes import mesh_trouble
from ..kinematics.rig import Rig
from ..kinematics.rotations import Array
from ..render import gauges, palette
from ..render.camera import Camera, Rect
from ..render.canvas import Canvas
from ..render.filling import Filling
from ..render.hover import Hover, draw_hover
from ..render.joint_chart import Chart
from ..render.joint_map import JointMap
from ..render.path_plot import PathPlot
from ..render.path_view import PlotView
from ..render.still import Still
from ..render.world import World
from ..sandbox.state import Sandbox
from . import lesson_card, overlays, panel, plot
from .areas import Layout, divide
from .console import Console, Kind
from .console_view import console_area, draw_console
from .equation import Strip, strip_height
from .menus import bar
from .menus.chooser import Chooser
from .timeline import TimelineStrip
from .toolkit.context import Context

_LONGEST_MESSAGE = 400  # letters


@lru_cache(maxsize=1)
def _foreign_letters(rig: Rig) -> str:
    names = [rig.name, *(joint.name for joint in rig.joints), *rig.tip_names]
    return "".join({letter for name in names if not name.isascii() for letter in name})


class Screen:
    """Lays out and draws all that the window shows."""

    def __init__(self, sandbox: Sandbox, menus: bool = True) -> None:
        self._menus = menus
        self.sandbox, self.canvas, self.console = sandbox, Canvas(), Console()
        self.world, self._filling = World(self.canvas), Filling()
        self._joint_map = JointMap(self.canvas)
        self._path_view = PlotView(self.canvas)
        self._strip, self._still = Strip(self.canvas), Still(1 / 15)
        self.cursor: tuple[float, float] | None = None  # where the mouse is over the scene, while explaining
        self.size, self.scale = (1280, 800), 1.0
        self.lit: object = None  # the handle under the mouse
        self.preview: Array | None = None  # where the next bone would end
        self.hurried = False  # whether to give up smooth meshes, and some of the panel's updates, for speed
        self.waiting = self.working = self.recording = False
        self.message, self.message_kind, self.message_ends = "", "note", 0.0
        self.controls: dict[str, Rect] = {}  # where each control was last drawn, by name
        self.issued: list[str] = []  # the commands of controls, which the window runs once the frame is drawn
        self.chooser, self._timeline = Chooser(self), TimelineStrip(self)
        self._cards: list[Rect] = []  # over the scene, where they take the mouse
        self._headings: list[overlays.Heading] = []
        self._checked: object = None

    @cached_property
    def toolkit(self) -> Context:
        """The context of the window's controls."""
        return Context()

    @cached_property
    def _picture_toolkit(self) -> Context:
        """Pictures have their own, so that taking one closes no menu and ends no drag."""
        return Context()

    def close(self) -> None:
        """Frees the contexts."""
        for name in ("toolkit", "_picture_toolkit"):
            if name in vars(self):
                vars(self)[name].close()

    def issue(self, line: str) -> None:
        """Runs a control's command after this frame, so that nothing changes while it is being drawn."""
        self.issued.append(line)

    def covers(self, cursor: tuple[float, float]) -> bool:
        """Whether a click at this place, in points, is for something other than the scene."""
        layout = self.layout()
        return (
            self.toolkit.popup
            or "keys" in self.sandbox.switches
            or self.over_console(cursor)
            or not any(area.holds(*cursor) for area in (layout.field, layout.path))
            or any(card.holds(*cursor) for card in self._cards)
        )

    def over_console(self, cursor: tuple[float, float]) -> bool:
        """Whether the console is open at this place."""
        return self.console.open and console_area(self.layout().main).holds(*cursor)

    def tell(self, text: str, kind: Kind) -> None:
        """Writes to the console, and while that is closed shows the text for a few seconds."""
        self.console.write(text, kind)
        if kind != "typed" and not self.console.open:
            text, now = text.partition("\nUsage:")[0], time.monotonic()
            if len(text) > _LONGEST_MESSAGE:
                text = f"{text[: _LONGEST_MESSAGE - 60].rsplit(' ', 1)[0]} … The console (~) has the rest."
            fresh = self.message and self.message_ends - now > 2.9 + len(self.message) / 25  # Then keep both.
            self.message = f"{self.message}\n{text}"[-900:] if fresh and text not in self.message else text
            self.message_kind, self.message_ends = kind, now + 3 + len(self.message) / 25

    def layout(self) -> Layout:
        """The layout for the current size and switches."""
        whole = Rect(0, 0, self.size[0] / self.scale, self.size[1] / self.scale)
        foot = partial(lesson_card.height, self)
        sandbox, solved = self.sandbox, self.sandbox.shown_path
        strips = solved.rig.tree.dof if solved else 0
        return divide(whole, bar.HEIGHT * self._menus, sandbox.switches, len(sandbox.lanes), foot, strips)

    def camera(self, pane: Rect) -> Camera:
        """The camera that draws and picks in a pane."""
        top = 42.0 * self.sandbox.racing  # Leave room for the heading, and for the equation under it.
        if strip := strip_height(self.sandbox, pane):
            top += strip + 16 * (self.sandbox.racing and pane.width <= 430)
        pane = Rect(pane.x, pane.y + top, pane.width, max(pane.height - top, 1))
        return self._filling.camera(self.sandbox, pane)

    def joint_chart(self) -> Chart | None:
        """Joint space and its place on the screen, if it is on show."""
        if "jointspace" not in self.sandbox.switches:
            return None
        area = self.layout().joint_space
        below = min(170, 0.3 * area.height) if self.sandbox.caption else 42  # for the caption or the hint
        return self._joint_map.chart(self.sandbox, area._replace(height=area.height - below))

    def path_plot(self) -> PathPlot | None:
        """The plot of the path that was followed, if it is on show."""
        solved = self.sandbox.shown_path
        return self._path_view.plot(solved, area) if solved and (area := self.layout().path).height else None

    def draw(self, bare: bool = False) -> None:
        """`bare` leaves out what only someone at the window needs: the console, messages, hints and open menus."""
        canvas, sandbox, layout = self.canvas, self.sandbox, self.layout()
        self._check_meshes()
        canvas.begin(*self.size, self.scale)
        canvas.clear(palette.BACKGROUND, depth=True)
        banners = self._banners(layout, bare)
        toolkit = self._draw_beside(layout, bare, banners)
        canvas.send()
        if toolkit:  # Otherwise they wait with the panel's readings.
            self._headings = [overlays.heading(lane) for lane in sandbox.lanes if sandbox.racing]
        cards = self._draw_panes(layout, bare)
        lit = self.lit if isinstance(self.lit, Hover) and not bare else Hover()
        if chart := self.joint_chart():
            self._joint_map.draw(sandbox, chart)
            if lit.part == "joint space":
                draw_hover(canvas, layout.joint_space, lit)
        if path := self.path_plot():
            self._path_view.draw(path, sandbox.solved_row)
        if sandbox.course:
            canvas.clip(layout.lesson)
            lesson_card.draw_words(canvas, layout.lesson, sandbox.course, sandbox.caption)
        canvas.clip(layout.field)
        for banner in banners:
            canvas.cached(overlays.draw_banner, banner)
            canvas.flush()
        if lit.part == "path":
            canvas.clip(layout.main)
            draw_hover(canvas, layout.main, lit)
            canvas.clip(layout.field)
        if not bare:
            self._cards = cards + [banner.card for banner in banners]
            if self.console.open:
                draw_console(canvas, self.console, console_area(layout.main), self.working)
        if toolkit:
            toolkit.draw(canvas, beside=False)
        if "keys" in sandbox.switches:
            overlays.draw_keys(canvas, layout.whole)
        canvas.end()

    def _draw_beside(self, layout: Layout, bare: bool, banners: list[overlays.Banner]) -> Context | None:
        """Draws the menu bar, the panel and the backgrounds. Returns the context that has the other controls.

        In a hurry, and with no other controls, most frames show a copy of the bar and the panel.
        """
        canvas, areas = self.canvas, (layout.side, layout.whole._replace(height=layout.main.y))
        alone = (
            layout.rigs.height == layout.side.height and layout.rigs == layout.main and not self._stoppable
        )
        hurried = self.hurried and alone and not (bare or self.toolkit.frames_due or self.toolkit.popup)
        if hurried and self._still.holds(canvas, areas):
            self._still.show(canvas)
            return None
        for area, colour in (
            (layout.side, palette.PANEL),
            (layout.timeline, palette.PANEL),
            (layout.plot, palette.PLOT),
            (layout.joint_space, palette.PLOT),
            (layout.path, palette.PLOT),
        ):
            if area.width and area.height:
                canvas.clip(area)
                canvas.clear(colour)
        toolkit = self._declare_controls(layout, bare, banners)
        toolkit.draw(canvas, beside=True)
        if hurried:
            self._still.take(canvas, areas)
        else:
            self._still.forget()
        return toolkit

    def _draw_panes(self, layout: Layout, bare: bool) -> list[Rect]:
        """Returns the headings and cards that lie over them."""
        canvas, sandbox, cards = self.canvas, self.sandbox, []
        for lane, pane, colour in zip(sandbox.lanes, layout.panes, palette.LANES):
            canvas.clip(pane)
            camera, top = self.camera(pane), pane.y + 8
            self.world.cursor, self.world.cards = None if bare else self.cursor, self._cards
            self.world.multisampled = bare or not self.hurried
            notes = self.world.draw(sandbox, lane, camera, colour, None if bare else self.lit)
            if "build" in sandbox.switches:
                self._draw_next_bone(camera, bare)
            if sandbox.racing:
                cards.append(overlays.heading_area(pane))
                top = cards[-1].bottom + 2
            if height := strip_height(sandbox, pane):
                cards.append(Rect(pane.x, camera.rect.y - height, pane.width - sandbox.racing, height))
                self._strip.draw(sandbox, lane, cards[-1], colour)
                top = camera.rect.y + 8
            cards += overlays.draw_notes(canvas, pane, top, notes)
        canvas.clip(layout.field)
        for heading, pane, colour in zip(self._headings, layout.panes, palette.LANES):
            canvas.cached(overlays.draw_heading, pane, heading, colour)
            canvas.cached(overlays.draw_pane_edges, pane)
        if sandbox.map:
            canvas.flush()
            gauges.draw_legend(canvas, sandbox.map, layout.rigs, self.camera(layout.panes[0]).face_on)
        return cards

    def _banners(self, layout: Layout, bare: bool) -> list[overlays.Banner]:
        """The caption or the hint, and above it any message. In a lesson, the lesson's strip has the words."""
        canvas, sandbox, field = self.canvas, self.sandbox, layout.field
        bottom, buttons, banners = field.bottom - 10, self._stoppable and not bare, []
        if not sandbox.course and (sandbox.caption or self.waiting):
            banners.append(overlays.caption(canvas, field, bottom, sandbox.caption, buttons))
        elif not (sandbox.course or bare):
            text = "Working" if self.working else overlays.hint(sandbox)
            text = overlays.recording_text(sandbox) if self.recording else text
            colour = palette.VERMILION if self.recording else palette.SOFT
            banners.append(overlays.banner(canvas, field, bottom, text, colour, buttons=buttons))
        if self.message and not bare:
            colour = palette.ORANGE if self.message_kind == "error" else palette.TEXT
            bottom = banners[0].card.y if banners else bottom
            banners.append(overlays.banner(canvas, field, bottom - 6, self.message, colour))
        return banners

    @property
    def _stoppable(self) -> bool:
        return self.waiting or self.working or self.recording

    def _declare_controls(self, layout: Layout, bare: bool, banners: list[overlays.Banner]) -> Context:
        """Runs a frame of ImGui, and returns the context that can draw it."""
        toolkit, shown = self._picture_toolkit if bare else self.toolkit, self.controls
        toolkit.will_show(_foreign_letters(self.sandbox.base.rig))
        for _ in range(2 if bare else 1):  # ImGui lays some things out from their size in the frame before.
            self.controls = {}
            with toolkit.frame(layout.whole, self.scale):
                if "panel" in self.sandbox.switches:
                    panel.draw(self, layout.side)
                if "plot" in self.sandbox.switches:
                    plot.draw_plot(self.sandbox, layout.plot)
                if "timeline" in self.sandbox.switches:
                    self._timeline.draw(layout.timeline)
                if self._menus:
                    bar.draw(self)
                if not bare:
                    if self.sandbox.course:
                        lesson_card.draw_buttons(self, layout.lesson, self.sandbox.course)
                    elif self._stoppable:
                        overlays.draw_buttons(self, banners[0].card)
                    self.chooser.draw()
        if bare:
            self.controls = shown
        return toolkit

    def _draw_next_bone(self, camera: Camera, bare: bool) -> None:
        start = camera.flat(self.sandbox.scene.position(self.sandbox.growing))
        self.canvas.ring(start, 5, palette.YELLOW)
        if self.preview is not None and not bare:
            end = camera.flat(self.preview)
            self.canvas.segments(start, end, palette.faded(palette.YELLOW, 0.35), 12.0)
            self.canvas.segments(end, end, palette.YELLOW, 7.0)

    def _check_meshes(self) -> None:
        rig = self.sandbox.base.rig
        robot = (rig.name, rig.base_shapes, rig.joints[-1].shapes, len(rig.joints))
        if robot != self._checked:
            self._checked = robot
            if trouble := mesh_trouble(rig):
                self.sandbox.note(trouble)
