"""Whole frames of the real window while the mouse drags: input, solving, drawing, flipping and finishing."""

import time

import numpy as np

from ikdemo.formats.loading import open_scene
from ikdemo.sandbox.interpreter import execute
from ikdemo.sandbox.state import Sandbox
from ikdemo.ui.launch import open_window

from .common import robot_file, table, use_display

SCENES = (
    ("snake with its panel", ""),
    ("snake among five obstacles", "load obstacles"),
    ("200 links", "chain 200x1"),
    ("1,000 links", "chain 1000x1"),
    ("race of four", "compare on"),
    ("humanoid", "load humanoid"),
    ("figure", "load figure"),
    ("Panda with meshes", 'load "{panda}" panda_hand'),
)
TURN = 30


def open_app(size=(1280, 800)):
    use_display()
    window = open_window(size, visible=True)
    from ikdemo.ui.app import App

    window.set_vsync(False)
    return App(window, Sandbox(open_scene("snake", None, print), print), print)


def drag_frame(app, number):
    """Round a circle that stays in the first pane."""
    pane, scale = app.screen.layout().panes[0], app.screen.scale
    place = complex(pane.width, pane.height) / 2 + min(pane[2:]) * (
        0.2 + 0.15 * np.exp(2j * np.pi * number / 120)
    )
    x, y = place.real * scale, app.screen.size[1] - place.imag * scale
    app.window.dispatch_events()
    if number:
        app.on_mouse_drag(x, y, 0, 0, 1, 0)
    else:
        app.on_mouse_press(x, y, 1, 0)
    app.tick()


def times_of(frame, numbers):
    from OpenGL import GL

    times = []
    for number in numbers:
        began = time.perf_counter()
        frame(number)
        GL.glFinish()
        times.append(1000 * (time.perf_counter() - began))
    return times


def run():
    app = open_app()
    from pyglet.gl import gl_info

    def empty(_):
        app.window.dispatch_events()
        app.window.clear()
        app.window.flip()

    print(f"1280×800 on {gl_info.get_renderer()}\n")
    row = table(
        "Scene",
        "Empty frame ms",
        "Median ms",
        "Mean ms",
        "95th percentile ms",
        "Median in empty frames",
        "95th in empty frames",
    )
    for name, line in SCENES:
        line = line.format(panda=robot_file("panda.urdf")) if "{" in line else line
        execute(app.sandbox, f"compare off; load snake; {line}")
        empties, frames = [], []
        for first in range(0, 630, TURN):  # By turns, so that a drift in the machine's speed falls on both.
            empties += times_of(empty, range(TURN))
            frames += times_of(lambda number: drag_frame(app, number), range(first, first + TURN))
        unit, (median, slow) = np.median(empties[TURN:]), np.percentile(frames[TURN:], (50, 95))
        times = (f"{each:.2f}" for each in (unit, median, np.mean(frames[TURN:]), slow))
        row(name, *times, f"{median / unit:.1f}", f"{slow / unit:.1f}")
    app.on_close()
