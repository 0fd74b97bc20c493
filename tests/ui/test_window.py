"""The real window, in its own process under Xvfb, driven by xdotool."""

import json
import os
import re
import shutil
import subprocess
import sys
import time
from pathlib import Path

import numpy as np
import pytest
from helpers import Session, environment, missing, sweep

# The command line, with a hook that tells where the controls are, and whether there is a race.
WATCHED = """
import json, os
from ikdemo import cli
from ikdemo.ui import launch

def watched(*arguments, opened=launch.open_window, **keywords):
    window = opened(*arguments, **keywords)
    from ikdemo.ui.app import App

    def tick(app, _=0, tick=App.tick):
        tick(app)
        if not app.screen.toolkit.frames_due:
            with open(".part", "w") as file:
                json.dump(app.screen.controls | {"racing": app.sandbox.racing}, file)
            os.replace(".part", ".controls")

    App.tick = tick
    return window

launch.open_window = watched
cli.main(["--size", "800x600"])
"""


class Desktop:
    def __init__(self, display):
        self.env, self.process, self.saves = environment(DISPLAY=display), None, 0

    def tool(self, *words, stdin=None):
        return subprocess.run(
            list(map(str, words)),
            env=self.env,
            input=stdin,
            check=True,
            timeout=60,
            stdout=subprocess.DEVNULL,
        )

    def do(self, words):
        self.tool("xdotool", *words.split())

    def start(self, *arguments):
        self.process = subprocess.Popen(
            [sys.executable, *arguments], env=self.env, stderr=subprocess.PIPE, text=True
        )
        self.do("search --sync --onlyvisible --name ^ikdemo:. windowfocus --sync")

    def open(self, *arguments):
        self.start("-m", "ikdemo", *arguments)

    def open_tall(self, *arguments):
        """With a scene of 1048×800, under the menu bar's 28 pixels."""
        self.open("--size", "1280x828", *arguments)

    def find(self, name):
        """Waits for a control to show, and returns its rectangle."""
        deadline = time.monotonic() + 30
        while time.monotonic() < deadline and self.process.poll() is None:
            if os.path.exists(".controls") and (rect := json.loads(Path(".controls").read_text()).get(name)):
                return rect
            time.sleep(0.02)
        raise AssertionError(f"No control is named {name}.")

    def click(self, *names):
        for name in names:
            x, y, width, height = self.find(name)
            self.do(f"mousemove {x + width / 2:.0f} {y + height / 2:.0f} click 1")

    def wait_for_title(self, title):
        self.tool("xdotool", "search", "--sync", "--name", f"^{re.escape(title)}$".replace("\\ ", " "))

    def drag(self, start, end, button=1):
        self.do("mousemove {} {} mousedown {b} mousemove {} {} mouseup {b}".format(*start, *end, b=button))

    def type(self, line):
        self.tool("xdotool", "type", "--delay", "4", line)
        self.do("key Return")

    def saved(self, line=""):
        """Types a line and `save` into the console, and opens what was saved."""
        self.saves += 1
        self.do("key F1")
        self.type(f"{line}; save {self.saves}.json")
        self.do("key F1")
        deadline = time.monotonic() + 60
        while (
            not os.path.exists(f"{self.saves}.json")
            and time.monotonic() < deadline
            and self.process.poll() is None
        ):
            time.sleep(0.02)
        return Session(f"load {self.saves}.json")


@pytest.fixture
def desktop(display):
    if not display or not all(map(shutil.which, ("xdotool", "xclip", "setxkbmap", "xprop"))):
        missing("Xvfb, xdotool, xclip, setxkbmap and xprop are needed")
    desktop = Desktop(display)
    yield desktop
    desktop.process.terminate()
    assert "Traceback" not in desktop.process.communicate(timeout=60)[1]


def test_the_mouse_alone_opens_jogs_races_saves_and_reopens(desktop):
    desktop.start("-c", WATCHED)
    desktop.click("Presets", "Presets/Arm")
    desktop.wait_for_title("ikdemo: arm")
    desktop.click("tab.Joints", "joint.1.slider")
    desktop.click("File", "File/Save", "chooser/Save")
    desktop.wait_for_title("ikdemo: arm.json (saved)")
    jogged, preset = Session("load arm.json"), Session("load arm")
    assert preset.angles()[0] != pytest.approx(0, abs=5)
    assert jogged.angles() == pytest.approx([0, preset.angles()[1]], abs=2)  # the middle of its range

    desktop.click("Instruments", "Instruments/Race the solvers")
    desktop.find("racing")
    desktop.click("Presets", "Presets/Leg")
    desktop.wait_for_title("ikdemo: leg")
    desktop.click("File", "File/Open…", "chooser/files/arm.json", "chooser/Open")
    desktop.wait_for_title("ikdemo: arm.json (saved)")
    desktop.click("File", "File/Quit")
    assert desktop.process.wait(60) == 0
    assert sorted(os.listdir()) == [".controls", "arm.json", "state"]


def test_drag_keys_console_and_save(desktop):
    desktop.open_tall("-c", "look 0 0 0 10")
    desktop.drag((300, 528), (644, 228))  # A unit is 40 pixels from (524, 428).
    desktop.do("key d l grave")
    for line in ("solver dls", "lambda 0.5", "damping width 4 2", "limit 3 -20 30", "solvr"):
        desktop.type(line)
    desktop.do("key Escape")
    session = desktop.saved("frames 120")
    state = session.state()
    assert state["goal"] == pytest.approx([3.0125, 4.9875, 0])
    assert [state[name] for name in ("solver", "lambda", "damping", "limits", "status")] == [
        "dls",
        0.5,
        True,
        False,
        "reached",
    ]
    assert session("limit 3; damping width").split()[2:9] == ["-20", "30", "damping", "width", "3", "4", "3"]


