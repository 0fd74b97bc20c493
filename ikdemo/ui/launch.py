"""Getting an OpenGL context, with a window or without. Nothing imports pyglet or OpenGL until this has chosen how."""

import gc
import os
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from numpy.typing import ArrayLike

from ..analysis.paths import LAP
from ..driver.player import always
from ..errors import IKDemoError, quoted
from ..kinematics.rig import Rig
from ..problem.settings import Settings
from ..sandbox import commands, recovery  # noqa: F401 (importing the commands declares them)
from ..sandbox.interpreter import Job, execute, finish
from ..sandbox.state import Sandbox
from ..scene.scene import scene_of
from ..streams import complain
from . import desktop

_ELSEWHERE = (
    "Without a window, 'ikdemo run' takes the same commands and 'ikdemo render -o FILE.png' draws them."
)


def open_window(size: tuple[int, int] | None, visible: bool) -> Any:
    """A pyglet window with a 3.3 core context. One that is not visible needs no display, where there is EGL."""
    x11 = desktop.SYSTEM == "x11"
    headless = x11 and not os.getenv("DISPLAY")
    if headless and visible:
        raise IKDemoError(f"Cannot open a window: there is no display (DISPLAY is not set).\n{_ELSEWHERE}")
    if x11:  # PyOpenGL would guess EGL under Wayland, where pyglet's window is still GLX.
        os.environ["PYOPENGL_PLATFORM"] = "egl" if headless else "glx"
    debug = bool(os.getenv("IKDEMO_DEBUG_GL"))
    try:
        import OpenGL
        import pyglet

        OpenGL.ERROR_CHECKING = OpenGL.ERROR_LOGGING = debug
        pyglet.options.debug_gl, pyglet.options.shadow_window = debug, False
        pyglet.options["headless"], pyglet.options["dpi_scaling"] = headless, "platform"
        import pyglet.font

        from ..render import gl  # noqa: F401 (a missing library fails here)

        if x11 and not headless:
            desktop.accept_any_xft_dpi()
        config = pyglet.gl.Config(
            major_version=3, minor_version=3, forward_compatible=True, double_buffer=True, depth_size=24
        )
        window = pyglet.window.Window(
            *size or desktop.first_size(pyglet.display.get_display().get_default_screen()),
            caption="ikdemo",
            resizable=True,
            visible=visible,
            config=config,
            file_drops=visible,
        )
    except (KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # Drivers fail in many ways, and pyglet's ShaderException is no Exception.
        cause = (str(error).strip().splitlines() or [type(error).__name__])[0].rstrip(".")
        instead = _ELSEWHERE if visible else "'ikdemo run' needs no OpenGL."
        raise IKDemoError(
            f"Cannot get a display with OpenGL 3.3: {cause}. {desktop.opengl_advice()}\n{instead}"
        ) from None
    if x11 and visible:
        from .layouts import send_latin_symbols

        send_latin_symbols(window)
    if visible:
        window.set_minimum_size(400, 300)
    return window


@contextmanager
def _no_garbage_collection() -> Iterator[None]:
    """For imports, which make many objects and no garbage. Those then count as old, and so are seldom looked at."""
    collecting = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        gc.freeze()
        gc.unfreeze()  # This puts them in the oldest generation.
        if collecting:
            gc.enable()


def run_window(
    sandbox: Sandbox, jobs: Iterable[Job], notes: Iterable[str] = (), size: tuple[int, int] | None = None
) -> None:
    """Opens the window, starts the jobs in it, and returns when it is closed."""
    with _no_garbage_collection():
        window = open_window(size, visible=True)
        from .app import App

        app = App(window, sandbox, complain)
    hello = ["A rig was left unsaved. The command 'recover' opens it."] * recovery.is_news()
    for note in (*hello, *notes):
        sandbox.note(note)
    for file in sandbox.solver_files.values():
        if file.fault:
            sandbox.warn(file.complaint)
    for job in jobs:
        app.jobs.submit(job)
    with desktop.closing_on_signals(app.close_soon):
        try:
            app.tick()
            if not app.closed:
                desktop.run_loop()
        finally:
            app.on_close()


def show_rig(rig: Rig, q: ArrayLike | None) -> None:
    """Opens the window on a rig, at the pose `q`, (dof,), if given."""
    if not isinstance(rig, Rig):
        raise IKDemoError(f"Expected a rig from ikdemo.chain or ikdemo.load, not {quoted(rig)}.")
    pose = None if q is None else rig.checked(q)
    if pose is not None and pose.ndim != 1:
        raise IKDemoError(f"show takes one pose, but got shape {pose.shape}.")
    run_window(Sandbox(scene_of(rig, Settings("auto"), pose), complain), [])


def render(
    sandbox: Sandbox, jobs: Iterable[Job], path: Path, size: tuple[int, int], output: Callable[[str], None]
) -> None:
    """Runs the jobs, and draws the result as a PNG or their frames as a GIF."""
    from ..formats.pictures import check_picture_path

    check_picture_path(path, ".png", ".gif")
    window = open_window((64, 64), visible=False)
    from .areas import interface_scale
    from .recorder import Recorder
    from .screen import Screen

    screen = Screen(sandbox, menus=False)
    try:
        screen.size, screen.scale = size, interface_scale(*size, 1.0)
        sandbox.host = recorder = Recorder(screen, live=False)
        if path.suffix.lower() == ".gif":
            recorder.start_gif(path)
        for job in jobs:
            finish(job, output)
        if sandbox.map:
            sandbox.map.work(always)
        if path.suffix.lower() == ".png":
            recorder.screenshot(path)
        elif (
            recorder.gif and not recorder.gif.pictures
        ):  # No command ran a frame, so show something that moves.
            execute(
                sandbox,
                "frames 90"
                if sandbox.busy and not sandbox.path
                else f"{'' if sandbox.path else 'path eight;'} frames {LAP}",
            )
        recorder.stop_gif()
        recorder.report(wait=True)
    finally:
        screen.close()
        window.close()
