"""The panel at the side, with a file for each of its tabs."""

from .readings import error_text, time_text
from .tabs import WIDTH, draw

__all__ = ["WIDTH", "draw", "error_text", "time_text"]
