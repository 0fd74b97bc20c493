"""Every menu and its items. A new feature adds a line here; its key is looked up in the bindings."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from ...analysis.maps import MAPS
from ...analysis.paths import PATHS
from ...formats.loading import PRESETS
from ...kinematics.floating import floating_joints
from ...sandbox import recovery
from ...sandbox.lessons import Lesson, lessons
from ...sandbox.recent import recent_files
from ...sandbox.state import Sandbox


class Item(NamedTuple):
    """One line of a menu. FILE in its command stands for a file that the user is asked for."""

    label: str
    command: str
    tip: str
    checked: Callable[[Sandbox], object] = lambda _: False
    enabled: Callable[[Sandbox], object] = lambda _: True


class Menu(NamedTuple):
    """A menu or submenu. Its entries are listed only while it is open; None is a rule between groups."""

    label: str
    entries: Callable[[], Sequence["Item | Menu | None"]]


_PRESETS = {
    "snake": "A flat chain that follows the mouse",
    "arm": "Two bones, solved exactly",
    "triangle": "A chain for the Target Triangle method",
    "leg": "A leg with limits on its joints",
    "tentacle": "Ball joints in 3D",
    "robot": "An industrial arm with a goal orientation",
    "human-arm": "A shoulder, an elbow and a wrist",
    "double-y": "A branching rig with several goals",
    "humanoid": "A whole body with several goals",
    "coil": "A curled chain that cannot pass through itself",
    "obstacles": "The snake among five obstacles that you can drag",
    "figure": "A figure that crouches, leans and keeps its balance",
    "four-bar": "A closed loop that draws its coupler curve",
    "five-bar": "Two motors that share one pen",
    "delta": "Three arms that keep a platform level",
}
_MAPS = {
    "reach": "Where the tip of a flat rig can go",
    "iterations": "How long the solver takes to each place",
}
_PATHS = {"circle": "round a circle", "eight": "round a figure of eight", "line": "out of reach and back"}


def _switch(label: str, name: str, tip: str) -> Item:
    return Item(label, f"{name} toggle", tip, lambda sandbox: name in sandbox.switches)


def _preset(name: str) -> Item:
    tip = _PRESETS.get(name, "Open this preset")
    return Item(name.capitalize(), f"load {name}", tip, lambda sandbox: sandbox.base.rig.name == name)


def _map(kind: str) -> Item:
    tip = _MAPS.get(kind, "Show no map")
    return Item(kind.capitalize(), f"map {kind}", tip, lambda s: (s.map.kind if s.map else "off") == kind)


def _path(name: str) -> Item:
    tip = f"Move the goal {_PATHS.get(name, 'by hand only')}"
    return Item(name.capitalize(), f"path {name}", tip, lambda s: (s.path[0] if s.path else "off") == name)


def _lesson(label: str, lesson: Lesson) -> Item:
    tip = "Play this lesson" if lesson.number is None else "Take the course from here"
    return Item(label, f"tour from {lesson.name}", tip, lambda s: s.course and s.course.lesson == lesson)


def lesson_list() -> list[Item | Menu | None]:
    """The lessons of the course, and under More any others."""
    every = lessons().values()
    course = [_lesson(f"{n}. {one.title}", one) for n, one in enumerate(every, 1) if one.number is not None]
    more = [_lesson(one.title, one) for one in every if one.number is None]
    return [*course, None, Menu("More", lambda: more)] if more else [*course]


def _recent() -> list[Item]:
    return [Item(path.name, f"recent {n}", f"Open {path}") for n, path in enumerate(recent_files(), 1)]


def _recording(sandbox: Sandbox) -> bool:
    return bool(sandbox.motion and sandbox.motion.running)


def _export() -> list[Item | None]:
    return [
        Item("Joint values as CSV…", "export FILE.csv", "Write the timeline, the recording or else the pose"),
        Item("Animation as BVH…", "export FILE.bvh upright", "Write the skeleton and its motion, with Y up"),
        Item("Rig and animation as GLB…", "export FILE.glb", "Write glTF, for game engines and Blender"),
        Item("Picture as PNG…", "screenshot FILE.png", "Save a picture of the window"),
        Item("Clip as GIF…", "record FILE.gif", "Record the window until you stop, for 30 s at most"),
        None,
        Item("Record the motion", "record toggle", "Keep each frame's pose for CSV or BVH", _recording),
        Item("Forget the motion", "record clear", "Export the pose alone again", enabled=lambda s: s.motion),
    ]


def _own_solver() -> list[Item | None]:
    return [
        Item("Load…", "solver load FILE", "Run a Python file as a solver, and reload it when it is saved"),
        None,
        Item(
            "Write a Jacobian example…", "solver example update FILE.py", "A commented update(J, e) to edit"
        ),
        Item("Write a sweep example…", "solver example sweep FILE.py", "A commented sweep(chain) to edit"),
    ]


def _file() -> list[Item | Menu | None]:
    return [
        Item("New rig", "new", "Start a rig from one bone, and click to lay more"),
        Item("Open…", "load FILE", "Open a saved scene, a robot or a character"),
        Menu("Open recent", _recent),
        Item(
            "Recover", "recover", "Open the last rig that was left unsaved", enabled=lambda _: recovery.kept()
        ),
        None,
        Item("Save", "save", "Save the rig, pose, goals, settings and view"),
        Item("Save as…", "save FILE.json", "Save the scene under another name"),
        Menu("Export", _export),
        None,
        Item("Follow a table…", "follow FILE", "Move the goal through the rows of a CSV table"),
        Item(
            "Follow on this branch…", "follow FILE keep-branch", "Follow a table from the pose's own branch"
        ),
        Item("Follow, slowed to fit…", "follow FILE slow", "Follow a timed table within the velocity limits"),
        Item("Run a script…", "exec FILE", "Run a text file of commands"),
        Menu("Your own solver", _own_solver),
        None,
        Item("Quit", "quit", "Close the window; an unsaved rig is kept for Recover"),
    ]


def _obstacles() -> list[Item | None]:
    return [
        Item("Add a sphere", "obstacle add sphere", "Drag it to move it, and its rim to resize it"),
        Item("Add a box", "obstacle add box", "Drag it to move it, and an edge or a dot to resize it"),
        Item("Add a floor", "obstacle add floor", "Keep the rig above a level; drag its edge to raise it"),
        None,
        Item(
            "Remove the newest",
            "obstacle remove",
            "Ctrl+click removes any one",
            enabled=lambda s: s.base.obstacles,
        ),
        Item(
            "Remove them all", "obstacle clear", "Remove every obstacle", enabled=lambda s: s.base.obstacles
        ),
    ]


def _loops() -> list[Item]:
    return [
        Item(
            "Join to the nearest point", "join", "Close a loop at the selected point, or the last bone's end"
        ),
        Item(
            "Part all",
            "part",
            "Open every loop; the Goals tab removes just one",
            enabled=lambda s: s.base.loops,
        ),
        Item("Add an anchor", "build on; anchor", "A fixed point on the ground, to build from or to join to"),
    ]


def _edit() -> list[Item | Menu | None]:
    return [
        Item("Undo", "undo last", "Take back the last thing done", enabled=lambda s: s.history.done),
        Item("Redo", "redo last", "Do again what was taken back", enabled=lambda s: s.history.undone),
        None,
        _switch("Build", "build", "Rest the solver, and lay a bone with each click"),
        Item(
            "Remove the bone",
            "remove",
            "Remove the selected bone and all on it",
            enabled=lambda s: s.selected,
        ),
        None,
        Menu("Loops", _loops),
        Menu("Obstacles", _obstacles),
        Item(
            "Float the base",
            "float",
            "Let the whole rig slide and turn",
            enabled=lambda s: not floating_joints(s.base.rig),
        ),
        Item("Stand on its feet", "stand", "Float a legged rig, plant its feet and keep it balanced"),
        Item(
            "Avoid self-collision",
            "avoid self toggle",
            "Keep the links out of each other",
            lambda s: s.base.avoid_self,
        ),
        None,
        Item("Reset", "reset", "Put the pose and the goals back to how the scene began"),
        Item("Reset the pose", "reset pose", "Put only the pose back, and solve again"),
    ]


def _animate() -> list[Item | None]:
    def keyed(sandbox: Sandbox) -> object:
        return sandbox.base.timeline.keys

    def clip(sandbox: Sandbox) -> object:
        return sandbox.base.clip

    return [
        _switch("Timeline", "timeline", "Show the keys and the time under the scene"),
        Item(
            "Play",
            "play toggle",
            "Play or pause the timeline",
            lambda s: s.playing,
            lambda s: s.base.duration,
        ),
        Item("Loop", "play loop toggle", "Start again at the end", lambda s: s.base.timeline.loop),
        Item("Go to the start", "time 0", "Show the first frame"),
        Item("Next key", "time next", "Go to the next key, or the end"),
        Item("Previous key", "time previous", "Go to the key before, or the start"),
        None,
        Item("Key the goals", "key", "Keep where the goals are at this time"),
        Item("Key the active goal", "key active", "Leave the other goals to their own keys"),
        Item(
            "Delete this key",
            "key delete",
            "Delete the key at this time",
            enabled=lambda s: s.base.timeline.key_at(s.base.time),
        ),
        Item("Delete every key", "key clear", "Leave the goals where they are", enabled=keyed),
        None,
        Item("Record", "record toggle", "Keep the motion as it happens", _recording),
        Item(
            "Play the recording",
            "clip recording; play",
            "Keep it as a clip, and play that",
            enabled=lambda s: s.motion,
        ),
        Item("Next clip", "clip next", "Put another clip on the timeline", enabled=lambda s: s.base.clips),
        Item("No clip", "clip off", "Play the keys alone", enabled=clip),
        Item("Delete the clip", "clip delete", "Remove it from the scene", enabled=clip),
        Item(
            "Lay the goal over the clip",
            "overlay toggle",
            "Let the active goal act while the others follow the clip",
            lambda s: s.effector in s.base.timeline.overlaid,
            clip,
        ),
    ]


def _presets() -> list[Item | None]:
    return [*map(_preset, PRESETS), None, Item("Next", "next", "Open the next preset")]


def _instruments() -> list[Item | Menu | None]:
    return [
        Item("Race the solvers", "race toggle", "Run several solvers side by side", lambda s: s.racing),
        _switch("Plot the error", "plot", "Show how the error falls with each iteration"),
        _switch("Joint space", "jointspace", "Map the error over both joints of a two-joint rig"),
        Item(
            "Followed path",
            "pathview toggle",
            "Draw the table that was followed, and plot its joints",
            lambda s: s.shown_path,
            lambda s: s.solved_path,
        ),
        _switch("Show the equation", "equation", "Show the solver's update rule, and when to pick it"),
        _switch("Explain each step", "explain", "Pause, and draw how the solver finds its next step"),
        None,
        _switch("Pause", "pause", "Stop the solver, or let it run"),
        Item("Step", "step", "Run one iteration"),
        Item("Step back", "back", "Go back one explained iteration"),
        Item("Step one joint", "step joint", "Turn one joint of ccd or triangle"),
        Item("Back one joint", "back joint", "Go back one explained joint"),
        None,
        _switch("Every solution", "solutions", "Draw the other poses that meet the goal, as ghosts"),
        Item("Next solution", "solution next", "Move the rig to the next solution"),
        Item("Previous solution", "solution previous", "Move the rig to the solution before"),
        None,
        _switch("Manipulability ellipse", "ellipse", "Show which ways the tip moves easily"),
        _switch("Trail", "trail", "Show where the tip has been"),
        Menu(
            "Map", lambda: [*map(_map, (*MAPS, "off")), None, Item("Next", "map next", "Show the next map")]
        ),
        Menu(
            "Goal path",
            lambda: [*map(_path, (*PATHS, "off")), None, Item("Next", "path next", "Take the next path")],
        ),
    ]


def _view() -> list[Item | None]:
    return [
        Item("Fit the rig", "fit", "Bring the whole rig into view"),
        Item("Front", "view front", "Look from the front"),
        Item("Side", "view side", "Look from the side"),
        Item("Top", "view top", "Look from above"),
        Item("Perspective", "view toggle", "Draw far things smaller", lambda s: s.base.view.perspective),
        None,
        Item("Meshes", "meshes on", "Draw a robot's own shapes", lambda s: "meshes" in s.switches),
        Item("Skeleton", "meshes off", "Draw only a robot's bones", lambda s: "meshes" not in s.switches),
        _switch("Capsules", "capsules", "Show what the links collide with, lit where they touch"),
        None,
        _switch("Side panel", "panel", "Show the solver, the joints and the goals"),
    ]


def _tour() -> list[Item | Menu | None]:
    return [
        Item("Take the tour", "tour", "A short course, from the start", enabled=lambda s: not s.course),
        Item("Next page", "tour next", "Go on in the open lesson", enabled=lambda s: s.course),
        Item("Page before", "tour back", "Go back in the open lesson", enabled=lambda s: s.course),
        Item("This page again", "tour again", "Set the page up afresh", enabled=lambda s: s.course),
        Item("Stop the tour", "tour stop", "Get your own scene back", enabled=lambda s: s.course),
        None,
        *lesson_list(),
    ]


def _help() -> list[Item]:
    return [
        _switch("Keys and mouse", "keys", "List every key and gesture"),
        Item("Console", "CONSOLE", "Type commands; 'help' lists them"),
    ]


MENUS = (
    Menu("File", _file),
    Menu("Edit", _edit),
    Menu("Animate", _animate),
    Menu("Presets", _presets),
    Menu("Instruments", _instruments),
    Menu("View", _view),
    Menu("Lessons", _tour),
    Menu("Help", _help),
)
