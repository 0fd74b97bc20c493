"""The robots of example-robot-data."""

import importlib.metadata
from functools import cache

from helpers import missing

import ikdemo


@cache
def robot_file(name):
    try:
        files = importlib.metadata.files("example-robot-data")
    except importlib.metadata.PackageNotFoundError:
        return missing("example-robot-data is not installed")
    return str(next(file for file in files if file.name == name).locate())


@cache
def robot(name, tip=None):
    return ikdemo.load(robot_file(name), tip)
