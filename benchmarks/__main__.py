"""python -m benchmarks [PART]... prints Markdown tables."""

import importlib
import importlib.metadata
import os
import platform
import sys

PARTS = ("peers", "engine", "paths", "scaling", "rates", "clearance", "collision", "frames", "launch", "soak")


def main():
    parts = sys.argv[1:] or PARTS
    if unknown := set(parts) - set(PARTS):
        sys.exit(f"Unknown part {unknown.pop()!r}. Parts: {', '.join(PARTS)}.")
    versions = {found.name.lower(): found.version for found in importlib.metadata.distributions()}
    names = ("numpy", "pyglet", "ikpy", "roboticstoolbox-python", "pin", "numba", "mink", "pin-pink", "eaik")
    print(f"{platform.machine()}, {os.cpu_count()} cores; Python {platform.python_version()};", end=" ")
    print(", ".join(f"{name} {versions[name]}" for name in names if name in versions))
    for part in parts:
        print(f"\n## {part}\n", flush=True)
        try:
            importlib.import_module(f"benchmarks.{part}").run()
        except ModuleNotFoundError as error:
            print(f'Left out: {error.name} is missing. pip install -e ".[fast,peers,robots]"')


main()