def test_the_rig_follows_by_itself_after_a_resize(desktop):
    desktop.open("arm", "-c", "look 0 0 0 3")
    desktop.do("search --onlyvisible --name ^ikdemo:. windowsize --sync %1 832 628")
    desktop.do("sleep 0.5 mousemove 400 228 click 1 sleep 0.5")
    assert desktop.saved().state()["points"][-1] == pytest.approx([1.005, 0.995, 0], abs=1e-3)


def test_orbit_and_a_3d_drag(desktop):
    desktop.open_tall("tentacle", "-c", "view front; view orthographic; look 0 4 0 4")
    before = desktop.saved().state()["goal"]
    desktop.drag((425, 300), (200, 300), button=3)
    desktop.drag((700, 528), (724, 428))
    session = desktop.saved("solve")
    assert np.degrees(session.sandbox.base.view.yaw) == pytest.approx(90)
    assert session.state()["goal"] == pytest.approx([before[0], 3.995, -2.005])  # From the side, X is depth.
    assert session.state()["status"] == "reached"


def test_building_a_chain_which_closing_does_not_lose(desktop):
    desktop.open_tall("-c", "chain 1; look 0 0 0 4")
    desktop.do("key b")
    for x, y in ((724, 300), (824, 300), (824, 100), (724, 300), (724, 500), (600, 600)):
        desktop.do(f"mousemove {x} {y + 28} click 1")
    desktop.do("key Delete Delete ctrl+z")
    desktop.do("key F1")
    desktop.type("quit")
    assert desktop.process.wait(60) == 0
    tips = [goal["at"] for goal in Session("recover").state()["goals"]]
    assert np.allclose(tips, [(3, 3, 0), (2, -1, 0)], atol=0.01)


def test_paste(desktop):
    desktop.open()
    desktop.tool("xclip", "-selection", "clipboard", "-loops", "1", stdin="goal −2 3\n".encode())
    desktop.do("sleep 0.3 key F1 ctrl+v sleep 0.3 key F1")
    assert desktop.saved().state()["goal"] == [-2, 3, 0]


def test_a_german_keyboard(desktop):
    desktop.tool("setxkbmap", "de")
    try:
        desktop.open()
        desktop.do("key 7 y asciitilde")
        desktop.type("name 1 Fuß_yzä")
        desktop.do("key asciitilde d")
        session = desktop.saved()
    finally:
        desktop.tool("setxkbmap", "us")
    state, scene = session.state(), session.sandbox.base
    assert (state["solver"], state["damping"], scene.rig.joints[0].name, scene.view.pitch) == (
        "dls",
        True,
        "Fuß_yzä",
        np.pi / 2,
    )


def test_show_opens_a_rig_and_returns(desktop):
    desktop.start("-c", "import ikdemo; ikdemo.show(ikdemo.chain([2, 1]), [0, 1]); open('after', 'w')")
    assert desktop.saved().sandbox.scene.pose.tolist() == [0, 1]
    desktop.do("key F1")
    desktop.type("quit")
    assert desktop.process.wait(60) == 0
    assert Path("after").exists()


@pytest.mark.parametrize("layout", sweep(["ru", "gr", "il", "th"], ["ru"]))
def test_shortcuts_under_a_layout_with_no_latin_letters(desktop, layout):
    desktop.open("-c", "chain 1; add 1; add 1")
    desktop.tool("xdotool", "key", "shift")  # The first key from xdotool resets the server's layout.
    desktop.tool("setxkbmap", layout)
    try:
        desktop.do("sleep 0.2 key 37+52 40 46 16 sleep 0.2")  # By key code: Ctrl+Z, D, L and 7.
    finally:
        desktop.tool("setxkbmap", "us")
    session = desktop.saved()
    state = session.state()
    assert (state["damping"], state["limits"], state["solver"]) == (True, False, "dls")
    assert session.sandbox.base.rig.reach == 2


def test_a_density_with_a_decimal_point(desktop):
    desktop.tool(
        "xprop", "-root", "-f", "RESOURCE_MANAGER", "8s", "-set", "RESOURCE_MANAGER", "Xft.dpi:\t120.0\n"
    )
    try:
        desktop.open()
    finally:
        desktop.tool("xprop", "-root", "-remove", "RESOURCE_MANAGER")
    command = ["xdotool", "search", "--onlyvisible", "--name", "^ikdemo:.", "getwindowgeometry"]
    assert "1600x1000" in subprocess.check_output(command, env=desktop.env, text=True)


def test_a_killed_window_loses_no_rig(desktop):
    desktop.open("-c", "chain 1; add 2")
    desktop.do("key F1")
    desktop.type("add 4")
    deadline = time.monotonic() + 60
    while time.monotonic() < deadline and not any(
        '"j3"' in path.read_text() for path in Path("state/ikdemo").glob("unsaved-*.json")
    ):
        time.sleep(0.02)
    desktop.process.kill()
    desktop.process.wait()
    assert Session("recover").sandbox.base.rig.reach == 7
    assert len(list(Path("state/ikdemo").iterdir())) == 1


def test_dead_keys_with_the_mouse_over_the_window(desktop):
    desktop.open()
    desktop.do("mousemove 300 300 key shift")
    desktop.tool("setxkbmap", "pt")
    try:
        desktop.do("sleep 0.2 key 51 space")  # 51 is the dead tilde.
        desktop.tool("xdotool", "type", "name 1 m")
        desktop.do("key 51 a o Return 51 space d sleep 0.2")
    finally:
        desktop.tool("setxkbmap", "us")
    session = desktop.saved()
    assert (session.sandbox.base.rig.joints[0].name, session.state()["damping"]) == ("mão", True)
