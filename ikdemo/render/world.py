"""One lane's picture of the world, layer by layer."""

from functools import cached_property, lru_cache, partial

import numpy as np

from ..analysis.manipulability import ellipsoid
from ..kinematics.floating import floating_joints
from ..kinematics.rotations import Array
from ..problem.constraints.obstacles import Floor
from ..problem.goals.goal import Goal
from ..sandbox.ghosts import shown, summary
from ..sandbox.lanes import Lane
from ..sandbox.state import Sandbox
from ..scene.scene import Scene
from . import backdrop, explain, figure, gauges, ghosts, obstacles, palette, stops
from .camera import Camera, Rect
from .canvas import Canvas
from .capsules import Capsules
from .compass import compass_of, draw_compass
from .explain_labels import Labels, around
from .hover import Hover, draw_hover, hint_card
from .loops import CurveLine, draw_anchors, draw_loops
from .markers import shapes
from .markers.centre_of_mass import draw_support
from .markers.marker import Placed
from .markers.table import MARKERS, handles, place
from .palette import Colour
from .path_view import PathLine
from .skin import Skin
from .solids import Solids
from .walk import Walk, walk

_GHOSTS = 6


class World:
    """Draws the backdrop, the rig, the gauges and the goals of one pane."""

    def __init__(self, canvas: Canvas) -> None:
        self.canvas, self._path = canvas, PathLine(canvas)
        self._obstacles = obstacles.ObstacleSolids()
        self._curve = CurveLine(canvas)
        self.cursor: tuple[float, float] | None = None  # where the mouse points into the scene
        self.cards: list[Rect] = []  # what lies over the scene, for labels to keep clear of
        self.multisampled = True  # whether a robot's solids have smooth edges

    @cached_property
    def _solids(self) -> Solids:
        return Solids()

    @cached_property
    def _skin(self) -> Skin:
        return Skin()

    @cached_property
    def _capsules(self) -> Capsules:
        return Capsules()

    @cached_property
    def _map(self) -> gauges.MapLayer:
        return gauges.MapLayer()

    def draw(
        self, sandbox: Sandbox, lane: Lane, camera: Camera, colour: Colour, lit: object
    ) -> list[tuple[str, Colour]]:
        """`lit` is the `Hover` of what is under the mouse. Returns the lines of text that go with the picture."""
        canvas, scene = self.canvas, sandbox.base
        rig, q, run = scene.rig, lane.pose, lane.player.run
        posed, flat = walk(rig, q), rig.tree.planar and camera.face_on
        selected = sandbox.selected.joint if sandbox.selected else None
        link = [] if selected is None else figure.rigid_link(rig, selected)
        meshes, hover = "meshes" in sandbox.switches, lit if isinstance(lit, Hover) else Hover()
        goals = place(scene, posed, sandbox.active)
        things = obstacles.painted(run, q, hover.part) if scene.obstacles else ()
        among = partial(self._obstacles.draw, camera, things) if things and not flat else None
        self._draw_backdrop(sandbox, lane, camera, posed, goals, flat)
        if things and flat:
            canvas.flush()
            obstacles.draw_flat(canvas, camera, things)
        elif things:
            obstacles.draw_on_ground(canvas, camera, things, *ground_of(sandbox))
        canvas.send()
        if lane.steps:
            earlier = lane.steps.ghosts(_GHOSTS if len(rig.joints) < 500 else 1)
            for age, ghost in enumerate(earlier, 1 - len(earlier)):
                figure.draw_ghost(
                    canvas,
                    camera,
                    rig,
                    walk(rig, ghost),
                    palette.mixed(palette.BACKGROUND, colour, 0.5 + 0.065 * age),
                )
        others = self._draw_solutions(sandbox, lane, camera, hover.part)
        figure.draw_rig(canvas, camera, rig, posed, colour, link, flat, meshes)
        if figure.dimensions_of(rig, meshes).has_visuals:
            skin = partial(self._skin.draw, camera, rig, posed.frames, link) if rig.character else None
            self._solids.draw(
                canvas, camera, posed.solids, link, among=among, skin=skin, multisampled=self.multisampled
            )
        elif among:
            among(canvas.area, canvas.depth_range)
        if among:
            obstacles.draw_grips(canvas, camera, things, hover.part)
        touching = self._capsules.draw(canvas, camera, scene, q) if "capsules" in sandbox.switches else []
        if run.task.settings.limits:
            canvas.flush()
            skinned = meshes and bool(rig.character and rig.character.surfaces)
            stops.draw_limits(canvas, camera, rig, posed, q, flat, selected, skinned)
        draw_loops(canvas, camera, scene, posed)
        if selected is not None:
            self._draw_selection(lane, camera, posed, selected, flat)
        gauges.draw_trail(canvas, camera, lane.trail)
        if solved := sandbox.shown_path:
            self._path.draw(solved, camera)

        notes = [(f"Stopped: {reason}", palette.ORANGE)] if (reason := lane.reason) else []
        notes += touching
        if scene.constrained and "jointspace" in sandbox.switches and lane is sandbox.lanes[0]:
            notes.append(("The map of joint space does not show which poses collide", palette.SOFT))
        if solutions := shown(sandbox):
            ghosts.draw_badges(canvas, others, hover.part)
            if lane is sandbox.lanes[0]:
                notes.append((summary(solutions), palette.TEXT if others else palette.ORANGE))
        if "ellipse" in sandbox.switches:
            shape = ellipsoid(run.problem, q, run.problem.effector_of[sandbox.active])
            gauges.draw_ellipsoid(canvas, camera, shape, rig.extent)
            ratio = f"least σ / greatest σ = {shape.ratio:.3f}"
            notes.append(
                (f"Near a singularity: {ratio}", palette.VERMILION)
                if shape.near_singular
                else (f"Manipulability: {ratio}", palette.PURPLE)
            )
        canvas.flush()
        if "build" not in sandbox.switches:
            self._draw_goals(sandbox, lane, camera, posed, goals, hover.part)
        if "explain" in sandbox.switches and lane.steps:
            pointed = explain.pointed_joint(camera, posed.starts, self.cursor)
            if pointed is None and lane.steps.shown and self.cursor:  # The arrows stand on the pose before.
                pointed = explain.pointed_joint(
                    camera, walk(rig, lane.steps.shown[0].start).starts, self.cursor
                )
            clear = self._kept_clear(sandbox, lane, camera, posed, goals)
            labels = Labels(
                canvas, camera.rect, [*clear, *filter(None, [hint_card(canvas, camera.rect, hover)])]
            )
            explain.draw_construction(
                canvas, camera, labels, lane.steps, selected if pointed is None else pointed
            )
        canvas.flush()
        draw_compass(canvas, compass_of(sandbox, lane, camera), hover.part)
        if hover.part != "path":
            draw_hover(canvas, camera.rect, hover)
        return notes

    def _draw_solutions(
        self, sandbox: Sandbox, lane: Lane, camera: Camera, lit: object
    ) -> list[ghosts.Ghost]:
        """Draws the ghosts, and returns them. The `lit` one shows a robot's meshes too."""
        if not (solutions := shown(sandbox)):
            return []
        rig, placed = sandbox.base.rig, ghosts.place(camera, solutions, lane.pose)
        ghosts.draw_bodies(self.canvas, camera, solutions, placed, lit)
        for ghost in placed:
            if ghost.part == lit and figure.dimensions_of(rig, "meshes" in sandbox.switches).has_visuals:
                posed = walk(rig, solutions.pose(ghost.number))
                skin = partial(self._skin.draw, camera, rig, posed.frames, ()) if rig.character else None
                self._solids.draw(
                    self.canvas, camera, posed.solids, (), 0.5, skin=skin, multisampled=self.multisampled
                )
        return placed

    def _kept_clear(
        self, sandbox: Sandbox, lane: Lane, camera: Camera, posed: Walk, goals: dict[int, Placed[Goal]]
    ) -> list[Rect]:
        """What no label may cover: the goals, the heads, the compass and the cards."""
        radius = float(figure.dimensions_of(sandbox.base.rig).radii[-1].max())
        head, compass = min(60.0, max(12.0, 2.2 * radius * camera.zoom)), compass_of(sandbox, lane, camera)
        clear = [*self.cards, *filter(None, [compass.button])]
        clear.append(around(camera.flat((posed.starts[-1] + posed.ends[-1]) / 2), head))
        if compass.centre is not None:
            clear.append(around(compass.centre, 38))
        for placed in goals.values():
            clear.append(around(MARKERS[placed.goal.kind].grip(camera, placed), 14))
            clear.append(around(camera.flat(placed.frame[:3, 3]), head))
        return clear

    def _draw_backdrop(
        self,
        sandbox: Sandbox,
        lane: Lane,
        camera: Camera,
        posed: Walk,
        goals: dict[int, Placed[Goal]],
        flat: bool,
    ) -> None:
        canvas, scene, run = self.canvas, sandbox.base, lane.player.run
        level, meshes = None, "meshes" in sandbox.switches
        if flat:
            canvas.cached(backdrop.draw_grid, camera, not (sandbox.racing or sandbox.map))
            if sandbox.map:
                self._map.draw(canvas, camera, sandbox.map)
        else:
            centre, radius = ground_of(sandbox)
            level = float(centre[camera.up_axis])
            canvas.cached(backdrop.draw_ground, camera, tuple(centre.tolist()), radius)
            ends, radii = figure.capsules(scene.rig, posed, meshes)
            backdrop.draw_shadow(canvas, camera, ends, radii[:, 0], level)
            if figure.dimensions_of(scene.rig, meshes).has_visuals:
                base = np.zeros(3) if figure.dimensions_of(scene.rig).has_base else posed.starts[0]
                above = np.vstack([posed.starts, base])[scene.rig.tree.parents]
                sticks = np.stack([posed.starts, above], axis=1)[
                    max(floating_joints(scene.rig), default=-1) + 1 :
                ]
                backdrop.draw_shadow(
                    canvas, camera, sticks, np.full(len(sticks), 0.035 * scene.rig.extent), level
                )
        if scene.loops:
            if "build" not in sandbox.switches:
                self._curve.draw(camera, scene, sandbox.effector, lane.pose)
        elif scene.rig.tree.planar and len(scene.effectors) == 1:
            bounds = run.problem.linkage.reach_bounds[run.task.settings.limits][0]
            canvas.cached(
                backdrop.draw_reach, camera, tuple(bounds.centre.tolist()), bounds.inner, bounds.outer
            )
        if sandbox.path:
            canvas.path(camera.flat([*sandbox.path[1][::4], sandbox.path[1][0]]), palette.FAINT, 1.2)
        if weighed := next((placed for placed in goals.values() if placed.goal.whole_rig), None):
            draw_support(canvas, camera, scene, posed.joints, weighed.frame[:, 3])
        for placed in goals.values():
            MARKERS[placed.goal.kind].draw_behind(canvas, camera, placed, level)
        if flat and not floating_joints(scene.rig):
            roots = camera.flat(scene.rig.tree.rests[scene.rig.tree.children[-1], :3, 3])
            size = 2.8 * figure.dimensions_of(scene.rig).radii[0, 0] * camera.zoom + 10
            canvas.segments(roots, roots, palette.RAISED, size)
        draw_anchors(canvas, camera, scene, posed)

    def _draw_selection(self, lane: Lane, camera: Camera, posed: Walk, index: int, flat: bool) -> None:
        """A ring at the joint, its axis, and the grips of its limits: hollow for those that it lacks."""
        canvas, task = self.canvas, lane.player.run.task
        rig, centre = task.rig, posed.starts[index]
        if rig.joints[index].kind in ("hinge", "slider") and not flat:
            half = posed.joints[index, :, :3] @ rig.tree.axes[index] * 44 / camera.zoom
            for colour, width in ((palette.INK, 4.5), (palette.YELLOW, 2.0)):
                canvas.path(camera.flat([centre - half, centre + half]), colour, width)
        canvas.flush()
        canvas.ring(camera.flat(centre), 11.5, palette.INK, 5)
        canvas.ring(camera.flat(centre), 10, palette.YELLOW, 2)
        if task.settings.limits:
            own = stops.grips(rig, posed, index)
            for name, grip in stops.grips(rig, posed, index, lane.pose).items():
                canvas.ring(camera.flat(grip), 7, palette.INK)
                canvas.ring(camera.flat(grip), 5, palette.YELLOW, 0 if name in own else 1.5)

    def _draw_goals(
        self,
        sandbox: Sandbox,
        lane: Lane,
        camera: Camera,
        posed: Walk,
        goals: dict[int, Placed[Goal]],
        lit: object,
    ) -> None:
        canvas, scene, run = self.canvas, sandbox.base, lane.player.run
        overall = lane.status
        beyond = () if overall == "reached" else run.problem.shortfall() > run.problem.tolerance
        missed = "running" if overall == "running" else "stalled"
        # Positions go last, so that their rings lie over the arrows that start there.
        for index, placed in sorted(goals.items(), key=lambda item: not item[1].goal.angular):
            if not (met := overall == "reached") and len(scene.goals) > 1:
                error = placed.goal.error(placed.frame, run.problem.scale)
                met = error @ error <= run.problem.stack.allowed[index]
            status = "reached" if met else "out_of_reach" if beyond[index] else missed
            MARKERS[placed.goal.kind].draw(canvas, camera, placed, status)
        for placed in goals.values():
            if placed.goal.priority > 1:
                shapes.draw_priority(
                    canvas, MARKERS[placed.goal.kind].grip(camera, placed), placed.goal.priority
                )
        shapes.draw_handles(canvas, handles(camera, goals), scene.rig.tree.planar, lit)
        if scene.pole and run.solver.uses_pole:
            shapes.draw_pole(
                canvas, camera, np.array(scene.pole), posed.starts[run.problem.linkage.kept[:2][-1]]
            )


def ground_of(sandbox: Sandbox) -> tuple[Array, float]:
    """The middle, (3,), and the radius of the ground in 3D. It lies on the highest floor, if there is one."""
    scene, centre = sandbox.base, _ground_centre(sandbox.home).copy()
    if heights := [each.height for each in scene.obstacles if isinstance(each, Floor)]:
        centre["xyz".index(scene.rig.up)] = max(heights)
    return centre, 0.85 * scene.rig.extent


@lru_cache(maxsize=2)
def _ground_centre(home: Scene) -> Array:
    """The middle of the ground: under the roots, at height zero or below all that the rig began with."""
    posed, up, reach = walk(home.rig, home.pose), "xyz".index(home.rig.up), home.rig.extent
    heights = np.concatenate([posed.starts, posed.ends])[:, up]
    centre: Array = posed.starts[home.rig.tree.parents < 0].mean(axis=0)
    centre[up] = min(0.0, heights.min()) - (0.3 * reach if np.abs(heights).max() < 0.01 * reach else 0.0)
    return centre
