"""The panel at the side, with a file for each of its tabs."""

from typing import Any

from .readings import error_text, time_text
from .tabs import WIDTH, draw

__all__ = ["WIDTH", "draw", "error_text", "time_text"]

# Named by the branch of screen.py for a panel without `draw`, which never runs.
Widget = Any
Panel: Any = None
