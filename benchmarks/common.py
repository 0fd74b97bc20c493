import importlib.metadata
import os
import shutil
import subprocess
import sys
from functools import cache


def table(*header):
    """Prints the head of a table, and returns a function that prints a row."""

    def row(*cells):
        print("| " + " | ".join(map(str, cells)) + " |", flush=True)

    row(*header)
    row(*["---"] * len(header))
    return row


def robot_file(name):
    """The path of one of example-robot-data's files."""
    return next(
        str(file.locate()) for file in importlib.metadata.files("example-robot-data") if file.name == name
    )


@cache
def use_display():
    """On Linux with no display, starts an Xvfb that lasts as long as this process."""
    if sys.platform != "linux" or os.getenv("DISPLAY"):
        return None
    if not shutil.which("Xvfb"):
        sys.exit("This part needs a display, or Xvfb.")
    script = "Xvfb -displayfd 1 -screen 0 1920x1080x24 -noreset -nolisten tcp 2>/dev/null & read _; kill $!"
    server = subprocess.Popen(["sh", "-c", script], stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True)
    os.environ["DISPLAY"] = f":{int(server.stdout.readline())}"
    return server
