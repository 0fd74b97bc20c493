"""From starting Python to the first frame on the screen; and the share of a core used at rest."""

import os
import subprocess
import sys
import time

import numpy as np

from .common import table, use_display

BARE = "import pyglet; w = pyglet.window.Window(1280, 800); w.clear(); w.flip(); print(flush=True)"
# The real command line, with a hook that speaks once the first frame has been flipped.
OURS = """
import os, threading, time
from ikdemo import cli
from ikdemo.ui import launch

def rest():
    time.sleep(2)
    used, began = time.process_time(), time.perf_counter()
    time.sleep({rest})
    print((time.process_time() - used) / (time.perf_counter() - began), flush=True)
    os._exit(0)

def watched(*arguments, opened=launch.open_window, **keywords):
    window = opened(*arguments, **keywords)

    def first_flip():
        del window.flip
        window.flip()
        print(flush=True)
        threading.Thread(target=rest).start() if {rest} else os._exit(0)

    window.flip = first_flip
    return window

launch.open_window = watched
cli.main([])
"""


def first_line(script):
    began = time.perf_counter()
    # pip compiles what it installs, but a checkout is only compiled on its first run, if that is allowed.
    env = {name: value for name, value in os.environ.items() if name != "PYTHONDONTWRITEBYTECODE"}
    with subprocess.Popen(
        [sys.executable, "-c", script], env=env, stdout=subprocess.PIPE, text=True
    ) as process:
        if not process.stdout.readline():
            sys.exit("The window did not open.")
        return time.perf_counter() - began, process.stdout.read()


def run():
    use_display()
    bare, ours = np.median(
        [(first_line(BARE)[0], first_line(OURS.format(rest=0))[0]) for _ in range(15)], axis=0
    )
    row = table("Measure", "Figure")
    row("Launch to first frame, a bare pyglet window", f"{bare:.2f} s")
    row("Launch to first frame, ikdemo", f"{ours:.2f} s ({ours / bare:.1f}×)")
    row("At rest, over 10 s", f"{float(first_line(OURS.format(rest=10))[1]):.2%} of a core")
