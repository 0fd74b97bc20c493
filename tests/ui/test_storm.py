"""A seeded storm of all that a user can do. Every four seeds share out each command's example, key and menu item."""

import contextlib
import itertools
import json
import time
from functools import partial
from pathlib import Path

import numpy as np
import pytest
from events import pixel, press
from helpers import Session, sweep
from storm import GOALS, JUNK, NUMBERS, STORMS, pick, random_line

from ikdemo import IKDemoError
from ikdemo.sandbox.grammar import COMMANDS
from ikdemo.sandbox.interpreter import line_job

SIZE = 800, 600


def menu_paths(entries, path=()):
    for entry in filter(None, entries):
        if hasattr(entry, "entries"):
            yield from menu_paths(entry.entries(), (*path, entry.label))
        elif entry.command != "quit":
            yield (*path, entry.label), entry


class Storm:
    def __init__(self, app, seed):
        self.app, self.random, self.clicked = app, np.random.default_rng(seed), set()
        self.issued, issue = [], app.screen.issue
        app.screen.issue = lambda line: (self.issued.append(line), issue(line))

    def ticks(self, count):
        for _ in range(count):
            self.app.tick()

    def line(self):
        with contextlib.suppress(IKDemoError):
            self.app.session(random_line(self.random))

    def example(self, line):
        self.app.jobs.submit(line_job(self.app.sandbox, line))
        self.ticks(2)
        self.app.jobs.stop()

    def key(self, chord):
        *held, name = chord.upper().split("+")
        press(
            self.app, f"_{name}" if name.isdigit() else name, None, ("SHIFT" in held) + 2 * ("CTRL" in held)
        )

    def click(self, name):
        x, y, width, height = self.app.screen.controls[name]
        place = x + self.random.uniform(0.1, 0.9) * width, SIZE[1] - y - height / 2
        self.app.on_mouse_press(*place, 1, 0)
        self.app.on_mouse_release()
        self.ticks(2)
        while self.app.screen.toolkit.backlog:
            self.app.tick()
        self.app.tick()
        self.clicked.add(name)

    def menu(self, path, item):
        self.app.on_mouse_release()
        self.app.session("keys off")
        self.ticks(1)
        for count in range(len(path)):
            enabled, self.issued[:] = item.enabled(self.app.sandbox), []
            self.click("/".join(path[: count + 1]))
        assert self.issued == [item.command] * bool(enabled)

    def control(self):
        """One of the panel's, the timeline's or a card's: by choice one that has not had a click."""
        from ikdemo.ui.menus.table import MENUS

        self.ticks(1)
        names = [name for name in self.app.screen.controls if name.split("/")[0] not in dict(MENUS)]
        self.click(
            name := pick(
                self.random, [name for name in names if name not in self.clicked] or names or ["View"]
            )
        )
        if self.app.screen.toolkit.typing:
            self.app.on_text(pick(self.random, NUMBERS + JUNK[1:-3]))
            press(self.app, "RETURN")
            self.ticks(2)
        elif options := [other for other in self.app.screen.controls if other.startswith(f"{name}.")]:
            self.click(pick(self.random, options))

    def mouse(self):
        app, random = self.app, self.random
        scene = app.sandbox.scene
        things = [*scene.frames[:, :3, 3], *(getattr(each, "point", (0, 0, 0)) for each in scene.goals)]
        things += [each.centre for each in scene.obstacles if hasattr(each, "centre")]
        place = random.integers((-20, -20), (SIZE[0] + 20, SIZE[1] - 30)).tolist()  # Below the menu bar.
        with contextlib.suppress(ValueError):  # It is behind the eye.
            x, y = pixel(app, pick(random, things)) if random.random() < 0.7 else place
            place = [x, min(y, SIZE[1] - 30)]
        app.on_mouse_motion(*place)
        app.on_mouse_press(*place, pick(random, [1, 1, 1, 1, 2, 4]), pick(random, [0, 0, 0, 1, 2]))
        for _ in range(random.integers(3)):
            app.on_mouse_drag(*(place + random.integers(-150, 150, 2)).tolist())
            app.tick()
        if random.random() < 0.8:  # Otherwise the release is lost.
            app.on_mouse_release()
        if random.random() < 0.3:
            app.on_mouse_scroll(*place, 0, random.integers(-5, 6))

    def drop(self):
        self.app.on_file_drop(0, 0, [pick(self.random, [*map(str, sorted(Path().glob("*.*"))), "none.urdf"])])

    def finish(self):
        """Answers the file chooser, in this folder, and ends what would slow the rest."""
        app = self.app
        if choice := app.screen.chooser.choice:
            choice.name = choice.name or pick(self.random, [*(name for name, _ in choice.entries), "none"])
            app.screen.chooser.accept()
            app.screen.chooser.choice = None
            self.ticks(2)
        app.tick()
        app.recorder.stop_gif()
        app.screen.toolkit.close_popups()
        if app.screen.console.open:
            app.keyboard.toggle_console()
        if app.sandbox.course or app.jobs.working:
            app.issue("STOP")


@pytest.mark.parametrize("seed", sweep(range(STORMS), [3]))
def test_a_storm_of_commands_keys_and_clicks(app, seed, monkeypatch):
    from ikdemo.ui import bindings
    from ikdemo.ui.menus.table import MENUS

    # Each look at the clock takes 5 ms, so a seed repeats exactly and no frame solves for long.
    for name in ("perf_counter", "monotonic"):
        monkeypatch.setattr(time, name, itertools.count(getattr(time, name)() // 1 + 1, 0.005).__next__)
    monkeypatch.setattr("ikdemo.driver.player.SOLVE_LIMIT", 20)
    app.window.size = SIZE
    app.on_resize()
    Path("goals.csv").write_text(GOALS)
    storm = Storm(app, seed)
    every = [
        *(
            partial(storm.example, form.example)
            for forms in COMMANDS.values()
            for form in forms
            if form.name != "quit"
        ),
        *(partial(storm.key, chord) for chord in bindings.COMMANDS),
        *(partial(storm.menu, *found) for found in menu_paths(MENUS)),
    ]
    steps = every[seed % 4 :: 4] + [storm.line, storm.control, storm.mouse] * 30 + [storm.drop] * 3
    for index in storm.random.permutation(len(steps)):
        steps[index]()
        storm.finish()
        assert all(np.isfinite(lane.pose).all() for lane in app.sandbox.lanes)
        json.loads(app.session("state"), parse_constant=pytest.fail)
    app.session("save last.json")
    assert Session("load last.json").sandbox.base.rig.joints == app.sandbox.base.rig.joints
