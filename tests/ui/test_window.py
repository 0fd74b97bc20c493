"""The real window, in its own process under Xvfb, driven by xdotool."""

import os
import shutil
import subprocess
import sys
import time
from pathlib import Path

import numpy as np
import pytest
from helpers import Session, environment, missing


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


def test_drag_keys_console_and_save(desktop):
    desktop.open("-c", "look 0 0 0 10")
    desktop.drag((300, 500), (644, 200))  # The main area is 1048×800, so a unit is 40 pixels from (524, 400).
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
    desktop.do("search --onlyvisible --name ^ikdemo:. windowsize --sync %1 832 600")
    desktop.do("sleep 0.5 mousemove 400 200 click 1 sleep 0.5")
    assert desktop.saved().state()["points"][-1] == pytest.approx([1.005, 0.995, 0], abs=1e-3)


def test_orbit_and_a_3d_drag(desktop):
    desktop.open("tentacle", "-c", "view front; view orthographic; look 0 4 0 4")
    before = desktop.saved().state()["goal"]
    desktop.drag((425, 300), (200, 300), button=3)
    desktop.drag((700, 500), (724, 400))
    session = desktop.saved("solve")
    assert np.degrees(session.sandbox.base.view.yaw) == pytest.approx(90)
    assert session.state()["goal"] == pytest.approx([before[0], 3.995, -2.005])  # From the side, X is depth.
    assert session.state()["status"] == "reached"


def test_building_a_chain_which_closing_does_not_lose(desktop):
    desktop.open("-c", "chain 1; look 0 0 0 4")
    desktop.do("key b")
    for x, y in ((724, 300), (824, 300), (824, 100), (724, 300), (724, 500), (600, 600)):
        desktop.do(f"mousemove {x} {y} click 1")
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


@pytest.mark.parametrize("layout", ["ru", "gr", "il", "th"])
def test_shortcuts_under_a_layout_with_no_latin_letters(desktop, layout):
    desktop.open("-c", "chain 1; add 1; add 1")
    desktop.tool("xdotool", "key", "shift")  # The first key from xdotool resets the server's layout.
    desktop.tool("setxkbmap", layout)
    try:
        desktop.do("sleep 0.2 key 40 46 16 37+52 sleep 0.2")  # By key code: D, L, 7 and Ctrl+Z.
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
        '"j3"' in path.read_text() for path in Path("state/ikdemo").glob("*.json")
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
